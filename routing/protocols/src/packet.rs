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
}

impl Packet {
    /// Whether it has arrived once it is at `node`. Any roadside unit takes a packet that is meant for another.
    pub fn ends_at(&self, node: NodeId, first_unit: NodeId) -> bool {
        self.destination == node || self.destination.min(node) >= first_unit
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
