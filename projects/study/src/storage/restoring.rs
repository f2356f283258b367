//! Brings stored results back together with their study and their map.

use std::path::Path;

use streetlink_mapdata::InputError;

use crate::results::playback::sample_of_losses;
use crate::results::{InputFile, PacketFate};
use crate::{Inputs, Playback, Progress, ProtocolPlayback, Results, Study};

impl Results {
    /// The study of results that were read from `path`. A file that is not where it says is looked for round them.
    pub fn study(&self, path: &Path) -> Result<Study, InputError> {
        let mut study = Study::parse(&self.setup.study, &path.display().to_string())?;
        let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        study.find_files(&whole.ancestors().take(4).collect::<Vec<_>>());
        Ok(study.with_whole_paths())
    }

    /// Why they cannot be shown on the map of these inputs.
    pub fn misfit(&self, inputs: &Inputs) -> Option<String> {
        let is_same = |sha256: &str| inputs.checksums().iter().any(|file| file.sha256 == sha256);
        // The files of the alternatives alone are no part of these inputs.
        let is_loaded = |file: &&InputFile| {
            self.alternatives.is_empty() || inputs.checksums().iter().any(|own| own.name == file.name)
        };
        let (streets, stored) =
            (&inputs.links.map().graph.streets, self.layers.as_ref().map_or(&[][..], |layers| &layers.streets));
        if let Some(file) = self.setup.inputs.iter().filter(is_loaded).find(|file| !is_same(&file.sha256)) {
            Some(format!("the {} {} has changed since", file.role, file.name))
        } else if self.layers.is_none() && !streets.is_empty() {
            Some("they were stored without their streets".to_owned())
        } else if streets.len() != stored.len()
            || streets
                .iter()
                .zip(stored)
                .any(|(street, stored)| (street.line.length_m() - stored.length_m).abs() > 0.01)
        {
            Some("the map now has other streets".to_owned())
        } else {
            None
        }
    }
}

/// What the window plays beside stored results: the ground truth of a [first look](Study::first_look), and their losses.
/// No protocol is run. `None` if cancelled.
pub fn playback_of(results: &Results, first_look: &Inputs, progress: &Progress) -> Option<Playback> {
    let loss =
        |fate: Option<&PacketFate>| if let PacketFate::Lost(cause, at) = *fate? { Some((cause, at)) } else { None };
    let protocol = |index: usize| ProtocolPlayback {
        recording: Default::default(),
        beliefs: Vec::new(),
        losses: sample_of_losses(results.records.packets.iter().filter_map(|packet| loss(packet.fates.get(index)))),
    };
    let (_, playback) = crate::look(first_look, progress)?;
    Some(Playback { protocols: (0..results.protocols.len()).map(protocol).collect(), ..playback })
}
