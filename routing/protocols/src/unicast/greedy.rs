//! Greedy forwarding with beacons: GPSR without its perimeter mode (Füßler et al. 2003, §5.1), and the ways of allowing
//! for a neighbour's movement since its last beacon (Füßler 2007, §4.3.3).

use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use crate::api::node::fix_time;
use crate::api::parameters::{choice, in_use};
use crate::shared::beaconed::{BeaconSettings, Beaconed, Header, Strategy};
use crate::shared::beaconing::{self, Neighbour, Neighbours};
use crate::{DropReason, Field, Node, Packet, Parameters};

/// Two positions that are closer in time, as those of implicit beacons can be, give no useful velocity.
const LEAST_BASELINE: Duration = Duration::from_millis(250);

choice! {
    Anticipation {
        /// A neighbour is where it was last heard.
        Off,
        /// Beacons carry the velocity.
        Active,
        /// The velocity follows from two beacons.
        Passive,
        /// Only a neighbour that cannot have left the range is chosen.
        Defensive,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Greedy")]
pub struct Params {
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
    pub implicit_beacons: bool,
    pub anticipation: Anticipation,
    pub max_speed_mps: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
            implicit_beacons: true,
            anticipation: Anticipation::Off,
            max_speed_mps: 50.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = beaconing::fields(
            &mut self.beacon_interval_s,
            &mut self.expiry_intervals,
            &mut self.mac_callback,
            &mut self.link_margin_db,
        );
        fields.extend([
            beaconing::implicit_field(&mut self.implicit_beacons),
            Field::choice(
                "anticipation",
                &mut self.anticipation,
                "How a neighbour's movement since its last beacon is allowed for.",
            ),
            Field::number(
                "max_speed_mps",
                &mut self.max_speed_mps,
                0.0..=100.0,
                "Defensive selection takes no vehicle to be faster.",
            ),
        ]);
        fields
    }

    fn extensions(&self) -> Vec<&'static str> {
        in_use([beaconing::link_rule(self.link_margin_db)])
    }
}

pub type Greedy = Beaconed<MostProgress>;

pub struct MostProgress;

/// How a neighbour moves.
#[derive(Default)]
pub struct Course {
    velocity: Point,
    is_told: bool,
    /// The fix from which the next velocity is worked out.
    last: Option<(Point, Duration)>,
}

fn age_s(node: &Node<'_, Greedy>, neighbour: &Neighbour<Course>) -> f64 {
    (fix_time(node.now) - fix_time(neighbour.heard())).as_secs_f64()
}

fn estimate(node: &Node<'_, Greedy>, neighbour: &Neighbour<Course>) -> Point {
    match node.params.anticipation {
        Anticipation::Off | Anticipation::Defensive => neighbour.position,
        Anticipation::Active | Anticipation::Passive => {
            neighbour.position + age_s(node, neighbour) * neighbour.extra.velocity
        }
    }
}

impl Strategy for MostProgress {
    type Params = Params;
    type Header = ();
    type Memory = Course;

    fn beacon_settings(params: &Params) -> BeaconSettings {
        let Params {
            beacon_interval_s,
            expiry_intervals,
            mac_callback,
            implicit_beacons,
            anticipation,
            link_margin_db,
            ..
        } = *params;
        let tells_velocity = anticipation == Anticipation::Active;
        BeaconSettings {
            beacon_interval_s,
            expiry_intervals,
            mac_callback,
            implicit_beacons,
            tells_velocity,
            link_margin_db,
        }
    }

    #[inline]
    fn note(course: &mut Course, time: Duration, position: Point, velocity: Option<Point>) {
        match (velocity, course.last) {
            (Some(velocity), _) => (course.velocity, course.is_told) = (velocity, true),
            (None, Some((_, then))) if course.is_told || time < then + LEAST_BASELINE => {}
            (None, last) => {
                if let Some((before, then)) = last {
                    course.velocity = (position - before) / (fix_time(time) - fix_time(then)).as_secs_f64();
                }
                course.last = Some((position, time));
            }
        }
    }

    fn trusts(node: &Node<'_, Greedy>, neighbour: &Neighbour<Course>) -> bool {
        let distance_m = node.position.distance(estimate(node, neighbour));
        match node.params.anticipation {
            Anticipation::Off => true,
            Anticipation::Active | Anticipation::Passive => distance_m <= node.range_m,
            Anticipation::Defensive => {
                distance_m + 2.0 * node.params.max_speed_mps * age_s(node, neighbour) <= node.range_m
            }
        }
    }

