//! Real root isolation by Descartes' rule of signs and bisection, for exact or enclosed coefficients.

use std::sync::Arc;

use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use crate::budget::unlimited;
use crate::number::dyadic;
use crate::univariate::PARALLEL_DEGREE;
use crate::{Ball, Budget, Integer, Interrupted, Rational, RealRoot, Sign, Univariate};

/// An open interval that holds exactly one root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bracket {
    /// The lower end.
    pub low: Rational,
    /// The upper end.
    pub high: Rational,
}

/// A polynomial, rescaled so that the cell `(index, index + 1) / 2^bits` is `(0, 1)`.
#[derive(Clone)]
struct Cell {
    centres: Vec<Integer>,
    /// Error bounds of the coefficients; empty when they are exact.
    radii: Vec<Integer>,
    index: Integer,
    bits: i64,
}

/// Replaces `p(x)` by `p(x + 1)`.
fn taylor_shift(p: &mut [Integer], budget: &Budget) -> Result<(), Interrupted> {
    let height = p.iter().map(Integer::bits).max().unwrap_or(0);
    for start in (0..p.len()).rev() {
        budget.spend((p.len() - start) * (1 + height as usize / 64))?;
        for i in start + 1..p.len() {
            let (low, high) = p.split_at_mut(i);
            low[i - 1] += &high[0];
        }
    }
    Ok(())
}

/// Replaces `p(x)` by `p(−x)`.
fn mirror(p: &mut [Integer]) {
    for coefficient in p.iter_mut().skip(1).step_by(2) {
        *coefficient = -std::mem::take(coefficient);
    }
}

/// Replaces `p(x)` by a positive multiple of `p(2^power · x)`.
fn rescale(p: &mut [Integer], power: i64) {
    let degree = p.len() as i64 - 1;
    p.iter_mut().zip(0..).for_each(|(c, i)| {
        *c <<= if power >= 0 {
            power * i
        } else {
            power * (i - degree)
        }
    });
}

/// Every root is below `2^result` in size (Fujiwara's bound).
fn root_bound(sizes: &[u64], lead: u64) -> i64 {
    let bound = |(&size, gap): (&u64, i64)| {
        (size > 0).then(|| (size as i64 - lead as i64 + gap).div_euclid(gap))
    };
    sizes
        .iter()
        .rev()
        .zip(0..)
        .skip(1)
        .filter_map(bound)
        .max()
        .unwrap_or(0)
        + 2
}

impl Cell {
    fn apply(mut self, transform: impl Fn(&mut [Integer])) -> Self {
        transform(&mut self.centres);
        transform(&mut self.radii);
        self
    }

    /// Moves the origin by one to the right.
    fn shifted(mut self, budget: &Budget) -> Result<Self, Interrupted> {
        taylor_shift(&mut self.centres, budget)?;
        taylor_shift(&mut self.radii, budget)?;
        Ok(self)
    }

    fn sign(&self, i: usize) -> Option<Sign> {
        let known = self
            .radii
            .get(i)
            .is_none_or(|radius| self.centres[i].magnitude() > radius.magnitude());
        known.then(|| Sign::of(&self.centres[i]))
    }

    /// The sign changes of the coefficients, or 2 if a sign is unknown.
    fn variations(&self) -> usize {
        let signs: Option<Vec<Sign>> = (0..self.centres.len()).map(|i| self.sign(i)).collect();
        signs.map_or(2, |mut signs| {
            signs.retain(|&s| s != Sign::Zero);
            signs.dedup();
            signs.len().saturating_sub(1)
        })
    }

    /// A bound on the number of roots in the cell, which is exact when it is 0 or 1.
    fn root_count(&self, budget: &Budget) -> Result<usize, Interrupted> {
        if self.variations() == 0 {
            return Ok(0);
        }
        let reversed = self.clone().apply(<[Integer]>::reverse);
        Ok(reversed.shifted(budget)?.variations())
    }

    /// The right half, then the left.
    fn halves(mut self, budget: &Budget) -> Result<[Self; 2], Interrupted> {
        self.index *= 2;
        self.bits += 1;
        let left = self.apply(|p| rescale(p, -1));

        let mut right = left.clone().shifted(budget)?;
        right.index += 1;
        Ok([right, left])
    }
}

impl Univariate {
    /// The distinct real roots, in increasing order. The zero polynomial gives none.
    pub fn real_roots(&self) -> Vec<RealRoot> {
        unlimited(|budget| self.real_roots_within(budget))
    }

