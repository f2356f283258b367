//! Every number and switch of a study, with its range and its line of help.

use streetlink_mapdata::Grid;
use streetlink_protocols::{Field, Parameters};
use streetlink_sim::{Awareness, PlacedFlows, RandomFlows, RoadsideFlows};
use streetlink_traffic::{CountedTraffic, Highway, RandomWaypoint};

use crate::spec::limits::{COSTS, MAX_DEADLINE_S, MAX_PACKETS_PER_SEED, MAX_PAYLOAD_BYTES, MAX_TIME_S, MAX_VEHICLES};
use crate::spec::radio_fields::{radio_fields, roadside_fields, unit_fields};
use crate::{
    Costs, Flows, Goal, Hazard, HazardArea, MOST_UNITS, MapSource, PlanSettings, Roadside, SafetyService, Study, Sweep,
    Traffic,
};

/// A part of a study, as the window groups its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Map,
    Traffic,
    Radio,
    Awareness,
    Flows,
    Location,
    Hazard,
    Runs,
    Roadside,
    /// The unit at this index.
    Unit(usize),
    Plan,
    Sweep,
    Carrying,
    Sidelink,
    Measuring,
    /// That of the roadside units.
    Broadcast,
    Costs,
    /// The safety service at this index.
    Service(usize),
}

