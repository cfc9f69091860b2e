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
fn taylor_shift(p: &mut [Integer]) {
    for start in (0..p.len()).rev() {
        for i in start + 1..p.len() {
            let (low, high) = p.split_at_mut(i);
            low[i - 1] += &high[0];
        }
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
    fn root_count(&self) -> usize {
        if self.variations() == 0 {
            return 0;
        }
        self.clone()
            .apply(<[Integer]>::reverse)
            .apply(taylor_shift)
            .variations()
    }

    fn halves(self) -> [Self; 2] {
        let left = Self {
            index: self.index * 2,
            bits: self.bits + 1,
            ..self
        }
        .apply(|p| rescale(p, -1));
        [
            Self {
                index: &left.index + 1,
                ..left.clone()
            }
            .apply(taylor_shift),
            left,
        ]
    }
}

impl Univariate {
    /// The distinct real roots, in increasing order. The zero polynomial gives none.
    pub fn real_roots(&self) -> Vec<RealRoot> {
        unlimited(|budget| self.squarefree_part().simple_real_roots(budget))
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

    /// The real roots of a square-free polynomial, in increasing order.
    pub fn simple_real_roots(&self, budget: &Budget) -> Result<Vec<RealRoot>, Interrupted> {
        match self.coefficients() {
            [] | [_] => return Ok(Vec::new()),
            [constant, lead] => return Ok(vec![crate::number::ratio(&-constant, lead).into()]),
            [c, b, a] => return Ok(self.quadratic_roots(a, b, c)),
            _ => {}
        }
        let sizes: Vec<u64> = self.coefficients().iter().map(Integer::bits).collect();
        let bound = root_bound(&sizes, sizes[self.degree()]);
        let positive = Cell {
            centres: self.coefficients().to_vec(),
            radii: vec![],
            index: Zero::zero(),
            bits: -bound,
        };
        let positive = positive.apply(|p| rescale(p, bound));
        let mirror = |p: &mut [Integer]| p.iter_mut().skip(1).step_by(2).for_each(|c| *c = -&*c);
        let negative = Cell {
            index: -Integer::one(),
            ..positive.clone()
        }
        .apply(mirror)
        .apply(taylor_shift)
        .apply(mirror);
        // The cells of one depth are independent, and for a high degree each is worth a thread.
        let mut pieces = vec![Piece::Open(negative), Piece::Open(positive)];
        while pieces.iter().any(|piece| matches!(piece, Piece::Open(_))) {
            budget.check()?;
            pieces = match self.degree() {
                PARALLEL_DEGREE.. => pieces
                    .into_par_iter()
                    .with_max_len(1)
                    .flat_map_iter(Piece::examine)
                    .collect(),
                _ => pieces.into_iter().flat_map(Piece::examine).collect(),
            };
        }
        let deflate = |p: Self, piece: &Piece| match piece {
            Piece::Exact(root) => p
                .exact_div(&Self::from_iter([-root.numer(), root.denom().clone()]))
                .expect("a root gives a factor"),
            _ => p,
        };
        let deflated = Arc::new(pieces.iter().fold(self.clone(), deflate));
        let root = |piece: Piece| match piece {
            Piece::Exact(root) => root.into(),
            Piece::Isolating(cell) | Piece::Open(cell) => {
                RealRoot::isolated(deflated.clone(), cell.index, cell.bits)
            }
        };
        Ok(pieces.into_iter().map(root).collect())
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
    fn examine(self) -> Vec<Self> {
        let Self::Open(mut cell) = self else {
            return vec![self];
        };
        let mut pieces = Vec::new();
        if cell.centres[0].is_zero() {
            pieces.push(Self::Exact(dyadic(&cell.index, cell.bits)));
            cell.centres.remove(0);
        }
        match cell.root_count() {
            0 => {}
            1 => pieces.push(Self::Isolating(Cell {
                centres: Vec::new(),
                ..cell
            })),
            _ => pieces.extend(cell.halves().into_iter().rev().map(Self::Open)),
        }
        pieces
    }
}

/// Brackets the real roots of a square-free polynomial whose coefficients are only enclosed, in
/// increasing order and each at most `2^-resolution` wide. `None` asks for more precise coefficients.
///
/// Bisection points are offset by an amount that depends on the precision, so a rational root that
/// falls on one is missed by the next attempt.
pub fn isolate_enclosed(coefficients: &[Ball], resolution: u32) -> Option<Vec<Bracket>> {
    let lead = coefficients.last()?;
    let least = Some(lead.centre.abs() - &lead.radius).filter(Signed::is_positive)?;
    let sizes: Vec<u64> = coefficients
        .iter()
        .map(|c| (c.centre.abs() + &c.radius).bits())
        .collect();
    let bound = root_bound(&sizes, least.bits()).max(0);
    // The first cell is (start, start + width) / stretch: a little wider than the bound, and off centre.
    let stretch = 2 * lead.bits.ilog2() + 1;
    let (start, width) = (
        -(Integer::from(stretch + 1) << bound),
        Integer::from(2 * stretch + 3) << bound,
    );
    let substitute = |p: Vec<Integer>, start: &Integer| {
        let line = Univariate::from_iter([start.clone(), width.clone()]);
        let step = |sum: Univariate, (c, i): (Integer, u32)| {
            sum.times(&line)
                .plus_multiple(&Integer::from(stretch).pow(i), &Univariate::from_iter([c]))
        };
        let mut result = p
            .into_iter()
            .rev()
            .zip(0..)
            .fold(Univariate::default(), step)
            .coefficients()
            .to_vec();
        result.resize(coefficients.len(), Integer::zero());
        result
    };
    let centres = substitute(
        coefficients.iter().map(|c| c.centre.clone()).collect(),
        &start,
    );
    let radii = substitute(
        coefficients.iter().map(|c| c.radius.clone()).collect(),
        &start.abs(),
    );
    let place =
        |index: &Integer, bits| (dyadic(&(index * &width), bits) + &start) / Integer::from(stretch);
    let (mut brackets, mut stack) = (
        Vec::new(),
        vec![Cell {
            centres,
            radii,
            index: Zero::zero(),
            bits: 0,
        }],
    );
    while let Some(cell) = stack.pop() {
        cell.sign(0)
            .filter(|_| cell.bits < bound + i64::from(lead.bits))?;
        match cell.root_count() {
            0 => {}
            1 if cell.bits >= bound + 2 + i64::from(resolution) => {
                brackets.push(Bracket {
                    low: place(&cell.index, cell.bits),
                    high: place(&(cell.index + 1), cell.bits),
                });
            }
            _ => stack.extend(cell.halves()),
        }
    }
    Some(brackets)
}
