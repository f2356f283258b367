//! The physical layers (PHY): how long a frame takes, and the chance that it is decoded at a given ratio of signal to
//! interference and noise (SINR).
//!
//! The rate tells them apart: 1 and 2 Mbit/s are the direct-sequence rates of 802.11b, and the rest are the OFDM rates of
//! 802.11p on a 10 MHz channel.

use std::f64::consts::{PI, SQRT_2};

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::function::erf::erfc;

use crate::spatial::lanes::{LANES, Lanes, load};
use crate::{ErrorTable, Nanos, RadioSettings, linear};

pub(crate) const RATES_MBPS: [f64; 10] = [1.0, 2.0, 3.0, 4.5, 6.0, 9.0, 12.0, 18.0, 24.0, 27.0];
/// How many of them are 802.11b's.
pub(crate) const DSSS_RATES: usize = 2;
/// 802.11b spreads its bits over this bandwidth.
const DSSS_MHZ: f64 = 22.0;
/// MAC header, LLC header and checksum of a data frame.
pub const MAC_FRAMING_BYTES: u32 = 36;
/// What the header of a frame with an access category has besides.
pub(crate) const QOS_BYTES: u32 = 2;
pub(crate) const ACK_BYTES: u32 = 14;
/// A receiver locks on to a preamble only at this SINR (4 dB) or more, as in ns-3.
const LOCK_SINR: f64 = 2.511_886;
/// How long it takes to notice a signal. Frames that start closer together compete for the receiver.
pub(crate) const DETECTION_NS: Nanos = 4_000;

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

/// The chance that a frame with `bytes` of payload is locked on to and decoded, where there is only noise.
pub(crate) fn quiet_reception(settings: &RadioSettings, snr_db: f64, bytes: u32) -> f64 {
    match linear(snr_db) {
        _ if !settings.error_table.is_empty() => 1.0 - settings.error_table.loss_at(snr_db),
        ..LOCK_SINR => 0.0,
        snr => chance(settings.data_rate_mbps(), snr, bytes + MAC_FRAMING_BYTES),
    }
}

/// The SINR at which a receiver locks on to a frame. An error table that decodes at a lower one implies that it locks there.
pub(crate) fn lock_sinr(table: &ErrorTable) -> f64 {
    LOCK_SINR.min(linear(table.sinr_db_at(1.0 - 0.5 / QUANTILES as f64)))
}

/// The chance that a frame is decoded. For OFDM this is the NIST error model: the bit error rate of the modulation, put
/// through the union bound of the convolutional code. For 802.11b, it has the bit error rates of DBPSK and DQPSK.
fn chance(rate_mbps: f64, sinr: f64, bytes: u32) -> f64 {
    (-error_exponent(rate_mbps, sinr) * coded_bits(bytes)).exp()
}

fn coded_bits(bytes: u32) -> f64 {
    f64::from(22 + 8 * bytes)
}

/// A frame of n bits survives with the chance exp(-n · error_exponent).
fn error_exponent(rate_mbps: f64, sinr: f64) -> f64 {
    -(-bit_errors(rate_mbps, sinr).min(0.999)).ln_1p()
}

/// The error model turned round: draws the SINR that a frame needs, instead of asking for the chance at a given one.
pub(crate) struct Decoder {
    /// The SINR at which the error exponent is 2^LEAST_OCTAVE, and then at each eighth of the way to the next power of two.
    needed_sinrs: [f32; 257],
    /// At evenly spaced chances: draws from the exponential distribution, or of an error table the needed SINRs themselves.
    draws: Box<[f32; QUANTILES]>,
    is_of_table: bool,
    /// Every frame is decoded above `certain_sinr`, and none under `hopeless_sinr`.
    pub(crate) certain_sinr: f32,
    pub(crate) hopeless_sinr: f32,
}

const QUANTILES: usize = 1 << 11;
/// The table covers the error exponents between these two powers of two. That holds any draw divided by any frame's bits.
const LEAST_OCTAVE: i32 = -27;
const MOST_OCTAVE: i32 = -1;
/// The bits of a number in single precision that lie below an eighth of an octave.
const FINE_BITS: u32 = 20;

impl Decoder {
    pub(crate) fn new(rate_mbps: f64, table: &ErrorTable) -> Self {
        if table.is_empty() {
            return Self::built_in(rate_mbps);
        }
        let needed = |index: usize| linear(table.sinr_db_at((index as f64 + 0.5) / QUANTILES as f64)) as f32;
        let draws: Box<[f32; QUANTILES]> = Box::new(std::array::from_fn(needed));
        let (certain_sinr, hopeless_sinr) = (draws[0], draws[QUANTILES - 1]);
        Self { needed_sinrs: [0.0; 257], draws, is_of_table: true, certain_sinr, hopeless_sinr }
    }

