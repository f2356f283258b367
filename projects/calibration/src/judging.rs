//! Fits the radio, and judges it on the groups that each fit has not seen.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use streetlink_mapdata::{InputError, Place};
use streetlink_radio::{Links, RadioSettings, VehicleBlocking};
use streetlink_study::{Margins, Progress, Study};

use crate::drives::Drive;
use crate::fit::{self, Case, Freedom};
use crate::ground::Ground;
use crate::notes::Notes;
use crate::rate::Rate;
use crate::stretches::{Counted, Stretch};
use crate::tally::{Predicted, bins, errors, spots};
use crate::{Calibration, Fitted, Group, Grouping, caveats};

/// With more groups, several are left out together.
const MOST_FOLDS: usize = 8;
/// No drive test is more exact than the data sheets of its own radios.
const LEAST_ERROR_DB: f64 = 1.0;
/// Blocking by vehicles is turned off, or a ceiling is fitted, if that raises the log-likelihood by more. That is
/// odds of 150 to 1, which is strong evidence.
const STRONG_EVIDENCE: f64 = 5.0;

/// A radio without any extra loss, and the powers that it gives on each stretch.
struct Model {
    radio: RadioSettings,
    powers_dbm: Vec<Vec<(f64, f64)>>,
}

pub(crate) fn judge(
    study: &Study,
    ground: Ground,
    (drives, rate, counted): (&[Drive], Rate, Counted),
    mut notes: Notes,
    progress: &Progress,
) -> Result<Option<Calibration>, InputError> {
    let (stretches, links) = (&counted.stretches[..], Links::new(ground.map.clone(), study.radio));
    let freedom = Freedom::of(stretches);
    caveats::check(stretches, freedom, &drives[0].name)?;
    let (grouping, names, group_of) = groups(stretches, drives, &ground);
    let folds = names.len().min(MOST_FOLDS);
    progress.begin(folds as u64 + 1);
    let models = models(study, &links, &ground, stretches);
    let cases = |model: usize, is_taken: &dyn Fn(usize) -> bool| -> Vec<Case<'_>> {
        let all = stretches.iter().zip(&models[model].powers_dbm).zip(&group_of);
        all.filter(|(_, group)| is_taken(**group))
            .map(|((stretch, powers_dbm), _)| Case { stretch, powers_dbm })
            .collect()
    };
    // The last fold leaves nothing out.
    let fit_without = |fold: usize| {
        let fit = |(model, ceiling): (usize, bool)| {
            let start =
                RadioSettings { extra_loss_db_per_decade: study.radio.extra_loss_db_per_decade, ..models[model].radio };
            let fit = fit::fit(&cases(model, &|group| group % folds != fold), start, Freedom { ceiling, ..freedom });
            (fit.score - STRONG_EVIDENCE * (model as f64 + f64::from(ceiling)), model, fit)
        };
        let choices = (0..models.len()).flat_map(|model| [(model, false), (model, true)]);
        let choices = choices.filter(|(_, ceiling)| freedom.ceiling || !ceiling);
        let best = choices.map(fit).max_by(|one, other| one.0.total_cmp(&other.0));
        best.filter(|_| progress.advance(1)).map(|(_, model, fit)| (model, fit::curve(&fit.radio), fit))
    };
    let Some(fits) = (0..=folds).into_par_iter().map(fit_without).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let predict = |(index, before): (usize, f64)| {
        let (model, curve, fit) = &fits[group_of[index] % folds];
        let case = Case { stretch: &stretches[index], powers_dbm: &models[*model].powers_dbm[index] };
        [before, fit.ceiling * case.reception(&fit.radio, curve)]
    };
    let predicted: Vec<Predicted> =
        before(study, &links, &ground, stretches).into_iter().enumerate().map(predict).collect();
    let group = |(index, name): (usize, String)| {
        let own = || {
            stretches.iter().zip(&predicted).zip(&group_of).filter(|(_, group)| **group == index).map(|(own, _)| own)
        };
        let ((model, _, fit), [error_before, error_after]) = (&fits[index % folds], errors(&bins(own())));
        let heard = || own().map(|(stretch, _)| stretch).filter(|stretch| stretch.received > 0);
        Group {
            name,
            received: heard().map(|stretch| u64::from(stretch.received)).sum(),
            farthest_m: heard().map(|stretch| stretch.distance_m.round()).fold(0.0, f64::max),
            error_before,
            error_after,
            offset_db: fit::offset_db(&cases(*model, &|group| group == index), fit),
        }
    };
    let groups: Vec<Group> = names.into_iter().enumerate().map(group).collect();
    let error_db = (groups.iter().map(|group| group.offset_db.powi(2)).sum::<f64>() / groups.len() as f64).sqrt();
    let (radio, by_distance) = (fits[folds].2.radio, bins(stretches.iter().zip(&predicted)));
    let heard: BTreeSet<usize> = stretches.iter().map(|stretch| stretch.unit).collect();
    let plural = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let [error_before, error_after] = errors(&by_distance);
    let mut calibration = Calibration {
        radio,
        ceiling: fits[folds].2.ceiling,
        fitted: fitted(&study.radio, &radio, freedom),
        error_db: (10.0 * error_db.max(LEAST_ERROR_DB)).round() / 10.0,
        title: format!("{} past {}", plural(drives.len(), "drive"), plural(heard.len(), "unit")),
        sent: stretches.iter().map(|stretch| u64::from(stretch.sent)).sum(),
        received: groups.iter().map(|group| group.received).sum(),
        rate_hz: rate.hz,
        distances: [study.radio, radio].map(|radio| {
            links
                .retuned(radio, &[])
                .reception_distances(study.unit_antenna(None), study.unit_power_dbm() - radio.tx_power_dbm)
        }),
        by_distance,
        error_before,
        error_after,
        grouping,
        groups,
        assumptions: Vec::new(),
        warnings: Vec::new(),
        units: heard.into_iter().map(|unit| ground.units[unit].clone()).collect(),
        spots: spots(stretches, &predicted),
        map: ground.map,
    };
    let unblocked = fits[folds].0 > 0;
    calibration.assumptions = caveats::assumptions(&calibration, rate, counted.reach_m, freedom, unblocked);
    caveats::add(&calibration, &mut notes);
    let guess_db = Margins::default().radio_db;
    if !notes.doubts.is_empty() && calibration.error_db < guess_db {
        calibration.error_db = guess_db;
        notes.doubts.push(format!(
            "Until that is settled, the margin stays at the {guess_db} dB of a radio that is not calibrated."
        ));
    }
    Ok(Some(Calibration { warnings: [notes.doubts, notes.warnings].concat(), ..calibration }))
}

