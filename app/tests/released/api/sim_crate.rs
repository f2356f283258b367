//! What streetlink-sim released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use sim::Alerts as _;
fn alerts_new(a: &sim::Scenario<'_>, b: protocols::geocast::Zone, c: (mapdata::Point, f64), d: u32, e: u32) -> sim::Alerts { sim::Alerts::new(a, b, c, d, e) }
fn alerts_sent(a: &sim::Alerts) -> usize { sim::Alerts::sent(a) }
fn alerts_audience(a: &sim::Alerts) -> [u64; 2] { sim::Alerts::audience(a) }
fn alerts_count_inside(a: &sim::Alerts, b: &[&traffic::Track]) -> u64 { sim::Alerts::count_inside(a, b) }
implements!(sim::Alerts: Send + Sync);

use sim::Awareness as _;
fn awareness_as_off() -> sim::Awareness { sim::Awareness::Off }
fn awareness_as_periodic(a: f64, b: u32) -> sim::Awareness { sim::Awareness::Periodic { rate_hz: a, bytes: b } }
implements!(sim::Awareness: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::AwarenessTally as _;
fn awareness_tally_field_offered(a: sim::AwarenessTally) -> Vec<u64> { a.offered }
fn awareness_tally_field_received(a: sim::AwarenessTally) -> Vec<u64> { a.received }
fn awareness_tally_field_busy_s(a: sim::AwarenessTally) -> f64 { a.busy_s }
fn awareness_tally_field_node_s(a: sim::AwarenessTally) -> f64 { a.node_s }
fn awareness_tally_field_load(a: sim::AwarenessTally) -> Vec<sim::LoadCell> { a.load }
implements!(sim::AwarenessTally: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

fn const_bin_m() -> f64 { sim::BIN_M }

use sim::BeliefSnapshot as _;
fn belief_snapshot_field_known(a: sim::BeliefSnapshot) { _ = a.known; }
fn belief_snapshot_field_up(a: sim::BeliefSnapshot) { _ = a.up; }
implements!(sim::BeliefSnapshot: Clone + Debug + PartialEq + Send + Sync);

use sim::BeliefTally as _;
fn belief_tally_field_held(a: sim::BeliefTally) -> [u64; 2] { a.held }
fn belief_tally_field_right(a: sim::BeliefTally) -> [u64; 2] { a.right }
fn belief_tally_field_street_s(a: sim::BeliefTally) -> u64 { a.street_s }
fn belief_tally_field_known_street_s(a: sim::BeliefTally) -> u64 { a.known_street_s }
fn belief_tally_field_crossing_s(a: sim::BeliefTally) -> u64 { a.crossing_s }
fn belief_tally_field_empty_s(a: sim::BeliefTally) -> u64 { a.empty_s }
fn belief_tally_field_masterless_s(a: sim::BeliefTally) -> u64 { a.masterless_s }
fn belief_tally_field_contested_s(a: sim::BeliefTally) -> u64 { a.contested_s }
fn belief_tally_field_new_masters(a: sim::BeliefTally) -> u64 { a.new_masters }
fn belief_tally_field_handovers(a: sim::BeliefTally) -> u64 { a.handovers }
fn belief_tally_field_snapshots(a: sim::BeliefTally) -> Vec<sim::BeliefSnapshot> { a.snapshots }
implements!(sim::BeliefTally: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Books as _;
fn books_field_packets(a: sim::Books) -> Vec<sim::PacketRecord> { a.packets }
fn books_field_bytes_on_air(a: sim::Books) -> BTreeMap<&'static str, u64> { a.bytes_on_air }
fn books_field_junction_judgements(a: sim::Books) -> [[u64; 2]; 2] { a.junction_judgements }
fn books_field_beliefs(a: sim::Books) -> Option<sim::BeliefTally> { a.beliefs }
fn books_field_recording(a: sim::Books) -> Option<sim::Recording> { a.recording }
fn books_field_frames_on_air(a: sim::Books) -> BTreeMap<&'static str, u64> { a.frames_on_air }
fn books_field_node_s(a: sim::Books) -> f64 { a.node_s }
fn books_field_next_hops(a: sim::Books) -> sim::HopTally { a.next_hops }
fn books_field_replies(a: sim::Books) -> Vec<(usize, sim::PacketRecord)> { a.replies }
fn books_field_location(a: sim::Books) -> Option<sim::LocationTally> { a.location }
implements!(sim::Books: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Ends as _;
fn ends_field_from(a: sim::Ends) -> sim::Site { a.from }
fn ends_field_to(a: sim::Ends) -> sim::Site { a.to }
implements!(sim::Ends: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Event as _;
fn event_as_sent(a: protocols::Decision, b: bool, c: Option<(mapdata::NodeId, Option<mapdata::Point>)>, d: u32, e: bool) -> sim::Event { sim::Event::Sent { decision: a, has_payload: b, to: c, tries: d, was_heard: e } }
fn event_as_held(a: protocols::Decision) -> sim::Event { sim::Event::Held(a) }
fn event_as_delivered() -> sim::Event { sim::Event::Delivered }
fn event_as_dropped(a: protocols::DropReason) -> sim::Event { sim::Event::Dropped(a) }
fn event_as_queue_full() -> sim::Event { sim::Event::QueueFull }
implements!(sim::Event: Clone + Copy + Debug + PartialEq + Send + Sync);

use sim::Fate as _;
fn fate_as_delivered(a: radio::Nanos, b: u32) -> sim::Fate { sim::Fate::Delivered { delay_ns: a, hops: b } }
fn fate_as_lost(a: sim::LossCause, b: mapdata::Point) -> sim::Fate { sim::Fate::Lost { cause: a, position: b } }
implements!(sim::Fate: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Flow as _;
fn flow_field_source(a: sim::Flow) -> mapdata::NodeId { a.source }
fn flow_field_destination(a: sim::Flow) -> mapdata::NodeId { a.destination }
fn flow_field_start_s(a: sim::Flow) -> f64 { a.start_s }
fn flow_field_packets(a: sim::Flow) -> u32 { a.packets }
fn flow_field_interval_s(a: sim::Flow) -> f64 { a.interval_s }
fn flow_field_bytes(a: sim::Flow) -> u32 { a.bytes }
implements!(sim::Flow: Clone + Copy + Debug + PartialEq + Send + Sync);

use sim::HopTally as _;
fn hop_tally_field_chosen(a: sim::HopTally) -> u64 { a.chosen }
fn hop_tally_field_out_of_reach(a: sim::HopTally) -> u64 { a.out_of_reach }
fn hop_tally_field_measured(a: sim::HopTally) -> u64 { a.measured }
fn hop_tally_field_error_m(a: sim::HopTally) -> f64 { a.error_m }
implements!(sim::HopTally: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Journey as _;
fn journey_field_number(a: sim::Journey) -> u32 { a.number }
fn journey_field_record(a: sim::Journey) -> sim::PacketRecord { a.record }
fn journey_field_origin(a: sim::Journey) -> mapdata::Point { a.origin }
fn journey_field_target(a: sim::Journey) -> Option<mapdata::Point> { a.target }
fn journey_field_steps(a: sim::Journey) -> Vec<sim::Step> { a.steps }
fn journey_field_is_cut(a: sim::Journey) -> bool { a.is_cut }
fn journey_field_is_flood(a: sim::Journey) -> bool { a.is_flood }
fn journey_main_line(a: &sim::Journey) -> Vec<usize> { sim::Journey::main_line(a) }
fn journey_takers(a: &sim::Journey, b: usize) -> impl Iterator<Item = usize> { sim::Journey::takers(a, b) }
implements!(sim::Journey: Clone + Debug + PartialEq + Send + Sync);

use sim::KeepGoing as _;
fn const_load_cell_m() -> f64 { sim::LOAD_CELL_M }

use sim::LoadCell as _;
fn load_cell_field_centre(a: sim::LoadCell) -> mapdata::Point { a.centre }
fn load_cell_field_busy_ratio(a: sim::LoadCell) -> f64 { a.busy_ratio }
fn load_cell_field_node_s(a: sim::LoadCell) -> f64 { a.node_s }
implements!(sim::LoadCell: Clone + Copy + Debug + PartialEq + Send + Sync);

use sim::LocationTally as _;
fn location_tally_field_lookups(a: sim::LocationTally) -> u64 { a.lookups }
fn location_tally_field_delays_ms(a: sim::LocationTally) -> Vec<f64> { a.delays_ms }
fn location_tally_field_asked_reachable(a: sim::LocationTally) -> u64 { a.asked_reachable }
fn location_tally_field_located_reachable(a: sim::LocationTally) -> u64 { a.located_reachable }
fn location_tally_field_errors_m(a: sim::LocationTally) -> Vec<f64> { a.errors_m }
implements!(sim::LocationTally: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::LossCause as _;
fn loss_cause_as_no_path() -> sim::LossCause { sim::LossCause::NoPath }
fn loss_cause_as_local_maximum() -> sim::LossCause { sim::LossCause::LocalMaximum }
fn loss_cause_as_stale_neighbour() -> sim::LossCause { sim::LossCause::StaleNeighbour }
fn loss_cause_as_channel() -> sim::LossCause { sim::LossCause::Channel }
fn loss_cause_as_queue() -> sim::LossCause { sim::LossCause::Queue }
fn loss_cause_as_hop_limit() -> sim::LossCause { sim::LossCause::HopLimit }
fn loss_cause_as_no_route() -> sim::LossCause { sim::LossCause::NoRoute }
fn loss_cause_as_destination_left() -> sim::LossCause { sim::LossCause::DestinationLeft }
fn loss_cause_const_all() -> [sim::LossCause; 8] { sim::LossCause::ALL }
fn loss_cause_title(a: sim::LossCause) -> &'static str { sim::LossCause::title(a) }
fn loss_cause_meaning(a: sim::LossCause) -> &'static str { sim::LossCause::meaning(a) }
implements!(sim::LossCause: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use sim::Member as _;
fn member_field_node(a: sim::Member) -> mapdata::NodeId { a.node }
fn member_field_partition(a: sim::Member) -> u32 { a.partition }
fn member_field_is_alone(a: sim::Member) -> bool { a.is_alone }
implements!(sim::Member: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use sim::Miss as _;
fn miss_as_no_path() -> sim::Miss { sim::Miss::NoPath }
fn miss_as_not_repeated() -> sim::Miss { sim::Miss::NotRepeated }
fn miss_as_channel() -> sim::Miss { sim::Miss::Channel }
fn miss_as_left() -> sim::Miss { sim::Miss::Left }
fn miss_const_all() -> [sim::Miss; 4] { sim::Miss::ALL }
fn miss_title(a: sim::Miss) -> &'static str { sim::Miss::title(a) }
fn miss_meaning(a: sim::Miss) -> &'static str { sim::Miss::meaning(a) }
implements!(sim::Miss: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Send + Sync);

use sim::PacketRecord as _;
fn packet_record_field_planned(a: sim::PacketRecord) -> sim::PlannedPacket { a.planned }
fn packet_record_field_fate(a: sim::PacketRecord) -> sim::Fate { a.fate }
fn packet_record_field_duplicates(a: sim::PacketRecord) -> u32 { a.duplicates }
fn packet_record_field_bytes_on_air(a: sim::PacketRecord) -> u64 { a.bytes_on_air }
implements!(sim::PacketRecord: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::PlacedFlows as _;
fn placed_flows_field_places(a: sim::PlacedFlows) -> Vec<sim::Ends> { a.places }
fn placed_flows_field_interval_s(a: sim::PlacedFlows) -> f64 { a.interval_s }
fn placed_flows_field_bytes(a: sim::PlacedFlows) -> u32 { a.bytes }
fn placed_flows_field_radius_m(a: sim::PlacedFlows) -> f64 { a.radius_m }
fn placed_flows_packets(a: &sim::PlacedFlows, b: f64) -> u64 { sim::PlacedFlows::packets(a, b) }
fn placed_flows_draw(a: &sim::PlacedFlows, b: &sim::Scenario<'_>) -> Vec<sim::Flow> { sim::PlacedFlows::draw(a, b) }
implements!(sim::PlacedFlows: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::PlannedPacket as _;
fn planned_packet_field_time(a: sim::PlannedPacket) -> radio::Nanos { a.time }
fn planned_packet_field_source(a: sim::PlannedPacket) -> mapdata::NodeId { a.source }
fn planned_packet_field_destination(a: sim::PlannedPacket) -> mapdata::NodeId { a.destination }
fn planned_packet_field_bytes(a: sim::PlannedPacket) -> u32 { a.bytes }
fn planned_packet_field_distance_m(a: sim::PlannedPacket) -> Option<f64> { a.distance_m }
fn planned_packet_field_reachable(a: sim::PlannedPacket) -> bool { a.reachable }
implements!(sim::PlannedPacket: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::RandomFlows as _;
fn random_flows_field_pairs(a: sim::RandomFlows) -> u32 { a.pairs }
fn random_flows_field_packets(a: sim::RandomFlows) -> u32 { a.packets }
fn random_flows_field_interval_s(a: sim::RandomFlows) -> f64 { a.interval_s }
fn random_flows_field_bytes(a: sim::RandomFlows) -> u32 { a.bytes }
fn random_flows_field_min_distance_m(a: sim::RandomFlows) -> f64 { a.min_distance_m }
fn random_flows_field_max_distance_m(a: sim::RandomFlows) -> f64 { a.max_distance_m }
fn random_flows_field_even_distances(a: sim::RandomFlows) -> bool { a.even_distances }
fn random_flows_draw(a: &sim::RandomFlows, b: &sim::Scenario<'_>) -> Vec<sim::Flow> { sim::RandomFlows::draw(a, b) }
implements!(sim::RandomFlows: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Reaches as _;
fn reaches_new(a: &radio::Links, b: mapdata::NodeId, c: &[f64]) -> sim::Reaches { sim::Reaches::new(a, b, c) }
fn reaches_of<'own>(a: &'own sim::Reaches, b: Option<mapdata::NodeId>) -> &'own radio::Reach { sim::Reaches::of(a, b) }
fn reaches_are_linked(a: &sim::Reaches, b: (&radio::Viewpoint<'_>, Option<mapdata::NodeId>), c: (mapdata::Place, mapdata::NodeId)) -> bool { sim::Reaches::are_linked(a, b, c) }
implements!(sim::Reaches: Send + Sync);

use sim::Receipt as _;
fn receipt_field_after_ns(a: sim::Receipt) -> radio::Nanos { a.after_ns }
fn receipt_field_position(a: sim::Receipt) -> mapdata::Point { a.position }
fn receipt_field_from(a: sim::Receipt) -> mapdata::Point { a.from }
fn receipt_field_is_audience(a: sim::Receipt) -> bool { a.is_audience }
fn receipt_field_has_repeated(a: sim::Receipt) -> bool { a.has_repeated }
implements!(sim::Receipt: Clone + Copy + Debug + PartialEq + Send + Sync);

use sim::Recording as _;
fn recording_field_journeys(a: sim::Recording) -> Vec<sim::Journey> { a.journeys }
fn recording_field_roles(a: sim::Recording) -> Vec<sim::Roles> { a.roles }
fn recording_field_load(a: sim::Recording) -> Vec<sim::LoadCell> { a.load }
implements!(sim::Recording: Clone + Debug + Default + PartialEq + Send + Sync);

use sim::RoadsideFlows as _;
fn roadside_flows_field_sources(a: sim::RoadsideFlows) -> u32 { a.sources }
fn roadside_flows_field_packets(a: sim::RoadsideFlows) -> u32 { a.packets }
fn roadside_flows_field_interval_s(a: sim::RoadsideFlows) -> f64 { a.interval_s }
fn roadside_flows_field_bytes(a: sim::RoadsideFlows) -> u32 { a.bytes }
fn roadside_flows_draw(a: &sim::RoadsideFlows, b: &sim::Scenario<'_>) -> Vec<sim::Flow> { sim::RoadsideFlows::draw(a, b) }
implements!(sim::RoadsideFlows: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Roles as _;
fn roles_field_coordinators(a: sim::Roles) -> Vec<mapdata::NodeId> { a.coordinators }
fn roles_field_masters(a: sim::Roles) -> Vec<(mapdata::NodeId, protocols::Mastership)> { a.masters }
fn roles_field_standings(a: sim::Roles) -> Vec<(mapdata::NodeId, protocols::Standing)> { a.standings }
implements!(sim::Roles: Clone + Debug + Default + PartialEq + Send + Sync);

use sim::Scenario as _;
fn scenario_field_links<'a>(a: sim::Scenario<'a>) -> &'a radio::Links { a.links }
fn scenario_field_nodes<'a>(a: sim::Scenario<'a>) -> Vec<&'a traffic::Track> { a.nodes }
fn scenario_field_unit_gains_db<'a>(a: sim::Scenario<'a>) -> &'a [f64] { a.unit_gains_db }
fn scenario_field_warmup_s<'a>(a: sim::Scenario<'a>) -> f64 { a.warmup_s }
fn scenario_field_duration_s<'a>(a: sim::Scenario<'a>) -> f64 { a.duration_s }
fn scenario_field_hop_limit<'a>(a: sim::Scenario<'a>) -> u32 { a.hop_limit }
fn scenario_field_awareness<'a>(a: sim::Scenario<'a>) -> sim::Awareness { a.awareness }
fn scenario_field_seed<'a>(a: sim::Scenario<'a>) -> u32 { a.seed }
fn scenario_const_drain_s() -> f64 { sim::Scenario::DRAIN_S }
fn scenario_first_unit(a: &sim::Scenario<'_>) -> mapdata::NodeId { sim::Scenario::first_unit(a) }

use sim::Schedule as _;
fn schedule_field_packets(a: sim::Schedule) -> Vec<sim::PlannedPacket> { a.packets }
fn schedule_field_too_late(a: sim::Schedule) -> u64 { a.too_late }
fn schedule_field_source_absent(a: sim::Schedule) -> u64 { a.source_absent }
fn schedule_new(a: &sim::Scenario<'_>, b: &[sim::Flow]) -> sim::Schedule { sim::Schedule::new(a, b) }
implements!(sim::Schedule: Debug + Default + Send + Sync);

use sim::Services as _;
fn services_field_location(a: sim::Services) -> protocols::location::Service { a.location }
fn services_field_replies(a: sim::Services) -> bool { a.replies }
implements!(sim::Services: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use sim::Site as _;
fn site_as_lon_lat(a: f64, b: f64) -> sim::Site { sim::Site::LonLat(a, b) }
fn site_as_xy(a: f64, b: f64) -> sim::Site { sim::Site::Xy(a, b) }
fn site_at(a: &mapdata::StreetMap, b: mapdata::Point) -> sim::Site { sim::Site::at(a, b) }
fn site_on(a: sim::Site, b: &mapdata::StreetMap) -> Option<mapdata::Point> { sim::Site::on(a, b) }
implements!(sim::Site: Clone + Copy + Debug + Display + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::Snapshot as _;
fn snapshot_field_up(a: sim::Snapshot) { _ = a.up; }
fn snapshot_field_void(a: sim::Snapshot) { _ = a.void; }
fn snapshot_field_members(a: sim::Snapshot) -> Vec<sim::Member> { a.members }
fn snapshot_field_forest(a: sim::Snapshot) -> Vec<[mapdata::NodeId; 2]> { a.forest }
implements!(sim::Snapshot: Clone + Debug + Default + PartialEq + Send + Sync);

use sim::Spread as _;
fn spread_field_time(a: sim::Spread) -> radio::Nanos { a.time }
fn spread_field_origin(a: sim::Spread) -> mapdata::Point { a.origin }
fn spread_field_receipts(a: sim::Spread) -> Vec<sim::Receipt> { a.receipts }
fn spread_field_unwarned(a: sim::Spread) -> Vec<(mapdata::Point, sim::Miss)> { a.unwarned }
fn spread_audience(a: &sim::Spread) -> usize { sim::Spread::audience(a) }
fn spread_warned_by<'own>(a: &'own sim::Spread, b: radio::Nanos) -> impl Iterator<Item = &'own sim::Receipt> { sim::Spread::warned_by(a, b) }
implements!(sim::Spread: Clone + Debug + PartialEq + Send + Sync);

use sim::Step as _;
fn step_field_after_ns(a: sim::Step) -> radio::Nanos { a.after_ns }
fn step_field_node(a: sim::Step) -> mapdata::NodeId { a.node }
fn step_field_position(a: sim::Step) -> mapdata::Point { a.position }
fn step_field_hops(a: sim::Step) -> u32 { a.hops }
fn step_field_cause(a: sim::Step) -> Option<usize> { a.cause }
fn step_field_event(a: sim::Step) -> sim::Event { a.event }
implements!(sim::Step: Clone + Copy + Debug + PartialEq + Send + Sync);

use sim::Stream as _;
fn stream_as_traffic() -> sim::Stream { sim::Stream::Traffic }
fn stream_as_equipment() -> sim::Stream { sim::Stream::Equipment }
fn stream_as_flows() -> sim::Stream { sim::Stream::Flows }
fn stream_as_fading() -> sim::Stream { sim::Stream::Fading }
fn stream_as_backoff() -> sim::Stream { sim::Stream::Backoff }
fn stream_as_protocol() -> sim::Stream { sim::Stream::Protocol }
fn stream_as_awareness() -> sim::Stream { sim::Stream::Awareness }
fn stream_as_location() -> sim::Stream { sim::Stream::Location }
fn stream_rng(a: sim::Stream, b: u32) { _ = sim::Stream::rng(a, b); }
implements!(sim::Stream: Clone + Copy + Send + Sync);

use sim::StreetTally as _;
fn street_tally_field_up_s(a: sim::StreetTally) -> u64 { a.up_s }
fn street_tally_field_outages(a: sim::StreetTally) -> u64 { a.outages }
fn street_tally_field_longest_outage_s(a: sim::StreetTally) -> u64 { a.longest_outage_s }
implements!(sim::StreetTally: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use sim::Truth as _;
fn truth_field_seconds(a: sim::Truth) -> u64 { a.seconds }
fn truth_field_streets(a: sim::Truth) -> Vec<sim::StreetTally> { a.streets }
fn truth_field_void_s(a: sim::Truth) -> Vec<u64> { a.void_s }
fn truth_field_nodes(a: sim::Truth) -> u64 { a.nodes }
fn truth_field_partitions(a: sim::Truth) -> u64 { a.partitions }
fn truth_field_nodes_in_largest_partition(a: sim::Truth) -> u64 { a.nodes_in_largest_partition }
fn truth_field_up(a: sim::Truth) { _ = a.up; }
fn truth_field_snapshots(a: sim::Truth) -> Vec<sim::Snapshot> { a.snapshots }
fn truth_survey(a: &sim::Scenario<'_>, b: usize, c: sim::KeepGoing<'_>) -> Option<sim::Truth> { sim::Truth::survey(a, b, c) }
fn truth_add(a: &mut sim::Truth, b: &sim::Truth) { _ = sim::Truth::add(a, b); }
implements!(sim::Truth: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use sim::WarningTally as _;
fn warning_tally_field_delays_ms(a: sim::WarningTally) -> Vec<f64> { a.delays_ms }
fn warning_tally_field_warned_reachable(a: sim::WarningTally) -> u64 { a.warned_reachable }
fn warning_tally_field_misses(a: sim::WarningTally) -> [u64; 4] { a.misses }
fn warning_tally_field_frames(a: sim::WarningTally) -> u64 { a.frames }
fn warning_tally_field_bytes(a: sim::WarningTally) -> u64 { a.bytes }
fn warning_tally_field_spreads(a: sim::WarningTally) -> Vec<sim::Spread> { a.spreads }
implements!(sim::WarningTally: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

fn call_equip(a: usize, b: f64, c: u32) -> Vec<bool> { sim::equip(a, b, c) }
fn call_run_awareness(a: &sim::Scenario<'_>, b: bool, c: sim::KeepGoing<'_>) -> Option<sim::AwarenessTally> { sim::run_awareness(a, b, c) }
fn call_run_geocast(a: &sim::Scenario<'_>, b: &sim::Alerts, c: protocols::geocast::Scheme, d: bool, e: sim::KeepGoing<'_>) -> Option<sim::WarningTally> { sim::run_geocast(a, b, c, d, e) }
fn call_run_protocol(a: &sim::Scenario<'_>, b: &[sim::PlannedPacket], c: &sim::Truth, d: &protocols::ProtocolSpec, e: sim::KeepGoing<'_>) -> Option<sim::Books> { sim::run_protocol(a, b, c, d, e) }
fn call_run_protocol_with(a: &sim::Scenario<'_>, b: &[sim::PlannedPacket], c: &sim::Truth, d: (&protocols::ProtocolSpec, sim::Services), e: sim::KeepGoing<'_>) -> Option<sim::Books> { sim::run_protocol_with(a, b, c, d, e) }
