//! The numerical search for a template's coefficients: a linear program, with cutting planes for Gram matrices.

use std::time::Duration;

use blowup_poly::{Rational, to_f64};
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use nalgebra::DMatrix;

use super::template::{Role, Template};

/// The cost of each unit of a coefficient. It makes solutions small and sparse, without giving up a state.
const SIZE_COST: f64 = 1e-6;
/// The simplex method can cycle. A program takes milliseconds, so one that passes this has stalled, and counts as infeasible.
const STALLED: Duration = Duration::from_secs(2);
/// A Gram matrix is asked to be above the identity, and accepted once it is above this multiple of it.
const DEFINITE: f64 = 0.05;
const MAX_CUT_ROUNDS: usize = 40;

/// `uᵀ·G·u ≥ |u|²` for the Gram matrix of `V`, or of the dissipation.
struct Cut {
    function: bool,
    vector: Vec<f64>,
}

fn entries(template: &Template, of_function: bool) -> impl Iterator<Item = (usize, usize, usize)> {
    template.atoms.iter().enumerate().filter_map(move |(index, atom)| match atom.role {
        Role::Gram { function, row, column } if function == of_function => Some((index, row, column)),
        _ => None,
    })
}

fn solve_once(template: &Template, rows: &[Vec<(usize, f64)>], cuts: &[Cut]) -> Option<Vec<f64>> {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    problem.set_time_limit(STALLED);
    // Each coefficient is a sum of two non-negative variables, the second with the given sign.
    let mut parts = |gain: f64, range: (f64, f64), sign: f64| {
        (problem.add_var(gain, range), problem.add_var(-SIZE_COST, (0.0, f64::INFINITY)), sign)
    };
    let variables: Vec<(Variable, Variable, f64)> = template
        .atoms
        .iter()
        .map(|atom| match atom.role {
            Role::Power(_) | Role::Dissipative(_) => parts(1.0, (0.0, 1.0), 1.0),
            Role::Inequality => parts(0.0, (0.0, 0.0), 1.0),
            Role::Gram { row, column, .. } if row == column => parts(0.0, (1.0, 1.0), 1.0),
            Role::Gram { .. } | Role::Lower => parts(-SIZE_COST, (0.0, f64::INFINITY), -1.0),
        })
        .collect();
    let expand = |terms: &[(usize, f64)]| -> Vec<(Variable, f64)> {
        terms
            .iter()
            .filter(|term| term.1 != 0.0)
            .flat_map(|&(i, c)| [(variables[i].0, c), (variables[i].1, c * variables[i].2)])
            .collect()
    };
    rows.iter().for_each(|row| problem.add_constraint(expand(row), ComparisonOp::Eq, 0.0));
    for Cut { function, vector } in cuts {
        let term = |(index, i, j): (usize, usize, usize)| {
            (index, vector[i] * vector[j] * if i == j { 1.0 } else { 2.0 })
        };
        problem.add_constraint(
            expand(&entries(template, *function).map(term).collect::<Vec<_>>()),
            ComparisonOp::Ge,
            1.0,
        );
    }
    let outcome = problem.solve().ok()?;
    let solution = outcome.solution()?;
    Some(
        variables
            .iter()
            .map(|&(first, second, sign)| solution.var_value(first) + sign * solution.var_value(second))
            .collect(),
    )
}

/// Coefficients that keep as many states and dissipative terms as possible. The parameters are numbered from `first`.
/// Each program takes its number of entries from `work`.
pub(super) fn solve(
    template: &Template,
    first: usize,
    point: &[Rational],
    work: &mut usize,
) -> Option<Vec<f64>> {
    let mut rows = Vec::new();
    for row in &template.rows {
        let values =
            row.iter().map(|(&atom, c)| Some((atom, to_f64(&c.specialize(first, point).as_constant()?))));
        let values: Vec<(usize, f64)> = values.collect::<Option<_>>()?;
        // Each row is scaled by its terms from V, so that a small coefficient still counts.
        let own = values.iter().filter(|term| template.atoms[term.0].is_in_function());
        let scale = Some(own.fold(0.0, |largest: f64, term| largest.max(term.1.abs())))
            .filter(|&s| s > 0.0)
            .unwrap_or(1.0);
        (1e-100..1e100).contains(&scale).then_some(())?;
        rows.push(values.into_iter().map(|(atom, c)| (atom, c / scale)).collect::<Vec<_>>());
    }
    let mut cuts = Vec::new();
    for _ in 0..MAX_CUT_ROUNDS {
        *work = work.checked_sub(template.atoms.len() * (1 + rows.len() + cuts.len()))?;
        let (values, known) = (solve_once(template, &rows, &cuts)?, cuts.len());
        for function in [true, false] {
            let Some(size) = entries(template, function).map(|entry| entry.1 + 1).max() else { continue };
            let mut matrix = DMatrix::zeros(size, size);
            entries(template, function)
                .for_each(|(index, i, j)| (matrix[(i, j)], matrix[(j, i)]) = (values[index], values[index]));
            let eigen = matrix.try_symmetric_eigen(f64::EPSILON, 10_000)?;
            let low = (0..size).filter(|&k| eigen.eigenvalues[k] < DEFINITE);
            cuts.extend(
                low.map(|k| Cut { function, vector: eigen.eigenvectors.column(k).iter().copied().collect() }),
            );
        }
        if cuts.len() == known {
            return Some(values);
        }
    }
    None
}
