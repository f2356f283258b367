//! Virtual structure routing (Martin 2005, §4).
//!
//! It uses no positions. The *dominators* form a connected backbone under a *leader*, and every other node is the
//! *dominatee* of one near by. The backbone is cut into clusters. Within a cluster, hellos tell every node every link.
//! Between clusters, a request floods the backbone and finds a route of clusters. Roadside units are the access points.

mod acks;
mod backbone;
mod clusters;
mod election;
mod message;
mod neighbourhood;
mod params;
mod routing;
#[cfg(test)]
mod tests;

use std::time::Duration;

use rand::RngExt;
use streetlink_mapdata::NodeId;

use self::acks::Unacknowledged;
use self::backbone::Seat;
pub use self::message::{Beat, Bridge, Cargo, Hello, Leader, Lists, Message, Nodes, Request, Role, Routed, State};
use self::neighbourhood::Neighbourhood;
pub use self::params::{Acknowledgement, Params};
use self::routing::Discovery;
use crate::shared::flooding::{self, Floods};
use crate::shared::memory::{Expiring, PacketMemory};
use crate::shared::send_buffer::SendBuffer;
use crate::{BackboneRole, Heard, Node, Packet, Protocol, Rank, Tag};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Hello,
    /// One step of the elections and of the upkeep.
    Review,
    /// Leaders and clusterheads send their hellos.
    Pulse,
    Announce,
    Relay(Tag),
    RelayBeat,
    /// It has waited for a shorter bridge than the one that a Join offers.
    Connect,
    NoReply(Tag),
    NoAck(u32),
}

#[derive(Default)]
pub struct Vsr {
    state: State,
    /// When it took its present role, and when it last had a clusterhead as a dominator.
    role_since: Duration,
    headless_since: Duration,
    /// What it last said of itself.
    announced: State,
    is_announcing: bool,
    around: Neighbourhood,
    /// Only a dominator's is in use.
    seat: Seat,
    /// The clusterheads that it hears, each with its hops.
    heads: Expiring<NodeId, (u32, NodeId)>,
    count: u32,
    /// Each waiting message with its addressee. Hellos are many, and pass in moments.
    floods: Floods<(Option<NodeId>, Message), 2>,
    routes: Expiring<NodeId, Nodes>,
    discoveries: SendBuffer<Discovery>,
    /// The node that it had each routed message from.
    seen: PacketMemory<Option<NodeId>>,
    unacknowledged: Vec<Unacknowledged>,
}

fn is_unit(node: &Node<'_, Vsr>) -> bool {
    node.id >= node.first_unit
}

fn set_timer_in(node: &mut Node<'_, Vsr>, span_s: std::ops::Range<f64>, timer: Timer) {
    let delay = Duration::from_secs_f64(node.rng.random_range(span_s));
    node.set_timer(delay, timer);
}

impl Vsr {
    fn relay(&mut self, node: &mut Node<'_, Self>, tag: Tag, to: Option<NodeId>, message: Message) {
        // The fixed part lets a copy with fewer hops come first.
        let delay =
            Duration::from_secs_f64(0.5e-3 * node.params.jitter_ms) + flooding::jitter(node, node.params.jitter_ms);
        self.floods.relay(node, (tag, (to, message)), delay, Timer::Relay(tag));
    }

    fn review(&mut self, node: &mut Node<'_, Self>) {
        self.around.expire(node);
        if self.state.role == Role::Dominator {
            self.keep_connected(node);
        }
        if self.state.role == Role::Dominator {
            self.keep_head(node);
        } else {
            self.find_role(node);
        }
        self.invite_outsiders(node);
        self.release(node);
    }

    /// Tells the neighbourhood of a change, a moment later so that neighbours which change together do not collide.
    fn announce(&mut self, node: &mut Node<'_, Self>) {
        if self.state != self.announced && !std::mem::replace(&mut self.is_announcing, true) {
            let delay = flooding::jitter(node, node.params.election_ms / 4.0);
            node.set_timer(delay, Timer::Announce);
        }
    }
}

