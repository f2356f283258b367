//! Warnings to an area, which is geocast: who sends each, who should get it, and who does when.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::geocast::Zone;
use streetlink_protocols::{Packet, PacketId};
use streetlink_radio::{Nanos, Positions, Reception};
use streetlink_traffic::Track;

use crate::reachability::Reachability;
use crate::scenario::{Mobility, nanos, tick_start_s};
use crate::{PlannedPacket, Scenario};

/// So many warnings of a recorded run are kept for replay.
const MOST_SPREADS: usize = 20;

/// Why a vehicle of the audience is not warned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Miss {
    NoPath,
    NotRepeated,
    Channel,
    Left,
}

impl Miss {
    pub const ALL: [Self; 4] = [Self::NoPath, Self::NotRepeated, Self::Channel, Self::Left];

    pub fn title(self) -> &'static str {
        self.words().0
    }

    pub fn meaning(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::NoPath => ("No path existed", "No chain of equipped vehicles joined it to the sender."),
            Self::NotRepeated => (
                "Not repeated in reach",
                "Its neighbours stayed silent: they were suppressed, outside the area, out of hops or not warned themselves.",
            ),
            Self::Channel => ("Channel", "A neighbour sent the warning, and interference or fading spoiled it."),
            Self::Left => ("Vehicle left", "It ended its trip while the warning spread."),
        }
    }
}

/// One warning.
struct Alert {
    time: Nanos,
    source: NodeId,
    origin: Point,
    /// In the order of their ids, each with its position and whether it is reachable.
    audience: Vec<(NodeId, Point, bool)>,
}

/// The warnings of a scenario, the same for every scheme.
pub struct Alerts {
    pub(crate) zone: Zone,
    bytes: u32,
    sent: Vec<Alert>,
}

impl Alerts {
    /// Spreads `count` warnings evenly over the measured time. Each is sent by the equipped vehicle that is then nearest
    /// to the hazard, and is left out if there is none within `radius_m`.
    pub fn new(scenario: &Scenario<'_>, zone: Zone, (hazard, radius_m): (Point, f64), count: u32, bytes: u32) -> Self {
        let (mut mobility, mut reachability) = (Mobility::new(scenario), Reachability::new(scenario));
        let alert = |number: u32| {
            let time = nanos(scenario.warmup_s + scenario.duration_s * (f64::from(number) + 0.5) / f64::from(count));
            mobility.advance(time);
            let vehicles = mobility.present.iter().filter(|(node, _)| *node < scenario.first_unit());
            let vehicles = vehicles.map(|(node, motion)| (*node, motion.place.position));
            let near = vehicles.clone().filter(|(_, at)| at.distance(hazard) <= radius_m);
            let (source, origin) =
                near.min_by(|one, other| one.1.distance(hazard).total_cmp(&other.1.distance(hazard)))?;
            let is_reachable = reachability.partition_of(source, time);
            let inside = vehicles.filter(|&(node, at)| node != source && zone.contains(at));
            Some(Alert {
                time,
                source,
                origin,
                audience: inside.map(|(node, at)| (node, at, is_reachable(node))).collect(),
            })
        };
        let sent = (0..count).filter_map(alert).collect();
        Self { zone, bytes, sent }
    }

    pub fn sent(&self) -> usize {
        self.sent.len()
    }

    /// Over all warnings: the audience, and those of it that are reachable.
    pub fn audience(&self) -> [u64; 2] {
        let members = || self.sent.iter().flat_map(|alert| &alert.audience);
        [members().count() as u64, members().filter(|(.., is_reachable)| *is_reachable).count() as u64]
    }

    /// How many of some other vehicles are in the area, summed over the warnings.
    pub fn count_inside(&self, tracks: &[&Track]) -> u64 {
        let places =
            self.sent.iter().flat_map(|alert| tracks.iter().filter_map(|track| track.at(tick_start_s(alert.time))));
        places.filter(|motion| self.zone.contains(motion.place.position)).count() as u64
    }

    pub(crate) fn packets(&self) -> Vec<PlannedPacket> {
        let packet = |&Alert { time, source, .. }| PlannedPacket {
            time,
            source,
            destination: Packet::NOBODY,
            bytes: self.bytes,
            distance_m: None,
            reachable: false,
        };
        self.sent.iter().map(packet).collect()
    }
}

/// What one scheme did in one scenario, over all warnings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WarningTally {
    /// Of each vehicle of an audience that was warned, in rising order.
    pub delays_ms: Vec<f64>,
    /// Those of them that were reachable.
    pub warned_reachable: u64,
    /// In the order of [`Miss::ALL`].
    pub misses: [u64; 4],
    pub frames: u64,
    /// With the MAC's framing.
    pub bytes: u64,
    /// Of the first warnings of a recorded run.
    #[serde(skip)]
    pub spreads: Vec<Spread>,
}

