//! What every protocol in the registry must do, alone, under each location service, and when it carries packets.
//!
//! That its state stays bounded is tested inside the engine, where its share of the heap can be told apart.

use streetlink_protocols::location::Service;
use streetlink_radio::{CongestionControl, Fading, Obstacles, Sidelink};

use super::*;

/// A protocol with what runs beside it, and its name for messages.
type Stack = (ProtocolSpec, (Services, Carrying), String);

/// Each protocol alone, and each service under a protocol with beacons and one without. Then all of those with a deadline, and with
/// room for three packets.
fn stacks() -> Vec<Stack> {
    let alone = ProtocolSpec::choices().into_iter().map(|protocol| (protocol, Service::Omniscient));
    let served =
        Service::all().into_iter().skip(1).flat_map(|service| ["pbr-dv", "cbf"].map(|name| (named(name), service)));
    let stacks = |(protocol, location): (ProtocolSpec, Service)| {
        [0.0, 4.0].map(|deadline_s| {
            let name = format!("{} with {} and {deadline_s} s", protocol.choice_name(), location.name());
            (protocol.clone(), (Services { location, replies: true }, Carrying { deadline_s, buffer_kb: 3.5 }), name)
        })
    };
    alone.chain(served).flat_map(stacks).collect()
}

/// Twelve vehicles that stay, and a new one every half second that crosses the town in 12 s.
fn coming_and_going(duration_s: usize) -> Vec<Track> {
    let passing = scattered(1, 4 * duration_s, 800.0)
        .chunks(2)
        .zip(0..)
        .map(|(ends, index)| {
            let start_s = 0.5 * f64::from(index);
            moving(&[(start_s, ends[0].x, ends[0].y), (start_s + 12.0, ends[1].x, ends[1].y)])
        })
        .collect();
    [parked(&scattered(2, 12, 800.0)), passing].concat()
}

/// To and from the vehicles that stay, and on until after the passing ones have left.
fn flows(duration_s: usize) -> Vec<Flow> {
    let flow = |second: u32| {
        let ends = [second % 12, 12 + 2 * second];
        Flow {
            start_s: second.into(),
            interval_s: 2.0,
            bytes: 1000,
            ..flow(ends[second as usize % 2], ends[1 - second as usize % 2], 6)
        }
    };
    (0..duration_s as u32).map(flow).collect()
}

/// Runs twice, and checks that the run ends, repeats itself and accounts for every packet and every reply.
fn conforming_run(scenario: &Scenario<'_>, flows: &[Flow], (protocol, (services, carrying), name): &Stack) -> Books {
    let (mut packets, truth) = (Schedule::new(scenario, flows).packets, Truth::survey(scenario, 0, &|| true).unwrap());
    reach_within(scenario, &mut packets, carrying.deadline_s, &|| true).unwrap();
    let ticks = std::sync::atomic::AtomicU32::new(0);
    let most = 20.0 * (scenario.warmup_s + scenario.duration_s + Scenario::DRAIN_S) + 200.0 * carrying.deadline_s;
    let is_in_time = || f64::from(ticks.fetch_add(1, std::sync::atomic::Ordering::Relaxed)) < most;
    let [books, again] = [(); 2].map(|()| {
        run_protocol_carrying(scenario, &packets, &truth, (protocol, *services, *carrying), &is_in_time).expect(name)
    });
    assert!(books == again, "{name} does not repeat itself");
    assert!(books.packets.iter().map(|record| &record.planned).eq(&packets), "{name}");
    let mut answered: Vec<usize> = books.replies.iter().map(|(request, _)| *request).collect();
    answered.sort_unstable();
    let delivered = fates(&books).into_iter().enumerate().filter(|(_, fate)| fate.is_ok());
    assert!(delivered.map(|(index, _)| index).eq(answered), "{name} answers each delivered packet once");
    let own_bytes: u64 = books
        .packets
        .iter()
        .chain(books.replies.iter().map(|(_, reply)| reply))
        .map(|record| record.bytes_on_air)
        .sum();
    let [data, all] = ["data", ""].map(|ending| {
        books.bytes_on_air.iter().filter(|(kind, _)| kind.ends_with(ending)).map(|(_, bytes)| bytes).sum::<u64>()
    });
    assert!((data..=all).contains(&own_bytes), "{name}");
    books
}

