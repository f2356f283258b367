//! The ground, the woods and the buildings under a link, as seen from its side.

use std::ops::ControlFlow;

use streetlink_mapdata::{Point, WallCrossing, Wood};

use crate::{Links, SignalPath};

/// Every point is a distance along the way and an elevation, in metres. A way round a corner is folded out flat.
#[derive(Clone, Debug, Default)]
pub struct SideView {
    pub length_m: f64,
    pub ground: Vec<[f64; 2]>,
    /// Each by its lower left and its upper right corner.
    pub woods: Vec<[[f64; 2]; 2]>,
    pub buildings: Vec<[[f64; 2]; 2]>,
    /// The signal's way, from one antenna to the other.
    pub way: Vec<[f64; 2]>,
    /// How far along it the corner is.
    pub corner_m: Option<f64>,
}

impl SideView {
    /// The lowest and the highest elevation to show, at least 12 m apart.
    pub fn span_m(&self) -> [f64; 2] {
        let tops = self.woods.iter().chain(&self.buildings).map(|[_, top]| top).chain(&self.ground).chain(&self.way);
        let low_m = self.ground.iter().map(|point| point[1]).fold(f64::MAX, f64::min);
        [low_m, tops.map(|point| point[1]).fold(low_m + 12.0, f64::max)]
    }

    pub fn ground_at(&self, distance_m: f64) -> f64 {
        height_on(&self.ground, distance_m)
    }

    pub fn way_at(&self, distance_m: f64) -> f64 {
        height_on(&self.way, distance_m)
    }
}

fn height_on(line: &[[f64; 2]], distance_m: f64) -> f64 {
    match line.split_at(line.partition_point(|point| point[0] < distance_m)) {
        ([.., before], [after, ..]) => {
            before[1] + (after[1] - before[1]) * (distance_m - before[0]) / (after[0] - before[0])
        }
        ([.., only], []) | ([], [only, ..]) => only[1],
        ([], []) => 0.0,
    }
}

impl Links {
    /// Of the `path` between these ends.
    pub fn side_view(&self, [from, to]: [Point; 2], path: &SignalPath) -> SideView {
        let (landscape, mut view) = (self.obstruction.landscape(), SideView::default());
        let stops: Vec<Point> = [from].into_iter().chain(path.corner).chain([to]).collect();
        for &[start, end] in stops.array_windows() {
            let (start_m, leg_m) = (view.length_m, start.distance(end));
            view.ground.push([start_m, landscape.ground_m(start)]);
            for sample in landscape.samples(start, end) {
                let (at_m, half_m) = (start_m + sample.share * leg_m, sample.length_m / 2.0);
                view.ground.push([at_m, sample.ground_m]);
                let trees = [[at_m - half_m, sample.ground_m], [at_m + half_m, sample.ground_m + Wood::HEIGHT_M]];
                view.woods.extend((sample.is_wooded && self.obstruction.sees_heights()).then_some(trees));
            }
            // The legs to a corner run down the middle of their streets, so what their straight lines clip is not in the way.
            let mut walls: Vec<WallCrossing> = Vec::new();
            let _ = self.obstruction.skyline().walk(start, end, |wall| {
                walls.extend(Some(wall).filter(|wall| path.corner.is_none() || wall.base_m.is_finite()));
                ControlFlow::Continue(())
            });
            walls.sort_by(|one, other| one.building.cmp(&other.building).then(one.share.total_cmp(&other.share)));
            for (index, wall) in walls.iter().enumerate() {
                let is_of_same = |other: &&WallCrossing| other.building == wall.building;
                let shares = match wall.goes_in {
                    true => [wall.share, walls.get(index + 1).filter(is_of_same).map_or(1.0, |next| next.share)],
                    false if walls[..index].last().filter(is_of_same).is_none() => [0.0, wall.share],
                    false => continue,
                };
                let foot_m = shares.map(|share| landscape.ground_m(start.lerp(end, share)));
                let base_m = wall.base_m.max(foot_m[0].min(foot_m[1]));
                view.buildings.push([[start_m + shares[0] * leg_m, base_m], [start_m + shares[1] * leg_m, wall.top_m]]);
            }
            view.length_m += leg_m;
        }
        view.ground.push([view.length_m, landscape.ground_m(to)]);
        view.corner_m = path.corner.map(|corner| from.distance(corner));
        let at_corner = path.corner.zip(view.corner_m).map(|(corner, at_m)| {
            let heights_m = [0, 1].map(|end| path.antenna_m[end] - landscape.surface_m([from, to][end]));
            [
                at_m,
                landscape.surface_m(corner)
                    + heights_m[0]
                    + (heights_m[1] - heights_m[0]) * at_m / view.length_m.max(1e-9),
            ]
        });
        let bend = at_corner.or(path.peak.map(|(share, elevation_m)| [share * view.length_m, elevation_m]));
        view.way =
            [[0.0, path.antenna_m[0]]].into_iter().chain(bend).chain([[view.length_m, path.antenna_m[1]]]).collect();
        view
    }
}