/// One warning, for replay.
#[derive(Clone, Debug, PartialEq)]
pub struct Spread {
    pub time: Nanos,
    pub origin: Point,
    /// In order of time.
    pub receipts: Vec<Receipt>,
    pub unwarned: Vec<(Point, Miss)>,
}

impl Spread {
    pub fn audience(&self) -> usize {
        self.warned_by(Nanos::MAX).count() + self.unwarned.len()
    }

    /// Those of the audience that have it so long after it was sent, in order of time.
    pub fn warned_by(&self, after_ns: Nanos) -> impl Iterator<Item = &Receipt> {
        self.receipts.iter().filter(move |receipt| receipt.is_audience && receipt.after_ns <= after_ns)
    }
}

/// The first copy that a node hears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Receipt {
    pub after_ns: Nanos,
    pub position: Point,
    /// Where its sender was.
    pub from: Point,
    pub is_audience: bool,
    pub has_repeated: bool,
}

#[derive(Clone, Copy)]
enum WarningState {
    Unaware,
    Missed,
    Warned(Nanos),
}

struct WarningRecord {
    /// In the order of the audience.
    states: Vec<WarningState>,
    last_frame: Nanos,
    /// Only for a recorded warning: its receipts, and each node's index among them.
    receipts: Option<(Vec<Receipt>, FxHashMap<NodeId, usize>)>,
}

/// Follows the warnings of a run.
pub(crate) struct WarningTracker<'a> {
    alerts: &'a [Alert],
    records: Vec<WarningRecord>,
    tally: WarningTally,
}

impl Alert {
    fn member(&self, node: NodeId) -> Option<usize> {
        self.audience.binary_search_by_key(&node, |(member, ..)| *member).ok()
    }
}

impl<'a> WarningTracker<'a> {
    pub(crate) fn new(alerts: &'a Alerts, is_recorded: bool) -> Self {
        let record = |(index, alert): (usize, &Alert)| WarningRecord {
            states: vec![WarningState::Unaware; alert.audience.len()],
            last_frame: alert.time,
            receipts: (is_recorded && index < MOST_SPREADS).then(Default::default),
        };
        Self {
            alerts: &alerts.sent,
            records: alerts.sent.iter().enumerate().map(record).collect(),
            tally: WarningTally::default(),
        }
    }

    pub(crate) fn aired(
        &mut self,
        (now, positions): (Nanos, &Positions),
        sender: NodeId,
        (id, bytes): (PacketId, u32),
        reception: &Reception,
    ) {
        let (alert, record) = (&self.alerts[id.0 as usize], &mut self.records[id.0 as usize]);
        (self.tally.frames, self.tally.bytes, record.last_frame) =
            (self.tally.frames + 1, self.tally.bytes + u64::from(bytes), now);
        let (warned, missed) = (WarningState::Warned(now - alert.time), WarningState::Missed);
        for (node, state) in
            reception.decoded().map(|node| (node, warned)).chain(reception.missed().map(|node| (node, missed)))
        {
            if let Some(member) =
                alert.member(node).filter(|&member| !matches!(record.states[member], WarningState::Warned(_)))
            {
                record.states[member] = state;
            }
        }
        let position = |node| positions.place(node).map(|place| place.position);
        let (Some((receipts, indices)), Some(from)) = (&mut record.receipts, position(sender)) else { return };
        indices.get(&sender).into_iter().for_each(|&index| receipts[index].has_repeated = true);
        for (node, position) in
            reception.decoded().filter(|&node| node != alert.source).filter_map(|node| Some((node, position(node)?)))
        {
            indices.entry(node).or_insert_with(|| {
                let is_audience = alert.member(node).is_some();
                receipts.push(Receipt { after_ns: now - alert.time, position, from, is_audience, has_repeated: false });
                receipts.len() - 1
            });
        }
    }

    pub(crate) fn close(self, scenario: &Scenario<'_>) -> WarningTally {
        let mut tally = self.tally;
        for (alert, record) in self.alerts.iter().zip(self.records) {
            let mut unwarned = Vec::new();
            for (&(node, position, is_reachable), states) in alert.audience.iter().zip(record.states) {
                let miss = match states {
                    WarningState::Warned(delay_ns) => {
                        tally.delays_ms.push(delay_ns as f64 / 1e6);
                        tally.warned_reachable += u64::from(is_reachable);
                        continue;
                    }
                    _ if !is_reachable => Miss::NoPath,
                    WarningState::Missed => Miss::Channel,
                    WarningState::Unaware if scenario.motion(node, record.last_frame).is_none() => Miss::Left,
                    WarningState::Unaware => Miss::NotRepeated,
                };
                tally.misses[miss as usize] += 1;
                unwarned.push((position, miss));
            }
            tally.spreads.extend(record.receipts.map(|(receipts, _)| Spread {
                time: alert.time,
                origin: alert.origin,
                receipts,
                unwarned,
            }));
        }
        tally.delays_ms.sort_by(f64::total_cmp);
        tally
    }
}
