//! A study's trace, held against the time that the study simulates.

use streetlink_mapdata::{InputError, Remedy, StreetMap};
use streetlink_traffic::{Trace, TraceFile};

use crate::Study;

impl Study {
    /// Reads as much of a trace as this study simulates, and adds what is amiss between the two.
    pub fn open_trace(&self, file: &TraceFile, map: &StreetMap) -> Result<Trace, InputError> {
        let needed_s = self.warmup_s + self.duration_s;
        let mut trace = Trace::open(file, map, Some(self.traffic_s() + 1.0))?;
        let (summary, length_s) = (&trace.summary, trace.summary.duration_s);
        if trace.end_s.is_some() && length_s < self.warmup_s + 1.0 {
            let problem =
                format!("the trace lasts {length_s} s, which leaves nothing after the warm-up of {} s", self.warmup_s);
            let remedy = Remedy::ShortenWarmUp;
            trace.misfit.get_or_insert(InputError::new(file.file.display(), problem, remedy));
            return Ok(trace);
        } else if trace.end_s.is_some() && length_s < needed_s {
            let cut_s = self.measured_s(&trace);
            trace.warnings.push(format!(
                "The trace ends after {length_s} s, so after the warm-up {cut_s} s are measured instead of {} s.",
                self.duration_s
            ));
        } else if summary.vehicle_km > 0.0 && length_s < needed_s {
            trace.warnings.push(format!(
                "The trace's movements end after {length_s:.1} s of the {needed_s} s simulated; its nodes then stand still."
            ));
        }
        let after_s = (length_s - self.warmup_s - self.measured_s(&trace)).max(0.0);
        if trace.end_s.is_some() && after_s < self.carried_s() {
            trace.warnings.push(format!(
                "The trace ends {after_s:.0} s after the measured time, and packets may be carried for {} s. The last ones are cut \
                 short, so reachability and delivery are too low. Shorten the duration or the deadline.",
                self.carried_s()
            ));
        }

        let times_s = [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| self.warmup_s + share * self.measured_s(&trace));
        let present = |time_s: &f64| trace.tracks.iter().filter(|track| track.at(*time_s).is_some()).count();
        let mean = times_s.iter().map(present).sum::<usize>() as f64 / times_s.len() as f64;
        if trace.is_only_the_start && file.from.is_none() {
            trace.warnings.push(format!(
                "Only the first {needed_s} s of the scenario's traffic are simulated, with about {mean:.0} vehicles, and its \
                 streets may still be filling. {}.", Remedy::StartLater
            ));
        } else if let Some(start) = trace.busiest_start.as_ref().filter(|_| mean < 0.5 * summary.peak_vehicles as f64) {
            trace.warnings.push(format!(
                "Only the {needed_s} s from {} are simulated, with about {mean:.0} vehicles, and the trace has up to {}. {}.",
                summary.start, summary.peak_vehicles, Remedy::StartAtBusiestTime.with(start)
            ));
        }
        Ok(trace)
    }

    /// The duration, cut to fit a trace that ends.
    pub(crate) fn measured_s(&self, trace: &Trace) -> f64 {
        trace.end_s.map_or(self.duration_s, |end_s| self.duration_s.min((1e3 * (end_s - self.warmup_s)).round() / 1e3))
    }
}
