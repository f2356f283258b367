//! Where the nodes are at one instant, in a grid whose rows are contiguous arrays.

use std::ops::Range;

use streetlink_mapdata::{Bounds, NodeId, Place, Point};

#[derive(Debug)]
pub struct Positions {
    /// By node; `None` for one that does not exist now.
    places: Vec<Option<Place>>,
    wanted_cell_m: f64,
    cell_m: f64,
    origin: Point,
    columns: usize,
    rows: usize,
    /// Where each cell starts in `nodes` and `points`, and one more entry for the end.
    starts: Vec<u32>,
    nodes: Vec<NodeId>,
    points: Vec<Point>,
}

impl Positions {
    /// A grid that suits searches within about `range_m`.
    pub fn new(range_m: f64) -> Self {
        let cell_m = (range_m / 2.0).max(1.0);
        Self {
            places: Vec::new(),
            wanted_cell_m: cell_m,
            cell_m,
            origin: Point::ZERO,
            columns: 1,
            rows: 1,
            starts: vec![0, 0],
            nodes: Vec::new(),
            points: Vec::new(),
        }
    }

    /// Takes the place of every node, in the order of their ids.
    pub fn update(&mut self, places: impl Iterator<Item = Option<Place>>) {
        self.places.clear();
        self.places.extend(places);
        let count = self.present().count();
        let bounds = Bounds::of(self.present().map(|(_, place)| place.position));
        let bounds = bounds.unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO });
        // Cells grow so that scattered nodes need at most a few cells each.
        let most_cells = 4.0 * count as f64 + 64.0;
        let size = bounds.size();
        self.cell_m =
            self.wanted_cell_m.max((size.element_product() / most_cells).sqrt()).max(size.max_element() / most_cells);
        self.origin = bounds.min;
        (self.columns, self.rows) = ((size.x / self.cell_m) as usize + 1, (size.y / self.cell_m) as usize + 1);

        let mut starts = std::mem::take(&mut self.starts);
        starts.clear();
        starts.resize(self.columns * self.rows + 1, 0);
        for (_, place) in self.present() {
            starts[self.cell_of(place.position)] += 1;
        }
        for cell in 1..starts.len() {
            starts[cell] += starts[cell - 1];
        }
        self.nodes.resize(count, NodeId(0));
        self.points.resize(count, Point::ZERO);
        for index in (0..self.places.len()).rev() {
            let Some(place) = self.places[index] else { continue };
            let slot = &mut starts[self.cell_of(place.position)];
            *slot -= 1;
            (self.nodes[*slot as usize], self.points[*slot as usize]) = (NodeId::new(index), place.position);
        }
        self.starts = starts;
    }

    #[inline]
    pub fn place(&self, node: NodeId) -> Option<Place> {
        self.places.get(node.index()).copied().flatten()
    }

    pub fn present(&self) -> impl Iterator<Item = (NodeId, Place)> {
        self.places.iter().enumerate().filter_map(|(index, place)| Some((NodeId::new(index), (*place)?)))
    }

    /// Every node within `radius_m` of `centre`, with its squared distance.
    #[inline]
    pub fn within(&self, centre: Point, radius_m: f64) -> impl Iterator<Item = (NodeId, f64)> {
        let rows =
            self.spans(centre, radius_m).flat_map(|span| self.nodes[span.clone()].iter().zip(&self.points[span]));
        rows.map(move |(node, point)| (*node, point.distance_squared(centre)))
            .filter(move |(_, squared)| *squared <= radius_m * radius_m)
    }

    /// For each row of cells that a disc touches, the slots of the cells that it touches.
    #[inline]
    fn spans(&self, centre: Point, radius_m: f64) -> impl Iterator<Item = Range<usize>> {
        let (at, radius) = ((centre - self.origin) / self.cell_m, radius_m / self.cell_m + 1e-9);
        let clamp = |value: f64, count: usize| (value as usize).min(count - 1);
        (clamp(at.y - radius, self.rows)..=clamp(at.y + radius, self.rows)).map(move |row| {
            let rise = (row as f64 - at.y).max(at.y - (row + 1) as f64).max(0.0);
            let half = (radius * radius - rise * rise).max(0.0).sqrt();
            let [first, last] = [at.x - half, at.x + half].map(|x| row * self.columns + clamp(x, self.columns));
            self.starts[first] as usize..self.starts[last + 1] as usize
        })
    }

    fn cell_of(&self, position: Point) -> usize {
        let at = (position - self.origin) / self.cell_m;
        (at.y as usize).min(self.rows - 1) * self.columns + (at.x as usize).min(self.columns - 1)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn search_equals_a_scan_of_all_nodes() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(5);
        let mut positions = Positions::new(100.0);
        for (count, size) in [(0, Point::ONE), (1, Point::ONE), (300, Point::splat(900.0)), (200, Point::new(1e7, 0.0))]
        {
            let mut point = || Point::new(rng.random(), rng.random()) * size;
            positions.update((0..count).map(|index| (index % 7 != 3).then(|| Place::surface(point()))));
            for radius_m in [10.0, 120.0, 700.0, 1e6].repeat(20) {
                let centre = point() * 1.4 - 0.2 * size;
                let mut found: Vec<NodeId> = positions.within(centre, radius_m).map(|(node, _)| node).collect();
                found.sort();
                let scanned = positions.present().filter(|(_, place)| place.position.distance(centre) <= radius_m);
                assert_eq!(found, scanned.map(|(node, _)| node).collect::<Vec<_>>());
            }
        }
    }
}
