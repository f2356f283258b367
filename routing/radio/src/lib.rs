//! The V2X radio: propagation, the physical layer (PHY) and medium access (MAC). It carries frames and knows nothing of
//! what is in them.
//!
//! [`Links`] gives the power between two places, whatever the access technology. [`MediumSetup::open`] gives a
//! [`MediumAccess`], which carries the frames of one run.
//!
//! | Term | Meaning |
//! |---|---|
//! | linked | Two places between which the received power reaches the sensitivity, with shadowing and without fast fading. |
//! | LOS, NLOS | A link in line of sight, and one that an obstacle blocks. |
//! | SINR | The ratio of a signal to interference and noise, which decides whether a frame is decoded. |
//! | block | Eight nodes that lie close together. Each has a *lane* in the block's vectors. |
//! | footprint | The nodes that a sender reaches, with the mean power at each. |
//! | near field | The signals that are strong enough to matter alone. Every node's sum of them is kept up to date. The term is not that of antenna theory. |
//! | far field | Weaker signals, down to the interference cut-off. They are worked out only for a frame that they could spoil. |

mod access;
mod congestion;
mod deprecated;
mod error_table;
mod ieee80211;
mod medium;
mod presets;
mod propagation;
mod reception;
mod settings;
mod sidelink;
mod spatial;

pub use congestion::CongestionControl;
#[expect(deprecated)]
pub use deprecated::Medium;
pub use error_table::ErrorTable;
pub use ieee80211::Ieee80211;
pub use ieee80211::channel::carrier_sense::FarField;
pub use ieee80211::phy::{MAC_FRAMING_BYTES, airtime_ns};
pub use medium::{Broadcast, Category, Frame, Handling, MediumAccess, MediumSetup, OfferedLoad, Outcome};
pub use presets::Preset;
pub use propagation::links::{LinkBudget, Links, Reach, Viewpoint};
pub use propagation::obstruction::walls::Standpoint;
pub use propagation::reception_curve::ReceptionCurve;
pub use propagation::side_view::SideView;
pub use propagation::signal_path::{ReceptionDistances, SignalPath, Way};
pub use reception::{DistanceTally, Hearing, NearNode, Reception};
pub use settings::{Access, Antenna, Fading, Obstacles, Propagation, RadioSettings, Shadowing, VehicleBlocking};
pub use sidelink::{Sidelink, SidelinkMedium};
pub use spatial::positions::Positions;

/// A time or a duration in nanoseconds.
pub type Nanos = u64;

/// A ratio from decibels, or milliwatts from dBm.
fn linear(db: f64) -> f64 {
    10f64.powf(db / 10.0)
}

fn decibels(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}
