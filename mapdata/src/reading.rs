//! Hands a map's file to the reader for its kind.

use std::path::Path;

use crate::{FileKind, InputError, MapOptions, Remedy, Source, StreetMap, osm, sumo};

impl StreetMap {
    pub fn open(path: &Path, options: &MapOptions) -> Result<Self, InputError> {
        Self::read(Source::open(path)?, options)
    }

    pub fn read(source: Source, options: &MapOptions) -> Result<Self, InputError> {
        let mut map = match source.kind {
            FileKind::OsmPbf | FileKind::OsmXml if options.buildings.is_some() => {
                let problem = "a polygon file goes with a SUMO network, and this map is from OpenStreetMap";
                Err(InputError::new(source.name, problem, Remedy::LeaveBuildingsOut))
            }
            FileKind::OsmPbf | FileKind::OsmXml => osm::read(source, options.area),
            FileKind::SumoNet | FileKind::SumoConfig => sumo::read(source, options),
            FileKind::SumoFcd | FileKind::Gpx | FileKind::Ns2 => {
                Err(source.wrong_kind("a map", "Give it as the trace"))
            }
            _ => Err(source.wrong_kind("a map", "Give an OpenStreetMap extract (PBF or XML) or a SUMO .net.xml")),
        }?;
        map.area = options.area;
        Ok(map)
    }
}
