//! Works out whom a sender reaches and how strongly, block by block, and remembers it until the nodes move.

mod ahead;
mod block_powers;
mod drawn;

use fearless_simd::prelude::*;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

pub(crate) use self::block_powers::{BlockPowers, power_at};
use self::drawn::DrawnPowers;
use super::obstruction::walls::{Floor, Indoors};
use super::shadowing::{Headroom, PacketShadowing};
use super::sight::{Targets, Undecided};
use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Mask, bits, load, only, set_in};
use crate::{Links, Positions, decibels, linear};

const WIDENING_DB: f64 = 3.0;
/// The cache is emptied when it holds this many blocks.
const CACHED_BLOCKS: usize = 1 << 19;

/// The least power of a signal in the near field, and of one in the far field. The access technology chooses them.
#[derive(Clone, Copy)]
pub(crate) struct FieldLimits {
    pub(crate) near_mw: f64,
    pub(crate) cut_off_mw: f64,
}

/// Where the two fields end.
#[derive(Clone, Copy)]
pub(crate) struct Horizon {
    pub(crate) near: Floor,
    pub(crate) cut_off: Floor,
}

/// A place that a frame comes from, and how many times the usual power it is sent with.
#[derive(Clone, Copy)]
pub(crate) struct Sender {
    pub(crate) place: Place,
    pub(crate) gain: f32,
    /// Its place among the roadside units, if it is one.
    unit: Option<usize>,
}

#[derive(Clone)]
pub(crate) struct Footprints<'a> {
    links: &'a Links,
    pub(crate) horizon: Horizon,
    /// That of the loudest sender, and its gain.
    pub(crate) widest: Horizon,
    most_gain: f32,
    /// The linear transmit gains of the roadside units, which have the last ids. Vehicles have a gain of 1.
    gains: Vec<f32>,
    shadowing: Option<PacketShadowing>,
    /// `None` under a plain radio.
    drawn: Option<DrawnPowers<'a>>,
    sensitivity_mw: f32,
    /// For each sender: the generation in which its footprint was stored, and where that starts and ends in `cache`.
    stored: Vec<(u32, u32, u32)>,
    generation: u32,
    cache: Vec<BlockPowers>,
    /// By block.
    indoors: Vec<Indoors>,
    found: [Vec<u32>; 2],
    targets: Vec<Targets>,
    undecided: Undecided,
    /// One for each other thread that has [worked ahead](Self::prepare).
    helpers: Vec<Self>,
}

impl Sender {
    pub(crate) fn weakened(self, power_share: f32) -> Self {
        Self { gain: self.gain * power_share, ..self }
    }
}

impl Horizon {
    fn new(
        links: &Links,
        FieldLimits { near_mw, cut_off_mw }: FieldLimits,
        shadowing: Option<&PacketShadowing>,
    ) -> Self {
        let headroom = shadowing.map_or(Headroom::NONE, PacketShadowing::headroom);
        let [near, cut_off] = [near_mw, cut_off_mw].map(|power_mw| match links.is_plain() {
            true => Floor::new(links.settings(), power_mw, headroom),
            false => Floor::reaching(power_mw, links.farthest_m([links.best_antenna(); 2], decibels(power_mw))),
        });
        Self { near, cut_off }
    }

    pub(crate) fn has_far_field(&self) -> bool {
        self.cut_off.power_mw < self.near.power_mw
    }
}

impl<'a> Footprints<'a> {
    pub(crate) fn new(links: &'a Links, node_count: usize, limits: FieldLimits, rng: &mut Xoshiro256PlusPlus) -> Self {
        let shadowing = links
            .settings()
            .shadowing_model()
            .filter(|_| links.is_plain())
            .map(|model| PacketShadowing::new(model, rng));
        let horizon = Horizon::new(links, limits, shadowing.as_ref());
        Self {
            links,
            horizon,
            widest: horizon,
            most_gain: 1.0,
            gains: Vec::new(),
            shadowing,
            drawn: (!links.is_plain()).then(|| DrawnPowers::new(links, node_count)),
            sensitivity_mw: linear(links.settings().sensitivity_dbm) as f32,
            stored: vec![(0, 0, 0); node_count],
            generation: 1,
            cache: Vec::new(),
            indoors: Vec::new(),
            found: Default::default(),
            targets: Vec::new(),
            undecided: Undecided::default(),
            helpers: Vec::new(),
        }
    }

