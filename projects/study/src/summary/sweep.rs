//! From the points of a sweep to what it takes to reach the target.

use streetlink_sim::{Books, Fate, PacketRecord};

use super::Summary;
use crate::results::statistics::ratio;
use crate::results::{Answer, AwarenessResult, ReceptionGain, Run, SweepPoint, SweepResult, SweepSeries};
use crate::{Change, Estimate, Inputs, Profile, Results, Sweep, Swept};

type BySeed = Vec<Option<f64>>;

pub(crate) struct PointOutcome {
    point: SweepPoint,
    reachable: BySeed,
    /// By protocol.
    delivery: Vec<BySeed>,
    runs: Vec<Run>,
    warnings: Vec<String>,
}

impl Summary<'_> {
    pub(crate) fn sweep_point(&self, sweep: &Sweep, value: f64) -> PointOutcome {
        let counts = |record: &&PacketRecord| {
            sweep.within_m.is_none_or(|within_m| record.planned.distance_m.is_some_and(|metres| metres <= within_m))
        };
        let count = |books: &Books, holds: fn(&&PacketRecord) -> bool| {
            books.packets.iter().filter(counts).filter(holds).count()
        };
        let shares = |protocol: usize, holds: fn(&&PacketRecord) -> bool| -> BySeed {
            self.books(protocol)
                .iter()
                .map(|books| ratio(count(books, holds) as f64, count(books, |_| true) as f64))
                .collect()
        };
        let protocols = 0..self.inputs.study.protocols.len();
        let reachable =
            protocols.clone().next().map(|first| shares(first, |record| record.planned.reachable)).unwrap_or_default();
        let delivery: Vec<BySeed> = protocols
            .map(|protocol| shares(protocol, |record| matches!(record.fate, Fate::Delivered { .. })))
            .collect();
        let runs: Vec<Run> = self.runs().into_iter().map(|run| Run { sweep_value: Some(value), ..run }).collect();
        let by_protocol = |figure: fn(&Run) -> Option<f64>| {
            runs.chunks(self.seeds.len()).map(|runs| Estimate::of(runs.iter().map(figure))).collect()
        };
        let point = SweepPoint {
            delay_ms: by_protocol(|run| run.delay_ms),
            bytes_per_packet: by_protocol(|run| ratio(run.bytes_on_air as f64, run.sent as f64)),
            value,
            sent: self.seeds.iter().filter_map(|seed| Some(count(seed.protocols.first()?, |_| true) as u64)).sum(),
            reachable_ratio: Estimate::of(reachable.clone()),
            delivery_ratio: delivery.iter().cloned().map(Estimate::of).collect(),
            reliability: self.connectivity().reliability,
            sensitivity_dbm: (sweep.over == Swept::Profile).then_some(self.inputs.study.radio.sensitivity_dbm),
            awareness: self.awareness().map(AwarenessResult::without_cells),
        };
        let mut warnings = self.warnings(&self.setup());
        if point.sent == 0 && !delivery.is_empty() {
            warnings.push("No packet is sent over the distances that the sweep counts.".to_owned());
        }
        PointOutcome { point, reachable, delivery, runs, warnings }
    }
}

pub(crate) fn add(results: &mut Results, inputs: &Inputs, sweep: &Sweep, series: Vec<Vec<PointOutcome>>) {
    let study = &inputs.study;
    let protocols: Vec<String> = study
        .protocols
        .iter()
        .filter(|protocol| sweep.concerns(study, protocol))
        .map(|protocol| study.label_of(protocol))
        .collect();
    let mut told = results.warnings.clone();
    for outcome in series.iter().flatten() {
        let labelled = outcome.runs.chunks(study.seeds as usize).zip(&protocols);
        results.records.runs.extend(
            labelled.flat_map(|(runs, label)| runs.iter().map(|run| Run { protocol: label.clone(), ..run.clone() })),
        );
        for warning in &outcome.warnings {
            if !told.contains(warning) {
                told.push(warning.clone());
                let value = outcome.point.value;
                let value = sweep
                    .over
                    .options(study)
                    .get(value as usize)
                    .map_or(value.to_string(), |&option| option.to_owned());
                results.warnings.push(format!("In the sweep, at {} = {value}: {warning}", sweep.over.key()));
            }
        }
    }
    let over_all_values = |points: &[PointOutcome], protocol: usize| -> BySeed {
        let of_seed = |seed: usize| Estimate::of(points.iter().map(|point| point.delivery[protocol][seed])).mean;
        (0..study.seeds as usize).map(of_seed).collect()
    };
    let unit_gains =
        match &series[..] {
            [with, without] => Change::test(protocols.iter().enumerate().map(|(protocol, label)| {
                (label.clone(), [without, with].map(|points| over_all_values(points, protocol)))
            })),
            _ => Vec::new(),
        };
    let summed = |(points, units): (&Vec<PointOutcome>, usize)| {
        let answer_of = |shares: &dyn Fn(&PointOutcome) -> &BySeed| {
            answer(
                &points.iter().map(|outcome| (outcome.point.value, shares(outcome))).collect::<Vec<_>>(),
                sweep.target,
            )
        };
        SweepSeries {
            units,
            points: points.iter().map(|outcome| outcome.point.clone()).collect(),
            answers: (0..protocols.len()).map(|protocol| answer_of(&|outcome| &outcome.delivery[protocol])).collect(),
            reachable: answer_of(&|outcome| &outcome.reachable),
        }
    };
    results.sweep = Some(SweepResult {
        over: sweep.over.clone(),
        options: sweep.over.options(study).iter().map(|&option| option.to_owned()).collect(),
        target: sweep.target,
        is_target_default: sweep.chosen_target().is_none(),
        within_m: sweep.within_m,
        series: series.iter().zip([inputs.units.len(), 0]).map(summed).collect(),
        protocols,
        unit_gains,
        reception_gains: series
            .first()
            .filter(|_| sweep.over == Swept::Profile)
            .and_then(|points| reception_gains(points))
            .unwrap_or_default(),
    });
}

