//! The reactive location service (Füßler 2007, §3.1): a query is flooded, and the node that is sought answers.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use super::fields::lookup_fields;
use super::{Fix, Locator, Message, Timer, own_fix};
use crate::api::parameters::choice;
use crate::shared::{contention, flooding};
use crate::{Field, Node, Parameters, Tag};

choice! {
    /// How the reach of a query grows while there is no answer.
    Flooding {
        /// By as many hops as the first had.
        Linear,
        /// It doubles.
        Exponential,
        /// The second is the widest.
        Binary,
    }
}

/// The defaults are those of table 3.3, with the timeout of §4.3.2.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Rls")]
pub struct Params {
    pub flooding: Flooding,
    pub first_ttl: u32,
    pub max_ttl: u32,
    pub timeout_per_hop_ms: f64,
    pub retries: u32,
    pub cache_s: f64,
    pub caching: bool,
    pub cached_replies: bool,
    pub radial_timers: bool,
    pub max_delay_ms: f64,
    pub suppression: bool,
    pub duplicates: u32,
    pub least_distance_m: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            flooding: Flooding::Binary,
            first_ttl: 2,
            max_ttl: 32,
            timeout_per_hop_ms: 100.0,
            retries: 1,
            cache_s: 5.0,
            caching: true,
            cached_replies: false,
            radial_timers: true,
            max_delay_ms: 20.0,
            suppression: false,
            duplicates: 4,
            least_distance_m: 45.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = vec![
            Field::choice("flooding", &mut self.flooding, "How the reach of a query grows while there is no answer."),
            Field::count("first_ttl", &mut self.first_ttl, 1..=255, "The hops of the first query."),
            Field::count("max_ttl", &mut self.max_ttl, 1..=255, "The hops of the widest."),
            Field::number(
                "timeout_per_hop_ms",
                &mut self.timeout_per_hop_ms,
                1.0..=5000.0,
                "The wait for an answer, for each hop of the query.",
            ),
        ];
        fields.extend(lookup_fields(&mut self.cache_s, &mut self.retries));
        fields.extend([
            Field::switch(
                "caching",
                &mut self.caching,
                "Keep the positions in queries, replies and packets that pass.",
            ),
            Field::switch("cached_replies", &mut self.cached_replies, "A vehicle that knows the position answers too."),
            Field::switch(
                "radial_timers",
                &mut self.radial_timers,
                "The farther from the sender, the sooner a query is relayed. Otherwise the wait is random.",
            ),
            Field::number(
                "max_delay_ms",
                &mut self.max_delay_ms,
                0.0..=200.0,
                "The longest wait before a query is relayed.",
            ),
            Field::switch(
                "suppression",
                &mut self.suppression,
                "Stay silent where a relay would reach few more vehicles, by the next two settings.",
            ),
            flooding::duplicates_field(&mut self.duplicates),
            Field::number(
                "least_distance_m",
                &mut self.least_distance_m,
                0.0..=5000.0,
                "Nor does a vehicle that is this close to any that has sent it.",
            ),
        ]);
        fields
    }
}

impl Params {
    /// `None` after the last round.
    fn ttl(&self, round: u32) -> Option<u32> {
        let wider = |&ttl: &u32| match self.flooding {
            Flooding::Linear => Some(ttl + self.first_ttl),
            Flooding::Exponential => Some(2 * ttl),
            Flooding::Binary => None,
        };
        let rings = std::iter::successors(Some(self.first_ttl), wider).take_while(|&ttl| ttl < self.max_ttl);
        rings.chain(std::iter::repeat_n(self.max_ttl, 1 + self.retries as usize)).nth(round as usize)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Query {
    pub tag: Tag,
    pub asker: Fix,
    pub sought: NodeId,
    /// The hops that are left, with the present one.
    pub ttl: u32,
    pub sender: Point,
}

impl Locator {
    /// Gives the seconds to wait for an answer.
    pub(super) fn flood_query(
        &mut self,
        node: &mut Node<'_, Self>,
        params: &Params,
        (tag, sought): (Tag, NodeId),
        round: u32,
    ) -> Option<f64> {
        let ttl = params.ttl(round)?.min(node.hop_limit);
        self.floods.hear(node, tag, 0);
        node.broadcast(Message::Query(Query { tag, asker: own_fix(node), sought, ttl, sender: node.position }));
        Some(1e-3 * params.timeout_per_hop_ms * f64::from(ttl))
    }

    pub(super) fn on_query(&mut self, node: &mut Node<'_, Self>, params: &Params, query: Query) {
        let distance_m = query.sender.distance(node.position);
        let is_too_close = params.suppression && distance_m < params.least_distance_m;
        if !self.floods.hear(node, query.tag, if params.suppression { params.duplicates } else { 0 }) {
            if is_too_close {
                self.floods.silence(node, query.tag);
            }
            return;
        }
        self.learn_in_passing(node, query.asker);
        let cached = self.cache.get(&query.sought, node.now).copied().filter(|_| params.cached_replies);
        if let Some(fix) = (query.sought == node.id).then(|| own_fix(node)).or(cached) {
            self.answer(node, query.asker, fix);
        } else if query.ttl > 1 && !is_too_close {
            // Equation 3.1, whose square spreads the waits of evenly scattered nodes evenly.
            let delay = if params.radial_timers {
                contention::delay(params.max_delay_ms, (distance_m / node.range_m).powi(2))
            } else {
                flooding::jitter(node, params.max_delay_ms)
            };
            self.floods.relay(
                node,
                (query.tag, Message::Query(Query { ttl: query.ttl - 1, ..query })),
                delay,
                Timer::Relay(query.tag),
            );
        }
    }
}
