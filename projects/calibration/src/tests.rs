use std::fmt::Write;
use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_distr::Normal;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{LonLat, Point, Projection};
use streetlink_radio::Access;
use streetlink_sim::Site;
use streetlink_study::MapSource;

use super::*;

/// A radio in closed form, which shares no code with the product. The study's has 20 dBm, an exponent of 2.2 and −82 dBm.
#[derive(Clone, Copy)]
struct Known {
    loss_db: f64,
    slope_db: f64,
    deviation_db: f64,
    sensitivity_dbm: f64,
}

const WEAK: Known = Known { loss_db: 4.0, slope_db: 0.0, deviation_db: 5.0, sensitivity_dbm: -82.0 };

struct Sent {
    time_s: f64,
    at: LonLat,
    counter: u32,
    /// `None` if it was lost.
    power_dbm: Option<f64>,
}

fn degrees(position: Point) -> LonLat {
    Projection::centred_on(LonLat { lon: 11.5, lat: 48.0 }).unwrap().geo_from_local(position).unwrap()
}

fn units(count: u32) -> Vec<Unit> {
    let unit = |unit: u32| {
        let at = degrees(Point::new(0.0, 5000.0 * f64::from(unit)));
        Unit::new(Site::LonLat(at.lon, at.lat), format!("RSU {}", unit + 1))
    };
    (0..count).map(unit).collect()
}

/// Ten messages a second to a car that passes a unit at 10 m/s, from 1.2 km before it to as far behind.
fn drive(known: Known, unit: u32, seed: u64) -> Vec<Sent> {
    let (mut rng, mut shadow_db) = (Xoshiro256PlusPlus::seed_from_u64(seed), 0.0);
    let message = |step: u32| {
        let offset = Point::new(f64::from(step) - 1200.0, 8.0);
        if step.is_multiple_of(4) {
            shadow_db = rng.sample(Normal::new(0.0, known.deviation_db).unwrap());
        }
        let path_db = 47.86 + 22.0 * offset.length().log10() + known.slope_db * (offset.length() / 100.0).log10();
        let power_dbm = 20.0 - path_db - known.loss_db + shadow_db;
        Sent {
            time_s: 1.7e9 + f64::from(step) / 10.0 + rng.random_range(0.0..0.02),
            at: degrees(offset + Point::Y * 5000.0 * f64::from(unit)),
            counter: step % 128,
            power_dbm: (power_dbm >= known.sensitivity_dbm).then_some(power_dbm),
        }
    };
    (0..2400).map(message).collect()
}

fn write<'a>(
    file: PathBuf,
    header: &str,
    messages: impl Iterator<Item = &'a Sent>,
    row: impl Fn(&Sent) -> String,
) -> PathBuf {
    let mut text = format!("{header}\n");
    messages.for_each(|sent| writeln!(text, "{}", row(sent)).unwrap());
    std::fs::write(&file, text).unwrap();
    file
}

fn received(messages: &[Sent]) -> impl Iterator<Item = &Sent> {
    messages.iter().filter(|sent| sent.power_dbm.is_some())
}

fn plain(sent: &Sent) -> String {
    format!("{:.3},{:.7},{:.7}", sent.time_s, sent.at.lat, sent.at.lon)
}

/// A log for each of some units, which holds only what was received.
fn logs(folder: &Path, radios: &[Known], header: &str, row: impl Fn(&Sent) -> String) -> DriveTest {
    let log = |(&known, unit): (&Known, u32)| {
        write(
            folder.join(format!("rsu{}_day1.csv", unit + 1)),
            header,
            received(&drive(known, unit, unit.into())),
            &row,
        )
    };
    DriveTest {
        logs: radios.iter().zip(0..).map(log).collect(),
        units: units(radios.len() as u32),
        ..DriveTest::default()
    }
}

fn attempt(test: &DriveTest) -> Result<Calibration, InputError> {
    let mut study = Study { map: MapSource::Plane, ..Study::default() };
    study.radio.access = Access::Ideal;
    calibrate(test, &study, "test", &Progress::default()).map(Option::unwrap)
}

fn after(calibration: &Calibration) -> Vec<(&str, f64)> {
    calibration.fitted.iter().map(|fitted| (fitted.key, fitted.after)).collect()
}