/// For a sweep over profiles.
fn reception_gains(points: &[PointOutcome]) -> Option<Vec<ReceptionGain>> {
    let messages: Vec<_> =
        points.iter().map(|outcome| outcome.point.awareness.as_ref()?.vehicles.as_ref()).collect::<Option<_>>()?;
    let rising = |one: usize, other: usize| {
        if messages[one].reception.mean < messages[other].reception.mean { [one, other] } else { [other, one] }
    };
    let pairs: Vec<[usize; 2]> =
        (0..points.len()).flat_map(|one| (0..one).map(move |other| rising(one, other))).collect();
    let figures = |pair: &[usize; 2]| {
        let [lower, higher] =
            pair.map(|index| Profile::TITLES.get(points[index].point.value as usize).copied().unwrap_or_default());
        (format!("{higher} over {lower}"), pair.map(|index| messages[index].reception_by_seed.clone()))
    };
    let changes = Change::test(pairs.iter().map(figures));
    Some(pairs.iter().zip(changes).map(|(&[lower, higher], change)| ReceptionGain { lower, higher, change }).collect())
}

fn answer(points: &[(f64, &BySeed)], target: f64) -> Answer {
    let estimates: Vec<Estimate> = points.iter().map(|(_, seeds)| Estimate::of(seeds.iter().copied())).collect();
    // `side` is 1 for the upper ends of the intervals, -1 for the lower ends and 0 for the means.
    let curve = |side: f64| -> Vec<(f64, f64)> {
        let height = |estimate: &Estimate| Some(estimate.mean? + if side == 0.0 { 0.0 } else { side * estimate.ci95? });
        points.iter().zip(&estimates).filter_map(|((value, _), estimate)| Some((*value, height(estimate)?))).collect()
    };
    let [need_low, need, need_high] = [1.0, 0.0, -1.0].map(|side| crossing(&curve(side), target));
    let falls = |&(value, mean): &(f64, f64)| need.is_some_and(|need| value > need) && mean < target;
    let means = estimates.iter().enumerate().filter_map(|(index, estimate)| Some((index, estimate.mean?)));
    let best = means.rev().max_by(|one, other| one.1.total_cmp(&other.1)).map(|(index, _)| index);
    // All pairs are tested, because the best is only known afterwards.
    let pairs: Vec<[usize; 2]> = (0..points.len()).flat_map(|one| (0..one).map(move |other| [one, other])).collect();
    let changes = Change::test(pairs.iter().map(|pair| (String::new(), pair.map(|index| points[index].1.clone()))));
    let beaten = |(&[one, other], change): (&[usize; 2], &Change)| {
        [(one, other), (other, one)]
            .into_iter()
            .find(|(own, _)| Some(*own) == best && change.significant)
            .map(|(_, other)| other)
    };
    let beats = pairs.iter().zip(&changes).filter_map(beaten).collect();
    Answer {
        need,
        need_low,
        need_high,
        falls_at: curve(0.0).into_iter().find(falls).map(|(value, _)| value),
        best,
        beats,
    }
}

fn crossing(curve: &[(f64, f64)], target: f64) -> Option<f64> {
    let index = curve.iter().position(|(_, height)| *height >= target)?;
    let ((from, low), (to, high)) = (curve[index.saturating_sub(1)], curve[index]);
    Some(if index == 0 { to } else { from + (to - from) * (target - low) / (high - low) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn need_is_where_the_line_crosses_and_only_clear_differences_count() {
        let seeds = |mean: f64, noise: [f64; 3]| -> BySeed { noise.map(|noise| Some(mean + noise)).into() };
        let (rising, falling) = ([-0.01, 0.0, 0.01], [0.01, 0.0, -0.01]);
        let all = [seeds(0.5, rising), seeds(0.94, falling), seeds(0.95, rising), seeds(0.7, rising)];
        let points: Vec<(f64, &BySeed)> = [10.0, 21.0, 30.0, 40.0].into_iter().zip(&all).collect();
        let found = answer(&points, 0.9);
        // The interval of three seeds is 4.303 standard errors, and the line climbs 0.04 for each unit.
        let half = 4.3027 * 0.01 / 3f64.sqrt() / 0.04;
        for (found, exact) in [(found.need, 20.0), (found.need_low, 20.0 - half), (found.need_high, 20.0 + half)] {
            assert!((found.unwrap() - exact).abs() < 1e-3);
        }
        assert_eq!((found.falls_at, found.best, found.beats), (Some(40.0), Some(2), vec![0, 3]));
        assert_eq!([0.3, 0.99].map(|target| answer(&points, target).need), [Some(10.0), None]);
    }
}
