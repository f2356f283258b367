//! A built city: a Manhattan grid of streets.

use serde::{Deserialize, Serialize};

use crate::{Building, Point, RoadClass, RoadTraits, StreetMap, Way};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Grid {
    /// The streets that run north, and those that run east.
    pub columns: u32,
    pub rows: u32,
    pub block_m: f64,
    /// How far the streets run on beyond the outer junctions.
    pub stub_m: f64,
    /// Whether one building fills each block, and the land round the grid.
    pub buildings: bool,
    pub street_width_m: f64,
    pub lanes: u32,
    pub speed_kmh: f64,
    pub signals: bool,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            columns: 5,
            rows: 5,
            block_m: 400.0,
            stub_m: 0.0,
            buildings: true,
            street_width_m: 20.0,
            lanes: 1,
            speed_kmh: 50.0,
            signals: false,
        }
    }
}

impl Grid {
    pub fn map(&self) -> StreetMap {
        let [xs, ys] = [self.columns, self.rows]
            .map(|count| (0..count).map(|line| f64::from(line) * self.block_m).collect::<Vec<_>>());
        let padded = |lines: &[f64], margin_m: f64| {
            let ends = [-margin_m, lines.last().unwrap_or(&0.0) + margin_m];
            if margin_m > 0.0 { [&ends[..1], lines, &ends[1..]].concat() } else { lines.to_vec() }
        };
        let traits = RoadTraits {
            class: RoadClass::Tertiary,
            speed_limit_mps: self.speed_kmh / 3.6,
            lanes_forward: self.lanes as u8,
            lanes_backward: self.lanes as u8,
            own_street: true,
            ..RoadTraits::default()
        };
        let way = |points: Vec<Point>| Way::through(&points, traits.clone());
        let north = xs.iter().map(|&x| way(padded(&ys, self.stub_m).iter().map(|&y| Point::new(x, y)).collect()));
        let east = ys.iter().map(|&y| way(padded(&xs, self.stub_m).iter().map(|&x| Point::new(x, y)).collect()));
        let ways: Vec<Way> = north.chain(east).collect();

        let crossings = xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point::new(x, y)));
        let signals: Vec<Point> = crossings.filter(|_| self.signals).collect();

        let (half_m, mut buildings) = (self.street_width_m / 2.0, Vec::new());
        let [edges_x, edges_y] = [&xs, &ys].map(|lines| padded(lines, self.stub_m.max(2.0 * self.street_width_m)));
        for (x, y) in
            edges_x.windows(2).flat_map(|x| edges_y.windows(2).map(move |y| (x, y))).filter(|_| self.buildings)
        {
            let (west, east, south, north) = (x[0] + half_m, x[1] - half_m, y[0] + half_m, y[1] - half_m);
            buildings
                .push(Building::solid(&[(west, south), (east, south), (east, north), (west, north)].map(Point::from)));
        }
        StreetMap::new(&ways, &signals, buildings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grid_has_its_streets_and_its_blocks_stop_only_lines_across_them() {
        let map = Grid { columns: 4, rows: 3, block_m: 100.0, ..Grid::default() }.map();
        let summary = map.summary();
        assert_eq!((summary.junctions, summary.streets, summary.street_km), (12, 17, 1.7));
        assert_eq!(
            [Point::new(300.0, 3.0), Point::splat(100.0)].map(|to| map.walls.between(Point::ZERO, to).walls),
            [0, 2]
        );
        let open = Grid { buildings: false, stub_m: 50.0, signals: true, ..Grid::default() }.map().summary();
        assert_eq!((open.buildings, open.junctions, open.signalised_junctions), (0, 45, 25));
    }
}
