//! Where a vehicle was: between its fixes, and beyond them where it went unheard.

use streetlink_mapdata::Point;

use crate::quantile::quantile;

/// Through a shorter silence, the vehicle is taken to drive straight from fix to fix.
pub(crate) const LONGEST_GAP_S: f64 = 20.0;
/// So it is through a longer one, if that takes at least this share of its speed at both ends.
const STRAIGHT_ON: f64 = 0.7;
const SPARSEST_S: f64 = 120.0;
/// A slower vehicle stands, and would count one place again and again.
pub(crate) const MOVING_MPS: f64 = 1.0;
/// A faster step is an error of the receiver.
const FASTEST_MPS: f64 = 100.0;
/// Its speed at the end of a leg is taken over this time.
const SPEED_OVER_S: f64 = 2.0;

#[derive(Clone, Copy)]
pub(crate) struct Fix {
    pub(crate) time_s: f64,
    pub(crate) position: Point,
}

/// Fixes between which the vehicle's place is known, in the order of time.
#[derive(Clone)]
pub(crate) struct Leg(pub(crate) Vec<Fix>);

impl Leg {
    /// `fixes` are in the order of time. A log repeats its last fix until the receiver has a new one.
    pub(crate) fn split(fixes: impl Iterator<Item = Fix>) -> Vec<Self> {
        let mut fixes: Vec<Fix> = fixes.collect();
        fixes
            .dedup_by(|next, kept| next.time_s - kept.time_s < if next.position == kept.position { 1.5 } else { 1e-6 });
        let is_possible = |one: &Fix, next: &Fix| {
            one.position.distance(next.position) <= FASTEST_MPS * (next.time_s - one.time_s + 1.0)
        };
        let is_stray = |index: usize| {
            let neighbours =
                index.checked_sub(1).zip(fixes.get(index + 1)).map(|(before, next)| (&fixes[before], next));
            neighbours.is_some_and(|(before, next)| !is_possible(before, &fixes[index]) && is_possible(before, next))
        };
        let kept: Vec<Fix> = (0..fixes.len()).filter(|&index| !is_stray(index)).map(|index| fixes[index]).collect();
        // A track with a fix only now and then has no silences.
        let usual_s = quantile(kept.array_windows().map(|[one, next]| next.time_s - one.time_s), 0.5).unwrap_or(0.0);
        let (gap_s, mut legs) = ((2.0 * usual_s).clamp(LONGEST_GAP_S, SPARSEST_S), Vec::<Self>::new());
        for part in kept.chunk_by(|one, next| next.time_s - one.time_s <= gap_s && is_possible(one, next)) {
            let next = Self(part.to_vec());
            match legs.last_mut().filter(|last| last.leads_straight_to(&next)) {
                Some(last) => last.0.extend(next.0),
                None => legs.push(next),
            }
        }
        legs
    }

    fn leads_straight_to(&self, next: &Self) -> bool {
        let (end, start) = (self.end(true), next.end(false));
        let speed_mps = end.position.distance(start.position) / (start.time_s - end.time_s);
        let own_mps = self.velocity(true).length().max(next.velocity(false).length());
        own_mps > MOVING_MPS && (STRAIGHT_ON * own_mps..FASTEST_MPS).contains(&speed_mps)
    }

    /// The last fix, or else the first.
    pub(crate) fn end(&self, is_last: bool) -> Fix {
        self.0[if is_last { self.0.len() - 1 } else { 0 }]
    }

    /// At that end, pointing away from the rest of the leg.
    pub(crate) fn velocity(&self, is_last: bool) -> Point {
        let end = self.end(is_last);
        let within_s = SPEED_OVER_S.min(self.end(true).time_s - self.end(false).time_s);
        let inner = self.at(end.time_s + if is_last { -within_s } else { within_s });
        if within_s > 0.0 { (end.position - inner) / within_s } else { Point::ZERO }
    }

    pub(crate) fn holds(&self, time_s: f64) -> bool {
        (self.end(false).time_s..=self.end(true).time_s).contains(&time_s)
    }

    /// Before and after the leg, it is at its ends.
    pub(crate) fn at(&self, time_s: f64) -> Point {
        match self.0.split_at(self.0.partition_point(|fix| fix.time_s < time_s)) {
            ([.., before], [after, ..]) => {
                before.position.lerp(after.position, (time_s - before.time_s) / (after.time_s - before.time_s))
            }
            (before, _) => self.end(!before.is_empty()).position,
        }
    }

    /// Where a vehicle that drives on from one end is `reach_m` from a sender, or `most_s` later. It keeps its heading if that
    /// leads away from the sender, and else heads straight away. `None` if it stands.
    pub(crate) fn driven_on(&self, is_last: bool, sender: Point, reach_m: f64, most_s: f64) -> Option<Fix> {
        let (end, own) = (self.end(is_last), self.velocity(is_last));
        let (offset, speed_mps) = (end.position - sender, Some(own.length()).filter(|&speed| speed > MOVING_MPS)?);
        let heading = if own.dot(offset) > 0.0 { own / speed_mps } else { offset.try_normalize()? };
        let along_m = offset.dot(heading);
        let length_m = (along_m.powi(2) + reach_m.powi(2) - offset.length_squared()).max(0.0).sqrt() - along_m;
        let time_s = Some(length_m / speed_mps).filter(|&time_s| time_s > 0.0)?.min(most_s);
        Some(Fix {
            time_s: end.time_s + if is_last { time_s } else { -time_s },
            position: end.position + heading * speed_mps * time_s,
        })
    }
}
