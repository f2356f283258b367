//! What a calibration has to tell its user as it goes.

#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) warnings: Vec<String>,
    /// Warnings of an error that all groups may share, so that judging them against each other cannot show it.
    pub(crate) doubts: Vec<String>,
}
