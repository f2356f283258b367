//! OSM XML as its writers produce it. Nodes lie along the equator, where 0.001° is 111.3 m.

use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::{InputError, MapOptions, Source, StreetMap};

const STEP_KM: f64 = 0.111319;

fn node(id: i64, east: f64, north: f64) -> String {
    format!("<node id='{id}' lon='{}' lat='{}'/>", east / 1000.0, north / 1000.0)
}

fn row() -> Vec<String> {
    (0..10).map(|id| node(id, id as f64, 0.0)).collect()
}

fn way(attributes: &str, nodes: impl IntoIterator<Item = i64>, tag: &str) -> String {
    let nodes: String = nodes.into_iter().map(|id| format!("<nd ref='{id}'/>")).collect();
    let tag = tag.split_once('=').map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).unwrap_or_default();
    format!("<way {attributes}>{nodes}{tag}</way>")
}

fn read_within(objects: &[String], area: Option<&str>) -> Result<StreetMap, InputError> {
    let text = format!("<osm><bounds minlat='5' minlon='5' maxlat='6' maxlon='6'/>\n{}\n</osm>", objects.join("\n"));
    let options = MapOptions { area: area.map(|area| area.parse().unwrap()), buildings: None };
    StreetMap::read(Source::from_bytes("map", text)?, &options)
}

fn read(objects: &[String]) -> Result<StreetMap, InputError> {
    read_within(objects, None)
}

fn steps(map: &StreetMap) -> f64 {
    (100.0 * map.summary().street_km / STEP_KM).round() / 100.0
}

/// A street, a house beside its fourth node that is a relation of two open ways, and a house far away.
fn village() -> Vec<String> {
    let mut objects = row();
    for (first, east) in [(20, 3.0), (30, 50.0)] {
        objects.extend([node(first, east, 0.1), node(first + 1, east + 0.2, 0.1), node(first + 2, east, 0.3)]);
    }
    objects.extend([
        way("id='1'", 0..10, "highway=primary"),
        way("id='2'", [20, 21, 22], ""),
        way("id='3'", [22, 20], ""),
        way("id='4'", [30, 31, 32, 30], "building=yes"),
        "<relation id='1'><member type='way' ref='2'/><member type='node' ref='9'/><member type='way' ref='3'/>\
         <tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation>"
            .to_owned(),
    ]);
    objects
}

#[test]
fn way_with_a_missing_node_keeps_the_segments_whose_ends_exist() {
    let mut objects = row();
    objects[4] = way("id='1'", 0..10, "highway=primary");
    let map = read(&objects).unwrap();
    assert_eq!((map.graph.streets.len(), steps(&map)), (2, 7.0));
    assert!(map.notes[0].starts_with("1 of 1 roads lack nodes"));
    assert!(map.buildings_warning().unwrap().contains("optimistic"));
}

#[test]
fn deleted_objects_are_left_out_and_new_ones_kept() {
    let mut objects = row();
    objects.extend([
        node(-1, 0.0, 1.0),
        way("id='1' action='delete'", 0..10, "highway=primary"),
        way("id='2'", 5..10, "highway=primary"),
        way("id='2' visible='false'", [], ""),
        way("id='-3' action='modify'", [1, 0, -1], "highway=residential"),
        way("id='4'", 0..10, "highway=footway"),
    ]);
    let map = read(&objects).unwrap();
    // A thousandth of a degree north is 110.6 m.
    assert_eq!(steps(&map), 1.99);
    assert_eq!(map.skipped.to_string(), "deleted objects: 2; paths, service roads and squares: 1");
}

#[test]
fn any_order_gives_the_same_map_with_an_area_or_without() {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut objects = village();
    for _ in 0..30 {
        let (whole, part) = (read(&objects).unwrap(), read_within(&objects, Some("0.0025,-1,0.006,1")).unwrap());
        assert_eq!((steps(&whole), whole.buildings.len(), steps(&part), part.buildings.len()), (9.0, 2, 3.5, 1));
        assert!(part.notes.is_empty());
        objects.shuffle(&mut rng);
    }
}

#[test]
fn area_keeps_no_object_far_from_it() {
    let text = format!("<osm>{}</osm>", village().concat());
    let mut objects = super::Objects::within("0.04,-1,0.06,1".parse().ok());
    super::xml::read(Source::from_bytes("map", text).unwrap(), &mut objects).unwrap();
    assert_eq!((objects.nodes.len(), objects.ways.len(), objects.start_another_pass()), (3, 1, false));
}

#[test]
fn area_beside_the_map_says_where_the_map_is_or_that_axes_are_swapped() {
    let remedy = |area| read_within(&village(), Some(area)).unwrap_err().remedy;
    assert!(remedy("7,7,8,8").contains("0.000,0.000,0.050,0.000"));
    assert!(remedy("-1,0.002,1,0.006").contains("swapped"));
}

