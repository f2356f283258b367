//! The maps of alternatives and of safety services.

use streetlink_mapdata::{Bounds, Point};
use streetlink_study::Results;

use super::{Map, ROAD, core};
use crate::costs::Schedule;
use crate::palette::{CHANGE_BANDS, INK, change_band};
use crate::safety::{self, FAILS, PASSES};
use crate::svg::Svg;

/// With more new units than this, they are not numbered.
const MOST_PINS: usize = 60;

/// On a large map, the part that has these places, or else its middle.
fn focus(map: &Results, places: impl Iterator<Item = Point>) -> Option<Bounds> {
    let (core, places) = (map.layers.as_ref().and_then(core), Bounds::of(places));
    places.map(|places| places.padded(0.1 * places.size().max_element() + 600.0)).or(core)
}

/// The sites of all the alternatives, so that their maps show the same part.
fn all_sites(map: &Results) -> impl Iterator<Item = Point> {
    let all = [map].into_iter().chain(&map.alternatives);
    let planned = all.clone().flat_map(|own| &own.plan).flat_map(|plan| &plan.sites).map(|site| site.position);
    planned.chain(all.flat_map(|own| &own.setup.units).map(|unit| unit.position))
}

fn numbered(places: impl Iterator<Item = Point>) -> Vec<(String, Point)> {
    places.zip(1..).map(|(at, number): (_, u32)| (number.to_string(), at)).collect()
}

impl Map<'_> {
    fn roads(&mut self, label: &str, is_drawn: impl Fn(usize) -> bool) {
        let streets = self.streets.iter().enumerate().filter(|(index, _)| is_drawn(*index));
        self.lines(label, streets.map(|(_, street)| &street.points[..]), (ROAD, 1.4, false));
    }

    fn sites(&mut self, own: &Results, are_numbered: bool) {
        self.units(own.existing_units());
        let mut pins =
            numbered(Schedule::of(own).into_iter().flat_map(|schedule| schedule.sites).map(|site| site.position));
        if !are_numbered || pins.len() > MOST_PINS {
            pins.iter_mut().for_each(|(text, _)| text.clear());
        }
        self.pins("New roadside unit", &pins, INK);
    }
}

/// A share of each street of the `map`, with the units of `own`, which are its results or those of one of its alternatives.
pub(crate) fn shares(
    map: &Results,
    own: &Results,
    (title, shares): (&str, &[Option<f64>]),
    room: Point,
) -> Option<Svg> {
    let (mut drawn, share) =
        (Map::within(map, focus(map, all_sites(map)), room)?, |street: usize| shares.get(street).copied().flatten());
    drawn.bands(title, share, false);
    if shares.contains(&None) {
        drawn.roads("No vehicle seen", |street| share(street).is_none());
    }
    drawn.sites(own, room.x > 500.0);
    Some(drawn.finish())
}

pub(crate) fn difference(map: &Results, own: &Results, title: &str, [from, to]: [&[Option<f64>]; 2]) -> Option<Svg> {
    let mut drawn = Map::new(map, focus(map, all_sites(map)))?;
    let band = |street: usize| Some(change_band((*to.get(street)?)? - (*from.get(street)?)?));
    drawn.legend.add(title, 0.0, |_, _| ());
    for (index, style) in CHANGE_BANDS.iter().enumerate().rev() {
        let streets =
            drawn.streets.iter().enumerate().filter(|(street, _)| band(*street).unwrap_or(change_band(0.0)) == index);
        drawn.lines(
            style.label,
            streets.map(|(_, street)| &street.points[..]),
            (style.colour, style.width.into(), style.dashed),
        );
    }
    drawn.sites(own, true);
    Some(drawn.finish())
}

/// The first `listed` of those that fail are numbered.
pub(crate) fn approaches(map: &Results, own: &Results, listed: usize) -> Option<Svg> {
    let extent = Bounds::of(own.approaches.iter().flat_map(|approach| &approach.line).copied())?;
    let mut drawn = Map::new(map, Some(extent.padded(120.0)))?;
    drawn.roads("Street", |_| true);
    for (label, passes, colour) in [("Approach that passes", true, PASSES), ("That fails", false, FAILS)] {
        let lines =
            own.approaches.iter().filter(|approach| approach.passes == passes).map(|approach| &approach.line[..]);
        drawn.lines(label, lines, (colour, 5.0, !passes));
    }
    drawn.units(own.setup.units.iter());
    let failing = safety::failing_approaches(own).into_iter().take(listed).enumerate();
    let pins: Vec<_> =
        failing.filter_map(|(index, own)| Some((safety::approach_number(index), *own.line.last()?))).collect();
    drawn.pins("Listed", &pins, FAILS);
    Some(drawn.finish())
}

/// The first `listed` are numbered.
pub(crate) fn crossings(map: &Results, own: &Results, listed: usize) -> Option<Svg> {
    let blind: Vec<Point> = safety::blind_crossings(own).iter().map(|crossing| crossing.position).collect();
    let (first, others) = blind.split_at(listed.min(blind.len()));
    let mut drawn = Map::new(map, focus(map, first.iter().copied())).filter(|_| !first.is_empty())?;
    drawn.roads("Street", |_| true);
    let marks = |places: &mut dyn Iterator<Item = Point>| places.map(|at| (String::new(), at)).collect::<Vec<_>>();
    drawn.pins("Other blind junction", &marks(&mut others.iter().copied()), FAILS);
    drawn.units(own.setup.units.iter());
    drawn.pins(
        "Served by a unit",
        &marks(&mut own.blind_crossings.iter().filter(|own| own.relayed_by.is_some()).map(|own| own.position)),
        PASSES,
    );
    drawn.pins("Listed blind junction", &numbered(first.iter().copied()), FAILS);
    Some(drawn.finish())
}
