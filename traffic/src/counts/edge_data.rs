//! Reads SUMO's edgeData: the vehicles that entered each edge, or set off on it, in each interval.

use std::collections::BTreeMap;

use streetlink_mapdata::xml::{self, GO_ON, Step};
use streetlink_mapdata::{InputError, Source, StreetMap, parse_number};

use super::hours::Flows;
use super::{Count, Direction};
use crate::trace::sumo_seconds;

/// Of edges in intervals, at 16 bytes each.
const MAX_RECORDS: usize = 20_000_000;
/// An edge is listed for a week in intervals of a minute.
const MAX_INTERVALS: usize = 10_080;

pub(super) fn read(source: Source, map: &StreetMap) -> Result<Vec<Count<Flows>>, InputError> {
    if map.edges.is_empty() {
        let problem = "edgeData names the edges of a SUMO network, and the map is none";
        return Err(InputError::new(source.name, problem, "Give that network as the map"));
    }
    let (mut intervals, mut records): (Vec<[f64; 2]>, _) = (Vec::new(), 0);
    let mut edges: BTreeMap<String, Vec<(usize, f64)>> = BTreeMap::new();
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
                let [id, entered, count, departed] = element.attributes(["id", "entered", "count", "departed"])?;
                if name == "edge" {
                    edge = id.text()?.to_owned();
                }
                let given = [entered.get().map_or(&count, |_| &entered), &departed]
                    .into_iter()
                    .filter(|number| number.get().is_some());
                for number in given.filter(|_| !edge.starts_with(':')) {
                    let vehicles = number.parsed("a number of vehicles", |text| {
                        parse_number(text).filter(|vehicles| *vehicles >= 0.0)
                    })?;
                    edges.entry(edge.clone()).or_default().push((intervals.len() - 1, vehicles));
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
    let count = |(name, counted): (String, Vec<(usize, f64)>)| {
        // SUMO leaves an edge out of an interval in which it was empty.
        let mut spans: Vec<[f64; 3]> = intervals.iter().map(|&[from_s, to_s]| [from_s, to_s, 0.0]).collect();
        counted.iter().for_each(|&(interval, vehicles)| spans[interval][2] += vehicles);
        let (place, direction) = map
            .edges
            .get(&name)
            .map_or((Vec::new(), Direction::Both), |&[at, ahead]| (vec![at], Direction::Towards(ahead)));
        // Footways and tracks have no cars, and are no part of the map.
        (!place.is_empty() || counted.iter().any(|(_, vehicles)| *vehicles > 0.0)).then(|| Count {
            name,
            street: String::new(),
            place,
            is_exact: true,
            direction,
            flow: Flows::of_spans(&spans),
        })
    };
    Ok(edges.into_iter().filter_map(count).collect())
}
