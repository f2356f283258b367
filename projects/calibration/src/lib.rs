//! Calibration: fits the radio of a study to the logs of a drive test past roadside units (RSUs).
//!
//! A log has a row for each message that arrived and none for those that were lost, so the losses have to be inferred.
//!
//! | Term | Meaning |
//! |---|---|
//! | drive | What one vehicle logged, with its track. |
//! | contact | A message that it received. |
//! | stretch | About a second of a drive, with how many messages one unit sent in it and how many arrived. |
//! | group | The stretches that are left out of a fit together, to judge it: those of a unit, or else of a drive. |

mod caveats;
mod contact;
mod drives;
mod fit;
mod ground;
mod judging;
mod logs;
mod notes;
mod outcome;
mod quantile;
mod rate;
mod senders;
mod stretches;
mod tally;
#[cfg(test)]
mod tests;
mod track;

use std::path::PathBuf;

use streetlink_mapdata::InputError;
use streetlink_radio::Propagation;
use streetlink_study::{Progress, Study, Unit};

use self::ground::Ground;
use self::notes::Notes;
pub use self::outcome::{Bin, Calibration, Fitted, Group, Grouping, Spot};

/// With fewer messages received on the move, nothing can be fitted.
const LEAST_MESSAGES: u32 = 50;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct DriveTest {
    pub logs: Vec<PathBuf>,
    /// The senders. What they do not have of their own, they take from the study.
    pub units: Vec<Unit>,
    /// The vehicle's own track, on the clock of the logs.
    pub trace: Option<PathBuf>,
    /// Messages a second from each unit. `None` reads it from the logs.
    pub rate_hz: Option<f64>,
}

impl DriveTest {
    pub const RATES_HZ: std::ops::RangeInclusive<f64> = 0.1..=100.0;
}

/// Starts from the radio of `study`, and uses its map and terrain if the units lie on that. `origin` names it in messages.
/// `None` if cancelled.
pub fn calibrate(
    test: &DriveTest,
    study: &Study,
    origin: &str,
    progress: &Progress,
) -> Result<Option<Calibration>, InputError> {
    study.check(origin)?;
    if matches!(study.radio.propagation, Propagation::Disk { .. }) {
        return Err(InputError::new(origin, "a disk has no loss to fit", "Choose another propagation, such as Street"));
    }
    let mut notes = Notes::default();
    let mut ground = Ground::new(study, &test.units, origin, &mut notes.warnings)?;
    let drives = drives::read(test, &ground, &mut notes)?;
    let rate = rate::of(&drives, test, &mut notes)?;
    let counted = stretches::count(&drives, rate.hz, &ground, &mut notes);
    if counted.stretches.iter().map(|stretch| stretch.received).sum::<u32>() < LEAST_MESSAGES {
        let problem = format!("the logs hold fewer than {LEAST_MESSAGES} messages that were received on the move");
        return Err(InputError::new(&drives[0].name, problem, "Log a drive that passes a unit and leaves its reach"));
    }
    let places: Vec<_> = counted.stretches.iter().map(|stretch| stretch.position).collect();
    ground.lay_terrain(study, &places, &mut notes.warnings)?;
    judging::judge(study, ground, (&drives, rate, counted), notes, progress)
}
