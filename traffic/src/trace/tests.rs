//! Whole traces on a map of one street, and every reader under corruption.

use rand::{RngExt, SeedableRng};
use streetlink_mapdata::{LonLat, Projection, RoadTraits, Way};

use super::*;

pub(super) fn read_with(text: impl AsRef<[u8]>, options: &TraceFile, map: &StreetMap) -> Result<Trace, InputError> {
    Trace::read(Source::from_bytes("trace", text)?, options, map, Some(f64::INFINITY))
}

pub(super) fn read(text: &str) -> Result<Trace, InputError> {
    read_with(text, &TraceFile::default(), &StreetMap::default())
}

/// It runs 2 km north from 27° east, 60° north, along the middle of UTM zone 35.
pub(super) fn street() -> StreetMap {
    let mut map =
        StreetMap::new(&[Way::through(&[Point::ZERO, Point::Y * 2000.0], RoadTraits::default())], &[], vec![]);
    map.projection = Projection::centred_on(LonLat { lon: 27.0, lat: 60.0 });
    map
}

/// A degree of latitude is 111.412 km long at 60° north.
pub(super) const STEP_KM: f64 = 0.0111412;
/// The UTM northing of 60° north.
const NORTHING_M: f64 = 6_651_411.19;

/// One vehicle that makes the same step each second from 100 to 110 s.
fn drive(from: (f64, f64), step: (f64, f64)) -> String {
    let record = |second: u32| {
        let Point { x, y } = Point::from(from) + Point::from(step) * f64::from(second);
        format!("<timestep time='{}'><vehicle id='a' x='{x}' y='{y}'/></timestep>\n", 100 + second)
    };
    format!("<fcd-export>\n{}</fcd-export>", (0..=10).map(record).collect::<String>())
}

fn north() -> String {
    drive((27.0, 60.0), (0.0, 0.0001))
}

fn net(folder: &tempfile::TempDir, location: &str) -> TraceFile {
    let file = folder.path().join("town.net.xml");
    std::fs::write(&file, format!("<net><location {location}/></net>")).unwrap();
    TraceFile { net: Some(file), ..TraceFile::default() }
}

#[test]
fn degrees_and_the_metres_of_a_network_land_on_the_same_street() {
    let folder = tempfile::tempdir().unwrap();
    let with_net =
        net(&folder, &format!("netOffset='-499700,-{NORTHING_M}' projParameter='+proj=utm +zone=35 +datum=WGS84'"));
    let step = (0.0, 1000.0 * STEP_KM * 0.9996);
    for (text, options) in [
        (north(), &TraceFile::default()),
        (north(), &with_net),
        (drive((300.0, 0.0), step), &with_net),
        (drive((500_000.0, NORTHING_M), step), &TraceFile::default()),
    ] {
        let trace = read_with(text, options, &street()).unwrap();
        assert_eq!((trace.summary.on_street_ratio, trace.misfit.is_none()), (Some(1.0), true));
        assert!(trace.tracks[0].at(10.0).unwrap().place.position.distance(Point::Y * 1e4 * STEP_KM) < 0.02);
        assert_eq!((trace.summary.extent.unwrap().north, trace.summary.start.as_str()), (60.001, "100"));
    }
}

#[test]
fn order_of_the_vehicles_rests_on_their_movement_and_not_on_the_file() {
    let (west, east, late) =
        ("<vehicle id='z' x='0' y='0'/>", "<vehicle id='y' x='90' y='0'/>", "<vehicle id='a' x='-70' y='0'/>");
    for [one, other] in [[west, east], [east, west]] {
        let steps =
            format!("<timestep time='0'>{one}{other}</timestep><timestep time='1'>{late}{one}{other}</timestep>");
        let options = TraceFile { coordinates: Some(Coordinates::Metres), ..TraceFile::default() };
        let trace = read_with(format!("<fcd-export>{steps}</fcd-export>"), &options, &StreetMap::default()).unwrap();
        assert_eq!(trace.tracks.iter().map(|track| track.name.as_str()).collect::<Vec<_>>(), ["z", "y", "a"]);
    }
}

