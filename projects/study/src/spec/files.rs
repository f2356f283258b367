//! The files that a study names, and the study's own file.

use std::path::{Component, Path, PathBuf};

use streetlink_mapdata::{FileKind, InputError, Source};

use crate::atomic_write::write_whole;
use crate::{Alternative, Flows, MapSource, Study, Traffic};

/// A file that lies more folders above the study than this is no part of its project, and keeps its whole path.
const MOST_STEPS_UP: usize = 2;

impl Study {
    /// Each with what it is to the study.
    pub(crate) fn files_mut(&mut self) -> impl Iterator<Item = (&'static str, &mut PathBuf)> {
        let map = if let MapSource::File(file) = &mut self.map { Some(file) } else { None };
        let [trace, net, activity, counts] = traffic_files(&mut self.traffic);
        let own = [
            ("map", map),
            ("buildings file", self.buildings.as_mut()),
            trace,
            net,
            activity,
            flows_file(&mut self.flows),
            ("boundary", self.boundary.as_mut()),
            counts,
        ];
        let others = self.alternatives.iter_mut().flat_map(|Alternative { traffic, flows, terrain, .. }| {
            let terrain = terrain.iter_mut().flatten().map(|file| ("terrain", Some(file)));
            traffic.iter_mut().flat_map(traffic_files).chain(flows.iter_mut().map(flows_file)).chain(terrain)
        });
        let terrain = self.terrain.iter_mut().map(|file| ("terrain", Some(file)));
        own.into_iter().chain(terrain).chain(others).filter_map(|(role, file)| Some((role, file?)))
    }

    /// With each file by its name alone, for a study that is handed on. Also gives the folders that were dropped, the longest first.
    pub fn without_folders(mut self) -> (Self, Vec<String>) {
        let mut folders = Vec::new();
        for (_, file) in self.files_mut() {
            let (path, name) = (file.display().to_string(), crate::spec::study::file_name(file));
            folders.extend(path.strip_suffix(&name).filter(|folder| folder.len() > 1).map(str::to_owned));
            *file = name.into();
        }
        folders.sort_by_key(|folder| std::cmp::Reverse(folder.len()));
        (self, folders)
    }

    /// Takes the study's relative paths to start from `folder`.
    pub(crate) fn anchor(&mut self, folder: &Path) {
        self.files_mut().for_each(|(_, file)| *file = folder.join(&file));
    }

    /// With paths that mean the same from any folder.
    pub fn with_whole_paths(mut self) -> Self {
        self.files_mut().for_each(|(_, file)| *file = whole(file));
        self
    }

    /// The files that are not where the study says, each with what it is to the study.
    pub fn missing_files(&self) -> Vec<(&'static str, PathBuf)> {
        self.clone().files_mut().filter(|(_, file)| !file.exists()).map(|(role, file)| (role, file.clone())).collect()
    }

    /// Looks for each missing file in the first of `folders` that has it, by its path or else by its name.
    pub(crate) fn find_files(&mut self, folders: &[&Path]) {
        for (_, file) in self.files_mut().filter(|(_, file)| !file.exists()) {
            let tails = [Some(file.as_path()), file.file_name().map(Path::new)].into_iter().flatten();
            let found =
                tails.flat_map(|tail| folders.iter().map(move |folder| folder.join(tail))).find(|to| to.exists());
            found.into_iter().for_each(|to| *file = to);
        }
    }

    /// Takes each file from where a later state of this study has the one of that name, since their folder may have moved.
    pub(crate) fn follow_files_of(&mut self, later: &Self) {
        let mut later = later.clone();
        let known: Vec<_> = later.files_mut().collect();
        for (role, file) in self.files_mut().filter(|(_, file)| known.iter().all(|(_, other)| other != file)) {
            let found = known.iter().find(|(own, other)| *own == role && other.file_name() == file.file_name());
            found.into_iter().for_each(|(_, other)| file.clone_from(other));
        }
    }

    /// Puts `found` in the place of `missing`. Other missing files that have made the same move follow it.
    pub fn relink(&mut self, missing: &Path, found: &Path) {
        for (_, file) in self.files_mut().filter(|(_, file)| !file.exists()) {
            let mut moves = missing.ancestors().zip(found.ancestors());
            let moved =
                |(old, new): (&Path, &Path)| Some(new.join(file.strip_prefix(old).ok()?)).filter(|to| to.exists());
            let beside = || Some(found.with_file_name(file.file_name()?)).filter(|to| to.exists());
            if let Some(to) =
                if file == missing { Some(found.to_owned()) } else { moves.find_map(moved).or_else(beside) }
            {
                *file = to;
            }
        }
    }

    /// Its text, if that reads back as the same study. `origin` names it in messages.
    pub(crate) fn text_to_store(&self, origin: &str) -> Result<String, InputError> {
        let text = self.to_ron();
        if Self::parse(&text, "").ok().as_ref() != Some(self) {
            return Err(InputError::new(
                origin,
                "a path in the study is not Unicode",
                "Rename that file or its folder",
            ));
        }
        Ok(text)
    }

