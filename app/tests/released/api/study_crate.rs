//! What streetlink-study released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use study::Change as _;
fn change_field_label(a: study::Change) -> String { a.label }
fn change_field_before(a: study::Change) -> study::Estimate { a.before }
fn change_field_after(a: study::Change) -> study::Estimate { a.after }
fn change_field_gain(a: study::Change) -> study::Estimate { a.gain }
fn change_field_significant(a: study::Change) -> bool { a.significant }
fn change_test(a: impl IntoIterator<Item = (String, [Vec<Option<f64>>; 2])>) -> Vec<study::Change> { study::Change::test(a) }
fn change_is_a_gain(a: &study::Change) -> bool { study::Change::is_a_gain(a) }
implements!(study::Change: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Estimate as _;
fn estimate_field_mean(a: study::Estimate) -> Option<f64> { a.mean }
fn estimate_field_ci95(a: study::Estimate) -> Option<f64> { a.ci95 }
fn estimate_width_warning(a: u32) -> Option<String> { study::Estimate::width_warning(a) }
fn estimate_of(a: impl IntoIterator<Item = Option<f64>>) -> study::Estimate { study::Estimate::of(a) }
implements!(study::Estimate: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Flows as _;
fn flows_as_off() -> study::Flows { study::Flows::Off }
fn flows_as_random(a: sim::RandomFlows) -> study::Flows { study::Flows::Random(a) }
fn flows_as_between(a: sim::PlacedFlows) -> study::Flows { study::Flows::Between(a) }
fn flows_as_to_roadside(a: sim::RoadsideFlows) -> study::Flows { study::Flows::ToRoadside(a) }
fn flows_as_file(a: PathBuf) -> study::Flows { study::Flows::File(a) }
implements!(study::Flows: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Goal as _;
fn goal_as_units(a: u32) -> study::Goal { study::Goal::Units(a) }
fn goal_as_target(a: f64) -> study::Goal { study::Goal::Target(a) }
fn goal_as_budget(a: f64) -> study::Goal { study::Goal::Budget(a) }
implements!(study::Goal: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Hazard as _;
fn hazard_field_area(a: study::Hazard) -> study::HazardArea { a.area }
fn hazard_field_at(a: study::Hazard) -> Option<sim::Site> { a.at }
fn hazard_field_sender_within_m(a: study::Hazard) -> f64 { a.sender_within_m }
fn hazard_field_warnings(a: study::Hazard) -> u32 { a.warnings }
fn hazard_field_bytes(a: study::Hazard) -> u32 { a.bytes }
fn hazard_field_schemes(a: study::Hazard) -> Vec<protocols::geocast::Scheme> { a.schemes }
fn hazard_redrawn(a: &study::Hazard, b: &[mapdata::Point], c: &mapdata::StreetMap) -> Option<study::Hazard> { study::Hazard::redrawn(a, b, c) }
fn hazard_place(a: &study::Hazard, b: &mapdata::StreetMap, c: &str) -> Result<(protocols::geocast::Zone, mapdata::Point), mapdata::InputError> { study::Hazard::place(a, b, c) }
fn hazard_label_of(a: &study::Hazard, b: &protocols::geocast::Scheme) -> String { study::Hazard::label_of(a, b) }
implements!(study::Hazard: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::HazardArea as _;
fn hazard_area_as_circle(a: sim::Site, b: f64) -> study::HazardArea { study::HazardArea::Circle { centre: a, radius_m: b } }
fn hazard_area_as_polygon(a: Vec<sim::Site>) -> study::HazardArea { study::HazardArea::Polygon(a) }
implements!(study::HazardArea: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Inputs as _;
fn inputs_field_study(a: study::Inputs) -> study::Study { a.study }
fn inputs_field_links(a: study::Inputs) -> Arc<radio::Links> { a.links }
fn inputs_field_warnings(a: study::Inputs) -> Vec<String> { a.warnings }
fn inputs_field_units(a: study::Inputs) -> Vec<study::PlacedUnit> { a.units }
fn inputs_load(a: study::Study, b: &str) -> Result<study::Inputs, mapdata::InputError> { study::Inputs::load(a, b) }
fn inputs_on_map(a: study::Study, b: Arc<mapdata::StreetMap>, c: &str) -> Result<study::Inputs, mapdata::InputError> { study::Inputs::on_map(a, b, c) }
fn inputs_reusing(a: Option<&study::Inputs>, b: study::Study, c: Arc<mapdata::StreetMap>, d: &str) -> Result<study::Inputs, mapdata::InputError> { study::Inputs::reusing(a, b, c, d) }
fn inputs_vary(a: &study::Inputs, b: study::Study, c: &str) -> Result<study::Inputs, mapdata::InputError> { study::Inputs::vary(a, b, c) }
fn inputs_unit_gains_db(a: &study::Inputs) -> Vec<f64> { study::Inputs::unit_gains_db(a) }
fn inputs_traffic(a: &study::Inputs, b: u32, c: &dyn Fn() -> bool) -> Option<(Arc<Vec<traffic::Track>>, Vec<bool>)> { study::Inputs::traffic(a, b, c) }
fn inputs_traffic_steps(a: &study::Inputs) -> u64 { study::Inputs::traffic_steps(a) }
fn inputs_most_vehicles_at_once(a: &study::Inputs) -> usize { study::Inputs::most_vehicles_at_once(a) }
fn inputs_trace<'own>(a: &'own study::Inputs) -> Option<&'own traffic::TraceSummary> { study::Inputs::trace(a) }
implements!(study::Inputs: Send + Sync);

fn const_most_units() -> u32 { study::MOST_UNITS }

use study::MapSource as _;
fn map_source_as_file(a: PathBuf) -> study::MapSource { study::MapSource::File(a) }
fn map_source_as_sample(a: String) -> study::MapSource { study::MapSource::Sample(a) }
fn map_source_as_grid(a: mapdata::Grid) -> study::MapSource { study::MapSource::Grid(a) }
fn map_source_as_highway(a: traffic::Highway) -> study::MapSource { study::MapSource::Highway(a) }
fn map_source_as_plane() -> study::MapSource { study::MapSource::Plane }
fn map_source_title(a: &study::MapSource) -> String { study::MapSource::title(a) }
fn map_source_is_real(a: &study::MapSource) -> bool { study::MapSource::is_real(a) }
implements!(study::MapSource: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::PlacedUnit as _;
fn placed_unit_field_name(a: study::PlacedUnit) -> String { a.name }
fn placed_unit_field_at(a: study::PlacedUnit) -> sim::Site { a.at }
fn placed_unit_field_position(a: study::PlacedUnit) -> mapdata::Point { a.position }
fn placed_unit_field_tx_power_dbm(a: study::PlacedUnit) -> f64 { a.tx_power_dbm }
implements!(study::PlacedUnit: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::PlanSettings as _;
fn plan_settings_field_goal(a: study::PlanSettings) -> study::Goal { a.goal }
fn plan_settings_field_max_hops(a: study::PlanSettings) -> u32 { a.max_hops }
fn plan_settings_field_signalised_only(a: study::PlanSettings) -> bool { a.signalised_only }
fn plan_settings_field_cost(a: study::PlanSettings) -> f64 { a.cost }
fn plan_settings_field_signalised_cost(a: study::PlanSettings) -> Option<f64> { a.signalised_cost }
fn plan_settings_field_site_costs(a: study::PlanSettings) -> Vec<study::SiteCost> { a.site_costs }
implements!(study::PlanSettings: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Playback as _;
fn playback_field_links(a: study::Playback) -> Arc<radio::Links> { a.links }
fn playback_field_vehicles(a: study::Playback) -> Vec<study::Vehicle> { a.vehicles }
fn playback_field_units(a: study::Playback) -> Vec<traffic::Track> { a.units }
fn playback_field_first_unit(a: study::Playback) -> mapdata::NodeId { a.first_unit }
fn playback_field_reaches(a: study::Playback) -> sim::Reaches { a.reaches }
fn playback_field_start_s(a: study::Playback) -> f64 { a.start_s }
fn playback_field_snapshots(a: study::Playback) -> Vec<sim::Snapshot> { a.snapshots }
fn playback_field_protocols(a: study::Playback) -> Vec<study::ProtocolPlayback> { a.protocols }
fn playback_field_spreads(a: study::Playback) -> Vec<Vec<sim::Spread>> { a.spreads }
fn playback_field_awareness_load(a: study::Playback) -> Vec<sim::LoadCell> { a.awareness_load }
fn playback_empty() -> study::Playback { study::Playback::empty() }
fn playback_time_s(a: &study::Playback, b: radio::Nanos) -> f64 { study::Playback::time_s(a, b) }
fn playback_second_at(a: &study::Playback, b: f64) -> usize { study::Playback::second_at(a, b) }
fn playback_track<'own>(a: &'own study::Playback, b: mapdata::NodeId) -> Option<&'own traffic::Track> { study::Playback::track(a, b) }
fn playback_place(a: &study::Playback, b: mapdata::NodeId, c: f64) -> Option<mapdata::Place> { study::Playback::place(a, b, c) }
fn playback_outages(a: &study::Playback, b: mapdata::StreetId) -> Vec<Range<usize>> { study::Playback::outages(a, b) }
fn playback_links_within(a: &study::Playback, b: usize, c: mapdata::Bounds, d: usize) -> Option<Vec<[mapdata::NodeId; 2]>> { study::Playback::links_within(a, b, c, d) }
implements!(study::Playback: Send + Sync);

use study::Progress as _;
fn progress_share(a: &study::Progress) -> f64 { study::Progress::share(a) }
fn progress_cancel(a: &study::Progress) { _ = study::Progress::cancel(a); }
fn progress_expect_stages(a: &study::Progress, b: u64) { _ = study::Progress::expect_stages(a, b); }
fn progress_begin(a: &study::Progress, b: u64) { _ = study::Progress::begin(a, b); }
fn progress_advance(a: &study::Progress, b: u64) -> bool { study::Progress::advance(a, b) }
implements!(study::Progress: Debug + Default + Send + Sync);

use study::ProtocolPlayback as _;
fn protocol_playback_field_recording(a: study::ProtocolPlayback) -> sim::Recording { a.recording }
fn protocol_playback_field_beliefs(a: study::ProtocolPlayback) -> Vec<sim::BeliefSnapshot> { a.beliefs }
fn protocol_playback_field_losses(a: study::ProtocolPlayback) -> Vec<(sim::LossCause, mapdata::Point)> { a.losses }
implements!(study::ProtocolPlayback: Send + Sync);

use study::Results as _;
fn results_field_streetlink_results(a: study::Results) -> u32 { a.streetlink_results }
fn results_field_streetlink_version(a: study::Results) -> String { a.streetlink_version }
fn results_field_name(a: study::Results) -> String { a.name }
fn results_field_warnings(a: study::Results) -> Vec<String> { a.warnings }
fn results_field_setup(a: study::Results) -> study::results::Setup { a.setup }
fn results_field_protocols(a: study::Results) -> Vec<study::results::ProtocolResult> { a.protocols }
fn results_field_differences(a: study::Results) -> Vec<study::results::Difference> { a.differences }
fn results_field_awareness(a: study::Results) -> Option<study::results::AwarenessResult> { a.awareness }
fn results_field_connectivity(a: study::Results) -> study::results::Connectivity { a.connectivity }
fn results_field_hazard(a: study::Results) -> Option<study::results::HazardResult> { a.hazard }
fn results_field_layers(a: study::Results) -> Option<study::results::Layers> { a.layers }
fn results_field_sweep(a: study::Results) -> Option<study::results::SweepResult> { a.sweep }
fn results_field_plan(a: study::Results) -> Option<study::results::Plan> { a.plan }
fn results_field_records(a: study::Results) -> study::results::Records { a.records }
fn results_study(a: &study::Results, b: &Path) -> Result<study::Study, mapdata::InputError> { study::Results::study(a, b) }
fn results_misfit(a: &study::Results, b: &study::Inputs) -> Option<String> { study::Results::misfit(a, b) }
fn results_runs_of<'own>(a: &'own study::Results, b: usize) -> &'own [study::results::Run] { study::Results::runs_of(a, b) }
fn results_delivered_late(a: &study::Results, b: usize) -> Option<f64> { study::Results::delivered_late(a, b) }
fn results_with_plan(a: study::Results, b: study::results::Plan, c: &study::PlanSettings) -> study::Results { study::Results::with_plan(a, b, c) }
fn results_has_unbuilt_plan(a: &study::Results) -> bool { study::Results::has_unbuilt_plan(a) }
fn results_existing_units<'own>(a: &'own study::Results) -> impl Iterator<Item = &'own study::PlacedUnit> { study::Results::existing_units(a) }
fn results_delivers_more(a: &study::Results, b: usize, c: usize) -> bool { study::Results::delivers_more(a, b, c) }
implements!(study::Results: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Roadside as _;
fn roadside_field_tx_power_dbm(a: study::Roadside) -> Option<f64> { a.tx_power_dbm }
fn roadside_field_units(a: study::Roadside) -> Vec<study::Unit> { a.units }
implements!(study::Roadside: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Role as _;
fn role_as_results() -> study::Role { study::Role::Results }
fn role_as_study() -> study::Role { study::Role::Study }
fn role_as_map() -> study::Role { study::Role::Map }
fn role_as_scenario() -> study::Role { study::Role::Scenario }
fn role_as_buildings() -> study::Role { study::Role::Buildings }
fn role_as_trace() -> study::Role { study::Role::Trace }
fn role_as_activity() -> study::Role { study::Role::Activity }
fn role_as_flows() -> study::Role { study::Role::Flows }
fn role_as_units() -> study::Role { study::Role::Units }
fn role_of(a: &Path) -> Result<study::Role, mapdata::InputError> { study::Role::of(a) }
implements!(study::Role: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Send + Sync);

use study::Section as _;
fn section_as_map() -> study::Section { study::Section::Map }
fn section_as_traffic() -> study::Section { study::Section::Traffic }
fn section_as_radio() -> study::Section { study::Section::Radio }
fn section_as_awareness() -> study::Section { study::Section::Awareness }
fn section_as_flows() -> study::Section { study::Section::Flows }
fn section_as_location() -> study::Section { study::Section::Location }
fn section_as_hazard() -> study::Section { study::Section::Hazard }
fn section_as_runs() -> study::Section { study::Section::Runs }
fn section_as_roadside() -> study::Section { study::Section::Roadside }
fn section_as_unit(a: usize) -> study::Section { study::Section::Unit(a) }
fn section_as_plan() -> study::Section { study::Section::Plan }
fn section_as_sweep() -> study::Section { study::Section::Sweep }
implements!(study::Section: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use study::SiteCost as _;
fn site_cost_field_at(a: study::SiteCost) -> sim::Site { a.at }
fn site_cost_field_cost(a: study::SiteCost) -> f64 { a.cost }
implements!(study::SiteCost: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Study as _;
fn study_field_version(a: study::Study) -> u32 { a.version }
fn study_field_name(a: study::Study) -> String { a.name }
fn study_field_map(a: study::Study) -> study::MapSource { a.map }
fn study_field_area(a: study::Study) -> Option<mapdata::Area> { a.area }
fn study_field_buildings(a: study::Study) -> Option<PathBuf> { a.buildings }
fn study_field_traffic(a: study::Study) -> study::Traffic { a.traffic }
fn study_field_equipped(a: study::Study) -> f64 { a.equipped }
fn study_field_warmup_s(a: study::Study) -> f64 { a.warmup_s }
fn study_field_duration_s(a: study::Study) -> f64 { a.duration_s }
fn study_field_seeds(a: study::Study) -> u32 { a.seeds }
fn study_field_hop_limit(a: study::Study) -> u32 { a.hop_limit }
fn study_field_radio(a: study::Study) -> radio::RadioSettings { a.radio }
fn study_field_awareness(a: study::Study) -> sim::Awareness { a.awareness }
fn study_field_flows(a: study::Study) -> study::Flows { a.flows }
fn study_field_replies(a: study::Study) -> bool { a.replies }
fn study_field_protocols(a: study::Study) -> Vec<protocols::ProtocolSpec> { a.protocols }
fn study_field_location(a: study::Study) -> protocols::location::Service { a.location }
fn study_field_hazard(a: study::Study) -> Option<study::Hazard> { a.hazard }
fn study_field_roadside(a: study::Study) -> study::Roadside { a.roadside }
fn study_field_plan(a: study::Study) -> study::PlanSettings { a.plan }
fn study_field_sweep(a: study::Study) -> Option<study::Sweep> { a.sweep }
fn study_fields_of<'own>(a: &'own mut study::Study, b: study::Section) -> Vec<protocols::Field<'own>> { study::Study::fields_of(a, b) }
fn study_with_whole_paths(a: study::Study) -> study::Study { study::Study::with_whole_paths(a) }
fn study_missing_files(a: &study::Study) -> Vec<(&'static str, PathBuf)> { study::Study::missing_files(a) }
fn study_relink(a: &mut study::Study, b: &Path, c: &Path) { _ = study::Study::relink(a, b, c); }
fn study_save(a: &study::Study, b: &Path) -> Result<Option<PathBuf>, mapdata::InputError> { study::Study::save(a, b) }
fn study_with_file(a: study::Study, b: &Path, c: study::Role) -> Result<study::Study, mapdata::InputError> { study::Study::with_file(a, b, c) }
fn study_set_parameter(a: &mut study::Study, b: &str, c: &str, d: &str) -> Result<(), mapdata::InputError> { study::Study::set_parameter(a, b, c, d) }
fn study_sample() -> Result<study::Study, mapdata::InputError> { study::Study::sample() }
fn study_bundled(a: &str) -> Option<Result<study::Study, mapdata::InputError>> { study::Study::bundled(a) }
fn study_open(a: &Path) -> Result<study::Study, mapdata::InputError> { study::Study::open(a) }
fn study_parse(a: &str, b: &str) -> Result<study::Study, mapdata::InputError> { study::Study::parse(a, b) }
fn study_check(a: &study::Study, b: &str) -> Result<(), mapdata::InputError> { study::Study::check(a, b) }
fn study_to_ron(a: &study::Study) -> String { study::Study::to_ron(a) }
fn study_unit_power_dbm(a: &study::Study) -> f64 { study::Study::unit_power_dbm(a) }
fn study_add_units(a: &mut study::Study, b: impl IntoIterator<Item = study::Unit>) { _ = study::Study::add_units(a, b); }
fn study_place_units(a: &study::Study, b: &mapdata::StreetMap, c: &str, d: &mut Vec<String>) -> Result<Vec<study::PlacedUnit>, mapdata::InputError> { study::Study::place_units(a, b, c, d) }
fn study_title(a: &study::Study) -> String { study::Study::title(a) }
fn study_label_of(a: &study::Study, b: &protocols::ProtocolSpec) -> String { study::Study::label_of(a, b) }
fn study_trace_name(a: &study::Study) -> Option<String> { study::Study::trace_name(a) }
fn study_trace_file<'own>(a: &'own study::Study) -> Option<&'own traffic::TraceFile> { study::Study::trace_file(a) }
fn study_map_of_trace(a: &study::Study) -> Option<study::MapSource> { study::Study::map_of_trace(a) }
fn study_map_options(a: &study::Study) -> mapdata::MapOptions { study::Study::map_options(a) }
fn study_load_map(a: &study::Study) -> Result<mapdata::StreetMap, mapdata::InputError> { study::Study::load_map(a) }
fn study_with_area(a: study::Study, b: Option<mapdata::Area>) -> study::Study { study::Study::with_area(a, b) }
fn study_moved_to(a: study::Study, b: study::MapSource) -> study::Study { study::Study::moved_to(a, b) }
fn study_with_map(a: study::Study, b: study::MapSource) -> study::Study { study::Study::with_map(a, b) }
fn study_with_traffic(a: study::Study, b: study::Traffic) -> study::Study { study::Study::with_traffic(a, b) }
fn study_first_look(a: &study::Study) -> study::Study { study::Study::first_look(a) }
fn study_has_packets_of(a: &study::Study, b: &study::Study) -> bool { study::Study::has_packets_of(a, b) }
fn study_without_plan(a: &study::Study) -> study::Study { study::Study::without_plan(a) }
fn study_for_planning(a: &study::Study) -> study::Study { study::Study::for_planning(a) }
fn study_open_trace(a: &study::Study, b: &traffic::TraceFile, c: &mapdata::StreetMap) -> Result<traffic::Trace, mapdata::InputError> { study::Study::open_trace(a, b, c) }
fn study_jam_warning(a: &study::Study, b: f64) -> Option<String> { study::Study::jam_warning(a, b) }
implements!(study::Study: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Sweep as _;
fn sweep_field_over(a: study::Sweep) -> study::Swept { a.over }
fn sweep_field_values(a: study::Sweep) -> Vec<f64> { a.values }
fn sweep_field_target(a: study::Sweep) -> f64 { a.target }
fn sweep_field_within_m(a: study::Sweep) -> Option<f64> { a.within_m }
fn sweep_field_without_units(a: study::Sweep) -> bool { a.without_units }
fn sweep_values_for(a: &study::Sweep, b: &study::Study) -> Vec<f64> { study::Sweep::values_for(a, b) }
fn sweep_can_leave_units_out(a: &study::Sweep, b: &study::Study) -> bool { study::Sweep::can_leave_units_out(a, b) }
implements!(study::Sweep: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Swept as _;
fn swept_as_equipped() -> study::Swept { study::Swept::Equipped }
fn swept_as_vehicles() -> study::Swept { study::Swept::Vehicles }
fn swept_as_tx_power_dbm() -> study::Swept { study::Swept::TxPowerDbm }
fn swept_as_units() -> study::Swept { study::Swept::Units }
fn swept_as_protocol(a: String) -> study::Swept { study::Swept::Protocol(a) }
fn swept_key<'own>(a: &'own study::Swept) -> &'own str { study::Swept::key(a) }
fn swept_named(a: &str) -> study::Swept { study::Swept::named(a) }
fn swept_suits(a: &study::Swept, b: &study::Study) -> bool { study::Swept::suits(a, b) }
fn swept_options(a: &study::Swept, b: &study::Study) -> &'static [&'static str] { study::Swept::options(a, b) }
implements!(study::Swept: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use study::Traffic as _;
fn traffic_as_generated(a: Option<u32>, b: bool) -> study::Traffic { study::Traffic::Generated { vehicles: a, roaming: b } }
fn traffic_as_random_waypoint(a: traffic::RandomWaypoint) -> study::Traffic { study::Traffic::RandomWaypoint(a) }
fn traffic_as_trace(a: Box<traffic::TraceFile>) -> study::Traffic { study::Traffic::Trace(a) }
fn traffic_generated(a: Option<u32>) -> study::Traffic { study::Traffic::generated(a) }
fn traffic_trace(a: traffic::TraceFile) -> study::Traffic { study::Traffic::trace(a) }
implements!(study::Traffic: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Unit as _;
fn unit_field_at(a: study::Unit) -> sim::Site { a.at }
fn unit_field_name(a: study::Unit) -> String { a.name }
fn unit_field_tx_power_dbm(a: study::Unit) -> Option<f64> { a.tx_power_dbm }
fn unit_title(a: &study::Unit, b: usize) -> String { study::Unit::title(a, b) }
implements!(study::Unit: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::Vehicle as _;
fn vehicle_field_node(a: study::Vehicle) -> Option<mapdata::NodeId> { a.node }
fn vehicle_field_track(a: study::Vehicle) -> traffic::Track { a.track }
implements!(study::Vehicle: Send + Sync);

use study::journal::Journal as _;
fn journal_journal_open<'a>(a: &Path, b: &'a study::Inputs, c: Option<study::journal::Shard>) -> Result<study::journal::Journal<'a>, mapdata::InputError> { study::journal::Journal::open(a, b, c) }
fn journal_journal_stored<'a>(a: &study::journal::Journal<'a>) -> [usize; 2] { study::journal::Journal::stored(a) }
fn journal_journal_stored_parts<'a>(a: &study::journal::Journal<'a>) -> usize { study::journal::Journal::stored_parts(a) }
fn journal_journal_run<'a>(a: &study::journal::Journal<'a>, b: Option<usize>, c: &study::Progress) -> std::io::Result<Option<study::Results>> { study::journal::Journal::run(a, b, c) }
fn journal_journal_warnings<'a>(a: &study::journal::Journal<'a>) -> Vec<String> { study::journal::Journal::warnings(a) }
fn journal_journal_clear<'a>(a: study::journal::Journal<'a>) { _ = study::journal::Journal::clear(a); }

fn const_journal_runs_folder() -> &'static str { study::journal::RUNS_FOLDER }

use study::journal::Shard as _;
implements!(study::journal::Shard: Clone + Copy + Debug + Display + FromStr + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

fn call_journal_merge(a: &[PathBuf], b: Option<&Path>) -> Result<study::Results, mapdata::InputError> { study::journal::merge(a, b) }
fn call_look(a: &study::Inputs, b: &study::Progress) -> Option<(study::Results, study::Playback)> { study::look(a, b) }
fn call_look_back(a: &study::Results, b: &study::Inputs, c: &study::Progress) -> Option<study::Playback> { study::look_back(a, b, c) }
fn call_nearest(a: &str, b: &[&str]) -> String { study::nearest(a, b) }
fn call_on_threads<T: Send>(a: Option<usize>, b: impl FnOnce() -> T + Send) -> T { study::on_threads::<T>(a, b) }
fn call_read_costs(a: &Path, b: bool) -> Result<Vec<study::SiteCost>, mapdata::InputError> { study::read_costs(a, b) }
fn call_read_units(a: &Path, b: bool) -> Result<Vec<study::Unit>, mapdata::InputError> { study::read_units(a, b) }

use study::reproduce::Claim as _;
fn reproduce_claim_field_published(a: study::reproduce::Claim) -> &'static str { a.published }
fn reproduce_claim_field_ours(a: study::reproduce::Claim) -> Vec<study::reproduce::Figure> { a.ours }
fn reproduce_claim_field_test(a: study::reproduce::Claim) -> &'static str { a.test }
fn reproduce_claim_field_agrees(a: study::reproduce::Claim) -> bool { a.agrees }
implements!(study::reproduce::Claim: Serialize + Send + Sync);

fn const_reproduce_experiments() -> [study::reproduce::Experiment; 11] { study::reproduce::EXPERIMENTS }

use study::reproduce::Experiment as _;
fn reproduce_experiment_field_name(a: study::reproduce::Experiment) -> &'static str { a.name }
fn reproduce_experiment_run(a: &study::reproduce::Experiment, b: &study::Progress) -> Option<study::reproduce::Reproduction> { study::reproduce::Experiment::run(a, b) }
implements!(study::reproduce::Experiment: Clone + Copy + Send + Sync);

use study::reproduce::Figure as _;
fn reproduce_figure_field_label(a: study::reproduce::Figure) -> String { a.label }
fn reproduce_figure_field_value(a: study::reproduce::Figure) -> study::Estimate { a.value }
implements!(study::reproduce::Figure: Clone + Display + Serialize + Send + Sync);

use study::reproduce::Reproduction as _;
fn reproduce_reproduction_field_name(a: study::reproduce::Reproduction) -> &'static str { a.name }
fn reproduce_reproduction_field_source(a: study::reproduce::Reproduction) -> &'static str { a.source }
fn reproduce_reproduction_field_claims(a: study::reproduce::Reproduction) -> Vec<study::reproduce::Claim> { a.claims }
implements!(study::reproduce::Reproduction: Serialize + Send + Sync);

use study::results::Answer as _;
fn results_answer_field_need(a: study::results::Answer) -> Option<f64> { a.need }
fn results_answer_field_need_low(a: study::results::Answer) -> Option<f64> { a.need_low }
fn results_answer_field_need_high(a: study::results::Answer) -> Option<f64> { a.need_high }
fn results_answer_field_falls_at(a: study::results::Answer) -> Option<f64> { a.falls_at }
fn results_answer_field_best(a: study::results::Answer) -> Option<usize> { a.best }
fn results_answer_field_beats(a: study::results::Answer) -> Vec<usize> { a.beats }
implements!(study::results::Answer: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::AwarenessResult as _;
fn results_awareness_result_field_busy_ratio(a: study::results::AwarenessResult) -> Option<f64> { a.busy_ratio }
fn results_awareness_result_field_busy_ratio_ci95(a: study::results::AwarenessResult) -> Option<f64> { a.busy_ratio_ci95 }
fn results_awareness_result_field_reception_by_distance(a: study::results::AwarenessResult) -> Vec<study::results::ReceptionBin> { a.reception_by_distance }
implements!(study::results::AwarenessResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Baselines as _;
fn results_baselines_field_busiest(a: study::results::Baselines) -> f64 { a.busiest }
fn results_baselines_field_even(a: study::results::Baselines) -> f64 { a.even }
fn results_baselines_field_random(a: study::results::Baselines) -> f64 { a.random }
implements!(study::results::Baselines: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Beliefs as _;
fn results_beliefs_field_right(a: study::results::Beliefs) -> study::Estimate { a.right }
fn results_beliefs_field_right_when_up(a: study::results::Beliefs) -> study::Estimate { a.right_when_up }
fn results_beliefs_field_right_when_down(a: study::results::Beliefs) -> study::Estimate { a.right_when_down }
fn results_beliefs_field_streets_known(a: study::results::Beliefs) -> study::Estimate { a.streets_known }
implements!(study::results::Beliefs: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Connectivity as _;
fn results_connectivity_field_reliability(a: study::results::Connectivity) -> study::Estimate { a.reliability }
fn results_connectivity_field_void_ratio(a: study::results::Connectivity) -> study::Estimate { a.void_ratio }
fn results_connectivity_field_partitions(a: study::results::Connectivity) -> study::Estimate { a.partitions }
fn results_connectivity_field_largest_partition_ratio(a: study::results::Connectivity) -> study::Estimate { a.largest_partition_ratio }
implements!(study::results::Connectivity: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Difference as _;
fn results_difference_field_higher(a: study::results::Difference) -> usize { a.higher }
fn results_difference_field_lower(a: study::results::Difference) -> usize { a.lower }
fn results_difference_field_delivery_ratio(a: study::results::Difference) -> study::Estimate { a.delivery_ratio }
fn results_difference_field_p_value(a: study::results::Difference) -> Option<f64> { a.p_value }
fn results_difference_field_significant(a: study::results::Difference) -> bool { a.significant }
implements!(study::results::Difference: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::DistanceBin as _;
fn results_distance_bin_field_from_m(a: study::results::DistanceBin) -> f64 { a.from_m }
fn results_distance_bin_field_to_m(a: study::results::DistanceBin) -> f64 { a.to_m }
fn results_distance_bin_field_figures(a: study::results::DistanceBin) -> study::results::Figures { a.figures }
implements!(study::results::DistanceBin: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Figures as _;
fn results_figures_field_sent(a: study::results::Figures) -> u64 { a.sent }
fn results_figures_field_delivered(a: study::results::Figures) -> u64 { a.delivered }
fn results_figures_field_losses(a: study::results::Figures) -> BTreeMap<sim::LossCause, u64> { a.losses }
fn results_figures_field_delivery_ratio(a: study::results::Figures) -> study::Estimate { a.delivery_ratio }
fn results_figures_field_reachable_ratio(a: study::results::Figures) -> study::Estimate { a.reachable_ratio }
fn results_figures_field_delivered_of_reachable(a: study::results::Figures) -> study::Estimate { a.delivered_of_reachable }
fn results_figures_field_hops(a: study::results::Figures) -> study::Estimate { a.hops }
fn results_figures_field_delay_ms(a: study::results::Figures) -> study::Estimate { a.delay_ms }
fn results_figures_field_delay_p50_ms(a: study::results::Figures) -> study::Estimate { a.delay_p50_ms }
fn results_figures_field_delay_p95_ms(a: study::results::Figures) -> study::Estimate { a.delay_p95_ms }
fn results_figures_field_duplicates(a: study::results::Figures) -> u64 { a.duplicates }
fn results_figures_field_own_bytes_per_packet(a: study::results::Figures) -> study::Estimate { a.own_bytes_per_packet }
implements!(study::results::Figures: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::HazardResult as _;
fn results_hazard_result_field_outline(a: study::results::HazardResult) -> Vec<mapdata::Point> { a.outline }
fn results_hazard_result_field_position(a: study::results::HazardResult) -> mapdata::Point { a.position }
fn results_hazard_result_field_warnings_sent(a: study::results::HazardResult) -> u64 { a.warnings_sent }
fn results_hazard_result_field_audience(a: study::results::HazardResult) -> study::Estimate { a.audience }
fn results_hazard_result_field_reachable_ratio(a: study::results::HazardResult) -> study::Estimate { a.reachable_ratio }
fn results_hazard_result_field_schemes(a: study::results::HazardResult) -> Vec<study::results::SchemeResult> { a.schemes }
implements!(study::results::HazardResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::InputFile as _;
fn results_input_file_field_role(a: study::results::InputFile) -> String { a.role }
fn results_input_file_field_name(a: study::results::InputFile) -> String { a.name }
fn results_input_file_field_bytes(a: study::results::InputFile) -> u64 { a.bytes }
fn results_input_file_field_sha256(a: study::results::InputFile) -> String { a.sha256 }
implements!(study::results::InputFile: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::JunctionDetection as _;
fn results_junction_detection_field_correct(a: study::results::JunctionDetection) -> f64 { a.correct }
fn results_junction_detection_field_missed(a: study::results::JunctionDetection) -> f64 { a.missed }
fn results_junction_detection_field_imagined(a: study::results::JunctionDetection) -> f64 { a.imagined }
implements!(study::results::JunctionDetection: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Layers as _;
fn results_layers_field_origin(a: study::results::Layers) -> Option<mapdata::LonLat> { a.origin }
fn results_layers_field_streets(a: study::results::Layers) -> Vec<study::results::StreetResult> { a.streets }
fn results_layers_field_buildings(a: study::results::Layers) -> Vec<Vec<Vec<mapdata::Point>>> { a.buildings }
implements!(study::results::Layers: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::LocationResult as _;
fn results_location_result_field_service(a: study::results::LocationResult) -> String { a.service }
fn results_location_result_field_lookups(a: study::results::LocationResult) -> u64 { a.lookups }
fn results_location_result_field_success_ratio(a: study::results::LocationResult) -> study::Estimate { a.success_ratio }
fn results_location_result_field_located_of_reachable(a: study::results::LocationResult) -> study::Estimate { a.located_of_reachable }
fn results_location_result_field_delay_ms(a: study::results::LocationResult) -> study::Estimate { a.delay_ms }
fn results_location_result_field_delay_p50_ms(a: study::results::LocationResult) -> study::Estimate { a.delay_p50_ms }
fn results_location_result_field_error_m(a: study::results::LocationResult) -> study::Estimate { a.error_m }
fn results_location_result_field_error_p95_m(a: study::results::LocationResult) -> study::Estimate { a.error_p95_m }
fn results_location_result_field_bytes_per_packet(a: study::results::LocationResult) -> study::Estimate { a.bytes_per_packet }
implements!(study::results::LocationResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::LossCause as _;

use study::results::Masters as _;
fn results_masters_field_none(a: study::results::Masters) -> study::Estimate { a.none }
fn results_masters_field_empty(a: study::results::Masters) -> study::Estimate { a.empty }
fn results_masters_field_several(a: study::results::Masters) -> study::Estimate { a.several }
fn results_masters_field_churn_per_min(a: study::results::Masters) -> study::Estimate { a.churn_per_min }
fn results_masters_field_handovers(a: study::results::Masters) -> study::Estimate { a.handovers }
implements!(study::results::Masters: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Miss as _;

use study::results::NextHops as _;
fn results_next_hops_field_error_m(a: study::results::NextHops) -> study::Estimate { a.error_m }
fn results_next_hops_field_out_of_reach(a: study::results::NextHops) -> study::Estimate { a.out_of_reach }
implements!(study::results::NextHops: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::PacketFate as _;
fn results_packet_fate_as_delivered(a: u32, b: f64) -> study::results::PacketFate { study::results::PacketFate::Delivered(a, b) }
fn results_packet_fate_as_lost(a: sim::LossCause, b: mapdata::Point) -> study::results::PacketFate { study::results::PacketFate::Lost(a, b) }
implements!(study::results::PacketFate: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Plan as _;
fn results_plan_field_goal(a: study::results::Plan) -> study::Goal { a.goal }
fn results_plan_field_max_hops(a: study::results::Plan) -> u32 { a.max_hops }
fn results_plan_field_sites(a: study::results::Plan) -> Vec<study::results::PlannedSite> { a.sites }
fn results_plan_field_coverage(a: study::results::Plan) -> f64 { a.coverage }
fn results_plan_field_coverage_ci95(a: study::results::Plan) -> Option<f64> { a.coverage_ci95 }
fn results_plan_field_existing_coverage(a: study::results::Plan) -> f64 { a.existing_coverage }
fn results_plan_field_existing_units(a: study::results::Plan) -> usize { a.existing_units }
fn results_plan_field_most_coverage(a: study::results::Plan) -> f64 { a.most_coverage }
fn results_plan_field_candidates(a: study::results::Plan) -> usize { a.candidates }
fn results_plan_field_target_reached(a: study::results::Plan) -> Option<bool> { a.target_reached }
fn results_plan_field_cost(a: study::results::Plan) -> Option<f64> { a.cost }
fn results_plan_field_tx_power_dbm(a: study::results::Plan) -> f64 { a.tx_power_dbm }
fn results_plan_field_baselines(a: study::results::Plan) -> study::results::Baselines { a.baselines }
fn results_plan_field_gains(a: study::results::Plan) -> Vec<study::Change> { a.gains }
fn results_plan_field_method(a: study::results::Plan) -> String { a.method }
fn results_plan_field_warnings(a: study::results::Plan) -> Vec<String> { a.warnings }
fn results_plan_field_check(a: study::results::Plan) -> Option<study::results::PlanCheck> { a.check }
fn results_plan_field_street_coverage(a: study::results::Plan) -> Vec<Option<f32>> { a.street_coverage }
fn results_plan_units(a: &study::results::Plan) -> impl Iterator<Item = study::Unit> { study::results::Plan::units(a) }
implements!(study::results::Plan: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::PlanCheck as _;
fn results_plan_check_field_to_roadside(a: study::results::PlanCheck) -> Vec<study::Change> { a.to_roadside }
fn results_plan_check_field_between_vehicles(a: study::results::PlanCheck) -> Vec<study::Change> { a.between_vehicles }
implements!(study::results::PlanCheck: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::PlannedSite as _;
fn results_planned_site_field_name(a: study::results::PlannedSite) -> String { a.name }
fn results_planned_site_field_lon(a: study::results::PlannedSite) -> Option<f64> { a.lon }
fn results_planned_site_field_lat(a: study::results::PlannedSite) -> Option<f64> { a.lat }
fn results_planned_site_field_position(a: study::results::PlannedSite) -> mapdata::Point { a.position }
fn results_planned_site_field_signalised(a: study::results::PlannedSite) -> bool { a.signalised }
fn results_planned_site_field_cost(a: study::results::PlannedSite) -> f64 { a.cost }
fn results_planned_site_field_coverage(a: study::results::PlannedSite) -> f64 { a.coverage }
fn results_planned_site_field_coverage_ci95(a: study::results::PlannedSite) -> Option<f64> { a.coverage_ci95 }
fn results_planned_site_at(a: &study::results::PlannedSite) -> sim::Site { study::results::PlannedSite::at(a) }
fn results_planned_site_estimate(a: &study::results::PlannedSite) -> study::Estimate { study::results::PlannedSite::estimate(a) }
implements!(study::results::PlannedSite: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::ProtocolResult as _;
fn results_protocol_result_field_name(a: study::results::ProtocolResult) -> String { a.name }
fn results_protocol_result_field_label(a: study::results::ProtocolResult) -> String { a.label }
fn results_protocol_result_field_figures(a: study::results::ProtocolResult) -> study::results::Figures { a.figures }
fn results_protocol_result_field_delivery_by_seed(a: study::results::ProtocolResult) -> Vec<Option<f64>> { a.delivery_by_seed }
fn results_protocol_result_field_bytes_on_air(a: study::results::ProtocolResult) -> BTreeMap<String, u64> { a.bytes_on_air }
fn results_protocol_result_field_bytes_per_packet(a: study::results::ProtocolResult) -> study::Estimate { a.bytes_per_packet }
fn results_protocol_result_field_by_distance(a: study::results::ProtocolResult) -> Vec<study::results::DistanceBin> { a.by_distance }
fn results_protocol_result_field_by_time(a: study::results::ProtocolResult) -> Vec<study::results::TimeBin> { a.by_time }
fn results_protocol_result_field_delay_percentiles_ms(a: study::results::ProtocolResult) -> Vec<f64> { a.delay_percentiles_ms }
fn results_protocol_result_field_junction_detection(a: study::results::ProtocolResult) -> Option<study::results::JunctionDetection> { a.junction_detection }
fn results_protocol_result_field_beliefs(a: study::results::ProtocolResult) -> Option<study::results::Beliefs> { a.beliefs }
fn results_protocol_result_field_masters(a: study::results::ProtocolResult) -> Option<study::results::Masters> { a.masters }
fn results_protocol_result_field_control_rate_hz(a: study::results::ProtocolResult) -> Option<study::Estimate> { a.control_rate_hz }
fn results_protocol_result_field_next_hops(a: study::results::ProtocolResult) -> Option<study::results::NextHops> { a.next_hops }
fn results_protocol_result_field_location(a: study::results::ProtocolResult) -> Option<study::results::LocationResult> { a.location }
fn results_protocol_result_field_replies(a: study::results::ProtocolResult) -> Option<study::results::Replies> { a.replies }
implements!(study::results::ProtocolResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::ReceptionBin as _;
fn results_reception_bin_field_from_m(a: study::results::ReceptionBin) -> f64 { a.from_m }
fn results_reception_bin_field_to_m(a: study::results::ReceptionBin) -> f64 { a.to_m }
fn results_reception_bin_field_ratio(a: study::results::ReceptionBin) -> Option<f64> { a.ratio }
implements!(study::results::ReceptionBin: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Records as _;
fn results_records_field_runs(a: study::results::Records) -> Vec<study::results::Run> { a.runs }
fn results_records_field_packets(a: study::results::Records) -> Vec<study::results::SentPacket> { a.packets }
fn results_records_is_empty(a: &study::results::Records) -> bool { study::results::Records::is_empty(a) }
implements!(study::results::Records: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Replies as _;
fn results_replies_field_round_trip_ratio(a: study::results::Replies) -> study::Estimate { a.round_trip_ratio }
fn results_replies_field_round_trip_p50_ms(a: study::results::Replies) -> study::Estimate { a.round_trip_p50_ms }
fn results_replies_field_round_trip_p95_ms(a: study::results::Replies) -> study::Estimate { a.round_trip_p95_ms }
fn results_replies_field_figures(a: study::results::Replies) -> study::results::Figures { a.figures }
implements!(study::results::Replies: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Results as _;
fn results_results_field_streetlink_results(a: study::results::Results) -> u32 { a.streetlink_results }
fn results_results_field_streetlink_version(a: study::results::Results) -> String { a.streetlink_version }
fn results_results_field_name(a: study::results::Results) -> String { a.name }
fn results_results_field_warnings(a: study::results::Results) -> Vec<String> { a.warnings }
fn results_results_field_setup(a: study::results::Results) -> study::results::Setup { a.setup }
fn results_results_field_protocols(a: study::results::Results) -> Vec<study::results::ProtocolResult> { a.protocols }
fn results_results_field_differences(a: study::results::Results) -> Vec<study::results::Difference> { a.differences }
fn results_results_field_awareness(a: study::results::Results) -> Option<study::results::AwarenessResult> { a.awareness }
fn results_results_field_connectivity(a: study::results::Results) -> study::results::Connectivity { a.connectivity }
fn results_results_field_hazard(a: study::results::Results) -> Option<study::results::HazardResult> { a.hazard }
fn results_results_field_layers(a: study::results::Results) -> Option<study::results::Layers> { a.layers }
fn results_results_field_sweep(a: study::results::Results) -> Option<study::results::SweepResult> { a.sweep }
fn results_results_field_plan(a: study::results::Results) -> Option<study::results::Plan> { a.plan }
fn results_results_field_records(a: study::results::Results) -> study::results::Records { a.records }
fn results_results_study(a: &study::Results, b: &Path) -> Result<study::Study, mapdata::InputError> { study::results::Results::study(a, b) }
fn results_results_misfit(a: &study::Results, b: &study::Inputs) -> Option<String> { study::results::Results::misfit(a, b) }
fn results_results_runs_of<'own>(a: &'own study::Results, b: usize) -> &'own [study::results::Run] { study::results::Results::runs_of(a, b) }
fn results_results_delivered_late(a: &study::Results, b: usize) -> Option<f64> { study::results::Results::delivered_late(a, b) }
fn results_results_with_plan(a: study::Results, b: study::results::Plan, c: &study::PlanSettings) -> study::Results { study::results::Results::with_plan(a, b, c) }
fn results_results_has_unbuilt_plan(a: &study::Results) -> bool { study::results::Results::has_unbuilt_plan(a) }
fn results_results_existing_units<'own>(a: &'own study::Results) -> impl Iterator<Item = &'own study::PlacedUnit> { study::results::Results::existing_units(a) }
fn results_results_delivers_more(a: &study::Results, b: usize, c: usize) -> bool { study::results::Results::delivers_more(a, b, c) }
implements!(study::results::Results: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Run as _;
fn results_run_field_sweep_value(a: study::results::Run) -> Option<f64> { a.sweep_value }
fn results_run_field_units(a: study::results::Run) -> usize { a.units }
fn results_run_field_protocol(a: study::results::Run) -> String { a.protocol }
fn results_run_field_seed(a: study::results::Run) -> u32 { a.seed }
fn results_run_field_sent(a: study::results::Run) -> u64 { a.sent }
fn results_run_field_reachable(a: study::results::Run) -> u64 { a.reachable }
fn results_run_field_delivered(a: study::results::Run) -> u64 { a.delivered }
fn results_run_field_duplicates(a: study::results::Run) -> u64 { a.duplicates }
fn results_run_field_hops(a: study::results::Run) -> Option<f64> { a.hops }
fn results_run_field_delay_ms(a: study::results::Run) -> Option<f64> { a.delay_ms }
fn results_run_field_bytes_on_air(a: study::results::Run) -> u64 { a.bytes_on_air }
fn results_run_field_losses(a: study::results::Run) -> Vec<u64> { a.losses }
implements!(study::results::Run: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::SchemeResult as _;
fn results_scheme_result_field_name(a: study::results::SchemeResult) -> String { a.name }
fn results_scheme_result_field_label(a: study::results::SchemeResult) -> String { a.label }
fn results_scheme_result_field_warned_ratio(a: study::results::SchemeResult) -> study::Estimate { a.warned_ratio }
fn results_scheme_result_field_warned_of_reachable(a: study::results::SchemeResult) -> study::Estimate { a.warned_of_reachable }
fn results_scheme_result_field_warned_of_all_vehicles(a: study::results::SchemeResult) -> study::Estimate { a.warned_of_all_vehicles }
fn results_scheme_result_field_delay_p50_ms(a: study::results::SchemeResult) -> study::Estimate { a.delay_p50_ms }
fn results_scheme_result_field_delay_p95_ms(a: study::results::SchemeResult) -> study::Estimate { a.delay_p95_ms }
fn results_scheme_result_field_frames_per_warning(a: study::results::SchemeResult) -> study::Estimate { a.frames_per_warning }
fn results_scheme_result_field_bytes_per_warning(a: study::results::SchemeResult) -> study::Estimate { a.bytes_per_warning }
fn results_scheme_result_field_warned(a: study::results::SchemeResult) -> u64 { a.warned }
fn results_scheme_result_field_misses(a: study::results::SchemeResult) -> BTreeMap<sim::Miss, u64> { a.misses }
fn results_scheme_result_field_by_time(a: study::results::SchemeResult) -> Vec<study::results::WarnedBy> { a.by_time }
implements!(study::results::SchemeResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::SentPacket as _;
fn results_sent_packet_field_seed(a: study::results::SentPacket) -> u32 { a.seed }
fn results_sent_packet_field_time_s(a: study::results::SentPacket) -> f64 { a.time_s }
fn results_sent_packet_field_source(a: study::results::SentPacket) -> String { a.source }
fn results_sent_packet_field_destination(a: study::results::SentPacket) -> String { a.destination }
fn results_sent_packet_field_distance_m(a: study::results::SentPacket) -> Option<f64> { a.distance_m }
fn results_sent_packet_field_reachable(a: study::results::SentPacket) -> bool { a.reachable }
fn results_sent_packet_field_fates(a: study::results::SentPacket) -> Vec<study::results::PacketFate> { a.fates }
implements!(study::results::SentPacket: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::Setup as _;
fn results_setup_field_study(a: study::results::Setup) -> String { a.study }
fn results_setup_field_map_name(a: study::results::Setup) -> String { a.map_name }
fn results_setup_field_map(a: study::results::Setup) -> mapdata::MapSummary { a.map }
fn results_setup_field_map_is_real(a: study::results::Setup) -> bool { a.map_is_real }
fn results_setup_field_access(a: study::results::Setup) -> String { a.access }
fn results_setup_field_map_notes(a: study::results::Setup) -> Vec<String> { a.map_notes }
fn results_setup_field_trace_name(a: study::results::Setup) -> Option<String> { a.trace_name }
fn results_setup_field_trace(a: study::results::Setup) -> Option<traffic::TraceSummary> { a.trace }
fn results_setup_field_vehicles(a: study::results::Setup) -> f64 { a.vehicles }
fn results_setup_field_equipped_vehicles(a: study::results::Setup) -> f64 { a.equipped_vehicles }
fn results_setup_field_mean_speed_kmh(a: study::results::Setup) -> Option<f64> { a.mean_speed_kmh }
fn results_setup_field_equipped(a: study::results::Setup) -> f64 { a.equipped }
fn results_setup_field_range_m(a: study::results::Setup) -> f64 { a.range_m }
fn results_setup_field_duration_s(a: study::results::Setup) -> f64 { a.duration_s }
fn results_setup_field_seeds(a: study::results::Setup) -> u32 { a.seeds }
fn results_setup_field_units(a: study::results::Setup) -> Vec<study::PlacedUnit> { a.units }
fn results_setup_field_inputs(a: study::results::Setup) -> Vec<study::results::InputFile> { a.inputs }
implements!(study::results::Setup: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::StreetResult as _;
fn results_street_result_field_name(a: study::results::StreetResult) -> Option<String> { a.name }
fn results_street_result_field_class(a: study::results::StreetResult) -> mapdata::RoadClass { a.class }
fn results_street_result_field_length_m(a: study::results::StreetResult) -> f64 { a.length_m }
fn results_street_result_field_points(a: study::results::StreetResult) -> Vec<mapdata::Point> { a.points }
fn results_street_result_field_reliability(a: study::results::StreetResult) -> f64 { a.reliability }
fn results_street_result_field_mean_outage_s(a: study::results::StreetResult) -> Option<f64> { a.mean_outage_s }
fn results_street_result_field_longest_outage_s(a: study::results::StreetResult) -> u64 { a.longest_outage_s }
fn results_street_result_field_void_ratios(a: study::results::StreetResult) -> Vec<f64> { a.void_ratios }
implements!(study::results::StreetResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::SweepPoint as _;
fn results_sweep_point_field_value(a: study::results::SweepPoint) -> f64 { a.value }
fn results_sweep_point_field_sent(a: study::results::SweepPoint) -> u64 { a.sent }
fn results_sweep_point_field_reachable_ratio(a: study::results::SweepPoint) -> study::Estimate { a.reachable_ratio }
fn results_sweep_point_field_delivery_ratio(a: study::results::SweepPoint) -> Vec<study::Estimate> { a.delivery_ratio }
fn results_sweep_point_field_delay_ms(a: study::results::SweepPoint) -> Vec<study::Estimate> { a.delay_ms }
fn results_sweep_point_field_bytes_per_packet(a: study::results::SweepPoint) -> Vec<study::Estimate> { a.bytes_per_packet }
fn results_sweep_point_field_reliability(a: study::results::SweepPoint) -> study::Estimate { a.reliability }
implements!(study::results::SweepPoint: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::SweepResult as _;
fn results_sweep_result_field_over(a: study::results::SweepResult) -> study::Swept { a.over }
fn results_sweep_result_field_options(a: study::results::SweepResult) -> Vec<String> { a.options }
fn results_sweep_result_field_target(a: study::results::SweepResult) -> f64 { a.target }
fn results_sweep_result_field_within_m(a: study::results::SweepResult) -> Option<f64> { a.within_m }
fn results_sweep_result_field_protocols(a: study::results::SweepResult) -> Vec<String> { a.protocols }
fn results_sweep_result_field_series(a: study::results::SweepResult) -> Vec<study::results::SweepSeries> { a.series }
fn results_sweep_result_field_unit_gains(a: study::results::SweepResult) -> Vec<study::Change> { a.unit_gains }
implements!(study::results::SweepResult: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::SweepSeries as _;
fn results_sweep_series_field_units(a: study::results::SweepSeries) -> usize { a.units }
fn results_sweep_series_field_points(a: study::results::SweepSeries) -> Vec<study::results::SweepPoint> { a.points }
fn results_sweep_series_field_answers(a: study::results::SweepSeries) -> Vec<study::results::Answer> { a.answers }
fn results_sweep_series_field_reachable(a: study::results::SweepSeries) -> study::results::Answer { a.reachable }
implements!(study::results::SweepSeries: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::TimeBin as _;
fn results_time_bin_field_from_s(a: study::results::TimeBin) -> f64 { a.from_s }
fn results_time_bin_field_to_s(a: study::results::TimeBin) -> f64 { a.to_s }
fn results_time_bin_field_sent(a: study::results::TimeBin) -> u64 { a.sent }
fn results_time_bin_field_delivery_ratio(a: study::results::TimeBin) -> study::Estimate { a.delivery_ratio }
fn results_time_bin_field_reachable_ratio(a: study::results::TimeBin) -> study::Estimate { a.reachable_ratio }
implements!(study::results::TimeBin: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use study::results::WarnedBy as _;
fn results_warned_by_field_time_ms(a: study::results::WarnedBy) -> f64 { a.time_ms }
fn results_warned_by_field_ratio(a: study::results::WarnedBy) -> study::Estimate { a.ratio }
implements!(study::results::WarnedBy: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

fn call_run(a: &study::Inputs, b: Option<usize>, c: &study::Progress) -> Option<study::Results> { study::run(a, b, c) }

use study::slurm::Jobs as _;
fn slurm_jobs_field_shards<'a>(a: study::slurm::Jobs<'a>) -> Option<usize> { a.shards }
fn slurm_jobs_field_cpus<'a>(a: study::slurm::Jobs<'a>) -> usize { a.cpus }
fn slurm_jobs_field_options<'a>(a: study::slurm::Jobs<'a>) -> &'a [String] { a.options }
fn slurm_jobs_field_program<'a>(a: study::slurm::Jobs<'a>) -> &'a Path { a.program }
fn slurm_jobs_shards(a: &study::slurm::Jobs<'_>, b: &study::Inputs) -> usize { study::slurm::Jobs::shards(a, b) }
fn slurm_jobs_files(a: &study::slurm::Jobs<'_>, b: &study::Inputs, c: &Path) -> Result<[(&'static str, String); 4], mapdata::InputError> { study::slurm::Jobs::files(a, b, c) }

fn const_slurm_submit_file() -> &'static str { study::slurm::SUBMIT_FILE }
fn const_store_mark() -> &'static str { study::store::MARK }

use study::store::OutFolder as _;
fn store_out_folder_prepare(a: &Path) -> Result<study::store::OutFolder, mapdata::InputError> { study::store::OutFolder::prepare(a) }
fn store_out_folder_path<'own>(a: &'own study::store::OutFolder) -> &'own Path { study::store::OutFolder::path(a) }
fn store_out_folder_previous<'own>(a: &'own study::store::OutFolder) -> Option<&'own Path> { study::store::OutFolder::previous(a) }
fn store_out_folder_holds(a: &study::store::OutFolder, b: &str) -> bool { study::store::OutFolder::holds(a, b) }
fn store_out_folder_replace(a: &study::store::OutFolder, b: &[(&str, Option<Vec<u8>>)]) -> std::io::Result<Vec<PathBuf>> { study::store::OutFolder::replace(a, b) }
implements!(study::store::OutFolder: Send + Sync);

fn const_store_previous_file() -> &'static str { study::store::PREVIOUS_FILE }
fn const_store_report_file() -> &'static str { study::store::REPORT_FILE }
fn const_store_results_file() -> &'static str { study::store::RESULTS_FILE }
fn call_store_read_results(a: &Path) -> Result<study::Results, mapdata::InputError> { study::store::read_results(a) }
fn call_store_write_whole(a: &Path, b: &[u8]) -> std::io::Result<()> { study::store::write_whole(a, b) }
fn call_watch(a: &study::Inputs, b: &study::Progress) -> Option<(study::Results, study::Playback)> { study::watch(a, b) }
