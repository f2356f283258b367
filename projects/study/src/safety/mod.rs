//! Checks the safety services, place by place, with the same radio as the runs.

mod crossings;
mod signals;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Place;
use streetlink_radio::{Antenna, Links, ReceptionCurve, SignalPath, Way};
use streetlink_sim::{KeepGoing, Scenario};
use streetlink_traffic::Track;

pub(crate) use self::signals::Probe;
use crate::results::{Hindrance, ServiceResult};
use crate::{Inputs, Results, SafetyService};

/// What one seed adds to the geometry.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct SafetyOutcome {
    heard: Vec<signals::Heard>,
    /// By junction, the vehicles that passed it.
    passages: Vec<u32>,
}

impl SafetyOutcome {
    /// `tracks` are those of all vehicles, with a radio or without. `None` if cancelled.
    pub(crate) fn of(
        inputs: &Inputs,
        scenario: &Scenario<'_>,
        tracks: &[Track],
        keep_going: KeepGoing<'_>,
    ) -> Option<Self> {
        let has_crossings = inputs.study.services.iter().any(|service| !service.is_signal());
        let passages = if has_crossings { crossings::passages(inputs, tracks) } else { Vec::new() };
        Some(Self { heard: signals::listen(inputs, scenario, keep_going)?, passages })
    }
}

pub(crate) fn add(results: &mut Results, inputs: &Inputs, seeds: &[&SafetyOutcome]) {
    for &service in &inputs.study.services {
        let (all, verdicts) = match service.is_signal() {
            true => signals::add(results, inputs, service, seeds),
            false => crossings::add(results, inputs, service, seeds),
        };
        let ([lead_s, reception], passed) =
            (service.criteria(), |case: usize| verdicts.iter().filter(|passes| passes[case]).count());
        results.services.push(ServiceResult {
            name: service.name().to_owned(),
            lead_s,
            reception,
            all,
            checked: verdicts.len(),
            passed: passed(ASSUMED),
            passed_range: (inputs.study.sensitivity.radio_db > 0.0).then(|| [passed(0), passed(2)]),
        });
    }
}

/// Something with the cautious radio, with the one that is assumed, and with the favourable one.
type Cases<T> = [T; 3];
const ASSUMED: usize = 1;

/// The links of a study on a quiet channel, for messages of one size.
struct Receptions<'a> {
    links: &'a Links,
    margin_db: f64,
    bytes: u32,
    /// By the deviation of their shadowing.
    curves: Vec<(f64, ReceptionCurve)>,
}

#[derive(Clone, Copy)]
struct Link {
    reception: Cases<f64>,
    /// Of its mean power over the sensitivity.
    margin_db: f64,
    hindrance: Hindrance,
}

impl<'a> Receptions<'a> {
    fn new(inputs: &'a Inputs, bytes: u32) -> Self {
        Self { links: &inputs.links, margin_db: inputs.study.sensitivity.radio_db, bytes, curves: Vec::new() }
    }

    /// From a sender with this antenna and `more_db` more power than a vehicle, to a vehicle.
    fn link(&mut self, places: [Place; 2], antenna: Antenna, more_db: f64) -> Link {
        let (settings, path) =
            (self.links.settings(), self.links.path(places, [antenna, self.links.settings().antenna()]));
        let index =
            self.curves.iter().position(|(deviation_db, _)| *deviation_db == path.shadowing_db).unwrap_or_else(|| {
                self.curves.push((path.shadowing_db, ReceptionCurve::new(settings, self.bytes, path.shadowing_db)));
                self.curves.len() - 1
            });
        Link {
            reception: [-self.margin_db, 0.0, self.margin_db]
                .map(|off_db| path.reception_ratio(&self.curves[index].1, more_db + off_db)),
            margin_db: path.budget.rx_dbm + more_db - settings.sensitivity_dbm,
            hindrance: hindrance(&path, places),
        }
    }
}

fn hindrance(path: &SignalPath, [from, to]: [Place; 2]) -> Hindrance {
    match path.path {
        _ if from.tunnel != to.tunnel => Hindrance::Tunnel,
        Way::LineOfSight => Hindrance::Distance,
        Way::OverTerrain => Hindrance::Terrain,
        Way::ThroughWoods => Hindrance::Woods,
        Way::Blocked if path.budget.walls == 0 => Hindrance::Distance,
        Way::RoundCorner | Way::ThroughBuildings | Way::OverBuildings | Way::Blocked => Hindrance::Buildings,
    }
}

impl Inputs {
    fn service(&self, is_signal: bool) -> Option<SafetyService> {
        self.study.services.iter().copied().find(|service| service.is_signal() == is_signal)
    }

    /// The antenna of one of its units, and how much more power that has than a vehicle.
    fn sender(&self, unit: usize) -> (Antenna, f64) {
        (
            self.study.unit_antenna(self.units[unit].height_m),
            self.units[unit].tx_power_dbm - self.study.radio.tx_power_dbm,
        )
    }
}
