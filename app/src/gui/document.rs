//! The study that is being edited, with its file and its history.

use std::path::PathBuf;

use streetlink_study::Study;

const MOST_UNDO_STEPS: usize = 200;

pub(super) struct Document {
    pub(super) study: Study,
    pub(super) path: Option<PathBuf>,
    /// As it was opened or last saved. `None` if it has been recovered, and so is stored nowhere.
    pub(super) saved: Option<Study>,
    /// As it was after the last finished edit.
    settled: Study,
    earlier: Vec<Study>,
    later: Vec<Study>,
}

impl Document {
    pub(super) fn new(study: Study, path: Option<PathBuf>) -> Self {
        Self { saved: Some(study.clone()), settled: study.clone(), study, path, earlier: Vec::new(), later: Vec::new() }
    }

    pub(super) fn is_unsaved(&self) -> bool {
        self.saved.as_ref() != Some(&self.study)
    }

    /// The name of its file, or else its title.
    pub(super) fn name(&self) -> String {
        let name = self.path.as_ref().and_then(|path| path.file_name());
        name.map_or_else(|| self.study.title(), |name| name.to_string_lossy().into_owned())
    }

    /// Makes one step of all that has changed since the last call. A drag or a typed number is one edit.
    pub(super) fn settle(&mut self) {
        if self.study != self.settled {
            self.earlier.push(std::mem::replace(&mut self.settled, self.study.clone()));
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDO_STEPS));
            self.later.clear();
        }
    }

    pub(super) fn can_undo(&self) -> bool {
        !self.earlier.is_empty() || self.study != self.settled
    }

    pub(super) fn can_redo(&self) -> bool {
        !self.later.is_empty() && self.study == self.settled
    }

    /// Undoes one edit, or with `forward` does it again.
    pub(super) fn undo_or_redo(&mut self, forward: bool) {
        self.settle();
        let (from, to) =
            if forward { (&mut self.later, &mut self.earlier) } else { (&mut self.earlier, &mut self.later) };
        if let Some(study) = from.pop() {
            self.study = study.clone();
            to.push(std::mem::replace(&mut self.settled, study));
        }
    }
}