impl Study {
    /// Those that the study's present choices give it.
    pub fn fields_of(&mut self, section: Section) -> Vec<Field<'_>> {
        match (section, self) {
            (Section::Map, Self { map: MapSource::Grid(grid), .. }) => grid_fields(grid).into(),
            (Section::Map, Self { map: MapSource::Highway(highway), .. }) => highway_fields(highway).into(),
            (Section::Traffic, Self { traffic, equipped, .. }) => {
                let equipped = Field::number(
                    "equipped",
                    equipped,
                    0.0..=1.0,
                    "The share of vehicles that have a radio: the penetration rate.",
                );
                traffic_fields(traffic).into_iter().chain([equipped]).collect()
            }
            (Section::Radio, Self { radio, .. }) => radio_fields(radio),
            (Section::Awareness, Self { awareness: Awareness::Periodic { rate_hz, bytes }, .. }) => vec![
                Field::number("rate_hz", rate_hz, 0.1..=100.0, "Awareness messages per vehicle and second."),
                Field::count("bytes", bytes, 1..=MAX_PAYLOAD_BYTES, "The size of an awareness message."),
            ],
            (Section::Sidelink, Self { radio, .. }) => super::sidelink::fields(&mut radio.access),
            (Section::Measuring, Self { measuring, .. }) => vec![
                Field::number(
                    "within_m",
                    &mut measuring.within_m,
                    10.0..=5000.0,
                    "The distance within which a vehicle needs a message. Gaps, latencies and the map are of the receivers within it.",
                ),
                Field::number(
                    "margin_m",
                    &mut measuring.margin_m,
                    0.0..=1e5,
                    "Messages that are sent nearer to the edge of the map are not measured.",
                ),
            ],
            (Section::Broadcast, Self { roadside: Roadside { broadcast: Some(broadcast), .. }, .. }) => vec![
                Field::number("rate_hz", &mut broadcast.rate_hz, 0.1..=100.0, "Broadcasts per unit and second."),
                Field::count("bytes", &mut broadcast.bytes, 1..=MAX_PAYLOAD_BYTES, "The size of a broadcast."),
            ],
            (Section::Flows, Self { flows: Flows::Random(flows), .. }) => flow_fields(flows).into(),
            (Section::Flows, Self { flows: Flows::Between(PlacedFlows { interval_s, bytes, radius_m, .. }), .. }) => {
                let help = "The nearest equipped vehicle within this distance stands for a place.";
                [Field::number("radius_m", radius_m, 1.0..=5000.0, help)]
                    .into_iter()
                    .chain(packet_fields(interval_s, bytes))
                    .collect()
            }
            (Section::Runs, Self { duration_s, seeds, warmup_s, hop_limit, sensitivity, .. }) => vec![
                Field::number("duration_s", duration_s, 1.0..=MAX_TIME_S, "The measured time of each run."),
                Field::count("seeds", seeds, 1..=1000, "Independent runs. More of them narrow the intervals."),
                Field::number(
                    "warmup_s",
                    warmup_s,
                    0.0..=MAX_TIME_S,
                    "Protocols run this long before anything is measured.",
                ),
                Field::count("hop_limit", hop_limit, 1..=10_000, "A packet is dropped after this many hops."),
                Field::number(
                    "radio_db",
                    &mut sensitivity.radio_db,
                    0.0..=30.0,
                    "The main figures are also given for a radio that is this much worse, and this much better.",
                ),
                Field::number(
                    "traffic_factor",
                    &mut sensitivity.traffic_factor,
                    1.0..=10.0,
                    "The main figures are also given for so many times less traffic, and more. A trace is left as it is.",
                ),
                Field::switch(
                    "each_protocol",
                    &mut sensitivity.each_protocol,
                    "Runs the protocols at both ends of each margin too, and says whether their order holds. It takes about four times as long.",
                ),
            ],
            (
                Section::Flows,
                Self { flows: Flows::ToRoadside(RoadsideFlows { sources, packets, interval_s, bytes }), .. },
            ) => {
                let counts = [
                    Field::count("sources", sources, 1..=1000, "The vehicles that send in each run."),
                    Field::count("packets", packets, 1..=1000, "The packets that each of them sends."),
                ];
                counts.into_iter().chain(packet_fields(interval_s, bytes)).collect()
            }
            (Section::Carrying, Self { deadline_s, carry_buffer_kb, .. }) => vec![
                Field::number(
                    "deadline_s",
                    deadline_s,
                    0.0..=MAX_DEADLINE_S,
                    "A vehicle carries a packet that cannot go on, until this long after its sending. With 0, such a packet is lost.",
                ),
                Field::number(
                    "carry_buffer_kb",
                    carry_buffer_kb,
                    3.0..=100_000.0,
                    "The payload that one vehicle can carry. A full buffer gives up the packet with the least time left.",
                ),
            ],
            (Section::Location, Self { location, .. }) => location.fields(),
            (Section::Hazard, Self { hazard, .. }) => hazard.as_mut().map(hazard_fields).unwrap_or_default(),
            (Section::Roadside, Self { roadside, .. }) => roadside_fields(roadside),
            (Section::Unit(index), Self { roadside, .. }) => {
                roadside.units.get_mut(index).map(unit_fields).unwrap_or_default()
            }
            (Section::Costs, Self { costs, .. }) => costs.as_mut().map(Costs::fields).unwrap_or_default(),
            (Section::Service(index), Self { services, .. }) => {
                services.get_mut(index).map(SafetyService::fields).unwrap_or_default()
            }
            (Section::Plan, Self { plan, .. }) => plan_fields(plan),
            (Section::Sweep, Self { sweep: Some(Sweep { target, within_m, .. }), .. }) => {
                let help = "Only the packets whose ends are at most this far apart count.";
                let within = within_m.as_mut().map(|within_m| Field::number("within_m", within_m, 1.0..=1e6, help));
                let help = "The delivery for which the sweep says what is needed.";
                [Field::number("target", target, 0.01..=1.0, help)].into_iter().chain(within).collect()
            }
            (Section::Map | Section::Awareness | Section::Flows | Section::Sweep | Section::Broadcast, _) => Vec::new(),
        }
    }
}

fn hazard_fields(Hazard { area, sender_within_m, warnings, bytes, .. }: &mut Hazard) -> Vec<Field<'_>> {
    let mut fields = vec![
        Field::count("warnings", warnings, 1..=200, "The warnings in each run, at even intervals."),
        Field::count("bytes", bytes, 1..=MAX_PAYLOAD_BYTES, "The payload of a warning."),
        Field::number(
            "sender_within_m",
            sender_within_m,
            1.0..=5000.0,
            "The nearest equipped vehicle within this distance of the hazard sends the warning.",
        ),
    ];
    if let HazardArea::Circle { radius_m, .. } = area {
        fields.insert(0, Field::number("radius_m", radius_m, 10.0..=1e5, "Of the area to be warned."));
    }
    fields
}

