//! What the results rest on, and what they leave out.

use streetlink_study::{Flows, Results, Study};

use crate::format::{caption, count, counted, distance, number, percent};
use crate::tables::Table;
use crate::{imports, services};

pub(crate) fn assumptions(results: &Results) -> Vec<String> {
    let setup = &results.setup;
    let map = match results.layers {
        Some(_) => format!(
            "Map: {}, with {} km of streets and {}. {}",
            setup.map_name,
            number(setup.map.street_km, 1),
            counted(setup.map.buildings as u64, "building"),
            setup.map_notes.join(" ")
        ),
        None => "Map: an open plane, with nothing to block a signal.".to_owned(),
    };
    let source = setup
        .trace_name
        .as_ref()
        .map_or("generated from assumptions, not from counts".to_owned(), |name| format!("the trace {name}"));
    let speed = setup.mean_speed_kmh.map(|kmh| format!(", at {kmh:.0} km/h with stops included")).unwrap_or_default();
    let traffic = format!(
        "Traffic: {source}. On average {} vehicles are on the road, {} of them equipped{speed}.",
        number(setup.vehicles, 0),
        number(setup.equipped_vehicles, 0)
    );
    let facts = |trace| {
        imports::trace(trace)
            .iter()
            .map(|(label, value)| format!("{}: {value}.", caption(label)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let access = match setup.access.as_str() {
        "Ideal" => "ideal, with no contention or collisions".to_owned(),
        standard => format!("a model of IEEE 802.{}", standard.trim_start_matches("Ieee802")),
    };
    let radio = format!(
        "Radio: {access}, with a range of {} in the open. {} of the vehicles have one.",
        distance(setup.range_m),
        caption(&percent(setup.equipped))
    );
    let runs = format!(
        "Runs: {} of {} s. Significance is a paired t-test at 5%, corrected for the number of comparisons.",
        counted(setup.seeds.into(), "seed"),
        setup.duration_s
    );
    [map, traffic].into_iter().chain(setup.trace.as_ref().map(facts)).chain([radio, runs]).collect()
}

pub(crate) fn limits(results: &Results) -> Vec<String> {
    let study = Study::parse(&results.setup.study, "").ok();
    let has_corners = study.as_ref().is_some_and(|study| format!("{:?}", study.radio.propagation).ends_with("3gpp"));
    let asks = |wanted: bool| {
        study.iter().flat_map(|study| &study.protocols).any(|protocol| protocol.uses_positions() == wanted)
    };
    let is_omniscient = services::service(results).is_none() && asks(true);
    let is_mixed = is_omniscient && asks(false);
    let goes_to_units = study.is_some_and(|study| matches!(study.flows, Flows::ToRoadside(_)))
        || results.plan.as_ref().is_some_and(|plan| plan.check.is_some());
    let limits = [
        (true, "The model has not been calibrated against field measurements, and does not cover cellular sidelink."),
        (true, "The ground is flat, and neither hills, trees nor other vehicles block signals."),
        (!has_corners, "Signals travel in straight lines. They do not bend or reflect round corners."),
        (is_omniscient, "A source knows where its destination is, at no cost."),
        (
            is_mixed,
            "That favours the protocols that use positions, as the others must search. A location service evens it out.",
        ),
        (
            results.hazard.is_some(),
            "A hazard warning is sent once and not stored, so a vehicle that comes into reach later does not get it.",
        ),
        (
            !results.setup.units.is_empty() || results.plan.is_some(),
            "A roadside unit has the antenna and the height of a vehicle. Units pass no packets to each other by wire.",
        ),
        (
            goes_to_units,
            "A packet to the units heads for the nearest in a straight line, and has arrived at the first that it meets.",
        ),
        (
            results.plan.is_some(),
            "Coverage counts the paths that exist. A protocol delivers over fewer of them, and also over longer ones.",
        ),
        (results.sweep.is_some(), "What a sweep says is needed is read off straight lines between its points."),
    ];
    limits.into_iter().filter(|(applies, _)| *applies).map(|(_, limit)| limit.to_owned()).collect()
}

pub(crate) fn inputs(results: &Results) -> Option<Table> {
    let mut table = Table::headed(&["Input", "Bytes", "SHA-256"]);
    for file in &results.setup.inputs {
        table.add(format!("{}: {}", caption(&file.role), file.name), "", [count(file.bytes), file.sha256.clone()]);
    }
    table.unless_empty()
}
