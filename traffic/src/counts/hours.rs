//! From what was counted in some spans of time to the flow in each hour of the day.

use std::collections::BTreeMap;

const HOUR_S: f64 = 3600.0;
/// A count of at least so long is a daily one.
const DAY_LONG_S: f64 = 20.0 * HOUR_S;

/// The share of a weekday's traffic in each hour. These are the sums of the City of Helsinki's 57 counting stations in 2017.
pub(super) const DAILY_SHARES: [f64; 24] = [
    0.006, 0.004, 0.003, 0.003, 0.004, 0.013, 0.047, 0.074, 0.079, 0.057, 0.048, 0.051, 0.053, 0.054, 0.063, 0.084,
    0.088, 0.073, 0.056, 0.045, 0.038, 0.028, 0.018, 0.011,
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Flows {
    Daily(f64),
    /// Of an hour that is not named.
    Hourly(f64),
    ByHour(Box<[Option<f64>; 24]>),
}

impl Flows {
    /// Each span is its start since a midnight, its end, and its vehicles. An hour that is only partly counted is filled up.
    pub(super) fn of_spans(spans: &[[f64; 3]]) -> Self {
        if spans.iter().all(|[from_s, to_s, _]| to_s - from_s >= DAY_LONG_S) {
            let (time_s, vehicles) = spans
                .iter()
                .fold((0.0, 0.0), |sums, [from_s, to_s, vehicles]| (sums.0 + to_s - from_s, sums.1 + vehicles));
            return Self::Daily(vehicles * 24.0 * HOUR_S / time_s);
        }
        let mut hours = [[0.0; 2]; 24];
        for &[from_s, to_s, vehicles] in spans.iter().filter(|[from_s, to_s, _]| to_s - from_s < DAY_LONG_S) {
            for hour in (from_s / HOUR_S).floor() as i64..(to_s / HOUR_S).ceil() as i64 {
                let shared_s = to_s.min((hour + 1) as f64 * HOUR_S) - from_s.max(hour as f64 * HOUR_S);
                let [time_s, sum] = &mut hours[hour.rem_euclid(24) as usize];
                (*time_s, *sum) = (*time_s + shared_s, *sum + vehicles * shared_s / (to_s - from_s));
            }
        }
        // The few minutes by which a count runs into another hour say little of that hour.
        let least_s = hours.iter().map(|[time_s, _]| time_s / 4.0).fold(0.0, f64::max).min(HOUR_S / 4.0);
        Self::ByHour(
            hours.map(|[time_s, sum]| (time_s >= least_s && time_s > 0.0).then(|| sum * HOUR_S / time_s)).into(),
        )
    }

    /// Of the vehicles by the second of the day at which each span starts. The spans of an hour are all as long as its shortest.
    pub(super) fn of_starts(starts: &BTreeMap<u32, f64>) -> Self {
        let (times_s, mut spans): (Vec<u32>, Vec<[f64; 3]>) = (starts.keys().copied().collect(), Vec::new());
        for (&start_s, &vehicles) in starts {
            let own = &times_s[times_s.partition_point(|time_s| time_s / 3600 < start_s / 3600)..];
            let steps_s = own
                .windows(2)
                .take_while(|pair| pair[0] / 3600 == start_s / 3600)
                .map(|pair| f64::from(pair[1] - pair[0]));
            let before_s = spans.last().filter(|span| span[1] == f64::from(start_s)).map(|span| span[1] - span[0]);
            let length_s = steps_s.filter(|&step_s| step_s <= HOUR_S).reduce(f64::min).or(before_s).unwrap_or(HOUR_S);
            spans.push([start_s.into(), f64::from(start_s) + length_s, vehicles]);
        }
        Self::of_spans(&spans)
    }

    /// `share` is that of the hour in a daily count.
    pub(super) fn in_hour(&self, hour: u32, share: f64) -> Option<f64> {
        match self {
            Self::Daily(vehicles) => Some(vehicles * share),
            Self::Hourly(flow) => Some(*flow),
            Self::ByHour(flows) => flows[hour as usize % 24],
        }
    }

    /// By which to compare the counts of one file.
    pub(super) fn total(&self) -> f64 {
        (0..24).filter_map(|hour| self.in_hour(hour, 1.0)).sum()
    }

    /// An hour that either lacks is lacking in the sum.
    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Daily(one), Self::Daily(other)) => Self::Daily(one + other),
            (Self::Hourly(one), Self::Hourly(other)) => Self::Hourly(one + other),
            (one, other) => Self::ByHour(Box::new(std::array::from_fn(|hour| {
                Some(one.in_hour(hour as u32, DAILY_SHARES[hour])? + other.in_hour(hour as u32, DAILY_SHARES[hour])?)
            }))),
        }
    }
}
