use streetlink_protocols::{aodv, cbf, gpcr, gpsr};

use super::*;

/// The hops of the greedy path on a unit-disk graph, or the node at which it sticks.
fn greedy_path(points: &[Point], source: usize, destination: usize) -> Result<u32, usize> {
    let remaining = |node: usize| points[node].distance(points[destination]);
    let (mut at, mut hops) = (source, 0);
    while at != destination {
        let in_range = (0..points.len()).filter(|&node| points[node].distance(points[at]) <= 250.0);
        let best = in_range.min_by(|&one, &other| remaining(one).total_cmp(&remaining(other))).unwrap();
        if best == at {
            return Err(at);
        }
        (at, hops) = (best, hops + 1);
    }
    Ok(hops)
}

fn cbf_with(suppression: cbf::Suppression) -> ProtocolSpec {
    ProtocolSpec::Cbf(cbf::Params { suppression, ..cbf::Params::default() })
}

#[test]
fn greedy_delivery_and_reachability_equal_brute_force_on_still_unit_disk_networks() {
    let links = open_plane(disk(Access::Ideal));
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..20 {
        let points = scattered(seed, 40 + 4 * seed as usize, 1600.0);
        let partitions =
            brute_force_partitions(points.len(), |one, other| points[one].distance(points[other]) <= 250.0);
        let tracks = parked(&points);
        let scenario = scenario(&links, &tracks);
        let flows = RandomFlows { pairs: 60, packets: 1, ..RandomFlows::default() }.draw(&scenario);
        let books = run(&scenario, &flows, &named("greedy"));
        assert_eq!(books.packets.len(), 60);
        for record in &books.packets {
            let (source, destination) = (record.planned.source.index(), record.planned.destination.index());
            assert_eq!(record.planned.reachable, partitions[source] == partitions[destination]);
            match (record.fate, greedy_path(&points, source, destination)) {
                (Fate::Delivered { hops, .. }, Ok(expected)) => assert_eq!(hops, expected),
                (Fate::Lost { cause, position }, Err(stuck)) => {
                    let expected = if record.planned.reachable { LossCause::LocalMaximum } else { LossCause::NoPath };
                    assert_eq!((cause, position), (expected, points[stuck]));
                }
                other => panic!("seed {seed}: {other:?}"),
            }
        }
        seen.extend(fates(&books).into_iter().map(Result::err));
    }
    assert_eq!(seen.len(), 3, "the networks give deliveries, local maxima and partitions");
}

#[test]
fn active_cbf_follows_the_greedy_path_without_duplicates() {
    let links = open_plane(disk(Access::Ideal));
    for seed in 0..5 {
        let points = scattered(seed, 110, 1600.0);
        let tracks = parked(&points);
        let scenario = scenario(&links, &tracks);
        let flows = RandomFlows { pairs: 60, packets: 1, ..RandomFlows::default() }.draw(&scenario);
        let books = run(&scenario, &flows, &cbf_with(cbf::Suppression::Active));
        for (record, fate) in books.packets.iter().zip(fates(&books)) {
            let expected = greedy_path(&points, record.planned.source.index(), record.planned.destination.index());
            assert_eq!((fate.ok(), record.duplicates), (expected.ok(), 0));
        }
    }
}

#[test]
fn basic_cbf_duplicates_between_contenders_out_of_range_and_area_cbf_does_not() {
    let links = open_plane(disk(Access::Ieee80211p));
    let tracks = parked(&[(0.0, 0.0), (300.0, 0.0), (150.0, 150.0), (130.0, -160.0)].map(Point::from));
    let results = [cbf::Suppression::Basic, cbf::Suppression::Area].map(|suppression| {
        let books = run(&scenario(&links, &tracks), &[flow(0, 1, 1)], &cbf_with(suppression));
        (fates(&books), books.bytes_on_air["data"] / (36 + 30 + 100))
    });
    // The destination's acknowledgement silences the second contender here, so the frames are the source's and one more.
    assert_eq!(results[0], (vec![Ok(2)], 2));
    // Neither stands in the triangle, so the source has to call a side.
    assert_eq!(results[1], (vec![Ok(2)], 3));

    let tracks = parked(&[(0.0, 0.0), (2000.0, 0.0), (150.0, 150.0), (130.0, -160.0)].map(Point::from));
    let forwarders = [cbf::Suppression::Basic, cbf::Suppression::Area].map(|suppression| {
        run(&scenario(&links, &tracks), &[flow(0, 1, 1)], &cbf_with(suppression)).bytes_on_air["data"] / (36 + 30 + 100)
    });
    // Basic: the source and both contenders. Area: the source twice, and one contender for each of its three areas.
    assert_eq!(forwarders, [3, 5]);
}

#[test]
fn gpcr_takes_a_packet_round_a_block_where_greedy_loses_it_at_any_bearing() {
    // The source stands south of a block and the destination north of it; vehicles line only the way round the east.
    let source_and_destination = [(260.0, 200.0), (260.0, 400.0)];
    let way_round = [(330.0, 200.0), (400.0, 200.0), (400.0, 270.0), (400.0, 330.0), (400.0, 400.0), (330.0, 400.0)];
    let dead_end = [(200.0, 200.0), (130.0, 200.0)];
    for degrees in [0.0, 17.0, 45.0, 90.0, 133.0, 180.0, 290.0f64] {
        let turn = Point::from_angle(degrees.to_radians());
        let points: Vec<Point> = [&source_and_destination[..], &way_round, &dead_end]
            .concat()
            .into_iter()
            .map(|point| turn.rotate(point.into()))
            .collect();
        let (links, tracks) = (Links::new(city(turn), RadioSettings::default()), parked(&points));
        let scenario = scenario(&links, &tracks);
        assert_eq!(fates(&run(&scenario, &[flow(0, 1, 5)], &named("greedy"))), [Err(LossCause::LocalMaximum); 5]);
        use gpcr::Detection::*;
        for detection in [Correlation, NeighbourTable, Both, Either, Map] {
            let gpcr = ProtocolSpec::Gpcr(gpcr::Params { detection, ..gpcr::Params::default() });
            let fates = fates(&run(&scenario, &[flow(0, 1, 5)], &gpcr));
            assert!(fates.len() == 5 && fates.iter().all(Result::is_ok), "{degrees}°, {detection:?}: {fates:?}");
        }
    }
}

