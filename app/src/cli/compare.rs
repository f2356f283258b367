//! The option that makes alternatives without a study file.

use streetlink_study::{Profile, Study};

use super::share::share;

#[derive(Clone)]
enum Choices {
    Units(Vec<u32>),
    Equipped(Vec<f64>),
    Profiles(Vec<Profile>),
}

#[derive(clap::Args)]
pub(super) struct CompareArguments {
    /// Compare alternatives, in place of the study's own: units=0,10,20, equipped=5%,30% or profile=europe-its-g5,nr-v2x. Repeat it
    /// for every combination. New units are planned first
    #[arg(long, value_name = "KEY=VALUES", value_parser = choices)]
    compare: Vec<Choices>,
}

fn choices(text: &str) -> Result<Choices, String> {
    const FORM: &str =
        "write units=0,10,20, equipped=5%,30% or profile=europe-its-g5,nr-v2x; a study file can vary anything else";
    let (key, values) = text.split_once('=').ok_or(FORM)?;
    let values = values.split(',').map(str::trim);
    match key.trim() {
        "units" => values
            .map(|units| units.parse().map_err(|_| "give whole numbers of units".to_owned()))
            .collect::<Result<_, _>>()
            .map(Choices::Units),
        "equipped" => {
            values.map(|rate| share(rate).map_err(str::to_owned)).collect::<Result<_, _>>().map(Choices::Equipped)
        }
        "profile" => {
            let profile =
                |name| Profile::named(name).ok_or_else(|| format!("the profiles are {}", Profile::NAMES.join(", ")));
            values.map(profile).collect::<Result<_, _>>().map(Choices::Profiles)
        }
        _ => Err(FORM.to_owned()),
    }
}

impl CompareArguments {
    pub(super) fn apply(&self, study: &mut Study) {
        let (mut units, mut rates, mut profiles) = (Vec::new(), Vec::new(), Vec::new());
        for choices in &self.compare {
            match choices {
                Choices::Units(own) => units.extend(own),
                Choices::Equipped(own) => rates.extend(own),
                Choices::Profiles(own) => profiles.extend(own),
            }
        }
        if !self.compare.is_empty() {
            study.compare(&units, &rates, &profiles);
        }
    }
}
