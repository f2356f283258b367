//! One run that is spread over threads.

use streetlink_study::{Inputs, Progress, Study, run};

/// A thousand vehicles send enough beacons in a tick for other threads to work out footprints.
#[test]
fn one_seed_of_one_protocol_gives_the_same_results_on_any_number_of_threads() {
    for version in [1, 2] {
        let text = format!(
            "Study(version: {version}, map: Sample(\"kotka\"), traffic: Generated(vehicles: 1000), warmup_s: 1.0, duration_s: 3.0,
             seeds: 1, flows: Random(pairs: 10, packets: 2), protocols: [Gpcr()], sensitivity: (radio_db: 0.0, traffic_factor: 1.0))"
        );
        let inputs = Inputs::load(Study::parse(&text, "").unwrap(), "").unwrap();
        let [alone, shared] = [1, 4].map(|jobs| run(&inputs, Some(jobs), &Progress::default()).unwrap());
        assert!(alone == shared && alone.protocols[0].figures.delivered > 0, "version {version}");
    }
}

#[test]
fn figures_so_far_end_as_those_of_the_results() {
    let text =
        "Study(version: 1, map: Grid(columns: 3, rows: 3), traffic: Generated(vehicles: 40), duration_s: 8.0, seeds: 3,
                flows: Random(pairs: 8, packets: 2), protocols: [Greedy()], sweep: (over: Equipped, values: [0.4, 1.0]))";
    let (inputs, progress) = (Inputs::load(Study::parse(text, "").unwrap(), "").unwrap(), Progress::default());
    let (results, _) = streetlink_study::run_recorded(&inputs, &progress).unwrap();
    let [own, point] = &progress.interim()[..] else {
        panic!("a row for the study, and one for the point that differs from it")
    };
    assert_eq!((own.seeds, point.name.as_str()), ([3, 3], "40% equipped"));
    let swept = &results.sweep.as_ref().unwrap().series[0].points[0];
    for (so_far, last) in [
        (own.delivery_ratios[0].1, results.protocols[0].figures.delivery_ratio),
        (point.reliability, swept.reliability),
    ] {
        assert!((so_far.mean.unwrap() - last.mean.unwrap()).abs() < 1e-12);
    }
}
