//! Reads SUMO's edgeData: the vehicles that entered each edge, or set off on it, in each interval, and how fast they were.

use std::collections::BTreeMap;

use streetlink_mapdata::xml::{self, GO_ON, Step};
use streetlink_mapdata::{InputError, Source, StreetMap, parse_number};

use super::hours::Flows;
use super::{Count, Direction};
use crate::trace::sumo_seconds;

/// Of edges in intervals, at 32 bytes each.
const MAX_RECORDS: usize = 10_000_000;
/// An edge is listed for a week in intervals of a minute.
const MAX_INTERVALS: usize = 10_080;

pub(super) fn read(source: Source, map: &StreetMap) -> Result<Vec<Count<Flows>>, InputError> {
    if map.edges.is_empty() {
        let problem = "edgeData names the edges of a SUMO network, and the map is none";
        return Err(InputError::new(source.name, problem, "Give that network as the map"));
    }
    let (mut intervals, mut records): (Vec<[f64; 2]>, _) = (Vec::new(), 0);
    // By edge: an interval, with vehicles and the seconds and metres that they drove.
    let mut edges: BTreeMap<String, Vec<(usize, [f64; 3])>> = BTreeMap::new();
    // An output may hold several kinds of measurement, and only the first is read.
    let (mut first_kind, mut is_read, mut edge) = (None, false, String::new());
    xml::walk(source, |step| {
        let Step::Open(element) = step else { return GO_ON };
        match element.name() {
            "interval" => {
                let [begin, end, id] = element.attributes(["begin", "end", "id"])?;
                let span = [begin.parsed("a time", sumo_seconds)?, end.parsed("a time", sumo_seconds)?];
                if span[1] <= span[0] {
                    return Err("the interval does not end after it begins".to_owned().into());
                }
                let kind = id.get().unwrap_or_default();
                let overlaps = intervals.last().is_some_and(|last| span[0] < last[1] && last[0] < span[1]);
                is_read = *first_kind.get_or_insert_with(|| kind.to_owned()) == kind || !overlaps;
                intervals.extend(is_read.then_some(span));
            }
            name @ ("edge" | "lane") if is_read => {
                let [id, numbers @ ..] =
                    element.attributes(["id", "entered", "count", "departed", "sampledSeconds", "speed"])?;
                if name == "edge" {
                    edge = id.text()?.to_owned();
                }
                let [entered, count, departed, time_s, speed_mps] = numbers.map(|number| {
                    let parsed = || {
                        number.parsed("a number of 0 or more", |text| {
                            parse_number(text).filter(|value| (0.0..1e12).contains(value))
                        })
                    };
                    number.get().map(|_| parsed()).transpose()
                });
                let vehicles = [entered?.or(count?), departed?].into_iter().flatten().reduce(|one, other| one + other);
                // Detectors write a speed of -1 where nothing passed.
                let [time_s, length_m] = time_s?
                    .zip(speed_mps.ok().flatten())
                    .map_or([0.0; 2], |(time_s, speed_mps)| [time_s, time_s * speed_mps]);
                if let Some(vehicles) = vehicles.filter(|_| !edge.starts_with(':')) {
                    edges.entry(edge.clone()).or_default().push((intervals.len() - 1, [vehicles, time_s, length_m]));
                    records += 1;
                }
            }
            _ => {}
        }
        if records > MAX_RECORDS || intervals.len() > MAX_INTERVALS {
            let problem = format!(
                "the file has more than {MAX_INTERVALS} intervals, or {} million numbers",
                MAX_RECORDS / 1_000_000
            );
            return Err(InputError::new("", problem, "Write it with longer intervals").into());
        }
        GO_ON
    })?;
    let count = |(name, counted): (String, Vec<(usize, [f64; 3])>)| {
        let flows = |part: usize| {
            // SUMO leaves an edge out of an interval in which it was empty.
            let mut spans: Vec<[f64; 3]> = intervals.iter().map(|&[from_s, to_s]| [from_s, to_s, 0.0]).collect();
            counted.iter().for_each(|&(interval, sums)| spans[interval][2] += sums[part]);
            Flows::of_spans(&spans)
        };
        let has = |part: usize| counted.iter().any(|(_, sums)| sums[part] > 0.0);
        let (place, direction) = map
            .edges
            .get(&name)
            .map_or((Vec::new(), Direction::Both), |&[at, ahead]| (vec![at], Direction::Towards(ahead)));
        // Footways and tracks have no cars, and are no part of the map.
        (!place.is_empty() || has(0)).then(|| Count {
            name,
            street: String::new(),
            place,
            is_exact: true,
            direction,
            flow: flows(0),
            travel: has(1).then(|| [flows(1), flows(2)]),
        })
    };
    Ok(edges.into_iter().filter_map(count).collect())
}
