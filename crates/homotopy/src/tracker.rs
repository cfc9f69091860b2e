//! The path tracker: a Runge–Kutta predictor, two Newton corrections, and adaptive steps.
//!
//! Four paths run side by side in the lanes of a vector, each with its own step; a lane that finishes takes the next
//! path. Lanes never mix, so a path's result does not depend on its company.

use blowup_poly::{Budget, Interrupted};
use num_complex::Complex64;

use crate::control::{Attempt, Effort, Lane, Outcome};
use crate::linear::solve_in_place;
use crate::trend::Trend;
use crate::{Complex, Real};

/// A coordinate smaller than this fraction of the largest is measured against that fraction.
const FLOOR: f64 = 1e-6;

/// A Runge–Kutta stage after the first, whose weight is one sixth.
struct Stage {
    /// Where in the step its slope is taken.
    fraction: f64,
    /// The part of the way there that follows the last slope. The rest follows the first.
    last: f64,
    sixths: f64,
}

/// The method of order four.
const CLASSICAL: [Stage; 3] = [
    Stage {
        fraction: 0.5,
        last: 0.5,
        sixths: 2.0,
    },
    Stage {
        fraction: 0.5,
        last: 0.5,
        sixths: 2.0,
    },
    Stage {
        fraction: 1.0,
        last: 1.0,
        sixths: 1.0,
    },
];
/// Order three is enough on a geometric segment, where the [`Trend`] takes most of the motion.
const KUTTA: [Stage; 2] = [
    Stage {
        fraction: 0.5,
        last: 0.5,
        sixths: 4.0,
    },
    Stage {
        fraction: 1.0,
        last: 2.0,
        sixths: 1.0,
    },
];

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
    #[inline(always)]
    fn is_geometric(self) -> bool {
        matches!(self, Self::Logarithmic { .. })
    }

    /// `t` and its derivative.
    #[inline(always)]
    fn at(self, position: f64) -> [Complex64; 2] {
        match self {
            Self::Straight { from, to } => [
                (to + (from - to) * (1.0 - position)).into(),
                (to - from).into(),
            ],
            Self::Logarithmic { from, to } => {
                let logarithm = from + (to - from) * position;
                let t = if logarithm.im == 0.0 {
                    logarithm.re.exp().into()
                } else {
                    logarithm.exp()
                };
                [t, t * (to - from)]
            }
        }
    }
}

pub(crate) type Point = Vec<Complex64>;

/// Where a tracker gets its paths.
pub(crate) trait Supply {
    /// The number and the start of a path that no tracker has taken yet.
    fn take(&self) -> Result<Option<(usize, &Point)>, Interrupted>;
    /// What the tracker polls as it steps.
    fn budget(&self) -> &Budget;
    /// Records the end of a path. One that fails is not reported.
    fn finish(&self, path: usize, end: Point);
}

pub(crate) struct Tracker<'a, H, R> {
    homotopy: &'a H,
    segment: Segment,
    scratch: Vec<Complex<R>>,
    rows: Vec<Complex<R>>,
    /// The last accepted point, and its velocity.
    x: Vec<Complex<R>>,
    slope: Vec<Complex<R>>,
    trend: Trend<R>,
    /// The predictor's first slope, and the weighted sum of all.
    first: Vec<Complex<R>>,
    sum: Vec<Complex<R>>,
    trial: Vec<Complex<R>>,
    /// After a solve: the Newton step, and the velocity.
    correction: Vec<Complex<R>>,
    velocity: Vec<Complex<R>>,
}

