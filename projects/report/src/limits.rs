//! What the results rest on, and what they leave out.

use streetlink_mapdata::{BuildingHeight, Wood};
use streetlink_radio::{CongestionControl, Obstacles, Propagation, VehicleBlocking};
use streetlink_study::results::RadioSetup;
use streetlink_study::{Awareness, Flows, Results, Study, Swept};

use crate::format::{caption, count, counted, distance, number};
use crate::tables::Table;
use crate::{findings, imports, services};

/// One paragraph for each.
pub fn assumptions(results: &Results) -> Vec<String> {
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
    let fitted =
        results.counts.as_ref().map(|fit| format!("generated, and {}, from {}", crate::counts::source(fit), fit.file));
    let source = setup
        .trace_name
        .as_ref()
        .map_or(fitted.unwrap_or("generated from assumptions, not from counts".to_owned()), |name| {
            format!("the trace {name}")
        });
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
    let study = Study::parse(&setup.study, "").ok();
    let access = match setup.access.as_str() {
        "Ideal" => "ideal, with no contention or collisions".to_owned(),
        _ if let Some(title) = findings::sidelink(results) => format!("a model of {title}"),
        standard => format!("a model of IEEE 802.{}", standard.trim_start_matches("Ieee802")),
    };
    let radio = format!(
        "Radio: {access}, in {}{}. Between two of them on an open road, {}.",
        crate::format::equipped(results),
        if setup.equipped_types.is_empty() { " of the vehicles" } else { "" },
        findings::reach(results)
    );
    let runs = format!(
        "Runs: {} of {} s. Significance is a paired t-test at 5%, corrected for the number of comparisons.",
        counted(setup.seeds.into(), "seed"),
        setup.duration_s
    );
    let signals = study.as_ref().zip(setup.radio.as_ref()).map(|(study, radio)| signals(results, study, radio));
    let inputs = [map, traffic].into_iter().chain(setup.trace.as_ref().map(facts));
    inputs
        .chain([radio])
        .chain(study.iter().flat_map(channel_use))
        .chain(signals.into_iter().flatten())
        .chain([runs])
        .collect()
}

/// How the radios share the channel, and what is on it besides the packets.
fn channel_use(study: &Study) -> impl Iterator<Item = String> {
    let radio = &study.radio;
    let access = match radio.access.sidelink() {
        Some(pool) => Some(format!(
            "The channel has {} MHz in {}. Each message is sent {}, at MCS {}, and a packet within {} ms.",
            pool.bandwidth_mhz,
            counted(pool.subchannels(radio.access.is_nr()).into(), "subchannel"),
            if pool.transmissions > 1 { "twice" } else { "once" },
            pool.mcs,
            pool.one_off_window_ms
        )),
        None => radio
            .uses_edca()
            .then(|| "Each kind of message has its own priority (EDCA), and forwarded packets the lowest.".to_owned()),
    };
    let control = match (radio.control(), radio.access.sidelink().is_some()) {
        (CongestionControl::Off, _) => "no congestion control",
        (CongestionControl::Sae, true) => "SAE's rate control and occupancy limits",
        (CongestionControl::Sae, false) => "SAE's control of rate and power",
        (_, true) => "ETSI's occupancy limits",
        (CongestionControl::Reactive, false) => "ETSI's reactive congestion control",
        (CongestionControl::Adaptive, false) => "ETSI's adaptive congestion control",
    };
    let messages = match study.awareness {
        Awareness::Off => None,
        Awareness::Periodic { rate_hz, bytes } => Some(format!("{bytes} bytes at {rate_hz} Hz")),
        Awareness::Cam => Some(
            "cooperative awareness messages (CAMs) of 200 to 800 bytes, 1 to 10 times a second as it moves".to_owned(),
        ),
        Awareness::Bsm => Some("basic safety messages (BSMs) of 180 or 250 bytes, up to 10 times a second".to_owned()),
    };
    let messages = messages.map(|messages| format!("Every equipped vehicle sends {messages}, under {control}."));
    let control = (messages.is_none() && radio.control() != CongestionControl::Off)
        .then(|| format!("The radios are under {control}."));
    let broadcast = study.roadside.broadcast.filter(|_| !study.roadside.units.is_empty());
    let broadcast = broadcast.map(|broadcast| {
        format!("Every roadside unit broadcasts {} bytes at {} Hz.", broadcast.bytes, broadcast.rate_hz)
    });
    let margin = (study.measuring.margin_m > 0.0 && messages.as_ref().or(broadcast.as_ref()).is_some()).then(|| {
        format!(
            "Such messages are measured only if they are sent more than {} from the edge of the map.",
            distance(study.measuring.margin_m)
        )
    });
    [access, messages, control, broadcast, margin].into_iter().flatten()
}

