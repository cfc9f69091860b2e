//! The stage and progress of long work, on standard error if that is a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use blowup_landscape::Options;
use indicatif::{ProgressBar, ProgressStyle};

/// Runs `work` with a progress line, which is gone when it returns.
pub fn showing<T>(options: Options, work: impl FnOnce(&Options) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work(&options);
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::new_spinner()
        .with_style(style)
        .with_message("working");
    bar.enable_steady_tick(Duration::from_millis(150));
    let shown = bar.clone();
    let result = work(&options.with_progress(move |p| match p.total {
        0 => shown.set_message(p.stage.to_string()),
        total => shown.set_message(format!("{}: {} of {total}", p.stage, p.done)),
    }));
    bar.finish_and_clear();
    result
}
