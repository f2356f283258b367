//! Counts in the layouts that agencies publish, on a crossing of two streets, and the traffic that is fitted to them.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{RoadClass, RoadTraits, Way};

use super::*;
use crate::Generator;

/// Two two-way streets of 2 km that cross at the origin. The one that runs east is High Street.
fn crossing() -> StreetMap {
    let way = |axis: Point, name: &str| {
        let traits = RoadTraits {
            class: RoadClass::Secondary,
            speed_limit_mps: 14.0,
            name: Some(name.into()),
            ..RoadTraits::default()
        };
        Way::through(&[axis * -1000.0, Point::ZERO, axis * 1000.0], traits)
    };
    StreetMap::new(&[way(Point::X, "High Street"), way(Point::Y, "Mill Lane")], &[], Vec::new())
}

/// A two-way road in twelve stretches of 200 m, with the edges `e0` to `e11` eastward and a limit of 15 m/s.
fn network() -> StreetMap {
    let edge = |name: String, from: u32, to: u32| {
        format!(
            "<edge id='{name}' from='{from}' to='{to}' type='highway.primary'><lane speed='15' shape='{},0 {},0'/></edge>",
            200 * from,
            200 * to
        )
    };
    let edges: String =
        (0..12).map(|at| edge(format!("e{at}"), at, at + 1) + &edge(format!("w{at}"), at + 1, at)).collect();
    let junctions: String = (0..=12).map(|at| format!("<junction id='{at}' x='{}' y='0'/>", 200 * at)).collect();
    let text = format!("<net><location netOffset='0,0' projParameter='!'/>{edges}{junctions}</net>");
    StreetMap::read(Source::from_bytes("net", text).unwrap(), &Default::default()).unwrap()
}

/// 300 vehicles in half an hour on each eastward edge, and none on the others.
fn edge_data(more: &str) -> String {
    let edges: String =
        (0..12).map(|at| format!("<edge id='e{at}' entered='300' {more}/><edge id='w{at}' entered='0'/>")).collect();
    format!("<meandata><interval begin='25200' end='27000' id='a'>{edges}</interval></meandata>")
}

fn open_with(text: impl AsRef<[u8]>, options: CountedTraffic, map: &StreetMap) -> Result<Counts, InputError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Counts::open(&CountedTraffic { counts: file.path().into(), ..options }, map, &GisOptions::default())
}

