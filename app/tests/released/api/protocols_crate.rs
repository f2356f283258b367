//! What streetlink-protocols released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use protocols::Action as _;
fn action_as_send<M, T>(a: Option<mapdata::NodeId>, b: M) -> protocols::Action<M, T> { protocols::Action::Send { to: a, message: b } }
fn action_as_withdraw<M, T>(a: protocols::Tag) -> protocols::Action<M, T> { protocols::Action::Withdraw(a) }
fn action_as_reclaim<M, T>(a: mapdata::NodeId) -> protocols::Action<M, T> { protocols::Action::Reclaim(a) }
fn action_as_set_timer<M, T>(a: Duration, b: T) -> protocols::Action<M, T> { protocols::Action::SetTimer(a, b) }
fn action_as_deliver<M, T>(a: protocols::Packet) -> protocols::Action<M, T> { protocols::Action::Deliver(a) }
fn action_as_drop<M, T>(a: protocols::Packet, b: protocols::DropReason) -> protocols::Action<M, T> { protocols::Action::Drop(a, b) }
fn action_as_judge_junction<M, T>(a: bool) -> protocols::Action<M, T> { protocols::Action::JudgeJunction(a) }
fn action_as_become_master<M, T>(a: mapdata::JunctionId, b: bool) -> protocols::Action<M, T> { protocols::Action::BecomeMaster { junction: a, by_handover: b } }
fn action_as_hold<M, T>(a: protocols::Packet) -> protocols::Action<M, T> { protocols::Action::Hold(a) }
fn action_as_expect<M, T>(a: mapdata::NodeId, b: mapdata::Point) -> protocols::Action<M, T> { protocols::Action::Expect { neighbour: a, position: b } }
fn action_as_errand<M, T>(a: Box<protocols::location::Errand>) -> protocols::Action<M, T> { protocols::Action::Errand(a) }

use protocols::Belief as _;
fn belief_as_street(a: mapdata::StreetId, b: bool) -> protocols::Belief { protocols::Belief::Street { street: a, is_up: b } }
fn belief_as_junction(a: mapdata::JunctionId, b: bool) -> protocols::Belief { protocols::Belief::Junction { junction: a, is_master: b } }
implements!(protocols::Belief: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

fn choice_options<T: protocols::Choice>(a: &T) -> &'static [&'static str] { T::options(a) }
fn choice_selected<T: protocols::Choice>(a: &T) -> usize { T::selected(a) }
fn choice_select<T: protocols::Choice>(a: &mut T, b: usize) { _ = T::select(a, b); }

use protocols::Decision as _;
fn decision_field_mode(a: protocols::Decision) -> &'static str { a.mode }
fn decision_field_reason(a: protocols::Decision) -> &'static str { a.reason }
fn decision_const_unexplained() -> protocols::Decision { protocols::Decision::UNEXPLAINED }
implements!(protocols::Decision: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use protocols::DropReason as _;
fn drop_reason_as_no_closer_neighbour() -> protocols::DropReason { protocols::DropReason::NoCloserNeighbour }
fn drop_reason_as_no_answer() -> protocols::DropReason { protocols::DropReason::NoAnswer }
fn drop_reason_as_repair_failed(a: mapdata::Point) -> protocols::DropReason { protocols::DropReason::RepairFailed(a) }
fn drop_reason_as_route_broken() -> protocols::DropReason { protocols::DropReason::RouteBroken }
fn drop_reason_as_link_failed() -> protocols::DropReason { protocols::DropReason::LinkFailed }
fn drop_reason_as_hop_limit() -> protocols::DropReason { protocols::DropReason::HopLimit }
fn drop_reason_as_no_route() -> protocols::DropReason { protocols::DropReason::NoRoute }
fn drop_reason_as_no_location() -> protocols::DropReason { protocols::DropReason::NoLocation }
fn drop_reason_as_buffer_full() -> protocols::DropReason { protocols::DropReason::BufferFull }
implements!(protocols::DropReason: Clone + Copy + Debug + PartialEq + Send + Sync);

fn const_fix_interval() -> Duration { protocols::FIX_INTERVAL }

use protocols::Field as _;
fn field_field_key<'a>(a: protocols::Field<'a>) -> &'static str { a.key }
fn field_field_help<'a>(a: protocols::Field<'a>) -> &'static str { a.help }
fn field_field_value<'a>(a: protocols::Field<'a>) -> protocols::Value<'a> { a.value }
fn field_number<'a>(a: &'static str, b: &'a mut f64, c: RangeInclusive<f64>, d: &'static str) -> protocols::Field<'a> { protocols::Field::number(a, b, c, d) }
fn field_count<'a>(a: &'static str, b: &'a mut u32, c: RangeInclusive<u32>, d: &'static str) -> protocols::Field<'a> { protocols::Field::count(a, b, c, d) }
fn field_switch<'a>(a: &'static str, b: &'a mut bool, c: &'static str) -> protocols::Field<'a> { protocols::Field::switch(a, b, c) }
fn field_choice<'a>(a: &'static str, b: &'a mut dyn protocols::Choice, c: &'static str) -> protocols::Field<'a> { protocols::Field::choice(a, b, c) }

use protocols::Heard as _;
fn heard_field_from<'a, M>(a: protocols::Heard<'a, M>) -> mapdata::NodeId { a.from }
fn heard_field_to<'a, M>(a: protocols::Heard<'a, M>) -> Option<mapdata::NodeId> { a.to }
fn heard_field_message<'a, M>(a: protocols::Heard<'a, M>) -> &'a M { a.message }

use protocols::KnownPath as _;
fn known_path_field_to(a: protocols::KnownPath) -> mapdata::JunctionId { a.to }
fn known_path_field_streets(a: protocols::KnownPath) { _ = a.streets; }
fn known_path_field_age_s(a: protocols::KnownPath) -> f32 { a.age_s }
implements!(protocols::KnownPath: Clone + Debug + PartialEq + Send + Sync);

use protocols::Listener as _;
fn listener_field_id<'a, P: protocols::Protocol>(a: protocols::Listener<'a, P>) -> mapdata::NodeId { a.id }
fn listener_field_position<'a, P: protocols::Protocol>(a: protocols::Listener<'a, P>) -> &'a mapdata::Point { a.position }
fn listener_field_map<'a, P: protocols::Protocol>(a: protocols::Listener<'a, P>) -> &'a mapdata::StreetMap { a.map }
fn listener_field_params<'a, P: protocols::Protocol>(a: protocols::Listener<'a, P>) -> &'a P::Params { a.params }

use protocols::Mastership as _;
fn mastership_field_junction(a: protocols::Mastership) -> mapdata::JunctionId { a.junction }
fn mastership_field_table(a: protocols::Mastership) -> Box<[protocols::KnownPath]> { a.table }
implements!(protocols::Mastership: Clone + Debug + PartialEq + Send + Sync);

fn message_bytes<T: protocols::Message>(a: &T) -> u32 { T::bytes(a) }
fn message_kind<T: protocols::Message>(a: &T) -> &'static str { T::kind(a) }
fn message_packet<'own, T: protocols::Message>(a: &'own T) -> Option<&'own protocols::Packet> { T::packet(a) }
fn message_tag<T: protocols::Message>(a: &T) -> Option<protocols::Tag> { T::tag(a) }

