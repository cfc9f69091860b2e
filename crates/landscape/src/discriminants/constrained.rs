//! Under constraints there are more equations than unknowns, so bad parameters need not form hypersurfaces.
//!
//! Equilibria can appear from nowhere only where the leading part has a zero on the variety, or the variety is
//! singular. Both sets are found by Gröbner elimination. A part of higher codimension that lies on no boundary
//! becomes one, as a sum of squares.

use blowup_compactify::Chart;
use blowup_elim::{eliminate, finite, real_solutions};
use blowup_poly::{Budget, Interrupted, Matrix, Polynomial, Sign};

use crate::Kind;
use crate::boundary::{Boundaries, Condition};

/// The maximal minors of the constraints' Jacobian.
fn minors(chart: &Chart) -> Vec<Polynomial> {
    let (n, rank) = (chart.dimension(), chart.constraints().len());
    let minor = |subset: u32| {
        let columns: Vec<usize> = (0..n).filter(|&v| subset >> v & 1 == 1).collect();
        Matrix::from_fn(rank, |i, j| chart.constraints()[i].derivative(columns[j])).determinant()
    };
    (0..1u32 << n)
        .filter(|subset| subset.count_ones() as usize == rank)
        .map(minor)
        .collect()
}

/// Adds those boundaries. Returns `false` if one of the two sets is everything.
pub(super) fn complete(
    chart: &Chart,
    parameters: usize,
    boundaries: &mut Boundaries,
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let (n, mut remainders) = (chart.dimension(), Vec::new());
    for (forms, kind) in [
        (chart.leading_part(), Kind::Radial),
        (&minors(chart), Kind::Algebraic),
    ] {
        for first in 0..n {
            let unit = [blowup_poly::Rational::from_integer(1.into())];
            let piece: Vec<_> = forms
                .iter()
                .chain(chart.constraints())
                .map(|p| p.with_zeros(|v| v < first).specialize(first, &unit))
                .collect();
            let ideal: Vec<_> = eliminate(&piece, n, budget)?
                .iter()
                .map(|p| p.rename(|v| v - n))
                .collect();
            if ideal.is_empty() {
                return Ok(false);
            }
            let hypersurface = ideal
                .iter()
                .try_fold(Polynomial::zero(), |gcd, p| gcd.gcd_within(p, budget))?;
            remainders.push((
                ideal
                    .iter()
                    .filter_map(|p| p.exact_div(&hypersurface))
                    .collect::<Vec<_>>(),
                kind,
            ));
            boundaries.insert(&Condition::new(&hypersurface, 0, kind), budget)?;
        }
    }
    for (ideal, kind) in remainders {
        let known = boundaries.polynomials();
        let points = finite(real_solutions(&ideal, parameters, budget))?;
        if !points.is_some_and(|points| {
            points
                .iter()
                .all(|point| known.iter().any(|b| point.sign(b) == Sign::Zero))
        }) {
            boundaries.insert(
                &Condition::new(&ideal.iter().map(|p| p.primitive().pow(2)).sum(), 0, kind),
                budget,
            )?;
        }
    }
    Ok(true)
}
