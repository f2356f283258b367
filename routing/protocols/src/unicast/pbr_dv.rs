//! Position-based routing with distance-vector recovery (Füßler 2007, §4.4.2).
//!
//! It is greedy forwarding with beacons. At a local maximum, a search finds a route to a node that is nearer to the destination,
//! and there the packet is greedy again.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use crate::api::parameters::in_use;
use crate::api::protocol::parts;
use crate::shared::beaconed::BeaconTimer;
use crate::shared::recovery::{self, Detour, Recovery, Reply, Request, Rules};
use crate::shared::{beaconing, flooding, send_buffer, wire};
use crate::unicast::greedy::{self, Greedy};
use crate::{DropReason, Field, Heard, Listener, Node, Packet, Parameters, Protocol, Tag};

/// The time that a reply is allowed for each hop, with the queue and the repeats of the MAC.
const REPLY_HOP_MS: f64 = 20.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "PbrDv")]
pub struct Params {
    pub first_ttl: u32,
    pub max_ttl: u32,
    pub jitter_ms: f64,
    pub route_lifetime_s: f64,
    pub buffer_packets: u32,
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            first_ttl: 2,
            max_ttl: 16,
            jitter_ms: flooding::DEFAULT_JITTER_MS,
            route_lifetime_s: 3.0,
            buffer_packets: send_buffer::DEFAULT_PACKETS,
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let counts = [&mut self.first_ttl, &mut self.max_ttl, &mut self.buffer_packets];
        let beacons = beaconing::fields(
            &mut self.beacon_interval_s,
            &mut self.expiry_intervals,
            &mut self.mac_callback,
            &mut self.link_margin_db,
        );
        recovery::fields(counts, [&mut self.jitter_ms, &mut self.route_lifetime_s]).into_iter().chain(beacons).collect()
    }

    fn extensions(&self) -> Vec<&'static str> {
        in_use([beaconing::link_rule(self.link_margin_db)])
    }
}

impl Params {
    fn greedy(&self) -> greedy::Params {
        let Self { beacon_interval_s, expiry_intervals, mac_callback, link_margin_db, .. } = *self;
        greedy::Params { beacon_interval_s, expiry_intervals, mac_callback, link_margin_db, ..Default::default() }
    }

    fn rules(&self) -> Rules {
        let Self { first_ttl, max_ttl, jitter_ms, route_lifetime_s, buffer_packets, .. } = *self;
        Rules { first_ttl, max_ttl, jitter_ms, route_lifetime_s, buffer_packets, reply_hop_ms: REPLY_HOP_MS }
    }
}

type GreedyMessage = <Greedy as Protocol>::Message;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    /// A beacon, or a packet in greedy mode.
    Greedy(GreedyMessage),
    Request(Request),
    Reply(Reply),
    Detour(Packet, Detour),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Beacon(BeaconTimer),
    Recovery(recovery::Timer),
}

parts!(Message { Greedy(GreedyMessage), Request(Request), });
parts!(Timer { Beacon(BeaconTimer), Recovery(recovery::Timer), });

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        match self {
            Self::Greedy(message) => message.bytes(),
            Self::Request(_) => recovery::REQUEST_BYTES,
            Self::Reply(_) => recovery::REPLY_BYTES,
            Self::Detour(packet, _) => wire::DATA_HEADER + Detour::BYTES + packet.bytes,
        }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Greedy(message) => message.kind(),
            Self::Request(_) => "route request",
            Self::Reply(_) => "route reply",
            Self::Detour(..) => "data",
        }
    }

    fn packet(&self) -> Option<&Packet> {
        match self {
            Self::Greedy(message) => message.packet(),
            Self::Detour(packet, _) => Some(packet),
            Self::Request(_) | Self::Reply(_) => None,
        }
    }

    fn is_on_demand(&self) -> bool {
        matches!(self, Self::Request(_) | Self::Reply(_))
    }

    /// A reply that is addressed to one node is not taken back, as no other may be on its way.
    fn tag(&self) -> Option<Tag> {
        if let Self::Request(request) = self { Some(request.search) } else { None }
    }
}

