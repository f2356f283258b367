//! Dynamic source routing (Füßler 2007, §2.5.4, with the details of RFC 4728).
//!
//! It uses no positions. The source writes the whole route into each packet. Every node fills its cache from the routes
//! that pass or that it overhears, and an error takes a broken link out of the caches on its way to the source.

mod cache;
mod discovery;
mod message;
mod params;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use streetlink_mapdata::NodeId;

use self::cache::Cache;
use self::discovery::Discovery;
pub use self::message::{Cargo, Link, Message, Request};
pub use self::params::Params;
use crate::shared::flooding::Floods;
use crate::shared::memory::{Expiring, PacketMemory};
use crate::shared::send_buffer::SendBuffer;
use crate::{DropReason, Heard, Node, Packet, Protocol, Tag};

/// GratReplyHoldoff of RFC 4728, section 9.
const SHORT_CUT_HOLDOFF: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    /// A request or a reply from the cache has waited for its turn.
    Send(Tag),
    NoReply(Tag),
}

#[derive(Default)]
pub struct Dsr {
    cache: Cache,
    requests: u32,
    floods: Floods<Message>,
    /// How many copies of each request it has answered as the destination.
    replies: PacketMemory<u32, 10>,
    discoveries: SendBuffer<Discovery>,
    last_error: Option<Link>,
    /// The sources and senders for which it has lately offered a short cut.
    short_cuts: Expiring<Link, ()>,
    /// The sources that it has just told of a link to a neighbour.
    told: Expiring<[NodeId; 2], ()>,
}

/// Sends a message whose sender is this node.
fn pass_on(node: &mut Node<'_, Dsr>, message: Message) {
    match &message {
        Message::Request(_) => node.broadcast(message),
        Message::Routed { route, at, .. } => {
            route.get(at + 1).copied().into_iter().for_each(|next| node.unicast(next, message.clone()))
        }
    }
}

impl Dsr {
    /// Starts a packet on a route from the cache. A source searches if it has none.
    fn send(&mut self, node: &mut Node<'_, Self>, packet: Packet, salvages: u32) {
        if !node.must_forward(packet) {
            return;
        }
        match self.cache.find(node.now, |other| node.ends_at(&packet, other), &[]) {
            Some(way) => {
                let route: Arc<[NodeId]> = [node.id].iter().chain(way).copied().collect();
                self.cache.learn(node, &route, 0);
                if salvages == 0 {
                    node.explain("Route", "The source writes the shortest route in its cache into the packet.");
                } else {
                    node.explain("Salvage", "The packet's route has broken, and this vehicle knows another.");
                }
                pass_on(node, Message::Routed { route, at: 0, cargo: Cargo::Data(packet.hopped(), salvages) });
            }
            None if salvages == 0 => self.discover(node, packet),
            None => node.drop_packet(packet, DropReason::LinkFailed),
        }
    }

    fn learn(&mut self, node: &Node<'_, Self>, route: &[NodeId], at: usize, cargo: &Cargo) {
        match cargo {
            Cargo::Data(..) => self.cache.learn(node, route, at),
            Cargo::Reply { request, found } => {
                found
                    .iter()
                    .position(|&other| other == route[at])
                    .into_iter()
                    .for_each(|at| self.cache.learn(node, found, at));
                request.iter().for_each(|&request| self.on_rival_reply(request, found));
            }
            Cargo::Error(link) => self.cache.cut(node.id, *link),
        }
    }

    fn on_routed(&mut self, node: &mut Node<'_, Self>, route: &Arc<[NodeId]>, at: usize, cargo: &Cargo) {
        let cargo = match *cargo {
            Cargo::Data(packet, _) if !node.must_forward(packet) => return,
            Cargo::Data(packet, salvages) => {
                node.explain("Route", "To the next vehicle on the route in the packet.");
                Cargo::Data(packet.hopped(), salvages)
            }
            Cargo::Error(link) if at + 1 == route.len() => return self.last_error = Some(link),
            _ => cargo.clone(),
        };
        pass_on(node, Message::Routed { route: route.clone(), at, cargo });
    }

    /// A node that overhears a packet which has yet to come to it tells the source that the hops between are needless.
    fn offer_short_cut(&mut self, node: &mut Node<'_, Self>, route: &[NodeId], at: usize) {
        let Some(own) = route.iter().position(|&other| other == node.id).filter(|&own| own > at + 1) else { return };
        if self.short_cuts.get(&[route[0], route[at]], node.now).is_none() {
            self.short_cuts.set([route[0], route[at]], (), node.now, node.now + SHORT_CUT_HOLDOFF);
            let found = route[..=at].iter().chain(&route[own..]).copied().collect();
            let route = [node.id].iter().chain(route[..=at].iter().rev()).copied().collect();
            pass_on(node, Message::Routed { route, at: 0, cargo: Cargo::Reply { request: None, found } });
        }
    }
}

impl Protocol for Dsr {
    const USES_POSITIONS: bool = false;

    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.send(node, packet, 0);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        match heard.message {
            Message::Request(request) => self.on_request(node, request),
            Message::Routed { route, at, cargo } if heard.to == Some(node.id) => {
                self.learn(node, route, at + 1, cargo);
                self.on_routed(node, route, at + 1, cargo);
            }
            Message::Routed { route, at, cargo } if node.params.overhearing => {
                self.learn(node, route, *at, cargo);
                if matches!(cargo, Cargo::Data(..)) {
                    self.offer_short_cut(node, route, *at);
                }
            }
            Message::Routed { .. } => return,
        }
        self.release(node);
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        match timer {
            Timer::Send(tag) => self.floods.take(tag).into_iter().for_each(|message| pass_on(node, message)),
            Timer::NoReply(request) => _ = self.on_no_reply(node, request),
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        let (link, Message::Routed { route, at, cargo }) = ([node.id, neighbour], message) else { return };
        self.cache.cut(node.id, link);
        node.reclaim(neighbour);
        // The packets that the queue hands back would each bring the same error.
        if at > 0 && !matches!(cargo, Cargo::Error(_)) && self.told.get(&[route[0], neighbour], node.now).is_none() {
            self.told.set([route[0], neighbour], (), node.now, node.now + Duration::from_nanos(1));
            pass_on(
                node,
                Message::Routed {
                    route: route[..=at].iter().rev().copied().collect(),
                    at: 0,
                    cargo: Cargo::Error(link),
                },
            );
        }
        match cargo {
            Cargo::Data(packet, 0) if at == 0 => {
                self.last_error = Some(link);
                self.send(node, packet.unhopped(), 0);
            }
            Cargo::Data(packet, salvages) if salvages < node.params.salvages => {
                self.send(node, packet.unhopped(), salvages + 1)
            }
            Cargo::Data(packet, _) => node.drop_packet(packet.unhopped(), DropReason::LinkFailed),
            Cargo::Reply { .. } | Cargo::Error(_) => {}
        }
    }
}
