//! Location services, which find out where a destination is (Füßler 2007, §2.5.6, §3.1 and §3.2).
//!
//! A [`Locator`] runs on each node beside its routing protocol, and shares its radio. It holds the node's packets until
//! it has a position for them. It broadcasts its own messages, and posts parcels, which the routing protocol carries.

mod fields;
pub mod gls;
mod grid;
pub mod hls;
mod message;
pub mod rls;
mod service;
#[cfg(test)]
mod tests;

use std::time::Duration;

use rand::RngExt;
use streetlink_mapdata::{Bounds, NodeId, StreetMap};

use self::grid::Grid;
pub use self::message::Message;
pub use self::service::Service;
use crate::api::errand::Square;
pub use crate::api::errand::{Errand, Fix, Parcel};
use crate::api::node::fix_time;
use crate::shared::flooding::Floods;
use crate::shared::memory::Expiring;
use crate::shared::send_buffer::{self, SendBuffer};
use crate::{Action, DropReason, Field, Heard, Node, Packet, Parameters, Protocol, Tag};

/// How often a node looks whether its servers need an update.
const UPKEEP_INTERVAL: Duration = Duration::from_secs(1);
/// A server keeps a position for so many refresh intervals.
const SERVER_LIFETIMES: f64 = 2.5;

/// A service with the grid that it lays over the area.
pub struct Setup {
    service: Service,
    grid: Grid,
}

impl Setup {
    pub fn new(service: Service, map: &StreetMap, area: Bounds, range_m: f64) -> Self {
        let cell_m = match service {
            Service::Hls(hls::Params { cell_m, .. }) | Service::Gls(gls::Params { cell_m, .. }) if cell_m > 0.0 => {
                cell_m
            }
            _ => range_m / std::f64::consts::SQRT_2,
        };
        Self { service, grid: Grid::new(map, area, cell_m) }
    }

    /// Whether a node learns from the packets that it passes on.
    pub fn learns_in_passing(&self) -> bool {
        matches!(self.service, Service::Rls(rls::Params { caching: true, .. }))
    }

    fn has_indirect_updates(&self) -> bool {
        matches!(self.service, Service::Hls(hls::Params { updates: hls::Updates::Indirect, .. }))
    }

    fn cache_time(&self) -> Duration {
        Duration::from_secs_f64(match self.service {
            Service::Omniscient => 0.0,
            Service::Rls(rls::Params { cache_s, .. })
            | Service::Hls(hls::Params { cache_s, .. })
            | Service::Gls(gls::Params { cache_s, .. }) => cache_s,
        })
    }
}

impl Parameters for Setup {
    fn fields(&mut self) -> Vec<Field<'_>> {
        self.service.fields()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Relay(Tag),
    NoAnswer(Tag),
    NoServer(Tag),
    Upkeep,
}

#[derive(Clone, Copy)]
struct Lookup {
    started: Duration,
    /// Of its latest query, and how many came before that.
    tag: Tag,
    round: u32,
}

#[derive(Default)]
pub struct Locator {
    cache: Expiring<NodeId, Fix>,
    lookups: SendBuffer<Lookup>,
    floods: Floods<Message>,
    count: u32,
    hls: hls::State,
    gls: gls::State,
}

fn own_fix(node: &Node<'_, Locator>) -> Fix {
    Fix { node: node.id, position: node.position, time: fix_time(node.now) }
}

fn ask_for(node: &mut Node<'_, Locator>, errand: Errand) {
    node.actions.push(Action::Errand(Box::new(errand)));
}

fn post_to_node(node: &mut Node<'_, Locator>, to: Fix, parcel: Parcel) {
    ask_for(node, Errand::Post { destination: to.node, target: to.position, square_m: 0.0, parcel });
}

/// Keeps the newer of two fixes of a node, until it is `lifetime` old.
fn remember(table: &mut Expiring<NodeId, Fix>, fix: Fix, now: Duration, lifetime: Duration) {
    if table.get(&fix.node, now).is_none_or(|known| known.time <= fix.time) {
        table.set(fix.node, fix, now, fix.time + lifetime);
    }
}

impl Locator {
    /// A position has come for this node. It ends the lookup for it, if there is one.
    pub fn learn(&mut self, node: &mut Node<'_, Self>, fix: Fix) {
        remember(&mut self.cache, fix, node.now, node.params.cache_time());
        if let Some(lookup) = self.lookups.take(|lookup| lookup.packet().destination == fix.node) {
            ask_for(node, Errand::LookupAnswered { started: lookup.state.started });
            for (packet, ()) in lookup.waiting {
                ask_for(node, Errand::Route(Packet { target: fix.position, ..packet }));
            }
        }
    }

    /// A position has come by in a message for another node.
    pub fn learn_in_passing(&mut self, node: &mut Node<'_, Self>, fix: Fix) {
        if node.params.learns_in_passing() && fix.node != node.id && fix.time + node.params.cache_time() > node.now {
            self.learn(node, fix);
        }
    }

