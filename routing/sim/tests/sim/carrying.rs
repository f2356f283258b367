//! Packets with a deadline: what could arrive, and what the protocols make of it.

use std::collections::BTreeSet;

use streetlink_protocols::location::Service;
use streetlink_radio::Obstacles;

use super::*;

fn carriers() -> impl Iterator<Item = ProtocolSpec> {
    ProtocolSpec::all().into_iter().filter(ProtocolSpec::uses_positions)
}

fn street_of_800_m() -> Links {
    Links::new(city(Point::X), disk(Access::Ieee80211p))
}

/// Each drives along a street of the town, is away for a while, and drives along another.
fn sparse_traffic(seed: u64, count: usize) -> Vec<Track> {
    let leg = |ends: &[Point], from_s: f64| {
        let across = (ends[0].y / 200.0).round() * 200.0 + 2.0;
        let place = |along| if ends[1].y < 400.0 { (along, across) } else { (across, along) };
        let [(x0, y0), (x1, y1)] = [ends[0].x, ends[1].x].map(place);
        moving(&[(from_s, x0, y0), (from_s + 14.0, x1, y1)]).legs.remove(0)
    };
    let track = |ends: &[Point]| {
        let from_s = ends[2].x / 100.0;
        Track { name: String::new(), legs: vec![leg(&ends[..2], from_s), leg(&ends[2..], from_s + 14.5)] }
    };
    scattered(seed, 4 * count, 800.0).chunks(4).map(track).collect()
}

/// Searches the graph of all pairs of a node and a tick, in which a packet goes to a linked node or stays for the next tick.
fn earliest_tick(scenario: &Scenario<'_>, packet: &PlannedPacket, last_tick: u64) -> Option<u64> {
    let place = |node: usize, tick: u64| Some(scenario.nodes[node].at(tick as f64 / 10.0)?.place);
    let first_unit = scenario.first_unit().index();
    let is_end = |node: usize| node == packet.destination.index() || node.min(packet.destination.index()) >= first_unit;
    let start = (packet.time / 100_000_000, packet.source.index());
    let (mut open, mut seen) = (BTreeSet::from([start]), BTreeSet::from([start]));
    while let Some((tick, node)) = open.pop_first() {
        let Some(own) = place(node, tick).filter(|_| tick <= last_tick) else { continue };
        if is_end(node) {
            return Some(tick);
        }
        let is_linked =
            |&other: &usize| place(other, tick).is_some_and(|to| scenario.links.budget(own, to).rx_dbm >= -82.0);
        let onward = (0..scenario.nodes.len()).filter(is_linked).map(|other| (tick, other)).chain([(tick + 1, node)]);
        open.extend(onward.filter(|state| seen.insert(*state)));
    }
    None
}

