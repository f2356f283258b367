//! Reads ns-2 mobility files, in either meaning of `setdest`, and their activity files.

mod script;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use streetlink_mapdata::{FileKind, InputError, Point, Remedy, Source, parse_number};

use self::script::{Command, Script};
use super::clock::Clock;
use super::raw_trace::{MAX_VEHICLES, Origin, RawTrace, too_many_vehicles};
use super::{Coordinates, Setdest, TraceFile};

/// All commands are held until the end of the file, at 40 bytes each.
const MAX_COMMANDS: usize = 100_000_000;

/// Ordered by the length of the name first, which puts numbers in order.
type Scripts = BTreeMap<(usize, String), Script>;

pub(super) fn read(source: Source, options: &TraceFile) -> Result<RawTrace, InputError> {
    let mut scripts = Scripts::new();
    read_into(source, &mut scripts)?;
    let activity = options.activity.clone().or_else(|| activity_beside(&options.file));
    if let Some(file) = &activity {
        let source = Source::open(file)?;
        if source.kind != FileKind::Ns2Activity {
            return Err(
                source.wrong_kind("an ns-2 activity file", "Give what traceExporter writes for --ns2activity-output")
            );
        }
        read_into(source, &mut scripts)?;
    }
    scripts.values_mut().for_each(|script| script.commands.sort_by(|one, other| one.0.total_cmp(&other.0)));
    let all = scripts.len();
    scripts.retain(|_, script| script.start().is_some() || script.targets().next().is_some());

    let meaning = options.setdest.unwrap_or_else(|| meaning(&scripts));
    let mut raw = match meaning {
        Setdest::Destination => RawTrace::new("ns-2, with setdest as a destination to drive to", Origin::Script),
        Setdest::Position => RawTrace::new("ns-2, with setdest as the position at that time", Origin::Simulator),
    };
    if let Some(name) = activity.as_deref().and_then(Path::file_name) {
        raw.format += &format!(", and the activity file {}", name.to_string_lossy());
    }
    raw.set_clock(Clock::Elapsed, options)?;
    raw.skipped.add("nodes without any position", (all - scripts.len()) as u64);
    if meaning == Setdest::Destination {
        raw.coordinates = Some(Coordinates::Metres);
        let unplaced = scripts.values().filter(|script| script.start().is_none()).count();
        if unplaced > 0 {
            raw.warnings.push(format!(
                "Nodes with no start position ({unplaced}) wait at their first destination from the start of the run. \
                 {}.",
                Remedy::ReadSetdestAsPosition
            ));
        }
    }
    for ((_, name), script) in scripts {
        record(&mut raw, &name, &script, meaning)
            .map_err(|error| InputError { file: options.file.display().to_string(), ..error })?;
    }
    Ok(raw)
}

fn record(raw: &mut RawTrace, name: &str, script: &Script, meaning: Setdest) -> Result<(), InputError> {
    if meaning == Setdest::Destination {
        let legs = script.play();
        let times_s = legs.iter().flatten().map(|fix| fix.time_s).filter(|&time_s| time_s < crate::tracks::FOREVER_S);
        times_s.chain([0.0]).for_each(|time_s| raw.note_time(time_s));
        raw.vehicle(name)?.legs = legs;
    } else if script.targets().next().is_none() {
        raw.skipped.add("nodes without any setdest", 1);
    } else {
        script.targets().try_for_each(|(time_s, target, _)| raw.add(name, time_s, target))?;
    }
    if script.active_s != [None; 2] && raw.has_vehicle(name) {
        script.active_s.iter().flatten().for_each(|&time_s| raw.note_time(time_s));
        let [start_s, stop_s] = script.active_s;
        raw.vehicle(name)?.active_s = Some([start_s.unwrap_or(f64::NEG_INFINITY), stop_s.unwrap_or(f64::INFINITY)]);
    }
    Ok(())
}

/// traceExporter's first `setdest` of a node is where it stands already, and the next ones come at regular steps. And
/// where no speed is ever above zero, destinations would leave every node standing.
fn meaning(scripts: &Scripts) -> Setdest {
    let moves = |script: &&Script| script.targets().zip(script.targets().skip(1)).any(|(one, next)| one.1 != next.1);
    let moving = || scripts.values().filter(moves);
    let starts_on_target = |script: &&Script| {
        script.start().zip(script.targets().next()).is_none_or(|(start, (_, target, _))| start.distance(target) < 0.01)
    };
    let mut steps_ms: BTreeMap<u64, usize> = BTreeMap::new();
    for (one, next) in moving().flat_map(|script| script.targets().zip(script.targets().skip(1))) {
        *steps_ms.entry((1e3 * (next.0 - one.0)).round() as u64).or_default() += 1;
    }
    let (steps, usual) = (steps_ms.values().sum::<usize>(), steps_ms.iter().max_by_key(|(_, count)| **count));
    let is_regular = usual.is_some_and(|(&step_ms, &count)| 10 * count >= 8 * steps && (step_ms <= 1000 || count >= 3));
    let is_switched =
        |script: &Script| script.commands.iter().any(|(_, command)| matches!(command, Command::Switch { .. }));
    let has_no_speeds = steps > 0 && moving().flat_map(Script::targets).all(|(_, _, speed_mps)| speed_mps == 0.0);
    let is_exported = is_regular && 10 * moving().filter(starts_on_target).count() >= 9 * moving().count();
    if has_no_speeds || is_exported && !scripts.values().any(is_switched) {
        Setdest::Position
    } else {
        Setdest::Destination
    }
}

