//! The files that a `.sumocfg` names.

use std::path::{Path, PathBuf};

use crate::input::xml::{self, GO_ON, Step};
use crate::{FileKind, InputError, Source};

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
        xml::walk(source, |step| {
            let Step::Open(element) = step else { return GO_ON };
            let list = match element.name() {
                "net-file" | "net" | "n" => &mut networks,
                "additional-files" | "additional" | "a" => &mut additional,
                _ => return GO_ON,
            };
            let [value, short] = element.attributes(["value", "v"])?;
            let files = value.get().or(short.get()).unwrap_or_default().split([',', ';']).map(str::trim);
            list.extend(files.filter(|file| !file.is_empty()).map(|file| folder.join(file.replace("%20", " "))));
            GO_ON
        })?;
        let network = networks.into_iter().next().ok_or_else(|| {
            InputError::new(name, "the configuration has no <net-file>", "Give the .sumocfg that `sumo -c` runs")
        })?;
        Ok(Self { network, additional })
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
