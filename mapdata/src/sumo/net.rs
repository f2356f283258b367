//! Reads a `.net.xml`, and joins its one-way edges into roads.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape;
use crate::input::xml::{self, Element, Fault, GO_ON, Step};
use crate::{InputError, Point, Polyline, RoadClass, RoadTraits, Source, SumoFrame, Way, osm, parse_number};

/// Opposite edges between two junctions that stay this close are the two directions of one road.
const SAME_ROAD_M: f64 = 15.0;
const MAX_LANES: u8 = 8;

#[derive(Default)]
pub(super) struct Network {
    pub(super) frame: SumoFrame,
    pub(super) keeps_left: bool,
    /// Whether its edges have OpenStreetMap's types.
    pub(super) is_from_osm: bool,
    /// Footways, cycleways, railways and service roads.
    pub(super) other_edges: u64,
    pub(super) signals: Vec<Point>,
    keys: FxHashMap<String, i64>,
    junctions: FxHashMap<i64, Point>,
    edges: Vec<Edge>,
    roundabout_edges: FxHashSet<String>,
    open: Option<Edge>,
}

struct Edge {
    id: String,
    ends: [i64; 2],
    /// Of the edge, or failing that of a lane.
    shape: Vec<Point>,
    has_own_shape: bool,
    name: Option<String>,
    /// From its type, if that is a drivable one of OpenStreetMap.
    class: Option<RoadClass>,
    is_typed: bool,
    speed_mps: f64,
    car_lanes: u8,
    bus_lanes: u8,
    underground: bool,
}

impl Network {
    pub(super) fn read(source: Source) -> Result<Self, InputError> {
        let mut network = Self::default();
        xml::walk(source, |step| {
            match step {
                Step::Open(element) => network.open(element)?,
                Step::Close { name: "edge", .. } => network.close_edge(),
                Step::Close { .. } => {}
            }
            GO_ON
        })?;
        Ok(network)
    }

    fn key(&mut self, junction: &str) -> i64 {
        let next = self.keys.len() as i64;
        *self.keys.entry(junction.to_owned()).or_insert(next)
    }

    fn open(&mut self, element: Element<'_>) -> Result<(), Fault> {
        match (element.name(), &mut self.open) {
            ("net", _) => self.keeps_left = element.attributes(["lefthand"])?[0].is_true(),
            ("location", _) => self.frame = SumoFrame::of_location(element)?,
            ("edge", _) => self.open_edge(element)?,
            ("lane", Some(edge)) => edge.add_lane(element)?,
            ("param", Some(edge)) => {
                let [key, value] = element.attributes(["key", "value"])?;
                edge.underground |= key.get() == Some("tunnel") && value.is_true();
            }
            ("junction", _) => {
                let [id, kind, x, y] = element.attributes(["id", "type", "x", "y"])?;
                if kind.get() != Some("internal") {
                    let (key, at) = (self.key(id.text()?), Point::new(x.number()?, y.number()?));
                    self.junctions.insert(key, at);
                    self.signals.extend(kind.get().filter(|kind| kind.starts_with("traffic_light")).map(|_| at));
                }
            }
            ("roundabout", _) => {
                let [edges] = element.attributes(["edges"])?;
                self.roundabout_edges.extend(edges.get().unwrap_or_default().split_whitespace().map(str::to_owned));
            }
            _ => {}
        }
        Ok(())
    }

    fn open_edge(&mut self, element: Element<'_>) -> Result<(), Fault> {
        let [id, from, to, function, kind, name, line] =
            element.attributes(["id", "from", "to", "function", "type", "name", "shape"])?;
        // The others lie within junctions, or stand for districts.
        if matches!(function.get(), None | Some("" | "normal")) {
            let highway = kind.get().unwrap_or_default().split('|').find_map(|kind| kind.strip_prefix("highway."));
            self.is_from_osm |= highway.is_some();
            let shape = if line.get().is_some() { shape(&line)? } else { Vec::new() };
            self.open = Some(Edge {
                id: id.text()?.to_owned(),
                ends: [self.key(from.text()?), self.key(to.text()?)],
                has_own_shape: !shape.is_empty(),
                shape,
                name: name.get().filter(|name| !name.is_empty()).map(str::to_owned),
                class: highway.and_then(osm::road_class).map(|(class, _)| class),
                is_typed: highway.is_some(),
                speed_mps: 0.0,
                car_lanes: 0,
                bus_lanes: 0,
                underground: false,
            });
        }
        Ok(())
    }

    fn close_edge(&mut self) {
        match self.open.take() {
            Some(edge) if edge.car_lanes > 0 || edge.bus_lanes > 0 && (edge.class.is_some() || !edge.is_typed) => {
                self.edges.push(edge);
            }
            Some(_) => self.other_edges += 1,
            None => {}
        }
    }

