//! The hierarchy of squares that HLS and GLS lay over the area. Four squares make one of the next level.

use streetlink_mapdata::{Bounds, NodeId, Point, StreetMap};

use crate::api::errand::Square;

/// The smallest squares grow if a side would have more of them than this.
const MOST_CELLS: f64 = 1024.0;

/// Known to all nodes.
pub(super) struct Grid {
    origin: Point,
    cell_m: f64,
    /// The level of the square that holds all others.
    pub(super) top: u32,
    /// The cell of each stretch of street, or without streets every cell of the area. In rising order.
    inhabited: Vec<u32>,
}

/// Scatters ids, which follow the order in which vehicles appear. No two give the same number.
pub(super) fn hash(node: NodeId) -> u32 {
    node.0.wrapping_add(1).wrapping_mul(0x9E37_79B1)
}

impl Square {
    fn new(level: u32, [column, row]: [u32; 2]) -> Self {
        Self { level, code: (0..16).map(|bit| ((column >> bit & 1) | (row >> bit & 1) << 1) << (2 * bit)).sum() }
    }

    fn place(self) -> [u32; 2] {
        [0, 1].map(|axis| (0..16).map(|bit| (self.code >> (2 * bit + axis) & 1) << bit).sum())
    }

    /// The other three of its parent.
    pub(super) fn siblings(self) -> [Self; 3] {
        [1, 2, 3].map(|flip| Self { code: self.code ^ flip, ..self })
    }
}

impl Grid {
    pub(super) fn new(map: &StreetMap, area: Bounds, cell_m: f64) -> Self {
        let side_m = area.size().max_element() + 1.0;
        let cell_m = cell_m.max(side_m / MOST_CELLS);
        let top = (side_m / cell_m).log2().ceil().max(1.0) as u32;
        let mut grid = Self { origin: area.min, cell_m, top, inhabited: Vec::new() };
        let samples = map.graph.streets.iter().flat_map(|street| &street.samples);
        grid.inhabited = samples.map(|sample| grid.square_at(0, sample.place.position).code).collect();
        if grid.inhabited.is_empty() {
            let [columns, rows] = grid.square_at(0, area.max).place();
            grid.inhabited = (0..=columns)
                .flat_map(|column| (0..=rows).map(move |row| Square::new(0, [column, row]).code))
                .collect();
        }
        grid.inhabited.sort_unstable();
        grid
    }

    /// A position outside the grid belongs to the nearest square.
    pub(super) fn square_at(&self, level: u32, position: Point) -> Square {
        let cell =
            ((position - self.origin) / self.cell_m).to_array().map(|index| (index as u32).min((1 << self.top) - 1));
        Square::new(level, cell.map(|index| index >> level))
    }

    pub(super) fn holds(&self, square: Square, position: Point) -> bool {
        self.square_at(square.level, position) == square
    }

    pub(super) fn side_m(&self, square: Square) -> f64 {
        self.cell_m * f64::from(1 << square.level)
    }

    pub(super) fn centre(&self, square: Square) -> Point {
        self.origin + (Point::from(square.place().map(f64::from)) + 0.5) * self.side_m(square)
    }

    fn inhabited_in(&self, square: Square) -> &[u32] {
        let [from, to] = [square.code, square.code + 1]
            .map(|code| self.inhabited.partition_point(|cell| cell >> (2 * square.level) < code));
        &self.inhabited[from..to]
    }

    pub(super) fn is_inhabited(&self, square: Square) -> bool {
        !self.inhabited_in(square).is_empty()
    }

    /// The cell of a region that keeps a node's position. The more street a cell has, the likelier it is.
    pub(super) fn responsible_cell(&self, node: NodeId, region: Square) -> Square {
        let (cells, share) = (self.inhabited_in(region), |count: u64| (u64::from(hash(node)) * count) >> 32);
        let any = || (region.code << (2 * region.level)) + share(1 << (2 * region.level)) as u32;
        Square { level: 0, code: cells.get(share(cells.len() as u64) as usize).copied().unwrap_or_else(any) }
    }

    /// The inhabited cells round a cell, those at its sides first.
    pub(super) fn neighbours(&self, cell: Square) -> impl Iterator<Item = Square> {
        let [column, row] = cell.place();
        let steps = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)].into_iter();
        let cells = steps.filter_map(move |(east, north)| {
            Some(Square::new(0, [column.checked_add_signed(east)?, row.checked_add_signed(north)?]))
        });
        cells.filter(|cell| self.is_inhabited(*cell))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn responsible_cell_lies_in_its_region_and_has_a_street_if_the_region_has_any() {
        let map = crate::api::test_bench::map_of(&[&[(0.0, 0.0), (1500.0, 0.0)], &[(1500.0, 0.0), (1500.0, 1500.0)]]);
        let grid = Grid::new(&map, map.bounds().unwrap(), 200.0);
        assert_eq!(grid.top, 3);
        for (id, level) in (0..300).flat_map(|id| (1..=3).map(move |level| (id, level))) {
            let position = Point::new(f64::from(id * 37 % 1500), f64::from(id * 91 % 1500));
            let region = grid.square_at(level, position);
            assert!((grid.centre(region) - position).abs().max_element() <= grid.side_m(region) / 2.0);
            let centre = grid.centre(grid.responsible_cell(NodeId(id), region));
            assert!(grid.holds(region, centre) && (centre.y < 200.0 || centre.x > 1400.0) == grid.is_inhabited(region));
        }
    }
}
