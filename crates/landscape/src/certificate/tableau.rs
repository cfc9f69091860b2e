//! The dual simplex method with bounds, on a dense tableau.
//!
//! Every unknown starts at its cheaper bound, which is optimal if no constraint is broken. Each pivot mends a broken one
//! and keeps the point optimal, so a new constraint costs only a few more pivots.

use super::linear::{Constraint, Unknown};

/// A bound may be missed by this much.
const FEASIBLE: f64 = 1e-11;
/// An entry this much smaller than the largest of its row is no pivot.
const PIVOT: f64 = 1e-9;
/// Ratios within this fraction of the least are ties, which the larger pivot wins.
const TIE: f64 = 1e-9;
/// The pivots allowed for each row and each column.
const PATIENCE: usize = 4;

#[derive(Debug)]
pub(super) enum Outcome {
    Optimal(Vec<f64>),
    Infeasible,
    /// The method cycles, or rounding hides the answer.
    Stalled,
}

/// An unknown, or after those the left side of a constraint.
#[derive(Clone, Copy)]
struct Variable {
    index: usize,
    low: f64,
    high: f64,
    value: f64,
}

pub(super) struct Tableau {
    /// One for each column. Each is at a bound.
    free: Vec<Variable>,
    /// One for each row, which gives it in terms of the columns.
    basic: Vec<Variable>,
    entries: Vec<f64>,
    /// The reduced cost of each column.
    costs: Vec<f64>,
    /// The way in which each column's variable can leave its bound: 1, −1, or 0 if it is fixed.
    ways: Vec<f64>,
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target
        .iter_mut()
        .zip(source)
        .for_each(|(t, s)| *t += factor * s);
}

impl Tableau {
    pub(super) fn new(unknowns: &[Unknown]) -> Self {
        let start = |(index, u): (usize, &Unknown)| Variable {
            index,
            low: u.low,
            high: u.high,
            value: if u.cost < 0.0 { u.high } else { u.low },
        };
        Self {
            free: unknowns.iter().enumerate().map(start).collect(),
            basic: Vec::new(),
            entries: Vec::with_capacity(16 * unknowns.len()),
            costs: unknowns.iter().map(|u| u.cost).collect(),
            ways: unknowns
                .iter()
                .map(|u| if u.cost < 0.0 { -1.0 } else { 1.0 })
                .collect(),
        }
    }

    pub(super) fn add(&mut self, constraint: &Constraint) {
        let (width, mut value) = (self.free.len(), 0.0);
        self.entries.resize((self.basic.len() + 1) * width, 0.0);
        let (rows, row) = self.entries.split_at_mut(self.basic.len() * width);
        for &(unknown, c) in &constraint.terms {
            let is_it = |v: &Variable| v.index == unknown;
            let column = if is_it(&self.free[unknown]) {
                Some(unknown)
            } else {
                self.free.iter().position(is_it)
            };
            if let Some(j) = column {
                row[j] += c;
                value += c * self.free[j].value;
            } else if let Some(i) = self.basic.iter().position(is_it) {
                add_multiple(row, c, &rows[i * width..]);
                value += c * self.basic[i].value;
            }
        }
        let high = if constraint.at_least {
            f64::INFINITY
        } else {
            constraint.bound
        };
        self.basic.push(Variable {
            index: width + self.basic.len(),
            low: constraint.bound,
            high,
            value,
        });
    }

    /// The row whose variable is furthest outside its bounds, and the change that brings it back.
    fn broken(&self) -> Option<(usize, f64)> {
        let changes = self
            .basic
            .iter()
            .map(|v| (v.low - v.value).max(0.0) + (v.high - v.value).min(0.0));
        changes
            .enumerate()
            .filter(|c| c.1.abs() > FEASIBLE)
            .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    }

    /// The column that moves row `i` to this side at the least cost, or else what follows from having none.
    fn entering(&self, i: usize, side: f64) -> Result<usize, Outcome> {
        let row = &self.entries[i * self.free.len()..][..self.free.len()];
        let largest = row.iter().fold(
            0.0,
            |largest, t| if t.abs() > largest { t.abs() } else { largest },
        );
        let (mut best, mut least, mut pivot, mut strongest) = (None, f64::INFINITY, 0.0, 0.0);
        for (j, ((&t, &way), &cost)) in row.iter().zip(&self.ways).zip(&self.costs).enumerate() {
            let (pull, cost) = (t * way * side, cost.abs());
            strongest = if pull > strongest { pull } else { strongest };
            if (pull > PIVOT * largest) & (cost <= least * pull * (1.0 + TIE))
                && (pull > pivot || cost < least * pull * (1.0 - TIE))
            {
                (best, least, pivot) = (Some(j), cost / pull, pull);
            }
        }
        best.ok_or(if strongest <= 1e-4 * PIVOT * largest {
            Outcome::Infeasible
        } else {
            Outcome::Stalled
        })
    }

    /// Moves the variable of row `i` by `change`, to a bound, and exchanges it with that of column `j`.
    fn pivot(&mut self, i: usize, j: usize, change: f64) {
        let width = self.free.len();
        let (above, rest) = self.entries.split_at_mut(i * width);
        let (row, below) = rest.split_at_mut(width);
        let inverse = row[j].recip();
        row[j] = -1.0;
        row.iter_mut().for_each(|t| *t *= -inverse);
        let substitute = |other: &mut [f64]| {
            let factor = std::mem::take(&mut other[j]);
            if factor != 0.0 {
                add_multiple(other, factor, row);
            }
            factor
        };
        substitute(&mut self.costs);
        for (k, other) in above
            .chunks_exact_mut(width)
            .chain(below.chunks_exact_mut(width))
            .enumerate()
        {
            self.basic[k + usize::from(k >= i)].value += substitute(other) * change * inverse;
        }
        let leaving = &mut self.basic[i];
        leaving.value = if change > 0.0 {
            leaving.low
        } else {
            leaving.high
        };
        self.ways[j] = if leaving.low == leaving.high {
            0.0
        } else {
            change.signum()
        };
        self.free[j].value += change * inverse;
        std::mem::swap(leaving, &mut self.free[j]);
    }

    pub(super) fn solve(&mut self) -> Outcome {
        for _ in 0..=PATIENCE * (self.free.len() + self.basic.len()) {
            let Some((i, change)) = self.broken() else {
                let mut values = vec![0.0; self.free.len() + self.basic.len()];
                self.free
                    .iter()
                    .chain(&self.basic)
                    .for_each(|v| values[v.index] = v.value);
                values.truncate(self.free.len());
                return Outcome::Optimal(values);
            };
            match self.entering(i, change.signum()) {
                Ok(j) => self.pivot(i, j, change),
                Err(Outcome::Infeasible) if change.abs() < 1e4 * FEASIBLE => break,
                Err(outcome) => return outcome,
            }
        }
        Outcome::Stalled
    }
}