/// Of the study and its alternatives, those that have units or a plan.
fn with_units(results: &Results) -> impl Iterator<Item = &Results> {
    [results].into_iter().chain(&results.alternatives).filter(|own| !own.setup.units.is_empty() || own.plan.is_some())
}

/// The antennas, and what lies between them.
fn signals(results: &Results, study: &Study, setup: &RadioSetup) -> Vec<String> {
    let (radio, has_units) = (&study.radio, with_units(results).next().is_some());
    let device = |power_dbm: f64, antenna: streetlink_radio::Antenna| {
        let [power, height, gain] = [power_dbm, antenna.height_m, antenna.gain_db].map(|value| number(value, 1));
        format!("{power} dBm into an antenna {height} m high, with a gain of {gain} dB after its cable")
    };
    let vehicles = format!(
        "A vehicle sends {}, and hears down to {} dBm.",
        device(radio.tx_power_dbm, radio.antenna()),
        number(radio.sensitivity_dbm, 1)
    );
    let units = has_units.then(|| {
        let device = device(study.unit_power_dbm(), study.unit_antenna(None));
        format!(
            "Unless it has its own, a unit sends {device}. On an open road, {}.",
            findings::distances(setup.from_unit)
        )
    });
    let ground = setup.terrain_cell_m.map(|cell_m| {
        format!("Terrain: a model with cells of {}, on which the roads are laid smoothly.", distance(cell_m))
    });
    let sees_heights = radio.propagation == Propagation::Street && radio.obstacles == Obstacles::Buildings;
    let heights = (sees_heights && setup.guessed_heights > 0).then(|| {
        format!(
            "The map gives no height for {} of its {}. Each is taken to be {} m high, or {} m if it is a shed or a garage.",
            count(setup.guessed_heights as u64),
            counted(results.setup.map.buildings as u64, "building"),
            BuildingHeight::GUESS.top_m,
            BuildingHeight::FLOOR_M
        )
    });
    let woods = (sees_heights && setup.woods > 0).then(|| {
        format!(
            "The map's {} are taken to be {} m high and in leaf.",
            counted(setup.woods as u64, "wood"),
            Wood::HEIGHT_M
        )
    });
    let blocking = match setup.vehicle_blocking {
        VehicleBlocking::Town => Some("in a town"),
        VehicleBlocking::Highway => Some("on a highway"),
        VehicleBlocking::Usual | VehicleBlocking::Off => None,
    };
    let blocking = blocking.map(|place| {
        format!("Other vehicles stand in the line of sight as often as in dense traffic {place}, whatever the study's own traffic.")
    });
    [Some(vehicles), units, ground, heights, woods, blocking].into_iter().flatten().collect()
}

