//! The sample maps and the bundled studies, embedded so that the binary runs with no other file.

/// The credit that goes wherever OpenStreetMap data is shown.
pub const OSM_CREDIT: &str = "© OpenStreetMap contributors";

macro_rules! studies {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../studies/", $name, ".ron")))),*] };
}

/// The name and the text of each bundled study. The first runs when none is named.
pub const ALL_STUDIES: &[(&str, &str)] = &studies![
    "helsinki",
    "highway",
    "cbf-mobility",
    "highway-fading",
    "gpcr-city",
    "river-grid",
    "mirp-city",
    "highway-partitions",
    "highway-anticipation",
    "highway-dsr",
    "cbdv-voids",
    "vsr-aodv",
    "carrying",
    "radios",
    "decision"
];

#[deprecated = "it has only the studies of Streetlink 0.1; use `ALL_STUDIES`"]
pub const STUDIES: [(&str, &str); 12] = match ALL_STUDIES.first_chunk() {
    Some(first) => *first,
    None => [("", ""); 12],
};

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

/// The icon of the window, drawn from `streetlink.svg` beside it.
pub const ICON_PNG: &[u8] = include_bytes!("../icon/streetlink.png");
