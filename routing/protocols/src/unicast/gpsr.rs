//! Greedy perimeter stateless routing (Füßler 2007, §2.5.8).
//!
//! At a local maximum the packet walks by the right-hand rule round the faces of a planar subgraph of the radio links,
//! along the line from there to the destination, until it is nearer than where it got stuck.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use crate::api::parameters::{choice, in_use};
use crate::shared::beaconed::{BeaconSettings, Beaconed, Header, Strategy};
use crate::shared::beaconing::{self, Neighbour, Neighbours};
use crate::shared::wire;
use crate::{DropReason, Field, Node, Packet, Parameters};

choice! {
    Planarisation {
        /// A link is kept unless another node lies in the circle that has it as its diameter.
        Gabriel,
        /// A link is kept unless another node is nearer to both its ends than they are to each other.
        Rng,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Gpsr")]
pub struct Params {
    pub planarisation: Planarisation,
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            planarisation: Planarisation::Gabriel,
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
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
        fields.insert(
            0,
            Field::choice(
                "planarisation",
                &mut self.planarisation,
                "The Gabriel graph, or the sparser relative neighbourhood graph.",
            ),
        );
        fields
    }

    fn extensions(&self) -> Vec<&'static str> {
        in_use([beaconing::link_rule(self.link_margin_db)])
    }
}

/// The header of a packet in perimeter mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Perimeter {
    stuck: Point,
    /// How far along the line from `stuck` to the target the present face was entered, from 0 to 1.
    entered: f64,
    /// The first hop on the present face. Taking it again means that the face has been walked right round.
    first_hop: (NodeId, NodeId),
}

impl Header for Option<Perimeter> {
    fn bytes(&self) -> u32 {
        self.map_or(0, |_| 2 * wire::POSITION + 2 * wire::ADDRESS)
    }
}

pub type Gpsr = Beaconed<FaceRouting>;

pub struct FaceRouting;

impl Strategy for FaceRouting {
    type Params = Params;
    type Header = Option<Perimeter>;
    type Memory = ();

    fn beacon_settings(params: &Params) -> BeaconSettings {
        let Params { beacon_interval_s, expiry_intervals, mac_callback, link_margin_db, .. } = *params;
        // The right-hand rule needs to know exactly where a packet came from.
        BeaconSettings {
            beacon_interval_s,
            expiry_intervals,
            mac_callback,
            implicit_beacons: true,
            tells_velocity: false,
            link_margin_db,
        }
    }

    fn choose(
        node: &Node<'_, Gpsr>,
        neighbours: &Neighbours<()>,
        packet: &Packet,
        header: Option<Perimeter>,
        from: Option<NodeId>,
    ) -> Result<(NodeId, Option<Perimeter>), DropReason> {
        let (own, target) = (node.position, packet.target);
        let perimeter = header.filter(|perimeter| packet.progress_m(perimeter.stuck, own) <= 0.0);
        if let Some(next) = neighbours.greediest(own, target).filter(|_| perimeter.is_none()) {
            node.explain_greedy();
            return Ok((next.id, None));
        }
        let own_id =
            neighbours.all().iter().filter(|twin| twin.position == own).fold(node.id, |id, twin| id.min(twin.id));
        let planar = planar_neighbours(own, neighbours.all(), node.params.planarisation);
        let Some(mut perimeter) = perimeter else {
            node.explain(
                "Perimeter",
                "No known neighbour is nearer to the destination: the walk round the local maximum starts.",
            );
            let next = anticlockwise(&planar, own, target).ok_or(DropReason::NoCloserNeighbour)?;
            return Ok((next.id, Some(Perimeter { stuck: own, entered: 0.0, first_hop: (own_id, next.id) })));
        };

        node.explain("Perimeter", "By the right-hand rule, until it is nearer than where it got stuck.");
        let failed = DropReason::RepairFailed(perimeter.stuck);
        let back = from.and_then(|from| neighbours.get(from)).map_or(target, |neighbour| neighbour.position);
        let mut next = anticlockwise(&planar, own, back).ok_or(DropReason::NoCloserNeighbour)?;
        if perimeter.first_hop == (own_id, next.id) {
            return Err(failed);
        }
        // A link across the line leads into the next face, so it is not taken but walked round.
        while let Some(share) =
            crossing([perimeter.stuck, target], [own, next.position]).filter(|share| *share > perimeter.entered + 1e-9)
        {
            next = anticlockwise(&planar, own, next.position).ok_or(failed)?;
            perimeter = Perimeter { entered: share, first_hop: (own_id, next.id), ..perimeter };
        }
        Ok((next.id, Some(perimeter)))
    }
}