    /// Writes the study whole or not at all, with paths that start from its folder. Saving drops comments, so a study
    /// that has any is first copied, and the path of that copy is given.
    pub fn save(&self, path: &Path) -> Result<Option<PathBuf>, InputError> {
        let origin = path.display().to_string();
        let refusal = |problem: String, remedy: &str| InputError::new(&origin, problem, remedy);
        self.check(&origin)?;
        // A link to a study stays a link.
        let path = &whole(path);
        let mut stored = self.clone();
        for (_, file) in stored.files_mut() {
            *file = seen_from(path.parent().unwrap_or(path), file);
        }
        let text = stored.text_to_store(&origin)?;
        let unwritable = |error| refusal(format!("cannot save the study here: {error}"), "Choose another place");
        let old = Source::open(path)
            .ok()
            .filter(|source| source.kind == FileKind::Study)
            .and_then(|source| source.read_text().ok());
        if old.is_none() && path.metadata().is_ok_and(|found| found.len() > 0) {
            return Err(refusal("this is not a study, so it is not replaced".to_owned(), "Choose another name"));
        }
        let backup = old.filter(|old| has_comments(old)).and_then(|_| free_backup_name(path));
        backup.iter().try_for_each(|backup| std::fs::copy(path, backup).map(drop)).map_err(unwritable)?;
        write_whole(path, text.as_bytes()).map_err(unwritable)?;
        Ok(backup)
    }
}

type NamedFile<'a> = (&'static str, Option<&'a mut PathBuf>);

fn traffic_files(traffic: &mut Traffic) -> [NamedFile<'_>; 4] {
    let [trace, net, activity, counts] = match traffic {
        Traffic::Trace(trace) => [Some(&mut trace.file), trace.net.as_mut(), trace.activity.as_mut(), None],
        Traffic::Counted(counted) => [None, None, None, Some(&mut counted.counts)],
        Traffic::Generated { .. } | Traffic::RandomWaypoint(_) => [None, None, None, None],
    };
    [("trace", trace), ("SUMO network", net), ("activity file", activity), ("counts", counts)]
}

fn flows_file(flows: &mut Flows) -> NamedFile<'_> {
    ("flows file", if let Flows::File(file) = flows { Some(file) } else { None })
}

/// Through links and `..`, as far as the path exists.
fn whole(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = |start: &Path| {
        let rest = path.strip_prefix(start).ok()?.components();
        Some(rest.fold(dunce::canonicalize(start).ok()?, |path, part| path.join(part)))
    };
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.clone())
}

/// A relative path has `/` between its parts, which every system reads.
fn seen_from(folder: &Path, file: &Path) -> PathBuf {
    let file = whole(file);
    let is_near = |path: &PathBuf| {
        path.is_relative() && path.components().filter(|part| *part == Component::ParentDir).count() <= MOST_STEPS_UP
    };
    let joined = |path: PathBuf| Some(path.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"));
    let relative = pathdiff::diff_paths(&file, folder).filter(is_near).and_then(joined);
    relative.map_or(file, |text| if text.is_empty() { ".".into() } else { text.into() })
}

fn has_comments(text: &str) -> bool {
    text.split('"').step_by(2).any(|code| code.contains("//") || code.contains("/*"))
}

fn free_backup_name(path: &Path) -> Option<PathBuf> {
    let names = (1..).map(|number| if number == 1 { "bak".to_owned() } else { format!("{number}.bak") });
    names.map(|ending| path.with_added_extension(ending)).find(|name| !name.exists())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use streetlink_traffic::TraceFile;

    use super::*;

    fn project(folder: &Path) -> Study {
        for file in ["maps/town.osm", "traces/day.csv"].map(|name| folder.join(name)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "x").unwrap();
        }
        let traffic = Traffic::trace(TraceFile::new(folder.join("traces/day.csv")));
        Study { map: MapSource::File(folder.join("maps/town.osm")), traffic, ..Study::default() }.with_whole_paths()
    }

    #[test]
    fn saved_study_moves_with_its_folder() {
        let root = tempfile::tempdir().unwrap();
        let (old, new) = (root.path().join("old"), root.path().join("new"));
        assert_eq!(project(&old).save(&old.join("maps/peak.ron")).unwrap(), None);
        assert!(fs::read_to_string(old.join("maps/peak.ron")).unwrap().contains("\"../traces/day.csv\""));
        fs::rename(&old, &new).unwrap();
        assert_eq!(Study::open(&new.join("maps/peak.ron")).unwrap().with_whole_paths(), project(&new));
    }

    #[test]
    fn finding_one_moved_file_finds_those_that_moved_with_it() {
        let root = tempfile::tempdir().unwrap();
        let (mut study, new) = (project(&root.path().join("old")), root.path().join("new"));
        fs::rename(root.path().join("old"), &new).unwrap();
        let missing = study.missing_files();
        assert_eq!(missing.iter().map(|(role, _)| *role).collect::<Vec<_>>(), ["map", "trace"]);
        study.relink(&missing[0].1, &new.join("maps/town.osm"));
        assert_eq!(study.with_whole_paths(), project(&new));
    }

    #[test]
    fn saving_loses_no_comment_and_replaces_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let (file, commented) = (folder.path().join("a.ron"), "Study(version: 1) // agreed with the city");
        fs::write(&file, commented).unwrap();
        let study = Study { name: "see http://a".to_owned(), ..Study::default() };
        assert_eq!(fs::read_to_string(study.save(&file).unwrap().unwrap()).unwrap(), commented);
        assert_eq!((study.save(&file).unwrap(), Study::open(&file).unwrap()), (None, study.clone()));

        assert!(Study { seeds: 0, ..Study::default() }.save(&file).is_err());
        assert_eq!(Study::open(&file).unwrap(), study);
        fs::write(&file, "my notes").unwrap();
        assert!(study.save(&file).is_err() && study.save(&folder.path().join("nowhere/a.ron")).is_err());
        assert_eq!(
            (fs::read_to_string(&file).unwrap().as_str(), fs::read_dir(&folder).unwrap().count()),
            ("my notes", 2)
        );
    }
}
