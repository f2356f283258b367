use streetlink_protocols::greedy;
use streetlink_radio::{Fading, Obstacles, airtime_ns};
use streetlink_traffic::Fix;

use super::*;

fn moving(fixes: &[(f64, f64, f64)]) -> Track {
    Track {
        name: String::new(),
        legs: vec![fixes.iter().map(|&(time_s, x, y)| Fix::surface(time_s, Point::new(x, y))).collect()],
    }
}

fn line(xs: &[f64]) -> Vec<Track> {
    xs.iter().map(|&x| Track::parked("", Point::new(x, 0.0))).collect()
}

fn greedy_without_callback() -> ProtocolSpec {
    ProtocolSpec::Greedy(greedy::Params { mac_callback: false, ..greedy::Params::default() })
}

#[test]
fn every_packet_has_one_fate_while_vehicles_come_and_go_on_a_loaded_fading_channel() {
    let radio = RadioSettings {
        fading: Fading::Nakagami { m: 1.0 },
        queue_frames: 3,
        obstacles: Obstacles::Off,
        ..RadioSettings::default()
    };
    let links = Links::new(city(Point::X), radio);
    let ends = scattered(1, 120, 1200.0);
    let track = |(index, ends): (usize, &[Point])| {
        let start_s = (index % 3) as f64 * 3.5;
        moving(&[(start_s, ends[0].x, ends[0].y), (start_s + 12.0, ends[1].x, ends[1].y)])
    };
    let tracks: Vec<Track> = ends.chunks(2).enumerate().map(track).collect();
    let scenario =
        Scenario { awareness: Awareness::Periodic { rate_hz: 10.0, bytes: 300 }, ..scenario(&links, &tracks) };
    let flows: Vec<Flow> =
        (0..20).map(|source| Flow { interval_s: 0.25, bytes: 1400, ..flow(source, source + 31, 45) }).collect();
    let schedule = Schedule::new(&scenario, &flows);
    assert_eq!(schedule.packets.len() as u64 + schedule.too_late + schedule.source_absent, 900);
    for protocol in ProtocolSpec::all() {
        let books = run(&scenario, &flows, &protocol);
        assert!(books.packets.iter().map(|record| &record.planned).eq(&schedule.packets));
        let fates = fates(&books);
        assert!(fates.iter().any(Result::is_ok) && fates.contains(&Err(LossCause::DestinationLeft)));
        assert!(
            ["mirp", "aodv"].contains(&protocol.name()) || !fates.contains(&Err(LossCause::NoRoute)),
            "no packet vanishes without a trail"
        );
        assert_eq!(books, run(&scenario, &flows, &protocol));
    }
}

#[test]
fn delay_under_ideal_access_is_the_sum_of_the_airtimes() {
    let (links, tracks) = (open_plane(disk(Access::Ideal)), line(&[0.0, 200.0, 400.0, 600.0]));
    let books = run(&scenario(&links, &tracks), &[flow(0, 3, 1)], &named("greedy"));
    let frame_bytes = 36 + 30 + 100;
    assert_eq!(books.packets[0].fate, Fate::Delivered { delay_ns: 3 * airtime_ns(frame_bytes, 6.0), hops: 3 });
    assert_eq!(books.bytes_on_air["data"], 3 * u64::from(frame_bytes));
}

#[test]
fn packet_sent_in_the_last_instant_is_still_delivered() {
    let (links, tracks) =
        (open_plane(disk(Access::Ieee80211p)), line(&(0..40).map(|step| 130.0 * f64::from(step)).collect::<Vec<_>>()));
    let books = run(&scenario(&links, &tracks), &[Flow { start_s: 9.9999, ..flow(0, 39, 1) }], &named("cbf"));
    assert_eq!(fates(&books), [Ok(39)]);
}

#[test]
fn hop_limit_allows_exactly_that_many_hops() {
    let (links, tracks) = (Links::new(city(Point::X), disk(Access::Ideal)), line(&[0.0, 200.0, 400.0, 600.0]));
    for protocol in ProtocolSpec::all() {
        let books =
            run(&Scenario { hop_limit: 2, ..scenario(&links, &tracks) }, &[flow(0, 2, 1), flow(0, 3, 1)], &protocol);
        // AODV's search stops at the limit, so its packet never sets off.
        let cause = if protocol.name() == "aodv" { LossCause::NoRoute } else { LossCause::HopLimit };
        assert_eq!(fates(&books), [Ok(2), Err(cause)]);
    }
}

