//! Which vehicles each candidate would serve. A vehicle at an instant is one bit, and neighbours share a word.

use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_radio::{Links, Positions, Reach};

/// The index of a word, and some of its bits.
pub(crate) type Word = (u32, u64);

pub(crate) fn bits_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

/// The units that stand or may stand, and how they are reached.
pub(crate) struct CoverageModel {
    pub(crate) links: Links,
    pub(crate) max_hops: u32,
    /// Each with the reach of its links to vehicles.
    pub(crate) existing: Vec<(Point, Reach)>,
    pub(crate) candidates: Vec<(Point, Reach)>,
}

#[derive(Default)]
pub(crate) struct Covers {
    pub(crate) vehicles: u64,
    /// Those that the existing units serve.
    pub(crate) existing: u64,
    /// By candidate, without those.
    pub(crate) sets: Vec<Vec<Word>>,
    /// By word: where its vehicles are, and which of them the existing units serve.
    pub(crate) words: Vec<(Vec<Point>, u64)>,
}

impl Covers {
    /// `seed` decides the shadowing, as in a run.
    pub(crate) fn add_instant(&mut self, coverage_model: &CoverageModel, seed: u32, mut places: Vec<Place>) {
        places.sort_by_cached_key(|place| z_order(place.position));
        let mut network = Network::new(coverage_model.links.for_seed(seed), coverage_model.max_hops, &places);
        let (first, mut served) = (self.words.len() as u32, vec![0u64; places.len().div_ceil(64)]);
        for (at, reach) in &coverage_model.existing {
            network.within_hops(*at, reach).for_each(|(word, bits)| served[word as usize] |= bits);
        }
        self.sets.resize(coverage_model.candidates.len(), Vec::new());
        for (set, (at, reach)) in self.sets.iter_mut().zip(&coverage_model.candidates) {
            let new = network.within_hops(*at, reach).map(|(word, bits)| (first + word, bits & !served[word as usize]));
            set.extend(new.filter(|(_, bits)| *bits != 0));
        }
        self.vehicles += places.len() as u64;
        self.existing += served.iter().map(|bits| u64::from(bits.count_ones())).sum::<u64>();
        self.words
            .extend(places.chunks(64).map(|places| places.iter().map(|place| place.position).collect()).zip(served));
    }

    pub(crate) fn append(&mut self, other: Self) {
        let first = self.words.len() as u32;
        self.sets.resize(self.sets.len().max(other.sets.len()), Vec::new());
        for (own, other) in self.sets.iter_mut().zip(other.sets) {
            own.extend(other.into_iter().map(|(word, bits)| (first + word, bits)));
        }
        (self.vehicles, self.existing) = (self.vehicles + other.vehicles, self.existing + other.existing);
        self.words.extend(other.words);
    }

    /// The vehicles that are served with no site and after each, and by word those that are in the end.
    pub(crate) fn build(&self, sites: &[usize]) -> (Vec<u64>, Vec<u64>) {
        let mut served: Vec<u64> = self.words.iter().map(|(_, bits)| *bits).collect();
        let mut counts = vec![self.existing];
        for &site in sites {
            let mut add = |&(word, bits): &Word| {
                let new = bits & !served[word as usize];
                served[word as usize] |= bits;
                u64::from(new.count_ones())
            };
            counts.push(counts[counts.len() - 1] + self.sets[site].iter().map(&mut add).sum::<u64>());
        }
        (counts, served)
    }

    pub(crate) fn covered(&self, sites: &[usize]) -> u64 {
        self.build(sites).0[sites.len()]
    }
}

/// Interleaves the bits of the two coordinates, in steps of 16 m.
fn z_order(position: Point) -> u64 {
    let [x, y] = (position / 16.0 + 32_768.0).to_array().map(|steps| u64::from(steps as u16));
    (0..16).map(|bit| ((x >> bit & 1) | (y >> bit & 1) << 1) << (2 * bit)).sum()
}

/// The links between the vehicles of one instant.
struct Network<'a> {
    links: Links,
    max_hops: u32,
    range_m: f64,
    places: &'a [Place],
    positions: Positions,
    /// By vehicle. A list is whole once the vehicle is surveyed, which it is when a search first goes on from it.
    neighbours: Vec<Vec<Word>>,
    is_surveyed: Vec<bool>,
    /// By word, during a search: the vehicles that it has found, and those that it has gone on from.
    found: Vec<[u64; 2]>,
    touched: Vec<u32>,
}

impl<'a> Network<'a> {
    fn new(links: Links, max_hops: u32, places: &'a [Place]) -> Self {
        let mut positions = Positions::new(links.range_m());
        positions.update((0..).map(NodeId).zip(places.iter().copied()));
        Self {
            range_m: links.reach(0.0).range_m(),
            links,
            max_hops,
            places,
            positions,
            neighbours: vec![Vec::new(); places.len()],
            is_surveyed: vec![false; places.len()],
            found: vec![[0; 2]; places.len().div_ceil(64)],
            touched: Vec::new(),
        }
    }

    /// Links are the same both ways, so those to the vehicles that were surveyed before are known.
    fn survey(&mut self, own: usize) {
        if std::mem::replace(&mut self.is_surveyed[own], true) {
            return;
        }
        let viewpoint = self.links.seen_from(self.places[own]);
        let near = self.positions.within(self.places[own].position, self.range_m).map(|(node, _)| node.index());
        for other in near.filter(|&other| !self.is_surveyed[other] && viewpoint.is_linked(self.places[other])) {
            for (from, to) in [(own, other), (other, own)] {
                match self.neighbours[from].iter_mut().rfind(|(word, _)| *word as usize == to / 64) {
                    Some((_, bits)) => *bits |= 1 << (to % 64),
                    None => self.neighbours[from].push(((to / 64) as u32, 1 << (to % 64))),
                }
            }
        }
    }

    /// The vehicles that have a path to a unit `at` this point.
    fn within_hops(&mut self, at: Point, reach: &Reach) -> impl Iterator<Item = Word> {
        let find = |found: &mut [[u64; 2]], touched: &mut Vec<u32>, (word, bits): Word| {
            touched.extend((found[word as usize][0] == 0).then_some(word));
            found[word as usize][0] |= bits;
        };
        let viewpoint = self.links.seen_from(Place::surface(at));
        for (node, _) in self
            .positions
            .within(at, reach.range_m())
            .filter(|(node, _)| viewpoint.reaches(self.places[node.index()], reach))
        {
            find(&mut self.found, &mut self.touched, (node.0 / 64, 1 << (node.0 % 64)));
        }
        for _ in 1..self.max_hops {
            let newest = |&word: &u32| {
                let [all, done] = &mut self.found[word as usize];
                (word, *all & !std::mem::replace(done, *all))
            };
            for (word, bits) in self.touched.iter().map(newest).collect::<Vec<Word>>() {
                for own in bits_of(bits).map(|bit| 64 * word as usize + bit) {
                    self.survey(own);
                    self.neighbours[own].iter().for_each(|&next| find(&mut self.found, &mut self.touched, next));
                }
            }
        }
        self.touched.drain(..).map(|word| (word, std::mem::take(&mut self.found[word as usize])[0]))
    }
}
