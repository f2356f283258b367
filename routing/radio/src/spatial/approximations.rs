//! Logarithms and powers in single precision, as plain arithmetic. A loop over eight of them becomes vector instructions,
//! and gives the same bits as one alone.

/// Of a positive number, to within 0.000004.
#[inline(always)]
pub(crate) fn log10(value: f32) -> f32 {
    // Splits off a power of two, which leaves a number from √½ to √2, whose series in (m - 1) / (m + 1) is short.
    let shifted = value.to_bits().wrapping_sub(std::f32::consts::FRAC_1_SQRT_2.to_bits()).cast_signed();
    let exponent = shifted >> 23;
    let mantissa = f32::from_bits(value.to_bits().wrapping_sub((exponent << 23).cast_unsigned()));
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let series = ratio * (2.0 + ratio * ratio * (2.0 / 3.0 + ratio * ratio * 0.4));
    exponent as f32 * std::f32::consts::LOG10_2 + series * std::f32::consts::LOG10_E
}

/// Two to a power, to within 0.001%. Powers beyond ±100 count as those.
#[inline(always)]
pub(crate) fn exp2(power: f32) -> f32 {
    // Adding this rounds to a whole number, and leaves that in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let power = power.clamp(-100.0, 100.0);
    let whole = power + ROUNDER;
    let rest = (power - (whole - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0 + rest * (1.0 / 120.0)))));
    f32::from_bits(series.to_bits().wrapping_add(whole.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn approximations_keep_their_stated_errors() {
        for step in -20_000..20_000 {
            let (value, power) = (1.0009_f32.powi(step), step as f32 / 401.0);
            assert!((f64::from(log10(value)) - f64::from(value).log10()).abs() < 4e-6, "{value}");
            assert!((f64::from(exp2(power)) / f64::from(power).exp2() - 1.0).abs() < 1e-5, "{power}");
        }
    }
}