/// The names of the groups, and the group of each stretch.
fn groups(stretches: &[Stretch], drives: &[Drive], ground: &Ground) -> (Grouping, Vec<String>, Vec<usize>) {
    let by = |grouping, key: fn(&Stretch) -> usize, name: &dyn Fn(usize) -> String| {
        let keys: Vec<usize> = stretches.iter().map(key).collect::<BTreeSet<_>>().into_iter().collect();
        let group_of = stretches.iter().map(|stretch| keys.partition_point(|&own| own < key(stretch))).collect();
        (keys.len() > 1).then(|| (grouping, keys.iter().map(|&key| name(key)).collect(), group_of))
    };
    let halves = || {
        let (all, mut so_far) = (stretches.iter().map(|stretch| stretch.received).sum::<u32>(), 0);
        let half = |stretch: &Stretch| {
            so_far += stretch.received;
            usize::from(2 * so_far > all)
        };
        (
            Grouping::Halves,
            ["First half", "Second half"].map(str::to_owned).into(),
            stretches.iter().map(half).collect(),
        )
    };
    by(Grouping::Units, |stretch| stretch.unit, &|unit| ground.units[unit].name.clone())
        .or_else(|| by(Grouping::Drives, |stretch| stretch.drive, &|drive| drives[drive].name.clone()))
        .unwrap_or_else(halves)
}

/// The way to a stretch, and how much more than a vehicle its unit sends.
fn path(study: &Study, links: &Links, ground: &Ground, stretch: &Stretch) -> (streetlink_radio::SignalPath, f64) {
    let unit = &ground.units[stretch.unit];
    let antennas = [study.unit_antenna(unit.height_m), study.radio.antenna()];
    (
        links.path([unit.position, stretch.position].map(Place::surface), antennas),
        unit.tx_power_dbm - study.radio.tx_power_dbm,
    )
}

fn before(study: &Study, links: &Links, ground: &Ground, stretches: &[Stretch]) -> Vec<f64> {
    let mut curves = BTreeMap::new();
    let reception = |stretch| {
        let (path, more_db) = path(study, links, ground, stretch);
        let curve =
            curves.entry(path.shadowing_db.to_bits()).or_insert_with(|| links.reception_curve(path.shadowing_db));
        path.reception_ratio(curve, more_db)
    };
    stretches.iter().map(reception).collect()
}

/// The study's radio, and the same without blocking by vehicles if it has any.
fn models(study: &Study, links: &Links, ground: &Ground, stretches: &[Stretch]) -> Vec<Model> {
    // What is usual depends on the map, and a fit on open ground has to hold on any map.
    let own = if ground.map.has_streets() { study.radio.vehicle_blocking } else { links.vehicle_blocking() };
    let model = |vehicle_blocking| {
        let radio =
            RadioSettings { vehicle_blocking, extra_loss_db: 0.0, extra_loss_db_per_decade: 0.0, ..study.radio };
        let links = links.retuned(radio, &[]);
        let powers = |stretch| {
            let (path, more_db) = path(study, &links, ground, stretch);
            path.powers_dbm.iter().map(|(chance, power_dbm)| (*chance, (power_dbm + more_db).max(-400.0))).collect()
        };
        Model { radio, powers_dbm: stretches.par_iter().map(powers).collect() }
    };
    let unblocked = (links.vehicle_blocking() != VehicleBlocking::Off).then_some(VehicleBlocking::Off);
    [own].into_iter().chain(unblocked).map(model).collect()
}

fn fitted(before: &RadioSettings, after: &RadioSettings, freedom: Freedom) -> Vec<Fitted> {
    let setting = |key, is_free: bool, value: fn(&RadioSettings) -> f64| {
        is_free.then(|| Fitted { key, before: value(before), after: value(after) })
    };
    let settings = [
        setting("extra_loss_db", true, |radio| radio.extra_loss_db),
        setting("extra_loss_db_per_decade", freedom.slope, |radio| radio.extra_loss_db_per_decade),
        setting("deviation_db", true, fit::deviation_db),
        setting("sensitivity_dbm", freedom.sensitivity, |radio| radio.sensitivity_dbm),
    ];
    settings.into_iter().flatten().collect()
}