#[test]
fn trace_that_misses_the_map_names_the_likely_cause() {
    let folder = tempfile::tempdir().unwrap();
    let other_net =
        net(&folder, &format!("netOffset='-499000,-{NORTHING_M}' projParameter='+proj=utm +zone=35 +datum=WGS84'"));
    for (text, options, cause) in [
        (drive((60.0, 27.0), (0.0001, 0.0)), &TraceFile::default(), "swapped: use --axes lat-lon"),
        (drive((11.0, 46.0), (0.0001, 0.0)), &TraceFile::default(), "where it was recorded"),
        (drive((10.0, 20.0), (0.0, 5.0)), &TraceFile::default(), "Name the SUMO network"),
        (drive((300.0, 0.0), (0.0, 5.0)), &other_net, "its own offset"),
    ] {
        let misfit = read_with(text, options, &street()).unwrap().misfit.unwrap();
        assert!(misfit.remedy.contains(cause), "{misfit}");
    }
}

#[test]
fn time_window_cuts_between_fixes_and_time_counts_from_its_start() {
    let window =
        |from: &str, to: &str| TraceFile { from: Some(from.into()), to: Some(to.into()), ..TraceFile::default() };
    let trace = read_with(drive((0.0, 0.0), (10.0, 0.0)), &window("102.5", "0:01:46"), &StreetMap::default()).unwrap();
    assert_eq!((trace.end_s, trace.tracks[0].at(0.0).unwrap().place.position.x), (Some(3.5), 25.0));
    assert_eq!((trace.summary.fixes, trace.summary.skipped.count(raw_trace::OUTSIDE_WINDOW)), (4, 7));
    for (from, to, remedy) in [("500", "600", "between 100 and 110"), ("105", "101", "before `to`")] {
        assert!(read_with(north(), &window(from, to), &street()).unwrap_err().remedy.contains(remedy));
    }
}

#[test]
fn area_of_the_map_cuts_the_trace_too() {
    let mut map = street();
    map.area = "26.9,59.9,27.1,60.00045".parse().ok();
    let trace = read_with(north(), &TraceFile::default(), &map).unwrap();
    assert_eq!(
        (trace.summary.fixes, trace.summary.skipped.count(track_building::OUTSIDE_AREA), trace.end_s),
        (5, 6, Some(4.0))
    );
}

#[test]
fn only_the_needed_time_is_kept_but_all_is_counted() {
    let trace = Trace::read(Source::from_bytes("trace", north()).unwrap(), &TraceFile::default(), &street(), Some(3.0))
        .unwrap();
    assert_eq!((trace.tracks[0].fixes().count(), trace.summary.fixes, trace.summary.duration_s), (4, 11, 10.0));
}

const GPX: &str = "<gpx><metadata><name>Trip</name><time>2030-01-01T00:00:00Z</time></metadata><wpt lat='1' lon='2'/>
    <trk><name>Bus &amp; tram</name><link><name>other</name></link><trkseg>
    <trkpt lat='60.0' lon='27'><name>stop</name><time>2026-03-14T23:59:59Z</time></trkpt><trkpt lat='60.0' lon='27'/>
    </trkseg><trkseg><trkpt lat='60.0001' lon='27'><ele>3</ele><time>2026-03-15T02:00:00+02:00</time></trkpt></trkseg></trk>
    <trk><trkseg><trkpt lat='60.01' lon='27'><time>2026-03-15T00:00:00Z</time></trkpt></trkseg></trk></gpx>";

#[test]
fn gpx_tracks_are_vehicles_and_points_without_a_time_are_counted() {
    let trace = read_with(GPX, &TraceFile::default(), &street()).unwrap();
    let names: Vec<&str> = trace.tracks.iter().map(|track| track.name.as_str()).collect();
    assert_eq!((names, trace.summary.duration_s), (vec!["track 2", "Bus & tram"], 1.0));
    assert!((trace.summary.vehicle_km - STEP_KM).abs() < 1e-6);
    assert_eq!(trace.summary.skipped.count("track points without a time"), 1);
}