    fn expects(node: &Node<'_, Greedy>, neighbour: &Neighbour<Course>) -> Option<Point> {
        Some(estimate(node, neighbour))
    }

    fn choose(
        node: &Node<'_, Greedy>,
        neighbours: &Neighbours<Course>,
        packet: &Packet,
        (): (),
        _: Option<NodeId>,
    ) -> Result<(NodeId, ()), DropReason> {
        let best = |must_be_trusted: bool| {
            let remaining_m = |neighbour: &Neighbour<Course>| estimate(node, neighbour).distance(packet.target);
            let own_m = node.position.distance(packet.target);
            let candidates = neighbours.all().iter().filter(|neighbour| {
                remaining_m(neighbour) < own_m && (!must_be_trusted || Self::trusts(node, neighbour))
            });
            Some((beaconing::best(candidates, remaining_m)?.id, ()))
        };
        match node.params.anticipation {
            Anticipation::Off => node.explain_greedy(),
            Anticipation::Active | Anticipation::Passive => node.explain(
                "Greedy",
                "To the neighbour that, by its course, is now in range and nearest to the destination.",
            ),
            Anticipation::Defensive => node.explain(
                "Greedy",
                "To the neighbour nearest to the destination of those that cannot have left the range.",
            ),
        }
        let gamble = || {
            best(false).inspect(|_| {
                node.explain("Greedy", "No neighbour with progress is sure to be in range, so the best is tried.")
            })
        };
        best(true).or_else(gamble).ok_or(DropReason::NoCloserNeighbour)
    }
}

impl Header for () {
    fn bytes(&self) -> u32 {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::test_bench::{Bench, OWN, PACKET, next_hop, sent};
    use crate::shared::beaconed::{BeaconTimer, Message};
    use crate::{Action, Protocol};

    /// At the origin, with neighbours 1, 2 and 3 at x = -50, 100 and 200.
    fn bench(params: Params) -> Bench<Greedy> {
        let mut bench = Bench::new(params, 0.0, 0.0);
        for (id, x) in [(1, -50.0), (2, 100.0), (3, 200.0)] {
            bench.hear(id, None, Message::Beacon { velocity: None, position: Point::new(x, 0.0) });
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
        let data = Message::Data {
            packet: PACKET,
            velocity: None,
            position: Some(Point::new(240.0, 0.0)),
            header: (),
            arrival: ((), None),
        };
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
    fn each_anticipation_passes_over_the_neighbour_that_it_has_reason_to_doubt() {
        // Neighbour 3 drives off at 20 m/s, and is at 260 m when the packet is sent. Neighbour 2 stands at 100 m.
        let choice = |anticipation| {
            let mut bench = bench(Params { anticipation, max_speed_mps: 20.0, ..Params::default() });
            bench.now = Duration::from_secs(1);
            let velocity = (anticipation == Anticipation::Active).then_some([20.0, 0.0]);
            bench.hear(3, None, Message::Beacon { position: Point::new(220.0, 0.0), velocity });
            bench.now = Duration::from_secs(2);
            let early = bench.originate(PACKET);
            let Action::Expect { position, .. } = early[1] else { panic!() };
            bench.now = Duration::from_secs(3);
            (position.x, next_hop(&bench.originate(PACKET)).unwrap())
        };
        use Anticipation::*;
        assert_eq!([Off, Active, Passive, Defensive].map(choice), [(220.0, 3), (240.0, 2), (240.0, 2), (100.0, 2)]);
    }

    #[test]
    fn packet_at_the_hop_limit_is_dropped_unless_it_has_arrived() {
        let mut bench = bench(Params::default());
        let (spent, arrived) = (Packet { hops: 64, ..PACKET }, Packet { hops: 64, destination: OWN, ..PACKET });
        let mut hear = |packet| {
            bench.hear(
                1,
                Some(OWN),
                Message::Data { packet, velocity: None, position: None, header: (), arrival: ((), None) },
            )
        };
        assert_eq!(
            (hear(spent), hear(arrived)),
            (vec![Action::Drop(spent, DropReason::HopLimit)], vec![Action::Deliver(arrived)])
        );
    }
}
