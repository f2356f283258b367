//! CBF against greedy forwarding as nodes move faster, and in a sparse network.

use super::claim::Test;
use super::series::{BYTES, DELIVERY, HOP_DELAY_MS, Measure, Series, lead, rise};
use super::{Claim, ExperimentRunner, Figure};
use crate::{Results, Traffic};

const SPEEDS_MPS: [f64; 4] = [0.0, 10.0, 30.0, 50.0];
/// In the order of the study's protocols.
const NAMES: [&str; 5] = ["area", "active", "basic", "optimised greedy", "plain greedy"];
const AREA: usize = 0;
const ACTIVE: usize = 1;
const BASIC: usize = 2;
const OPTIMISED: usize = 3;
const PLAIN: usize = 4;
const SCHEMES: [usize; 3] = [AREA, ACTIVE, BASIC];

pub(super) fn mobility(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let with = |vehicles: u32, speed_mps: f64| {
        runner.run(|study| {
            if let Traffic::RandomWaypoint(waypoint) = &mut study.traffic {
                (waypoint.vehicles, waypoint.max_speed_mps) = (vehicles, speed_mps);
            }
            study.protocols.truncate(PLAIN + usize::from(speed_mps == 50.0));
        })
    };
    let runs: Vec<Results> = SPEEDS_MPS.into_iter().map(|speed_mps| with(300, speed_mps)).collect::<Option<_>>()?;
    let (sparse, [still, .., fast]) = (with(200, 0.0)?, &runs[..]) else { return None };
    let speeds = || runs.iter().zip(SPEEDS_MPS);
    let delivery = |protocol: usize| {
        speeds().map(move |(run, speed)| {
            Figure::share(format!("{} at {speed} m/s", NAMES[protocol]), Series::of(run, protocol, DELIVERY).estimate())
        })
    };
    let gap = |run: &Results, place: &str, (quantity, measure): (&str, Measure), pair: [usize; 2]| {
        let [more, less] = pair.map(|protocol| NAMES[protocol]);
        Figure::new(format!("{quantity}, {more} less {less} {place}"), lead(run, pair, measure).estimate())
    };
    let at_all_speeds = |measure, pairs: &[[usize; 2]]| -> Vec<Figure> {
        let of_pair = |&pair| speeds().map(move |(run, speed)| gap(run, &format!("at {speed} m/s"), measure, pair));
        pairs.iter().flat_map(of_pair).collect()
    };
    let (bytes, delay) = (("bytes per packet", BYTES), ("ms per hop", HOP_DELAY_MS));
    let growth = |scheme: usize| {
        let gain = Series::of(fast, scheme, BYTES).gain_over(&Series::of(still, scheme, BYTES));
        Figure::new(format!("growth from 0 to 50 m/s, {}", NAMES[scheme]), gain.estimate())
    };
    Some(vec![
        Claim::new(
            "CBF delivers nearly all packets at up to 50 m/s",
            Test::AtLeast(0.95),
            SCHEMES.into_iter().flat_map(delivery),
        ),
        Claim::new("So does greedy forwarding with the MAC's callback", Test::AtLeast(0.95), delivery(OPTIMISED)),
        Claim::new(
            "Active selection delivers the least of the three at high speed",
            Test::Positive,
            [AREA, BASIC].map(|other| gap(fast, "at 50 m/s", ("delivery", DELIVERY), [other, ACTIVE])),
        ),
        Claim::new(
            "Greedy forwarding without the callback and with 2 s beacons falls to 0.2 at 50 m/s",
            Test::AboutShare(0.2),
            [Figure::share("delivery", Series::of(fast, PLAIN, DELIVERY).estimate())],
        ),
        Claim::new(
            "In a sparse network, basic suppression delivers the most",
            Test::Positive,
            [AREA, ACTIVE, OPTIMISED]
                .map(|other| gap(&sparse, "with 200 nodes", ("delivery", DELIVERY), [BASIC, other])),
        ),
        Claim::new(
            "Bytes on air rank area < active < basic",
            Test::Positive,
            at_all_speeds(bytes, &[[ACTIVE, AREA], [BASIC, ACTIVE]]),
        ),
        Claim::new(
            "CBF's bytes on air are nearly flat in speed",
            Test::Within([-0.1, 0.1], [-0.25, 0.25]),
            SCHEMES.map(growth),
        ),
        Claim::new(
            "Every CBF scheme sends fewer bytes than greedy forwarding with its beacons",
            Test::Positive,
            at_all_speeds(bytes, &SCHEMES.map(|scheme| [OPTIMISED, scheme])),
        ),
        Claim::new(
            "The bytes of greedy forwarding grow with speed",
            Test::Positive,
            [Figure::new("bytes per packet, 50 m/s less 0", rise([fast, still], OPTIMISED, BYTES).estimate())],
        ),
        Claim::new(
            "Of the three schemes, basic suppression has the shortest delay for each hop",
            Test::Positive,
            at_all_speeds(delay, &[[AREA, BASIC], [ACTIVE, BASIC]]),
        ),
        Claim::new(
            "Above 30 m/s, a hop of greedy forwarding takes longer than one of CBF",
            Test::Positive,
            SCHEMES.map(|scheme| gap(fast, "at 50 m/s", delay, [OPTIMISED, scheme])),
        ),
    ])
}
