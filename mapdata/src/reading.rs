//! Hands a map's file to the reader for its kind.

use std::path::Path;

use crate::{Boundary, FileKind, InputError, MapOptions, Remedy, Source, StreetMap, osm, sumo};

impl StreetMap {
    pub fn open(path: &Path, options: &MapOptions) -> Result<Self, InputError> {
        Self::read(Source::open(path)?, options)
    }

    pub fn read(source: Source, options: &MapOptions) -> Result<Self, InputError> {
        Self::read_within(source, options, None)
    }

    /// As [`Self::read`], with only the streets inside a boundary.
    pub fn read_within(source: Source, options: &MapOptions, boundary: Option<Boundary>) -> Result<Self, InputError> {
        let options =
            &MapOptions { area: options.area.or(boundary.as_ref().map(|boundary| boundary.area)), ..options.clone() };
        let mut map = match source.kind {
            FileKind::OsmPbf | FileKind::OsmXml | FileKind::OsmJson if options.buildings.is_some() => {
                let problem = "a polygon file goes with a SUMO network, and this map is from OpenStreetMap";
                Err(InputError::new(source.name, problem, Remedy::LeaveBuildingsOut))
            }
            FileKind::OsmPbf | FileKind::OsmXml | FileKind::OsmJson => {
                osm::read(source, options.area, boundary.as_ref())
            }
            FileKind::SumoNet | FileKind::SumoConfig => sumo::read(source, options, boundary.as_ref()),
            FileKind::SumoFcd | FileKind::Gpx | FileKind::Ns2 => {
                Err(source.wrong_kind("a map", "Give it as the trace"))
            }
            _ => Err(source.wrong_kind("a map", "Give an OpenStreetMap extract (PBF, XML or JSON) or a SUMO .net.xml")),
        }?;
        (map.area, map.boundary) = (options.area, boundary);
        Ok(map)
    }
}
