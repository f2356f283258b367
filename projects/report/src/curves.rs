//! What the charts show, for any medium to draw.

use streetlink_study::results::{DistanceBin, LossCause, ProtocolResult, Run, TimeAllowed, TimeBin};
use streetlink_study::{Estimate, Results};

use crate::{format, tables};

/// Shares from 0 to 1 against some quantity.
pub struct Chart {
    /// What the shares are.
    pub title: String,
    pub quantity: String,
    pub span: [f64; 2],
    pub ticks: Vec<(f64, String)>,
    /// A share to draw a line at.
    pub target: Option<f64>,
    pub curves: Vec<Curve>,
}

pub struct Curve {
    pub label: String,
    /// Picks its colour and its marker. `None` for the dashed line of the reachable packets.
    pub series: Option<usize>,
    pub points: Vec<CurvePoint>,
}

#[derive(Clone, Copy)]
pub struct CurvePoint {
    pub x: f64,
    pub y: f64,
    /// The ends of the 95% interval.
    pub low: f64,
    pub high: f64,
}

impl Chart {
    /// With ticks at round numbers, no closer than `least_step`.
    pub(crate) fn new(title: &str, quantity: &str, span: [f64; 2], least_step: f64, curves: Vec<Curve>) -> Self {
        let step = format::round_step((span[1] - span[0]) / 3.0).max(least_step);
        let steps = (span[0] / step - 1e-9).ceil() as i64..=(span[1] / step + 1e-9).floor() as i64;
        let ticks = steps.map(|index| (index as f64 * step, format::number(index as f64 * step, 6))).collect();
        Self { title: title.to_owned(), quantity: quantity.to_owned(), span, ticks, target: None, curves }
    }

    /// Against powers of ten.
    pub(crate) fn logarithmic(title: &str, quantity: &str, span: [f64; 2], curves: Vec<Curve>) -> Self {
        let mut chart = Self::new(title, quantity, span, 1.0, curves);
        chart.ticks.iter_mut().for_each(|(power, label)| *label = format::number(10f64.powf(*power), 1));
        chart
    }
}

impl Curve {
    /// The points that get a marker and whiskers.
    pub fn marked(&self) -> impl Iterator<Item = &CurvePoint> {
        self.points.iter().rev().step_by(if self.points.len() > 26 { self.points.len().div_ceil(6) } else { 1 })
    }
}

pub(crate) fn point(x: f64, estimate: Estimate) -> Option<CurvePoint> {
    let (y, ci95) = (estimate.mean?, estimate.ci95.unwrap_or(0.0));
    Some(CurvePoint { x, y, low: (y - ci95).max(0.0), high: (y + ci95).min(1.0) })
}

/// The reachable packets, and those that each protocol delivers. `bins` gives the place of each of a protocol's bins within
/// a span of `width`, with its reachable and its delivery ratio.
pub(crate) fn deliveries(labels: &[&str], width: f64, bins: impl Fn(usize) -> Vec<(f64, [Estimate; 2])>) -> Vec<Curve> {
    let curve = |series: Option<usize>| {
        // A small shift keeps the whiskers of one bin apart.
        let shift =
            series.map_or(0.0, |index| 0.024 * (index as f64 - (labels.len() - 1) as f64 / 2.0) / labels.len() as f64);
        let point = |(x, ratios): (f64, [Estimate; 2])| point(x + shift * width, ratios[usize::from(series.is_some())]);
        let label = series.map_or("Reachable", |index| labels[index]).to_owned();
        Curve { label, series, points: bins(series.unwrap_or(0)).into_iter().filter_map(point).collect() }
    };
    [None].into_iter().chain((0..labels.len()).map(Some)).map(curve).collect()
}

fn delivery(
    results: &Results,
    quantity: &str,
    reach: f64,
    bins: impl Fn(&ProtocolResult) -> Vec<(f64, [Estimate; 2])>,
) -> Chart {
    let labels: Vec<&str> = results.protocols.iter().map(|result| result.label.as_str()).collect();
    Chart::new(
        "Packets delivered",
        quantity,
        [0.0, reach],
        0.0,
        deliveries(&labels, reach, |index| bins(&results.protocols[index])),
    )
}

