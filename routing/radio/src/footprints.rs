//! Works out whom a sender reaches and how strongly, as one batch, and remembers it until the nodes move.

use statrs::distribution::{ContinuousCDF, Gamma};
use streetlink_mapdata::{NodeId, Place};

use crate::links::Floor;
use crate::{Access, Fading, Links, Positions, linear};

/// Signals are followed down to this far under the noise: -104 dBm by default, as in ns-3.
const CUT_OFF_UNDER_NOISE_DB: f64 = 7.0;
/// The near field reaches at least this far under the carrier-sense threshold, where two signals can sum to it.
const NEAR_UNDER_BUSY_DB: f64 = 3.0;
/// The chance of the strongest fade that the near field makes room for.
const NEGLECTED_FADES: f64 = 1e-4;
/// The cache is emptied when it holds this many receivers.
const CACHED_RECEIVERS: usize = 1 << 20;

/// What signals from beyond the near field do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FarField {
    /// They count toward carrier sense and spoil frames: the near field reaches to the cut-off.
    Sensed,
    /// They only spoil frames. Each is at least 3 dB too weak to be sensed.
    Interferes,
}

/// Where the two fields end.
#[derive(Clone, Copy)]
pub(crate) struct Horizon {
    pub(crate) near: Floor,
    pub(crate) cut_off: Floor,
}

impl Horizon {
    pub(crate) fn new(links: &Links, far_field: FarField) -> Self {
        let settings = links.settings();
        let strongest_fade = match settings.fading {
            Fading::Off => 1.0,
            Fading::Nakagami { m } => Gamma::new(m, m).map_or(1.0, |gain| gain.inverse_cdf(1.0 - NEGLECTED_FADES)),
        };
        let heard_mw = linear(settings.sensitivity_dbm) / strongest_fade;
        let sensed_mw = heard_mw.min(linear(settings.busy_dbm() - NEAR_UNDER_BUSY_DB));
        let cut_off_mw = sensed_mw.min(linear(settings.noise_dbm - CUT_OFF_UNDER_NOISE_DB));
        let (near_mw, cut_off_mw) = match (settings.access, far_field) {
            (Access::Ideal, _) => (heard_mw, heard_mw),
            (_, FarField::Sensed) => (cut_off_mw, cut_off_mw),
            (_, FarField::Interferes) => (sensed_mw, cut_off_mw),
        };
        Self { near: Floor::new(settings, near_mw), cut_off: Floor::new(settings, cut_off_mw) }
    }
}

/// The footprints worked out since the nodes last moved, end to end in two arrays.
pub(crate) struct Footprints {
    pub(crate) horizon: Horizon,
    /// For each sender: the generation in which its footprint was stored, and where it starts and ends.
    stored: Vec<(u32, u32, u32)>,
    generation: u32,
    nodes: Vec<NodeId>,
    powers_mw: Vec<f32>,
}

impl Footprints {
    pub(crate) fn new(node_count: usize, horizon: Horizon) -> Self {
        Self { horizon, stored: vec![(0, 0, 0); node_count], generation: 1, nodes: Vec::new(), powers_mw: Vec::new() }
    }

    pub(crate) fn forget(&mut self) {
        self.generation += 1;
        self.nodes.clear();
        self.powers_mw.clear();
    }

    /// The nodes in the near field of `sender` and the mean power at each. An absent sender reaches nobody.
    pub(crate) fn of(&mut self, sender: NodeId, links: &Links, positions: &Positions) -> (&[NodeId], &[f32]) {
        if self.stored[sender.index()].0 != self.generation {
            if self.nodes.len() > CACHED_RECEIVERS {
                self.forget();
            }
            let start = self.nodes.len();
            if let Some(place) = positions.place(sender) {
                self.append(sender, place, links, positions);
            }
            self.stored[sender.index()] = (self.generation, start as u32, self.nodes.len() as u32);
        }
        let (_, start, end) = self.stored[sender.index()];
        (&self.nodes[start as usize..end as usize], &self.powers_mw[start as usize..end as usize])
    }

    fn append(&mut self, sender: NodeId, place: Place, links: &Links, positions: &Positions) {
        let start = self.nodes.len();
        positions.within(place.position, self.horizon.near.reach_m).filter(|(node, _)| *node != sender).for_each(
            |(node, squared_m2)| {
                self.nodes.push(node);
                self.powers_mw.push(squared_m2 as f32);
            },
        );
        links.path_loss.powers_in_place(&mut self.powers_mw[start..]);

        let viewpoint = links.seen_from(place);
        let mut kept = start;
        for index in start..self.nodes.len() {
            let (node, open_mw) = (self.nodes[index], self.powers_mw[index]);
            let shadowed = positions.place(node).and_then(|to| viewpoint.shadowed_mw(to, open_mw, &self.horizon.near));
            if let Some(power_mw) = shadowed {
                (self.nodes[kept], self.powers_mw[kept]) = (node, power_mw);
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        self.powers_mw.truncate(kept);
    }
}
