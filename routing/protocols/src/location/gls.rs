//! The grid location service (Füßler 2007, §2.5.6).
//!
//! On each level, a node has a server in each of the three squares beside its own: the node there whose id follows its
//! own most closely. Updates and queries find that node in the same way, by going from server to server, each time to
//! the one with the closest id that the last one knows.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;

use super::fields::{lookup_fields, server_fields};
use super::grid::hash;
use super::{Fix, Locator, Message, Parcel, SERVER_LIFETIMES, own_fix, post_to_node, remember};
pub use crate::api::errand::{Purpose, Seek};
use crate::shared::beaconing::DEFAULT_EXPIRY_INTERVALS;
use crate::shared::memory::Expiring;
use crate::{Field, Node, Parameters, Tag};

/// A search is given up after so many stops.
const MOST_STEPS: u32 = 16;
/// A new node says hello at each of its first upkeeps. Then it finds its servers, one level at each upkeep, since a
/// search on one level needs those below.
const FIRST_HELLOS: u32 = 2;
const MOST_FIXES_IN_A_HELLO: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Gls")]
pub struct Params {
    pub hello_interval_s: f64,
    pub cell_m: f64,
    pub update_distance_m: f64,
    pub refresh_s: f64,
    pub timeout_s: f64,
    pub retries: u32,
    pub cache_s: f64,
}

