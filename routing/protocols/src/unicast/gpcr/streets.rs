//! Choosing a street and a next hop from neighbours' positions alone: GPCR's forwarding has no map.

use std::f64::consts::TAU;

use rand::seq::IteratorRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::Point;

use super::{Neighbour, Params};

/// What a node sees of the streets round it.
pub(super) struct View<'a> {
    pub(super) own: Point,
    pub(super) neighbours: &'a [Neighbour],
    pub(super) params: &'a Params,
}

impl<'a> View<'a> {
    /// Restricted greedy: of the neighbours down the street in `direction` that are `allowed`, a random coordinator,
    /// or else the farthest.
    pub(super) fn restricted_greedy(
        &self,
        direction: Point,
        allowed: impl Fn(&Neighbour) -> bool,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<&'a Neighbour> {
        let candidates = || self.down_street(direction).filter(|neighbour| allowed(neighbour));
        let are_all_weak = candidates().all(|neighbour| neighbour.is_weak);
        let street = || candidates().filter(|neighbour| are_all_weak || !neighbour.is_weak);
        street().filter(|neighbour| neighbour.extra.is_coordinator).choose(rng).or_else(|| self.farthest(street()))
    }

    /// The same for a repair, which must pass no junction: the nearest coordinator, or else the farthest neighbour.
    pub(super) fn next_junction(&self, direction: Point) -> Option<&'a Neighbour> {
        let coordinators = self.down_street(direction).filter(|neighbour| neighbour.extra.is_coordinator);
        let nearest = coordinators.min_by(|one, other| self.distance_m(one).total_cmp(&self.distance_m(other)));
        nearest.or_else(|| self.farthest(self.down_street(direction)))
    }

    /// The right-hand rule: the next hop on the first street anticlockwise from the direction `reference`, among the
    /// streets that are `allowed`.
    pub(super) fn turn_right(&self, reference: Point, allowed: impl Fn(Point) -> bool) -> Option<&'a Neighbour> {
        let sweep = |offset: &Point| reference.angle_to(*offset).rem_euclid(TAU);
        let offsets = self.distant().map(|neighbour| neighbour.position - self.own).filter(|&offset| allowed(offset));
        self.next_junction(offsets.min_by(|one, other| sweep(one).total_cmp(&sweep(other)))?)
    }

    /// A neighbour at this same spot, but farther from `back`: from a stop line, it may see streets that this node
    /// does not.
    pub(super) fn step_forward(&self, back: Point) -> Option<&'a Neighbour> {
        let near =
            self.neighbours.iter().filter(|neighbour| self.distance_m(neighbour) <= self.params.junction_radius_m);
        let ahead = near.filter(|neighbour| neighbour.position.distance(back) > self.own.distance(back));
        ahead.min_by(|one, other| self.distance_m(one).total_cmp(&self.distance_m(other)))
    }

    /// The neighbours that are far enough away for their bearing to be that of a street.
    fn distant(&self) -> impl Iterator<Item = &'a Neighbour> {
        self.neighbours.iter().filter(|neighbour| self.distance_m(neighbour) > self.params.junction_radius_m)
    }

    fn down_street(&self, direction: Point) -> impl Iterator<Item = &'a Neighbour> {
        self.distant().filter(move |neighbour| self.is_along(neighbour.position - self.own, direction))
    }

    pub(super) fn is_along(&self, offset: Point, direction: Point) -> bool {
        offset.dot(direction) > self.params.street_angle_deg.to_radians().cos() * offset.length() * direction.length()
    }

    pub(super) fn farthest(&self, neighbours: impl Iterator<Item = &'a Neighbour>) -> Option<&'a Neighbour> {
        neighbours.max_by(|one, other| {
            other.is_weak.cmp(&one.is_weak).then_with(|| self.distance_m(one).total_cmp(&self.distance_m(other)))
        })
    }

    fn distance_m(&self, neighbour: &Neighbour) -> f64 {
        neighbour.position.distance(self.own)
    }
}
