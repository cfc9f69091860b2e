//! A point at which some symmetric matrices, all linear in it, are positive definite together.
//!
//! Newton's method on a logarithmic barrier raises the least eigenvalue `t`. It is floating point, and
//! only proposes.

use nalgebra::{DMatrix, DVector};

use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// The point stays in a ball of this radius, so that the barrier has a minimum.
const RADIUS: f64 = 1e4;
/// The weight of `t` against the barrier grows by this factor, so many times.
const GROWTH: f64 = 10.0;
const ROUNDS: usize = 10;
/// Each round takes at most so many steps, and ends at a Newton decrement below this.
const STEPS: usize = 50;
const CENTRED: f64 = 0.2;
/// So many floating-point operations count as one of the allowance.
const FLOPS: usize = 64;

/// The matrix `Σ u_i·slopes[i]`. A number is a matrix of size 1.
pub(super) struct Pencil {
    pub(super) slopes: Vec<DMatrix<f64>>,
}

impl Pencil {
    fn size(&self) -> usize {
        self.slopes.first().map_or(0, DMatrix::nrows)
    }
}

/// The gradient and the Hessian of the barrier in `(u, t)`.
struct Local {
    gradient: DVector<f64>,
    hessian: DMatrix<f64>,
}

impl Local {
    /// Adds `−ln(value)` for a function with this gradient and no curvature.
    fn add_linear(&mut self, value: f64, gradient: &DVector<f64>) -> Option<()> {
        if value.is_nan() || value <= 0.0 {
            return None;
        }
        self.gradient.axpy(-1.0 / value, gradient, 1.0);
        self.hessian
            .ger(1.0 / (value * value), gradient, gradient, 1.0);
        Some(())
    }

    /// Adds `−ln det(pencil(u) − t·I)`.
    fn add_pencil(&mut self, pencil: &Pencil, point: &DVector<f64>) -> Option<()> {
        let size = pencil.size();
        let shift = -DMatrix::identity(size, size);
        let slopes = || pencil.slopes.iter().chain([&shift]);

        if size == 1 {
            let gradient = DVector::from_iterator(point.len(), slopes().map(|slope| slope[0]));
            return self.add_linear(gradient.dot(point), &gradient);
        }

        let mut matrix = DMatrix::zeros(size, size);
        for (slope, &coordinate) in slopes().zip(point) {
            matrix.zip_apply(slope, |sum, entry| *sum += coordinate * entry);
        }
        let root = matrix.cholesky()?.l().solve_lower_triangular(&-&shift)?;

        let mut whitened = DMatrix::zeros(size * size, point.len());
        for (i, slope) in slopes().enumerate() {
            let image = &root * slope * root.transpose();
            self.gradient[i] -= image.trace();
            whitened.column_mut(i).copy_from_slice(image.as_slice());
        }
        self.hessian += whitened.tr_mul(&whitened);
        Some(())
    }
}

/// A point well inside the cone where all pencils are positive definite, if one is found. The trace
/// of the first is kept above 1, which fixes the scale.
pub(super) fn interior_point(
    pencils: &[Pencil],
    work: &mut Allowance,
) -> Result<Option<Vec<f64>>, Stop> {
    let unknowns = pencils[0].slopes.len();
    let traces = pencils[0].slopes.iter().map(DMatrix::trace).chain([0.0]);
    let trace = DVector::from_iterator(unknowns + 1, traces);

    let mut point = &trace * (2.0 / trace.norm_squared());
    let reach = |pencil: &Pencil| -> f64 {
        pencil
            .slopes
            .iter()
            .zip(&point)
            .map(|(slope, u)| slope.norm() * u.abs())
            .sum()
    };
    point[unknowns] = -1.0 - pencils.iter().map(reach).fold(0.0, f64::max);

    let degree = (2 + pencils.iter().map(Pencil::size).sum::<usize>()) as f64;
    let entries: usize = pencils.iter().map(|pencil| pencil.size().pow(2)).sum();
    let mut weight = degree;
    for _ in 0..ROUNDS {
        for _ in 0..STEPS {
            work.spend(1 + (entries + unknowns) * (unknowns + 1).pow(2) / FLOPS)?;
            let Some(decrement) = newton_step(pencils, &trace, weight, &mut point) else {
                return Ok(None);
            };
            if decrement < CENTRED {
                break;
            }
        }

        // At the centre, the best `t` is above the present one by at most the degree over the weight.
        let least = point[unknowns];
        if least > 0.0 {
            return Ok(Some(point.as_slice()[..unknowns].to_vec()));
        }
        if least + 1.5 * degree / weight < 0.0 {
            break;
        }
        weight *= GROWTH;
    }
    Ok(None)
}

/// Takes one damped step, and returns the Newton decrement before it.
fn newton_step(
    pencils: &[Pencil],
    trace: &DVector<f64>,
    weight: f64,
    point: &mut DVector<f64>,
) -> Option<f64> {
    let last = point.len() - 1;
    let mut local = Local {
        gradient: DVector::zeros(point.len()),
        hessian: DMatrix::zeros(point.len(), point.len()),
    };
    local.gradient[last] = -weight;

    for pencil in pencils {
        local.add_pencil(pencil, point)?;
    }
    local.add_linear(trace.dot(point) - 1.0, trace)?;

    let room = RADIUS * RADIUS - point.norm_squared();
    local.add_linear(room, &(&*point * -2.0))?;
    for i in 0..point.len() {
        local.hessian[(i, i)] += 2.0 / room;
    }

    let step = local.hessian.cholesky()?.solve(&local.gradient);
    let decrement = step.dot(&local.gradient).sqrt();
    point.axpy(-1.0 / (1.0 + decrement), &step, 1.0);
    decrement.is_finite().then_some(decrement)
}
