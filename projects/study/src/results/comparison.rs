//! The alternatives of a study side by side, and the one to recommend.
//!
//! An alternative is a *choice*, such as ten units or another radio, under some *conditions* that nobody chooses: the traffic, who is
//! equipped, how signals are taken to spread, and how the figures are measured. Choices are compared under the same conditions, seed by seed.

use super::{Results, RunCase};
use crate::{Change, Cost, Estimate, Goal, PlanSettings, Study};

/// In the order in which they decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Coverage,
    /// Of the protocol that delivers the most.
    Delivery,
    /// Of the awareness messages.
    Reception,
    Reliability,
}

pub struct Row<'a> {
    pub results: &'a Results,
    /// Whether it is the study itself, and none of its alternatives.
    pub is_base: bool,
    /// Rows with the same number have the same.
    pub conditions: usize,
    pub choice: usize,
}

pub struct Comparison<'a> {
    pub rows: Vec<Row<'a>>,
    /// The first by which the choices differ, or else the first that all have.
    pub measure: Measure,
    /// `None` unless two choices were studied under the same conditions.
    pub recommended: Option<usize>,
    /// The coverage that the study's own plan aims at.
    pub target: Option<f64>,
    /// The most that the study's own plan may cost, if the costs can be held against that.
    pub budget: Option<f64>,
    /// The conditions under which the most choices were studied.
    pub main_conditions: usize,
}

impl Measure {
    /// A smaller gain is no reason to choose anything, however significant.
    pub const LEAST_GAIN: f64 = 0.02;
    pub const ALL: [Self; 4] = [Self::Coverage, Self::Delivery, Self::Reception, Self::Reliability];

    /// With its value in each seed, where the results keep that.
    pub fn of(self, results: &Results) -> Option<(Estimate, Vec<Option<f64>>)> {
        let found = match self {
            Self::Coverage => match &results.coverage {
                Some(coverage) => (coverage.ratio, coverage.by_seed.clone()),
                None if results.setup.units.is_empty() => {
                    (Estimate::of([Some(0.0)]), vec![Some(0.0); results.setup.seeds as usize])
                }
                None => return None,
            },
            Self::Delivery => {
                let best = &results.protocols[results.best_protocol()?];
                (best.figures.delivery_ratio, best.delivery_by_seed.clone())
            }
            Self::Reception => {
                let messages = results.awareness.as_ref()?.vehicles.as_ref()?;
                (messages.reception, messages.reception_by_seed.clone())
            }
            Self::Reliability => (results.connectivity.reliability, Vec::new()),
        };
        found.0.mean.map(|_| found)
    }

    /// The least and the most in the cases of sensitivity, if those have it.
    pub fn range(self, results: &Results) -> Option<[f64; 2]> {
        let figure = |case: &RunCase| match self {
            Self::Coverage => case.coverage?.mean,
            Self::Delivery => case.delivery_ratio.get(results.best_protocol()?)?.mean,
            Self::Reception => None,
            Self::Reliability => case.reliability.mean,
        };
        results.range_of(self.of(results)?.0, figure)
    }

    /// What the second gains over the first, and whether that is both significant and large enough to matter.
    pub fn gain(self, from: &Results, to: &Results) -> Option<(f64, bool)> {
        let ((before, before_seeds), (after, after_seeds)) = (self.of(from)?, self.of(to)?);
        let gain = after.mean? - before.mean?;
        let is_shown = match before_seeds.len() {
            _ if from.setup.seeds < 2 => false,
            0 => gain.abs() > before.ci95.unwrap_or(0.0).hypot(after.ci95.unwrap_or(0.0)),
            _ => Change::test([(String::new(), [before_seeds, after_seeds])])[0].significant,
        };
        Some((gain, is_shown && gain.abs() >= Self::LEAST_GAIN))
    }
}

