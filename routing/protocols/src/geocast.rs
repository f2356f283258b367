//! A warning for all vehicles in an area (Füßler 2007, §4.3.4 and §5.1.3).
//!
//! From outside, contention takes it to the area. There it is flooded, or spread by a contention in which the node that
//! is farthest from the last sender goes first.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use crate::shared::flooding::{self, Floods};
pub use crate::shared::zone::Zone;
use crate::shared::{contention, wire};
use crate::{DropReason, Field, Heard, Node, Packet, PacketId, Parameters, Protocol};

/// GeoNetworking's timers (ETSI EN 302 636-4-1): from 100 ms at the sender down to 1 ms at 1,000 m.
const ETSI: Timers = Timers { max_delay_ms: 100.0, min_delay_ms: 1.0, distance_m: 1000.0, duplicates: 1 };

/// How a warning is spread.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scheme {
    Flooding(AreaFlooding),
    Contention(Timers),
    Etsi,
    HopScoped(HopFlooding),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Flooding")]
pub struct AreaFlooding {
    pub jitter_ms: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "HopScoped")]
pub struct HopFlooding {
    pub hops: u32,
    pub jitter_ms: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Contention")]
pub struct Timers {
    pub max_delay_ms: f64,
    pub min_delay_ms: f64,
    /// 0 is the radio's range.
    pub distance_m: f64,
    pub duplicates: u32,
}

impl Default for AreaFlooding {
    fn default() -> Self {
        Self { jitter_ms: flooding::DEFAULT_JITTER_MS }
    }
}

impl Default for HopFlooding {
    fn default() -> Self {
        Self { hops: 3, jitter_ms: flooding::DEFAULT_JITTER_MS }
    }
}

impl Default for Timers {
    fn default() -> Self {
        Self {
            max_delay_ms: crate::unicast::cbf::Params::default().max_delay_ms,
            min_delay_ms: 0.0,
            distance_m: 0.0,
            duplicates: 2,
        }
    }
}

impl Scheme {
    /// Every scheme, with its default parameters.
    pub fn all() -> [Self; 4] {
        [
            Self::Flooding(Default::default()),
            Self::Contention(Default::default()),
            Self::Etsi,
            Self::HopScoped(Default::default()),
        ]
    }

    /// As the command line and the JSON output spell it.
    pub fn name(&self) -> &'static str {
        self.words()[0]
    }

    pub fn title(&self) -> &'static str {
        self.words()[1]
    }

    pub fn summary(&self) -> &'static str {
        self.words()[2]
    }

    fn words(&self) -> [&'static str; 3] {
        match self {
            Self::Flooding(_) => ["flooding", "Flooding", "Every vehicle in the area repeats the warning once."],
            Self::Contention(_) => [
                "contention",
                "Contention",
                "The vehicle farthest from the sender repeats it first, and those that hear it repeated stay silent.",
            ],
            Self::Etsi => [
                "etsi",
                "ETSI timers",
                "Contention as in GeoNetworking: from 100 ms down to 1 ms at 1,000 m. One repeat silences a vehicle.",
            ],
            Self::HopScoped(_) => {
                ["hop-scoped", "Hop-scoped", "Every vehicle within a few hops repeats it once, in the area or not."]
            }
        }
    }

    fn timers(self) -> Timers {
        match self {
            Self::Contention(timers) => timers,
            Self::Etsi => ETSI,
            Self::Flooding(_) | Self::HopScoped(_) => Timers { duplicates: 0, ..Timers::default() },
        }
    }
}

impl Parameters for Scheme {
    fn fields(&mut self) -> Vec<Field<'_>> {
        match self {
            Self::Flooding(AreaFlooding { jitter_ms }) => vec![flooding::jitter_field(jitter_ms)],
            Self::Contention(Timers { max_delay_ms, min_delay_ms, distance_m, duplicates }) => {
                let longest_ms = max_delay_ms.max(0.0);
                vec![
                    Field::number(
                        "max_delay_ms",
                        max_delay_ms,
                        0.1..=200.0,
                        "The wait of a vehicle right beside the sender.",
                    ),
                    Field::number("min_delay_ms", min_delay_ms, 0.0..=longest_ms, "The wait of the farthest vehicles."),
                    Field::number(
                        "distance_m",
                        distance_m,
                        0.0..=20_000.0,
                        "From here on the wait is the least. 0 is the radio's range.",
                    ),
                    flooding::duplicates_field(duplicates),
                ]
            }
            Self::Etsi => Vec::new(),
            Self::HopScoped(HopFlooding { hops, jitter_ms }) => {
                vec![
                    Field::count("hops", hops, 1..=255, "How far it spreads. 1 is a single broadcast."),
                    flooding::jitter_field(jitter_ms),
                ]
            }
        }
    }
}

impl Timers {
    fn delay(self, range_m: f64, gained_m: f64) -> Duration {
        let share = gained_m / if self.distance_m > 0.0 { self.distance_m } else { range_m };
        let least_ms = self.min_delay_ms.min(self.max_delay_ms);
        Duration::from_secs_f64(1e-3 * least_ms) + contention::delay(self.max_delay_ms - least_ms, share)
    }
}

/// The zone is in the header of each warning. As all of a run have the same, it is kept here.
pub struct Params {
    pub scheme: Scheme,
    pub zone: Zone,
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        self.scheme.fields()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Message {
    packet: Packet,
    sender: Point,
    address_bytes: u32,
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        wire::COMMON + wire::PACKET_ID + self.address_bytes + self.packet.bytes
    }

