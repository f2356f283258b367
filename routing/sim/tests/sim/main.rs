//! Whole runs on small built networks, held against brute force.

#![cfg(test)]

mod accounting;
mod awareness;
mod backbone;
mod backhaul;
mod carrying;
mod causes;
mod conformance;
mod hazard;
mod location;
mod recording;
mod roadside;
mod routing;
mod streets;
mod truth;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use streetlink_mapdata::{Building, NodeId, Point, RoadTraits, StreetMap, Way};
use streetlink_protocols::ProtocolSpec;
use streetlink_radio::{Access, Links, Propagation, RadioSettings};
use streetlink_sim::*;
use streetlink_traffic::{Fix, Track};

fn disk(access: Access) -> RadioSettings {
    RadioSettings { access, propagation: Propagation::Disk { range_m: 250.0 }, ..RadioSettings::default() }
}

fn open_plane(settings: RadioSettings) -> Links {
    Links::new(Arc::default(), settings)
}

/// Streets every 200 m from 0 to 800 m with a building on each block, all turned about the origin by `turn`.
fn city(turn: Point) -> Arc<StreetMap> {
    let lines = || (0..5).map(|line| 200.0 * f64::from(line));
    let mut ways = Vec::new();
    for across in lines() {
        for swap in [false, true] {
            let point = |along| turn.rotate(if swap { Point::new(across, along) } else { Point::new(along, across) });
            ways.push(Way::through(&lines().map(point).collect::<Vec<_>>(), RoadTraits::default()));
        }
    }
    let corners = [(8.0, 8.0), (192.0, 8.0), (192.0, 192.0), (8.0, 192.0)];
    let block =
        |x: f64, y: f64| Building::solid(&corners.map(|corner| turn.rotate(Point::new(x, y) + Point::from(corner))));
    let buildings = lines().take(4).flat_map(|x| lines().take(4).map(move |y| block(x, y)));
    Arc::new(StreetMap::new(&ways, &[], buildings.collect()))
}

fn parked(points: &[Point]) -> Vec<Track> {
    points.iter().map(|&point| Track::parked("", point)).collect()
}

fn moving(fixes: &[(f64, f64, f64)]) -> Track {
    Track {
        name: String::new(),
        legs: vec![fixes.iter().map(|&(time_s, x, y)| Fix::surface(time_s, Point::new(x, y))).collect()],
    }
}

fn line(xs: &[f64]) -> Vec<Track> {
    xs.iter().map(|&x| Track::parked("", Point::new(x, 0.0))).collect()
}

fn scattered(seed: u64, count: usize, size_m: f64) -> Vec<Point> {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(|_| Point::new(rng.random(), rng.random()) * size_m).collect()
}

fn scenario<'a>(links: &'a Links, tracks: &'a [Track]) -> Scenario<'a> {
    let nodes = tracks.iter().collect();
    Scenario {
        links,
        nodes,
        unit_gains_db: &[],
        warmup_s: 5.0,
        duration_s: 10.0,
        hop_limit: 64,
        awareness: Awareness::Off,
        seed: 1,
    }
}

fn flow(source: u32, destination: u32, packets: u32) -> Flow {
    Flow {
        source: NodeId(source),
        destination: NodeId(destination),
        start_s: 0.0,
        packets,
        interval_s: 0.5,
        bytes: 100,
    }
}

fn run(scenario: &Scenario<'_>, flows: &[Flow], protocol: &ProtocolSpec) -> Books {
    run_with(scenario, flows, protocol, Services::default())
}

fn run_with(scenario: &Scenario<'_>, flows: &[Flow], protocol: &ProtocolSpec, services: Services) -> Books {
    let truth = Truth::survey(scenario, scenario.duration_s as usize, &|| true).expect("not cancelled");
    let packets = Schedule::new(scenario, flows).packets;
    run_protocol_with(scenario, &packets, &truth, (protocol, services), &|| true).expect("not cancelled")
}

/// With the shortest wait of each packet for a chain of contacts.
fn run_carrying(
    scenario: &Scenario<'_>,
    flows: &[Flow],
    stack: (&ProtocolSpec, Services, Carrying),
) -> (Books, Vec<Option<f64>>) {
    let truth = Truth::survey(scenario, 1, &|| true).expect("not cancelled");
    let mut packets = Schedule::new(scenario, flows).packets;
    let waits_s = reach_within(scenario, &mut packets, stack.2.deadline_s, &|| true).expect("not cancelled");
    (run_protocol_carrying(scenario, &packets, &truth, stack, &|| true).expect("not cancelled"), waits_s)
}

fn within(deadline_s: f64) -> Carrying {
    Carrying { deadline_s, ..Carrying::default() }
}

fn named(name: &str) -> ProtocolSpec {
    ProtocolSpec::named(name).expect("a protocol")
}

/// The hops of each delivered packet, and the cause for each lost one.
fn fates(books: &Books) -> Vec<Result<u32, LossCause>> {
    let fate = |record: &PacketRecord| match record.fate {
        Fate::Delivered { hops, .. } => Ok(hops),
        Fate::Lost { cause, .. } => Err(cause),
    };
    books.packets.iter().map(fate).collect()
}

/// The least index in each point's partition, by relaxing every pair until nothing changes.
fn brute_force_partitions(count: usize, linked: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let pairs: Vec<_> = (0..count)
        .flat_map(|one| (0..count).map(move |other| (one, other)))
        .filter(|&(one, other)| linked(one, other))
        .collect();
    let mut labels: Vec<usize> = (0..count).collect();
    while let Some(&(one, other)) = pairs.iter().find(|&&(one, other)| labels[other] < labels[one]) {
        labels[one] = labels[other];
    }
    labels
}