impl Results {
    /// The one that delivers the most. Of equals, the first.
    pub fn best_protocol(&self) -> Option<usize> {
        let means = self
            .protocols
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(index, own)| Some((own.figures.delivery_ratio.mean?, index)));
        means.max_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, index)| index)
    }

    /// The least and the most of a figure, as it is `assumed` and in each case of sensitivity. `None` if no case has it.
    pub fn range_of(&self, assumed: Estimate, figure: impl Fn(&RunCase) -> Option<f64>) -> Option<[f64; 2]> {
        let ends: Vec<f64> = self.sensitivity.iter().flat_map(|margin| margin.ends()).filter_map(figure).collect();
        let own = assumed.mean.filter(|_| !ends.is_empty())?;
        Some([f64::min, f64::max].map(|pick| ends.iter().copied().fold(own, pick)))
    }

    /// The units that were there when it ran, and are still to be built.
    pub fn new_units(&self) -> usize {
        self.setup.units.iter().filter(|unit| unit.planned).count()
    }

    /// `None` without alternatives.
    pub fn comparison(&self) -> Option<Comparison<'_>> {
        let base = self.own_study().filter(|_| !self.alternatives.is_empty())?;
        let (mut conditions, mut choices, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let all = [(self, true)].into_iter().chain(self.alternatives.iter().map(|results| (results, false)));
        for (results, is_base) in all {
            let (mut study, plan) = (results.own_study()?, results.plan.as_ref().filter(|_| !is_base));
            study
                .roadside
                .units
                .retain(|unit| plan.iter().flat_map(|plan| &plan.sites).all(|site| site.at() != unit.at));
            // The conditions are taken out of the study, and what is left is the choice.
            let mut own = Study::default();
            swap_conditions(&mut study, &mut own);
            let plan = plan.map(|_| study.plan.clone());
            let choice = (
                Study {
                    name: String::new(),
                    duration_s: 0.0,
                    warmup_s: 0.0,
                    plan: PlanSettings::default(),
                    ..study.alone()
                },
                plan,
            );
            rows.push(Row {
                results,
                is_base,
                conditions: number_of(own, &mut conditions),
                choice: number_of(choice, &mut choices),
            });
        }
        // Doing nothing is always among the choices, unless an alternative stands for it.
        let is_met = rows[1..].iter().any(|row| row.conditions == 0);
        if rows.len() > 2 && rows[1..].iter().any(|row| row.choice == 0 && (row.conditions == 0 || !is_met)) {
            rows.remove(0);
        }
        let count = |conditions: &usize| rows.iter().filter(|row| row.conditions == *conditions).count();
        let main_conditions = rows.iter().rev().map(|row| row.conditions).max_by_key(count)?;
        let target = if let Goal::Target(target) = base.plan.goal { Some(target) } else { None };
        let mut comparison = Comparison {
            rows,
            measure: Measure::Reliability,
            recommended: None,
            target,
            budget: None,
            main_conditions,
        };
        comparison.budget =
            if let Goal::Budget(budget) = base.plan.goal { comparison.common_cost().map(|_| budget) } else { None };
        comparison.measure = comparison.deciding_measure();
        comparison.recommended = comparison.recommendation();
        Some(comparison)
    }
}

fn swap_conditions(one: &mut Study, other: &mut Study) {
    macro_rules! swap {
        ($($($key:ident).+),*) => { $(std::mem::swap(&mut one.$($key).+, &mut other.$($key).+);)* };
    }
    swap!(traffic, equipped, equipped_types, terrain, flows, measuring, plan.max_hops);
    swap!(radio.propagation, radio.shadowing, radio.fading, radio.vehicle_blocking, radio.obstacles);
    swap!(radio.extra_loss_db, radio.extra_loss_db_per_decade, radio.wall_loss_db, radio.inside_loss_db_per_m);
}

fn number_of<T: PartialEq>(value: T, known: &mut Vec<T>) -> usize {
    known.iter().position(|other| *other == value).unwrap_or_else(|| {
        known.push(value);
        known.len() - 1
    })
}

impl<'a> Comparison<'a> {
    /// Those of which every row has a figure. Coverage counts only if some row has units.
    pub fn measures(&self) -> Vec<Measure> {
        let has_units = self.rows.iter().any(|row| row.results.coverage.is_some());
        let is_known = |measure: &Measure| self.rows.iter().all(|row| measure.of(row.results).is_some());
        Measure::ALL.into_iter().filter(is_known).filter(|&measure| measure != Measure::Coverage || has_units).collect()
    }

