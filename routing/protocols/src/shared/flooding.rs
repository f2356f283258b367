//! Flooding, for every protocol that uses it (Füßler 2007, §2.5.1): a node relays each message once, after a wait, and
//! may stay silent if it hears enough others do so.

use std::time::Duration;

use rand::RngExt;

use crate::shared::memory::PacketMemory;
use crate::{Field, Node, Protocol, Tag};

pub(crate) const DEFAULT_JITTER_MS: f64 = 10.0;

pub(crate) fn jitter_field(jitter_ms: &mut f64) -> Field<'_> {
    Field::number(
        "jitter_ms",
        jitter_ms,
        0.0..=200.0,
        "A relay waits up to this long, so that neighbours do not collide.",
    )
}

pub(crate) fn duplicates_field(duplicates: &mut u32) -> Field<'_> {
    let help = "A vehicle that hears so many others relay a message does not relay it too. With 0 it always does.";
    Field::count("duplicates", duplicates, 0..=100, help)
}

/// A random wait, without which the neighbours of a sender would relay at one instant and collide.
pub(crate) fn jitter<P: Protocol>(node: &mut Node<'_, P>, most_ms: f64) -> Duration {
    Duration::from_secs_f64(1e-3 * most_ms * node.rng.random::<f64>())
}

/// The floods that have passed in the last `SECONDS`, and the messages that wait for their turn.
pub(crate) struct Floods<M, const SECONDS: u64 = 10> {
    /// How many duplicates of each have been heard.
    seen: PacketMemory<u32, SECONDS>,
    waiting: Vec<(Tag, M)>,
}

impl<M, const SECONDS: u64> Default for Floods<M, SECONDS> {
    fn default() -> Self {
        Self { seen: PacketMemory::default(), waiting: Vec::new() }
    }
}

impl<M, const SECONDS: u64> Floods<M, SECONDS> {
    /// Notes a copy, or the start of a flood, and says whether it is the first. The node is silenced by the
    /// `duplicates`th copy after that, unless that is 0.
    pub(crate) fn hear<P: Protocol>(&mut self, node: &mut Node<'_, P>, tag: Tag, duplicates: u32) -> bool {
        let Some(heard) = self.seen.get_mut(tag) else {
            self.seen.set(tag, 0, node.now);
            return true;
        };
        *heard += 1;
        if *heard == duplicates {
            self.silence(node, tag);
        }
        false
    }

    pub(crate) fn knows(&self, tag: Tag) -> bool {
        self.seen.get(tag).is_some()
    }

    /// Keeps a message for [`Self::take`], which is for the timer to call.
    pub(crate) fn relay<P: Protocol>(
        &mut self,
        node: &mut Node<'_, P>,
        (tag, message): (Tag, M),
        delay: Duration,
        timer: P::Timer,
    ) {
        self.waiting.push((tag, message));
        node.set_timer(delay, timer);
    }

    pub(crate) fn waiting(&self, tag: Tag) -> Option<&M> {
        self.waiting.iter().find(|(other, _)| *other == tag).map(|(_, message)| message)
    }

    /// `None` if the node has been silenced.
    pub(crate) fn take(&mut self, tag: Tag) -> Option<M> {
        let index = self.waiting.iter().position(|(other, _)| *other == tag)?;
        Some(self.waiting.swap_remove(index).1)
    }

    /// Leaves the relaying to others, even if the message is already in the queue.
    pub(crate) fn silence<P: Protocol>(&mut self, node: &mut Node<'_, P>, tag: Tag) {
        if self.take(tag).is_none() {
            node.withdraw(tag);
        }
    }
}
