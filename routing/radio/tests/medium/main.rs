//! The medium, driven with frames.

#![cfg(test)]

mod access;
mod deployed;
mod rig;
mod shortcuts;
mod sidelink;

use std::sync::Arc;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_radio::*;

const MICRO: Nanos = 1000;
/// Of 300 bytes at 6 Mbit/s.
const AIRTIME: Nanos = 496 * MICRO;

fn links(settings: RadioSettings) -> Links {
    Links::new(Arc::default(), settings)
}

struct Bench<'a> {
    medium: Ieee80211<'a, u32>,
    /// The end, sender and receivers of each frame on the air.
    aired: Vec<(Nanos, u32, Vec<u32>)>,
    acks: usize,
    failures: usize,
}

impl<'a> Bench<'a> {
    fn new(links: &'a Links, far_field: FarField, xs: &[f64]) -> Self {
        Self::with_gains(links, far_field, xs, &[])
    }

    fn with_gains(links: &'a Links, far_field: FarField, xs: &[f64], last_gains_db: &'a [f64]) -> Self {
        let [channel_rng, access_rng] = [1, 2].map(Xoshiro256PlusPlus::seed_from_u64);
        let (node_count, measured, load) = (xs.len(), 0..Nanos::MAX, OfferedLoad::Heavy);
        let setup = MediumSetup { links, node_count, last_gains_db, measured, load, channel_rng, access_rng };
        let mut medium = Ieee80211::new(setup, far_field);
        medium.move_nodes(&mut (0..).map(NodeId).zip(xs.iter().map(|&x| Place::surface(Point::new(x, 0.0)))));
        Self { medium, aired: Vec::new(), acks: 0, failures: 0 }
    }

    fn send(&mut self, time: Nanos, from: u32, to: Option<u32>) -> bool {
        self.run_until(time);
        self.medium.send(NodeId(from), Frame { to: to.map(NodeId), bytes: 300, payload: 0 }, time).is_ok()
    }

    fn run_until(&mut self, end: Nanos) {
        let mut reception = Reception::default();
        while let Some(now) = self.medium.next_event().filter(|&time| time < end) {
            match self.medium.step(&mut reception) {
                Some(Outcome::Aired { sender, .. }) => {
                    let mut decoded: Vec<u32> = reception.decoded().map(|node| node.0).collect();
                    decoded.sort();
                    self.aired.push((now, sender.0, decoded));
                }
                Some(Outcome::AckAired { .. }) => self.acks += 1,
                Some(Outcome::LinkFailed { .. }) => self.failures += 1,
                None => {}
            }
        }
    }

    fn finish(mut self) -> Self {
        self.run_until(Nanos::MAX);
        self
    }
}
