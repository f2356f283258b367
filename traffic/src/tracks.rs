//! One vehicle's movement, whatever its source.

use streetlink_mapdata::{Place, Point};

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
        let before = leg[next - 1];
        let Some(after) = leg.get(next) else { return Some(Motion { place: before.place, velocity: Point::ZERO }) };
        let velocity = (after.place.position - before.place.position) / (after.time_s - before.time_s);
        let nearer = if time_s - before.time_s <= after.time_s - time_s { before } else { *after };
        let position = before.place.position + velocity * (time_s - before.time_s);
        Some(Motion { place: Place { position, tunnel: nearer.place.tunnel }, velocity })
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
    }
}
