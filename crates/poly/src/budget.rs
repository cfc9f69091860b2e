//! Limits on time and memory, and cancellation. Long loops poll a [`Budget`].

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a computation stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Interrupted {
    /// The deadline passed.
    #[error("the time budget ran out")]
    Time,
    /// A working table would have been larger than the memory budget.
    #[error("the memory budget is too small")]
    Memory,
    /// An interpolated polynomial has a higher degree than the budget allows.
    #[error("a polynomial is past the degree budget")]
    Degree,
    /// [`Cancellation::cancel`] was called.
    #[error("the run was cancelled")]
    Cancelled,
}

/// A flag that stops a computation from another thread. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Asks every computation that watches this flag to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What a computation may spend. The default is unlimited.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    bytes: Option<usize>,
    degree: Option<usize>,
    cancellation: Option<Cancellation>,
}

impl Budget {
    /// No limit of any kind.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Stops once `limit` has passed, counted from this call.
    #[must_use]
    pub fn with_time(self, limit: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(limit),
            ..self
        }
    }

    /// Stops before a working table larger than `bytes` is built.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self {
            bytes: Some(bytes),
            ..self
        }
    }

    /// Stops before a polynomial of total degree above `degree` is interpolated.
    #[must_use]
    pub fn with_degree(self, degree: usize) -> Self {
        Self {
            degree: Some(degree),
            ..self
        }
    }

    /// Stops once `cancellation` is set.
    #[must_use]
    pub fn with_cancellation(self, cancellation: Cancellation) -> Self {
        Self {
            cancellation: Some(cancellation),
            ..self
        }
    }

    /// Fails if the run is cancelled or out of time.
    pub fn check(&self) -> Result<(), Interrupted> {
        if self
            .cancellation
            .as_ref()
            .is_some_and(Cancellation::is_cancelled)
        {
            return Err(Interrupted::Cancelled);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Interrupted::Time),
            _ => Ok(()),
        }
    }

    /// Like [`check`](Self::check), and fails too if `bytes` do not fit.
    pub fn reserve(&self, bytes: usize) -> Result<(), Interrupted> {
        if self.bytes.is_some_and(|limit| bytes > limit) {
            Err(Interrupted::Memory)
        } else {
            self.check()
        }
    }

    /// Like [`check`](Self::check), and fails too if `degree` is too high.
    pub fn admit_degree(&self, degree: usize) -> Result<(), Interrupted> {
        if self.degree.is_some_and(|limit| degree > limit) {
            Err(Interrupted::Degree)
        } else {
            self.check()
        }
    }
}

/// Runs a budgeted computation with no limit, which cannot be interrupted.
pub(crate) fn unlimited<T>(run: impl FnOnce(&Budget) -> Result<T, Interrupted>) -> T {
    run(&Budget::unlimited()).expect("an unlimited budget never interrupts")
}
