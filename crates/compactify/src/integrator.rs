//! An adaptive explicit integrator: Gragg's midpoint rule, extrapolated to order 12.

use blowup_poly::{Budget, Interrupted};

/// The substep counts. Each adds two to the order.
const SUBSTEPS: [usize; 6] = [2, 4, 6, 8, 10, 12];
/// The power of the step's length with which the error estimate of [`midpoint_rule`] grows.
pub(crate) const ESTIMATE_ORDER: f64 = 11.0;
/// After so many rejections in a row the step has shrunk by over 2^200, and the field is not finite.
const MAX_REJECTIONS: usize = 200;

/// The change of the state over one step, by the two highest orders. Increments lose less to
/// rounding than states do.
pub(crate) struct Increments {
    pub(crate) best: Vec<f64>,
    pub(crate) rough: Vec<f64>,
}

/// Extrapolates to infinitely many substeps, by Neville's scheme. Row `j` of the table was made
/// with `substeps[j]`, and its error is a series in the substep's length to this `power`.
pub(crate) fn extrapolate(mut table: Vec<Vec<f64>>, substeps: &[usize], power: i32) -> Increments {
    for row in 1..table.len() {
        for earlier in (0..row).rev() {
            let ratio = (substeps[row] as f64 / substeps[earlier] as f64).powi(power) - 1.0;
            let (coarse, fine) = table.split_at_mut(earlier + 1);
            for (coarse, fine) in coarse[earlier].iter_mut().zip(&fine[0]) {
                *coarse = fine + (fine - *coarse) / ratio;
            }
        }
    }

    Increments {
        best: std::mem::take(&mut table[0]),
        rough: std::mem::take(&mut table[1]),
    }
}

/// One step of `u' = field(u)` from `start`.
pub(crate) fn midpoint_rule(
    mut field: impl FnMut(&[f64], &mut [f64]),
    start: &[f64],
    step: f64,
) -> Increments {
    let dimension = start.len();
    let mut first_velocity = vec![0.0; dimension];
    field(start, &mut first_velocity);

    let mut point = start.to_vec();
    let mut velocity = vec![0.0; dimension];
    let mut before = vec![0.0; dimension];
    let mut table = Vec::with_capacity(SUBSTEPS.len());
    for count in SUBSTEPS {
        let substep = step / count as f64;
        let mut now: Vec<f64> = first_velocity.iter().map(|v| substep * v).collect();
        before.fill(0.0);

        for _ in 1..count {
            for i in 0..dimension {
                point[i] = start[i] + now[i];
            }
            field(&point, &mut velocity);
            for i in 0..dimension {
                before[i] += 2.0 * substep * velocity[i];
            }
            std::mem::swap(&mut before, &mut now);
        }
        table.push(now);
    }

    extrapolate(table, &SUBSTEPS, 2)
}

/// The factor for the next step's length, after one whose error was this multiple of the tolerance.
pub(crate) fn step_factor(error: f64, estimate_order: f64) -> f64 {
    (0.8 * error.powf(-1.0 / estimate_order)).clamp(0.1, 3.0)
}

/// The larger of two errors, where one that is not a number counts as infinite.
pub(crate) fn worse(worst: f64, error: f64) -> f64 {
    if error.is_nan() {
        return f64::INFINITY;
    }
    worst.max(error)
}

/// Integrates an autonomous system `u' = field(u)` that is not stiff, one step at a time.
///
/// ```
/// use blowup_compactify::Integrator;
///
/// let mut growth = Integrator::new(|u: &[f64], du: &mut [f64]| du[0] = u[0], vec![1.0], 1e-12);
/// let mut u = vec![1.0];
/// assert!(growth.run(&mut u, 1.0, 1000));
/// assert!((u[0] - 1f64.exp()).abs() < 1e-11);
/// ```
pub struct Integrator<F> {
    field: F,
    floors: Vec<f64>,
    tolerance: f64,
    step: f64,
}

impl<F: Fn(&[f64], &mut [f64])> Integrator<F> {
    /// Each step keeps the error of component `i` below `tolerance · (|u_i| + floors[i])`.
    /// A floor that is missing is zero.
    pub fn new(field: F, floors: Vec<f64>, tolerance: f64) -> Self {
        Self {
            field,
            floors,
            tolerance,
            step: 1e-3,
        }
    }

    /// Sets the length that the next step tries first.
    pub fn set_step(&mut self, step: f64) {
        self.step = step;
    }

    /// The field at `u`.
    pub fn velocity(&self, u: &[f64]) -> Vec<f64> {
        let mut velocity = vec![0.0; u.len()];
        (self.field)(u, &mut velocity);
        velocity
    }

    /// The state after one step of this length, with no error control.
    pub fn jump(&self, u: &[f64], step: f64) -> Vec<f64> {
        let increments = midpoint_rule(&self.field, u, step);
        u.iter()
            .zip(increments.best)
            .map(|(x, dx)| x + dx)
            .collect()
    }

    /// Takes one accepted step, at most `limit` long, and returns its length. `None` if no step is
    /// accepted.
    pub fn advance(&mut self, u: &mut [f64], limit: f64) -> Option<f64> {
        self.advance_within(u, limit, &Budget::unlimited()).ok()?
    }

    /// Integrates over `duration`, and returns whether that took at most `steps` steps.
    pub fn run(&mut self, u: &mut [f64], duration: f64, steps: usize) -> bool {
        self.run_within(u, duration, steps, &Budget::unlimited()) == Ok(true)
    }

    /// Like [`run`](Self::run), within a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn run_within(
        &mut self,
        u: &mut [f64],
        mut duration: f64,
        steps: usize,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        for _ in 0..steps {
            match self.advance_within(u, duration, budget)? {
                Some(step) if step < duration => duration -= step,
                last => return Ok(last.is_some()),
            }
        }
        Ok(false)
    }

    fn advance_within(
        &mut self,
        u: &mut [f64],
        limit: f64,
        budget: &Budget,
    ) -> Result<Option<f64>, Interrupted> {
        for _ in 0..MAX_REJECTIONS {
            budget.check()?;
            let step = self.step.min(limit);
            let increments = midpoint_rule(&self.field, u, step);
            let error = self.error(u, &increments);
            self.step = step * step_factor(error, ESTIMATE_ORDER);

            if error <= 1.0 {
                for (x, dx) in u.iter_mut().zip(increments.best) {
                    *x += dx;
                }
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// The error of a step from `u`, as a multiple of the tolerance.
    fn error(&self, u: &[f64], Increments { best, rough }: &Increments) -> f64 {
        let relative = |i: usize| {
            let floor = self.floors.get(i).copied().unwrap_or(f64::MIN_POSITIVE);
            let size = u[i].abs().max((u[i] + best[i]).abs());
            (best[i] - rough[i]).abs() / (size + floor)
        };
        (0..u.len()).map(relative).fold(0.0, worse) / self.tolerance
    }
}
