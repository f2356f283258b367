//! What streetlink-mapdata released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use mapdata::Area as _;
fn area_field_west(a: mapdata::Area) -> f64 { a.west }
fn area_field_south(a: mapdata::Area) -> f64 { a.south }
fn area_field_east(a: mapdata::Area) -> f64 { a.east }
fn area_field_north(a: mapdata::Area) -> f64 { a.north }
fn area_const_remedy() -> &'static str { mapdata::Area::REMEDY }
fn area_around(a: impl IntoIterator<Item = mapdata::LonLat>) -> Option<mapdata::Area> { mapdata::Area::around(a) }
fn area_fault(a: mapdata::Area) -> Option<&'static str> { mapdata::Area::fault(a) }
fn area_contains(a: mapdata::Area, b: mapdata::LonLat) -> bool { mapdata::Area::contains(a, b) }
implements!(mapdata::Area: Clone + Copy + Debug + Display + FromStr + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::Bounds as _;
fn bounds_field_min(a: mapdata::Bounds) -> mapdata::Point { a.min }
fn bounds_field_max(a: mapdata::Bounds) -> mapdata::Point { a.max }
fn bounds_of(a: impl IntoIterator<Item = mapdata::Point>) -> Option<mapdata::Bounds> { mapdata::Bounds::of(a) }
fn bounds_grown(a: mapdata::Bounds, b: mapdata::Point) -> mapdata::Bounds { mapdata::Bounds::grown(a, b) }
fn bounds_size(a: mapdata::Bounds) -> mapdata::Point { mapdata::Bounds::size(a) }
fn bounds_centre(a: mapdata::Bounds) -> mapdata::Point { mapdata::Bounds::centre(a) }
fn bounds_padded(a: mapdata::Bounds, b: f64) -> mapdata::Bounds { mapdata::Bounds::padded(a, b) }
fn bounds_contains(a: mapdata::Bounds, b: mapdata::Point) -> bool { mapdata::Bounds::contains(a, b) }
fn bounds_intersects(a: mapdata::Bounds, b: mapdata::Bounds) -> bool { mapdata::Bounds::intersects(a, b) }
implements!(mapdata::Bounds: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::Building as _;
fn building_field_blocks_radio(a: mapdata::Building) -> bool { a.blocks_radio }
fn building_new(b: bool) -> mapdata::Building { mapdata::Building::new(any(), b) }
fn building_solid(a: &[mapdata::Point]) -> mapdata::Building { mapdata::Building::solid(a) }
fn building_rings(a: &mapdata::Building) -> impl Iterator<Item = Vec<mapdata::Point>> { mapdata::Building::rings(a) }
fn building_triangles(a: &mapdata::Building) -> Vec<[mapdata::Point; 3]> { mapdata::Building::triangles(a) }
implements!(mapdata::Building: Clone + Debug + Send + Sync);

use mapdata::Corridors as _;
fn corridors_new(a: &mapdata::RoadNetwork, b: f64) -> mapdata::Corridors { mapdata::Corridors::new(a, b) }
fn corridors_contain(a: &mapdata::Corridors, b: mapdata::Point, c: mapdata::Point) -> bool { mapdata::Corridors::contain(a, b, c) }
implements!(mapdata::Corridors: Debug + Send + Sync);

use mapdata::FileKind as _;
fn file_kind_as_osm_pbf() -> mapdata::FileKind { mapdata::FileKind::OsmPbf }
fn file_kind_as_osm_xml() -> mapdata::FileKind { mapdata::FileKind::OsmXml }
fn file_kind_as_osm_change() -> mapdata::FileKind { mapdata::FileKind::OsmChange }
fn file_kind_as_sumo_net() -> mapdata::FileKind { mapdata::FileKind::SumoNet }
fn file_kind_as_sumo_polygons() -> mapdata::FileKind { mapdata::FileKind::SumoPolygons }
fn file_kind_as_sumo_config() -> mapdata::FileKind { mapdata::FileKind::SumoConfig }
fn file_kind_as_sumo_routes() -> mapdata::FileKind { mapdata::FileKind::SumoRoutes }
fn file_kind_as_sumo_fcd() -> mapdata::FileKind { mapdata::FileKind::SumoFcd }
fn file_kind_as_gpx() -> mapdata::FileKind { mapdata::FileKind::Gpx }
fn file_kind_as_ns2() -> mapdata::FileKind { mapdata::FileKind::Ns2 }
fn file_kind_as_ns2_activity() -> mapdata::FileKind { mapdata::FileKind::Ns2Activity }
fn file_kind_as_nmea() -> mapdata::FileKind { mapdata::FileKind::Nmea }
fn file_kind_as_study() -> mapdata::FileKind { mapdata::FileKind::Study }
fn file_kind_as_json() -> mapdata::FileKind { mapdata::FileKind::Json }
fn file_kind_as_other_xml() -> mapdata::FileKind { mapdata::FileKind::OtherXml }
fn file_kind_as_other_text() -> mapdata::FileKind { mapdata::FileKind::OtherText }
fn file_kind_as_archive() -> mapdata::FileKind { mapdata::FileKind::Archive }
fn file_kind_as_binary() -> mapdata::FileKind { mapdata::FileKind::Binary }
fn file_kind_is_map(a: mapdata::FileKind) -> bool { mapdata::FileKind::is_map(a) }
fn file_kind_is_trace(a: mapdata::FileKind) -> bool { mapdata::FileKind::is_trace(a) }
fn file_kind_description(a: mapdata::FileKind) -> &'static str { mapdata::FileKind::description(a) }
implements!(mapdata::FileKind: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use mapdata::Grid as _;
fn grid_field_columns(a: mapdata::Grid) -> u32 { a.columns }
fn grid_field_rows(a: mapdata::Grid) -> u32 { a.rows }
fn grid_field_block_m(a: mapdata::Grid) -> f64 { a.block_m }
fn grid_field_stub_m(a: mapdata::Grid) -> f64 { a.stub_m }
fn grid_field_buildings(a: mapdata::Grid) -> bool { a.buildings }
fn grid_field_street_width_m(a: mapdata::Grid) -> f64 { a.street_width_m }
fn grid_field_lanes(a: mapdata::Grid) -> u32 { a.lanes }
fn grid_field_speed_kmh(a: mapdata::Grid) -> f64 { a.speed_kmh }
fn grid_field_signals(a: mapdata::Grid) -> bool { a.signals }
fn grid_map(a: &mapdata::Grid) -> mapdata::StreetMap { mapdata::Grid::map(a) }
implements!(mapdata::Grid: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::InputError as _;
fn input_error_field_file(a: mapdata::InputError) -> String { a.file }
fn input_error_field_line(a: mapdata::InputError) -> Option<usize> { a.line }
fn input_error_field_problem(a: mapdata::InputError) -> String { a.problem }
fn input_error_field_remedy(a: mapdata::InputError) -> String { a.remedy }
fn input_error_new(a: impl Display, b: impl Into<String>, c: impl Into<String>) -> mapdata::InputError { mapdata::InputError::new(a, b, c) }
fn input_error_at_line(a: mapdata::InputError, b: impl Into<Option<usize>>) -> mapdata::InputError { mapdata::InputError::at_line(a, b) }
fn input_error_damaged(a: impl Display, b: impl Display) -> mapdata::InputError { mapdata::InputError::damaged(a, b) }
fn input_error_unreadable(a: impl Display, b: &std::io::Error) -> mapdata::InputError { mapdata::InputError::unreadable(a, b) }
fn input_error_excerpt(a: &str) -> String { mapdata::InputError::excerpt(a) }
implements!(mapdata::InputError: Clone + Debug + Display + Send + Sync);

use mapdata::Junction as _;
fn junction_field_position(a: mapdata::Junction) -> mapdata::Point { a.position }
fn junction_field_road_nodes(a: mapdata::Junction) -> Vec<mapdata::RoadNodeId> { a.road_nodes }
fn junction_field_streets(a: mapdata::Junction) -> Vec<mapdata::StreetId> { a.streets }
fn junction_field_signalised(a: mapdata::Junction) -> bool { a.signalised }
fn junction_is_crossing(a: &mapdata::Junction) -> bool { mapdata::Junction::is_crossing(a) }
implements!(mapdata::Junction: Clone + Debug + Send + Sync);

use mapdata::JunctionId as _;
fn junction_id_field_0(a: mapdata::JunctionId) -> u32 { a.0 }
fn junction_id_new(a: usize) -> mapdata::JunctionId { mapdata::JunctionId::new(a) }
fn junction_id_index(a: mapdata::JunctionId) -> usize { mapdata::JunctionId::index(a) }
implements!(mapdata::JunctionId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::LonLat as _;
fn lon_lat_field_lon(a: mapdata::LonLat) -> f64 { a.lon }
fn lon_lat_field_lat(a: mapdata::LonLat) -> f64 { a.lat }
fn lon_lat_country(a: mapdata::LonLat) -> Option<&'static str> { mapdata::LonLat::country(a) }
fn lon_lat_is_on_earth(a: mapdata::LonLat) -> bool { mapdata::LonLat::is_on_earth(a) }
fn lon_lat_median(a: impl IntoIterator<Item = mapdata::LonLat>) -> Option<mapdata::LonLat> { mapdata::LonLat::median(a) }
implements!(mapdata::LonLat: Clone + Copy + Debug + FromStr + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::MapOptions as _;
fn map_options_field_area(a: mapdata::MapOptions) -> Option<mapdata::Area> { a.area }
fn map_options_field_buildings(a: mapdata::MapOptions) -> Option<PathBuf> { a.buildings }
implements!(mapdata::MapOptions: Clone + Debug + Default + PartialEq + Send + Sync);

use mapdata::MapSummary as _;
fn map_summary_field_street_km(a: mapdata::MapSummary) -> f64 { a.street_km }
fn map_summary_field_junctions(a: mapdata::MapSummary) -> usize { a.junctions }
fn map_summary_field_signalised_junctions(a: mapdata::MapSummary) -> usize { a.signalised_junctions }
fn map_summary_field_streets(a: mapdata::MapSummary) -> usize { a.streets }
fn map_summary_field_buildings(a: mapdata::MapSummary) -> usize { a.buildings }
fn map_summary_field_width_km(a: mapdata::MapSummary) -> f64 { a.width_km }
fn map_summary_field_height_km(a: mapdata::MapSummary) -> f64 { a.height_km }
fn map_summary_field_extent(a: mapdata::MapSummary) -> Option<mapdata::Area> { a.extent }
fn map_summary_field_keeps_left(a: mapdata::MapSummary) -> bool { a.keeps_left }
fn map_summary_field_buildings_file(a: mapdata::MapSummary) -> Option<String> { a.buildings_file }
fn map_summary_field_skipped(a: mapdata::MapSummary) -> mapdata::Skipped { a.skipped }
implements!(mapdata::MapSummary: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::NodeId as _;
fn node_id_field_0(a: mapdata::NodeId) -> u32 { a.0 }
fn node_id_new(a: usize) -> mapdata::NodeId { mapdata::NodeId::new(a) }
fn node_id_index(a: mapdata::NodeId) -> usize { mapdata::NodeId::index(a) }
implements!(mapdata::NodeId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::Obstruction as _;
fn obstruction_field_walls(a: mapdata::Obstruction) -> u32 { a.walls }
fn obstruction_field_inside_m(a: mapdata::Obstruction) -> f64 { a.inside_m }
implements!(mapdata::Obstruction: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use mapdata::Place as _;
fn place_field_position(a: mapdata::Place) -> mapdata::Point { a.position }
fn place_field_tunnel(a: mapdata::Place) -> Option<mapdata::TunnelId> { a.tunnel }
fn place_surface(a: mapdata::Point) -> mapdata::Place { mapdata::Place::surface(a) }
implements!(mapdata::Place: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use mapdata::Point as _;

use mapdata::Polyline as _;
fn polyline_new(a: Vec<mapdata::Point>) -> mapdata::Polyline { mapdata::Polyline::new(a) }
fn polyline_points<'own>(a: &'own mapdata::Polyline) -> &'own [mapdata::Point] { mapdata::Polyline::points(a) }
fn polyline_segments(a: &mapdata::Polyline) -> impl Iterator<Item = [mapdata::Point; 2]> { mapdata::Polyline::segments(a) }
fn polyline_length_m(a: &mapdata::Polyline) -> f64 { mapdata::Polyline::length_m(a) }
fn polyline_reversed(a: &mapdata::Polyline) -> mapdata::Polyline { mapdata::Polyline::reversed(a) }
fn polyline_at(a: &mapdata::Polyline, b: f64) -> (mapdata::Point, mapdata::Point) { mapdata::Polyline::at(a, b) }
fn polyline_project(a: &mapdata::Polyline, b: mapdata::Point) -> (f64, f64) { mapdata::Polyline::project(a, b) }
fn polyline_bends_m(a: &mapdata::Polyline, b: f64) -> Vec<f64> { mapdata::Polyline::bends_m(a, b) }
fn polyline_between(a: &mapdata::Polyline, b: f64, c: f64) -> Vec<mapdata::Point> { mapdata::Polyline::between(a, b, c) }
implements!(mapdata::Polyline: Clone + Debug + PartialEq + Send + Sync);

use mapdata::Projection as _;
fn projection_centred_on(a: mapdata::LonLat) -> Option<mapdata::Projection> { mapdata::Projection::centred_on(a) }
fn projection_origin(a: &mapdata::Projection) -> mapdata::LonLat { mapdata::Projection::origin(a) }
fn projection_local_from_geo(a: &mapdata::Projection, b: mapdata::LonLat) -> Option<mapdata::Point> { mapdata::Projection::local_from_geo(a, b) }
fn projection_geo_from_local(a: &mapdata::Projection, b: mapdata::Point) -> Option<mapdata::LonLat> { mapdata::Projection::geo_from_local(a, b) }
fn projection_area_of(a: &mapdata::Projection, b: mapdata::Bounds) -> Option<mapdata::Area> { mapdata::Projection::area_of(a, b) }
implements!(mapdata::Projection: Clone + Debug + Send + Sync);

use mapdata::Road as _;
fn road_field_ends(a: mapdata::Road) -> [mapdata::RoadNodeId; 2] { a.ends }
fn road_field_line(a: mapdata::Road) -> mapdata::Polyline { a.line }
fn road_field_traits(a: mapdata::Road) -> mapdata::RoadTraits { a.traits }
fn road_field_tunnel(a: mapdata::Road) -> Option<mapdata::TunnelId> { a.tunnel }
implements!(mapdata::Road: Clone + Debug + Send + Sync);

use mapdata::RoadClass as _;
fn road_class_as_living_street() -> mapdata::RoadClass { mapdata::RoadClass::LivingStreet }
fn road_class_as_residential() -> mapdata::RoadClass { mapdata::RoadClass::Residential }
fn road_class_as_unclassified() -> mapdata::RoadClass { mapdata::RoadClass::Unclassified }
fn road_class_as_tertiary() -> mapdata::RoadClass { mapdata::RoadClass::Tertiary }
fn road_class_as_secondary() -> mapdata::RoadClass { mapdata::RoadClass::Secondary }
fn road_class_as_primary() -> mapdata::RoadClass { mapdata::RoadClass::Primary }
fn road_class_as_trunk() -> mapdata::RoadClass { mapdata::RoadClass::Trunk }
fn road_class_as_motorway() -> mapdata::RoadClass { mapdata::RoadClass::Motorway }
implements!(mapdata::RoadClass: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::RoadId as _;
fn road_id_field_0(a: mapdata::RoadId) -> u32 { a.0 }
fn road_id_new(a: usize) -> mapdata::RoadId { mapdata::RoadId::new(a) }
fn road_id_index(a: mapdata::RoadId) -> usize { mapdata::RoadId::index(a) }
implements!(mapdata::RoadId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::RoadNetwork as _;
fn road_network_field_nodes(a: mapdata::RoadNetwork) -> Vec<mapdata::RoadNode> { a.nodes }
fn road_network_field_roads(a: mapdata::RoadNetwork) -> Vec<mapdata::Road> { a.roads }
fn road_network_new(a: &[mapdata::Way]) -> mapdata::RoadNetwork { mapdata::RoadNetwork::new(a) }
fn road_network_length_m(a: &mapdata::RoadNetwork) -> f64 { mapdata::RoadNetwork::length_m(a) }
fn road_network_road<'own>(a: &'own mapdata::RoadNetwork, b: mapdata::RoadId) -> &'own mapdata::Road { mapdata::RoadNetwork::road(a, b) }
fn road_network_segments_near(a: &mapdata::RoadNetwork, b: mapdata::Point, c: f64) -> impl Iterator<Item = (mapdata::RoadId, [mapdata::Point; 2])> { mapdata::RoadNetwork::segments_near(a, b, c) }
implements!(mapdata::RoadNetwork: Debug + Default + Send + Sync);

use mapdata::RoadNode as _;
fn road_node_field_position(a: mapdata::RoadNode) -> mapdata::Point { a.position }
fn road_node_field_roads(a: mapdata::RoadNode) -> Vec<mapdata::RoadId> { a.roads }
implements!(mapdata::RoadNode: Clone + Debug + Send + Sync);

use mapdata::RoadNodeId as _;
fn road_node_id_field_0(a: mapdata::RoadNodeId) -> u32 { a.0 }
fn road_node_id_new(a: usize) -> mapdata::RoadNodeId { mapdata::RoadNodeId::new(a) }
fn road_node_id_index(a: mapdata::RoadNodeId) -> usize { mapdata::RoadNodeId::index(a) }
implements!(mapdata::RoadNodeId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::RoadTraits as _;
fn road_traits_field_class(a: mapdata::RoadTraits) -> mapdata::RoadClass { a.class }
fn road_traits_field_name(a: mapdata::RoadTraits) -> Option<Arc<str>> { a.name }
fn road_traits_field_speed_limit_mps(a: mapdata::RoadTraits) -> f64 { a.speed_limit_mps }
fn road_traits_field_lanes_forward(a: mapdata::RoadTraits) -> u8 { a.lanes_forward }
fn road_traits_field_lanes_backward(a: mapdata::RoadTraits) -> u8 { a.lanes_backward }
fn road_traits_field_roundabout(a: mapdata::RoadTraits) -> bool { a.roundabout }
fn road_traits_field_underground(a: mapdata::RoadTraits) -> bool { a.underground }
fn road_traits_field_public(a: mapdata::RoadTraits) -> bool { a.public }
fn road_traits_field_own_street(a: mapdata::RoadTraits) -> bool { a.own_street }
implements!(mapdata::RoadTraits: Clone + Debug + Default + PartialEq + Send + Sync);

use mapdata::Skipped as _;
fn skipped_add(a: &mut mapdata::Skipped, b: &str, c: u64) { _ = mapdata::Skipped::add(a, b, c); }
fn skipped_count(a: &mapdata::Skipped, b: &str) -> u64 { mapdata::Skipped::count(a, b) }
fn skipped_is_empty(a: &mapdata::Skipped) -> bool { mapdata::Skipped::is_empty(a) }
fn skipped_iter<'own>(a: &'own mapdata::Skipped) -> impl Iterator<Item = (&'own str, u64)> { mapdata::Skipped::iter(a) }
implements!(mapdata::Skipped: Clone + Debug + Default + Display + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::Source as _;
fn source_field_name(a: mapdata::Source) -> String { a.name }
fn source_field_kind(a: mapdata::Source) -> mapdata::FileKind { a.kind }
fn source_open(a: &Path) -> Result<mapdata::Source, mapdata::InputError> { mapdata::Source::open(a) }
fn source_from_bytes(a: impl Into<String>, b: impl AsRef<[u8]>) -> Result<mapdata::Source, mapdata::InputError> { mapdata::Source::from_bytes(a, b) }
fn source_from_reader(a: impl Into<String>, b: impl Read + Send + 'static) -> Result<mapdata::Source, mapdata::InputError> { mapdata::Source::from_reader(a, b) }
fn source_path<'own>(a: &'own mapdata::Source) -> Option<&'own Path> { mapdata::Source::path(a) }
fn source_reopener(a: &mapdata::Source) -> impl Fn() -> Result<mapdata::Source, mapdata::InputError> { mapdata::Source::reopener(a) }
fn source_wrong_kind(a: &mapdata::Source, b: &str, c: &str) -> mapdata::InputError { mapdata::Source::wrong_kind(a, b, c) }
fn source_into_bytes(a: mapdata::Source) -> impl Read + Send { mapdata::Source::into_bytes(a) }
fn source_into_text(a: mapdata::Source) -> mapdata::TextReader { mapdata::Source::into_text(a) }
fn source_read_text(a: mapdata::Source) -> Result<String, mapdata::InputError> { mapdata::Source::read_text(a) }
implements!(mapdata::Source: Send);

use mapdata::Street as _;
fn street_field_ends(a: mapdata::Street) -> [mapdata::JunctionId; 2] { a.ends }
fn street_field_line(a: mapdata::Street) -> mapdata::Polyline { a.line }
fn street_field_name(a: mapdata::Street) -> Option<Arc<str>> { a.name }
fn street_field_class(a: mapdata::Street) -> mapdata::RoadClass { a.class }
fn street_field_samples(a: mapdata::Street) -> Vec<mapdata::StreetSample> { a.samples }
fn street_field_bends_m(a: mapdata::Street) -> Vec<f64> { a.bends_m }
fn street_field_has_tunnel(a: mapdata::Street) -> bool { a.has_tunnel }
fn street_far_end(a: &mapdata::Street, b: mapdata::JunctionId) -> mapdata::JunctionId { mapdata::Street::far_end(a, b) }
fn street_stretch_m(a: &mapdata::Street, b: usize) -> (f64, f64) { mapdata::Street::stretch_m(a, b) }
implements!(mapdata::Street: Clone + Debug + Send + Sync);

use mapdata::StreetGraph as _;
fn street_graph_field_junctions(a: mapdata::StreetGraph) -> Vec<mapdata::Junction> { a.junctions }
fn street_graph_field_streets(a: mapdata::StreetGraph) -> Vec<mapdata::Street> { a.streets }
fn street_graph_new(a: &mapdata::RoadNetwork, b: &[mapdata::Point]) -> mapdata::StreetGraph { mapdata::StreetGraph::new(a, b) }
fn street_graph_crossing_near(a: &mapdata::StreetGraph, b: mapdata::Point, c: f64) -> Option<mapdata::JunctionId> { mapdata::StreetGraph::crossing_near(a, b, c) }
fn street_graph_nearest_junction(a: &mapdata::StreetGraph, b: mapdata::Point) -> Option<(mapdata::JunctionId, f64)> { mapdata::StreetGraph::nearest_junction(a, b) }
fn street_graph_nearest_street(a: &mapdata::StreetGraph, b: mapdata::Point) -> Option<mapdata::StreetId> { mapdata::StreetGraph::nearest_street(a, b) }
fn street_graph_junction<'own>(a: &'own mapdata::StreetGraph, b: mapdata::JunctionId) -> &'own mapdata::Junction { mapdata::StreetGraph::junction(a, b) }
fn street_graph_street<'own>(a: &'own mapdata::StreetGraph, b: mapdata::StreetId) -> &'own mapdata::Street { mapdata::StreetGraph::street(a, b) }
fn street_graph_junction_name(a: &mapdata::StreetGraph, b: mapdata::JunctionId) -> String { mapdata::StreetGraph::junction_name(a, b) }
fn street_graph_is_at_crossing(a: &mapdata::StreetGraph, b: mapdata::Point) -> bool { mapdata::StreetGraph::is_at_crossing(a, b) }
implements!(mapdata::StreetGraph: Debug + Default + Send + Sync);

use mapdata::StreetId as _;
fn street_id_field_0(a: mapdata::StreetId) -> u32 { a.0 }
fn street_id_new(a: usize) -> mapdata::StreetId { mapdata::StreetId::new(a) }
fn street_id_index(a: mapdata::StreetId) -> usize { mapdata::StreetId::index(a) }
implements!(mapdata::StreetId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::StreetMap as _;
fn street_map_field_projection(a: mapdata::StreetMap) -> Option<mapdata::Projection> { a.projection }
fn street_map_field_network(a: mapdata::StreetMap) -> mapdata::RoadNetwork { a.network }
fn street_map_field_graph(a: mapdata::StreetMap) -> mapdata::StreetGraph { a.graph }
fn street_map_field_buildings(a: mapdata::StreetMap) -> Vec<mapdata::Building> { a.buildings }
fn street_map_field_walls(a: mapdata::StreetMap) -> mapdata::Walls { a.walls }
fn street_map_field_area(a: mapdata::StreetMap) -> Option<mapdata::Area> { a.area }
fn street_map_field_frame(a: mapdata::StreetMap) -> Option<mapdata::SumoFrame> { a.frame }
fn street_map_field_keeps_left(a: mapdata::StreetMap) -> bool { a.keeps_left }
fn street_map_field_is_from_osm(a: mapdata::StreetMap) -> bool { a.is_from_osm }
fn street_map_field_buildings_file(a: mapdata::StreetMap) -> Option<String> { a.buildings_file }
fn street_map_field_skipped(a: mapdata::StreetMap) -> mapdata::Skipped { a.skipped }
fn street_map_field_notes(a: mapdata::StreetMap) -> Vec<String> { a.notes }
fn street_map_new(a: &[mapdata::Way], b: &[mapdata::Point], c: Vec<mapdata::Building>) -> mapdata::StreetMap { mapdata::StreetMap::new(a, b, c) }
fn street_map_open(a: &Path, b: &mapdata::MapOptions) -> Result<mapdata::StreetMap, mapdata::InputError> { mapdata::StreetMap::open(a, b) }
fn street_map_read(a: mapdata::Source, b: &mapdata::MapOptions) -> Result<mapdata::StreetMap, mapdata::InputError> { mapdata::StreetMap::read(a, b) }
fn street_map_has_streets(a: &mapdata::StreetMap) -> bool { mapdata::StreetMap::has_streets(a) }
fn street_map_is_built_up(a: &mapdata::StreetMap) -> bool { mapdata::StreetMap::is_built_up(a) }
fn street_map_buildings_warning(a: &mapdata::StreetMap) -> Option<String> { mapdata::StreetMap::buildings_warning(a) }
fn street_map_bounds(a: &mapdata::StreetMap) -> Option<mapdata::Bounds> { mapdata::StreetMap::bounds(a) }
fn street_map_summary(a: &mapdata::StreetMap) -> mapdata::MapSummary { mapdata::StreetMap::summary(a) }
implements!(mapdata::StreetMap: Debug + Default + Send + Sync);

use mapdata::StreetSample as _;
fn street_sample_field_offset_m(a: mapdata::StreetSample) -> f64 { a.offset_m }
fn street_sample_field_place(a: mapdata::StreetSample) -> mapdata::Place { a.place }
implements!(mapdata::StreetSample: Clone + Copy + Debug + Send + Sync);

use mapdata::SumoConfig as _;
fn sumo_config_field_network(a: mapdata::SumoConfig) -> PathBuf { a.network }
fn sumo_config_field_additional(a: mapdata::SumoConfig) -> Vec<PathBuf> { a.additional }
fn sumo_config_read(a: mapdata::Source) -> Result<mapdata::SumoConfig, mapdata::InputError> { mapdata::SumoConfig::read(a) }
implements!(mapdata::SumoConfig: Debug + Send + Sync);

use mapdata::SumoFrame as _;
fn sumo_frame_open(a: &Path) -> Result<mapdata::SumoFrame, mapdata::InputError> { mapdata::SumoFrame::open(a) }
fn sumo_frame_utm_at(a: mapdata::LonLat) -> mapdata::SumoFrame { mapdata::SumoFrame::utm_at(a) }
fn sumo_frame_is_on_earth(a: &mapdata::SumoFrame) -> bool { mapdata::SumoFrame::is_on_earth(a) }
fn sumo_frame_geo_from_xy(a: &mapdata::SumoFrame, b: mapdata::Point) -> Option<mapdata::LonLat> { mapdata::SumoFrame::geo_from_xy(a, b) }
implements!(mapdata::SumoFrame: Clone + Debug + Default + Send + Sync);

use mapdata::TextReader as _;
fn text_reader_start_record(a: &mut mapdata::TextReader) { _ = mapdata::TextReader::start_record(a); }
fn text_reader_read_record(a: &mut mapdata::TextReader, b: &mut String) -> std::io::Result<bool> { mapdata::TextReader::read_record(a, b) }
implements!(mapdata::TextReader: Send);

use mapdata::TunnelId as _;
fn tunnel_id_field_0(a: mapdata::TunnelId) -> u32 { a.0 }
fn tunnel_id_new(a: usize) -> mapdata::TunnelId { mapdata::TunnelId::new(a) }
fn tunnel_id_index(a: mapdata::TunnelId) -> usize { mapdata::TunnelId::index(a) }
implements!(mapdata::TunnelId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use mapdata::Wall as _;
fn wall_stands_between(a: &mapdata::Wall, b: mapdata::Point, c: mapdata::Point) -> bool { mapdata::Wall::stands_between(a, b, c) }
implements!(mapdata::Wall: Clone + Copy + Debug + Default + Send + Sync);

use mapdata::Walls as _;
fn walls_new(a: &[mapdata::Building]) -> mapdata::Walls { mapdata::Walls::new(a) }
fn walls_is_empty(a: &mapdata::Walls) -> bool { mapdata::Walls::is_empty(a) }
fn walls_any_near(a: &mapdata::Walls, b: mapdata::Point, c: f64) -> bool { mapdata::Walls::any_near(a, b, c) }
fn walls_depth_at(a: &mapdata::Walls, b: mapdata::Point) -> i32 { mapdata::Walls::depth_at(a, b) }
fn walls_between(a: &mapdata::Walls, b: mapdata::Point, c: mapdata::Point) -> mapdata::Obstruction { mapdata::Walls::between(a, b, c) }
fn walls_crossings(a: &mapdata::Walls, b: mapdata::Point, c: mapdata::Point) -> Vec<mapdata::Point> { mapdata::Walls::crossings(a, b, c) }
fn walls_any_between(a: &mapdata::Walls, b: mapdata::Point, c: mapdata::Point) -> Option<mapdata::Wall> { mapdata::Walls::any_between(a, b, c) }
fn walls_trace(a: &mapdata::Walls, b: mapdata::Point, c: i32, d: mapdata::Point, e: impl Fn(mapdata::Obstruction) -> bool) -> Option<mapdata::Obstruction> { mapdata::Walls::trace(a, b, c, d, e) }
implements!(mapdata::Walls: Debug + Default + Send + Sync);

use mapdata::Way as _;
fn way_field_nodes(a: mapdata::Way) -> Vec<(i64, mapdata::Point)> { a.nodes }
fn way_field_traits(a: mapdata::Way) -> mapdata::RoadTraits { a.traits }
fn way_through(a: &[mapdata::Point], b: mapdata::RoadTraits) -> mapdata::Way { mapdata::Way::through(a, b) }
implements!(mapdata::Way: Clone + Debug + Send + Sync);

use mapdata::geometry::Bounds as _;
fn geometry_bounds_field_min(a: mapdata::geometry::Bounds) -> mapdata::Point { a.min }
fn geometry_bounds_field_max(a: mapdata::geometry::Bounds) -> mapdata::Point { a.max }
fn geometry_bounds_of(a: impl IntoIterator<Item = mapdata::Point>) -> Option<mapdata::Bounds> { mapdata::geometry::Bounds::of(a) }
fn geometry_bounds_grown(a: mapdata::Bounds, b: mapdata::Point) -> mapdata::Bounds { mapdata::geometry::Bounds::grown(a, b) }
fn geometry_bounds_size(a: mapdata::Bounds) -> mapdata::Point { mapdata::geometry::Bounds::size(a) }
fn geometry_bounds_centre(a: mapdata::Bounds) -> mapdata::Point { mapdata::geometry::Bounds::centre(a) }
fn geometry_bounds_padded(a: mapdata::Bounds, b: f64) -> mapdata::Bounds { mapdata::geometry::Bounds::padded(a, b) }
fn geometry_bounds_contains(a: mapdata::Bounds, b: mapdata::Point) -> bool { mapdata::geometry::Bounds::contains(a, b) }
fn geometry_bounds_intersects(a: mapdata::Bounds, b: mapdata::Bounds) -> bool { mapdata::geometry::Bounds::intersects(a, b) }
implements!(mapdata::geometry::Bounds: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use mapdata::geometry::Place as _;
fn geometry_place_field_position(a: mapdata::geometry::Place) -> mapdata::Point { a.position }
fn geometry_place_field_tunnel(a: mapdata::geometry::Place) -> Option<mapdata::TunnelId> { a.tunnel }
fn geometry_place_surface(a: mapdata::Point) -> mapdata::Place { mapdata::geometry::Place::surface(a) }
implements!(mapdata::geometry::Place: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use mapdata::geometry::Point as _;

use mapdata::geometry::Polyline as _;
fn geometry_polyline_new(a: Vec<mapdata::Point>) -> mapdata::Polyline { mapdata::geometry::Polyline::new(a) }
fn geometry_polyline_points<'own>(a: &'own mapdata::Polyline) -> &'own [mapdata::Point] { mapdata::geometry::Polyline::points(a) }
fn geometry_polyline_segments(a: &mapdata::Polyline) -> impl Iterator<Item = [mapdata::Point; 2]> { mapdata::geometry::Polyline::segments(a) }
fn geometry_polyline_length_m(a: &mapdata::Polyline) -> f64 { mapdata::geometry::Polyline::length_m(a) }
fn geometry_polyline_reversed(a: &mapdata::Polyline) -> mapdata::Polyline { mapdata::geometry::Polyline::reversed(a) }
fn geometry_polyline_at(a: &mapdata::Polyline, b: f64) -> (mapdata::Point, mapdata::Point) { mapdata::geometry::Polyline::at(a, b) }
fn geometry_polyline_project(a: &mapdata::Polyline, b: mapdata::Point) -> (f64, f64) { mapdata::geometry::Polyline::project(a, b) }
fn geometry_polyline_bends_m(a: &mapdata::Polyline, b: f64) -> Vec<f64> { mapdata::geometry::Polyline::bends_m(a, b) }
fn geometry_polyline_between(a: &mapdata::Polyline, b: f64, c: f64) -> Vec<mapdata::Point> { mapdata::geometry::Polyline::between(a, b, c) }
implements!(mapdata::geometry::Polyline: Clone + Debug + PartialEq + Send + Sync);

fn call_geometry_distance_to_segment(a: mapdata::Point, b: [mapdata::Point; 2]) -> f64 { mapdata::geometry::distance_to_segment(a, b) }
fn call_geometry_nearest_on_segment(a: mapdata::Point, b: [mapdata::Point; 2]) -> mapdata::Point { mapdata::geometry::nearest_on_segment(a, b) }
fn call_parse_decimal(a: &str) -> Option<f64> { mapdata::parse_decimal(a) }
fn call_parse_number(a: &str) -> Option<f64> { mapdata::parse_number(a) }

use mapdata::xml::Attribute as _;
fn xml_attribute_get<'own>(a: &'own mapdata::xml::Attribute<'_>) -> Option<&'own str> { mapdata::xml::Attribute::get(a) }
fn xml_attribute_is_true(a: &mapdata::xml::Attribute<'_>) -> bool { mapdata::xml::Attribute::is_true(a) }
fn xml_attribute_text<'own>(a: &'own mapdata::xml::Attribute<'_>) -> Result<&'own str, mapdata::xml::Fault> { mapdata::xml::Attribute::text(a) }
fn xml_attribute_number(a: &mapdata::xml::Attribute<'_>) -> Result<f64, mapdata::xml::Fault> { mapdata::xml::Attribute::number(a) }
fn xml_attribute_parsed<T>(a: &mapdata::xml::Attribute<'_>, b: &str, c: impl FnOnce(&str) -> Option<T>) -> Result<T, mapdata::xml::Fault> { mapdata::xml::Attribute::parsed::<T>(a, b, c) }

use mapdata::xml::Element as _;
fn xml_element_name<'a>(a: mapdata::xml::Element<'a>) -> &'a str { mapdata::xml::Element::name(a) }
fn xml_element_attributes<'a, const N: usize>(a: mapdata::xml::Element<'a>, b: [&'static str; N]) -> Result<[mapdata::xml::Attribute<'a>; N], mapdata::xml::Fault> { mapdata::xml::Element::attributes(a, b) }

use mapdata::xml::Fault as _;
fn xml_fault_field_problem(a: mapdata::xml::Fault) -> String { a.problem }
fn xml_fault_field_remedy(a: mapdata::xml::Fault) -> String { a.remedy }
implements!(mapdata::xml::Fault: Debug + Send + Sync);

fn const_xml_go_on() -> mapdata::xml::Visited { mapdata::xml::GO_ON }

use mapdata::xml::Step as _;
fn xml_step_as_open<'a>(a: mapdata::xml::Element<'a>) -> mapdata::xml::Step<'a> { mapdata::xml::Step::Open(a) }
fn xml_step_as_close<'a>(a: &'a str, b: &'a str) -> mapdata::xml::Step<'a> { mapdata::xml::Step::Close { name: a, text: b } }

use mapdata::xml::Visited as _;
fn call_xml_walk(a: mapdata::Source, b: impl FnMut(mapdata::xml::Step<'_>) -> mapdata::xml::Visited) -> Result<(), mapdata::InputError> { mapdata::xml::walk(a, b) }
