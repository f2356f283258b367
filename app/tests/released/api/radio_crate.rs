//! What streetlink-radio released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use radio::Access as _;
fn access_as_ieee80211p() -> radio::Access { radio::Access::Ieee80211p }
fn access_as_ieee80211b() -> radio::Access { radio::Access::Ieee80211b }
fn access_as_ideal() -> radio::Access { radio::Access::Ideal }
fn access_rates_mbps(a: radio::Access) -> &'static [f64] { radio::Access::rates_mbps(a) }
implements!(radio::Access: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);

use radio::DistanceTally as _;
fn distance_tally_const_max_bins() -> usize { radio::DistanceTally::MAX_BINS }
fn distance_tally_new(a: f64, b: usize) -> radio::DistanceTally { radio::DistanceTally::new(a, b) }
fn distance_tally_bins(a: &radio::DistanceTally) -> impl Iterator<Item = [u64; 2]> { radio::DistanceTally::bins(a) }
implements!(radio::DistanceTally: Clone + Debug + Send + Sync);

use radio::Fading as _;
fn fading_as_off() -> radio::Fading { radio::Fading::Off }
fn fading_as_nakagami(a: f64) -> radio::Fading { radio::Fading::Nakagami { m: a } }
implements!(radio::Fading: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use radio::FarField as _;
fn far_field_as_sensed() -> radio::FarField { radio::FarField::Sensed }
fn far_field_as_interferes() -> radio::FarField { radio::FarField::Interferes }
fn far_field_as_sparse() -> radio::FarField { radio::FarField::Sparse }
implements!(radio::FarField: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use radio::Frame as _;
fn frame_field_to<P>(a: radio::Frame<P>) -> Option<mapdata::NodeId> { a.to }
fn frame_field_bytes<P>(a: radio::Frame<P>) -> u32 { a.bytes }
fn frame_field_payload<P>(a: radio::Frame<P>) -> P { a.payload }

use radio::LinkBudget as _;
fn link_budget_field_distance_m(a: radio::LinkBudget) -> f64 { a.distance_m }
fn link_budget_field_walls(a: radio::LinkBudget) -> u32 { a.walls }
fn link_budget_field_inside_m(a: radio::LinkBudget) -> f64 { a.inside_m }
fn link_budget_field_path_loss_db(a: radio::LinkBudget) -> f64 { a.path_loss_db }
fn link_budget_field_obstacle_loss_db(a: radio::LinkBudget) -> f64 { a.obstacle_loss_db }
fn link_budget_field_rx_dbm(a: radio::LinkBudget) -> f64 { a.rx_dbm }
fn link_budget_field_linked(a: radio::LinkBudget) -> bool { a.linked }
implements!(radio::LinkBudget: Clone + Copy + Debug + Serialize + Send + Sync);

use radio::Links as _;
fn links_new(a: Arc<mapdata::StreetMap>, b: radio::RadioSettings) -> radio::Links { radio::Links::new(a, b) }
fn links_with_baseline_instructions(a: radio::Links) -> radio::Links { radio::Links::with_baseline_instructions(a) }
fn links_map<'own>(a: &'own radio::Links) -> &'own Arc<mapdata::StreetMap> { radio::Links::map(a) }
fn links_settings<'own>(a: &'own radio::Links) -> &'own radio::RadioSettings { radio::Links::settings(a) }
fn links_range_m(a: &radio::Links) -> f64 { radio::Links::range_m(a) }
fn links_reach(a: &radio::Links, b: f64) -> radio::Reach { radio::Links::reach(a, b) }
fn links_is_shadowed(a: &radio::Links) -> bool { radio::Links::is_shadowed(a) }
fn links_seen_from<'own>(a: &'own radio::Links, b: mapdata::Place) -> radio::Viewpoint<'own> { radio::Links::seen_from(a, b) }
fn links_standpoint(a: &radio::Links, b: mapdata::Place) -> radio::Standpoint { radio::Links::standpoint(a, b) }
fn links_seen_from_standpoint<'own>(a: &'own radio::Links, b: radio::Standpoint) -> radio::Viewpoint<'own> { radio::Links::seen_from_standpoint(a, b) }
fn links_budget(a: &radio::Links, b: mapdata::Place, c: mapdata::Place) -> radio::LinkBudget { radio::Links::budget(a, b, c) }
implements!(radio::Links: Debug + Send + Sync);

fn const_mac_framing_bytes() -> u32 { radio::MAC_FRAMING_BYTES }

