//! Ad hoc on-demand distance vector routing (Martin 2005, §3, after RFC 3561).
//!
//! It uses no positions. A source floods a request when it needs a route, the reply sets that route up hop by hop, and
//! an error takes it down when a link breaks.

mod discovery;
mod maintenance;
mod message;
mod params;
mod routes;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::time::Duration;

use rand::RngExt;
use streetlink_mapdata::NodeId;

use self::discovery::Discovery;
use self::maintenance::Awaited;
pub use self::message::{Message, Reply, Request};
pub use self::params::{LinkCheck, Params};
use self::routes::Routes;
use crate::shared::flooding::Floods;
use crate::shared::send_buffer::SendBuffer;
use crate::{DropReason, Heard, Node, Packet, Protocol};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    /// A request has waited for its jitter.
    Broadcast(Request),
    NoReply {
        request: u32,
    },
    Hello,
    /// Something that is awaited from a neighbour may be overdue.
    Silence,
}

#[derive(Default)]
pub struct Aodv {
    sequence: u32,
    requests: u32,
    routes: Routes,
    /// The requests that it has handled.
    seen: Floods<()>,
    /// Each waiting packet has its source with it.
    discoveries: SendBuffer<Discovery, NodeId>,
    /// Each with its deadline.
    awaited: Vec<(NodeId, Awaited, Duration)>,
    /// The neighbours whose silence breaks a link, and when each was last heard.
    watched: Vec<(NodeId, Duration)>,
    last_broadcast: Option<Duration>,
    request_limit: RateLimit,
    error_limit: RateLimit,
}

/// Ten a second, which is both RREQ_RATELIMIT and RERR_RATELIMIT.
#[derive(Default)]
struct RateLimit(VecDeque<Duration>);

impl RateLimit {
    fn next_free(&self, now: Duration) -> Duration {
        self.0.front().filter(|_| self.0.len() == 10).map_or(now, |oldest| now.max(*oldest + Duration::from_secs(1)))
    }

    /// Books a turn, and says how long it is until then.
    fn delay(&mut self, now: Duration) -> Duration {
        let turn = self.next_free(now);
        self.0.drain(..self.0.len() / 10);
        self.0.push_back(turn);
        turn - now
    }

    /// Books a turn if there is one now.
    fn allows(&mut self, now: Duration) -> bool {
        self.next_free(now) == now && self.delay(now).is_zero()
    }
}

impl Aodv {
    fn broadcast(&mut self, node: &mut Node<'_, Self>, message: Message) {
        self.last_broadcast = Some(node.now);
        node.broadcast(message);
    }

    /// `from` is the node before, if the packet has just come.
    fn forward(&mut self, node: &mut Node<'_, Self>, packet: Packet, source: NodeId, from: Option<NodeId>) {
        let (now, until, destination) = (node.now, node.now + node.params.active_route_timeout(), packet.destination);
        // A packet proves only the way that it came.
        for behind in from.into_iter().chain([source]) {
            if self.routes.valid(behind, now).is_some_and(|route| Some(route.next) == from) {
                self.routes.refresh(behind, now, until);
            }
        }
        if !node.must_forward(packet) {
            return;
        }
        if let Some(next) = self.routes.valid(destination, now).map(|route| route.next) {
            [destination, next].into_iter().for_each(|ahead| self.routes.refresh(ahead, now, until));
            from.into_iter().for_each(|from| self.routes.add_precursor(destination, from));
            node.explain("Route", "To the next hop in its routing table.");
            node.unicast(next, Message::Data { packet: packet.hopped(), source });
            self.check_link(node, next);
        } else if source == node.id || self.is_repairing(destination) {
            self.discover(node, packet, source, None);
        } else {
            // The entry is kept for as long as somebody still sends along it.
            let sequence = self.routes.invalidate(destination, None);
            self.send_error(node, from, vec![(destination, sequence)], false);
            node.drop_packet(packet, DropReason::NoRoute);
        }
    }
}

impl Protocol for Aodv {
    const USES_POSITIONS: bool = false;

    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.sequence = node.first_number();
        self.requests = self.sequence;
        if node.params.hello {
            let delay_s = node.params.hello_interval_s * node.rng.random::<f64>();
            node.set_timer(Duration::from_secs_f64(delay_s), Timer::Hello);
        }
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.routes.age(node.now, node.params.delete_period());
        self.forward(node, packet, node.id, None);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, Heard { from, to, message }: Heard<'_, Message>) {
        self.on_sign_of_life(from, node.now);
        if to.is_some_and(|to| to != node.id) {
            return;
        }
        self.routes.age(node.now, node.params.delete_period());
        match *message {
            Message::Request(request) => self.on_request(node, from, request),
            Message::Reply(reply) => self.on_reply(node, from, reply),
            Message::ReplyAck => self.awaited.retain(|(other, ..)| *other != from),
            Message::Hello { sequence } => self.on_hello(node, from, sequence),
            Message::Error { ref unreachable, is_repaired } => self.on_error(node, from, unreachable, is_repaired),
            Message::Data { packet, source } => self.forward(node, packet, source, Some(from)),
        }
        self.release(node);
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        self.routes.age(node.now, node.params.delete_period());
        match timer {
            Timer::Broadcast(request) => self.broadcast(node, Message::Request(request)),
            Timer::NoReply { request } => self.on_no_reply(node, request),
            Timer::Hello => self.on_hello_timer(node),
            Timer::Silence => self.on_silence(node),
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        self.routes.age(node.now, node.params.delete_period());
        let is_told = node.params.link_check == LinkCheck::Mac;
        if is_told {
            node.reclaim(neighbour);
        }
        match message {
            Message::Data { packet, source } if is_told => {
                self.on_lost_packet(node, neighbour, packet.unhopped(), source)
            }
            // Only the books learn of it.
            Message::Data { packet, .. } => node.drop_packet(packet.unhopped(), DropReason::LinkFailed),
            _ if is_told => self.break_link(node, neighbour, None),
            _ => {}
        }
    }
}