    fn built_in(rate_mbps: f64) -> Self {
        let first = 2_f32.powi(LEAST_OCTAVE).to_bits();
        let (steps, mut needed_sinrs) = (8 * (MOST_OCTAVE - LEAST_OCTAVE) as usize, [0.0; 257]);
        // The error exponent falls as the SINR rises, so one walk down a fine scale passes every step in turn.
        let at = |db: f64| (db, error_exponent(rate_mbps, linear(db)).max(1e-300).ln());
        let start_db = (-10..40).map(f64::from).find(|&db| at(db).1 < f64::from(f32::from_bits(first)).ln());
        let (mut above, mut below) = (at(start_db.unwrap_or(40.0)), at(start_db.unwrap_or(40.0) - 0.05));
        for (step, needed) in needed_sinrs.iter_mut().enumerate() {
            let wanted = f64::from(f32::from_bits(first + ((step.min(steps) as u32) << FINE_BITS))).ln();
            while below.1 < wanted && below.0 > -30.0 {
                (above, below) = (below, at(below.0 - 0.05));
            }
            *needed =
                linear(above.0 + (below.0 - above.0) * ((wanted - above.1) / (below.1 - above.1)).min(1.0)) as f32;
        }
        let draws = Box::new(std::array::from_fn(|index| -((index as f32 + 0.5) / QUANTILES as f32).ln()));
        Self {
            certain_sinr: needed_sinrs[0],
            hopeless_sinr: needed_sinrs[steps],
            needed_sinrs,
            draws,
            is_of_table: false,
        }
    }

    /// For eight receivers, the least SINR at which each decodes this frame.
    #[inline(always)]
    pub(crate) fn draw_needed_sinrs<S: Simd>(&self, simd: S, bytes: u32, rng: &mut Xoshiro256PlusPlus) -> f32x8<S> {
        let (random, mut draws) = ([rng.next_u64(), rng.next_u64()], [0.0; LANES]);
        for (lane, draw) in draws.iter_mut().enumerate() {
            *draw = self.draws[(random[lane / 4] >> (16 * (lane % 4))) as usize % QUANTILES];
        }
        if self.is_of_table {
            return load(simd, &draws);
        }
        let error_exponents = (load(simd, &draws) * (1.0 / coded_bits(bytes)) as f32).max(2_f32.powi(LEAST_OCTAVE));
        let scaled: u32x8<S> = error_exponents.to_bits() - 2_f32.powi(LEAST_OCTAVE).to_bits();
        let (mut below, mut above): (Lanes<f32>, Lanes<f32>) = Default::default();
        for (lane, step) in (scaled >> FINE_BITS).to_array().into_iter().enumerate() {
            (below[lane], above[lane]) =
                (self.needed_sinrs[step as usize % 256], self.needed_sinrs[step as usize % 256 + 1]);
        }
        let share = f32x8::from_bits((scaled << (32 - FINE_BITS) >> 9) + 1_f32.to_bits()) - 1.0;
        load(simd, &below) + (load(simd, &above) - load(simd, &below)) * share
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
    fn needed_sinr_is_met_as_often_as_the_error_model_says() {
        let mut rng = <Xoshiro256PlusPlus as rand::SeedableRng>::seed_from_u64(1);
        for (rate_mbps, bytes) in RATES_MBPS.into_iter().zip([14, 2340, 336].into_iter().cycle()) {
            let decoder = Decoder::built_in(rate_mbps);
            let mut draw = || fearless_simd::dispatch!(fearless_simd::Level::new(), simd => decoder.draw_needed_sinrs(simd, bytes, &mut rng).to_array());
            let mut needed: Vec<f32> = (0..5000).flat_map(|_| draw()).collect();
            needed.sort_by(f32::total_cmp);
            // So many draws have every quantile, which leaves no sampling error.
            needed.dedup();
            assert!(
                needed.len() == QUANTILES
                    && decoder.hopeless_sinr <= needed[0]
                    && needed[QUANTILES - 1] <= decoder.certain_sinr
            );
            for (rank, &sinr) in needed.iter().enumerate() {
                let error = chance(rate_mbps, sinr.into(), bytes) - (rank as f64 + 0.5) / QUANTILES as f64;
                assert!(error.abs() < 1e-3, "{rate_mbps} {sinr}: {error}");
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
        for (rate_mbps, (sinr_db, theirs)) in RATES_MBPS.into_iter().skip(DSSS_RATES).zip(ns3) {
            assert!((chance(rate_mbps, linear(sinr_db), 336) - theirs).abs() < 1e-5, "{rate_mbps}");
        }
    }
}