    /// [`real_roots`](Self::real_roots) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn real_roots_within(&self, budget: &Budget) -> Result<Vec<RealRoot>, Interrupted> {
        self.squarefree_part_within(budget)?
            .simple_real_roots(budget)
    }

    /// The roots of `a·x² + b·x + c`, by an integer square root. Arrangements of conics have thousands.
    fn quadratic_roots(&self, a: &Integer, b: &Integer, c: &Integer) -> Vec<RealRoot> {
        let (discriminant, vertex, width): (Integer, Integer, Integer) =
            (b * b - a * c * 4, -b * a.signum(), a.abs() * 2);
        if !discriminant.is_positive() {
            return Vec::new();
        }
        let bits = 64 + (width.bits() as i64 - discriminant.bits() as i64 / 2).max(0);
        let (scaled, polynomial) = (discriminant << (2 * bits), Arc::new(self.primitive()));
        let (root, vertex) = (scaled.sqrt(), vertex << bits);
        if &root * &root == scaled {
            return [&vertex - &root, vertex + root]
                .iter()
                .map(|top| crate::number::ratio(top, &(&width << bits)).into())
                .collect();
        }
        let floor = |top: Integer| num_integer::Integer::div_floor(&top, &width);
        [&vertex - &root - 1, vertex + root]
            .map(|top| RealRoot::isolated(polynomial.clone(), floor(top), bits))
            .into()
    }

    /// The real roots of a square-free polynomial, in increasing order. With a repeated real root,
    /// the search may last until the budget runs out: [`real_roots`](Self::real_roots) takes any.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn simple_real_roots(&self, budget: &Budget) -> Result<Vec<RealRoot>, Interrupted> {
        budget.spend_on_product(self.height(), self.height())?;
        match self.coefficients() {
            [] | [_] => return Ok(Vec::new()),
            [constant, lead] => return Ok(vec![crate::number::ratio(&-constant, lead).into()]),
            [c, b, a] => return Ok(self.quadratic_roots(a, b, c)),
            _ => {}
        }

        let mut pieces = self.half_lines(budget)?;
        while pieces.iter().any(|piece| matches!(piece, Piece::Open(_))) {
            budget.check()?;
            // The cells of one depth are independent, and for a high degree each is worth a thread.
            let examine = |piece: Piece| piece.examine(budget);
            let examined: Result<Vec<_>, _> = match self.degree() {
                PARALLEL_DEGREE.. => pieces
                    .into_par_iter()
                    .with_max_len(1)
                    .map(examine)
                    .collect(),
                _ => pieces.into_iter().map(examine).collect(),
            };
            pieces = examined?.into_iter().flatten().collect();
        }

        // An end of a cell must not be a root, so the roots that were met exactly are divided out.
        let mut deflated = self.clone();
        for piece in &pieces {
            if let Piece::Exact(root) = piece {
                let factor = Self::from_iter([-root.numer(), root.denom().clone()]);
                let quotient = deflated.exact_div_within(&factor, budget)?;
                deflated = quotient.expect("a root gives a factor");
            }
        }

        let deflated = Arc::new(deflated);
        let root = |piece: Piece| match piece {
            Piece::Exact(root) => root.into(),
            Piece::Isolating(cell) | Piece::Open(cell) => {
                RealRoot::isolated(deflated.clone(), cell.index, cell.bits)
            }
        };
        debug_assert!(pieces.len() <= self.degree());
        Ok(pieces.into_iter().map(root).collect())
    }

    /// The cells on the two sides of zero, which reach past every root.
    fn half_lines(&self, budget: &Budget) -> Result<Vec<Piece>, Interrupted> {
        let sizes: Vec<u64> = self.coefficients().iter().map(Integer::bits).collect();
        let bound = root_bound(&sizes, sizes[self.degree()]);
        let added_bits = sizes
            .len()
            .pow(2)
            .saturating_mul(bound.unsigned_abs() as usize)
            / 2;
        budget.admit_table(added_bits / 8)?;

        let unscaled = Cell {
            centres: self.coefficients().to_vec(),
            radii: Vec::new(),
            index: Integer::zero(),
            bits: -bound,
        };
        let positive = unscaled.apply(|p| rescale(p, bound));

        let mut negative = positive
            .clone()
            .apply(mirror)
            .shifted(budget)?
            .apply(mirror);
        negative.index = -Integer::one();
        Ok(vec![Piece::Open(negative), Piece::Open(positive)])
    }
}

/// A stretch of the real line that holds roots, or may.
enum Piece {
    Exact(Rational),
    Isolating(Cell),
    Open(Cell),
}

