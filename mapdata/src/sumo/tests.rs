//! Small networks, written as netconvert writes them.

use std::path::Path;

use crate::{LonLat, MapOptions, Point, RoadClass, Source, StreetMap, SumoFrame};

/// A two-way street 300 m long, a one-way one with a bend of 30 by 40 m, a footway and an edge within a junction.
const EDGES: &str = r#"
    <edge id=":b_0" function="internal"><lane id=":b_0_0" speed="5" shape="295,-2 302,4"/></edge>
    <edge id="ab" from="a" to="b" type="highway.primary" name="High Street">
        <lane allow="pedestrian" speed="1" shape="0,-8 295,-8"/>
        <lane disallow="pedestrian" speed="13.89" shape="0,-5 295,-5"/><lane speed="13.89" shape="0,-2 295,-2"/>
    </edge>
    <edge id="-ab" from="b" to="a" type="highway.primary"><lane speed="13.89" shape="295,2 0,2"/></edge>
    <edge id="bc" from="b" to="c" function="normal" shape="300,0 300,30,2.5 340,30">
        <lanes><lane maxspeed="8.33" shape="302,4 302,28 340,28"/></lanes>
    </edge>
    <edge id="ac" from="a" to="c" type="highway.footway"><lane allow="pedestrian" speed="1" shape="0,0 340,30"/></edge>
    <junction id="a" type="dead_end" x="0" y="0"/><junction id="b" type="traffic_light" x="300" y="0"/>
    <junction id="c" type="dead_end" x="340" y="30"/>"#;
const HOUSES: &str = r#"<shapes><poly id="1" type="building" shape="10,10 30,10 30,30 10,30 10,10"/>
    <poly id="2" type="building.roof" shape="50,10 70,10 70,30"/><poly id="3" type="water" shape="0,0 9,0 9,9"/></shapes>"#;

fn network(location: &str) -> String {
    format!("<net version='1.9'><location {location}/>{EDGES}</net>")
}

fn read(text: &str) -> StreetMap {
    StreetMap::read(Source::from_bytes("net", text).unwrap(), &MapOptions::default()).unwrap()
}

#[test]
fn opposite_edges_are_one_road_and_footways_are_none() {
    let map = read(&network("netOffset='0,0' projParameter='!'").replace("version", "lefthand='true' version"));
    assert_eq!((map.network.length_m(), map.projection.is_none(), map.keeps_left), (370.0, true, true));
    let roads: Vec<_> = map.network.roads.iter().map(|road| &road.traits).collect();
    assert_eq!((roads[0].lanes_forward, roads[0].lanes_backward, roads[0].class), (2, 1, RoadClass::Primary));
    assert_eq!((roads[1].lanes_forward, roads[1].lanes_backward, roads[1].class), (1, 0, RoadClass::Residential));
    assert_eq!(map.skipped.count("edges closed to cars"), 1);
}

/// On the central meridian of a UTM zone, 39° west for zone 24, the northing is 0.9996 times the meridian's arc.
#[test]
fn southern_utm_lands_in_one_place_however_it_is_written() {
    const ARC_TO_4_DEGREES_M: f64 = 442_304.312;
    let northing_m = -0.9996 * ARC_TO_4_DEGREES_M;
    let utm = "+proj=utm +zone=24 +ellps=WGS84 +datum=WGS84 +units=m +no_defs";
    for (parameter, northing_m) in [
        (utm.to_owned(), northing_m),
        (utm.to_owned(), northing_m + 1e7),
        (format!("{utm} +south"), northing_m + 1e7),
        ("EPSG:32724".to_owned(), northing_m + 1e7),
    ] {
        let map = read(&network(&format!(
            "netOffset='-500000,{}' convBoundary='0,0,340,30' origBoundary='-39,-4,-38.99,-3.99' projParameter='{parameter}'",
            -northing_m
        )));
        let LonLat { lon, lat } = map.frame.as_ref().unwrap().geo_from_xy(Point::ZERO).unwrap();
        assert!((lon + 39.0).abs() + (lat + 4.0).abs() < 1e-6, "{parameter}: {lon} {lat}");
        assert!((map.network.length_m() - 370.0 / 0.9996).abs() < 0.01 && map.notes.is_empty());
    }
}

