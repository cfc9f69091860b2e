//! The numerical search for a template's coefficients: a linear program, with cutting planes for Gram matrices.

use nalgebra::DMatrix;

use super::linear::{Constraint, LinearProgram, Unknown};
use super::template::{Role, Rows, Template};

/// The cost of each unit of a coefficient. It makes solutions small and sparse, without giving up a state.
const SIZE_COST: f64 = 1e-6;
/// A Gram matrix is asked to be above the identity, and accepted once it is above this multiple of it.
const DEFINITE: f64 = 0.05;
const MAX_CUT_ROUNDS: usize = 40;

/// The atoms of the Gram matrix of `V`, or of the dissipation, each with its row and column.
fn entries(template: &Template, of_function: bool) -> impl Iterator<Item = (usize, usize, usize)> {
    template
        .atoms
        .iter()
        .enumerate()
        .filter_map(move |(index, atom)| match atom.role {
            Role::Gram {
                function,
                row,
                column,
            } if function == of_function => Some((index, row, column)),
            _ => None,
        })
}

/// The unknowns of the program. The first ones are the atoms' coefficients, to some of which a second part is added.
struct Parts {
    unknowns: Vec<Unknown>,
    /// Each atom's second part, with its sign.
    second: Vec<Option<(usize, f64)>>,
}

impl Parts {
    fn new(template: &Template) -> Self {
        let sized = Unknown {
            cost: SIZE_COST,
            low: 0.0,
            high: f64::INFINITY,
        };
        let mut parts = Self {
            unknowns: vec![sized; template.atoms.len()],
            second: Vec::with_capacity(template.atoms.len()),
        };
        for (index, atom) in template.atoms.iter().enumerate() {
            let (first, sign) = match atom.role {
                // Keeping one of these gains, up to the value 1.
                Role::Power(_) | Role::Dissipative(_) => (
                    Unknown {
                        cost: -1.0,
                        low: 0.0,
                        high: 1.0,
                    },
                    Some(1.0),
                ),
                Role::Inequality => (sized, None),
                Role::Gram { row, column, .. } if row == column => {
                    (Unknown { low: 1.0, ..sized }, None)
                }
                Role::Gram { .. } | Role::Lower => (sized, Some(-1.0)),
            };
            parts.unknowns[index] = first;
            parts
                .second
                .push(sign.map(|sign| (parts.unknowns.len(), sign)));
            parts.unknowns.extend(sign.map(|_| sized));
        }
        parts
    }

    fn expand(&self, terms: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
        let mut expanded = Vec::with_capacity(2 * terms.size_hint().0.max(8));
        for (atom, c) in terms.filter(|term| term.1 != 0.0) {
            expanded.push((atom, c));
            expanded.extend(self.second[atom].map(|(part, sign)| (part, c * sign)));
        }
        expanded
    }

    fn coefficients(&self, values: &[f64]) -> Vec<f64> {
        let sum = |(first, second): (&f64, &Option<(usize, f64)>)| {
            first + second.map_or(0.0, |(part, sign)| sign * values[part])
        };
        values.iter().zip(&self.second).map(sum).collect()
    }
}

/// Coefficients that keep as many states and dissipative terms as possible. Each program takes its number of entries from `work`.
pub(super) fn solve(template: &Template, rows: &Rows, work: &mut usize) -> Option<Vec<f64>> {
    let mut parts = Parts::new(template);
    let equation = |row: &Vec<(usize, f64)>| {
        // Each row is scaled by its terms from V, so that a small coefficient still counts.
        let own = row
            .iter()
            .filter(|term| template.atoms[term.0].is_in_function());
        let scale = Some(own.fold(0.0, |largest: f64, term| largest.max(term.1.abs())))
            .filter(|&s| s > 0.0)
            .unwrap_or(1.0);
        let terms = parts.expand(row.iter().map(|&(atom, c)| (atom, c / scale)));
        (1e-100..1e100).contains(&scale).then_some(Constraint {
            terms,
            bound: 0.0,
            at_least: false,
        })
    };
    let equations = rows.iter().map(equation).collect::<Option<_>>()?;
    let mut program = LinearProgram::new(std::mem::take(&mut parts.unknowns), equations);
    let grams = [true, false].map(|function| entries(template, function).collect::<Vec<_>>());
    for _ in 0..MAX_CUT_ROUNDS {
        let known = program.constraints();
        *work = work.checked_sub(template.atoms.len() * (1 + known))?;
        let values = parts.coefficients(&program.solve()?);
        for gram in &grams {
            let Some(size) = gram.last().map(|entry| entry.1 + 1) else {
                continue;
            };
            let mut matrix = DMatrix::zeros(size, size);
            gram.iter().for_each(|&(index, i, j)| {
                (matrix[(i, j)], matrix[(j, i)]) = (values[index], values[index])
            });
            let eigen = matrix.try_symmetric_eigen(f64::EPSILON, 10_000)?;
            // The cut is uᵀ·G·u ≥ 1, for each unit eigenvector u that falls short.
            for u in (0..size)
                .filter(|&k| eigen.eigenvalues[k] < DEFINITE)
                .map(|k| eigen.eigenvectors.column(k))
            {
                let terms = gram
                    .iter()
                    .map(|&(index, i, j)| (index, u[i] * u[j] * if i == j { 1.0 } else { 2.0 }));
                program.add(Constraint {
                    terms: parts.expand(terms),
                    bound: 1.0,
                    at_least: true,
                });
            }
        }
        if program.constraints() == known {
            return Some(values);
        }
    }
    None
}
