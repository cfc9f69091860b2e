//! An adaptive explicit integrator: Gragg's midpoint rule, extrapolated to order 12.

/// The substep counts. Each adds two to the order.
const SUBSTEPS: [usize; 6] = [2, 4, 6, 8, 10, 12];
/// After so many rejections in a row the step has shrunk by over 2^200, and the field is not finite.
const MAX_REJECTIONS: usize = 200;

/// Integrates an autonomous system `u' = field(u)`, one step at a time.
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

    /// The increments of the two highest orders over one step. Increments lose less to rounding than states.
    fn increments(&self, u: &[f64], step: f64) -> [Vec<f64>; 2] {
        let (start, n) = (self.velocity(u), u.len());
        let (mut table, mut point, mut velocity) =
            (Vec::<Vec<f64>>::new(), u.to_vec(), start.clone());
        for (row, &count) in SUBSTEPS.iter().enumerate() {
            let h = step / count as f64;
            let (mut before, mut now) = (
                vec![0.0; n],
                start.iter().map(|v| h * v).collect::<Vec<_>>(),
            );
            for _ in 1..count {
                (0..n).for_each(|i| point[i] = u[i] + now[i]);
                (self.field)(&point, &mut velocity);
                (0..n).for_each(|i| before[i] += 2.0 * h * velocity[i]);
                std::mem::swap(&mut before, &mut now);
            }
            table.push(now);
            for j in (0..row).rev() {
                let ratio = (count as f64 / SUBSTEPS[j] as f64).powi(2) - 1.0;
                (0..n).for_each(|i| {
                    table[j][i] = table[j + 1][i] + (table[j + 1][i] - table[j][i]) / ratio
                });
            }
        }
        [std::mem::take(&mut table[0]), std::mem::take(&mut table[1])]
    }

    /// The state after one step of this length, with no error control.
    pub fn jump(&self, u: &[f64], step: f64) -> Vec<f64> {
        u.iter()
            .zip(&self.increments(u, step)[0])
            .map(|(x, dx)| x + dx)
            .collect()
    }

    /// Takes one accepted step, at most `limit` long, and returns its length. `None` if no step is accepted.
    pub fn advance(&mut self, u: &mut [f64], limit: f64) -> Option<f64> {
        for _ in 0..MAX_REJECTIONS {
            let step = self.step.min(limit);
            let [best, rough] = self.increments(u, step);
            let scaled = |i: usize| {
                (best[i] - rough[i]).abs()
                    / (u[i].abs().max((u[i] + best[i]).abs()) + self.floors[i])
            };
            let error = (0..u.len()).map(scaled).fold(0.0, |e, x| {
                if x.is_nan() { f64::INFINITY } else { x.max(e) }
            }) / self.tolerance;
            self.step = step * (0.8 * error.powf(-1.0 / 11.0)).clamp(0.1, 3.0);
            if error <= 1.0 {
                u.iter_mut().zip(best).for_each(|(x, dx)| *x += dx);
                return Some(step);
            }
        }
        None
    }

    /// Integrates over `duration`, and returns whether that took at most `steps` steps.
    pub fn run(&mut self, u: &mut [f64], mut duration: f64, steps: usize) -> bool {
        for _ in 0..steps {
            match self.advance(u, duration) {
                Some(step) if step < duration => duration -= step,
                last => return last.is_some(),
            }
        }
        false
    }
}
