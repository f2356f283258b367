//! A study that is run again for each value of one setting.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Remedy;
use streetlink_protocols::location::Service;
use streetlink_protocols::{Parameters, ProtocolSpec, Value};
use streetlink_radio::Propagation;
use streetlink_traffic::{CountedTraffic, RandomWaypoint};

use crate::{Flows, Profile, Study, Traffic, nearest};

const MOST_VALUES: usize = 50;
const USUAL_TARGET: f64 = 0.9;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub struct Sweep {
    pub over: Swept,
    /// If empty, some that suit the study.
    pub values: Vec<f64>,
    /// The delivery ratio for which the sweep says what is needed.
    pub target: f64,
    /// Whether the default of that was chosen. Any other value is a target without this.
    pub has_target: bool,
    /// Only the packets whose ends are at most this far apart count.
    pub within_m: Option<f64>,
    /// Whether a study that has roadside units is also swept without them.
    pub without_units: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Swept {
    Equipped,
    Vehicles,
    TxPowerDbm,
    /// The first so many of the study's.
    Units,
    /// `beacon_interval_s` for every protocol that has it, or `gpcr.beacon_interval_s`. The options of a switch or a choice
    /// are numbered from 0. The protocols that use positions also have `location`, and those of that, as in `rls.cache_s`.
    Protocol(String),
    /// They are numbered from 0, in the order of [`Profile::ALL`].
    Profile,
}

/// As a study file has it.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Sweep")]
struct Written {
    over: Swept,
    values: Vec<f64>,
    target: Option<f64>,
    within_m: Option<f64>,
    without_units: bool,
}

impl Default for Written {
    fn default() -> Self {
        Sweep::default().into()
    }
}

impl From<Sweep> for Written {
    fn from(sweep: Sweep) -> Self {
        let (target, Sweep { over, values, within_m, without_units, .. }) = (sweep.chosen_target(), sweep);
        Self { over, values, target, within_m, without_units }
    }
}

impl From<Written> for Sweep {
    fn from(Written { over, values, target, within_m, without_units }: Written) -> Self {
        Self {
            over,
            values,
            target: target.unwrap_or(USUAL_TARGET),
            has_target: target.is_some(),
            within_m,
            without_units,
        }
    }
}

impl PartialEq for Sweep {
    fn eq(&self, other: &Self) -> bool {
        Written::from(self.clone()) == Written::from(other.clone())
    }
}

/// A problem and its remedy.
type Complaint = (String, String);

impl Default for Sweep {
    fn default() -> Self {
        Self {
            over: Swept::Equipped,
            values: Vec::new(),
            target: USUAL_TARGET,
            has_target: false,
            within_m: None,
            without_units: true,
        }
    }
}

impl Swept {
    /// As the study file and `--sweep` name the setting.
    pub fn key(&self) -> &str {
        match self {
            Self::Equipped => "equipped",
            Self::Vehicles => "vehicles",
            Self::TxPowerDbm => "tx_power_dbm",
            Self::Units => "units",
            Self::Profile => "profile",
            Self::Protocol(path) => path.rsplit('.').next().unwrap_or(path),
        }
    }

    pub fn named(key: &str) -> Self {
        let mut settings = [Self::Equipped, Self::Vehicles, Self::TxPowerDbm, Self::Units, Self::Profile].into_iter();
        settings.find(|setting| setting.key() == key).unwrap_or_else(|| Self::Protocol(key.to_owned()))
    }

    /// Calls `visit` with a copy of the swept parameter of one of a study's protocols, if it has it.
    fn peek<T>(&self, study: &Study, protocol: &ProtocolSpec, visit: impl FnOnce(Value<'_>) -> T) -> Option<T> {
        self.in_protocol(&mut protocol.clone(), &mut study.location.clone(), visit)
    }

    fn in_protocol<T>(
        &self,
        protocol: &mut ProtocolSpec,
        location: &mut Service,
        visit: impl FnOnce(Value<'_>) -> T,
    ) -> Option<T> {
        let Self::Protocol(path) = self else { return None };
        if protocol.uses_positions() && path == "location" {
            return Some(visit(Value::Choice(location)));
        } else if protocol.uses_positions()
            && path.split_once('.').is_some_and(|(name, _)| name.eq_ignore_ascii_case(location.name()))
        {
            return location.fields().into_iter().find(|field| field.key == self.key()).map(|field| visit(field.value));
        }
        let is_named = path.split_once('.').is_none_or(|(name, _)| name.eq_ignore_ascii_case(protocol.name()));
        protocol.fields().into_iter().find(|field| is_named && field.key == self.key()).map(|field| visit(field.value))
    }

    /// Whether the study can be swept over it.
    pub fn suits(&self, study: &Study) -> bool {
        match self {
            Self::Units => !study.roadside.units.is_empty(),
            _ => Sweep { over: self.clone(), values: vec![0.0, 1.0], ..Sweep::default() }.complaint(study).is_none(),
        }
    }

    /// `40% equipped`, `NR-V2X`, `vehicles: 300`
    pub(crate) fn value_name(&self, study: &Study, value: f64) -> String {
        match self.options(study).get(value as usize) {
            Some(option) => (*option).to_owned(),
            None if *self == Self::Equipped => format!("{}% equipped", (1e4 * value).round() / 100.0),
            None if *self == Self::TxPowerDbm => format!("{value} dBm"),
            None => format!("{}: {value}", self.key()),
        }
    }

    /// The names of the values, if they stand for the options of a switch or a choice.
    pub fn options(&self, study: &Study) -> &'static [&'static str] {
        if *self == Self::Profile {
            return &Profile::TITLES;
        }
        let options = |value: Value<'_>| match value {
            Value::Switch(_) => &["off", "on"][..],
            Value::Choice(choice) => choice.options(),
            Value::Number(..) | Value::Count(..) => &[],
        };
        study.protocols.iter().find_map(|protocol| self.peek(study, protocol, options)).unwrap_or(&[])
    }
}

impl Sweep {
    /// `None` unless the study has set one. The JSON then answers for the default, and no sentence speaks of it.
    pub fn chosen_target(&self) -> Option<f64> {
        (self.has_target || self.target != USUAL_TARGET).then_some(self.target)
    }

    /// In rising order. A number of vehicles that is left to the map gives none.
    pub fn values_for(&self, study: &Study) -> Vec<f64> {
        let around = |value: Value<'_>| {
            let factors = [0.25, 0.5, 1.0, 2.0, 4.0];
            match value {
                Value::Number(value, range) => {
                    factors.map(|factor| (factor * *value).clamp(*range.start(), *range.end())).into()
                }
                Value::Count(value, range) => factors
                    .map(|factor| ((factor * f64::from(*value)) as u32).clamp(*range.start(), *range.end()).into())
                    .into(),
                Value::Switch(_) | Value::Choice(_) => {
                    (0..self.over.options(study).len()).map(|option| option as f64).collect()
                }
            }
        };
        let mut values: Vec<f64> = match (&self.over, &study.traffic) {
            _ if !self.values.is_empty() => self.values.clone(),
            (Swept::Equipped, _) => vec![0.2, 0.4, 0.6, 0.8, 1.0],
            (
                Swept::Vehicles,
                Traffic::Generated { vehicles: Some(vehicles), .. }
                | Traffic::Counted(CountedTraffic { vehicles: Some(vehicles), .. })
                | Traffic::RandomWaypoint(RandomWaypoint { vehicles, .. }),
            ) => [0.25, 0.5, 0.75, 1.0, 1.5].map(|factor| (factor * f64::from(*vehicles)).ceil()).into(),
            (Swept::Vehicles, _) => Vec::new(),
            (Swept::Profile, _) => Profile::ALL.map(|profile| f64::from(profile as u8)).into(),
            (Swept::TxPowerDbm, _) => vec![11.0, 14.0, 17.0, 20.0, 23.0, 26.0],
            (Swept::Units, _) => {
                let least = f64::from(matches!(study.flows, Flows::ToRoadside(_)));
                (0..=4)
                    .map(|step| (f64::from(step) * study.roadside.units.len() as f64 / 4.0).round().max(least))
                    .collect()
            }
            (Swept::Protocol(_), _) => {
                study.protocols.iter().find_map(|protocol| self.over.peek(study, protocol, around)).unwrap_or_default()
            }
        };
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    }

    /// Whether each value is also run without the study's units.
    pub(crate) fn compares_units(&self, study: &Study) -> bool {
        self.without_units && self.can_leave_units_out(study)
    }

    pub fn can_leave_units_out(&self, study: &Study) -> bool {
        !study.roadside.units.is_empty() && self.over != Swept::Units && !matches!(study.flows, Flows::ToRoadside(_))
    }

    /// Whether a protocol takes part.
    pub(crate) fn concerns(&self, study: &Study, protocol: &ProtocolSpec) -> bool {
        !matches!(self.over, Swept::Protocol(_)) || self.over.peek(study, protocol, |_| ()).is_some()
    }

    /// The study with the setting at one value, [alone](Study::alone).
    pub(crate) fn point(&self, study: &Study, value: f64) -> Study {
        let protocols = study.protocols.iter().filter(|protocol| self.concerns(study, protocol)).cloned().collect();
        let mut study = Study { protocols, ..study.alone() };
        let set = |parameter: Value<'_>| match parameter {
            Value::Number(number, _) => *number = value,
            Value::Count(count, _) => *count = value as u32,
            Value::Switch(is_on) => *is_on = value > 0.0,
            Value::Choice(choice) => choice.select(value as usize),
        };
        match (&self.over, &mut study.traffic) {
            (Swept::Equipped, _) => study.equipped = value,
            (
                Swept::Vehicles,
                Traffic::Generated { vehicles, .. } | Traffic::Counted(CountedTraffic { vehicles, .. }),
            ) => *vehicles = Some(value as u32),
            (Swept::Vehicles, Traffic::RandomWaypoint(waypoint)) => waypoint.vehicles = value as u32,
            (Swept::Vehicles, Traffic::Trace(_)) => {}
            (Swept::TxPowerDbm, _) => study.radio.tx_power_dbm = value,
            (Swept::Profile, _) => {
                return Profile::ALL.get(value as usize).map_or(study.clone(), |&profile| study.with_profile(profile));
            }
            (Swept::Units, _) => study.roadside.units.truncate(value as usize),
            (Swept::Protocol(_), _) => study
                .protocols
                .iter_mut()
                .for_each(|protocol| _ = self.over.in_protocol(protocol, &mut study.location, set)),
        }
        study
    }

    /// What rules the sweep out, apart from the ranges of its points.
    pub(crate) fn complaint(&self, study: &Study) -> Option<Complaint> {
        let complain = |problem: &str, remedy: &str| Some((problem.to_owned(), remedy.to_owned()));
        let is_count =
            |protocol: &ProtocolSpec| self.over.peek(study, protocol, |value| !matches!(value, Value::Number(..)));
        let (values, units, options) =
            (self.values_for(study), study.roadside.units.len(), self.over.options(study).len());
        let (is_whole, most) = match &self.over {
            Swept::Vehicles if study.trace_file().is_some() => {
                return complain(
                    "the number of vehicles in a trace cannot be swept",
                    Remedy::SweepEquipmentRate.wording(),
                );
            }
            Swept::TxPowerDbm if matches!(study.radio.propagation, Propagation::Disk { .. }) => {
                return complain(
                    "the range of a disk does not depend on the power",
                    "Choose another propagation model",
                );
            }
            Swept::Units if units == 0 => {
                return complain(
                    "the sweep is over roadside units, and there are none",
                    "Add some, or plan them first",
                );
            }
            Swept::Units if values.contains(&0.0) && matches!(study.flows, Flows::ToRoadside(_)) => {
                return complain("packets to roadside units need at least one", "Start the sweep at 1");
            }
            Swept::Protocol(path) if !study.protocols.iter().any(|protocol| self.concerns(study, protocol)) => {
                let mut keys = vec!["equipped", "vehicles", "tx_power_dbm", "units", "profile", "location"];
                study
                    .protocols
                    .clone()
                    .iter_mut()
                    .for_each(|protocol| keys.extend(protocol.fields().iter().map(|field| field.key)));
                keys.sort_unstable();
                keys.dedup();
                return complain(
                    &format!("no protocol of the study has the parameter `{path}`"),
                    &nearest(self.over.key(), &keys),
                );
            }
            Swept::Profile => (true, options - 1),
            Swept::Protocol(_) if options > 0 => (true, options - 1),
            Swept::Protocol(_) => (study.protocols.iter().find_map(is_count) == Some(true), u32::MAX as usize),
            Swept::Units => (true, units),
            Swept::Vehicles => (true, u32::MAX as usize),
            Swept::Equipped | Swept::TxPowerDbm => (false, 0),
        };
        if let Some(value) =
            values.iter().find(|value| is_whole && (value.fract() != 0.0 || !(0.0..=most as f64).contains(value)))
        {
            let limit = if most < u32::MAX as usize { format!(" from 0 to {most}") } else { String::new() };
            complain(&format!("the sweep has the value {value}"), &format!("Give whole numbers{limit}"))
        } else if values.len() > MOST_VALUES || values.len() == 1 {
            complain(
                &format!("a sweep takes 2 to {MOST_VALUES} different values, and this has {}", values.len()),
                Remedy::GiveSweepValues.wording(),
            )
        } else {
            None
        }
    }
}
