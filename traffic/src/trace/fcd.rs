//! Reads SUMO's floating car data (`sumo --fcd-output`) as XML.

use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;
use streetlink_mapdata::{InputError, Point, Source};

use super::{Reading, number};
use crate::{Fix, Track};

/// A vehicle that is missing for longer, and for longer than a step, has left: SUMO parks and teleports vehicles.
/// Shorter gaps come from `--device.fcd.period`, under which each vehicle reports in steps of its own.
const LONGEST_GAP_S: f64 = 10.0;
/// Between sparser fixes, a straight line cuts through the buildings at corners.
const SPARSE_S: f64 = 5.0;

pub(super) fn read(source: Source) -> Result<Reading, InputError> {
    let name = source.name;
    let mut xml = Reader::from_reader(LineCounter { inner: source.reader, line: 1 });
    let mut steps = Steps::default();
    let mut buffer = Vec::new();
    loop {
        let outcome = match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element)) => steps
                .take(&element)
                .map_err(|problem| InputError::new(&name, problem, "Correct it, or export the trace again")),
            Ok(Event::End(element)) if element.name().as_ref() == "fcd-export" => return Ok(steps.finish()),
            Ok(Event::Eof) => Err(InputError::damaged(&name, "it does not end with </fcd-export>")),
            Err(error) => Err(InputError::damaged(&name, InputError::excerpt(&error.to_string()))),
            Ok(_) => Ok(()),
        };
        outcome.map_err(|error| error.at_line(xml.get_ref().line))?;
        buffer.clear();
    }
}

#[derive(Default)]
struct Steps {
    tracks: Vec<Track>,
    indices: FxHashMap<String, usize>,
    time_s: Option<f64>,
    /// The time of the first step with a vehicle.
    start_s: Option<f64>,
    /// The time since `start_s` of the latest step with a vehicle, and of the one before.
    filled_s: [f64; 2],
    others: usize,
    repeats: usize,
    sparse_steps: usize,
}

impl Steps {
    fn take(&mut self, element: &BytesStart<'_>) -> Result<(), String> {
        match element.name().as_ref() {
            "timestep" => {
                let text = attribute(element, "time")?;
                let time_s = seconds(&text).ok_or_else(|| format!("`{}` is not a time", InputError::excerpt(&text)))?;
                if let Some(earlier_s) = self.time_s.filter(|&earlier_s| time_s < earlier_s) {
                    return Err(format!("time goes back from {earlier_s} to {time_s}"));
                }
                self.time_s = Some(time_s);
            }
            "vehicle" => {
                let time_s = self.time_s.ok_or("a vehicle stands outside any <timestep>")?;
                let coordinate = |key| {
                    let text = attribute(element, key)?;
                    number(&text).ok_or_else(|| format!("{key}=\"{}\" is not a coordinate", InputError::excerpt(&text)))
                };
                let fix = Fix::surface(
                    time_s - *self.start_s.get_or_insert(time_s),
                    Point::new(coordinate("x")?, coordinate("y")?),
                );
                self.add(&attribute(element, "id")?, fix);
            }
            "person" | "container" => self.others += 1,
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, name: &str, fix: Fix) {
        if fix.time_s > self.filled_s[0] {
            self.filled_s = [fix.time_s, self.filled_s[0]];
        }
        let index = self.indices.get(name).copied().unwrap_or_else(|| {
            self.indices.insert(name.to_owned(), self.tracks.len());
            self.tracks.push(Track { name: name.to_owned(), legs: Vec::new() });
            self.tracks.len() - 1
        });
        let legs = &mut self.tracks[index].legs;
        if let Some(leg) = legs.last_mut() {
            let last = leg[leg.len() - 1];
            let gap_s = fix.time_s - last.time_s;
            if gap_s < 1e-6 {
                self.repeats += 1;
                return;
            }
            if gap_s <= LONGEST_GAP_S || last.time_s == self.filled_s[1] {
                self.sparse_steps += usize::from(gap_s > SPARSE_S);
                return leg.push(fix);
            }
        }
        legs.push(vec![fix]);
    }

    fn finish(self) -> Reading {
        let counts = [
            (self.others, "records of persons and containers are left out; only vehicles carry radios."),
            (self.repeats, "records repeat a vehicle within one time step and are left out."),
            (
                self.sparse_steps,
                "steps are over 5 s long. Vehicles move straight between fixes and may cut through buildings.",
            ),
        ];
        let warnings = counts.iter().filter(|(count, _)| *count > 0).map(|(count, text)| format!("{count} {text}"));
        Reading { tracks: self.tracks, duration_s: self.filled_s[0], warnings: warnings.collect() }
    }
}

fn attribute<'a>(element: &'a BytesStart<'_>, key: &str) -> Result<std::borrow::Cow<'a, str>, String> {
    let found = element.try_get_attribute(key).map_err(|error| format!("an attribute is malformed ({error})"))?;
    let found = found.ok_or_else(|| format!("<{}> has no `{key}`", element.name().as_ref()))?;
    found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| format!("`{key}` is malformed ({error})"))
}

/// Seconds, or `[[days:]hours:minutes:]seconds` as `--human-readable-time` writes them.
fn seconds(text: &str) -> Option<f64> {
    text.rsplit(':').zip([1.0, 60.0, 3600.0, 86_400.0]).map(|(part, unit_s)| Some(number(part)? * unit_s)).sum()
}

/// Knows the line that the parser has reached.
struct LineCounter<R> {
    inner: R,
    line: usize,
}

impl<R: BufRead> Read for LineCounter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: BufRead> BufRead for LineCounter<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.inner.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        if let Some(consumed) = self.inner.fill_buf().ok().and_then(|bytes| bytes.get(..count)) {
            self.line += consumed.iter().filter(|&&byte| byte == b'\n').count();
        }
        self.inner.consume(count);
    }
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
    fn time_counts_from_the_first_vehicle_and_persons_are_reported() {
        let trace = read(TRACE).unwrap();
        assert_eq!((trace.summary.vehicles, trace.end_s, trace.tracks[0].name.as_str()), (2, Some(30.0), "a&b"));
        assert_eq!(trace.tracks[0].at(1.0).unwrap().place.position, Point::new(10.0, 0.0));
        assert!(trace.warnings[0].starts_with("1 records of persons"));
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
