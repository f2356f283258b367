//! A study area of any shape, such as a district.

use std::path::Path;

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use crate::area::{self, DEGREE_M, wrapped};
use crate::gis::{Layer, LayerContext, Shape, Wanted};
use crate::table::titles;
use crate::{Area, InputError, LonLat, Point, Remedy};

/// Districts often end on the middle of a street. One that stays this near to the edge is kept whole.
const ALONG_THE_EDGE_M: f64 = 5.0;

/// The union of some polygons, which may have holes.
#[derive(Debug)]
pub struct Boundary {
    /// The box round it.
    pub area: Area,
    pub rings: Vec<Vec<LonLat>>,
    pub notes: Vec<String>,
    /// On a plane of roughly true metres, each with the number of its polygon.
    edges: RTree<GeomWithData<Line<[f64; 2]>, usize>>,
}

impl Boundary {
    /// Of all the polygons of a GIS file, or of those that have the name `district` in any column.
    pub fn open(file: &Path, district: Option<&str>, context: &LayerContext) -> Result<Self, InputError> {
        let is_polygon = |shape: &Shape| matches!(shape, Shape::Ring(_));
        let layer = Layer::open(
            file,
            &Wanted { noun: "polygon", takes: is_polygon, suits: |_| true },
            &LayerContext { is_on_earth: true, ..context.clone() },
        )?;
        let names =
            layer.column(|title| titles::has_word(title, "name nimi nom nombre nome naam namn navn").then_some(0));
        let mut examples: Vec<String> =
            layer.features.iter().take(8).map(|feature| InputError::excerpt(feature.cell(names.or(Some(0))))).collect();
        examples.dedup();
        let has_name = |cells: &[String]| {
            district.is_none_or(|name| cells.iter().any(|cell| cell.to_lowercase() == name.trim().to_lowercase()))
        };
        let ring = |shape: &Shape| shape.points().iter().map(|at| LonLat { lon: at.x, lat: at.y }).collect();
        let polygons: Vec<Vec<Vec<LonLat>>> = layer
            .features
            .iter()
            .filter(|feature| has_name(&feature.cells))
            .map(|feature| feature.shapes.iter().map(ring).collect())
            .collect();
        let mut notes = layer.notes.clone();
        if polygons.len() > 1 && district.is_none() {
            notes.push(format!(
                "The {} polygons of {} are taken together. {}.",
                polygons.len(),
                layer.name,
                Remedy::ChooseDistrict.with(examples.join(", "))
            ));
        }
        let fault = || match district.filter(|_| polygons.is_empty()) {
            Some(name) => InputError::new(
                &layer.name,
                format!("no polygon has the name `{}`", InputError::excerpt(name)),
                Remedy::ChooseDistrict.with(examples.join(", ")),
            ),
            None => InputError::new(&layer.name, "its polygons have no area", "Export them again"),
        };
        Ok(Self { notes, ..Self::new(&polygons).ok_or_else(fault)? })
    }

