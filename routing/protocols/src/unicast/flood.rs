//! Flooding as a routing protocol (Füßler 2007, §2.5.1).

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;

use crate::shared::flooding::{self, Floods};
use crate::shared::wire;
use crate::{DropReason, Field, Heard, Node, Packet, PacketId, Parameters, Protocol};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Flood")]
pub struct Params {
    pub ttl: u32,
    pub jitter_ms: f64,
    pub duplicates: u32,
}

impl Default for Params {
    fn default() -> Self {
        Self { ttl: 255, jitter_ms: flooding::DEFAULT_JITTER_MS, duplicates: 0 }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::count("ttl", &mut self.ttl, 1..=255, "The hops that a flood spreads, within the study's hop limit."),
            flooding::jitter_field(&mut self.jitter_ms),
            flooding::duplicates_field(&mut self.duplicates),
        ]
    }

    fn extensions(&self) -> Vec<&'static str> {
        crate::api::parameters::in_use([(
            self.duplicates > 0,
            "a vehicle that hears others relay a packet stays silent",
        )])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message(pub Packet);

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        wire::COMMON + wire::PACKET_ID + wire::ADDRESS + self.0.bytes
    }

    fn kind(&self) -> &'static str {
        "data"
    }

    fn packet(&self) -> Option<&Packet> {
        Some(&self.0)
    }
}

#[derive(Default)]
pub struct Flood {
    floods: Floods<Packet>,
}

impl Protocol for Flood {
    const USES_POSITIONS: bool = false;
    const FLOODS: bool = true;

    type Params = Params;
    type Message = Message;
    type Timer = PacketId;

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.floods.hear(node, packet.id.into(), 0);
        if node.must_forward(packet) {
            node.explain("Flood", "To all neighbours, each of which repeats it once.");
            node.broadcast(Message(packet.hopped()));
        }
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        let packet = heard.message.0;
        if !self.floods.hear(node, packet.id.into(), node.params.duplicates) || !node.must_forward(packet) {
            return;
        } else if packet.hops >= node.params.ttl {
            return node.drop_packet(packet, DropReason::HopLimit);
        }
        let delay = flooding::jitter(node, node.params.jitter_ms);
        self.floods.relay(node, (packet.id.into(), packet), delay, packet.id);
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, packet: PacketId) {
        if let Some(packet) = self.floods.take(packet.into()) {
            node.explain("Flood", "It has heard the packet for the first time, and repeats it.");
            node.broadcast(Message(packet.hopped()));
        }
    }

    fn link_failed(&mut self, _: &mut Node<'_, Self>, _: NodeId, _: Message) {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Action;
    use crate::api::test_bench::{Bench, all_sent};

    const COPY: Packet = Packet { hops: 2, ..crate::api::test_bench::PACKET };

    #[test]
    fn packet_is_repeated_once_unless_enough_others_have_done_so() {
        for (duplicates, is_repeated) in [(0, true), (3, true), (2, false)] {
            let mut bench = Bench::<Flood>::new(Params { duplicates, ..Params::default() }, 0.0, 0.0);
            (1..=3).for_each(|from| _ = bench.hear(from, None, Message(COPY)));
            assert_eq!(
                all_sent(&bench.pass(1.0)),
                Vec::from_iter(is_repeated.then_some((None, Message(COPY.hopped()))))
            );
        }
    }

    #[test]
    fn flood_ends_at_its_ttl() {
        let mut bench = Bench::<Flood>::new(Params { ttl: 2, ..Params::default() }, 0.0, 0.0);
        assert_eq!(bench.hear(1, None, Message(COPY)), [Action::Drop(COPY, DropReason::HopLimit)]);
    }
}
