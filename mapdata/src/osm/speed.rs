//! Speed limits as mappers write them.

use crate::input::numbers::parse_leading_number;

const MPH: f64 = 1.609344;
/// The advised speed where a road has no limit, as on a German motorway.
const UNLIMITED_KMH: f64 = 130.0;

/// From the value of each `tag` of a way. `None` where none gives a limit.
pub(super) fn limit_kmh<'a>(tag: impl Fn(&str) -> Option<&'a str>) -> Option<f64> {
    let keys =
        ["maxspeed", "maxspeed:forward", "maxspeed:backward", "maxspeed:type", "source:maxspeed", "zone:maxspeed"];
    keys.into_iter().find_map(|key| kmh(tag(key)?).filter(|kmh| (5.0..=200.0).contains(kmh)))
}

/// Of several values, the first counts.
fn kmh(value: &str) -> Option<f64> {
    let first = value.split([';', '|']).next()?.trim();
    if let Some(number) = parse_leading_number(first) {
        return Some(if value.to_ascii_lowercase().contains("mph") { number * MPH } else { number });
    }
    match first.split_once(':') {
        Some((region, rule)) => national_kmh(&region.to_ascii_uppercase(), rule),
        None if first == "none" => Some(UNLIMITED_KMH),
        None if first == "walk" => Some(7.0),
        None => None,
    }
}

/// The general limit for cars under a rule such as `IT:urban`.
fn national_kmh(region: &str, rule: &str) -> Option<f64> {
    let country = region.split('-').next().filter(|code| code.len() == 2)?;
    let unit_kmh = if matches!(country, "GB" | "UK" | "US") { MPH } else { 1.0 };
    let zone = parse_leading_number(rule.trim_start_matches("zone").trim_start_matches(':'));
    let limit = match (rule, country) {
        _ if zone.is_some() => zone?,
        ("nsl_restricted" | "urban", "GB" | "UK") if region == "GB-WLS" => 20.0,
        ("nsl_restricted" | "urban", "GB" | "UK") => 30.0,
        ("nsl_single" | "national" | "rural", "GB" | "UK") => 60.0,
        ("nsl_dual" | "motorway", "GB" | "UK") => 70.0,
        (_, "US") => return None,
        ("living_street", "DE" | "AT") => 7.0,
        ("living_street", _) => 20.0,
        ("bicycle_road", _) => 30.0,
        ("urban", _) if region == "BE-BRU" => 30.0,
        ("urban", "RU" | "BY" | "KZ" | "ZA") => 60.0,
        ("urban", _) => 50.0,
        ("rural", _) if region == "BE-VLG" => 70.0,
        ("rural", "SE") => 70.0,
        ("rural", "CH" | "DK" | "FI" | "FR" | "NL" | "NO" | "RS") => 80.0,
        ("rural", "AT" | "DE" | "ZA") => 100.0,
        ("rural", _) => 90.0,
        ("trunk" | "expressway", "FR" | "IT" | "HU" | "CZ") => 110.0,
        ("trunk" | "expressway", _) => 100.0,
        ("motorway", "RU" | "BY" | "NO" | "SE") => 110.0,
        ("motorway", "BE" | "CH" | "ES" | "FI" | "PT" | "ZA") => 120.0,
        ("motorway", "PL" | "BG") => 140.0,
        ("motorway", _) => UNLIMITED_KMH,
        _ => return None,
    };
    Some(limit * unit_kmh)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limit_has_units_lists_and_national_rules() {
        for (value, limit) in [
            ("30", Some(30.0)),
            ("25 mph", Some(40.0)),
            ("25MPH", Some(40.0)),
            ("50; 40", Some(50.0)),
            ("40 km/h", Some(40.0)),
            ("IT:urban", Some(50.0)),
            ("RU:urban", Some(60.0)),
            ("DE:rural", Some(100.0)),
            ("DE:zone:30", Some(30.0)),
            ("GB:nsl_single", Some(97.0)),
            ("none", Some(130.0)),
            ("signals", None),
            ("0", None),
        ] {
            assert_eq!(limit_kmh(|key| (key == "maxspeed").then_some(value)).map(f64::round), limit, "{value}");
        }
        assert_eq!(limit_kmh(|key| (key == "maxspeed:type").then_some("FR:rural")), Some(80.0));
    }
}
