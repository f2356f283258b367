//! The experiments of CBDV and VSR, on an open plane.

use super::claim::Test;
use super::series::{DELAY_MS, DELIVERY, HOPS, OF_REACHABLE, Series, lead, rise};
use super::{Claim, ExperimentRunner, Figure};
use crate::{Flows, Results, Traffic};

pub(super) fn cbdv(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    const NODES: [u32; 4] = [50, 100, 200, 300];
    let with = |count: u32| {
        runner.run(|study| {
            if let Traffic::RandomWaypoint(waypoint) = &mut study.traffic {
                waypoint.vehicles = count;
            }
        })
    };
    let runs: Vec<Results> = NODES.into_iter().map(with).collect::<Option<_>>()?;
    // The study's protocols, in its order.
    let [widest, short, plain] = std::array::from_fn(|index| index);
    let densities = || runs.iter().zip(NODES);
    let delivery = densities().map(|(run, count)| {
        Figure::share(
            format!("delivered of reachable, {count} nodes"),
            Series::of(run, widest, OF_REACHABLE).estimate(),
        )
    });
    let hardest = &runs[1];
    let easier =
        [("TTL 32", widest), ("TTL 4", short), ("CBF alone", plain)].into_iter().flat_map(|(name, protocol)| {
            densities().filter(|(_, count)| *count != NODES[1]).map(move |(run, count)| {
                Figure::new(
                    format!("{name}, {count} nodes less 100"),
                    rise([run, hardest], protocol, OF_REACHABLE).estimate(),
                )
            })
        });
    let gains = densities().map(|(run, count)| {
        Figure::new(format!("TTL 4 less CBF alone, {count} nodes"), lead(run, [short, plain], OF_REACHABLE).estimate())
    });
    Some(vec![
        Claim::new("With TTL 32, CBDV delivers for about 99.9% of the connected pairs", Test::AtLeast(0.998), delivery),
        Claim::new("The hardest density is 100 nodes, even with TTL 32", Test::Positive, easier),
        Claim::new("Even with a short TTL, CBDV delivers more than CBF", Test::Positive, gains),
    ])
}

pub(super) fn vsr(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let run = runner.run(|_| {})?;
    let busy = runner.run(|study| {
        if let Flows::Random(flows) = &mut study.flows {
            flows.pairs = flows.pairs / 3 * 7;
        }
    })?;
    // The study's protocols, in its order.
    let [aodv, vsr] = [0, 1];
    let control = |published, value, results: &Results, protocol: usize| {
        let rate_hz = results.protocols[protocol].control_rate_hz?;
        Some(Claim::new(published, Test::About(value), [Figure::new("control frames per node and second", rate_hz)]))
    };
    let delivery = |protocol: usize| [Figure::share("delivery", run.protocols[protocol].figures.delivery_ratio)];
    let longer = Series::of(&run, vsr, HOPS).gain_over(&Series::of(&run, aodv, HOPS));
    Some(vec![
        Claim::new("AODV delivers about 94%", Test::AboutShare(0.94), delivery(aodv))
            .beside([Figure::share("reachable", run.protocols[aodv].figures.reachable_ratio)]),
        Claim::new(
            "VSR delivers more",
            Test::Positive,
            [Figure::new("VSR less AODV", lead(&run, [vsr, aodv], DELIVERY).estimate())],
        )
        .beside(delivery(vsr)),
        Claim::new(
            "With the search for a route, AODV's packets take longer",
            Test::Positive,
            [Figure::new("ms, AODV less VSR", lead(&run, [aodv, vsr], DELAY_MS).estimate())],
        ),
        Claim::new(
            "Their routes are nearly as long",
            Test::Within([-0.1, 0.1], [-0.25, 0.25]),
            [Figure::new("VSR's further hops, as a share", longer.estimate())],
        ),
        control("With 3 flows, AODV sends 2.08 control packets per node and second", 2.08, &run, aodv)?,
        control("With 3 flows, VSR sends 4.70", 4.70, &run, vsr)?,
        control("With 7 flows, AODV sends 3.73", 3.73, &busy, aodv)?,
        control("With 7 flows, VSR sends 5.67", 5.67, &busy, vsr)?,
    ])
}
