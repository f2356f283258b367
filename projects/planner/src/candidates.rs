//! The junctions or the listed sites at which a unit may stand, and what it would cost there.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use streetlink_mapdata::{InputError, Junction, JunctionId, Point, StreetMap, gis};
use streetlink_sim::Site;
use streetlink_study::Inputs;

/// A cost that is given for a place farther from every candidate is of no use.
const COST_REACH_M: f64 = 60.0;
/// A listed site lies this near to a street, and one at traffic lights this near to their junction.
const STREET_REACH_M: f64 = 200.0;
const SIGNAL_REACH_M: f64 = 30.0;

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    /// Its own, or the nearest to a listed site.
    pub(crate) junction: JunctionId,
    /// Its place among the study's candidates.
    pub(crate) listed: Option<usize>,
    pub(crate) signalised: bool,
    pub(crate) at: Site,
    /// Exactly where a study would put a unit that is `at` that site.
    pub(crate) position: Point,
    pub(crate) cost: f64,
}

/// The candidates by their positions, each with its index.
pub(crate) fn index(candidates: &[Candidate]) -> RTree<GeomWithData<[f64; 2], usize>> {
    RTree::bulk_load(
        candidates.iter().zip(0..).map(|(site, index)| GeomWithData::new(site.position.to_array(), index)).collect(),
    )
}

pub(crate) fn of(inputs: &Inputs, origin: &str, warnings: &mut Vec<String>) -> Result<Vec<Candidate>, InputError> {
    let (map, settings) = (inputs.links.map(), &inputs.study.plan);
    let candidate = |(index, junction): (usize, &Junction)| {
        let (at, position) = in_the_open(map, junction)?;
        let cost = settings.signalised_cost.filter(|_| junction.signalised).unwrap_or(settings.cost);
        Some(Candidate {
            junction: JunctionId::new(index),
            listed: None,
            signalised: junction.signalised,
            at,
            position,
            cost,
        })
    };
    let has_through_streets = map.graph.junctions.iter().any(|junction| junction.streets.len() > 1);
    let is_allowed = |(_, junction): &(usize, &Junction)| {
        (junction.streets.len() > 1 || !has_through_streets) && (junction.signalised || !settings.signalised_only)
    };
    let mut candidates: Vec<Candidate> = if settings.candidates.is_empty() {
        map.graph.junctions.iter().enumerate().filter(is_allowed).filter_map(candidate).collect()
    } else {
        listed(inputs, origin, warnings)?
    };
    if candidates.is_empty() && settings.signalised_only && map.has_streets() {
        return Err(InputError::new(origin, "the map has no junction with traffic lights", "Allow all junctions"));
    } else if candidates.is_empty() {
        return Err(InputError::new(origin, "there is no junction to put a unit at", "Give a map with streets"));
    }

    let (index, mut unused) = (index(&candidates), 0);
    for site in &settings.site_costs {
        let is_near = |at: Point, near: &[f64; 2]| at.distance((*near).into()) <= COST_REACH_M;
        match site
            .at
            .on(map)
            .and_then(|at| index.nearest_neighbor(at.to_array()).filter(|near| is_near(at, near.geom())))
        {
            Some(near) => candidates[near.data].cost = site.cost,
            None => unused += 1,
        }
    }
    if unused > 0 {
        let all = settings.site_costs.len();
        warnings.push(format!(
            "{unused} of the {all} site costs are not used: no candidate lies within {COST_REACH_M} m of them."
        ));
    }
    let dearest = candidates.iter().map(|site| site.cost).fold(0.0, f64::max);
    if settings.cost == 1.0 && dearest > 100.0 && candidates.iter().any(|site| site.cost == 1.0) {
        warnings.push(format!(
            "Some sites cost up to {dearest}, and the others the default of 1. Set the plan's cost for those."
        ));
    }
    Ok(candidates)
}

/// Those of the study's list that stand in the open, near a street.
fn listed(inputs: &Inputs, origin: &str, warnings: &mut Vec<String>) -> Result<Vec<Candidate>, InputError> {
    let (map, settings) = (inputs.links.map(), &inputs.study.plan);
    let junctions = map
        .graph
        .junctions
        .iter()
        .zip(0..)
        .map(|(junction, index)| GeomWithData::new(junction.position.to_array(), JunctionId::new(index)));
    let (junctions, mut candidates, mut faults) =
        (RTree::bulk_load(junctions.collect()), Vec::new(), [Vec::new(), Vec::new()]);
    for (index, site) in settings.candidates.iter().enumerate() {
        let position = site.at.on(map).filter(|&at| map.network.segments_near(at, STREET_REACH_M).next().is_some());
        match position.and_then(|at| Some((at, junctions.nearest_neighbor(at.to_array())?.data))) {
            Some((position, junction)) if map.walls.depth_at(position) <= 0 => {
                let near = map.graph.junction(junction);
                let signalised = near.signalised && near.position.distance(position) <= SIGNAL_REACH_M;
                let cost = site.cost.or(settings.signalised_cost.filter(|_| signalised)).unwrap_or(settings.cost);
                let candidate = Candidate { junction, listed: Some(index), signalised, at: site.at, position, cost };
                candidates.extend((signalised || !settings.signalised_only).then_some(candidate));
            }
            found => faults[usize::from(found.is_some())].push(if site.name.is_empty() {
                format!("no. {}", index + 1)
            } else {
                site.name.clone()
            }),
        }
    }
    for (names, fault) in faults
        .iter()
        .zip(["lie far from the map's streets", "lie inside a building"])
        .filter(|(names, _)| !names.is_empty())
    {
        warnings.push(format!("Candidate sites that {fault} are left out: {}.", gis::listed(names, 3)));
    }
    if candidates.is_empty() && faults.iter().map(Vec::len).sum::<usize>() == settings.candidates.len() {
        return Err(InputError::new(
            origin,
            "no candidate site lies in the open near a street of the map",
            "Check that they are of this place, or remove them",
        ));
    }
    Ok(candidates)
}

impl Candidate {
    pub(crate) fn name(&self, inputs: &Inputs) -> String {
        let junction = inputs.links.map().graph.junction_name(self.junction);
        match self.listed.map(|index| (index, &inputs.study.plan.candidates[index].name)) {
            Some((index, name)) if name.is_empty() => format!("Site {}, near {junction}", index + 1),
            Some((_, name)) if !name.contains(' ') && name.contains(|letter: char| letter.is_ascii_digit()) => {
                format!("{name}, near {junction}")
            }
            Some((_, name)) => name.clone(),
            None => junction,
        }
    }
}

/// The middle of a junction, or one of its corners if a building stands there. `None` if it lies underground.
fn in_the_open(map: &StreetMap, junction: &Junction) -> Option<(Site, Point)> {
    let nodes = junction.road_nodes.iter().map(|node| &map.network.nodes[node.index()]);
    let mut corners = nodes
        .filter(|node| node.roads.iter().any(|&road| map.network.road(road).tunnel.is_none()))
        .map(|node| node.position)
        .peekable();
    corners.peek()?;
    let rounded = |position: Point| Site::at(map, position).on(map).map(|rounded| (Site::at(map, position), rounded));
    [junction.position]
        .into_iter()
        .chain(corners)
        .filter_map(rounded)
        .find(|(_, position)| map.walls.depth_at(*position) <= 0)
}
