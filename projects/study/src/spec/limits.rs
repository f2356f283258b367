//! The limits of a study, and the first value that breaks one.

use std::ops::RangeInclusive;

use streetlink_mapdata::gis::Crs;
use streetlink_mapdata::{Area, Bounds, InputError, Point, Remedy};
use streetlink_protocols::{Field, Parameters, Value};

use streetlink_radio::{Links, Obstacles};

use crate::spec::roadside::MOST_CANDIDATES;
use crate::{Flows, Hazard, MOST_UNITS, MapSource, Section, Study, Traffic};

/// 802.11 frames carry 2,304 bytes; the rest is left for routing headers.
pub(crate) const MAX_PAYLOAD_BYTES: u32 = 2200;
pub(crate) const MAX_PACKETS_PER_SEED: u64 = 1_000_000;
pub(crate) const MAX_TIME_S: f64 = 86_400.0;
pub(crate) const MAX_DEADLINE_S: f64 = 3600.0;
pub(crate) const MAX_VEHICLES: u32 = 200_000;
pub(crate) const POWERS_DBM: RangeInclusive<f64> = -20.0..=50.0;
pub const HEIGHTS_M: RangeInclusive<f64> = 0.3..=300.0;
pub(crate) const COSTS: RangeInclusive<f64> = 0.001..=1e9;
/// The protocols of a study, and the schemes of its hazard.
const MOST_ENTRIES: usize = 100;
/// Each pair of vehicles in range takes a table entry of about 60 bytes at both ends, and a reception for each beacon.
const MOST_NEIGHBOURS: f64 = 2e8;
/// The ground truth keeps a bit for each.
const MOST_STREET_SECONDS: f64 = 8e9;

/// A value that is out of range.
pub(crate) struct Fault {
    pub(crate) key: &'static str,
    pub(crate) value: String,
    pub(crate) problem: String,
    pub(crate) remedy: String,
}

pub(super) fn fault(key: &'static str, value: String, allowed: String, nearest: f64) -> Fault {
    Fault {
        problem: format!("`{key}` is {value}, but must be {allowed}"),
        remedy: format!("The nearest valid value is {nearest}"),
        key,
        value,
    }
}

fn out_of_range(field: Field<'_>) -> Option<Fault> {
    let (value, low, high) = match &field.value {
        Value::Number(value, range) => (**value, *range.start(), *range.end()),
        Value::Count(value, range) => (f64::from(**value), f64::from(*range.start()), f64::from(*range.end())),
        Value::Switch(_) | Value::Choice(_) => return None,
    };
    if (low..=high).contains(&value) {
        return None;
    }
    let mut fault = fault(field.key, field.value.text(), format!("from {low} to {high}"), value.max(low).min(high));
    if ["equipped", "equipped_types", "hour_share", "coverage", "target", "reception"].contains(&field.key)
        && (2.0..=100.0).contains(&value)
    {
        fault.remedy = format!("For {value}%, write {}", value / 100.0);
    }
    Some(fault)
}

fn not_among(key: &'static str, value: f64, choices: &[f64]) -> Option<Fault> {
    let nearest = choices.iter().copied().min_by(|one, other| (one - value).abs().total_cmp(&(other - value).abs()))?;
    (nearest != value).then(|| fault(key, value.to_string(), format!("one of {choices:?}").replace(".0", ""), nearest))
}

