//! When work is refused. Its unit is that of `cost`: about a microsecond of one core.
//!
//! A refusal has to be cheap. So all projections but the last may take only a little work, and the
//! rest is forecast twice: roughly from degrees, and then from probes of the cells themselves.

use blowup_poly::Interrupted;

/// All the work that is affordable.
const AFFORDABLE: f64 = 10e6;
/// The work that may be done for the sake of a better forecast, and so may end in a refusal.
const PLANNING: f64 = 0.6e6;
/// Degrees overstate the cells by up to this factor, since projections repeat and split.
const OVERSTATEMENT: f64 = 100.0;
/// Work that is under way is given up only at this multiple of what is affordable.
const OVERRUN: f64 = 2.0;
/// Listing more components than this takes a good part of a second.
const AFFORDABLE_COMPONENTS: usize = 1 << 16;

/// How much work a decomposition may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// About ten seconds of one core, by a forecast that is the same on every machine.
    Affordable,
    /// Whatever the run's budget allows.
    Unlimited,
}

/// Why there is no decomposition.
pub(super) enum Stop {
    Unaffordable,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// The work that a group has ahead of it, judged by degrees.
#[derive(Debug, Default)]
pub(super) struct Forecast {
    /// The last projection.
    pub(super) projection: f64,
    /// The roots of the first level that is not scaled.
    pub(super) first_roots: f64,
    /// The higher levels, with their adjacency.
    pub(super) lifting: f64,
}

/// The work that all groups have done, or are forecast to do.
pub(super) struct Ledger {
    effort: Effort,
    /// The work on charts and on all projections but the last.
    planning: f64,
    /// The work between planning and the probes.
    before_probes: f64,
    lifting_by_degrees: f64,
    lifting_by_probes: f64,
    /// By the true numbers of stacks so far.
    lifting: f64,
}

impl Ledger {
    pub(super) fn new(effort: Effort) -> Self {
        Self {
            effort,
            planning: 0.0,
            before_probes: 0.0,
            lifting_by_degrees: 0.0,
            lifting_by_probes: 0.0,
            lifting: 0.0,
        }
    }

    pub(super) fn is_limited(&self) -> bool {
        self.effort == Effort::Affordable
    }

    fn require(&self, work: f64, limit: f64) -> Result<(), Stop> {
        if work <= limit || !self.is_limited() {
            return Ok(());
        }
        Err(Stop::Unaffordable)
    }

    pub(super) fn spend_on_planning(&mut self, work: f64) -> Result<(), Stop> {
        self.planning += work;
        self.require(self.planning, PLANNING)
    }

    /// Fails if even a part of a group's work is beyond hope.
    pub(super) fn admit(&self, forecast: &Forecast) -> Result<(), Stop> {
        let work = forecast.projection + forecast.lifting / OVERSTATEMENT;
        self.require(work, AFFORDABLE)
    }

    /// Allows a group its last projection and its probes. If those are cheap, the probes decide.
    pub(super) fn commit(&mut self, forecast: &Forecast) -> Result<(), Stop> {
        self.before_probes += forecast.projection + forecast.first_roots;
        self.lifting_by_degrees += forecast.lifting;

        if self.may_still_refuse() {
            return self.require(self.lifting_by_degrees, OVERSTATEMENT * AFFORDABLE);
        }
        self.require(self.before_probes + self.lifting_by_degrees, AFFORDABLE)
    }

    /// Allows a group the lifting that its probes forecast.
    pub(super) fn commit_to_lifting(&mut self, work: f64) -> Result<(), Stop> {
        self.lifting_by_probes += work;

        let slack = if self.may_still_refuse() {
            1.0
        } else {
            OVERRUN
        };
        self.require(self.lifting_by_probes, slack * AFFORDABLE)
    }

    pub(super) fn spend_on_lifting(&mut self, work: f64) -> Result<(), Stop> {
        self.lifting += work;
        self.require(self.lifting, OVERRUN * AFFORDABLE)
    }

    pub(super) fn admit_components(&self, count: usize) -> Result<(), Stop> {
        self.require(count as f64, AFFORDABLE_COMPONENTS as f64)
    }

    fn may_still_refuse(&self) -> bool {
        self.planning + self.before_probes <= PLANNING
    }
}
