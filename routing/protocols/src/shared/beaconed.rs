//! The skeleton of the protocols whose beacons hold only a position, and which differ only in how they choose a hop.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::time::Duration;

use streetlink_mapdata::{NodeId, Point};

use crate::shared::beaconing::{BeaconClock, Neighbour, Neighbours};
use crate::shared::wire;
use crate::{DropReason, Heard, Listener, Node, Packet, Parameters, Protocol};

pub trait Strategy: Sized {
    const NEEDS_STREETS: bool = false;

    type Params: Parameters + Sync;
    type Header: Header;
    /// What it keeps of each neighbour beside the position.
    type Memory: Default;

    fn beacon_settings(params: &Self::Params) -> BeaconSettings;

    /// A neighbour has told its position, and perhaps its velocity.
    #[inline]
    fn note(_memory: &mut Self::Memory, _time: Duration, _position: Point, _velocity: Option<Point>) {}

    /// Whether a neighbour in the table is taken to be in reach still.
    fn trusts(_node: &Node<'_, Beaconed<Self>>, _neighbour: &Neighbour<Self::Memory>) -> bool {
        true
    }

    /// Where a neighbour is taken to be, which is scored against the truth.
    fn expects(_node: &Node<'_, Beaconed<Self>>, neighbour: &Neighbour<Self::Memory>) -> Option<Point> {
        Some(neighbour.position)
    }

    /// The next hop and its header, for a packet that came `from` a neighbour and whose destination is not one.
    fn choose(
        node: &Node<'_, Beaconed<Self>>,
        neighbours: &Neighbours<Self::Memory>,
        packet: &Packet,
        header: Self::Header,
        from: Option<NodeId>,
    ) -> Result<(NodeId, Self::Header), DropReason>;
}

/// What a strategy adds to a data message. The default is what a packet starts with.
pub trait Header: Clone + Debug + Default + PartialEq {
    fn bytes(&self) -> u32;
}

pub struct BeaconSettings {
    pub(crate) beacon_interval_s: f64,
    pub(crate) expiry_intervals: f64,
    pub(crate) mac_callback: bool,
    pub(crate) implicit_beacons: bool,
    pub(crate) tells_velocity: bool,
    pub(crate) link_margin_db: f64,
}

impl BeaconSettings {
    fn velocity<P: Protocol>(&self, node: &Node<'_, P>) -> Option<Velocity> {
        self.tells_velocity.then(|| node.velocity.to_array().map(|speed| speed as f32))
    }
}

