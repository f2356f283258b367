//! The geometry of the charts. The SVG templates draw it.

use serde::Serialize;
use streetlink_study::Results;
use streetlink_study::results::ProtocolResult;

use crate::curves::{self, Chart, Curve, CurvePoint};
use crate::format;
use crate::palette::{self, css};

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
    points: Vec<CurvePoint>,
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

pub(crate) fn lines(Chart { reach, curves }: Chart) -> LineChart {
    let series = |Curve { label, series, points }| Series {
        label,
        colour: css(series.map_or([90, 96, 104], palette::series_colour)),
        marker: series,
        points: points.into_iter().map(|point: CurvePoint| CurvePoint { x: point.x / reach, ..point }).collect(),
    };
    LineChart { series: curves.into_iter().map(series).collect(), ..LineChart::spanning(reach) }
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
    let curves::Fates { kinds, bars } = curves::fates(results)?;
    let fate = |(label, colour): (_, palette::Rgb)| Fate { label, colour: css(colour), is_dark: colour[1] < 120 };
    let bar = |(result, parts): (&ProtocolResult, _)| Bar { label: result.label.clone(), parts };
    Some(FateChart {
        legend: kinds.into_iter().map(palette::fate).map(fate).collect(),
        bars: results.protocols.iter().zip(bars).map(bar).collect(),
    })
}