fn open(text: &str) -> Counts {
    open_with(text, CountedTraffic::default(), &crossing()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn flows(counts: &Counts) -> Vec<f64> {
    counts.all.iter().map(|count| count.flow.round()).collect()
}

fn fit(text: &str, map: &StreetMap) -> (Generator, CountFit, Vec<String>) {
    let (mut generator, mut warnings) = (Generator::new(map), Vec::new());
    let fit =
        generator.fit_to(open_with(text, CountedTraffic::default(), map).unwrap(), None, map, &mut warnings).unwrap();
    (generator, fit, warnings)
}

#[test]
fn geh_is_five_where_its_formula_says() {
    assert_eq!([geh(75.0, 125.0), geh(125.0, 75.0), geh(0.0, 0.0)], [5.0, 5.0, 0.0]);
}

#[test]
fn busiest_hour_has_the_same_flow_in_every_layout() {
    for (text, hour) in [
        ("x,y,vph\n500,0,440\n", None),
        ("x,y,AADT,AADT_truck\n500,0,\"5,000\",300\n", Some(16)),
        ("x,y,year,aadt\n500,0,2019,9000\n500,0,2024,5000\n", Some(16)),
        ("x,y,hour,count\n500,0,7,200\n500,0,8,440\n500,0,9,300\n", Some(8)),
        ("x,y,hour,count\n500,0,1,20\n500,0,9,440\n500,0,24,30\n", Some(8)),
        ("id,x,y,hour,count\nA,500,0,7,200\nA,500,0,8,440\nTotal,1000,0,15,640\n", Some(8)),
        ("x,y,h06,h07,h08,h09\n500,0,100,200,440,300\n", Some(8)),
        ("x,y,time,volume\n500,0,08:00,100\n500,0,08:15,110\n500,0,08:30,120\n500,0,08:45,110\n", Some(8)),
        ("x,y,time,volume\n500,0,2026-03-02 08:00,400\n500,0,2026-03-03 08:00,480\n", Some(8)),
        ("x,y,lane,class,vph\n500,0,1,car,300\n500,0,2,car,100\n500,0,1,truck,40\n500,0,1,bicycle,90\n", None),
        ("x;y;suunta;aika;autot\n500;0;1;800;240\n500;0;2;800;200\n500;0;1;900;100\n500;0;2;900;100\n", Some(8)),
        ("wkt,vph\n\"LINESTRING (100 2, 900 2)\",440\n", None),
    ] {
        let counts = open(text);
        assert_eq!((flows(&counts), counts.hour), (vec![440.0], hour), "{text}");
    }
}

#[test]
fn hour_and_its_share_can_be_chosen_and_a_period_that_is_guessed_is_stated() {
    let with = |text: &str, hour, hour_share| {
        open_with(text, CountedTraffic { hour, hour_share, ..Default::default() }, &crossing())
    };
    let daily = "x,y,adt\n500,0,10000\n";
    assert_eq!(flows(&with(daily, Some(3), None).unwrap()), [30.0]);
    assert_eq!(flows(&with(daily, None, Some(0.1)).unwrap()), [1000.0]);
    assert!(
        with("x,y,hour,count\n500,0,7,200\n500,0,8,440\n", Some(3), None)
            .is_err_and(|error| error.remedy.contains("7, 8"))
    );
    for (number, flow_vph, period) in [(900, 900.0, "an hour"), (10_000, 880.0, "a day")] {
        let counts = open(&format!("x,y,count\n500,0,{number}\n"));
        assert!(flows(&counts) == [flow_vph] && counts.notes.concat().contains(&format!("taken as {period}")));
    }
}

/// The flows are counted again here, as the tracks that cross each line.
#[test]
fn generated_vehicles_pass_each_count_as_often_as_was_counted() {
    let text = "x,y,street,direction,vph\n-500,3,High St,EB,500\n-500,3,High St,WB,100\n500,0,High St,EB,200\n500,0,High St,WB,100\n\
                0,500,Mill Lane,NB,320\n0,-500,Mill Lane,both,40\n400,400,Field,both,99\n9000,0,Far,both,99\n";
    let (generator, fit, warnings) = fit(text, &crossing());
    let tracks =
        generator.generate(fit.vehicles, 3600.0, Xoshiro256PlusPlus::seed_from_u64(7), &|| true).unwrap().tracks;
    let passing = |ahead: Point, line_m: f64| {
        let crosses = |track: &&crate::Track| {
            let are_past: Vec<bool> = track.fixes().map(|fix| fix.place.position.dot(ahead) > line_m).collect();
            are_past.windows(2).any(|step| step == [false, true])
        };
        tracks.iter().filter(crosses).count() as f64
    };
    let south_vph = passing(Point::Y, -500.0) + passing(-Point::Y, 500.0);
    let driven_vph = [
        passing(Point::X, -500.0),
        passing(-Point::X, 500.0),
        passing(Point::X, 500.0),
        passing(-Point::X, -500.0),
        passing(Point::Y, 500.0),
        south_vph,
    ];
    for (counted_vph, driven_vph) in [500.0, 100.0, 200.0, 100.0, 320.0, 40.0].into_iter().zip(driven_vph) {
        assert!(geh(counted_vph, driven_vph) < 5.0, "{driven_vph} for {counted_vph}");
    }
    assert_eq!((fit.counts.len(), fit.geh_under_5), (6, 1.0));
    assert_eq!(
        fit.missed.iter().map(|count| (count.name.as_str(), count.is_on_the_map)).collect::<Vec<_>>(),
        [("Field", true), ("Far", false)]
    );
    assert!(["Field", "Far"].iter().all(|name| warnings.concat().contains(name)));
}

#[test]
fn counts_that_contradict_each_other_are_named() {
    let (_, fit, warnings) = fit("x,y,id,vph\n500,0,A,900\n502,0,B,100\n", &crossing());
    assert!(fit.geh_under_5 == 0.0 && warnings.concat().contains("A and B") && fit.margin == 2.0, "{warnings:?}");
}

/// By Little's law, 600 vehicles an hour keep 27 on 2.4 km at 15 m/s, and 80 at 5 m/s.
#[test]
fn vehicles_on_the_road_are_flow_times_travel_time() {
    let (free, slow) =
        (fit(&edge_data(""), &network()).1, fit(&edge_data("sampledSeconds='12000' speed='5'"), &network()).1);
    assert!(
        (25..=33).contains(&free.vehicles) && (74..=84).contains(&slow.vehicles),
        "{} and {}",
        free.vehicles,
        slow.vehicles
    );
    assert_eq!((free.hour, free.delay, slow.delay.map(f64::round)), (Some(7), None, Some(3.0)));
    assert!(free.geh_under_5 == 1.0 && slow.geh_under_5 == 1.0 && slow.margin < free.margin && free.margin < 2.0);
}

#[test]
fn cut_or_corrupted_counts_give_an_error_or_sound_flows() {
    let (mut rng, map) = (Xoshiro256PlusPlus::seed_from_u64(1), network());
    let junk = ["", "'", "-", "1e999", "NaN", "<", ",", "\n", "99999999999", "é", ":", "0", "24"];
    let table = "x,y,direction,lane,time,count\n500,0,EB,1,07:00,40\n500,0,WB,1,07:15,\"1,200\"\n900,0,2,1,24,9\n";
    for valid in [
        &edge_data("sampledSeconds='12000' speed='5'"),
        table,
        "wkt,h00,h01,h23,h24\n\"LINESTRING (0 0, 9 0)\",1,2,3,4\n",
    ] {
        for round in 0..600 {
            let (mut bytes, at) = (valid.as_bytes().to_vec(), rng.random_range(0..valid.len().min(200) - 2));
            bytes.splice(
                at..if round % 3 == 0 { valid.len() } else { at + rng.random_range(0..3) },
                junk[rng.random_range(0..junk.len())].bytes(),
            );
            let counts = open_with(bytes, CountedTraffic::default(), &map);
            assert!(
                counts.iter().flat_map(|counts| &counts.all).all(|count| count.flow.is_finite() && count.flow >= 0.0)
            );
        }
    }
}
