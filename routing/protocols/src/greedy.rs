//! Greedy forwarding with beacons: GPSR without its perimeter mode (Füßler et al. 2003, §5.1).

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;

use crate::beaconed::{Beaconed, Habits, Header, Strategy};
use crate::beaconing::{self, Neighbours};
use crate::{DropReason, Field, Node, Packet, Parameters};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Greedy")]
pub struct Params {
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub implicit_beacons: bool,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            implicit_beacons: true,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields =
            beaconing::fields(&mut self.beacon_interval_s, &mut self.expiry_intervals, &mut self.mac_callback);
        fields.push(beaconing::implicit_field(&mut self.implicit_beacons));
        fields
    }
}

pub type Greedy = Beaconed<MostProgress>;

pub struct MostProgress;

impl Strategy for MostProgress {
    type Params = Params;
    type Header = ();

    fn habits(params: &Params) -> Habits {
        let Params { beacon_interval_s, expiry_intervals, mac_callback, implicit_beacons } = *params;
        Habits { beacon_interval_s, expiry_intervals, mac_callback, implicit_beacons }
    }

    fn choose(
        node: &Node<'_, Greedy>,
        neighbours: &Neighbours<()>,
        packet: &Packet,
        (): (),
        _: Option<NodeId>,
    ) -> Result<(NodeId, ()), DropReason> {
        node.explain_greedy();
        Ok((neighbours.greediest(node.position, packet.target).ok_or(DropReason::NoCloserNeighbour)?.id, ()))
    }
}

impl Header for () {
    fn bytes(&self) -> u32 {
        0
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use streetlink_mapdata::Point;

    use super::*;
    use crate::beaconed::{BeaconTimer, Message};
    use crate::bench::{Bench, OWN, PACKET, next_hop, sent};
    use crate::{Action, Protocol};

    /// At the origin, with neighbours 1, 2 and 3 at x = -50, 100 and 200.
    fn bench(params: Params) -> Bench<Greedy> {
        let mut bench = Bench::new(params, 0.0, 0.0);
        for (id, x) in [(1, -50.0), (2, 100.0), (3, 200.0)] {
            bench.hear(id, None, Message::Beacon { position: Point::new(x, 0.0) });
        }
        bench
    }

    #[test]
    fn packet_goes_to_the_most_progress_or_straight_to_its_destination() {
        let mut bench = bench(Params::default());
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(3));
        assert_eq!(next_hop(&bench.originate(Packet { destination: NodeId(1), ..PACKET })), Some(1));
    }

    #[test]
    fn neighbours_expire_after_three_and_a_half_intervals() {
        let mut bench = bench(Params::default());
        bench.now = Duration::from_millis(3500);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(3));
        bench.now = Duration::from_millis(3501);
        assert_eq!(bench.originate(PACKET), [Action::Drop(PACKET, DropReason::NoCloserNeighbour)]);
    }

    #[test]
    fn failed_link_with_callback_reroutes_and_reclaims_the_queue() {
        let mut bench = bench(Params::default());
        let first = bench.originate(PACKET);
        let second = bench.fail(&first);
        assert_eq!((&second[0], next_hop(&second)), (&Action::Reclaim(NodeId(3)), Some(2)));
        assert_eq!(sent(&second).unwrap().1, sent(&first).unwrap().1, "a failed hop is not counted");
    }

    #[test]
    fn failed_link_without_callback_loses_the_packet_and_keeps_the_neighbour() {
        let mut bench = bench(Params { mac_callback: false, ..Params::default() });
        let first = bench.originate(PACKET);
        assert_eq!(bench.fail(&first), [Action::Drop(PACKET, DropReason::LinkFailed)]);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(3));
    }

    #[test]
    fn overheard_data_is_a_beacon_and_is_not_forwarded() {
        let mut bench = bench(Params::default());
        let data =
            Message::Data { packet: PACKET, position: Some(Point::new(240.0, 0.0)), header: (), arrival: ((), None) };
        assert_eq!(bench.hear(4, Some(NodeId(5)), data), []);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(4));
    }

    #[test]
    fn sending_data_postpones_the_beacon_only_with_implicit_beacons() {
        for implicit_beacons in [true, false] {
            let mut bench = bench(Params { implicit_beacons, ..Params::default() });
            let started = bench.call(Greedy::start);
            let Action::SetTimer(delay, _) = started[0] else { panic!() };
            bench.now = delay;
            bench.originate(PACKET);
            assert_eq!(sent(&bench.call(|greedy, node| greedy.timer(node, BeaconTimer))).is_none(), implicit_beacons);
        }
    }

    #[test]
    fn packet_at_the_hop_limit_is_dropped_unless_it_has_arrived() {
        let mut bench = bench(Params::default());
        let (spent, arrived) = (Packet { hops: 64, ..PACKET }, Packet { hops: 64, destination: OWN, ..PACKET });
        let mut hear = |packet| {
            bench.hear(1, Some(OWN), Message::Data { packet, position: None, header: (), arrival: ((), None) })
        };
        assert_eq!(
            (hear(spent), hear(arrived)),
            (vec![Action::Drop(spent, DropReason::HopLimit)], vec![Action::Deliver(arrived)])
        );
    }
}
