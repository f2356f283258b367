//! What the new units cost, and the schedule of their sites.

use serde_json::{Value, json};
use streetlink_mapdata::Point;
use streetlink_study::{Cost, Costs, Results};

use crate::format::{counted, number};
use crate::tables::Table;
use crate::tidy::{Axes, Sheet};

/// `12,500 EUR`. Cents are kept only in small sums.
pub fn money(amount: f64, currency: &str) -> String {
    format!("{}\u{a0}{currency}", number(amount, if amount < 1000.0 { 2 } else { 0 })).trim_end().to_owned()
}

/// `312,000 EUR over 10 years`
pub fn whole(cost: &Cost) -> String {
    let life =
        if cost.upkeep > 0.0 { format!(" over {}", counted(cost.life_years.into(), "year")) } else { String::new() };
    money(cost.total, &cost.currency) + &life
}

/// `Cost, EUR`
pub(crate) fn titled(title: &str, cost: &Cost) -> String {
    if cost.currency.is_empty() { title.to_owned() } else { format!("{title}, {}", cost.currency) }
}

/// A unit that is still to be built.
pub(crate) struct NewSite {
    pub(crate) name: String,
    pub(crate) position: Point,
    height_m: Option<f64>,
    installation: Option<f64>,
}

/// The units of the study that are planned, and those of its plan.
pub(crate) struct Schedule {
    pub(crate) sites: Vec<NewSite>,
    /// `None` if nothing has a price.
    prices: Option<Costs>,
}

impl Schedule {
    /// `None` if nothing is to be built.
    pub(crate) fn of(results: &Results) -> Option<Self> {
        let earlier = results.other_units().filter(|unit| unit.planned);
        let earlier = earlier.map(|unit| NewSite {
            name: unit.name.clone(),
            position: unit.position,
            height_m: unit.height_m,
            installation: unit.cost,
        });
        let planned = results.plan.iter().flat_map(|plan| {
            plan.sites.iter().zip(plan.units()).map(|(site, unit)| NewSite {
                name: unit.name,
                position: site.position,
                height_m: plan.height_m,
                installation: unit.cost,
            })
        });
        let is_priced = results.cost.is_some() || results.plan.as_ref().is_some_and(|plan| plan.cost.is_some());
        let prices = is_priced.then(|| results.own_study().and_then(|study| study.prices()).unwrap_or_default());
        Some(Self { sites: earlier.chain(planned).collect(), prices }).filter(|schedule| !schedule.sites.is_empty())
    }

    pub(crate) fn cost(&self) -> Option<Cost> {
        Some(self.prices.as_ref()?.of(self.sites.iter().filter_map(|site| site.installation)))
    }

    pub(crate) fn table(&self, axes: &Axes) -> Table {
        let costs = self.cost().map(|cost| ["Installation", "In all"].map(|title| titled(title, &cost)));
        let place = if axes.0.is_some() { "Latitude, longitude" } else { "x and y, m" };
        let mut table = Table::headed(
            &["Site", place, "Mast, m"]
                .into_iter()
                .chain(costs.iter().flatten().map(String::as_str))
                .collect::<Vec<_>>(),
        );
        for (site, order) in self.sites.iter().zip(1..) {
            let [x, y] = axes.coordinates(site.position);
            let place = if axes.0.is_some() { format!("{y:.5}, {x:.5}") } else { format!("{x:.0}, {y:.0}") };
            let cost = self
                .prices
                .as_ref()
                .map(|prices| prices.of(site.installation))
                .map(|cost| [cost.installation, cost.total].map(|sum| money(sum, "")));
            table.add(
                format!("{order}. {}", site.name),
                "",
                [place, site.height_m.map(|metres| number(metres, 1)).unwrap_or_default()]
                    .into_iter()
                    .chain(cost.into_iter().flatten()),
            );
        }
        table
    }

    fn rows(&self, alternative: &str, axes: &Axes) -> Vec<Vec<Value>> {
        let row = |(site, order): (&NewSite, usize)| {
            let prices = self.prices.as_ref().map(|own| {
                let sums = [
                    own.equipment,
                    site.installation.unwrap_or_default(),
                    own.backhaul,
                    own.upkeep_per_year,
                    own.of(site.installation).total,
                ];
                [sums.map(Value::from).to_vec(), vec![json!(own.life_years), json!(own.currency)]].concat()
            });
            let place = axes.coordinates(site.position).map(Value::from);
            [
                place.to_vec(),
                vec![json!(alternative), json!(order), json!(site.name), json!(site.height_m)],
                prices.unwrap_or(vec![Value::Null; 7]),
            ]
            .concat()
        };
        self.sites.iter().zip(1..).map(row).collect()
    }
}

/// The parts of a cost, for all the units and for one. `None` if only the sites have costs.
pub fn table(cost: &Cost) -> Option<Table> {
    (!cost.currency.is_empty() && cost.units > 0).then_some(())?;
    let mut table =
        Table::headed(&[&titled("Cost", cost), &counted(cost.units as u64, "new unit"), "Each, on average"]);
    let upkeep = format!("Upkeep for {}", counted(cost.life_years.into(), "year"));
    for (label, help, sum) in [
        ("Equipment", "", cost.equipment),
        ("Installation", "", cost.installation),
        ("Backhaul", "The wire between the units. It counts only if the study has them wired.", cost.backhaul),
        (&upkeep, "Later years are not discounted. The upkeep of existing units is left out.", cost.upkeep),
        ("In all", "", cost.total),
    ] {
        table.add(label, help, [sum, sum / cost.units as f64].map(|sum| money(sum, "")));
    }
    Some(table)
}

/// Each of the results has its name. The prices are empty where it has none, for a supplier to fill in.
pub(crate) fn sheet<'a>(all: impl IntoIterator<Item = (&'a str, &'a Results)>, axes: &Axes) -> Option<Sheet<'static>> {
    let rows: Vec<_> =
        all.into_iter().filter_map(|(name, own)| Some(Schedule::of(own)?.rows(name, axes))).flatten().collect();
    let titles = format!(
        "{} alternative order name height_m equipment installation backhaul upkeep_per_year total life_years currency",
        axes.titles()
    );
    (!rows.is_empty()).then(|| Sheet::new(&titles, rows.into_iter()))
}