impl<'a, H: Homotopy, R: Real> Tracker<'a, H, R> {
    #[inline(always)]
    pub(crate) fn new(homotopy: &'a H, segment: Segment) -> Self {
        let (n, ones) = (homotopy.unknowns(), |count| {
            vec![Complex::<R>::real(1.0); count]
        });
        Self {
            homotopy,
            segment,
            scratch: ones(homotopy.scratch()),
            rows: ones(n * (n + 2)),
            x: ones(n),
            slope: ones(n),
            trend: Trend::new(n),
            first: ones(n),
            sum: ones(n),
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
        let (t, speed) = (
            Complex::gather(|lane| times[lane][0]),
            Complex::gather(|lane| -times[lane][1]),
        );
        self.homotopy
            .evaluate(&self.trial, t, &mut self.scratch, &mut self.rows);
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

    /// Predicts and corrects one step in each lane, into `trial`. Returns the sizes of the two corrections, and of the move.
    #[inline(always)]
    fn step(&mut self, lanes: &[Lane; 4], budget: &Budget) -> Result<[R; 3], Interrupted> {
        let (n, geometric) = (self.x.len(), self.segment.is_geometric());
        let length = R::gather(|l| if lanes[l].resting { 0.0 } else { lanes[l].step });
        self.velocity.copy_from_slice(&self.slope);
        if geometric {
            self.trend.fit(&self.x, &self.slope, length);
            self.trend.remove(&mut self.velocity, &self.x, 0.0);
        }
        self.sum.copy_from_slice(&self.velocity);
        self.first.copy_from_slice(&self.velocity);
        let (mut sizes, stages) = (
            [length; 3],
            if geometric {
                &KUTTA[..]
            } else {
                &CLASSICAL[..]
            },
        );
        // The predictor's slopes, then two corrections. One loop keeps one copy of the solver.
        let skipped = if lanes.iter().all(|lane| lane.resting) {
            stages.len()
        } else {
            0
        };
        for index in skipped..stages.len() + 2 {
            let (stage, times) = (stages.get(index), |factor| {
                length * R::constant(factor, 0.0)
            });
            let fraction = stage.map_or(1.0, |stage| stage.fraction);
            if index <= stages.len() {
                for i in 0..n {
                    self.trial[i] = self.x[i]
                        + match stage {
                            Some(stage) => {
                                self.first[i].scale(times(fraction - stage.last))
                                    + self.velocity[i].scale(times(stage.last))
                            }
                            None => self.sum[i].scale(times(1.0 / 6.0)),
                        };
                }
                if geometric {
                    self.trend.apply(&mut self.trial, fraction);
                }
            }
            // A resting lane is corrected from its very point, whether or not its company needed the predictor.
            for l in (0..R::LANES).filter(|&l| index == stages.len() && lanes[l].resting) {
                for i in 0..n {
                    self.trial[i].copy_lane(&self.x[i], l);
                }
            }
            budget.spend(n * (n * n + self.scratch.len()))?;
            self.solve(lanes, fraction);
            if let Some(stage) = stage {
                if geometric {
                    self.trend.remove(&mut self.velocity, &self.trial, fraction);
                }
                for i in 0..n {
                    self.sum[i] =
                        self.sum[i] + self.velocity[i].scale(R::constant(stage.sixths, 0.0));
                }
            } else {
                for i in 0..n {
                    self.trial[i] = self.trial[i] - self.correction[i];
                }
                sizes[index - stages.len()] = Self::relative(&self.correction, &self.trial);
            }
        }
        for i in 0..n {
            self.sum[i] = self.trial[i] - self.x[i];
        }
        sizes[2] = Self::relative(&self.sum, &self.trial);
        Ok(sizes)
    }

    /// Tracks paths until none is left to take.
    #[inline(always)]
    pub(crate) fn run(mut self, supply: &impl Supply, effort: Effort) -> Result<(), Interrupted> {
        let (n, mut lanes, mut drained) = (self.x.len(), [Lane::IDLE; 4], false);
        loop {
            for l in 0..R::LANES {
                if lanes[l].path.is_none() && !drained {
                    let Some((path, start)) = supply.take()? else {
                        drained = true;
                        break;
                    };
                    lanes[l] = Lane {
                        path: Some(path),
                        step: effort.first_step / effort.care.sqrt(),
                        ..Lane::IDLE
                    };
                    self.homotopy.enter(start, l, &mut self.scratch);
                    for i in 0..n {
                        self.x[i].copy_lane(&Complex::splat(start[i]), l);
                        self.slope[i].copy_lane(&Complex::real(0.0), l);
                    }
                }
            }
            if lanes.iter().all(|lane| lane.path.is_none()) {
                return Ok(());
            }
            let [first, second, moved] = self.step(&lanes, supply.budget())?;
            for (l, lane) in lanes.iter_mut().enumerate().take(R::LANES) {
                let Some(path) = lane.path else { continue };
                let attempt = Attempt {
                    first: first.lane(l),
                    second: second.lane(l),
                    moved: moved.lane(l),
                };
                let outcome = lane.judge(attempt, effort, self.segment.is_geometric());
                for i in (0..n).filter(|_| matches!(outcome, Outcome::Accepted | Outcome::Arrived))
                {
                    self.x[i].copy_lane(&self.trial[i], l);
                    self.slope[i].copy_lane(&self.velocity[i], l);
                }
                if outcome == Outcome::Arrived {
                    supply.finish(path, self.x.iter().map(|x| x.lane(l)).collect());
                }
                if matches!(outcome, Outcome::Arrived | Outcome::Lost) {
                    (lane.path, lane.resting) = (None, true);
                }
            }
        }
    }
}
