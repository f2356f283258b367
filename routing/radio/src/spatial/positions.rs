//! Where the nodes are at one instant, in a grid whose rows are contiguous arrays.

use std::ops::Range;
use std::sync::OnceLock;

use streetlink_mapdata::{Bounds, NodeId, Place, Point};

#[derive(Debug)]
pub struct Positions {
    /// By node; `None` for one that does not exist now.
    places: Vec<Option<Place>>,
    present: Vec<NodeId>,
    wanted_cell_m: f64,
    /// Made for the first search after a move.
    grid: OnceLock<Grid>,
}

#[derive(Debug)]
struct Grid {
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
    /// Suits searches within about `range_m`.
    pub fn new(range_m: f64) -> Self {
        Self { places: Vec::new(), present: Vec::new(), wanted_cell_m: (range_m / 2.0).max(1.0), grid: OnceLock::new() }
    }

    /// Sets the place of every node that exists.
    pub fn update(&mut self, places: impl Iterator<Item = (NodeId, Place)>) {
        self.present.drain(..).for_each(|node| self.places[node.index()] = None);
        for (node, place) in places {
            if node.index() >= self.places.len() {
                self.places.resize(node.index() + 1, None);
            }
            self.places[node.index()] = Some(place);
            self.present.push(node);
        }
        self.grid.take();
    }

    #[inline]
    pub fn place(&self, node: NodeId) -> Option<Place> {
        self.places.get(node.index()).copied().flatten()
    }

    /// Those that exist.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.present.iter().copied()
    }

    pub fn present(&self) -> impl DoubleEndedIterator<Item = (NodeId, Place)> {
        self.present.iter().filter_map(|&node| Some((node, self.place(node)?)))
    }

    /// As [`Self::present`], with neighbours mostly next to each other.
    pub fn by_place(&self) -> impl Iterator<Item = (NodeId, Place)> {
        self.grid.get_or_init(|| Grid::new(self)).nodes.iter().filter_map(|&node| Some((node, self.place(node)?)))
    }

    /// Every node within `radius_m` of `centre`, with its squared distance.
    #[inline]
    pub fn within(&self, centre: Point, radius_m: f64) -> impl Iterator<Item = (NodeId, f64)> {
        let grid = self.grid.get_or_init(|| Grid::new(self));
        let rows =
            grid.spans(centre, radius_m).flat_map(|span| grid.nodes[span.clone()].iter().zip(&grid.points[span]));
        rows.map(move |(node, point)| (*node, point.distance_squared(centre)))
            .filter(move |(_, squared)| *squared <= radius_m * radius_m)
    }
}

impl Grid {
    fn new(positions: &Positions) -> Self {
        let count = positions.present.len();
        let bounds = Bounds::of(positions.present().map(|(_, place)| place.position));
        let bounds = bounds.unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO });
        // Cells grow so that scattered nodes need at most a few cells each.
        let (most_cells, size) = (4.0 * count as f64 + 64.0, bounds.size());
        let cell_m = positions
            .wanted_cell_m
            .max((size.element_product() / most_cells).sqrt())
            .max(size.max_element() / most_cells);
        let (columns, rows) = ((size.x / cell_m) as usize + 1, (size.y / cell_m) as usize + 1);
        let (starts, nodes, points) = (vec![0; columns * rows + 1], vec![NodeId(0); count], vec![Point::ZERO; count]);
        let mut grid = Self { cell_m, origin: bounds.min, columns, rows, starts, nodes, points };
        for (_, place) in positions.present() {
            let cell = grid.cell_of(place.position);
            grid.starts[cell] += 1;
        }
        for cell in 1..grid.starts.len() {
            grid.starts[cell] += grid.starts[cell - 1];
        }
        for (node, place) in positions.present().rev() {
            let cell = grid.cell_of(place.position);
            grid.starts[cell] -= 1;
            let slot = grid.starts[cell] as usize;
            (grid.nodes[slot], grid.points[slot]) = (node, place.position);
        }
        grid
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
            positions.update(
                (0..count).filter(|index| index % 7 != 3).map(|index| (NodeId(index), Place::surface(point()))),
            );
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
