//! Joins the member ways of a multipolygon into outlines and holes.

use geo::{Area, Contains, InteriorPoint, LineString, MultiPolygon, Polygon};

use crate::Point;

/// `None` unless every way is part of a closed ring whose nodes all exist.
/// Roles are often wrong, so a ring is a hole because it lies within an outline.
pub(super) fn assemble(mut ways: Vec<&[i64]>, locate: &impl Fn(i64) -> Option<Point>) -> Option<MultiPolygon> {
    ways.sort_unstable();
    ways.dedup();
    let mut rings = Vec::new();
    while let Some(first) = ways.pop() {
        let mut nodes = first.to_vec();
        while nodes.first() != nodes.last() {
            let next = ways.swap_remove(ways.iter().position(|way| [way.first(), way.last()].contains(&nodes.last()))?);
            if next.first() == nodes.last() {
                nodes.extend(&next[1..]);
            } else {
                nodes.extend(next.iter().rev().skip(1));
            }
        }
        if nodes.len() < 4 {
            return None;
        }
        let ring: Option<LineString> = nodes.iter().map(|&node| locate(node).map(|point| point.to_array())).collect();
        rings.push(Polygon::new(ring?, Vec::new()));
    }

    rings.sort_by(|one, other| other.unsigned_area().total_cmp(&one.unsigned_area()));
    let mut polygons: Vec<Polygon> = Vec::new();
    for ring in rings {
        match polygons.iter_mut().find(|polygon| ring.interior_point().is_some_and(|point| polygon.contains(&point))) {
            Some(polygon) => polygon.interiors_push(ring.into_inner().0),
            None => polygons.push(ring),
        }
    }
    (!polygons.is_empty()).then_some(MultiPolygon(polygons))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nodes 10 to 13 are the corners of a square of side 10, nodes 60 to 63 of one of side 60, and so on.
    fn locate(node: i64) -> Option<Point> {
        let corner = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].get(node as usize % 10)?;
        Some(Point::from(*corner) * (node / 10 * 5) as f64)
    }

    #[test]
    fn open_ways_in_any_direction_close_round_a_hole_with_an_island() {
        let ways: Vec<&[i64]> = vec![&[30, 31, 32, 33, 30], &[60, 61, 62], &[10, 11, 12, 13, 10], &[60, 63, 62]];
        assert_eq!(assemble(ways, &locate).unwrap().unsigned_area(), 3600.0 - 900.0 + 100.0);
    }

    #[test]
    fn open_ring_or_missing_node_gives_no_building() {
        assert!(assemble(vec![&[60, 61, 62, 63]], &locate).is_none());
        assert!(assemble(vec![&[60, 61, 69, 60]], &locate).is_none());
    }
}
