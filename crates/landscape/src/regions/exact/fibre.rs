//! The gaps between the curves on one critical vertical line.
//!
//! Over an irrational abscissa, subresultants give each gcd exactly. So the number of distinct roots of a curve,
//! and of roots that two curves share, is known, and enclosures need only be narrowed until they show those numbers.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use blowup_elim::subresultant;
use blowup_poly::{
    Ball, Bracket, Budget, Interrupted, Memo, Monomial, Polynomial, Rational, RealRoot, Univariate,
    isolate_enclosed_within, simplest_between,
};

use super::projection::Cause;
use crate::options::Run;
use crate::regions::curve::{Curve, ordinates_over};
use crate::regions::roots::in_gap_within;
use crate::stage::Stage;

/// From this degree on, a subresultant is too dear for two threads to compute side by side.
const DEAR_DEGREE: usize = 6;
/// From this degree on, a gcd is worth keeping for the other roots of a projection.
const DEAR_GCD: usize = 24;

/// Subresultants that were already computed. One of them serves all roots of a projection.
#[derive(Default)]
pub(super) struct Subresultants {
    curves: Memo<(Polynomial, Polynomial, usize), Arc<Curve>>,
    /// The gcds of projections with leading rows.
    gcds: Memo<(Arc<Univariate>, Univariate), Arc<Univariate>>,
}

impl Subresultants {
    /// Starts with the dear ones that these cuts will ask for first.
    pub(super) fn new(
        curves: &[Curve],
        cuts: &[RealRoot],
        causes: &[Vec<Cause>],
        run: &Run,
    ) -> Result<Self, Interrupted> {
        let plain = |cause: &Cause| matches!(cause, Cause::Vertical(_) | Cause::Crossing(_, 1));
        let hard = cuts
            .iter()
            .zip(causes)
            .filter(|(cut, causes)| cut.as_rational().is_none() && !causes.iter().all(plain));
        let pair = |cause: &Cause| match *cause {
            Cause::Singular(i) => Some([i, i]),
            Cause::Crossing(pair, _) => Some(pair),
            Cause::Vertical(_) => None,
        };
        let pairs = hard.flat_map(|(_, causes)| causes).filter_map(pair);
        let dear: BTreeSet<[usize; 2]> = pairs
            .filter(|pair| pair.iter().all(|&i| curves[i].degree() >= DEAR_DEGREE))
            .collect();
        let known = Self::default();
        run.map(Stage::Regions, &Vec::from_iter(dear), |&[i, j]| {
            let other = if i == j {
                curves[i].derivative()
            } else {
                curves[j].clone()
            };
            known.get(&curves[i], &other, 1, &run.budget)
        })?;
        Ok(known)
    }

    fn get(
        &self,
        f: &Curve,
        g: &Curve,
        index: usize,
        budget: &Budget,
    ) -> Result<Arc<Curve>, Interrupted> {
        self.curves.try_get(
            (f.polynomial.clone(), g.polynomial.clone(), index),
            |(f, g, _)| Ok(Arc::new(Curve::new(&subresultant(f, g, 1, index, budget)?))),
        )
    }
}

pub(super) struct Fibre<'a> {
    pub(super) abscissa: RealRoot,
    pub(super) known: &'a Subresultants,
    pub(super) budget: &'a Budget,
}

/// A polynomial in `y`, with its gcd with its derivative if that is not constant on this line.
struct Slice {
    curve: Curve,
    repeated: Option<Arc<Curve>>,
}

