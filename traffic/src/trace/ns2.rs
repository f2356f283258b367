//! Reads ns-2 mobility files, in which `setdest` sends a node toward a point at a speed.

use std::collections::BTreeMap;
use std::io::BufRead;

use streetlink_mapdata::{InputError, Point, Source};

use super::{Reading, number};
use crate::tracks::FOREVER_S;
use crate::{Fix, Track};

#[derive(Clone, Copy)]
enum Command {
    SetAxis {
        axis: usize,
        value: f64,
    },
    SetDest {
        target: Point,
        speed_mps: f64,
    },
    Switch {
        on: bool,
    },
    /// Heights and `random-motion 0`, which only show that the node exists.
    Nothing,
}

#[derive(Default)]
struct Script {
    start: [Option<f64>; 2],
    commands: Vec<(f64, Command)>,
}

pub(super) fn read(source: Source) -> Result<Reading, InputError> {
    let mut scripts: BTreeMap<u32, Script> = BTreeMap::new();
    for (index, line) in source.reader.lines().enumerate() {
        let line = line.map_err(|error| InputError::damaged(&source.name, error).at_line(index + 1))?;
        let uncommented = line.split('\r').filter_map(|line| line.split('#').next());
        let statements = uncommented.flat_map(|line| line.split(';')).map(str::trim);
        for statement in statements.filter(|statement| !statement.is_empty() && !statement.contains("god_")) {
            let Some((node, time_s, command)) = parse(statement) else {
                let problem = format!("`{}` is not a whole ns-2 movement", InputError::excerpt(statement));
                let remedy =
                    "Write `$node_(0) set X_ 5.0` or `$ns_ at 1.0 \"$node_(0) setdest X Y SPEED\"`, or remove the line";
                return Err(InputError::new(&source.name, problem, remedy).at_line(index + 1));
            };
            let script = scripts.entry(node).or_default();
            match (time_s, command) {
                (None, Command::SetAxis { axis, value }) => script.start[axis] = Some(value),
                _ => script.commands.push((time_s.unwrap_or(0.0), command)),
            }
        }
    }
    for script in scripts.values_mut() {
        script.commands.sort_by(|one, other| one.0.total_cmp(&other.0));
    }
    let tracks: Vec<Track> =
        scripts.iter().map(|(node, script)| Track { name: node.to_string(), legs: script.play() }).collect();
    let duration_s = tracks.iter().flat_map(Track::fixes).map(|fix| fix.time_s).fold(0.0, f64::max);
    Ok(Reading { tracks, duration_s, warnings: warnings(&scripts) })
}

/// The node, the time if the statement is scheduled, and the command.
fn parse(statement: &str) -> Option<(u32, Option<f64>, Command)> {
    let (time_s, inner) = match statement.split_once('"') {
        Some((schedule, quoted)) => match schedule.split_whitespace().collect::<Vec<_>>()[..] {
            ["$ns_" | "$ns", "at", time] => {
                (Some(number(time).filter(|time_s| *time_s >= 0.0)?), quoted.strip_suffix('"')?)
            }
            _ => return None,
        },
        None => (None, statement),
    };
    let (node, rest) = inner.trim_start_matches([' ', '\\']).strip_prefix("$node_(")?.split_once(')')?;
    let command = match rest.split_whitespace().collect::<Vec<_>>()[..] {
        ["set", axis @ ("X_" | "Y_"), value] => {
            Command::SetAxis { axis: usize::from(axis == "Y_"), value: number(value)? }
        }
        ["setdest", x, y, speed] => Command::SetDest {
            target: Point::new(number(x)?, number(y)?),
            speed_mps: number(speed).filter(|speed| *speed >= 0.0)?,
        },
        ["switch", "ON"] | ["on"] => Command::Switch { on: true },
        ["switch", "OFF"] | ["off"] => Command::Switch { on: false },
        ["set", "Z_", _] | ["random-motion", "0"] => Command::Nothing,
        _ => return None,
    };
    Some((node.parse().ok()?, time_s, command))
}

