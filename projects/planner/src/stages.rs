//! Keeps the finished stages of a plan, so that it can go on after an interruption.

use serde::Serialize;
use serde::de::DeserializeOwned;
use streetlink_mapdata::InputError;
use streetlink_study::Progress;
use streetlink_study::journal::Journal;

/// Without a journal, it only does the work.
pub(crate) fn stage<T: Serialize + DeserializeOwned>(
    journal: Option<&Journal<'_>>,
    name: &str,
    progress: &Progress,
    work: impl FnOnce() -> Result<Option<T>, InputError>,
) -> Result<Option<T>, InputError> {
    match journal {
        Some(journal) => journal.stage(name, progress, work),
        None => work(),
    }
}
