//! How fast awareness messages are simulated and measured on one core, under each access technology.
//!
//! `cargo bench -p streetlink-sim -- [MAP VEHICLES]` adds a city of your own to the built-in cases.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use streetlink_mapdata::{Point, Source, StreetMap};
use streetlink_radio::{Access, Links, RadioSettings, Sidelink};
use streetlink_sim::{Awareness, Scenario, Stream, run_awareness};
use streetlink_traffic::{Fix, Generator, Track};

const DURATION_S: f64 = 20.0;
const ROUNDS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    // Six lanes at 70 km/h. All go one way, so that the 2 km stay 2 km.
    let vehicle = |index: u32| {
        let at = |time_s: f64| Point::new(10.0 * f64::from(index) + 70.0 / 3.6 * time_s, 4.0 * f64::from(index % 6));
        Track {
            name: String::new(),
            legs: vec![[0.0, 2.0 * DURATION_S].map(|time_s| Fix::surface(time_s, at(time_s))).into()],
        }
    };
    let city = |name: &str, source, vehicles| -> Result<_, Box<dyn Error>> {
        let map = StreetMap::read(source, &Default::default())?;
        let traffic = Generator::new(&map).generate(vehicles, 2.0 * DURATION_S, Stream::Traffic.rng(1), &|| true);
        Ok((format!("{name}, {vehicles}"), Arc::new(map), traffic.ok_or("no traffic")?.tracks))
    };
    let mut cases = vec![
        ("2 km of highway, 200".to_owned(), Arc::default(), (0..200).map(vehicle).collect()),
        city("Helsinki", Source::from_bytes("helsinki", streetlink_resources::SAMPLE_MAPS[0].pbf)?, 450)?,
    ];
    if let [file, vehicles] = &std::env::args().skip(1).filter(|word| word != "--bench").collect::<Vec<_>>()[..] {
        cases.push(city("your map", Source::open(file.as_ref())?, vehicles.parse()?)?);
    }
    let twice = Sidelink { bandwidth_mhz: 20.0, transmissions: 2, ..Sidelink::USUAL };
    let accesses =
        [Access::Ieee80211p, Access::LteV2x(Sidelink::USUAL), Access::LteV2x(twice), Access::NrV2x(Sidelink::USUAL)];
    println!("{:28}{:>12}{:>12}{:>12}{:>12}", "times real time", "802.11p", "LTE-V2X", "sent twice", "NR-V2X");
    for (name, map, tracks) in cases {
        let links = Links::new(map, RadioSettings::standard());
        let speeds = accesses.map(|access| {
            let radio =
                RadioSettings { access, sensitivity_dbm: access.usual_sensitivity_dbm(), ..RadioSettings::standard() };
            format!("{:12.1}", speed(&links.retuned(radio, &[]), &tracks))
        });
        println!("{name:28}{}", speeds.concat());
    }
    Ok(())
}

/// Simulated seconds for each second, in the best of some rounds. Every vehicle sends 300 bytes ten times a second.
fn speed(links: &Links, tracks: &[Track]) -> f64 {
    let (nodes, awareness) = (tracks.iter().collect(), Awareness::PERIODIC);
    let scenario = Scenario {
        links,
        nodes,
        unit_gains_db: &[],
        warmup_s: 0.0,
        duration_s: DURATION_S,
        hop_limit: 1,
        awareness,
        seed: 1,
    };
    let round = |_| {
        let start = Instant::now();
        std::hint::black_box(run_awareness(&scenario, false, &|| true));
        DURATION_S / start.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(round).fold(0.0, f64::max)
}