/// `activity.tcl` for `mobility.tcl`, and so on.
fn activity_beside(mobility: &Path) -> Option<PathBuf> {
    let name = mobility.file_name()?.to_str().filter(|name| name.contains("mobility"))?;
    Some(mobility.with_file_name(name.replace("mobility", "activity")))
        .filter(|file| Source::open(file).is_ok_and(|source| source.kind == FileKind::Ns2Activity))
}

fn read_into(source: Source, scripts: &mut Scripts) -> Result<(), InputError> {
    let name = source.name.clone();
    let (mut reader, mut text, mut commands) = (source.into_text(), String::new(), 0);
    let mut key = (0, String::new());
    for line in 1.. {
        text.clear();
        if !reader.read_record(&mut text).map_err(|error| InputError::unreadable(&name, &error).at_line(line))? {
            break;
        }
        let statements = text.split('#').next().unwrap_or_default().split(';').map(str::trim);
        for statement in statements.filter(|statement| !statement.is_empty() && !statement.contains("god_")) {
            let Some((node, time_s, command)) = parse(statement) else {
                let problem = format!("`{}` is not a whole ns-2 movement", InputError::excerpt(statement));
                let remedy =
                    "Write `$node_(0) set X_ 5.0` or `$ns_ at 1.0 \"$node_(0) setdest X Y SPEED\"`, or remove the line";
                return Err(InputError::new(&name, problem, remedy).at_line(line));
            };
            commands += 1;
            if scripts.len() > MAX_VEHICLES {
                return Err(InputError { file: name, ..too_many_vehicles() }.at_line(line));
            } else if commands > MAX_COMMANDS {
                let problem = format!("the file has more than {} million commands", MAX_COMMANDS / 1_000_000);
                return Err(InputError::new(name, problem, "Export a shorter time, or give SUMO's FCD").at_line(line));
            }
            key.0 = node.len();
            node.clone_into(&mut key.1);
            let script = match scripts.get_mut(&key) {
                Some(script) => script,
                None => scripts.entry(key.clone()).or_default(),
            };
            match (time_s, command) {
                (None, Command::SetAxis { axis, value }) => script.start[axis] = Some(value),
                (_, Command::Activity { starts }) => script.active_s[usize::from(!starts)] = time_s,
                (_, Command::Nothing) => {}
                _ => script.commands.push((time_s.unwrap_or(0.0), command)),
            }
        }
    }
    Ok(())
}

/// The node, the time if the statement is scheduled, and the command.
fn parse(statement: &str) -> Option<(&str, Option<f64>, Command)> {
    let (time_s, inner) = match statement.split_once(['"', '{']) {
        Some((schedule, quoted)) => match words(schedule) {
            ["$ns_" | "$ns", "at", time, "", ""] => {
                (Some(parse_number(time).filter(|time_s| *time_s >= 0.0)?), quoted.strip_suffix(['"', '}'])?)
            }
            _ => return None,
        },
        None => (None, statement),
    };
    let (object, rest) = inner.trim_start_matches([' ', '\\']).split_once('(')?;
    let (node, rest) = rest.rsplit_once(')').filter(|(node, _)| !node.is_empty())?;
    let command = match (object, words(rest)) {
        ("$node_", ["set", axis @ ("X_" | "Y_"), value, "", ""]) => {
            Command::SetAxis { axis: usize::from(axis == "Y_"), value: parse_number(value)? }
        }
        ("$node_", ["setdest", x, y, speed, ""]) => Command::SetDest {
            target: Point::new(parse_number(x)?, parse_number(y)?),
            speed_mps: parse_number(speed).filter(|speed| *speed >= 0.0)?,
        },
        ("$node_", ["switch", "ON", "", ..] | ["on", "", ..]) => Command::Switch { on: true },
        ("$node_", ["switch", "OFF", "", ..] | ["off", "", ..]) => Command::Switch { on: false },
        ("$node_", ["set", "Z_", _, "", ""] | ["random-motion", "0", "", ..]) => Command::Nothing,
        ("$g", [word @ ("start" | "stop"), "", ..]) => Command::Activity { starts: word == "start" },
        _ => return None,
    };
    Some((node, time_s, command))
}