pub(crate) fn find_fault(study: &Study) -> Option<Fault> {
    let sections = [
        Section::Runs,
        Section::Traffic,
        Section::Map,
        Section::Radio,
        Section::Awareness,
        Section::Sidelink,
        Section::Measuring,
        Section::Broadcast,
        Section::Flows,
        Section::Carrying,
        Section::Location,
        Section::Hazard,
        Section::Roadside,
        Section::Plan,
        Section::Sweep,
        Section::Costs,
        Section::Service(0),
        Section::Service(1),
    ];
    let mut copy = study.clone();
    let in_fields = |fields: Vec<Field<'_>>| fields.into_iter().find_map(out_of_range);
    let units = (0..study.roadside.units.len()).map(Section::Unit);
    let no_choice =
        |field: Field<'_>| not_among(field.key, field.value.text().parse().ok()?, &study.radio_choices(field.key)?);
    let found = copy.fields_of(Section::Sidelink).into_iter().find_map(no_choice);
    let found =
        found.or_else(|| sections.into_iter().chain(units).find_map(|section| in_fields(copy.fields_of(section))));
    let found = found.or_else(|| copy.protocols.iter_mut().find_map(|protocol| in_fields(protocol.fields())));
    let mut schemes = copy.hazard.iter_mut().flat_map(|hazard| &mut hazard.schemes);
    let found = found.or_else(|| schemes.find_map(|scheme| in_fields(scheme.fields())));
    let cost = |site: &mut crate::SiteCost| out_of_range(Field::number("cost", &mut site.cost, COSTS, ""));
    let found = found.or_else(|| {
        copy.equipped_types
            .values_mut()
            .find_map(|rate| out_of_range(Field::number("equipped_types", rate, 0.0..=1.0, "")))
    });
    let own_costs = copy.plan.candidates.iter_mut().filter_map(|site| site.cost.as_mut());
    let found =
        found.or_else(|| own_costs.into_iter().find_map(|cost| out_of_range(Field::number("cost", cost, COSTS, ""))));
    if let Some(fault) = found.or_else(|| copy.plan.site_costs.iter_mut().find_map(cost)) {
        return Some(fault);
    }
    let misplaced = |key, problem: &str, remedy: &str| Fault {
        key,
        value: String::new(),
        problem: problem.to_owned(),
        remedy: remedy.to_owned(),
    };
    let schemes = study.hazard.as_ref().map_or(0, |hazard| hazard.schemes.len());
    for (key, count) in [("protocols", study.protocols.len()), ("schemes", schemes)] {
        if count > MOST_ENTRIES {
            return Some(misplaced(
                key,
                &format!("there are {count} {key}"),
                &format!("Keep them within {MOST_ENTRIES}"),
            ));
        }
    }
    if let Some((problem, remedy)) = study.hazard.as_ref().and_then(Hazard::complaint) {
        return Some(misplaced("hazard", &problem, remedy));
    }
    if let Some(sweep) = &study.sweep {
        if let Some((problem, remedy)) = sweep.complaint(study) {
            return Some(misplaced("sweep", &problem, &remedy));
        } else if let Some(fault) =
            sweep.values_for(study).into_iter().find_map(|value| find_fault(&sweep.point(study, value)))
        {
            return Some(misplaced("sweep", &format!("in the sweep, {}", fault.problem), &fault.remedy));
        }
    }
    let has_twice = |is_signal| study.services.iter().filter(|service| service.is_signal() == is_signal).count() > 1;
    if has_twice(true) || has_twice(false) {
        return Some(misplaced("services", "a service is listed twice", "Give other criteria in an alternative"));
    } else if study.prices().is_some_and(|prices| prices.currency.trim().is_empty()) {
        return Some(misplaced("costs", "the costs have no currency", "Name it, as in `currency: \"EUR\"`"));
    } else if study.prices().is_some() && study.plan.cost != 1.0 {
        return Some(misplaced(
            "costs",
            "both `costs` and the plan's `cost` give the price of a unit",
            "Make the plan's the `installation` of the costs",
        ));
    } else if study.plan.spacing_m.is_some_and(|spacing_m| spacing_m > 0.0 && spacing_m < 20.0) {
        return Some(fault("spacing_m", study.plan.spacing_m?.to_string(), "0 or at least 20".to_owned(), 20.0));
    } else if study.roadside.units.len() > MOST_UNITS as usize {
        return Some(misplaced(
            "units",
            "there are too many roadside units",
            &format!("Keep them within {MOST_UNITS}"),
        ));
    } else if let Some(problem) = study.area.and_then(Area::fault) {
        return Some(misplaced("area", &format!("in the area, {problem}"), "Give its edges in degrees"));
    } else if study.plan.candidates.len() > MOST_CANDIDATES {
        return Some(misplaced(
            "candidates",
            "there are too many candidate sites",
            &format!("Keep them within {MOST_CANDIDATES}"),
        ));
    } else if study.district.is_some() && study.boundary.is_none() {
        return Some(misplaced(
            "district",
            "a district is a polygon in a file of boundaries, and there is none",
            "Give that file, or leave the district out",
        ));
    } else if !study.equipped_types.is_empty() && study.trace_file().is_none() {
        return Some(misplaced(
            "equipped_types",
            "only the vehicles of a trace have types, and there is none",
            "Give a trace, or leave the types out",
        ));
    } else if matches!((&study.traffic, &study.map), (Traffic::Counted(_), MapSource::Highway(_) | MapSource::Plane)) {
        return Some(misplaced(
            "counts",
            "counts are fitted on the streets of a map, and the built-in highway and the plane have none",
            "Give a map, or leave the counts out",
        ));
    } else if let Some(Err(problem)) = study.gis.crs.as_ref().map(|crs| Crs::named(crs, None)) {
        return Some(misplaced(
            "crs",
            &problem,
            "Give an EPSG code, such as EPSG:25832, or export the file in EPSG:4326",
        ));
    } else if study.is_cut() && !study.map.is_real() {
        return Some(misplaced(
            if study.area.is_some() { "area" } else { "boundary" },
            "an area is cut out of a real map, and there is none",
            "Leave the area out, or give a map",
        ));
    } else if !study.terrain.is_empty() && !study.map.is_real() {
        return Some(misplaced(
            "terrain",
            "terrain goes under a real map, and there is none",
            Remedy::LeaveTerrainOut.wording(),
        ));
    } else if study.buildings.is_some() && !matches!(study.map, MapSource::File(_)) {
        return Some(misplaced(
            "buildings",
            "a file of buildings goes with a SUMO network",
            "Leave it out, or give the network as the map",
        ));
    }
    if let Some(fault) = not_among("rate_mbps", study.radio.data_rate_mbps(), study.radio.access.rates_mbps())
        .or_else(|| study.sidelink_fault())
    {
        return Some(fault);
    }
    match &study.flows {
        Flows::Between(placed) if placed.packets(study.duration_s) > MAX_PACKETS_PER_SEED => {
            let least_s =
                (1e4 * placed.places.len() as f64 * study.duration_s / MAX_PACKETS_PER_SEED as f64).ceil() / 1e4;
            let allowed = format!("at least {least_s} to keep within a million packets");
            Some(fault("interval_s", placed.interval_s.to_string(), allowed, least_s))
        }
        Flows::Random(flows) if u64::from(flows.pairs) * u64::from(flows.packets) > MAX_PACKETS_PER_SEED => {
            let most = MAX_PACKETS_PER_SEED / u64::from(flows.pairs);
            Some(fault(
                "packets",
                flows.packets.to_string(),
                format!("at most {most} with {} pairs", flows.pairs),
                most as f64,
            ))
        }
        _ => super::alternative::first_fault(study),
    }
}

