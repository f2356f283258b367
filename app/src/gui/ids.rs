//! Numbers by which cached meshes tell one map, scene or plan from another.

use std::sync::atomic::{AtomicU64, Ordering};

pub(super) fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
