//! A rational ordinate in each gap that plane curves leave on a vertical line.
//!
//! Over an irrational abscissa the roots are only enclosed. Subresultants tell how many of them
//! coincide, and the enclosures are narrowed until no others overlap.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use blowup_elim::subresultant;
use blowup_poly::{
    Ball, Bracket, Budget, Interrupted, Memo, Polynomial, Rational, RealRoot,
    isolate_enclosed_within, simplest_between,
};

use super::tower::{Cause, Source};
use crate::regions::curve::Curve;
use crate::regions::roots::{in_gap_within, sort_roots};

/// The precision of the first enclosure of the abscissa. It is doubled as needed.
const FIRST_BITS: u32 = 64;

/// Subresultants by their two polynomials and their index. One serves many abscissae.
pub(super) type Subresultants = Memo<(Polynomial, Polynomial, usize), Arc<Curve>>;

/// The number of distinct real roots that two curves share, by their places, the lower first.
type SharedRoots = HashMap<[usize; 2], usize>;

/// A gap on the line.
pub(super) struct Gap {
    pub(super) ordinate: Rational,
    /// The curves that have a root between the previous gap and this one.
    pub(super) passed: Vec<usize>,
}

/// A vertical line that no curve contains.
pub(super) struct Line<'a> {
    pub(super) abscissa: RealRoot,
    subresultants: &'a Subresultants,
    budget: &'a Budget,
}

/// The distinct real roots of a curve on the line.
struct Roots {
    curve: Arc<Curve>,
    /// The gcd with the derivative, unless it is constant.
    repeated: Option<Arc<Curve>>,
    brackets: Vec<Bracket>,
    /// The brackets are at most `2^-resolution` wide.
    resolution: u32,
    /// The precision of the abscissa that this took.
    bits: u32,
}

impl<'a> Line<'a> {
    pub(super) fn new(
        abscissa: RealRoot,
        subresultants: &'a Subresultants,
        budget: &'a Budget,
    ) -> Self {
        Self {
            abscissa,
            subresultants,
            budget,
        }
    }

    /// The gaps from the bottom up. Unless the abscissa is rational, `causes` must name every
    /// leading coefficient, discriminant and resultant of the curves that vanishes there.
    pub(super) fn gaps(
        &mut self,
        curves: &[Arc<Curve>],
        causes: &[Cause],
    ) -> Result<Vec<Gap>, Interrupted> {
        if let Some(x) = self.abscissa.as_rational() {
            return rational_gaps(curves, x, self.budget);
        }
        let vanishes = |source: Source| causes.iter().any(|cause| cause.source == source);

        let mut all = Vec::new();
        for (place, curve) in curves.iter().enumerate() {
            let roots = if vanishes(Source::Lead(place)) {
                self.distinct_roots(self.without_vanishing_lead(curve)?, 0)?
            } else if vanishes(Source::Discriminant(place)) {
                self.distinct_roots(curve.clone(), 1)?
            } else {
                self.roots(curve.clone(), None)?
            };
            all.push(roots);
        }

        let mut shared = HashMap::new();
        for cause in causes {
            if let Source::Resultant(pair) = cause.source {
                // A resultant also vanishes where both leading coefficients do.
                let least = usize::from(!pair.iter().all(|&i| vanishes(Source::Lead(i))));
                let count = self.shared_roots(pair.map(|i| &all[i].curve), least)?;
                shared.insert(pair, count);
            }
        }

        self.separate(&mut all, &shared)?;
        Ok(between_brackets(&all))
    }

    /// Narrows the brackets until each pair of curves has as many overlaps as shared roots.
    fn separate(&mut self, all: &mut [Roots], shared: &SharedRoots) -> Result<(), Interrupted> {
        loop {
            let coarse = unresolved(all, shared);
            if coarse.is_empty() {
                return Ok(());
            }

            for place in coarse {
                all[place].resolution = 2 * all[place].resolution + 6;
                self.isolate(&mut all[place])?;
            }
        }
    }

    fn without_vanishing_lead(&self, curve: &Curve) -> Result<Arc<Curve>, Interrupted> {
        let mut degree = curve.degree();
        while degree > 0
            && self
                .abscissa
                .is_root_of_within(&curve.rows[degree], self.budget)?
        {
            degree -= 1;
        }

        let rest = curve
            .polynomial
            .filter(|m| m.exponent(1) as usize <= degree);
        Ok(Arc::new(Curve::new(&rest)))
    }

    /// The gcd on this line of two curves whose leading coefficients do not vanish on it, unless
    /// it is constant. Its degree is known to be at least `least`.
    fn common_factor(
        &self,
        [f, g]: [&Arc<Curve>; 2],
        least: usize,
    ) -> Result<Option<Arc<Curve>>, Interrupted> {
        let lower = if f.degree() < g.degree() { f } else { g };
        let mut gcd = lower.clone();

        for index in least..lower.degree() {
            let key = (f.polynomial.clone(), g.polynomial.clone(), index);
            let candidate = self.subresultants.try_get(key, |(f, g, _)| {
                let polynomial = subresultant(f, g, 1, index, self.budget)?;
                Ok(Arc::new(Curve::new(&polynomial)))
            })?;

            if let Some(lead) = candidate.rows.get(index)
                && !self.abscissa.is_root_of_within(lead, self.budget)?
            {
                gcd = candidate;
                break;
            }
        }

        Ok(Some(gcd).filter(|gcd| gcd.degree() > 0))
    }