#[test]
fn neighbour_that_has_driven_off_is_stale_and_the_callback_saves_the_packet() {
    let (links, mut tracks) = (open_plane(disk(Access::Ieee80211p)), line(&[0.0, 400.0, 200.0]));
    tracks.push(moving(&[(0.0, 240.0, 0.0), (4.9, 240.0, 0.0), (5.0, 260.0, 0.0), (99.0, 260.0, 0.0)]));
    let scenario = scenario(&links, &tracks);
    assert_eq!(fates(&run(&scenario, &[flow(0, 1, 1)], &greedy_without_callback())), [Err(LossCause::StaleNeighbour)]);
    assert_eq!(fates(&run(&scenario, &[flow(0, 1, 1)], &named("greedy"))), [Ok(2)]);
}

#[test]
fn collision_between_hidden_senders_is_the_channels_fault_not_a_local_maximum() {
    let (links, tracks) = (open_plane(disk(Access::Ieee80211p)), line(&[0.0, 240.0, 480.0]));
    let basic = streetlink_protocols::cbf::Params {
        suppression: streetlink_protocols::cbf::Suppression::Basic,
        ..Default::default()
    };
    let books = run(&scenario(&links, &tracks), &[flow(0, 1, 1), flow(2, 1, 1)], &ProtocolSpec::Cbf(basic));
    assert_eq!(fates(&books), [Err(LossCause::Channel); 2]);
}

#[test]
fn burst_beyond_the_queue_is_lost_to_the_queue() {
    let (links, tracks) =
        (open_plane(RadioSettings { queue_frames: 5, ..disk(Access::Ieee80211p) }), line(&[0.0, 100.0]));
    let books = run(&scenario(&links, &tracks), &[Flow { interval_s: 1e-6, ..flow(0, 1, 8) }], &named("greedy"));
    assert_eq!(fates(&books), [&[Ok(1); 5][..], &[Err(LossCause::Queue); 3]].concat());
}

#[test]
fn random_flows_keep_their_distances_and_both_ends() {
    let links = open_plane(disk(Access::Ideal));
    let track = |(index, at): (usize, &Point)| {
        moving(&[((index % 10) as f64, at.x, at.y), ((index % 10) as f64 + 9.0, at.x, at.y)])
    };
    let tracks: Vec<Track> = scattered(2, 800, 9000.0).iter().enumerate().map(track).collect();
    let scenario = scenario(&links, &tracks);
    let schedule = Schedule::new(&scenario, &RandomFlows::default().draw(&scenario));
    assert_eq!(schedule.packets.len(), 1000);
    assert!(schedule.packets.iter().all(|packet| (200.0..=2000.0).contains(&packet.distance_m.unwrap())));
}

#[test]
fn lone_pair_hears_every_awareness_message_and_is_busy_for_their_airtime() {
    let (links, tracks) = (open_plane(RadioSettings::default()), line(&[0.0, 120.0]));
    let scenario =
        Scenario { awareness: Awareness::Periodic { rate_hz: 10.0, bytes: 300 }, ..scenario(&links, &tracks) };
    let tally = run_awareness(&scenario, false, &|| true).unwrap();
    assert!(tally.received == tally.offered && (198..=202).contains(&tally.offered[2]));
    assert!((tally.busy_s / tally.node_s / (20.0 * 496e-6) - 1.0).abs() < 0.01);
}

#[test]
fn random_flows_pick_their_destinations_with_odds_that_fall_as_the_distance() {
    let (links, tracks) = (open_plane(disk(Access::Ideal)), line(&[0.0, 300.0, 600.0, 1800.0, 9000.0]));
    for (even_distances, odds) in [(true, [6.0, 3.0, 1.0]), (false, [1.0; 3])] {
        let flows =
            RandomFlows { pairs: 40_000, even_distances, ..RandomFlows::default() }.draw(&scenario(&links, &tracks));
        let ends: Vec<_> = flows.iter().filter(|flow| flow.source == NodeId(0)).map(|flow| flow.destination).collect();
        for (node, odd) in (1..).zip(odds) {
            let share = ends.iter().filter(|end| end.0 == node).count() as f64 / ends.len() as f64;
            assert!((share - odd / odds.iter().sum::<f64>()).abs() < 0.02, "{node}: {share}");
        }
    }
}
