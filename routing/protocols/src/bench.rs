//! One node on a test bench: hand it frames and timers, and see what it does.

use std::time::Duration;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Point, RoadTraits, StreetId, StreetMap, Way};

use crate::{Action, Belief, Heard, Node, Packet, PacketId, Protocol};

pub(crate) const OWN: NodeId = NodeId(0);
/// For a node 1 km east of the origin.
pub(crate) const PACKET: Packet =
    Packet { id: PacketId(1), destination: NodeId(99), target: Point::new(1000.0, 0.0), bytes: 100, hops: 0 };

pub(crate) type Actions<P> = Vec<Action<<P as Protocol>::Message, <P as Protocol>::Timer>>;

/// A node with a range of 250 m.
pub(crate) struct Bench<P: Protocol> {
    protocol: P,
    params: P::Params,
    rng: Xoshiro256PlusPlus,
    pub(crate) map: StreetMap,
    pub(crate) position: Point,
    pub(crate) now: Duration,
}

impl<P: Protocol> Bench<P> {
    pub(crate) fn new(params: P::Params, x: f64, y: f64) -> Self {
        let (rng, map) = (Xoshiro256PlusPlus::seed_from_u64(1), StreetMap::default());
        Self { protocol: P::default(), params, rng, map, position: Point::new(x, y), now: Duration::ZERO }
    }

    pub(crate) fn call(&mut self, call: impl FnOnce(&mut P, &mut Node<'_, P>)) -> Actions<P> {
        let mut actions = Vec::new();
        let mut node = Node {
            first_unit: NodeId(u32::MAX),
            id: OWN,
            now: self.now,
            position: self.position,
            velocity: Point::ZERO,
            map: &self.map,
            range_m: 250.0,
            hop_limit: 64,
            params: &self.params,
            rng: &mut self.rng,
            actions: &mut actions,
            decision: &Default::default(),
        };
        call(&mut self.protocol, &mut node);
        actions
    }

    pub(crate) fn originate(&mut self, packet: Packet) -> Actions<P> {
        self.call(|protocol, node| protocol.originate(node, packet))
    }

    pub(crate) fn hear(&mut self, from: u32, to: Option<NodeId>, message: P::Message) -> Actions<P> {
        self.call(|protocol, node| protocol.receive(node, Heard { from: NodeId(from), to, message: &message }))
    }

    pub(crate) fn ring(&mut self, timer: P::Timer) -> Actions<P> {
        self.call(|protocol, node| protocol.timer(node, timer))
    }

    pub(crate) fn beliefs(&mut self) -> Vec<Belief> {
        let mut beliefs = Vec::new();
        self.call(|protocol, node| protocol.confide(node, &mut |belief| beliefs.push(belief)));
        beliefs
    }

    /// Lets the last timer that `actions` set run out.
    pub(crate) fn wait(&mut self, actions: &Actions<P>) -> Actions<P> {
        let timer = |action: &Action<_, P::Timer>| {
            if let Action::SetTimer(delay, timer) = action { Some((*delay, *timer)) } else { None }
        };
        let (delay, timer) = actions.iter().rev().find_map(timer).expect("a timer");
        self.now += delay;
        self.ring(timer)
    }

    /// Reports that the unicast in `actions` failed.
    pub(crate) fn fail(&mut self, actions: &Actions<P>) -> Actions<P> {
        let (to, message) = sent(actions).expect("a message");
        self.call(|protocol, node| protocol.link_failed(node, to.expect("a unicast"), message))
    }
}

/// The first message among the actions, with its addressee.
pub(crate) fn sent<M: Clone, T>(actions: &[Action<M, T>]) -> Option<(Option<NodeId>, M)> {
    actions
        .iter()
        .find_map(|action| if let Action::Send { to, message } = action { Some((*to, message.clone())) } else { None })
}

pub(crate) fn next_hop<M: Clone, T>(actions: &[Action<M, T>]) -> Option<u32> {
    Some(sent(actions)?.0?.0)
}

/// A map in which each line is one street.
pub(crate) fn map_of(lines: &[&[(f64, f64)]]) -> StreetMap {
    let traits = RoadTraits { own_street: true, ..RoadTraits::default() };
    let way = |line: &&[(f64, f64)]| {
        Way::through(&line.iter().map(|&point| point.into()).collect::<Vec<_>>(), traits.clone())
    };
    StreetMap::new(&lines.iter().map(way).collect::<Vec<_>>(), &[], Vec::new())
}

pub(crate) fn street_at(map: &StreetMap, x: f64, y: f64) -> StreetId {
    map.graph.nearest_street(Point::new(x, y)).unwrap()
}
