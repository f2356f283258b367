//! Tables that invite a wrong guess. In each, two vehicles drive side by side for 40 s, at 10 and at 14 m/s.

use streetlink_mapdata::{InputError, Remedy, StreetMap};

use crate::trace::tests::read_with;
use crate::{LengthUnit, TimeUnit, Trace, TraceFile};

/// The vehicle, the second, the metres that it has driven, and its speed.
fn table(head: &str, line: impl Fn(u32, u32, f64, f64) -> String) -> String {
    let fixes = (0..=40).flat_map(|second| [(1, second, 10.0), (2, second, 14.0)]);
    fixes.fold(format!("{head}\n"), |text, (id, second, mps)| {
        text + &line(id, second, mps * f64::from(second), mps) + "\n"
    })
}

fn read(text: &str, options: TraceFile) -> Result<Trace, InputError> {
    read_with(text, &options, &StreetMap::default())
}

/// Gives what was said of it.
fn assert_is_the_pair(text: &str, options: TraceFile) -> String {
    let trace = read(text, options).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let summary = &trace.summary;
    let found = (
        summary.vehicles,
        summary.duration_s.round(),
        (100.0 * summary.vehicle_km).round(),
        trace.misfit.as_ref().map(ToString::to_string),
    );
    assert_eq!(found, (2, 40.0, 96.0, None), "{summary:?}\n{text}");
    trace.warnings.concat()
}

fn latitude(metres: f64) -> String {
    format!("{:.7}", 60.0 + metres / 111_412.0)
}

#[test]
fn vehicle_is_the_column_under_which_the_rows_make_tracks() {
    for text in [
        // So near to each other that one vehicle could make every step.
        table("time,x,y,track", |id, s, m, _| format!("{},{m},{},{id}", f64::from(s) + 0.01 * f64::from(id), 4 * id)),
        table("route,time,x,y,fleet_no", |id, s, m, _| format!("55,{s},{m},{},{}", 4 * id, 700 + id)),
        table("speed,time,x,y,who", |id, s, m, mps| format!("{mps},{s},{m},{},K{id}", 4 * id)),
        table("id,time,x,y", |id, s, m, _| {
            format!("bus{}{id},{s},{m},{}", if s % 3 == 0 { '\u{a0}' } else { ' ' }, 4 * id)
        }),
        table("id,time,xVelocity,yVelocity,xCenter,yCenter", |id, s, m, mps| {
            format!("{id},{s},{mps},0,{m},{}", 4 * id)
        }),
    ] {
        assert_is_the_pair(&text, TraceFile::default());
    }
}

#[test]
fn unit_in_a_title_is_taken_and_one_that_the_speeds_prove_is_stated() {
    for (text, said) in [
        (table("id,time_us,x,y", |id, s, m, _| format!("{id},{s}000000,{m},{}", 4 * id)), ""),
        (table("id,time,x (ft),y (ft)", |id, s, m, _| format!("{id},{s},{:.2},{}", m / 0.3048, 12 * id)), ""),
        (table("id,time,x,y,speed", |id, s, m, mps| format!("{id},{s}000000,{m},{},{mps}", 4 * id)), "microseconds"),
        (table("id,time,x,y", |id, s, m, _| format!("{id},{s}000,{m},{}", 4 * id)), "milliseconds"),
        (table("id,frame,x,y,speed", |id, s, m, mps| format!("{id},{},{m},{},{mps}", 25 * s, 4 * id)), "25 a second"),
        (
            table("id,time,x,y,speed_mph", |id, s, m, mps| {
                format!("{id},{s},{:.2},{},{:.1}", m / 0.3048, 12 * id, mps / 0.44704)
            }),
            "feet",
        ),
    ] {
        let warnings = assert_is_the_pair(&text, TraceFile::default());
        assert!(
            warnings.contains(said) && warnings.contains("are read as") == (said.len() > 3 && !said.starts_with("25")),
            "{warnings}\n{text}"
        );
    }
}

#[test]
fn what_nothing_proves_is_asked_for_and_an_option_settles_it() {
    let frames = table("id,frame,x,y", |id, s, m, _| format!("{id},{},{m},{}", 30 * s, 4 * id));
    assert!(
        read(&frames, TraceFile::default()).unwrap().misfit.is_some_and(|fault| fault.asks_for(Remedy::GiveFrameRate))
    );
    assert_is_the_pair(&frames, TraceFile { frame_rate_hz: Some(30.0), ..TraceFile::default() });

    let feet = table("id,time,x,y", |id, s, m, _| format!("{id},{s},{:.2},{}", m / 0.3048, 12 * id));
    assert!(read(&feet, TraceFile::default()).unwrap().warnings.concat().contains("--length-unit"));
    assert_is_the_pair(&feet, TraceFile { length_unit: Some(LengthUnit::Feet), ..TraceFile::default() });

    let minutes = table("id,time,x,y", |id, s, m, _| format!("{id},{:.6},{m},{}", f64::from(s) / 60.0, 4 * id));
    assert_is_the_pair(&minutes, TraceFile { time_unit: Some(TimeUnit::Minutes), ..TraceFile::default() });
}

#[test]
fn change_of_the_clocks_adds_no_hour_and_takes_none() {
    for (day, before, after) in
        [("2026-03-29", "01:59", "03:00"), ("2026-10-25", "02:59", "02:00"), ("2026-03-08", "01:59", "03:00")]
    {
        let text = table("id,time,lat,lon", |id, s, m, _| {
            format!(
                "{id},{day} {}:{:02},{},27.000{id}",
                if s < 20 { before } else { after },
                (40 + s) % 60,
                latitude(m)
            )
        });
        assert!(assert_is_the_pair(&text, TraceFile::default()).contains("The clocks change"));
    }
}

#[test]
fn row_may_repeat_its_columns_for_each_fix() {
    let row = |id: u32, mps: f64| {
        let fixes = (0..=40).map(|second| {
            format!("; {}; 27.000{id}00; {:.1}; {second}.0", latitude(mps * f64::from(second)), 3.6 * mps)
        });
        format!("{id}; Car{}\n", fixes.collect::<String>())
    };
    assert_is_the_pair(
        &format!("track_id; type; lat; lon; speed; time\n{}{}", row(1, 10.0), row(2, 14.0)),
        TraceFile::default(),
    );
}

#[test]
fn persons_in_sumos_own_csv_are_no_vehicles_and_types_are_kept() {
    let head = "timestep_time;vehicle_id;vehicle_x;vehicle_y;vehicle_angle;vehicle_type;vehicle_speed;vehicle_pos;vehicle_lane;vehicle_edge;vehicle_slope";
    let text = table(head, |id, s, m, mps| {
        let kind = ["bus", "car"][id as usize - 1];
        format!("{s};v{id};{m};{};90;{kind};{mps};{m};a_0;;0\n{s};p{id};{s};9;90;pupil;1;{s};;a;0", 4 * id)
    });
    assert_is_the_pair(&text, TraceFile::default());
    let types = read(&text, TraceFile::default()).unwrap().summary.vehicle_types;
    assert_eq!(types.into_iter().collect::<Vec<_>>(), [("bus".to_owned(), 1), ("car".to_owned(), 1)]);
}
