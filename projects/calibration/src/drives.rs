//! Turns logs into drives: which vehicle heard which unit, when and where.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use streetlink_mapdata::{InputError, Point};

use crate::DriveTest;
use crate::ground::Ground;
use crate::logs::{self, FARTHEST_M, Messages, Row};
use crate::track::{Fix, LONGEST_GAP_S, Leg};

const DAY_S: f64 = 86_400.0;
/// Two receivers in one vehicle agree better than this.
const SAME_PLACE_M: f64 = 50.0;

pub(crate) struct Drive {
    pub(crate) name: String,
    pub(crate) legs: Vec<Leg>,
    /// Whether the legs go on where nothing was heard. If not, they are only where the messages arrived.
    pub(crate) has_own_track: bool,
    /// By the index of the unit, in the order of time.
    pub(crate) contacts: BTreeMap<usize, Vec<Contact>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub(crate) time_s: f64,
    pub(crate) position: Point,
    pub(crate) power_dbm: Option<f64>,
    pub(crate) counter: Option<f64>,
}

/// There is at least one, and each has a contact.
pub(crate) fn read(test: &DriveTest, ground: &Ground, warnings: &mut Vec<String>) -> Result<Vec<Drive>, InputError> {
    let track = test.trace.as_deref().map(|file| logs::read_track(file, ground, warnings)).transpose()?;
    let (mut drives, mut seen) = (Vec::new(), BTreeSet::new());
    for file in test.logs.iter().filter(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.to_path_buf())))
    {
        let log = logs::read(file, ground, warnings)?;
        let vehicles = by_vehicle(&log.rows);
        for (vehicle, rows) in &vehicles {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let name = if vehicles.len() > 1 { format!("{name}, {vehicle}") } else { name.into_owned() };
            let own_fixes = || rows.iter().filter_map(|row| Some(Fix { time_s: row.time_s, position: row.position? }));
            let legs = match &track {
                Some(track) => Leg::split(aligned(track, &log, vehicle, rows)?.into_iter()),
                None if own_fixes().next().is_none() => {
                    let remedy = "Give it the columns `lon` and `lat`, or give the vehicle's own track as well";
                    return Err(InputError::new(&log.name, "the log has no positions", remedy));
                }
                None => Leg::split(own_fixes()),
            };
            let received = located(rows, &legs, &log.name, track.as_ref(), warnings)?;
            let contacts = by_unit(&received, file, ground, warnings)?;
            let has_own_track = track.is_some() || rows.iter().any(|row| !row.is_received);
            drives.extend((!contacts.is_empty()).then_some(Drive { name, legs, has_own_track, contacts }));
        }
    }
    if drives.is_empty() {
        let (name, remedy) = (
            test.logs.first().map_or("the drive test".into(), |file| file.to_string_lossy()),
            "Give a log with a row for each",
        );
        return Err(InputError::new(name, "there is no message from a roadside unit", remedy));
    }
    Ok(drives)
}

fn by_vehicle(rows: &[Row]) -> BTreeMap<&str, Vec<&Row>> {
    let mut vehicles: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    rows.iter().for_each(|row| vehicles.entry(&row.vehicle).or_default().push(row));
    vehicles
}

/// A vehicle's fixes in a track, on the clock of its log.
fn aligned(track: &Messages, log: &Messages, vehicle: &str, rows: &[&Row]) -> Result<Vec<Fix>, InputError> {
    let vehicles = by_vehicle(&track.rows);
    let only = vehicles.values().next().filter(|_| vehicles.len() == 1);
    let Some(fixes) = vehicles.get(vehicle).or(only) else {
        let problem = format!("the trace has {} vehicles, and none is that of {}", vehicles.len(), log.name);
        return Err(InputError::new(
            &track.name,
            problem,
            "Give one vehicle's track, or the same `vehicle` column in both",
        ));
    };
    let middle_s = |rows: &[&Row]| rows[rows.len() / 2].time_s;
    // A time of day is of whichever day fits.
    let days = if track.is_dated == log.is_dated { 0.0 } else { ((middle_s(rows) - middle_s(fixes)) / DAY_S).round() };
    Ok(fixes
        .iter()
        .filter_map(|row| Some(Fix { time_s: row.time_s + days * DAY_S, position: row.position? }))
        .collect())
}

/// The received rows that the legs have a place for.
fn located<'a>(
    rows: &[&'a Row],
    legs: &[Leg],
    log: &str,
    track: Option<&Messages>,
    warnings: &mut Vec<String>,
) -> Result<Vec<(&'a Row, Point)>, InputError> {
    let received = || rows.iter().copied().filter(|row| row.is_received);
    let place = |row: &'a Row| {
        let leg = legs.get(legs.partition_point(|leg| leg.end(true).time_s < row.time_s));
        Some((
            row,
            leg.filter(|leg| leg.holds(row.time_s))
                .map(|leg| leg.at(row.time_s))
                .or(row.position.filter(|_| track.is_none()))?,
        ))
    };
    let located: Vec<_> = received().filter_map(place).collect();
    let agreeing = located.iter().filter(|(row, at)| row.position.is_none_or(|own| own.distance(*at) < SAME_PLACE_M));
    let (all, missing) = (received().count(), received().count() - located.len());
    if let Some(track) = track.filter(|_| 2 * agreeing.count() < all) {
        let problem = format!("at the times of most of its messages, {} has no position or another one", track.name);
        return Err(InputError::new(log, problem, "Write both on one clock. A time that names no zone is read as UTC"));
    }
    if 20 * missing > all {
        warnings.push(format!("The vehicle's position is not known for {missing} of the {all} messages of {log}."));
    }
    Ok(located)
}

