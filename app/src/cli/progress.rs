//! The progress bar, which shows only on a terminal.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use streetlink_study::Progress;

const STEPS: u64 = 1000;

pub(super) fn with_bar<T>(label: &str, work: impl FnOnce(&Progress) -> T) -> T {
    let style = ProgressStyle::with_template("{msg} {bar:40} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = &ProgressBar::new(STEPS).with_style(style).with_message(label.to_owned());
    let (progress, (running, stopped)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while stopped.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((progress.share() * STEPS as f64) as u64);
            }
            bar.finish_and_clear();
        });
        let _until_done = running;
        work(progress)
    })
}
