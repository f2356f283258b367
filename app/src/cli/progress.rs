//! The progress bar on a terminal, and elsewhere one line that says how long a long run will take.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use streetlink_report::format::time_left;
use streetlink_study::Progress;

const STEPS: u64 = 1000;
/// The line comes after the first of these times, if more than the second is left.
const TELLING_S: [f64; 2] = [15.0, 60.0];

pub(super) fn with_bar<T>(label: &str, work: impl FnOnce(&Progress) -> T) -> T {
    let style = ProgressStyle::with_template("{prefix} {bar:40} {percent:>3}%  {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = &ProgressBar::new(STEPS).with_style(style).with_prefix(label.to_owned());
    let (progress, (running, stopped)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (started, mut must_tell) = (Instant::now(), bar.is_hidden());
            while stopped.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((progress.share() * STEPS as f64) as u64);
                let elapsed_s = started.elapsed().as_secs_f64();
                let Some(left_s) = progress.left_s(elapsed_s) else { continue };
                bar.set_message(time_left(left_s));
                if elapsed_s > TELLING_S[0] && left_s > TELLING_S[1] && std::mem::take(&mut must_tell) {
                    let _ = writeln!(std::io::stderr(), "{label}: about {}.", time_left(left_s));
                }
            }
            bar.finish_and_clear();
        });
        let _until_done = running;
        work(progress)
    })
}
