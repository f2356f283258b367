//! Numbers as text. A figure that does not exist is a dash, never 0.

use streetlink_study::{Estimate, Results};

pub const MISSING: &str = "–";

/// `40%`, or `100% of type bus and 0% of the others`
pub(crate) fn equipped(results: &Results) -> String {
    let (setup, own) = (&results.setup, percent(results.setup.equipped));
    let types = setup.equipped_types.iter().map(|(name, rate)| format!("{} of type {name}", percent(*rate)));
    if setup.equipped_types.is_empty() { own } else { list(types.chain([format!("{own} of the others")])) }
}

/// `12,345`
pub fn count(value: u64) -> String {
    let digits = value.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 seed`, `5 seeds`
pub fn counted(value: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(value), if value == 1 { "" } else { "s" })
}

/// `62%`. Only all is 100% and only none is 0%.
pub fn percent(ratio: f64) -> String {
    match (100.0 * ratio).round() {
        0.0 if ratio > 0.0 => "under 1%".to_owned(),
        100.0 if ratio < 1.0 - 1e-9 => "over 99%".to_owned(),
        rounded => format!("{rounded}%"),
    }
}

/// `40 s left`, `12 min left`, `2.5 h left`
pub fn time_left(seconds: f64) -> String {
    match seconds {
        ..90.0 => format!("{seconds:.0} s left"),
        ..5400.0 => format!("{:.0} min left", seconds / 60.0),
        _ => format!("{:.1} h left", seconds / 3600.0),
    }
}

/// `850 m`, `1.5 km`
pub fn distance(metres: f64) -> String {
    if metres < 1000.0 { format!("{metres:.0} m") } else { format!("{} km", (metres / 10.0).round() / 100.0) }
}

/// The greatest of 1, 2 or 5 times a power of ten that is not over `most`.
pub fn round_step(most: f64) -> f64 {
    let decade = 10f64.powf(most.log10().floor());
    [5.0, 2.0].into_iter().map(|factor| factor * decade).find(|step| *step <= most).unwrap_or(decade)
}

/// `0.25`, `−3`, `12,000`: with no more decimals than it needs, and at most so many.
pub fn number(value: f64, decimals: i32) -> String {
    let rounded = (value.abs() * 10f64.powi(decimals)).round() / 10f64.powi(decimals);
    let fraction = rounded.to_string().split_once('.').map(|(_, digits)| format!(".{digits}")).unwrap_or_default();
    format!("{}{}{fraction}", if value < 0.0 && rounded > 0.0 { "−" } else { "" }, count(rounded as u64))
}

/// With exactly so many decimals, and a true minus sign.
fn signed(value: f64, decimals: usize) -> String {
    format!("{value:.decimals$}").replace('-', "−")
}

/// `62.1 ± 3.4`, with both numbers multiplied by `scale`.
pub fn estimate(estimate: Estimate, scale: f64, decimals: usize) -> String {
    match (estimate.mean, estimate.ci95) {
        (Some(mean), Some(ci95)) => format!("{} ± {:.decimals$}", signed(mean * scale, decimals), ci95 * scale),
        (Some(mean), None) => signed(mean * scale, decimals),
        (None, _) => MISSING.to_owned(),
    }
}

/// A share in percent: `62.1 ± 3.4`, or `98.0 (93.1–100)` if its interval would reach beyond 0 or 100.
pub fn share(share: Estimate) -> String {
    within(share, 0.0, "–")
}

/// A difference between two shares, in percentage points.
pub fn points(difference: Estimate) -> String {
    within(difference, -1.0, " to ")
}

fn within(figure: Estimate, least: f64, dash: &str) -> String {
    // What is printed must keep within the limits too, once it is rounded.
    let [mean, ci95] = [figure.mean, figure.ci95].map(|value| (1000.0 * value.unwrap_or(0.0)).round());
    let ends = [mean - ci95, mean + ci95];
    let [low, high] = ends.map(|end| end.clamp(1000.0 * least, 1000.0));
    if [low, high] == ends {
        return estimate(figure, 100.0, 1);
    }
    format!("{} ({}{dash}{})", signed(mean / 10.0, 1), number(low / 10.0, 1), number(high / 10.0, 1))
}

/// `max_delay_ms` as `Max delay, ms`
pub fn caption(key: &str) -> String {
    const UNITS: [(&str, &str); 16] = [
        ("_mhz", "MHz"),
        ("_khz", "kHz"),
        ("_rb", "RB"),
        ("_kb", "kB"),
        ("_db_per_m", "dB/m"),
        ("_s", "s"),
        ("_ms", "ms"),
        ("_m", "m"),
        ("_km", "km"),
        ("_deg", "°"),
        ("_db", "dB"),
        ("_dbm", "dBm"),
        ("_hz", "Hz"),
        ("_ghz", "GHz"),
        ("_kmh", "km/h"),
        ("_mps", "m/s"),
    ];
    let mut units = UNITS.iter().filter(|_| !key.ends_with("_lane_km"));
    let with_unit = units.find_map(|(ending, unit)| Some(format!("{}, {unit}", key.strip_suffix(ending)?)));
    let words = with_unit
        .as_deref()
        .unwrap_or(key)
        .replace('_', " ")
        .replace("mac ", "MAC ")
        .replace("ttl", "TTL")
        .replace("mcs", "MCS")
        .replace("rsrp", "RSRP");
    words.chars().take(1).flat_map(char::to_uppercase).chain(words.chars().skip(1)).collect()
}

pub fn milliseconds(nanos: u64) -> String {
    let value_ms = nanos as f64 / 1e6;
    match value_ms {
        ..10.0 => format!("{value_ms:.1} ms"),
        ..1000.0 => format!("{value_ms:.0} ms"),
        _ => format!("{:.2} s", value_ms / 1000.0),
    }
}

/// `A`, `A and B`, `A, B and C`
pub fn list(items: impl IntoIterator<Item: ToString>) -> String {
    match &items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>()[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        few => few.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_claims_all_or_none() {
        assert_eq!([0.0, 0.001, 0.5, 0.999, 1.0].map(percent), ["0%", "under 1%", "50%", "over 99%", "100%"]);
        assert_eq!([0, 999, 1_234_567].map(count), ["0", "999", "1,234,567"]);
    }

    #[test]
    fn interval_of_a_share_stays_within_0_and_100_percent() {
        let text = |mean, ci95| share(Estimate { mean: Some(mean), ci95: Some(ci95) });
        assert_eq!([text(0.621, 0.034), text(1.0, 0.0)], ["62.1 ± 3.4", "100.0 ± 0.0"]);
        assert_eq!(
            [text(0.98, 0.049), text(0.02, 0.05), text(0.5, 2.0)],
            ["98.0 (93.1–100)", "2.0 (0–7)", "50.0 (0–100)"]
        );
        assert_eq!(points(Estimate { mean: Some(0.3), ci95: Some(0.9) }), "30.0 (−60 to 100)");
    }
}
