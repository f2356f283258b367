//! Fits the amount and the routes of generated traffic to counts.
//!
//! Many routes are drawn as the generator would draw them. Their flows are changed as little as meeting the counts allows. The
//! traffic is then driven, to find how many vehicles those flows keep on the road, and what really passes each count.

mod amount;
mod balancing;
mod margin;
mod matching;
mod routes;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::gis::{listed, short_name};
use streetlink_mapdata::{InputError, StreetMap};

use self::amount::Delay;
use self::balancing::Problem;
use self::matching::{Matched, Matcher};
pub(super) use self::routes::{Demand, Route};
use super::Generator;
use crate::{CountFit, Counts, FittedCount, MissedCount, geh};

/// The places are left out of the fit in so many groups, one after another.
const FOLDS: usize = 10;
/// Counts that lie this near to each other are left out together.
const ONE_PLACE_M: f64 = 40.0;
/// The flows are measured for an hour, or on a large map for so many vehicle-seconds, but at least for a quarter of an hour.
const MEASURED_VEHICLE_S: f64 = 5e6;

impl Generator {
    /// From now on its vehicles drive the routes that fit the counts. `vehicles` overrides their number.
    pub fn fit_to(
        &mut self,
        counts: Counts,
        vehicles: Option<usize>,
        map: &StreetMap,
        warnings: &mut Vec<String>,
    ) -> Result<CountFit, InputError> {
        let (matcher, mut matched, mut missed) = (Matcher::new(&self.edges, map), Vec::new(), Vec::new());
        for count in &counts.all {
            match matcher.find(count) {
                Ok(found) => matched.push(found),
                Err(is_on_the_map) => missed.push(MissedCount { name: count.name.clone(), is_on_the_map }),
            }
        }
        if matched.iter().all(|count| count.flow_vph == 0.0) {
            let names: Vec<&str> = counts.all.iter().map(|count| count.name.as_str()).collect();
            let problem =
                format!("none of its counts ({}) lies on a road of the map and has vehicles", listed(&names, 3));
            return Err(InputError::new(
                counts.file,
                problem,
                "Check that the counts and the map are of the same place, and in the right coordinates",
            ));
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let (routes, passed) = routes::draw(&self.edges, &matched, self.usual_vehicles(), &mut rng);
        let places = matching::places(&matched, ONE_PLACE_M);
        let problem = Problem {
            guessed_vph: routes.iter().map(|route| route.flow_vph).collect(),
            passed: &passed,
            counts: &matched,
            places: &places,
        };
        let flows_vph = problem.solve(|_| true);
        let left_out = problem.left_out(FOLDS);

        let driven_m = |route: usize| flows_vph[route] * routes[route].length_m;
        let mut is_observed = vec![false; routes.len()];
        passed.iter().flatten().for_each(|&route| is_observed[route as usize] = true);
        let all_m: f64 = (0..routes.len()).map(driven_m).sum();
        let observed_ratio = (0..routes.len()).filter(|&route| is_observed[route]).map(driven_m).sum::<f64>() / all_m;
        let (mut demand, delay) = (Demand::new(routes, &flows_vph), Delay::of(&matched).filter(|_| vehicles.is_none()));
        let vehicles = vehicles
            .or(delay.map(|delay| (delay.factor * demand.free_vehicles()).round() as usize))
            .unwrap_or_else(|| self.vehicles_for(&demand, all_m / 3600.0))
            .clamp(1, self.most_vehicles().max(1));
        if delay.is_some() {
            self.set_pace(&mut demand, vehicles, all_m / 3600.0);
        }
        let simulated_s = (MEASURED_VEHICLE_S / vehicles as f64).clamp(900.0, 3600.0).round();
        let (arrivals, _) = self.drive(&demand, vehicles, simulated_s);
        self.demand = Some(demand);

        let fitted = |(index, count): (usize, &Matched)| {
            let simulated_vph = passed[index].iter().map(|&route| f64::from(arrivals[route as usize])).sum::<f64>()
                * 3600.0
                / simulated_s;
            let left_out_vph = left_out.as_ref().map(|flows_vph| flows_vph[index]);
            FittedCount {
                name: count.name.clone(),
                street: count.street.clone(),
                position: count.position,
                heading_deg: count.heading.map(|ahead| ahead.x.atan2(ahead.y).to_degrees().rem_euclid(360.0)),
                counted_vph: count.flow_vph,
                simulated_vph,
                geh: geh(count.flow_vph, simulated_vph),
                left_out_vph,
                left_out_geh: left_out_vph.map(|flow_vph| geh(count.flow_vph, flow_vph)),
            }
        };
        let fitted: Vec<FittedCount> = matched.iter().enumerate().map(fitted).collect();
        let good_share = |geh: fn(&FittedCount) -> Option<f64>| {
            let good = fitted.iter().map(|count| Some(f64::from(geh(count)? < CountFit::GOOD_GEH)));
            good.sum::<Option<f64>>().map(|good| good / fitted.len() as f64)
        };
        let mut fit = CountFit {
            file: short_name(&counts.file).to_owned(),
            hour: counts.hour,
            hour_share: counts.hour_share,
            vehicles,
            guessed_vehicles: self.usual_vehicles(),
            geh_under_5: good_share(|count| Some(count.geh)).unwrap_or_default(),
            left_out_geh_under_5: good_share(|count| count.left_out_geh),
            observed_ratio,
            delay: delay.map(|delay| delay.factor),
            margin: 1.0,
            simulated_s,
            counts: fitted,
            missed,
        };
        fit.margin = margin::of(&fit, places.iter().max().map_or(0, |last| last + 1), delay);
        warnings.extend(counts.notes.into_iter().chain(matching::clashes(&matched)).chain(fit_warnings(&fit)));
        Ok(fit)
    }
}

fn fit_warnings(fit: &CountFit) -> Vec<String> {
    let mut warnings = Vec::new();
    for (is_on_the_map, fault) in [(false, "lie off the map"), (true, "have no road that fits them within reach")] {
        let names: Vec<&str> = fit
            .missed
            .iter()
            .filter(|count| count.is_on_the_map == is_on_the_map)
            .map(|count| count.name.as_str())
            .collect();
        warnings
            .extend((!names.is_empty()).then(|| format!("Counts that {fault} are left out: {}.", listed(&names, 5))));
    }
    if fit.geh_under_5 < CountFit::GOOD_SHARE {
        let mut worst: Vec<&FittedCount> = fit.counts.iter().filter(|count| count.geh >= CountFit::GOOD_GEH).collect();
        worst.sort_by(|one, other| other.geh.total_cmp(&one.geh));
        let names: Vec<&str> = worst.iter().map(|count| count.name.as_str()).collect();
        warnings.push(format!(
            "The traffic meets only {:.0}% of the counts with a GEH under 5, and 85% is usually asked for. The counts may contradict each \
             other, lie on the wrong roads, or be more than the map's lanes can carry. The worst are {}.",
            100.0 * fit.geh_under_5,
            listed(&names, 3)
        ));
    }
    warnings
}
