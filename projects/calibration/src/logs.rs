//! What the columns of a drive test's log mean.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use streetlink_mapdata::{InputError, Point, parse_decimal};
use streetlink_traffic::{Log, LogRow};

use crate::ground::Ground;

/// No unit is heard farther away.
pub(crate) const FARTHEST_M: f64 = 20_000.0;
/// A received power outside these is a logger's mark for none.
const POWERS_DBM: std::ops::Range<f64> = -125.0..-5.0;
/// Loggers write degrees as whole numbers in any of these.
const SCALES: [f64; 4] = [1.0, 1e-7, 1e-6, 1e-5];

/// A log, with its positions on the plane of the units.
pub(crate) struct Messages {
    pub(crate) name: String,
    pub(crate) is_dated: bool,
    /// Whether it gives positions at which nothing was received.
    pub(crate) has_track: bool,
    /// In the order of time.
    pub(crate) rows: Vec<Row>,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) time_s: f64,
    pub(crate) position: Option<Point>,
    /// These two are as the log names them, or empty.
    pub(crate) vehicle: Box<str>,
    pub(crate) sender: Box<str>,
    /// False for a row that gives only the vehicle's position.
    pub(crate) is_received: bool,
    pub(crate) power_dbm: Option<f64>,
    pub(crate) counter: Option<f64>,
}

/// Which of `names` a title is, by itself or with a word that only says that it names something.
fn rank(words: &[String], names: &str) -> Option<usize> {
    let joined = words.concat();
    let is_naming =
        |rest: &str| ["", "id", "name", "no", "nr", "num", "number", "mac", "addr", "address"].contains(&rest);
    names.split(' ').position(|name| joined.strip_prefix(name).is_some_and(is_naming))
}

fn sender(words: &[String]) -> Option<usize> {
    rank(words, "rsu roadsideunit roadside unit sender transmitter station tx src source mac site")
}

fn vehicle(words: &[String]) -> Option<usize> {
    rank(words, "vehicle car obu receiver drive run trip")
}

/// RSRP is the power of a small part of a message. It is taken last, and only to say that it is not used.
fn power(words: &[String]) -> Option<usize> {
    let joined = Some(words.concat()).filter(|joined| !joined.contains("noise") && !joined.contains("group"))?;
    let names =
        ["rss", "rxpow", "rxdbm", "rxlev", "receivedpower", "recvpower", "signal", "power", "dbm", "pwr", "rsrp"];
    joined.contains("rssi").then_some(0).or_else(|| names.iter().position(|name| joined.starts_with(name)))
}

fn counter(words: &[String]) -> Option<usize> {
    rank(words, "seq sequence msgcnt msgcount messagecount msgseq sn counter count cnt packet pkt frame msg message")
}

fn outcome(words: &[String]) -> Option<usize> {
    rank(words, "received rx rxok ok success crcok")
}

fn kind(words: &[String]) -> Option<usize> {
    rank(words, "msgtype messagetype psid type kind")
}

/// The kind of message that is counted, if the log has several: the commonest that no vehicle sends.
fn main_kind<'a>(kinds: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    kinds.filter(|kind| !kind.is_empty()).for_each(|kind| *counts.entry(kind).or_default() += 1);
    let is_of_units = |kind: &str| !["bsm", "cam", "gps", "gnss"].iter().any(|own| kind.eq_ignore_ascii_case(own));
    let (&kind, _) = counts.iter().max_by_key(|(kind, count)| (is_of_units(kind), **count))?;
    (counts.len() > 1).then_some(kind)
}

