//! Takes any file into a study, by what the file is.

use std::io::Read;
use std::path::Path;

use streetlink_mapdata::gis::{Layer, Shape};
use streetlink_mapdata::table::cells::Kind;
use streetlink_mapdata::table::titles;
use streetlink_mapdata::{FileKind, InputError, Source, is_terrain_file};
use streetlink_traffic::{CountedTraffic, TableHead, TraceFile, has_counts};

use crate::inputs::flows_file;
use crate::storage::store::{MARK, RESULTS_FILE, RUNS_FOLDER, read_results};
use crate::{Flows, Listed, MapSource, Study, Traffic};

/// In the order in which files that come together are best taken in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Stored results, or their folder.
    Results,
    Study,
    Map,
    /// A SUMO scenario, which is a map and a trace.
    Scenario,
    Buildings,
    /// A study has room for many.
    Terrain,
    Trace,
    Activity,
    Flows,
    Units,
    Boundary,
    Counts,
}

impl Role {
    /// The name of a bundled study counts as its file.
    pub fn of(file: &Path) -> Result<Self, InputError> {
        if !file.is_file() && file.to_str().and_then(Study::bundled).is_some() {
            return Ok(Self::Study);
        } else if [RESULTS_FILE, RUNS_FOLDER].iter().any(|name| file.join(name).exists()) {
            return Ok(Self::Results);
        } else if file.is_dir() {
            return Ok(Self::Trace);
        } else if is_terrain_file(file) {
            return Ok(Self::Terrain);
        }
        let source = Source::open(file)?;
        let wrong_kind = source.wrong_kind("a study, results, a map, a trace or a GIS layer", "Give a .ron study, an OpenStreetMap extract, a SUMO network, scenario or FCD, ns-2 movements, a table, GPX or a GIS file");
        Ok(match source.kind {
            FileKind::Study => Self::Study,
            // A study that is broken from its first word still deserves a study's message.
            FileKind::OtherText if file.extension().is_some_and(|ending| ending == "ron") => Self::Study,
            FileKind::SumoConfig => Self::Scenario,
            FileKind::SumoPolygons => Self::Buildings,
            FileKind::Ns2Activity => Self::Activity,
            FileKind::OtherText if start_of(Source::open(file)?).lines().any(flows_file::is_header) => Self::Flows,
            FileKind::OtherText if may_be_a_trace(file) => Self::Trace,
            FileKind::OtherText => Self::of_layer(file).unwrap_or(Self::Trace),
            FileKind::Json if start_of(Source::open(file)?).contains(MARK) => Self::Results,
            FileKind::Json if start_of(Source::open(file)?).contains("\"Feature") => Self::of_layer(file)?,
            FileKind::Kml | FileKind::GeoPackage | FileKind::Shapefile | FileKind::Archive => Self::of_layer(file)?,
            FileKind::SumoEdgeData => Self::Counts,
            kind if kind.is_map() => Self::Map,
            kind if kind.is_trace() => Self::Trace,
            _ => return Err(wrong_kind),
        })
    }

    fn of_layer(file: &Path) -> Result<Self, InputError> {
        let role = |(titles, shape): &(Vec<String>, Shape)| match shape {
            Shape::Ring(_) => Self::Boundary,
            Shape::Point(_) if !has_counts(titles) => Self::Units,
            _ => Self::Counts,
        };
        Ok(Layer::glance(file)?.iter().map(role).min().unwrap_or(Self::Units))
    }
}

/// A table is one unless its header has no time, or has counts and no vehicle.
fn may_be_a_trace(file: &Path) -> bool {
    let Some(head) = TableHead::open(file, 1) else { return true };
    let titles: Vec<String> = head.labels.into_iter().map(|label| label.0).collect();
    let has = |wanted| titles.iter().any(|title| titles::role(title).is_some_and(|(role, _)| role == wanted));
    let has_time = has(titles::Role::Time) || titles.iter().any(|title| titles::has_word(title, "frame when"));
    let has_stamp = head.rows.iter().flatten().any(|cell| matches!(Kind::of(cell), Kind::Stamp | Kind::Clock));
    let is_counted = has_counts(&titles)
        && !has(titles::Role::Vehicle)
        && !titles.iter().any(|title| titles::has_word(title, "sat sats satellite satellites"));
    titles[0] == "1" && !has(titles::Role::Lon) || (has_time || has_stamp) && !is_counted
}

fn start_of(source: Source) -> String {
    let mut start = Vec::new();
    let _ = source.into_text().take(2000).read_to_end(&mut start);
    String::from_utf8_lossy(&start).into_owned()
}

impl Study {
    /// The study in a file, or this one with the file in its role.
    pub fn with_file(mut self, file: &Path, role: Role) -> Result<Self, InputError> {
        let (map, trace) = (MapSource::File(file.to_owned()), Traffic::trace(TraceFile::new(file)));
        Ok(match (role, self.trace_file().cloned()) {
            (Role::Results, _) => read_results(file)?.study(file)?,
            (Role::Study, _) => Self::open(file)?,
            (Role::Map, _) => self.with_map(map),
            (Role::Scenario, _) => self.with_map(map).with_traffic(trace),
            (Role::Buildings, _) => Self { buildings: Some(file.to_owned()), ..self },
            (Role::Terrain, _) => {
                self.terrain.retain(|other| other != file);
                self.terrain.push(file.to_owned());
                self
            }
            (Role::Trace, _) => self.with_traffic(trace),
            (Role::Activity, Some(trace)) => {
                Self { traffic: Traffic::trace(TraceFile { activity: Some(file.to_owned()), ..trace }), ..self }
            }
            (Role::Flows, Some(_)) => Self { flows: Flows::File(file.to_owned()), ..self },
            (Role::Units, _) => {
                self.add_units(Listed::units(file, &self.layer_context(None))?.sites);
                self
            }
            (Role::Boundary, _) => self.with_boundary(file),
            (Role::Counts, _) => self.with_traffic(Traffic::Counted(CountedTraffic::new(file))),
            (Role::Activity | Role::Flows, None) => {
                let problem = "this file names the vehicles of a trace, and the study has none";
                return Err(InputError::new(file.display(), problem, "Open that trace first"));
            }
        })
    }
}
