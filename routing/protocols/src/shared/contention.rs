//! The timers of contention-based forwarding, for every protocol that uses it.

use std::time::Duration;

/// How long a neighbour waits before it answers: the more progress, the sooner (Füßler et al. 2003, §3.1).
/// `progress` is a share of the nominal range, which fading can exceed.
pub(crate) fn delay(max_delay_ms: f64, progress: f64) -> Duration {
    Duration::from_secs_f64(max_delay_ms / 1000.0 * (1.0 - progress.clamp(0.0, 1.0)))
}

/// How long a forwarder waits for an answer, which will need about as long to get out as its own offer did.
pub(crate) fn patience(longest_delay_ms: f64, offer_took: Duration) -> Duration {
    Duration::from_secs_f64(longest_delay_ms / 1000.0) + offer_took
}
