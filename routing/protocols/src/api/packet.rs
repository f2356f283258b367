//! The application's packet, as it travels.

use streetlink_mapdata::{NodeId, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PacketId(pub u32);

/// Names anything that travels: a packet, or a control message by its first sender and that node's count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Packet(PacketId),
    Control(NodeId, u32),
}

impl From<PacketId> for Tag {
    fn from(packet: PacketId) -> Self {
        Self::Packet(packet)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Packet {
    pub id: PacketId,
    pub destination: NodeId,
    /// Where the location service said the destination was when the packet set off.
    pub target: Point,
    /// Of the payload alone.
    pub bytes: u32,
    /// The hops of this copy: so far when it is held, and with the present one when it is in a message.
    pub hops: u32,
    /// If positive, the packet is an anycast: it is for the first node that takes it within a square of this side round the target.
    pub square_m: f32,
    /// It is sent again anyway, or may have nobody to go to, so it is not worth a wide search.
    pub is_expendable: bool,
}

/// What packets that go to one node, or to one place, have in common.
pub(crate) type Goal = (NodeId, [i64; 2]);

/// Whether a node will do for a destination, as any roadside unit does for another.
pub(crate) fn stands_for(node: NodeId, destination: NodeId, first_unit: NodeId) -> bool {
    destination == node || destination.min(node) >= first_unit && destination != Packet::NOBODY
}

impl Packet {
    /// The destination of a packet that is meant for a place.
    pub const NOBODY: NodeId = NodeId(u32::MAX);

    /// As it sets off.
    pub fn new(id: PacketId, destination: NodeId, target: Point, bytes: u32) -> Self {
        Self { id, destination, target, bytes, hops: 0, square_m: 0.0, is_expendable: false }
    }

    pub(crate) fn goal(&self) -> Goal {
        let place = if self.destination == Self::NOBODY { self.target } else { Point::ZERO };
        (self.destination, place.to_array().map(|metres| metres as i64))
    }

    /// Whether it is meant for a square in which this position lies.
    pub fn covers(&self, position: Point) -> bool {
        (position - self.target).abs().max_element() < f64::from(self.square_m) / 2.0
    }

    /// Whether it has arrived once it is at `node`.
    pub fn ends_at(&self, node: NodeId, first_unit: NodeId) -> bool {
        stands_for(node, self.destination, first_unit)
    }

    /// How much nearer to the target `to` is than `from`.
    pub fn progress_m(&self, from: Point, to: Point) -> f64 {
        from.distance(self.target) - to.distance(self.target)
    }

    /// The copy that goes into a message.
    pub fn hopped(self) -> Self {
        Self { hops: self.hops + 1, ..self }
    }

    /// The copy in a message that did not get through, as its sender holds it again.
    pub fn unhopped(self) -> Self {
        Self { hops: self.hops.saturating_sub(1), ..self }
    }
}
