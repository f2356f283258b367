//! The files that a `.sumocfg` names.

use std::path::{Path, PathBuf};

use crate::input::xml::{self, GO_ON, Step};
use crate::{FileKind, InputError, Source};

/// SUMO has under a thousand.
const MOST_OPTIONS: usize = 10_000;

#[derive(Debug)]
pub struct SumoConfig {
    pub network: PathBuf,
    pub additional: Vec<PathBuf>,
}

impl SumoConfig {
    pub fn read(source: Source) -> Result<Self, InputError> {
        let name = source.name.clone();
        let folder = source.path().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
        let (mut networks, mut additional) = (Vec::new(), Vec::new());
        for (option, value) in Self::options(source)? {
            let list = match option.as_str() {
                "net-file" | "net" | "n" => &mut networks,
                "additional-files" | "additional" | "a" => &mut additional,
                _ => continue,
            };
            let value = with_variables(&value).map_err(|variable| {
                InputError::new(
                    &name,
                    format!(
                        "<{option}> uses the environment variable {}, which is not set",
                        InputError::excerpt(variable)
                    ),
                    "Set it, as for SUMO",
                )
            })?;
            let files = value.split([',', ';']).map(str::trim).filter(|file| !file.is_empty());
            list.extend(files.map(|file| folder.join(at_home(&file.replace("%20", " ")))));
        }
        let network = networks.into_iter().next().ok_or_else(|| {
            InputError::new(name, "the configuration has no <net-file>", "Give the .sumocfg that `sumo -c` runs")
        })?;
        Ok(Self { network, additional })
    }

    /// Each option that a configuration sets, with its value, which is an attribute or the element's text.
    pub fn options(source: Source) -> Result<Vec<(String, String)>, InputError> {
        let mut options = Vec::new();
        xml::walk(source, |step| {
            let (option, value) = match step {
                Step::Open(element) => {
                    let [value, short] = element.attributes(["value", "v"])?;
                    (element.name(), value.get().or(short.get()).unwrap_or_default().to_owned())
                }
                Step::Close { name, text } => (name, text.trim().to_owned()),
            };
            options.extend((!value.is_empty() && options.len() < MOST_OPTIONS).then(|| (option.to_owned(), value)));
            GO_ON
        })?;
        Ok(options)
    }

    /// The network that `source` is or names, and the additional files of a scenario.
    pub(super) fn network_of(source: Source) -> Result<(Source, Vec<PathBuf>), InputError> {
        let (network, additional) = if source.kind == FileKind::SumoConfig {
            let config = Self::read(source)?;
            (Source::open(&config.network)?, config.additional)
        } else {
            (source, Vec::new())
        };
        if network.kind != FileKind::SumoNet {
            return Err(network.wrong_kind("a SUMO network", "Give the .net.xml that SUMO runs on"));
        }
        Ok((network, additional))
    }
}

/// With the value of each `${VARIABLE}`. The error is one that is not set.
fn with_variables(mut text: &str) -> Result<String, &str> {
    let mut filled = String::new();
    while let Some((before, (variable, after))) =
        text.split_once("${").and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        filled += before;
        filled += &std::env::var(variable).map_err(|_| variable)?;
        text = after;
    }
    Ok(filled + text)
}

fn at_home(file: &str) -> PathBuf {
    file.strip_prefix("~/").zip(std::env::home_dir()).map_or(file.into(), |(rest, home)| home.join(rest))
}
