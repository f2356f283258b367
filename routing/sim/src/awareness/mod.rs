//! Awareness broadcasts: the safety messages that every vehicle sends, those of the roadside units, and how far they get.

mod density;
mod generation;
mod meter;
mod tally;

use serde::{Deserialize, Serialize};

pub(crate) use self::generation::{Broadcasters, Moment};
pub(crate) use self::meter::AwarenessMeter;
pub use self::meter::Measuring;
pub use self::tally::{AwarenessTally, Histogram, MessageTally, ReceptionCell, UnitHearing};

/// The width of a distance bin.
pub const BIN_M: f64 = 50.0;
/// That of the finer bins, which also have the causes of loss.
pub const FINE_BIN_M: f64 = BIN_M / 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Awareness {
    Off,
    Periodic {
        #[serde(default = "usual_rate_hz")]
        rate_hz: f64,
        #[serde(default = "usual_bytes")]
        bytes: u32,
    },
    /// ETSI's cooperative awareness messages (CAMs), which a vehicle sends as it moves, turns or changes speed.
    Cam,
    /// SAE's basic safety messages (BSMs).
    Bsm,
}

impl Awareness {
    pub const PERIODIC: Self = Self::Periodic { rate_hz: usual_rate_hz(), bytes: usual_bytes() };

    /// The size of its largest message.
    pub fn most_bytes(self) -> u32 {
        match self {
            Self::Off => 0,
            Self::Periodic { bytes, .. } => bytes,
            Self::Cam => generation::LARGEST_CAM_BYTES,
            Self::Bsm => generation::BSM_BYTES[1],
        }
    }
}

const fn usual_rate_hz() -> f64 {
    10.0
}

const fn usual_bytes() -> u32 {
    300
}
