//! One id type for each kind of entity, so that an index into one table cannot be used on another.

use serde::{Deserialize, Serialize};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// An index into [`crate::StreetGraph::junctions`].
    JunctionId,
    /// An index into [`crate::StreetGraph::streets`].
    StreetId,
    /// An index into [`crate::RoadNetwork::roads`].
    RoadId,
    /// An index into [`crate::RoadNetwork::nodes`].
    RoadNodeId,
    /// One connected system of tunnels.
    TunnelId,
    /// A node of the radio network: the address that radios and protocols share.
    NodeId,
}
