//! Keeps generated traffic for the next run that needs the same: another alternative, point of a sweep, plan or first look.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use streetlink_traffic::{Fix, Track};

/// Runs ask for their seeds in the same order again and again, so what came first stays and what does not fit is made anew.
const MOST_BYTES: usize = 200 << 20;

/// The tracks of one seed, and the trips that were ended to clear gridlock.
pub(crate) type Tracks = (Arc<Vec<Track>>, usize);

/// By the number of vehicles and the seed, with the bytes that each takes.
type Store = BTreeMap<(usize, u32), (Tracks, usize)>;

#[derive(Default)]
pub(crate) struct KeptTraffic(Mutex<Store>);

impl KeptTraffic {
    fn store(&self) -> MutexGuard<'_, Store> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn get(&self, vehicles: usize, seed: u32) -> Option<Tracks> {
        self.store().get(&(vehicles, seed)).map(|(tracks, _)| tracks.clone())
    }

    /// The first is kept whatever its size.
    pub(crate) fn offer(&self, vehicles: usize, seed: u32, tracks: &Tracks) {
        let fixes = tracks.0.iter().flat_map(|track| &track.legs).map(Vec::len).sum::<usize>();
        let (bytes, mut store) = (fixes * size_of::<Fix>(), self.store());
        if store.is_empty() || store.values().map(|(_, bytes)| bytes).sum::<usize>() + bytes <= MOST_BYTES {
            store.insert((vehicles, seed), (tracks.clone(), bytes));
        }
    }
}