fn planar_neighbours(own: Point, neighbours: &[Neighbour<()>], planarisation: Planarisation) -> Vec<&Neighbour<()>> {
    let removes = |witness: Point, far: Point| {
        let [link, first, second] = [own - far, own - witness, far - witness].map(Point::length_squared);
        match planarisation {
            // The circle itself counts, or both diagonals of a square would stay.
            Planarisation::Gabriel => first > 0.0 && second > 0.0 && first + second <= link,
            Planarisation::Rng => first.max(second) < link,
        }
    };
    // Of several nodes in exactly one place, one stands for all.
    let is_twin = |one: &Neighbour<()>, other: &Neighbour<()>| one.position == other.position && one.id < other.id;
    let stays = |far: &&Neighbour<()>| {
        far.position != own
            && !neighbours.iter().any(|witness| removes(witness.position, far.position) || is_twin(witness, far))
    };
    neighbours.iter().filter(stays).collect()
}

/// The first link anticlockwise from the direction of `toward`. One in that very direction comes last.
fn anticlockwise<'a>(planar: &[&'a Neighbour<()>], own: Point, toward: Point) -> Option<&'a Neighbour<()>> {
    let sweep = |neighbour: &Neighbour<()>| {
        let (reference, offset) = (toward - own, neighbour.position - own);
        let angle = reference.perp_dot(offset).atan2(reference.dot(offset));
        if angle > 0.0 { angle } else { angle + TAU }
    };
    planar.iter().copied().min_by(|one, other| sweep(one).total_cmp(&sweep(other)))
}

/// How far along `line` it meets `link`, from 0 to 1.
fn crossing([start, end]: [Point; 2], [from, to]: [Point; 2]) -> Option<f64> {
    let denominator = (end - start).perp_dot(to - from);
    let [along_line, along_link] = [to - from, end - start].map(|other| (from - start).perp_dot(other) / denominator);
    [along_line, along_link].iter().all(|share| (0.0..=1.0).contains(share)).then_some(along_line)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Action;
    use crate::api::test_bench::{Actions, Bench, OWN, PACKET, next_hop, sent};
    use crate::shared::beaconed::Message;

    /// Neighbours are numbered from 1.
    fn bench(planarisation: Planarisation, own: (f64, f64), neighbours: &[(f64, f64)]) -> Bench<Gpsr> {
        let mut bench = Bench::new(Params { planarisation, ..Params::default() }, own.0, own.1);
        for (&position, id) in neighbours.iter().zip(1..) {
            bench.hear(id, None, Message::Beacon { velocity: None, position: position.into() });
        }
        bench
    }

    /// Hands over a packet from neighbour 1 that got stuck at x = 400.
    fn arrive(bench: &mut Bench<Gpsr>, first_hop: (u32, u32)) -> Actions<Gpsr> {
        let header = Some(Perimeter {
            stuck: Point::X * 400.0,
            entered: 0.0,
            first_hop: (NodeId(first_hop.0), NodeId(first_hop.1)),
        });
        bench.hear(
            1,
            Some(OWN),
            Message::Data { packet: PACKET, velocity: None, position: None, header, arrival: (None, None) },
        )
    }

    fn header_of(actions: &Actions<Gpsr>) -> Option<Perimeter> {
        let Some((_, Message::Data { header, .. })) = sent(actions) else { panic!("{actions:?}") };
        header
    }

    #[test]
    fn local_maximum_takes_the_first_planar_link_anticlockwise() {
        // Node 2 lies in the lune of the link to node 1, but outside its circle.
        let neighbours = [(0.0, 200.0), (-130.0, 100.0), (0.0, -100.0)];
        assert_eq!(next_hop(&bench(Planarisation::Gabriel, (0.0, 0.0), &neighbours).originate(PACKET)), Some(1));
        assert_eq!(next_hop(&bench(Planarisation::Rng, (0.0, 0.0), &neighbours).originate(PACKET)), Some(2));
    }

    #[test]
    fn link_across_the_line_to_the_destination_changes_the_face() {
        let neighbours = [(300.0, 180.0), (470.0, -50.0), (560.0, 300.0)];
        let actions = arrive(&mut bench(Planarisation::Gabriel, (420.0, 170.0), &neighbours), (7, 8));
        assert_eq!((next_hop(&actions), header_of(&actions).unwrap().first_hop), (Some(3), (OWN, NodeId(3))));
    }

    #[test]
    fn packet_that_has_been_right_round_its_face_is_dropped() {
        let actions = arrive(&mut bench(Planarisation::Gabriel, (400.0, 0.0), &[(300.0, 0.0)]), (0, 1));
        assert_eq!(actions, [Action::Drop(PACKET, DropReason::RepairFailed(Point::X * 400.0))]);
    }

    #[test]
    fn packet_nearer_than_where_it_got_stuck_is_greedy_again() {
        assert_eq!(
            header_of(&arrive(
                &mut bench(Planarisation::Gabriel, (450.0, 0.0), &[(300.0, 90.0), (600.0, 0.0)]),
                (7, 8)
            )),
            None
        );
    }
}
