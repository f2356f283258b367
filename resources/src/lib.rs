//! The sample maps and the sample study, embedded so that the binary runs with no other file.

/// The credit that goes wherever OpenStreetMap data is shown.
pub const OSM_CREDIT: &str = "© OpenStreetMap contributors";

/// The study that runs when none is named.
pub const SAMPLE_STUDY: &str = include_str!("../studies/helsinki.ron");

/// An OpenStreetMap extract (ODbL) that a study names with `Sample(name)`.
pub struct SampleMap {
    pub name: &'static str,
    pub title: &'static str,
    pub pbf: &'static [u8],
}

pub const SAMPLE_MAPS: [SampleMap; 2] = [
    SampleMap { name: "helsinki", title: "Helsinki centre", pbf: include_bytes!("../maps/helsinki.osm.pbf") },
    SampleMap { name: "kotka", title: "Kotka", pbf: include_bytes!("../maps/kotka.osm.pbf") },
];

pub fn sample_map(name: &str) -> Option<&'static SampleMap> {
    SAMPLE_MAPS.iter().find(|sample| sample.name == name)
}
