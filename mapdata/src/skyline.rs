//! The walls of a map with their heights, for lines that may pass over or under them.

use std::ops::ControlFlow;

use crate::buildings::crossing;
use crate::segment_grid::SegmentGrid;
use crate::{Bounds, Landscape, Point};

const CELL_M: f64 = 20.0;
/// On a slope, a building still rises this far above the ground at its highest corner.
const LEAST_RISE_M: f64 = 2.5;

#[derive(Debug)]
pub struct Skyline {
    grid: SegmentGrid,
    /// By wall.
    owners: Vec<u32>,
    /// By building: the elevations of its underside and of its roof.
    spans_m: Vec<[f64; 2]>,
}

/// Where a line on the map crosses the outline of a building.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WallCrossing {
    /// From 0 at the start of the line to 1 at its end.
    pub share: f64,
    pub goes_in: bool,
    pub building: u32,
    /// The elevation of the building's underside, which is minus infinity for one that stands on the ground.
    pub base_m: f64,
    /// That of its roof.
    pub top_m: f64,
}

impl Skyline {
    pub fn new(landscape: &Landscape) -> Self {
        let (mut walls, mut owners, mut spans_m) = (Vec::new(), Vec::new(), Vec::new());
        for building in &landscape.map().buildings {
            let Some(height) = building.height() else { continue };
            let rings: Vec<Vec<Point>> = building.rings().collect();
            let corners = || rings.iter().flatten().copied();
            let Some(bounds) = Bounds::of(corners()) else { continue };
            let ground_m = landscape.ground_m(bounds.centre());
            let highest_m = corners().map(|corner| landscape.ground_m(corner)).fold(ground_m, f64::max);
            let top_m = (ground_m + height.top_m).max(highest_m + height.top_m.min(LEAST_RISE_M));
            walls.extend(rings.iter().flat_map(|ring| ring.array_windows().copied()));
            owners.resize(walls.len(), spans_m.len() as u32);
            spans_m.push([if height.base_m > 0.0 { ground_m + height.base_m } else { f64::NEG_INFINITY }, top_m]);
        }
        Self { grid: SegmentGrid::new(&walls, CELL_M, 1e-3), owners, spans_m }
    }

    /// Visits every crossing of a line once, roughly in their order, until `visit` breaks off.
    #[inline]
    pub fn walk(
        &self,
        from: Point,
        to: Point,
        mut visit: impl FnMut(WallCrossing) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.grid.walk_cells(from, to, |cell, part| {
            for (index, wall) in self.grid.segments_in(cell).iter().enumerate() {
                if let Some((share, step)) = crossing(from, to, wall).filter(|(share, _)| part.contains(share)) {
                    let building = self.owners[self.grid.index_of(cell, index)];
                    let [base_m, top_m] = self.spans_m[building as usize];
                    visit(WallCrossing { share, goes_in: step > 0, building, base_m, top_m })?;
                }
            }
            ControlFlow::Continue(())
        })
    }
}
