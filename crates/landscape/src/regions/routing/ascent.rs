//! The routing function `Φ = Σ s_i·ln|f_i| − ln q`, with `q = 1 + |x − centre|²`, and ascent along it.
//!
//! It falls to −∞ at every wall and at infinity, so each region holds a maximum. The ascent is the gradient flow in a
//! metric that grows near the walls and becomes Newton's at a maximum. No step may change any `f_i` by much.

use blowup_homotopy::{Complex, Complex64, Evaluation, Family, Program, Real};
use blowup_poly::{Budget, Integer, Interrupted, Polynomial, Rational};
use nalgebra::{DMatrix, DVector};

/// The most that one step may change a wall's value, to first and to second order, as a fraction of that value.
const TRUST: f64 = 0.4;
/// A step is checked at so many points along it.
const CHECKS: u32 = 4;
const MAX_STEPS: usize = 3000;
/// A Newton step this short in the metric has arrived; one below the second bound is lost in rounding.
const ARRIVED: [f64; 2] = [1e-7, 1e-3];
/// Critical points this close in the metric are the same.
const SAME: f64 = 5e-3;

/// The walls, each kept as a separate factor: its value, gradient and Hessian are outputs of one program.
#[derive(Debug)]
pub(crate) struct Walls {
    program: Program,
    /// The values alone.
    heights: Program,
    pub(super) dimension: usize,
    pub(super) count: usize,
}

impl Walls {
    #[cfg(feature = "serde")]
    pub(crate) fn new(walls: &[Polynomial], dimension: usize) -> Self {
        blowup_poly::unlimited(|budget| Self::new_within(walls, dimension, budget))
    }

    pub(super) fn new_within(
        walls: &[Polynomial],
        dimension: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut outputs = Vec::new();
        let mut heights = Vec::new();
        for wall in walls {
            let scale = Rational::new_raw(1.into(), Integer::from(1) << wall.height());
            let wall = wall.scale(&scale);
            let gradient: Vec<_> = (0..dimension).map(|i| wall.derivative(i)).collect();
            heights.push(wall.clone());
            outputs.push(wall);
            outputs.extend(gradient.iter().cloned());

            for (i, first) in gradient.iter().enumerate() {
                budget.check()?;
                outputs.extend((0..=i).map(|j| first.derivative(j)));
            }
        }

        let compiled = Self {
            program: Program::new_within(&outputs, dimension, budget)?,
            heights: Program::new_within(&heights, dimension, budget)?,
            dimension,
            count: walls.len(),
        };
        debug_assert_eq!(outputs.len(), compiled.count * compiled.stride());
        Ok(compiled)
    }

    fn stride(&self) -> usize {
        (self.dimension + 1) * (self.dimension + 2) / 2
    }

    /// Where a wall's outputs hold its second derivative.
    fn second(&self, i: usize, j: usize) -> usize {
        1 + self.dimension + i.max(j) * (i.max(j) + 1) / 2 + i.min(j)
    }

    /// `∇f_i / f_i` for each wall, at a complex point.
    pub(super) fn logarithmic_gradients(&self, x: &DVector<Complex64>) -> Vec<DVector<Complex64>> {
        let values = self
            .program
            .values(x.iter().map(|&x| Complex::<f64>::splat(x)));
        let number = |z: &Complex<f64>| Complex64::new(z.re, z.im);
        values
            .chunks(self.stride())
            .map(|f| DVector::from_fn(self.dimension, |i, _| number(&f[1 + i]) / number(&f[0])))
            .collect()
    }
}

/// The critical equations, with `q = x·x + b·x + e`. The parameters are the weights `s`, then `b`, then `e`.
impl Family for Walls {
    fn unknowns(&self) -> usize {
        self.dimension
    }

    fn scratch(&self) -> usize {
        self.program.registers() + self.program.outputs()
    }

