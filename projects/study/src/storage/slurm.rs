//! Writes the Slurm jobs that run a study's shards and then merge them.

use std::path::Path;

use streetlink_mapdata::InputError;

use crate::Inputs;
use crate::run::runner;
use crate::storage::journal::Journal;

/// The script that submits both jobs.
pub const SUBMIT_FILE: &str = "submit.sh";
const STUDY_FILE: &str = "slurm-study.ron";
/// Within the folder of the results.
const SHARDS_FOLDER: &str = "shards";
/// Slurm's default `MaxArraySize` allows no more.
const MOST_USUAL_SHARDS: usize = 1000;

pub struct Jobs<'a> {
    /// `None` gives each run a shard of its own.
    pub shards: Option<usize>,
    /// For each shard.
    pub cpus: usize,
    /// Options of `sbatch` for both jobs, such as `--time=2:00:00`.
    pub options: &'a [String],
    /// Streetlink, as the compute nodes see it.
    pub program: &'a Path,
}

impl Jobs<'_> {
    /// No more than the study has runs.
    pub fn shards(&self, inputs: &Inputs) -> usize {
        self.shards.unwrap_or(MOST_USUAL_SHARDS).clamp(1, runner::tasks(inputs).len())
    }

    /// The names and contents of the files for the folder `out`, which is refused if it holds shards of another study.
    pub fn files(&self, inputs: &Inputs, out: &Path) -> Result<[(&'static str, String); 4], InputError> {
        let refusal = |problem: &str, remedy: &str| InputError::new("slurm", problem, remedy);
        Journal::open(&out.join(SHARDS_FOLDER), inputs, None)?;
        let study = inputs.asked().with_whole_paths().text_to_store("slurm")?;
        if let Some(option) =
            self.options.iter().find(|option| !option.starts_with('-') || option.contains(char::is_control))
        {
            let problem = format!("{option:?} is not an option of sbatch");
            return Err(refusal(&problem, "Write it as sbatch takes it, such as --sbatch=--qos=long"));
        }
        let program = self.program.to_str().and_then(|program| shlex::try_quote(program).ok());
        let program = program.ok_or_else(|| refusal("the path of Streetlink is not Unicode", "Move the program"))?;
        let (shards, cpus) = (self.shards(inputs), self.cpus);
        let options: String = self.options.iter().map(|option| format!("#SBATCH {option}\n")).collect();
        let array = format!(
            r#"#!/bin/sh
#SBATCH --job-name=streetlink
#SBATCH --array=1-{shards}
#SBATCH --cpus-per-task={cpus}
#SBATCH --output=logs/shard-%a.log
{options}
exec {program} run {STUDY_FILE} --shard "$SLURM_ARRAY_TASK_ID/{shards}" --jobs {cpus} --out {SHARDS_FOLDER}
"#
        );
        let merge = format!(
            "#!/bin/sh
#SBATCH --job-name=streetlink-merge
#SBATCH --output=logs/merge.log
{options}
exec {program} merge {SHARDS_FOLDER} --out .
"
        );
        Ok([(STUDY_FILE, study), ("shards.sbatch", array), ("merge.sbatch", merge), (SUBMIT_FILE, SUBMIT.to_owned())])
    }
}

const SUBMIT: &str = r#"#!/bin/sh
# Submits the shards, and a merge that waits for them. Arguments go to sbatch. If shards fail or run out of time, run this
# again: they go on from their stored runs.
set -eu
cd "$(dirname "$0")"
mkdir -p logs
shards=$(sbatch --parsable "$@" shards.sbatch)
# The merge also starts after a failure, so that its log names what is missing.
merge=$(sbatch --parsable "$@" --dependency="afterany:${shards%%;*}" merge.sbatch)
echo "Submitted the shards as job $shards and the merge as job $merge. See $PWD/logs/merge.log when it has ended."
"#;
