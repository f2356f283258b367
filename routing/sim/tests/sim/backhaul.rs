//! Roadside units that are wired to each other.

use streetlink_protocols::geocast::{Scheme, Zone};

use super::*;

/// Two pairs of vehicles 5 km apart, and at the outer end of each pair a unit.
const APART: [f64; 6] = [400.0, 200.0, 5200.0, 5000.0, 0.0, 5400.0];

fn with_units<'a>(links: &'a Links, tracks: &'a [Track]) -> Scenario<'a> {
    Scenario { unit_gains_db: &[0.0; 2], warmup_s: 15.0, ..scenario(links, tracks) }
}

#[test]
fn wire_joins_two_partitions_and_every_protocol_delivers_over_it() {
    let tracks = line(&APART);
    for is_wired in [false, true] {
        let links = open_plane(disk(Access::Ideal)).with_backhaul(is_wired);
        let scenario = with_units(&links, &tracks);
        let truth = Truth::survey(&scenario, 0, &|| true).unwrap();
        assert_eq!(truth.partitions / truth.seconds, if is_wired { 1 } else { 2 });
        for name in ["cbf", "greedy", "gpsr", "aodv", "dsr", "pbr-dv", "flood"] {
            let books =
                run_with(&scenario, &[flow(0, 3, 2)], &named(name), Services { replies: true, ..Services::default() });
            // Two hops to the unit, the wire, and two hops on.
            assert_eq!(fates(&books), [if is_wired { Ok(5) } else { Err(LossCause::NoPath) }; 2], "{name}");
            assert_eq!(
                books.replies.iter().filter(|(_, reply)| matches!(reply.fate, Fate::Delivered { .. })).count(),
                2 * usize::from(is_wired)
            );
        }
    }
}

#[test]
fn packet_whose_way_fails_tries_the_other() {
    let links = open_plane(disk(Access::Ideal)).with_backhaul(true);
    // The wire is the shorter way, but its unit is out of reach.
    let chain = line(&[0.0, 200.0, 400.0, 600.0, 800.0, -300.0, 900.0]);
    assert_eq!(fates(&run(&with_units(&links, &chain), &[flow(0, 4, 1)], &named("greedy"))), [Ok(4)]);
    // The direct way is the shorter, but has a gap.
    let gap = line(&[0.0, 300.0, -200.0, 500.0]);
    assert_eq!(fates(&run(&with_units(&links, &gap), &[flow(0, 1, 1)], &named("greedy"))), [Ok(3)]);
}

#[test]
fn vehicle_carries_a_packet_to_the_wire() {
    let links = open_plane(disk(Access::Ideal)).with_backhaul(true);
    let tracks = [vec![moving(&[(0.0, 900.0, 0.0), (40.0, 100.0, 0.0)])], line(&[5200.0, 0.0, 5400.0])].concat();
    let (books, waits_s) = run_carrying(
        &with_units(&links, &tracks),
        &[flow(0, 1, 1)],
        (&named("greedy"), Services::default(), within(24.0)),
    );
    // It comes within 250 m of the unit at 32.5 s.
    assert!((waits_s[0].unwrap() - 17.5).abs() < 0.11 && fates(&books) == [Ok(3)], "{waits_s:?} {:?}", fates(&books));
}

#[test]
fn warning_crosses_the_wire_into_its_area() {
    let tracks = line(&APART);
    for (is_wired, warned) in [(false, 1), (true, 3)] {
        let links = open_plane(disk(Access::Ideal)).with_backhaul(is_wired);
        let scenario = with_units(&links, &tracks);
        let alerts = Alerts::new(
            &scenario,
            Zone::Circle { centre: Point::ZERO, radius_m: 6000.0 },
            (Point::X * 400.0, 10.0),
            1,
            100,
        );
        let tally = run_geocast(&scenario, &alerts, Scheme::all()[0], false, &|| true).unwrap();
        assert_eq!((alerts.audience(), tally.delays_ms.len() as u64), ([3, warned], warned));
    }
}