/// East and north, in metres a second.
type Velocity = [f32; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Message<H> {
    Beacon {
        position: Point,
        velocity: Option<Velocity>,
    },
    Data {
        packet: Packet,
        /// The sender's, if the message is also a beacon.
        position: Option<Point>,
        velocity: Option<Velocity>,
        header: H,
        /// Not on the air: the header and the node that the packet came with, for choosing again if the link fails.
        arrival: (H, Option<NodeId>),
    },
}

impl<H: Header> crate::Message for Message<H> {
    fn bytes(&self) -> u32 {
        let (Self::Beacon { velocity, .. } | Self::Data { velocity, .. }) = self;
        velocity.map_or(0, |_| wire::VELOCITY)
            + match self {
                Self::Beacon { .. } => wire::COMMON + wire::ADDRESS + wire::POSITION,
                Self::Data { packet, position, header, .. } => {
                    wire::DATA_HEADER + position.map_or(0, |_| wire::POSITION) + header.bytes() + packet.bytes
                }
            }
    }

    fn kind(&self) -> &'static str {
        if self.packet().is_some() { "data" } else { "beacon" }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Data { packet, .. } = self { Some(packet) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BeaconTimer;

pub struct Beaconed<S: Strategy> {
    neighbours: Neighbours<S::Memory>,
    clock: BeaconClock,
    strategy: PhantomData<S>,
}

impl<S: Strategy> Default for Beaconed<S> {
    fn default() -> Self {
        Self { neighbours: Neighbours::default(), clock: BeaconClock::default(), strategy: PhantomData }
    }
}

impl<S: Strategy> Beaconed<S> {
    fn forward(&mut self, node: &mut Node<'_, Self>, packet: Packet, arrival: (S::Header, Option<NodeId>)) {
        if !node.must_forward(packet) {
            return;
        }
        let beacon_settings = S::beacon_settings(node.params);
        self.neighbours.expire(node.now, beacon_settings.beacon_interval_s * beacon_settings.expiry_intervals);
        let choice = match self.neighbours.end_of(node, &packet).filter(|end| S::trusts(node, end)) {
            Some(destination) => {
                node.explain_last_hop();
                Ok((destination.id, arrival.0.clone()))
            }
            None => S::choose(node, &self.neighbours, &packet, arrival.0.clone(), arrival.1),
        };
        let (next, header) = match choice {
            Ok(choice) => choice,
            Err(reason) => return node.drop_packet(packet, reason),
        };
        let position = beacon_settings.implicit_beacons.then_some(node.position);
        let velocity = position.and(beacon_settings.velocity(node));
        node.unicast(next, Message::Data { packet: packet.hopped(), position, velocity, header, arrival });
        node.expect(next, self.neighbours.get(next).and_then(|next| S::expects(node, next)));
        if beacon_settings.implicit_beacons {
            self.clock.postpone(node, beacon_settings.beacon_interval_s);
        }
    }
}

impl<S: Strategy> Protocol for Beaconed<S> {
    const NEEDS_STREETS: bool = S::NEEDS_STREETS;

    type Params = S::Params;
    type Message = Message<S::Header>;
    type Timer = BeaconTimer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.clock.start(node, S::beacon_settings(node.params).beacon_interval_s, BeaconTimer);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.forward(node, packet, Default::default());
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Self::Message>) {
        self.take_note(node.now, heard.from, heard.message);
        if let Message::Data { packet, header, .. } = heard.message
            && heard.to == Some(node.id)
        {
            self.forward(node, *packet, (header.clone(), Some(heard.from)));
        }
    }

    #[inline]
    fn only_takes_note(listener: &Listener<'_, Self>, heard: Heard<'_, Self::Message>) -> bool {
        heard.to != Some(listener.id)
    }

    #[inline]
    fn take_note(&mut self, time: Duration, from: NodeId, message: &Self::Message) {
        if let Message::Beacon { position, velocity } | Message::Data { position: Some(position), velocity, .. } =
            *message
        {
            let velocity = velocity.map(|velocity| Point::from(velocity.map(f64::from)));
            S::note(self.neighbours.hear(from, position, time), time, position, velocity);
        }
    }

    fn take_beacon(&mut self, node: &Node<'_, Self>, from: NodeId, position: Point) {
        if S::beacon_settings(node.params).implicit_beacons {
            self.take_note(node.now, from, &Message::Beacon { position, velocity: None });
        }
    }

    fn link_margin_db(params: &Self::Params) -> f64 {
        S::beacon_settings(params).link_margin_db
    }

    fn take_signal(&mut self, from: NodeId, is_weak: bool) {
        self.neighbours.rate(from, is_weak);
    }

    fn mostly_sends(_: BeaconTimer) -> bool {
        true
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: BeaconTimer) {
        let beacon_settings = S::beacon_settings(node.params);
        self.neighbours.expire(node.now, beacon_settings.beacon_interval_s * beacon_settings.expiry_intervals);
        if self.clock.ring(node, beacon_settings.beacon_interval_s, timer) {
            node.broadcast(Message::Beacon { position: node.position, velocity: beacon_settings.velocity(node) });
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Self::Message) {
        let Message::Data { packet, arrival, .. } = message else { return };
        if self.neighbours.on_link_failure(node, neighbour, S::beacon_settings(node.params).mac_callback, packet) {
            self.forward(node, packet.unhopped(), arrival);
        }
    }
}
