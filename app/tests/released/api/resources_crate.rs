//! What streetlink-resources released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

fn const_icon_png() -> &'static [u8] { resources::ICON_PNG }
fn const_osm_credit() -> &'static str { resources::OSM_CREDIT }
fn const_sample_maps() -> [resources::SampleMap; 2] { resources::SAMPLE_MAPS }
fn const_studies() -> [(&'static str, &'static str); 12] { resources::STUDIES }

use resources::SampleMap as _;
fn sample_map_field_name(a: resources::SampleMap) -> &'static str { a.name }
fn sample_map_field_title(a: resources::SampleMap) -> &'static str { a.title }
fn sample_map_field_pbf(a: resources::SampleMap) -> &'static [u8] { a.pbf }
implements!(resources::SampleMap: Send + Sync);

fn call_sample_map(a: &str) -> Option<&'static resources::SampleMap> { resources::sample_map(a) }
