//! Whether a wall stands between one point and others that are asked for one by one.

use std::cell::{Cell, OnceCell};

use streetlink_mapdata::{Point, Wall, Walls};

const SECTORS: usize = 32;

/// The wall that last stopped a ray from one point in each direction. Vehicles bunch, so it often stops the next ray too.
#[derive(Default)]
pub(crate) struct RecentWalls(OnceCell<[Cell<Wall>; SECTORS]>);

impl RecentWalls {
    #[inline]
    pub(crate) fn any_between(&self, walls: &Walls, from: Point, to: Point) -> bool {
        let remember = |wall| self.0.get_or_init(Default::default)[sector(to - from)].set(wall);
        self.0.get().is_some_and(|recent| recent[sector(to - from)].get().stands_between(from, to))
            || walls.any_between(from, to).map(remember).is_some()
    }
}

/// Numbers directions without trigonometry; the sectors need not be equally wide.
#[inline]
fn sector(direction: Point) -> usize {
    let across = (1.0 + direction.x / direction.abs().element_sum()) * (SECTORS / 4) as f64;
    (across as usize).min(SECTORS / 2 - 1) + if direction.y > 0.0 { SECTORS / 2 } else { 0 }
}
