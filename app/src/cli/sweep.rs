//! The options of a sweep, which `run` and `slurm` share.

use streetlink_study::{Study, Sweep, Swept};

use super::options::share;

#[derive(clap::Args)]
pub(super) struct SweepArguments {
    /// Run it again for each value of equipped, vehicles, tx_power_dbm, units, location or a protocol's parameter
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
            study.sweep = Some(Sweep { over, values, target, within_m, ..own });
        }
    }
}

/// `equipped=0.2,0.4`, or the key alone for values that suit the study.
fn sweep(text: &str) -> Result<(Swept, Vec<f64>), &'static str> {
    let (key, values) = text.split_once('=').unwrap_or((text, ""));
    let values =
        values.split(',').map(str::trim).filter(|value| !value.is_empty()).map(share).collect::<Result<_, _>>();
    Ok((Swept::named(key.trim()), values.map_err(|_| "write a key and numbers, such as equipped=0.2,0.4,0.6")?))
}
