//! Diffraction over edges, by ITU-R P.526: §4.1 for one edge, and Bullington's construction of §4.5.1 for many.

use crate::spatial::approximations::{exp2, log10};

/// The edges along one line, as far as they bear on its loss.
#[derive(Clone, Copy)]
pub(super) struct Edges {
    /// The steepest rise to an edge from either end, in metres over the line for its whole length.
    rises_m: [f64; 2],
    /// Of the edges under the line, the least square of the clearance over share · (1 - share).
    clearance_m2: f64,
}

impl Edges {
    pub(super) const NONE: Self = Self { rises_m: [0.0; 2], clearance_m2: f64::INFINITY };

    /// Flat ground under two antennas.
    pub(super) fn flat(heights_m: [f64; 2]) -> Self {
        Self { clearance_m2: 4.0 * heights_m[0] * heights_m[1], ..Self::NONE }
    }

    /// An edge at a share of the way, `above_m` above the line.
    #[inline]
    pub(super) fn add(&mut self, share: f64, above_m: f64) {
        let share = share.clamp(1e-6, 1.0 - 1e-6);
        let product = share * (1.0 - share);
        if above_m > 0.0 {
            let scaled_m = above_m / product;
            self.rises_m = [self.rises_m[0].max(scaled_m * (1.0 - share)), self.rises_m[1].max(scaled_m * share)];
        } else if above_m * above_m < self.clearance_m2 * product {
            self.clearance_m2 = above_m * above_m / product;
        }
    }

    pub(super) fn with(self, other: Self) -> Self {
        let rises_m = [0, 1].map(|end| self.rises_m[end].max(other.rises_m[end]));
        Self { rises_m, clearance_m2: self.clearance_m2.min(other.clearance_m2) }
    }

    /// The one edge that stands for all, where the steepest lines from both ends meet: its share of the way, and its height
    /// above the line. `None` if the line is clear.
    pub(super) fn peak(&self) -> Option<(f64, f64)> {
        let [from_start_m, from_end_m] = self.rises_m;
        let share = from_end_m / (from_start_m + from_end_m);
        (from_start_m > 0.0).then_some((share, share * from_start_m))
    }

    /// The loss at that edge. `fresnel_m2` is the wavelength times the length of the line.
    #[inline]
    pub(super) fn knife_edge_db(&self, fresnel_m2: f64) -> f32 {
        let parameter = match self.rises_m[0] * self.rises_m[1] {
            0.0 => -(2.0 * self.clearance_m2 / fresnel_m2).sqrt() as f32,
            product_m2 => (2.0 * product_m2 / fresnel_m2).sqrt() as f32,
        };
        if parameter > -0.78 {
            (6.9 + 20.0 * log10(((parameter - 0.1).powi(2) + 1.0).sqrt() + parameter - 0.1)).max(0.0)
        } else {
            0.0
        }
    }

    /// With the correction for hills, which are round and many.
    #[inline]
    pub(super) fn bullington_db(&self, fresnel_m2: f64, distance_m: f64) -> f32 {
        match self.knife_edge_db(fresnel_m2) {
            0.0 => 0.0,
            edge_db => {
                edge_db + (1.0 - exp2(-edge_db / 6.0 * std::f32::consts::LOG2_E)) * (10.0 + 0.02e-3 * distance_m as f32)
            }
        }
    }
}
