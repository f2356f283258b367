//! Reads SUMO's floating car data (`sumo --fcd-output`) as XML.

use std::ops::ControlFlow;

use streetlink_mapdata::xml::{self, GO_ON, Step};
use streetlink_mapdata::{InputError, Point, Source, parse_number};

use super::TraceFile;
use super::clock::Clock;
use super::raw_trace::{Origin, RawTrace};

pub(super) const NOT_VEHICLES: &str = "records of persons and containers";

/// Stops after the time window, or `enough_s` after the first vehicle in it. Also says whether it read to the end.
pub(super) fn read(source: Source, options: &TraceFile, enough_s: f64) -> Result<(RawTrace, bool), InputError> {
    let mut raw = RawTrace::new("SUMO FCD as XML", Origin::Simulator);
    raw.set_clock(Clock::Elapsed, options)?;
    let [from_s, _] = raw.clock.fixed_window(options)?;
    let (mut step_s, mut is_whole) = (None, true);
    xml::walk(source, |step| {
        let Step::Open(element) = step else { return GO_ON };
        match element.name() {
            "vehicle" => {
                let time_s = step_s.ok_or_else(|| "a vehicle stands outside any <timestep>".to_owned())?;
                let [id, x, y] = element.attributes(["id", "x", "y"])?;
                raw.add(id.text()?, time_s, Point::new(x.number()?, y.number()?))?;
                if raw.is_first_of(id.text()?) {
                    raw.set_type(element.attributes(["type"])?[0].get().unwrap_or_default());
                }
            }
            "timestep" => {
                let time_s = element.attributes(["time"])?[0].parsed("a time", seconds)?;
                if let Some(earlier_s) = step_s.replace(time_s).filter(|&earlier_s| time_s < earlier_s) {
                    return Err(format!("time goes back from {earlier_s} to {time_s}").into());
                }
                let is_enough =
                    |[first_s, last_s]: [f64; 2]| last_s > raw.kept_s[1] || last_s >= first_s.max(from_s) + enough_s;
                if raw.span_s.is_some_and(is_enough) {
                    is_whole = false;
                    return Ok(ControlFlow::Break(()));
                }
            }
            "person" | "container" => raw.skipped.add(NOT_VEHICLES, 1),
            _ => {}
        }
        GO_ON
    })?;
    Ok((raw, is_whole))
}

/// Seconds, or `[[days:]hours:minutes:]seconds` as `--human-readable-time` writes them.
pub(crate) fn seconds(text: &str) -> Option<f64> {
    let parts = text.rsplit(':').zip([1.0, 60.0, 3600.0, 86_400.0]);
    parts
        .map(|(part, unit_s)| Some(parse_number(part)? * unit_s))
        .sum::<Option<f64>>()
        .filter(|time_s| time_s.abs() < 1e10)
}

#[cfg(test)]
mod tests {
    use super::super::tests::read;
    use super::*;

    const TRACE: &str = r#"<fcd-export>
        <timestep time="99.00"/>
        <timestep time="100.00"><vehicle id="a&amp;b" x="0" y="0"/><person id="p" x="5" y="5"/></timestep>
        <timestep time="00:01:42"><vehicle y="0" x="20" id="a&amp;b"/><vehicle id="c" x="0" y="300"/></timestep>
        <timestep time="103.00"><vehicle id="a&amp;b" x="900" y="0"/></timestep>
        <timestep time="130.00"><vehicle id="c" x="0" y="310"/></timestep>
    </fcd-export>"#;

    #[test]
    fn time_counts_from_the_first_vehicle_and_persons_are_counted() {
        let trace = read(TRACE).unwrap();
        assert_eq!((trace.summary.vehicles, trace.end_s, trace.tracks[0].name.as_str()), (2, Some(30.0), "a&b"));
        assert_eq!(trace.tracks[0].at(1.0).unwrap().place.position, Point::new(10.0, 0.0));
        assert_eq!(trace.summary.skipped.count(NOT_VEHICLES), 1);
    }

    #[test]
    fn vehicle_is_absent_while_teleported_or_unlisted() {
        let trace = read(TRACE).unwrap();
        assert_eq!((trace.tracks[0].at(2.5), trace.tracks[1].at(15.0)), (None, None));
    }

    #[test]
    fn faults_name_their_line() {
        assert_eq!(read(&TRACE.replace("x=\"900\"", "x=\"9,5\"")).unwrap_err().line, Some(5));
        assert_eq!(read(&TRACE.replace("130.00", "3")).unwrap_err().line, Some(6));
        assert!(read(&TRACE.replace("</fcd-export>", "")).unwrap_err().problem.contains("cut short"));
    }
}
