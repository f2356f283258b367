//! The powers of a radio that is not plain. The open loss is drawn for eight nodes at once, which settles most of them. Only
//! for those that are still above the floor is the map asked.

use fearless_simd::prelude::*;
use streetlink_mapdata::{NodeId, Place};

use super::block_powers::BlockPowers;
use crate::propagation::obstruction::Link;
use crate::propagation::obstruction::fan::{Fan, Footing};
use crate::propagation::open_loss::{AntennaTerms, Ends};
use crate::spatial::approximations::exp2;
use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Mask, bits, load, only, set_in};
use crate::{Links, Positions, decibels, linear};

const DB_IN_OCTAVES: f32 = std::f32::consts::LOG2_10 / 10.0;

#[derive(Clone)]
pub(super) struct DrawnPowers<'a> {
    links: &'a Links,
    /// The most that shadowing multiplies a power by.
    pub(super) headroom: f32,
    first_unit: usize,
    /// A vehicle's, and then each unit's.
    antennas: Vec<AntennaTerms>,
    /// By block, once it has been needed since the last move: its nodes, and whether any of them is a unit.
    ends: Vec<Option<(Ends<LANES>, bool)>>,
    /// By slot, once it has been needed since the last move.
    footings: Vec<Option<Footing<'a>>>,
    fan: Fan<'a>,
    /// The last two answers of [`Self::reaches_m`] for a vehicle, each with its floor.
    remembered: [(f64, [f64; 2]); 2],
}

impl<'a> DrawnPowers<'a> {
    pub(super) fn new(links: &'a Links, node_count: usize) -> Self {
        let (headroom, antennas) =
            (linear(links.open.headroom_db()) as f32, vec![links.open.terms(links.settings().antenna())]);
        let (ends, footings, remembered) = Default::default();
        Self {
            links,
            headroom,
            first_unit: node_count,
            antennas,
            ends,
            footings,
            fan: links.obstruction.fan(),
            remembered,
        }
    }

    /// So many of the last nodes are units.
    pub(super) fn set_units(&mut self, count: usize) {
        self.first_unit = (self.first_unit + self.antennas.len() - 1).saturating_sub(count);
        let given = self.links.unit_antennas().iter().map(|&antenna| self.links.open.terms(antenna));
        let vehicle = self.antennas[0];
        self.antennas = [vehicle].into_iter().chain(given).chain(std::iter::repeat(vehicle)).take(count + 1).collect();
    }

    pub(super) fn forget(&mut self, blocks: &Blocks) {
        self.ends.clear();
        self.ends.resize(blocks.all.len(), None);
        self.footings.clear();
        self.footings.resize(blocks.all.len() * LANES, None);
    }

    /// How far a sender can be above a floor at a vehicle, and at any node.
    #[inline]
    pub(super) fn reaches_m(&mut self, unit: Option<usize>, floor_mw: f64) -> [f64; 2] {
        if let Some((_, reaches_m)) =
            self.remembered.iter().find(|(other_mw, _)| unit.is_none() && *other_mw == floor_mw)
        {
            return *reaches_m;
        }
        let (links, vehicle) = (self.links, self.links.settings().antenna());
        let own = unit.and_then(|unit| links.unit_antennas().get(unit).copied()).unwrap_or(vehicle);
        let reaches_m = [vehicle, links.best_antenna()].map(|other| links.farthest_m([own, other], decibels(floor_mw)));
        if unit.is_none() {
            self.remembered = [(floor_mw, reaches_m), self.remembered[0]];
        }
        reaches_m
    }

    /// As [`super::Footprints::fill`], without the sender's gain.
    #[inline(always)]
    pub(super) fn fill<S: Simd>(
        &mut self,
        simd: S,
        (from, unit): (Place, Option<usize>),
        [floor_mw, sensitivity_mw]: [f64; 2],
        (blocks, positions): (&Blocks, &Positions),
        footprint: &mut [BlockPowers],
    ) {
        let reaches_m2 = self.reaches_m(unit, floor_mw).map(|reach_m| (reach_m * reach_m) as f32);
        let (links, open, antennas, first_unit) = (self.links, &self.links.open, &self.antennas, self.first_unit);
        let antenna_of = |node: NodeId| &antennas[(node.index() + 1).saturating_sub(first_unit)];
        let own = (open.key(from.position), antennas[unit.map_or(0, |unit| unit + 1)]);
        let radiated_dbm = links.settings().tx_power_dbm as f32 + own.1.gain_db;
        let budget_db = radiated_dbm - decibels(floor_mw) as f32;
        let is_in_the_open = links.obstruction.is_empty() && from.tunnel.is_none();
        let least_linked_mw = if f64::from(sensitivity_mw as f32) < sensitivity_mw {
            (sensitivity_mw as f32).next_up()
        } else {
            sensitivity_mw as f32
        };
        self.fan.move_to(links.obstruction.footing(from));
        for powers in footprint {
            let block = &blocks.all[powers.block as usize];
            let (ends, has_unit) = &*self.ends[powers.block as usize].get_or_insert_with(|| {
                let end = |node| (positions.place(node).map_or(0, |place| open.key(place.position)), *antenna_of(node));
                (Ends::new(block.nodes.map(end)), block.nodes.iter().any(|node| node.index() >= first_unit))
            });
            let [east, north] = block.offsets_from(simd, from.position);
            let squared_m2 = east * east + north * north;
            let wanted =
                std::mem::take(&mut powers.linked) & bits(squared_m2.simd_le(reaches_m2[usize::from(*has_unit)]));
            powers.powers_mw = [0.0; LANES];
            if wanted == 0 {
                continue;
            }
            let (drawn, mut least_db) = (open.draw(own, ends, squared_m2.to_array()), [0.0; LANES]);
            for (lane, least_db) in least_db.iter_mut().enumerate() {
                *least_db = open.least_db(&drawn, lane);
            }
            let most_db = load(simd, &ends.gains_db) + budget_db;
            let wanted = wanted & bits(load(simd, &least_db).simd_le(most_db));
            if is_in_the_open && block.in_tunnel == 0 {
                let (mut losses_db, mut powers_mw) = ([0.0; LANES], [0.0; LANES]);
                for lane in 0..LANES {
                    losses_db[lane] =
                        drawn.path_db[lane] + drawn.blocking_db[lane] - open.deviations_db[0] * drawn.shadows[lane];
                    powers_mw[lane] = exp2((radiated_dbm + ends.gains_db[lane] - losses_db[lane]) * DB_IN_OCTAVES);
                }
                let reached = wanted & bits(load(simd, &losses_db).simd_le(most_db));
                powers.powers_mw = only(simd, reached, load(simd, &powers_mw)).to_array();
                powers.linked = bits(load(simd, &powers.powers_mw).simd_ge(least_linked_mw));
                continue;
            }
            for lane in set_in(wanted) {
                let Some(to) = positions.place(block.nodes[lane]) else { continue };
                let footing = &mut self.footings[powers.block as usize * LANES + lane];
                let footing = footing.get_or_insert_with(|| links.obstruction.footing(to));
                let link = Link::new((from, &own.1), (to, antenna_of(block.nodes[lane]))).in_fan(&self.fan, footing);
                if let Some(loss_db) = links.loss_db(&link, (&drawn, lane), ends.gains_db[lane] + budget_db, true) {
                    powers.powers_mw[lane] = exp2((radiated_dbm + ends.gains_db[lane] - loss_db) * DB_IN_OCTAVES);
                    powers.linked |= Mask::from(f64::from(powers.powers_mw[lane]) >= sensitivity_mw) << lane;
                }
            }
        }
    }
}
