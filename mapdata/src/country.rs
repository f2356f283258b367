//! The country that a place lies in, from OpenStreetMap's simplified borders, and its rule of the road.

use std::sync::LazyLock;

use country_boundaries::{BOUNDARIES_ODBL_60X30, CountryBoundaries, LatLon};

use crate::LonLat;

/// ISO 3166 codes of the countries and territories where traffic keeps left.
const KEEP_LEFT: &str = "AG AI AU BB BD BM BN BS BT BW CC CK CX CY DM FJ FK GB GD GG GS GY HK ID IE IM IN JE JM JP KE KI \
                         KN KY LC LK LS MO MS MT MU MV MW MY MZ NA NF NP NR NU NZ PG PK PN SB SC SG SH SR SZ TC TH TK \
                         TL TO TT TV TZ UG VC VG VI WS ZA ZM ZW";

static BORDERS: LazyLock<Option<CountryBoundaries>> =
    LazyLock::new(|| CountryBoundaries::from_reader(BOUNDARIES_ODBL_60X30).ok());

impl LonLat {
    /// The two-letter code of the smallest country or territory here, so `HK` and not `CN`. `None` at sea.
    pub fn country(self) -> Option<&'static str> {
        BORDERS.as_ref()?.ids(LatLon::new(self.lat, self.lon).ok()?).into_iter().find(|id| id.len() == 2)
    }

    pub(crate) fn keeps_left(self) -> bool {
        self.country().is_some_and(|country| KEEP_LEFT.split(' ').any(|code| code == country))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn side_of_the_road_changes_at_borders() {
        let keeps_left = |(_, lon, lat): (&str, f64, f64)| LonLat { lon, lat }.keeps_left();
        for city in [
            ("Liverpool", -2.98, 53.41),
            ("Dublin", -6.26, 53.35),
            ("Hong Kong", 114.17, 22.32),
            ("Tokyo", 139.7, 35.7),
            ("Sydney", 151.2, -33.87),
            ("Nairobi", 36.82, -1.29),
            ("Paramaribo", -55.17, 5.85),
            ("Nicosia", 33.36, 35.16),
        ] {
            assert!(keeps_left(city), "{city:?}");
        }
        for city in [
            ("Calais", 1.86, 50.95),
            ("Shenzhen", 114.06, 22.56),
            ("Gibraltar", -5.35, 36.14),
            ("Vientiane", 102.61, 17.98),
            ("Baltimore", -76.6, 39.3),
        ] {
            assert!(!keeps_left(city), "{city:?}");
        }
    }
}
