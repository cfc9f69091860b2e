//! The path tracker: a Runge–Kutta predictor of order four, two Newton corrections, and adaptive steps.
//!
//! Four paths run side by side in the lanes of a vector, each with its own step; a lane that finishes takes the next
//! path. Lanes never mix, so a path's result does not depend on its company.

use blowup_poly::Interrupted;
use num_complex::Complex64;

use crate::linear::solve_in_place;
use crate::trend::Trend;
use crate::{Complex, Real};

/// A coordinate smaller than this fraction of the largest is measured against that fraction.
const FLOOR: f64 = 1e-6;
/// A relative correction this small is rounding noise, and says nothing about the step.
const NOISE: f64 = 1e-8;
/// At care 1: the largest first correction, relative to the point and to the step, and the worst contraction.
const MAX_CORRECTION: f64 = 0.05;
const MAX_DEFLECTION: f64 = 0.2;
const MAX_CONTRACTION: f64 = 0.08;

/// `H(x, t)`, square in `x`.
pub(crate) trait Homotopy: Sync {
    fn unknowns(&self) -> usize;
    fn scratch(&self) -> usize;
    /// Prepares a lane of the working space for a path. Its start may carry more numbers after the unknowns.
    #[inline(always)]
    fn enter<R: Real>(&self, _start: &[Complex64], _lane: usize, _scratch: &mut [Complex<R>]) {}
    /// Fills each row of `rows` with `∂H/∂x`, then `H`, then `∂H/∂t`.
    fn evaluate<R: Real>(
        &self,
        x: &[Complex<R>],
        t: Complex<R>,
        scratch: &mut [Complex<R>],
        rows: &mut [Complex<R>],
    );
}

/// A route for `t`, as the position goes from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Segment {
    Straight {
        from: f64,
        to: f64,
    },
    /// Straight in `ln t`: a geometric approach to zero, or an arc around it.
    Logarithmic {
        from: Complex64,
        to: Complex64,
    },
}

impl Segment {
    /// `t` and its derivative.
    #[inline(always)]
    fn at(self, position: f64) -> [Complex64; 2] {
        match self {
            Self::Straight { from, to } => [(to + (from - to) * (1.0 - position)).into(), (to - from).into()],
            Self::Logarithmic { from, to } => {
                let logarithm = from + (to - from) * position;
                let t = if logarithm.im == 0.0 { logarithm.re.exp().into() } else { logarithm.exp() };
                [t, t * (to - from)]
            }
        }
    }
}

/// How to track.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// Divides the tolerances. Higher values make path jumps less likely.
    pub(crate) care: f64,
    pub(crate) steps: usize,
    /// Whether to use double-double arithmetic.
    pub(crate) precise: bool,
    /// The first step, as a fraction of the segment.
    pub(crate) first_step: f64,
    /// A shorter step than this means that the precision has run out.
    pub(crate) least_step: f64,
}

pub(crate) type Point = Vec<Complex64>;

/// Where a tracker gets its paths.
pub(crate) trait Supply {
    /// The number and the start of a path that no tracker has taken yet.
    fn take(&self) -> Result<Option<(usize, &Point)>, Interrupted>;
    /// Records the end of a path. One that fails is not reported.
    fn finish(&self, path: usize, end: Point);
}

#[derive(Clone, Copy)]
struct Lane {
    path: Option<usize>,
    position: f64,
    step: f64,
    taken: usize,
    /// A new path first takes a step of length zero, which finds its velocity. A finished one takes one to polish it.
    resting: bool,
}

pub(crate) struct Tracker<'a, H, R> {
    homotopy: &'a H,
    segment: Segment,
    scratch: Vec<Complex<R>>,
    rows: Vec<Complex<R>>,
    trial: Vec<Complex<R>>,
    /// After a solve: the Newton step, and the velocity.
    correction: Vec<Complex<R>>,
    velocity: Vec<Complex<R>>,
}

impl<'a, H: Homotopy, R: Real> Tracker<'a, H, R> {
    #[inline(always)]
    pub(crate) fn new(homotopy: &'a H, segment: Segment) -> Self {
        let (n, ones) = (homotopy.unknowns(), |count| vec![Complex::<R>::real(1.0); count]);
        Self {
            homotopy,
            segment,
            scratch: ones(homotopy.scratch()),
            rows: ones(n * (n + 2)),
            trial: ones(n),
            correction: ones(n),
            velocity: ones(n),
        }
    }

    #[inline(always)]
    fn solve(&mut self, lanes: &[Lane; 4], fraction: f64) {
        let n = self.trial.len();
        let mut times = [[Complex64::ZERO; 2]; 4];
        for (time, lane) in times.iter_mut().zip(lanes).take(R::LANES) {
            *time = self.segment.at(if lane.resting {
                lane.position
            } else {
                (lane.position + fraction * lane.step).min(1.0)
            });
        }
        let (t, speed) = (Complex::gather(|lane| times[lane][0]), Complex::gather(|lane| -times[lane][1]));
        self.homotopy.evaluate(&self.trial, t, &mut self.scratch, &mut self.rows);
        solve_in_place(&mut self.rows, n);
        for (i, row) in self.rows.chunks_exact(n + 2).enumerate() {
            (self.correction[i], self.velocity[i]) = (row[n], row[n + 1] * speed);
        }
    }

