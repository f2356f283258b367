//! What the planner found. This is the JSON of `plan --json`.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;
use streetlink_sim::Site;

use super::sensitivity::{PlanCase, Sensitivity};
use crate::{Change, Cost, Costs, Estimate, Goal, Unit};

/// The share of the equipped vehicles' time in which they have a path of at most `max_hops` hops to a unit of the study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coverage {
    pub max_hops: u32,
    #[serde(flatten)]
    pub ratio: Estimate,
    /// Their mean and their spread are those of the ratio.
    pub by_seed: Vec<Option<f64>>,
    /// `None` where no equipped vehicle was seen. Empty in the output of `--json`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub by_street: Vec<Option<f32>>,
}

impl Coverage {
    /// In each seed.
    pub const MOST_INSTANTS: usize = 60;

    /// From the vehicles on a street that are not covered, and those that are.
    pub fn of_street([missed, served]: [u32; 2]) -> Option<f32> {
        (missed + served > 0).then(|| (1e3 * served as f32 / (missed + served) as f32).round() / 1e3)
    }
}

/// Every coverage is a share of the equipped vehicle-seconds, in traffic that the sites were not chosen on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub goal: Goal,
    pub max_hops: u32,
    /// In the order in which to build them.
    pub sites: Vec<PlannedSite>,
    pub coverage: f64,
    pub coverage_ci95: Option<f64>,
    /// By the units that the study has already.
    pub existing_coverage: f64,
    pub existing_units: usize,
    /// How many of those are only planned.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub planned_before: usize,
    /// With a unit at every one of the `candidates`.
    pub most_coverage: f64,
    pub candidates: usize,
    /// `None` unless the goal is a target.
    pub target_reached: Option<bool>,
    /// Over the units' life. `None` if every site costs 1.
    pub cost: Option<f64>,
    /// The study's, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prices: Option<Costs>,
    pub tx_power_dbm: f64,
    /// Of the new units. `None` in plans of Streetlink 0.1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height_m: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sensitivity: Vec<Sensitivity<PlanCase>>,
    pub baselines: Baselines,
    /// From each baseline to the plan, in the order of the baselines' fields.
    pub gains: Vec<Change>,
    /// A sentence on the traffic that the sites were chosen on, and that they are judged on.
    pub method: String,
    pub warnings: Vec<String>,
    pub check: Option<PlanCheck>,
    /// By street. `None` where no equipped vehicle was seen. Empty in the output of `--json`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub street_coverage: Vec<Option<f32>>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedSite {
    pub name: String,
    /// `None` on a map that has no place on Earth.
    pub lon: Option<f64>,
    pub lat: Option<f64>,
    /// In metres on the map.
    pub position: Point,
    pub signalised: bool,
    /// Over its life.
    pub cost: f64,
    /// The part of that which is for installing it. `None` if that is all of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub installation: Option<f64>,
    /// With the existing units and the sites before it.
    pub coverage: f64,
    pub coverage_ci95: Option<f64>,
}

/// The coverage of as many units, placed by rules of thumb among the same junctions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Baselines {
    pub busiest: f64,
    pub even: f64,
    pub random: f64,
}

/// Packet-level runs before and after the plan is built. Each list has the reachable ratio, and then the delivery ratio
/// of each protocol.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlanCheck {
    pub to_roadside: Vec<Change>,
    /// Of the study's own flows, unless those go to the units.
    pub between_vehicles: Vec<Change>,
}

impl PlannedSite {
    pub fn at(&self) -> Site {
        self.lon.zip(self.lat).map_or(Site::Xy(self.position.x, self.position.y), |(lon, lat)| Site::LonLat(lon, lat))
    }

    pub fn estimate(&self) -> Estimate {
        Estimate { mean: Some(self.coverage), ci95: self.coverage_ci95 }
    }
}

impl Plan {
    /// For a study to take on.
    pub fn units(&self) -> impl Iterator<Item = Unit> {
        let unit = |site: &PlannedSite| Unit {
            planned: true,
            cost: self.cost.map(|_| site.installation.unwrap_or(site.cost)),
            ..Unit::new(site.at(), site.name.clone())
        };
        self.sites.iter().map(unit)
    }

    /// By its parts. `None` if nothing has a price.
    pub fn whole_cost(&self) -> Option<Cost> {
        self.cost.map(|_| self.prices.clone().unwrap_or_default().of(self.units().filter_map(|unit| unit.cost)))
    }
}
