//! Makes the sea from coastlines, which have the water on their right and are cut off where an extract ends.
//!
//! The lines are joined and cut to a frame. From where one leaves the frame, the sea's outline follows the frame clockwise to where the next one enters.

use geo::{Contains, Polygon, Winding};

use super::line_of;
use crate::{Bounds, Point};

/// Lines that end where another starts become one.
pub(crate) fn joined(mut lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut whole = Vec::new();
    while let Some(mut line) = lines.pop() {
        while line.first() != line.last() {
            if let Some(next) = lines.iter().position(|other| other.first() == line.last()) {
                line.extend(lines.swap_remove(next).into_iter().skip(1));
            } else if let Some(before) = lines.iter().position(|other| other.last() == line.first()) {
                line.splice(..1, lines.swap_remove(before));
            } else {
                break;
            }
        }
        whole.push(line);
    }
    whole
}

/// Of lines that are [`joined`].
pub(crate) fn sea(lines: &[Vec<Point>], frame: Bounds) -> Vec<Polygon> {
    let (rings, mut open): (Vec<_>, Vec<_>) =
        lines.iter().flat_map(|line| inside(line, frame)).partition(|line| line.first() == line.last());
    let corners = [Point::new(frame.min.x, frame.max.y), frame.max, Point::new(frame.max.x, frame.min.y), frame.min];
    // The nearest point of the frame, and how far round that is from its north-west corner, in sides.
    let on_frame = |at: Point| {
        let sides = (0..4).map(|side| {
            let [from, to] = [corners[side], corners[(side + 1) % 4]];
            let near = crate::geometry::nearest_on_segment(at, [from, to]);
            (near, side as f64 + near.distance(from) / from.distance(to))
        });
        sides.min_by(|one, other| one.0.distance(at).total_cmp(&other.0.distance(at))).unwrap_or_default()
    };
    let mut outlines = Vec::new();
    while let Some(first) = open.pop() {
        let (start, mut outline) = (on_frame(first[0]), first);
        loop {
            let (end, round) = on_frame(outline[outline.len() - 1]);
            let ahead = |other: f64| (other - round).rem_euclid(4.0);
            let entries =
                open.iter().enumerate().map(|(index, line)| (on_frame(line[0]), Some(index))).chain([(start, None)]);
            let ((entry, other), next) =
                entries.min_by(|one, other| ahead(one.0.1).total_cmp(&ahead(other.0.1))).unwrap_or((start, None));
            let passed = (round.floor() as usize + 1..).take_while(|&corner| corner as f64 - round < ahead(other));
            outline.extend([end].into_iter().chain(passed.map(|corner| corners[corner % 4])).chain([entry]));
            let Some(next) = next else { break };
            outline.extend(open.swap_remove(next));
        }
        outlines.push(line_of(&outline));
    }
    let (lagoons, islands): (Vec<_>, Vec<_>) = rings.iter().map(|ring| line_of(ring)).partition(Winding::is_cw);
    if outlines.is_empty() && !islands.is_empty() {
        outlines.push(line_of(&corners));
    }
    let with_islands = |outline| {
        let mut water = Polygon::new(outline, Vec::new());
        let own: Vec<_> = islands.iter().filter(|island| water.contains(&island[0])).cloned().collect();
        own.into_iter().for_each(|island| water.interiors_push(island));
        water
    };
    outlines.into_iter().chain(lagoons).map(with_islands).collect()
}

/// The parts of a line in the frame, each with at least two points. A ring stays one only if all of it is inside.
fn inside(line: &[Point], frame: Bounds) -> Vec<Vec<Point>> {
    let (mut parts, mut is_open): (Vec<Vec<Point>>, _) = (Vec::new(), false);
    for &[from, to] in line.array_windows() {
        let shares = crate::geometry::shares_within(frame, [from, to]);
        if let Some([enters, leaves]) = shares {
            let at = |share: f64| if share == 1.0 { to } else { from.lerp(to, share) };
            match parts.last_mut().filter(|_| is_open && enters == 0.0) {
                Some(part) => part.push(at(leaves)),
                None => parts.push(vec![at(enters), at(leaves)]),
            }
        }
        is_open = shares.is_some_and(|[_, leaves]| leaves == 1.0);
    }
    joined(parts)
}

#[cfg(test)]
mod tests {
    use geo::Area;

    use super::*;

    fn sea_m2(lines: &[&[(f64, f64)]]) -> f64 {
        let lines = joined(lines.iter().map(|line| line.iter().map(|&at| Point::from(at)).collect()).collect());
        sea(&lines, Bounds { min: Point::ZERO, max: Point::splat(100.0) })
            .iter()
            .map(Area::unsigned_area)
            .sum::<f64>()
            .round()
    }

    #[test]
    fn sea_lies_on_the_right_of_its_coast_whatever_cuts_that() {
        let island: &[(f64, f64)] = &[(10.0, 10.0), (20.0, 10.0), (20.0, 20.0), (10.0, 20.0), (10.0, 10.0)];
        assert_eq!(sea_m2(&[&[(50.0, 30.0), (150.0, 30.0)], &[(-50.0, 30.0), (50.0, 30.0)], island]), 2900.0);
        assert_eq!(sea_m2(&[&[(150.0, 30.0), (-50.0, 30.0)]]), 7000.0);
        // One that breaks off near the frame, a strait, an island alone, and one that the frame cuts.
        assert_eq!(sea_m2(&[&[(5.0, 30.0), (97.0, 30.0)]]), 3000.0);
        assert_eq!(sea_m2(&[&[(-9.0, 60.0), (109.0, 60.0)], &[(109.0, 40.0), (-9.0, 40.0)]]), 2000.0);
        assert_eq!(sea_m2(&[island]), 9900.0);
        assert_eq!(sea_m2(&[&[(90.0, 10.0), (120.0, 10.0), (120.0, 20.0), (90.0, 20.0), (90.0, 10.0)]]), 9900.0);
    }
}