    #[inline(always)]
    fn evaluate<R: Real>(&self, evaluation: Evaluation<'_, R>) {
        let Evaluation {
            x,
            parameters,
            motion,
            scratch,
            rows,
            ..
        } = evaluation;
        let (m, k) = (self.dimension, self.count);
        let (registers, outputs) = scratch.split_at_mut(self.program.registers());
        registers[1..=m].copy_from_slice(x);
        self.program.evaluate(registers, outputs);
        let (mut q, mut dq) = (parameters[k + m], motion[k + m]);
        for i in 0..m {
            (q, dq) = (
                q + x[i] * (x[i] + parameters[k + i]),
                dq + x[i] * motion[k + i],
            );
        }
        let (over_q, zero) = (q.recip(), Complex::real(0.0));
        for i in 0..m {
            registers[i] = (x[i] + x[i] + parameters[k + i]) * over_q;
        }
        for (i, row) in rows.chunks_exact_mut(m + 2).enumerate() {
            for j in 0..m {
                row[j] = registers[i] * registers[j];
            }
            (row[i], row[m], row[m + 1]) = (
                row[i] - over_q - over_q,
                zero - registers[i],
                (registers[i] * dq - motion[k + i]) * over_q,
            );
        }
        for (wall, f) in outputs.chunks_exact_mut(self.stride()).enumerate() {
            let over_f = f[0].recip();
            for derivative in &mut f[1..] {
                *derivative = *derivative * over_f;
            }
            for (i, row) in rows.chunks_exact_mut(m + 2).enumerate() {
                for j in 0..m {
                    row[j] =
                        row[j] + parameters[wall] * (f[self.second(i, j)] - f[1 + i] * f[1 + j]);
                }
                (row[m], row[m + 1]) = (
                    row[m] + parameters[wall] * f[1 + i],
                    row[m + 1] + motion[wall] * f[1 + i],
                );
            }
        }
    }
}

#[derive(Debug)]
pub(crate) struct RoutingFunction {
    pub(crate) walls: Walls,
    pub(crate) weights: Vec<f64>,
    pub(crate) centre: Vec<f64>,
}

/// The function near one point.
pub(super) struct Local {
    pub(super) x: DVector<f64>,
    /// The outputs of each wall.
    values: Vec<f64>,
    gradient: DVector<f64>,
    pub(super) metric: DMatrix<f64>,
    /// The curvatures of `Φ` in the metric, with directions of unit length in it.
    pub(super) curvatures: DVector<f64>,
    pub(super) directions: DMatrix<f64>,
}

impl Local {
    /// The number of directions in which the function curves upwards.
    pub(super) fn index(&self) -> usize {
        self.curvatures.iter().filter(|&&c| c > 0.0).count()
    }

    /// Whether this critical point is the one at `point`.
    pub(super) fn is_at(&self, point: &[f64]) -> bool {
        let gap = DVector::from_column_slice(point) - &self.x;
        gap.dot(&(&self.metric * &gap)) < SAME * SAME
    }
}

impl RoutingFunction {
    fn values(&self, x: &DVector<f64>) -> Vec<f64> {
        self.walls.program.real_values(x.as_slice())
    }

    fn quadric(&self, x: &DVector<f64>) -> f64 {
        1.0 + x
            .iter()
            .zip(&self.centre)
            .map(|(x, c)| (x - c).powi(2))
            .sum::<f64>()
    }

