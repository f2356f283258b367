//! One node on a test bench: hand it frames and timers, and see what it does.

use std::time::Duration;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Point, RoadTraits, StreetId, StreetMap, Way};

use crate::{Action, Belief, Heard, Node, Packet, PacketId, Protocol};

pub(crate) const OWN: NodeId = NodeId(0);
/// For a node 1 km east of the origin.
pub(crate) const PACKET: Packet = Packet {
    id: PacketId(1),
    destination: NodeId(99),
    target: Point::new(1000.0, 0.0),
    bytes: 100,
    hops: 0,
    square_m: 0.0,
    is_expendable: false,
};

pub(crate) type Actions<P> = Vec<Action<<P as Protocol>::Message, <P as Protocol>::Timer>>;

/// A node with a range of 250 m.
pub(crate) struct Bench<P: Protocol> {
    protocol: P,
    params: P::Params,
    rng: Xoshiro256PlusPlus,
    pub(crate) map: StreetMap,
    pub(crate) position: Point,
    pub(crate) now: Duration,
    pub(crate) first_unit: NodeId,
    /// Those that have been set and have not rung, each with its time.
    timers: Vec<(Duration, P::Timer)>,
}

impl<P: Protocol> Bench<P> {
    pub(crate) fn new(params: P::Params, x: f64, y: f64) -> Self {
        let (rng, map) = (Xoshiro256PlusPlus::seed_from_u64(1), StreetMap::default());
        let (position, first_unit) = (Point::new(x, y), NodeId(u32::MAX));
        Self { protocol: P::default(), params, rng, map, position, now: Duration::ZERO, first_unit, timers: Vec::new() }
    }

    pub(crate) fn call(&mut self, call: impl FnOnce(&mut P, &mut Node<'_, P>)) -> Actions<P> {
        let mut actions = Vec::new();
        let mut node = Node {
            first_unit: self.first_unit,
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
        for action in &actions {
            if let Action::SetTimer(delay, timer) = action {
                self.timers.push((self.now + *delay, *timer));
            }
        }
        actions
    }

    /// Lets time pass. Every timer rings when it is due, and every broadcast goes out at once.
    pub(crate) fn pass(&mut self, seconds: f64) -> Actions<P> {
        let (end, mut all) = (self.now + Duration::from_secs_f64(seconds), Vec::new());
        while let Some(index) = (0..self.timers.len())
            .filter(|&index| self.timers[index].0 <= end)
            .min_by_key(|&index| self.timers[index].0)
        {
            let (time, timer) = self.timers.remove(index);
            self.now = self.now.max(time);
            let actions = self.ring(timer);
            all.extend(self.air(actions));
        }
        self.now = end;
        all
    }

    /// Reports that the broadcasts in `actions` have been on the air.
    pub(crate) fn air(&mut self, actions: Actions<P>) -> Actions<P> {
        for (_, message) in all_sent(&actions).into_iter().filter(|(to, _)| to.is_none()) {
            self.call(|protocol, node| protocol.broadcast_done(node, &message));
        }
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
        self.call(|protocol, node| protocol.report_beliefs(node, &mut |belief| beliefs.push(belief)));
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
    all_sent(actions).into_iter().next()
}

pub(crate) fn all_sent<M: Clone, T>(actions: &[Action<M, T>]) -> Vec<(Option<NodeId>, M)> {
    let send = |action: &Action<M, T>| {
        if let Action::Send { to, message } = action { Some((*to, message.clone())) } else { None }
    };
    actions.iter().filter_map(send).collect()
}

/// The kind of each message among the actions, with its addressee.
pub(crate) fn kinds<M: crate::Message, T>(actions: &[Action<M, T>]) -> Vec<(Option<u32>, &'static str)> {
    all_sent(actions).into_iter().map(|(to, message)| (to.map(|to| to.0), message.kind())).collect()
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