    fn shared_roots(&mut self, pair: [&Arc<Curve>; 2], least: usize) -> Result<usize, Interrupted> {
        match self.common_factor(pair, least)? {
            None => Ok(0),
            Some(common) if common.degree() == 1 => Ok(1),
            Some(common) => Ok(self.distinct_roots(common, 0)?.brackets.len()),
        }
    }

    /// The roots of a curve whose gcd with its derivative has a degree of at least `least`.
    fn distinct_roots(&mut self, curve: Arc<Curve>, least: usize) -> Result<Roots, Interrupted> {
        if curve.degree() < 2 {
            return self.roots(curve, None);
        }

        let derivative = Arc::new(curve.derivative());
        let repeated = self.common_factor([&curve, &derivative], least)?;
        self.roots(curve, repeated)
    }

    fn roots(
        &mut self,
        curve: Arc<Curve>,
        repeated: Option<Arc<Curve>>,
    ) -> Result<Roots, Interrupted> {
        let mut roots = Roots {
            curve,
            repeated,
            brackets: Vec::new(),
            resolution: 0,
            bits: FIRST_BITS,
        };
        self.isolate(&mut roots)?;
        Ok(roots)
    }

    fn isolate(&mut self, roots: &mut Roots) -> Result<(), Interrupted> {
        if roots.curve.degree() == 0 {
            return Ok(());
        }

        loop {
            self.budget.check()?;
            let x = self.abscissa.enclose_within(roots.bits, self.budget)?;
            let whole = roots.curve.enclose(&x, self.budget)?;
            let squarefree = match &roots.repeated {
                Some(repeated) => exact_quotient(whole, repeated.enclose(&x, self.budget)?),
                None => Some(whole),
            };

            if let Some(squarefree) = squarefree
                && let Some(found) =
                    isolate_enclosed_within(&squarefree, roots.resolution, self.budget)?
            {
                roots.brackets = found;
                return Ok(());
            }
            roots.bits *= 2;
        }
    }
}

/// Divides a polynomial by one of its factors, if the enclosures are narrow enough.
fn exact_quotient(mut remainder: Vec<Ball>, mut divisor: Vec<Ball>) -> Option<Vec<Ball>> {
    let lead = divisor.pop()?;
    for coefficient in &mut divisor {
        *coefficient = coefficient.checked_div(&lead)?;
    }

    let mut quotient = Vec::new();
    while remainder.len() > divisor.len() {
        let top = remainder.pop()?;
        for (entry, own) in remainder.iter_mut().rev().zip(divisor.iter().rev()) {
            *entry = &*entry - &(&top * own);
        }
        quotient.push(top);
    }
    quotient.reverse();
    Some(quotient)
}

/// The brackets of all curves, by their lower ends, each with the place of its curve.
fn sorted_brackets(all: &[Roots]) -> Vec<(&Bracket, usize)> {
    let mut brackets = Vec::new();
    for (place, roots) in all.iter().enumerate() {
        brackets.extend(roots.brackets.iter().map(|bracket| (bracket, place)));
    }
    brackets.sort_by(|a, b| a.0.low.cmp(&b.0.low));
    brackets
}

/// The curves that have more overlapping brackets than shared roots with some other curve.
fn unresolved(all: &[Roots], shared: &SharedRoots) -> BTreeSet<usize> {
    let brackets = sorted_brackets(all);
    let mut overlaps = HashMap::new();

    for (start, &(bracket, a)) in brackets.iter().enumerate() {
        let later = brackets[start + 1..].iter();
        for &(_, b) in later.take_while(|(other, _)| other.low < bracket.high) {
            *overlaps.entry([a.min(b), a.max(b)]).or_insert(0) += 1;
        }
    }

    overlaps.retain(|pair, count| *count > shared.get(pair).copied().unwrap_or(0));
    overlaps.into_keys().flatten().collect()
}

/// The gaps between brackets that overlap only where they hold the same root.
fn between_brackets(all: &[Roots]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    let mut passed = Vec::new();
    let mut reach: Option<&Rational> = None;

    for (bracket, place) in sorted_brackets(all) {
        if reach.is_none_or(|reach| *reach <= bracket.low) {
            // Brackets are open, so an end that two of them share is no root.
            let ordinate = if reach == Some(&bracket.low) {
                bracket.low.clone()
            } else {
                simplest_between(reach, Some(&bracket.low))
            };
            let passed = std::mem::take(&mut passed);
            gaps.push(Gap { ordinate, passed });
        }
        passed.push(place);
        reach = reach.max(Some(&bracket.high));
    }

    let ordinate = simplest_between(reach, None);
    gaps.push(Gap { ordinate, passed });
    gaps
}

fn rational_gaps(
    curves: &[Arc<Curve>],
    x: &Rational,
    budget: &Budget,
) -> Result<Vec<Gap>, Interrupted> {
    let mut tagged = Vec::new();
    for (place, curve) in curves.iter().enumerate() {
        let mut fibre = curve.over(x, budget)?;
        debug_assert!(!fibre.is_zero(), "no curve contains the line");
        if fibre.degree() > 1 {
            fibre = fibre.squarefree_part_within(budget)?;
        }

        let roots = fibre.simple_real_roots(budget)?;
        tagged.extend(roots.into_iter().map(|root| (root, place)));
    }

    let mut roots = Vec::new();
    let mut passed = vec![Vec::new()];
    for sorted in sort_roots(tagged, budget)? {
        roots.push(sorted.root);
        passed.push(sorted.tags);
    }

    let mut gaps = Vec::new();
    for (gap, passed) in passed.into_iter().enumerate() {
        let ordinate = in_gap_within(&roots, gap, budget)?;
        gaps.push(Gap { ordinate, passed });
    }
    Ok(gaps)
}
