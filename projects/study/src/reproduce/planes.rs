//! The experiments of CBDV and VSR, on an open plane.

use super::{Claim, ExperimentRunner, Figure, lead};
use crate::results::ProtocolResult;
use crate::{Results, Traffic};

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
    let [widest, short, plain] =
        [(0, "TTL 32"), (1, "TTL 4"), (2, "CBF alone")].map(|(protocol, name)| -> Vec<Figure> {
            let delivery = |(run, count): (&Results, u32)| {
                Figure::new(
                    format!("delivered of reachable, {name}, {count} nodes"),
                    run.protocols[protocol].figures.delivered_of_reachable,
                )
            };
            runs.iter().zip(NODES).map(delivery).collect()
        });
    Some(vec![
        Claim::new(
            "With TTL 32, CBDV delivers for about 99.9% of the connected pairs",
            widest,
            "every interval reaches 0.999",
            |ours| ours.iter().all(|delivery| delivery.high() >= 0.999),
        ),
        Claim::new(
            "The hardest density is 100 nodes",
            [short, plain].concat(),
            "with TTL 4 and with CBF alone, the mean is lowest there",
            |ours| ours.chunks(NODES.len()).all(|series| series.iter().all(|other| series[1].mean() <= other.mean())),
        ),
    ])
}

pub(super) fn vsr(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let runs = [runner.run(|_| {})?];
    let [aodv, vsr] = [0, 1].map(|index| &runs[0].protocols[index]);
    let control =
        |result: &ProtocolResult| Some([Figure::new("control frames per node and second", result.control_rate_hz?)]);
    Some(vec![
        Claim::new(
            "AODV delivers about 94%",
            [
                Figure::new("delivery", aodv.figures.delivery_ratio),
                Figure::new("reachable", aodv.figures.reachable_ratio),
            ],
            "the interval meets 0.92 to 0.96",
            |ours| ours[0].meets(0.92, 0.96),
        ),
        Claim::new(
            "VSR delivers more",
            [Figure::new("delivery", vsr.figures.delivery_ratio), Figure::new("paired difference", lead(&runs, 1, 0))],
            "the difference is significantly above 0",
            |ours| ours[1].low() > 0.0,
        ),
        Claim::new(
            "With 3 flows, AODV sends 2.08 control packets per node and second",
            control(aodv)?,
            "the interval meets 1.56 to 2.6",
            |ours| ours[0].meets(1.56, 2.6),
        ),
        Claim::new("VSR sends 4.70", control(vsr)?, "the interval meets 3.5 to 5.9", |ours| ours[0].meets(3.5, 5.9)),
    ])
}
