//! The location services, on networks where the right answer is known.

use streetlink_protocols::location::{Service, hls, rls};

use super::*;

fn served(location: Service) -> Services {
    Services { location, replies: false }
}

/// Every 70 m on a square of 1,050 m, a little out of line. No cell is empty, and greedy forwarding never fails.
fn lattice() -> Vec<Point> {
    let place = |(index, shift): (usize, &Point)| Point::new((index % 16) as f64, (index / 16) as f64) * 70.0 + *shift;
    let mut points: Vec<Point> = scattered(5, 256, 10.0).iter().enumerate().map(place).collect();
    points.retain(|point| point.max_element() < 1050.0);
    points
}

#[test]
fn every_service_finds_every_node_of_a_still_dense_network_exactly() {
    let (links, tracks) = (open_plane(disk(Access::Ideal)), parked(&lattice()));
    let scenario = Scenario { warmup_s: 10.0, duration_s: 3.0, ..scenario(&links, &tracks) };
    let flows = RandomFlows { pairs: 40, packets: 1, min_distance_m: 0.0, ..RandomFlows::default() }.draw(&scenario);
    let rls =
        |flooding| Service::Rls(rls::Params { flooding, suppression: true, caching: false, ..Default::default() });
    let indirect = Service::Hls(hls::Params { updates: hls::Updates::Indirect, ..Default::default() });
    for service in Service::all().into_iter().skip(1).chain([
        rls(rls::Flooding::Linear),
        rls(rls::Flooding::Exponential),
        indirect,
    ]) {
        let books = run_with(&scenario, &flows, &named("greedy"), served(service));
        let tally = books.location.as_ref().unwrap();
        assert!(fates(&books).iter().all(Result::is_ok), "{service:?}: {:?}", fates(&books));
        assert_eq!((tally.lookups, &tally.errors_m[..]), (tally.delays_ms.len() as u64, &[0.0; 40][..]), "{service:?}");
        assert!(tally.lookups > 20 && books.bytes_on_air["location reply"] > 0, "{service:?}");
        if !matches!(service, Service::Rls(_)) {
            assert!(tally.delays_ms.iter().all(|&delay_ms| delay_ms < 1000.0), "{service:?} needs no second try");
        }
    }
}

#[test]
fn every_service_works_under_every_protocol_that_uses_positions_and_no_other_asks_it() {
    // One street, so that no cell that has a street is empty, and greedy forwarding meets no local maximum.
    let street = Way::through(&[Point::ZERO, Point::X * 800.0], RoadTraits::default());
    let links = Links::new(Arc::new(StreetMap::new(&[street], &[], Vec::new())), disk(Access::Ieee80211p));
    let tracks = parked(&(0..17).map(|step| Point::new(50.0 * f64::from(step), 1.0)).collect::<Vec<_>>());
    let scenario = Scenario { warmup_s: 10.0, duration_s: 3.0, ..scenario(&links, &tracks) };
    for (protocol, service) in ProtocolSpec::all()
        .into_iter()
        .flat_map(|protocol| [1, 2, 3].map(|index| (protocol.clone(), Service::all()[index])))
    {
        let books = run_with(&scenario, &[flow(0, 16, 3)], &protocol, served(service));
        let context = format!("{} with {}: {:?}", protocol.name(), service.name(), fates(&books));
        assert!(fates(&books).iter().all(Result::is_ok), "{context}");
        assert_eq!(books.location.map(|tally| tally.lookups), protocol.uses_positions().then_some(1), "{context}");
    }
}

#[test]
fn position_error_is_the_way_that_the_destination_has_come_since_its_answer() {
    let (links, mut tracks) = (open_plane(disk(Access::Ideal)), line(&[0.0]));
    tracks.push(moving(&[(0.0, 0.0, 0.0), (20.0, 200.0, 0.0)]));
    let flows = [Flow { interval_s: 2.0, ..flow(0, 1, 4) }];
    let tally =
        run_with(&scenario(&links, &tracks), &flows, &named("greedy"), served(Service::all()[1])).location.unwrap();
    let errors_m: Vec<f64> = tally.errors_m.iter().map(|metres| metres.round()).collect();
    assert_eq!((tally.lookups, errors_m), (2, vec![0.0, 20.0, 40.0, 0.0]), "a position lasts 5 s");
}

#[test]
fn packet_that_reaches_an_outdated_position_is_lost_to_the_location_and_not_to_a_void() {
    let (links, mut tracks) = (open_plane(disk(Access::Ideal)), line(&[0.0, 200.0, 400.0, -200.0]));
    tracks.push(moving(&[(0.0, 600.0, 0.0), (6.0, 600.0, 0.0), (6.1, -400.0, 0.0), (99.0, -400.0, 0.0)]));
    let books = run_with(
        &scenario(&links, &tracks),
        &[Flow { interval_s: 3.0, ..flow(0, 4, 2) }],
        &named("cbf"),
        served(Service::all()[1]),
    );
    assert_eq!(fates(&books), [Ok(3), Err(LossCause::NoRoute)]);
}
