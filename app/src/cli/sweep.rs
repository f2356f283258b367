//! The options of a sweep, which `run` and `slurm` share.

use streetlink_study::{Profile, Study, Sweep, Swept};

use super::share::share;

#[derive(clap::Args)]
pub(super) struct SweepArguments {
    /// Run it again for each value of equipped, vehicles, tx_power_dbm, units, profile, location or a protocol's parameter
    #[arg(long, value_name = "KEY[=VALUES]", value_parser = sweep)]
    sweep: Option<(Swept, Vec<f64>)>,
    /// The delivery for which the sweep says what is needed [default: 0.9]
    #[arg(long, value_name = "RATIO", value_parser = share, requires = "sweep")]
    delivery: Option<f64>,
    /// In the sweep, count only the packets whose ends are at most this many metres apart
    #[arg(long, value_name = "M", requires = "sweep")]
    within: Option<f64>,
}

impl SweepArguments {
    pub(super) fn apply(&self, study: &mut Study) {
        if let Some((over, values)) = self.sweep.clone() {
            let own = study.sweep.take().unwrap_or_default();
            let (target, within_m) = (self.delivery.unwrap_or(own.target), self.within.or(own.within_m));
            study.sweep = Some(Sweep {
                over,
                values,
                target,
                has_target: own.has_target || self.delivery.is_some(),
                within_m,
                ..own
            });
        }
    }
}

/// `equipped=0.2,0.4`, or the key alone for values that suit the study.
fn sweep(text: &str) -> Result<(Swept, Vec<f64>), &'static str> {
    let (key, values) = text.split_once('=').unwrap_or((text, ""));
    let over = Swept::named(key.trim());
    let (value, rule): (fn(&str) -> Option<f64>, _) = match over {
        Swept::Profile => (
            |name| Some((Profile::named(name)? as u8).into()),
            "write profiles, such as profile=europe-its-g5,us-lte-v2x",
        ),
        _ => (|number| share(number).ok(), "write a key and numbers, such as equipped=0.2,0.4,0.6"),
    };
    let values: Option<_> = values.split(',').map(str::trim).filter(|value| !value.is_empty()).map(value).collect();
    Ok((over, values.ok_or(rule)?))
}
