//! The tables and sentences of replies and of the location service.

use streetlink_study::Results;
use streetlink_study::results::{LossCause, ProtocolResult};

use crate::format::{self, count, list, percent, share};
use crate::tables::{Table, lost};
pub use crate::tables::{control_frames, next_hops};

/// The title of the location service, if one uses the channel.
pub(crate) fn service(results: &Results) -> Option<&str> {
    results.protocols.iter().find_map(|result| Some(result.location.as_ref()?.service.as_str()))
}

/// Of the replies and of the location service, as far as the study has them.
pub fn tables(results: &Results) -> Vec<Table> {
    [replies(results), location(results)].into_iter().flatten().collect()
}

fn replies(results: &Results) -> Option<Table> {
    let rows = [
        ("Round trips made, %", "Of all packets sent, those whose reply came back."),
        ("Replies delivered, %", "Of the replies. Each delivered packet gets one."),
        ("Median round trip, ms", ""),
        ("95th percentile round trip, ms", ""),
    ];
    let mut table = Table::of_some("Replies", results, rows, |result| {
        let of = result.replies.as_ref()?;
        let [median, slow] = [(of.round_trip_p50_ms, 1), (of.round_trip_p95_ms, 0)]
            .map(|(time, decimals)| format::estimate(time, 1.0, decimals));
        Some([share(of.round_trip_ratio), share(of.figures.delivery_ratio), median, slow])
    })?;
    for &cause in LossCause::LIST {
        let counts: Vec<u64> = results
            .protocols
            .iter()
            .filter_map(|result| Some(lost(&result.replies.as_ref()?.figures, cause)))
            .collect();
        if counts.iter().any(|&lost| lost > 0) {
            table.add(
                format!("Lost: {}", cause.title().to_lowercase()),
                cause.meaning(),
                counts.into_iter().map(count),
            );
        }
    }
    Some(table)
}

fn location(results: &Results) -> Option<Table> {
    let rows = [
        ("Lookups answered, %", "A lookup for a vehicle that no chain reaches cannot be answered."),
        ("Located of reachable, %", "The reachable packets that got a position, by a lookup or from the cache."),
        ("Median lookup, ms", "From the first query to the answer."),
        ("Mean lookup, ms", "Repeated queries raise it."),
        ("Position error, m", "The mean distance from the position given to the destination, when a packet sets off."),
        ("95th percentile error, m", ""),
        ("Lookups", "Over all seeds."),
        ("On air per packet, kB", "The service's part of all that is transmitted."),
    ];
    Table::of_some(&format!("Location service: {}", service(results)?), results, rows, |result| {
        let (of, plain) = (result.location.as_ref()?, |estimate| format::estimate(estimate, 1.0, 0));
        Some([
            share(of.success_ratio),
            share(of.located_of_reachable),
            plain(of.delay_p50_ms),
            plain(of.delay_ms),
            format::estimate(of.error_m, 1.0, 1),
            plain(of.error_p95_m),
            count(of.lookups),
            format::estimate(of.bytes_per_packet, 0.001, 1),
        ])
    })
}

pub fn findings(results: &Results) -> impl Iterator<Item = String> {
    let each = |figure: fn(&ProtocolResult) -> Option<f64>| {
        let shares = results
            .protocols
            .iter()
            .filter_map(|result| Some(format!("{} under {}", percent(figure(result)?), result.label)));
        Some(list(shares)).filter(|shares| !shares.is_empty())
    };
    let located = service(results).zip(each(|result| result.location.as_ref()?.located_of_reachable.mean));
    let located = located
        .map(|(service, shares)| format!("Of the reachable packets, {service} finds the destination for {shares}."));
    let returned = each(|result| result.replies.as_ref()?.round_trip_ratio.mean)
        .map(|shares| format!("Of all packets, a reply comes back for {shares}."));
    located.into_iter().chain(returned)
}
