//! Turns logs into drives: which vehicle heard which unit, when and where.

use std::collections::{BTreeMap, BTreeSet};

use streetlink_mapdata::{InputError, Point};

use crate::DriveTest;
use crate::contact::Contact;
use crate::ground::Ground;
use crate::logs::{self, Messages, Row};
use crate::notes::Notes;
use crate::senders::by_unit;
use crate::track::{Fix, Leg};

const DAY_S: f64 = 86_400.0;
/// Two receivers in one vehicle agree better than this.
const SAME_PLACE_M: f64 = 50.0;
/// Errors of a clock are looked for up to this size. One is notable if it takes the messages 7% nearer, in decades.
const CLOCK_REACH_S: i32 = 120;
const NOTABLY_NEARER: f64 = 0.03;

pub(crate) struct Drive {
    pub(crate) name: String,
    pub(crate) legs: Vec<Leg>,
    pub(crate) track: Track,
    /// By the index of the unit, in the order of time.
    pub(crate) contacts: BTreeMap<usize, Vec<Contact>>,
}

/// Where the legs of a drive are from.
#[derive(PartialEq)]
pub(crate) enum Track {
    /// Only from where the messages arrived.
    Contacts,
    /// From rows of the log that go on where nothing was heard.
    Logged,
    /// From this vehicle of a trace, which may also have driven while nothing was logged.
    Traced(String),
}

/// There is at least one, and each has a contact.
pub(crate) fn read(test: &DriveTest, ground: &Ground, notes: &mut Notes) -> Result<Vec<Drive>, InputError> {
    let track = test.trace.as_deref().map(|file| logs::read_track(file, ground, &mut notes.warnings)).transpose()?;
    let (mut drives, mut seen) = (Vec::new(), BTreeSet::new());
    for file in test.logs.iter().filter(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.to_path_buf())))
    {
        let log = logs::read(file, ground, &mut notes.warnings)?;
        let vehicles = by_vehicle(&log.rows);
        for (vehicle, rows) in &vehicles {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let name = if vehicles.len() > 1 { format!("{name}, {vehicle}") } else { name.into_owned() };
            let own_fixes = || rows.iter().filter_map(|row| Some(Fix { time_s: row.time_s, position: row.position? }));
            let (legs, source) = match &track {
                Some(track) => aligned(track, &log, vehicle, rows)?,
                None if own_fixes().next().is_none() => {
                    let remedy = "Give it the columns `lon` and `lat`, or give the vehicle's own track as well";
                    return Err(InputError::new(&log.name, "the log has no positions", remedy));
                }
                None => (Leg::split(own_fixes()), if log.has_track { Track::Logged } else { Track::Contacts }),
            };
            let received = located(rows, &legs, &log.name, track.as_ref(), &mut notes.warnings)?;
            let contacts = by_unit(&received, file, ground, notes)?;
            let drive = Drive { name, legs, track: source, contacts };
            notes.doubts.extend(own_fixes().next().is_none().then(|| clock_doubt(&drive, ground)).flatten());
            drives.extend((!drive.contacts.is_empty()).then_some(drive));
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

/// A vehicle's legs in a track, on the clock of its log.
fn aligned(track: &Messages, log: &Messages, vehicle: &str, rows: &[&Row]) -> Result<(Vec<Leg>, Track), InputError> {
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
    let moved = fixes.iter().filter_map(|row| Some(Fix { time_s: row.time_s + days * DAY_S, position: row.position? }));
    Ok((Leg::split(moved), Track::Traced(fixes[0].vehicle.to_string())))
}

/// If the messages would lie much nearer to their units with the log's clock set a little earlier or later.
fn clock_doubt(drive: &Drive, ground: &Ground) -> Option<String> {
    let decades = |shift_s: i32| {
        let all = drive.contacts.iter().flat_map(|(&unit, contacts)| {
            contacts.iter().step_by(contacts.len().div_ceil(300)).filter_map(move |contact| {
                let time_s = contact.time_s + f64::from(shift_s);
                let leg = drive.legs.get(drive.legs.partition_point(|leg| leg.end(true).time_s < time_s));
                Some(ground.distance_m(unit, leg.or(drive.legs.last())?.at(time_s)).max(50.0).log10())
            })
        });
        let (sum, count) = all.fold((0.0, 0.0), |(sum, count), decades| (sum + decades, count + 1.0));
        sum / count
    };
    let (best_s, least) = (-CLOCK_REACH_S..=CLOCK_REACH_S)
        .map(|shift_s| (shift_s, decades(shift_s)))
        .min_by(|one, other| one.1.total_cmp(&other.1))?;
    (decades(0) - least > NOTABLY_NEARER).then(|| {
        format!(
            "The messages of {} would lie much nearer to their units {} s {} on the track. Check that both have one clock: GPS \
             time is 18 s ahead of UTC.",
            drive.name,
            best_s.abs(),
            if best_s < 0 { "earlier" } else { "later" }
        )
    })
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
