//! The block error rate (BLER) of sidelink against the ratio of signal to interference and noise (SINR).
//!
//! Each curve is our own fit: the SINR that a message needs is normally distributed in decibels. It stands for the fast fading of a
//! highway channel, and holds for messages of any size.

use statrs::distribution::{ContinuousCDF, Normal};

use super::capacity::{NR_SCHEMES, nr_efficiency};
use super::grid::Grid;
use crate::{ErrorTable, decibels, linear};

/// For each MCS of LTE, the SINR at which a tenth of the messages of 350 bytes are lost, as published with WiLabV2Xsim.
const LTE_TENTH_LOST_DB: [(u32, f64); 4] = [(5, 1.2), (7, 4.1), (9, 10.5), (11, 7.4)];
/// Fitted to the published curve of MCS 11.
const DEVIATION_DB: f64 = 1.7;
/// The point of the standard normal distribution that a tenth lies above.
const TENTH_DEVIATIONS: f64 = 1.281_551_566;
/// At those points, LTE's MCS 5, 7 and 11 carry 0.59 to 0.65 of Shannon's capacity. No curves are published for NR, so it
/// gets the same share.
const SHARE_OF_CAPACITY: f64 = 0.62;
pub(super) const QUANTILES: usize = 1 << 11;

fn median_db(grid: &Grid, mcs: u32) -> f64 {
    let published = LTE_TENTH_LOST_DB.iter().find(|(other, _)| *other >= mcs).unwrap_or(&LTE_TENTH_LOST_DB[3]).1;
    let of_nr = || decibels((nr_efficiency(mcs) / SHARE_OF_CAPACITY).exp2() - 1.0);
    (if grid.is_nr { of_nr() } else { published }) - TENTH_DEVIATIONS * DEVIATION_DB
}

/// The chance that a payload of `bytes` is decoded where there is only noise, by any of its transmissions.
pub(crate) fn quiet_reception(grid: &Grid, table: &ErrorTable, power_dbm: f64, bytes: u32) -> f64 {
    let format = grid.format(bytes);
    let snr_db = power_dbm - decibels(grid.noise_mw * f64::from(format.subchannels));
    let loss = |copies: u32| match snr_db + decibels(copies.into()) {
        sum_db if table.is_empty() => Normal::standard().sf((sum_db - median_db(grid, format.mcs)) / DEVIATION_DB),
        sum_db => table.loss_at(sum_db),
    };
    (1.0 - (1..=grid.settings.transmissions).map(loss).product::<f64>()).powf(format.segments.into())
}

/// The error curves turned round: the SINR that a message needs, at evenly spaced chances.
pub(super) struct NeededSinrs {
    /// Falling. They are relative to the median of an MCS, unless they are of an error table.
    pub(super) quantiles: Box<[f32; QUANTILES]>,
    /// By MCS, what they are to be multiplied by.
    scales: [f32; NR_SCHEMES.len()],
}

impl NeededSinrs {
    pub(super) fn new(grid: &Grid, table: &ErrorTable) -> Self {
        let needed_db = |loss: f64| match table.is_empty() {
            true => -DEVIATION_DB * Normal::standard().inverse_cdf(loss),
            false => table.sinr_db_at(loss),
        };
        let quantiles = std::array::from_fn(|index| linear(needed_db((index as f64 + 0.5) / QUANTILES as f64)) as f32);
        let scales = NR_SCHEMES.map(|mcs| if table.is_empty() { linear(median_db(grid, mcs)) as f32 } else { 1.0 });
        Self { quantiles: Box::new(quantiles), scales }
    }

    pub(super) fn scale(&self, mcs: u32) -> f32 {
        self.scales[(mcs as usize).min(self.scales.len() - 1)]
    }
}

#[cfg(test)]
mod tests {
    use super::super::grid::tests::grid;
    use super::*;
    use crate::{Access, Sidelink};

    #[test]
    fn tenth_of_the_messages_is_lost_at_each_published_point() {
        for (mcs, sinr_db) in LTE_TENTH_LOST_DB {
            let (grid, table) = (grid(Access::LteV2x(Sidelink { mcs, ..Sidelink::USUAL })), ErrorTable::default());
            let noise_dbm = decibels(grid.noise_mw * f64::from(grid.format(335).subchannels));
            assert!((quiet_reception(&grid, &table, noise_dbm + sinr_db, 335) - 0.9).abs() < 1e-6);
            let needed = NeededSinrs::new(&grid, &table);
            let lost = needed.quantiles.iter().filter(|&&one| one * needed.scale(mcs) > linear(sinr_db) as f32);
            assert_eq!(lost.count(), QUANTILES.div_ceil(10));
        }
    }
}
