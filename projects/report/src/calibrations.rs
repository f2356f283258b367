//! A calibration, as sentences, tables, a chart and maps.

use streetlink_calibration::{Bin, Calibration, Grouping, Spot};
use streetlink_mapdata::{Bounds, Point};
use streetlink_study::Estimate;

use crate::curves::{Chart, Curve, point};
use crate::document::{self, Block, Document};
use crate::format::{caption, count, distance, number};
use crate::map::{Map, ROAD};
use crate::svg::Svg;
use crate::tables::Table;
use crate::{charts, findings};

fn unseen(calibration: &Calibration) -> &'static str {
    match calibration.grouping {
        Grouping::Units => "units",
        Grouping::Drives => "drives",
        Grouping::Halves => "halves of the drive",
    }
}

pub fn setup(calibration: &Calibration) -> String {
    format!("{} · {} of {} messages arrived", calibration.title, count(calibration.received), count(calibration.sent))
}

/// The most important first.
pub fn findings(calibration: &Calibration) -> Vec<String> {
    let [before, after] = calibration.distances.map(findings::distances);
    vec![
        format!(
            "With the fitted radio, {after} from a unit on an open road, give or take {} dB. Before, {before}.",
            number(calibration.error_db, 1)
        ),
        format!(
            "On {} that it was not fitted to, it misses reception by {:.2}, against {:.2} before (root mean square over distance).",
            unseen(calibration),
            calibration.error_after,
            calibration.error_before
        ),
    ]
}

pub fn settings(calibration: &Calibration) -> Table {
    let mut table = Table::headed(&["Fitted", "Before", "After"]);
    for fitted in &calibration.fitted {
        let label = match fitted.key {
            "extra_loss_db" => "Extra loss at 100 m, dB".to_owned(),
            "extra_loss_db_per_decade" => "More for each tenfold distance, dB".to_owned(),
            "deviation_db" => "Shadowing, dB".to_owned(),
            key => caption(key),
        };
        table.add(label, "", [fitted.before, fitted.after].map(|value| number(value, 1)));
    }
    table
}

pub fn groups(calibration: &Calibration) -> Table {
    let mut table =
        Table::headed(&["Left out", "Received", "Farthest", "Error before", "Error after", "Loses more, dB"]);
    for group in &calibration.groups {
        let errors = [group.error_before, group.error_after].map(|error| format!("{error:.2}"));
        let known = [count(group.received), distance(group.farthest_m)];
        table.add(&group.name, "", known.into_iter().chain(errors).chain([number(group.offset_db, 1)]));
    }
    table
}

pub fn by_distance(calibration: &Calibration) -> Table {
    let mut table =
        Table::headed(&["Reception at", "Sent", "Of those, assumed", "Measured, %", "Before, %", "After, %"]);
    for bin in &calibration.by_distance {
        let shares = [bin.measured, bin.before, bin.after].map(|share| format!("{:.0}", 100.0 * share));
        table.add(
            format!("{}–{} m", bin.from_m, bin.to_m),
            "",
            [bin.sent, bin.assumed].map(count).into_iter().chain(shares),
        );
    }
    table
}

pub fn chart(calibration: &Calibration) -> Chart {
    let bins = || calibration.by_distance.iter().filter(|bin| bin.is_telling());
    let curve = |label: &str, series, share: fn(&Bin) -> f64| {
        let points = bins()
            .filter_map(|bin| point(bin.from_m.midpoint(bin.to_m), Estimate { mean: Some(share(bin)), ci95: None }));
        Curve { label: label.to_owned(), series, points: points.collect() }
    };
    let curves = vec![
        curve("Predicted before", None, |bin| bin.before),
        curve("Measured", Some(0), |bin| bin.measured),
        curve("Predicted after", Some(1), |bin| bin.after),
    ];
    let reach_m = bins().next_back().map_or(50.0, |bin| bin.to_m);
    Chart::new("Messages received", "Distance from the unit, m", [0.0, reach_m], 0.0, curves)
}

fn map(calibration: &Calibration, title: &str, share: fn(&Spot) -> f64) -> Option<Svg> {
    let (known, ground) = (|| calibration.spots.iter().filter(|spot| !spot.is_assumed), &calibration.map);
    let places = known().map(|spot| spot.position).chain(calibration.units.iter().map(|unit| unit.position));
    let rings: Vec<Vec<Point>> = ground.buildings.iter().flat_map(|building| building.rings()).collect();
    let mut map = Map::blank(
        Bounds::of(places)?.padded(50.0),
        rings.iter().map(Vec::as_slice),
        ground.whole_scenery(),
        ground.is_from_osm,
    );
    if ground.has_streets() {
        map.lines("Street", ground.network.roads.iter().map(|road| road.line.points()), (ROAD, 1.0, false));
    }
    map.dots(title, &known().map(|spot| (spot.position, share(spot))).collect::<Vec<_>>());
    map.units(calibration.units.iter());
    Some(map.finish())
}

pub(crate) fn document(calibration: &Calibration) -> Document {
    let mut blocks = vec![Block::Note(setup(calibration)), Block::Findings(findings(calibration))];
    blocks.extend((!calibration.warnings.is_empty()).then(|| Block::Warnings(calibration.warnings.clone())));
    let left_out =
        format!("The {} are left out in turn, and each is predicted by a fit to the others.", unseen(calibration));
    blocks.extend([
        Block::Heading("Measured against predicted"),
        Block::Note(left_out),
        Block::Figure("Reception against distance".to_owned(), charts::lines(&chart(calibration))),
        Block::Table(groups(calibration)),
        Block::Folded("Reception by distance", vec![by_distance(calibration)]),
        Block::Heading("The fitted radio"),
        Block::Table(settings(calibration)),
        Block::Heading("On the map"),
    ]);
    let maps =
        [map(calibration, "Measured", |spot| spot.measured), map(calibration, "Predicted", |spot| spot.predicted)];
    blocks.extend(
        maps.into_iter().flatten().map(|map| Block::Figure("Map of reception along the drives".to_owned(), map)),
    );
    blocks.extend([Block::Heading("Assumptions"), Block::Bullets(calibration.assumptions.clone())]);
    let footer = document::footer(env!("CARGO_PKG_VERSION"), calibration.map.is_from_osm);
    Document { title: "Calibration of the radio".to_owned(), footer, blocks }
}