fn plan_fields(plan: &mut PlanSettings) -> Vec<Field<'_>> {
    let mut fields = vec![
        match &mut plan.goal {
            Goal::Units(units) => Field::count("units", units, 1..=MOST_UNITS, "The new units to place."),
            Goal::Target(coverage) => {
                Field::number("coverage", coverage, 0.01..=1.0, "The coverage to reach at the least cost.")
            }
            Goal::Budget(budget) => {
                Field::number("budget", budget, 0.001..=1e12, "The most that the new units may cost.")
            }
        },
        Field::count(
            "max_hops",
            &mut plan.max_hops,
            1..=10,
            "A vehicle is covered if it reaches a unit in so many hops. 1 is direct contact.",
        ),
        Field::switch(
            "signalised_only",
            &mut plan.signalised_only,
            "Traffic lights already have a mast, power and a cable.",
        ),
        Field::number("cost", &mut plan.cost, COSTS, "Of one unit with its site, in any currency."),
    ];
    let help = "Between the candidate sites along a long street. With 0, only junctions are candidates.";
    fields.extend(plan.spacing_m.as_mut().map(|spacing_m| Field::number("spacing_m", spacing_m, 0.0..=1e4, help)));
    let help = "Of installing one unit at traffic lights.";
    fields.extend(plan.signalised_cost.as_mut().map(|cost| Field::number("signalised_cost", cost, COSTS, help)));
    fields
}

fn traffic_fields(traffic: &mut Traffic) -> Vec<Field<'_>> {
    fn vehicles_field(vehicles: &mut Option<u32>) -> Option<Field<'_>> {
        let help = "On the road at any time, with a radio or without.";
        vehicles.as_mut().map(|vehicles| Field::count("vehicles", vehicles, 1..=MAX_VEHICLES, help))
    }
    match traffic {
        Traffic::Generated { vehicles, roaming } => {
            let help = "Vehicles drive on for the whole run, instead of parking and being replaced.";
            vehicles_field(vehicles).into_iter().chain([Field::switch("roaming", roaming, help)]).collect()
        }
        Traffic::Counted(CountedTraffic { vehicles, hour, hour_share, .. }) => {
            let hour =
                hour.as_mut().map(|hour| Field::count("hour", hour, 0..=23, "The hour that starts at this o'clock."));
            let help = "The share of a daily count that passes in the hour, also called the K factor.";
            let share = hour_share.as_mut().map(|share| Field::number("hour_share", share, 0.001..=0.5, help));
            [vehicles_field(vehicles), hour, share].into_iter().flatten().collect()
        }
        Traffic::RandomWaypoint(waypoint) => waypoint_fields(waypoint).into(),
        Traffic::Trace(trace) => {
            let optional = [
                ("interval_s", &mut trace.interval_s, "Between a trip's points."),
                ("max_gap_s", &mut trace.max_gap_s, "A longer silence is an absence."),
                ("frame_rate_hz", &mut trace.frame_rate_hz, "Of a table whose times count frames."),
            ];
            let given = optional.into_iter().filter_map(|(key, value, help)| Some((key, value.as_mut()?, help)));
            given.map(|(key, value, help)| Field::number(key, value, 0.1..=MAX_TIME_S, help)).collect()
        }
    }
}

fn grid_fields(grid: &mut Grid) -> [Field<'_>; 9] {
    let widest_m = grid.block_m / 2.0;
    [
        Field::count("columns", &mut grid.columns, 2..=200, "The streets that run north."),
        Field::count("rows", &mut grid.rows, 2..=200, "The streets that run east."),
        Field::number("block_m", &mut grid.block_m, 40.0..=2000.0, "The distance between streets."),
        Field::number(
            "stub_m",
            &mut grid.stub_m,
            0.0..=2000.0,
            "How far the streets run on beyond the outer junctions.",
        ),
        Field::number("street_width_m", &mut grid.street_width_m, 4.0..=widest_m, "From house to house."),
        Field::count("lanes", &mut grid.lanes, 1..=4, "In each direction."),
        Field::number("speed_kmh", &mut grid.speed_kmh, 5.0..=200.0, "The speed limit."),
        Field::switch("buildings", &mut grid.buildings, "One building fills each block."),
        Field::switch("signals", &mut grid.signals, "Traffic lights at every crossing."),
    ]
}

