//! Reads the objects of OSM JSON, as Overpass and the OSM API write it.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::objects::Objects;
use super::tags::Tags;
use super::xml::{OWN_WAY_BIT, key_of, unfinished};
use crate::input::json;
use crate::{InputError, LonLat, Source};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Element {
    #[serde(rename = "type")]
    kind: String,
    #[serde(alias = "ref")]
    id: i64,
    lon: Option<f64>,
    lat: Option<f64>,
    nodes: Vec<i64>,
    /// From `out geom`, with a gap for each node outside the query's box.
    geometry: Vec<Option<LonLat>>,
    members: Vec<Self>,
    tags: BTreeMap<String, String>,
}

pub(super) fn read(source: Source, objects: &mut Objects) -> Result<(), InputError> {
    let name = source.name.clone();
    let others = json::walk(source, "elements", |entry| {
        let element = Element::deserialize(entry)
            .map_err(|error| InputError::damaged(&name, InputError::excerpt(&error.to_string())))?;
        element.add_to(objects);
        objects.check_size(&name)
    })?;
    match others.get("remark").and_then(|remark| unfinished(remark.as_str()?)) {
        Some(fault) => Err(InputError::new(name, fault.problem, fault.remedy)),
        None => Ok(()),
    }
}

impl Element {
    fn add_to(&self, objects: &mut Objects) {
        let tags: Vec<(&str, &str)> = self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        match (self.kind.as_str(), self.lon.zip(self.lat)) {
            ("node", Some((lon, lat))) => objects.add_node(self.id, LonLat { lon, lat }, tags.into_iter()),
            ("way", _) => self.add_as_way(self.id, Tags(&tags), objects),
            ("relation", _) => {
                let mut ways = Vec::new();
                for member in self.members.iter().filter(|member| member.kind == "way") {
                    if member.geometry.is_empty() {
                        ways.push(member.id);
                    } else {
                        member.add_as_way(member.id ^ OWN_WAY_BIT, Tags(&[]), objects);
                        ways.push(member.id ^ OWN_WAY_BIT);
                    }
                }
                objects.add_relation(self.id, ways.into_iter(), Tags(&tags));
            }
            _ => {}
        }
    }

    fn add_as_way(&self, id: i64, tags: Tags<'_>, objects: &mut Objects) {
        let keys = || self.geometry.iter().map(|at| at.map_or(i64::MAX, key_of)).collect();
        let nodes: Vec<i64> = if self.nodes.is_empty() { keys() } else { self.nodes.clone() };
        for (&node, at) in nodes.iter().zip(&self.geometry) {
            at.iter().for_each(|&at| _ = objects.locate(node, at));
        }
        objects.add_way(id, nodes, tags);
    }
}
