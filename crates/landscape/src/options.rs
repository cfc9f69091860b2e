//! What a caller can ask of a computation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use blowup_poly::{Budget, Cancellation, Interrupted};
use rayon::prelude::*;

use crate::spelling::spelled;
use crate::stage::Stage;

spelled! {
    /// A way to find regions.
    Method {
        /// The exact one wherever it is affordable.
        Auto = "auto",
        /// Open cylindrical decomposition, whatever it costs. Proved.
        Exact = "exact",
        /// Critical points of a routing function, joined by ascent. Numerical, with exact verdicts at samples.
        Routing = "routing",
        /// Pseudo-witness sets and a refined grid, for two parameters. Numerical.
        Sampled = "sampled",
    }
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The current stage.
    pub stage: Stage,
    /// The steps of it that are done.
    pub done: usize,
    /// Its steps in all, or 0 if that is not known.
    pub total: usize,
}

/// Options for [`Landscape::compute`](crate::Landscape::compute) and its relatives.
///
/// ```
/// use blowup_landscape::{Method, Options};
///
/// let options = Options::default().with_method(Method::Exact).with_stability(true);
/// assert!(options.stability);
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// How regions are found.
    pub method: Method,
    /// Whether `blow-up` is split into `sustained-blow-up` and `bursting`.
    pub stability: bool,
    /// Whether to try the costly proofs on cycles at infinity, where all others fail.
    pub cycles: bool,
    /// Where those proofs cannot reach a region's edge, boxes of parameters are halved down to this
    /// part of the window. The grey strip that stays is no thinner.
    pub strip_width: f64,
    /// Seeds the numerical methods.
    pub seed: u64,
    /// The time that one call may take.
    pub time_limit: Option<Duration>,
    /// The size in bytes of the largest working table.
    pub memory_limit: Option<usize>,
    /// With two parameters, [`Method::Auto`] samples if a discriminant's degree is above this.
    pub degree_limit: usize,
    /// Stops the computation from another thread.
    pub cancellation: Cancellation,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Whether only the chart, balances, and certificates of low degree are tried.
    pub(crate) is_brief: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            stability: false,
            cycles: true,
            strip_width: 0.002,
            seed: 0,
            time_limit: None,
            memory_limit: None,
            degree_limit: 48,
            cancellation: Cancellation::default(),
            progress: None,
            is_brief: false,
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("stability", &self.stability)
            .finish_non_exhaustive()
    }
}

impl Options {
    /// Sets [`method`](Self::method).
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets [`stability`](Self::stability).
    #[must_use]
    pub fn with_stability(self, stability: bool) -> Self {
        Self { stability, ..self }
    }

    /// Sets [`cycles`](Self::cycles).
    #[must_use]
    pub fn with_cycles(self, cycles: bool) -> Self {
        Self { cycles, ..self }
    }

    /// Sets [`strip_width`](Self::strip_width).
    #[must_use]
    pub fn with_strip_width(self, strip_width: f64) -> Self {
        Self {
            strip_width,
            ..self
        }
    }

    /// Sets [`seed`](Self::seed).
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets [`time_limit`](Self::time_limit).
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self {
            time_limit: Some(limit),
            ..self
        }
    }

    /// Sets [`memory_limit`](Self::memory_limit).
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self {
            memory_limit: Some(bytes),
            ..self
        }
    }

    /// Calls `hook` as the work advances. Any worker thread may call it.
    #[must_use]
    pub fn with_progress(self, hook: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(hook)),
            ..self
        }
    }

    /// The same options for later calls on a result, which the end of this run must not touch.
    pub(crate) fn detached(&self) -> Self {
        Self {
            cancellation: Cancellation::default(),
            progress: None,
            ..self.clone()
        }
    }

    /// The same options for silent work on the side, with only the cheap searches.
    pub(crate) fn brief(&self) -> Self {
        Self {
            progress: None,
            is_brief: true,
            ..self.clone()
        }
    }

    pub(crate) fn report(&self, stage: Stage, done: usize, total: usize) {
        if let Some(hook) = &self.progress {
            hook(Progress { stage, done, total });
        }
    }

    /// Starts the clock.
    pub(crate) fn start(&self) -> Run {
        let mut budget = Budget::unlimited().with_cancellation(self.cancellation.clone());
        if let Some(limit) = self.time_limit {
            budget = budget.with_time(limit);
        }
        if let Some(bytes) = self.memory_limit {
            budget = budget.with_memory(bytes);
        }

        Run {
            budget,
            options: self.clone(),
        }
    }
}

/// The options and the budget of one call.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) options: Options,
    pub(crate) budget: Budget,
}

impl Run {
    pub(crate) fn report(&self, stage: Stage, done: usize, total: usize) {
        self.options.report(stage, done, total);
    }

    /// Maps in parallel, in order, checking the budget and reporting progress.
    pub(crate) fn map<T: Sync, U: Send>(
        &self,
        stage: Stage,
        items: &[T],
        work: impl Fn(&T) -> Result<U, Interrupted> + Sync,
    ) -> Result<Vec<U>, Interrupted> {
        let done = AtomicUsize::new(0);
        self.report(stage, 0, items.len());

        let step = |item| {
            self.budget.check()?;
            let result = work(item);

            let done_before = done.fetch_add(1, Ordering::Relaxed);
            self.report(stage, done_before + 1, items.len());
            result
        };
        let in_small_runs = items.par_iter().with_max_len(1 + items.len() / 256);
        in_small_runs.map(step).collect()
    }
}

/// How many items of a loop that must run in order are prepared ahead on spare threads. No result may depend on it.
pub(crate) fn lookahead() -> usize {
    1 + 5 * (rayon::current_num_threads() - 1)
}
