//! The time limit of a whole command.
//!
//! The library heeds the time that is left. As a backstop, work under a limit runs on a thread of its
//! own, and is abandoned if it has not returned shortly after the limit. Only the main thread writes
//! outputs, so abandoned work never leaves one half written.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use blowup_landscape::Options;

use crate::failure::Failure;
use crate::progress::Spinner;

/// Work is abandoned this long after the limit.
const GRACE: Duration = Duration::from_millis(500);
/// How often the backstop looks.
const TICK: Duration = Duration::from_millis(10);
/// Deeply nested formulas need the stack that the main thread has.
const STACK_BYTES: usize = 16 << 20;

/// Runs from the start of a command.
pub struct Clock {
    start: Instant,
    options: Options,
}

impl Clock {
    /// Starts the time limit of these options.
    pub fn start(options: Options) -> Self {
        Self {
            start: Instant::now(),
            options,
        }
    }

    /// Does one stage of the work. `work` gets the options with the time that is left.
    pub fn run<T: Send + 'static>(
        &self,
        stage: &str,
        work: impl FnOnce(&Options) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let spinner = Spinner::start(stage);
        let result = self.run_with(self.options.clone(), &Mutex::new(stage.to_owned()), work);
        if let Some(spinner) = spinner {
            spinner.clear();
        }
        result
    }

    /// Like [`run`](Self::run), for work that reports its own stages, and how far it is in each.
    pub fn run_showing<T: Send + 'static>(
        &self,
        first_stage: &str,
        work: impl FnOnce(&Options) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let stage = Arc::new(Mutex::new(first_stage.to_owned()));
        let spinner = Spinner::start(first_stage);

        let mut options = self.options.clone();
        if spinner.is_some() || options.time_limit.is_some() {
            let stage = Arc::clone(&stage);
            let spinner = spinner.clone();
            options = options.with_progress(move |progress| {
                *lock(&stage) = progress.stage.to_string();
                if let Some(spinner) = &spinner {
                    spinner.show(progress);
                }
            });
        }

        let result = self.run_with(options, &stage, work);
        if let Some(spinner) = spinner {
            spinner.clear();
        }
        result
    }

    fn run_with<T: Send + 'static>(
        &self,
        options: Options,
        stage: &Mutex<String>,
        work: impl FnOnce(&Options) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let Some(limit) = options.time_limit else {
            return work(&options);
        };
        let options = options.with_time_limit(limit.saturating_sub(self.start.elapsed()));
        let check = || {
            if is_overdue(self.start, limit) {
                return Err(Failure::out_of_time(lock(stage)));
            }
            Ok(())
        };
        supervise(move || work(&options), check)?
    }
}

/// A time limit for each row of a file. Clones share the rows that are being worked on.
#[derive(Clone)]
pub struct RowClock {
    limit: Option<Duration>,
    /// When the work on each line began.
    started: Arc<Mutex<BTreeMap<u64, Instant>>>,
}

/// The line whose work passed the limit.
pub struct OverdueLine(pub u64);

impl RowClock {
    pub fn new(limit: Option<Duration>) -> Self {
        Self {
            limit,
            started: Arc::default(),
        }
    }

    /// Does the work of one line, within [`run`](Self::run).
    pub fn time<T>(&self, line: u64, work: impl FnOnce() -> T) -> T {
        if self.limit.is_none() {
            return work();
        }
        lock(&self.started).insert(line, Instant::now());
        let result = work();
        lock(&self.started).remove(&line);
        result
    }

    /// Does the work of many lines, and abandons it if one of them is overdue.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, OverdueLine> {
        let Some(limit) = self.limit else {
            return Ok(work());
        };
        supervise(work, || {
            for (&line, &start) in lock(&self.started).iter() {
                if is_overdue(start, limit) {
                    return Err(OverdueLine(line));
                }
            }
            Ok(())
        })
    }
}

fn is_overdue(start: Instant, limit: Duration) -> bool {
    start.elapsed() > limit.saturating_add(GRACE)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on another thread, and waits for it until `check` fails.
fn supervise<T: Send + 'static, E>(
    work: impl FnOnce() -> T + Send + 'static,
    check: impl Fn() -> Result<(), E>,
) -> Result<T, E> {
    check()?;
    let (sender, receiver) = mpsc::channel();
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(work())))
        .expect("the system can start one more thread");

    loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => check()?,
            Err(RecvTimeoutError::Disconnected) => {
                let panic = worker.join().expect_err("only a panic sends no result");
                std::panic::resume_unwind(panic);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn never_return() {
        loop {
            thread::park();
        }
    }

    #[test]
    fn work_that_never_returns_is_abandoned_and_its_stage_named() {
        let clock = Clock::start(Options::default().with_time_limit(Duration::ZERO));
        let result = clock.run("stuck", |_| {
            never_return();
            Ok(())
        });
        assert!(matches!(result, Err(Failure::OutOfTime { stage }) if stage == "stuck"));
    }

    #[test]
    fn a_row_that_never_returns_is_abandoned_and_its_line_named() {
        let clock = RowClock::new(Some(Duration::ZERO));
        let shared = clock.clone();
        let result = clock.run(move || shared.time(7, never_return));
        assert!(matches!(result, Err(OverdueLine(7))));
    }
}
