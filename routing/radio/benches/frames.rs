//! The time that one broadcast takes in the radio alone, with this machine's vector instructions and without.
//!
//! `cargo bench -p streetlink-radio -- [MAP VEHICLES]` adds a city of your own to the built-in cases.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place, Point, Source, StreetMap};
use streetlink_radio::*;
use streetlink_traffic::{Generator, Track};

const TICK: Nanos = 100_000_000;
const FRAMES: usize = 100_000;

struct Case {
    name: String,
    map: Arc<StreetMap>,
    tracks: Vec<Track>,
    settings: RadioSettings,
    load: OfferedLoad,
    rate_hz: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let usual = RadioSettings::default();
    let highway = |name: &str, vehicles: u32, settings| {
        let place = |index| Point::new(3000.0 * f64::from(index) / f64::from(vehicles), 3.5 * f64::from(index % 6));
        let tracks = (0..vehicles).map(|index| Track::parked("", place(index))).collect();
        Case {
            name: format!("{name}, {vehicles}"),
            map: Arc::default(),
            tracks,
            settings,
            load: OfferedLoad::Heavy,
            rate_hz: 10.0,
        }
    };
    let city = |name: &str, source, vehicles, settings| -> Result<Case, Box<dyn Error>> {
        let map = StreetMap::read(source, &Default::default())?;
        let traffic = Generator::new(&map).generate(vehicles, 120.0, Xoshiro256PlusPlus::seed_from_u64(1), &|| true);
        let tracks = traffic.ok_or("no traffic")?.tracks;
        Ok(Case {
            name: format!("{name}, {vehicles}"),
            map: map.into(),
            tracks,
            settings,
            load: OfferedLoad::Light,
            rate_hz: 3.0,
        })
    };
    let helsinki = || Source::from_bytes("helsinki", streetlink_resources::SAMPLE_MAPS[0].pbf);
    let mut cases = vec![
        highway("highway", 150, usual),
        highway("highway", 600, usual),
        highway("highway with fading", 300, RadioSettings { fading: Fading::Nakagami { m: 3.0 }, ..usual }),
        city("Helsinki", helsinki()?, 600, usual)?,
        city("Helsinki with 3GPP", helsinki()?, 600, RadioSettings { propagation: Propagation::Urban3gpp, ..usual })?,
    ];
    if let [file, vehicles] = &std::env::args().skip(1).filter(|word| word != "--bench").collect::<Vec<_>>()[..] {
        cases.push(city("your map", Source::open(file.as_ref())?, vehicles.parse()?, usual)?);
    }
    println!("{:28}{:>12}{:>12}{:>12}", "case, vehicles", "receivers", "µs a frame", "baseline");
    for case in cases {
        let links = || Links::new(case.map.clone(), case.settings);
        let [(best_us, receivers), (baseline_us, _)] =
            [links(), links().with_baseline_instructions()].map(|links| time(&case, &links));
        println!("{:28}{receivers:12.0}{best_us:12.2}{baseline_us:12.2}", case.name);
    }
    Ok(())
}

/// The microseconds and the receivers of the mean frame. Moving the nodes is part of the time.
fn time(case: &Case, links: &Links) -> (f64, f64) {
    let rng = Xoshiro256PlusPlus::seed_from_u64;
    let setup = MediumSetup {
        links,
        node_count: case.tracks.len(),
        last_gains_db: &[],
        measured: 0..Nanos::MAX,
        load: case.load,
        channel_rng: rng(1),
        access_rng: rng(2),
    };
    let mut medium = setup.open();
    let (mut draws, mut reception) = (rng(3), Reception::default());
    let (mut frames, mut receivers, mut elapsed_s) = (0, 0, 0.0);
    for tick in (0..).step_by(TICK as usize) {
        if frames >= FRAMES {
            break;
        }
        let place = |(node, track): (u32, &Track)| Some((NodeId(node), track.at(tick as f64 / 1e9)?.place));
        let places: Vec<(NodeId, Place)> = (0..).zip(&case.tracks).filter_map(place).collect();
        let mut send = |&(node, _): &(NodeId, _)| {
            draws.random_bool(case.rate_hz / 10.0).then(|| (tick + draws.random_range(0..TICK), Some(node)))
        };
        let mut sends: Vec<_> = places.iter().filter_map(&mut send).chain([(tick + TICK, None)]).collect();
        sends.sort_unstable();

        let start = Instant::now();
        medium.move_nodes(&mut places.into_iter());
        for (time, node) in sends {
            while medium.next_event().is_some_and(|next| next < time) {
                if medium.step(&mut reception).is_some() {
                    frames += 1;
                    // Counting takes time too, so only a few frames are counted.
                    receivers += if frames % 64 == 0 { 64 * reception.decoded().count() } else { 0 };
                }
            }
            node.into_iter().for_each(|node| _ = medium.send(node, Frame { to: None, bytes: 300, payload: () }, time));
        }
        elapsed_s += start.elapsed().as_secs_f64();
    }
    (1e6 * elapsed_s / frames as f64, receivers as f64 / frames as f64)
}
