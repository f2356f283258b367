//! The map information routing protocol (Oberhoeffken 2003, §3 and §5).
//!
//! One vehicle at each junction is its *master*, and the others there are *slaves*. Masters test the streets between
//! them and choose each packet's next junction. Along a street, packets travel by contention. A *flight* is anything
//! that travels so: data, a link-state request or its reply.

mod contention;
mod link_state;
mod message;
mod params;
mod roles;
mod routing;
mod table;
#[cfg(test)]
mod tests;

use streetlink_mapdata::{JunctionId, NodeId};

use self::contention::Part;
pub use self::message::{Cargo, Flight, Message, Plan};
pub use self::params::Params;
use self::roles::Role;
use self::table::{Entry, Table, horizon};
use crate::shared::memory::PacketMemory;
use crate::{Belief, Heard, KnownPath, Mastership, Node, Packet, Protocol, Tag};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    /// See whether the node has entered or left a junction.
    Look,
    /// The MatJ and LSRC timers, for this term of a role.
    MasterAtJunction(u32),
    /// The LMNM timer, for this term of a role.
    NewMaster(u32),
    /// This node's turn has come, for the copy with this many hops.
    Contention(Tag, u32),
    /// Every contender has had time to take on the packet that this node holds with this many hops.
    Retry(Tag, u32),
}

#[derive(Default)]
pub struct Mirp {
    role: Role,
    /// Counts the changes of role.
    term: u32,
    /// The table of a junction that it has left as master, until a successor asks for it.
    bequest: Option<(JunctionId, Table)>,
    parts: PacketMemory<Part>,
    requests: u32,
}

impl Protocol for Mirp {
    const NEEDS_STREETS: bool = true;
    const HAS_BELIEFS: bool = true;

    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.look(node);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.start_packet(node, packet);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, Heard { from, to, message }: Heard<'_, Message>) {
        if to.is_some_and(|to| to != node.id) {
            return;
        }
        match *message {
            Message::Travelling(ref flight) => {
                if let Some(junction) = flight.last_junction.filter(|_| flight.is_from_master) {
                    self.on_master_heard(node, from, junction, None, false);
                }
                self.on_flight(node, from, flight);
            }
            Message::MasterAtJunction { junction, since } => {
                self.on_master_heard(node, from, junction, Some(since), false)
            }
            Message::Recall { junction, since } => self.on_master_heard(node, from, junction, Some(since), true),
            Message::LeavingMaster { junction } => self.on_master_leaving(node, junction),
            Message::LeavingMasterAck { junction } => self.on_successor(node, from, junction),
            Message::Exchange { junction, ref entries } => self.on_exchange(node, junction, entries),
            Message::Received { tag, copy } => self.on_received(node, tag, copy),
        }
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        match timer {
            Timer::Look => self.look(node),
            Timer::MasterAtJunction(term) if term == self.term => self.on_master_timer(node),
            Timer::NewMaster(term) if term == self.term => self.on_succession_timer(node),
            Timer::MasterAtJunction(_) | Timer::NewMaster(_) => {}
            Timer::Contention(tag, hops) => self.on_contention_timer(node, tag, hops),
            Timer::Retry(tag, hops) => self.on_retry_timer(node, tag, hops),
        }
    }

    fn broadcast_done(&mut self, node: &mut Node<'_, Self>, message: &Message) {
        if let Message::Travelling(flight) = message {
            self.on_offered(node, flight.tag);
        }
    }

    /// A master believes the streets of its table's paths up, and those of its own that did not answer down.
    fn report_beliefs(&self, node: &Node<'_, Self>, tell: &mut dyn FnMut(Belief)) {
        let Some(junction) = self.role.junction() else { return };
        tell(Belief::Junction { junction, is_master: matches!(self.role, Role::Master(_)) });
        let Role::Master(master) = &self.role else { return };
        let (graph, horizon) = (&node.map.graph, horizon(node.now, node.params));
        let own = graph.junction(junction).streets.iter().map(|&street| (street, master.table.is_up(street, horizon)));
        let tested = own.filter(|&(street, is_up)| {
            is_up || master.refreshed.is_some() && graph.street(street).far_end(junction) != junction
        });
        let mut beliefs: Vec<_> = tested
            .chain(master.table.valid(horizon).flat_map(|entry| &entry.path).map(|&street| (street, true)))
            .collect();
        beliefs.sort_by_key(|(street, _)| *street);
        beliefs.dedup_by_key(|(street, _)| *street);
        beliefs.into_iter().for_each(|(street, is_up)| tell(Belief::Street { street, is_up }));
    }

    fn mastership(&self, node: &Node<'_, Self>) -> Option<Mastership> {
        let Role::Master(master) = &self.role else { return None };
        let path = |entry: &Entry| KnownPath {
            to: entry.junction,
            streets: entry.path.clone(),
            age_s: node.now.saturating_sub(entry.time).as_secs_f32(),
        };
        let table = master.table.valid(horizon(node.now, node.params)).map(path).collect();
        Some(Mastership { junction: master.junction, table })
    }

    /// Only a table or a recall goes by unicast. Neither is sent again: requests rebuild the one, and the rival's next
    /// message prompts the other.
    fn link_failed(&mut self, _: &mut Node<'_, Self>, _: NodeId, _: Message) {}
}
