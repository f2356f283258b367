//! One small fleet, saved in many ways. Three vehicles drive north for 20 s, across midnight UTC.

use streetlink_mapdata::StreetMap;

use crate::trace::tests::{STEP_KM, read, read_with, street};
use crate::{Axes, DateOrder, Trace, TraceFile};

const START_S: i64 = 1_773_532_790;

struct Row {
    number: usize,
    vehicle: usize,
    unix_s: i64,
    lat: f64,
}

impl Row {
    fn time(&self, format: &str, offset_h: i64) -> String {
        jiff::Timestamp::from_second(self.unix_s + 3600 * offset_h).unwrap().strftime(format).to_string()
    }

    fn iso(&self) -> String {
        self.time("%FT%TZ", 0)
    }
}

fn rows() -> impl Iterator<Item = Row> {
    (0..63).map(|number| {
        let (second, vehicle) = (number / 3, number % 3);
        Row {
            number,
            vehicle,
            unix_s: START_S + second as i64,
            lat: 60.0 + 0.005 * vehicle as f64 + 0.0001 * second as f64,
        }
    })
}

fn table(head: &str, line: impl Fn(&Row) -> String) -> String {
    rows().fold(head.to_owned(), |text, row| text + &line(&row) + "\n")
}

fn clean() -> String {
    table("vehicle,time,lat,lon\n", |row| format!("{},{},{:.4},27.0000", row.vehicle, row.iso(), row.lat))
}