    /// The size of `change` in each lane, with each coordinate relative to that of `x`.
    #[inline(always)]
    fn relative(change: &[Complex<R>], x: &[Complex<R>]) -> R {
        let (mut total, mut sum) = (R::constant(1e-100, 0.0), R::constant(0.0, 0.0));
        for x in x {
            total = total + x.square_norm();
        }
        let floor = total * R::constant(FLOOR * FLOOR, 0.0);
        for (change, x) in change.iter().zip(x) {
            sum = sum + change.square_norm() / (x.square_norm() + floor);
        }
        R::gather(|lane| sum.lane(lane).sqrt())
    }

    /// Tracks paths until none is left to take.
    #[inline(always)]
    pub(crate) fn run(mut self, supply: &impl Supply, effort: Effort) -> Result<(), Interrupted> {
        let n = self.trial.len();
        let (mut x, mut slope, mut sum) = (self.trial.clone(), self.trial.clone(), self.trial.clone());
        let (mut trend, geometric) = (Trend::new(n), matches!(self.segment, Segment::Logarithmic { .. }));
        let mut lanes = [Lane { path: None, position: 0.0, step: 0.0, taken: 0, resting: true }; 4];
        let mut drained = false;
        loop {
            for l in 0..R::LANES {
                if lanes[l].path.is_none() && !drained {
                    let Some((path, start)) = supply.take()? else {
                        drained = true;
                        break;
                    };
                    lanes[l] = Lane {
                        path: Some(path),
                        position: 0.0,
                        step: effort.first_step / effort.care.sqrt(),
                        taken: 0,
                        resting: true,
                    };
                    self.homotopy.enter(start, l, &mut self.scratch);
                    for i in 0..n {
                        x[i].copy_lane(&Complex::splat(start[i]), l);
                        slope[i].copy_lane(&Complex::real(0.0), l);
                    }
                }
            }
            if lanes.iter().all(|lane| lane.path.is_none()) {
                return Ok(());
            }
            let length = R::gather(|l| if lanes[l].resting { 0.0 } else { lanes[l].step });
            self.velocity.copy_from_slice(&slope);
            if geometric {
                trend.fit(&x, &slope, length);
                trend.remove(&mut self.velocity, &x, 0.0);
            }
            sum.copy_from_slice(&self.velocity);
            let mut sizes = [length; 2];
            // Three more slopes for the predictor, then two corrections. One loop keeps one copy of the solver.
            let skipped = if lanes.iter().all(|lane| lane.resting) { 3 } else { 0 };
            for (stage, (fraction, weight)) in [(0.5, 2.0), (0.5, 2.0), (1.0, 1.0), (1.0, 0.0), (1.0, 0.0)]
                .into_iter()
                .enumerate()
                .skip(skipped)
            {
                for i in (0..n).filter(|_| stage < 4) {
                    let (direction, reach) =
                        if stage < 3 { (self.velocity[i], fraction) } else { (sum[i], 1.0 / 6.0) };
                    self.trial[i] = x[i] + direction.scale(length * R::constant(reach, 0.0));
                }
                if geometric && stage < 4 {
                    trend.apply(&mut self.trial, fraction);
                }
                self.solve(&lanes, fraction);
                if geometric && stage < 3 {
                    trend.remove(&mut self.velocity, &self.trial, fraction);
                }
                for i in 0..n {
                    match stage {
                        0..3 => sum[i] = sum[i] + self.velocity[i].scale(R::constant(weight, 0.0)),
                        _ => self.trial[i] = self.trial[i] - self.correction[i],
                    }
                }
                if stage >= 3 {
                    sizes[stage - 3] = Self::relative(&self.correction, &self.trial);
                }
            }
            (0..n).for_each(|i| sum[i] = self.trial[i] - x[i]);
            let moved = Self::relative(&sum, &self.trial);
            for (l, lane) in lanes.iter_mut().enumerate().take(R::LANES) {
                let Some(path) = lane.path else { continue };
                let (first, second) = (sizes[0].lane(l), sizes[1].lane(l));
                let allowed =
                    MAX_CORRECTION.min(if lane.resting { 1.0 } else { MAX_DEFLECTION * moved.lane(l) })
                        / effort.care
                        + 1e3 * NOISE;
                let strain = (first / allowed).max(if second <= NOISE {
                    0.0
                } else {
                    second / first * effort.care / MAX_CONTRACTION
                });
                let accepted = strain <= 1.0 && (first + second).is_finite();
                for i in (0..n).filter(|_| accepted) {
                    x[i].copy_lane(&self.trial[i], l);
                    slope[i].copy_lane(&self.velocity[i], l);
                }
                lane.taken += 1;
                if lane.resting {
                    lane.resting = false;
                    if accepted && lane.position >= 1.0 {
                        supply.finish(path, x.iter().map(|x| x.lane(l)).collect());
                    }
                    if !accepted || lane.position >= 1.0 {
                        (lane.path, lane.resting) = (None, true);
                    }
                    continue;
                }
                if accepted {
                    lane.position =
                        if lane.step >= 1.0 - lane.position { 1.0 } else { lane.position + lane.step };
                }
                let factor = if (first + second).is_finite() { (0.25 / strain).sqrt().sqrt() } else { 0.0 };
                lane.step = (lane.step * factor.clamp(0.2, if accepted { 2.5 } else { 0.6 }))
                    .min(1.0 - lane.position);
                lane.resting = lane.position >= 1.0;
                // An end that the second correction hardly moved needs no polish, unless it is the last.
                if lane.resting && second <= NOISE && geometric {
                    supply.finish(path, x.iter().map(|x| x.lane(l)).collect());
                    lane.path = None;
                }
                if !lane.resting && (lane.step < effort.least_step || lane.taken > effort.steps) {
                    (lane.path, lane.resting) = (None, true);
                }
            }
        }
    }
}
