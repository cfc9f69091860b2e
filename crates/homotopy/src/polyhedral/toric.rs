//! The homotopy `Σ c·x^a·exp(−σ·height(a))` from the binomial system of a mixed cell to the random system at `σ = 0`.
//!
//! The heights of one cell differ by orders of magnitude, so `σ = exp(span·t) − 1` gives each order the same time.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use blowup_poly::{Budget, Interrupted, Polynomial};
use num_complex::Complex64;

use super::RandomTerm;
use super::cells::MixedCell;
use crate::tracker::{Homotopy, Point};
use crate::{Complex, Program, Real};

/// At the start, the terms outside the cell are damped by at least the exponential of this.
const DAMPING: f64 = 12.0;
/// The largest height is scaled to this.
const HIGHEST: f64 = 0.25;

pub(super) struct Toric<'a> {
    system: &'a [Vec<RandomTerm>],
    cells: &'a [MixedCell],
    /// The monomial of each term.
    monomials: Program,
}

/// `exp(sign·z)` for `z ≥ 0`, to seven digits up to `z = 10`. It never falls to the slow subnormal numbers.
#[inline(always)]
fn exponential<R: Real>(z: R, sign: f64) -> R {
    let one = R::constant(1.0, 0.0);
    let small = z * R::constant(1.0 / 64.0, 0.0);
    let mut value = R::constant(1.0 / 720.0, 0.0);
    for factorial in [120.0, 24.0, 6.0, 2.0, 1.0, 1.0] {
        value = value * small + R::constant(1.0 / factorial, 0.0);
    }
    if sign < 0.0 {
        value = one / value;
    }
    for _ in 0..3 {
        value = value * value;
        value = value * value + R::constant(1e-60, 0.0);
    }
    value
}

/// The `volume` solutions of `edges·θ ≡ 0` modulo one, times the volume. The adjugate's columns generate them.
fn rotations(cell: &MixedCell) -> BTreeSet<Vec<i64>> {
    let n = cell.edges.len();
    let mut group = BTreeSet::from([vec![0; n]]);
    let mut open = vec![vec![0; n]];
    while let Some(element) = open.pop().filter(|_| group.len() < cell.volume) {
        for column in cell.adjugate.chunks_exact(n) {
            let sums = element.iter().zip(column).map(|(a, b)| a + b);
            let next: Vec<i64> = sums.map(|sum| sum.rem_euclid(cell.volume as i64)).collect();
            if group.insert(next.clone()) {
                open.push(next);
            }
        }
    }
    debug_assert_eq!(group.len(), cell.volume);
    group
}

impl<'a> Toric<'a> {
    pub(super) fn new(
        system: &'a [Vec<RandomTerm>],
        cells: &'a [MixedCell],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let terms = system.iter().flatten();
        let monomials: Vec<Polynomial> = terms.map(|term| term.monomial.clone().into()).collect();
        Ok(Self {
            system,
            cells,
            monomials: Program::new_within(&monomials, system.len(), budget)?,
        })
    }

    /// The solutions of all binomial systems. Each carries the number of its cell after the unknowns.
    pub(super) fn starts(&self, budget: &Budget) -> Result<Vec<Point>, Interrupted> {
        let n = self.system.len();
        let mut starts = Vec::new();
        for (number, cell) in self.cells.iter().enumerate() {
            budget.spend(16 * n * n * cell.volume)?;

            let mut logarithm = vec![Complex64::ZERO; n];
            for (i, &[a, b]) in cell.edges.iter().enumerate() {
                let right = (-self.system[i][a].coefficient / self.system[i][b].coefficient).ln();
                for (entry, &minor) in logarithm.iter_mut().zip(&cell.adjugate[i * n..]) {
                    *entry += right * minor as f64;
                }
            }

            for rotation in rotations(cell) {
                let coordinates = logarithm.iter().zip(rotation).map(|(logarithm, turns)| {
                    ((logarithm + Complex64::I * TAU * turns as f64) / cell.volume as f64).exp()
                });
                starts.push(coordinates.chain([(number as f64).into()]).collect());
            }
        }
        Ok(starts)
    }
}

/// The working space holds the span, each term's height, the monomials, the reciprocals, and the registers.
impl Homotopy for Toric<'_> {
    fn unknowns(&self) -> usize {
        self.system.len()
    }

    fn scratch(&self) -> usize {
        1 + 2 * self.monomials.outputs() + self.unknowns() + self.monomials.registers()
    }

    #[inline(always)]
    fn enter<R: Real>(&self, start: &[Complex64], lane: usize, scratch: &mut [Complex<R>]) {
        let heights = &self.cells[start[self.unknowns()].re as usize].heights;
        let highest = heights.iter().copied().fold(1.0, f64::max);
        let positive = heights.iter().copied().filter(|&height| height > 0.0);
        let lowest = positive.fold(highest, f64::min);

        let unit = HIGHEST / highest;
        let span = (DAMPING / (lowest * unit)).ln_1p();
        scratch[0].copy_lane(&Complex::real(span), lane);
        for (entry, height) in scratch[1..].iter_mut().zip(heights) {
            entry.copy_lane(&Complex::real(height * unit), lane);
        }
    }

    #[inline(always)]
    fn evaluate<R: Real>(
        &self,
        x: &[Complex<R>],
        t: Complex<R>,
        scratch: &mut [Complex<R>],
        rows: &mut [Complex<R>],
    ) {
        let n = self.unknowns();
        let span = scratch[0].re;
        let (heights, rest) = scratch[1..].split_at_mut(self.monomials.outputs());
        let (values, rest) = rest.split_at_mut(self.monomials.outputs());
        let (reciprocals, registers) = rest.split_at_mut(n);
        registers[1..=n].copy_from_slice(x);
        self.monomials.evaluate(registers, values);
        for (reciprocal, x) in reciprocals.iter_mut().zip(x) {
            *reciprocal = x.recip();
        }

        let growth = exponential(span * t.re, 1.0);
        let sigma = growth - R::constant(1.0, 0.0);
        for (value, height) in values.iter_mut().zip(&*heights) {
            *value = value.scale(exponential(sigma * height.re, -1.0));
        }

        let mut place = 0;
        for (equation, row) in self.system.iter().zip(rows.chunks_exact_mut(n + 2)) {
            row.fill(Complex::real(0.0));
            for term in equation {
                let value = values[place] * Complex::splat(term.coefficient);
                for power in term.monomial.powers() {
                    let exponent = R::constant(power.exponent().into(), 0.0);
                    row[power.variable()] = row[power.variable()] + value.scale(exponent);
                }
                row[n] = row[n] + value;
                row[n + 1] = row[n + 1] - value.scale(heights[place].re);
                place += 1;
            }
            for (entry, &reciprocal) in row.iter_mut().zip(&*reciprocals) {
                *entry = *entry * reciprocal;
            }
            row[n + 1] = row[n + 1].scale(span * growth);
        }
    }
}
