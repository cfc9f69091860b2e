//! Real root isolation by Descartes' rule of signs and bisection, for exact or enclosed coefficients.

use std::sync::Arc;

use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use crate::bernstein::{Bernstein, Span};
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

/// The interval `(index, index + 1) / 2^bits`.
#[derive(Clone)]
struct Cell {
    index: Integer,
    bits: i64,
}

impl Cell {
    fn halves(&self) -> [Self; 2] {
        [0, 1].map(|side| Self {
            index: &self.index * 2 + side,
            bits: self.bits + 1,
        })
    }

    fn span(&self) -> Span {
        let widening = (-self.bits).max(0);
        Span {
            start: &self.index << widening,
            width: Integer::one() << widening,
            scale: Integer::one() << self.bits.max(0),
        }
    }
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
                deflated = deflated.without_root(root, budget)?;
            }
        }

        let deflated = Arc::new(deflated);
        let root = |piece: Piece| match piece {
            Piece::Exact(root) => root.into(),
            Piece::Isolating(cell) | Piece::Open(Search { cell, .. }) => {
                RealRoot::isolated(deflated.clone(), cell.index, cell.bits)
            }
        };
        debug_assert!(pieces.len() <= self.degree());
        Ok(pieces.into_iter().map(root).collect())
    }

    fn without_root(&self, root: &Rational, budget: &Budget) -> Result<Self, Interrupted> {
        let factor = Self::from_iter([-root.numer(), root.denom().clone()]);
        let quotient = self.exact_div_within(&factor, budget)?;
        Ok(quotient.expect("a root gives a factor"))
    }

    /// The cells on the two sides of zero, which reach past every root.
    fn half_lines(&self, budget: &Budget) -> Result<Vec<Piece>, Interrupted> {
        let sizes: Vec<u64> = self.coefficients().iter().map(Integer::bits).collect();
        let bound = root_bound(&sizes, sizes[self.degree()]);
        let bits_per_degree = bound.unsigned_abs() as usize / 2 + 8;
        budget.admit_table(sizes.len().pow(2).saturating_mul(bits_per_degree) / 8)?;

        let sides = [-1, 0].map(|index| Cell {
            index: index.into(),
            bits: -bound,
        });
        if self.coefficients()[0].is_zero() {
            return Piece::around(self, Rational::zero(), sides, budget);
        }

        let polynomial = Arc::new(self.clone());
        let open = |cell| Search::new(polynomial.clone(), cell, budget).map(Piece::Open);
        sides.into_iter().map(open).collect()
    }
}

/// A cell that may hold roots of a polynomial, though not at its ends.
struct Search {
    polynomial: Arc<Univariate>,
    cell: Cell,
    form: Bernstein,
}

impl Search {
    fn new(polynomial: Arc<Univariate>, cell: Cell, budget: &Budget) -> Result<Self, Interrupted> {
        Ok(Self {
            form: Bernstein::draw(&polynomial, &Univariate::default(), &cell.span(), budget)?,
            polynomial,
            cell,
        })
    }

    fn halved(self, budget: &Budget) -> Result<Vec<Piece>, Interrupted> {
        let cells = self.cell.halves();
        let forms = self.form.halves(budget)?;

        if !forms[1].starts_off_zero() {
            let middle = dyadic(&cells[1].index, cells[1].bits);
            if self.polynomial.sign_at_within(&middle, budget)? == Sign::Zero {
                return Piece::around(&self.polynomial, middle, cells, budget);
            }
        }

        let open = |(cell, form)| {
            Piece::Open(Self {
                polynomial: self.polynomial.clone(),
                cell,
                form,
            })
        };
        Ok(cells.into_iter().zip(forms).map(open).collect())
    }
}

/// A stretch of the real line that holds roots, or may.
enum Piece {
    Exact(Rational),
    Isolating(Cell),
    Open(Search),
}

