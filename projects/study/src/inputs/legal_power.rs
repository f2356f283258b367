//! The limits on what a radio may radiate in the 5.9 GHz band.

use streetlink_mapdata::StreetMap;
use streetlink_radio::Antenna;

use crate::Study;

const BAND_GHZ: std::ops::RangeInclusive<f64> = 5.85..=5.925;
/// The effective isotropic radiated power (EIRP) of 47 CFR 90.377 and of ETSI EN 302 571.
const MOST_DBM: f64 = 33.0;
/// In the United States, a unit's limit falls above the first height, and it may not stand above the second.
const US_HEIGHTS_M: [f64; 2] = [8.0, 15.0];
/// There, units on the channels 180 to 182 have a lower limit. The usual frequency stands for the whole band.
const US_WEAK_GHZ: std::ops::Range<f64> = 5.895..5.915;
const US_WEAK_DBM: f64 = 23.0;

pub(super) fn warnings(study: &Study, map: &StreetMap) -> Vec<String> {
    if !BAND_GHZ.contains(&study.radio.carrier_ghz()) {
        return Vec::new();
    }
    let is_in_us = map.projection.as_ref().and_then(|plane| plane.origin().country()) == Some("US");
    let too_strong = |who: &str, radiated_dbm: f64, most_dbm: f64, place: &str| {
        (radiated_dbm > most_dbm + 0.05).then(|| format!(
            "{who} would radiate {radiated_dbm:.1} dBm with the antenna's gain, and the legal limit{place} is {most_dbm:.1} dBm. \
             Lower the power or the gain."
        ))
    };
    let is_weak = is_in_us && study.radio.frequency_ghz.is_some_and(|own_ghz| US_WEAK_GHZ.contains(&own_ghz));
    let (unit_dbm, channel) = if is_weak { (US_WEAK_DBM, " on this channel") } else { (MOST_DBM, "") };
    let of_unit = |who: &str, power_dbm: f64, Antenna { height_m, gain_db }: Antenna| match height_m {
        _ if is_in_us && height_m > US_HEIGHTS_M[1] => Some(format!(
            "{who} would stand {height_m} m high, and the legal limit in the United States is {} m.",
            US_HEIGHTS_M[1]
        )),
        _ if is_in_us && height_m > US_HEIGHTS_M[0] => {
            let most_dbm = unit_dbm - 20.0 * (height_m / US_HEIGHTS_M[0]).log10();
            too_strong(
                who,
                power_dbm + gain_db,
                most_dbm,
                &format!("{channel} at a height of {height_m} m in the United States"),
            )
        }
        _ => too_strong(who, power_dbm + gain_db, unit_dbm, channel),
    };
    let of_vehicles = too_strong("Vehicles", study.radio.tx_power_dbm + study.radio.antenna().gain_db, MOST_DBM, "");
    // Units that only follow the vehicles need no warning of their own.
    let is_own = study.roadside.tx_power_dbm.is_some() || of_vehicles.is_none();
    let of_all = of_unit("Any roadside unit", study.unit_power_dbm(), study.unit_antenna(None)).filter(|_| is_own);
    let special =
        study.roadside.units.iter().enumerate().filter(|(_, unit)| unit.tx_power_dbm.or(unit.height_m).is_some());
    let mut of_single = special.filter_map(|(index, unit)| {
        of_unit(
            &if unit.name.is_empty() { unit.title(index) } else { format!("The unit {}", unit.name) },
            unit.tx_power_dbm.unwrap_or(study.unit_power_dbm()),
            study.unit_antenna(unit.height_m),
        )
    });
    let first = of_single.next().map(|first| match of_single.count() {
        0 => first,
        more => format!("{first} {more} more of the units are over a limit too."),
    });
    [of_vehicles, of_all, first].into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::{LonLat, Projection};

    use super::*;

    #[test]
    fn limit_counts_the_gain_and_falls_with_height_only_in_the_united_states() {
        let warning = |(lon, lat), keys: &str| {
            let mut map = StreetMap::default();
            map.projection = Projection::centred_on(LonLat { lon, lat });
            warnings(&Study::parse(&format!("Study(version: 2, {keys})"), "").unwrap(), &map).concat()
        };
        let (munich, denver) = ((11.6, 48.1), (-105.0, 39.7));
        assert_eq!(warning(munich, "radio: (tx_power_dbm: 33), roadside: (height_m: 20)"), "");
        assert!(
            warning(munich, "radio: (tx_power_dbm: 30, antenna_gain_dbi: 9)")
                .starts_with("Vehicles would radiate 36.0")
        );
        assert!(warning(denver, "roadside: (tx_power_dbm: 30, height_m: 12)").contains("is 29.5 dBm"));
        assert!(
            warning(denver, "roadside: (units: [(at: Xy(0, 0), height_m: 16)])").starts_with("Unit 1 would stand 16 m")
        );
    }
}