#[test]
fn recovers_a_known_radio_from_the_received_messages_alone() {
    let folder = tempfile::tempdir().unwrap();
    for known in [WEAK, Known { loss_db: -5.0, deviation_db: 2.0, ..WEAK }] {
        let found = attempt(&logs(folder.path(), &[known; 4], "time,lat,lon", plain)).unwrap();
        let [("extra_loss_db", loss_db), ("deviation_db", deviation_db)] = after(&found)[..] else {
            panic!("{found:?}")
        };
        assert!((loss_db - known.loss_db).abs() < 0.5 && (deviation_db - known.deviation_db).abs() < 0.5, "{found:?}");
        assert!(found.error_after < 0.03 && found.error_before > 0.15 && found.error_db == 1.0, "{found:?}");
        assert_eq!((found.rate_hz, found.grouping), (10.0, Grouping::Units));
    }
}

#[test]
fn received_powers_also_give_the_slope_and_the_sensitivity() {
    let folder = tempfile::tempdir().unwrap();
    let known = Known { loss_db: 3.0, slope_db: 8.0, deviation_db: 5.0, sensitivity_dbm: -91.0 };
    let row = |sent: &Sent| format!("{},{:.0},{}", plain(sent), sent.power_dbm.unwrap(), sent.counter);
    let found = attempt(&logs(folder.path(), &[known; 4], "time,lat,lon,RSSI (dBm),msgCnt", row)).unwrap();
    let errors = found.fitted.iter().zip([3.0, 8.0, 5.0, -91.0]).map(|(fitted, right)| (fitted.after - right).abs());
    assert!(errors.len() == 4 && errors.fold(0.0, f64::max) < 0.8, "{:?}", after(&found));
}

#[test]
fn error_is_that_of_units_which_the_fit_has_not_seen() {
    let folder = tempfile::tempdir().unwrap();
    let radios = [0.0, 6.0].map(|loss_db| Known { loss_db, deviation_db: 3.0, ..WEAK });
    let found = attempt(&logs(folder.path(), &radios, "time,lat,lon", plain)).unwrap();
    // Each is 3 dB from the fit to both, but 6 dB from the fit to the other.
    assert!((found.groups[0].offset_db + 6.0).abs() < 1.0 && (found.error_db - 6.0).abs() < 1.0, "{:?}", found.groups);
    let mut study = Study::new();
    found.apply_to(&mut study);
    assert_eq!(
        (study.sensitivity.radio_db, study.sensitivity.calibrated_on.as_str()),
        (found.error_db, "2 drives past 2 units")
    );
}

#[test]
fn every_way_of_logging_gives_the_counts_that_were_simulated() {
    let (folder, messages) = (tempfile::tempdir().unwrap(), drive(WEAK, 0, 7));
    let file = |name: &str| folder.path().join(name);
    let track = write(file("track.csv"), "time,lat,lon", messages.iter().step_by(10), plain);
    let whole = |sent: &Sent| format!("{:.0};{:.0};{:.0}", 1e7 * sent.at.lat, 1e7 * sent.at.lon, 1e3 * sent.time_s);
    let coarse = |sent: &Sent| format!("{},{:.7},{:.7}", sent.time_s.floor(), sent.at.lat, sent.at.lon);
    let twice = |sent: &Sent| format!("{0},48.0,11.5\n{0},48.0,11.5", plain(sent));
    let outcome = |sent: &Sent| format!("{},{}", plain(sent), sent.power_dbm.is_some());
    let bare = |sent: &Sent| format!("{:.3},1,{}", sent.time_s, sent.counter);
    for (log, trace) in [
        (write(file("a.csv"), "lat;long;time", received(&messages), whole), None),
        (write(file("b.csv"), "time,lat,lon", received(&messages), coarse), None),
        (write(file("c.csv"), "time,rx_lat,rx_lon,tx_lat,tx_lon", received(&messages), twice), None),
        (write(file("d.csv"), "time,lat,lon,received", messages.iter(), outcome), None),
        (write(file("e.csv"), "time,rsu_id,seq", received(&messages), bare), Some(track)),
    ] {
        let test = DriveTest { logs: vec![log], units: units(2), trace, rate_hz: None };
        let found = attempt(&test).unwrap();
        assert!(found.received.abs_diff(received(&messages).count() as u64) <= 10, "{test:?}: {}", found.received);
        let sent: u64 = found.by_distance.iter().filter(|bin| bin.to_m <= 1000.0).map(|bin| bin.sent).sum();
        assert!(sent.abs_diff(2000) <= 30, "{test:?}: {sent}");
        let has_track = test.trace.is_some() || test.logs[0].ends_with("d.csv");
        assert_eq!(found.by_distance.iter().all(|bin| bin.assumed == 0), has_track, "{test:?}");
    }
}