impl Piece {
    /// What is known after one more step, from left to right.
    fn examine(self, budget: &Budget) -> Result<Vec<Self>, Interrupted> {
        let Self::Open(mut cell) = self else {
            return Ok(vec![self]);
        };
        let mut pieces = Vec::new();
        if cell.centres[0].is_zero() {
            pieces.push(Self::Exact(dyadic(&cell.index, cell.bits)));
            cell.centres.remove(0);
        }
        match cell.root_count(budget)? {
            0 => {}
            1 => pieces.push(Self::Isolating(Cell {
                centres: Vec::new(),
                ..cell
            })),
            _ => pieces.extend(cell.halves(budget)?.into_iter().rev().map(Self::Open)),
        }
        Ok(pieces)
    }
}

/// Brackets the real roots of a square-free polynomial whose coefficients are only enclosed, in
/// increasing order and each at most `2^-resolution` wide. `None` asks for more precise coefficients.
///
/// Bisection points are offset by an amount that depends on the precision, so a rational root that
/// falls on one is missed by the next attempt.
pub fn isolate_enclosed(coefficients: &[Ball], resolution: u32) -> Option<Vec<Bracket>> {
    unlimited(|budget| isolate_enclosed_within(coefficients, resolution, budget))
}

/// [`isolate_enclosed`] under a budget. Both give `None` unless all coefficients have the same
/// positive number of bits.
///
/// # Errors
/// If the budget runs out.
pub fn isolate_enclosed_within(
    coefficients: &[Ball],
    resolution: u32,
    budget: &Budget,
) -> Result<Option<Vec<Bracket>>, Interrupted> {
    let Some(lead) = coefficients.last() else {
        return Ok(None);
    };
    let least_lead = lead.centre.abs() - &lead.radius;
    let same_precision = coefficients.iter().all(|c| c.bits == lead.bits);
    if !least_lead.is_positive() || lead.bits == 0 || !same_precision {
        return Ok(None);
    }

    let sizes: Vec<u64> = coefficients
        .iter()
        .map(|c| (c.centre.abs() + &c.radius).bits())
        .collect();
    let bound = root_bound(&sizes, least_lead.bits()).max(0);
    let window = Window::new(bound, lead.bits);

    let mut brackets = Vec::new();
    let mut stack = vec![window.cell(coefficients, budget)?];
    while let Some(cell) = stack.pop() {
        if cell.sign(0).is_none() || cell.bits >= bound + i64::from(lead.bits) {
            return Ok(None);
        }
        match cell.root_count(budget)? {
            0 => {}
            1 if cell.bits >= bound + 2 + i64::from(resolution) => brackets.push(Bracket {
                low: window.place(&cell.index, cell.bits),
                high: window.place(&(cell.index + 1), cell.bits),
            }),
            _ => stack.extend(cell.halves(budget)?),
        }
    }
    Ok(Some(brackets))
}

/// The interval `(start, start + width) / stretch`: a little wider than a bound, and off centre.
struct Window {
    start: Integer,
    width: Integer,
    stretch: Integer,
}

impl Window {
    fn new(bound: i64, precision: u32) -> Self {
        let stretch = 2 * precision.ilog2() + 1;
        Self {
            start: -(Integer::from(stretch + 1) << bound),
            width: Integer::from(2 * stretch + 3) << bound,
            stretch: stretch.into(),
        }
    }

    /// The point at `index / 2^bits` of the way through.
    fn place(&self, index: &Integer, bits: i64) -> Rational {
        (dyadic(&(index * &self.width), bits) + &self.start) / &self.stretch
    }

    /// The whole window as a cell.
    fn cell(&self, coefficients: &[Ball], budget: &Budget) -> Result<Cell, Interrupted> {
        let centres: Vec<_> = coefficients.iter().map(|c| &c.centre).collect();
        let radii: Vec<_> = coefficients.iter().map(|c| &c.radius).collect();
        Ok(Cell {
            centres: self.substitute(&centres, self.start.clone(), budget)?,
            radii: self.substitute(&radii, self.start.abs(), budget)?,
            index: Integer::zero(),
            bits: 0,
        })
    }

    /// The coefficients of `stretch^degree · p((start + width·x) / stretch)`.
    fn substitute(
        &self,
        p: &[&Integer],
        start: Integer,
        budget: &Budget,
    ) -> Result<Vec<Integer>, Interrupted> {
        let line = Univariate::from_iter([start, self.width.clone()]);
        let mut sum = Univariate::default();
        let mut scale = Integer::one();

        for &coefficient in p.iter().rev() {
            let constant = Univariate::from_iter([coefficient.clone()]);
            sum = sum.times_within(&line, budget)?;
            sum = sum.plus_multiple(&scale, &constant);
            scale *= &self.stretch;
        }

        let mut coefficients = sum.coefficients().to_vec();
        coefficients.resize(p.len(), Integer::zero());
        Ok(coefficients)
    }
}