#[test]
fn unknown_projection_leaves_the_network_on_its_own_plane_with_a_note() {
    let map = read(&network("netOffset='0,0' projParameter='+proj=unheard'"));
    assert!(map.projection.is_none() && map.notes[0].contains("+proj=unheard"));
}

#[test]
fn buildings_come_from_the_named_file_or_the_scenario_or_lie_beside() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let open = |file: &Path, buildings| StreetMap::open(file, &MapOptions { area: None, buildings }).unwrap();
    let net = write("town.net.xml", &network("netOffset='-500000,0' projParameter='+proj=utm +zone=31 +datum=WGS84'"));
    let named = write("houses.xml", HOUSES);
    assert_eq!(open(&net, None).buildings.len(), 0);

    let config = write(
        "town.sumocfg",
        "<configuration><net-file value='town.net.xml'/><additional-files value='houses.xml'/></configuration>",
    );
    assert!(SumoFrame::open(&config).unwrap().is_on_earth());
    let maps = [open(&net, Some(named)), open(&config, None), (write("any.poly.xml", HOUSES), open(&net, None)).1];
    for map in maps {
        assert_eq!(map.buildings.iter().map(|building| building.blocks_radio).collect::<Vec<_>>(), [true, false]);
        let west_end = map.bounds().unwrap().min;
        let through = map.walls.between(west_end + Point::new(20.0, 0.0), west_end + Point::new(20.0, 40.0));
        assert_eq!((through.walls, through.inside_m.round()), (2, 20.0));
    }

    write("other.net.xml", "");
    assert_eq!(open(&net, None).buildings.len(), 0);
    write("town.poly.xml", &HOUSES.replace("10,10", "9010,9010").replace("50,10", "9050,9010"));
    assert!(open(&net, None).notes[0].contains("off the network"));
}

fn with_polygons(polygons: &str) -> StreetMap {
    let folder = tempfile::tempdir().unwrap();
    // Every test's process has this variable, so none has to be set.
    let depth = Path::new(env!("CARGO_MANIFEST_DIR")).components().count();
    let network_file =
        format!("${{CARGO_MANIFEST_DIR}}/{}{}", "../".repeat(depth), folder.path().join("net").display());
    let config = format!(
        "<configuration><net-file>{network_file}</net-file><additional-files>\n houses\n</additional-files></configuration>"
    );
    for (name, text) in [
        ("config", config),
        ("net", network("netOffset='0,0' projParameter='!'")),
        ("houses", format!("<shapes>{polygons}</shapes>")),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    StreetMap::open(&folder.path().join("config"), &MapOptions::default()).unwrap()
}

fn square(x: u32, y: i32, side: u32) -> String {
    let (east, north) = (x + side, y + side as i32);
    format!("<poly type='building' shape='{x},{y} {east},{y} {east},{north} {x},{north} {x},{y}'/>")
}

#[cfg(unix)]
#[test]
fn polygon_within_a_building_is_its_courtyard() {
    let map = with_polygons(&(square(100, 20, 60) + &square(110, 30, 40)));
    assert_eq!(
        (map.buildings.len(), [105.0, 130.0].map(|x| map.buildings[0].contains(Point::new(x, 50.0)))),
        (1, [true, false])
    );
    assert!(!map.notes.concat().contains("shifted"));
}

#[cfg(unix)]
#[test]
fn polygons_that_lie_across_the_streets_get_a_warning() {
    let warnings = with_polygons(&(0..12).map(|index| square(24 * index, -10, 20)).collect::<String>()).notes;
    assert!(warnings.concat().contains("shifted"), "{warnings:?}");
}
