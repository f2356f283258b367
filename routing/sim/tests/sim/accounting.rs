use streetlink_protocols::greedy::{self, Anticipation};
use streetlink_radio::airtime_ns;

use super::*;

fn greedy_without_callback() -> ProtocolSpec {
    ProtocolSpec::Greedy(greedy::Params { mac_callback: false, ..greedy::Params::default() })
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
        // A search stops at the limit, so its packet never sets off.
        let cause = if ["aodv", "dsr"].contains(&protocol.name()) { LossCause::NoRoute } else { LossCause::HopLimit };
        assert_eq!(fates(&books), [Ok(2), Err(cause)], "{}", protocol.name());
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

#[test]
fn flood_is_lost_where_it_came_nearest_to_the_destination() {
    let (links, tracks) =
        (open_plane(disk(Access::Ideal)), line(&[0.0, 200.0, 400.0, 900.0, -200.0, -400.0, -600.0, -800.0]));
    let books = run(&scenario(&links, &tracks), &[flow(0, 3, 1)], &named("flood"));
    assert_eq!(books.packets[0].fate, Fate::Lost { cause: LossCause::NoPath, position: Point::X * 400.0 });
    assert_eq!(books.frames_on_air["data"], 7, "each node of the partition sends it once");
}

#[test]
fn reply_takes_as_long_as_its_request_and_only_a_delivered_request_gets_one() {
    let (links, tracks) = (open_plane(disk(Access::Ideal)), line(&[0.0, 200.0, 400.0, 600.0, 2000.0]));
    let services = Services { replies: true, ..Services::default() };
    let books = run_with(&scenario(&links, &tracks), &[flow(0, 4, 1), flow(0, 3, 1)], &named("greedy"), services);
    let [(1, reply)] = books.replies[..] else { panic!("{:?}", books.replies) };
    assert_eq!((reply.planned.source, reply.planned.destination), (NodeId(3), NodeId(0)));
    assert_eq!(reply.fate, Fate::Delivered { delay_ns: 3 * airtime_ns(36 + 30 + 100, 6.0), hops: 3 });
    assert_eq!(books.bytes_on_air["reply data"], 3 * (36 + 30 + 100));
}

#[test]
fn active_anticipation_is_exact_for_a_steady_course_and_plain_greedy_is_out_by_the_way_since_the_beacon() {
    let (links, mut tracks) = (open_plane(disk(Access::Ideal)), line(&[0.0, 400.0]));
    tracks.push(moving(&[(0.0, 200.0, -100.0), (20.0, 200.0, 100.0)]));
    let [plain, active, passive] =
        [Anticipation::Off, Anticipation::Active, Anticipation::Passive].map(|anticipation| {
            let greedy =
                ProtocolSpec::Greedy(greedy::Params { anticipation, implicit_beacons: false, ..Default::default() });
            let hops =
                run(&scenario(&links, &tracks), &[Flow { interval_s: 0.1, ..flow(0, 1, 100) }], &greedy).next_hops;
            hops.error_m / 100.0
        });
    // Between beacons 0.5 to 1.5 s apart, the last is on average 13/24 s old.
    assert!(active < 0.01 && passive < 0.01 && (plain - 10.0 * 13.0 / 24.0).abs() < 1.5, "{plain} {active} {passive}");
}
