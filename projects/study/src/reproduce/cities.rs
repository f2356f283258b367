//! The experiments on streets.

use streetlink_radio::Access;

use super::claim::Test;
use super::series::{DELAY_MS, DELIVERY, HOPS, Measure, Series, lead, rise};
use super::{Claim, ExperimentRunner, Figure};
use crate::{Estimate, Results, Traffic};

fn delivery(label: impl Into<String>, results: &Results, protocol: usize) -> Figure {
    Figure::share(label, results.protocols[protocol].figures.delivery_ratio)
}

pub(super) fn gpcr(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let run = runner.run(|_| {})?;
    // The study's protocols, in its order.
    let [correlation, gpsr, tables, both, either] = std::array::from_fn(|index| index);
    let gap = |label: &str, pair, measure| Figure::new(label, lead(&run, pair, measure).estimate());
    let over = |(name, other): (&str, usize)| gap(&format!("delivery, both less {name}"), [both, other], DELIVERY);
    let detection = run.protocols[both].junction_detection?;
    let detection = Estimate { mean: Some(detection.correct), ci95: detection.correct_ci95 };
    Some(vec![
        Claim::new(
            "GPCR delivers more than GPSR",
            Test::Positive,
            [gap("GPCR less GPSR", [correlation, gpsr], DELIVERY)],
        )
        .beside([delivery("GPCR", &run, correlation), delivery("GPSR", &run, gpsr)]),
        Claim::new("GPCR's packets take more hops", Test::Positive, [gap("GPCR less GPSR", [correlation, gpsr], HOPS)]),
        Claim::new(
            "Finding junctions by correlation delivers slightly more than by neighbour tables",
            Test::Positive,
            [gap("correlation less tables", [correlation, tables], DELIVERY)],
        ),
        Claim::new(
            "Asking both to agree delivers the most",
            Test::Positive,
            [("correlation", correlation), ("tables", tables), ("either", either)].map(over),
        ),
        Claim::new(
            "With both, 55% of the judgements are right (§4.4.3)",
            Test::AboutShare(0.55),
            [Figure::share("right", detection)],
        ),
    ])
}

pub(super) fn river(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    const VEHICLES: [u32; 3] = [100, 200, 300];
    // The study's protocols, in its order.
    let [
        recovery,
        recalculation,
        both,
        neither,
        strict_river,
        short_path,
        strict_short_path,
        gpsr,
        star,
        unprobed,
        unshared,
        unprobed_recovery,
    ] = std::array::from_fn(|index| index);
    let with = |count| runner.run(|study| study.traffic = Traffic::Generated { vehicles: Some(count), roaming: true });
    let runs: Vec<Results> = VEHICLES.into_iter().map(with).collect::<Option<_>>()?;
    let densities = || runs.iter().zip(VEHICLES);

    // At each density, the paired difference as a share of the baseline's delivery; then the mean of those.
    let gain = |published, value, (name, baseline): (&str, usize)| {
        let gain = |run| Series::of(run, recovery, DELIVERY).gain_over(&Series::of(run, baseline, DELIVERY));
        let each = densities().flat_map(|(run, count)| {
            [("RIVER", recovery), (name, baseline)]
                .map(|(name, protocol)| delivery(format!("{name} with {count} vehicles"), run, protocol))
        });
        let tested = Figure::new("gain, as a share", Series::mean_of(runs.iter().map(gain)).estimate());
        Claim::new(published, Test::About(value), [tested]).beside(each)
    };
    let overall = |label: &str, pair: [usize; 2], measure: Measure| {
        Figure::new(label, Series::mean_of(runs.iter().map(|run| lead(run, pair, measure))).estimate())
    };
    let at_each = |label: &'static str, pair: [usize; 2]| {
        densities().map(move |(run, count)| {
            Figure::new(format!("{label} with {count} vehicles"), lead(run, pair, DELIVERY).estimate())
        })
    };
    let rivals = [("recalculation", recalculation), ("both", both), ("neither", neither)];
    let in_sparse_traffic = [("recovery", recovery), ("both", both), ("neither", neither)].map(|(name, other)| {
        Figure::new(format!("lead over {name}"), lead(&runs[0], [recalculation, other], DELIVERY).estimate())
    });
    let saved = |measure| {
        [("recovery", recovery), ("both", both)]
            .map(|(name, other)| overall(&format!("{name} less recalculation"), [other, recalculation], measure))
    };
    Some(vec![
        gain("RIVER delivers on average 45% more than Short-Path", 0.45, ("Short-Path", short_path)),
        gain("RIVER delivers on average 103% more than GPSR", 1.03, ("GPSR", gpsr)),
        gain("RIVER delivers on average 9% more than STAR", 0.09, ("STAR", star)),
        Claim::new(
            "Recovery is RIVER's best strategy overall",
            Test::Positive,
            rivals.map(|(name, other)| overall(&format!("lead over {name}"), [recovery, other], DELIVERY)),
        ),
        Claim::new(
            "Both together do nearly as well",
            Test::AboutShare(0.0),
            [overall("recovery less both", [recovery, both], DELIVERY)],
        ),
        Claim::new("Recalculation is the best in the sparsest traffic", Test::Positive, in_sparse_traffic),
        Claim::new("Recalculation takes fewer hops than recovery, alone or with it", Test::Positive, saved(HOPS)),
        Claim::new("It also takes less time", Test::Positive, saved(DELAY_MS)),
        Claim::new(
            "Probes help recalculation",
            Test::Positive,
            [overall("with probes less without", [recalculation, unprobed], DELIVERY)],
        ),
        Claim::new(
            "Recovery leaves them almost nothing to add",
            Test::AboutShare(0.0),
            [overall("with probes less without", [recovery, unprobed_recovery], DELIVERY)],
        ),
        Claim::new(
            "Sharing the ratings of streets hurts a little in sparse traffic",
            Test::Positive,
            at_each("loss", [unshared, recovery]).take(1),
        ),
        Claim::new(
            "It helps in average and dense traffic",
            Test::Positive,
            at_each("gain", [recovery, unshared]).skip(1),
        ),
        Claim::new(
            "The anchor optimisations always help",
            Test::Positive,
            at_each("gain of RIVER", [recovery, strict_river])
                .chain(at_each("gain of Short-Path", [short_path, strict_short_path])),
        ),
    ])
}

pub(super) fn mirp(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let (real, ideal) = (runner.run(|_| {})?, runner.run(|study| study.radio.access = Access::Ideal)?);
    Some(vec![
        Claim::new(
            "MIRP without retries delivers 35 to 60%",
            Test::Within([0.35, 0.6], [0.3, 0.65]),
            [delivery("delivery with 802.11b", &real, 0)],
        ),
        Claim::new(
            "It does far better with an ideal MAC",
            Test::Within([0.2, 1.0], [0.1, 1.0]),
            [Figure::new("ideal access less 802.11b", rise([&ideal, &real], 0, DELIVERY).estimate())],
        ),
    ])
}