    pub fn rows_of(&self, choice: usize) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(move |row| row.choice == choice)
    }

    /// The row of another choice under the same conditions.
    pub fn beside(&self, row: &Row<'_>, choice: usize) -> Option<&Row<'a>> {
        self.rows_of(choice).find(|other| other.conditions == row.conditions)
    }

    /// Under the main conditions. Its sites are those to build.
    pub fn main_row(&self, choice: usize) -> Option<&Row<'a>> {
        self.rows_of(choice).find(|row| row.conditions == self.main_conditions)
    }

    /// That of some row, if every row with new units has a cost in that currency and over that life.
    pub fn common_cost(&self) -> Option<&'a Cost> {
        let mut costs = self.rows.iter().filter(|row| row.results.new_units() > 0).map(|row| row.results.cost.as_ref());
        let first = costs.next()??;
        let life = |cost: &Cost| (cost.upkeep > 0.0 || first.upkeep > 0.0).then_some(cost.life_years);
        costs
            .all(|cost| cost.is_some_and(|cost| cost.currency == first.currency && life(cost) == life(first)))
            .then_some(first)
    }

    /// Its cost, or where costs cannot be compared, the number of its new units.
    pub fn price(&self, row: &Row<'_>) -> f64 {
        self.common_cost().and(row.results.cost.as_ref()).map_or(row.results.new_units() as f64, |cost| cost.total)
    }

    fn price_of(&self, choice: usize) -> f64 {
        self.main_row(choice).map_or(0.0, |row| self.price(row))
    }

    /// Those that were studied under the main conditions, the cheapest first.
    pub fn choices(&self) -> Vec<usize> {
        let mut choices: Vec<usize> =
            self.rows.iter().filter(|row| row.conditions == self.main_conditions).map(|row| row.choice).collect();
        choices.sort_by(|&one, &other| self.price_of(one).total_cmp(&self.price_of(other)).then(one.cmp(&other)));
        choices.dedup();
        choices
    }

    /// What it is held against: the next cheaper choice, or the first of all if that one builds nothing.
    pub fn cheaper(&self, choice: usize) -> Option<usize> {
        let choices = self.choices();
        let before = choices[choices.iter().position(|&own| own == choice)?.checked_sub(1)?];
        Some(if self.price_of(before) == 0.0 { choices[0] } else { before })
    }

    /// The first in which two choices differ measurably, or else the one that decides among all.
    pub fn measure_between(&self, choices: [usize; 2]) -> Measure {
        self.measures()
            .into_iter()
            .find(|&measure| self.differs(measure, choices) != [false; 2])
            .unwrap_or(self.measure)
    }

    pub fn is_affordable(&self, choice: usize) -> bool {
        self.budget.is_none_or(|budget| self.price_of(choice) <= budget)
    }

    /// Whether one choice is measurably better than another under some conditions, and whether it is worse under some.
    pub fn differs(&self, measure: Measure, [from, to]: [usize; 2]) -> [bool; 2] {
        let gains = self.rows_of(from).filter_map(|row| measure.gain(row.results, self.beside(row, to)?.results));
        let gains: Vec<f64> = gains.filter(|(_, matters)| *matters).map(|(gain, _)| gain).collect();
        [1.0, -1.0].map(|sign| gains.iter().any(|gain| gain * sign > 0.0))
    }

    fn deciding_measure(&self) -> Measure {
        let (measures, choices) = (self.measures(), self.choices());
        let separates = |measure: &&Measure| {
            choices.iter().any(|&choice| self.differs(**measure, [choices[0], choice]) != [false; 2])
        };
        measures.iter().find(separates).or(measures.first()).copied().unwrap_or(Measure::Reliability)
    }

    /// Whether a choice reaches the target under all conditions.
    pub fn reaches_target(&self, choice: usize) -> Option<bool> {
        let coverage = |row: &Row<'_>| Measure::Coverage.of(row.results).and_then(|(estimate, _)| estimate.mean);
        self.target.map(|target| self.rows_of(choice).all(|row| coverage(row) >= Some(target)))
    }

    /// The cheapest that reaches the target. Without one, a dearer choice has to be within any budget, and better by the first measure in
    /// which the two differ.
    fn recommendation(&self) -> Option<usize> {
        let (choices, measures) = (Some(self.choices()).filter(|choices| choices.len() > 1)?, self.measures());
        let better = |best: usize, next: usize| {
            let first =
                measures.iter().map(|&measure| self.differs(measure, [best, next])).find(|signs| *signs != [false; 2]);
            if first == Some([true, false]) { next } else { best }
        };
        choices.iter().copied().find(|&choice| self.reaches_target(choice) == Some(true)).or(choices
            .iter()
            .copied()
            .filter(|&choice| choice == choices[0] || self.is_affordable(choice))
            .reduce(better))
    }
}
