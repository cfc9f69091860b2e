//! The stage and progress of long work, on standard error if that is a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use blowup_landscape::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A line of progress. Clones share it, and it goes with the last of them.
#[derive(Clone)]
pub struct Spinner(ProgressBar);

impl Spinner {
    /// Starts to show a stage, unless nobody is watching.
    pub fn start(stage: &str) -> Option<Self> {
        if !std::io::stderr().is_terminal() {
            return None;
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}").ok()?;
        let bar = ProgressBar::new_spinner()
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        bar.set_message(stage.to_owned());
        bar.enable_steady_tick(Duration::from_millis(150));
        Some(Self(bar))
    }

    pub fn show(&self, progress: Progress) {
        self.0.set_message(match progress.total {
            0 => progress.stage.to_string(),
            total => format!("{}: {} of {total}", progress.stage, progress.done),
        });
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}
