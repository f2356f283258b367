//! The physical layers: how long a frame takes, and the chance that it is decoded.
//!
//! The rate tells them apart: 1 and 2 Mbit/s are the direct-sequence rates of 802.11b, and the rest are the OFDM rates of
//! 802.11p on a 10 MHz channel.

use std::f64::consts::{PI, SQRT_2};

use statrs::function::erf::erfc;

use crate::{Nanos, decibels, linear};

pub(crate) const RATES_MBPS: [f64; 10] = [1.0, 2.0, 3.0, 4.5, 6.0, 9.0, 12.0, 18.0, 24.0, 27.0];
/// How many of them are 802.11b's.
pub(crate) const DSSS_RATES: usize = 2;
/// 802.11b spreads its bits over this bandwidth.
const DSSS_MHZ: f64 = 22.0;
/// MAC header, LLC header and checksum of a data frame.
pub const MAC_FRAMING_BYTES: u32 = 36;
pub(crate) const ACK_BYTES: u32 = 14;

fn is_dsss(rate_mbps: f64) -> bool {
    rate_mbps < RATES_MBPS[DSSS_RATES]
}

/// The airtime of a frame of `bytes`, framing included. 802.11b has its long preamble of 192 µs. 802.11p has 40 µs of
/// preamble and signal field, then whole symbols of 8 µs that also hold 22 service and tail bits.
pub fn airtime_ns(bytes: u32, rate_mbps: f64) -> Nanos {
    if is_dsss(rate_mbps) {
        return 1000 * (192 + (8.0 * f64::from(bytes) / rate_mbps).ceil() as u64);
    }
    let bits_per_symbol = ((rate_mbps * 8.0) as u64).max(1);
    1000 * (40 + 8 * (22 + 8 * u64::from(bytes)).div_ceil(bits_per_symbol))
}

/// Acknowledgements use the highest mandatory rate that does not exceed the data rate.
pub(crate) fn ack_rate_mbps(rate_mbps: f64) -> f64 {
    [12.0, 6.0, 3.0].into_iter().find(|&mandatory| mandatory <= rate_mbps).unwrap_or(1.0)
}

/// The lowest rate of the same physical layer.
pub(crate) fn lowest_rate_mbps(rate_mbps: f64) -> f64 {
    RATES_MBPS[if is_dsss(rate_mbps) { 0 } else { DSSS_RATES }]
}

/// For OFDM the NIST error model: the bit error rate of the modulation, put through the union bound of the
/// convolutional code. For 802.11b, the bit error rates of DBPSK and DQPSK.
pub(crate) struct Decoder {
    /// The logarithm of the errors per bit, at each `STEP_DB` of SINR from `LEAST_DB` to where they no longer matter.
    log_errors: Vec<f64>,
    /// The SINR at the end of the table.
    pub(crate) certain_sinr: f64,
}

const STEP_DB: f64 = 0.1;
const LEAST_DB: f64 = -10.0;
/// At this bit error rate, the largest frame fails less than once in ten million times.
const NEGLIGIBLE_ERRORS: f64 = 1e-12;

impl Decoder {
    pub(crate) fn new(rate_mbps: f64) -> Self {
        let errors = (0..).map(|step| bit_errors(rate_mbps, linear(LEAST_DB + f64::from(step) * STEP_DB)));
        let log_errors: Vec<f64> = errors.take_while(|&errors| errors > NEGLIGIBLE_ERRORS).map(f64::ln).collect();
        Self { certain_sinr: linear(LEAST_DB + (log_errors.len() as f64 - 1.0) * STEP_DB), log_errors }
    }

    #[inline]
    pub(crate) fn chance(&self, sinr: f64, bytes: u32) -> f64 {
        if sinr >= self.certain_sinr {
            return 1.0;
        }
        let step = (decibels(sinr) - LEAST_DB) / STEP_DB;
        match self.log_errors.get(step as usize..) {
            Some([below, above, ..]) if step >= 0.0 => {
                let errors = (below + (above - below) * step.fract()).exp().min(1.0);
                ((-errors).ln_1p() * f64::from(22 + 8 * bytes)).exp()
            }
            _ => f64::from(step >= 0.0),
        }
    }
}