#[test]
fn reachability_within_a_deadline_equals_a_search_over_all_contacts() {
    let links = Links::new(city(Point::X), RadioSettings { tx_power_dbm: 12.0, ..RadioSettings::default() });
    // Those that are reachable at once, later and never.
    let mut counts = [0; 3];
    for (seed, deadline_s) in [(1, 0.3), (2, 4.0), (3, 9.0), (4, 15.0), (5, 15.0)] {
        let tracks = [sparse_traffic(seed, 24), parked(&[Point::new(200.0, 202.0), Point::new(602.0, 600.0)])].concat();
        let scenario = Scenario { unit_gains_db: &[0.0; 2], seed: seed as u32, ..scenario(&links, &tracks) };
        let between =
            RandomFlows { pairs: 15, packets: 2, interval_s: 1.73, min_distance_m: 0.0, ..Default::default() };
        let to_units = RoadsideFlows { sources: 15, packets: 1, ..Default::default() };
        let mut packets =
            Schedule::new(&scenario, &[between.draw(&scenario), to_units.draw(&scenario)].concat()).packets;
        let waits_s = reach_within(&scenario, &mut packets, deadline_s, &|| true).unwrap();
        for (packet, wait_s) in packets.iter().zip(waits_s) {
            let tick = earliest_tick(&scenario, packet, (packet.time + (1e9 * deadline_s) as u64) / 100_000_000);
            let expected_s = tick.map(|tick| (100_000_000 * tick).saturating_sub(packet.time) as f64 / 1e9);
            assert_eq!((wait_s, packet.reachable), (expected_s, tick.is_some()), "{packet:?}");
            counts[wait_s.map_or(2, |wait_s| usize::from(wait_s > 0.0))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn no_protocol_delivers_sooner_than_the_contacts_allow_or_after_the_deadline() {
    let links = Links::new(city(Point::X), RadioSettings { obstacles: Obstacles::Buildings, ..disk(Access::Ideal) });
    let tracks = sparse_traffic(7, 24);
    let scenario = scenario(&links, &tracks);
    let flows = RandomFlows { pairs: 40, packets: 1, ..RandomFlows::default() }.draw(&scenario);
    for protocol in ProtocolSpec::all() {
        let (books, waits_s) = run_carrying(&scenario, &flows, (&protocol, Services::default(), within(8.0)));
        let mut carried = 0;
        for (record, wait_s) in books.packets.iter().zip(waits_s) {
            if let Fate::Delivered { delay_ns, .. } = record.fate {
                // A frame reaches those that were linked when it began, which may be in the tick before.
                let soonest_s = wait_s.unwrap_or(f64::INFINITY) - 0.01;
                assert!((soonest_s..=8.0).contains(&(delay_ns as f64 / 1e9)), "{}: {record:?}", protocol.name());
                carried += usize::from(soonest_s > 1.0);
            }
        }
        assert!(carried > 0 || !protocol.uses_positions(), "{}", protocol.name());
    }
}

/// Node 2 drives from beside the source at 20 m/s. It is in range of the destination from 20 s after the sending.
fn ferry(until_s: f64) -> Vec<Track> {
    [line(&[40.0, 760.0]), vec![moving(&[(0.0, 10.0, 0.0), (until_s, 10.0 + 20.0 * until_s, 0.0)])]].concat()
}

#[test]
fn vehicle_carries_a_packet_across_a_gap_under_every_protocol_that_uses_positions() {
    let (links, tracks) = (street_of_800_m(), ferry(38.0));
    for protocol in carriers() {
        let run = |deadline_s| {
            run_carrying(
                &scenario(&links, &tracks),
                &[flow(0, 1, 1)],
                (&protocol, Services::default(), within(deadline_s)),
            )
        };
        let (books, waits_s) = run(30.0);
        let Fate::Delivered { delay_ns, .. } = books.packets[0].fate else { panic!("{}: {books:?}", protocol.name()) };
        // It takes a beacon or an offer to notice the contact.
        assert!(
            (20.0..20.15).contains(&waits_s[0].unwrap()) && delay_ns < 22_500_000_000,
            "{}: {delay_ns}",
            protocol.name()
        );
        assert_eq!(fates(&run(19.0).0), [Err(LossCause::NoPath)], "{}", protocol.name());
    }
}

#[test]
fn replay_shows_one_step_for_each_carrier_however_often_it_offers() {
    let (links, tracks) = (street_of_800_m(), ferry(38.0));
    let (books, _) =
        run_carrying(&scenario(&links, &tracks), &[flow(0, 1, 1)], (&named("cbf"), Services::default(), within(30.0)));
    let journey = &books.recording.unwrap().journeys[0];
    let carried: Vec<usize> =
        (0..journey.steps.len()).filter(|&index| journey.steps[index].event == Event::Carried).collect();
    let onward = journey.steps[journey.after_carrying(carried[0]).unwrap()];
    assert!(carried.len() == 1 && journey.steps.len() < 10 && onward.position.x >= 510.0, "{journey:#?}");
    let line: Vec<u32> = journey.main_line().into_iter().map(|index| journey.steps[index].node.0).collect();
    assert!(line == [0, 2, 1] && books.frames_on_air["data"] > 40);
}

#[test]
fn carried_packet_is_lost_to_a_parked_carrier_a_full_buffer_or_its_deadline() {
    let (links, greedy) = (street_of_800_m(), named("greedy"));
    let fates_of = |tracks: &[Track], packets, carrying| {
        fates(
            &run_carrying(&scenario(&links, tracks), &[flow(0, 1, packets)], (&greedy, Services::default(), carrying))
                .0,
        )
    };
    // Node 3 comes by later, and would have taken the packet from the source.
    let later = moving(&[(20.0, 0.0, 0.0), (40.0, 800.0, 0.0)]);
    assert_eq!(fates_of(&[ferry(12.0), vec![later]].concat(), 1, within(40.0)), [Err(LossCause::VehicleLeft)]);
    let room_for_two = Carrying { deadline_s: 30.0, buffer_kb: 0.25 };
    assert_eq!(fates_of(&ferry(38.0), 3, room_for_two), [Err(LossCause::Queue), Ok(2), Ok(2)]);
    // The contact begins at the last instant, before any beacon has told of it.
    assert_eq!(fates_of(&ferry(38.0), 1, within(20.11)), [Err(LossCause::OutOfTime)]);
}

#[test]
fn destination_that_has_moved_is_found_again_with_or_without_a_location_service() {
    // It is out of reach in the east when the packet is sent, and then turns up in the west, two hops away.
    let destination = moving(&[
        (0.0, 1400.0, 0.0),
        (8.0, 1400.0, 0.0),
        (9.0, 1400.0, 900.0),
        (10.0, -400.0, 900.0),
        (11.0, -400.0, 0.0),
        (99.0, -400.0, 0.0),
    ]);
    let tracks = [line(&[0.0]), vec![destination], line(&[200.0, -200.0])].concat();
    let links = open_plane(disk(Access::Ieee80211p));
    for location in [Service::Omniscient, Service::Rls(Default::default())] {
        let stack = (&named("greedy"), Services { location, replies: true }, within(30.0));
        let (books, _) = run_carrying(&scenario(&links, &tracks), &[flow(0, 1, 1)], stack);
        assert!(fates(&books)[0].is_ok() && books.replies.len() == 1, "{}: {:?}", location.name(), books.packets);
    }
}

#[test]
fn packet_for_the_units_heads_for_the_one_that_is_nearest_to_its_carrier() {
    // The source sets off nearest to the unit in the west, and drives east to where a relay leads to the other.
    let source = moving(&[(0.0, 400.0, 0.0), (5.0, 400.0, 0.0), (25.0, 900.0, 0.0), (99.0, 900.0, 0.0)]);
    let (links, tracks) = (open_plane(disk(Access::Ideal)), [vec![source], line(&[1100.0, 0.0, 1300.0])].concat());
    let scenario = Scenario { unit_gains_db: &[0.0; 2], ..scenario(&links, &tracks) };
    let (books, _) = run_carrying(&scenario, &[flow(0, 2, 1)], (&named("greedy"), Services::default(), within(30.0)));
    assert_eq!(fates(&books), [Ok(2)]);
}

#[test]
fn protocol_that_does_not_carry_is_not_blamed_for_a_path_that_comes_later() {
    let (links, tracks) = (street_of_800_m(), ferry(38.0));
    for protocol in ProtocolSpec::all().into_iter().filter(|protocol| !protocol.uses_positions()) {
        let stack = (&protocol, Services::default(), within(30.0));
        let (books, _) = run_carrying(&scenario(&links, &tracks), &[flow(0, 1, 1)], stack);
        assert_eq!(fates(&books), [Err(LossCause::NotCarried)], "{}", protocol.name());
    }
}
