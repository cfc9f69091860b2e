//! The weights for which all walls are quasi-homogeneous, and the variables that they can fix.

use blowup_poly::{Monomial, Polynomial, Rational};
use num_traits::{ToPrimitive, Zero};

use super::group::Group;

/// Larger weights are not used to remove a variable, so that weighted degrees cannot overflow.
const MAX_WEIGHT: i64 = 1 << 16;

pub(super) struct Scaling {
    /// Variables whose sizes the scalings change independently.
    pub(super) variables: Vec<usize>,
    /// The scalings of those of them for which all weights are integers.
    integral: Vec<Weights>,
}

/// The weights of a scaling: 1 for this variable, and 0 for the other scaled ones.
struct Weights {
    variable: usize,
    of: Vec<i64>,
}

/// A row of a reduced echelon form.
struct Row {
    pivot: usize,
    entries: Vec<Rational>,
}

impl Row {
    fn clear_pivot_in(&self, other: &mut [Rational]) {
        let factor = other[self.pivot].clone();
        if factor.is_zero() {
            return;
        }
        for (entry, own) in other.iter_mut().zip(&self.entries) {
            if !own.is_zero() {
                *entry -= &factor * own;
            }
        }
    }
}

impl Scaling {
    /// Scales the variables of high degree, which would be the dearest to eliminate.
    pub(super) fn new(group: &Group) -> Self {
        let dimension = group.variables.len();
        let mut columns: Vec<usize> = (0..dimension).collect();
        columns.sort_by_cached_key(|&v| {
            let degrees = group.walls.iter().map(|wall| wall.polynomial.degree_in(v));
            (
                degrees.clone().max(),
                group.part.sign(v).is_some(),
                degrees.sum::<u32>(),
            )
        });

        let rows = exponent_differences(group, &columns);
        columns.retain(|&v| rows.iter().all(|row| row.pivot != v));

        let weights = columns.iter().map(|&v| Weights::new(v, &rows, dimension));
        Self {
            integral: weights.flatten().collect(),
            variables: columns,
        }
    }

    /// Sets the variables with integer weights to 1. No two terms of a quasi-homogeneous
    /// polynomial merge, so this commutes with resultants and keeps factors irreducible.
    pub(super) fn fix(&self, polynomial: &Polynomial) -> Polynomial {
        let stays = |v: usize| self.integral.iter().all(|weights| weights.variable != v);
        polynomial.map_monomials(|monomial| Some(monomial.retain(stays)))
    }

    /// Undoes [`fix`](Self::fix), up to a monomial and a constant.
    pub(super) fn restore(&self, polynomial: &Polynomial) -> Polynomial {
        let mut restored = polynomial.clone();
        for weights in &self.integral {
            let degree = |monomial: &Monomial| monomial.weighted_degree(&weights.of);
            let top = restored.monomials().map(degree).max().unwrap_or(0);

            restored = restored.map_monomials(|monomial| {
                let missing = (top - degree(monomial)) as u32;
                Some(monomial.times(&Monomial::power(weights.variable, missing)))
            });
        }
        restored.primitive()
    }
}

impl Weights {
    fn new(variable: usize, rows: &[Row], dimension: usize) -> Option<Self> {
        let mut of = vec![0; dimension];
        of[variable] = 1;

        for row in rows {
            let entry = &row.entries[variable];
            let weight = entry.to_integer().to_i64()?;
            if !entry.is_integer() || weight.abs() > MAX_WEIGHT {
                return None;
            }
            of[row.pivot] = -weight;
        }
        Some(Self { variable, of })
    }
}

/// The reduced echelon form of the differences of exponents within each wall. Pivots come as early
/// among the `columns` as they can.
fn exponent_differences(group: &Group, columns: &[usize]) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();

    for wall in &group.walls {
        let monomials: Vec<&Monomial> = wall.polynomial.monomials().collect();
        for pair in monomials.windows(2) {
            if rows.len() == columns.len() {
                return rows;
            }

            let difference = |v| i64::from(pair[0].exponent(v)) - i64::from(pair[1].exponent(v));
            let mut entries: Vec<Rational> = (0..columns.len())
                .map(|v| Rational::from_integer(difference(v).into()))
                .collect();
            for row in &rows {
                row.clear_pivot_in(&mut entries);
            }

            let Some(&pivot) = columns.iter().find(|&&v| !entries[v].is_zero()) else {
                continue;
            };
            let entries = entries.iter().map(|x| x / &entries[pivot]).collect();
            let new = Row { pivot, entries };
            for row in &mut rows {
                new.clear_pivot_in(&mut row.entries);
            }
            rows.push(new);
        }
    }
    rows
}
