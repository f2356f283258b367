//! Released names that have been replaced. They keep working.

#![expect(deprecated)]

use std::ops::Range;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use crate::{
    DistanceTally, FarField, Frame, Ieee80211, Links, MediumAccess, MediumSetup, Nanos, OfferedLoad, Outcome,
    Positions, Reception,
};

impl Links {
    #[deprecated = "use `is_obstructed`; shadowing is the random part of a loss"]
    pub fn is_shadowed(&self) -> bool {
        self.is_obstructed()
    }
}

/// An [`Ieee80211`] whose methods, which are those of [`MediumAccess`], need no trait in scope.
#[deprecated = "use `MediumSetup::open`, which serves every access technology"]
pub struct Medium<'a, P>(Ieee80211<'a, P>);

impl<'a, P: Clone> Medium<'a, P> {
    pub fn new(
        links: &'a Links,
        node_count: usize,
        far_field: FarField,
        measured: Range<Nanos>,
        channel_rng: Xoshiro256PlusPlus,
        access_rng: Xoshiro256PlusPlus,
    ) -> Self {
        let load = OfferedLoad::Light;
        let setup = MediumSetup { links, node_count, last_gains_db: &[], measured, load, channel_rng, access_rng };
        Self(Ieee80211::new(setup, far_field))
    }

    pub fn with_gains(mut self, last_nodes_db: &[f64]) -> Self {
        self.0.channel.footprints.set_gains(last_nodes_db);
        self
    }

    pub fn move_nodes(&mut self, mut places: impl Iterator<Item = (NodeId, Place)>) {
        self.0.move_nodes(&mut places);
    }

    pub fn expect(&mut self, senders: &mut [NodeId]) {
        self.0.expect(senders);
    }

    pub fn positions(&self) -> &Positions {
        self.0.positions()
    }

    pub fn busy_s(&self) -> f64 {
        self.0.busy_s()
    }

    pub fn busy_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.channel.busy_nodes()
    }

    pub fn count(&self, sender: NodeId, reception: &Reception, tally: &mut DistanceTally) {
        self.0.count(sender, reception, tally);
    }

    pub fn send(&mut self, node: NodeId, frame: Frame<P>, now: Nanos) -> Result<(), Frame<P>> {
        self.0.send(node, frame, now)
    }

    pub fn withdraw(&mut self, node: NodeId, matches: impl Fn(&Frame<P>) -> bool) -> Option<Frame<P>> {
        self.0.withdraw(node, &matches)
    }

    pub fn next_event(&self) -> Option<Nanos> {
        self.0.next_event()
    }

    pub fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>> {
        self.0.step(reception)
    }
}
