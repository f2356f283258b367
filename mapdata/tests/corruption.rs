//! Every map reader of text, and both unpackers, on files that are cut and corrupted.

#![cfg(test)]

use std::io::Write;

use rand::{RngExt, SeedableRng};
use streetlink_mapdata::{MapOptions, Source, StreetMap};

const OSM: &str = "<osm><node id='1' lon='25.0' lat='60.0'><tag k='highway' v='traffic_signals'/></node>
    <node id='-2' lon='25.001' lat='60.0'/><node id='3' lon='25.001' lat='60.001' action='modify'/>
    <way id='1'><nd ref='1'/><nd ref='-2'/><nd ref='3'/><tag k='highway' v='primary'/><tag k='lanes' v='2'/>
    <tag k='maxspeed' v='25 mph'/></way><way id='2'><nd ref='1'/><nd ref='-2'/><nd ref='3'/><nd ref='1'/></way>
    <relation id='1'><member type='way' ref='2'/><tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation></osm>";
const NET: &str = "<net><location netOffset='-388450,-6653090' convBoundary='0,0,90,9' origBoundary='25,60,25.1,60.1'
    projParameter='+proj=utm +zone=35 +ellps=WGS84'/><edge id='a' from='1' to='2' shape='0,0 40,9 90,0'><lane speed='9'/></edge>
    <edge id='b' from='2' to='1'><lane speed='9' shape='90,2 40,11 0,2'/></edge><junction id='1' x='0' y='0'/>
    <junction id='2' type='traffic_light' x='90' y='0'/><roundabout edges='c'/></net>";
const POLYGONS: &str =
    "<shapes><poly type='building' shape='9,9 30,9 30,30 9,9'><param key='building' value='yes'/></poly>
    <poly type='building' geo='1' shape='25.002,60 25.003,60 25.002,60.001'/></shapes>";
const JSON: &str = r#"{"version":0.6,"elements":[{"type":"node","id":1,"lon":25.0,"lat":60.0},{"type":"way","id":1,"nodes":[1,2,3],
    "geometry":[{"lon":25.0,"lat":60.0},{"lon":25.001,"lat":60.0},null],"tags":{"highway":"primary","oneway":"reversible"}}]}"#;
const CONFIG: &str = "<configuration><net-file value='net'/><additional-files value='polygons'/></configuration>";

fn corrupt(valid: &[u8], rng: &mut impl RngExt) -> Vec<u8> {
    let junk =
        ["", "'", "-", "1e999", "NaN", "<", ">", "/", " ", "99999999999999999999", "9999", "é", ",", "0", "&", "!"];
    let mut bytes = valid.to_vec();
    for _ in 0..rng.random_range(1..3) {
        let at = rng.random_range(0..bytes.len() - 2);
        bytes.splice(at..at + rng.random_range(0..3), junk[rng.random_range(0..junk.len())].bytes());
    }
    bytes
}

fn is_sound(map: &StreetMap) -> bool {
    map.has_streets() && map.summary().street_km.is_finite()
}

#[test]
fn corrupted_map_gives_an_error_or_a_sound_map() {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let areas = [None, "24.9,59.9,25.0005,60.1".parse().ok()].map(|area| MapOptions { area, buildings: None });
    for valid in [OSM, JSON, NET, &NET.replace("projParameter", "other")] {
        assert!(is_sound(&StreetMap::read(Source::from_bytes("map", valid).unwrap(), &areas[0]).unwrap()));
        for round in 0..1500 {
            let map = Source::from_bytes("map", corrupt(valid.as_bytes(), &mut rng))
                .and_then(|source| StreetMap::read(source, &areas[round % 2]));
            assert!(map.as_ref().map_or(true, is_sound));
        }
    }
}

#[test]
fn corrupted_scenario_or_polygons_give_an_error_or_a_sound_map() {
    let (mut rng, folder) = (rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(2), tempfile::tempdir().unwrap());
    for round in 0..600 {
        for (index, (name, valid)) in [("config", CONFIG), ("polygons", POLYGONS), ("net", NET)].into_iter().enumerate()
        {
            let bytes =
                if round > 0 && index == round % 2 { corrupt(valid.as_bytes(), &mut rng) } else { valid.into() };
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        let map = StreetMap::open(&folder.path().join("config"), &MapOptions::default());
        assert!(map.as_ref().map_or(round > 0, |map| is_sound(map) && (round > 0 || map.buildings.len() == 2)));
    }
}

#[test]
fn map_cut_anywhere_is_refused_packed_or_not() {
    for valid in [OSM, JSON, NET] {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        gzip.write_all(valid.as_bytes()).unwrap();
        bzip2.write_all(valid.as_bytes()).unwrap();
        for bytes in [valid.into(), gzip.finish().unwrap(), bzip2.finish().unwrap()] {
            let read = |length| StreetMap::read(Source::from_bytes("map", &bytes[..length])?, &MapOptions::default());
            assert!(read(bytes.len()).is_ok() && (0..bytes.len()).all(|length| read(length).is_err()));
        }
    }
}