use radio::Medium as _;
fn medium_new<'a, P: Clone>(a: &'a radio::Links, b: usize, c: radio::FarField, d: Range<radio::Nanos>) -> radio::Medium<'a, P> { radio::Medium::new(a, b, c, d, any(), any()) }
fn medium_with_gains<'a, P: Clone>(a: radio::Medium<'a, P>, b: &[f64]) -> radio::Medium<'a, P> { radio::Medium::with_gains(a, b) }
fn medium_move_nodes<'a, P: Clone>(a: &mut radio::Medium<'a, P>, b: impl Iterator<Item = (mapdata::NodeId, mapdata::Place)>) { _ = radio::Medium::move_nodes(a, b); }
fn medium_expect<'a, P: Clone>(a: &mut radio::Medium<'a, P>, b: &mut [mapdata::NodeId]) { _ = radio::Medium::expect(a, b); }
fn medium_positions<'own, 'a, P: Clone>(a: &'own radio::Medium<'a, P>) -> &'own radio::Positions { radio::Medium::positions(a) }
fn medium_busy_s<'a, P: Clone>(a: &radio::Medium<'a, P>) -> f64 { radio::Medium::busy_s(a) }
fn medium_busy_nodes<'a, P: Clone>(a: &radio::Medium<'a, P>) -> impl Iterator<Item = mapdata::NodeId> { radio::Medium::busy_nodes(a) }
fn medium_count<'a, P: Clone>(a: &radio::Medium<'a, P>, b: mapdata::NodeId, c: &radio::Reception, d: &mut radio::DistanceTally) { _ = radio::Medium::count(a, b, c, d); }
fn medium_send<'a, P: Clone>(a: &mut radio::Medium<'a, P>, b: mapdata::NodeId, c: radio::Frame<P>, d: radio::Nanos) -> Result<(), radio::Frame<P>> { radio::Medium::send(a, b, c, d) }
fn medium_withdraw<'a, P: Clone>(a: &mut radio::Medium<'a, P>, b: mapdata::NodeId, c: impl Fn(&radio::Frame<P>) -> bool) -> Option<radio::Frame<P>> { radio::Medium::withdraw(a, b, c) }
fn medium_next_event<'a, P: Clone>(a: &radio::Medium<'a, P>) -> Option<radio::Nanos> { radio::Medium::next_event(a) }
fn medium_step<'a, P: Clone>(a: &mut radio::Medium<'a, P>, b: &mut radio::Reception) -> Option<radio::Outcome<P>> { radio::Medium::step(a, b) }

use radio::Nanos as _;

