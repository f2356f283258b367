//! What the title of a column says it is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Lon,
    Lat,
    X,
    Y,
    Position,
    Time,
    Vehicle,
    /// Perhaps the vehicle, and perhaps the row or the trip.
    Id,
}

const LON: &str = "lon lng long longitude longitud longitudine länge laenge längengrad laengengrad lengtegraad \
                   pituusaste долгота 经度 経度";
const LAT: &str = "lat latitude latitud latitudine breite breitengrad breedtegraad leveysaste широта 纬度 緯度";
const POSITION: &str = "position location geometry geom wkt point coordinates coords polyline";
const TIME: &str = "time timestamp timestep datetime t ts epoch unix utc date seconds sec zeit zeitstempel uhrzeit datum \
                    hora fecha heure horodatage tempo ora aika tijd время 时间 時刻";
const VEHICLE: &str = "vehicle veh car taxi cab bus truck device unit tracker asset node plate imei vin fahrzeug wagen \
                       kfz kennzeichen vehiculo vehículo veiculo veículo vehicule véhicule veicolo voertuig ajoneuvo \
                       автомобиль 车辆 車両";
/// The best guess at a vehicle first.
const ID: &str = "object user driver id name label track trajectory traj trip";
/// Words that only say that a column names something.
const NAMING: &str = "id no nr num number name ref code key identifier license licence nummer 编号";
const PREFIXES: &str = "gps geo pos";

/// Its words in lower case, without a unit in brackets.
pub(super) fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for letter in title.split(['(', '[']).next().unwrap_or_default().chars() {
        spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.extend(if letter.is_alphanumeric() { letter } else { ' ' }.to_lowercase());
        before = letter;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// The factor of the unit that a title names. Each entry is the spellings of a unit, and its factor.
pub(super) fn unit(title: &str, units: &[(&str, f64)]) -> Option<f64> {
    let words = words(&title.replace(['(', '['], " "));
    units.iter().find(|(names, _)| words.iter().skip(1).any(|word| is_in(names, word))).map(|(_, factor)| *factor)
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

/// The entry of `list` that these words name a member of, as in `taxi_id` and `VEHICLEID`.
fn names_one_of(list: &str, words: &[String]) -> Option<usize> {
    let is_naming = |rest: &str| rest.is_empty() || is_in(NAMING, rest);
    let joined = words.concat();
    list.split(' ').position(|entry| {
        joined.strip_prefix(entry).is_some_and(is_naming) || joined.strip_suffix(entry).is_some_and(is_naming)
    })
}

/// The role, and a rank among the columns of that role in which the lowest is best.
pub(super) fn role(title: &str) -> Option<(Role, usize)> {
    let words = words(title);
    let has = |list: &str| {
        let is_prefixed = |word: &str| {
            PREFIXES.split(' ').any(|prefix| word.strip_prefix(prefix).is_some_and(|rest| is_in(list, rest)))
        };
        words.iter().any(|word| is_in(list, word) || is_prefixed(word))
    };
    if has("person container") {
        return None;
    }
    let lists = [
        (Role::Lon, LON),
        (Role::Lat, LAT),
        (Role::X, "x easting"),
        (Role::Y, "y northing"),
        (Role::Time, TIME),
        (Role::Position, POSITION),
    ];
    let vehicle = names_one_of(VEHICLE, &words).map(|rank| (Role::Vehicle, rank));
    vehicle
        .or_else(|| names_one_of(ID, &words).map(|rank| (Role::Id, rank)))
        .or_else(|| lists.into_iter().find(|(_, list)| has(list)).map(|(role, _)| (role, words.len())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_each_role() {
        for (titles, wanted) in [
            (
                &["lon", "LONGITUDE", "Longitude (°E)", "gpsLng", "GPSLON", "Länge", "location-long"][..],
                Some(Role::Lon),
            ),
            (&["VEHICLE ID", "vehicleid", "TAXI_ID", "Fahrzeug-Nr.", "id_veiculo", "VehicleRef"], Some(Role::Vehicle)),
            (&["id", "trip_id", "Driver"], Some(Role::Id)),
            (&["timestep_time", "Zeit", "t [s]", "RecordedAtTime"], Some(Role::Time)),
            (&["vehicle_y", "Northing"], Some(Role::Y)),
            (&["vehicle_type", "person_x", "altitude", "", "platform"], None),
        ] {
            titles.iter().for_each(|title| assert_eq!(role(title).map(|(role, _)| role), wanted, "{title}"));
        }
    }
}
