//! The roads on which vehicles come to a junction.

use std::sync::Arc;

use crate::{JunctionId, Place, Point, Polyline, RoadId, RoadNodeId, StreetMap, TunnelId};

/// The cosine of the largest angle at which a road still runs straight on through a junction.
const STRAIGHT_ON: f64 = 0.64;
/// A direction is taken over this length, so that a kink at a node does not decide it.
const HEADING_M: f64 = 20.0;
const MOST_ROADS: usize = 200;

/// One way into a junction, followed back from there.
#[derive(Clone, Debug)]
pub struct Approach {
    pub name: Option<Arc<str>>,
    pub speed_limit_mps: f64,
    /// The unit vector in which its vehicles arrive.
    pub heading: Point,
    /// Each runs against the traffic.
    roads: Vec<(Polyline, Option<TunnelId>)>,
}

impl Approach {
    /// Less than was asked for if the road starts, or can only be turned into, before that.
    pub fn length_m(&self) -> f64 {
        self.roads.iter().map(|(line, _)| line.length_m()).sum()
    }

    /// On the road's centre line, so far before the junction.
    pub fn place(&self, mut before_m: f64) -> Place {
        let mut place = Place::surface(Point::ZERO);
        for (line, tunnel) in &self.roads {
            place = Place { position: line.at(before_m.min(line.length_m())).0, tunnel: *tunnel };
            before_m -= line.length_m();
            if before_m <= 0.0 {
                break;
            }
        }
        place
    }
}

impl StreetMap {
    /// Each is followed back for at least `length_m` of its speed limit, as far as it runs straight on.
    pub fn approaches(&self, junction: JunctionId, length_m: impl Fn(f64) -> f64) -> Vec<Approach> {
        let own = &self.graph.junction(junction).road_nodes;
        let follow = |(road, line, mut start): (RoadId, Polyline, RoadNodeId)| {
            let (traits, heading) = (&self.network.road(road).traits, -direction(&line, 0.0));
            let mut approach = Approach {
                name: traits.name.clone(),
                speed_limit_mps: traits.speed_limit_mps,
                heading,
                roads: vec![(line, self.network.road(road).tunnel)],
            };
            let mut last = road;
            while approach.length_m() < length_m(traits.speed_limit_mps) && approach.roads.len() < MOST_ROADS {
                let line = &approach.roads[approach.roads.len() - 1].0;
                let (back, is_bend) =
                    (direction(line, line.length_m() - HEADING_M), self.network.nodes[start.index()].roads.len() == 2);
                let straightness = |(_, line, _): &(RoadId, Polyline, RoadNodeId)| direction(line, 0.0).dot(back);
                let feeders = self.roads_into(start).filter(|feeder| feeder.0 != last && !own.contains(&feeder.2));
                let next = feeders.max_by(|one, other| straightness(one).total_cmp(&straightness(other)));
                let Some((road, line, node)) = next.filter(|next| is_bend || straightness(next) >= STRAIGHT_ON) else {
                    break;
                };
                approach.roads.push((line, self.network.road(road).tunnel));
                (last, start) = (road, node);
            }
            approach
        };
        own.iter()
            .flat_map(|&node| self.roads_into(node))
            .filter(|(.., start)| !own.contains(start))
            .map(follow)
            .collect()
    }

    /// The public roads on which vehicles may drive to a node, each with its line from there, and its other end.
    fn roads_into(&self, node: RoadNodeId) -> impl Iterator<Item = (RoadId, Polyline, RoadNodeId)> {
        self.network.nodes[node.index()].roads.iter().filter_map(move |&id| {
            let road = self.network.road(id);
            let is_forward = road.ends[1] == node;
            let lanes = if is_forward { road.traits.lanes_forward } else { road.traits.lanes_backward };
            (lanes > 0 && road.traits.public).then(|| {
                (
                    id,
                    if is_forward { road.line.reversed() } else { road.line.clone() },
                    road.ends[usize::from(!is_forward)],
                )
            })
        })
    }
}

fn direction(line: &Polyline, from_m: f64) -> Point {
    let from_m = from_m.max(0.0);
    (line.at((from_m + HEADING_M).min(line.length_m())).0 - line.at(from_m).0).normalize_or_zero()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{RoadTraits, Way};

    /// A one-way street runs north through the origin. From the west comes a street that starts at a T, and from the east one that bends.
    #[test]
    fn approach_runs_on_through_junctions_and_round_bends_but_not_round_a_turn() {
        let way = |points: &[(f64, f64)], lanes_backward| {
            let points: Vec<Point> = points.iter().map(|&point| point.into()).collect();
            Way::through(&points, RoadTraits { lanes_backward, speed_limit_mps: 10.0, ..RoadTraits::default() })
        };
        let ways = [
            way(&[(0.0, -500.0), (0.0, -70.0), (0.0, 0.0), (0.0, 500.0)], 0),
            way(&[(0.0, -70.0), (90.0, -70.0)], 1),
            way(&[(-60.0, 0.0), (0.0, 0.0), (50.0, 0.0)], 1),
            way(&[(50.0, 0.0), (50.0, 300.0)], 1),
            way(&[(-60.0, -200.0), (-60.0, 0.0), (-60.0, 200.0)], 1),
        ];
        let map = StreetMap::new(&ways, &[], Vec::new());
        let approaches =
            map.approaches(map.graph.crossing_near(Point::ZERO, 1.0).unwrap(), |limit_mps| 10.0 * limit_mps);
        let found: Vec<_> =
            approaches.iter().map(|own| (own.heading.round(), own.place(100.0).position.round())).collect();
        assert_eq!(
            found,
            [(Point::Y, Point::Y * -100.0), (Point::X, Point::X * -60.0), (-Point::X, Point::new(50.0, 50.0))]
        );
    }
}
