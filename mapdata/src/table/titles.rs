//! What the title of a column says it is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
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
const POSITION: &str = "position location geometry geom shape wkt point coordinates coords polyline";
const TIME: &str = "time timestamp timestep datetime t ts epoch unix utc date seconds sec zeit zeitstempel uhrzeit datum \
                    hora fecha heure horodatage tempo ora aika tijd время 时间 時刻";
const VEHICLE: &str = "vehicle veh car taxi cab bus truck device unit tracker asset node plate imei vin fahrzeug wagen \
                       kfz kennzeichen vehiculo vehículo veiculo veículo vehicule véhicule veicolo voertuig ajoneuvo \
                       автомобиль 车辆 車両";
/// The best guess at a vehicle first.
const ID: &str = "object agent station obu user driver id name label track trajectory traj trip";
/// A column of these is no position, whatever axis its title names.
const NO_POSITION: &str = "v vel velocity speed a acc accel acceleration jerk rate error err accuracy std stdev sigma variance \
                           delta diff offset distance dist name size dimension";
/// A column with one of these words describes a vehicle or its trip, and many vehicles share its values.
const SHARED: &str = "route line linie stop lane edge link road street zone area cell direction dir type class category kind mode \
                      status state occupancy occupied speed velocity vel heading bearing course angle altitude alt height \
                      width length accuracy hdop sats satellites frame sequence seq operator agency preceding following leader";
/// Words that only say that a column names something.
const NAMING: &str = "id no nr num number name ref code key identifier license licence nummer 编号";
const PREFIXES: &str = "gps geo pos";

/// Its words in lower case, without a unit in brackets.
pub fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for letter in title.split(['(', '[']).next().unwrap_or_default().chars() {
        spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.extend(if letter.is_alphanumeric() { letter } else { ' ' }.to_lowercase());
        before = letter;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// The same with those in brackets, and with a run of digits as a word of its own.
pub fn all_words(title: &str) -> Vec<String> {
    let split = |word: &String| {
        let letters: Vec<char> = word.chars().collect();
        let runs = letters.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
        runs.map(String::from_iter).collect::<Vec<_>>()
    };
    words(&title.replace(['(', '['], " ")).iter().flat_map(split).collect()
}

/// Whether a title has one of the words in a list, which has blanks between them.
pub fn has_word(title: &str, list: &str) -> bool {
    all_words(title).iter().any(|word| is_in(list, word))
}

/// Whether a column's values may be the same for many vehicles, as those of a route or a speed are.
pub fn is_shared(title: &str) -> bool {
    has_word(title, SHARED) && role(title).is_none_or(|(role, _)| role != Role::Vehicle)
}

/// The factor of the unit that a title names. Each entry is the spellings of a unit, and its factor.
pub fn unit(title: &str, units: &[(&str, f64)]) -> Option<f64> {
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
pub fn role(title: &str) -> Option<(Role, usize)> {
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
        (Role::X, "x easting east rechtswert ostwert"),
        (Role::Y, "y northing north hochwert nordwert"),
        (Role::Time, TIME),
        (Role::Position, POSITION),
    ];
    // A title that is flattened from nested records, such as `entity_vehicle_id`, counts by its end, and ranks lower.
    let end = words.last_chunk::<2>().filter(|[_, last]| words.len() > 2 && is_in(NAMING, last) && !has(SHARED));
    let naming = |list| names_one_of(list, &words).or_else(|| Some(100 + names_one_of(list, end?)?));
    let fits = |&(role, list): &(Role, &str)| has(list) && (role == Role::Time || !has(NO_POSITION));
    naming(VEHICLE)
        .map(|rank| (Role::Vehicle, rank))
        .or_else(|| naming(ID).map(|rank| (Role::Id, rank)))
        .or_else(|| lists.into_iter().find(fits).map(|(role, _)| (role, words.len())))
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
            (
                &[
                    "VEHICLE ID",
                    "vehicleid",
                    "TAXI_ID",
                    "Fahrzeug-Nr.",
                    "id_veiculo",
                    "VehicleRef",
                    "vehicle_vehicle_id",
                ],
                Some(Role::Vehicle),
            ),
            (&["id", "trip_id", "Driver", "stationID"], Some(Role::Id)),
            (&["timestep_time", "Zeit", "t [s]", "RecordedAtTime"], Some(Role::Time)),
            (&["vehicle_y", "Northing"], Some(Role::Y)),
            (
                &[
                    "vehicle_type",
                    "person_x",
                    "altitude",
                    "",
                    "platform",
                    "lonVelocity",
                    "v_x",
                    "vehicle_trip_route_id",
                    "preceding_vehicle_id",
                ],
                None,
            ),
        ] {
            titles.iter().for_each(|title| assert_eq!(role(title).map(|(role, _)| role), wanted, "{title}"));
        }
    }
}
