//! Reads the objects of OSM XML, as the website, Overpass, JOSM and osmium write it. `<bounds>` is ignored.

use super::objects::{ObjectKind, Objects};
use super::tags::Tags;
use crate::input::xml::{self, Attribute, Element, Fault, GO_ON, Step};
use crate::{InputError, LonLat, Source};

/// A member that comes with its positions gets an id of its own, because the way may be in the file too, with its real nodes.
pub(super) const OWN_WAY_BIT: i64 = 1 << 62;

/// The object that is being read.
#[derive(Default)]
struct Object {
    id: i64,
    is_deleted: bool,
    at: Option<LonLat>,
    tags: Vec<(String, String)>,
    /// Of a way, or of the member of a relation that is open.
    nodes: Vec<i64>,
    member_ways: Vec<i64>,
}

pub(super) fn read(source: Source, objects: &mut Objects) -> Result<(), InputError> {
    let mut object = Object::default();
    xml::walk(source, |step| {
        match step {
            Step::Open(element) => object.open(element, objects)?,
            Step::Close { name: "node", .. } => object.close(ObjectKind::Node, objects)?,
            Step::Close { name: "way", .. } => object.close(ObjectKind::Way, objects)?,
            Step::Close { name: "relation", .. } => object.close(ObjectKind::Relation, objects)?,
            Step::Close { name: "member", .. } => object.close_member(objects),
            Step::Close { name: "remark", text } => unfinished(text).map_or(Ok(()), Err)?,
            Step::Close { .. } => {}
        }
        GO_ON
    })
}

/// Overpass ends a document properly even where it gave up half way, and only says so in a remark.
pub(super) fn unfinished(remark: &str) -> Option<Fault> {
    let problem = format!("Overpass did not finish this export (`{}`)", InputError::excerpt(remark.trim()));
    remark
        .contains("error")
        .then(|| Fault { problem, remedy: "Ask again for a smaller area, or with a longer timeout".into() })
}

impl Object {
    fn open(&mut self, element: Element<'_>, objects: &mut Objects) -> Result<(), Fault> {
        match element.name() {
            "node" | "way" | "relation" => {
                let [id, lon, lat, action, visible] = element.attributes(["id", "lon", "lat", "action", "visible"])?;
                let is_deleted = action.get() == Some("delete") || visible.get() == Some("false");
                *self = Self { id: whole_number(&id)?, is_deleted, at: position(&lon, &lat)?, ..Self::default() };
            }
            "tag" => {
                let [key, value] = element.attributes(["k", "v"])?;
                self.tags.extend(key.get().zip(value.get()).map(|(key, value)| (key.to_owned(), value.to_owned())));
            }
            "nd" => {
                let [id, lon, lat] = element.attributes(["ref", "lon", "lat"])?;
                // Overpass's `out geom` gives positions here, and for the members of a relation no ids.
                let at = position(&lon, &lat)?;
                let id = match (id.get(), at) {
                    (None, Some(at)) => key_of(at),
                    (None, None) => i64::MAX,
                    (Some(_), _) => whole_number(&id)?,
                };
                if let Some(at) = at {
                    objects.locate(id, at);
                }
                self.nodes.push(id);
            }
            "member" => {
                let [kind, id] = element.attributes(["type", "ref"])?;
                if kind.get() == Some("way") {
                    self.member_ways.push(whole_number(&id)?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close_member(&mut self, objects: &mut Objects) {
        let nodes = std::mem::take(&mut self.nodes);
        if let Some(way) = self.member_ways.last_mut().filter(|_| !nodes.is_empty()) {
            *way ^= OWN_WAY_BIT;
            objects.add_way(*way, nodes, Tags(&[]));
        }
    }

    fn close(&mut self, kind: ObjectKind, objects: &mut Objects) -> Result<(), Fault> {
        let tags: Vec<(&str, &str)> = self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        match (kind, self.at) {
            _ if self.is_deleted => objects.delete(kind, self.id),
            (ObjectKind::Node, Some(at)) => objects.add_node(self.id, at, tags.into_iter()),
            (ObjectKind::Node, None) => {}
            (ObjectKind::Way, _) => objects.add_way(self.id, std::mem::take(&mut self.nodes), Tags(&tags)),
            (ObjectKind::Relation, _) => objects.add_relation(self.id, self.member_ways.drain(..), Tags(&tags)),
        }
        Ok(objects.check_size("")?)
    }
}

fn whole_number(attribute: &Attribute<'_>) -> Result<i64, Fault> {
    attribute.parsed("a whole number", |text| text.trim().parse().ok())
}

fn position(lon: &Attribute<'_>, lat: &Attribute<'_>) -> Result<Option<LonLat>, Fault> {
    Ok(match (lon.get(), lat.get()) {
        (None, None) => None,
        _ => Some(LonLat { lon: lon.number()?, lat: lat.number()? }),
    })
}

/// An id for a node that has none, far from all real ones.
pub(super) fn key_of(at: LonLat) -> i64 {
    let [east, north] = [at.lon + 180.0, at.lat + 90.0].map(|degrees| (degrees * 1e7).round() as u32);
    (i64::from(north) << 32 | i64::from(east)) ^ i64::MIN
}