    /// The routing protocol has brought a parcel this far.
    pub fn take_parcel(&mut self, node: &mut Node<'_, Self>, parcel: Parcel) {
        match (parcel, &node.params.service) {
            (Parcel::Answer(fix), _) => self.learn(node, fix),
            (Parcel::Records { records, .. }, Service::Hls(params)) => self.store(node, params, records),
            (Parcel::Request(request), Service::Hls(params)) => self.visit(node, params, request),
            (Parcel::Seek(seek), Service::Gls(params)) => self.seek(node, params, seek),
            _ => {}
        }
    }

    /// A node that is in the square takes the parcel itself.
    fn post_to_square(&mut self, node: &mut Node<'_, Self>, square: Square, parcel: Parcel) {
        let grid = &node.params.grid;
        if grid.holds(square, node.position) {
            return self.take_parcel(node, parcel);
        }
        let (target, square_m) = (grid.centre(square), grid.side_m(square) as f32);
        ask_for(node, Errand::Post { destination: Packet::NOBODY, target, square_m, parcel });
    }

    fn answer(&mut self, node: &mut Node<'_, Self>, asker: Fix, fix: Fix) {
        if asker.node == node.id {
            return self.learn(node, fix);
        }
        if fix.node == node.id {
            self.learn(node, asker);
        }
        post_to_node(node, asker, Parcel::Answer(fix));
    }

    /// Sends the query of a round, and says whether there is such a round.
    fn ask(&mut self, node: &mut Node<'_, Self>, sought: NodeId, Lookup { tag, round, .. }: Lookup) -> bool {
        let wait_s = match &node.params.service {
            Service::Rls(params) => self.flood_query(node, params, (tag, sought), round),
            Service::Hls(params) if round <= params.retries => {
                self.send_request(node, tag, sought);
                Some(params.timeout_s)
            }
            Service::Gls(params) if round <= params.retries => {
                self.start_seek(node, params, gls::Purpose::Query(sought));
                Some(params.timeout_s)
            }
            _ => None,
        };
        wait_s.map(|wait_s| node.set_timer(Duration::from_secs_f64(wait_s), Timer::NoAnswer(tag))).is_some()
    }

    fn on_no_answer(&mut self, node: &mut Node<'_, Self>, tag: Tag) -> Option<()> {
        let lookup = self.lookups.find(|lookup| lookup.state.tag == tag)?;
        lookup.state = Lookup { tag: node.next_tag(&mut self.count), round: lookup.state.round + 1, ..lookup.state };
        let (sought, next) = (lookup.packet().destination, lookup.state);
        if !self.ask(node, sought, next) {
            self.lookups.take(|lookup| lookup.state.tag == next.tag)?.give_up(node, DropReason::NoLocation);
        }
        Some(())
    }
}

impl Protocol for Locator {
    type Params = Setup;
    type Message = Message;
    type Timer = Timer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        // An update that sets off before the tables of neighbours have filled gets nowhere.
        let after_s = match node.params.service {
            Service::Omniscient | Service::Rls(_) => return,
            Service::Hls(_) => 1.5,
            Service::Gls(_) => 0.0,
        };
        let delay = Duration::from_secs_f64(after_s + node.rng.random::<f64>());
        node.set_timer(delay, Timer::Upkeep);
    }

    /// The packet's target is not known.
    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        let nearby =
            || self.gls.near(packet.destination, node.now).filter(|fix| fix.time + node.params.cache_time() > node.now);
        if let Some(fix) = self.cache.get(&packet.destination, node.now).copied().or_else(nearby) {
            return ask_for(node, Errand::Route(Packet { target: fix.position, ..packet }));
        }
        let lookup = Lookup { started: node.now, tag: node.next_tag(&mut self.count), round: 0 };
        node.explain("Lookup", "The source does not know where the destination is, and asks the location service.");
        if self.lookups.hold(node, (packet, ()), send_buffer::DEFAULT_PACKETS, lookup).is_some() {
            ask_for(node, Errand::LookupStarted);
            self.ask(node, packet.destination, lookup);
        }
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        match (heard.message, &node.params.service) {
            (Message::Query(query), Service::Rls(params)) => self.on_query(node, params, *query),
            (Message::Cellcast(request), _) => self.on_cellcast(node, *request),
            (Message::CellAnswer(answer), Service::Hls(params)) => self.on_cell_answer(node, params, *answer),
            (Message::Hello(hello), Service::Gls(params)) => self.gls.on_hello(node, params, hello),
            _ => {}
        }
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        match (timer, &node.params.service) {
            (Timer::Relay(tag), _) => match self.floods.take(tag) {
                Some(Message::Query(query)) => {
                    node.broadcast(Message::Query(rls::Query { sender: node.position, ..query }))
                }
                message => message.into_iter().for_each(|message| node.broadcast(message)),
            },
            (Timer::NoAnswer(tag), _) => _ = self.on_no_answer(node, tag),
            (Timer::NoServer(tag), _) => self.on_no_server(node, tag),
            (Timer::Upkeep, Service::Hls(params)) => self.keep_cells_up(node, params),
            (Timer::Upkeep, Service::Gls(params)) => self.keep_servers_up(node, params),
            (Timer::Upkeep, _) => {}
        }
        if timer == Timer::Upkeep {
            let delay = UPKEEP_INTERVAL.mul_f64(node.rng.random_range(0.9..1.1));
            node.set_timer(delay, timer);
        }
    }

    fn link_failed(&mut self, _: &mut Node<'_, Self>, _: NodeId, _: Message) {}
}
