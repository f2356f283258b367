//! Finds the radio under which what arrived, and what did not, is most likely.
//!
//! Without received powers, the logs show only where reception ends and how gradually. That gives a loss and a spread. With
//! powers they also show how the loss grows with distance, and the power under which messages are lost.

use statrs::function::erf::erfc;
use streetlink_radio::{Fading, RadioSettings, ReceptionCurve, Shadowing};

use crate::quantile::quantile;
use crate::stretches::{Stretch, share_received};

/// No radio makes any outcome impossible, so one stray message cannot decide the fit.
const LEAST_CHANCE: f64 = 1e-4;
const LEAST_DENSITY: f64 = 1e-5;
/// The width of the edge at which a receiver starts to lose messages, as the fit of powers sees it.
const EDGE_DB: f64 = 1.0;
/// The powers show a slope if the farthest tenth is so many times as far as the nearest.
const SLOPE_NEEDS: f64 = 3.0;
/// A fit takes about so many stretches, spread evenly.
const MOST_STRETCHES: usize = 4000;
const DEVIATIONS_DB: [f64; 2] = [0.5, 12.0];
const LOSSES_DB: [f64; 2] = [-60.0, 60.0];

/// A stretch, with the powers that the radio without any extra loss may give there, and the chance of each.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub(crate) stretch: &'a Stretch,
    pub(crate) powers_dbm: &'a [(f64, f64)],
}

/// Which parts of the radio the logs can tell apart.
#[derive(Clone, Copy)]
pub(crate) struct Freedom {
    pub(crate) has_powers: bool,
    pub(crate) slope: bool,
    pub(crate) sensitivity: bool,
    /// Whether some messages may be lost however strong they are, as they are even next to a unit.
    pub(crate) ceiling: bool,
}

pub(crate) struct Fit {
    pub(crate) radio: RadioSettings,
    /// The share of the strong messages that arrive. The others are lost to collisions or by the logger, not by the radio.
    pub(crate) ceiling: f64,
    /// The log-likelihood.
    pub(crate) score: f64,
}

impl Freedom {
    pub(crate) fn of(stretches: &[Stretch]) -> Self {
        let powered = || stretches.iter().filter(|stretch| !stretch.powers_dbm.is_empty());
        let has_powers = 2 * powered().count() > stretches.iter().filter(|stretch| stretch.received > 0).count();
        let [near_m, far_m] = [0.1, 0.9].map(|share| quantile(powered().map(|stretch| stretch.distance_m), share));
        let slope = has_powers && far_m > near_m.map(|near_m| SLOPE_NEEDS * near_m);
        let nearest_m = quantile(stretches.iter().map(|stretch| stretch.distance_m), 0.05);
        let nearest = stretches.iter().filter(|stretch| Some(stretch.distance_m) <= nearest_m);
        let ceiling = share_received(nearest) < 0.95;
        Self { has_powers, slope, ceiling, sensitivity: has_powers && share_received(stretches) < 0.95 }
    }
}

impl Case<'_> {
    fn extra_db(&self, radio: &RadioSettings) -> f64 {
        radio.extra_loss_db + radio.extra_loss_db_per_decade * (self.stretch.distance_m.max(1.0) / 100.0).log10()
    }

    /// `curve` is that of `radio`.
    pub(crate) fn reception(&self, radio: &RadioSettings, curve: &ReceptionCurve) -> f64 {
        let extra_db = self.extra_db(radio);
        self.powers_dbm.iter().map(|(chance, power_dbm)| chance * curve.at(power_dbm - extra_db)).sum()
    }
}

pub(crate) fn deviation_db(radio: &RadioSettings) -> f64 {
    radio.shadowing_db_and_m().map_or(0.0, |[deviation_db, _]| deviation_db)
}

pub(crate) fn curve(radio: &RadioSettings) -> ReceptionCurve {
    ReceptionCurve::new(radio, ReceptionCurve::BYTES, deviation_db(radio))
}

fn bounded(chance: f64) -> f64 {
    LEAST_CHANCE + (1.0 - 2.0 * LEAST_CHANCE) * chance.clamp(0.0, 1.0)
}

fn normal_below(deviations: f64) -> f64 {
    erfc(-deviations / std::f64::consts::SQRT_2) / 2.0
}

