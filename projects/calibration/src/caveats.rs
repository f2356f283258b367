//! What a calibration rests on, and when it is not to be trusted.

use streetlink_mapdata::InputError;
use streetlink_radio::VehicleBlocking;

use crate::fit::{self, Freedom};
use crate::notes::Notes;
use crate::rate::Rate;
use crate::stretches::{Stretch, share_received};
use crate::track::LONGEST_GAP_S;
use crate::{Calibration, Grouping};

/// The error between sites is not known from fewer units.
const ENOUGH_UNITS: usize = 3;
/// An error of reception that a fit should beat.
const POOR_FIT: f64 = 0.15;
/// A larger loss or gain points to a mistake in the inputs.
const SUSPICIOUS_DB: f64 = 20.0;

/// Refuses counts from which nothing can be fitted. `log` names them.
pub(crate) fn check(stretches: &[Stretch], freedom: Freedom, log: &str) -> Result<(), InputError> {
    let mut sorted: Vec<&Stretch> = stretches.iter().collect();
    sorted.sort_by(|one, other| one.distance_m.total_cmp(&other.distance_m));
    let share = |part: &[&Stretch]| share_received(part.iter().copied());
    let fifth = sorted.len().div_ceil(5);
    let (near, far) = (share(&sorted[..fifth]), share(&sorted[sorted.len() - fifth..]));
    if freedom.has_powers || far < 0.8 * near {
        return Ok(());
    }
    let problem = "reception does not fall with distance, so the logs do not show where it ends";
    Err(InputError::new(
        log,
        problem,
        "Drive until contact is lost, or log the received power. Check the units' places too",
    ))
}

/// `is_unblocked` says that the fit has turned blocking by vehicles off.
pub(crate) fn assumptions(
    calibration: &Calibration,
    rate: Rate,
    reach_m: f64,
    freedom: Freedom,
    is_unblocked: bool,
) -> Vec<String> {
    let assumed: u64 = calibration.by_distance.iter().map(|bin| bin.assumed).sum();
    let counts = format!(
        "Each unit sends {} messages a second, {}. They are counted while the vehicle moves, out to {reach_m} m, on every visit \
         in which it heard that unit.",
        (100.0 * rate.hz).round() / 100.0,
        rate.source
    );
    let beyond = match assumed {
        0 => "Nothing is assumed beyond the last contact: the count ends where the known track does.".to_owned(),
        _ => format!(
            "The logs give no position where nothing was heard. Through a silence of up to {LONGEST_GAP_S} s, or a longer one that \
             suits its speed, the vehicle is taken to drive straight. Where it loses or gains contact on the move, it is taken to \
             drive on unheard to {reach_m} m. That assumption makes {:.0}% of the lost messages; the vehicle's own track would \
             replace it.",
            100.0 * assumed as f64 / (calibration.sent - calibration.received) as f64
        ),
    };
    let free = match freedom {
        Freedom { has_powers: false, .. } => {
            "Without received powers, a weak sender, a lossy path and a deaf receiver look alike. One extra loss stands for all \
             three, and its slope is not fitted."
        }
        Freedom { slope: false, .. } => "The received powers span too few distances to fit the slope of the loss.",
        Freedom { sensitivity: false, .. } => "Too few messages were lost to fit the sensitivity.",
        Freedom { .. } => {
            "The received powers are taken as true. An offset in them moves the loss and the sensitivity alike."
        }
    };
    let unblocked = "The drives show no blocking by other vehicles, so the fit turns it off. In denser traffic, that is optimistic.";
    let blocking = match calibration.radio.vehicle_blocking {
        _ if is_unblocked => Some(unblocked),
        VehicleBlocking::Highway if !calibration.map.has_streets() => Some(
            "Other vehicles are taken to block signals as on a highway, and the fitted radio keeps that on any map.",
        ),
        _ => None,
    };
    let heights = calibration.units.iter().filter_map(|unit| unit.height_m);
    let [low_m, high_m] = [heights.clone().fold(f64::MAX, f64::min), heights.fold(0.0, f64::max)];
    let heights = if low_m == high_m { format!("{low_m} m") } else { format!("{low_m} to {high_m} m") };
    let units = format!(
        "The units' antennas are taken to be {heights} high. A wrong height or power is absorbed into the loss, and then spoils \
         links between vehicles, which the test did not measure."
    );
    [counts, beyond, free.to_owned()].into_iter().chain(blocking.map(str::to_owned)).chain([units]).collect()
}

pub(crate) fn add(calibration: &Calibration, notes: &mut Notes) {
    let (radio, error) = (&calibration.radio, calibration.error_after);
    let few = match calibration.grouping {
        Grouping::Halves => "There is one drive past one unit, so each half of it is judged by a fit to the other.",
        Grouping::Drives => "All drives pass one unit.",
        Grouping::Units => "The drives pass only two units.",
    };
    let warnings = [
        (
            calibration.units.len() < ENOUGH_UNITS,
            format!("{few} The margin holds for that ground, and other sites may differ by more."),
        ),
        (
            calibration.ceiling < 0.97,
            format!(
                "{:.0}% of the messages were lost however strong they were, as to collisions, a wrong rate or a logger that drops \
                 rows. The fit allows for that, and leaves it out of the radio.",
                100.0 * (1.0 - calibration.ceiling)
            ),
        ),
    ];
    let doubts = [
        (
            radio.extra_loss_db_per_decade < -8.0,
            "The loss hardly grows with distance. Check the units' places, and the clock of the track.".to_owned(),
        ),
        (
            error > POOR_FIT,
            format!("The fitted radio still misses reception by {error:.2}. Check the units' places and heights, and the map."),
        ),
        (
            error > calibration.error_before + 0.01,
            "The fit predicts what it has not seen no better than the radio did before, so the groups differ more than the radio \
             was off."
                .to_owned(),
        ),
        (
            radio.extra_loss_db.abs() > SUSPICIOUS_DB,
            format!("An extra loss of {} dB is unusual. Check the units' power, antennas and places.", radio.extra_loss_db),
        ),
        (
            fit::deviation_db(radio) >= 12.0,
            "The shadowing is at its limit of 12 dB, so something that the model lacks decides reception here.".to_owned(),
        ),
    ];
    let applying = |(applies, text): (bool, String)| applies.then_some(text);
    notes.warnings.extend(warnings.into_iter().filter_map(applying));
    notes.doubts.extend(doubts.into_iter().filter_map(applying));
}