    pub(super) fn local(&self, x: DVector<f64>) -> Option<Local> {
        let (m, values, q) = (self.walls.dimension, self.values(&x), self.quadric(&x));
        let away = (&x - DVector::from_column_slice(&self.centre)) * (2.0 / q);
        let mut metric = DMatrix::identity(m, m) / q;
        let (mut hessian, mut gradient) = (&away * away.transpose() - &metric * 2.0, -away);
        for (f, &s) in values.chunks(self.walls.stride()).zip(&self.weights) {
            for (i, j) in (0..m).flat_map(|i| (0..m).map(move |j| (i, j))) {
                let outer = s * (f[1 + i] / f[0]) * (f[1 + j] / f[0]);
                hessian[(i, j)] += s * f[self.walls.second(i, j)] / f[0] - outer;
                metric[(i, j)] += outer * if i == j { 1.0 + 1e-14 } else { 1.0 };
            }
            (0..m).for_each(|i| gradient[i] += s * f[1 + i] / f[0]);
        }
        (hessian.sum() + metric.sum()).is_finite().then_some(())?;
        let whiten = metric.clone().cholesky()?.l().try_inverse()?;
        let eigen =
            (&whiten * hessian * whiten.transpose()).try_symmetric_eigen(f64::EPSILON, 1000)?;
        Some(Local {
            x,
            values,
            gradient,
            metric,
            curvatures: eigen.eigenvalues,
            directions: whiten.transpose() * eigen.eigenvectors,
        })
    }

    /// The end of the longest part of `step` along which the function rises and no wall comes near.
    pub(super) fn climb(&self, from: &Local, step: &DVector<f64>) -> Option<DVector<f64>> {
        let (m, stride) = (self.walls.dimension, self.walls.stride());
        let strain = |f: &[f64]| {
            let first: f64 = (0..m).map(|i| f[1 + i] * step[i]).sum();
            let second: f64 = (0..m * m)
                .map(|e| f[self.walls.second(e / m, e % m)] * step[e / m] * step[e % m])
                .sum();
            (first / f[0]).abs().max((0.5 * second / f[0]).abs().sqrt())
        };
        let longest = (TRUST
            / from
                .values
                .chunks(stride)
                .map(strain)
                .fold(step.norm() / self.quadric(&from.x).sqrt(), f64::max))
        .min(1.0);
        let rises = |length: &f64| {
            let gain = |part: u32| {
                let x = &from.x + step * (length * f64::from(part) / f64::from(CHECKS));
                let heights = self.walls.heights.real_values(x.as_slice());
                let mut ratios = (0..self.walls.count).map(|wall| {
                    (
                        heights[wall] / from.values[wall * stride],
                        self.weights[wall],
                    )
                });
                ratios.try_fold(
                    (self.quadric(&from.x) / self.quadric(&x)).ln(),
                    |sum, (ratio, s)| (0.25..4.0).contains(&ratio).then(|| sum + s * ratio.ln()),
                )
            };
            (1..=CHECKS).all(|part| gain(part).is_some_and(|gain| gain > 0.0))
        };
        (0..20)
            .map(|halvings| longest * 0.5f64.powi(halvings))
            .find(rises)
            .map(|length| &from.x + step * length)
    }

    /// The maximum that the ascent from `x` reaches.
    pub(super) fn ascend(
        &self,
        mut x: DVector<f64>,
        budget: &Budget,
    ) -> Result<Option<Local>, Interrupted> {
        for _ in 0..MAX_STEPS {
            budget.spend(16 * (self.walls.program.cost() + self.walls.dimension.pow(3)))?;
            let Some(local) = self.local(x) else {
                return Ok(None);
            };
            let slopes = local.directions.tr_mul(&local.gradient);
            let lengths = slopes.zip_map(&local.curvatures, |slope, curvature| {
                slope / curvature.abs().max(1e-6)
            });
            let arrived = |bound: f64| local.index() == 0 && lengths.norm() < bound;
            if arrived(ARRIVED[0]) {
                return Ok(Some(local));
            }
            // At a saddle there is no slope to follow, but there is a direction that curves upwards.
            let escape = || {
                self.climb(
                    &local,
                    &local
                        .directions
                        .column(local.curvatures.imax())
                        .into_owned(),
                )
            };
            let next = match self.climb(&local, &(&local.directions * &lengths)) {
                None if arrived(ARRIVED[1]) => return Ok(Some(local)),
                None => escape(),
                next => next,
            };
            let Some(next) = next else {
                return Ok(None);
            };
            x = next;
        }
        Ok(None)
    }
}