fn warnings(scripts: &BTreeMap<u32, Script>) -> Vec<String> {
    let mut warnings = Vec::new();
    let unplaced = scripts.values().filter(|script| script.start().is_none()).count();
    if unplaced > 0 {
        warnings.push(format!("{unplaced} nodes have no start position; each waits at its first destination."));
    }
    let moving = || scripts.values().filter(|script| script.targets().nth(1).is_some());
    let starts_on_target = |script: &&Script| script.start().is_none_or(|start| script.targets().next() == Some(start));
    if 2 * moving().filter(starts_on_target).count() > moving().count() {
        warnings.push(
            "This looks like the output of SUMO's traceExporter. It is read as ns-2 reads it: every vehicle exists for \
             the whole run, parked before and after its trip, which makes results optimistic. Use SUMO's FCD instead."
                .to_owned(),
        );
    }
    warnings
}

impl Script {
    fn start(&self) -> Option<Point> {
        Some(Point::new(self.start[0]?, self.start[1]?))
    }

    fn targets(&self) -> impl Iterator<Item = Point> {
        self.commands.iter().filter_map(|(_, command)| match command {
            Command::SetDest { target, .. } => Some(*target),
            _ => None,
        })
    }

    fn play(&self) -> Vec<Vec<Fix>> {
        let start = Fix::surface(0.0, self.start().or_else(|| self.targets().next()).unwrap_or_default());
        let mut node = Node { at: start, arrival: None, leg: Some(vec![start]), legs: Vec::new() };
        for &(time_s, command) in &self.commands {
            node.advance_to(time_s);
            match command {
                Command::SetAxis { axis, value } => {
                    let was_on = node.switch_off();
                    node.at.place.position[axis] = value;
                    node.arrival = None;
                    node.leg = was_on.then(|| vec![node.at]);
                }
                Command::SetDest { target, speed_mps } => {
                    let travel_s = node.at.place.position.distance(target) / speed_mps;
                    node.arrival = (travel_s < FOREVER_S / 2.0).then(|| Fix::surface(time_s + travel_s, target));
                }
                Command::Switch { on: true } => _ = node.leg.get_or_insert_with(|| vec![node.at]),
                Command::Switch { on: false } => _ = node.switch_off(),
                Command::Nothing => {}
            }
        }
        node.advance_to(FOREVER_S);
        node.switch_off();
        node.legs
    }
}

/// A node while its script is played.
struct Node {
    at: Fix,
    arrival: Option<Fix>,
    /// `None` while it is switched off, when it still moves.
    leg: Option<Vec<Fix>>,
    legs: Vec<Vec<Fix>>,
}

impl Node {
    fn advance_to(&mut self, time_s: f64) {
        if let Some(arrival) = self.arrival.take_if(|arrival| arrival.time_s <= time_s) {
            self.record(arrival);
        }
        let from = self.at.place.position;
        let toward = |arrival: Fix| {
            from.lerp(arrival.place.position, (time_s - self.at.time_s) / (arrival.time_s - self.at.time_s))
        };
        self.record(Fix::surface(time_s, self.arrival.map_or(from, toward)));
    }

    fn record(&mut self, fix: Fix) {
        if let Some(leg) = self.leg.as_mut().filter(|_| fix != self.at) {
            leg.push(fix);
        }
        self.at = fix;
    }

    /// Whether it was on.
    fn switch_off(&mut self) -> bool {
        let Some(leg) = self.leg.take() else { return false };
        if leg[0].time_s < self.at.time_s {
            self.legs.push(leg);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::read;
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

    #[test]
    fn trace_exporter_output_gets_a_warning() {
        let text = "$node_(0) set X_ 1\n$node_(0) set Y_ 2\n$ns_ at 4 \"$node_(0) setdest 1 2 0\"\n$ns_ at 5 \"$node_(0) setdest 3 2 2\"";
        assert!(read(text).unwrap().warnings[0].contains("traceExporter"));
    }
}
