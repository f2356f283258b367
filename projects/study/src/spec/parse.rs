//! Reads and writes study files, and turns their faults into messages with a line and a remedy.

use std::path::Path;

use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use serde::Deserialize;
use streetlink_mapdata::{FileKind, InputError, Source};
use streetlink_resources::{ALL_STUDIES, sample_map};

use crate::spec::limits::{Fault, find_fault};
use crate::spec::study::{VERSION, unknown_sample};
use crate::spec::versions::{GivenEntries, GivenKeys};
use crate::{MapSource, Study};

/// `Cbf(suppression: Area)` for `Cbf((suppression: Area))`, and `300` for `Some(300)`.
pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::UNWRAP_VARIANT_NEWTYPES | Extensions::IMPLICIT_SOME)
}

/// Read before the rest, so that a newer study is called newer and not misspelt.
#[derive(Deserialize)]
#[serde(rename = "Study")]
struct Versioned {
    version: u32,
}

impl Study {
    pub fn sample() -> Result<Self, InputError> {
        Self::parse(ALL_STUDIES[0].1, ALL_STUDIES[0].0)
    }

    /// The study of this name that comes with Streetlink.
    pub fn bundled(name: &str) -> Option<Result<Self, InputError>> {
        ALL_STUDIES.iter().find(|(other, _)| *other == name).map(|(name, text)| Self::parse(text, name))
    }

    /// Opens a study file, or if there is none, the bundled study that `path` names.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        if let Some(bundled) = path.to_str().filter(|_| !path.is_file()).and_then(Self::bundled) {
            return bundled;
        }
        let source = Source::open(path)?;
        if !matches!(source.kind, FileKind::Study | FileKind::OtherText) {
            let remedy = match source.kind {
                kind if kind.is_trace() => "Give it with --trace",
                kind if kind.is_map() => "Give it with --map",
                _ => "A study is a text file that starts with `Study(`",
            };
            return Err(source.wrong_kind("a study", remedy));
        }
        let mut study = Self::parse(&source.read_text()?, &path.display().to_string())?;
        study.anchor(path.parent().unwrap_or(Path::new("")));
        Ok(study)
    }

    /// `origin` names the text in messages.
    pub fn parse(text: &str, origin: &str) -> Result<Self, InputError> {
        let version = options().from_str::<Versioned>(text).map(|versioned| versioned.version);
        if let Some(version) = version.as_ref().ok().filter(|version| !(1..=VERSION).contains(version)) {
            let remedy = if *version > VERSION { "Install a newer Streetlink" } else { "Write `version: 2`" };
            let problem = format!("the study has version {version}, and this Streetlink reads versions 1 to {VERSION}");
            return Err(InputError::new(origin, problem, remedy).at_line(line_of(text, "version", "")));
        }
        let explained = |error| explain(&error, text, origin);
        let mut study: Self = options().from_str(text).map_err(explained)?;
        if version.map_err(explained)? > 1 || study.profile.is_some() || study.radio.access.sidelink().is_some() {
            options().from_str::<GivenKeys>(text).map_err(explained)?.fill_in(&mut study);
        }
        if study.radio.access.sidelink().is_some() {
            options().from_str::<GivenEntries>(text).map_err(explained)?.fill_in(&mut study);
        }
        if study.version > 1 {
            options().from_str::<GivenKeys>(text).map_err(explained)?.leave_the_sample(&mut study);
        }
        if let MapSource::Sample(name) = &study.map
            && sample_map(name).is_none()
        {
            return Err(unknown_sample(origin, name).at_line(line_of(text, "map", "")));
        }
        match find_fault(&study) {
            Some(Fault { key, value, problem, remedy }) => {
                Err(InputError::new(origin, problem, remedy).at_line(line_of(text, key, &value)))
            }
            None => Ok(study),
        }
    }

    /// Checks the ranges of a study that was changed after it was read. `origin` names what changed it.
    pub fn check(&self, origin: &str) -> Result<(), InputError> {
        find_fault(self).map_or(Ok(()), |fault| Err(InputError::new(origin, fault.problem, fault.remedy)))
    }

    /// The study as a file that spells out every default.
    pub fn to_ron(&self) -> String {
        let style = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        // Only a path that is not Unicode can fail.
        options()
            .to_string_pretty(self, style)
            .map_or_else(|error| format!("// {error}"), |body| format!("Study{body}\n"))
    }
}

/// The remedy for a misspelt word: the nearest of the `choices`, and the others.
pub fn nearest(word: &str, choices: &[&str]) -> String {
    let likeness = |choice: &str| strsim::jaro_winkler(&word.to_lowercase(), &choice.to_lowercase());
    match choices.iter().max_by(|one, other| likeness(one).total_cmp(&likeness(other))) {
        Some(best) if likeness(best) > 0.8 => format!("Did you mean `{best}`?"),
        Some(_) => format!("The choices are {}", choices.join(", ")),
        None => "Remove it".to_owned(),
    }
}

