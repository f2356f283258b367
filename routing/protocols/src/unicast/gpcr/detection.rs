//! How a node decides that it is at a junction, which makes it a coordinator (Füßler 2007, §4.4.2).

use streetlink_mapdata::Point;

use super::{Gpcr, Neighbour};
use crate::Node;
use crate::api::parameters::choice;

choice! {
    Detection {
        /// The neighbours do not lie on a line.
        Correlation,
        /// Two neighbours are in range of each other but do not hear each other.
        NeighbourTable,
        /// Both tests agree.
        Both,
        /// At least one of the tests says so.
        Either,
        /// The street map has a crossing here.
        Map,
    }
}

impl Detection {
    pub(super) fn needs_tables(self) -> bool {
        matches!(self, Self::NeighbourTable | Self::Both | Self::Either)
    }
}

pub(super) fn is_at_junction(node: &Node<'_, Gpcr>, neighbours: &[Neighbour]) -> bool {
    let positions = neighbours.iter().map(|neighbour| neighbour.position);
    let by_correlation = || linearity(positions.clone().chain([node.position])) < node.params.correlation_threshold;
    let by_tables = || has_hidden_pair(neighbours, node.range_m);
    match node.params.detection {
        Detection::Correlation => by_correlation(),
        Detection::NeighbourTable => by_tables(),
        Detection::Both => by_correlation() && by_tables(),
        Detection::Either => by_correlation() || by_tables(),
        Detection::Map => node.map.graph.is_at_crossing(node.position),
    }
}

/// From 0 for points that spread equally in all directions to 1 for points on a line.
///
/// This is the correlation coefficient of x and y on axes that run at 45° to the points' principal axis. On the
/// compass axes, as published, it is 0 for a street that runs due north.
fn linearity(points: impl Iterator<Item = Point> + Clone) -> f64 {
    let mean = points.clone().sum::<Point>() / points.clone().count() as f64;
    let (mut spread, mut covariance) = (Point::ZERO, 0.0);
    for offset in points.map(|point| point - mean) {
        spread += offset * offset;
        covariance += offset.x * offset.y;
    }
    if spread == Point::ZERO { 1.0 } else { (spread.x - spread.y).hypot(2.0 * covariance) / (spread.x + spread.y) }
}

fn has_hidden_pair(neighbours: &[Neighbour], range_m: f64) -> bool {
    let omits = |one: &Neighbour, other: &Neighbour| {
        one.extra.table.as_ref().is_some_and(|table| table.binary_search(&other.id).is_err())
    };
    neighbours.iter().enumerate().any(|(index, one)| {
        neighbours[..index]
            .iter()
            .any(|other| one.position.distance(other.position) <= range_m && omits(one, other) && omits(other, one))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linearity_is_the_correlation_on_the_diagonal_whatever_the_bearing() {
        // Pearson's coefficient of these is 16/20, and their principal axis is the diagonal.
        let points = [(-3.0, -3.0), (-1.0, 1.0), (1.0, -1.0), (3.0, 3.0)].map(Point::from);
        for degrees in 0..360 {
            let turn = Point::from_angle(f64::from(degrees).to_radians());
            assert!((linearity(points.iter().map(|point| turn.rotate(*point) + 500.0)) - 0.8).abs() < 1e-9);
        }
    }
}
