//! Released names that have been replaced. They keep working.

#![expect(deprecated)]

use std::ops::Range;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use crate::{
    Access, DistanceTally, Fading, FarField, Frame, Ieee80211, Links, MediumAccess, MediumSetup, Nanos, OfferedLoad,
    Outcome, Positions, Preset, Propagation, RadioSettings, Reception,
};

impl RadioSettings {
    #[deprecated = "use `device_presets`; these vary the radio of version 1"]
    pub fn presets(&self) -> [Preset; 7] {
        let usual = Self { obstacles: self.obstacles, ..Self::default() };
        let disk = Self { propagation: Propagation::Disk { range_m: 250.0 }, ..usual };
        [
            ("Standard", "802.11p at 20 dBm and 6 Mbit/s, with a loss for each wall.", usual),
            ("Low power", "The standard radio at 13 dBm.", Self { tx_power_dbm: 13.0, ..usual }),
            ("High power", "The standard radio at 30 dBm.", Self { tx_power_dbm: 30.0, ..usual }),
            ("Fading", "The standard radio, with mild fading.", Self { fading: Fading::Nakagami { m: 3.0 }, ..usual }),
            (
                "3GPP city",
                "The standard radio under TR 37.885's urban model, in which signals bend round corners.",
                Self { propagation: Propagation::Urban3gpp, ..usual },
            ),
            (
                "3GPP highway",
                "The standard radio under TR 37.885's highway model.",
                Self { propagation: Propagation::Highway3gpp, ..usual },
            ),
            (
                "802.11b disk",
                "As in the protocols' papers: all or nothing, and sensed out to about twice the range.",
                Self { access: Access::Ieee80211b, carrier_sense_dbm: Some(-95.7), ..disk },
            ),
        ]
        .map(|(name, help, settings)| Preset { name, help, settings })
    }
}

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
        self.0.expect(senders, &mut |_| {});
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
        self.0.withdraw(node, &matches, 0)
    }

    pub fn next_event(&self) -> Option<Nanos> {
        self.0.next_event()
    }

    pub fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>> {
        self.0.step(reception)
    }
}
