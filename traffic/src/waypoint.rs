//! The random waypoint model: each node goes straight to one random point after another.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;

use crate::{Fix, Track};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RandomWaypoint {
    pub vehicles: u32,
    pub width_m: f64,
    pub height_m: f64,
    pub min_speed_mps: f64,
    pub max_speed_mps: f64,
    pub pause_s: f64,
}

impl Default for RandomWaypoint {
    fn default() -> Self {
        Self { vehicles: 300, width_m: 2000.0, height_m: 2000.0, min_speed_mps: 0.0, max_speed_mps: 10.0, pause_s: 0.0 }
    }
}

impl RandomWaypoint {
    /// Nodes start spread evenly, as in the papers, and drift toward the middle with time.
    pub fn generate(&self, duration_s: f64, mut rng: Xoshiro256PlusPlus) -> Vec<Track> {
        let point = |rng: &mut Xoshiro256PlusPlus| {
            Point::new(rng.random::<f64>() * self.width_m, rng.random::<f64>() * self.height_m)
        };
        let starts: Vec<Point> = (0..self.vehicles).map(|_| point(&mut rng)).collect();
        let track = |(index, start): (usize, Point)| {
            if self.max_speed_mps <= 0.0 {
                return Track::parked(index.to_string(), start);
            }
            let mut at = Fix::surface(0.0, start);
            let mut leg = vec![at];
            while at.time_s <= duration_s {
                let speed_mps = self.max_speed_mps - rng.random::<f64>() * (self.max_speed_mps - self.min_speed_mps);
                let goal = point(&mut rng);
                let arrival = Fix::surface(at.time_s + at.place.position.distance(goal) / speed_mps, goal);
                at = Fix { time_s: arrival.time_s + self.pause_s, ..arrival };
                leg.extend([arrival, at].into_iter().take(1 + usize::from(self.pause_s > 0.0)));
            }
            Track { name: index.to_string(), legs: vec![leg] }
        };
        starts.into_iter().enumerate().map(track).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn trips_on_a_square_have_the_known_mean_length_and_keep_to_their_speeds() {
        let model = RandomWaypoint { min_speed_mps: 20.0, max_speed_mps: 30.0, ..RandomWaypoint::default() };
        let tracks = model.generate(3000.0, Xoshiro256PlusPlus::seed_from_u64(9));
        let trips: usize = tracks.iter().map(|track| track.legs[0].len() - 1).sum();
        // Two random points of a unit square are 0.5214 apart on average.
        assert!((tracks.iter().map(Track::length_m).sum::<f64>() / trips as f64 / 2000.0 - 0.5214).abs() < 0.01);
        assert!(tracks.iter().all(|track| (20.0..=30.0).contains(&track.at(2999.0).unwrap().velocity.length())));
    }
}