#[derive(Default)]
pub struct PbrDv {
    greedy: Greedy,
    recovery: Recovery,
}

impl PbrDv {
    fn greedily(&mut self, node: &mut Node<'_, Self>, call: impl FnOnce(&mut Greedy, &mut Node<'_, Greedy>)) {
        for packet in
            node.lend(&node.params.greedy(), DropReason::NoCloserNeighbour, |node| call(&mut self.greedy, node))
        {
            self.escape(node, packet, node.position);
        }
    }

    fn escape(&mut self, node: &mut Node<'_, Self>, packet: Packet, stuck: Point) {
        if let Some(detour) = self.recovery.escape(node, node.params.rules(), packet, stuck) {
            self.follow(node, packet, detour);
        }
    }

    fn follow(&mut self, node: &mut Node<'_, Self>, packet: Packet, detour: Detour) {
        let out = self.recovery.way(detour.search).out.filter(|out| out.hops > 0);
        if recovery::is_exit(node, &packet, detour.stuck) {
            self.originate(node, packet);
        } else if node.must_forward(packet) {
            // Where the route has broken or its exit has fallen back, a new search must get past the same local maximum.
            let Some(out) = out else { return self.escape(node, packet, detour.stuck) };
            node.explain("Recovery", "Along the route that the search found, to a vehicle beyond the local maximum.");
            node.unicast(out.next, Message::Detour(packet.hopped(), detour));
        }
    }
}