impl Piece {
    /// A rational root, between the cells that meet there.
    fn around(
        polynomial: &Univariate,
        root: Rational,
        [left, right]: [Cell; 2],
        budget: &Budget,
    ) -> Result<Vec<Self>, Interrupted> {
        let rest = Arc::new(polynomial.without_root(&root, budget)?);
        Ok(vec![
            Self::Open(Search::new(rest.clone(), left, budget)?),
            Self::Exact(root),
            Self::Open(Search::new(rest, right, budget)?),
        ])
    }

    /// What is known after one more step, from left to right.
    fn examine(self, budget: &Budget) -> Result<Vec<Self>, Interrupted> {
        let Self::Open(mut search) = self else {
            return Ok(vec![self]);
        };
        if search.form.root_count().is_none() && search.form.is_faded() {
            search = Search::new(search.polynomial, search.cell, budget)?;
        }

        match search.form.root_count() {
            Some(0) => Ok(Vec::new()),
            Some(_) => Ok(vec![Self::Isolating(search.cell)]),
            None => search.halved(budget),
        }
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

    let enclosed = Enclosed {
        centres: coefficients.iter().map(|c| c.centre.clone()).collect(),
        radii: coefficients.iter().map(|c| c.radius.clone()).collect(),
    };

    let whole = Cell {
        index: Integer::zero(),
        bits: 0,
    };
    let mut brackets = Vec::new();
    let mut stack = vec![(enclosed.on(&window.span(&whole), budget)?, whole)];
    while let Some((mut form, cell)) = stack.pop() {
        if cell.bits >= bound + i64::from(lead.bits) {
            return Ok(None);
        }
        if form.root_count().is_none() && form.is_faded() {
            form = enclosed.on(&window.span(&cell), budget)?;
        }

        match form.root_count() {
            Some(0) => {}
            Some(_) if cell.bits >= bound + 2 + i64::from(resolution) => {
                let span = window.span(&cell);
                brackets.push(Bracket {
                    low: span.low(),
                    high: span.high(),
                });
            }
            _ => {
                let [left, right] = cell.halves();
                let [left_form, right_form] = form.halves(budget)?;
                if !right_form.starts_off_zero()
                    && enclosed.may_vanish_at(&window.span(&right).low(), budget)?
                {
                    return Ok(None);
                }
                stack.extend([(right_form, right), (left_form, left)]);
            }
        }
    }
    Ok(Some(brackets))
}

/// A polynomial whose coefficients are only enclosed. Its lead is not zero.
struct Enclosed {
    centres: Univariate,
    radii: Univariate,
}

impl Enclosed {
    fn on(&self, span: &Span, budget: &Budget) -> Result<Bernstein, Interrupted> {
        Bernstein::draw(&self.centres, &self.radii, span, budget)
    }

    fn may_vanish_at(&self, point: &Rational, budget: &Budget) -> Result<bool, Interrupted> {
        let degree = self.centres.degree();
        let value = self.centres.scaled_value_within(point, degree, budget)?;
        let error = self
            .radii
            .scaled_value_within(&point.abs(), degree, budget)?;
        Ok(value.abs() <= error)
    }
}

/// An interval that is a little wider than a bound, and off centre.
struct Window(Span);

impl Window {
    fn new(bound: i64, precision: u32) -> Self {
        let stretch = 2 * precision.ilog2() + 1;
        Self(Span {
            start: -(Integer::from(stretch + 1) << bound),
            width: Integer::from(2 * stretch + 3) << bound,
            scale: stretch.into(),
        })
    }

    /// The part that a cell of `(0, 1)` stands for.
    fn span(&self, cell: &Cell) -> Span {
        let Self(whole) = self;
        let start = (&whole.start << cell.bits) + &cell.index * &whole.width;

        // The bound's power of two would lengthen every number that is drawn.
        let twos = |number: &Integer| number.trailing_zeros().unwrap_or(u64::MAX);
        let common = twos(&start).min(twos(&whole.width)).min(cell.bits as u64);
        Span {
            start: start >> common,
            width: &whole.width >> common,
            scale: &whole.scale << (cell.bits as u64 - common),
        }
    }
}
