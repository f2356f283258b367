//! Which column of a table names the vehicle. Whatever its title, the rows must make better tracks under it than under any other.

use streetlink_mapdata::table::cells::{self, Kind};
use streetlink_mapdata::table::titles::{self, Role};
use streetlink_mapdata::table::{Cells, PlaceColumns, Sample};
use streetlink_mapdata::{InputError, Remedy};

use super::fixes::Fixes;
use super::time::TimeColumns;

/// A share of impossible steps that wild fixes alone can explain.
const NOISE: f64 = 0.2;
/// Tracks whose steps are so many times as long as they need be zigzag between several vehicles.
const ZIGZAG: f64 = 2.0;
/// Steps differ by this much from the noise of GPS alone.
const STEP_NOISE_M: f64 = 2.0;

/// What the rows come to if a column is the vehicle.
#[derive(Clone, Copy)]
struct Tracks {
    column: Option<usize>,
    vehicles: usize,
    /// The share of the steps that are impossible.
    wild: f64,
    mean_step_m: f64,
}

impl Tracks {
    /// `None` if the column makes too few steps. One that numbers the rows makes no impossible ones, because it makes none at all.
    fn under(column: Option<usize>, fixes: &Fixes<'_>) -> Option<Self> {
        let steps: Vec<(f64, f64)> =
            fixes.steps(column).iter().map(|[from, to]| (to.time_s - from.time_s, to.at.distance(from.at))).collect();
        let wild = steps.iter().filter(|&&(step_s, step_m)| step_s == 0.0 || step_m > 50.0 + 100.0 * step_s).count();
        let mut steps_m: Vec<f64> = steps.iter().map(|(_, step_m)| *step_m).collect();
        steps_m.sort_by(f64::total_cmp);
        // The longest tenth may be wild fixes.
        steps_m.truncate(steps_m.len() - steps_m.len() / 10);
        (!steps.is_empty() && 4 * steps.len() >= fixes.all.len()).then(|| Self {
            column,
            vehicles: fixes.all.len() - steps.len(),
            wild: wild as f64 / steps.len() as f64,
            mean_step_m: steps_m.iter().sum::<f64>() / steps_m.len() as f64,
        })
    }

    fn zigzags_beside(&self, other: &Self) -> bool {
        self.mean_step_m > ZIGZAG * other.mean_step_m + STEP_NOISE_M
    }
}

/// `None` if all rows are of one vehicle, or if each row is a trip of its own.
pub(super) fn find(
    sample: &Sample,
    place: PlaceColumns,
    time: TimeColumns,
    is_in_folder: bool,
    warnings: &mut Vec<String>,
) -> Option<usize> {
    let filled = |role| {
        sample.titled(role).into_iter().filter(|&column| sample.kinds[column] != Kind::Empty).collect::<Vec<_>>()
    };
    let (named, ids) = (filled(Role::Vehicle), filled(Role::Id));
    if let Cells::List(_) = place.cells {
        return named.first().or(ids.first()).copied();
    }

    let fixes = Fixes::of(sample, place, time);
    let used: Vec<usize> = place.columns().into_iter().chain([time.time]).chain(time.date).collect();
    let is_name = |column: &usize| match sample.kinds[*column] {
        _ if used.contains(column) => false,
        _ if named.contains(column) || ids.contains(column) => true,
        _ if titles::is_shared(&sample.titles[*column]) => false,
        Kind::Number => sample.cells(*column).filter_map(cells::decimal).all(|number| number.fract() == 0.0),
        kind => kind == Kind::Text,
    };
    let mut judged: Vec<Tracks> =
        (0..sample.titles.len()).filter(is_name).filter_map(|column| Tracks::under(Some(column), &fixes)).collect();
    let is_judged = |column: usize| judged.iter().any(|tracks| tracks.column == Some(column));
    // The sample may be one instant of a large fleet.
    if let Some(column) = named.first().copied().filter(|&column| !is_judged(column)) {
        return Some(column);
    }
    let as_one = Tracks::under(None, &fixes)?;
    if judged.is_empty() && as_one.wild > NOISE {
        return ids.first().copied().or_else(|| (0..sample.titles.len()).find(is_name));
    }
    let least = judged.iter().map(|tracks| tracks.wild).fold(as_one.wild, f64::min);
    let is_drivable = |tracks: &Tracks| tracks.wild <= (least + 0.05).min(NOISE).max(least);
    judged.retain(is_drivable);
    let smoothest = judged.iter().copied().min_by(|one, other| one.mean_step_m.total_cmp(&other.mean_step_m));
    judged.retain(|tracks| smoothest.is_none_or(|smoothest| !tracks.zigzags_beside(&smoothest)));
    let is_one = is_drivable(&as_one) && smoothest.is_none_or(|smoothest| !as_one.zigzags_beside(&smoothest));
    let proven = |columns: &[usize]| {
        columns.iter().copied().find(|&column| judged.iter().any(|tracks| tracks.column == Some(column)))
    };
    let label = |column: usize| InputError::excerpt(&sample.label(column));

    let found = match proven(&named) {
        Some(column) => return Some(column),
        None if is_one && is_in_folder => None,
        // The sample may hold only the first vehicle of many. A flag such as "occupied" follows the position.
        None if is_one => proven(&ids).or_else(|| {
            judged
                .iter()
                .filter_map(|tracks| tracks.column)
                .find(|&column| column < used[0] && fixes.is_in_blocks(column))
        }),
        // A vehicle makes several trips, so the column with the fewest values is the vehicle.
        None => proven(&ids).or_else(|| judged.iter().min_by_key(|tracks| tracks.vehicles)?.column),
    };
    let Some(found) = found else { return named.first().copied() };
    let vehicles = judged.iter().find(|tracks| tracks.column == Some(found)).map(|tracks| tracks.vehicles);
    let rival = judged
        .iter()
        .find(|tracks| Some(tracks.vehicles) != vehicles)
        .and_then(|tracks| tracks.column)
        .filter(|_| !is_one && !ids.contains(&found));
    let reason = match (named.first(), rival) {
        (Some(&column), _) => Some(format!("because the rows of one `{}` jump to and fro", label(column))),
        (None, Some(column)) => Some(format!("though `{}` would make tracks too", label(column))),
        (None, None) => None,
    };
    warnings.extend(reason.map(|reason| {
        format!("Column `{}` is taken as the vehicle, {reason}; {}.", label(found), Remedy::NameVehicleColumn)
    }));
    Some(found)
}