/// Errors per decoded bit. The bound exceeds 1 at a low SINR.
fn bit_errors(rate_mbps: f64, sinr: f64) -> f64 {
    let bit_energy = sinr * DSSS_MHZ / rate_mbps;
    if rate_mbps <= 1.0 {
        return 0.5 * (-bit_energy).exp();
    } else if is_dsss(rate_mbps) {
        return (SQRT_2 + 1.0) / (8.0 * PI * SQRT_2 * bit_energy).sqrt() * ((SQRT_2 - 2.0) * bit_energy).exp();
    }
    // Each code's factor, its free distance, the step between distances, and the error weight at each distance.
    type Code = (f64, i32, i32, &'static [f64]);
    const HALF: Code =
        (1.0 / 2.0, 10, 2, &[36., 211., 1404., 11633., 77433., 502690., 3322763., 21292910., 134365911.]);
    const TWO_THIRDS: Code =
        (1.0 / 4.0, 6, 1, &[3., 70., 285., 1276., 6160., 27128., 117019., 498860., 2103891., 8784123.]);
    const THREE_QUARTERS: Code =
        (1.0 / 6.0, 5, 1, &[42., 201., 1492., 10469., 62935., 379644., 2253373., 13073811., 75152755., 428005675.]);
    // Each modulation's factor and the divisor of its SINR.
    let (bpsk, qpsk, qam16, qam64) = ((1.0, 1.0), (1.0, 2.0), (3.0 / 4.0, 10.0), (7.0 / 12.0, 42.0));
    let ((scale, divisor), (factor, free_distance, stride, weights)) = match rate_mbps {
        ..=3.0 => (bpsk, HALF),
        ..=4.5 => (bpsk, THREE_QUARTERS),
        ..=6.0 => (qpsk, HALF),
        ..=9.0 => (qpsk, THREE_QUARTERS),
        ..=12.0 => (qam16, HALF),
        ..=18.0 => (qam16, THREE_QUARTERS),
        ..=24.0 => (qam64, TWO_THIRDS),
        _ => (qam64, THREE_QUARTERS),
    };
    let raw = scale * 0.5 * erfc((sinr / divisor).sqrt());
    let bhattacharyya = (4.0 * raw * (1.0 - raw)).sqrt();
    factor
        * weights
            .iter()
            .zip(0..)
            .map(|(weight, term)| weight * bhattacharyya.powi(free_distance + stride * term))
            .sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn airtimes_match_the_formula() {
        // Worked by hand: an acknowledgement, a 300-byte message, 1,500 bytes at two rates, and two 802.11b frames.
        for (bytes, rate_mbps, micros) in
            [(14, 6.0, 64), (336, 6.0, 496), (1536, 3.0, 4144), (1536, 27.0, 496), (14, 1.0, 304), (164, 2.0, 848)]
        {
            assert_eq!(airtime_ns(bytes, rate_mbps), 1000 * micros);
        }
        for bytes in 0..2400 {
            let micros = 40.0 + 8.0 * ((22.0 + 8.0 * f64::from(bytes)) / 48.0).ceil();
            assert_eq!(airtime_ns(bytes, 6.0) as f64, 1000.0 * micros);
        }
    }

    #[test]
    fn table_is_within_a_thousandth_of_the_error_model() {
        for rate_mbps in RATES_MBPS {
            let decoder = Decoder::new(rate_mbps);
            for sinr in (-400..1000).map(|step| linear(f64::from(step) * 0.0317)) {
                let exact = (1.0 - bit_errors(rate_mbps, sinr).min(1.0)).powi(22 + 8 * 336);
                assert!((decoder.chance(sinr, 336) - exact).abs() < 1e-3, "{rate_mbps} {sinr}");
            }
        }
    }

    #[test]
    fn chances_equal_those_of_ns3_at_every_ofdm_rate() {
        // The SINR in dB, and what NistErrorRateModel of ns-3.37 gives for a frame of 336 bytes.
        let ns3 = [
            (3.0, 0.515775),
            (6.0, 0.673513),
            (6.0, 0.503664),
            (9.0, 0.664465),
            (12.5, 0.57398),
            (15.5, 0.473094),
            (20.5, 0.713499),
            (21.5, 0.52511),
        ];
        for (rate_mbps, (sinr_db, chance)) in RATES_MBPS.into_iter().skip(DSSS_RATES).zip(ns3) {
            assert!((Decoder::new(rate_mbps).chance(linear(sinr_db), 336) - chance).abs() < 1e-5, "{rate_mbps}");
        }
    }
}
