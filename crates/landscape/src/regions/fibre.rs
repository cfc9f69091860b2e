//! The gaps between the curves on one critical vertical line.
//!
//! Over an irrational abscissa, subresultants give each gcd exactly. So the number of distinct roots of a curve,
//! and of roots that two curves share, is known, and enclosures need only be narrowed until they show those numbers.

use std::collections::HashMap;
use std::sync::Mutex;

use blowup_elim::subresultant;
use blowup_poly::{
    Ball, Bracket, Budget, Interrupted, Polynomial, Rational, RealRoot, isolate_enclosed, simplest_between,
};

use super::curve::{Curve, in_gap, stack};
use super::projection::Cause;

/// Subresultants that were already computed. One of them serves all roots of a projection.
#[derive(Default)]
pub(super) struct Subresultants(Mutex<HashMap<(Polynomial, Polynomial, usize), Curve>>);

pub(super) struct Fibre<'a> {
    pub(super) abscissa: RealRoot,
    pub(super) known: &'a Subresultants,
    pub(super) budget: &'a Budget,
}

/// A polynomial in `y`, with its gcd with its derivative if that is not constant on this line.
struct Slice {
    curve: Curve,
    repeated: Option<Curve>,
}

impl Fibre<'_> {
    /// The curve without the leading rows that vanish here.
    fn truncated(&self, curve: &Curve) -> Curve {
        let degree = curve.rows.iter().rposition(|row| !self.abscissa.is_root_of(row)).unwrap_or(0);
        Curve::new(&curve.polynomial.filter(|m| m.exponent(1) as usize <= degree))
    }

    /// The gcd on this line, unless it is constant. Its degree is known to be at least `least`.
    fn gcd(&self, f: &Curve, g: &Curve, least: usize) -> Result<Option<Curve>, Interrupted> {
        for index in least..f.degree().min(g.degree()) {
            let key = (f.polynomial.clone(), g.polynomial.clone(), index);
            let known = self.known.0.lock().ok().and_then(|known| known.get(&key).cloned());
            let candidate = match known {
                Some(candidate) => candidate,
                None => Curve::new(&subresultant(&key.0, &key.1, 1, index, self.budget)?),
            };
            if let Ok(mut known) = self.known.0.lock() {
                known.entry(key).or_insert_with(|| candidate.clone());
            }
            if candidate.degree() == index && !self.abscissa.is_root_of(&candidate.rows[index]) {
                return Ok((index > 0).then_some(candidate));
            }
        }
        Ok(Some(if f.degree() < g.degree() { f } else { g }.clone()).filter(|lower| lower.degree() > 0))
    }

    fn slice(&self, curve: Curve, least: usize) -> Result<Slice, Interrupted> {
        Ok(Slice { repeated: self.gcd(&curve, &Curve::new(&curve.polynomial.derivative(1)), least)?, curve })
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
            let x = self.abscissa.enclose(*bits);
            let squarefree = match &slice.repeated {
                Some(repeated) => quotient(slice.curve.enclose(&x), &repeated.enclose(&x)),
                None => Some(slice.curve.enclose(&x)),
            };
            if let Some(brackets) = squarefree.and_then(|p| isolate_enclosed(&p, resolution)) {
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
            let (roots, _) = stack(&involved.iter().map(|&i| curves[i].clone()).collect::<Vec<_>>(), x);
            return Ok((0..=roots.len()).map(|gap| in_gap(&roots, gap)).collect());
        }
        let (mut slices, mut whole, mut bits) = (Vec::new(), Vec::new(), 128);
        for &i in involved {
            let curve = self.truncated(&curves[i]);
            whole.push(curve.degree() == curves[i].degree());
            let singular = causes.contains(&Cause::Singular(i));
            slices.push(if singular {
                self.slice(curve, usize::from(whole[slices.len()]))?
            } else {
                Slice { curve, repeated: None }
            });
        }
        let mut shared = HashMap::new();
        for cause in causes {
            let Cause::Crossing(pair, _) = cause else { continue };
            let [a, b] = pair.map(|i| involved.partition_point(|&j| j < i));
            let count =
                match self.gcd(&slices[a].curve, &slices[b].curve, usize::from(whole[a] && whole[b]))? {
                    None => 0,
                    Some(common) if common.degree() == 1 => 1,
                    Some(common) => self.brackets(&self.slice(common, 0)?, 0, &mut bits)?.len(),
                };
            shared.insert([a, b], count);
        }
        for resolution in (0..).map(|round| (1 << round) - 1) {
            let all = slices
                .iter()
                .map(|slice| self.brackets(slice, 4 * resolution, &mut bits))
                .collect::<Result<Vec<_>, _>>()?;
            let overlaps = |a: usize, b: usize| {
                all[a].iter().flat_map(|p| all[b].iter().filter(|q| p.low < q.high && q.low < p.high)).count()
            };
            if (0..all.len())
                .all(|b| (0..b).all(|a| overlaps(a, b) == shared.get(&[a, b]).copied().unwrap_or(0)))
            {
                return Ok(gaps(all.concat()));
            }
        }
        unreachable!("distinct roots part at some resolution")
    }
}

/// The quotient of a division that is known to leave no remainder.
fn quotient(mut top: Vec<Ball>, bottom: &[Ball]) -> Option<Vec<Ball>> {
    let (lead, degree) = (bottom.last()?, bottom.len() - 1);
    let monic: Vec<Ball> = bottom[..degree].iter().map(|c| c.checked_div(lead)).collect::<Option<_>>()?;
    for i in (degree..top.len()).rev() {
        (0..degree).for_each(|j| top[i - degree + j] = &top[i - degree + j] - &(&top[i] * &monic[j]));
    }
    Some(top.split_off(degree))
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