pub(crate) fn read(file: &Path, ground: &Ground, warnings: &mut Vec<String>) -> Result<Messages, InputError> {
    let mut log = Log::open(file, &[vehicle, sender, power, counter, outcome, kind])?;
    let (positions, name) = (positions(&log, ground)?, log.name);
    let has_senders = log.rows.iter().any(|row| !row.cells[1].is_empty());
    let kind = main_kind(log.rows.iter().map(|row| &*row.cells[5]));
    warnings.extend(kind.map(|kind| format!("{name} has several kinds of message. Only `{kind}` is counted.")));
    let row = |(row, position): (&LogRow, _)| {
        let is_lost = ["0", "false", "no", "lost"].iter().any(|word| row.cells[4].eq_ignore_ascii_case(word));
        Row {
            time_s: row.time_s,
            position,
            vehicle: row.cells[0].clone(),
            sender: row.cells[1].clone(),
            is_received: !is_lost
                && kind.is_none_or(|kind| *kind == *row.cells[5])
                && row.cells[1].is_empty() != has_senders,
            power_dbm: parse_decimal(row.cells[2].trim_end_matches(|end: char| end.is_alphabetic() || end == ' '))
                .filter(|power_dbm| POWERS_DBM.contains(power_dbm)),
            counter: parse_decimal(&row.cells[3]),
        }
    };
    let mut rows: Vec<Row> = log.rows.iter().zip(positions).map(row).collect();
    let mut powers_dbm: Vec<f64> = rows.iter().filter_map(|row| row.power_dbm).collect();
    let has_powers = 2 * powers_dbm.len() > rows.iter().filter(|row| row.is_received).count();
    powers_dbm.dedup();
    if let Some(title) = log.titles[2]
        .as_ref()
        .filter(|title| !has_powers || powers_dbm.len() == 1 || title.to_lowercase().contains("rsrp"))
    {
        warnings
            .push(format!("The column `{title}` of {name} does not hold the received powers of whole messages in dBm, so it is not used."));
        rows.iter_mut().for_each(|row| row.power_dbm = None);
    }
    rows.sort_by(|one, other| one.time_s.total_cmp(&other.time_s));
    // Rows of another kind also stop where contact does, unless they go on well beyond it.
    let span_s = |is_taken: fn(&&Row) -> bool| {
        let seconds: BTreeSet<i64> = rows.iter().filter(is_taken).map(|row| row.time_s as i64).collect();
        seconds.len() as f64
    };
    let has_track = span_s(|row| row.position.is_some()) > 1.1 * span_s(|row| row.is_received);
    warnings.append(&mut log.warnings);
    Ok(Messages { name, has_track, is_dated: log.is_dated, rows })
}

/// A vehicle's own track, as rows that hold no message.
pub(crate) fn read_track(file: &Path, ground: &Ground, warnings: &mut Vec<String>) -> Result<Messages, InputError> {
    let mut log = Log::of_trace(file)?;
    let row = |(row, position): (&LogRow, _)| Row {
        time_s: row.time_s,
        position,
        vehicle: row.cells[0].clone(),
        sender: Box::default(),
        is_received: false,
        power_dbm: None,
        counter: None,
    };
    let mut rows: Vec<Row> = log.rows.iter().zip(positions(&log, ground)?).map(row).collect();
    rows.sort_by(|one, other| one.time_s.total_cmp(&other.time_s));
    warnings.append(&mut log.warnings);
    Ok(Messages { name: log.name, has_track: true, is_dated: log.is_dated, rows })
}

/// In whichever scale and order of the axes puts the most of them near a unit.
fn positions(log: &Log, ground: &Ground) -> Result<Vec<Option<Point>>, InputError> {
    let written = || log.rows.iter().filter_map(|row| row.at);
    let Some(first) = written().next() else { return Ok(vec![None; log.rows.len()]) };
    let place = |at: Point, (scale, is_swapped): (f64, bool)| {
        ground.position(scale * if is_swapped { Point::new(at.y, at.x) } else { at })
    };
    let near = |reading| {
        let tested = written().step_by(log.rows.len().div_ceil(200)).filter_map(|at| place(at, reading));
        tested.filter(|&position| ground.nearest(&[position]).1 < FARTHEST_M).count()
    };
    let readings = [false, true].into_iter().flat_map(|is_swapped| SCALES.map(|scale| (scale, is_swapped)));
    let Some(reading) = readings.rev().max_by_key(|&reading| near(reading)).filter(|&reading| near(reading) > 0) else {
        let problem = format!("its positions, such as {}, {}, lie nowhere near a roadside unit", first.x, first.y);
        let remedy = format!(
            "Give longitudes and latitudes, and the units of this test; the first is at {}",
            ground.units[0].at
        );
        return Err(InputError::new(&log.name, problem, remedy));
    };
    Ok(log.rows.iter().map(|row| place(row.at?, reading)).collect())
}
