//! Reads counts from a GIS layer. Its rows may be whole counts, or their hours, lanes, classes and days.

use std::collections::{BTreeMap, BTreeSet};

use streetlink_mapdata::gis::{Feature, GisOptions, Layer, LayerContext, Shape, Wanted, listed, short_name};
use streetlink_mapdata::table::cells;
use streetlink_mapdata::table::titles::has_word;
use streetlink_mapdata::{InputError, LonLat, Point, Remedy, StreetMap};

use super::columns::{CountColumns, has_counts, start_of};
use super::hours::Flows;
use super::{Count, CountPeriod, CountedTraffic, Direction};

/// No road carries more vehicles in an hour than about this, so a larger count without a title that says is a daily one.
const MOST_HOURLY: f64 = 6000.0;
const MOST_VEHICLES: f64 = 2e6;

/// The sum of the values that were given for one thing, and their number.
type Repeats = (f64, u32);
/// By the second of the day at which they start, if they have one.
type Values = BTreeMap<Option<u32>, Repeats>;

struct Station<'a> {
    first: &'a Feature,
    year: &'a str,
    /// By direction, and then by lane and class.
    values: BTreeMap<&'a str, BTreeMap<[&'a str; 2], Values>>,
}

pub(super) fn read(
    options: &CountedTraffic,
    map: &StreetMap,
    gis: &GisOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Count<Flows>>, InputError> {
    let wanted = Wanted { noun: "point or line", takes: |shape| !matches!(shape, Shape::Ring(_)), suits: has_counts };
    let layer = Layer::open(&options.counts, &wanted, &LayerContext::of(map, gis))?;
    let (mut columns, file) = (CountColumns::find(&layer, options)?, short_name(&layer.name));
    let distinct = |column: Option<usize>| {
        layer.features.iter().map(|feature| feature.cell(column)).collect::<BTreeSet<_>>().len()
    };
    // An id that differs in each row of one place numbers the rows.
    let places = layer.features.iter().map(place_key).collect::<BTreeSet<_>>().len();
    columns
        .station
        .take_if(|&mut column| distinct(Some(column)) == layer.features.len() && 2 * places <= layer.features.len());
    notes.extend(layer.notes_after(&columns.used()));
    let stations = stations(&layer, &columns, notes)?;

    let all_values = || {
        stations
            .iter()
            .flat_map(|station| station.values.values())
            .flat_map(BTreeMap::values)
            .flat_map(BTreeMap::values)
    };
    if let Some(most) = all_values().map(|(_, repeats)| *repeats).max().filter(|&most| most > 1) {
        notes.push(format!(
            "In {file}, up to {most} rows are of the same place, direction and time of day. Their mean is taken."
        ));
    }
    let is_untimed = columns.time.is_none() && columns.values.len() == 1;
    let period = columns.period.filter(|_| is_untimed).unwrap_or_else(|| {
        let is_daily = all_values().any(|(sum, repeats)| sum / f64::from(*repeats) > MOST_HOURLY);
        let (period, reason) = if is_daily {
            (CountPeriod::Day, "a day, because some are too large for an hour")
        } else {
            (CountPeriod::Hour, "an hour")
        };
        let title = InputError::excerpt(&layer.titles[columns.values[0].0]);
        notes.extend(is_untimed.then(|| {
            format!(
                "{file} does not say how long `{title}` was counted for. It is taken as {reason}; {}.",
                Remedy::GiveCountPeriod
            )
        }));
        period
    });

    let is_bearing = columns.direction.is_some_and(|column| {
        has_word(&layer.titles[column], "bearing heading azimuth deg degrees")
            || layer.features.iter().any(|feature| {
                cells::decimal(feature.cell(Some(column)))
                    .is_some_and(|number| number > 44.0 && number <= 360.0 && number != 99.0)
            })
    });
    let (mut counts, mut halves, mut dead, mut unknown) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for station in &stations {
        let (first, street) = (station.first, station.first.cell(columns.street));
        let name = [first.cell(columns.station), street]
            .iter()
            .filter(|part| !part.is_empty())
            .copied()
            .collect::<Vec<_>>()
            .join(" ");
        let name = if name.is_empty() { format!("no. {}", first.number) } else { InputError::excerpt(&name) };
        let place = place_of(first, layer.is_on_earth, map);
        let direction_of = |word: &str| {
            Some(Direction::of(word, is_bearing))
                .filter(|way| place.len() > 1 || !matches!(way, Direction::Along(_)))
                .unwrap_or(Direction::Unknown)
        };
        let ways =
            station.values.iter().filter_map(|(word, parts)| Some((*word, direction_of(word), sum_of(parts, period)?)));
        let (mut coded, mut ways): (Vec<_>, Vec<_>) =
            ways.partition(|(_, direction, _)| *direction == Direction::Unknown);
        // A code may stand for the sum of the others.
        let total: f64 = coded.iter().map(|(.., flows)| flows.total()).sum();
        if let Some(sum) = coded
            .iter()
            .position(|(.., flows)| (2.0 * flows.total() - total).abs() <= 0.01 * total)
            .filter(|_| coded.len() > 2)
        {
            ways.push(("", Direction::Both, coded.swap_remove(sum).2));
        } else if ways.is_empty()
            && let [(word, _, flows)] = &coded[..]
        {
            halves.push(name.clone());
            ways.push((word, Direction::Unknown, flows.clone()));
        } else if ways.is_empty() {
            ways.extend(
                coded
                    .into_iter()
                    .map(|(.., flows)| flows)
                    .reduce(Flows::plus)
                    .map(|flows| ("", Direction::Both, flows)),
            );
        } else {
            unknown.extend(coded.iter().map(|(word, ..)| format!("{name} ({word})")));
        }
        if ways.iter().all(|(.., flows)| flows.total() == 0.0) {
            dead.push(name);
            continue;
        }
        let count = |(word, direction, flow): (&str, Direction, Flows)| Count {
            name: if direction == Direction::Both {
                name.clone()
            } else {
                format!("{name} ({})", InputError::excerpt(word))
            },
            street: street.to_owned(),
            place: place.clone(),
            is_exact: false,
            direction,
            flow,
            travel: None,
        };
        counts.extend(ways.into_iter().map(count));
    }
    notes.extend(
        (!dead.is_empty()).then(|| format!("Counts of no vehicle at all are taken as missing: {}.", listed(&dead, 5))),
    );
    notes.extend(
        (!unknown.is_empty())
            .then(|| format!("Counts whose direction is not understood are left out: {}.", listed(&unknown, 5))),
    );
    notes.extend((!halves.is_empty()).then(|| format!("Some counts are of one direction, and do not say which. On a two-way road, the other is taken to carry as much: {}.", listed(&halves, 5))));
    Ok(counts)
}

fn place_key(feature: &Feature) -> [[u64; 2]; 2] {
    let points = feature.shapes[0].points();
    [points[0], points[points.len() - 1]].map(|at| at.to_array().map(f64::to_bits))
}

/// Of a line in several parts, that with the most points on the map.
fn place_of(feature: &Feature, is_on_earth: bool, map: &StreetMap) -> Vec<Point> {
    let locate = |&at: &Point| match (&map.projection, is_on_earth) {
        (Some(plane), true) => plane.local_from_geo(LonLat { lon: at.x, lat: at.y }),
        (None, false) => Some(at),
        _ => None,
    };
    let parts =
        feature.shapes.iter().rev().map(|shape| shape.points().iter().filter_map(locate).collect::<Vec<Point>>());
    parts
        .max_by_key(|part| part.iter().filter(|&&at| map.network.segments_near(at, 100.0).next().is_some()).count())
        .unwrap_or_default()
}

/// Each with the rows of its latest year.
fn stations<'a>(
    layer: &'a Layer,
    columns: &CountColumns,
    notes: &mut Vec<String>,
) -> Result<Vec<Station<'a>>, InputError> {
    let cells_of = |column: Option<usize>| layer.features.iter().map(move |feature| feature.cell(column));
    let hours = || cells_of(columns.time).filter(|cell| cell.len() < 8).filter_map(cells::decimal);
    let has_minutes = 4 * hours().filter(|&number| number > 24.0).count() > hours().count();
    let start = |feature: &Feature| {
        Some(
            start_of(feature.cell(columns.time), has_minutes)?
                + 60 * feature.cell(columns.minute).parse::<u32>().unwrap_or(0).min(59),
        )
    };
    // Hours from 1 to 24 are named by their ends.
    let starts: BTreeSet<u32> = layer
        .features
        .iter()
        .filter_map(start)
        .chain(columns.values.iter().filter_map(|(_, start_s)| *start_s))
        .collect();
    let shift_s = starts.first().copied().filter(|_| starts.contains(&86_400)).unwrap_or(0);
    let values = || columns.values.iter().flat_map(|&(column, _)| cells_of(Some(column)));
    let has_decimals = values().any(|cell| cell.contains(['.', ',']) && !is_grouped(cell));

    let (mut stations, mut indices, mut empty, mut has_earlier_years) = (Vec::new(), BTreeMap::new(), 0, false);
    for feature in &layer.features {
        let year = feature.cell(columns.year);
        let index = *indices.entry((place_key(feature), feature.cell(columns.station))).or_insert(stations.len());
        stations.extend((index == stations.len()).then(|| Station { first: feature, year, values: BTreeMap::new() }));
        for &(column, start_s) in &columns.values {
            let (cell, start_s) = (feature.cell(Some(column)), start_s.or_else(|| start(feature)));
            let digits = if is_grouped(cell) && !has_decimals {
                &cell.replace(|letter: char| !letter.is_ascii_digit(), "")
            } else {
                cell
            };
            let fault = || {
                layer.fault(
                    feature,
                    format!("`{}` is not a number of vehicles", InputError::excerpt(cell)),
                    "Write a plain number, or leave it empty",
                )
            };
            let has_digits = cell.contains(|letter: char| letter.is_ascii_digit());
            let vehicles = has_digits
                .then(|| cells::decimal(digits).filter(|vehicles| *vehicles <= MOST_VEHICLES).ok_or_else(fault))
                .transpose()?;
            // A negative number stands for a count that is missing, and a row without a time for the sum of the others.
            let Some(vehicles) =
                vehicles.filter(|&vehicles| vehicles >= 0.0 && (start_s.is_some() || columns.time.is_none()))
            else {
                empty += 1;
                continue;
            };
            let station = &mut stations[index];
            has_earlier_years |= year != station.year && !station.values.is_empty();
            if year > station.year || station.values.is_empty() {
                (station.year, station.values) = (year, BTreeMap::new());
            }
            if year == station.year {
                let parts = station.values.entry(feature.cell(columns.direction)).or_default();
                let start_s = start_s.map(|start_s| (start_s - shift_s) % 86_400);
                let (sum, repeats) = parts
                    .entry(columns.parts.map(|column| feature.cell(column)))
                    .or_default()
                    .entry(start_s)
                    .or_default();
                (*sum, *repeats) = (*sum + vehicles, *repeats + 1);
            }
        }
    }
    stations.retain(|station| !station.values.is_empty());
    let file = short_name(&layer.name);
    notes.extend((empty > 0).then(|| format!("Left out of {file}: counts without a number or a time ({empty}).")));
    notes.extend(has_earlier_years.then(|| format!("Of each place in {file}, only the latest year is used.")));
    Ok(stations)
}

