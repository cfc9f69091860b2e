//! The equations over one step, in units in which doubles can hold them.
//!
//! Each state is measured by its own size, and time by the step's length. A state that keeps its
//! sign is followed by its logarithm, so it may decay as far as it likes and still come back. The
//! unknowns are the changes since the step's start, and obey `mass_i · d_i' = force_i(d)`.

use super::equations::{Row, Term};
use super::wide::Wide;
use crate::flow::{product, slope};
use crate::sparse::SparseMatrix;

/// Neither method looks at the very end of a step. Both look this far into it.
const LAST_LOOK: f64 = 11.0 / 12.0;
/// Terms may grow by this factor after that. A steeper wall could be missed by the error estimate.
const STEEPEST: f64 = 16.0;
/// A state is held at this exponent if it decays further, where exponents are still exact.
const LEAST_EXPONENT: f64 = -1e15;

/// Whether a state has decayed so far that its size is no longer followed.
pub(super) fn is_extinct(state: Wide) -> bool {
    state.exponent() <= LEAST_EXPONENT
}

struct Equation<'a> {
    terms: &'a [Term],
    coefficients: Vec<f64>,
    /// At most 1. It is small where the state could change much faster than the step is long.
    mass: f64,
    is_logarithmic: bool,
}

impl Equation<'_> {
    fn values(&self, point: &[f64]) -> impl Iterator<Item = f64> {
        let terms = self.terms.iter().zip(&self.coefficients);
        terms.map(|(term, coefficient)| coefficient * product(&term.monomial, point))
    }
}

pub(super) struct Frame<'a> {
    equations: Vec<Equation<'a>>,
    units: Vec<Wide>,
    /// The state at the step's start, in those units.
    start: Vec<f64>,
}

impl<'a> Frame<'a> {
    /// The frame for a step of this `length`. A state below its floor is measured by the floor.
    pub(super) fn new(rows: &'a [Row], state: &[Wide], floors: &[Wide], length: Wide) -> Self {
        let unit = |i: usize| {
            if rows[i].keeps_sign() && !state[i].is_zero() {
                return state[i];
            }
            Wide::two_to(state[i].abs().max(floors[i]).exponent())
        };
        let units: Vec<Wide> = (0..rows.len()).map(unit).collect();

        let mut equations = Vec::with_capacity(rows.len());
        let mut values = Vec::new();
        for (row, &unit) in rows.iter().zip(&units) {
            let terms = match &row.per_capita {
                Some(_) if is_extinct(unit) => &[][..],
                Some(per_capita) => per_capita,
                None => &row.terms,
            };
            let factor = if row.keeps_sign() {
                length
            } else {
                length / unit
            };
            values.clear();
            values.extend(terms.iter().map(|term| term.value(&units) * factor));

            let top = values.iter().map(|x| x.exponent()).fold(0.0, f64::max);
            let mass = Wide::two_to(-top);
            equations.push(Equation {
                terms,
                coefficients: values.iter().map(|&x| (x * mass).to_f64()).collect(),
                mass: mass.to_f64(),
                is_logarithmic: row.keeps_sign(),
            });
        }

        let start = state.iter().zip(&units).map(|(&x, &unit)| x / unit);
        Self {
            start: start.map(Wide::to_f64).collect(),
            equations,
            units,
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.equations.len()
    }

    pub(super) fn mass(&self, state: usize) -> f64 {
        self.equations[state].mass
    }

    /// Writes the states after a change, in the frame's units, to `point`.
    fn place(&self, change: &[f64], point: &mut [f64]) {
        for (i, equation) in self.equations.iter().enumerate() {
            point[i] = if equation.is_logarithmic {
                change[i].exp()
            } else {
                self.start[i] + change[i]
            };
        }
    }

    /// Writes the forces after a change to `forces`. `point` is room to work in.
    pub(super) fn forces(&self, change: &[f64], point: &mut [f64], forces: &mut [f64]) {
        self.place(change, point);
        for (equation, force) in self.equations.iter().zip(forces) {
            *force = equation.values(point).sum();
        }
    }

    /// The sum of the sizes of each equation's terms, after a change.
    pub(super) fn magnitudes(&self, change: &[f64]) -> Vec<f64> {
        let mut point = vec![0.0; self.dimension()];
        self.place(change, &mut point);
        let magnitude = |equation: &Equation| equation.values(&point).map(f64::abs).sum();
        self.equations.iter().map(magnitude).collect()
    }

    /// Minus the derivative of the forces at the start.
    pub(super) fn stiffness(&self) -> SparseMatrix {
        let mut stiffness = SparseMatrix::zero(self.dimension());
        for (row, equation) in self.equations.iter().enumerate() {
            for (term, coefficient) in equation.terms.iter().zip(&equation.coefficients) {
                for column in term.monomial.powers().iter().map(|p| p.variable()) {
                    let slope = slope(&term.monomial, column, &self.start);
                    stiffness.add(row, column, -coefficient * slope);
                }
            }
        }
        stiffness
    }

    /// The change of a state that errors of relative size 1 in its terms would cause. Where large
    /// terms cancel, rounding allows no more accuracy than a small multiple of this.
    pub(super) fn noise(&self, state: usize) -> f64 {
        let equation = &self.equations[state];
        let mut damping = 0.0;
        for (term, coefficient) in equation.terms.iter().zip(&equation.coefficients) {
            damping += coefficient * slope(&term.monomial, state, &self.start);
        }
        let magnitude: f64 = equation.values(&self.start).map(f64::abs).sum();
        magnitude / (equation.mass + damping.abs())
    }

    /// What the error of a state's change is measured against.
    pub(super) fn size(&self, state: usize, change: f64) -> f64 {
        if self.equations[state].is_logarithmic {
            return change.abs().max(1.0);
        }
        (self.start[state] + change).abs().max(1.0)
    }

    /// Whether no term comes out of nowhere at the very end of the step.
    pub(super) fn ends_gently(&self, change: &[f64]) -> bool {
        let shorter: Vec<f64> = change.iter().map(|d| LAST_LOOK * d).collect();
        let seen = self.magnitudes(&shorter);
        let unseen = self.magnitudes(change);
        (0..self.dimension()).all(|i| unseen[i] <= STEEPEST * seen[i] + f64::EPSILON * self.mass(i))
    }

    /// The state after a change.
    pub(super) fn state(&self, change: &[f64]) -> Vec<Wide> {
        let moved = |i: usize| {
            let unit = self.units[i];
            if !self.equations[i].is_logarithmic || self.start[i] == 0.0 {
                return unit * (self.start[i] + change[i]);
            }
            if change[i].abs() < 0.5 {
                return unit + unit * change[i].exp_m1();
            }
            let least = 2.0 * LEAST_EXPONENT;
            unit * Wide::exp(change[i].max(least))
        };
        (0..self.dimension()).map(moved).collect()
    }
}
