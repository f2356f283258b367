//! One node's commands, and where they take it.

use streetlink_mapdata::Point;

use crate::Fix;
use crate::tracks::FOREVER_S;

#[derive(Clone, Copy)]
pub(super) enum Command {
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
    /// A line of an activity file.
    Activity {
        starts: bool,
    },
    /// Heights and `random-motion 0`, which only show that the node exists.
    Nothing,
}

#[derive(Default)]
pub(super) struct Script {
    pub(super) start: [Option<f64>; 2],
    /// In order of time.
    pub(super) commands: Vec<(f64, Command)>,
    /// From an activity file.
    pub(super) active_s: [Option<f64>; 2],
}

impl Script {
    pub(super) fn start(&self) -> Option<Point> {
        Some(Point::new(self.start[0]?, self.start[1]?))
    }

    /// The time, the point and the speed of each `setdest`.
    pub(super) fn targets(&self) -> impl Iterator<Item = (f64, Point, f64)> + Clone {
        self.commands.iter().filter_map(|&(time_s, command)| match command {
            Command::SetDest { target, speed_mps } => Some((time_s, target, speed_mps)),
            _ => None,
        })
    }

    /// As ns-2 would.
    pub(super) fn play(&self) -> Vec<Vec<Fix>> {
        let start = Fix::surface(0.0, self.start().or_else(|| Some(self.targets().next()?.1)).unwrap_or_default());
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
                Command::Activity { .. } | Command::Nothing => {}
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
