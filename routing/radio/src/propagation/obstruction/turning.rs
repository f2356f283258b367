//! The loss of a way round a corner.
//!
//! At a right angle it is VirtualSource11p (Mangel, Klemp and Hartenstein 2011), which was fitted at 5.9 GHz at eight crossings
//! in Munich. That model tells the sender from the receiver, so this takes the mean of both ways round. At another angle, what
//! the corner adds to a straight street of the same length is scaled as in ITU-R P.1411 §4.3.3.

use streetlink_mapdata::Point;

use crate::RadioSettings;
use crate::propagation::open_loss::{AntennaTerms, OpenLoss};
use crate::spatial::approximations::{exp2, log10};

#[derive(Clone, Copy, Debug)]
pub(super) struct Turning {
    wavelength_m: f32,
    /// All of Mangel's terms that depend on the wavelength or on nothing.
    fixed_db: f32,
    /// The same of the corner's loss in P.1411.
    angle_db: f32,
    /// The settings' extra loss at 1 m, and for each tenfold of the distance.
    extra_db: [f32; 2],
}

/// What all the corners of one link have in common.
pub(super) struct Turns<'a> {
    turning: &'a Turning,
    open: &'a OpenLoss,
    ends: [Point; 2],
    height_gains_db: f32,
    /// Of the distance beyond which a leg loses twice as fast.
    log_break_m: f32,
    fixed_db: f32,
}

impl Turning {
    pub(super) fn new(settings: &RadioSettings) -> Self {
        let wavelength_m = settings.wavelength_m();
        // A sender stands half the width from the wall, which gives the 2.
        let fixed_db = 3.75 + 26.9 * (4.0 * std::f64::consts::PI / wavelength_m * 2_f64.powf(0.81)).log10();
        let steeper_db = settings.extra_loss_db_per_decade;
        Self {
            wavelength_m: wavelength_m as f32,
            fixed_db: fixed_db as f32,
            angle_db: (0.97 * settings.carrier_ghz().log10() + 6.1) as f32,
            extra_db: [(settings.extra_loss_db - 2.0 * steeper_db) as f32, steeper_db as f32],
        }
    }

    #[inline]
    pub(super) fn between<'a>(
        &'a self,
        open: &'a OpenLoss,
        ends: [Point; 2],
        antennas: [&AntennaTerms; 2],
        log_widths_m: f32,
    ) -> Turns<'a> {
        Turns {
            turning: self,
            open,
            ends,
            height_gains_db: antennas[0].height_gain_db + antennas[1].height_gain_db,
            log_break_m: log10(4.0 * antennas[0].height_m * antennas[1].height_m / self.wavelength_m),
            fixed_db: self.fixed_db + self.extra_db[0] - 26.9 * 0.81 * log_widths_m,
        }
    }
}

impl Turns<'_> {
    /// The whole loss by way of a corner. `None` if it is certainly more than `most_db`.
    #[inline]
    pub(super) fn loss_db(&self, corner: Point, most_db: f32) -> Option<f32> {
        let [there, on] = [corner - self.ends[0], self.ends[1] - corner].map(|leg| leg.as_vec2());
        let [first_m, second_m] = [there, on].map(|leg| leg.length().max(1.0));
        let log_length_m = log10(first_m + second_m);
        let straight_db = self.open.path_db(log_length_m, self.height_gains_db);
        if straight_db > most_db {
            return None;
        }
        let leg = |length_m: f32| {
            let log_m = log10(length_m);
            (0.957 + 1.0) / 2.0 * log_m + (log_m - self.log_break_m).max(0.0) / 2.0
        };
        let extra_db = self.turning.extra_db[1] * log_length_m;
        let square_db = self.fixed_db + 26.9 * (leg(first_m) + leg(second_m)) + extra_db;
        // Most corners are ruled out before their angle is known: one of 30° or more costs over 0.7 of a right angle, unless
        // the legs are short.
        let legs_m2 = first_m * second_m;
        if legs_m2 > 2700.0
            && there.dot(on) < 0.866 * legs_m2
            && straight_db + 0.7 * (square_db - straight_db) > most_db
        {
            return None;
        }
        let turn_deg = angle_deg(there.dot(on), there.perp_dot(on).abs());
        let corner_db = |turn_deg: f32| {
            let nearness = exp2(-3.72e-5 * std::f32::consts::LOG2_E * turn_deg * legs_m2);
            (7.18 * log10(turn_deg.max(1.0)) + self.turning.angle_db) * (1.0 - nearness)
        };
        Some(straight_db + (square_db - straight_db).max(0.0) * corner_db(turn_deg) / corner_db(90.0))
    }
}

/// From 0 to 180, to within 0.001° (Abramowitz and Stegun 4.4.47). `sine` is not negative, and both may be scaled.
#[inline]
fn angle_deg(cosine: f32, sine: f32) -> f32 {
    let ratio = sine.min(cosine.abs()) / sine.max(cosine.abs()).max(1e-9);
    let square = ratio * ratio;
    let terms = [-0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let small_deg = (ratio * terms.into_iter().fold(0.020_835_1, |sum, term| sum * square + term)).to_degrees();
    let acute_deg = if sine > cosine.abs() { 90.0 - small_deg } else { small_deg };
    if cosine < 0.0 { 180.0 - acute_deg } else { acute_deg }
}