impl Protocol for Vsr {
    const USES_POSITIONS: bool = false;

    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.role_since = node.now;
        let step_s = node.params.steps(1).as_secs_f64();
        set_timer_in(node, 0.0..2.0 * step_s, Timer::Hello);
        set_timer_in(node, 0.0..step_s, Timer::Review);
        set_timer_in(node, 0.0..node.params.leader_interval_s, Timer::Pulse);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.send(node, packet);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, Heard { from, to, message }: Heard<'_, Message>) {
        self.around.links.hear_of(from, node.now);
        let is_addressee = to == Some(node.id);
        match message {
            Message::Hello(hello) => self.on_hello(node, from, hello),
            &Message::ApHello { beat, parent } => self.on_ap_hello(node, from, beat, parent),
            &Message::ClusterHello { tag, head, hops } => self.on_cluster_hello(node, tag, head, hops),
            &Message::Invite { dominator, hops } if is_addressee => self.pass_invitation(node, dominator, hops),
            Message::Invite { .. } => self.around.leave_invitations_to_others(),
            Message::Join { tag, bridge } => self.on_join(node, *tag, bridge),
            Message::Connect(bridge) if is_addressee => self.on_connect(node, bridge),
            Message::ReconnectRequest { tag, path } => self.on_reconnect_request(node, *tag, path, is_addressee),
            Message::ReconnectReply(bridge) if is_addressee => self.on_reconnect_reply(node, bridge),
            Message::Break => self.on_break(node),
            Message::Request(request) if is_addressee || to.is_none() => self.on_request(node, request, to.is_none()),
            Message::Request(request) if self.floods.knows(request.tag) && self.state.role != Role::Dominator => {
                self.floods.hear(node, request.tag, node.params.silencing_copies());
            }
            Message::Routed(routed) if is_addressee => self.on_routed(node, from, routed),
            Message::Routed(Routed { cargo: Cargo::Data(packet), .. })
                if node.params.acknowledgement == Acknowledgement::Passive =>
            {
                self.on_ack(node, from, packet.id);
            }
            &Message::Ack(packet) if is_addressee => self.on_ack(node, from, packet),
            _ => {}
        }
        self.announce(node);
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        let params = node.params;
        match timer {
            Timer::Hello => {
                self.say_hello(node, true);
                set_timer_in(node, 0.9 * params.hello_interval_s..1.1 * params.hello_interval_s, timer);
            }
            Timer::Review => {
                self.review(node);
                node.set_timer(params.steps(1), timer);
            }
            Timer::Pulse => {
                self.beat_if_leader(node);
                self.call_cluster(node);
                node.set_timer(params.leader_intervals(1.0), timer);
            }
            Timer::Announce => {
                self.is_announcing = false;
                if self.state != self.announced {
                    self.say_hello(node, false);
                }
            }
            Timer::Relay(tag) => match self.floods.take(tag) {
                Some((Some(to), message)) => node.unicast(to, message),
                Some((None, message)) => node.broadcast(message),
                None => {}
            },
            Timer::RelayBeat => self.relay_beat(node),
            Timer::Connect => self.connect(node),
            Timer::NoReply(request) => _ = self.on_no_reply(node, request),
            Timer::NoAck(number) => self.on_no_ack(node, number),
        }
        self.announce(node);
    }

    fn backbone_role(&self, node: &Node<'_, Self>) -> Option<BackboneRole> {
        let (rank, parent) = match self.state.role {
            Role::Isolated | Role::Active => (Rank::Outside, None),
            Role::Dominatee { dominator, .. } => (Rank::Dominatee, Some(dominator)),
            Role::Dominator if self.leads(node) => (Rank::Leader, None),
            Role::Dominator => (Rank::Dominator, self.seat.parent),
        };
        Some(BackboneRole { rank, parent, head: self.state.head })
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        if node.params.acknowledgement == Acknowledgement::Mac {
            node.reclaim(neighbour);
            self.around.lose(neighbour);
            match message {
                Message::Routed(routed) => self.repair(node, routed),
                Message::Request(request) => node.broadcast(Message::Request(request)),
                Message::Connect(_) => self.on_failed_connect(neighbour),
                _ => {}
            }
        }
    }
}
