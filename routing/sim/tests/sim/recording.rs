//! What is recorded for replay agrees with the books, and changes nothing in them.

use streetlink_traffic::RandomWaypoint;

use super::*;

fn town_traffic() -> Vec<Track> {
    let on_street = |(index, at): (usize, &Point)| {
        let across = (at.y / 200.0).round() * 200.0;
        if index % 2 == 0 { Point::new(at.x, across) } else { Point::new(across, at.x) }
    };
    parked(&scattered(3, 110, 800.0).iter().enumerate().map(on_street).collect::<Vec<_>>())
}

#[test]
fn every_protocol_runs_the_same_when_recorded_and_its_journeys_match_its_books() {
    let (links, tracks) = (Links::new(city(Point::X), disk(Access::Ieee80211p)), town_traffic());
    let scenario = scenario(&links, &tracks);
    let flows = RandomFlows { pairs: 30, packets: 2, ..RandomFlows::default() }.draw(&scenario);
    let (packets, unwatched) =
        (Schedule::new(&scenario, &flows).packets, Truth::survey(&scenario, 0, &|| true).unwrap());
    for protocol in ProtocolSpec::all() {
        let (books, name) = (run(&scenario, &flows, &protocol), protocol.name());
        let plain = run_protocol(&scenario, &packets, &unwatched, &protocol, &|| true).unwrap();
        assert_eq!(
            (&plain.packets, &plain.bytes_on_air, plain.recording),
            (&books.packets, &books.bytes_on_air, None),
            "{name}"
        );

        let journeys = books.recording.unwrap().journeys;
        assert_eq!(journeys.iter().map(|journey| journey.record).collect::<Vec<_>>(), books.packets);
        let mut longest = 0;
        for journey in &journeys {
            let line: Vec<Step> = journey.main_line().into_iter().map(|index| journey.steps[index]).collect();
            assert!(line.iter().zip(0..).all(|(step, hops)| step.hops == hops), "{name}: {journey:#?}");
            assert!(line.first().is_none_or(|first| first.node == journey.record.planned.source), "{name}");
            assert!(line.array_windows().all(|[one, next]| one.position.distance(next.position) <= 250.0), "{name}");
            let is_explained =
                |step: &Step| !matches!(step.event, Event::Sent { decision, .. } if decision.reason.is_empty());
            assert!(journey.steps.iter().all(is_explained), "{name}");
            let arrivals = journey.steps.iter().filter(|step| step.event == Event::Delivered).count() as u32;
            match (journey.record.fate, line.last()) {
                (Fate::Delivered { delay_ns, hops }, Some(last)) => {
                    assert_eq!(
                        (last.node, last.after_ns, last.hops),
                        (journey.record.planned.destination, delay_ns, hops)
                    );
                    assert!(journey.is_cut || arrivals == 1 + journey.record.duplicates, "{name}");
                    longest = longest.max(hops);
                }
                _ => assert!(arrivals == 0 && matches!(journey.record.fate, Fate::Lost { .. }), "{name}"),
            }
        }
        assert!(longest >= 3, "{name}");
    }
}

#[test]
fn masters_stand_at_their_junctions_with_tables_of_real_ways() {
    let (links, tracks) = (Links::new(city(Point::X), disk(Access::Ieee80211p)), town_traffic());
    let recording = run(&scenario(&links, &tracks), &[], &named("mirp")).recording.unwrap();
    let (graph, masters) = (&links.map().graph, &recording.roles[9].masters);
    assert!(masters.iter().any(|(_, office)| office.table.iter().any(|path| path.streets.len() > 1)));
    for (node, office) in masters {
        assert!(
            tracks[node.index()].at(0.0).unwrap().place.position.distance(graph.junction(office.junction).position)
                < 50.0
        );
        for path in &office.table {
            assert_eq!(
                path.streets.iter().fold(office.junction, |at, &street| graph.street(street).far_end(at)),
                path.to
            );
        }
    }
}

#[test]
fn sampled_load_agrees_with_the_exact_busy_time() {
    let (links, tracks) = (open_plane(RadioSettings::default()), parked(&scattered(5, 60, 700.0)));
    let scenario =
        Scenario { awareness: Awareness::Periodic { rate_hz: 10.0, bytes: 300 }, ..scenario(&links, &tracks) };
    let tally = run_awareness(&scenario, true, &|| true).unwrap();
    let busy_s: f64 = tally.load.iter().map(|cell| cell.busy_ratio * cell.node_s).sum();
    assert!((tally.load.iter().map(|cell| cell.node_s).sum::<f64>() - tally.node_s).abs() < 1e-6);
    assert!((busy_s / tally.busy_s - 1.0).abs() < 0.1, "{busy_s} against {}", tally.busy_s);
}

#[test]
fn recorded_partitions_are_those_of_brute_force_and_go_by_size() {
    let (links, points) = (open_plane(disk(Access::Ideal)), scattered(7, 90, 2200.0));
    let tracks = parked(&points);
    let Snapshot { members, forest, .. } =
        Truth::survey(&scenario(&links, &tracks), 1, &|| true).unwrap().snapshots.remove(0);
    let labels = brute_force_partitions(points.len(), |one, other| points[one].distance(points[other]) <= 250.0);
    let size = |index: usize| labels.iter().filter(|&&label| label == labels[index]).count();
    for (one, other) in (0..points.len()).flat_map(|one| (0..points.len()).map(move |other| (one, other))) {
        assert_eq!(members[one].partition == members[other].partition, labels[one] == labels[other]);
        assert!(size(one) <= size(other) || members[one].partition < members[other].partition);
        assert_eq!(members[one].is_alone, size(one) == 1);
    }
    let in_forest =
        |one, other| forest.iter().any(|ends| [[one, other], [other, one]].contains(&ends.map(NodeId::index)));
    assert_eq!(brute_force_partitions(points.len(), in_forest), labels);
}

#[test]
fn flows_between_places_use_the_nearest_nodes_and_send_nothing_without_one() {
    let rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let tracks = RandomWaypoint { vehicles: 60, max_speed_mps: 60.0, ..RandomWaypoint::default() }.generate(30.0, rng);
    let (links, places) = (open_plane(disk(Access::Ideal)), [Point::new(700.0, 900.0), Point::new(1400.0, 1000.0)]);
    let [from, to] = places.map(|place| Site::at(links.map(), place));
    let placed = PlacedFlows { places: vec![Ends { from, to }], radius_m: 130.0, ..PlacedFlows::default() };
    let nearest = |time_s: f64, place: Point| {
        let metres = |index: &usize| tracks[*index].at(5.0 + time_s).unwrap().place.position.distance(place);
        (0..tracks.len())
            .min_by(|one, other| metres(one).total_cmp(&metres(other)))
            .filter(|index| metres(index) <= 130.0)
    };
    let expected = (0..20)
        .map(|step| 0.5 * f64::from(step))
        .filter_map(|time_s| Some((time_s, nearest(time_s, places[0])?, nearest(time_s, places[1])?)));
    let flows = placed.draw(&scenario(&links, &tracks));
    assert!((1..20).contains(&flows.len()), "{}", flows.len());
    assert!(flows.iter().map(|flow| (flow.start_s, flow.source.index(), flow.destination.index())).eq(expected));
}