fn explain(error: &SpannedError, text: &str, origin: &str) -> InputError {
    let line = error.span.end.line;
    let is_at_end = text.lines().skip(line).all(|rest| rest.trim().is_empty());
    let (problem, remedy) = match &error.code {
        Error::NoSuchStructField { found, outer, .. }
            if outer.as_deref() == Some("Alternative")
                && ["map", "area", "boundary", "district", "buildings", "seeds"].contains(&found.as_str()) =>
        {
            (
                format!("all alternatives have the same map, area and seeds, so none can have `{found}`"),
                "Give it for the whole study".to_owned(),
            )
        }
        Error::NoSuchStructField { expected, found, .. } => {
            (format!("there is no key `{found}` here"), nearest(found, expected))
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            (format!("`{found}` is not a choice here"), nearest(found, expected))
        }
        Error::MissingStructField { field: "version", .. } => {
            ("the study has no version".to_owned(), "Add `version: 2,` after `Study(`".to_owned())
        }
        Error::MissingStructField { field, .. } => {
            (format!("`{field}` is missing"), format!("Add `{field}: …` inside the brackets"))
        }
        Error::Message(problem) if problem.contains("error table") => {
            (problem.clone(), "Write it as `[(4.0, 0.9), (6.0, 0.3), (8.0, 0.01)]`".to_owned())
        }
        Error::Message(problem) if problem.contains("`counts`") => {
            (problem.clone(), "Remove what does not belong".to_owned())
        }
        Error::DuplicateStructField { field, .. } => (format!("`{field}` is given twice"), "Remove one".to_owned()),
        Error::InvalidEscape(_) => {
            ("a text has a backslash in it".to_owned(), "Write paths with / or with \\\\".to_owned())
        }
        Error::ExpectedNamedStructLike("Study") | Error::ExpectedDifferentStructName { expected: "Study", .. } => {
            ("this is not a study".to_owned(), "A study starts with `Study(`".to_owned())
        }
        _ if is_at_end && text.matches('(').count() > text.matches(')').count() => (
            "the study ends before its last `)`".to_owned(),
            "Check that the file is whole and that every bracket is closed".to_owned(),
        ),
        other => {
            let near = InputError::excerpt(text.lines().nth(line.saturating_sub(1)).unwrap_or_default().trim());
            let mut problem = other.to_string();
            if let Some(initial) = problem.get_mut(..1) {
                initial.make_ascii_lowercase();
            }
            let remedy = "Write `key: value,` with a comma after each, numbers as 0.5, text in \"quotes\" and brackets as in `Gpcr()`";
            (format!("{problem} in or just before `{near}`"), remedy.to_owned())
        }
    };
    InputError::new(origin, problem, remedy).at_line(line)
}