fn on_street(text: &str) -> Trace {
    read_with(text, &TraceFile::default(), &street()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn assert_is_the_fleet(trace: &Trace, text: &str) {
    let summary = &trace.summary;
    let found = (summary.vehicles, summary.fixes, summary.duration_s, summary.on_street_ratio, trace.misfit.is_none());
    assert_eq!(found, (3, 63, 20.0, Some(1.0), true), "{summary:?}\n{text}");
    assert!((summary.vehicle_km - 60.0 * STEP_KM).abs() < 1e-4, "{text}");
}

#[test]
fn fleet_is_the_same_however_it_was_saved() {
    let comma = |number: f64| format!("{number:.4}").replace('.', ",");
    let mut backwards: Vec<String> = clean().lines().map(str::to_owned).collect();
    backwards[1..].reverse();
    for text in [
        clean(),
        backwards.join("\r\n"),
        format!("sep=;\nExport of 2026-03-15 08:00;;;\n;;;\n{}\n;;;\n", clean().replace(',', ";")),
        format!("# {}", clean().replace(',', "  ")),
        table("Fahrzeug;Datum;Uhrzeit;Breite;Länge\n", |row| {
            format!("Wagen {};{};{};27,0000", row.vehicle, row.time("%d.%m.%Y;%T", 1), comma(row.lat))
        }),
        table("\tVEHICLE ID\tTimestamp\tLongitude (°)\tLatitude (°)\n", |row| {
            format!("{}\t{}\t{}000\t27\t{}", row.number, row.vehicle, row.unix_s, row.lat)
        }),
        table("\"name\",\"ts\",\"y\",\"x\"\n", |row| {
            format!(
                "\"{}\",\"a, {}\",{},\"{}\",\"27,0\"",
                row.number + 1,
                row.vehicle,
                row.time("%Y%m%d%H%M%S", 0),
                comma(row.lat)
            )
        }),
        table("id,trip,bus_no,when,lat,lng\n", |row| {
            format!(
                "{},{},{},{},{},27.0",
                row.number,
                row.number % 3 + row.number / 30 * 3,
                row.vehicle,
                row.time("%m/%d/%y %I:%M:%S %p", 0),
                row.lat
            )
        }),
        table("id,foo,bar,baz,qux,flag\n", |row| {
            format!("{},{:.4},27.0000,{},K{},{}", row.number, row.lat, row.iso(), row.vehicle, row.number / 7 % 2)
        }),
        table("", |row| format!("{},{},27.00000,{:.5},0.5", row.vehicle, row.time("%F %T", 0), row.lat)),
        table("", |row| format!("{};{};POINT({:.4} 27.0)", row.vehicle, row.time("%F %T.000+02", 2), row.lat)),
        table("car|time|geom\n", |row| format!("{}|{}|POINT(27.0 {:.4})", row.vehicle, row.time("%T", 0), row.lat)),
        table("unit,date,lat,lon\n", |row| {
            format!("{},{:.10},{},27", row.vehicle, 25569.0 + row.unix_s as f64 / 86400.0, row.lat)
        }),
        table("unit,date,UTC,lat,N/S,lon,E/W\n", |row| {
            format!(
                "{},{},{:.4},N,02700.0000,E",
                row.vehicle,
                row.time("%Y%m%d,%H%M%S", 0),
                6000.0 + 60.0 * (row.lat - 60.0)
            )
        }),
        table("unit,time,latitudeE7,longitudeE7\n", |row| {
            format!("{},{},{:.0},270000000", row.vehicle, row.time("%H%M%S", 3), 1e7 * row.lat)
        }),
        table("unit,time,half,lat,lon\n", |row| {
            format!("{},{},{},27", row.vehicle, row.time("%I:%M:%S,%p", 13), row.lat)
        }),
        table("unit,time,lat,lon\n", |row| format!("{},{},{},27", row.vehicle, row.time("%y/%m/%d %T", 0), row.lat)),
        table("unit,Time (min),lat,lon\n", |row| {
            format!("{},{:.6},{},27", row.vehicle, (row.unix_s - START_S) as f64 / 60.0, row.lat)
        }),
        format!("{}1,1970-01-01T00:00:03Z,60.0,27.0\n", clean()),
        table("unit,t,lat,lon\n", |row| {
            format!("{},{},{:.0},27000000", row.vehicle, row.unix_s - START_S, 1e6 * row.lat)
        }),
        table("timestep_time;person_id;person_x;person_y;vehicle_id;vehicle_x;vehicle_y\n0.00;;;;;;\n", |row| {
            format!("{0}.00;;;;{1};27.0;{2}\n{0}.00;p;27.1;60.0;;;", row.unix_s - START_S + 5, row.vehicle, row.lat)
        }),
    ] {
        assert_is_the_fleet(&on_street(&text), &text);
    }
}

#[test]
fn trip_in_a_row_needs_its_interval() {
    let trip = |vehicle: usize| {
        let points: Vec<String> =
            rows().filter(|row| row.vehicle == vehicle).map(|row| format!("[27.0,{}]", row.lat)).collect();
        format!("{},{vehicle},{START_S},\"[{}]\"\n", 90 + vehicle, points.join(","))
    };
    let text = format!("TRIP_ID,TAXI_ID,TIMESTAMP,path\n{}9,0,{START_S},[]\n", (0..3).map(trip).collect::<String>());
    assert!(on_street(&text).misfit.unwrap().remedy.contains("--interval"));
    let trace = read_with(&text, &TraceFile { interval_s: Some(1.0), ..TraceFile::default() }, &street()).unwrap();
    assert_is_the_fleet(&trace, &text);
    assert_eq!(on_street(&text.replace("path", "POLYLINE")).summary.duration_s, 300.0);
}

#[test]
fn folder_has_a_vehicle_in_each_file_and_a_flag_is_no_vehicle() {
    let folder = tempfile::tempdir().unwrap();
    for vehicle in 0..3 {
        let lines = rows()
            .filter(|row| row.vehicle == vehicle)
            .map(|row| format!("{:.5} 27.00000 {} {}\n", row.lat, row.number / 20 % 2, row.unix_s));
        std::fs::write(folder.path().join(format!("cab.{vehicle}.txt")), lines.collect::<String>()).unwrap();
    }
    std::fs::write(folder.path().join("README"), "Three cabs, as a test.\n".repeat(99)).unwrap();
    let trace = Trace::open(&TraceFile::new(folder.path()), &street(), Some(60.0)).unwrap();
    assert_is_the_fleet(&trace, "");
    assert!(trace.tracks[2].name == "cab.2" && trace.warnings[0].contains("README"));
}

#[test]
fn axes_without_titles_need_a_map_the_globe_or_an_option() {
    let text = table("", |row| format!("{},{},27.00000,{:.5}", row.vehicle, row.iso(), row.lat));
    assert!(read(&text).unwrap().misfit.unwrap().remedy.contains("--axes"));
    let chosen =
        read_with(&text, &TraceFile { axes: Some(Axes::LonLat), ..TraceFile::default() }, &StreetMap::default())
            .unwrap();
    for trace in [chosen, read(&text.replace(",27.", ",127.")).unwrap()] {
        assert!(trace.misfit.is_none() && (trace.summary.vehicle_km - 60.0 * STEP_KM).abs() < 1e-4);
        assert_eq!(trace.summary.columns.lon, Some("3".into()));
    }
    let mislabelled = on_street(&clean().replace("lat,lon", "lon,lat"));
    assert!(mislabelled.misfit.unwrap().remedy.contains("swapped: use --axes lat-lon"));
}

#[test]
fn day_and_month_are_settled_by_proof_by_continuity_by_the_country_or_by_the_option() {
    let start = |dates: [&str; 2], order, map: &StreetMap| {
        let text = format!("car,time,lat,lon\na,{} 23:59:59,60.0,27.0\na,{} 00:00:00,60.0,27.0\n", dates[0], dates[1]);
        let trace = read_with(text, &TraceFile { dates: order, ..TraceFile::default() }, map).unwrap();
        (trace.summary.start[5..10].to_owned(), trace.warnings.iter().any(|warning| warning.contains("--dates")))
    };
    let mut baltimore = StreetMap::default();
    baltimore.projection = streetlink_mapdata::Projection::centred_on("-76.6,39.3".parse().unwrap());
    assert_eq!(start(["03/12/2026", "03/13/2026"], None, &street()), ("03-12".into(), false));
    assert_eq!(start(["03/04/2026", "03/05/2026"], None, &street()), ("03-04".into(), true));
    assert_eq!(start(["03/04/2026"; 2], None, &street()), ("04-03".into(), true));
    assert_eq!(start(["03/04/2026"; 2], None, &baltimore), ("03-04".into(), true));
    assert_eq!(start(["03/04/2026"; 2], Some(DateOrder::DayFirst), &baltimore), ("04-03".into(), false));
}

#[test]
fn named_columns_zone_and_window_are_obeyed() {
    let text =
        table("a,b,c,d,e\n", |row| format!("{},{},27.0,{},{}", row.lat, row.unix_s, row.vehicle, row.number % 2));
    let named = |columns: &str| TraceFile { columns: columns.parse().unwrap(), ..TraceFile::default() };
    assert_is_the_fleet(&read_with(&text, &named("lat=A,x=3,vehicle=d"), &street()).unwrap(), &text);
    assert!(
        read_with(&text, &named("lat=a,lon=c,vehicle=e"), &street())
            .unwrap()
            .misfit
            .unwrap()
            .remedy
            .contains("--columns vehicle=")
    );
    assert!(read_with(&text, &named("lat=z"), &street()).unwrap_err().remedy.contains("a (60), b ("));

    for (from, to) in [("2026-03-15 02:00:00", "02:00:05"), ("02:00", "2026-03-15T00:00:05Z"), ("10", "1773532805")] {
        let options = TraceFile {
            from: Some(from.into()),
            to: Some(to.into()),
            time_zone: Some("Europe/Helsinki".into()),
            ..TraceFile::default()
        };
        let summary = read_with(clean(), &options, &street()).unwrap().summary;
        assert_eq!((summary.start.as_str(), summary.duration_s, summary.fixes), ("2026-03-15 02:00:00", 5.0, 18));
    }
}

#[test]
fn a_few_bad_rows_are_counted_and_located() {
    let trace = on_street(&format!(
        "{}1,noon,60.0,27.0\n1,2026-03-15T00:00:00Z,,\n1,2026-03-15T00:00:00Z,0,0\n{}",
        clean(),
        clean()
    ));
    assert_is_the_fleet(&trace, "");
    assert_eq!(trace.summary.skipped.to_string(), "repeated rows: 63; rows without a position: 2; unreadable rows: 1");
    assert!(trace.warnings[0].contains("line 65"), "{:?}", trace.warnings);
}

#[test]
fn damage_by_a_spreadsheet_is_named() {
    let damaged = |line: fn(&Row) -> String| {
        read_with(table("car;time;lat;lon\n", line), &TraceFile::default(), &street())
            .map_or_else(Some, |trace| trace.misfit)
            .unwrap()
    };
    assert!(
        damaged(|row| format!("{};{};{};27", row.vehicle, row.time("%d.%m.%Y %R", 0), row.lat))
            .remedy
            .contains("lost their seconds")
    );
    assert!(damaged(|row| format!("{};1,77353E+12;{};27", row.vehicle, row.lat)).remedy.contains("last digits"));
    assert!(damaged(|row| format!("{};{};60.000.100;27.000.000", row.vehicle, row.iso())).remedy.contains("thousands"));
    assert!(
        damaged(|row| format!("{};{};{};27", row.vehicle, row.time("%M:%S.0", 0), row.lat))
            .remedy
            .contains("only its minutes")
    );
    assert!(
        damaged(|row| format!("{};{:.4};{};27", row.vehicle, (row.unix_s - START_S) as f64 / 60.0, row.lat))
            .problem
            .contains("km/h")
    );
    let unclosed = read(&clean().replacen("\n2,", "\n\"2,", 1)).unwrap_err();
    assert!(unclosed.problem.contains("quote") && unclosed.line == Some(4), "{unclosed}");
}

#[test]
fn jitter_of_a_standing_vehicle_gets_a_warning() {
    let text =
        table("time,lat,lon\n", |row| format!("{},{},27.0", row.number, 60.0 + 0.0001 * (row.number % 2) as f64));
    assert!(on_street(&text).warnings[0].contains("jitter") && on_street(&clean()).warnings.is_empty());
}
