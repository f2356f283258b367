//! What the charts show, for any medium to draw.

use streetlink_study::results::{DistanceBin, LossCause, ProtocolResult, TimeBin};
use streetlink_study::{Estimate, Results};

use crate::tables;

/// Shares from 0 to 1 against some quantity.
pub struct Chart {
    /// The quantity runs from 0 to this.
    pub reach: f64,
    pub curves: Vec<Curve>,
}

pub struct Curve {
    pub label: String,
    /// Picks its colour and its marker. `None` for the dashed line of the reachable packets.
    pub series: Option<usize>,
    pub points: Vec<CurvePoint>,
}

#[derive(Clone, Copy, serde::Serialize)]
pub struct CurvePoint {
    pub x: f64,
    pub y: f64,
    /// The ends of the 95% interval.
    pub low: f64,
    pub high: f64,
}

fn point(x: f64, estimate: Estimate) -> Option<CurvePoint> {
    let (y, ci95) = (estimate.mean?, estimate.ci95.unwrap_or(0.0));
    Some(CurvePoint { x, y, low: (y - ci95).max(0.0), high: (y + ci95).min(1.0) })
}

/// `bins` gives the middle of each of a protocol's bins, with its reachable and its delivery ratio.
fn delivery(results: &Results, reach: f64, bins: impl Fn(&ProtocolResult) -> Vec<(f64, [Estimate; 2])>) -> Chart {
    let curve = |series: Option<usize>, result: &ProtocolResult| {
        // A small shift keeps the whiskers of one bin apart.
        let shift = series.map_or(0.0, |index| 0.008 * (index as f64 - (results.protocols.len() - 1) as f64 / 2.0));
        let point = |(x, ratios): (f64, [Estimate; 2])| point(x + shift * reach, ratios[usize::from(series.is_some())]);
        let label = if series.is_some() { result.label.clone() } else { "Reachable".to_owned() };
        Curve { label, series, points: bins(result).into_iter().filter_map(point).collect() }
    };
    let protocols = results.protocols.iter().enumerate().map(|(index, result)| curve(Some(index), result));
    Chart {
        reach,
        curves: results.protocols.first().map(|first| curve(None, first)).into_iter().chain(protocols).collect(),
    }
}

/// Against metres.
pub fn delivery_by_distance(results: &Results) -> Option<Chart> {
    let first = results.protocols.first()?;
    let is_shown = |bin: &&DistanceBin| tables::is_telling(bin, first);
    let ratios =
        |bin: &DistanceBin| (bin.from_m.midpoint(bin.to_m), [bin.figures.reachable_ratio, bin.figures.delivery_ratio]);
    let reach_m = first.by_distance.iter().rfind(is_shown)?.to_m;
    Some(delivery(results, reach_m, |result| result.by_distance.iter().filter(is_shown).map(ratios).collect()))
}

/// Against the seconds of the measured time at which the packets are sent.
pub fn delivery_by_time(results: &Results) -> Option<Chart> {
    let reach_s = results.protocols.first().filter(|first| first.figures.sent > 0)?.by_time.last()?.to_s;
    let ratios = |bin: &TimeBin| (bin.from_s.midpoint(bin.to_s), [bin.reachable_ratio, bin.delivery_ratio]);
    Some(delivery(results, reach_s, |result| result.by_time.iter().map(ratios).collect()))
}

/// The share of the delivered packets that arrive within so many milliseconds.
pub fn delays(results: &Results) -> Option<Chart> {
    let curve = |(index, result): (usize, &ProtocolResult)| {
        let percentiles = result.delay_percentiles_ms.iter().zip(0..);
        let point =
            |(&x, percent): (&f64, u32)| point(x, Estimate { mean: Some(f64::from(percent) / 100.0), ci95: None });
        Curve { label: result.label.clone(), series: Some(index), points: percentiles.filter_map(point).collect() }
    };
    let reach =
        results.protocols.iter().filter_map(|result| result.delay_percentiles_ms.last().copied()).reduce(f64::max)?;
    Some(Chart { reach, curves: results.protocols.iter().enumerate().map(curve).collect() })
}

/// Of awareness messages, against metres.
pub fn reception_by_distance(results: &Results) -> Option<Chart> {
    let bins = &results.awareness.as_ref()?.reception_by_distance;
    let points =
        bins.iter().filter_map(|bin| point(bin.from_m.midpoint(bin.to_m), Estimate { mean: bin.ratio, ci95: None }));
    let curve = Curve { label: "Received".to_owned(), series: Some(0), points: points.collect() };
    Some(Chart { reach: bins.last()?.to_m, curves: vec![curve] })
}

/// Each protocol's packets, split by their fates.
pub struct Fates {
    /// `None` is delivery.
    pub kinds: Vec<Option<LossCause>>,
    /// By protocol, the start and the width of each kind, as shares of all its packets.
    pub bars: Vec<Vec<(f64, f64)>>,
}

pub fn fates(results: &Results) -> Option<Fates> {
    results.protocols.first().filter(|result| result.figures.sent > 0)?;
    // The packets without a path are the same for all protocols, so they go last, where their edges line up.
    let mut kinds: Vec<_> = [None].into_iter().chain(tables::causes(results).map(Some)).collect();
    kinds.sort_by_key(|kind| *kind == Some(LossCause::NoPath));
    let bar = |ProtocolResult { figures, .. }: &ProtocolResult| {
        let counts = kinds.iter().map(|kind| kind.map_or(figures.delivered, |cause| tables::lost(figures, cause)));
        let shares = counts.map(|count| count as f64 / figures.sent as f64);
        shares.scan(0.0, |start, share| Some((std::mem::replace(start, *start + share), share))).collect()
    };
    Some(Fates { bars: results.protocols.iter().map(bar).collect(), kinds })
}