    pub(crate) fn set_gains(&mut self, last_nodes_db: &[f64]) {
        self.gains = last_nodes_db.iter().map(|&gain_db| linear(gain_db) as f32).collect();
        self.drawn.iter_mut().for_each(|drawn| drawn.set_units(last_nodes_db.len()));
        self.most_gain = self.gains.iter().copied().fold(1.0, f32::max);
        self.widest = self.horizon_at(self.most_gain);
    }

    #[inline]
    pub(crate) fn sender(&self, node: NodeId, place: Place) -> Sender {
        let unit = (node.index() + self.gains.len()).checked_sub(self.stored.len());
        Sender { place, gain: unit.map_or(1.0, |unit| self.gains[unit]), unit }
    }

    /// The horizon of a sender with this gain. Its powers are worked out without the gain, so both floors are divided by it.
    #[inline]
    pub(crate) fn horizon_at(&self, gain: f32) -> Horizon {
        if gain == 1.0 {
            return self.horizon;
        }
        let [near_mw, cut_off_mw] =
            [self.horizon.near, self.horizon.cut_off].map(|floor| floor.power_mw / f64::from(gain));
        Horizon::new(self.links, FieldLimits { near_mw, cut_off_mw }, self.shadowing.as_ref())
    }

    /// The most that shadowing and a sender's gain can add to a signal in the open.
    pub(crate) fn headroom(&self) -> f32 {
        let of_packets = self.shadowing.as_ref().map(|shadowing| shadowing.headroom().nlos as f32);
        self.most_gain * of_packets.or(self.drawn.as_ref().map(|drawn| drawn.headroom)).unwrap_or(1.0)
    }

    /// Takes the strongest signals of the far field into the near one. [`Self::forget`] must follow.
    pub(crate) fn widen(&mut self) {
        let (near_mw, cut_off_mw) = (self.horizon.near.power_mw / linear(WIDENING_DB), self.horizon.cut_off.power_mw);
        let limits = FieldLimits { near_mw: near_mw.max(cut_off_mw), cut_off_mw };
        self.horizon = Horizon::new(self.links, limits, self.shadowing.as_ref());
        self.widest = self.horizon_at(self.most_gain);
    }

    /// The nodes have moved.
    pub(crate) fn forget(&mut self, blocks: &Blocks) {
        self.generation += 1;
        self.cache.clear();
        self.drawn.iter_mut().for_each(|drawn| drawn.forget(blocks));
        self.indoors.clear();
        self.indoors.resize(blocks.all.len(), Indoors::default());
    }

    /// Puts the near field of `sender` into `footprint`, in the order of the blocks. An absent sender reaches nobody.
    #[inline(always)]
    pub(crate) fn of<S: Simd>(
        &mut self,
        simd: S,
        sender: NodeId,
        blocks: &Blocks,
        positions: &Positions,
        footprint: &mut Vec<BlockPowers>,
    ) {
        footprint.clear();
        let Some((place, own)) = positions.place(sender).zip(blocks.slot(sender)) else { return };
        // In the open, working it out is as quick as looking it up.
        let is_cached =
            self.links.obstruction.walls.has_obstacles() || self.shadowing.is_some() || self.drawn.is_some();
        if let Some(&(_, start, end)) =
            self.stored.get(sender.index()).filter(|stored| is_cached && stored.0 == self.generation)
        {
            return footprint.extend_from_slice(&self.cache[start as usize..end as usize]);
        }
        let from = self.sender(sender, place);
        let floor = self.horizon_at(from.gain).near;
        let reach_m = self.drawn.as_mut().map_or(floor.reach_m, |drawn| drawn.reaches_m(from.unit, floor.power_mw)[1]);
        blocks.near(simd, place.position, reach_m, &mut self.found);
        let others = |block: u32| if block as usize == own.0 { !(1 << own.1) } else { Mask::MAX };
        footprint.extend(self.found[0].iter().map(|&block| BlockPowers {
            powers_mw: [0.0; LANES],
            block,
            linked: others(block),
        }));
        self.fill(simd, from, floor, blocks, positions, footprint);
        if is_cached {
            footprint.retain(|powers| powers.powers_mw.iter().fold(false, |any, &power_mw| any | (power_mw > 0.0)));
            if self.cache.len() > CACHED_BLOCKS {
                self.forget(blocks);
            }
            self.stored[sender.index()] =
                (self.generation, self.cache.len() as u32, (self.cache.len() + footprint.len()) as u32);
            self.cache.extend_from_slice(footprint);
        }
    }

