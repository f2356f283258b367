//! Reads the objects of an `.osm.pbf` file.

use osmpbf::{BlobDecode, BlobReader, Element, RelMemberType};

use super::OsmData;
use super::tags::Tags;
use crate::{InputError, LonLat, Source};

pub(super) fn read(source: Source) -> Result<OsmData, InputError> {
    let mut data = OsmData::default();
    for (index, blob) in BlobReader::new(source.reader).enumerate() {
        let damaged = |_| InputError::damaged(&source.name, format!("block {} cannot be read", index + 1));
        match blob.map_err(damaged)?.decode().map_err(damaged)? {
            BlobDecode::OsmHeader(header)
                if header.required_features().iter().any(|name| name == "HistoricalInformation") =>
            {
                let remedy = "Take one moment from it with `osmium time-filter FILE -o map.osm.pbf`";
                return Err(InputError::new(
                    &source.name,
                    "this is a history file, with old and deleted objects",
                    remedy,
                ));
            }
            BlobDecode::OsmData(block) => block.elements().for_each(|element| add(&mut data, element)),
            _ => {}
        }
    }
    Ok(data)
}

fn add(data: &mut OsmData, element: Element<'_>) {
    match element {
        Element::Node(node) => data.add_node(node.id(), LonLat { lon: node.lon(), lat: node.lat() }, node.tags()),
        Element::DenseNode(node) => data.add_node(node.id(), LonLat { lon: node.lon(), lat: node.lat() }, node.tags()),
        Element::Way(way) => {
            // `osmium add-locations-to-ways` stores positions in the ways and leaves the nodes out.
            for (id, at) in way.refs().zip(way.node_locations()) {
                data.add_node(id, LonLat { lon: at.lon(), lat: at.lat() }, [].into_iter());
            }
            data.add_way(way.id(), way.refs().collect(), Tags(&way.tags().collect::<Vec<_>>()));
        }
        Element::Relation(relation) => {
            let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            data.add_relation(
                relation.id(),
                ways.map(|member| member.member_id),
                Tags(&relation.tags().collect::<Vec<_>>()),
            );
        }
    }
}
