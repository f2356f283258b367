//! How a protocol's packets spread over the time of sending, over the time allowed, over delays and over the map.

use streetlink_mapdata::Point;
use streetlink_sim::{Books, Fate, LossCause, PacketRecord};

use crate::results::playback::sample_of_losses;
use crate::results::statistics::{percentile, ratio};
use crate::results::{TimeAllowed, TimeBin};
use crate::{Estimate, Study};

const MOST_TIME_BINS: f64 = 12.0;

pub(super) fn by_time(seeds: &[&Books], study: &Study) -> Vec<TimeBin> {
    let round_s = [1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0];
    let width_s = round_s.into_iter().find(|width_s| width_s * MOST_TIME_BINS >= study.duration_s).unwrap_or(7200.0);
    let bin = |index: u32| {
        let [from_s, to_s] = [index, index + 1].map(|edge| f64::from(edge) * width_s);
        let [from, to] = [from_s, to_s].map(|time_s| (1e9 * (study.warmup_s + time_s)).round() as u64);
        let within =
            |seed: &Books| [from, to].map(|time| seed.packets.partition_point(|record| record.planned.time < time));
        let packets: Vec<&[PacketRecord]> =
            seeds.iter().map(|seed| &seed.packets[within(seed)[0]..within(seed)[1]]).collect();
        let share = |holds: fn(&&PacketRecord) -> bool| {
            Estimate::of(packets.iter().map(|seed| ratio(seed.iter().filter(holds).count() as f64, seed.len() as f64)))
        };
        TimeBin {
            from_s,
            to_s: to_s.min(study.duration_s),
            sent: packets.iter().map(|seed| seed.len() as u64).sum(),
            delivery_ratio: share(|record| matches!(record.fate, Fate::Delivered { .. })),
            reachable_ratio: share(|record| record.planned.reachable),
        }
    };
    (0..(study.duration_s / width_s).ceil() as u32).map(bin).collect()
}

/// Each point is read off the delays of the one run, which had the whole deadline. A run with that shorter one would carry
/// fewer packets, and so have a little less load.
pub(super) fn by_time_allowed(seeds: &[&Books], waits_s: &[&[Option<f64>]], study: &Study) -> Vec<TimeAllowed> {
    let Some(deadline_s) = study.deadline() else { return Vec::new() };
    let round_s =
        [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 45.0, 60.0, 120.0, 180.0, 300.0, 600.0, 1200.0, 1800.0];
    let point = |allowed_s: f64| {
        let is_in_time = |record: &&PacketRecord| matches!(record.fate, Fate::Delivered { delay_ns, .. } if delay_ns as f64 <= 1e9 * allowed_s);
        let delivered =
            |seed: &&Books| ratio(seed.packets.iter().filter(is_in_time).count() as f64, seed.packets.len() as f64);
        let reachable = |seed: &&[Option<f64>]| {
            ratio(seed.iter().flatten().filter(|wait_s| **wait_s <= allowed_s).count() as f64, seed.len() as f64)
        };
        TimeAllowed {
            allowed_s,
            delivery_ratio: Estimate::of(seeds.iter().map(delivered)),
            reachable_ratio: Estimate::of(waits_s.iter().map(reachable)),
        }
    };
    let shorter = round_s.into_iter().filter(|allowed_s| (deadline_s / 60.0..deadline_s).contains(allowed_s));
    shorter.chain([deadline_s]).map(point).collect()
}

pub(super) fn delay_percentiles_ms(seeds: &[&Books]) -> Vec<f64> {
    let delay_ms = |fate| if let Fate::Delivered { delay_ns, .. } = fate { Some(delay_ns as f64 / 1e6) } else { None };
    let mut delays_ms: Vec<f64> = fates(seeds).filter_map(delay_ms).collect();
    delays_ms.sort_by(f64::total_cmp);
    (0..=100).filter_map(|percent| percentile(&delays_ms, f64::from(percent) / 100.0)).collect()
}

pub(super) fn losses(seeds: &[&Books]) -> Vec<(LossCause, Point)> {
    let loss = |fate| if let Fate::Lost { cause, position } = fate { Some((cause, position)) } else { None };
    sample_of_losses(fates(seeds).filter_map(loss))
}

fn fates(seeds: &[&Books]) -> impl Iterator<Item = Fate> + Clone {
    seeds.iter().flat_map(|seed| &seed.packets).map(|record| record.fate)
}