    /// Works out the powers from one sender. On entry, each block's `linked` marks the nodes to work out. On return, it
    /// marks those whose mean power reaches the sensitivity. A power under the floor is zero.
    #[inline(always)]
    pub(crate) fn fill<S: Simd>(
        &mut self,
        simd: S,
        sender: Sender,
        floor: Floor,
        blocks: &Blocks,
        positions: &Positions,
        footprint: &mut [BlockPowers],
    ) {
        match &mut self.drawn {
            Some(drawn) => drawn.fill(
                simd,
                (sender.place, sender.unit),
                [floor.power_mw, f64::from(self.sensitivity_mw / sender.gain)],
                (blocks, positions),
                footprint,
            ),
            None => self.fill_plain(simd, sender, floor, blocks, positions, footprint),
        }
        for powers in footprint.iter_mut().take_while(|_| sender.gain != 1.0) {
            (load(simd, &powers.powers_mw) * sender.gain).store_array(&mut powers.powers_mw);
        }
    }

    /// Without the sender's gain.
    #[inline(always)]
    fn fill_plain<S: Simd>(
        &mut self,
        simd: S,
        Sender { place: from, gain, .. }: Sender,
        floor: Floor,
        blocks: &Blocks,
        positions: &Positions,
        footprint: &mut [BlockPowers],
    ) {
        let (links, reach_m2) = (self.links, (floor.reach_m * floor.reach_m) as f32);
        let obstacles = links.obstruction.walls.seen_from(links.standpoint(from));
        let is_open = obstacles.sees_all() && self.shadowing.is_none();
        self.targets.clear();
        let (path_loss, sensitivity_mw, all) = (&links.strongest, self.sensitivity_mw / gain, &blocks.all[..]);
        for powers in footprint.iter_mut() {
            let block = &all[powers.block as usize];
            let [east, north] = block.offsets_from(simd, from.position);
            let squared_m2 = east * east + north * north;
            powers.linked &= obstacles.can_reach(block.in_tunnel) & bits(squared_m2.simd_le(reach_m2));
            squared_m2.store_array(&mut powers.powers_mw);
            if !is_open {
                self.targets.push(Targets {
                    east_m: east.to_array(),
                    north_m: north.to_array(),
                    open: powers.linked,
                    blocked: 0,
                });
            }
        }
        // A loop of its own, so that the processor can work on several blocks at once.
        for powers in footprint.iter_mut() {
            let powers_mw = only(simd, powers.linked, path_loss.powers_mw(simd, load(simd, &powers.powers_mw)));
            (powers.powers_mw, powers.linked) = (powers_mw.to_array(), bits(powers_mw.simd_ge(sensitivity_mw)));
        }
        if is_open {
            return;
        }
        if self.shadowing.is_some() {
            self.drop_nodes_under_floor(from, floor, blocks, positions, footprint);
        }

        obstacles.mark_blocked(simd, &mut self.targets, &mut self.undecided);
        for (powers, targets) in footprint.iter_mut().zip(&self.targets) {
            let (block, indoors) = (&blocks.all[powers.block as usize], &mut self.indoors[powers.block as usize]);
            let place_of = |lane: usize| positions.place(block.nodes[lane]);
            let nlos = obstacles.weaken(simd, (targets, indoors), place_of, &floor, &mut powers.powers_mw);
            powers.linked = bits(load(simd, &powers.powers_mw).simd_ge(sensitivity_mw));
            if let Some(shadowing) = &self.shadowing {
                for (lane, power_mw) in powers.powers_mw.iter_mut().enumerate().filter(|(_, power_mw)| **power_mw > 0.0)
                {
                    let ends = [from, place_of(lane).unwrap_or(from)];
                    *power_mw *= shadowing.gain(ends.map(|end| shadowing.key(end.position)), nlos >> lane & 1 == 1);
                    *power_mw = if f64::from(*power_mw) >= floor.power_mw { *power_mw } else { 0.0 };
                }
            }
        }
    }