impl Fibre<'_> {
    /// The curve without the leading rows that vanish here.
    fn truncated(&self, curve: &Curve) -> Result<Curve, Interrupted> {
        let mut degree = curve.degree();
        while degree > 0 && self.is_zero(&curve.rows[degree])? {
            degree -= 1;
        }
        let is_kept = |m: &Monomial| m.exponent(1) as usize <= degree;
        Ok(Curve::new(&curve.polynomial.filter(is_kept)))
    }

    /// Whether a polynomial in `x` vanishes on this line.
    fn is_zero(&self, row: &Univariate) -> Result<bool, Interrupted> {
        let is_dear =
            |projection: &&Arc<Univariate>| projection.degree().min(row.degree()) >= DEAR_GCD;
        let Some(projection) = self.abscissa.polynomial().filter(is_dear) else {
            return self.abscissa.is_root_of_within(row, self.budget);
        };

        let gcd =
            |(a, b): &(Arc<Univariate>, Univariate)| a.gcd_within(b, self.budget).map(Arc::new);
        let common = self
            .known
            .gcds
            .try_get((projection.clone(), row.clone()), gcd)?;
        self.abscissa.is_root_of_within(&common, self.budget)
    }

    /// The gcd on this line, unless it is constant. Its degree is known to be at least `least`.
    fn gcd(&self, f: &Curve, g: &Curve, least: usize) -> Result<Option<Arc<Curve>>, Interrupted> {
        for index in least..f.degree().min(g.degree()) {
            let candidate = self.known.get(f, g, index, self.budget)?;
            if candidate.degree() == index && !self.is_zero(&candidate.rows[index])? {
                return Ok((index > 0).then_some(candidate));
            }
        }
        Ok(Some(Arc::new(
            if f.degree() < g.degree() { f } else { g }.clone(),
        ))
        .filter(|lower| lower.degree() > 0))
    }

    fn slice(&self, curve: Curve, least: usize) -> Result<Slice, Interrupted> {
        Ok(Slice {
            repeated: self.gcd(&curve, &curve.derivative(), least)?,
            curve,
        })
    }

    /// Brackets the distinct real roots, raising the precision `bits` as far as that needs.
    fn brackets(
        &mut self,
        slice: &Slice,
        resolution: u32,
        bits: &mut u32,
    ) -> Result<Vec<Bracket>, Interrupted> {
        loop {
            self.budget.check()?;
            let x = self.abscissa.enclose_within(*bits, self.budget)?;
            let whole = slice.curve.enclose(&x, self.budget)?;
            let squarefree = match &slice.repeated {
                Some(repeated) => {
                    quotient(whole, &repeated.enclose(&x, self.budget)?, self.budget)?
                }
                None => Some(whole),
            };
            if let Some(p) = squarefree
                && let Some(brackets) = isolate_enclosed_within(&p, resolution, self.budget)?
            {
                return Ok(brackets);
            }
            *bits *= 2;
        }
    }

    /// One rational ordinate in each gap that the `involved` curves leave on this line, from the bottom up.
    pub(super) fn levels(
        &mut self,
        curves: &[Curve],
        involved: &[usize],
        causes: &[Cause],
    ) -> Result<Vec<Rational>, Interrupted> {
        if let Some(x) = self.abscissa.as_rational() {
            let involved: Vec<_> = involved.iter().map(|&i| curves[i].clone()).collect();
            let roots = ordinates_over(&involved, x, self.budget)?;
            let in_gap = |gap| in_gap_within(&roots, gap, self.budget);
            return (0..=roots.len()).map(in_gap).collect();
        }
        let (mut slices, mut whole, mut bits) = (Vec::new(), Vec::new(), 128);
        for &i in involved {
            let curve = self.truncated(&curves[i])?;
            whole.push(curve.degree() == curves[i].degree());
            let singular = causes.contains(&Cause::Singular(i));
            slices.push(if singular {
                self.slice(curve, usize::from(whole[slices.len()]))?
            } else {
                Slice {
                    curve,
                    repeated: None,
                }
            });
        }
        let mut shared = HashMap::new();
        for cause in causes {
            let Cause::Crossing(pair, _) = cause else {
                continue;
            };
            let [a, b] = pair.map(|i| involved.partition_point(|&j| j < i));
            let count = match self.gcd(
                &slices[a].curve,
                &slices[b].curve,
                usize::from(whole[a] && whole[b]),
            )? {
                None => 0,
                Some(common) if common.degree() == 1 => 1,
                Some(common) => self
                    .brackets(&self.slice(Arc::unwrap_or_clone(common), 0)?, 0, &mut bits)?
                    .len(),
            };
            shared.insert([a, b], count);
        }
        for resolution in (0..).map(|round| (1 << round) - 1) {
            let all = slices
                .iter()
                .map(|slice| self.brackets(slice, 4 * resolution, &mut bits))
                .collect::<Result<Vec<_>, _>>()?;
            let overlaps = |a: usize, b: usize| {
                all[a]
                    .iter()
                    .flat_map(|p| all[b].iter().filter(|q| p.low < q.high && q.low < p.high))
                    .count()
            };
            if (0..all.len()).all(|b| {
                (0..b).all(|a| overlaps(a, b) == shared.get(&[a, b]).copied().unwrap_or(0))
            }) {
                return Ok(gaps(all.concat()));
            }
        }
        unreachable!("distinct roots part at some resolution")
    }
}

/// The quotient of a division that is known to leave no remainder.
fn quotient(
    mut top: Vec<Ball>,
    bottom: &[Ball],
    budget: &Budget,
) -> Result<Option<Vec<Ball>>, Interrupted> {
    let (lead, tail) = bottom.split_last().expect("a curve has a row");
    let monic: Option<Vec<Ball>> = tail.iter().map(|c| c.checked_div(lead)).collect();
    let Some(monic) = monic else {
        return Ok(None);
    };

    let degree = tail.len();
    let bits = u64::from(lead.bits());
    for i in (degree..top.len()).rev() {
        for j in 0..degree {
            budget.spend_on_product(bits, bits)?;
            top[i - degree + j] = &top[i - degree + j] - &(&top[i] * &monic[j]);
        }
    }
    Ok(Some(top.split_off(degree)))
}

/// A rational below, between and above the clusters of overlapping brackets.
fn gaps(mut brackets: Vec<Bracket>) -> Vec<Rational> {
    brackets.sort_by(|a, b| a.low.cmp(&b.low));
    let (mut levels, mut reach) = (Vec::new(), None::<Rational>);
    for Bracket { low, high } in brackets {
        match &reach {
            Some(reach) if *reach > low => {}
            Some(reach) if *reach == low => levels.push(low),
            _ => levels.push(simplest_between(reach.as_ref(), Some(&low))),
        }
        reach = reach.max(Some(high));
    }
    levels.push(simplest_between(reach.as_ref(), None));
    levels
}
