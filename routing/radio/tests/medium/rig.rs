//! Drives any access technology as the simulation does, with ticks of 100 ms.

use super::*;

pub(super) const MILLI: Nanos = 1000 * MICRO;
pub(super) const TICK: Nanos = 100 * MILLI;

pub(super) struct Aired {
    pub(super) end: Nanos,
    pub(super) sender: u32,
    pub(super) payload: u32,
    pub(super) decoded: Vec<u32>,
    pub(super) is_repeated: bool,
}

pub(super) struct Rig<'a> {
    pub(super) medium: Box<dyn MediumAccess<u32> + 'a>,
    places: Vec<Place>,
    next_tick: Nanos,
    pub(super) aired: Vec<Aired>,
    pub(super) acks: usize,
    pub(super) failures: Vec<Nanos>,
    /// In one bin.
    tally: DistanceTally,
}

pub(super) fn setup(links: &Links, node_count: usize) -> MediumSetup<'_> {
    let [channel_rng, access_rng] = [1, 2].map(Xoshiro256PlusPlus::seed_from_u64);
    let (measured, load) = (0..Nanos::MAX, OfferedLoad::Heavy);
    MediumSetup { links, node_count, last_gains_db: &[], measured, load, channel_rng, access_rng }
}

impl<'a> Rig<'a> {
    pub(super) fn on_line(links: &'a Links, xs: &[f64]) -> Self {
        Self::new(setup(links, xs.len()).open(), xs.iter().map(|&x| Place::surface(Point::new(x, 0.0))).collect())
    }

    pub(super) fn new(medium: Box<dyn MediumAccess<u32> + 'a>, places: Vec<Place>) -> Self {
        let (aired, acks, failures) = Default::default();
        Self { medium, places, next_tick: 0, aired, acks, failures, tally: DistanceTally::new(1e4, 1) }
    }

    pub(super) fn send(&mut self, time: Nanos, from: u32, frame: Frame<u32>, handling: Handling) -> bool {
        self.run_until(time);
        self.medium.send_with(NodeId(from), frame, handling, time).is_ok()
    }

    /// Every node broadcasts ten times a second, each at its own phase, and says so.
    pub(super) fn broadcast(&mut self, bytes: u32, seconds: u64) {
        self.broadcast_with(Handling { interval: Some(TICK), ..Handling::once(Category::BestEffort) }, bytes, seconds);
    }

    pub(super) fn broadcast_with(&mut self, handling: Handling, bytes: u32, seconds: u64) {
        let count = self.places.len() as u64;
        for step in 0..10 * seconds * count {
            self.send(step * TICK / count, (step * 7919 % count) as u32, broadcast_of(bytes), handling);
        }
        self.run_until((10 * seconds + 2) * TICK);
    }

    pub(super) fn run_until(&mut self, end: Nanos) {
        let mut reception = Reception::explained();
        loop {
            let now = self.medium.next_event().unwrap_or(Nanos::MAX).min(self.next_tick);
            if now > end {
                return;
            } else if now == self.next_tick {
                self.medium.close_interval(now);
                self.medium.move_nodes(&mut (0..).map(NodeId).zip(self.places.iter().copied()));
                self.next_tick += TICK;
                continue;
            }
            match self.medium.step(&mut reception) {
                Some(Outcome::Aired { sender, frame }) => {
                    let (decoded, is_repeated) =
                        (reception.decoded().map(|node| node.0).collect(), reception.is_repeated());
                    if !is_repeated {
                        self.medium.count(sender, &reception, &mut self.tally);
                    }
                    self.aired.push(Aired { end: now, sender: sender.0, payload: frame.payload, decoded, is_repeated });
                }
                Some(Outcome::AckAired { .. }) => self.acks += 1,
                Some(Outcome::LinkFailed { .. }) => self.failures.push(now),
                None => {}
            }
        }
    }

    /// Of all pairs of a frame and another node.
    pub(super) fn share(&self, hearing: Hearing) -> f64 {
        let counts = self.tally.hearings().next().unwrap();
        counts[hearing as usize] as f64 / counts.iter().sum::<u64>() as f64
    }
}

pub(super) fn broadcast_of(bytes: u32) -> Frame<u32> {
    Frame { to: None, bytes, payload: 0 }
}
