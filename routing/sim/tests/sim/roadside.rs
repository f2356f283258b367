use streetlink_mapdata::Place;

use super::*;

fn along_the_first_street(xs: &[f64]) -> Vec<Track> {
    parked(&xs.iter().map(|&x| Point::new(x, 1.0)).collect::<Vec<_>>())
}

#[test]
fn every_protocol_relays_through_a_unit_and_fails_without_it() {
    let links = Links::new(city(Point::X), disk(Access::Ieee80211p));
    let tracks = along_the_first_street(&[20.0, 390.0, 200.0]);
    let with = Scenario { unit_gains_db: &[0.0], warmup_s: 15.0, ..scenario(&links, &tracks) };
    for protocol in ProtocolSpec::all() {
        assert_eq!(fates(&run(&with, &[flow(0, 1, 3)], &protocol)), [Ok(2); 3], "{}", protocol.name());
        let without = run(&scenario(&links, &tracks[..2]), &[flow(0, 1, 3)], &protocol);
        assert_eq!(fates(&without), [Err(LossCause::NoPath); 3], "{}", protocol.name());
    }
}

#[test]
fn packet_for_a_unit_ends_at_the_first_one_that_it_meets() {
    let links = Links::new(city(Point::X), disk(Access::Ieee80211p));
    let tracks = along_the_first_street(&[20.0, 200.0, 400.0, 600.0]);
    let scenario = Scenario { unit_gains_db: &[0.0; 2], warmup_s: 15.0, ..scenario(&links, &tracks) };
    for protocol in ProtocolSpec::all() {
        let books = run(&scenario, &[flow(0, 3, 3)], &protocol);
        assert_eq!(fates(&books), [Ok(2); 3], "{}", protocol.name());
    }
}

#[test]
fn flows_head_for_the_nearest_unit_and_keep_their_sources_whatever_the_units() {
    let (links, points) = (open_plane(disk(Access::Ideal)), scattered(4, 30, 2000.0));
    let tracks = parked(&points);
    let [few, many] = [2, 5].map(|units| {
        let scenario = Scenario { unit_gains_db: &[0.0; 5][..units], ..scenario(&links, &tracks[..25 + units]) };
        RoadsideFlows::default().draw(&scenario)
    });
    assert_eq!(many.len(), 1000);
    for (few, many) in few.iter().zip(&many) {
        assert_eq!((few.source, few.start_s), (many.source, many.start_s));
        let away_m = |unit: usize| points[unit].distance(points[many.source.index()]);
        assert!(many.source.0 < 25 && (25..30).all(|unit| away_m(many.destination.index()) <= away_m(unit)));
    }
}

/// With the fourth power of the disk, 12 dB are twice the range.
#[test]
fn unit_is_heard_as_far_as_its_own_power_carries() {
    let links = open_plane(disk(Access::Ideal));
    for (gain_db, x, is_heard) in
        [(12.0, 490.0, true), (12.0, 510.0, false), (-12.0, 120.0, true), (-12.0, 130.0, false)]
    {
        let tracks = along_the_first_street(&[x, 0.0]);
        let scenario = Scenario { unit_gains_db: &[gain_db], ..scenario(&links, &tracks) };
        let books = run(&scenario, &[flow(1, 0, 1)], &named("cbf"));
        assert_eq!(fates(&books)[0].is_ok(), is_heard, "{gain_db} dB at {x} m");
    }
}

#[test]
fn partitions_and_reachability_follow_the_weaker_end_of_each_link() {
    let links = Links::new(city(Point::X), RadioSettings { tx_power_dbm: 14.0, ..RadioSettings::default() });
    let (gains_db, mut outcomes) = ([10.0, 10.0, -6.0, -6.0, 0.0, 13.0], [0, 0]);
    for seed in 0..20 {
        let mut points = scattered(seed, 46, 800.0);
        for (index, point) in points.iter_mut().enumerate() {
            point[index % 2] = (point[index % 2] / 200.0).round() * 200.0;
        }
        let gain_db = |node: usize| node.checked_sub(40).map_or(0.0, |unit| gains_db[unit]);
        let partitions = brute_force_partitions(46, |one, other| {
            let budget = links.budget(Place::surface(points[one]), Place::surface(points[other]));
            budget.rx_dbm + f64::min(gain_db(one), gain_db(other)) >= -82.0
        });
        let tracks = parked(&points);
        let scenario = Scenario { unit_gains_db: &gains_db, duration_s: 1.0, ..scenario(&links, &tracks) };
        let truth = Truth::survey(&scenario, 0, &|| true).unwrap();
        assert_eq!(
            (truth.nodes, truth.partitions),
            (40, (0..40).filter(|&node| partitions[node] == node).count() as u64)
        );
        let flows: Vec<Flow> = (1..40).flat_map(|node| [flow(node, 0, 1), flow(node, 42, 1)]).collect();
        for packet in Schedule::new(&scenario, &flows).packets {
            let ends = if packet.destination.0 == 0 { &partitions[..1] } else { &partitions[40..] };
            assert_eq!(packet.reachable, ends.contains(&partitions[packet.source.index()]));
            outcomes[usize::from(packet.reachable)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200));
}