#[test]
fn overpass_geometry_needs_no_nodes_and_a_bare_repeat_keeps_the_tags() {
    let corners =
        "<nd lon='0' lat='0.0001'/><nd lon='0.0002' lat='0.0001'/><nd lon='0' lat='0.0003'/><nd lon='0' lat='0.0001'/>";
    let map = read(&[
        "<way id='1'><nd ref='1' lon='0' lat='0'/><nd ref='2' lon='0.002' lat='0'/><tag k='highway' v='trunk'/></way>".into(),
        format!("<relation id='1'><member type='way' ref='1'>{corners}</member><tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation>"),
        way("id='1'", [1, 2], ""),
    ])
    .unwrap();
    assert_eq!((steps(&map), map.buildings.len()), (2.0, 1));
}

#[test]
fn faults_say_what_to_do() {
    for (object, remedy) in [
        (way("id='1'", 0..10, "highway=footway"), "with its roads"),
        (node(10, 5000.0, 0.0) + &way("id='1'", 0..11, "highway=motorway"), "--area"),
        (way("id='1'", 0..10, "highway=primary") + "<remark>runtime error: timed out</remark>", "longer timeout"),
    ] {
        assert!(read(&[row(), vec![object]].concat()).unwrap_err().remedy.contains(remedy), "{remedy}");
    }
    assert_eq!(read(&[node(1, 0.0, 0.0), "<node id='2' lon='1,5' lat='0'/>".into()]).unwrap_err().line, Some(3));
}

#[test]
fn overpass_json_gives_the_same_street_with_nodes_or_with_geometry() {
    let nodes = r#"{"type":"node","id":1,"lon":0.0,"lat":0.0},{"type":"node","id":2,"lon":0.002,"lat":0.0}"#;
    let way = r#"{"type":"way","id":5,"nodes":[1,2],"tags":{"highway":"primary"}"#;
    let read = |elements: String, remark: &str| {
        let text = format!(r#"{{"version":0.6,"generator":"Overpass API","elements":[{elements}]{remark}}}"#);
        StreetMap::read(Source::from_bytes("map", text)?, &MapOptions::default())
    };
    for elements in
        [format!("{way}}},{nodes}"), format!(r#"{way},"geometry":[{{"lat":0,"lon":0}},{{"lat":0,"lon":0.002}}]}}"#)]
    {
        assert_eq!(steps(&read(elements.clone(), "").unwrap()), 2.0);
        assert!(read(elements, r#","remark":"runtime error: Query timed out""#).is_err());
    }
}

#[test]
fn reversible_road_runs_one_way_at_a_time() {
    let mut objects = row();
    objects.push(way("id='1'", 0..3, "highway=primary").replace("</way>", "<tag k='oneway' v='reversible'/></way>"));
    let map = read(&objects).unwrap();
    assert!(map.network.roads[0].traits.lanes_backward == 0 && map.notes.concat().contains("direction changes"));
}

/// A block is a header with its type and its size, and then a blob in which field 6 is LZ4 and field 7 zstd.
#[test]
fn pbf_in_a_packing_that_is_not_read_is_named_and_not_called_damaged() {
    for (field, packing) in [(6, "LZ4"), (7, "zstd")] {
        let bytes = [&[0, 0, 0, 13, 0x0a, 9][..], b"OSMHeader", &[0x18, 6, 0x10, 2, field << 3 | 2, 2, 0, 0]].concat();
        let error = Source::from_bytes("map", bytes)
            .and_then(|source| StreetMap::read(source, &MapOptions::default()))
            .unwrap_err();
        assert!(error.problem.contains(packing) && !error.problem.contains("damaged"), "{error}");
    }
}

#[test]
fn scenery_has_water_rail_and_places_and_never_a_sea_over_the_streets() {
    use crate::FeatureKind::{Coast, Rail, Water};
    let kinds = |coast: [i64; 2]| {
        let mut objects = row();
        objects.extend([
            node(20, -9.0, -1.0),
            node(21, 19.0, -1.0),
            node(22, 1.0, 1.0),
            node(23, 2.0, 1.0),
            node(24, 2.0, 2.0),
        ]);
        objects.push(
            "<node id='30' lon='0.004' lat='0.001'><tag k='place' v='village'/><tag k='name' v='Åby'/></node>"
                .to_owned(),
        );
        objects.extend([
            way("id='1'", 0..10, "highway=primary"),
            way("id='2'", coast, "natural=coastline"),
            way("id='3'", [22, 23], "railway=rail"),
        ]);
        // The extract lacks one corner of this pond.
        objects.push(way("id='4'", [22, 23, 24, 99, 22], "natural=water"));
        let scenery = read(&objects).unwrap().scenery;
        assert_eq!(scenery.places.iter().map(|place| place.name.as_str()).collect::<Vec<_>>(), ["Åby"]);
        scenery.features.iter().map(|feature| feature.kind).collect::<Vec<_>>()
    };
    assert_eq!([kinds([20, 21]), kinds([21, 20])], [[Rail, Water, Water], [Rail, Water, Coast]]);
}