pub(crate) fn limits(results: &Results) -> Vec<String> {
    let (study, radio) = (Study::parse(&results.setup.study, "").ok(), results.setup.radio.as_ref());
    let propagation = study.as_ref().map(|study| study.radio.propagation);
    let is_street = propagation == Some(Propagation::Street);
    let has_corners = is_street || propagation.is_some_and(Propagation::has_nlos_formula);
    let calibration = match study.as_ref().map(|study| study.sensitivity.calibrated_on.as_str()) {
        None | Some("") => "The radio has not been calibrated against a drive test in this place.".to_owned(),
        Some(drives) => format!("The radio is calibrated on {drives}. That test had no links between two vehicles."),
    };
    let asks = |wanted: bool| {
        study.iter().flat_map(|study| &study.protocols).any(|protocol| protocol.uses_positions() == wanted)
    };
    let is_omniscient = services::service(results).is_none() && asks(true);
    let is_mixed = is_omniscient && asks(false);
    let control = study.as_ref().map(|study| study.radio.control());
    let wires: Vec<bool> =
        with_units(results).filter_map(Results::own_study).map(|study| study.roadside.backhaul).collect();
    let goes_to_units = study.is_some_and(|study| matches!(study.flows, Flows::ToRoadside(_)))
        || results.plan.as_ref().is_some_and(|plan| plan.check.is_some());
    let sweeps_profiles = results.sweep.as_ref().is_some_and(|sweep| sweep.over == Swept::Profile);
    let has_sidelink = sweeps_profiles || findings::sidelink(results).is_some();
    let is_gated = sweeps_profiles
        || !has_sidelink && matches!(control, Some(CongestionControl::Reactive | CongestionControl::Adaptive));
    let limits = [
        (true, calibration.as_str()),
        (
            results.counts.is_some(),
            "Counts say how many vehicles pass, and not where they queue. The queues and the signal timings are those of the generator.",
        ),
        (
            has_sidelink,
            "Sidelink is checked against other simulators, and not against devices. Its error curves are fits to four published points for LTE on a highway, which NR borrows.",
        ),
        (
            has_sidelink && !results.protocols.is_empty(),
            "Sidelink has no acknowledgements. Here the receiver of a hop answers with a short message, which is our own rule. A lost answer can duplicate a packet.",
        ),
        (
            is_gated && !results.protocols.is_empty(),
            "Under 802.11p, ETSI's congestion control keeps 25 ms or more between a radio's frames. That slows the protocols, whose timers do not allow for it.",
        ),
        (
            radio.is_none_or(|radio| radio.terrain_cell_m.is_none()),
            "The ground is taken as flat, so no hill blocks a signal. In a hilly place, add terrain.",
        ),
        (
            is_street && radio.is_some_and(|radio| radio.terrain_cell_m.is_some()),
            "A link across a valley loses as much as one along a road, which is pessimistic.",
        ),
        (is_street, "A signal turns one corner at most. Single trees, hedges and noise barriers do not block it."),
        (!is_street, "Trees do not block signals, and none passes over a building."),
        (
            radio.is_none_or(|radio| radio.vehicle_blocking == VehicleBlocking::Off),
            "Other vehicles do not block signals.",
        ),
        (!has_corners, "Signals travel in straight lines. They do not bend or reflect round corners."),
        (is_omniscient && results.setup.deadline_s.is_none(), "A source knows where its destination is, at no cost."),
        (
            is_omniscient && results.setup.deadline_s.is_some(),
            "A source, and every vehicle that carries its packet, knows where the destination is now, at no cost.",
        ),
        (
            is_mixed,
            "That favours the protocols that use positions, as the others must search. A location service evens it out.",
        ),
        (
            results.setup.deadline_s.is_some(),
            "A carried packet goes to the vehicle that its protocol chooses, wherever that is heading. It is lost if the vehicle parks.",
        ),
        (
            results.hazard.is_some(),
            "A hazard warning is sent once and not stored, so a vehicle that comes into reach later does not get it.",
        ),
        (wires.contains(&false) && !wires.contains(&true), "Roadside units pass no packets to each other by wire."),
        (
            wires.contains(&true),
            "The wire between the units takes 10 ms and loses nothing. The choice between it and the direct way uses the positions of the units and of the destination, under every protocol.",
        ),
        (
            goes_to_units,
            "A packet to the units heads for the nearest in a straight line, and has arrived at the first that it meets.",
        ),
        (
            !wires.is_empty(),
            "Coverage counts the paths that exist. A protocol delivers over fewer of them, and also over longer ones.",
        ),
        (
            results.sweep.is_some() && !sweeps_profiles,
            "A sweep takes the radio and the traffic as assumed. What it says is needed is read off straight lines between its points.",
        ),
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
