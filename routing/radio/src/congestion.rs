//! Decentralised congestion control (DCC) for 802.11p, after ETSI TS 102 687 V1.2.1: how long a node waits between two frames.

use serde::{Deserialize, Serialize};

use crate::Nanos;

const MILLI: Nanos = 1_000_000;
/// The reactive states above the relaxed one start at these busy ratios, for long frames and for those of at most 0.5 ms.
const STATE_STARTS: [[f32; 4]; 2] = [[0.3, 0.4, 0.5, 0.6], [0.3, 0.4, 0.5, 0.65]];
const STATE_GAPS_MS: [[Nanos; 5]; 2] = [[100, 200, 400, 500, 1000], [50, 100, 200, 250, 1000]];
const SHORT_FRAME_NS: Nanos = MILLI / 2;
/// The adaptive approach (LIMERIC): its target, its two gains α and β, and the bounds of a step and of the duty cycle δ.
const TARGET: f64 = 0.68;
const ALPHA: f64 = 0.016;
const BETA: f64 = 0.0012;
const STEPS: [f64; 2] = [-0.000_25, 0.000_5];
const DUTIES: [f64; 2] = [0.000_6, 0.03];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[doc(alias = "DCC")]
pub enum CongestionControl {
    Off,
    /// ETSI's table of states. On sidelink, this and the next stand for ETSI's occupancy limits.
    Reactive,
    /// ETSI's control of the duty cycle.
    Adaptive,
    /// SAE J2945/1 slows and weakens awareness messages. On sidelink, J3161/1 slows them and limits the occupancy.
    Sae,
}

/// What one node's congestion control knows.
#[derive(Clone, Copy)]
pub(crate) enum Dcc {
    /// The state in each table.
    Reactive([usize; 2]),
    Adaptive {
        duty: f64,
        smoothed: f64,
        /// The first of two measurements, after which the duty cycle changes.
        pending: Option<f32>,
    },
}

impl Dcc {
    /// `None` unless the control keeps gaps between frames.
    pub(crate) fn new(control: CongestionControl) -> Option<Self> {
        match control {
            CongestionControl::Reactive => Some(Self::Reactive([0; 2])),
            CongestionControl::Adaptive => {
                Some(Self::Adaptive { duty: DUTIES[0].midpoint(DUTIES[1]), smoothed: 0.0, pending: None })
            }
            CongestionControl::Off | CongestionControl::Sae => None,
        }
    }

    /// Takes in the busy ratio of 100 ms.
    pub(crate) fn measure(&mut self, busy_ratio: f32) {
        match self {
            Self::Reactive(states) => {
                for (state, starts) in states.iter_mut().zip(STATE_STARTS) {
                    *state =
                        starts.partition_point(|&start| start <= busy_ratio).clamp(state.saturating_sub(1), *state + 1);
                }
            }
            Self::Adaptive { pending: pending @ None, .. } => *pending = Some(busy_ratio),
            Self::Adaptive { duty, smoothed, pending } => {
                *smoothed = smoothed.midpoint(pending.take().unwrap_or(busy_ratio).midpoint(busy_ratio).into());
                let step = (BETA * (TARGET - *smoothed)).clamp(STEPS[0], STEPS[1]);
                *duty = ((1.0 - ALPHA) * *duty + step).clamp(DUTIES[0], DUTIES[1]);
            }
        }
    }

    /// From a frame of this length to the next.
    pub(crate) fn gap(&self, airtime_ns: Nanos) -> Nanos {
        match self {
            Self::Reactive(states) => {
                let table = usize::from(airtime_ns <= SHORT_FRAME_NS);
                STATE_GAPS_MS[table][states[table]] * MILLI
            }
            Self::Adaptive { duty, .. } => ((airtime_ns as f64 / duty) as Nanos).clamp(25 * MILLI, 1000 * MILLI),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reactive_control_moves_one_state_for_each_measurement() {
        let mut dcc = Dcc::new(CongestionControl::Reactive).unwrap();
        let gaps_ms = [0.29, 0.62, 0.62, 0.62, 0.62, 0.1, 0.45, 0.45].map(|busy_ratio| {
            dcc.measure(busy_ratio);
            [600_000, 400_000].map(|airtime_ns| dcc.gap(airtime_ns) / MILLI)
        });
        assert_eq!(gaps_ms.map(|gaps| gaps[0]), [100, 200, 400, 500, 1000, 500, 400, 400]);
        assert_eq!(gaps_ms.map(|gaps| gaps[1]), [50, 100, 200, 250, 250, 200, 200, 200]);
    }

    #[test]
    fn adaptive_control_settles_at_its_fixed_point_for_any_number_of_saturated_nodes() {
        for nodes in [30.0, 100.0, 400.0, 1000.0] {
            let (mut dcc, mut busy_ratio) = (Dcc::new(CongestionControl::Adaptive).unwrap(), 0.0);
            for _ in 0..3000 {
                busy_ratio = f64::min(nodes * 600_000.0 / dcc.gap(600_000) as f64, 1.0);
                dcc.measure(busy_ratio as f32);
            }
            assert!(
                (busy_ratio - 0.68 * 0.0012 * nodes / (0.016 + 0.0012 * nodes)).abs() < 1e-4,
                "{nodes}: {busy_ratio}"
            );
        }
    }
}
