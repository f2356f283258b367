//! The junctions, the points along streets or the listed sites at which a unit may stand, and what it would cost there.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use streetlink_mapdata::{InputError, Junction, Point, StreetMap, compass, gis};
use streetlink_sim::Site;
use streetlink_study::Inputs;

/// A cost that is given for a place farther from every candidate is of no use.
const COST_REACH_M: f64 = 60.0;
/// A listed site lies this near to a street, and one at traffic lights this near to their junction.
const STREET_REACH_M: f64 = 200.0;
const SIGNAL_REACH_M: f64 = 30.0;

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    /// Its place among the study's candidates.
    pub(crate) listed: Option<usize>,
    pub(crate) signalised: bool,
    pub(crate) at: Site,
    /// Exactly where a study would put a unit that is `at` that site.
    pub(crate) position: Point,
    pub(crate) installation: f64,
    /// Over the unit's life.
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
    let candidate = |(at, position): (Site, Point), signalised: bool| Candidate {
        listed: None,
        signalised,
        at,
        position,
        installation: inputs.study.installation_cost(signalised),
        cost: 0.0,
    };
    let has_through_streets = map.graph.junctions.iter().any(|junction| junction.streets.len() > 1);
    let is_allowed = |junction: &&Junction| {
        (junction.streets.len() > 1 || !has_through_streets) && (junction.signalised || !settings.signalised_only)
    };
    let mut candidates: Vec<Candidate> = if settings.candidates.is_empty() {
        let junctions = map.graph.junctions.iter().filter(is_allowed);
        let junctions =
            junctions.filter_map(|junction| Some(candidate(in_the_open(map, junction)?, junction.signalised)));
        let spacing_m = inputs.study.site_spacing_m(map).filter(|_| !settings.signalised_only);
        junctions
            .chain(
                spacing_m
                    .into_iter()
                    .flat_map(|spacing_m| along_streets(map, spacing_m))
                    .map(|site| candidate(site, false)),
            )
            .collect()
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
            Some(near) => candidates[near.data].installation = site.cost,
            None => unused += 1,
        }
    }
    if unused > 0 {
        let all = settings.site_costs.len();
        warnings.push(format!(
            "{unused} of the {all} site costs are not used: no candidate lies within {COST_REACH_M} m of them."
        ));
    }
    let prices = inputs.study.prices().unwrap_or_default();
    candidates.iter_mut().for_each(|site| site.cost = prices.of([site.installation]).total);
    let dearest = candidates.iter().map(|site| site.cost).fold(0.0, f64::max);
    if settings.cost == 1.0 && dearest > 100.0 && candidates.iter().any(|site| site.cost == 1.0) {
        warnings.push(format!(
            "Some sites cost up to {dearest}, and the others the default of 1. Set the plan's cost for those."
        ));
    }
    Ok(candidates)
}

/// Evenly, and at most `spacing_m` apart, along each street that is at least twice as long.
fn along_streets(map: &StreetMap, spacing_m: f64) -> impl Iterator<Item = (Site, Point)> {
    let long = map.graph.streets.iter().filter(move |street| street.line.length_m() >= 2.0 * spacing_m);
    let points = long.flat_map(move |street| {
        let steps = (street.line.length_m() / spacing_m).ceil();
        let is_above_ground = move |share: &f64| {
            street.samples[(share * (street.samples.len() - 1) as f64).round() as usize].place.tunnel.is_none()
        };
        let shares = (1..steps as u32).map(move |step| f64::from(step) / steps).filter(is_above_ground);
        shares.map(|share| street.line.at(share * street.line.length_m()).0)
    });
    points.filter_map(|point| site_at(map, point))
}

/// With the position that it is rounded to. `None` inside a building.
fn site_at(map: &StreetMap, point: Point) -> Option<(Site, Point)> {
    let site = Site::at(map, point);
    site.on(map).filter(|&position| map.walls.depth_at(position) <= 0).map(|position| (site, position))
}

/// Those of the study's list that stand in the open, near a street.
fn listed(inputs: &Inputs, origin: &str, warnings: &mut Vec<String>) -> Result<Vec<Candidate>, InputError> {
    let (map, settings) = (inputs.links.map(), &inputs.study.plan);
    let (mut candidates, mut faults) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (index, site) in settings.candidates.iter().enumerate() {
        let position = site.at.on(map).filter(|&at| map.network.segments_near(at, STREET_REACH_M).next().is_some());
        match position {
            Some(position) if map.walls.depth_at(position) <= 0 => {
                let signalised =
                    map.graph.junctions_round(position, SIGNAL_REACH_M).any(|near| map.graph.junction(near).signalised);
                let installation = site.cost.unwrap_or(inputs.study.installation_cost(signalised));
                let candidate =
                    Candidate { listed: Some(index), signalised, at: site.at, position, installation, cost: 0.0 };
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
    fn name(&self, inputs: &Inputs) -> String {
        let place = inputs.links.map().name_of(self.position);
        match self.listed.map(|index| (index, &inputs.study.plan.candidates[index].name)) {
            Some((index, name)) if name.is_empty() => format!("Site {}: {place}", index + 1),
            Some((_, name)) if name.len() < 16 && name.contains(|letter: char| letter.is_ascii_digit()) => {
                format!("{name}: {place}")
            }
            Some((_, name)) => name.clone(),
            None => place,
        }
    }
}

/// Of two sites with one name, each also says on which side of the other it lies.
pub(crate) fn names(inputs: &Inputs, sites: &[Candidate]) -> Vec<String> {
    let names: Vec<String> = sites.iter().map(|site| site.name(inputs)).collect();
    let distinct = |(site, name): (&Candidate, &String)| {
        let twins: Vec<Point> =
            sites.iter().zip(&names).filter(|(_, other)| *other == name).map(|(twin, _)| twin.position).collect();
        let side = compass(site.position - twins.iter().sum::<Point>() / twins.len() as f64);
        if twins.len() > 1 { format!("{name} ({side})") } else { name.clone() }
    };
    sites.iter().zip(&names).map(distinct).collect()
}

/// The middle of a junction, or one of its corners if a building stands there. `None` if it lies underground.
fn in_the_open(map: &StreetMap, junction: &Junction) -> Option<(Site, Point)> {
    let nodes = junction.road_nodes.iter().map(|node| &map.network.nodes[node.index()]);
    let mut corners = nodes
        .filter(|node| node.roads.iter().any(|&road| map.network.road(road).tunnel.is_none()))
        .map(|node| node.position)
        .peekable();
    corners.peek()?;
    [junction.position].into_iter().chain(corners).find_map(|point| site_at(map, point))
}