#[test]
fn books_balance_and_repeat_while_vehicles_come_and_go_on_a_loaded_fading_channel() {
    let radio = RadioSettings {
        fading: Fading::Nakagami { m: 1.0 },
        queue_frames: 3,
        obstacles: Obstacles::Off,
        ..RadioSettings::default()
    };
    let (links, tracks) = (Links::new(city(Point::X), radio), coming_and_going(15));
    let scenario = Scenario {
        awareness: Awareness::Periodic { rate_hz: 10.0, bytes: 300 },
        duration_s: 15.0,
        ..scenario(&links, &tracks)
    };
    for stack in stacks() {
        let fates = fates(&conforming_run(&scenario, &flows(15), &stack));
        assert!(fates.iter().any(Result::is_ok) && fates.contains(&Err(LossCause::DestinationLeft)), "{}", stack.2);
        let never_searches =
            ["cbf", "gpcr", "river", "greedy", "gpsr", "gsr", "star", "flood"].contains(&stack.0.name());
        let may_lack_a_route = !never_searches || stack.1.0.location != Service::Omniscient;
        assert!(
            may_lack_a_route || !fates.contains(&Err(LossCause::NoRoute)),
            "{}: no packet vanishes without a trail",
            stack.2
        );
    }
}

/// The packets of 1,000 bytes need the highest MCS, and with their headers often two segments.
#[test]
fn books_balance_and_repeat_on_sidelink_and_under_congestion_control() {
    let twice = Sidelink { transmissions: 2, ..Sidelink::USUAL };
    let accesses = [Access::LteV2x(Sidelink::USUAL), Access::NrV2x(twice), Access::LteV2x(twice), Access::Ieee80211p];
    let tracks = coming_and_going(10);
    // Each protocol and service meets two of them, with carrying and without.
    for (index, stack) in stacks().into_iter().enumerate() {
        let access = accesses[(index + index / 4) % accesses.len()];
        let radio = RadioSettings {
            edca: true,
            congestion_control: CongestionControl::Adaptive,
            obstacles: Obstacles::Off,
            ..disk(access)
        };
        let links = Links::new(city(Point::X), radio);
        let scenario = Scenario { awareness: Awareness::Cam, ..scenario(&links, &tracks) };
        assert!(
            fates(&conforming_run(&scenario, &flows(10), &stack)).iter().any(Result::is_ok),
            "{} on {access:?}",
            stack.2
        );
    }
}

#[test]
fn runs_end_on_an_empty_map_with_no_vehicle_and_with_a_single_one() {
    let gone = moving(&[(0.0, 50.0, 0.0), (1.0, 50.0, 0.0)]);
    let tracks = [line(&[0.0, 9000.0]), vec![gone]].concat();
    for links in [open_plane(disk(Access::Ieee80211p)), Links::new(city(Point::X), RadioSettings::default())] {
        for stack in stacks() {
            assert_eq!(conforming_run(&scenario(&links, &[]), &[], &stack).bytes_on_air.len(), 0, "{}", stack.2);
            assert_eq!(conforming_run(&scenario(&links, &tracks[..1]), &[], &stack).packets, []);
            let lone = conforming_run(&scenario(&links, &tracks), &[flow(0, 1, 1), flow(0, 2, 1)], &stack);
            assert_eq!(fates(&lone), [Err(LossCause::NoPath), Err(LossCause::DestinationLeft)], "{}", stack.2);
        }
    }
}