#[test]
fn gpx_tracks_of_one_name_are_one_vehicle_unless_they_overlap() {
    let track = |start: u32| {
        let point = |second: u32| format!("<trkpt lat='60' lon='27'><time>{}.0</time></trkpt>", start + second);
        format!("<trk><name>bus</name><trkseg>{}{}</trkseg></trk>", point(0), point(10))
    };
    let vehicles =
        |starts: [u32; 2]| read(&format!("<gpx>{}</gpx>", starts.map(track).concat())).unwrap().summary.vehicles;
    assert_eq!([[0, 10], [0, 5]].map(vehicles), [1, 2]);
}

#[test]
fn cut_or_corrupted_trace_gives_an_error_or_sound_tracks() {
    let ns2 = "$node_(0) set X_ 1\n$node_(0) set Y_ 2\n$ns_ at 1.0 \"$node_(0) setdest 30 40 5\"\n$ns_ at 3 \"$node_(0) switch OFF\"\n";
    let exported = "$ns_ at 1 \"$node_(0) setdest 3 4 0\"\n$ns_ at 2 \"$node_(0) setdest 9 4 0\"\n$ns_ at 1 \"$g(0) start\"\n$ns_ at 5 \"$g(0) stop\"\n";
    let tables = [
        "Fleet\nid;date;time;lat;lon\na;01/02/2026;23:59:59+02;60,0001;27,0000\na;02/02/2026;00:00:09+02;60°0'4\"N;27,0\n",
        "7 1773532770000 27.00001 60.00001\n7 1773532780000 27.00001 60.00101\n8 1773532780000 27.00001 60.01001\n",
        "TAXI_ID,TIMESTAMP,POLYLINE\n1,1773532770,\"[[27.0,60.0],[27.0,60.001]]\"\n2,1773532770,\"[]\"\n",
        "a|23:59:58|POINT(60.0 27.0)\na|00:00:01|POINT(60.0001 27.0)\n",
        "timestep_time;vehicle_id;vehicle_x;vehicle_y\n0.00;;;\n1.00;a;27.0;60.0\n2.00;a;27.0;60.0001\n",
    ];
    let junk = [
        "",
        "\"",
        "-",
        "1e999",
        "NaN",
        "<",
        ">",
        "\n",
        " ",
        "9999999999999",
        "99999",
        "é",
        "1e-320",
        ";",
        ",",
        ":",
        "(",
        "]",
        "+",
        "0",
        "&",
    ];
    let (mut rng, maps) = (rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(4), [street(), StreetMap::default()]);
    let window = TraceFile { from: Some("1".into()), ..TraceFile::default() };
    for valid in [ns2, exported, &north(), GPX].into_iter().chain(tables) {
        assert!(read(valid).is_ok(), "{valid}");
        for round in 0..1000 {
            let mut bytes = valid.as_bytes().to_vec();
            for _ in 0..rng.random_range(1..4) {
                let at = rng.random_range(0..bytes.len() - 2);
                bytes.splice(at..at + rng.random_range(0..3), junk[rng.random_range(0..junk.len())].bytes());
            }
            bytes.truncate(if round % 5 == 0 { rng.random_range(0..bytes.len()) } else { usize::MAX });
            let options = if round % 3 == 0 { &window } else { &TraceFile::default() };
            let Ok(trace) = read_with(&bytes, options, &maps[round % 2]) else { continue };
            let is_sound = |leg: &Vec<crate::Fix>| {
                leg[0].time_s >= 0.0
                    && leg.is_sorted_by_key(|fix| fix.time_s)
                    && leg.iter().all(|fix| fix.place.position.is_finite())
            };
            let is_counted = trace.summary.vehicle_km.is_finite() && trace.summary.duration_s >= 0.0;
            assert!(
                is_counted && trace.tracks.iter().flat_map(|track| &track.legs).all(is_sound),
                "{}",
                String::from_utf8_lossy(&bytes)
            );
        }
    }
}
