//! The Intelligent Driver Model of Treiber, Hennecke and Helbing, with values for town driving.

const MAX_ACCELERATION_MPS2: f64 = 1.5;
pub(super) const COMFORTABLE_BRAKING_MPS2: f64 = 2.0;
pub(super) const STANDSTILL_GAP_M: f64 = 2.0;
const HEADWAY_S: f64 = 1.2;
pub(super) const VEHICLE_LENGTH_M: f64 = 4.5;

/// Something ahead: another vehicle's tail or a stop line.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    pub(super) gap_m: f64,
    pub(super) speed_mps: f64,
}

impl Obstacle {
    pub(super) const NONE: Self = Self { gap_m: f64::INFINITY, speed_mps: 0.0 };
}

pub(super) fn acceleration_mps2(speed_mps: f64, desired_mps: f64, ahead: Obstacle) -> f64 {
    let closing_m =
        speed_mps * (speed_mps - ahead.speed_mps) / (2.0 * (MAX_ACCELERATION_MPS2 * COMFORTABLE_BRAKING_MPS2).sqrt());
    let wanted_gap_m = STANDSTILL_GAP_M + (speed_mps * HEADWAY_S + closing_m).max(0.0);
    // Without this bound, a driver who meets a lower limit would brake harder than a car can.
    let free = (1.0 - (speed_mps / desired_mps).powi(4)).max(-2.0 * COMFORTABLE_BRAKING_MPS2 / MAX_ACCELERATION_MPS2);
    MAX_ACCELERATION_MPS2 * (free - (wanted_gap_m / ahead.gap_m.max(0.01)).powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follower_settles_at_the_equilibrium_gap() {
        let (mut speed_mps, mut ahead) = (0.0, Obstacle { gap_m: 80.0, speed_mps: 10.0 });
        for _ in 0..600 {
            speed_mps += 0.5 * acceleration_mps2(speed_mps, 14.0, ahead);
            ahead.gap_m += 0.5 * (ahead.speed_mps - speed_mps);
        }
        let equilibrium_m = (2.0 + 10.0 * 1.2) / (1.0 - (10.0f64 / 14.0).powi(4)).sqrt();
        assert!((ahead.gap_m - equilibrium_m).abs() < 1e-3);
    }
}
