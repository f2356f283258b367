//! Opens a file of terrain by its content: a GeoTIFF, an SRTM tile, or a zip of either.

use std::fs::File;
use std::io::{BufReader, Cursor, Read};
use std::path::Path;

use zip::ZipArchive;

use super::raster::Raster;
use super::{geotiff, hgt};
use crate::{InputError, LonLat, Source};

const TIFF_MAGICS: [&[u8]; 4] = [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"];
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const ENDINGS: [&str; 3] = [".hgt", ".tif", ".tiff"];
/// Of a packed file, which is unpacked into memory. A GeoTIFF that is not packed is read in part, at any size.
const MOST_UNPACKED_BYTES: u64 = 1 << 30;
const REMEDY: &str = "Give SRTM tiles (.hgt or .hgt.zip) or a GeoTIFF of heights";

fn has_terrain_ending(name: &str) -> bool {
    let name = name.to_lowercase();
    ENDINGS.iter().any(|ending| name.trim_end_matches(".gz").trim_end_matches(".bz2").ends_with(ending))
}

fn is_tiff(bytes: &[u8]) -> bool {
    TIFF_MAGICS.iter().any(|magic| bytes.starts_with(magic))
}

fn head(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(4).read_to_end(&mut head));
    head
}

/// Whether a file is meant as terrain. It may still be damaged.
pub fn is_terrain_file(path: &Path) -> bool {
    let holds_terrain = || {
        let Some(mut archive) = File::open(path).ok().and_then(|file| ZipArchive::new(file).ok()) else { return false };
        (0..archive.len()).any(|index| {
            archive.by_index(index).is_ok_and(|entry| entry.name().is_ok_and(|name| has_terrain_ending(&name)))
        })
    };
    path.is_file() && (has_terrain_ending(&path.to_string_lossy()) || is_tiff(&head(path)) || holds_terrain())
}

/// Each raster with its name, and only as far as it lies round the `wanted` places.
pub(super) fn read(path: &Path, wanted: &[LonLat]) -> Result<Vec<(String, Raster)>, InputError> {
    let source = Source::open(path)?;
    let (name, head) = (source.name.clone(), if path.is_file() { head(path) } else { Vec::new() });
    let file = || File::open(path).map(BufReader::new).map_err(|error| InputError::unreadable(&name, &error));
    if is_tiff(&head) {
        return Ok(vec![(name.clone(), geotiff::read(&name, file()?, wanted)?)]);
    } else if head != ZIP_MAGIC {
        let wrong_kind = source.wrong_kind("terrain", REMEDY);
        let bytes = unpacked(&name, source.into_bytes())?;
        if !is_tiff(&bytes) && !name.to_lowercase().contains(".hgt") {
            return Err(InputError { remedy: REMEDY.to_owned(), ..wrong_kind });
        }
        return Ok(vec![(name.clone(), in_memory(&name, bytes, wanted)?)]);
    }
    let damaged = |error| InputError::damaged(&name, error);
    let (mut archive, mut rasters) = (ZipArchive::new(file()?).map_err(damaged)?, Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let inner = entry.name().map_err(damaged)?.into_owned();
        // macOS adds a hidden twin of each file, and ASTER and ALOS tiles come with masks that are no heights.
        let is_extra = inner.contains("__MACOSX")
            || ["_num.", "_msk.", "_stk."].iter().any(|mark| inner.to_lowercase().contains(mark));
        if has_terrain_ending(&inner) && !is_extra {
            let inner = format!("{name}/{inner}");
            rasters.push((inner.clone(), in_memory(&inner, unpacked(&inner, entry)?, wanted)?));
        }
    }
    if rasters.is_empty() {
        Err(InputError::new(name, "this archive holds no .hgt or .tif file", REMEDY))
    } else {
        Ok(rasters)
    }
}

fn unpacked(name: &str, stream: impl Read) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    stream
        .take(MOST_UNPACKED_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| InputError::unreadable(name, &error))?;
    if bytes.len() as u64 > MOST_UNPACKED_BYTES {
        return Err(InputError::new(name, "it unpacks to more than 1 GB", "Unpack it first"));
    }
    Ok(bytes)
}

fn in_memory(name: &str, bytes: Vec<u8>, wanted: &[LonLat]) -> Result<Raster, InputError> {
    if is_tiff(&bytes) { geotiff::read(name, Cursor::new(bytes), wanted) } else { hgt::read(name, &bytes, wanted) }
}
