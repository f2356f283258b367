//! The crossing warning: whether two vehicles on crossing streets hear each other in time, on a quiet channel.

use streetlink_mapdata::{JunctionId, Place, Point, StreetMap, compass};
use streetlink_radio::{Antenna, ReceptionCurve};
use streetlink_traffic::Track;

use super::{ASSUMED, Cases, Receptions, SafetyOutcome};
use crate::results::BlindCrossing;
use crate::{Inputs, Results, SafetyService};

/// The sine of the least angle at which two approaches cross. Those that are nearer to parallel merge, or face each other.
const CROSSING: f64 = 0.5;
/// A vehicle that comes this near to a junction passes it, and a unit this near may relay for it.
const PASSING_M: f64 = 20.0;
const RELAY_REACH_M: f64 = 100.0;

/// By junction, the vehicles that come to it in the measured time.
pub(super) fn passages(inputs: &Inputs, tracks: &[Track]) -> Vec<u32> {
    let (graph, study) = (&inputs.links.map().graph, &inputs.study);
    let mut passages = vec![0; graph.junctions.len()];
    for track in tracks.iter().filter(|track| track.exists_within(study.warmup_s, study.warmup_s + study.duration_s)) {
        let (mut cursor, mut last) = (track.cursor(), None);
        for second in 0..=study.duration_s as u32 {
            let at = cursor.at(study.warmup_s + f64::from(second)).ok();
            let near = at
                .and_then(|at| graph.nearest_junction(at.place.position))
                .filter(|(_, apart_m)| *apart_m <= PASSING_M);
            if let Some((junction, _)) = near
                && last.replace(junction) != Some(junction)
            {
                passages[junction.index()] += u32::from(second > 0);
            }
        }
    }
    passages
}

/// For each two approaches that cross: where their vehicles are, and their headings. A roundabout has none.
fn meetings(map: &StreetMap, junction: JunctionId, lead_s: f64) -> Vec<[(Place, Point); 2]> {
    let own = map.graph.junction(junction);
    let mut roads = own.road_nodes.iter().flat_map(|node| &map.network.nodes[node.index()].roads);
    if !own.is_crossing() || roads.any(|&road| map.network.road(road).traits.roundabout) {
        return Vec::new();
    }
    let approaches = map.approaches(junction, |limit_mps| lead_s * limit_mps);
    let vehicles: Vec<_> =
        approaches.iter().map(|own| (own.place(lead_s * own.speed_limit_mps), own.heading)).collect();
    let pairs =
        vehicles.iter().enumerate().flat_map(|(index, &one)| vehicles[..index].iter().map(move |&other| [other, one]));
    pairs.filter(|[one, other]| one.1.perp_dot(other.1).abs() >= CROSSING).collect()
}

/// Gives the number of junctions at which streets cross, and whether each passes.
pub(super) fn add(
    results: &mut Results,
    inputs: &Inputs,
    service: SafetyService,
    seeds: &[&SafetyOutcome],
) -> (usize, Vec<Cases<bool>>) {
    let (study, map, [lead_s, least]) = (&inputs.study, inputs.links.map(), service.criteria());
    let (mut receptions, mut verdicts) = (Receptions::new(inputs, ReceptionCurve::BYTES), Vec::new());
    for (index, junction) in map.graph.junctions.iter().enumerate() {
        let pairs = meetings(map, JunctionId::new(index), lead_s);
        let direct: Vec<_> = pairs
            .iter()
            .map(|pair| receptions.link(pair.map(|(place, _)| place), study.radio.antenna(), 0.0))
            .collect();
        let by_reception =
            |&one: &usize, &other: &usize| direct[one].reception[ASSUMED].total_cmp(&direct[other].reception[ASSUMED]);
        let Some(worst) = (0..pairs.len()).min_by(by_reception) else { continue };
        // A message arrives directly, or else by way of the unit. The weaker direction counts.
        let mut passes_with = |at: Point, (antenna, more_db): (Antenna, f64)| {
            let mut passes = [true; 3];
            for (pair, direct) in pairs.iter().zip(&direct) {
                let [up, down] = [0.0, more_db].map(|more_db| {
                    pair.map(|(place, _)| receptions.link([Place::surface(at), place], antenna, more_db).reception)
                });
                for (case, passes) in passes.iter_mut().enumerate() {
                    let relayed = (up[0][case] * down[1][case]).min(up[1][case] * down[0][case]);
                    *passes &= 1.0 - (1.0 - direct.reception[case]) * (1.0 - relayed) >= least;
                }
            }
            passes
        };
        let mut verdict: Cases<bool> = [0, 1, 2].map(|case| direct.iter().all(|link| link.reception[case] >= least));
        let (is_blind, mut relayed_by) = (!verdict[ASSUMED], None);
        for (unit, own) in inputs
            .units
            .iter()
            .enumerate()
            .filter(|(_, unit)| unit.position.distance(junction.position) <= RELAY_REACH_M)
        {
            let passes = passes_with(own.position, inputs.sender(unit));
            verdict = std::array::from_fn(|case| verdict[case] || passes[case]);
            relayed_by = relayed_by.or(passes[ASSUMED].then(|| own.name.clone()));
        }
        verdicts.push(verdict);
        if is_blind {
            let vehicles: u32 = seeds.iter().filter_map(|seed| seed.passages.get(index)).sum();
            let new_unit = (study.unit_antenna(None), study.unit_power_dbm() - study.radio.tx_power_dbm);
            results.blind_crossings.push(BlindCrossing {
                name: map.name_of(junction.position),
                position: junction.position,
                vehicles_per_hour: (3600.0 * f64::from(vehicles) / (seeds.len() as f64 * study.duration_s.floor()))
                    .round(),
                from: pairs[worst].map(|(_, heading)| compass(-heading).to_owned()),
                reception: direct[worst].reception[ASSUMED],
                blocked_by: direct[worst].hindrance,
                relay_helps: relayed_by.is_some() || passes_with(junction.position, new_unit)[ASSUMED],
                relayed_by,
            });
        }
    }
    results.blind_crossings.sort_by(|one, other| other.vehicles_per_hour.total_cmp(&one.vehicles_per_hour));
    results.warnings.extend(
        verdicts
            .is_empty()
            .then(|| "No two streets cross on this map, so the crossing warning is not checked.".to_owned()),
    );
    (verdicts.len(), verdicts)
}
