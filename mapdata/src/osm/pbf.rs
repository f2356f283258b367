//! Reads the objects of an `.osm.pbf` file.

use osmpbf::{BlobDecode, BlobError, BlobReader, Element, ErrorKind, RelMemberType};

use super::objects::Objects;
use super::tags::Tags;
use crate::{InputError, LonLat, Source};

pub(super) fn read(source: Source, objects: &mut Objects) -> Result<(), InputError> {
    let name = source.name.clone();
    for (index, blob) in BlobReader::new(source.into_bytes()).enumerate() {
        let damaged = |error: osmpbf::Error| match error.kind() {
            // The block is whole, but has neither plain nor zlib data.
            ErrorKind::Blob(BlobError::Empty) => InputError::new(
                &name,
                "this PBF is packed with LZ4, zstd or LZMA, and only zlib is read",
                "Pack it anew with `osmium cat FILE -o map.osm.pbf`",
            ),
            _ => InputError::damaged(&name, format!("block {} cannot be read", index + 1)),
        };
        match blob.map_err(damaged)?.decode().map_err(damaged)? {
            BlobDecode::OsmHeader(header)
                if header.required_features().iter().any(|name| name == "HistoricalInformation") =>
            {
                let remedy = "Take one moment from it with `osmium time-filter FILE -o map.osm.pbf`";
                return Err(InputError::new(&name, "this is a history file, with old and deleted objects", remedy));
            }
            BlobDecode::OsmData(block) => block.elements().for_each(|element| add(objects, element)),
            _ => {}
        }
        objects.check_size(&name)?;
    }
    Ok(())
}

fn add(objects: &mut Objects, element: Element<'_>) {
    match element {
        Element::Node(node) => {
            let at = LonLat { lon: node.lon(), lat: node.lat() };
            objects.add_node(node.id(), at, node.tags());
        }
        Element::DenseNode(node) => {
            let at = LonLat { lon: node.lon(), lat: node.lat() };
            objects.add_node(node.id(), at, node.tags());
        }
        Element::Way(way) => {
            // `osmium add-locations-to-ways` stores positions in the ways and leaves the nodes out.
            for (id, at) in way.refs().zip(way.node_locations()) {
                objects.locate(id, LonLat { lon: at.lon(), lat: at.lat() });
            }
            objects.add_way(way.id(), way.refs().collect(), Tags(&way.tags().collect::<Vec<_>>()));
        }
        Element::Relation(relation) => {
            let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            objects.add_relation(
                relation.id(),
                ways.map(|member| member.member_id),
                Tags(&relation.tags().collect::<Vec<_>>()),
            );
        }
    }
}
