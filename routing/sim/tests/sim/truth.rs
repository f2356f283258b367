use streetlink_mapdata::Place;
use streetlink_traffic::Fix;

use super::*;

#[test]
fn link_states_voids_and_partitions_equal_brute_force_among_buildings() {
    let links = Links::new(city(Point::X), RadioSettings { tx_power_dbm: 12.0, ..RadioSettings::default() });
    let linked = |one: Point, other: Point| links.budget(Place::surface(one), Place::surface(other)).rx_dbm >= -82.0;
    let mut states = [0, 0];
    for seed in 0..15 {
        let on_street = |(index, mut point): (usize, Point)| {
            point[index % 2] = (point[index % 2] / 200.0).round() * 200.0 + 2.0;
            point
        };
        let points: Vec<Point> =
            scattered(seed, 20 + 5 * seed as usize, 800.0).into_iter().enumerate().map(on_street).collect();
        let partitions = brute_force_partitions(points.len(), |one, other| linked(points[one], points[other]));
        let tracks = parked(&points);
        let truth = Truth::survey(&Scenario { duration_s: 1.0, ..scenario(&links, &tracks) }, 1, &|| true).unwrap();
        assert_eq!(truth.partitions as usize, (0..points.len()).filter(|&node| partitions[node] == node).count());

        let mut voids = Vec::new();
        for (index, street) in links.map().graph.streets.iter().enumerate() {
            let contacts =
                |at| (0..points.len()).filter(|&node| linked(at, points[node])).map(|node| partitions[node]).collect();
            let contacts: Vec<Vec<usize>> =
                street.samples.iter().map(|sample| contacts(sample.place.position)).collect();
            let is_up = partitions.iter().any(|partition| contacts.iter().all(|contact| contact.contains(partition)));
            assert_eq!(truth.snapshots[0].up[index], is_up);
            voids.extend(contacts.iter().map(|contact| u64::from(contact.is_empty())));
            states[usize::from(is_up)] += 1;
        }
        assert_eq!(truth.void_s, voids);
    }
    assert!(states.iter().all(|&count| count > 100));
}

#[test]
fn reliability_and_outages_count_the_seconds_without_a_vehicle() {
    let map = StreetMap::new(&[Way::through(&[Point::ZERO, Point::X * 100.0], RoadTraits::default())], &[], Vec::new());
    let links = Links::new(Arc::new(map), RadioSettings::default());
    let stay = |from_s, to_s| vec![Fix::surface(from_s, Point::ZERO), Fix::surface(to_s, Point::ZERO)];
    // Of the seconds 5 to 14, it is away in 7 and 8, and from 12 on.
    let tracks = [Track { name: String::new(), legs: vec![stay(0.0, 6.5), stay(8.5, 11.5)] }];
    let truth = Truth::survey(&scenario(&links, &tracks), 0, &|| true).unwrap();
    assert_eq!((truth.seconds, truth.streets[0]), (10, StreetTally { up_s: 5, outages: 2, longest_outage_s: 3 }));
}
