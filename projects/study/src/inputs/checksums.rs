//! The checksums by which a colleague can tell that they have the same inputs.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use streetlink_mapdata::{FileKind, Point, Source};
use streetlink_resources::sample_map;

use crate::inputs::vehicles::Vehicles;
use crate::results::InputFile;
use crate::{Inputs, MapSource};

/// What cannot be read a second time, such as a pipe, has none.
pub(crate) fn of(inputs: &Inputs) -> Vec<InputFile> {
    let mut study = inputs.study.clone();
    let mut files: Vec<(&'static str, PathBuf)> = study.files_mut().map(|(role, file)| (role, file.clone())).collect();
    let mut checksums = Vec::new();
    match (&study.map, &inputs.links.map().buildings_file) {
        (MapSource::Sample(name), _) => {
            checksums.extend(sample_map(name).map(|sample| {
                finish("map", format!("{name}.osm.pbf"), sample.pbf.len() as u64, Sha256::new_with_prefix(sample.pbf))
            }));
        }
        (MapSource::File(_), Some(found)) if study.buildings.is_none() => {
            files.extend(found.split(", ").map(|file| ("buildings file", file.into())));
        }
        _ => {}
    }
    let parts = |(role, file): &(&'static str, PathBuf)| {
        let is_shapefile = file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("shp"));
        ["dbf", "prj"].map(|ending| is_shapefile.then(|| (*role, file.with_extension(ending))))
    };
    files.extend(files.iter().flat_map(parts).flatten().collect::<Vec<_>>());
    let mut seen = std::collections::BTreeSet::new();
    files.retain(|file| seen.insert(file.clone()));
    checksums.extend(files.iter().filter_map(|(role, path)| of_path(role, path).ok()));
    checksums
}

/// A digest of the streets, buildings and tracks as they were loaded, if the checksums do not vouch for them: a pipe has
/// none, and that of a SUMO scenario does not cover the files that it names.
pub(crate) fn of_content(inputs: &Inputs) -> Option<String> {
    let is_scenario = |file: &Path| Source::open(file).is_ok_and(|source| source.kind == FileKind::SumoConfig);
    inputs.study.clone().files_mut().find(|(_, file)| !file.is_dir() && (!file.is_file() || is_scenario(file)))?;
    let (map, mut hasher) = (inputs.links.map(), Sha256::new());
    let mut take =
        |point: Point, with: f64| [point.x, point.y, with].iter().for_each(|value| hasher.update(value.to_le_bytes()));
    map.graph.streets.iter().flat_map(|street| street.line.points()).for_each(|&point| take(point, 0.0));
    map.buildings.iter().flat_map(|building| building.rings().flatten()).for_each(|point| take(point, 0.0));
    if let Vehicles::Traced(tracks, ..) = &inputs.fleet.vehicles {
        tracks.iter().flat_map(|track| track.fixes()).for_each(|fix| take(fix.place.position, fix.time_s));
    }
    Some(format!("{:x}", hasher.finalize()))
}

/// That of a folder is of its files' contents, end to end in the order of their names.
fn of_path(role: &str, path: &Path) -> io::Result<InputFile> {
    let mut files = vec![path.to_owned()];
    if path.is_dir() {
        files = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        files.sort();
    } else if !path.is_file() {
        return Err(io::ErrorKind::Unsupported.into());
    }
    let mut hasher = Sha256::new();
    let sizes = files.iter().filter(|file| file.is_file()).map(|file| io::copy(&mut File::open(file)?, &mut hasher));
    let bytes = sizes.sum::<io::Result<u64>>()?;
    Ok(finish(role, crate::spec::study::file_name(path), bytes, hasher))
}

fn finish(role: &str, name: String, bytes: u64, hasher: Sha256) -> InputFile {
    InputFile { role: role.to_owned(), name, bytes, sha256: format!("{:x}", hasher.finalize()) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn folder_gives_the_published_digest_of_abc() {
        let folder = tempfile::tempdir().unwrap();
        [("2", "bc"), ("1", "a")]
            .into_iter()
            .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let found = super::of_path("trace", folder.path()).unwrap();
        assert_eq!((found.bytes, &found.sha256[..16]), (3, "ba7816bf8f01cfea"));
    }
}
