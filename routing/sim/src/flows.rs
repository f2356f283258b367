//! Who sends what to whom, and when.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Bounds, NodeId, Point};
use streetlink_radio::Nanos;
use streetlink_traffic::Track;

use crate::reachability::Reachability;
use crate::scenario::{nanos, tick_start_s};
use crate::{Scenario, Stream};

/// Both ends of a random flow stay this long after its last packet, so that the packet can arrive.
pub(crate) const LINGER_S: f64 = 1.0;
/// Sources tried for one random flow before it is left out.
const SOURCE_TRIES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub source: NodeId,
    pub destination: NodeId,
    /// From the end of the warm-up.
    pub start_s: f64,
    pub packets: u32,
    pub interval_s: f64,
    pub bytes: u32,
}

/// Flows between random pairs of nodes, which start at random times.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Random")]
pub struct RandomFlows {
    pub pairs: u32,
    pub packets: u32,
    pub interval_s: f64,
    pub bytes: u32,
    pub min_distance_m: f64,
    pub max_distance_m: f64,
    /// Whether all distances are equally likely. Otherwise all pairs are, which favours the far ones.
    pub even_distances: bool,
}

impl Default for RandomFlows {
    fn default() -> Self {
        Self {
            pairs: 100,
            packets: 10,
            interval_s: 0.5,
            bytes: 256,
            min_distance_m: 200.0,
            max_distance_m: 2000.0,
            even_distances: true,
        }
    }
}

/// When and where a track is at all. It rules most tracks out as the end of a flow without a look at their fixes.
struct Outline {
    node: NodeId,
    span_s: [f64; 2],
    bounds: Bounds,
    is_unbroken: bool,
}

impl Outline {
    fn new((index, track): (usize, &&Track)) -> Option<Self> {
        Some(Self {
            node: NodeId::new(index),
            span_s: [track.legs.first()?.first()?.time_s, track.legs.last()?.last()?.time_s],
            bounds: Bounds::of(track.legs.iter().flatten().map(|fix| fix.place.position))?,
            is_unbroken: track.legs.len() == 1,
        })
    }

    fn comes_within(&self, distance_m: f64, of: Point) -> bool {
        of.clamp(self.bounds.min, self.bounds.max).distance(of) <= distance_m
    }
}

impl RandomFlows {
    /// Fewer flows than `pairs` come back if too few nodes are the right distance apart for long enough.
    pub fn draw(&self, scenario: &Scenario<'_>) -> Vec<Flow> {
        let mut rng = Stream::Flows.rng(scenario.seed);
        let packets = self.packets.min((scenario.duration_s / self.interval_s).ceil() as u32).max(1);
        let length_s = f64::from(packets - 1) * self.interval_s;
        let outlines: Vec<Outline> = scenario.vehicles().iter().enumerate().filter_map(Outline::new).collect();
        let mut draw_one = || {
            let start_s = rng.random::<f64>() * (scenario.duration_s - length_s);
            let from_s = tick_start_s(nanos(scenario.warmup_s + start_s));
            let to_s = scenario.warmup_s + (start_s + length_s + LINGER_S).min(scenario.duration_s);
            let stays = |outline: &&Outline| {
                outline.span_s[0] <= from_s
                    && outline.span_s[1] >= to_s
                    && (outline.is_unbroken || scenario.nodes[outline.node.index()].exists_throughout(from_s, to_s))
            };
            let position = |outline: &Outline| Some(scenario.nodes[outline.node.index()].at(from_s)?.place.position);
            let flow = |source, destination| Flow {
                source,
                destination,
                start_s,
                packets,
                interval_s: self.interval_s,
                bytes: self.bytes,
            };
            let staying: Vec<&Outline> = outlines.iter().filter(stays).collect();
            (0..SOURCE_TRIES.min(4 * staying.len())).find_map(|_| {
                let source = *staying.choose(&mut rng)?;
                let from = position(source)?;
                // Far nodes outnumber near ones in proportion to distance; this weight evens that out.
                let nearest_m = self.min_distance_m.max(1.0);
                let weight = |end: &Outline, at_least: f64| {
                    let farthest_m = if self.even_distances {
                        self.max_distance_m.min(nearest_m / at_least)
                    } else {
                        self.max_distance_m
                    };
                    let is_near = end.node != source.node && end.comes_within(farthest_m + 1.0, from);
                    let distance_m = from.distance(is_near.then(|| position(end))??);
                    let fits = (self.min_distance_m..=self.max_distance_m).contains(&distance_m);
                    fits.then_some(if self.even_distances { nearest_m / distance_m.max(1.0) } else { 1.0 })
                };
                // Trial and error looks at few tracks where many fit. Weighing them all gives the same odds.
                let mut try_one = || {
                    let (end, least) = (*staying.choose(&mut rng)?, rng.random::<f64>());
                    (weight(end, least)? > least).then_some(end)
                };
                let destination = (0..staying.len()).find_map(|_| try_one()).or_else(|| {
                    staying.choose_weighted(&mut rng, |end| weight(end, 0.0).unwrap_or(0.0)).ok().copied()
                })?;
                Some(flow(source.node, destination.node))
            })
        };
        (0..self.pairs).filter_map(|_| draw_one()).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedPacket {
    pub time: Nanos,
    pub source: NodeId,
    pub destination: NodeId,
    pub bytes: u32,
    /// `None` if the destination does not exist when the packet is sent.
    pub distance_m: Option<f64>,
    pub reachable: bool,
}

/// The packets of a scenario in order of time, the same for every protocol.
#[derive(Debug, Default)]
pub struct Schedule {
    pub packets: Vec<PlannedPacket>,
    /// Packets that are not sent because they fall after the measured time.
    pub too_late: u64,
    /// Packets that are not sent because their source does not exist at the time.
    pub source_absent: u64,
}

impl Schedule {
    pub fn new(scenario: &Scenario<'_>, flows: &[Flow]) -> Self {
        let mut schedule = Self::default();
        for &Flow { source, destination, start_s, packets, interval_s, bytes } in flows {
            for number in 0..packets {
                let time = nanos(scenario.warmup_s + start_s + f64::from(number) * interval_s);
                if time >= scenario.measured().end {
                    schedule.too_late += u64::from(packets - number);
                    break;
                }
                let Some(from) = scenario.motion(source, time) else {
                    schedule.source_absent += 1;
                    continue;
                };
                let distance_m =
                    scenario.motion(destination, time).map(|to| to.place.position.distance(from.place.position));
                schedule.packets.push(PlannedPacket { time, source, destination, bytes, distance_m, reachable: false });
            }
        }
        schedule.packets.sort_by_key(|packet| packet.time);
        let mut reachability = Reachability::new(scenario);
        for packet in &mut schedule.packets {
            packet.reachable = reachability.connects(packet.source, packet.destination, packet.time);
        }
        schedule
    }
}