use protocols::Node as _;
fn node_field_id<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> mapdata::NodeId { a.id }
fn node_field_now<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> Duration { a.now }
fn node_field_position<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> mapdata::Point { a.position }
fn node_field_velocity<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> mapdata::Point { a.velocity }
fn node_field_map<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> &'a mapdata::StreetMap { a.map }
fn node_field_range_m<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> f64 { a.range_m }
fn node_field_hop_limit<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> u32 { a.hop_limit }
fn node_field_first_unit<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> mapdata::NodeId { a.first_unit }
fn node_field_params<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> &'a P::Params { a.params }
fn node_field_rng<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) { _ = a.rng; }
fn node_field_actions<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> &'a mut Vec<protocols::Action<P::Message, P::Timer>> { a.actions }
fn node_field_decision<'a, P: protocols::Protocol>(a: protocols::Node<'a, P>) -> &'a Cell<Option<protocols::Decision>> { a.decision }
fn node_explain<P: protocols::Protocol>(a: &protocols::Node<'_, P>, b: &'static str, c: &'static str) { _ = protocols::Node::explain(a, b, c); }
fn node_broadcast<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: P::Message) { _ = protocols::Node::broadcast(a, b); }
fn node_unicast<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: mapdata::NodeId, c: P::Message) { _ = protocols::Node::unicast(a, b, c); }
fn node_withdraw<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: impl Into<protocols::Tag>) { _ = protocols::Node::withdraw(a, b); }
fn node_reclaim<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: mapdata::NodeId) { _ = protocols::Node::reclaim(a, b); }
fn node_set_timer<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: Duration, c: P::Timer) { _ = protocols::Node::set_timer(a, b, c); }
fn node_deliver<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: protocols::Packet) { _ = protocols::Node::deliver(a, b); }
fn node_drop_packet<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: protocols::Packet, c: protocols::DropReason) { _ = protocols::Node::drop_packet(a, b, c); }
fn node_must_forward<P: protocols::Protocol>(a: &mut protocols::Node<'_, P>, b: protocols::Packet) -> bool { protocols::Node::must_forward(a, b) }

use protocols::Packet as _;
fn packet_field_id(a: protocols::Packet) -> protocols::PacketId { a.id }
fn packet_field_destination(a: protocols::Packet) -> mapdata::NodeId { a.destination }
fn packet_field_target(a: protocols::Packet) -> mapdata::Point { a.target }
fn packet_field_bytes(a: protocols::Packet) -> u32 { a.bytes }
fn packet_field_hops(a: protocols::Packet) -> u32 { a.hops }
fn packet_field_square_m(a: protocols::Packet) -> f32 { a.square_m }
fn packet_field_is_expendable(a: protocols::Packet) -> bool { a.is_expendable }
fn packet_const_nobody() -> mapdata::NodeId { protocols::Packet::NOBODY }
fn packet_new(a: protocols::PacketId, b: mapdata::NodeId, c: mapdata::Point, d: u32) -> protocols::Packet { protocols::Packet::new(a, b, c, d) }
fn packet_covers(a: &protocols::Packet, b: mapdata::Point) -> bool { protocols::Packet::covers(a, b) }
fn packet_ends_at(a: &protocols::Packet, b: mapdata::NodeId, c: mapdata::NodeId) -> bool { protocols::Packet::ends_at(a, b, c) }
fn packet_progress_m(a: &protocols::Packet, b: mapdata::Point, c: mapdata::Point) -> f64 { protocols::Packet::progress_m(a, b, c) }
fn packet_hopped(a: protocols::Packet) -> protocols::Packet { protocols::Packet::hopped(a) }
fn packet_unhopped(a: protocols::Packet) -> protocols::Packet { protocols::Packet::unhopped(a) }
implements!(protocols::Packet: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::PacketId as _;
fn packet_id_field_0(a: protocols::PacketId) -> u32 { a.0 }
implements!(protocols::PacketId: Clone + Copy + Debug + Hash + PartialEq + Eq + PartialOrd + Ord + Send + Sync);

fn parameters_fields<'own, T: protocols::Parameters>(a: &'own mut T) -> Vec<protocols::Field<'own>> { T::fields(a) }

fn protocol_const_needs_streets<T: protocols::Protocol>() -> bool { T::NEEDS_STREETS }
fn protocol_const_has_beliefs<T: protocols::Protocol>() -> bool { T::HAS_BELIEFS }
fn protocol_const_uses_positions<T: protocols::Protocol>() -> bool { T::USES_POSITIONS }
fn protocol_const_floods<T: protocols::Protocol>() -> bool { T::FLOODS }
fn protocol_start<T: protocols::Protocol>(a: &mut T, b: &mut protocols::Node<'_, T>) { _ = T::start(a, b); }
fn protocol_originate<T: protocols::Protocol>(a: &mut T, b: &mut protocols::Node<'_, T>, c: protocols::Packet) { _ = T::originate(a, b, c); }
fn protocol_receive<T: protocols::Protocol>(a: &mut T, b: &mut protocols::Node<'_, T>, c: protocols::Heard<'_, T::Message>) { _ = T::receive(a, b, c); }
fn protocol_only_takes_note<T: protocols::Protocol>(a: &protocols::Listener<'_, T>, b: protocols::Heard<'_, T::Message>) -> bool { T::only_takes_note(a, b) }
fn protocol_take_note<T: protocols::Protocol>(a: &mut T, b: Duration, c: mapdata::NodeId, d: &T::Message) { _ = T::take_note(a, b, c, d); }
fn protocol_take_beacon<T: protocols::Protocol>(a: &mut T, b: &protocols::Node<'_, T>, c: mapdata::NodeId, d: mapdata::Point) { _ = T::take_beacon(a, b, c, d); }
fn protocol_mostly_sends<T: protocols::Protocol>(a: T::Timer) -> bool { T::mostly_sends(a) }
fn protocol_timer<T: protocols::Protocol>(a: &mut T, b: &mut protocols::Node<'_, T>, c: T::Timer) { _ = T::timer(a, b, c); }
fn protocol_broadcast_done<T: protocols::Protocol>(a: &mut T, b: &mut protocols::Node<'_, T>, c: &T::Message) { _ = T::broadcast_done(a, b, c); }
fn protocol_confide<T: protocols::Protocol>(a: &T, b: &protocols::Node<'_, T>, c: &mut dyn FnMut(protocols::Belief)) { _ = T::confide(a, b, c); }
fn protocol_mastership<T: protocols::Protocol>(a: &T, b: &protocols::Node<'_, T>) -> Option<protocols::Mastership> { T::mastership(a, b) }
fn protocol_standing<T: protocols::Protocol>(a: &T, b: &protocols::Node<'_, T>) -> Option<protocols::Standing> { T::standing(a, b) }
fn protocol_link_failed<T: protocols::Protocol>(a: &mut T, b: &mut protocols::Node<'_, T>, c: mapdata::NodeId, d: T::Message) { _ = T::link_failed(a, b, c, d); }

use protocols::ProtocolSpec as _;
fn protocol_spec_as_cbf(a: protocols::cbf::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Cbf(a) }
fn protocol_spec_as_gpcr(a: protocols::gpcr::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Gpcr(a) }
fn protocol_spec_as_mirp(a: protocols::mirp::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Mirp(a) }
fn protocol_spec_as_river(a: protocols::river::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::River(a) }
fn protocol_spec_as_greedy(a: protocols::greedy::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Greedy(a) }
fn protocol_spec_as_gpsr(a: protocols::gpsr::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Gpsr(a) }
fn protocol_spec_as_gsr(a: protocols::gsr::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Gsr(a) }
fn protocol_spec_as_aodv(a: protocols::aodv::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Aodv(a) }
fn protocol_spec_as_pbr_dv(a: protocols::pbr_dv::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::PbrDv(a) }
fn protocol_spec_as_cbdv(a: protocols::cbdv::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Cbdv(a) }
fn protocol_spec_as_dsr(a: protocols::dsr::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Dsr(a) }
fn protocol_spec_as_vsr(a: protocols::vsr::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Vsr(a) }
fn protocol_spec_as_flood(a: protocols::flood::Params) -> protocols::ProtocolSpec { protocols::ProtocolSpec::Flood(a) }
fn protocol_spec_all() -> Vec<protocols::ProtocolSpec> { protocols::ProtocolSpec::all() }
fn protocol_spec_name(a: &protocols::ProtocolSpec) -> &'static str { protocols::ProtocolSpec::name(a) }
fn protocol_spec_title(a: &protocols::ProtocolSpec) -> &'static str { protocols::ProtocolSpec::title(a) }
fn protocol_spec_summary(a: &protocols::ProtocolSpec) -> &'static str { protocols::ProtocolSpec::summary(a) }
fn protocol_spec_needs_streets(a: &protocols::ProtocolSpec) -> bool { protocols::ProtocolSpec::needs_streets(a) }
fn protocol_spec_uses_positions(a: &protocols::ProtocolSpec) -> bool { protocols::ProtocolSpec::uses_positions(a) }
fn protocol_spec_accept<V: protocols::ProtocolVisitor>(a: &protocols::ProtocolSpec, b: V) -> V::Output { protocols::ProtocolSpec::accept::<V>(a, b) }
fn protocol_spec_named(a: &str) -> Option<protocols::ProtocolSpec> { protocols::ProtocolSpec::named(a) }
implements!(protocols::ProtocolSpec: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

fn protocol_visitor_visit<T: protocols::ProtocolVisitor, P: protocols::Protocol>(a: T, b: &P::Params) -> T::Output { T::visit::<P>(a, b) }

use protocols::Rank as _;
fn rank_as_outside() -> protocols::Rank { protocols::Rank::Outside }
fn rank_as_dominatee() -> protocols::Rank { protocols::Rank::Dominatee }
fn rank_as_dominator() -> protocols::Rank { protocols::Rank::Dominator }
fn rank_as_leader() -> protocols::Rank { protocols::Rank::Leader }
implements!(protocols::Rank: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Send + Sync);

use protocols::Standing as _;
fn standing_field_rank(a: protocols::Standing) -> protocols::Rank { a.rank }
fn standing_field_parent(a: protocols::Standing) -> Option<mapdata::NodeId> { a.parent }
fn standing_field_head(a: protocols::Standing) -> Option<mapdata::NodeId> { a.head }
implements!(protocols::Standing: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use protocols::Tag as _;
fn tag_as_packet(a: protocols::PacketId) -> protocols::Tag { protocols::Tag::Packet(a) }
fn tag_as_control(a: mapdata::NodeId, b: u32) -> protocols::Tag { protocols::Tag::Control(a, b) }
implements!(protocols::Tag: Clone + Copy + Debug + Hash + PartialEq + Eq + Send + Sync);

use protocols::Value as _;
fn value_as_number<'a>(a: &'a mut f64, b: RangeInclusive<f64>) -> protocols::Value<'a> { protocols::Value::Number(a, b) }
fn value_as_count<'a>(a: &'a mut u32, b: RangeInclusive<u32>) -> protocols::Value<'a> { protocols::Value::Count(a, b) }
fn value_as_switch<'a>(a: &'a mut bool) -> protocols::Value<'a> { protocols::Value::Switch(a) }
fn value_as_choice<'a>(a: &'a mut dyn protocols::Choice) -> protocols::Value<'a> { protocols::Value::Choice(a) }
fn value_text(a: &protocols::Value<'_>) -> String { protocols::Value::text(a) }

use protocols::aodv::Aodv as _;
implements!(protocols::aodv::Aodv: Default + Send + Sync + protocols::Protocol);

use protocols::aodv::LinkCheck as _;
fn aodv_link_check_as_mac() -> protocols::aodv::LinkCheck { protocols::aodv::LinkCheck::Mac }
fn aodv_link_check_as_passive() -> protocols::aodv::LinkCheck { protocols::aodv::LinkCheck::Passive }
fn aodv_link_check_as_off() -> protocols::aodv::LinkCheck { protocols::aodv::LinkCheck::Off }
implements!(protocols::aodv::LinkCheck: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::aodv::Message as _;
fn aodv_message_as_request(a: protocols::aodv::Request) -> protocols::aodv::Message { protocols::aodv::Message::Request(a) }
fn aodv_message_as_reply(a: protocols::aodv::Reply) -> protocols::aodv::Message { protocols::aodv::Message::Reply(a) }
fn aodv_message_as_reply_ack() -> protocols::aodv::Message { protocols::aodv::Message::ReplyAck }
fn aodv_message_as_hello(a: u32) -> protocols::aodv::Message { protocols::aodv::Message::Hello { sequence: a } }
fn aodv_message_as_error(a: Vec<(mapdata::NodeId, Option<u32>)>, b: bool) -> protocols::aodv::Message { protocols::aodv::Message::Error { unreachable: a, is_repaired: b } }
fn aodv_message_as_data(a: protocols::Packet, b: mapdata::NodeId) -> protocols::aodv::Message { protocols::aodv::Message::Data { packet: a, source: b } }
implements!(protocols::aodv::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::aodv::Params as _;
fn aodv_params_field_hello(a: protocols::aodv::Params) -> bool { a.hello }
fn aodv_params_field_hello_interval_s(a: protocols::aodv::Params) -> f64 { a.hello_interval_s }
fn aodv_params_field_allowed_hello_loss(a: protocols::aodv::Params) -> u32 { a.allowed_hello_loss }
fn aodv_params_field_link_check(a: protocols::aodv::Params) -> protocols::aodv::LinkCheck { a.link_check }
fn aodv_params_field_active_route_timeout_s(a: protocols::aodv::Params) -> f64 { a.active_route_timeout_s }
fn aodv_params_field_node_traversal_ms(a: protocols::aodv::Params) -> f64 { a.node_traversal_ms }
fn aodv_params_field_net_diameter(a: protocols::aodv::Params) -> u32 { a.net_diameter }
fn aodv_params_field_ttl_start(a: protocols::aodv::Params) -> u32 { a.ttl_start }
fn aodv_params_field_ttl_increment(a: protocols::aodv::Params) -> u32 { a.ttl_increment }
fn aodv_params_field_ttl_threshold(a: protocols::aodv::Params) -> u32 { a.ttl_threshold }
fn aodv_params_field_request_retries(a: protocols::aodv::Params) -> u32 { a.request_retries }
fn aodv_params_field_destination_only(a: protocols::aodv::Params) -> bool { a.destination_only }
fn aodv_params_field_gratuitous_reply(a: protocols::aodv::Params) -> bool { a.gratuitous_reply }
fn aodv_params_field_reply_ack(a: protocols::aodv::Params) -> bool { a.reply_ack }
fn aodv_params_field_local_repair(a: protocols::aodv::Params) -> bool { a.local_repair }
fn aodv_params_field_jitter_ms(a: protocols::aodv::Params) -> f64 { a.jitter_ms }
fn aodv_params_field_buffer_packets(a: protocols::aodv::Params) -> u32 { a.buffer_packets }
implements!(protocols::aodv::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::aodv::Reply as _;
fn aodv_reply_field_originator(a: protocols::aodv::Reply) -> mapdata::NodeId { a.originator }
fn aodv_reply_field_destination(a: protocols::aodv::Reply) -> mapdata::NodeId { a.destination }
fn aodv_reply_field_sequence(a: protocols::aodv::Reply) -> u32 { a.sequence }
fn aodv_reply_field_hops(a: protocols::aodv::Reply) -> u32 { a.hops }
fn aodv_reply_field_relays(a: protocols::aodv::Reply) -> u32 { a.relays }
fn aodv_reply_field_lifetime(a: protocols::aodv::Reply) -> Duration { a.lifetime }
fn aodv_reply_field_wants_ack(a: protocols::aodv::Reply) -> bool { a.wants_ack }
implements!(protocols::aodv::Reply: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::aodv::Request as _;
fn aodv_request_field_originator(a: protocols::aodv::Request) -> mapdata::NodeId { a.originator }
fn aodv_request_field_originator_sequence(a: protocols::aodv::Request) -> u32 { a.originator_sequence }
fn aodv_request_field_id(a: protocols::aodv::Request) -> u32 { a.id }
fn aodv_request_field_destination(a: protocols::aodv::Request) -> mapdata::NodeId { a.destination }
fn aodv_request_field_destination_sequence(a: protocols::aodv::Request) -> Option<u32> { a.destination_sequence }
fn aodv_request_field_hops(a: protocols::aodv::Request) -> u32 { a.hops }
fn aodv_request_field_ttl(a: protocols::aodv::Request) -> u32 { a.ttl }
fn aodv_request_field_is_destination_only(a: protocols::aodv::Request) -> bool { a.is_destination_only }
fn aodv_request_field_wants_gratuitous_reply(a: protocols::aodv::Request) -> bool { a.wants_gratuitous_reply }
implements!(protocols::aodv::Request: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::aodv::Timer as _;
fn aodv_timer_as_broadcast(a: protocols::aodv::Request) -> protocols::aodv::Timer { protocols::aodv::Timer::Broadcast(a) }
fn aodv_timer_as_no_reply(a: u32) -> protocols::aodv::Timer { protocols::aodv::Timer::NoReply { request: a } }
fn aodv_timer_as_hello() -> protocols::aodv::Timer { protocols::aodv::Timer::Hello }
fn aodv_timer_as_silence() -> protocols::aodv::Timer { protocols::aodv::Timer::Silence }
implements!(protocols::aodv::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::cbdv::Cbdv as _;
implements!(protocols::cbdv::Cbdv: Default + Send + Sync + protocols::Protocol);

use protocols::cbdv::Failure as _;
fn cbdv_failure_field_tag(a: protocols::cbdv::Failure) -> protocols::Tag { a.tag }
fn cbdv_failure_field_search(a: protocols::cbdv::Failure) -> protocols::Tag { a.search }
fn cbdv_failure_field_packet(a: protocols::cbdv::Failure) -> protocols::PacketId { a.packet }
fn cbdv_failure_field_hops_back(a: protocols::cbdv::Failure) -> u32 { a.hops_back }
implements!(protocols::cbdv::Failure: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::cbdv::Leg as _;
fn cbdv_leg_field_packet(a: protocols::cbdv::Leg) -> protocols::Packet { a.packet }
fn cbdv_leg_field_detour(a: protocols::cbdv::Leg) { _ = a.detour; }
fn cbdv_leg_field_sender(a: protocols::cbdv::Leg) -> mapdata::Point { a.sender }
fn cbdv_leg_field_hops_out(a: protocols::cbdv::Leg) -> u32 { a.hops_out }
implements!(protocols::cbdv::Leg: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::cbdv::Message as _;
fn cbdv_message_as_greedy(a: protocols::cbf::Message) -> protocols::cbdv::Message { protocols::cbdv::Message::Greedy(a) }
fn cbdv_message_as_request() -> protocols::cbdv::Message { protocols::cbdv::Message::Request(any()) }
fn cbdv_message_as_reply() -> protocols::cbdv::Message { protocols::cbdv::Message::Reply(any()) }
fn cbdv_message_as_detour(a: protocols::cbdv::Leg) -> protocols::cbdv::Message { protocols::cbdv::Message::Detour(a) }
fn cbdv_message_as_failure(a: protocols::cbdv::Failure) -> protocols::cbdv::Message { protocols::cbdv::Message::Failure(a) }
fn cbdv_message_as_duplicate(a: protocols::PacketId, b: mapdata::NodeId) -> protocols::cbdv::Message { protocols::cbdv::Message::Duplicate { packet: a, of: b } }
implements!(protocols::cbdv::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::cbdv::Params as _;
fn cbdv_params_field_suppression(a: protocols::cbdv::Params) -> protocols::cbf::Suppression { a.suppression }
fn cbdv_params_field_max_delay_ms(a: protocols::cbdv::Params) -> f64 { a.max_delay_ms }
fn cbdv_params_field_answer_margin_ms(a: protocols::cbdv::Params) -> f64 { a.answer_margin_ms }
fn cbdv_params_field_first_ttl(a: protocols::cbdv::Params) -> u32 { a.first_ttl }
fn cbdv_params_field_max_ttl(a: protocols::cbdv::Params) -> u32 { a.max_ttl }
fn cbdv_params_field_jitter_ms(a: protocols::cbdv::Params) -> f64 { a.jitter_ms }
fn cbdv_params_field_route_lifetime_s(a: protocols::cbdv::Params) -> f64 { a.route_lifetime_s }
fn cbdv_params_field_buffer_packets(a: protocols::cbdv::Params) -> u32 { a.buffer_packets }
fn cbdv_params_field_rediscoveries(a: protocols::cbdv::Params) -> u32 { a.rediscoveries }
implements!(protocols::cbdv::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::cbdv::Timer as _;
fn cbdv_timer_as_greedy(a: protocols::cbf::Timer) -> protocols::cbdv::Timer { protocols::cbdv::Timer::Greedy(a) }
fn cbdv_timer_as_recovery() -> protocols::cbdv::Timer { protocols::cbdv::Timer::Recovery(any()) }
fn cbdv_timer_as_contention(a: protocols::PacketId, b: protocols::Tag) -> protocols::cbdv::Timer { protocols::cbdv::Timer::Contention(a, b) }
fn cbdv_timer_as_answer(a: protocols::PacketId, b: protocols::Tag) -> protocols::cbdv::Timer { protocols::cbdv::Timer::Answer(a, b) }
fn cbdv_timer_as_failure(a: protocols::Tag) -> protocols::cbdv::Timer { protocols::cbdv::Timer::Failure(a) }
fn cbdv_timer_as_notice(a: protocols::PacketId, b: mapdata::NodeId) -> protocols::cbdv::Timer { protocols::cbdv::Timer::Notice(a, b) }
implements!(protocols::cbdv::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::cbf::Area as _;
fn cbf_area_as_reuleaux() -> protocols::cbf::Area { protocols::cbf::Area::Reuleaux }
fn cbf_area_as_left() -> protocols::cbf::Area { protocols::cbf::Area::Left }
fn cbf_area_as_right() -> protocols::cbf::Area { protocols::cbf::Area::Right }
fn cbf_area_of(a: mapdata::Point, b: mapdata::Point, c: mapdata::Point, d: f64) -> protocols::cbf::Area { protocols::cbf::Area::of(a, b, c, d) }
implements!(protocols::cbf::Area: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use protocols::cbf::Cbf as _;
implements!(protocols::cbf::Cbf: Default + Send + Sync + protocols::Protocol);

use protocols::cbf::Message as _;
fn cbf_message_as_offer(a: protocols::Packet, b: mapdata::Point, c: Option<protocols::cbf::Area>) -> protocols::cbf::Message { protocols::cbf::Message::Offer { packet: a, forwarder: b, area: c } }
fn cbf_message_as_request(a: protocols::Packet, b: mapdata::Point) -> protocols::cbf::Message { protocols::cbf::Message::Request { packet: a, forwarder: b } }
fn cbf_message_as_clear(a: protocols::Packet, b: mapdata::Point) -> protocols::cbf::Message { protocols::cbf::Message::Clear { packet: a, contender: b } }
fn cbf_message_as_handover(a: protocols::Packet) -> protocols::cbf::Message { protocols::cbf::Message::Handover { packet: a } }
fn cbf_message_as_ack(a: protocols::Packet) -> protocols::cbf::Message { protocols::cbf::Message::Ack { packet: a } }
implements!(protocols::cbf::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::cbf::Params as _;
fn cbf_params_field_suppression(a: protocols::cbf::Params) -> protocols::cbf::Suppression { a.suppression }
fn cbf_params_field_max_delay_ms(a: protocols::cbf::Params) -> f64 { a.max_delay_ms }
fn cbf_params_field_answer_margin_ms(a: protocols::cbf::Params) -> f64 { a.answer_margin_ms }
implements!(protocols::cbf::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::cbf::Suppression as _;
fn cbf_suppression_as_basic() -> protocols::cbf::Suppression { protocols::cbf::Suppression::Basic }
fn cbf_suppression_as_area() -> protocols::cbf::Suppression { protocols::cbf::Suppression::Area }
fn cbf_suppression_as_active() -> protocols::cbf::Suppression { protocols::cbf::Suppression::Active }
implements!(protocols::cbf::Suppression: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::cbf::Timer as _;
fn cbf_timer_as_contention(a: protocols::PacketId, b: u32) -> protocols::cbf::Timer { protocols::cbf::Timer::Contention(a, b) }
fn cbf_timer_as_answer(a: protocols::PacketId) -> protocols::cbf::Timer { protocols::cbf::Timer::Answer(a) }
implements!(protocols::cbf::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::dsr::Cargo as _;
fn dsr_cargo_as_data(a: protocols::Packet, b: u32) -> protocols::dsr::Cargo { protocols::dsr::Cargo::Data(a, b) }
fn dsr_cargo_as_reply(a: Option<protocols::Tag>, b: Arc<[mapdata::NodeId]>) -> protocols::dsr::Cargo { protocols::dsr::Cargo::Reply { request: a, found: b } }
fn dsr_cargo_as_error(a: protocols::dsr::Link) -> protocols::dsr::Cargo { protocols::dsr::Cargo::Error(a) }
implements!(protocols::dsr::Cargo: Clone + Debug + PartialEq + Send + Sync);

use protocols::dsr::Dsr as _;
implements!(protocols::dsr::Dsr: Default + Send + Sync + protocols::Protocol);

use protocols::dsr::Link as _;

use protocols::dsr::Message as _;
fn dsr_message_as_request(a: protocols::dsr::Request) -> protocols::dsr::Message { protocols::dsr::Message::Request(a) }
fn dsr_message_as_routed(a: Arc<[mapdata::NodeId]>, b: usize, c: protocols::dsr::Cargo) -> protocols::dsr::Message { protocols::dsr::Message::Routed { route: a, at: b, cargo: c } }
implements!(protocols::dsr::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::dsr::Params as _;
fn dsr_params_field_cache_timeout_s(a: protocols::dsr::Params) -> f64 { a.cache_timeout_s }
fn dsr_params_field_cache_routes(a: protocols::dsr::Params) -> u32 { a.cache_routes }
fn dsr_params_field_overhearing(a: protocols::dsr::Params) -> bool { a.overhearing }
fn dsr_params_field_cached_replies(a: protocols::dsr::Params) -> bool { a.cached_replies }
fn dsr_params_field_neighbours_first(a: protocols::dsr::Params) -> bool { a.neighbours_first }
fn dsr_params_field_salvages(a: protocols::dsr::Params) -> u32 { a.salvages }
fn dsr_params_field_max_hops(a: protocols::dsr::Params) -> u32 { a.max_hops }
fn dsr_params_field_request_retries(a: protocols::dsr::Params) -> u32 { a.request_retries }
fn dsr_params_field_jitter_ms(a: protocols::dsr::Params) -> f64 { a.jitter_ms }
fn dsr_params_field_buffer_packets(a: protocols::dsr::Params) -> u32 { a.buffer_packets }
implements!(protocols::dsr::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::dsr::Request as _;
fn dsr_request_field_tag(a: protocols::dsr::Request) -> protocols::Tag { a.tag }
fn dsr_request_field_record(a: protocols::dsr::Request) -> Arc<[mapdata::NodeId]> { a.record }
fn dsr_request_field_destination(a: protocols::dsr::Request) -> mapdata::NodeId { a.destination }
fn dsr_request_field_ttl(a: protocols::dsr::Request) -> u32 { a.ttl }
fn dsr_request_field_broken(a: protocols::dsr::Request) -> Option<protocols::dsr::Link> { a.broken }
implements!(protocols::dsr::Request: Clone + Debug + PartialEq + Send + Sync);

use protocols::dsr::Timer as _;
fn dsr_timer_as_send(a: protocols::Tag) -> protocols::dsr::Timer { protocols::dsr::Timer::Send(a) }
fn dsr_timer_as_no_reply(a: protocols::Tag) -> protocols::dsr::Timer { protocols::dsr::Timer::NoReply(a) }
implements!(protocols::dsr::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::flood::Flood as _;
implements!(protocols::flood::Flood: Default + Send + Sync + protocols::Protocol);

use protocols::flood::Message as _;
fn flood_message_field_0(a: protocols::flood::Message) -> protocols::Packet { a.0 }
implements!(protocols::flood::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::flood::Params as _;
fn flood_params_field_ttl(a: protocols::flood::Params) -> u32 { a.ttl }
fn flood_params_field_jitter_ms(a: protocols::flood::Params) -> f64 { a.jitter_ms }
fn flood_params_field_duplicates(a: protocols::flood::Params) -> u32 { a.duplicates }
implements!(protocols::flood::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::geocast::AreaFlooding as _;
fn geocast_area_flooding_field_jitter_ms(a: protocols::geocast::AreaFlooding) -> f64 { a.jitter_ms }
implements!(protocols::geocast::AreaFlooding: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use protocols::geocast::Geocast as _;
implements!(protocols::geocast::Geocast: Default + Send + Sync + protocols::Protocol);

use protocols::geocast::HopFlooding as _;
fn geocast_hop_flooding_field_hops(a: protocols::geocast::HopFlooding) -> u32 { a.hops }
fn geocast_hop_flooding_field_jitter_ms(a: protocols::geocast::HopFlooding) -> f64 { a.jitter_ms }
implements!(protocols::geocast::HopFlooding: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use protocols::geocast::Message as _;
implements!(protocols::geocast::Message: Clone + Copy + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::geocast::Params as _;
fn geocast_params_field_scheme(a: protocols::geocast::Params) -> protocols::geocast::Scheme { a.scheme }
fn geocast_params_field_zone(a: protocols::geocast::Params) -> protocols::geocast::Zone { a.zone }
implements!(protocols::geocast::Params: Send + Sync + protocols::Parameters);

use protocols::geocast::Scheme as _;
fn geocast_scheme_as_flooding(a: protocols::geocast::AreaFlooding) -> protocols::geocast::Scheme { protocols::geocast::Scheme::Flooding(a) }
fn geocast_scheme_as_contention(a: protocols::geocast::Timers) -> protocols::geocast::Scheme { protocols::geocast::Scheme::Contention(a) }
fn geocast_scheme_as_etsi() -> protocols::geocast::Scheme { protocols::geocast::Scheme::Etsi }
fn geocast_scheme_as_hop_scoped(a: protocols::geocast::HopFlooding) -> protocols::geocast::Scheme { protocols::geocast::Scheme::HopScoped(a) }
fn geocast_scheme_all() -> [protocols::geocast::Scheme; 4] { protocols::geocast::Scheme::all() }
fn geocast_scheme_name(a: &protocols::geocast::Scheme) -> &'static str { protocols::geocast::Scheme::name(a) }
fn geocast_scheme_title(a: &protocols::geocast::Scheme) -> &'static str { protocols::geocast::Scheme::title(a) }
fn geocast_scheme_summary(a: &protocols::geocast::Scheme) -> &'static str { protocols::geocast::Scheme::summary(a) }
implements!(protocols::geocast::Scheme: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::geocast::Timers as _;
fn geocast_timers_field_max_delay_ms(a: protocols::geocast::Timers) -> f64 { a.max_delay_ms }
fn geocast_timers_field_min_delay_ms(a: protocols::geocast::Timers) -> f64 { a.min_delay_ms }
fn geocast_timers_field_distance_m(a: protocols::geocast::Timers) -> f64 { a.distance_m }
fn geocast_timers_field_duplicates(a: protocols::geocast::Timers) -> u32 { a.duplicates }
implements!(protocols::geocast::Timers: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);

use protocols::geocast::Zone as _;
fn geocast_zone_as_circle(a: mapdata::Point, b: f64) -> protocols::geocast::Zone { protocols::geocast::Zone::Circle { centre: a, radius_m: b } }
fn geocast_zone_as_polygon() -> protocols::geocast::Zone { protocols::geocast::Zone::Polygon(any()) }
fn geocast_zone_polygon(a: &[mapdata::Point]) -> protocols::geocast::Zone { protocols::geocast::Zone::polygon(a) }
fn geocast_zone_distance_m(a: &protocols::geocast::Zone, b: mapdata::Point) -> f64 { protocols::geocast::Zone::distance_m(a, b) }
fn geocast_zone_contains(a: &protocols::geocast::Zone, b: mapdata::Point) -> bool { protocols::geocast::Zone::contains(a, b) }
fn geocast_zone_middle(a: &protocols::geocast::Zone) -> Option<mapdata::Point> { protocols::geocast::Zone::middle(a) }
fn geocast_zone_is_tangled(a: &protocols::geocast::Zone) -> bool { protocols::geocast::Zone::is_tangled(a) }
fn geocast_zone_outline(a: &protocols::geocast::Zone) -> Vec<mapdata::Point> { protocols::geocast::Zone::outline(a) }
implements!(protocols::geocast::Zone: Clone + Debug + PartialEq + Send + Sync);

use protocols::gpcr::Arrival as _;
fn gpcr_arrival_field_from(a: protocols::gpcr::Arrival) -> Option<mapdata::Point> { a.from }
fn gpcr_arrival_field_repair(a: protocols::gpcr::Arrival) -> Option<protocols::gpcr::Repair> { a.repair }
implements!(protocols::gpcr::Arrival: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use protocols::gpcr::BeaconTimer as _;
implements!(protocols::gpcr::BeaconTimer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::gpcr::Detection as _;
fn gpcr_detection_as_correlation() -> protocols::gpcr::Detection { protocols::gpcr::Detection::Correlation }
fn gpcr_detection_as_neighbour_table() -> protocols::gpcr::Detection { protocols::gpcr::Detection::NeighbourTable }
fn gpcr_detection_as_both() -> protocols::gpcr::Detection { protocols::gpcr::Detection::Both }
fn gpcr_detection_as_either() -> protocols::gpcr::Detection { protocols::gpcr::Detection::Either }
fn gpcr_detection_as_map() -> protocols::gpcr::Detection { protocols::gpcr::Detection::Map }
implements!(protocols::gpcr::Detection: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::gpcr::Gpcr as _;
implements!(protocols::gpcr::Gpcr: Default + Send + Sync + protocols::Protocol);

use protocols::gpcr::Message as _;
fn gpcr_message_as_beacon(a: mapdata::Point, b: bool, c: Option<Arc<[mapdata::NodeId]>>) -> protocols::gpcr::Message { protocols::gpcr::Message::Beacon { position: a, is_coordinator: b, table: c } }
fn gpcr_message_as_data(a: protocols::Packet, b: mapdata::Point, c: bool, d: Option<protocols::gpcr::Repair>, e: protocols::gpcr::Arrival) -> protocols::gpcr::Message { protocols::gpcr::Message::Data { packet: a, position: b, is_coordinator: c, repair: d, arrival: e } }
implements!(protocols::gpcr::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::gpcr::Params as _;
fn gpcr_params_field_detection(a: protocols::gpcr::Params) -> protocols::gpcr::Detection { a.detection }
fn gpcr_params_field_correlation_threshold(a: protocols::gpcr::Params) -> f64 { a.correlation_threshold }
fn gpcr_params_field_street_angle_deg(a: protocols::gpcr::Params) -> f64 { a.street_angle_deg }
fn gpcr_params_field_junction_radius_m(a: protocols::gpcr::Params) -> f64 { a.junction_radius_m }
fn gpcr_params_field_beacon_interval_s(a: protocols::gpcr::Params) -> f64 { a.beacon_interval_s }
fn gpcr_params_field_expiry_intervals(a: protocols::gpcr::Params) -> f64 { a.expiry_intervals }
fn gpcr_params_field_mac_callback(a: protocols::gpcr::Params) -> bool { a.mac_callback }
implements!(protocols::gpcr::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::gpcr::Repair as _;
fn gpcr_repair_field_stuck(a: protocols::gpcr::Repair) -> mapdata::Point { a.stuck }
fn gpcr_repair_field_back(a: protocols::gpcr::Repair) -> mapdata::Point { a.back }
fn gpcr_repair_field_hops(a: protocols::gpcr::Repair) -> u32 { a.hops }
fn gpcr_repair_field_checkpoint(a: protocols::gpcr::Repair) -> Option<(mapdata::NodeId, mapdata::NodeId)> { a.checkpoint }
implements!(protocols::gpcr::Repair: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::gpsr::FaceRouting as _;
implements!(protocols::gpsr::FaceRouting: Send + Sync);

use protocols::gpsr::Gpsr as _;

use protocols::gpsr::Params as _;
fn gpsr_params_field_planarisation(a: protocols::gpsr::Params) -> protocols::gpsr::Planarisation { a.planarisation }
fn gpsr_params_field_beacon_interval_s(a: protocols::gpsr::Params) -> f64 { a.beacon_interval_s }
fn gpsr_params_field_expiry_intervals(a: protocols::gpsr::Params) -> f64 { a.expiry_intervals }
fn gpsr_params_field_mac_callback(a: protocols::gpsr::Params) -> bool { a.mac_callback }
implements!(protocols::gpsr::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::gpsr::Perimeter as _;
implements!(protocols::gpsr::Perimeter: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::gpsr::Planarisation as _;
fn gpsr_planarisation_as_gabriel() -> protocols::gpsr::Planarisation { protocols::gpsr::Planarisation::Gabriel }
fn gpsr_planarisation_as_rng() -> protocols::gpsr::Planarisation { protocols::gpsr::Planarisation::Rng }
implements!(protocols::gpsr::Planarisation: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::greedy::Anticipation as _;
fn greedy_anticipation_as_off() -> protocols::greedy::Anticipation { protocols::greedy::Anticipation::Off }
fn greedy_anticipation_as_active() -> protocols::greedy::Anticipation { protocols::greedy::Anticipation::Active }
fn greedy_anticipation_as_passive() -> protocols::greedy::Anticipation { protocols::greedy::Anticipation::Passive }
fn greedy_anticipation_as_defensive() -> protocols::greedy::Anticipation { protocols::greedy::Anticipation::Defensive }
implements!(protocols::greedy::Anticipation: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::greedy::Course as _;
implements!(protocols::greedy::Course: Default + Send + Sync);

use protocols::greedy::Greedy as _;

use protocols::greedy::MostProgress as _;
implements!(protocols::greedy::MostProgress: Send + Sync);

use protocols::greedy::Params as _;
fn greedy_params_field_beacon_interval_s(a: protocols::greedy::Params) -> f64 { a.beacon_interval_s }
fn greedy_params_field_expiry_intervals(a: protocols::greedy::Params) -> f64 { a.expiry_intervals }
fn greedy_params_field_mac_callback(a: protocols::greedy::Params) -> bool { a.mac_callback }
fn greedy_params_field_implicit_beacons(a: protocols::greedy::Params) -> bool { a.implicit_beacons }
fn greedy_params_field_anticipation(a: protocols::greedy::Params) -> protocols::greedy::Anticipation { a.anticipation }
fn greedy_params_field_max_speed_mps(a: protocols::greedy::Params) -> f64 { a.max_speed_mps }
implements!(protocols::greedy::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::gsr::Gsr as _;

use protocols::gsr::Params as _;
fn gsr_params_field_greedy_fallback(a: protocols::gsr::Params) -> bool { a.greedy_fallback }
fn gsr_params_field_vertex_range_m(a: protocols::gsr::Params) -> f64 { a.vertex_range_m }
fn gsr_params_field_past_anchor(a: protocols::gsr::Params) -> bool { a.past_anchor }
fn gsr_params_field_beyond_anchor(a: protocols::gsr::Params) -> bool { a.beyond_anchor }
fn gsr_params_field_beacon_interval_s(a: protocols::gsr::Params) -> f64 { a.beacon_interval_s }
fn gsr_params_field_expiry_intervals(a: protocols::gsr::Params) -> f64 { a.expiry_intervals }
fn gsr_params_field_mac_callback(a: protocols::gsr::Params) -> bool { a.mac_callback }
implements!(protocols::gsr::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::gsr::ShortestPath as _;
implements!(protocols::gsr::ShortestPath: Send + Sync);

use protocols::location::Errand as _;
fn location_errand_as_route(a: protocols::Packet) -> protocols::location::Errand { protocols::location::Errand::Route(a) }
fn location_errand_as_post(a: mapdata::NodeId, b: mapdata::Point, c: f32, d: protocols::location::Parcel) -> protocols::location::Errand { protocols::location::Errand::Post { destination: a, target: b, square_m: c, parcel: d } }
fn location_errand_as_lookup_started() -> protocols::location::Errand { protocols::location::Errand::LookupStarted }
fn location_errand_as_lookup_answered(a: Duration) -> protocols::location::Errand { protocols::location::Errand::LookupAnswered { started: a } }
implements!(protocols::location::Errand: Clone + Debug + PartialEq + Send + Sync);

use protocols::location::Fix as _;
fn location_fix_field_node(a: protocols::location::Fix) -> mapdata::NodeId { a.node }
fn location_fix_field_position(a: protocols::location::Fix) -> mapdata::Point { a.position }
fn location_fix_field_time(a: protocols::location::Fix) -> Duration { a.time }
implements!(protocols::location::Fix: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::Locator as _;
fn location_locator_learn(a: &mut protocols::location::Locator, b: &mut protocols::Node<'_, protocols::location::Locator>, c: protocols::location::Fix) { _ = protocols::location::Locator::learn(a, b, c); }
fn location_locator_learn_in_passing(a: &mut protocols::location::Locator, b: &mut protocols::Node<'_, protocols::location::Locator>, c: protocols::location::Fix) { _ = protocols::location::Locator::learn_in_passing(a, b, c); }
fn location_locator_take_parcel(a: &mut protocols::location::Locator, b: &mut protocols::Node<'_, protocols::location::Locator>, c: protocols::location::Parcel) { _ = protocols::location::Locator::take_parcel(a, b, c); }
implements!(protocols::location::Locator: Default + Send + Sync + protocols::Protocol);

use protocols::location::Message as _;
fn location_message_as_query(a: protocols::location::rls::Query) -> protocols::location::Message { protocols::location::Message::Query(a) }
fn location_message_as_cellcast(a: protocols::location::hls::Request) -> protocols::location::Message { protocols::location::Message::Cellcast(a) }
fn location_message_as_cell_answer(a: protocols::location::hls::CellAnswer) -> protocols::location::Message { protocols::location::Message::CellAnswer(a) }
fn location_message_as_hello(a: protocols::location::gls::Hello) -> protocols::location::Message { protocols::location::Message::Hello(a) }
fn location_message_beacon(a: &protocols::location::Message) -> Option<mapdata::Point> { protocols::location::Message::beacon(a) }
implements!(protocols::location::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::location::Parcel as _;
fn location_parcel_as_answer(a: protocols::location::Fix) -> protocols::location::Parcel { protocols::location::Parcel::Answer(a) }
fn location_parcel_as_records(a: Vec<protocols::location::hls::Record>, b: bool) -> protocols::location::Parcel { protocols::location::Parcel::Records { records: a, is_handover: b } }
fn location_parcel_as_request(a: protocols::location::hls::Request) -> protocols::location::Parcel { protocols::location::Parcel::Request(a) }
fn location_parcel_as_seek(a: protocols::location::gls::Seek) -> protocols::location::Parcel { protocols::location::Parcel::Seek(a) }
fn location_parcel_bytes(a: &protocols::location::Parcel) -> u32 { protocols::location::Parcel::bytes(a) }
fn location_parcel_kind(a: &protocols::location::Parcel) -> &'static str { protocols::location::Parcel::kind(a) }
fn location_parcel_is_expendable(a: &protocols::location::Parcel) -> bool { protocols::location::Parcel::is_expendable(a) }
fn location_parcel_fix(a: &protocols::location::Parcel) -> Option<protocols::location::Fix> { protocols::location::Parcel::fix(a) }
implements!(protocols::location::Parcel: Clone + Debug + PartialEq + Send + Sync);

use protocols::location::Service as _;
fn location_service_as_omniscient() -> protocols::location::Service { protocols::location::Service::Omniscient }
fn location_service_as_rls(a: protocols::location::rls::Params) -> protocols::location::Service { protocols::location::Service::Rls(a) }
fn location_service_as_hls(a: protocols::location::hls::Params) -> protocols::location::Service { protocols::location::Service::Hls(a) }
fn location_service_as_gls(a: protocols::location::gls::Params) -> protocols::location::Service { protocols::location::Service::Gls(a) }
fn location_service_const_names() -> [&'static str; 4] { protocols::location::Service::NAMES }
fn location_service_all() -> [protocols::location::Service; 4] { protocols::location::Service::all() }
fn location_service_name(a: &protocols::location::Service) -> &'static str { protocols::location::Service::name(a) }
fn location_service_title(a: &protocols::location::Service) -> &'static str { protocols::location::Service::title(a) }
fn location_service_summary(a: &protocols::location::Service) -> &'static str { protocols::location::Service::summary(a) }
implements!(protocols::location::Service: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice + protocols::Parameters);

use protocols::location::Setup as _;
fn location_setup_new(a: protocols::location::Service, b: &mapdata::StreetMap, c: mapdata::Bounds, d: f64) -> protocols::location::Setup { protocols::location::Setup::new(a, b, c, d) }
fn location_setup_learns_in_passing(a: &protocols::location::Setup) -> bool { protocols::location::Setup::learns_in_passing(a) }
implements!(protocols::location::Setup: Send + Sync + protocols::Parameters);

use protocols::location::Timer as _;
fn location_timer_as_relay(a: protocols::Tag) -> protocols::location::Timer { protocols::location::Timer::Relay(a) }
fn location_timer_as_no_answer(a: protocols::Tag) -> protocols::location::Timer { protocols::location::Timer::NoAnswer(a) }
fn location_timer_as_no_server(a: protocols::Tag) -> protocols::location::Timer { protocols::location::Timer::NoServer(a) }
fn location_timer_as_upkeep() -> protocols::location::Timer { protocols::location::Timer::Upkeep }
implements!(protocols::location::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::gls::Hello as _;
fn location_gls_hello_field_own(a: protocols::location::gls::Hello) -> protocols::location::Fix { a.own }
fn location_gls_hello_field_others(a: protocols::location::gls::Hello) -> Arc<[protocols::location::Fix]> { a.others }
implements!(protocols::location::gls::Hello: Clone + Debug + PartialEq + Send + Sync);

use protocols::location::gls::Params as _;
fn location_gls_params_field_hello_interval_s(a: protocols::location::gls::Params) -> f64 { a.hello_interval_s }
fn location_gls_params_field_cell_m(a: protocols::location::gls::Params) -> f64 { a.cell_m }
fn location_gls_params_field_update_distance_m(a: protocols::location::gls::Params) -> f64 { a.update_distance_m }
fn location_gls_params_field_refresh_s(a: protocols::location::gls::Params) -> f64 { a.refresh_s }
fn location_gls_params_field_timeout_s(a: protocols::location::gls::Params) -> f64 { a.timeout_s }
fn location_gls_params_field_retries(a: protocols::location::gls::Params) -> u32 { a.retries }
fn location_gls_params_field_cache_s(a: protocols::location::gls::Params) -> f64 { a.cache_s }
implements!(protocols::location::gls::Params: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::location::gls::Purpose as _;
fn location_gls_purpose_as_update() -> protocols::location::gls::Purpose { protocols::location::gls::Purpose::Update(any()) }
fn location_gls_purpose_as_query(a: mapdata::NodeId) -> protocols::location::gls::Purpose { protocols::location::gls::Purpose::Query(a) }
implements!(protocols::location::gls::Purpose: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::gls::Seek as _;
fn location_gls_seek_field_purpose(a: protocols::location::gls::Seek) -> protocols::location::gls::Purpose { a.purpose }
fn location_gls_seek_field_origin(a: protocols::location::gls::Seek) -> protocols::location::Fix { a.origin }
implements!(protocols::location::gls::Seek: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::hls::CellAnswer as _;
implements!(protocols::location::hls::CellAnswer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::hls::Params as _;
fn location_hls_params_field_updates(a: protocols::location::hls::Params) -> protocols::location::hls::Updates { a.updates }
fn location_hls_params_field_handovers(a: protocols::location::hls::Params) -> bool { a.handovers }
fn location_hls_params_field_server_answers(a: protocols::location::hls::Params) -> bool { a.server_answers }
fn location_hls_params_field_cell_m(a: protocols::location::hls::Params) -> f64 { a.cell_m }
fn location_hls_params_field_update_distance_m(a: protocols::location::hls::Params) -> f64 { a.update_distance_m }
fn location_hls_params_field_refresh_s(a: protocols::location::hls::Params) -> f64 { a.refresh_s }
fn location_hls_params_field_timeout_s(a: protocols::location::hls::Params) -> f64 { a.timeout_s }
fn location_hls_params_field_retries(a: protocols::location::hls::Params) -> u32 { a.retries }
fn location_hls_params_field_cache_s(a: protocols::location::hls::Params) -> f64 { a.cache_s }
implements!(protocols::location::hls::Params: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::location::hls::Record as _;
fn location_hls_record_field_fix(a: protocols::location::hls::Record) -> protocols::location::Fix { a.fix }
fn location_hls_record_field_level(a: protocols::location::hls::Record) -> u32 { a.level }
fn location_hls_record_field_cell(a: protocols::location::hls::Record) { _ = a.cell; }
implements!(protocols::location::hls::Record: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::hls::Request as _;
fn location_hls_request_field_asker(a: protocols::location::hls::Request) -> protocols::location::Fix { a.asker }
fn location_hls_request_field_sought(a: protocols::location::hls::Request) -> mapdata::NodeId { a.sought }
fn location_hls_request_field_cell(a: protocols::location::hls::Request) { _ = a.cell; }
implements!(protocols::location::hls::Request: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::location::hls::Updates as _;
fn location_hls_updates_as_direct() -> protocols::location::hls::Updates { protocols::location::hls::Updates::Direct }
fn location_hls_updates_as_indirect() -> protocols::location::hls::Updates { protocols::location::hls::Updates::Indirect }
implements!(protocols::location::hls::Updates: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::location::rls::Flooding as _;
fn location_rls_flooding_as_linear() -> protocols::location::rls::Flooding { protocols::location::rls::Flooding::Linear }
fn location_rls_flooding_as_exponential() -> protocols::location::rls::Flooding { protocols::location::rls::Flooding::Exponential }
fn location_rls_flooding_as_binary() -> protocols::location::rls::Flooding { protocols::location::rls::Flooding::Binary }
implements!(protocols::location::rls::Flooding: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::location::rls::Params as _;
fn location_rls_params_field_flooding(a: protocols::location::rls::Params) -> protocols::location::rls::Flooding { a.flooding }
fn location_rls_params_field_first_ttl(a: protocols::location::rls::Params) -> u32 { a.first_ttl }
fn location_rls_params_field_max_ttl(a: protocols::location::rls::Params) -> u32 { a.max_ttl }
fn location_rls_params_field_timeout_per_hop_ms(a: protocols::location::rls::Params) -> f64 { a.timeout_per_hop_ms }
fn location_rls_params_field_retries(a: protocols::location::rls::Params) -> u32 { a.retries }
fn location_rls_params_field_cache_s(a: protocols::location::rls::Params) -> f64 { a.cache_s }
fn location_rls_params_field_caching(a: protocols::location::rls::Params) -> bool { a.caching }
fn location_rls_params_field_cached_replies(a: protocols::location::rls::Params) -> bool { a.cached_replies }
fn location_rls_params_field_radial_timers(a: protocols::location::rls::Params) -> bool { a.radial_timers }
fn location_rls_params_field_max_delay_ms(a: protocols::location::rls::Params) -> f64 { a.max_delay_ms }
fn location_rls_params_field_suppression(a: protocols::location::rls::Params) -> bool { a.suppression }
fn location_rls_params_field_duplicates(a: protocols::location::rls::Params) -> u32 { a.duplicates }
fn location_rls_params_field_least_distance_m(a: protocols::location::rls::Params) -> f64 { a.least_distance_m }
implements!(protocols::location::rls::Params: Clone + Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::location::rls::Query as _;
fn location_rls_query_field_tag(a: protocols::location::rls::Query) -> protocols::Tag { a.tag }
fn location_rls_query_field_asker(a: protocols::location::rls::Query) -> protocols::location::Fix { a.asker }
fn location_rls_query_field_sought(a: protocols::location::rls::Query) -> mapdata::NodeId { a.sought }
fn location_rls_query_field_ttl(a: protocols::location::rls::Query) -> u32 { a.ttl }
fn location_rls_query_field_sender(a: protocols::location::rls::Query) -> mapdata::Point { a.sender }
implements!(protocols::location::rls::Query: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::mirp::Cargo as _;
fn mirp_cargo_as_data(a: protocols::Packet, b: protocols::mirp::Plan) -> protocols::mirp::Cargo { protocols::mirp::Cargo::Data(a, b) }
fn mirp_cargo_as_request() -> protocols::mirp::Cargo { protocols::mirp::Cargo::Request }
fn mirp_cargo_as_reply() -> protocols::mirp::Cargo { protocols::mirp::Cargo::Reply(any()) }
implements!(protocols::mirp::Cargo: Clone + Debug + PartialEq + Send + Sync);

use protocols::mirp::Flight as _;
fn mirp_flight_field_tag(a: protocols::mirp::Flight) -> protocols::Tag { a.tag }
fn mirp_flight_field_cargo(a: protocols::mirp::Flight) -> protocols::mirp::Cargo { a.cargo }
fn mirp_flight_field_hops(a: protocols::mirp::Flight) -> u32 { a.hops }
fn mirp_flight_field_legs(a: protocols::mirp::Flight) { _ = a.legs; }
fn mirp_flight_field_at_m(a: protocols::mirp::Flight) -> f64 { a.at_m }
fn mirp_flight_field_next_junction(a: protocols::mirp::Flight) -> Option<mapdata::JunctionId> { a.next_junction }
fn mirp_flight_field_last_junction(a: protocols::mirp::Flight) -> Option<mapdata::JunctionId> { a.last_junction }
fn mirp_flight_field_is_from_master(a: protocols::mirp::Flight) -> bool { a.is_from_master }
implements!(protocols::mirp::Flight: Clone + Debug + PartialEq + Send + Sync);

use protocols::mirp::Message as _;
fn mirp_message_as_travelling(a: protocols::mirp::Flight) -> protocols::mirp::Message { protocols::mirp::Message::Travelling(a) }
fn mirp_message_as_master_at_junction(a: mapdata::JunctionId, b: Duration) -> protocols::mirp::Message { protocols::mirp::Message::MasterAtJunction { junction: a, since: b } }
fn mirp_message_as_leaving_master(a: mapdata::JunctionId) -> protocols::mirp::Message { protocols::mirp::Message::LeavingMaster { junction: a } }
fn mirp_message_as_leaving_master_ack(a: mapdata::JunctionId) -> protocols::mirp::Message { protocols::mirp::Message::LeavingMasterAck { junction: a } }
fn mirp_message_as_exchange(a: mapdata::JunctionId) -> protocols::mirp::Message { protocols::mirp::Message::Exchange { junction: a, entries: any() } }
fn mirp_message_as_received(a: protocols::Tag, b: Option<(mapdata::NodeId, u32)>) -> protocols::mirp::Message { protocols::mirp::Message::Received { tag: a, copy: b } }
fn mirp_message_as_recall(a: mapdata::JunctionId, b: Duration) -> protocols::mirp::Message { protocols::mirp::Message::Recall { junction: a, since: b } }
implements!(protocols::mirp::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::mirp::Mirp as _;
implements!(protocols::mirp::Mirp: Default + Send + Sync + protocols::Protocol);

use protocols::mirp::Params as _;
fn mirp_params_field_pass_empty_junctions(a: protocols::mirp::Params) -> bool { a.pass_empty_junctions }
fn mirp_params_field_retries(a: protocols::mirp::Params) -> u32 { a.retries }
fn mirp_params_field_junction_radius_m(a: protocols::mirp::Params) -> f64 { a.junction_radius_m }
fn mirp_params_field_street_width_m(a: protocols::mirp::Params) -> f64 { a.street_width_m }
fn mirp_params_field_advert_interval_s(a: protocols::mirp::Params) -> f64 { a.advert_interval_s }
fn mirp_params_field_refresh_interval_s(a: protocols::mirp::Params) -> f64 { a.refresh_interval_s }
fn mirp_params_field_link_lifetime_s(a: protocols::mirp::Params) -> f64 { a.link_lifetime_s }
fn mirp_params_field_table_hops(a: protocols::mirp::Params) -> u32 { a.table_hops }
fn mirp_params_field_max_delay_ms(a: protocols::mirp::Params) -> f64 { a.max_delay_ms }
fn mirp_params_field_answer_margin_ms(a: protocols::mirp::Params) -> f64 { a.answer_margin_ms }
implements!(protocols::mirp::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::mirp::Plan as _;
fn mirp_plan_field_revision(a: protocols::mirp::Plan) -> u8 { a.revision }
fn mirp_plan_field_goal_m(a: protocols::mirp::Plan) -> Option<f64> { a.goal_m }
fn mirp_plan_field_failed(a: protocols::mirp::Plan) -> Vec<mapdata::StreetId> { a.failed }
implements!(protocols::mirp::Plan: Clone + Debug + Default + PartialEq + Send + Sync);

use protocols::mirp::Timer as _;
fn mirp_timer_as_look() -> protocols::mirp::Timer { protocols::mirp::Timer::Look }
fn mirp_timer_as_master_at_junction(a: u32) -> protocols::mirp::Timer { protocols::mirp::Timer::MasterAtJunction(a) }
fn mirp_timer_as_new_master(a: u32) -> protocols::mirp::Timer { protocols::mirp::Timer::NewMaster(a) }
fn mirp_timer_as_contention(a: protocols::Tag, b: u32) -> protocols::mirp::Timer { protocols::mirp::Timer::Contention(a, b) }
fn mirp_timer_as_retry(a: protocols::Tag, b: u32) -> protocols::mirp::Timer { protocols::mirp::Timer::Retry(a, b) }
implements!(protocols::mirp::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::pbr_dv::Message as _;
fn pbr_dv_message_as_greedy() -> protocols::pbr_dv::Message { protocols::pbr_dv::Message::Greedy(any()) }
fn pbr_dv_message_as_request() -> protocols::pbr_dv::Message { protocols::pbr_dv::Message::Request(any()) }
fn pbr_dv_message_as_reply() -> protocols::pbr_dv::Message { protocols::pbr_dv::Message::Reply(any()) }
fn pbr_dv_message_as_detour(a: protocols::Packet) -> protocols::pbr_dv::Message { protocols::pbr_dv::Message::Detour(a, any()) }
implements!(protocols::pbr_dv::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::pbr_dv::Params as _;
fn pbr_dv_params_field_first_ttl(a: protocols::pbr_dv::Params) -> u32 { a.first_ttl }
fn pbr_dv_params_field_max_ttl(a: protocols::pbr_dv::Params) -> u32 { a.max_ttl }
fn pbr_dv_params_field_jitter_ms(a: protocols::pbr_dv::Params) -> f64 { a.jitter_ms }
fn pbr_dv_params_field_route_lifetime_s(a: protocols::pbr_dv::Params) -> f64 { a.route_lifetime_s }
fn pbr_dv_params_field_buffer_packets(a: protocols::pbr_dv::Params) -> u32 { a.buffer_packets }
fn pbr_dv_params_field_beacon_interval_s(a: protocols::pbr_dv::Params) -> f64 { a.beacon_interval_s }
fn pbr_dv_params_field_expiry_intervals(a: protocols::pbr_dv::Params) -> f64 { a.expiry_intervals }
fn pbr_dv_params_field_mac_callback(a: protocols::pbr_dv::Params) -> bool { a.mac_callback }
implements!(protocols::pbr_dv::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::pbr_dv::PbrDv as _;
implements!(protocols::pbr_dv::PbrDv: Default + Send + Sync + protocols::Protocol);

use protocols::pbr_dv::Timer as _;
fn pbr_dv_timer_as_beacon() -> protocols::pbr_dv::Timer { protocols::pbr_dv::Timer::Beacon(any()) }
fn pbr_dv_timer_as_recovery() -> protocols::pbr_dv::Timer { protocols::pbr_dv::Timer::Recovery(any()) }
implements!(protocols::pbr_dv::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::river::Body as _;
fn river_body_as_beacon() -> protocols::river::Body { protocols::river::Body::Beacon }
fn river_body_as_probe(a: protocols::river::Probe) -> protocols::river::Body { protocols::river::Body::Probe(a) }
fn river_body_as_data(a: protocols::Packet, b: protocols::river::Route, c: Option<protocols::river::Route>) -> protocols::river::Body { protocols::river::Body::Data { packet: a, route: b, arrival: c } }
implements!(protocols::river::Body: Clone + Debug + PartialEq + Send + Sync);

use protocols::river::KnownEdges as _;
fn river_known_edges_field_edges(a: protocols::river::KnownEdges) { _ = a.edges; }
implements!(protocols::river::KnownEdges: Clone + Debug + Default + PartialEq + Send + Sync);

use protocols::river::Message as _;
fn river_message_field_position(a: protocols::river::Message) -> Option<mapdata::Point> { a.position }
fn river_message_field_known_edges(a: protocols::river::Message) -> protocols::river::KnownEdges { a.known_edges }
fn river_message_field_body(a: protocols::river::Message) -> protocols::river::Body { a.body }
implements!(protocols::river::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::river::Params as _;
fn river_params_field_rerouting(a: protocols::river::Params) -> protocols::river::Rerouting { a.rerouting }
fn river_params_field_probes(a: protocols::river::Params) -> bool { a.probes }
fn river_params_field_probe_interval_s(a: protocols::river::Params) -> f64 { a.probe_interval_s }
fn river_params_field_eavesdropping(a: protocols::river::Params) -> bool { a.eavesdropping }
fn river_params_field_weighted_routes(a: protocols::river::Params) -> bool { a.weighted_routes }
fn river_params_field_beacon_edges(a: protocols::river::Params) -> u32 { a.beacon_edges }
fn river_params_field_probe_edges(a: protocols::river::Params) -> u32 { a.probe_edges }
fn river_params_field_data_edges(a: protocols::river::Params) -> u32 { a.data_edges }
fn river_params_field_reliability_default_s(a: protocols::river::Params) -> f64 { a.reliability_default_s }
fn river_params_field_waiting_multiplier(a: protocols::river::Params) -> f64 { a.waiting_multiplier }
fn river_params_field_weigh_by_length(a: protocols::river::Params) -> bool { a.weigh_by_length }
fn river_params_field_vertex_range_m(a: protocols::river::Params) -> f64 { a.vertex_range_m }
fn river_params_field_past_anchor(a: protocols::river::Params) -> bool { a.past_anchor }
fn river_params_field_beyond_anchor(a: protocols::river::Params) -> bool { a.beyond_anchor }
fn river_params_field_beacon_interval_s(a: protocols::river::Params) -> f64 { a.beacon_interval_s }
fn river_params_field_expiry_intervals(a: protocols::river::Params) -> f64 { a.expiry_intervals }
fn river_params_field_mac_callback(a: protocols::river::Params) -> bool { a.mac_callback }
fn river_params_field_implicit_beacons(a: protocols::river::Params) -> bool { a.implicit_beacons }
implements!(protocols::river::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::river::Probe as _;
fn river_probe_field_leg(a: protocols::river::Probe) { _ = a.leg; }
fn river_probe_field_ends(a: protocols::river::Probe) -> [mapdata::Point; 2] { a.ends }
fn river_probe_field_path(a: protocols::river::Probe) { _ = a.path; }
fn river_probe_field_prober(a: protocols::river::Probe) -> mapdata::NodeId { a.prober }
fn river_probe_field_returning_to(a: protocols::river::Probe) -> Option<mapdata::Point> { a.returning_to }
fn river_probe_field_origin(a: protocols::river::Probe) -> mapdata::Point { a.origin }
fn river_probe_field_hops(a: protocols::river::Probe) -> u32 { a.hops }
implements!(protocols::river::Probe: Clone + Debug + PartialEq + Send + Sync);

use protocols::river::Rerouting as _;
fn river_rerouting_as_recovery() -> protocols::river::Rerouting { protocols::river::Rerouting::Recovery }
fn river_rerouting_as_recalculation() -> protocols::river::Rerouting { protocols::river::Rerouting::Recalculation }
fn river_rerouting_as_both() -> protocols::river::Rerouting { protocols::river::Rerouting::Both }
fn river_rerouting_as_neither() -> protocols::river::Rerouting { protocols::river::Rerouting::Neither }
implements!(protocols::river::Rerouting: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::river::River as _;
implements!(protocols::river::River: Default + Send + Sync + protocols::Protocol);

use protocols::river::Route as _;
fn river_route_field_legs(a: protocols::river::Route) { _ = a.legs; }
fn river_route_field_path(a: protocols::river::Route) { _ = a.path; }
fn river_route_field_weights(a: protocols::river::Route) { _ = a.weights; }
fn river_route_field_is_retreat(a: protocols::river::Route) -> bool { a.is_retreat }
implements!(protocols::river::Route: Clone + Debug + Default + PartialEq + Send + Sync);

use protocols::river::Timer as _;
fn river_timer_as_beacon() -> protocols::river::Timer { protocols::river::Timer::Beacon }
fn river_timer_as_probe() -> protocols::river::Timer { protocols::river::Timer::Probe }
implements!(protocols::river::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::vsr::Acknowledgement as _;
fn vsr_acknowledgement_as_mac() -> protocols::vsr::Acknowledgement { protocols::vsr::Acknowledgement::Mac }
fn vsr_acknowledgement_as_passive() -> protocols::vsr::Acknowledgement { protocols::vsr::Acknowledgement::Passive }
fn vsr_acknowledgement_as_active() -> protocols::vsr::Acknowledgement { protocols::vsr::Acknowledgement::Active }
implements!(protocols::vsr::Acknowledgement: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync + protocols::Choice);

use protocols::vsr::Beat as _;
fn vsr_beat_field_leader(a: protocols::vsr::Beat) -> protocols::vsr::Leader { a.leader }
fn vsr_beat_field_time(a: protocols::vsr::Beat) -> Duration { a.time }
fn vsr_beat_field_depth(a: protocols::vsr::Beat) -> u32 { a.depth }
implements!(protocols::vsr::Beat: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::vsr::Bridge as _;
fn vsr_bridge_field_beat(a: protocols::vsr::Bridge) -> protocols::vsr::Beat { a.beat }
fn vsr_bridge_field_path(a: protocols::vsr::Bridge) -> protocols::vsr::Nodes { a.path }
implements!(protocols::vsr::Bridge: Clone + Debug + PartialEq + Send + Sync);

use protocols::vsr::Cargo as _;
fn vsr_cargo_as_data(a: protocols::Packet) -> protocols::vsr::Cargo { protocols::vsr::Cargo::Data(a) }
fn vsr_cargo_as_reply(a: protocols::Tag, b: mapdata::NodeId, c: u32) -> protocols::vsr::Cargo { protocols::vsr::Cargo::Reply { tag: a, asker: b, hops: c } }
implements!(protocols::vsr::Cargo: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::vsr::Hello as _;
fn vsr_hello_field_origin(a: protocols::vsr::Hello) -> mapdata::NodeId { a.origin }
fn vsr_hello_field_number(a: protocols::vsr::Hello) -> u32 { a.number }
fn vsr_hello_field_hops(a: protocols::vsr::Hello) -> u32 { a.hops }
fn vsr_hello_field_reach(a: protocols::vsr::Hello) -> u32 { a.reach }
fn vsr_hello_field_state(a: protocols::vsr::Hello) -> protocols::vsr::State { a.state }
fn vsr_hello_field_weight(a: protocols::vsr::Hello) -> f32 { a.weight }
fn vsr_hello_field_lists(a: protocols::vsr::Hello) -> Option<protocols::vsr::Lists> { a.lists }
implements!(protocols::vsr::Hello: Clone + Debug + PartialEq + Send + Sync);

use protocols::vsr::Leader as _;
fn vsr_leader_field_is_vehicle(a: protocols::vsr::Leader) -> bool { a.is_vehicle }
fn vsr_leader_field_since(a: protocols::vsr::Leader) -> Duration { a.since }
fn vsr_leader_field_id(a: protocols::vsr::Leader) -> mapdata::NodeId { a.id }
implements!(protocols::vsr::Leader: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Send + Sync);

use protocols::vsr::Lists as _;
fn vsr_lists_field_neighbours(a: protocols::vsr::Lists) -> protocols::vsr::Nodes { a.neighbours }
fn vsr_lists_field_clusters(a: protocols::vsr::Lists) -> protocols::vsr::Nodes { a.clusters }
implements!(protocols::vsr::Lists: Clone + Debug + PartialEq + Send + Sync);

use protocols::vsr::Message as _;
fn vsr_message_as_hello(a: protocols::vsr::Hello) -> protocols::vsr::Message { protocols::vsr::Message::Hello(a) }
fn vsr_message_as_ap_hello(a: protocols::vsr::Beat, b: Option<mapdata::NodeId>) -> protocols::vsr::Message { protocols::vsr::Message::ApHello { beat: a, parent: b } }
fn vsr_message_as_cluster_hello(a: protocols::Tag, b: mapdata::NodeId, c: u32) -> protocols::vsr::Message { protocols::vsr::Message::ClusterHello { tag: a, head: b, hops: c } }
fn vsr_message_as_invite(a: mapdata::NodeId, b: u32) -> protocols::vsr::Message { protocols::vsr::Message::Invite { dominator: a, hops: b } }
fn vsr_message_as_join(a: protocols::Tag, b: protocols::vsr::Bridge) -> protocols::vsr::Message { protocols::vsr::Message::Join { tag: a, bridge: b } }
fn vsr_message_as_connect(a: protocols::vsr::Bridge) -> protocols::vsr::Message { protocols::vsr::Message::Connect(a) }
fn vsr_message_as_reconnect_request(a: protocols::Tag, b: protocols::vsr::Nodes) -> protocols::vsr::Message { protocols::vsr::Message::ReconnectRequest { tag: a, path: b } }
fn vsr_message_as_reconnect_reply(a: protocols::vsr::Bridge) -> protocols::vsr::Message { protocols::vsr::Message::ReconnectReply(a) }
fn vsr_message_as_break() -> protocols::vsr::Message { protocols::vsr::Message::Break }
fn vsr_message_as_request(a: protocols::vsr::Request) -> protocols::vsr::Message { protocols::vsr::Message::Request(a) }
fn vsr_message_as_routed(a: protocols::vsr::Routed) -> protocols::vsr::Message { protocols::vsr::Message::Routed(a) }
fn vsr_message_as_ack(a: protocols::PacketId) -> protocols::vsr::Message { protocols::vsr::Message::Ack(a) }
implements!(protocols::vsr::Message: Clone + Debug + PartialEq + Send + Sync + protocols::Message);

use protocols::vsr::Nodes as _;

use protocols::vsr::Params as _;
fn vsr_params_field_backbone_hops(a: protocols::vsr::Params) -> u32 { a.backbone_hops }
fn vsr_params_field_cluster_hops(a: protocols::vsr::Params) -> u32 { a.cluster_hops }
fn vsr_params_field_hello_interval_s(a: protocols::vsr::Params) -> f64 { a.hello_interval_s }
fn vsr_params_field_leader_interval_s(a: protocols::vsr::Params) -> f64 { a.leader_interval_s }
fn vsr_params_field_missed_leader_hellos(a: protocols::vsr::Params) -> u32 { a.missed_leader_hellos }
fn vsr_params_field_reconnect_tries(a: protocols::vsr::Params) -> u32 { a.reconnect_tries }
fn vsr_params_field_election_ms(a: protocols::vsr::Params) -> f64 { a.election_ms }
fn vsr_params_field_best_degree(a: protocols::vsr::Params) -> u32 { a.best_degree }
fn vsr_params_field_acknowledgement(a: protocols::vsr::Params) -> protocols::vsr::Acknowledgement { a.acknowledgement }
fn vsr_params_field_ack_timeout_ms(a: protocols::vsr::Params) -> f64 { a.ack_timeout_ms }
fn vsr_params_field_retransmissions(a: protocols::vsr::Params) -> u32 { a.retransmissions }
fn vsr_params_field_avoided_hops(a: protocols::vsr::Params) -> u32 { a.avoided_hops }
fn vsr_params_field_route_lifetime_s(a: protocols::vsr::Params) -> f64 { a.route_lifetime_s }
fn vsr_params_field_request_retries(a: protocols::vsr::Params) -> u32 { a.request_retries }
fn vsr_params_field_jitter_ms(a: protocols::vsr::Params) -> f64 { a.jitter_ms }
fn vsr_params_field_duplicates(a: protocols::vsr::Params) -> u32 { a.duplicates }
fn vsr_params_field_buffer_packets(a: protocols::vsr::Params) -> u32 { a.buffer_packets }
implements!(protocols::vsr::Params: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + protocols::Parameters);

use protocols::vsr::Request as _;
fn vsr_request_field_tag(a: protocols::vsr::Request) -> protocols::Tag { a.tag }
fn vsr_request_field_source(a: protocols::vsr::Request) -> mapdata::NodeId { a.source }
fn vsr_request_field_destination(a: protocols::vsr::Request) -> mapdata::NodeId { a.destination }
fn vsr_request_field_clusters(a: protocols::vsr::Request) -> protocols::vsr::Nodes { a.clusters }
fn vsr_request_field_toward(a: protocols::vsr::Request) -> Option<mapdata::NodeId> { a.toward }
fn vsr_request_field_hops(a: protocols::vsr::Request) -> u32 { a.hops }
fn vsr_request_field_is_retry(a: protocols::vsr::Request) -> bool { a.is_retry }
implements!(protocols::vsr::Request: Clone + Debug + PartialEq + Send + Sync);

use protocols::vsr::Role as _;
fn vsr_role_as_isolated() -> protocols::vsr::Role { protocols::vsr::Role::Isolated }
fn vsr_role_as_active() -> protocols::vsr::Role { protocols::vsr::Role::Active }
fn vsr_role_as_dominatee(a: mapdata::NodeId, b: u32) -> protocols::vsr::Role { protocols::vsr::Role::Dominatee { dominator: a, hops: b } }
fn vsr_role_as_dominator() -> protocols::vsr::Role { protocols::vsr::Role::Dominator }
implements!(protocols::vsr::Role: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use protocols::vsr::Routed as _;
fn vsr_routed_field_cargo(a: protocols::vsr::Routed) -> protocols::vsr::Cargo { a.cargo }
fn vsr_routed_field_source(a: protocols::vsr::Routed) -> mapdata::NodeId { a.source }
fn vsr_routed_field_clusters(a: protocols::vsr::Routed) -> protocols::vsr::Nodes { a.clusters }
fn vsr_routed_field_passed(a: protocols::vsr::Routed) -> protocols::vsr::Nodes { a.passed }
fn vsr_routed_field_trail(a: protocols::vsr::Routed) -> protocols::vsr::Nodes { a.trail }
implements!(protocols::vsr::Routed: Clone + Debug + PartialEq + Send + Sync);

use protocols::vsr::State as _;
fn vsr_state_field_role(a: protocols::vsr::State) -> protocols::vsr::Role { a.role }
fn vsr_state_field_leader(a: protocols::vsr::State) -> Option<protocols::vsr::Leader> { a.leader }
fn vsr_state_field_head(a: protocols::vsr::State) -> Option<mapdata::NodeId> { a.head }
implements!(protocols::vsr::State: Clone + Copy + Debug + Default + PartialEq + Send + Sync);

use protocols::vsr::Timer as _;
fn vsr_timer_as_hello() -> protocols::vsr::Timer { protocols::vsr::Timer::Hello }
fn vsr_timer_as_review() -> protocols::vsr::Timer { protocols::vsr::Timer::Review }
fn vsr_timer_as_pulse() -> protocols::vsr::Timer { protocols::vsr::Timer::Pulse }
fn vsr_timer_as_announce() -> protocols::vsr::Timer { protocols::vsr::Timer::Announce }
fn vsr_timer_as_relay(a: protocols::Tag) -> protocols::vsr::Timer { protocols::vsr::Timer::Relay(a) }
fn vsr_timer_as_relay_beat() -> protocols::vsr::Timer { protocols::vsr::Timer::RelayBeat }
fn vsr_timer_as_connect() -> protocols::vsr::Timer { protocols::vsr::Timer::Connect }
fn vsr_timer_as_no_reply(a: protocols::Tag) -> protocols::vsr::Timer { protocols::vsr::Timer::NoReply(a) }
fn vsr_timer_as_no_ack(a: u32) -> protocols::vsr::Timer { protocols::vsr::Timer::NoAck(a) }
implements!(protocols::vsr::Timer: Clone + Copy + Debug + PartialEq + Send + Sync);

use protocols::vsr::Vsr as _;
implements!(protocols::vsr::Vsr: Default + Send + Sync + protocols::Protocol);

fn const_wire_address() -> u32 { protocols::wire::ADDRESS }
fn const_wire_common() -> u32 { protocols::wire::COMMON }
fn const_wire_data_header() -> u32 { protocols::wire::DATA_HEADER }
fn const_wire_fix() -> u32 { protocols::wire::FIX }
fn const_wire_packet_id() -> u32 { protocols::wire::PACKET_ID }
fn const_wire_position() -> u32 { protocols::wire::POSITION }
fn const_wire_timestamp() -> u32 { protocols::wire::TIMESTAMP }
fn const_wire_velocity() -> u32 { protocols::wire::VELOCITY }
