//! Limits on time and memory, and cancellation. Long loops poll a [`Budget`].

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::InputError;

/// The clock is read after so many word operations, which take some tens of microseconds.
const WORK_BETWEEN_READINGS: usize = 1 << 16;
/// What any step costs besides its arithmetic, such as an allocation.
const STEP_OVERHEAD: usize = 32;
/// The allocator is asked beforehand whether it has room for a table of this size.
const LARGE_TABLE: usize = 1 << 30;

thread_local! {
    /// The work on this thread since it last found time to be left. It belongs to the thread, and
    /// not to a call, so that many short calls add up.
    static UNCLOCKED_WORK: Cell<usize> = const { Cell::new(0) };
}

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
    /// A polynomial has a higher degree than the budget allows, or than a `u32` holds.
    #[error("a polynomial is past the degree budget")]
    Degree,
    /// [`Cancellation::cancel`] was called.
    #[error("the run was cancelled")]
    Cancelled,
    /// The arguments do not describe a problem that the function solves.
    // No `From`: a second conversion would break type inference in callers that use `?`.
    #[error(transparent)]
    Input(InputError),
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
    #[inline]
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

    /// Asks whether the run may go on.
    ///
    /// # Errors
    /// If the run is cancelled or out of time.
    pub fn check(&self) -> Result<(), Interrupted> {
        self.check_cancellation()?;

        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Interrupted::Time),
            _ => Ok(()),
        }
    }

    #[inline]
    fn check_cancellation(&self) -> Result<(), Interrupted> {
        match &self.cancellation {
            Some(cancellation) if cancellation.is_cancelled() => Err(Interrupted::Cancelled),
            _ => Ok(()),
        }
    }

    /// [`check`](Self::check) for an inner loop, before a step of about `work` operations on
    /// machine words. The clock is read only once enough work has added up.
    ///
    /// # Errors
    /// If the run is cancelled, or is found to be out of time.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Interrupted> {
        self.check_cancellation()?;
        if self.deadline.is_none() {
            return Ok(());
        }

        let step = work.saturating_add(STEP_OVERHEAD);
        let unclocked = UNCLOCKED_WORK.get().saturating_add(step);
        UNCLOCKED_WORK.set(unclocked);

        if unclocked >= WORK_BETWEEN_READINGS {
            self.check()?;
            UNCLOCKED_WORK.set(0);
        }
        Ok(())
    }

    /// [`spend`](Self::spend), before a product or a quotient of numbers with so many bits.
    ///
    /// # Errors
    /// If the run is cancelled, or is found to be out of time.
    #[inline]
    pub fn spend_on_product(&self, bits: u64, other_bits: u64) -> Result<(), Interrupted> {
        let words = |bits: u64| 1 + (bits / 64) as usize;
        self.spend(words(bits).saturating_mul(words(other_bits)))
    }

    /// Polls before a table of `bytes` is allocated in one piece.
    ///
    /// # Errors
    /// As [`reserve`](Self::reserve), and if the machine has no room for the table, which would
    /// otherwise abort the process.
    pub fn admit_table(&self, bytes: usize) -> Result<(), Interrupted> {
        if self.bytes.is_some_and(|limit| bytes > limit) {
            return Err(Interrupted::Memory);
        }

        if bytes >= LARGE_TABLE {
            let mut trial = Vec::<u8>::new();
            trial
                .try_reserve_exact(bytes)
                .map_err(|_| Interrupted::Memory)?;
            // An allocation that is never used may be optimised away, and then cannot fail.
            std::hint::black_box(&trial);
        }
        self.spend(bytes / 8)
    }

    /// Asks whether the run may go on with a table of `bytes`.
    ///
    /// # Errors
    /// As for [`check`](Self::check), and if `bytes` do not fit.
    pub fn reserve(&self, bytes: usize) -> Result<(), Interrupted> {
        if self.bytes.is_some_and(|limit| bytes > limit) {
            Err(Interrupted::Memory)
        } else {
            self.check()
        }
    }

    /// Asks whether the run may go on with a polynomial of this degree.
    ///
    /// # Errors
    /// As for [`check`](Self::check), and if `degree` is too high.
    pub fn admit_degree(&self, degree: usize) -> Result<(), Interrupted> {
        if self.degree.is_some_and(|limit| degree > limit) {
            Err(Interrupted::Degree)
        } else {
            self.check()
        }
    }
}

/// Runs a budgeted computation with no limit.
///
/// # Panics
/// If it fails all the same: the input is wrong, a degree overflows a `u32`, or a table is too
/// large for the machine.
#[inline]
pub fn unlimited<T>(run: impl FnOnce(&Budget) -> Result<T, Interrupted>) -> T {
    run(&Budget::unlimited()).unwrap_or_else(|cause| panic!("{cause}"))
}
