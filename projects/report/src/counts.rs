//! How well the traffic meets its counts, in words and tables.

use serde_json::{Value, json};
use streetlink_mapdata::Point;
use streetlink_mapdata::gis::listed;
use streetlink_study::results::{CountFit, FittedCount};

use crate::format::{MISSING, count, counted, number, percent};
use crate::palette::Rgb;
use crate::tables::Table;
use crate::tidy::{Axes, Sheet, rounded};

pub const NOTE: &str = "GEH compares two hourly flows, and allows a small flow a larger share of error than a large one. A traffic model is \
                        usually accepted if it is under 5 at 85% of the counts. A fit can meet its own counts and still be wrong between \
                        them. “Left out” shows that: it is the flow from a fit that did not know the counts at that place.";

/// The least GEH of each band, with its label and its colour.
pub const BANDS: [(f64, &str, Rgb); 3] =
    [(0.0, "Under 5", [0, 133, 113]), (5.0, "5 to 10", [194, 165, 207]), (10.0, "10 or more", [118, 42, 131])];

pub fn band_of(geh: f64) -> usize {
    BANDS.iter().rposition(|(least, ..)| geh >= *least).unwrap_or(0)
}

/// A unit vector to the side of the road on which a count of one direction is drawn, so that it does not hide the other.
pub fn side_of(count: &FittedCount, keeps_left: bool) -> Point {
    let right = count
        .heading_deg
        .map_or(Point::ZERO, |degrees| Point::new(degrees.to_radians().cos(), -degrees.to_radians().sin()));
    if keeps_left { -right } else { right }
}

/// `fitted to 18 counts, 16:00–17:00`
pub fn source(fit: &CountFit) -> String {
    let hour = fit.hour.map(|hour| format!(", {hour}:00–{}:00", hour + 1)).unwrap_or_default();
    format!("fitted to {}{hour}", counted(fit.counts.len() as u64, "count"))
}

pub fn findings(fit: &CountFit) -> Vec<String> {
    let good = |geh: fn(&FittedCount) -> Option<f64>| {
        count(fit.counts.iter().filter(|own| geh(own).is_some_and(|geh| geh < CountFit::GOOD_GEH)).count() as u64)
    };
    let left_out = match fit.left_out_geh_under_5 {
        Some(share) => {
            format!("Each left out of the fit in turn, it meets {} ({}).", good(|own| own.left_out_geh), percent(share))
        }
        None => "They lie at one place, so the fit cannot be checked elsewhere.".to_owned(),
    };
    let daily = fit
        .hour_share
        .map(|share| format!(" The hour is taken to have {}% of each daily count.", number(100.0 * share, 1)))
        .unwrap_or_default();
    let queues = match fit.delay {
        Some(delay) => {
            format!("By the times in the file, trips take {} times as long as at the speed limits.", number(delay, 1))
        }
        None => "Counts do not show queues, so jammed streets hold more vehicles than this.".to_owned(),
    };
    vec![
        format!(
            "The traffic meets {} of {} ({}) with a GEH under 5. {left_out}{daily}",
            good(|own| Some(own.geh)),
            counted(fit.counts.len() as u64, "count"),
            percent(fit.geh_under_5)
        ),
        format!(
            "It has {} on the road, where the road classes alone suggest {}. Trips that pass a count make up {} of the distance driven, and the number may be off by a factor of {}. {queues}",
            counted(fit.vehicles as u64, "vehicle"),
            count(fit.guessed_vehicles as u64),
            percent(fit.observed_ratio),
            number(fit.margin, 2)
        ),
    ]
}

/// Its name, and the street that it was matched to unless the name has that.
pub fn title(count: &FittedCount) -> String {
    let street = count.street.as_ref().filter(|street| !count.name.to_lowercase().contains(&street.to_lowercase()));
    street.map_or(count.name.clone(), |street| format!("{}, on {street}", count.name))
}

/// At most so many counts, the worst met first.
pub fn worst_first(fit: &CountFit, most: usize) -> Vec<&FittedCount> {
    let mut counts: Vec<&FittedCount> = fit.counts.iter().collect();
    counts.sort_by(|one, other| other.geh.total_cmp(&one.geh));
    counts.truncate(most);
    counts
}

pub fn table(fit: &CountFit, most: usize) -> Table {
    let heading = if fit.counts.len() > most {
        format!("The {most} worst, vehicles an hour")
    } else {
        "Vehicles an hour".to_owned()
    };
    let mut table = Table::headed(&[&heading, "Counted", "Simulated", "GEH", "Left out", "Its GEH"]);
    let flow = |flow_vph: Option<f64>| flow_vph.map_or(MISSING.to_owned(), |flow_vph| count(flow_vph.round() as u64));
    let geh = |geh: Option<f64>| geh.map_or(MISSING.to_owned(), |geh| format!("{:.1}", (10.0 * geh).floor() / 10.0));
    for own in worst_first(fit, most) {
        table.add(
            title(own),
            "",
            [
                flow(Some(own.counted_vph)),
                flow(Some(own.simulated_vph)),
                geh(Some(own.geh)),
                flow(own.left_out_vph),
                geh(own.left_out_geh),
            ],
        );
    }
    table
}

/// Names the counts that are not used.
pub fn missed(fit: &CountFit) -> Option<String> {
    let part = |(is_on_the_map, label): (bool, &str)| {
        let names: Vec<&str> =
            fit.missed.iter().filter(|own| own.is_on_the_map == is_on_the_map).map(|own| own.name.as_str()).collect();
        (!names.is_empty()).then(|| format!("{label}: {}.", listed(&names, 60)))
    };
    let parts: Vec<String> =
        [(true, "Without a road that fits"), (false, "Off the map")].into_iter().filter_map(part).collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}

/// The first two columns are the place, which those that are not used lack.
pub(crate) fn sheet<'a>(fit: &'a CountFit, axes: &'a Axes, has_missed: bool) -> Sheet<'a> {
    let used = fit.counts.iter().map(|own| {
        let names = [json!(own.name), json!("used"), json!(own.street), rounded(own.heading_deg, 0)];
        let figures = [
            rounded(own.counted_vph, 1),
            rounded(own.simulated_vph, 1),
            rounded(own.geh, 2),
            rounded(own.left_out_vph, 1),
            rounded(own.left_out_geh, 2),
        ];
        axes.coordinates(own.position).map(Value::from).into_iter().chain(names).chain(figures).collect()
    });
    let missed = fit.missed.iter().filter(move |_| has_missed).map(|own| {
        let names = [
            Value::Null,
            Value::Null,
            json!(own.name),
            json!(if own.is_on_the_map { "no_road" } else { "off_the_map" }),
        ];
        names.into_iter().chain(vec![Value::Null; 7]).collect()
    });
    let titles = format!(
        "{} name status street heading_deg counted_vph simulated_vph geh left_out_vph left_out_geh",
        axes.titles()
    );
    Sheet::new(&titles, used.chain(missed))
}
