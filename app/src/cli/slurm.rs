//! `streetlink slurm`: write the jobs that run a study on a cluster.

use anyhow::Context;
use streetlink_report::format::counted;
use streetlink_study::Study;
use streetlink_study::slurm::{Jobs, SUBMIT_FILE};

use super::compare::CompareArguments;
use super::options::Options;
use super::sweep::SweepArguments;
use super::{print, report};

/// Write a Slurm array job for a study's shards, and the job that merges them
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    mut_arg("out", |out| out.required(true).help("The folder for the jobs, their logs and the results. The compute nodes must see it")),
    mut_arg("jobs", |jobs| jobs.help("The cores of each shard [default: 1]")),
    after_help = "Options override the study. Example:\n  \
                  streetlink slurm study.ron --sweep equipped --seeds 20 --shards 25 --time 2:00:00 --out sweep\n  \
                  sh sweep/submit.sh"
)]
pub(super) struct Arguments {
    /// The tasks of the array [default: one for each run, up to 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    shards: Option<u16>,
    /// The time limit of each job, as Slurm writes it [default: the cluster's]
    #[arg(long, value_name = "H:MM:SS")]
    time: Option<String>,
    /// The memory of each job, such as 4G [default: the cluster's]
    #[arg(long, value_name = "SIZE")]
    mem: Option<String>,
    /// Any other option for both jobs, such as --sbatch=--partition=long
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    #[command(flatten)]
    compare_arguments: CompareArguments,
    #[command(flatten)]
    sweep_arguments: SweepArguments,
    #[command(flatten)]
    options: Options,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let (inputs, folder) = arguments.options.load(|study: &mut Study, _| {
        arguments.sweep_arguments.apply(study);
        arguments.compare_arguments.apply(study);
        Ok(())
    })?;
    let folder = folder.context("there is no folder for the jobs")?;
    let named = [("time", &arguments.time), ("mem", &arguments.mem)].into_iter();
    let options = named.filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
    let jobs = Jobs {
        shards: arguments.shards.map(usize::from),
        cpus: arguments.options.jobs().unwrap_or(1),
        options: &options.chain(arguments.sbatch.clone()).collect::<Vec<_>>(),
        program: &std::env::current_exe().context("cannot tell where this program is")?,
    };
    let files = jobs.files(&inputs, folder.path())?.map(|(name, text)| (name, Some(text.into_bytes())));
    let files = folder.replace(&files).map_err(report::unwrapped)?;
    let (shards, submit) = (jobs.shards(&inputs), folder.path().join(SUBMIT_FILE));
    let printed = if arguments.options.json {
        let files: Vec<_> = files.iter().map(|file| file.to_string_lossy()).collect();
        print::json(&serde_json::json!({ "shards": shards, "files": files }))
    } else {
        let shards = counted(shards as u64, "shard");
        print::line(format_args!("The jobs for {shards} are written. Submit them with\n  sh {}", submit.display()))
    };
    Ok(printed?)
}