fn highway_fields(highway: &mut Highway) -> [Field<'_>; 9] {
    [
        Field::number("length_km", &mut highway.length_km, 1.0..=200.0, "The length of the road."),
        Field::count("lanes", &mut highway.lanes, 1..=6, "In each direction."),
        Field::number(
            "vehicles_per_lane_km",
            &mut highway.vehicles_per_lane_km,
            0.1..=Highway::DENSEST,
            "The density of traffic.",
        ),
        Field::number("trucks", &mut highway.trucks, 0.0..=1.0, "The share of the vehicles that are trucks."),
        Field::number("speed_kmh", &mut highway.speed_kmh, 30.0..=250.0, "The mean speed that car drivers want."),
        Field::number("speed_spread_kmh", &mut highway.speed_spread_kmh, 0.0..=50.0, "Its standard deviation."),
        Field::number(
            "truck_speed_kmh",
            &mut highway.truck_speed_kmh,
            30.0..=150.0,
            "The mean speed that truck drivers want.",
        ),
        Field::switch("oncoming", &mut highway.oncoming, "Whether there is a second direction."),
        Field::switch("lane_changes", &mut highway.lane_changes, "Whether vehicles overtake."),
    ]
}

fn waypoint_fields(waypoint: &mut RandomWaypoint) -> [Field<'_>; 6] {
    let fastest_mps = waypoint.max_speed_mps.max(0.0);
    [
        Field::count("vehicles", &mut waypoint.vehicles, 1..=MAX_VEHICLES, "The number of nodes."),
        Field::number("width_m", &mut waypoint.width_m, 100.0..=1e5, "The area from west to east."),
        Field::number("height_m", &mut waypoint.height_m, 1.0..=1e5, "The area from south to north."),
        Field::number("max_speed_mps", &mut waypoint.max_speed_mps, 0.0..=100.0, "0 keeps the nodes still."),
        Field::number("min_speed_mps", &mut waypoint.min_speed_mps, 0.0..=fastest_mps, "The least speed of a trip."),
        Field::number("pause_s", &mut waypoint.pause_s, 0.0..=MAX_TIME_S, "The wait at each waypoint."),
    ]
}

fn packet_fields<'a>(interval_s: &'a mut f64, bytes: &'a mut u32) -> [Field<'a>; 2] {
    [
        Field::number("interval_s", interval_s, 0.0001..=3600.0, "The time between a flow's packets."),
        Field::count("bytes", bytes, 1..=MAX_PAYLOAD_BYTES, "The payload of a packet."),
    ]
}

fn flow_fields(flows: &mut RandomFlows) -> [Field<'_>; 7] {
    let [interval, bytes] = packet_fields(&mut flows.interval_s, &mut flows.bytes);
    let nearest_m = flows.min_distance_m;
    [
        Field::count("pairs", &mut flows.pairs, 1..=10_000, "The flows in each run."),
        Field::count(
            "packets",
            &mut flows.packets,
            1..=(MAX_PACKETS_PER_SEED / 10) as u32,
            "The packets in each flow.",
        ),
        interval,
        bytes,
        Field::number(
            "min_distance_m",
            &mut flows.min_distance_m,
            0.0..=1e6,
            "The least distance between a flow's ends at its start.",
        ),
        Field::number("max_distance_m", &mut flows.max_distance_m, nearest_m..=1e6, "The greatest such distance."),
        Field::switch(
            "even_distances",
            &mut flows.even_distances,
            "All distances are equally likely. Otherwise all pairs are.",
        ),
    ]
}
