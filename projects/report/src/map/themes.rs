//! The maps of a run and of a plan.

use streetlink_mapdata::{Bounds, Point};
use streetlink_study::Results;
use streetlink_study::results::{CountFit, HazardResult, LOAD_CELL_M, Plan};

use super::{Map, ROAD, VOID, WHITE, core};
use crate::palette::{FAILURE_BANDS, INK, RELIABILITY_BANDS, css, failure_band, square_share};
use crate::svg::{Font, Svg};
use crate::worst::{self, Spot};
use crate::{awareness, counts, format};

pub(crate) fn reliability(results: &Results, focus: Option<Bounds>) -> Option<Svg> {
    let mut map = Map::new(results, focus)?;
    let streets = map.streets;
    map.bands("Time up", |street| Some(streets[street].reliability), focus.is_none());
    map.units(results.setup.units.iter());
    Some(map.finish())
}

/// Where awareness messages fail.
pub(crate) fn awareness(results: &Results) -> Option<Svg> {
    let (mut map, (within_m, cells)) =
        (Map::new(results, results.layers.as_ref().and_then(core))?, awareness::failures(results)?);
    let (streets, side) = (map.streets, (LOAD_CELL_M * map.pixels_per_m).max(5.0));
    let square = |svg: &mut Svg, at: Point, side: f64, band: usize| {
        let side = side * f64::from(square_share(band));
        svg.rect([at.x - side / 2.0, at.y - side / 2.0, side, side], FAILURE_BANDS[band].2);
    };
    map.legend.add(&format!("Lost within {}", format::distance(within_m)), 0.0, |_, _| ());
    for (band, (_, label, _)) in FAILURE_BANDS.into_iter().enumerate() {
        map.legend.add(label, 14.0, |svg, [left, middle]| square(svg, Point::new(left + 7.0, middle), 17.0, band));
    }
    map.lines("Street", streets.iter().map(|street| &street.points[..]), (ROAD, 1.4, false));
    for (cell, lost) in cells {
        if map.view.contains(cell.centre) {
            let at = map.page_from_map(cell.centre);
            square(&mut map.svg, at, side, failure_band(lost));
        }
    }
    map.units(results.setup.units.iter());
    Some(map.finish())
}

/// `streets` and `voids` are those that the tables name.
pub(crate) fn worst(results: &Results, streets: &[Spot], voids: &[Spot]) -> Option<Svg> {
    let mut map = Map::new(results, None)?;
    let (all, down) = (map.streets, RELIABILITY_BANDS[RELIABILITY_BANDS.len() - 1].colour);
    let stretches: Vec<_> = worst::void_stretches(results.layers.as_ref()?).collect();
    map.lines(
        "Void at least half of the time",
        stretches.iter().map(|stretch| &stretch.points[..]),
        (VOID, 8.0, false),
    );
    map.lines("Street", all.iter().map(|street| &street.points[..]), (ROAD, 1.4, false));
    let members = streets.iter().flat_map(|spot| &spot.streets);
    map.lines("Listed street", members.map(|&street| &all[street].points[..]), (down, 2.6, false));
    map.units(results.setup.units.iter());
    let pins = |spots: &[Spot]| spots.iter().map(|spot| (spot.mark.clone(), spot.position)).collect::<Vec<_>>();
    map.pins("Its weakest part", &pins(streets), down);
    map.pins("Listed void", &pins(voids), WHITE);
    Some(map.finish())
}

pub(crate) fn plan(results: &Results, plan: &Plan) -> Option<Svg> {
    let positions =
        plan.sites.iter().map(|site| site.position).chain(results.setup.units.iter().map(|unit| unit.position));
    let focus = Bounds::of(positions).map(|bounds| bounds.padded(f64::from(plan.max_hops + 1) * results.setup.range_m));
    let mut map = Map::new(results, focus)?;
    let share = |street: usize| plan.street_coverage.get(street).copied().flatten().map(f64::from);
    map.bands("Vehicles covered", share, false);
    let unseen = map.streets.iter().enumerate().filter(|(street, _)| share(*street).is_none());
    map.lines("No vehicle seen", unseen.map(|(_, street)| &street.points[..]), (ROAD, 1.4, false));
    map.units(results.other_units());
    let pins: Vec<_> =
        plan.sites.iter().zip(1..).map(|(site, number): (_, u32)| (number.to_string(), site.position)).collect();
    map.pins("Planned unit", &pins, INK);
    Some(map.finish())
}

/// The area of a hazard's warning, over the reliability of the streets in and round it.
pub(crate) fn hazard(results: &Results, hazard: &HazardResult) -> Option<Svg> {
    let extent = Bounds::of(hazard.outline.iter().copied().chain([hazard.position]))?;
    let (margin_m, wide) = (0.08 * extent.size().max_element(), Point::X * extent.size().y);
    let mut map =
        Map::new(results, Some(extent.grown(extent.centre() - wide).grown(extent.centre() + wide).padded(margin_m)))?;
    let streets = map.streets;
    map.bands("Time up", |street| Some(streets[street].reliability), false);
    map.lines("Area to be warned", [&hazard.outline[..]].into_iter(), (INK, 2.5, false));
    map.units(results.setup.units.iter());
    map.pins("Hazard", &[("!".to_owned(), hazard.position)], INK);
    Some(map.finish())
}

/// Each count with its GEH, which is written in where there is room.
pub(crate) fn counts(results: &Results, fit: &CountFit) -> Option<Svg> {
    let focus = Bounds::of(fit.counts.iter().map(|count| count.position))?;
    let mut map = Map::new(results, Some(focus.padded(0.2 * focus.size().max_element() + 500.0)))?;
    let (streets, is_sparse) = (map.streets, fit.counts.len() <= 60);
    let symbol = |svg: &mut Svg, [x, y]: [f64; 2], band: usize, scale: f64| {
        let shape =
            ["M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0", "M-9.5-9.5h19v19h-19z", "M0-13L13 0L0 13L-13 0z"][band];
        svg.add(format_args!(r##"<path transform="translate({x:.1} {y:.1}) scale({scale})" d="{shape}" fill="{}" stroke="#fff" stroke-width="1.2"/>"##, css(counts::BANDS[band].2)));
    };
    map.legend.add("GEH", 0.0, |_, _| ());
    for (band, (_, label, _)) in counts::BANDS.into_iter().enumerate() {
        map.legend.add(label, 18.0, |svg, [left, middle]| symbol(svg, [left + 9.0, middle], band, 0.7));
    }
    map.lines("Street", streets.iter().map(|street| &street.points[..]), (ROAD, 1.4, false));
    let scale = if is_sparse { 1.0 } else { 0.45 };
    for count in counts::worst_first(fit, usize::MAX).into_iter().rev() {
        let (side, band) = (counts::side_of(count, results.setup.map.keeps_left), counts::band_of(count.geh));
        let at = map.page_from_map(count.position) + 11.0 * scale * Point::new(side.x, -side.y);
        map.marked.push(at);
        symbol(&mut map.svg, at.to_array(), band, scale);
        let font = Font::new(11.5).bold().aligned(0.5).coloured(if band == 1 { INK } else { WHITE });
        is_sparse.then(|| map.svg.text([at.x, at.y + 4.0], &count.geh.floor().to_string(), font));
    }
    Some(map.finish())
}