#[test]
fn gpcr_repair_round_a_closed_ring_ends_before_the_hop_limit() {
    let ring = [(200.0, 200.0), (400.0, 200.0), (400.0, 400.0), (200.0, 400.0), (800.0, 800.0)];
    let (links, tracks) = (Links::new(city(Point::X), RadioSettings::default()), parked(&ring.map(Point::from)));
    let books = run(&scenario(&links, &tracks), &[flow(0, 4, 1)], &named("gpcr"));
    assert_eq!(fates(&books), [Err(LossCause::NoPath)]);
    assert!((5..16).contains(&(books.bytes_on_air["MAC ack"] / 14)));
}

#[test]
fn gpsr_delivers_exactly_the_reachable_packets_on_still_unit_disk_networks() {
    let links = open_plane(disk(Access::Ideal));
    let mut counts = [0; 2];
    for seed in 0..24 {
        let mut points = scattered(seed, 50 + 4 * seed as usize, 1600.0);
        if seed % 3 == 0 {
            // On a lattice, nodes share lines, circles and even places.
            points.iter_mut().for_each(|point| *point = (*point / 125.0).round() * 125.0);
        }
        let partitions =
            brute_force_partitions(points.len(), |one, other| points[one].distance(points[other]) <= 250.0);
        let tracks = parked(&points);
        let scenario = Scenario { hop_limit: 2000, ..scenario(&links, &tracks) };
        let flows = RandomFlows { pairs: 80, packets: 1, ..RandomFlows::default() }.draw(&scenario);
        for planarisation in [gpsr::Planarisation::Gabriel, gpsr::Planarisation::Rng] {
            let books =
                run(&scenario, &flows, &ProtocolSpec::Gpsr(gpsr::Params { planarisation, ..gpsr::Params::default() }));
            for (record, fate) in books.packets.iter().zip(fates(&books)) {
                let is_reachable =
                    partitions[record.planned.source.index()] == partitions[record.planned.destination.index()];
                assert_eq!(fate.is_ok(), is_reachable, "seed {seed}, {planarisation:?}: {record:?}");
                assert!(record.bytes_on_air < 1000 * 190, "a hopeless search ends long before the hop limit");
                counts[usize::from(is_reachable)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 500));
}

#[test]
fn aodv_delivers_exactly_the_reachable_packets_on_still_unit_disk_networks() {
    let links = open_plane(disk(Access::Ideal));
    let mut counts = [0; 2];
    for seed in 0..12 {
        let points = scattered(seed, 50 + 6 * seed as usize, 1600.0);
        let partitions =
            brute_force_partitions(points.len(), |one, other| points[one].distance(points[other]) <= 250.0);
        let tracks = parked(&points);
        let scenario = scenario(&links, &tracks);
        let flows = RandomFlows { pairs: 40, packets: 3, ..RandomFlows::default() }.draw(&scenario);
        let is_odd = seed % 2 == 1;
        let params = aodv::Params { hello: is_odd, gratuitous_reply: is_odd, reply_ack: is_odd, ..Default::default() };
        for record in run(&scenario, &flows, &ProtocolSpec::Aodv(params)).packets {
            let is_reachable =
                partitions[record.planned.source.index()] == partitions[record.planned.destination.index()];
            let is_delivered = matches!(record.fate, Fate::Delivered { .. });
            assert_eq!((is_delivered, record.duplicates), (is_reachable, 0), "seed {seed}: {record:?}");
            counts[usize::from(is_reachable)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn protocols_that_search_deliver_nearly_all_reachable_packets_and_no_others_on_still_unit_disk_networks() {
    let links = open_plane(disk(Access::Ideal));
    for name in ["pbr-dv", "cbdv", "aodv", "dsr", "flood", "vsr"] {
        let (mut counts, mut delivered) = ([0; 2], 0);
        for seed in 0..10 {
            let points = scattered(seed, 45 + 8 * seed as usize, 1600.0);
            let partitions =
                brute_force_partitions(points.len(), |one, other| points[one].distance(points[other]) <= 250.0);
            let tracks = parked(&points);
            let scenario = Scenario { warmup_s: 10.0, ..scenario(&links, &tracks) };
            let flows = RandomFlows { pairs: 40, packets: 2, ..RandomFlows::default() }.draw(&scenario);
            for record in run(&scenario, &flows, &named(name)).packets {
                let is_reachable =
                    partitions[record.planned.source.index()] == partitions[record.planned.destination.index()];
                let is_delivered = matches!(record.fate, Fate::Delivered { .. });
                assert!(is_reachable || !is_delivered, "{name}, seed {seed}: {record:?}");
                counts[usize::from(is_reachable)] += 1;
                delivered += i32::from(is_delivered);
            }
        }
        assert!(
            counts.iter().all(|&count| count > 150) && 100 * delivered >= 95 * counts[1],
            "{name}: {delivered} of {counts:?}"
        );
    }
}
