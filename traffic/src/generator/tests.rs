//! The generator's promises, on the sample maps and on built ones.

use rand::SeedableRng;
use streetlink_mapdata::{Point, RoadClass, RoadTraits, Source, Way};
use streetlink_resources::SAMPLE_MAPS;

use super::*;
use crate::Motion;

fn sample(index: usize) -> StreetMap {
    StreetMap::read(Source::from_reader("sample", SAMPLE_MAPS[index].pbf).unwrap(), &Default::default()).unwrap()
}

fn generate(map: &StreetMap, vehicles: usize, duration_s: f64) -> Generated {
    Generator::new(map).generate(vehicles, duration_s, Xoshiro256PlusPlus::seed_from_u64(1), &|| true).unwrap()
}

fn motions(generated: &Generated, time_s: f64) -> Vec<Motion> {
    generated.tracks.iter().filter_map(|track| track.at(time_s)).collect()
}

/// Two one-way roads of 2 km that cross at the origin, running east and north.
fn crossing(signals: &[Point]) -> StreetMap {
    let traits =
        RoadTraits { class: RoadClass::Primary, speed_limit_mps: 14.0, lanes_backward: 0, ..RoadTraits::default() };
    let way = |axis: Point| Way::through(&[axis * -1000.0, Point::ZERO, axis * 1000.0], traits.clone());
    StreetMap::new(&[way(Point::X), way(Point::Y)], signals, Vec::new())
}

#[test]
fn count_is_steady_and_every_vehicle_is_on_a_road_at_a_legal_speed() {
    for map in [sample(0), sample(1)] {
        let generated = generate(&map, 300, 120.0);
        for time_s in (0..400).map(|step| 0.3 * f64::from(step)) {
            let motions = motions(&generated, time_s);
            assert_eq!(motions.len(), 300);
            for Motion { place, .. } in motions {
                assert!(map.network.segments_near(place.position, 9.0).next().is_some(), "{place:?}");
            }
        }
        for track in generated.tracks.iter().filter(|track| track.fixes().count() > 10) {
            let roads = track.fixes().flat_map(|fix| map.network.segments_near(fix.place.position, 9.0));
            let limit_mps = roads.map(|(road, _)| map.network.road(road).traits.speed_limit_mps).fold(0.0, f64::max);
            let leg = &track.legs[0];
            assert!(track.length_m() / (leg[leg.len() - 1].time_s - leg[0].time_s) <= 1.15 * limit_mps);
        }
    }
}

#[test]
fn dense_traffic_still_flows_after_half_an_hour_and_nobody_overlaps() {
    let edges = Edges::new(&sample(0));
    let mut traffic = Traffic::new(&edges, 500, Xoshiro256PlusPlus::seed_from_u64(2));
    for step in 0..3600 {
        traffic.step(f64::from(step) * STEP_S);
        assert!(traffic.gaps_m().all(|gap_m| gap_m > -1e-6));
    }
    let speed_mps = traffic.slots.iter().flatten().map(|vehicle| vehicle.speed_mps).sum::<f64>() / 500.0;
    assert!(speed_mps > 2.0, "{speed_mps}");
    assert!(traffic.abandoned_trips < 25, "{}", traffic.abandoned_trips);
}

#[test]
fn one_way_roads_are_driven_one_way() {
    let generated = generate(&crossing(&[]), 40, 200.0);
    for motion in (0..200).flat_map(|second| motions(&generated, f64::from(second))) {
        assert!(motion.place.position.length() < 20.0 || motion.velocity.min_element() > -0.01);
    }
}

#[test]
fn signal_lets_each_road_through_in_platoons_with_gaps_between() {
    let passages = |generated: &Generated, axis: Point| {
        let steps = generated.tracks.iter().flat_map(|track| track.legs[0].windows(2));
        let crosses =
            |step: &&[crate::Fix]| step[0].place.position.dot(axis) < -4.0 && step[1].place.position.dot(axis) >= -4.0;
        let mut times_s: Vec<f64> = steps.filter(crosses).map(|step| step[1].time_s).collect();
        times_s.sort_by(f64::total_cmp);
        times_s
    };
    let long_gaps = |times_s: &[f64]| times_s.windows(2).filter(|pair| pair[1] - pair[0] > 30.0).count();
    let (free, signalised) = (generate(&crossing(&[]), 70, 700.0), generate(&crossing(&[Point::ZERO]), 70, 700.0));
    let (east, north) = (passages(&signalised, Point::X), passages(&signalised, Point::Y));
    assert!(long_gaps(&passages(&free, Point::X)) <= 2);
    assert!(long_gaps(&east) >= 9 && long_gaps(&north) >= 9, "one red phase in each of ten cycles");
    assert!(east.iter().all(|one| north.iter().all(|other| (one - other).abs() >= 1.0)));
}

#[test]
fn main_roads_carry_denser_traffic_than_side_streets() {
    let map = sample(0);
    let generated = generate(&map, 300, 60.0);
    let is_main = |road: &streetlink_mapdata::Road| road.traits.class >= RoadClass::Tertiary;
    let main_m: f64 = map.network.roads.iter().filter(|road| is_main(road)).map(|road| road.line.length_m()).sum();
    let fixes: Vec<Motion> = (0..6).flat_map(|step| motions(&generated, 10.0 * f64::from(step))).collect();
    let on_main = fixes
        .iter()
        .filter(|fix| {
            map.network.segments_near(fix.place.position, 6.0).all(|(road, _)| is_main(map.network.road(road)))
        })
        .count();
    assert!(on_main as f64 / main_m > 1.5 * (fixes.len() - on_main) as f64 / (map.network.length_m() - main_m));
}

#[test]
fn traffic_keeps_to_the_side_of_its_country() {
    for keeps_left in [false, true] {
        let street = streetlink_mapdata::Way::through(&[Point::ZERO, Point::X * 3000.0], Default::default());
        let mut map = StreetMap::new(&[street], &[], Vec::new());
        map.keeps_left = keeps_left;
        let moving = motions(&generate(&map, 20, 20.0), 10.0);
        let moving: Vec<&Motion> = moving.iter().filter(|motion| motion.velocity.x.abs() > 5.0).collect();
        assert!(
            moving.len() > 10
                && moving.iter().all(|motion| (motion.place.position.y * motion.velocity.x > 0.0) == keeps_left)
        );
    }
}

#[test]
fn longer_run_starts_with_the_same_traffic() {
    let map = sample(1);
    assert_eq!(motions(&generate(&map, 50, 20.0), 15.0), motions(&generate(&map, 50, 40.0), 15.0));
}

#[test]
fn roaming_vehicles_stay_for_the_whole_run() {
    let generator = Generator { roaming: true, ..Generator::new(&streetlink_mapdata::Grid::default().map()) };
    let generated = generator.generate(60, 600.0, Xoshiro256PlusPlus::seed_from_u64(1), &|| true).unwrap();
    assert!(generated.tracks.len() == 60 && generated.tracks.iter().all(|track| track.length_m() > 3000.0));
}