/// The line that gives `key` the number or the name `value`, or failing that the first that gives it anything.
fn line_of(text: &str, key: &str, value: &str) -> Option<usize> {
    let mut first = None;
    for (line, number) in text.lines().zip(1..) {
        let code = line.split("//").next().unwrap_or_default();
        if key == "name" && code.contains(&format!("{value:?}")) && code.contains("name") {
            return Some(number);
        }
        let words: Vec<&str> = code
            .split(|letter: char| letter.is_whitespace() || "(),:[]".contains(letter))
            .filter(|word| !word.is_empty())
            .chain([""])
            .collect();
        for pair in words.windows(2).filter(|pair| pair[0] == key) {
            if pair[1].parse::<f64>().is_ok_and(|written| written.to_string() == value) {
                return Some(number);
            }
            first.get_or_insert(number);
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVERY_KEY: &str = r#"Study(
        version: 1,
        name: "Evening peak",
        map: File("city.osm.pbf"),
        traffic: Generated(vehicles: 300),
        equipped: 0.6, warmup_s: 10.0, duration_s: 60, seeds: 5, hop_limit: 64,
        radio: (
            access: Ideal, rate_mbps: 6.0, tx_power_dbm: 20.0, sensitivity_dbm: -82.0, noise_dbm: -97.0,
            carrier_sense_dbm: -90.0, propagation: Disk(range_m: 250.0), fading: Nakagami(m: 3.0),
            obstacles: Corridors(width_m: 30.0),
        ),
        awareness: Periodic(rate_hz: 10.0, bytes: 300),
        flows: Random(pairs: 10, bytes: 200),
        protocols: [Cbf(suppression: Area), Gpcr(), Greedy(beacon_interval_s: 2.0)],
    )"#;

    const EVERY_IMPORT_KEY: &str = r#"Study(
        version: 1,
        map: File("city.net.xml"), buildings: "houses.xml", area: (west: -3.1, south: 53, east: -2.9, north: 53.5),
        traffic: Trace(
            file: "fleet.csv", net: "city.net.xml", activity: "activity.tcl", from: 240, to: "2026-03-14 16:30",
            columns: (vehicle: "Bus no.", time: 2, date: 1, x: "E", lat: "N", position: "geom"),
            coordinates: Metres, axes: LatLon, dates: MonthFirst, time_zone: "Europe/London", interval_s: 15,
            max_gap_s: 300, setdest: Position,
        ),
    )"#;

    #[test]
    fn import_keys_are_checked_like_the_others() {
        for (right, wrong, line, remedy) in [
            ("columns", "colums", 6, "`columns`"),
            ("LatLon", "LatLong", 7, "`LatLon`"),
            ("max_gap_s: 300", "max_gap_s: -1", 8, "is 0.1"),
            ("south: 53", "south: 54", 3, "degrees"),
            ("File(\"city.net.xml\")", "Plane", 3, "Leave"),
        ] {
            let error = Study::parse(&EVERY_IMPORT_KEY.replace(right, wrong), "study.ron").unwrap_err();
            assert!(error.line == Some(line) && error.remedy.contains(remedy), "{wrong}: {error}");
        }
    }

    #[test]
    fn study_survives_writing_and_reading() {
        for text in ALL_STUDIES.iter().map(|(_, text)| *text).chain([EVERY_KEY, EVERY_IMPORT_KEY]) {
            let study = Study::parse(text, "").unwrap();
            assert_eq!(Study::parse(&study.to_ron(), "").unwrap(), study);
        }
    }

    #[test]
    fn every_key_but_the_version_has_a_default() {
        assert_eq!(Study::parse("Study(version: 1)", "").unwrap(), Study::default());
        assert!(Study::parse("Study(seeds: 1)", "").unwrap_err().remedy.contains("version: 2"));
    }

    #[test]
    fn version_2_has_its_own_defaults_and_keeps_what_it_is_given_even_if_that_is_the_old_default() {
        assert_eq!(Study::parse("Study(version: 2)", "").unwrap(), Study::new());
        let old_keys = Study { version: 2, ..Study::default() };
        assert_eq!(Study::parse(&old_keys.to_ron(), "").unwrap(), old_keys);
        let text =
            "Study(version: 2, radio: (tx_power_dbm: 23, error_table: [(4, 0.5), (6.5, 0)]), roadside: (units: []))";
        let study = Study::parse(text, "").unwrap();
        assert_eq!(
            (study.radio.sensitivity_dbm, study.radio.tx_power_dbm, study.roadside.height_m),
            (-88.0, 23.0, 6.0)
        );
        assert_eq!(Study::parse(&study.to_ron(), "").unwrap(), study);
        assert!(Study::parse(&text.replace("6.5", "3"), "").unwrap_err().problem.contains("must rise"));
    }

    #[test]
    fn fault_has_its_line_and_the_nearest_valid_choice() {
        for (right, wrong, line, remedy) in [
            ("equipped", "equiped", 6, "`equipped`"),
            ("noise_dbm", "noise", 8, "`noise_dbm`"),
            ("range_m", "range", 9, "`range_m`"),
            ("suppression", "supression", 14, "`suppression`"),
            ("Gpcr", "GPCR", 14, "`Gpcr`"),
            ("0.6", "60", 6, "write 0.6"),
            ("0.6", "NaN", 6, "is 0"),
            ("bytes: 200", "bytes: 9000", 13, "is 2200"),
            ("rate_mbps: 6.0", "rate_mbps: 5.5", 8, "is 6"),
            ("_s: 2.0", "_s: -2.0", 14, "is 0.05"),
            ("File(\"city.osm.pbf\")", "Sample(\"helsinky\")", 4, "`helsinki`"),
            ("city.osm", "C:\\maps\\city.osm", 4, "Write paths"),
            ("version: 1,", "version: 3, sweep: Rates(a: [1]),", 2, "newer"),
            ("seeds: 5,", "seeds: 5", 6, "comma"),
        ] {
            let error = Study::parse(&EVERY_KEY.replace(right, wrong), "study.ron").unwrap_err();
            assert!(error.line == Some(line) && error.remedy.contains(remedy), "{wrong}: {error}");
        }
    }

    #[test]
    fn study_cut_anywhere_is_refused() {
        assert!((0..EVERY_KEY.len()).all(|length| Study::parse(&EVERY_KEY[..length], "").is_err()));
    }
}
