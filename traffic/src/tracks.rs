//! One vehicle's movement, whatever its source.

use streetlink_mapdata::{Place, Point, TunnelId};

/// The time of the last fix of a vehicle that never leaves.
pub(crate) const FOREVER_S: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    pub time_s: f64,
    pub place: Place,
}

impl Fix {
    pub fn surface(time_s: f64, position: Point) -> Self {
        Self { time_s, place: Place::surface(position) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub place: Place,
    /// In metres per second.
    pub velocity: Point,
}

/// Follows a track forward in time, without searching it.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    /// The step that it is in, kept here so that most calls touch nothing else.
    step: Step,
    /// From the end of that step on.
    fixes: &'a [Fix],
    later_legs: &'a [Vec<Fix>],
}

/// The straight and even movement from one fix to the next.
#[derive(Clone, Copy, Debug)]
struct Step {
    from: Fix,
    until_s: f64,
    velocity: Point,
    ends_in: Option<TunnelId>,
}

impl Step {
    fn new(from: Fix, to: Fix) -> Self {
        let velocity = (to.place.position - from.place.position) / (to.time_s - from.time_s).max(f64::MIN_POSITIVE);
        Self { from, until_s: to.time_s, velocity, ends_in: to.place.tunnel }
    }

    /// A vehicle is at the level of the nearer fix.
    #[inline]
    fn at(&self, time_s: f64) -> Motion {
        let Fix { time_s: start_s, place } = self.from;
        let tunnel = if time_s - start_s < self.until_s - time_s { place.tunnel } else { self.ends_in };
        Motion {
            place: Place { position: place.position + self.velocity * (time_s - start_s), tunnel },
            velocity: self.velocity,
        }
    }
}

impl Cursor<'_> {
    /// The motion, or else the time from which the vehicle exists again, which may be infinite. `time_s` must not be
    /// earlier than at the last call.
    #[inline]
    pub fn at(&mut self, time_s: f64) -> Result<Motion, f64> {
        while time_s >= self.step.until_s {
            match (self.fixes, self.later_legs) {
                ([from, to, ..], _) => (self.step, self.fixes) = (Step::new(*from, *to), &self.fixes[1..]),
                (_, [leg, later @ ..]) if leg[0].time_s <= time_s => (self.fixes, self.later_legs) = (leg, later),
                ([last], _) if last.time_s == time_s => return Ok(Step::new(*last, *last).at(time_s)),
                (_, later) => return Err(later.first().map_or(f64::INFINITY, |leg| leg[0].time_s)),
            }
        }
        Ok(self.step.at(time_s))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    /// The vehicle's id in its trace.
    pub name: String,
    /// In order of time. No leg is empty.
    pub legs: Vec<Vec<Fix>>,
}

impl Track {
    /// A vehicle that stands in one place for ever.
    pub fn parked(name: impl Into<String>, position: Point) -> Self {
        Self { name: name.into(), legs: vec![vec![Fix::surface(0.0, position), Fix::surface(FOREVER_S, position)]] }
    }

    /// `None` while the vehicle does not exist.
    pub fn at(&self, time_s: f64) -> Option<Motion> {
        let leg = self.leg_at(time_s)?;
        let next = leg.partition_point(|fix| fix.time_s <= time_s);
        Some(Step::new(leg[next - 1], leg[next.min(leg.len() - 1)]).at(time_s))
    }

    /// The time of the first fix after this time, until which the vehicle moves evenly or stays absent.
    pub fn next_fix_s(&self, time_s: f64) -> f64 {
        let leg = self.legs.get(self.legs.partition_point(|leg| leg[leg.len() - 1].time_s <= time_s));
        leg.map_or(f64::INFINITY, |leg| leg[leg.partition_point(|fix| fix.time_s <= time_s)].time_s)
    }

    pub fn cursor(&self) -> Cursor<'_> {
        let never = Fix::surface(f64::MIN, Point::ZERO);
        Cursor { step: Step::new(never, never), fixes: &[], later_legs: &self.legs }
    }

    pub fn exists_throughout(&self, from_s: f64, to_s: f64) -> bool {
        self.leg_at(from_s).is_some_and(|leg| leg[leg.len() - 1].time_s >= to_s)
    }

    pub fn exists_within(&self, from_s: f64, to_s: f64) -> bool {
        self.legs.iter().any(|leg| leg[0].time_s <= to_s && leg[leg.len() - 1].time_s >= from_s)
    }

    /// Every fix but the one that stands for "for ever".
    pub fn fixes(&self) -> impl Iterator<Item = &Fix> {
        self.legs.iter().flatten().filter(|fix| fix.time_s < FOREVER_S)
    }

    pub fn length_m(&self) -> f64 {
        let steps = self.legs.iter().flat_map(|leg| leg.windows(2));
        steps.map(|step| step[0].place.position.distance(step[1].place.position)).sum()
    }

    /// Keeps only what lies between two times. A leg that runs past one of them gets a fix there.
    pub fn cut_to(&mut self, from_s: f64, to_s: f64) {
        let edges = [from_s, to_s].map(|time_s| Some(Fix { time_s, place: self.at(time_s)?.place }));
        self.legs.retain(|leg| leg[0].time_s <= to_s && leg[leg.len() - 1].time_s >= from_s);
        for leg in &mut self.legs {
            let is_cut = [leg[0].time_s < from_s, leg[leg.len() - 1].time_s > to_s];
            if is_cut.contains(&true) {
                let [first, last] = [0, 1].map(|end| edges[end].filter(|_| is_cut[end]));
                let inner = leg.iter().filter(|fix| (from_s..=to_s).contains(&fix.time_s)).copied();
                *leg = first.into_iter().chain(inner).chain(last).collect();
                leg.dedup_by_key(|fix| fix.time_s);
            }
        }
    }

    fn leg_at(&self, time_s: f64) -> Option<&[Fix]> {
        let leg = &self.legs[self.legs.partition_point(|leg| leg[0].time_s <= time_s).checked_sub(1)?];
        (time_s <= leg[leg.len() - 1].time_s).then_some(leg)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vehicle_moves_evenly_within_a_leg_and_is_absent_between_legs() {
        let fix = |time_s, x| Fix::surface(time_s, Point::new(x, 0.0));
        let track =
            Track { name: "car".into(), legs: vec![vec![fix(1.0, 0.0), fix(3.0, 20.0)], vec![fix(9.0, 500.0)]] };
        assert_eq!(track.at(1.5), Some(Motion { place: fix(0.0, 5.0).place, velocity: Point::new(10.0, 0.0) }));
        assert_eq!(
            [0.5, 3.0, 5.0, 9.0, 9.5].map(|time_s| track.at(time_s).is_some()),
            [false, true, false, true, false]
        );
        assert!(track.exists_throughout(1.0, 3.0) && !track.exists_throughout(1.0, 9.0));
        assert_eq!(track.length_m(), 20.0);
        assert_eq!([0.0, 1.0, 3.0, 9.0].map(|time_s| track.next_fix_s(time_s)), [1.0, 3.0, 9.0, f64::INFINITY]);

        let mut cursor = track.cursor();
        for time_s in (0..48).map(|quarter| f64::from(quarter) / 4.0) {
            let returns_s = [1.0, 9.0, f64::INFINITY].into_iter().find(|&start_s| start_s > time_s).unwrap();
            assert_eq!(cursor.at(time_s), track.at(time_s).ok_or(returns_s));
        }

        let mut cut = track;
        cut.cut_to(1.5, 2.0);
        assert_eq!(cut.legs, [[fix(1.5, 5.0), fix(2.0, 10.0)]]);
    }
}
