//! From one vehicle's records to its legs: in order, without repeats and wild fixes, and broken where it is absent.

use streetlink_mapdata::Skipped;
use streetlink_mapdata::table::median;

use super::raw_trace::{LONGEST_GPS_GAP_S, Origin};
use crate::Fix;

pub(super) const REPEATS: &str = "repeated rows";
pub(super) const CLASHES: &str = "second positions at one time";
pub(super) const JUMPS: &str = "impossible jumps";

/// A simulated vehicle that moves faster was teleported, as SUMO does to clear a jam.
const TELEPORT_MPS: f64 = 100.0;
/// No real one moves faster, give or take the error of two fixes.
const FASTEST_MPS: f64 = 70.0;
const GPS_ERROR_M: f64 = 30.0;
/// How many wild fixes in a row can be passed over.
const LONGEST_DETOUR: usize = 30;
/// After a jump, a vehicle is believed to be in the new place if more fixes than this follow from there.
const JUMP_COST: f64 = 2.5;

pub(super) struct Cleaner {
    pub(super) origin: Origin,
    pub(super) max_gap_s: Option<f64>,
    /// Of the whole trace, for a vehicle with too few fixes to have its own.
    pub(super) usual_step_s: f64,
    /// Breaks in a track, for a silence and for a jump.
    pub(super) gaps: u64,
    pub(super) teleports: u64,
}

impl Cleaner {
    pub(super) fn legs(&mut self, mut fixes: Vec<Fix>, skipped: &mut Skipped) -> Vec<Vec<Fix>> {
        // Ordered by position too, so that the order of the rows does not matter.
        let key = |fix: &Fix| (fix.time_s, fix.place.position.x, fix.place.position.y);
        if !fixes.is_sorted_by(|one, next| one.time_s < next.time_s) {
            fixes.sort_by(|one, other| key(one).partial_cmp(&key(other)).unwrap_or(std::cmp::Ordering::Equal));
            let all = fixes.len();
            fixes.dedup();
            skipped.add(REPEATS, (all - fixes.len()) as u64);
        }
        let clashes = fixes.windows(2).filter(|pair| pair[0].time_s == pair[1].time_s).count();
        let all = fixes.len();
        if self.origin == Origin::Gps {
            drop_wild(&mut fixes);
        }
        fixes.dedup_by_key(|fix| fix.time_s);
        skipped.add(CLASHES, clashes as u64);
        skipped.add(JUMPS, (all - fixes.len() - clashes) as u64);

        let max_gap_s = self.max_gap_s.unwrap_or_else(|| self.usual_gap_s(&fixes));
        let is_joined = |from: &Fix, to: &Fix| {
            let (step_s, step_m) = (to.time_s - from.time_s, from.place.position.distance(to.place.position));
            let is_driven = if self.origin == Origin::Gps {
                is_drivable(from, to)
            } else {
                step_m <= TELEPORT_MPS * step_s.max(1.0)
            };
            self.gaps += u64::from(step_s > max_gap_s);
            self.teleports += u64::from(step_s <= max_gap_s && !is_driven);
            step_s <= max_gap_s && is_driven
        };
        fixes.chunk_by(is_joined).map(<[Fix]>::to_vec).collect()
    }

    fn usual_gap_s(&self, fixes: &[Fix]) -> f64 {
        let steps_s = fixes.windows(2).take(1000).map(|pair| pair[1].time_s - pair[0].time_s);
        let step_s = median(steps_s.collect()).filter(|_| fixes.len() > 5).unwrap_or(self.usual_step_s);
        if self.origin == Origin::Gps {
            (5.0 * step_s).clamp(60.0, LONGEST_GPS_GAP_S)
        } else {
            (1.5 * step_s).max(10.0)
        }
    }
}

fn is_drivable(from: &Fix, to: &Fix) -> bool {
    let step_s = to.time_s - from.time_s;
    step_s > 0.0 && from.place.position.distance(to.place.position) <= GPS_ERROR_M + FASTEST_MPS * step_s
}

/// Keeps the chain of fixes that is longest after paying for its jumps, and of equal chains the one with the shortest
/// way. Judging each fix by the last good one would lose a whole track to a wild first fix.
fn drop_wild(fixes: &mut Vec<Fix>) {
    if fixes.windows(2).all(|pair| is_drivable(&pair[0], &pair[1])) {
        return;
    }
    // For each fix, the worth of the best chain that ends there, and the fix before.
    let mut chains: Vec<(f64, Option<usize>)> = Vec::with_capacity(fixes.len());
    let mut best = 0;
    for (index, fix) in fixes.iter().enumerate() {
        let driven =
            (index.saturating_sub(LONGEST_DETOUR)..index).filter(|&from| is_drivable(&fixes[from], fix)).map(|from| {
                (chains[from].0 - 1e-7 * fixes[from].place.position.distance(fix.place.position).min(1e6), Some(from))
            });
        let jumped = chains.get(best).map(|chain| (chain.0 - JUMP_COST, Some(best)));
        let (worth, from) =
            driven.chain(jumped).fold((0.0, None), |best, other| if other.0 > best.0 { other } else { best });
        chains.push((worth + 1.0, from));
        best = if chains[index].0 > chains[best].0 { index } else { best };
    }
    let mut kept: Vec<Fix> =
        std::iter::successors(Some(best), |&index| chains[index].1).map(|index| fixes[index]).collect();
    kept.reverse();
    *fixes = kept;
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};
    use streetlink_mapdata::Point;

    use super::*;

    fn drive(seconds: std::ops::Range<u32>, north_m: f64) -> Vec<Fix> {
        seconds.map(f64::from).map(|time_s| Fix::surface(time_s, Point::new(10.0 * time_s, north_m))).collect()
    }

    fn clean(fixes: Vec<Fix>) -> (Vec<Vec<Fix>>, Skipped) {
        let mut cleaner = Cleaner { origin: Origin::Gps, max_gap_s: None, usual_step_s: 1.0, gaps: 0, teleports: 0 };
        let mut skipped = Skipped::default();
        (cleaner.legs(fixes, &mut skipped), skipped)
    }

    #[test]
    fn wild_fixes_anywhere_and_repeats_are_dropped_and_counted() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(2);
        for _ in 0..200 {
            let (mut good, mut rows) = (drive(0..40, 0.0), Vec::new());
            for _ in 0..6 {
                let mut wild = good.remove(rng.random_range(0..good.len()));
                wild.place.position.y = rng.random_range(1000.0..1e6);
                rows.push(wild);
            }
            rows.extend(good.iter().chain(&good[..3]));
            rows.push(Fix::surface(good[7].time_s, good[7].place.position + 20.0));
            rows.shuffle(&mut rng);
            let (legs, skipped) = clean(rows);
            assert_eq!(legs, [good]);
            assert_eq!([JUMPS, REPEATS, CLASHES].map(|what| skipped.count(what)), [6, 3, 1]);
        }
    }

    #[test]
    fn long_silence_and_lasting_jump_break_the_track_and_lose_nothing() {
        let parts = [drive(0..10, 0.0), drive(200..210, 0.0), drive(210..220, 9000.0)];
        assert_eq!(clean(parts.concat()), (parts.to_vec(), Skipped::default()));
    }
}
