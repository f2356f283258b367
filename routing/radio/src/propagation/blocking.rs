//! Other vehicles in the line of sight (NLOSv), by the statistics of 3GPP TR 37.885 §6.2 and §6.2.1.

use streetlink_mapdata::{RoadClass, StreetMap};

use super::shadowing::normal;
use crate::spatial::approximations::exp2;
use crate::{Propagation, RadioSettings, VehicleBlocking};

/// The heights of a car and of a lorry.
const BLOCKERS_M: [f64; 2] = [1.6, 3.0];
/// Of the vehicles, as in the mixed traffic of its option B.
const LORRY_SHARE: f32 = 0.2;
/// A loss is spread over so many values when a mean is worked out.
const STEPS: usize = 8;

/// For a car and for a lorry: 1 if it is higher than an antenna, 0 if it is lower, and a half if they are level. The sum
/// over both ends of a link says how deep in its shadow the link lies.
pub(super) fn shelter(height_m: f64) -> [f32; 2] {
    BLOCKERS_M.map(|blocker_m| if blocker_m == height_m { 0.5 } else { f32::from(blocker_m > height_m) })
}

impl VehicleBlocking {
    /// What applies with these settings on this map, which is never `Usual`.
    pub fn on(settings: &RadioSettings, map: &StreetMap) -> Self {
        match settings.vehicle_blocking {
            Self::Usual if settings.propagation != Propagation::Street => Self::Off,
            Self::Usual => {
                let fast = map.network.roads.iter().filter(|road| road.traits.class >= RoadClass::Trunk);
                let fast_m: f64 = fast.map(|road| road.line.length_m()).sum();
                if 2.0 * fast_m >= map.network.length_m() { Self::Highway } else { Self::Town }
            }
            chosen => chosen,
        }
    }

    /// The chance that a vehicle stands between two antennas.
    #[inline(always)]
    pub(super) fn chance(self, distance_m: f32) -> f32 {
        let clear = match self {
            Self::Town => 1.05 * exp2(-0.0114 * std::f32::consts::LOG2_E * distance_m),
            Self::Highway if distance_m <= 475.0 => (2.1013e-6 * distance_m - 0.002) * distance_m + 1.0193,
            Self::Highway => 0.54 - 0.001 * (distance_m - 475.0),
            Self::Usual | Self::Off => 1.0,
        };
        1.0 - clear.clamp(0.0, 1.0)
    }

    /// Every loss that a link may meet, each with its chance. `shelters` are the sums over its ends.
    pub(super) fn outcomes(self, distance_m: f64, shelters: [f32; 2]) -> Vec<(f64, f64)> {
        let chance = f64::from(self.chance(distance_m as f32));
        let kinds = match shelters {
            [of_car, of_lorry] if of_car == of_lorry => vec![(1.0, of_car)],
            [of_car, of_lorry] => vec![(1.0 - f64::from(LORRY_SHARE), of_car), (LORRY_SHARE.into(), of_lorry)],
        };
        let mut outcomes = vec![(1.0 - chance, 0.0)];
        for (share, shelter) in kinds.into_iter().filter(|_| chance > 0.0) {
            let loss_db =
                |step| loss_db(shelter, distance_m.max(1.0).log10() as f32, normal(step, STEPS) as f32 * SPREADING);
            outcomes.extend((0..STEPS).map(|step| (chance * share / STEPS as f64, loss_db(step).into())));
        }
        outcomes
    }
}

/// Gives [`STEPS`] evenly spaced quantiles the variance of the whole distribution.
const SPREADING: f32 = 1.084;

/// The loss of one link, from a `uniform` and a `normal` draw.
#[inline(always)]
pub(super) fn drawn_db(chance: f32, shelters: [f32; 2], log_distance: f32, uniform: f32, normal: f32) -> f32 {
    let shelter = if uniform < chance * LORRY_SHARE { shelters[1] } else { shelters[0] };
    loss_db(if uniform < chance { shelter } else { 0.0 }, log_distance, normal)
}

/// None if both antennas are higher than the vehicle, 9 ± 4.5 dB if both are lower, and else 5 ± 4 dB. Long links lose more.
#[inline(always)]
fn loss_db(shelter: f32, log_distance: f32, normal: f32) -> f32 {
    let loss_db = if shelter == 2.0 { 9.0 + 4.5 * normal } else { 5.0 + 4.0 * normal };
    let loss_db = loss_db + if log_distance > 41.0 / 15.0 { 15.0 * log_distance - 41.0 } else { 0.0 };
    if shelter > 0.0 && loss_db > 0.0 { loss_db } else { 0.0 }
}
