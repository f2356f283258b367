//! The geometry of the charts. The SVG templates draw it.

use serde::Serialize;
use streetlink_study::results::{DistanceBin, ProtocolResult};
use streetlink_study::{Estimate, Results};

use crate::palette::{self, css};
use crate::{format, tables};

/// Shares against distance. Both axes run from 0 to 1.
#[derive(Serialize)]
pub(crate) struct LineChart {
    x_ticks: Vec<Tick>,
    series: Vec<Series>,
}

#[derive(Serialize)]
struct Tick {
    x: f64,
    label: String,
}

#[derive(Serialize)]
struct Series {
    label: String,
    colour: String,
    /// `None` for the dashed reference line.
    marker: Option<usize>,
    points: Vec<ChartPoint>,
}

#[derive(Serialize)]
struct ChartPoint {
    x: f64,
    y: f64,
    low: f64,
    high: f64,
}

impl LineChart {
    fn spanning(reach_m: f64) -> Self {
        let step_m = [50.0, 100.0, 250.0]
            .into_iter()
            .find(|step_m| reach_m / step_m <= 10.0)
            .unwrap_or_else(|| crate::scale_bar(reach_m / 4.0).0);
        let tick = |step: u32| Tick {
            x: f64::from(step) * step_m / reach_m,
            label: format::count((f64::from(step) * step_m) as u64),
        };
        Self { x_ticks: (0..=(reach_m / step_m) as u32).map(tick).collect(), series: Vec::new() }
    }
}

fn point(x: f64, estimate: Estimate) -> Option<ChartPoint> {
    let (y, ci95) = (estimate.mean?, estimate.ci95.unwrap_or(0.0));
    Some(ChartPoint { x, y, low: (y - ci95).max(0.0), high: (y + ci95).min(1.0) })
}

pub(crate) fn delivery_by_distance(results: &Results) -> Option<LineChart> {
    let first = results.protocols.first()?;
    let is_shown = |bin: &&DistanceBin| tables::is_telling(bin, first);
    let reach_m = first.by_distance.iter().rfind(is_shown)?.to_m;
    let points = |result: &ProtocolResult, shift: f64, figure: fn(&DistanceBin) -> Estimate| {
        result
            .by_distance
            .iter()
            .filter(is_shown)
            .filter_map(|bin| point(bin.from_m.midpoint(bin.to_m) / reach_m + shift, figure(bin)))
            .collect()
    };
    let mut chart = LineChart::spanning(reach_m);
    let reachable = points(first, 0.0, |bin| bin.figures.reachable_ratio);
    chart.series.push(Series {
        label: "Reachable".to_owned(),
        colour: css([90, 96, 104]),
        marker: None,
        points: reachable,
    });
    for (index, result) in results.protocols.iter().enumerate() {
        // A small shift keeps the whiskers of one distance apart.
        let shift = 0.008 * (index as f64 - (results.protocols.len() - 1) as f64 / 2.0);
        let colour = css(palette::SERIES[index % palette::SERIES.len()]);
        chart.series.push(Series {
            label: result.label.clone(),
            colour,
            marker: Some(index),
            points: points(result, shift, |bin| bin.figures.delivery_ratio),
        });
    }
    Some(chart)
}

pub(crate) fn reception_by_distance(results: &Results) -> Option<LineChart> {
    let bins = &results.awareness.as_ref()?.reception_by_distance;
    let reach_m = bins.last()?.to_m;
    let points = bins
        .iter()
        .filter_map(|bin| point(bin.from_m.midpoint(bin.to_m) / reach_m, Estimate { mean: bin.ratio, ci95: None }));
    let series = Series {
        label: "Received".to_owned(),
        colour: css(palette::DELIVERED),
        marker: Some(0),
        points: points.collect(),
    };
    Some(LineChart { series: vec![series], ..LineChart::spanning(reach_m) })
}

/// For each protocol, one bar of all its packets, split by their fates.
#[derive(Serialize)]
pub(crate) struct FateChart {
    legend: Vec<Fate>,
    bars: Vec<Bar>,
}

#[derive(Serialize)]
struct Fate {
    label: &'static str,
    colour: String,
    is_dark: bool,
}

#[derive(Serialize)]
struct Bar {
    label: String,
    /// The start and the width of each fate in the legend, as shares of the bar.
    parts: Vec<(f64, f64)>,
}

pub(crate) fn fates(results: &Results) -> Option<FateChart> {
    results.protocols.first().filter(|result| result.figures.sent > 0)?;
    // The packets without a path are the same for all protocols, so they go last, where their edges line up.
    let mut causes: Vec<_> = tables::causes(results).collect();
    causes.sort_by_key(|cause| *cause == streetlink_study::results::LossCause::NoPath);
    let fate = |label, colour: palette::Rgb| Fate { label, colour: css(colour), is_dark: colour[1] < 120 };
    let losses = causes.iter().map(|&cause| fate(cause.title(), palette::loss_colour(cause)));
    let bar = |result: &ProtocolResult| {
        let counts = [result.figures.delivered]
            .into_iter()
            .chain(causes.iter().map(|&cause| tables::lost(&result.figures, cause)));
        let shares = counts.map(|count| count as f64 / result.figures.sent as f64);
        let parts = shares.scan(0.0, |start, share| Some((std::mem::replace(start, *start + share), share)));
        Bar { label: result.label.clone(), parts: parts.collect() }
    };
    Some(FateChart {
        legend: [fate("Delivered", palette::DELIVERED)].into_iter().chain(losses).collect(),
        bars: results.protocols.iter().map(bar).collect(),
    })
}
