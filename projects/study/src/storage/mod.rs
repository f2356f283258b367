//! What outlasts a run: the folder of results, the stored runs of unfinished or split studies, and opening them again.

pub mod journal;
pub(crate) mod opening;
pub(crate) mod restoring;
pub mod slurm;
pub mod store;
pub(crate) mod work;