    fn kind(&self) -> &'static str {
        "data"
    }

    fn packet(&self) -> Option<&Packet> {
        Some(&self.packet)
    }
}

#[derive(Default)]
pub struct Geocast {
    floods: Floods<Packet>,
}

fn send(node: &mut Node<'_, Geocast>, packet: Packet) {
    let Params { scheme, zone } = node.params;
    let address_bytes = if matches!(scheme, Scheme::HopScoped(_)) { 0 } else { wire::POSITION + zone.bytes() };
    node.broadcast(Message { packet: packet.hopped(), sender: node.position, address_bytes });
}

impl Protocol for Geocast {
    const FLOODS: bool = true;

    type Params = Params;
    type Message = Message;
    type Timer = PacketId;

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.floods.hear(node, packet.id.into(), 0);
        send(node, packet);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        let (Message { packet, sender, .. }, Params { scheme, zone }) = (*heard.message, node.params);
        let (tag, timers) = (packet.id.into(), scheme.timers());
        let outside_m = |position| if matches!(scheme, Scheme::HopScoped(_)) { 0.0 } else { zone.distance_m(position) };
        let [own_m, senders_m] = [node.position, sender].map(outside_m);
        let is_inside = own_m == 0.0;
        // A repeat outside the area does not stand in for one within it.
        if is_inside && senders_m > 0.0 && self.floods.knows(tag)
            || !self.floods.hear(node, tag, if is_inside { timers.duplicates } else { 1 })
            || !is_inside && own_m >= senders_m
            || !node.must_forward(packet)
        {
            return;
        }
        let delay = match *scheme {
            _ if !is_inside => timers.delay(node.range_m, senders_m - own_m),
            Scheme::HopScoped(HopFlooding { hops, .. }) if packet.hops >= hops => {
                return node.drop_packet(packet, DropReason::HopLimit);
            }
            Scheme::Flooding(AreaFlooding { jitter_ms }) | Scheme::HopScoped(HopFlooding { jitter_ms, .. }) => {
                flooding::jitter(node, jitter_ms)
            }
            Scheme::Contention(_) | Scheme::Etsi => timers.delay(node.range_m, sender.distance(node.position)),
        };
        self.floods.relay(node, (tag, packet), delay, packet.id);
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, packet: PacketId) {
        self.floods.take(packet.into()).into_iter().for_each(|packet| send(node, packet));
    }

    fn link_failed(&mut self, _: &mut Node<'_, Self>, _: NodeId, _: Message) {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Action;
    use crate::api::test_bench::{Bench, PACKET, kinds};

    /// The area reaches from x = 0 to 4,000 m.
    fn bench(scheme: Scheme, x: f64) -> Bench<Geocast> {
        Bench::new(Params { scheme, zone: Zone::Circle { centre: Point::X * 2000.0, radius_m: 2000.0 } }, x, 0.0)
    }

    fn from(x: f64) -> Message {
        Message { packet: PACKET.hopped(), sender: Point::X * x, address_bytes: 0 }
    }

    #[test]
    fn etsi_timer_falls_from_100_ms_to_1_ms_over_a_kilometre() {
        let wait_us = |x: f64| match bench(Scheme::Etsi, 100.0 + x).hear(1, None, from(100.0))[..] {
            [Action::SetTimer(delay, _)] => (delay.as_secs_f64() * 1e6).round(),
            _ => panic!(),
        };
        assert_eq!([0.0, 500.0, 1000.0, 1500.0].map(wait_us), [100_000.0, 50_500.0, 1000.0, 1000.0]);
    }

    #[test]
    fn repeat_within_the_area_silences_a_contender_but_not_a_flooder() {
        let repeats = |scheme, second_x| {
            let mut bench = bench(scheme, 100.0);
            [-50.0, second_x].into_iter().for_each(|x| _ = bench.hear(1, None, from(x)));
            kinds(&bench.pass(1.0)).len()
        };
        assert_eq!(
            [repeats(Scheme::Etsi, 150.0), repeats(Scheme::Etsi, -20.0), repeats(Scheme::all()[0], 150.0)],
            [0, 1, 1]
        );
    }

    #[test]
    fn outside_the_area_only_a_node_that_is_nearer_to_it_relays_unless_hops_are_the_scope() {
        let relays = |scheme, sender_x| !bench(scheme, -100.0).hear(1, None, from(sender_x)).is_empty();
        let [flooding, .., hop_scoped] = Scheme::all();
        assert_eq!(
            [relays(flooding, -200.0), relays(flooding, -50.0), relays(flooding, 50.0), relays(hop_scoped, 50.0)],
            [true, false, false, true]
        );
    }

    #[test]
    fn middle_of_a_bent_area_lies_within_it() {
        let corners =
            [(0.0, 0.0), (900.0, 0.0), (900.0, 50.0), (50.0, 50.0), (50.0, 900.0), (0.0, 900.0)].map(Point::from);
        let zone = Zone::polygon(&corners);
        assert!(zone.contains(zone.middle().unwrap()) && !zone.is_tangled());
        assert_eq!(zone.distance_m(Point::new(500.0, 150.0)), 100.0);
        assert!(Zone::polygon(&[corners[0], corners[2], corners[1], corners[3]]).is_tangled());
    }
}
