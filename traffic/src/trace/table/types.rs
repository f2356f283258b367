//! Which column of a table has the vehicle's type, and which rows are of people on foot.

use streetlink_mapdata::table::cells::Kind;
use streetlink_mapdata::table::{Sample, titles};

const PERSONS: [&str; 6] = ["pedestrian", "person", "ped", "walker", "DEFAULT_PEDTYPE", "DEFAULT_CONTAINERTYPE"];

#[derive(Clone, Copy)]
pub(super) struct Types {
    pub(super) column: Option<usize>,
    /// SUMO's own CSV lists persons among the vehicles, with an edge and without a lane.
    lane_and_edge: Option<[usize; 2]>,
}

impl Types {
    pub(super) fn find(sample: &Sample, named: Option<usize>, is_simulated: bool, warnings: &mut Vec<String>) -> Self {
        let is_type = |column: &usize| {
            let words = titles::words(&sample.titles[*column]);
            let is_of = |list: &str, word: &String| list.split(' ').any(|own| own == word);
            let (kinds, owners) = (
                "type class category mode vtype vclass vehicletype typ fahrzeugtyp fahrzeugart",
                "vehicle veh v agent object station id name",
            );
            sample.kinds[*column] != Kind::Empty
                && words.iter().any(|word| is_of(kinds, word))
                && words.iter().all(|word| is_of(kinds, word) || is_of(owners, word))
        };
        let lane_and_edge = sumo_column(sample, "lane").zip(sumo_column(sample, "edge")).filter(|_| is_simulated);
        let has_lanes = lane_and_edge.is_some_and(|(lane, _)| sample.kinds[lane] != Kind::Empty);
        let types = Self {
            column: named.or_else(|| (0..sample.titles.len()).find(is_type)),
            lane_and_edge: lane_and_edge.map(Into::into),
        };
        // A mesoscopic simulation has no lanes at all.
        let has_vehicles = || types.column.is_none_or(|column| sample.cells(column).any(|kind| !is_person_type(kind)));
        if lane_and_edge.is_some() && !has_lanes && has_vehicles() {
            warnings.push("This CSV of SUMO's has no lanes, so a person of a type of the scenario's own cannot be told from a vehicle. If there are any, write the FCD as XML.".to_owned());
            return Self { lane_and_edge: None, ..types };
        }
        types
    }

    /// Whether a table has the columns of SUMO's FCD, under either of the headers that SUMO can write.
    pub(super) fn is_sumos(sample: &Sample) -> bool {
        ["id", "x", "y", "angle", "pos", "slope"].iter().all(|attribute| sumo_column(sample, attribute).is_some())
    }

    #[inline]
    pub(super) fn is_person<'a>(self, cell: impl Fn(usize) -> &'a str) -> bool {
        self.column.is_some_and(|column| is_person_type(cell(column)))
            || self.lane_and_edge.is_some_and(|[lane, edge]| cell(lane).is_empty() && !cell(edge).is_empty())
    }
}

fn is_person_type(kind: &str) -> bool {
    PERSONS.iter().any(|person| kind.eq_ignore_ascii_case(person))
}

fn sumo_column(sample: &Sample, attribute: &str) -> Option<usize> {
    sample.titles.iter().position(|title| title.trim_start_matches("vehicle_") == attribute)
}
