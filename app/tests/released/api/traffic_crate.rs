//! What streetlink-traffic released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use traffic::Axes as _;
fn axes_as_lon_lat() -> traffic::Axes { traffic::Axes::LonLat }
fn axes_as_lat_lon() -> traffic::Axes { traffic::Axes::LatLon }
implements!(traffic::Axes: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Columns as _;
fn columns_field_vehicle(a: traffic::Columns) -> Option<traffic::Word> { a.vehicle }
fn columns_field_time(a: traffic::Columns) -> Option<traffic::Word> { a.time }
fn columns_field_date(a: traffic::Columns) -> Option<traffic::Word> { a.date }
fn columns_field_lon(a: traffic::Columns) -> Option<traffic::Word> { a.lon }
fn columns_field_lat(a: traffic::Columns) -> Option<traffic::Word> { a.lat }
fn columns_field_position(a: traffic::Columns) -> Option<traffic::Word> { a.position }
fn columns_is_empty(a: &traffic::Columns) -> bool { traffic::Columns::is_empty(a) }
fn columns_roles<'own>(a: &'own mut traffic::Columns) -> [(&'static str, &'own mut Option<traffic::Word>); 6] { traffic::Columns::roles(a) }
implements!(traffic::Columns: Clone + Debug + Default + FromStr + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Coordinates as _;
fn coordinates_as_degrees() -> traffic::Coordinates { traffic::Coordinates::Degrees }
fn coordinates_as_metres() -> traffic::Coordinates { traffic::Coordinates::Metres }
implements!(traffic::Coordinates: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Cursor as _;
fn cursor_at(a: &mut traffic::Cursor<'_>, b: f64) -> Result<traffic::Motion, f64> { traffic::Cursor::at(a, b) }

use traffic::DateOrder as _;
fn date_order_as_day_first() -> traffic::DateOrder { traffic::DateOrder::DayFirst }
fn date_order_as_month_first() -> traffic::DateOrder { traffic::DateOrder::MonthFirst }
fn date_order_as_year_first() -> traffic::DateOrder { traffic::DateOrder::YearFirst }
implements!(traffic::DateOrder: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Fix as _;
fn fix_field_time_s(a: traffic::Fix) -> f64 { a.time_s }
fn fix_field_place(a: traffic::Fix) -> mapdata::Place { a.place }
fn fix_surface(a: f64, b: mapdata::Point) -> traffic::Fix { traffic::Fix::surface(a, b) }
implements!(traffic::Fix: Clone + Copy + Debug + PartialEq + Send + Sync);

use traffic::Generated as _;
fn generated_field_tracks(a: traffic::Generated) -> Vec<traffic::Track> { a.tracks }
fn generated_field_abandoned_trips(a: traffic::Generated) -> usize { a.abandoned_trips }
implements!(traffic::Generated: Send + Sync);

use traffic::Generator as _;
fn generator_field_roaming(a: traffic::Generator) -> bool { a.roaming }
fn generator_new(a: &mapdata::StreetMap) -> traffic::Generator { traffic::Generator::new(a) }
fn generator_usual_vehicles(a: &traffic::Generator) -> usize { traffic::Generator::usual_vehicles(a) }
fn generator_most_vehicles(a: &traffic::Generator) -> usize { traffic::Generator::most_vehicles(a) }
fn generator_generate(a: &traffic::Generator, b: usize, c: f64, e: &dyn Fn() -> bool) -> Option<traffic::Generated> { traffic::Generator::generate(a, b, c, any(), e) }
fn generator_seconds_simulated(a: f64) -> u64 { traffic::Generator::seconds_simulated(a) }
implements!(traffic::Generator: Send + Sync);

use traffic::Highway as _;
fn highway_field_length_km(a: traffic::Highway) -> f64 { a.length_km }
fn highway_field_lanes(a: traffic::Highway) -> u32 { a.lanes }
fn highway_field_oncoming(a: traffic::Highway) -> bool { a.oncoming }
fn highway_field_vehicles_per_lane_km(a: traffic::Highway) -> f64 { a.vehicles_per_lane_km }
fn highway_field_trucks(a: traffic::Highway) -> f64 { a.trucks }
fn highway_field_speed_kmh(a: traffic::Highway) -> f64 { a.speed_kmh }
fn highway_field_speed_spread_kmh(a: traffic::Highway) -> f64 { a.speed_spread_kmh }
fn highway_field_truck_speed_kmh(a: traffic::Highway) -> f64 { a.truck_speed_kmh }
fn highway_field_lane_changes(a: traffic::Highway) -> bool { a.lane_changes }
fn highway_const_densest() -> f64 { traffic::Highway::DENSEST }
fn highway_map(a: &traffic::Highway) -> mapdata::StreetMap { traffic::Highway::map(a) }
fn highway_usual_vehicles(a: &traffic::Highway) -> usize { traffic::Highway::usual_vehicles(a) }
fn highway_most_vehicles(a: &traffic::Highway) -> usize { traffic::Highway::most_vehicles(a) }
fn highway_seconds_simulated(a: f64) -> u64 { traffic::Highway::seconds_simulated(a) }
fn highway_generate(a: &traffic::Highway, b: usize, c: f64, e: &dyn Fn() -> bool) -> Option<Vec<traffic::Track>> { traffic::Highway::generate(a, b, c, any(), e) }
implements!(traffic::Highway: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Motion as _;
fn motion_field_place(a: traffic::Motion) -> mapdata::Place { a.place }
fn motion_field_velocity(a: traffic::Motion) -> mapdata::Point { a.velocity }
implements!(traffic::Motion: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use traffic::RandomWaypoint as _;
fn random_waypoint_field_vehicles(a: traffic::RandomWaypoint) -> u32 { a.vehicles }
fn random_waypoint_field_width_m(a: traffic::RandomWaypoint) -> f64 { a.width_m }
fn random_waypoint_field_height_m(a: traffic::RandomWaypoint) -> f64 { a.height_m }
fn random_waypoint_field_min_speed_mps(a: traffic::RandomWaypoint) -> f64 { a.min_speed_mps }
fn random_waypoint_field_max_speed_mps(a: traffic::RandomWaypoint) -> f64 { a.max_speed_mps }
fn random_waypoint_field_pause_s(a: traffic::RandomWaypoint) -> f64 { a.pause_s }
fn random_waypoint_generate(a: &traffic::RandomWaypoint, b: f64) -> Vec<traffic::Track> { traffic::RandomWaypoint::generate(a, b, any()) }
implements!(traffic::RandomWaypoint: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Setdest as _;
fn setdest_as_destination() -> traffic::Setdest { traffic::Setdest::Destination }
fn setdest_as_position() -> traffic::Setdest { traffic::Setdest::Position }
implements!(traffic::Setdest: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use traffic::TableHead as _;
fn table_head_field_labels(a: traffic::TableHead) -> Vec<traffic::Word> { a.labels }
fn table_head_field_rows(a: traffic::TableHead) -> Vec<Vec<String>> { a.rows }
fn table_head_open(a: &Path, b: usize) -> Option<traffic::TableHead> { traffic::TableHead::open(a, b) }
implements!(traffic::TableHead: Clone + Debug + PartialEq + Send + Sync);

use traffic::Trace as _;
fn trace_field_tracks(a: traffic::Trace) -> Vec<traffic::Track> { a.tracks }
fn trace_field_summary(a: traffic::Trace) -> traffic::TraceSummary { a.summary }
fn trace_field_end_s(a: traffic::Trace) -> Option<f64> { a.end_s }
fn trace_field_warnings(a: traffic::Trace) -> Vec<String> { a.warnings }
fn trace_field_misfit(a: traffic::Trace) -> Option<mapdata::InputError> { a.misfit }
fn trace_field_sketch(a: traffic::Trace) -> Vec<Vec<mapdata::Point>> { a.sketch }
fn trace_field_is_on_the_map(a: traffic::Trace) -> bool { a.is_on_the_map }
fn trace_field_busiest_start(a: traffic::Trace) -> Option<String> { a.busiest_start }
fn trace_field_is_only_the_start(a: traffic::Trace) -> bool { a.is_only_the_start }
fn trace_const_sketched_vehicles() -> usize { traffic::Trace::SKETCHED_VEHICLES }
fn trace_open(a: &traffic::TraceFile, b: &mapdata::StreetMap, c: Option<f64>) -> Result<traffic::Trace, mapdata::InputError> { traffic::Trace::open(a, b, c) }
fn trace_read(a: mapdata::Source, b: &traffic::TraceFile, c: &mapdata::StreetMap, d: Option<f64>) -> Result<traffic::Trace, mapdata::InputError> { traffic::Trace::read(a, b, c, d) }
fn trace_is_geographic(a: &traffic::TraceFile) -> Result<bool, mapdata::InputError> { traffic::Trace::is_geographic(a) }
implements!(traffic::Trace: Debug + Send + Sync);

use traffic::TraceFile as _;
fn trace_file_field_file(a: traffic::TraceFile) -> PathBuf { a.file }
fn trace_file_field_net(a: traffic::TraceFile) -> Option<PathBuf> { a.net }
fn trace_file_field_activity(a: traffic::TraceFile) -> Option<PathBuf> { a.activity }
fn trace_file_field_from(a: traffic::TraceFile) -> Option<traffic::Word> { a.from }
fn trace_file_field_to(a: traffic::TraceFile) -> Option<traffic::Word> { a.to }
fn trace_file_field_columns(a: traffic::TraceFile) -> traffic::Columns { a.columns }
fn trace_file_field_coordinates(a: traffic::TraceFile) -> Option<traffic::Coordinates> { a.coordinates }
fn trace_file_field_axes(a: traffic::TraceFile) -> Option<traffic::Axes> { a.axes }
fn trace_file_field_dates(a: traffic::TraceFile) -> Option<traffic::DateOrder> { a.dates }
fn trace_file_field_time_zone(a: traffic::TraceFile) -> Option<String> { a.time_zone }
fn trace_file_field_interval_s(a: traffic::TraceFile) -> Option<f64> { a.interval_s }
fn trace_file_field_max_gap_s(a: traffic::TraceFile) -> Option<f64> { a.max_gap_s }
fn trace_file_field_setdest(a: traffic::TraceFile) -> Option<traffic::Setdest> { a.setdest }
fn trace_file_new(a: impl Into<PathBuf>) -> traffic::TraceFile { traffic::TraceFile::new(a) }
implements!(traffic::TraceFile: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use traffic::TraceSummary as _;
fn trace_summary_field_format(a: traffic::TraceSummary) -> String { a.format }
fn trace_summary_field_coordinates(a: traffic::TraceSummary) -> String { a.coordinates }
fn trace_summary_field_geographic(a: traffic::TraceSummary) -> bool { a.geographic }
fn trace_summary_field_columns(a: traffic::TraceSummary) -> traffic::Columns { a.columns }
fn trace_summary_field_vehicles(a: traffic::TraceSummary) -> usize { a.vehicles }
fn trace_summary_field_fixes(a: traffic::TraceSummary) -> u64 { a.fixes }
fn trace_summary_field_skipped(a: traffic::TraceSummary) -> mapdata::Skipped { a.skipped }
fn trace_summary_field_duration_s(a: traffic::TraceSummary) -> f64 { a.duration_s }
fn trace_summary_field_start(a: traffic::TraceSummary) -> String { a.start }
fn trace_summary_field_end(a: traffic::TraceSummary) -> String { a.end }
fn trace_summary_field_peak_at(a: traffic::TraceSummary) -> String { a.peak_at }
fn trace_summary_field_peak_vehicles(a: traffic::TraceSummary) -> usize { a.peak_vehicles }
fn trace_summary_field_vehicle_km(a: traffic::TraceSummary) -> f64 { a.vehicle_km }
fn trace_summary_field_width_km(a: traffic::TraceSummary) -> f64 { a.width_km }
fn trace_summary_field_height_km(a: traffic::TraceSummary) -> f64 { a.height_km }
fn trace_summary_field_extent(a: traffic::TraceSummary) -> Option<mapdata::Area> { a.extent }
fn trace_summary_field_on_street_ratio(a: traffic::TraceSummary) -> Option<f64> { a.on_street_ratio }
fn trace_summary_field_gaps(a: traffic::TraceSummary) -> u64 { a.gaps }
fn trace_summary_field_routed_steps(a: traffic::TraceSummary) -> u64 { a.routed_steps }
fn trace_summary_field_moved_out_of_buildings(a: traffic::TraceSummary) -> u64 { a.moved_out_of_buildings }
implements!(traffic::TraceSummary: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use traffic::Track as _;
fn track_field_name(a: traffic::Track) -> String { a.name }
fn track_field_legs(a: traffic::Track) -> Vec<Vec<traffic::Fix>> { a.legs }
fn track_parked(a: impl Into<String>, b: mapdata::Point) -> traffic::Track { traffic::Track::parked(a, b) }
fn track_at(a: &traffic::Track, b: f64) -> Option<traffic::Motion> { traffic::Track::at(a, b) }
fn track_cursor<'own>(a: &'own traffic::Track) -> traffic::Cursor<'own> { traffic::Track::cursor(a) }
fn track_exists_throughout(a: &traffic::Track, b: f64, c: f64) -> bool { traffic::Track::exists_throughout(a, b, c) }
fn track_exists_within(a: &traffic::Track, b: f64, c: f64) -> bool { traffic::Track::exists_within(a, b, c) }
fn track_fixes<'own>(a: &'own traffic::Track) -> impl Iterator<Item = &'own traffic::Fix> { traffic::Track::fixes(a) }
fn track_length_m(a: &traffic::Track) -> f64 { traffic::Track::length_m(a) }
fn track_cut_to(a: &mut traffic::Track, b: f64, c: f64) { _ = traffic::Track::cut_to(a, b, c); }
implements!(traffic::Track: Clone + Debug + Default + PartialEq + Send + Sync);

use traffic::Word as _;
fn word_field_0(a: traffic::Word) -> String { a.0 }
implements!(traffic::Word: Clone + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
