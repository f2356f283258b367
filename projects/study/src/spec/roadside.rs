//! The roadside units (RSUs) of a study, and what it asks of the planner.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{InputError, Point, StreetMap};
use streetlink_radio::{Antenna, Broadcast, Propagation, RadioSettings};
use streetlink_sim::Site;

use crate::Study;

pub const MOST_UNITS: u32 = 5000;
/// About where a tenth of a vehicle's messages is lost on an open road.
const USUAL_SPACING_M: f64 = 150.0;
pub(crate) const MOST_CANDIDATES: usize = 20_000;
/// A unit that lies farther outside the streets is not part of the study.
pub(crate) const OFF_THE_MAP_M: f64 = 500.0;

/// The default is that of version 1, whose units have the height of a vehicle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[doc(alias = "RSU", alias = "V2I")]
pub struct Roadside {
    /// Of the units that have none of their own. `None` is that of the vehicles.
    pub tx_power_dbm: Option<f64>,
    /// Of their antennas above the road, likewise.
    pub height_m: f64,
    /// `None` in these two is that of the vehicles.
    pub antenna_gain_dbi: Option<f64>,
    pub cable_loss_db: Option<f64>,
    pub broadcast: Option<Broadcast>,
    /// Whether they are wired to each other.
    pub backhaul: bool,
    pub units: Vec<Unit>,
}

impl Roadside {
    /// That of a signal's mast arm.
    pub const USUAL_HEIGHT_M: f64 = 6.0;
}

impl Default for Roadside {
    fn default() -> Self {
        let height_m = RadioSettings::default().antenna_height_m;
        Self {
            tx_power_dbm: None,
            height_m,
            antenna_gain_dbi: None,
            cable_loss_db: None,
            broadcast: None,
            backhaul: false,
            units: Vec::new(),
        }
    }
}

/// A roadside unit (RSU).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(alias = "RSU")]
pub struct Unit {
    pub at: Site,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tx_power_dbm: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height_m: Option<f64>,
    /// Whether it is still to be built, and so counts in the cost.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub planned: bool,
    /// Of installing it. `None` is the study's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Plan")]
pub struct PlanSettings {
    pub goal: Goal,
    pub max_hops: u32,
    pub signalised_only: bool,
    /// Between the candidates along a long street, and 0 for none. `None` is what [suits the study](Study::site_spacing_m).
    pub spacing_m: Option<f64>,
    /// Of a unit at a site without traffic lights, in a study without `costs`.
    pub cost: f64,
    /// `None` is the same.
    pub signalised_cost: Option<f64>,
    /// Each holds for the candidate that is nearest to it.
    pub site_costs: Vec<SiteCost>,
    /// The only places at which a unit may stand, such as the agency's poles. Without any, they are junctions and points along the streets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub candidates: Vec<CandidateSite>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CandidateSite {
    pub at: Site,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// `None` is the plan's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    /// The most coverage from so many new units, whatever they cost.
    Units(u32),
    /// This coverage at the least cost.
    Target(f64),
    /// The most coverage for this cost.
    Budget(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SiteCost {
    pub at: Site,
    pub cost: f64,
}

impl Default for PlanSettings {
    fn default() -> Self {
        Self {
            goal: Goal::Units(10),
            max_hops: 2,
            signalised_only: false,
            spacing_m: None,
            cost: 1.0,
            signalised_cost: None,
            site_costs: Vec::new(),
            candidates: Vec::new(),
        }
    }
}

impl Unit {
    /// With the study's power and height.
    pub fn new(at: Site, name: String) -> Self {
        Self { at, name, tx_power_dbm: None, height_m: None, planned: false, cost: None }
    }

    /// `index` is its place in the study's list.
    pub fn title(&self, index: usize) -> String {
        if self.name.trim().is_empty() { format!("Unit {}", index + 1) } else { self.name.clone() }
    }
}

/// A unit on the map of a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlacedUnit {
    pub name: String,
    pub at: Site,
    pub position: Point,
    pub tx_power_dbm: f64,
    /// `None` in results that were stored before units had one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height_m: Option<f64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub planned: bool,
    /// Of installing one that is planned.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
}

impl Study {
    /// Version 1 has only its junctions, unless the map has no crossing at all.
    pub fn site_spacing_m(&self, map: &StreetMap) -> Option<f64> {
        let is_usual = self.version > 1 || map.graph.junctions.iter().all(|junction| !junction.is_crossing());
        self.plan.spacing_m.or(is_usual.then_some(USUAL_SPACING_M)).filter(|&spacing_m| spacing_m > 0.0)
    }

