//! The kinds of run: of a protocol, of the awareness messages alone, and of warnings to an area.

use streetlink_protocols::geocast::{self, Geocast, Scheme};
use streetlink_protocols::{Protocol, ProtocolSpec, ProtocolVisitor};

use super::{Carrying, Engine, Services};
use crate::awareness::AwarenessMeter;
use crate::beliefs::Auditor;
use crate::hazard::WarningTracker;
use crate::reachability::Reachability;
use crate::silent::Silent;
use crate::{
    Alerts, AwarenessTally, Books, Fate, KeepGoing, LossCause, Measuring, PacketRecord, PlannedPacket, Scenario, Truth,
    UnitHearing, WarningTally, reach_within,
};

/// Runs one protocol through a scenario. `packets` are in order of time. `truth` only scores the nodes' beliefs,
/// and has the run recorded for as many seconds as it has snapshots.
pub fn run_protocol(
    scenario: &Scenario<'_>,
    packets: &[PlannedPacket],
    truth: &Truth,
    protocol: &ProtocolSpec,
    keep_going: KeepGoing<'_>,
) -> Option<Books> {
    run_protocol_with(scenario, packets, truth, (protocol, Services::default()), keep_going)
}

/// As [`run_protocol`], with a location service or replies.
pub fn run_protocol_with(
    scenario: &Scenario<'_>,
    packets: &[PlannedPacket],
    truth: &Truth,
    (protocol, services): (&ProtocolSpec, Services),
    keep_going: KeepGoing<'_>,
) -> Option<Books> {
    run_protocol_carrying(scenario, packets, truth, (protocol, services, Carrying::default()), keep_going)
}

/// As [`run_protocol_with`], with a deadline. `packets` should have been through [`reach_within`] with it.
pub fn run_protocol_carrying(
    scenario: &Scenario<'_>,
    packets: &[PlannedPacket],
    truth: &Truth,
    (protocol, services, carrying): (&ProtocolSpec, Services, Carrying),
    keep_going: KeepGoing<'_>,
) -> Option<Books> {
    struct Run<'a>(&'a Scenario<'a>, &'a [PlannedPacket], &'a Truth, (Services, Carrying), KeepGoing<'a>);

    impl ProtocolVisitor for Run<'_> {
        type Output = Option<Books>;

        #[inline(never)]
        fn visit<P: Protocol>(self, params: &P::Params) -> Option<Books> {
            let Self(scenario, packets, truth, (services, carrying), keep_going) = self;
            let auditor = P::HAS_BELIEFS.then(|| Auditor::new(&scenario.links.map().graph, truth));
            let engine = Engine::<P> { auditor, ..Engine::new(scenario, params) }.with_services(services);
            let engine = engine.with_carrying(carrying).recorded(packets, truth.snapshots.len());
            let mut engine = engine.run(packets, keep_going)?;
            if carrying.deadline_s > 0.0 {
                let mut replies: Vec<PlannedPacket> = engine.ledger.replies().map(|reply| *reply).collect();
                reach_within(scenario, &mut replies, carrying.deadline_s, keep_going)?;
                engine.ledger.replies().zip(replies).for_each(|(booked, reply)| *booked = reply);
            }
            let mut books = engine.ledger.close();
            if carrying.deadline_s > 0.0 && !P::USES_POSITIONS {
                book_uncarried(scenario, &mut books);
            }
            Some(Books {
                beliefs: engine.auditor.map(|auditor| auditor.tally),
                recording: engine.recorder.map(|recorder| recorder.finish(&books.packets)),
                location: engine.locating.map(|locating| locating.tally),
                node_s: engine.node_s,
                ..books
            })
        }
    }

    protocol.accept(Run(scenario, packets, truth, (services, carrying), keep_going))
}

/// A protocol that does not carry is not at fault for a packet that only carrying could have delivered.
fn book_uncarried(scenario: &Scenario<'_>, Books { packets, replies, .. }: &mut Books) {
    for records in [packets.iter_mut().collect::<Vec<_>>(), replies.iter_mut().map(|(_, reply)| reply).collect()] {
        let mut reachability = Reachability::new(scenario);
        for PacketRecord { planned, fate, .. } in records {
            if let Fate::Lost { cause, .. } = fate
                && planned.reachable
                && !reachability.connects(planned.source, planned.destination, planned.time)
            {
                *cause = LossCause::NotCarried;
            }
        }
    }
}

/// Runs the awareness broadcasts of a scenario among its vehicles, on a channel that carries nothing else.
pub fn run_awareness(scenario: &Scenario<'_>, is_recorded: bool, keep_going: KeepGoing<'_>) -> Option<AwarenessTally> {
    run_awareness_measuring(scenario, Measuring::default(), is_recorded, keep_going)
}

/// As [`run_awareness`], with what is measured. The roadside units take part if they broadcast.
pub fn run_awareness_measuring(
    scenario: &Scenario<'_>,
    measuring: Measuring,
    is_recorded: bool,
    keep_going: KeepGoing<'_>,
) -> Option<AwarenessTally> {
    let scenario = &if scenario.has_unit_broadcasts() { scenario.clone() } else { scenario.without_units() };
    let meter = AwarenessMeter::new(scenario, measuring);
    let samples_load = is_recorded || meter.is_limited();
    let engine = Engine::<Silent> { meter: Some(meter), ..Engine::new(scenario, &Silent) };
    let engine = engine.recorded(&[], samples_load.into()).run(&[], keep_going)?;
    let load = engine.recorder.map(|recorder| recorder.meter.cells()).unwrap_or_default();
    let mut tally = engine.meter?.close([engine.medium.busy_s(), engine.node_s], load);
    tally.load.retain(|_| is_recorded);
    Some(tally)
}

/// Runs the awareness messages and the units' broadcasts, and tells how each unit is heard by the vehicles within a distance.
pub fn run_unit_hearing(scenario: &Scenario<'_>, within_m: f64, keep_going: KeepGoing<'_>) -> Option<Vec<UnitHearing>> {
    let engine = Engine::<Silent> {
        meter: Some(AwarenessMeter::of_units(scenario, within_m)),
        ..Engine::new(scenario, &Silent)
    };
    Some(engine.run(&[], keep_going)?.meter?.into_hearings())
}

/// Spreads the warnings of a scenario by one scheme, on a channel that carries only them and any awareness messages.
#[doc(alias = "DENM")]
pub fn run_geocast(
    scenario: &Scenario<'_>,
    alerts: &Alerts,
    scheme: Scheme,
    is_recorded: bool,
    keep_going: KeepGoing<'_>,
) -> Option<WarningTally> {
    let params = geocast::Params { scheme, zone: alerts.zone.clone() };
    let engine = Engine::<Geocast> {
        warning_tracker: Some(WarningTracker::new(alerts, is_recorded)),
        ..Engine::new(scenario, &params)
    };
    Some(engine.wired_into(&alerts.zone).run(&alerts.packets(), keep_going)?.warning_tracker?.close(scenario))
}