    /// In the network's own coordinates.
    pub(super) fn ways(&self) -> Vec<Way> {
        let mut roads: Vec<([i64; 2], Polyline, RoadTraits)> = Vec::new();
        let mut one_ways: BTreeMap<[i64; 2], Vec<usize>> = BTreeMap::new();
        for edge in &self.edges {
            let (line, traits) = (self.line_of(edge), edge.traits(self.roundabout_edges.contains(&edge.id)));
            let runs_beside = |&other: &usize| {
                let gap_m = |share: f64| {
                    let other = &roads[other].1;
                    line.at(share * line.length_m()).0.distance(other.at((1.0 - share) * other.length_m()).0)
                };
                [0.25, 0.5, 0.75].into_iter().all(|share| gap_m(share) <= SAME_ROAD_M)
            };
            let opposite = one_ways.entry([edge.ends[1], edge.ends[0]]).or_default();
            if let Some(found) = opposite.iter().take(16).position(runs_beside).filter(|_| !traits.roundabout) {
                let road = &mut roads[opposite.swap_remove(found)].2;
                (road.lanes_backward, road.public) = (traits.lanes_forward, road.public || traits.public);
            } else {
                one_ways.entry(edge.ends).or_default().push(roads.len());
                roads.push((edge.ends, line, traits));
            }
        }
        let mut inner_keys = self.keys.len() as i64..;
        let way = |(ends, line, traits): ([i64; 2], Polyline, RoadTraits)| {
            let mut nodes: Vec<(i64, Point)> =
                line.points().iter().zip(&mut inner_keys).map(|(&at, key)| (key, at)).collect();
            let last = nodes.len() - 1;
            (nodes[0].0, nodes[last].0) = (ends[0], ends[1]);
            Way { nodes, traits }
        };
        roads.into_iter().map(way).collect()
    }

    /// The id of each edge, with its middle and its direction there.
    pub(super) fn middles(&self) -> impl Iterator<Item = (&str, (Point, Point))> {
        let lines = self.edges.iter().map(|edge| (edge.id.as_str(), self.line_of(edge)));
        lines.map(|(id, line)| (id, line.at(line.length_m() / 2.0)))
    }

    /// From junction to junction. The shape of a lane ends short of both, and beside the centre line.
    fn line_of(&self, edge: &Edge) -> Polyline {
        let [from, to] = edge.ends.map(|key| self.junctions.get(&key).copied());
        let is_whole = edge.has_own_shape || from.is_none() || to.is_none();
        let inner = if is_whole {
            &edge.shape[..]
        } else {
            edge.shape.get(1..edge.shape.len().saturating_sub(1)).unwrap_or_default()
        };
        Polyline::new(from.into_iter().chain(inner.iter().copied()).chain(to).collect())
    }
}

impl Edge {
    fn add_lane(&mut self, lane: Element<'_>) -> Result<(), Fault> {
        let [allow, disallow, speed, old_speed, line] =
            lane.attributes(["allow", "disallow", "speed", "maxspeed", "shape"])?;
        let lists = |list: &str, class: &str| list.split([' ', ';']).any(|word| word == class || word == "all");
        let admits = |class: &str| match allow.get().filter(|list| !list.is_empty()) {
            Some(list) => lists(list, class),
            None => !disallow.get().is_some_and(|list| lists(list, class)),
        };
        let count = match (admits("passenger"), ["bus", "taxi", "private", "public_transport"].into_iter().any(admits))
        {
            (true, _) => &mut self.car_lanes,
            (false, true) => &mut self.bus_lanes,
            (false, false) => return Ok(()),
        };
        *count = (*count + 1).min(MAX_LANES);
        self.speed_mps = self.speed_mps.max(speed.get().or(old_speed.get()).and_then(parse_number).unwrap_or(0.0));
        if self.shape.is_empty() && line.get().is_some() {
            self.shape = shape(&line)?;
        }
        Ok(())
    }

    fn traits(&self, roundabout: bool) -> RoadTraits {
        let kmh = if self.speed_mps > 0.0 { (3.6 * self.speed_mps).clamp(5.0, 200.0) } else { 50.0 };
        let class_by_size = match kmh {
            95.0.. => RoadClass::Motorway,
            _ if kmh > 55.0 || self.car_lanes > 1 => RoadClass::Secondary,
            35.0.. => RoadClass::Tertiary,
            _ => RoadClass::Residential,
        };
        RoadTraits {
            class: self.class.unwrap_or(class_by_size),
            name: self.name.as_deref().map(Into::into),
            speed_limit_mps: kmh / 3.6,
            lanes_forward: if self.car_lanes > 0 { self.car_lanes } else { self.bus_lanes },
            lanes_backward: 0,
            roundabout,
            underground: self.underground,
            bridge_layer: 0,
            public: self.car_lanes > 0,
            own_street: false,
        }
    }
}