    /// Each polygon is its outlines and holes, in any order. `None` if they have no extent.
    pub fn new(polygons: &[Vec<Vec<LonLat>>]) -> Option<Self> {
        let area = Area::around(polygons.iter().flatten().flatten().copied())
            .filter(|area| area.fault().is_none())?
            .padded(ALONG_THE_EDGE_M);
        let mut edges = Vec::new();
        for (index, ring) in
            polygons.iter().enumerate().flat_map(|(index, rings)| rings.iter().map(move |ring| (index, ring)))
        {
            let pairs = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(from, to)| from != to);
            edges.extend(pairs.map(|(&from, &to)| {
                GeomWithData::new(Line::new(flat(area, from).into(), flat(area, to).into()), index)
            }));
        }
        Some(Self { area, rings: polygons.concat(), notes: Vec::new(), edges: RTree::bulk_load(edges) })
    }

    pub fn contains(&self, at: LonLat) -> bool {
        let at = flat(self.area, at);
        self.encloses(at) || self.is_near_the_edge(at)
    }

    /// By the number of each polygon's edges that lie due east.
    fn encloses(&self, at: Point) -> bool {
        let mut odd = Vec::new();
        for edge in self.edges.locate_in_envelope_intersecting(AABB::from_corners(at.to_array(), [f64::MAX, at.y])) {
            let (from, to) = (Point::from(edge.geom().from), Point::from(edge.geom().to));
            if (from.y > at.y) != (to.y > at.y) && from.lerp(to, (at.y - from.y) / (to.y - from.y)).x > at.x {
                match odd.iter().position(|&polygon| polygon == edge.data) {
                    Some(index) => _ = odd.swap_remove(index),
                    None => odd.push(edge.data),
                }
            }
        }
        !odd.is_empty()
    }

    fn is_near_the_edge(&self, at: Point) -> bool {
        self.edges.locate_within_distance(at.to_array(), ALONG_THE_EDGE_M.powi(2)).next().is_some()
    }

    pub(crate) fn clip(&self, line: &[(i64, LonLat)], new_key: &mut impl FnMut() -> i64) -> Vec<Vec<(i64, LonLat)>> {
        area::clip(line, new_key, |from, to| self.shares_inside(flat(self.area, from), flat(self.area, to)))
    }

    fn shares_inside(&self, from: Point, to: Point) -> Vec<[f64; 2]> {
        let near = self.edges.locate_in_envelope_intersecting(AABB::from_corners(from.to_array(), to.to_array()));
        let crossings = near
            .filter_map(|edge| crate::buildings::crossing(from, to, &[edge.geom().from.into(), edge.geom().to.into()]));
        let mut shares: Vec<f64> = crossings.map(|(share, _)| share).chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        let mut inside: Vec<[f64; 2]> = Vec::new();
        for &[start, end] in shares.array_windows() {
            let spots = [start.midpoint(end), start, end].map(|share| from.lerp(to, share));
            if self.encloses(spots[0]) || spots.iter().all(|&spot| self.is_near_the_edge(spot)) {
                match inside.last_mut().filter(|last| last[1] == start) {
                    Some(last) => last[1] = end,
                    None => inside.push([start, end]),
                }
            }
        }
        inside
    }
}

fn flat(area: Area, at: LonLat) -> Point {
    DEGREE_M * Point::new(wrapped(at.lon - area.west) * area.south.to_radians().cos(), at.lat - area.south)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(west: f64, south: f64, side: f64) -> Vec<LonLat> {
        [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)]
            .map(|(east, north)| LonLat { lon: west + east, lat: south + north })
            .into()
    }

    #[test]
    fn road_is_cut_at_a_hole_but_not_between_two_districts_nor_along_an_edge() {
        let boundary =
            Boundary::new(&[vec![square(0.0, 0.0, 0.3), square(0.1, 0.1, 0.1)], vec![square(0.3, 0.0, 0.3)]]).unwrap();
        let spans = |lat: f64, ends: [f64; 2]| {
            let parts =
                boundary.clip(&[(1, LonLat { lon: ends[0], lat }), (2, LonLat { lon: ends[1], lat })], &mut || 0);
            parts
                .iter()
                .map(|part| part.iter().map(|(_, at)| (1e3 * at.lon).round() / 1e3).collect())
                .collect::<Vec<Vec<f64>>>()
        };
        assert_eq!(spans(0.15, [-1.0, 1.0]), [[0.0, 0.1], [0.2, 0.6]]);
        assert_eq!(spans(-0.00002, [0.1, 0.5]), [[0.1, 0.5]]);
        assert!(spans(-0.0001, [0.1, 0.5]).is_empty());
        assert_eq!(
            [0.05, 0.15, 0.3, 0.7].map(|lon| boundary.contains(LonLat { lon, lat: 0.15 })),
            [true, false, true, false]
        );
    }
}