use radio::Obstacles as _;
fn obstacles_as_buildings() -> radio::Obstacles { radio::Obstacles::Buildings }
fn obstacles_as_corridors(a: f64) -> radio::Obstacles { radio::Obstacles::Corridors { width_m: a } }
fn obstacles_as_off() -> radio::Obstacles { radio::Obstacles::Off }
implements!(radio::Obstacles: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use radio::Outcome as _;
fn outcome_as_aired<P>(a: mapdata::NodeId, b: radio::Frame<P>) -> radio::Outcome<P> { radio::Outcome::Aired { sender: a, frame: b } }
fn outcome_as_ack_aired<P>(a: u32) -> radio::Outcome<P> { radio::Outcome::AckAired { bytes: a } }
fn outcome_as_link_failed<P>(a: mapdata::NodeId, b: radio::Frame<P>) -> radio::Outcome<P> { radio::Outcome::LinkFailed { sender: a, frame: b } }

use radio::Positions as _;
fn positions_new(a: f64) -> radio::Positions { radio::Positions::new(a) }
fn positions_update(a: &mut radio::Positions, b: impl Iterator<Item = (mapdata::NodeId, mapdata::Place)>) { _ = radio::Positions::update(a, b); }
fn positions_place(a: &radio::Positions, b: mapdata::NodeId) -> Option<mapdata::Place> { radio::Positions::place(a, b) }
fn positions_nodes(a: &radio::Positions) -> impl ExactSizeIterator<Item = mapdata::NodeId> { radio::Positions::nodes(a) }
fn positions_present(a: &radio::Positions) -> impl DoubleEndedIterator<Item = (mapdata::NodeId, mapdata::Place)> { radio::Positions::present(a) }
fn positions_by_place(a: &radio::Positions) -> impl Iterator<Item = (mapdata::NodeId, mapdata::Place)> { radio::Positions::by_place(a) }
fn positions_within(a: &radio::Positions, b: mapdata::Point, c: f64) -> impl Iterator<Item = (mapdata::NodeId, f64)> { radio::Positions::within(a, b, c) }
implements!(radio::Positions: Debug + Send);

use radio::Preset as _;
fn preset_field_name(a: radio::Preset) -> &'static str { a.name }
fn preset_field_help(a: radio::Preset) -> &'static str { a.help }
fn preset_field_settings(a: radio::Preset) -> radio::RadioSettings { a.settings }
implements!(radio::Preset: Send + Sync);

use radio::Propagation as _;
fn propagation_as_disk(a: f64) -> radio::Propagation { radio::Propagation::Disk { range_m: a } }
fn propagation_as_free_space() -> radio::Propagation { radio::Propagation::FreeSpace }
fn propagation_as_two_ray() -> radio::Propagation { radio::Propagation::TwoRay }
fn propagation_as_log_distance(a: f64) -> radio::Propagation { radio::Propagation::LogDistance { exponent: a } }
fn propagation_as_urban3gpp() -> radio::Propagation { radio::Propagation::Urban3gpp }
fn propagation_as_highway3gpp() -> radio::Propagation { radio::Propagation::Highway3gpp }
implements!(radio::Propagation: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use radio::RadioSettings as _;
fn radio_settings_field_access(a: radio::RadioSettings) -> radio::Access { a.access }
fn radio_settings_field_rate_mbps(a: radio::RadioSettings) -> Option<f64> { a.rate_mbps }
fn radio_settings_field_frequency_ghz(a: radio::RadioSettings) -> Option<f64> { a.frequency_ghz }
fn radio_settings_field_tx_power_dbm(a: radio::RadioSettings) -> f64 { a.tx_power_dbm }
fn radio_settings_field_sensitivity_dbm(a: radio::RadioSettings) -> f64 { a.sensitivity_dbm }
fn radio_settings_field_noise_dbm(a: radio::RadioSettings) -> f64 { a.noise_dbm }
fn radio_settings_field_carrier_sense_dbm(a: radio::RadioSettings) -> Option<f64> { a.carrier_sense_dbm }
fn radio_settings_field_propagation(a: radio::RadioSettings) -> radio::Propagation { a.propagation }
fn radio_settings_field_fading(a: radio::RadioSettings) -> radio::Fading { a.fading }
fn radio_settings_field_obstacles(a: radio::RadioSettings) -> radio::Obstacles { a.obstacles }
fn radio_settings_field_wall_loss_db(a: radio::RadioSettings) -> f64 { a.wall_loss_db }
fn radio_settings_field_inside_loss_db_per_m(a: radio::RadioSettings) -> f64 { a.inside_loss_db_per_m }
fn radio_settings_field_queue_frames(a: radio::RadioSettings) -> u32 { a.queue_frames }
fn radio_settings_presets(a: &radio::RadioSettings) -> [radio::Preset; 7] { radio::RadioSettings::presets(a) }
fn radio_settings_data_rate_mbps(a: &radio::RadioSettings) -> f64 { radio::RadioSettings::data_rate_mbps(a) }
fn radio_settings_carrier_ghz(a: &radio::RadioSettings) -> f64 { radio::RadioSettings::carrier_ghz(a) }
fn radio_settings_busy_dbm(a: &radio::RadioSettings) -> f64 { radio::RadioSettings::busy_dbm(a) }
fn radio_settings_range_m(a: &radio::RadioSettings) -> f64 { radio::RadioSettings::range_m(a) }
fn radio_settings_edge_reception(a: &radio::RadioSettings, b: u32) -> f64 { radio::RadioSettings::edge_reception(a, b) }
implements!(radio::RadioSettings: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use radio::Reach as _;
fn reach_range_m(a: &radio::Reach) -> f64 { radio::Reach::range_m(a) }
fn reach_weaker<'a>(a: &'a radio::Reach, b: &'a radio::Reach) -> &'a radio::Reach { radio::Reach::weaker(a, b) }
implements!(radio::Reach: Clone + Copy + Debug + Send + Sync);

use radio::Reception as _;
fn reception_decoded(a: &radio::Reception) -> impl Iterator<Item = mapdata::NodeId> { radio::Reception::decoded(a) }
fn reception_missed(a: &radio::Reception) -> impl Iterator<Item = mapdata::NodeId> { radio::Reception::missed(a) }
implements!(radio::Reception: Debug + Default + Send + Sync);

use radio::Standpoint as _;
fn standpoint_field_place(a: radio::Standpoint) -> mapdata::Place { a.place }
implements!(radio::Standpoint: Clone + Copy + Debug + Send + Sync);

use radio::Viewpoint as _;
fn viewpoint_is_linked(a: &radio::Viewpoint<'_>, b: mapdata::Place) -> bool { radio::Viewpoint::is_linked(a, b) }
fn viewpoint_reaches(a: &radio::Viewpoint<'_>, b: mapdata::Place, c: &radio::Reach) -> bool { radio::Viewpoint::reaches(a, b, c) }

fn call_airtime_ns(a: u32, b: f64) -> radio::Nanos { radio::airtime_ns(a, b) }
