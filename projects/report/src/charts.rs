//! Draws the charts.

use streetlink_study::Results;

use crate::curves::{Chart, Curve, Fates};
use crate::format::percent;
use crate::palette::{self, INK, MUTED, RULE, css};
use crate::svg::{Font, Legend, Svg, WIDTH};

const LABEL: Font = Font::new(13.5).coloured(MUTED);
/// The left, top, width and height of a chart's frame.
const FRAME: [f64; 4] = [64.0, 12.0, 790.0, 250.0];
const MARKERS: [&str; 8] = [
    "M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0",
    "M-5-5h10v10h-10z",
    "M0-7L6.5 5h-13z",
    "M0-7L7 0L0 7L-7 0z",
    "M0 7L6.5-5h-13z",
    "M-7 0L5-6.5v13z",
    "M7 0L-5-6.5v13z",
    "M-7-3h14v6h-14z",
];

fn line(svg: &mut Svg, curve: &Curve, path: &str) {
    svg.stroke(path, curve.series.map_or(MUTED, palette::series_colour), 2.0, curve.series.is_none());
}

fn marker(svg: &mut Svg, series: usize, [x, y]: [f64; 2]) {
    let (path, colour) = (MARKERS[series % MARKERS.len()], css(palette::series_colour(series)));
    svg.add(format_args!(r##"<path transform="translate({x:.1} {y:.1})" d="{path}" fill="{colour}" stroke="#fff"/>"##));
}

pub(crate) fn lines(chart: &Chart) -> Svg {
    let ([left, top, width, height], [from, to]) = (FRAME, chart.span);
    let (mut svg, mut legend) = (Svg::new(WIDTH, top + height + 52.0), Legend::new(WIDTH));
    let x = |value: f64| left + 12.0 + (width - 24.0) * (value - from) / (to - from);
    let y = |share: f64| top + height * (1.0 - share);
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        svg.rect([left, y(share) - 0.5, width, 1.0], if share == 0.0 { MUTED } else { RULE });
        svg.text([left - 8.0, y(share) + 4.5], &percent(share), LABEL.aligned(1.0));
    }
    for (value, label) in &chart.ticks {
        svg.rect([x(*value) - 0.5, y(0.0), 1.0, 5.0], MUTED);
        svg.text([x(*value), y(0.0) + 21.0], label, LABEL.aligned(0.5));
    }
    svg.text([left + width / 2.0, y(0.0) + 44.0], &chart.quantity, LABEL.aligned(0.5));
    legend.add(&chart.title, 0.0, |_, _| ());
    for curve in &chart.curves {
        let corners: Vec<String> =
            curve.points.iter().map(|point| format!("{:.1} {:.1}", x(point.x), y(point.y))).collect();
        if corners.len() > 1 {
            line(&mut svg, curve, &format!("M{}", corners.join("L")));
        }
        for (point, series) in curve.marked().filter_map(|point| Some((point, curve.series?))) {
            svg.rect(
                [x(point.x) - 0.5, y(point.high), 1.0, y(point.low) - y(point.high)],
                palette::series_colour(series).map(|level| level.midpoint(255)),
            );
            marker(&mut svg, series, [x(point.x), y(point.y)]);
        }
        legend.add(&curve.label, if corners.len() > 1 { 30.0 } else { 14.0 }, |svg, [left, middle]| {
            if corners.len() > 1 {
                line(svg, curve, &format!("M{left:.1} {middle}h30"));
            }
            let centre = [left + if corners.len() > 1 { 15.0 } else { 7.0 }, middle];
            curve.series.into_iter().for_each(|series| marker(svg, series, centre));
        });
    }
    if let Some(target) = chart.target {
        svg.rect([left, y(target) - 0.5, width, 1.0], INK);
        legend.add(&format!("Target, {}", percent(target)), 24.0, |svg, [left, middle]| {
            svg.rect([left, middle - 0.5, 24.0, 1.0], INK)
        });
    }
    legend.over(&svg)
}

/// For each protocol, one bar of all its packets, split by their fates.
pub(crate) fn fates(results: &Results, fates: &Fates) -> Svg {
    let (mut svg, mut legend) = (Svg::new(WIDTH, 56.0 * fates.bars.len() as f64), Legend::new(WIDTH));
    for (label, colour) in fates.kinds.iter().copied().map(palette::fate) {
        legend.add(label, 14.0, |svg, [left, middle]| svg.rect([left, middle - 7.0, 14.0, 14.0], colour));
    }
    for ((result, parts), row) in results.protocols.iter().zip(&fates.bars).zip(0..) {
        let top = 56.0 * f64::from(row);
        svg.text([0.0, top + 18.0], &result.label, Font::new(14.0).bold());
        for ((label, colour), &(start, share)) in fates.kinds.iter().copied().map(palette::fate).zip(parts) {
            svg.rect([WIDTH * start, top + 24.0, (WIDTH * share - 1.0).max(0.0), 28.0], colour);
            let font = Font::new(13.5).aligned(0.5).coloured(if colour[1] < 120 { [255; 3] } else { INK });
            let texts = [format!("{label} {}", percent(share)), percent(share)];
            if let Some(text) = texts.iter().find(|text| font.width(text) + 8.0 < WIDTH * share) {
                svg.text([WIDTH * (start + share / 2.0), top + 43.0], text, font);
            }
        }
    }
    legend.over(&svg)
}
