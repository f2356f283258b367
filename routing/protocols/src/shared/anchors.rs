//! Greedy forwarding from one anchor point of a route to the next, as GSR and RIVER do it (Bernsen 2011, §3.4).

use std::sync::Arc;

use streetlink_mapdata::geometry::distance_to_segment;
use streetlink_mapdata::{JunctionId, NodeId, Point, StreetGraph};

use crate::Field;
use crate::shared::beaconing::{self, Neighbour, Neighbours};
use crate::shared::route::Leg;

pub(crate) const DEFAULT_VERTEX_RANGE_M: f64 = 50.0;
/// A node is between two anchors if the way through it bends by less than 20° (algorithm 5).
const STRAIGHT_COSINE: f64 = 0.939_692_6;
/// Or if it is this near to the line between them: next to an anchor, the width of the street spoils the angle.
const STREET_HALF_WIDTH_M: f64 = 15.0;

/// When an anchor counts as passed.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) vertex_range_m: f64,
    /// §3.4.8: a node on the street beyond an anchor has passed it.
    pub(crate) past_anchor: bool,
    /// §3.4.9: failing a neighbour nearer to the anchor, one on the street beyond it will do.
    pub(crate) beyond_anchor: bool,
    /// Both look this far along the route, since a radio reaches over several short blocks.
    pub(crate) lookahead_m: f64,
}

pub(crate) fn fields<'a>(
    vertex_range_m: &'a mut f64,
    past_anchor: &'a mut bool,
    beyond_anchor: &'a mut bool,
) -> [Field<'a>; 3] {
    [
        Field::number(
            "vertex_range_m",
            vertex_range_m,
            1.0..=500.0,
            "A vehicle this near to a junction or a bend is at it.",
        ),
        Field::switch("past_anchor", past_anchor, "A vehicle on the street beyond an anchor point has passed it."),
        Field::switch(
            "beyond_anchor",
            beyond_anchor,
            "With nobody nearer to an anchor point, use a neighbour on the street beyond it.",
        ),
    ]
}

/// A junction, or a bend between two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Anchor {
    pub(crate) position: Point,
    /// The index of the leg that leads to it.
    pub(crate) leg: usize,
    pub(crate) junction: Option<JunctionId>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AnchorPath {
    pub(crate) anchors: Arc<[Anchor]>,
    /// The anchor that the packet is heading for. Beyond the last, it heads for its target.
    pub(crate) pointer: usize,
}

impl AnchorPath {
    pub(crate) fn along(graph: &StreetGraph, legs: &[Leg]) -> Self {
        let mut anchors = Vec::new();
        for (index, leg) in legs.iter().enumerate() {
            let street = graph.street(leg.street);
            let first = anchors.len();
            let bends = street.bends_m.iter().filter(|&&bend_m| (bend_m - leg.from_m) * (bend_m - leg.to_m) < 0.0);
            anchors.extend(bends.map(|&bend_m| Anchor {
                position: street.line.at(bend_m).0,
                leg: index,
                junction: None,
            }));
            if leg.to_m < leg.from_m {
                anchors[first..].reverse();
            }
            anchors.extend(leg.end(graph).map(|id| Anchor {
                position: graph.junction(id).position,
                leg: index,
                junction: Some(id),
            }));
        }
        Self { anchors: anchors.into(), pointer: 0 }
    }

    pub(crate) fn current(&self) -> Option<&Anchor> {
        self.anchors.get(self.pointer)
    }

    /// Moves the pointer beyond the anchors that a node at `own` has reached or passed.
    pub(crate) fn advance(&mut self, own: Point, target: Point, rules: Rules) {
        let passed =
            self.edges_ahead(target, rules).filter(|(_, edge)| rules.past_anchor && is_on_edge(own, *edge)).last();
        self.pointer = passed.map_or(self.pointer, |(pointer, _)| pointer);
        while self.current().is_some_and(|anchor| anchor.position.distance(own) <= rules.vertex_range_m) {
            self.pointer += 1;
        }
    }

    /// Moves the pointer on if the hop goes beyond the current anchor, so that the packet is not sent back to it.
    pub(crate) fn next_hop<T>(
        &mut self,
        neighbours: &Neighbours<T>,
        own: Point,
        target: Point,
        rules: Rules,
    ) -> Option<NodeId> {
        let best_on = |(pointer, edge): (usize, [Point; 2])| {
            let on_edge = neighbours.all().iter().filter(|neighbour| is_on_edge(neighbour.position, edge));
            Some((pointer, beaconing::best(on_edge, |neighbour| neighbour.position.distance(edge[1]))?))
        };
        // A curve costs no more hops than a straight street: whoever is farthest round it goes first.
        let round_bends =
            self.edges_ahead(target, rules).take_while(|(pointer, _)| self.anchors[pointer - 1].junction.is_none());
        let greediest = neighbours.greediest(own, self.point(self.pointer, target));
        let farthest_strong = |(_, next): &(usize, &Neighbour<T>)| !next.is_weak;
        if let Some((pointer, next)) = round_bends.filter_map(best_on).max_by_key(farthest_strong)
            && (!next.is_weak || greediest.is_none_or(|greediest| greediest.is_weak))
        {
            self.pointer = pointer;
            return Some(next.id);
        }
        if let Some(greediest) = greediest {
            return Some(greediest.id);
        }
        let beyond = self.edges_ahead(target, rules).filter(|_| rules.beyond_anchor);
        let (pointer, next) = beyond.filter_map(best_on).max_by_key(farthest_strong)?;
        // With the first optimisation the receiver does this itself, and learns from the street that the packet came by.
        if !rules.past_anchor {
            self.pointer = pointer;
        }
        Some(next.id)
    }

    fn point(&self, index: usize, target: Point) -> Point {
        self.anchors.get(index).map_or(target, |anchor| anchor.position)
    }

    /// The lines between anchors from the current one on, each with the pointer of a packet that is on it.
    fn edges_ahead(&self, target: Point, rules: Rules) -> impl Iterator<Item = (usize, [Point; 2])> {
        (self.pointer + 1..=self.anchors.len()).scan(0.0, move |ahead_m, pointer| {
            let edge = [pointer - 1, pointer].map(|index| self.point(index, target));
            (std::mem::replace(ahead_m, *ahead_m + edge[0].distance(edge[1])) <= rules.lookahead_m)
                .then_some((pointer, edge))
        })
    }
}

fn is_on_edge(point: Point, [start, end]: [Point; 2]) -> bool {
    let (before, after) = (point - start, end - point);
    let is_straight = before.dot(after) > STRAIGHT_COSINE * before.length() * after.length();
    is_straight || before.dot(end - start) > 0.0 && distance_to_segment(point, [start, end]) <= STREET_HALF_WIDTH_M
}
