//! What roadside units cost over their life.

use serde::{Deserialize, Serialize};
use streetlink_protocols::Field;

use crate::Study;

/// The prices of one new unit. Streetlink knows none of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Costs {
    pub currency: String,
    pub equipment: f64,
    /// At a site that has no cost of its own.
    pub installation: f64,
    /// Of its wire. It counts only if the units have a backhaul.
    pub backhaul: f64,
    #[serde(alias = "upkeep")]
    pub upkeep_per_year: f64,
    pub life_years: u32,
}

impl Default for Costs {
    fn default() -> Self {
        Self {
            currency: String::new(),
            equipment: 0.0,
            installation: 0.0,
            backhaul: 0.0,
            upkeep_per_year: 0.0,
            life_years: 10,
        }
    }
}

/// Of some new units together, over their life. Later years are not discounted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    /// Empty if only the sites have costs.
    pub currency: String,
    pub life_years: u32,
    pub units: usize,
    pub equipment: f64,
    pub installation: f64,
    pub backhaul: f64,
    pub upkeep: f64,
    pub total: f64,
}

impl Costs {
    /// Of units whose installations cost so much each.
    pub fn of(&self, installations: impl IntoIterator<Item = f64>) -> Cost {
        let (units, installation) =
            installations.into_iter().fold((0, 0.0), |(units, sum), cost| (units + 1, sum + cost));
        let [equipment, backhaul, upkeep] =
            [self.equipment, self.backhaul, self.upkeep_per_year * f64::from(self.life_years)]
                .map(|price| price * units as f64);
        let total = equipment + installation + backhaul + upkeep;
        Cost {
            currency: self.currency.clone(),
            life_years: self.life_years,
            units,
            equipment,
            installation,
            backhaul,
            upkeep,
            total,
        }
    }

    pub(super) fn fields(&mut self) -> Vec<Field<'_>> {
        let price = |key, value, help| Field::number(key, value, 0.0..=1e9, help);
        vec![
            price("equipment", &mut self.equipment, "Of one unit, with its antenna."),
            price("installation", &mut self.installation, "Of one unit, at a site that has no cost of its own."),
            price(
                "backhaul",
                &mut self.backhaul,
                "Of the wire to one unit. It counts only if the units are wired to each other.",
            ),
            price("upkeep_per_year", &mut self.upkeep_per_year, "Of one unit: power, inspection and repairs."),
            Field::count("life_years", &mut self.life_years, 1..=50, "The years over which the upkeep is added up."),
        ]
    }
}

impl Study {
    /// Those that apply. `None` if it gives none above 0.
    pub fn prices(&self) -> Option<Costs> {
        let costs = self.costs.clone()?;
        let prices = Costs { backhaul: if self.roadside.backhaul { costs.backhaul } else { 0.0 }, ..costs };
        (prices.of([prices.installation]).total > 0.0).then_some(prices)
    }

    /// At a site that has no cost of its own.
    pub fn installation_cost(&self, is_signalised: bool) -> f64 {
        let usual = self.prices().map_or(self.plan.cost, |prices| prices.installation);
        self.plan.signalised_cost.filter(|_| is_signalised).unwrap_or(usual)
    }

    /// Of the units that are installed for so much each. `None` if nothing has a price.
    pub fn cost_of(&self, installations: &[f64]) -> Option<Cost> {
        let is_priced = self.plan.cost != 1.0 || installations.iter().any(|&cost| cost != 1.0);
        Some(self.prices().or(is_priced.then(Costs::default))?.of(installations.iter().copied()))
    }
}