    /// Drops the far nodes that shadowing would leave under the floor even in line of sight.
    fn drop_nodes_under_floor(
        &mut self,
        from: Place,
        floor: Floor,
        blocks: &Blocks,
        positions: &Positions,
        footprint: &mut [BlockPowers],
    ) {
        let Some(shadowing) = &self.shadowing else { return };
        let own = shadowing.key(from.position);
        for (powers, target) in footprint.iter_mut().zip(&mut self.targets) {
            for lane in set_in(target.open & !powers.linked) {
                let to = positions.place(blocks.all[powers.block as usize].nodes[lane]).unwrap_or(from).position;
                let power_mw = powers.powers_mw[lane] * shadowing.gain([own, shadowing.key(to)], false);
                if f64::from(power_mw) < floor.power_mw && to.distance_squared(from.position) > floor.nlos_reach_m2 {
                    (powers.powers_mw[lane], target.open) = (0.0, target.open & !(1 << lane));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use fearless_simd::dispatch;
    use rand::{RngExt, SeedableRng};
    use streetlink_mapdata::{Point, Source, StreetMap};

    use super::*;
    use crate::{FarField, Obstacles, Propagation, RadioSettings};

    /// The plain twin is [`Links::budget`], which follows one line through every wall in double precision.
    #[test]
    fn footprints_equal_the_link_budgets_in_real_towns() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
        let usual = RadioSettings::default();
        let radios = [
            (usual, FarField::Sparse),
            (usual, FarField::Sensed),
            (RadioSettings { obstacles: Obstacles::Off, propagation: Propagation::TwoRay, ..usual }, FarField::Sparse),
            (RadioSettings { obstacles: Obstacles::Corridors { width_m: 30.0 }, ..usual }, FarField::Sparse),
            (RadioSettings { propagation: Propagation::Disk { range_m: 250.0 }, ..usual }, FarField::Interferes),
            (RadioSettings { propagation: Propagation::Urban3gpp, ..usual }, FarField::Sparse),
        ];
        for sample in &streetlink_resources::SAMPLE_MAPS {
            let map =
                Arc::new(StreetMap::read(Source::from_bytes("map", sample.pbf).unwrap(), &Default::default()).unwrap());
            // Beside the centre lines, and some far enough to stand in a building.
            let mut scatter = |place: Place| {
                let reach_m = if rng.random_bool(0.1) { 25.0 } else { 4.0 };
                Place {
                    position: place.position + reach_m * (2.0 * Point::new(rng.random(), rng.random()) - 1.0),
                    ..place
                }
            };
            let places: Vec<Place> = map
                .graph
                .streets
                .iter()
                .flat_map(|street| &street.samples)
                .map(|sample| scatter(sample.place))
                .collect();
            let (mut positions, mut blocks) = (Positions::new(300.0), Blocks::new(places.len()));
            positions.update((0..).map(NodeId).zip(places.iter().copied()));
            blocks.sort(&positions, std::iter::empty());
            blocks.follow(&positions);
            for (settings, far_field) in radios {
                let links = Links::new(map.clone(), settings);
                let (mut footprints, mut footprint) =
                    (Footprints::new(&links, places.len(), far_field.limits(&settings), &mut rng), Vec::new());
                // The last third have powers of their own.
                let gains_db: Vec<f64> = (0..places.len() / 3).map(|_| rng.random_range(-10.0..13.0)).collect();
                let gain_db =
                    |node: usize| node.checked_sub(places.len() - gains_db.len()).map_or(0.0, |at| gains_db[at]);
                footprints.set_gains(&gains_db);
                footprints.forget(&blocks);
                let (floor_dbm, mut reached, mut wrong) = (decibels(footprints.horizon.near.power_mw), 0, 0);
                for sender in (0..places.len()).step_by(23) {
                    dispatch!(links.level, simd => footprints.of(simd, NodeId::new(sender), &blocks, &positions, &mut footprint));
                    for (node, &to) in places.iter().enumerate() {
                        let (block, lane) = blocks.slot(NodeId::new(node)).unwrap();
                        let found_mw = footprint
                            .iter()
                            .find(|powers| powers.block as usize == block)
                            .map_or(0.0, |powers| powers.powers_mw[lane]);
                        let budget = links.budget(places[sender], to);
                        let shadow = footprints.shadowing.as_ref().map_or(1.0, |shadowing| {
                            shadowing.gain(
                                [places[sender], to].map(|end| shadowing.key(end.position)),
                                budget.obstacle_loss_db > 0.0,
                            )
                        });
                        let exact_dbm = if node == sender {
                            f64::MIN
                        } else {
                            budget.rx_dbm + gain_db(sender) + decibels(shadow.into())
                        };
                        reached += usize::from(exact_dbm >= floor_dbm);
                        wrong += usize::from(
                            (decibels(found_mw.into()).max(floor_dbm) - exact_dbm.max(floor_dbm)).abs() > 1e-3,
                        );
                    }
                }
                // A line that grazes a corner within a millimetre may fall on the other side of it.
                assert!(reached > 500 && wrong <= reached / 5000, "{wrong} of {reached} with {settings:?}");
            }
        }
    }
}