impl Default for Params {
    fn default() -> Self {
        let super::hls::Params { cell_m, update_distance_m, refresh_s, timeout_s, retries, cache_s, .. } =
            Default::default();
        Self { hello_interval_s: 2.0, cell_m, update_distance_m, refresh_s, timeout_s, retries, cache_s }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let help = "How often a vehicle tells its smallest square who is in it.";
        let mut fields = vec![Field::number("hello_interval_s", &mut self.hello_interval_s, 1.0..=60.0, help)];
        fields.extend(server_fields([
            &mut self.cell_m,
            &mut self.update_distance_m,
            &mut self.refresh_s,
            &mut self.timeout_s,
        ]));
        fields.extend(lookup_fields(&mut self.cache_s, &mut self.retries));
        fields
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hello {
    pub own: Fix,
    /// Those that it hears in its cell, and those that have lately left that: the forwarding pointers.
    pub others: Arc<[Fix]>,
}

#[derive(Default)]
pub(super) struct State {
    /// What hellos have said of nodes.
    near: Expiring<NodeId, Fix>,
    /// Those that it has heard itself while they were in its cell.
    mates: Expiring<NodeId, NodeId>,
    /// The nodes that it is a server of.
    clients: Expiring<NodeId, Fix>,
    /// By level, what its servers were last told.
    told: Vec<Fix>,
    last_hello: Option<Fix>,
    upkeeps: u32,
}

impl State {
    pub(super) fn near(&self, node: NodeId, now: Duration) -> Option<Fix> {
        self.near.get(&node, now).copied()
    }

    fn newest(&self, node: NodeId, now: Duration) -> Option<Fix> {
        [&self.near, &self.clients]
            .into_iter()
            .filter_map(|table| table.get(&node, now).copied())
            .max_by_key(|fix| fix.time)
    }

    pub(super) fn on_hello(&mut self, node: &Node<'_, Locator>, params: &Params, hello: &Hello) {
        let lifetime = Duration::from_secs_f64(DEFAULT_EXPIRY_INTERVALS * params.hello_interval_s);
        let grid = &node.params.grid;
        remember(&mut self.near, hello.own, node.now, lifetime);
        if grid.holds(grid.square_at(0, node.position), hello.own.position) {
            self.mates.set(hello.own.node, hello.own.node, node.now, node.now + lifetime);
            for &fix in hello.others.iter().filter(|fix| fix.node != node.id) {
                remember(&mut self.near, fix, node.now, lifetime);
            }
        }
    }

    /// The known node whose id follows `subject`'s more closely than this node's does, and most closely of all.
    fn closest(&self, node: &Node<'_, Locator>, subject: NodeId, is_allowed: impl Fn(&Fix) -> bool) -> Option<Fix> {
        let (grid, gap) = (&node.params.grid, |other: NodeId| hash(other).wrapping_sub(hash(subject)).wrapping_sub(1));
        let cell = grid.square_at(0, node.position);
        let known = self
            .near
            .values(node.now)
            .filter(|fix| grid.holds(cell, fix.position))
            .chain(self.clients.values(node.now));
        let closer = known.filter(|fix| gap(fix.node) < gap(node.id) && is_allowed(fix));
        self.newest(closer.min_by_key(|fix| gap(fix.node))?.node, node.now)
    }
}

impl Locator {
    pub(super) fn keep_servers_up(&mut self, node: &mut Node<'_, Self>, params: &Params) {
        let (grid, own, state) = (&node.params.grid, own_fix(node), &mut self.gls);
        let is_due = |told: &Fix, level: u32, after_s: f64| {
            (own.time - told.time).as_secs_f64() >= after_s
                || !grid.holds(grid.square_at(level, own.position), told.position)
        };
        state.upkeeps += 1;
        // Upkeeps come about a second apart, so the nearest to the interval is taken.
        if state.upkeeps <= FIRST_HELLOS
            || state.last_hello.is_none_or(|last| is_due(&last, 0, params.hello_interval_s - 0.5))
        {
            let others = state.mates.values(node.now).filter_map(|&mate| state.near(mate, node.now));
            node.broadcast(Message::Hello(Hello { own, others: others.take(MOST_FIXES_IN_A_HELLO).collect() }));
            state.last_hello = Some(own);
        }
        for level in 0..grid.top.min(state.upkeeps.saturating_sub(FIRST_HELLOS)) {
            let has_moved =
                |told: &Fix| told.position.distance(own.position) >= params.update_distance_m * f64::from(1 << level);
            match self.gls.told.get_mut(level as usize) {
                Some(told) if !is_due(told, level, params.refresh_s) && !has_moved(told) => continue,
                Some(told) => *told = own,
                None => self.gls.told.push(own),
            }
            for square in
                grid.square_at(level, own.position).siblings().into_iter().filter(|square| grid.is_inhabited(*square))
            {
                self.start_seek(node, params, Purpose::Update(square));
            }
        }
    }

    pub(super) fn start_seek(&mut self, node: &mut Node<'_, Self>, params: &Params, purpose: Purpose) {
        let Tag::Control(_, number) = node.next_tag(&mut self.count) else { return };
        let seek = Seek { purpose, origin: own_fix(node), number, step: 0, toward: None, is_redirected: false };
        match purpose {
            Purpose::Update(square) => self.post_to_square(node, square, Parcel::Seek(seek)),
            Purpose::Query(_) => self.seek(node, params, seek),
        }
    }

    /// A search has reached its square or its next node, or can get no nearer.
    pub(super) fn seek(&mut self, node: &mut Node<'_, Self>, params: &Params, seek: Seek) {
        let (grid, tag) =
            (&node.params.grid, Tag::Control(seek.origin.node, seek.number.wrapping_mul(MOST_STEPS) | seek.step));
        if !self.floods.hear(node, tag, 0) {
            return;
        }
        let unreached = seek.toward.filter(|toward| toward.node != node.id);
        let next = match (seek.purpose, unreached) {
            (Purpose::Query(sought), _) if sought == node.id => return self.answer(node, seek.origin, own_fix(node)),
            // A search that has missed its node follows at most one forwarding pointer.
            // Under contention, a parcel that is dropped in one place often lives on in
            // another, and a search that went on from each would multiply.
            (_, Some(tried)) => match self.gls.newest(tried.node, node.now).filter(|fix| fix.time > tried.time) {
                Some(pointer) if !seek.is_redirected => Some(pointer),
                _ => return,
            },
            (Purpose::Query(sought), None) => {
                self.gls.newest(sought, node.now).or_else(|| self.gls.closest(node, sought, |_| true))
            }
            (Purpose::Update(square), None) if seek.toward.is_none() && !grid.holds(square, node.position) => return,
            (Purpose::Update(square), None) => {
                self.gls.closest(node, seek.origin.node, |fix| grid.holds(square, fix.position))
            }
        };
        match (next.filter(|_| seek.step + 1 < MOST_STEPS), seek.purpose) {
            (Some(next), _) => {
                let onward =
                    Seek { step: seek.step + 1, toward: Some(next), is_redirected: unreached.is_some(), ..seek };
                post_to_node(node, next, Parcel::Seek(onward));
            }
            (None, Purpose::Update(_)) if seek.origin.node != node.id => {
                let lifetime = Duration::from_secs_f64(SERVER_LIFETIMES * params.refresh_s);
                remember(&mut self.gls.clients, seek.origin, node.now, lifetime);
            }
            (None, _) => {}
        }
    }
}