#[test]
fn refuses_what_cannot_be_fitted() {
    let (folder, messages) = (tempfile::tempdir().unwrap(), drive(Known { loss_db: -40.0, ..WEAK }, 0, 1));
    let file = |name: &str| folder.path().join(name);
    let log = write(file("log.csv"), "time,lat,lon", messages.iter(), plain);
    let late = |sent: &Sent| format!("{:.3},{},{}", sent.time_s + 3600.0, sent.at.lat, sent.at.lon);
    let problem = |log: PathBuf, trace| {
        attempt(&DriveTest { logs: vec![log], units: units(1), trace, rate_hz: None }).unwrap_err().problem
    };
    assert!(problem(log.clone(), Some(log.clone())).contains("does not fall with distance"));
    assert!(
        problem(log, Some(write(file("late.csv"), "time,lat,lon", messages.iter(), late)))
            .contains("no position or another")
    );
    let bare = write(file("bare.csv"), "time,seq", messages.iter(), |sent| format!("{},{}", sent.time_s, sent.counter));
    assert!(problem(bare, None).contains("no positions"));
    let far = write(file("far.csv"), "time,lat,lon", messages.iter(), |sent| format!("{},60.1,24.9", sent.time_s));
    assert!(problem(far, None).contains("nowhere near"));
    let parked =
        write(file("parked.csv"), "time,lat,lon", messages.iter(), |sent| format!("{},48.001,11.5", sent.time_s));
    assert!(problem(parked, None).contains("on the move"));
}

/// A car that drives up and down within 800 m of the unit, four times.
fn shuttle() -> Vec<Sent> {
    let pass = |number: u32| {
        let mut messages: Vec<Sent> = drive(WEAK, 0, number.into()).drain(400..2000).collect();
        messages.iter_mut().for_each(|sent| sent.time_s += 160.0 * f64::from(number));
        messages.iter_mut().filter(|_| number % 2 == 1).for_each(|sent| sent.at.lon = 23.0 - sent.at.lon);
        messages
    };
    (0..4).flat_map(pass).collect()
}

#[test]
fn logs_that_cover_only_parts_of_a_track_are_not_charged_with_the_rest() {
    let (folder, messages) = (tempfile::tempdir().unwrap(), shuttle());
    let trace = Some(write(folder.path().join("track.csv"), "time,lat,lon", messages.iter().step_by(10), plain));
    let log = |rows: std::ops::Range<usize>| {
        write(folder.path().join(format!("{rows:?}.csv")), "time,lat,lon", received(&messages[rows]), plain)
    };
    for logs in [vec![log(0..2400), log(2400..6400)], vec![log(1600..4800)]] {
        let found = attempt(&DriveTest { logs, units: units(1), trace: trace.clone(), rate_hz: None }).unwrap();
        assert!((found.radio.extra_loss_db - WEAK.loss_db).abs() < 0.7, "{:?}", after(&found));
    }
}

#[test]
fn losses_at_any_distance_stay_out_of_the_radio() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Xoshiro256PlusPlus::seed_from_u64(5));
    let messages = shuttle();
    let log = write(
        folder.path().join("log.csv"),
        "time,lat,lon",
        received(&messages).filter(|_| rng.random_bool(0.7)),
        plain,
    );
    let found = attempt(&DriveTest { logs: vec![log], units: units(1), ..DriveTest::default() }).unwrap();
    assert!(
        (found.ceiling - 0.7).abs() < 0.05 && (found.radio.extra_loss_db - WEAK.loss_db).abs() < 1.0,
        "{:?}",
        (found.ceiling, after(&found))
    );
    assert!(found.warnings.concat().contains("however strong"));
}

#[test]
fn wrong_clock_or_rate_is_named_and_leaves_the_margin_wide() {
    let (folder, messages) = (tempfile::tempdir().unwrap(), shuttle());
    let trace = Some(write(folder.path().join("track.csv"), "time,lat,lon", messages.iter().step_by(10), plain));
    let with = |late_s: f64, rate_hz| {
        let log = write(folder.path().join("log.csv"), "time", received(&messages), |sent| {
            format!("{:.3}", sent.time_s + late_s)
        });
        let found = attempt(&DriveTest { logs: vec![log], units: units(1), trace: trace.clone(), rate_hz }).unwrap();
        (found.error_db, found.warnings.concat())
    };
    let [right, late, fast] = [with(0.0, None), with(18.0, None), with(0.0, Some(20.0))];
    assert!(right.0 < 2.0 && !right.1.contains("clock"), "{right:?}");
    assert!(late.0 >= 5.0 && late.1.contains("s earlier on the track"), "{late:?}");
    assert!(fast.0 >= 5.0 && fast.1.contains("it is 10.0"), "{fast:?}");
}
