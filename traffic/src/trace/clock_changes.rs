//! Times on a wall clock skip an hour when summer time starts, and repeat one when it ends.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use streetlink_mapdata::{InputError, Remedy};

use super::TraceFile;
use super::clock::Clock;
use super::packed::Packed;
use super::raw_trace::{LONGEST_GPS_GAP_S, RawTrace};

const HOUR_S: f64 = 3600.0;
/// Of the zones that change their clocks alike, these are named first.
const KNOWN_ZONES: [&str; 6] =
    ["Europe/London", "Europe/Berlin", "Europe/Helsinki", "America/New_York", "Australia/Sydney", "Pacific/Auckland"];

/// Reads a trace, and again in a zone whose clocks change where its vehicles jump by an hour.
pub(super) fn allowing_for(
    options: &TraceFile,
    read: impl Fn(&TraceFile) -> Result<RawTrace, InputError>,
) -> Result<RawTrace, InputError> {
    let mut raw = read(options)?;
    if let Some((zone, change_s)) = (raw.is_wall_time && options.time_zone.is_none()).then(|| zone_of(&raw)).flatten() {
        let warning = format!(
            "The clocks change at {}, as they do in {zone}, so the times are read in that zone; {}.",
            raw.clock.show(change_s),
            Remedy::NameTimeZone
        );
        drop(raw);
        raw = read(&TraceFile { time_zone: Some(zone), ..options.clone() })?;
        raw.warnings.push(warning);
    }
    if let (Clock::Dated(zone), Some([first_s, last_s]), true) = (raw.clock.clone(), raw.span_s, raw.is_wall_time) {
        let repeats = changes(&zone, [first_s, last_s + HOUR_S]).filter(|&(_, _, step_s)| step_s == -HOUR_S);
        repeats.for_each(|(change_s, ..)| unfold(&mut raw, change_s));
    }
    Ok(raw)
}

/// Between two times: when the clocks of a zone change, what they show just before, and by how much they change.
fn changes(zone: &TimeZone, [from_s, to_s]: [f64; 2]) -> impl Iterator<Item = (f64, f64, f64)> {
    let start = Timestamp::from_second(from_s as i64).unwrap_or(Timestamp::MAX);
    let change = |transition: jiff::tz::TimeZoneTransition<'_>| {
        let at = transition.timestamp().as_second();
        let before_s = Timestamp::from_second(at - 1).map_or(0, |before| zone.to_offset(before).seconds());
        (at as f64, (at + i64::from(before_s)) as f64, f64::from(transition.offset().seconds() - before_s))
    };
    zone.following(start).map(change).take_while(move |&(at_s, ..)| at_s <= to_s)
}

/// A zone that explains a jump of a trace that was read as UTC, and the time on the wall at which its clocks change.
fn zone_of(raw: &RawTrace) -> Option<(String, f64)> {
    // Each as the whole hour at which it happens, and its step.
    let mut jumps = std::collections::BTreeSet::new();
    for vehicle in &raw.vehicles {
        let mut before_s = f64::NAN;
        for time_s in vehicle.records.fixes().map(|fix| fix.time_s) {
            let (earlier_s, later_s) = (before_s.min(time_s), before_s.max(time_s));
            let hour_s = |time_s: f64| ((time_s / HOUR_S).floor() + 1.0) * HOUR_S;
            if later_s >= hour_s(earlier_s) + HOUR_S && later_s - earlier_s <= HOUR_S + LONGEST_GPS_GAP_S {
                jumps.insert((hour_s(earlier_s) as i64, 3600));
            } else if before_s - time_s >= HOUR_S - LONGEST_GPS_GAP_S && hour_s(before_s) == hour_s(time_s) {
                jumps.insert((hour_s(time_s) as i64, -3600));
            }
            before_s = time_s;
        }
    }
    let span_s = [jumps.first()?.0 as f64 - 15.0 * HOUR_S, jumps.last()?.0 as f64 + 15.0 * HOUR_S];
    let mut in_use = std::collections::BTreeMap::new();
    // No clock shows an hour that is skipped.
    let mut is_skipped = |wall_s: f64| {
        let has_fix = || {
            raw.vehicles
                .iter()
                .flat_map(|vehicle| vehicle.records.fixes())
                .any(|fix| (wall_s..wall_s + HOUR_S).contains(&fix.time_s))
        };
        !*in_use.entry(wall_s as i64).or_insert_with(has_fix)
    };
    let mut names =
        KNOWN_ZONES.map(str::to_owned).into_iter().chain(jiff::tz::db().available().map(|name| name.to_string()));
    names.find_map(|name| {
        let zone = TimeZone::get(&name).ok()?;
        let mut explaining =
            changes(&zone, span_s).filter(|&(_, wall_s, step_s)| jumps.contains(&(wall_s as i64, step_s as i64)));
        explaining
            .find(|&(_, wall_s, step_s)| step_s < 0.0 || is_skipped(wall_s))
            .map(|(_, wall_s, _)| (name.clone(), wall_s))
    })
}

/// A time in the hour that comes twice is read as the earlier. The order of the rows shows which of them are the later.
fn unfold(raw: &mut RawTrace, change_s: f64) {
    let is_twice = |time_s: f64| (change_s - HOUR_S..change_s).contains(&time_s);
    let mut last_s = f64::MIN;
    for vehicle in &mut raw.vehicles {
        let mut fixes: Vec<_> = vehicle.records.fixes().collect();
        let steps = || (1..fixes.len()).map(|index| (index, fixes[index - 1].time_s, fixes[index].time_s));
        let goes_back = steps().find(|&(_, from_s, to_s)| {
            is_twice(from_s) && is_twice(to_s) && from_s - to_s >= HOUR_S - LONGEST_GPS_GAP_S
        });
        // A vehicle that sets off in the second of the two hours seems to vanish for an hour at its end.
        let sets_off = || {
            steps().any(|(_, from_s, to_s)| {
                is_twice(from_s)
                    && (HOUR_S..=HOUR_S + LONGEST_GPS_GAP_S).contains(&(to_s - from_s))
                    && to_s >= change_s + HOUR_S
            })
        };
        let Some(first) = goes_back.map(|(index, ..)| index).or_else(|| sets_off().then_some(0)) else { continue };
        fixes[first..].iter_mut().filter(|fix| is_twice(fix.time_s)).for_each(|fix| fix.time_s += HOUR_S);
        vehicle.records = Packed::default();
        fixes.iter().for_each(|fix| vehicle.records.push(fix.time_s, fix.place.position));
        last_s = fixes.iter().map(|fix| fix.time_s).fold(last_s, f64::max);
    }
    if last_s > f64::MIN {
        let times_s = raw.vehicles.iter().flat_map(|vehicle| vehicle.records.fixes()).map(|fix| fix.time_s);
        let first_s = times_s.fold(f64::MAX, f64::min);
        raw.span_s =
            raw.span_s.map(|[from_s, to_s]| [if is_twice(from_s) { first_s } else { from_s }, to_s.max(last_s)]);
    }
}