/// Whether it is a whole number with a mark between its thousands, such as `12,400` or `12 400`.
fn is_grouped(cell: &str) -> bool {
    let groups: Vec<&str> = cell.split([',', '.', ' ', '\'', '\u{a0}', '\u{202f}']).collect();
    let is_whole = groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit())) && !cell.starts_with('0');
    is_whole
        && groups.len() > 1
        && (1..=3).contains(&groups[0].len())
        && groups[1..].iter().all(|group| group.len() == 3)
}

/// Over the lanes and the classes of motor vehicles, unless a row has their total.
fn sum_of(parts: &BTreeMap<[&str; 2], Values>, period: CountPeriod) -> Option<Flows> {
    let is_total = |part: &str| has_word(part, "all total sum gesamt kfz");
    let has_total = [0, 1].map(|kind| parts.keys().any(|key| is_total(key[kind])));
    let is_counted = |key: &[&str; 2]| {
        (0..2).all(|kind| is_total(key[kind]) == has_total[kind])
            && !has_word(key[1], "bike bikes bicycle bicycles cycle cyclist cyclists pedestrian pedestrians ped")
    };
    let mean = |(sum, repeats): &Repeats| sum / f64::from(*repeats);
    let flows = |values: &Values| match (values.get(&None), period) {
        (Some(repeats), CountPeriod::Day) => Flows::Daily(mean(repeats)),
        (Some(repeats), CountPeriod::Hour) => Flows::Hourly(mean(repeats)),
        (None, _) => Flows::of_starts(
            &values.iter().filter_map(|(start_s, repeats)| Some(((*start_s)?, mean(repeats)))).collect(),
        ),
    };
    parts.iter().filter(|(key, _)| is_counted(key)).map(|(_, values)| flows(values)).reduce(Flows::plus)
}
