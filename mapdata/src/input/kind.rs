//! What a file is, told from its first bytes.

use encoding_rs::Encoding;
use quick_xml::events::Event;

use super::Remedy;
use super::unpack::HEAD_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    OsmPbf,
    OsmXml,
    OsmChange,
    SumoNet,
    SumoPolygons,
    SumoConfig,
    SumoRoutes,
    SumoFcd,
    Gpx,
    Ns2,
    Ns2Activity,
    Nmea,
    Study,
    Json,
    OtherXml,
    /// A table, if anything.
    OtherText,
    Archive,
    Binary,
    /// As Overpass writes it.
    OsmJson,
    SumoEdgeData,
    Kml,
    GeoPackage,
    Shapefile,
    Parquet,
}

impl FileKind {
    /// A SUMO scenario is both a map and a trace.
    pub fn is_map(self) -> bool {
        matches!(self, Self::OsmPbf | Self::OsmXml | Self::OsmJson | Self::SumoNet | Self::SumoConfig)
    }

    pub fn is_trace(self) -> bool {
        matches!(self, Self::SumoFcd | Self::SumoConfig | Self::Gpx | Self::Ns2 | Self::OtherText)
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::OsmPbf => "an OpenStreetMap PBF map",
            Self::OsmXml => "an OpenStreetMap XML map",
            Self::OsmChange => "a list of changes to OpenStreetMap",
            Self::SumoNet => "a SUMO network",
            Self::SumoPolygons => "a SUMO polygon or additional file",
            Self::SumoConfig => "a SUMO scenario",
            Self::SumoRoutes => "a SUMO route file",
            Self::SumoFcd => "a SUMO FCD trace",
            Self::Gpx => "a GPX file",
            Self::Ns2 => "an ns-2 mobility trace",
            Self::Ns2Activity => "an ns-2 activity file",
            Self::Nmea => "a log of NMEA sentences",
            Self::Study => "a study file",
            Self::Json => "JSON",
            Self::OtherXml => "XML or HTML of an unknown kind",
            Self::OtherText => "plain text or a table",
            Self::Archive => "an archive of several files, or an archive or workbook of a kind that is not read",
            Self::OsmJson => "an OpenStreetMap JSON map",
            Self::SumoEdgeData => "SUMO's edgeData, with traffic counts",
            Self::Kml => "a KML layer",
            Self::GeoPackage => "a GeoPackage",
            Self::Shapefile => "a Shapefile",
            Self::Parquet => "a Parquet table",
            Self::Binary => "binary data of an unknown kind",
        }
    }

    /// What to do with a file that is never opened by itself.
    pub(super) fn remedy(self) -> Option<&'static str> {
        Some(match self {
            Self::OsmChange => "Export the area itself",
            Self::SumoPolygons => Remedy::OpenNetworkOfPolygons.wording(),
            Self::SumoRoutes => "Routes hold no positions: give the .sumocfg that uses them as the trace",
            Self::Ns2Activity => Remedy::GiveActivityBesideTrace.wording(),
            Self::Nmea => "Convert it with `gpsbabel -i nmea -f LOG -o gpx -F log.gpx`",
            Self::Json => "Export a map as OSM XML or Overpass JSON, and a trace as CSV or GPX",
            Self::Archive => "Unpack an archive first, and save a workbook as .xlsx or CSV",
            Self::Parquet => "Convert it to CSV. SUMO writes CSV or XML if the name of its output ends in .csv or .xml",
            Self::SumoEdgeData => Remedy::GiveAsCounts.wording(),
            _ => return None,
        })
    }

    /// `None` for a file with nothing in it.
    pub(super) fn of(head: &[u8], encoding: &'static Encoding) -> Option<Self> {
        const ARCHIVES: [&[u8]; 6] =
            [b"PK\x03\x04", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd", b"Rar!\x1a", b"\xd0\xcf\x11\xe0"];
        if head.get(..32).unwrap_or(head).windows(9).any(|bytes| bytes == b"OSMHeader") {
            return Some(Self::OsmPbf);
        }
        if ARCHIVES.iter().any(|magic| head.starts_with(magic)) || head.get(257..262) == Some(b"ustar") {
            return Some(Self::Archive);
        }
        let magics: [(&[u8], Self); 3] = [
            (b"SQLite format 3\0", Self::GeoPackage),
            (b"\0\0\x27\x0a", Self::Shapefile),
            (b"PAR1\x15", Self::Parquet),
        ];
        if let Some((_, kind)) = magics.into_iter().find(|(magic, _)| head.starts_with(magic)) {
            return Some(kind);
        }
        let text = encoding.decode(head).0;
        let text = text.trim();
        (!text.is_empty() || head.len() as u64 >= HEAD_BYTES).then(|| Self::of_text(text))
    }

    fn of_text(text: &str) -> Self {
        let mut lines = text.split(['\n', '\r']).map(str::trim);
        let code = lines.find(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with("#!["));
        let code = code.unwrap_or_default();
        let starts_study =
            code.strip_prefix("Study").is_some_and(|rest| matches!(rest.trim().bytes().next(), None | Some(b'(')));
        // A logger that loses power leaves a few zero bytes in its text.
        let controls =
            text.bytes().take(4096).filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count();
        if 20 * controls > text.len().min(4096) {
            Self::Binary
        } else if text.starts_with('<') {
            Self::of_xml(text)
        } else if text.contains("$node_(") || text.contains("$god_") {
            Self::Ns2
        } else if text.contains("\"$g(") {
            Self::Ns2Activity
        } else if code.starts_with("$GP") || code.starts_with("$GN") {
            Self::Nmea
        } else if (starts_study || code.starts_with(['(', '/'])) && text.contains(':') && text.contains('(') {
            Self::Study
        } else if text.trim_start_matches(|letter: char| letter == '[' || letter.is_whitespace()).starts_with('{') {
            if text.contains("\"elements\"") && !text.contains("\"Feature") { Self::OsmJson } else { Self::Json }
        } else {
            Self::OtherText
        }
    }

    fn of_xml(text: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        loop {
            let root = match reader.read_event() {
                Ok(Event::Start(root) | Event::Empty(root)) => root,
                Ok(Event::Eof) | Err(_) => return Self::OtherXml,
                Ok(_) => continue,
            };
            return match root.local_name().as_ref() {
                "osm" => Self::OsmXml,
                "osmChange" => Self::OsmChange,
                "net" => Self::SumoNet,
                "shapes" | "polygons" | "additional" | "add" | "additionals" => Self::SumoPolygons,
                "configuration" | "sumoConfiguration" => Self::SumoConfig,
                "routes" | "trips" => Self::SumoRoutes,
                "fcd-export" => Self::SumoFcd,
                "gpx" => Self::Gpx,
                "kml" => Self::Kml,
                "meandata" | "data" if text.contains("<interval") => Self::SumoEdgeData,
                _ => Self::OtherXml,
            };
        }
    }
}