/// Against metres.
pub fn delivery_by_distance(results: &Results) -> Option<Chart> {
    let first = results.protocols.first()?;
    let is_shown = |bin: &&DistanceBin| tables::is_telling(bin, first);
    let ratios =
        |bin: &DistanceBin| (bin.from_m.midpoint(bin.to_m), [bin.figures.reachable_ratio, bin.figures.delivery_ratio]);
    let reach_m = first.by_distance.iter().rfind(is_shown)?.to_m;
    Some(delivery(results, "Between source and destination, m", reach_m, |result| {
        result.by_distance.iter().filter(is_shown).map(ratios).collect()
    }))
}

/// Against the seconds of the measured time at which the packets are sent.
pub fn delivery_by_time(results: &Results) -> Option<Chart> {
    let reach_s = results.protocols.first().filter(|first| first.figures.sent > 0)?.by_time.last()?.to_s;
    let ratios = |bin: &TimeBin| (bin.from_s.midpoint(bin.to_s), [bin.reachable_ratio, bin.delivery_ratio]);
    Some(delivery(results, "Time of sending, s", reach_s, |result| result.by_time.iter().map(ratios).collect()))
}

/// For a study with a deadline, against the seconds from sending.
pub fn delivery_by_time_allowed(results: &Results) -> Option<Chart> {
    let deadline_s =
        results.setup.deadline_s.filter(|_| results.protocols.iter().any(|result| result.figures.sent > 0))?;
    let ratios = |point: &TimeAllowed| (point.allowed_s, [point.reachable_ratio, point.delivery_ratio]);
    Some(delivery(results, "Time allowed, s", deadline_s, |result| result.by_time_allowed.iter().map(ratios).collect()))
}

/// The share of the delivered packets that arrive within a delay, against the logarithm of that.
pub fn delays(results: &Results) -> Option<Chart> {
    let delays = results.protocols.iter().map(|result| (result.label.as_str(), &result.delay_percentiles_ms[..]));
    distributions("Delivered packets that have arrived", "Delay, ms", delays)
}

/// Each curve comes as its label and its percentiles in milliseconds, and is drawn against their logarithm.
pub(crate) fn distributions<'a>(
    title: &str,
    quantity: &str,
    all: impl Iterator<Item = (&'a str, &'a [f64])>,
) -> Option<Chart> {
    let curve = |(index, (label, percentiles)): (usize, (&str, &[f64]))| {
        let point = |(&ms, percent): (&f64, u32)| {
            point(ms.max(0.1).log10(), Estimate { mean: Some(f64::from(percent) / 100.0), ci95: None })
        };
        Curve {
            label: label.to_owned(),
            series: Some(index),
            points: percentiles.iter().zip(0..).filter_map(point).collect(),
        }
    };
    let curves: Vec<Curve> = all.enumerate().map(curve).collect();
    let places = || curves.iter().flat_map(|curve| &curve.points).map(|point| point.x);
    let least = places().reduce(f64::min)?.floor();
    let span = [least, places().fold(least + 1.0, f64::max).ceil()];
    Some(Chart::logarithmic(title, quantity, span, curves))
}

/// Of awareness messages, against metres.
pub fn reception_by_distance(results: &Results) -> Option<Chart> {
    let bins = &results.awareness.as_ref()?.reception_by_distance;
    let points =
        bins.iter().filter_map(|bin| point(bin.from_m.midpoint(bin.to_m), Estimate { mean: bin.ratio, ci95: None }));
    let curve = Curve { label: "Received".to_owned(), series: Some(0), points: points.collect() };
    Some(Chart::new("Awareness messages", crate::awareness::DISTANCE, [0.0, bins.last()?.to_m], 0.0, vec![curve]))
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
    // Each seed counts alike, as it does in the delivery ratio.
    let bar = |(protocol, ProtocolResult { figures, .. }): (usize, &ProtocolResult)| {
        let runs = results.runs_of(protocol);
        let shares = kinds.iter().map(|kind| {
            let count = |run: &Run| kind.map_or(Some(run.delivered), |cause| run.losses.get(cause as usize).copied());
            let by_seed = runs.iter().map(|run| Some(count(run).filter(|_| run.sent > 0)? as f64 / run.sent as f64));
            let pooled =
                kind.map_or(figures.delivered, |cause| tables::lost(figures, cause)) as f64 / figures.sent as f64;
            Estimate::of(by_seed).mean.unwrap_or(pooled)
        });
        shares.scan(0.0, |start, share| Some((std::mem::replace(start, *start + share), share))).collect()
    };
    Some(Fates { bars: results.protocols.iter().enumerate().map(bar).collect(), kinds })
}
