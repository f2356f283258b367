//! `streetlink reproduce`: the papers' experiments, and whether their claims hold here.

use anyhow::Context;
use streetlink_mapdata::InputError;
use streetlink_study::nearest;
use streetlink_study::reproduce::{EXPERIMENTS, Reproduction, Verdict};

use super::{print, progress};

/// Repeat published experiments, and set our figures against their claims
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streetlink reproduce cbf-duplicates")]
pub(super) struct Arguments {
    #[arg(help = format!("One of {} [default: all, which takes minutes]", EXPERIMENTS.map(|one| one.name).join(", ")))]
    name: Option<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let names = EXPERIMENTS.map(|experiment| experiment.name);
    if let Some(name) = arguments.name.as_deref().filter(|name| !names.contains(name)) {
        return Err(
            InputError::new("reproduce", format!("there is no experiment `{name}`"), nearest(name, &names)).into()
        );
    }
    let mut reproductions = Vec::new();
    for experiment in
        EXPERIMENTS.iter().filter(|experiment| arguments.name.as_deref().is_none_or(|name| name == experiment.name))
    {
        let reproduction = progress::with_bar(experiment.name, |progress| experiment.run(progress))
            .context("the run stopped early")?;
        if !arguments.json {
            print_claims(&reproduction)?;
        }
        reproductions.push(reproduction);
    }
    if arguments.json {
        print::json(&serde_json::json!({ "experiments": reproductions }))?;
    } else {
        let claims = || reproductions.iter().flat_map(|reproduction| &reproduction.claims);
        let [agree, near, differ] = [Verdict::Agrees, Verdict::Near, Verdict::Differs]
            .map(|verdict| claims().filter(|claim| claim.verdict == verdict).count());
        print::line(format_args!("Of {} claims: {agree} agree, {near} near, {differ} differ.", claims().count()))?;
    }
    Ok(())
}

fn print_claims(reproduction: &Reproduction) -> std::io::Result<()> {
    print::line(format_args!("{} ({})", reproduction.name, reproduction.source))?;
    for claim in &reproduction.claims {
        print::line(format_args!("  {:<11}{}", claim.verdict.word(), claim.published))?;
        for figure in &claim.ours {
            print::line(format_args!("  {:<11}  {figure}", ""))?;
        }
        print::line(format_args!("  {:<11}  test: {}", "", claim.test))?;
    }
    print::line("")
}
