//! The figures of what serves a protocol or rides on it: control frames, next hops, the location service and replies.

use streetlink_sim::{Books, Fate, LocationTally, PacketRecord};

use super::figures::figures_of;
use crate::results::statistics::{mean, percentile, ratio};
use crate::results::{DistanceBin, LocationResult, NextHops, Replies};
use crate::{Estimate, Study};

fn over(seeds: &[&Books], figure: impl Fn(&Books) -> Option<f64>) -> Estimate {
    Estimate::of(seeds.iter().map(|seed| figure(seed)))
}

fn percentile_of(values: &[f64], share: f64) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    percentile(&sorted, share)
}

pub(super) fn control_rate_hz(seeds: &[&Books]) -> Estimate {
    over(seeds, |seed| ratio(seed.control_frames() as f64, seed.node_s))
}

pub(super) fn next_hops(seeds: &[&Books]) -> Option<NextHops> {
    seeds.iter().any(|seed| seed.next_hops.chosen > 0).then(|| NextHops {
        error_m: over(seeds, |seed| ratio(seed.next_hops.error_m, seed.next_hops.measured as f64)),
        out_of_reach: over(seeds, |seed| ratio(seed.next_hops.out_of_reach as f64, seed.next_hops.chosen as f64)),
    })
}

pub(super) fn location(seeds: &[&Books], study: &Study) -> Option<LocationResult> {
    let tallies: Vec<&LocationTally> = seeds.iter().map(|seed| seed.location.as_ref()).collect::<Option<_>>()?;
    let estimate = |figure: fn(&LocationTally) -> Option<f64>| Estimate::of(tallies.iter().map(|tally| figure(tally)));
    Some(LocationResult {
        service: study.location.title().to_owned(),
        lookups: tallies.iter().map(|tally| tally.lookups).sum(),
        success_ratio: estimate(|tally| ratio(tally.delays_ms.len() as f64, tally.lookups as f64)),
        located_of_reachable: estimate(|tally| ratio(tally.located_reachable as f64, tally.asked_reachable as f64)),
        delay_ms: estimate(|tally| mean(&tally.delays_ms)),
        delay_p50_ms: estimate(|tally| percentile_of(&tally.delays_ms, 0.5)),
        error_m: estimate(|tally| mean(&tally.errors_m)),
        error_p95_m: estimate(|tally| percentile_of(&tally.errors_m, 0.95)),
        bytes_per_packet: over(seeds, |seed| ratio(seed.location_bytes() as f64, seed.packets.len() as f64)),
    })
}

/// Of the requests within a bin that were reachable, and whose replies were, the share whose replies came back.
fn round_trips_within(seed: &Books, bin: &DistanceBin) -> Option<f64> {
    let counts = |request: &&PacketRecord| {
        request.planned.reachable
            && request.planned.distance_m.is_some_and(|metres| (bin.from_m..bin.to_m).contains(&metres))
    };
    let replies =
        || seed.replies.iter().filter(|(request, reply)| counts(&&seed.packets[*request]) && reply.planned.reachable);
    let is_lost = |record: &PacketRecord| matches!(record.fate, Fate::Lost { .. });
    let unanswered = seed.packets.iter().filter(counts).filter(|request| is_lost(request)).count();
    ratio(replies().filter(|(_, reply)| !is_lost(reply)).count() as f64, (unanswered + replies().count()) as f64)
}

pub(super) fn replies(seeds: &[&Books], bins: &[DistanceBin]) -> Replies {
    let round_trips_ms = |seed: &Books| -> Vec<f64> {
        let round_trip = |(request, reply): &(usize, PacketRecord)| match reply.fate {
            Fate::Delivered { delay_ns, .. } => {
                Some((reply.planned.time + delay_ns - seed.packets[*request].planned.time) as f64 / 1e6)
            }
            Fate::Lost { .. } => None,
        };
        seed.replies.iter().filter_map(round_trip).collect()
    };
    Replies {
        round_trip_ratio: over(seeds, |seed| ratio(round_trips_ms(seed).len() as f64, seed.packets.len() as f64)),
        round_trip_p50_ms: over(seeds, |seed| percentile_of(&round_trips_ms(seed), 0.5)),
        round_trip_p95_ms: over(seeds, |seed| percentile_of(&round_trips_ms(seed), 0.95)),
        round_trips_by_distance: bins.iter().map(|bin| over(seeds, |seed| round_trips_within(seed, bin))).collect(),
        figures: figures_of(seeds.iter().map(|seed| seed.replies.iter().map(|(_, reply)| reply))),
    }
}
