//! The safety services that a study holds its streets and its units against.

use serde::{Deserialize, Serialize};
use streetlink_protocols::Field;

/// `reception` is the share of the messages that must arrive, and `lead_s` how early, at the speed limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum SafetyService {
    /// A unit at traffic lights tells the approaching vehicles their phase, from that time before the stop line on.
    #[doc(alias = "SPaT", alias = "GLOSA")]
    SignalInformation {
        #[serde(default = "signal_lead_s")]
        lead_s: f64,
        #[serde(default = "usual_reception")]
        reception: f64,
    },
    /// Two vehicles on crossing streets hear each other, that time before they meet.
    #[doc(alias = "intersection movement assist", alias = "ICRW")]
    CrossingWarning {
        #[serde(default = "crossing_lead_s")]
        lead_s: f64,
        #[serde(default = "usual_reception")]
        reception: f64,
    },
}

const fn signal_lead_s() -> f64 {
    10.0
}

const fn crossing_lead_s() -> f64 {
    3.0
}

const fn usual_reception() -> f64 {
    0.9
}

impl SafetyService {
    pub const SIGNAL: Self = Self::SignalInformation { lead_s: signal_lead_s(), reception: usual_reception() };
    pub const CROSSING: Self = Self::CrossingWarning { lead_s: crossing_lead_s(), reception: usual_reception() };
    pub const ALL: [Self; 2] = [Self::SIGNAL, Self::CROSSING];

    pub fn is_signal(self) -> bool {
        matches!(self, Self::SignalInformation { .. })
    }

    /// As the command line and the JSON name it.
    pub fn name(self) -> &'static str {
        if self.is_signal() { "signal-information" } else { "crossing-warning" }
    }

    pub fn title(self) -> &'static str {
        if self.is_signal() { "Signal information" } else { "Crossing warning" }
    }

    pub fn summary(self) -> &'static str {
        match self.is_signal() {
            true => "A unit at traffic lights tells the vehicles on each approach when the light will change.",
            false => "Two vehicles on crossing streets hear each other before they meet.",
        }
    }

    /// Its lead time and its share of the messages.
    pub fn criteria(self) -> [f64; 2] {
        let (Self::SignalInformation { lead_s, reception } | Self::CrossingWarning { lead_s, reception }) = self;
        [lead_s, reception]
    }

    pub fn fields(&mut self) -> Vec<Field<'_>> {
        let (Self::SignalInformation { lead_s, reception } | Self::CrossingWarning { lead_s, reception }) = self;
        vec![
            Field::number("lead_s", lead_s, 0.5..=60.0, "How early the messages must arrive, at the speed limit."),
            Field::number("reception", reception, 0.01..=1.0, "The share of the messages that must arrive."),
        ]
    }
}