fn letters_and_digits(text: &str) -> Vec<String> {
    text.split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The one unit whose whole name stands among the words of a text. `7` is also `RSU 7`.
fn unit_in(text: &str, ground: &Ground) -> Option<usize> {
    let words = letters_and_digits(text);
    let runs: BTreeSet<String> =
        (1..=words.len().min(6)).flat_map(|length| words.windows(length).map(<[String]>::concat)).collect();
    let names: Vec<String> = ground.units.iter().map(|unit| letters_and_digits(&unit.name).concat()).collect();
    let only = |holds: &dyn Fn(&String) -> bool| {
        let found: Vec<usize> = (0..names.len()).filter(|&unit| holds(&names[unit])).collect();
        (found.len() == 1).then(|| found[0])
    };
    // A number by itself in a longer text may be anything, such as a day.
    let is_in_text = |name: &String| runs.contains(name) && name.contains(char::is_alphabetic);
    let is_its_number =
        |name: &String| !words.is_empty() && name.trim_start_matches(char::is_alphabetic) == words.concat();
    only(&|name| *name == words.concat()).or_else(|| only(&is_in_text)).or_else(|| only(&is_its_number))
}

/// By the log's column of senders, by the name of its file, or else by what is nearest.
fn by_unit(
    received: &[(&Row, Point)],
    file: &Path,
    ground: &Ground,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<usize, Vec<Contact>>, InputError> {
    let mut senders: BTreeMap<&str, Vec<Contact>> = BTreeMap::new();
    for &(&Row { time_s, power_dbm, counter, ref sender, .. }, position) in received {
        senders.entry(sender).or_default().push(Contact { time_s, position, power_dbm, counter });
    }
    let (name, mut units) = (file.display(), BTreeMap::<usize, Vec<Contact>>::new());
    let is_any_named = senders.keys().any(|sender| unit_in(sender, ground).is_some());
    let of_file = unit_in(&file.file_stem().unwrap_or_default().to_string_lossy(), ground);
    let of_file = of_file.or((ground.units.len() == 1).then_some(0)).filter(|_| senders.len() == 1);
    for (sender, contacts) in &senders {
        let parts = match unit_in(sender, ground).or(of_file) {
            Some(unit) => vec![(unit, &contacts[..])],
            None if is_any_named => {
                warnings
                    .push(format!("{name} has messages from `{sender}`, which is no listed unit. They are left out."));
                continue;
            }
            None => by_nearness(contacts, ground),
        };
        let taken: BTreeSet<usize> = parts.iter().map(|(unit, _)| *unit).collect();
        if let Some(&unit) = taken.iter().find(|unit| units.contains_key(unit)) {
            let problem =
                format!("two of its senders, one of them `{sender}`, seem to be the unit {}", ground.units[unit].name);
            return Err(InputError::new(name, problem, "Give each unit the name that the log has for it"));
        }
        if unit_in(sender, ground).or(of_file).is_none() {
            let names: Vec<&str> = taken.iter().map(|&unit| ground.units[unit].name.as_str()).collect();
            warnings.push(format!(
                "{name} names no listed unit{}, so the nearest is taken for the sender: {}. To settle it, put the unit's name \
                 into the file's name or into a column `unit`.",
                if sender.is_empty() { String::new() } else { format!(" with `{sender}`") },
                names.join(", ")
            ));
        }
        for (unit, contacts) in parts {
            let near = contacts.iter().filter(|contact| ground.distance_m(unit, contact.position) < FARTHEST_M);
            units.entry(unit).or_default().extend(near);
        }
    }
    units.retain(|_, contacts| !contacts.is_empty());
    Ok(units)
}

/// One unit for all contacts, unless those between long silences lie much nearer to units of their own.
fn by_nearness<'a>(contacts: &'a [Contact], ground: &Ground) -> Vec<(usize, &'a [Contact])> {
    let nearest = |contacts: &[Contact]| {
        let places = contacts.iter().step_by(contacts.len().div_ceil(200)).map(|contact| contact.position);
        ground.nearest(&places.collect::<Vec<_>>())
    };
    let parts: Vec<_> = contacts.chunk_by(|one, next| next.time_s - one.time_s <= LONGEST_GAP_S).collect();
    let apart_m = parts.iter().map(|part| nearest(part).1 * part.len() as f64).sum::<f64>() / contacts.len() as f64;
    match nearest(contacts) {
        (unit, together_m) if together_m < 1.5 * apart_m => vec![(unit, contacts)],
        _ => parts.into_iter().map(|part| (nearest(part).0, part)).collect(),
    }
}