/// The limits that show only with the map, before any traffic is generated. `vehicles` are on the road at once.
pub(crate) fn check_size(study: &Study, links: &Links, vehicles: usize, origin: &str) -> Result<(), InputError> {
    let (map, nodes) = (
        links.map(),
        vehicles as f64 * study.equipped_types.values().fold(study.equipped, |most, &rate| most.max(rate)),
    );
    let longest_s = (MOST_STREET_SECONDS / map.graph.streets.len() as f64).floor();
    if study.duration_s > longest_s {
        let problem = format!("{} streets for {} s would not fit in memory", map.graph.streets.len(), study.duration_s);
        return Err(InputError::new(
            origin,
            problem,
            format!("Keep the duration within {longest_s} s, and use more seeds"),
        ));
    }
    let size_m = match &study.traffic {
        Traffic::RandomWaypoint(waypoint) => Some(Point::new(waypoint.width_m, waypoint.height_m)),
        _ => map.bounds().map(Bounds::size),
    };
    let is_open = study.radio.obstacles == Obstacles::Off
        || map.walls.is_empty() && study.radio.obstacles == Obstacles::Buildings;
    // The share of the area that lies in the square within a vehicle's range.
    let side_m = std::f64::consts::SQRT_2 * links.range_m();
    let share =
        size_m.filter(|_| is_open).map_or(0.0, |size_m| (side_m / size_m.max(Point::splat(side_m))).element_product());
    if nodes * nodes * share > MOST_NEIGHBOURS {
        let problem = format!("each of {nodes:.0} equipped vehicles would have about {:.0} in range", nodes * share);
        let most = (MOST_NEIGHBOURS / share).sqrt().floor();
        return Err(InputError::new(origin, problem, format!("Equip at most {most} here, or shorten the range")));
    }
    Ok(())
}
