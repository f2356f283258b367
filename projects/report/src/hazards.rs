//! The tables, the chart and the sentence of a hazard's warnings.

use streetlink_study::results::{HazardResult, Miss, SchemeResult};
use streetlink_study::{Estimate, Results};

use crate::curves::{self, Chart, Curve};
use crate::format::{self, count, list, number, percent};
use crate::tables::Table;

pub fn finding(results: &Results) -> Option<String> {
    let hazard = results.hazard.as_ref()?;
    if hazard.warnings_sent == 0 {
        return Some("No hazard warning was sent, for lack of an equipped vehicle near the hazard.".to_owned());
    }
    let Some(reachable) = hazard.reachable_ratio.mean else {
        return Some("The hazard warnings had no equipped vehicle in the area to receive them.".to_owned());
    };
    let scheme = |scheme: &SchemeResult| {
        let kilobytes = scheme.bytes_per_warning.mean? / 1000.0;
        Some(format!(
            "{} by {} ({} kB)",
            percent(scheme.warned_ratio.mean?),
            scheme.label,
            number(kilobytes, i32::from(kilobytes < 10.0))
        ))
    };
    Some(format!(
        "Of the equipped vehicles in the area, a hazard warning reaches {}. A chain existed to {} of them.",
        list(hazard.schemes.iter().filter_map(scheme)),
        percent(reachable)
    ))
}

/// What the shares are of.
pub fn note(hazard: &HazardResult) -> String {
    let audience = hazard.audience.mean.map(|mean| format!(", on average {}", number(mean, 0))).unwrap_or_default();
    format!(
        "Every scheme spreads the same {}, each sent once by the equipped vehicle nearest to the hazard. Shares are of the other \
         equipped vehicles that are then in the area{audience}.",
        format::counted(hazard.warnings_sent, "warning")
    )
}

fn warned_by(scheme: &SchemeResult, time_ms: f64) -> Estimate {
    scheme.by_time.iter().find(|point| point.time_ms >= time_ms).map_or(scheme.warned_ratio, |point| point.ratio)
}

/// The figures, and why vehicles are not warned.
pub fn tables(hazard: &HazardResult) -> Vec<Table> {
    let headed = |heading| {
        Table::headed(
            &[heading].into_iter().chain(hazard.schemes.iter().map(|scheme| scheme.label.as_str())).collect::<Vec<_>>(),
        )
    };
    let (mut figures, mut misses) = (headed("Hazard warning"), headed("Vehicles not warned"));
    let mut add = |label, help, text: &dyn Fn(Estimate) -> String, figure: &dyn Fn(&SchemeResult) -> Estimate| {
        figures.add(label, help, hazard.schemes.iter().map(|scheme| text(figure(scheme))));
    };
    let share = &format::share;
    add("Warned, %", "Of the equipped vehicles in the area.", share, &|of| of.warned_ratio);
    add("Reachable, %", "Those that a chain of equipped vehicles joined to the sender.", share, &|_| {
        hazard.reachable_ratio
    });
    add("Warned of reachable, %", "", share, &|of| of.warned_of_reachable);
    add("Warned within 100 ms, %", "", share, &|of| warned_by(of, 100.0));
    add("Warned of all vehicles, %", "With those that have no radio.", share, &|of| of.warned_of_all_vehicles);
    add("Median delay, ms", "Of those that are warned.", &|figure| format::estimate(figure, 1.0, 1), &|of| {
        of.delay_p50_ms
    });
    add("95th percentile delay, ms", "", &|figure| format::estimate(figure, 1.0, 0), &|of| of.delay_p95_ms);
    add("Frames per warning", "", &|figure| format::estimate(figure, 1.0, 1), &|of| of.frames_per_warning);
    add("On air per warning, kB", "", &|figure| format::estimate(figure, 0.001, 1), &|of| of.bytes_per_warning);
    for miss in Miss::ALL {
        let counts = || hazard.schemes.iter().map(|scheme| scheme.misses.get(&miss).copied().unwrap_or(0));
        if counts().any(|missed| missed > 0) {
            misses.add(miss.title(), miss.meaning(), counts().map(count));
        }
    }
    [figures, misses].into_iter().filter_map(Table::unless_empty).collect()
}

/// The share that has been warned, against the logarithm of the time since the warning.
pub fn chart(hazard: &HazardResult) -> Option<Chart> {
    let longest = &hazard.schemes.iter().max_by_key(|scheme| scheme.by_time.len())?.by_time;
    let end = longest.last()?.time_ms.log10().ceil().max(1.0);
    let times_ms =
        || longest.iter().map(|point| point.time_ms).filter(|time_ms| time_ms.log10() < end).chain([10f64.powf(end)]);
    let curve = |(index, scheme): (usize, &SchemeResult)| Curve {
        label: scheme.label.clone(),
        series: Some(index),
        points: times_ms().filter_map(|time_ms| curves::point(time_ms.log10(), warned_by(scheme, time_ms))).collect(),
    };
    let level = [-1.0, end].into_iter().map(|x| curves::point(x, hazard.reachable_ratio)).collect::<Option<_>>()?;
    let reachable = Curve { label: "Reachable".to_owned(), series: None, points: level };
    let curves = [reachable].into_iter().chain(hazard.schemes.iter().enumerate().map(curve)).collect();
    Some(Chart::logarithmic(
        "Equipped vehicles in the area that are warned",
        "Since the warning, ms",
        [-1.0, end],
        curves,
    ))
}
