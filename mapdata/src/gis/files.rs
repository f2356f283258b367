//! Finds the layers of a file or an archive, and hands each to the reader for its format.

use std::io::{Cursor, Read};
use std::path::Path;

use super::raw::{Held, RawLayer, Sibling};
use super::{LayerContext, geojson, geopackage, kml, shapefile, table};
use crate::input::archive::{self, Archive};
use crate::input::limits::{MAX_HELD_BYTES, MAX_PACKINGS};
use crate::input::workbook;
use crate::{FileKind, InputError, Source};

const REMEDY: &str = "Give CSV, xlsx, GeoJSON, KML, KMZ, a Shapefile or a GeoPackage";
/// The files of an archive that are read. Tables count only if there are none of the others.
const LAYER_ENDINGS: &str = "shp gpkg geojson kml kmz zip";
const TABLE_ENDINGS: &str = "csv tsv txt xlsx json";

struct Reader<'a> {
    context: &'a LayerContext,
    held: Held,
}

pub(super) fn read(file: &Path, context: &LayerContext) -> Result<Vec<RawLayer>, InputError> {
    let beside = |ending: &str| {
        [ending.to_owned(), ending.to_uppercase()]
            .into_iter()
            .map(|ending| file.with_extension(ending))
            .find(|path| path.is_file())
    };
    let file =
        beside("shp").filter(|_| has_ending(&file.to_string_lossy(), "dbf shx prj cpg")).unwrap_or(file.to_owned());
    let (reader, name) = (Reader { context, held: Held::default() }, file.display().to_string());
    let whole = |path: &Path| {
        in_memory(&name, std::fs::File::open(path).map_err(|error| InputError::unreadable(path.display(), &error))?)
    };
    let mut magic = [0; 4];
    let is_zip = file.is_file()
        && std::fs::File::open(&file).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && magic == archive::MAGIC;
    let layers = if is_zip {
        reader.archive(&name, whole(&file)?, 1)
    } else {
        reader.file(Source::open(&file)?, &mut |ending| beside(ending).map(|path| whole(&path)).transpose())
    };
    layers.map_err(|error| if error.file.is_empty() { InputError { file: name.clone(), ..error } } else { error })
}

fn has_ending(name: &str, endings: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, own)| endings.split(' ').any(|ending| own.eq_ignore_ascii_case(ending)))
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn in_memory(name: &str, stream: impl Read) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    stream.take(MAX_HELD_BYTES + 1).read_to_end(&mut bytes).map_err(|error| InputError::unreadable(name, &error))?;
    if bytes.len() as u64 > MAX_HELD_BYTES {
        return Err(InputError::new(
            name,
            format!("the file is larger than {} MB", MAX_HELD_BYTES >> 20),
            "Export a smaller area",
        ));
    }
    Ok(bytes)
}

impl Reader<'_> {
    fn file(&self, source: Source, sibling: Sibling<'_>) -> Result<Vec<RawLayer>, InputError> {
        let name = source.name.clone();
        let layer = match source.kind {
            FileKind::OtherText => table::read(source, self.context, &self.held),
            FileKind::Json => geojson::read(source, &self.held),
            FileKind::Kml => kml::read(source, &self.held),
            FileKind::Shapefile => shapefile::read(&name, in_memory(&name, source.into_bytes())?, sibling, &self.held),
            FileKind::GeoPackage => return geopackage::read(&name, in_memory(&name, source.into_bytes())?, &self.held),
            _ => Err(source.wrong_kind("a GIS layer", REMEDY)),
        };
        Ok(vec![RawLayer { name: stem(super::short_name(&name)).to_owned(), ..layer? }])
    }

    fn archive(&self, name: &str, bytes: Vec<u8>, depth: usize) -> Result<Vec<RawLayer>, InputError> {
        if depth > MAX_PACKINGS {
            return Err(InputError::new(
                name,
                format!("the file is packed more than {MAX_PACKINGS} times"),
                "Unpack it first",
            ));
        }
        let mut archive = Archive::open(name, Cursor::new(bytes))?;
        if archive.is_workbook() {
            let sheet = |(sheet, text): (String, String)| {
                let source = Source::from_bytes(format!("{name}, sheet {}", InputError::excerpt(&sheet)), text)?;
                Ok(vec![RawLayer { name: sheet, ..table::read(source, self.context, &self.held)? }])
            };
            return tables(workbook::sheets(archive)?.into_iter().map(sheet));
        }
        let files = archive.files.clone();
        let with_ending = |endings| files.iter().filter(move |(path, _)| has_ending(path, endings));
        let mut member = |(path, index): &(String, usize)| {
            let (inner, bytes) =
                (format!("{name}/{}", InputError::excerpt(super::short_name(path))), archive.read(*index)?);
            if bytes.starts_with(archive::MAGIC) {
                return self.archive(&inner, bytes, depth + 1);
            }
            let mut sibling = |ending: &str| {
                let found = files
                    .iter()
                    .find(|(other, _)| stem(other).eq_ignore_ascii_case(stem(path)) && has_ending(other, ending));
                found.map(|(_, index)| archive.read(*index)).transpose()
            };
            self.file(Source::from_bytes(inner, bytes)?, &mut sibling)
        };
        if with_ending(LAYER_ENDINGS).next().is_some() {
            Ok(with_ending(LAYER_ENDINGS).map(member).collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
        } else if with_ending(TABLE_ENDINGS).next().is_some() {
            tables(with_ending(TABLE_ENDINGS).map(&mut member))
        } else {
            Err(InputError::new(name, "the archive holds no GIS layer", REMEDY))
        }
    }
}

/// A sheet or a text without places is a note beside the data, unless all are. A fault in a row always counts.
fn tables(read: impl Iterator<Item = Result<Vec<RawLayer>, InputError>>) -> Result<Vec<RawLayer>, InputError> {
    let (mut layers, mut first_error) = (Vec::new(), None);
    for found in read {
        match found {
            Ok(found) => layers.extend(found),
            Err(error) if error.line.is_some_and(|line| line > 1) || error.file.is_empty() => return Err(error),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    first_error.filter(|_| layers.is_empty()).map_or(Ok(layers), Err)
}