/// The log-likelihood of the counts. The messages of a stretch share their shadowing, so each stretch weighs one.
fn of_counts(cases: &[Case<'_>], radio: &RadioSettings, ceiling: f64) -> f64 {
    let curve = curve(radio);
    let term = |case: &Case<'_>| {
        let (share, chance) = (
            f64::from(case.stretch.received) / f64::from(case.stretch.sent),
            bounded(ceiling * case.reception(radio, &curve)),
        );
        share * chance.ln() + (1.0 - share) * (1.0 - chance).ln()
    };
    cases.iter().map(term).sum()
}

/// The log-likelihood of the powers of the messages that arrived, and that the others were under `edge_dbm`.
fn of_powers(cases: &[Case<'_>], radio: &RadioSettings, [spread_db, edge_dbm, ceiling]: [f64; 3]) -> f64 {
    let term = |case: &Case<'_>| {
        let (stretch, extra_db) = (case.stretch, case.extra_db(radio));
        let mixed = |of_mean: &dyn Fn(f64) -> f64| {
            case.powers_dbm.iter().map(|(chance, power_dbm)| chance * of_mean(power_dbm - extra_db)).sum::<f64>()
        };
        let share = f64::from(stretch.received) / f64::from(stretch.sent);
        let heard =
            || bounded(ceiling * mixed(&|mean_dbm| normal_below((mean_dbm - edge_dbm) / spread_db.hypot(EDGE_DB))));
        let density = |&power_dbm: &f64| {
            let bell = mixed(&|mean_dbm| (-0.5 * ((power_dbm - mean_dbm) / spread_db).powi(2)).exp()) / spread_db;
            (ceiling * bell * normal_below((power_dbm - edge_dbm) / EDGE_DB) + LEAST_DENSITY).ln()
        };
        let taken = stretch.powers_dbm.iter().step_by(stretch.powers_dbm.len().div_ceil(2).max(1));
        let of_heard = match taken.len() {
            0 if share == 0.0 => 0.0,
            0 => heard().ln(),
            count => taken.map(density).sum::<f64>() / count as f64,
        };
        share * of_heard + if share < 1.0 { (1.0 - share) * (1.0 - heard()).ln() } else { 0.0 }
    };
    cases.iter().map(term).sum()
}

/// Compass search within bounds. The first value is scanned first, as the likelihood is flat far from its peak.
fn maximum<const N: usize>(
    mut best: [f64; N],
    bounds: [[f64; 2]; N],
    score: impl Fn([f64; N]) -> f64,
) -> ([f64; N], f64) {
    let mut most = score(best);
    let mut attempt = |best: &mut [f64; N], index: usize, value: f64| {
        let mut tried = *best;
        tried[index] = value.clamp(bounds[index][0], bounds[index][1]);
        let own = if tried == *best { most } else { score(tried) };
        let is_better = own > most + 1e-6;
        if is_better {
            (*best, most) = (tried, own);
        }
        is_better
    };
    let start = best[0];
    (-10..=10).for_each(|step| _ = attempt(&mut best, 0, start + 5.0 * f64::from(step)));
    let mut step = 2.0;
    while step > 0.04 {
        let mut has_moved = false;
        for (index, way) in (0..N).flat_map(|index| [(index, step), (index, -step)]) {
            let value = best[index] + way;
            has_moved |= attempt(&mut best, index, value);
        }
        step /= if has_moved { 1.0 } else { 2.0 };
    }
    (best.map(|value| (10.0 * value).round() / 10.0), most)
}

fn with_deviation(radio: RadioSettings, deviation_db: f64) -> RadioSettings {
    let decorrelation_m = radio.shadowing_db_and_m().map_or(Shadowing::TOWN_DECORRELATION_M, |[_, own_m]| own_m);
    RadioSettings { shadowing: Shadowing::LogNormal { deviation_db, decorrelation_m }, ..radio }
}

fn thinned<'a>(cases: &[Case<'a>]) -> Vec<Case<'a>> {
    cases.iter().copied().step_by(cases.len().div_ceil(MOST_STRETCHES).max(1)).collect()
}

