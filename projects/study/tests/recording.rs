//! What the window is given: the same results as the command line, and a recording of bounded size.

#![cfg(test)]

use streetlink_mapdata::{Bounds, Point, StreetId};
use streetlink_study::{Inputs, Playback, Progress, Results, Study, run, run_recorded};

fn study(settings: &str) -> Study {
    let town = "map: Grid(columns: 4, rows: 3, block_m: 150.0), traffic: Generated(vehicles: 40)";
    Study::parse(&format!("Study(version: 1, {town}, {settings})"), "test").unwrap()
}

fn recorded(study: Study) -> (Results, Playback) {
    run_recorded(&Inputs::load(study, "test").unwrap(), &Progress::default()).unwrap()
}

#[test]
fn watching_changes_no_figure_and_the_spreads_add_up() {
    let study = study("equipped: 0.5, seeds: 3, duration_s: 25.0, awareness: Periodic(), flows: Random(pairs: 8)");
    let (results, playback) = recorded(study.clone());
    assert_eq!(run(&Inputs::load(study, "test").unwrap(), Some(1), &Progress::default()).unwrap(), results);
    for (result, recorded) in results.protocols.iter().zip(&playback.protocols) {
        let figures = &result.figures;
        assert_eq!(result.by_time.iter().map(|bin| bin.sent).sum::<u64>(), figures.sent);
        assert_eq!(recorded.losses.len() as u64, figures.sent - figures.delivered);
        assert!(result.delay_percentiles_ms.len() == 101 && result.delay_percentiles_ms.is_sorted());
        assert!(
            (result.delay_percentiles_ms[0]..=result.delay_percentiles_ms[100])
                .contains(&figures.delay_ms.mean.unwrap())
        );
    }
}

#[test]
fn recording_of_a_long_run_is_no_larger_than_that_of_a_shorter_one() {
    let sizes = [700.0, 2100.0].map(|duration_s| {
        let (_, playback) = recorded(Study { duration_s, ..study("equipped: 0.3, seeds: 1, protocols: [Cbf()]") });
        let fixes: usize = playback.vehicles.iter().map(|vehicle| vehicle.track.fixes().count()).sum();
        (playback.snapshots.len(), playback.protocols[0].recording.roles.len(), playback.vehicles.len(), fixes)
    });
    assert_eq!((sizes[0], sizes[0].0), (sizes[1], 600));
}

#[test]
fn look_that_reuses_an_earlier_one_gives_what_a_fresh_one_does() {
    let earlier = Inputs::load(study("seeds: 1, protocols: []"), "test").unwrap();
    run_recorded(&earlier, &Progress::default()).unwrap();
    for change in ["equipped: 0.4", "radio: (tx_power_dbm: 5.0)", "warmup_s: 30.0", "duration_s: 20.0"] {
        let study = study(&format!("seeds: 1, protocols: [], {change}"));
        let reused = Inputs::reusing(Some(&earlier), study.clone(), earlier.links.map().clone(), "test").unwrap();
        assert_eq!(run_recorded(&reused, &Progress::default()).unwrap().0, recorded(study).0, "{change}");
    }
}

#[test]
fn outages_and_links_of_the_recording_agree_with_the_results() {
    let (results, playback) = recorded(study("equipped: 0.4, seeds: 1, protocols: []"));
    let streets = results.layers.unwrap().streets;
    assert!(streets.iter().any(|street| (0.1..0.9).contains(&street.reliability)));
    for (index, street) in streets.iter().enumerate() {
        let lengths: Vec<usize> = playback.outages(StreetId::new(index)).iter().map(ExactSizeIterator::len).collect();
        assert!((1.0 - lengths.iter().sum::<usize>() as f64 / 60.0 - street.reliability).abs() < 1e-9);
        assert_eq!(lengths.into_iter().max().unwrap_or(0) as u64, street.longest_outage_s);
    }
    let half = Bounds { min: Point::splat(-20.0), max: Point::new(220.0, 400.0) };
    let nodes =
        || playback.snapshots[7].members.iter().map(|member| (member.node, playback.place(member.node, 7.0).unwrap()));
    let pairs = nodes().flat_map(|one| nodes().filter(move |other| one.0 < other.0).map(move |other| [one, other]));
    let in_view = pairs.filter(|ends| ends.iter().any(|(_, place)| half.contains(place.position)));
    let expected: Vec<_> = in_view
        .filter(|[one, other]| playback.links.budget(one.1, other.1).linked)
        .map(|[one, other]| [one.0, other.0])
        .collect();
    let mut found = playback.links_within(7, half, 100).unwrap();
    found.iter_mut().for_each(|ends| ends.sort());
    found.sort();
    assert!(!found.is_empty() && found == expected && playback.links_within(7, half, 1).is_none());
}

#[test]
fn flows_between_places_say_what_they_could_not_send_and_must_be_on_the_map() {
    let between = |to: &str| {
        study(&format!(
            "equipped: 0.3, protocols: [Cbf()], flows: Between(places: [(from: Xy(0, 0), to: {to})], radius_m: 40.0)"
        ))
    };
    let (results, _) = recorded(between("Xy(450, 300)"));
    let unsent = 600 - results.protocols[0].figures.sent;
    assert!(
        unsent > 0 && results.warnings.iter().any(|warning| warning.starts_with(&format!("{unsent} of 600 packets")))
    );
    for to in ["Xy(9000, 0)", "LonLat(24.9, 60.1)", "Xy(NaN, 0)"] {
        assert!(Inputs::load(between(to), "test").err().unwrap().problem.contains("not on the map"));
    }
}

#[test]
fn corridor_of_a_whole_highway_has_its_figures_from_either_end_and_a_route_takes_the_shortest_streets() {
    use streetlink_study::results::Corridor;
    let road = "map: Highway(length_km: 4.0), equipped: 0.2, duration_s: 10.0, seeds: 1, protocols: [], flows: Off, radio: (propagation: Disk(range_m: 120.0))";
    let (results, playback) = recorded(Study::parse(&format!("Study(version: 1, {road})"), "test").unwrap());
    for ends in [[0.0, 4000.0], [4000.0, 0.0]] {
        let diagram = Corridor::between(playback.links.map(), ends.map(|x| Point::X * x)).unwrap().diagram(&playback);
        let truth = [results.connectivity.partitions, results.connectivity.void_ratio].map(|own| own.mean.unwrap());
        assert!(
            truth[1] > 0.1
                && (diagram.mean_partitions - truth[0]).abs() < 1e-9
                && (diagram.void_ratio - truth[1]).abs() < 1e-9,
            "{truth:?}"
        );
        // No vehicle is in a void.
        let mut equipped = diagram
            .trajectories
            .iter()
            .filter(|(is, _)| *is)
            .flat_map(|(_, points)| points)
            .filter(|[time_s, _]| *time_s < 10.0);
        assert!(
            equipped.all(|&[time_s, at]| diagram.voids[time_s as usize].iter().all(|&[from, to]| at < from || at > to))
        );
    }
    let town = study("seeds: 1").load_map().unwrap();
    assert_eq!(
        Corridor::between(&town, [Point::new(150.0, 0.0), Point::new(450.0, 150.0)]).unwrap().line.length_m(),
        450.0
    );
}
