//! The objects of an OSM file that a map is made of, kept as a reader meets them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::tags::{Cover, SIGNAL, Tags};
use crate::input::limits::MAX_NODES;
use crate::{Area, Bounds, FeatureKind, InputError, LonLat, PlaceSize, Point, Remedy, RoadTraits, Skipped};

/// Nodes are kept this far round an area, for the roads and buildings that cross its edge.
const MARGIN_M: f64 = 1000.0;

/// In the order of a sorted file.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum ObjectKind {
    #[default]
    Node,
    Way,
    Relation,
}

/// Ordered maps make the result independent of the order of the file.
///
/// Within an area, a way is kept if it has a kept node, and a relation if it has a kept way. A sorted file gives that in
/// one pass. Any other is read again for its ways, and again for its relations.
#[derive(Default)]
pub(super) struct Objects {
    pub(super) nodes: FxHashMap<i64, LonLat>,
    /// The nodes of every way: any of them may turn out to be part of a building or a wood.
    pub(super) ways: FxHashMap<i64, Vec<i64>>,
    pub(super) roads: BTreeMap<i64, RoadTraits>,
    pub(super) covering_ways: BTreeMap<i64, Cover>,
    /// Each with its member ways.
    pub(super) covering_relations: BTreeMap<i64, (Vec<i64>, Cover)>,
    pub(super) scenic_ways: BTreeMap<i64, FeatureKind>,
    pub(super) scenic_relations: BTreeMap<i64, (Vec<i64>, FeatureKind)>,
    pub(super) places: BTreeMap<i64, (String, PlaceSize)>,
    /// The roads that are tagged `oneway=reversible`.
    pub(super) reversible: BTreeSet<i64>,
    signals: BTreeSet<i64>,
    paths: BTreeSet<i64>,
    deleted: u64,
    off_earth: u64,
    /// Of all nodes, kept or not, in degrees.
    extent: Option<Bounds>,
    reach: Option<Area>,
    /// The last kind in sorted order that the file has shown.
    reached: ObjectKind,
    /// The first kind that may have come before the objects that it is made of.
    read_again: Option<ObjectKind>,
    /// Earlier kinds are complete, and this pass leaves them alone.
    first_wanted: ObjectKind,
}

impl Objects {
    pub(super) fn within(area: Option<Area>) -> Self {
        Self { reach: area.map(|area| area.padded(MARGIN_M)), ..Self::default() }
    }

    /// Whether the file has to be read once more.
    pub(super) fn start_another_pass(&mut self) -> bool {
        let Some(kind) = self.read_again.take().filter(|_| self.reach.is_some()) else { return false };
        (self.first_wanted, self.reached) = (kind, kind);
        true
    }

    fn wants(&mut self, kind: ObjectKind) -> bool {
        if kind < self.first_wanted {
            return false;
        } else if kind >= self.reached {
            self.reached = kind;
        } else if self.read_again != Some(ObjectKind::Way) {
            self.read_again = Some(if kind == ObjectKind::Node { ObjectKind::Way } else { ObjectKind::Relation });
        }
        true
    }

    /// The `tags` are read only of a node that is kept.
    pub(super) fn add_node<'a>(&mut self, id: i64, at: LonLat, tags: impl Iterator<Item = (&'a str, &'a str)>) {
        if self.wants(ObjectKind::Node) && self.locate(id, at) {
            let tags: Vec<_> = tags.collect();
            self.signals.extend(tags.contains(&SIGNAL).then_some(id));
            self.places.extend(Tags(&tags).place().map(|place| (id, place)));
        }
    }

    /// For a position that is stored in a way. Says whether it is kept.
    pub(super) fn locate(&mut self, id: i64, at: LonLat) -> bool {
        if !at.is_on_earth() {
            self.off_earth += 1;
            return false;
        }
        let point = Point::new(at.lon, at.lat);
        self.extent = Some(self.extent.map_or(Bounds { min: point, max: point }, |extent| extent.grown(point)));
        let is_kept = self.reach.is_none_or(|reach| reach.contains(at));
        if is_kept {
            self.nodes.insert(id, at);
        }
        is_kept
    }

    /// Overpass repeats ways without their tags, so a way without tags stays what it was.
    pub(super) fn add_way(&mut self, id: i64, mut nodes: Vec<i64>, tags: Tags<'_>) {
        if !self.wants(ObjectKind::Way)
            || self.reach.is_some() && !nodes.iter().any(|node| self.nodes.contains_key(node))
        {
            return;
        }
        nodes.dedup();
        if nodes.is_empty() && self.ways.contains_key(&id) {
            nodes = self.ways[&id].clone();
        }
        if self.ways.insert(id, nodes).is_some() && !tags.0.is_empty() {
            self.forget_tags(id);
        }
        match tags.road() {
            Some(traits) => {
                self.roads.insert(id, traits);
                self.reversible.extend((tags.get("oneway") == Some("reversible")).then_some(id));
            }
            None => self.paths.extend(tags.get("highway").map(|_| id)),
        }
        self.covering_ways.extend(tags.cover().map(|cover| (id, cover)));
        self.scenic_ways.extend(tags.scenery().map(|kind| (id, kind)));
    }

    pub(super) fn add_relation(&mut self, id: i64, member_ways: impl Iterator<Item = i64>, tags: Tags<'_>) {
        let is_wanted = self.wants(ObjectKind::Relation) && tags.get("type") == Some("multipolygon");
        let members: Vec<i64> = if is_wanted { member_ways.collect() } else { return };
        if self.reach.is_none() || members.iter().any(|way| self.ways.contains_key(way)) {
            self.scenic_relations
                .extend(tags.scenery().filter(|kind| kind.is_area()).map(|kind| (id, (members.clone(), kind))));
            self.covering_relations.extend(tags.cover().map(|cover| (id, (members, cover))));
        }
    }

    /// Also removes an earlier version of the object.
    pub(super) fn delete(&mut self, kind: ObjectKind, id: i64) {
        self.deleted += u64::from(self.first_wanted == ObjectKind::Node);
        match kind {
            _ if kind < self.first_wanted => {}
            ObjectKind::Node => _ = self.nodes.remove(&id),
            ObjectKind::Way => {
                self.ways.remove(&id);
                self.forget_tags(id);
            }
            ObjectKind::Relation => {
                self.covering_relations.remove(&id);
                self.scenic_relations.remove(&id);
            }
        }
    }

    fn forget_tags(&mut self, way: i64) {
        self.roads.remove(&way);
        self.paths.remove(&way);
        self.covering_ways.remove(&way);
        self.scenic_ways.remove(&way);
    }

    pub(super) fn check_size(&self, name: &str) -> Result<(), InputError> {
        if self.nodes.len().max(self.ways.len()) > MAX_NODES {
            let problem = format!("the map has more than {} million nodes or ways", MAX_NODES / 1_000_000);
            return Err(InputError::new(name, problem, Remedy::CutArea));
        }
        Ok(())
    }

    pub(super) fn signals(&self) -> impl Iterator<Item = LonLat> {
        self.signals.iter().filter_map(|node| self.nodes.get(node)).copied()
    }

    pub(super) fn extent(&self) -> Option<Area> {
        self.extent.map(|Bounds { min, max }| Area { west: min.x, south: min.y, east: max.x, north: max.y })
    }

    pub(super) fn skipped(&self) -> Skipped {
        let mut skipped = Skipped::default();
        skipped.add("paths, service roads and squares", self.paths.len() as u64);
        skipped.add("deleted objects", self.deleted);
        skipped.add("nodes that lie off the globe", self.off_earth);
        skipped
    }
}