/// The first five, with empty ones for those that are missing.
fn words(text: &str) -> [&str; 5] {
    let mut words = text.split_whitespace();
    std::array::from_fn(|_| words.next().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::super::tests::{read, read_with};
    use super::*;

    fn positions<const N: usize>(commands: &str, times_s: [f64; N]) -> [Option<(f64, f64)>; N] {
        let trace =
            read(&format!("# a; b\n$node_(7) set X_ -10\n$node_(7) set Y_ 0\n$god_ set-dist 0 1 2\n{commands}"))
                .unwrap();
        times_s.map(|time_s| trace.tracks[0].at(time_s).map(|motion| motion.place.position.round().into()))
    }

    #[test]
    fn node_waits_drives_to_its_destination_and_stays_there() {
        let found = positions("$ns_ at 2.0 \"$node_(7) setdest 20 40 5\" ;# go; now", [0.0, 2.0, 7.0, 12.0, 9e4]);
        assert_eq!(found, [(-10.0, 0.0), (-10.0, 0.0), (5.0, 20.0), (20.0, 40.0), (20.0, 40.0)].map(Some));
    }

    #[test]
    fn new_destination_turns_it_where_it_is_and_no_speed_stops_it() {
        let commands = "$ns_ at 5 \"$node_(7) setdest 0 0 0\"\n$ns_ at 0 \"$node_(7) setdest 90 0 10\"\n\
                        $ns_ at 3 \"$node_(7) setdest 20 99 1\"";
        assert_eq!(positions(commands, [3.0, 5.0, 50.0]), [(20.0, 0.0), (20.0, 2.0), (20.0, 2.0)].map(Some));
    }

    #[test]
    fn node_that_is_switched_off_moves_unseen() {
        let commands = "$ns_ at 0 \"$node_(7) switch OFF\"\n$ns_ at 0 \"$node_(7) setdest 500 0 1e9\"\n\
                        $ns_ at 1 \"$node_(7) switch ON\"\n$ns_ at 3 \"$node_(7) set Y_ 70\"\n$ns_ at 4 \"$node_(7) switch OFF\"";
        assert_eq!(positions(commands, [0.0, 2.0, 3.5, 5.0]), [None, Some((500.0, 0.0)), Some((500.0, 70.0)), None]);
    }

    #[test]
    fn cut_line_is_refused_with_its_number() {
        let error: InputError = read("$node_(0) set X_ 1\n$ns_ at 1 \"$node_(0) setdest 5 5 1").unwrap_err();
        assert_eq!(error.line, Some(2));
    }

    /// Two vehicles at 10 m/s, the first from 4 to 6 s and the second from 5 to 7 s.
    fn exported(has_starts: bool, speed: f64) -> String {
        let mut text = String::new();
        for (node, first) in [(0, 4), (1, 5)] {
            if has_starts {
                text += &format!("$node_({node}) set X_ -300\n$node_({node}) set Y_ 500\n");
            }
            for step in 0..3 {
                text +=
                    &format!("$ns_ at {} \"$node_({node}) setdest {} 500 {speed}\"\n", first + step, 10 * step - 300);
            }
        }
        text
    }

    fn eastings<const N: usize>(trace: &crate::Trace, node: usize, times_s: [f64; N]) -> [Option<f64>; N] {
        times_s.map(|time_s| trace.tracks[node].at(time_s).map(|motion| motion.place.position.x))
    }

    #[test]
    fn exported_vehicle_is_where_its_record_says_and_exists_only_between_them() {
        for (has_starts, speed) in [(true, 10.0), (false, 10.0), (false, 0.0), (true, 0.0)] {
            let trace = read(&exported(has_starts, speed)).unwrap();
            assert_eq!(eastings(&trace, 1, [0.5, 1.0, 2.5, 3.5]), [None, Some(-300.0), Some(-285.0), None]);
            assert_eq!(trace.end_s, Some(3.0));
        }
    }

    #[test]
    fn option_or_another_start_makes_them_destinations() {
        let options = TraceFile { setdest: Some(Setdest::Destination), ..TraceFile::default() };
        let elsewhere = read(&exported(true, 10.0).replace("X_ -300", "X_ -310")).unwrap();
        for trace in [read_with(exported(true, 10.0), &options, &Default::default()).unwrap(), elsewhere] {
            assert_eq!(eastings(&trace, 0, [5.5, 99.0]), [Some(-295.0), Some(-280.0)]);
        }
    }

    #[test]
    fn activity_file_beside_the_trace_says_when_each_vehicle_exists() {
        let folder = tempfile::tempdir().unwrap();
        let activity = "$ns_ at 5.0 \"$g(0) start\"; # SUMO-ID: a\n$ns_ at 20.0 \"$g(0) stop\"; # SUMO-ID: a";
        std::fs::write(folder.path().join("activity.tcl"), activity).unwrap();
        let options = TraceFile::new(folder.path().join("mobility.tcl"));
        let trace = read_with(exported(true, 10.0), &options, &Default::default()).unwrap();
        let late = trace.tracks.iter().position(|track| track.name == "0").unwrap();
        assert_eq!(eastings(&trace, late, [0.5, 1.0, 15.0, 16.5]), [None, Some(-290.0), Some(-280.0), None]);
    }
}
