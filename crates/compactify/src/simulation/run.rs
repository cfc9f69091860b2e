//! One run along a solution, until it escapes, the horizon is reached, or the steps run out.

use blowup_poly::{Budget, Interrupted};

use super::equations::Row;
use super::escape::{Charts, Escape, Lookout};
use super::frame::is_extinct;
use super::outcome::{Outcome, Snapshot};
use super::stepper::Stepper;
use super::wide::Wide;

/// The most steps times states, and the steps that a system of any size is allowed.
const WORK: usize = 400_000;
const LEAST_STEPS: usize = 10_000;
/// An estimate ends the run if its error is below this fraction of the time.
const PRECISE: f64 = 1e-12;
/// After a tenth of the steps this fraction will do, since such an estimate improves only slowly.
const USEFUL: f64 = 1e-4;
/// The trajectory has at least so many snapshots up to the horizon.
pub(super) const LEAST_SNAPSHOTS: f64 = 100.0;
/// A run is given up once a step is below this power of two of the time so far.
const DEEPEST: f64 = -30_000.0;
/// A run is given up once a state passes this power of two, while exponents are still exact.
const HIGHEST: f64 = 1e15;
/// A solution that grows by this factor in the second half of the run may be growing up.
const GROW_UP: f64 = 1e6;
/// It is still growing if it gained this factor in the last hundredth.
const STILL_GROWING: f64 = 1.01;
/// One that has grown by this factor when the run is given up counts as very large.
const LARGE: f64 = 100.0;

pub(super) enum End {
    Escaped(Escape),
    Otherwise(Outcome),
}

pub(super) struct Run {
    pub(super) end: End,
    pub(super) trajectory: Vec<Snapshot>,
    pub(super) reached: f64,
}

/// An initial value problem, as one run rounds it.
pub(super) struct Problem {
    pub(super) rows: Vec<Row>,
    pub(super) start: Vec<Wide>,
    pub(super) horizon: Wide,
    pub(super) tolerance: f64,
}

/// The time so far, by Kahan's summation: most steps towards a blow-up are below its last digit.
pub(super) struct Clock {
    pub(super) time: Wide,
    lost: Wide,
}

impl Clock {
    pub(super) const START: Self = Self {
        time: Wide::ZERO,
        lost: Wide::ZERO,
    };

    pub(super) fn until(&self, horizon: Wide) -> Wide {
        horizon - self.time - self.lost
    }

    pub(super) fn advance(&mut self, length: Wide) {
        let due = length + self.lost;
        let later = self.time + due;
        self.lost = due - (later - self.time);
        self.time = later;
    }
}

/// The sizes that tell growth from boundedness. Each is the largest coordinate, and at least 1.
pub(super) struct Sizes {
    start: Wide,
    first_half: Wide,
    near_the_end: Wide,
    last: Wide,
}

impl Sizes {
    pub(super) fn of(state: &[Wide]) -> Wide {
        state.iter().map(|x| x.abs()).fold(Wide::ONE, Wide::max)
    }

    pub(super) fn new(start: &[Wide]) -> Self {
        let start = Self::of(start);
        Self {
            start,
            first_half: start,
            near_the_end: start,
            last: start,
        }
    }

    /// Takes note of the state at a fraction of the horizon.
    pub(super) fn note(&mut self, state: &[Wide], fraction: f64) {
        self.last = Self::of(state);
        if fraction <= 0.5 {
            self.first_half = self.first_half.max(self.last);
        }
        if fraction <= 1.0 - 1.0 / LEAST_SNAPSHOTS {
            self.near_the_end = self.last;
        }
    }

    pub(super) fn at_horizon(&self) -> Outcome {
        let has_grown = self.last > self.first_half * GROW_UP;
        if has_grown && self.last > self.near_the_end * STILL_GROWING {
            return Outcome::GrowUp;
        }
        Outcome::BoundedSoFar
    }

    pub(super) fn on_giving_up(&self) -> Outcome {
        if self.last > self.start * LARGE {
            return Outcome::Unresolved;
        }
        Outcome::GaveUp
    }
}

pub(super) fn snapshot(time: Wide, state: &[Wide]) -> Option<Snapshot> {
    let state: Vec<f64> = state.iter().map(|x| x.to_f64()).collect();
    let fits = state.iter().all(|x| x.is_finite());
    fits.then_some(Snapshot {
        time: time.to_f64(),
        state,
    })
}

/// Whether an extinct state has begun to grow. When it would matter again is not known.
fn revives(rows: &[Row], state: &[Wide]) -> bool {
    let mut extinct = (0..rows.len()).filter(|&i| is_extinct(state[i]));
    extinct.any(|i| (rows[i].value(state) / state[i]).is_positive())
}

pub(super) fn follow(
    problem: &Problem,
    charts: &Charts,
    budget: &Budget,
) -> Result<Run, Interrupted> {
    let Problem { rows, horizon, .. } = problem;
    let mut state = problem.start.clone();
    let mut stepper = Stepper::new(rows, &state, problem.tolerance, budget);
    let mut lookout = Lookout::new(charts, rows, budget);
    let mut clock = Clock::START;

    let whole_start = charts.reduction.expand(&state);
    let mut sizes = Sizes::new(&whole_start);
    let mut trajectory = Vec::from_iter(snapshot(clock.time, &whole_start));
    let mut best: Option<Escape> = None;
    let mut at_horizon = false;

    let steps = (WORK / rows.len().max(1)).max(LEAST_STEPS);
    for count in 0..steps {
        let remaining = clock.until(*horizon);
        let limit = remaining.min(*horizon * (1.0 / LEAST_SNAPSHOTS));
        let Some(step) = stepper.advance(&state, limit)? else {
            break;
        };
        clock.advance(step.length);
        at_horizon = step.length >= remaining;
        if at_horizon {
            clock.time = *horizon;
        }

        let whole = charts.reduction.expand(&step.state);
        sizes.note(&whole, (clock.time / *horizon).to_f64());
        trajectory.extend(snapshot(clock.time, &whole));
        if at_horizon {
            break;
        }

        let escape = lookout.observe(&stepper, &state, &step, clock.time)?;
        best = escape.filter(|escape| escape.time < *horizon).or(best);
        state = step.state;

        let precision = if count < steps / 10 { PRECISE } else { USEFUL };
        let is_precise = |escape: &Escape| escape.error < escape.time * precision;
        let is_too_deep = (step.length / clock.time).exponent() < DEEPEST;
        let is_too_high = sizes.last.exponent() > HIGHEST;
        let is_lost = is_too_deep || is_too_high || revives(rows, &state);
        if is_lost || best.as_ref().is_some_and(is_precise) {
            break;
        }
    }

    let end = if at_horizon {
        End::Otherwise(sizes.at_horizon())
    } else {
        let forced = || lookout.by_comparison(&state, clock.time);
        let is_in_time = |escape: &Escape| escape.time + escape.error < *horizon;
        match best.or_else(|| forced().filter(is_in_time)) {
            Some(escape) => End::Escaped(escape),
            None => End::Otherwise(sizes.on_giving_up()),
        }
    };
    Ok(Run {
        end,
        trajectory,
        reached: clock.time.to_f64(),
    })
}