impl Protocol for PbrDv {
    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.greedily(node, Greedy::start);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.greedily(node, |greedy, node| greedy.originate(node, packet));
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, Heard { from, to, message }: Heard<'_, Message>) {
        let (rules, is_addressee) = (node.params.rules(), to == Some(node.id));
        match *message {
            Message::Greedy(ref message) => {
                self.greedily(node, |greedy, node| greedy.receive(node, Heard { from, to, message }))
            }
            Message::Request(ref request) => self.recovery.on_request(node, rules, from, request),
            Message::Reply(reply) => {
                for (packet, detour) in
                    self.recovery.on_reply(node, rules, (from, reply), is_addressee.then_some(Duration::ZERO))
                {
                    self.follow(node, packet, detour);
                }
            }
            Message::Detour(packet, detour) if is_addressee => self.follow(node, packet, detour),
            Message::Detour(..) => {}
        }
    }

    #[inline]
    fn only_takes_note(listener: &Listener<'_, Self>, heard: Heard<'_, Message>) -> bool {
        matches!(heard.message, Message::Greedy(_)) && heard.to != Some(listener.id)
    }

    #[inline]
    fn take_note(&mut self, time: Duration, from: NodeId, message: &Message) {
        if let Message::Greedy(message) = message {
            self.greedy.take_note(time, from, message);
        }
    }

    fn take_beacon(&mut self, node: &Node<'_, Self>, from: NodeId, position: Point) {
        self.greedy.take_note(node.now, from, &GreedyMessage::Beacon { position, velocity: None });
    }

    fn link_margin_db(params: &Self::Params) -> f64 {
        params.link_margin_db
    }

    fn take_signal(&mut self, from: NodeId, is_weak: bool) {
        self.greedy.take_signal(from, is_weak);
    }

    fn mostly_sends(timer: Timer) -> bool {
        matches!(timer, Timer::Beacon(_))
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        match timer {
            Timer::Beacon(timer) => self.greedily(node, |greedy, node| greedy.timer(node, timer)),
            Timer::Recovery(timer) => {
                if let Some((back, reply)) = self.recovery.timer(node, node.params.rules(), timer) {
                    node.unicast(back, Message::Reply(reply));
                }
            }
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        match message {
            Message::Greedy(message) => {
                self.greedily(node, |greedy, node| greedy.link_failed(node, neighbour, message))
            }
            Message::Detour(packet, detour) if node.params.mac_callback => {
                node.reclaim(neighbour);
                self.recovery.forget(detour.search, &packet);
                self.escape(node, packet.unhopped(), detour.stuck);
            }
            Message::Detour(packet, _) => node.drop_packet(packet.unhopped(), DropReason::LinkFailed),
            Message::Request(_) | Message::Reply(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Action;
    use crate::api::test_bench::{Actions, Bench, OWN, PACKET, all_sent, kinds, next_hop, sent};

    const SEARCH: Tag = Tag::Control(NodeId(7), 1);
    const REQUEST: Request = Request { search: SEARCH, stuck: Point::new(100.0, 0.0), sought: PACKET, hops: 1, ttl: 2 };

    fn requests(actions: &Actions<PbrDv>) -> Vec<Request> {
        let request = |(_, message)| if let Message::Request(request) = message { Some(request) } else { None };
        all_sent(actions).into_iter().filter_map(request).collect()
    }

    fn reply(search: Tag, hops_back: u32) -> Message {
        Message::Reply(Reply { search, exit: NodeId(8), exit_at: Point::new(300.0, 0.0), hops_out: 1, hops_back })
    }

    #[test]
    fn rings_double_up_to_the_widest_and_then_the_packet_is_given_up() {
        let mut bench = Bench::<PbrDv>::new(Params::default(), 0.0, 0.0);
        let mut actions = bench.originate(PACKET);
        actions.extend(bench.pass(5.0));
        assert_eq!(requests(&actions).iter().map(|request| request.ttl).collect::<Vec<_>>(), [2, 4, 8, 16]);
        assert_eq!(actions.last(), Some(&Action::Drop(PACKET, DropReason::NoRoute)));
    }

    #[test]
    fn exit_replies_and_any_other_node_relays_while_the_ttl_lasts() {
        let answer = |x, hops| {
            let mut bench = Bench::<PbrDv>::new(Params::default(), x, 0.0);
            bench.hear(1, None, Message::Request(Request { hops, ..REQUEST }));
            kinds(&bench.pass(1.0))
        };
        assert_eq!(answer(150.0, 2), [(Some(1), "route reply")]);
        assert_eq!((answer(50.0, 1), answer(50.0, 2)), (vec![(None, "route request")], vec![]));
    }

    #[test]
    fn way_out_serves_later_packets_until_it_expires_or_breaks() {
        let mut bench = Bench::<PbrDv>::new(Params::default(), 0.0, 0.0);
        let search = requests(&bench.originate(PACKET))[0].search;
        assert_eq!(next_hop(&bench.hear(4, Some(OWN), reply(search, 1))), Some(4));
        let later = bench.originate(PACKET);
        assert_eq!(kinds(&later), [(Some(4), "data")]);
        let search = requests(&bench.fail(&later))[0].search;
        bench.hear(5, Some(OWN), reply(search, 1));
        bench.pass(3.1);
        assert_eq!(kinds(&bench.originate(PACKET)), [(None, "route request")]);
    }

    #[test]
    fn relay_whose_route_breaks_searches_for_an_exit_from_the_same_local_maximum() {
        let mut bench = Bench::<PbrDv>::new(Params::default(), 0.0, 0.0);
        bench.hear(7, None, Message::Request(REQUEST));
        bench.pass(0.1);
        bench.hear(4, Some(OWN), reply(SEARCH, 2));
        assert!(matches!(sent(&bench.pass(0.0)), Some((Some(NodeId(7)), Message::Reply(Reply { hops_out: 2, .. })))));
        let detour = Detour { search: SEARCH, stuck: REQUEST.stuck, exit_at: Point::ZERO };
        let onward = bench.hear(7, Some(OWN), Message::Detour(PACKET, detour));
        assert_eq!((next_hop(&onward), requests(&bench.fail(&onward))[0].stuck), (Some(4), REQUEST.stuck));
    }
}
