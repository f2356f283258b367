//! Released names that have been replaced. They keep working.

use crate::{Inputs, Playback, Progress, Results, playback_of, run_recorded};

#[deprecated = "renamed to `run_recorded`"]
pub fn watch(inputs: &Inputs, progress: &Progress) -> Option<(Results, Playback)> {
    run_recorded(inputs, progress)
}

#[deprecated = "renamed to `playback_of`"]
pub fn look_back(results: &Results, first_look: &Inputs, progress: &Progress) -> Option<Playback> {
    playback_of(results, first_look, progress)
}
