//! What a folder's stored runs are runs of.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use streetlink_mapdata::InputError;

use crate::inputs::checksums;
use crate::results::InputFile;
use crate::run::runner;
use crate::storage::store;
use crate::{Inputs, Study, TitlePage};

/// The version of the format of stored runs that this build writes, and the newest that it reads.
const VERSION: u32 = 1;
/// A digest of the source of this build.
pub(super) const BUILD: &str = env!("STREETLINK_BUILD");
/// The digests of the releases before this build. What a release has stored must keep opening, so each is added here
/// once the source has changed after it.
const RELEASED_BUILDS: [&str; 1] = ["a12a2cdd3f39"];
const MOST_SHARDS: usize = 100_000;

/// One of `count` parts of a study's runs, which are dealt out in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(super) number: usize,
    pub(super) count: usize,
}

impl Shard {
    /// The numbers of its own among so many tasks.
    pub(super) fn tasks(self, all: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        (self.number - 1..all).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('/').and_then(|(number, count)| number.parse().ok().zip(count.parse().ok()));
        let shard = parts.map(|(number, count)| Self { number, count });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number) && shard.count <= MOST_SHARDS)
            .ok_or_else(|| format!("write I/N with I from 1 to N and N at most {MOST_SHARDS}, such as 1/4"))
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    streetlink_runs: u32,
    pub(super) streetlink_version: String,
    /// The [`BUILD`] that made the runs. Not every release has recorded it.
    pub(super) build: Option<String>,
    /// `None` for an unsplit study.
    pub(super) shard: Option<Shard>,
    /// Of all shards together.
    pub(super) runs: usize,
    /// As it was given, with paths that start from `folder`.
    pub(super) study: String,
    pub(super) folder: String,
    /// The study without its paths, which may differ between machines.
    settings: String,
    pub(super) files: Vec<InputFile>,
    pub(super) content: Option<String>,
}

impl Manifest {
    pub(super) fn of(inputs: &Inputs, shard: Option<Shard>) -> Self {
        let mut bare = Study { report: TitlePage::default(), ..inputs.asked() };
        bare.files_mut().for_each(|(_, file)| file.clear());
        Self {
            streetlink_runs: VERSION,
            streetlink_version: env!("CARGO_PKG_VERSION").to_owned(),
            build: Some(BUILD.to_owned()),
            shard,
            runs: runner::tasks(inputs).len(),
            study: inputs.asked().to_ron(),
            folder: std::env::current_dir().unwrap_or_default().to_string_lossy().into_owned(),
            settings: bare.to_ron(),
            files: inputs.checksums().to_vec(),
            content: checksums::of_content(inputs),
        }
    }

    /// Whether a release before this build made the runs. They mix with those of any build, with a warning.
    pub(super) fn is_of_earlier_release(&self) -> bool {
        self.build.as_deref().is_none_or(|build| RELEASED_BUILDS.contains(&build))
    }

    /// Goes on under the name of an `earlier` one of the same study, whose stored runs carry its fingerprint.
    pub(super) fn continue_from(&mut self, earlier: &Self) {
        self.build.clone_from(&earlier.build);
        self.streetlink_version.clone_from(&earlier.streetlink_version);
        self.settings.clone_from(&earlier.settings);
    }

    /// As this build spells them out, with the keys that have been added since they were written.
    fn migrated_settings(&self) -> String {
        let Ok(mut study) = Study::parse(&self.settings, "") else { return self.settings.clone() };
        study.sweep.iter_mut().for_each(|sweep| sweep.has_target = true);
        study.to_ron()
    }

    pub(super) fn file_name(&self) -> String {
        self.shard.map_or("study.json".to_owned(), |Shard { number, count }| format!("shard-{number}-of-{count}.json"))
    }

    /// Those in a folder of stored runs, each with its file.
    pub(super) fn all_in(folder: &Path) -> Result<Vec<(PathBuf, Self)>, InputError> {
        let is_manifest = |name: &str| name == "study.json" || name.starts_with("shard-") && name.ends_with(".json");
        store::files_in(folder, is_manifest)
            .into_iter()
            .map(|file| Self::read(&file).map(|read| (file, read)))
            .collect()
    }

    fn read(file: &Path) -> Result<Self, InputError> {
        let bytes = std::fs::read(file).map_err(|error| InputError::unreadable(file.display(), &error))?;
        store::parse_versioned(&bytes, &file.display().to_string(), ("runs", VERSION), |error| {
            let problem = format!("this is not Streetlink's list of stored runs ({error})");
            InputError::new(file.display(), problem, "Move it away, and run the study or the shard again")
        })
    }

    /// A short name for the study, its inputs and this build.
    pub(super) fn key(&self) -> String {
        format!("{:.16}", format!("{:x}", Sha256::digest(self.fingerprint() + BUILD)))
    }

    /// Of the version, the settings and the inputs. Each stored run carries it.
    pub(super) fn fingerprint(&self) -> String {
        let sums = self.files.iter().map(|file| &file.sha256).chain(&self.content);
        let parts = [&self.streetlink_version, &self.settings].into_iter().chain(sums);
        format!("{:x}", parts.fold(Sha256::new(), Digest::chain_update).finalize())
    }

    /// How this one was made, if its runs may not be mixed with the other's.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        let settings = [self, other].map(Self::migrated_settings);
        let [own, others] =
            settings.each_ref().map(|settings| settings.split([',', '\n', '(', ')', '[', ']']).map(str::trim));
        let must_match = !self.is_of_earlier_release() && !other.is_of_earlier_release();
        let builds = self.build.as_ref().zip(other.build.as_ref()).filter(|_| must_match);
        if must_match && self.streetlink_version != other.streetlink_version {
            Some(format!("by Streetlink {} instead of {}", self.streetlink_version, other.streetlink_version))
        } else if let Some((own, other)) = builds.filter(|(own, other)| own != other) {
            Some(format!("by build {own} of Streetlink {} instead of build {other}", self.streetlink_version))
        } else if let Some(pair) = own.zip(others).find(|(own, other)| own != other) {
            let [own, other] =
                [pair.0, pair.1].map(|word| if word.is_empty() { "nothing".to_owned() } else { format!("`{word}`") });
            Some(format!("with {own} instead of {other}"))
        } else {
            self.other_inputs(other)
        }
    }

    pub(super) fn other_inputs(&self, other: &Self) -> Option<String> {
        let sums =
            |one: &Self| (one.files.iter().map(|file| file.sha256.clone()).collect::<Vec<_>>(), one.content.clone());
        let changed = self.files.iter().find(|file| other.files.iter().all(|other| other.sha256 != file.sha256));
        (sums(self) != sums(other)).then(|| match changed {
            Some(file) => format!("with other contents in the {} {}", file.role, file.name),
            None => "with other streets, buildings or traffic".to_owned(),
        })
    }
}