    /// Of a unit that has no power of its own.
    pub fn unit_power_dbm(&self) -> f64 {
        self.roadside.tx_power_dbm.unwrap_or(self.radio.tx_power_dbm)
    }

    /// Of a unit that has this height of its own, or none.
    pub fn unit_antenna(&self, height_m: Option<f64>) -> Antenna {
        let (roadside, radio) = (&self.roadside, &self.radio);
        let gain_db = roadside.antenna_gain_dbi.unwrap_or(radio.antenna_gain_dbi)
            - roadside.cable_loss_db.unwrap_or(radio.cable_loss_db);
        Antenna { height_m: height_m.unwrap_or(roadside.height_m), gain_db }
    }

    /// Adds those that do not stand where one is already.
    pub fn add_units(&mut self, units: impl IntoIterator<Item = Unit>) {
        for unit in units {
            if self.roadside.units.iter().all(|other| other.at != unit.at) {
                self.roadside.units.push(unit);
            }
        }
    }

    /// The units that lie on the map.
    pub fn place_units(
        &self,
        map: &StreetMap,
        origin: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<PlacedUnit>, InputError> {
        let reach = map.bounds().map(|bounds| bounds.padded(OFF_THE_MAP_M));
        let position = |site: Site| site.on(map).filter(|at| reach.is_none_or(|reach| reach.contains(*at)));
        let (mut placed, mut astray) = (Vec::new(), Vec::new());
        for (index, unit) in self.roadside.units.iter().enumerate() {
            let (name, tx_power_dbm) = (unit.title(index), unit.tx_power_dbm.unwrap_or(self.unit_power_dbm()));
            let height_m = Some(self.unit_antenna(unit.height_m).height_m);
            let (planned, cost) =
                (unit.planned, unit.planned.then(|| unit.cost.unwrap_or(self.installation_cost(false))));
            match position(unit.at) {
                Some(position) => {
                    placed.push(PlacedUnit { name, at: unit.at, position, tx_power_dbm, height_m, planned, cost })
                }
                None => astray.push(name),
            }
        }
        if let Some(first) = self.roadside.units.first().filter(|_| placed.is_empty() && !self.is_cut()) {
            let remedy = match first.at {
                Site::LonLat(lon, lat) if position(Site::LonLat(lat, lon)).is_some() => {
                    "Longitude and latitude seem to be swapped".to_owned()
                }
                _ => format!(
                    "Remove them, or give places such as {}",
                    Site::at(map, reach.map(|reach| reach.centre()).unwrap_or_default())
                ),
            };
            return Err(InputError::new(
                origin,
                format!("no roadside unit lies on the map: the first is at {}", first.at),
                remedy,
            ));
        }
        let names = |holds: &dyn Fn(&PlacedUnit) -> bool| {
            placed.iter().filter(|unit| holds(unit)).map(|unit| unit.name.clone()).collect::<Vec<_>>()
        };
        let is_on_the_roof = |unit: &PlacedUnit| {
            let under = map.buildings.iter().filter(|building| building.contains(unit.position));
            self.radio.propagation == Propagation::Street
                && under.filter_map(|building| building.height()).all(|height| Some(height.top_m) < unit.height_m)
        };
        let faults = [
            (astray, "Roadside units that lie off the map are left out"),
            (
                names(&|unit| map.walls.depth_at(unit.position) > 0 && !is_on_the_roof(unit)),
                "Roadside units inside a building lose signal to its walls. Move them into the street",
            ),
        ];
        for (names, fault) in faults.into_iter().filter(|(names, _)| !names.is_empty()) {
            let more = if names.len() > 3 { format!(" and {} more", names.len() - 3) } else { String::new() };
            warnings.push(format!("{fault}: {}{more}.", names[..names.len().min(3)].join(", ")));
        }
        if placed.iter().any(|unit| unit.tx_power_dbm > self.radio.tx_power_dbm) {
            warnings.push(
            "Roadside units that send more power than the vehicles are heard farther than vehicles can answer. Coverage and \
             link states count only links that work both ways, and protocols with beacons may choose a unit that they \
             cannot reach."
                .to_owned(),
        );
        }
        Ok(placed)
    }
}