pub(crate) fn fit(cases: &[Case<'_>], start: RadioSettings, freedom: Freedom) -> Fit {
    // The search takes steps that suit decibels, so the ceiling is searched as the percentage under it.
    let (cases, losts) = (&thinned(cases), [0.0, if freedom.ceiling { 70.0 } else { 0.0 }]);
    let ceiling = |lost: f64| 1.0 - lost / 100.0;
    if !freedom.has_powers {
        let radio = |extra_loss_db, spread_db| with_deviation(RadioSettings { extra_loss_db, ..start }, spread_db);
        let score = |[loss_db, spread_db, lost]: [f64; 3]| of_counts(cases, &radio(loss_db, spread_db), ceiling(lost));
        let ([loss_db, spread_db, lost], score) = maximum([0.0, 4.0, 0.0], [LOSSES_DB, DEVIATIONS_DB, losts], score);
        return Fit { radio: radio(loss_db, spread_db), ceiling: ceiling(lost), score };
    }
    // The loss is fitted amid the messages, where it does not depend on the slope.
    let powered = cases.iter().map(|case| case.stretch).filter(|stretch| !stretch.powers_dbm.is_empty());
    let decades =
        quantile(powered.clone().map(|stretch| (stretch.distance_m.max(1.0) / 100.0).log10()), 0.5).unwrap_or(0.0);
    let weakest_dbm = quantile(powered.flat_map(|stretch| stretch.powers_dbm.iter().copied()), 0.005).unwrap_or(-90.0);
    let radio = |loss_db: f64, slope_db: f64| RadioSettings {
        extra_loss_db: (10.0 * (loss_db - slope_db * decades)).round().clamp(-600.0, 600.0) / 10.0,
        extra_loss_db_per_decade: slope_db,
        ..start
    };
    let slopes_db = if freedom.slope { [-12.0, 40.0] } else { [start.extra_loss_db_per_decade; 2] };
    let ([loss_db, spread_db, slope_db, _, lost], score) = maximum(
        [0.0, 4.0, start.extra_loss_db_per_decade, weakest_dbm, 0.0],
        [LOSSES_DB, DEVIATIONS_DB, slopes_db, [-130.0, -30.0], losts],
        |[loss_db, spread_db, slope_db, edge_dbm, lost]| {
            let exact = RadioSettings { extra_loss_db: loss_db - slope_db * decades, ..radio(loss_db, slope_db) };
            of_powers(cases, &exact, [spread_db, edge_dbm, ceiling(lost)])
        },
    );
    // The spread of the powers includes the fading that the radio has already. This is its variance, by a series in 1 / m.
    let fading = if let Fading::Nakagami { m } = start.fading {
        18.86 * (1.0 / m + 0.5 / m.powi(2) + 0.16 / m.powi(3))
    } else {
        0.0
    };
    let radio =
        with_deviation(radio(loss_db, slope_db), (10.0 * (spread_db.powi(2) - fading).max(0.0).sqrt()).round() / 10.0);
    let ceiling = ceiling(lost);
    if !freedom.sensitivity {
        return Fit { radio, ceiling, score };
    }
    // A receiver that is deafer has more noise of its own, and senses the channel as much later.
    let deafer = |[by_db]: [f64; 1]| RadioSettings {
        sensitivity_dbm: (10.0 * (radio.sensitivity_dbm + by_db)).round() / 10.0,
        noise_dbm: (10.0 * (radio.noise_dbm + by_db)).round() / 10.0,
        carrier_sense_dbm: radio.carrier_sense_dbm.map(|own_dbm| own_dbm + by_db),
        ..radio
    };
    let room_db = [
        (-120.0 - radio.sensitivity_dbm).max(-130.0 - radio.noise_dbm),
        (-40.0 - radio.sensitivity_dbm).min(-50.0 - radio.noise_dbm),
    ];
    Fit {
        radio: deafer(maximum([0.0], [room_db], |by_db| of_counts(cases, &deafer(by_db), ceiling)).0),
        ceiling,
        score,
    }
}

/// How much more loss than a fit has explains some counts best.
pub(crate) fn offset_db(cases: &[Case<'_>], &Fit { radio, ceiling, .. }: &Fit) -> f64 {
    let cases = &thinned(cases);
    let score = |[by_db]: [f64; 1]| {
        of_counts(cases, &RadioSettings { extra_loss_db: radio.extra_loss_db + by_db, ..radio }, ceiling)
    };
    maximum([0.0], [[-30.0, 30.0]], score).0[0]
}
