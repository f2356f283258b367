//! The options that fit generated traffic to counts.

use std::path::PathBuf;

use streetlink_mapdata::InputError;
use streetlink_study::{Study, Traffic};
use streetlink_traffic::{CountPeriod, CountedTraffic, Word};

use super::import::one_of;
use super::share::share;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Traffic from counts")]
pub(super) struct CountArguments {
    /// Fit the generated traffic to these counts: a table or a GIS file of points or lines, or SUMO's edgeData
    #[arg(long, value_name = "FILE", conflicts_with = "trace")]
    counts: Option<PathBuf>,
    /// Study the hour that starts at this o'clock, from 0 to 23 [default: the busiest]
    #[arg(long, value_name = "H", value_parser = hour)]
    hour: Option<u32>,
    /// The share of a daily count that passes in that hour (the K factor) [default: that of a weekday, at most 8.8%]
    #[arg(long, value_name = "RATIO", value_parser = share)]
    hour_share: Option<f64>,
    /// How long the counts without a time were counted for, unless their title says
    #[arg(long, value_name = "PERIOD", value_parser = one_of(["hour", "day"], [CountPeriod::Hour, CountPeriod::Day]))]
    count_period: Option<CountPeriod>,
    /// The title of the column with the counts
    #[arg(long, value_name = "TITLE")]
    count_column: Option<String>,
}

fn hour(text: &str) -> Result<u32, &'static str> {
    text.strip_suffix(":00").unwrap_or(text).parse().map_err(|_| "write a whole hour, such as 16 or 16:00")
}

impl CountArguments {
    pub(super) fn apply(&self, study: &mut Study) -> Result<(), InputError> {
        if let Some(file) = &self.counts {
            *study = study.clone().with_traffic(Traffic::Counted(CountedTraffic::new(file)));
        }
        let Traffic::Counted(counted) = &mut study.traffic else {
            let error = InputError::new(
                super::OPTIONS,
                "options such as --hour go with counts, and there are none",
                "Give them with --counts, or leave those options out",
            );
            return if *self == Self::default() { Ok(()) } else { Err(error) };
        };
        (counted.hour, counted.hour_share) = (self.hour.or(counted.hour), self.hour_share.or(counted.hour_share));
        counted.period = self.count_period.or(counted.period);
        counted.column = self.count_column.clone().map(Word).or(counted.column.take());
        Ok(())
    }
}
