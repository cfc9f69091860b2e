//! Under constraints there are more equations than unknowns, so bad parameters need not form
//! hypersurfaces.
//!
//! Equilibria can appear from nowhere only where the leading part has a zero on the variety, or the
//! variety is singular. Both sets are found by Gröbner elimination. A part of higher codimension that
//! lies on no boundary becomes one, as a sum of squares.

use blowup_compactify::Chart;
use blowup_elim::{eliminate, finite, real_solutions};
use blowup_poly::{Budget, Interrupted, Matrix, Polynomial, Rational, Sign};
use num_traits::One;

use crate::boundary::{Boundaries, Condition, Kind};

/// The part of a set of bad parameters that is no hypersurface.
struct Remainder {
    ideal: Vec<Polynomial>,
    kind: Kind,
}

/// Adds those boundaries. Returns `false` if one of the two sets is everything.
pub(super) fn complete(
    chart: &Chart,
    parameters: usize,
    boundaries: &mut Boundaries,
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let minors = maximal_minors(chart, budget)?;
    let mut remainders = Vec::new();

    for (forms, kind) in [
        (chart.leading_part(), Kind::Radial),
        (&minors, Kind::Algebraic),
    ] {
        for first in 0..chart.dimension() {
            let ideal = projection(chart, forms, first, budget)?;
            if ideal.is_empty() {
                return Ok(false);
            }

            let mut hypersurface = Polynomial::zero();
            for generator in &ideal {
                hypersurface = hypersurface.gcd_within(generator, budget)?;
            }
            boundaries.insert(&Condition::new(&hypersurface, 0, kind), budget)?;

            let mut rest = Vec::with_capacity(ideal.len());
            for generator in &ideal {
                rest.extend(generator.exact_div_within(&hypersurface, budget)?);
            }
            remainders.push(Remainder { ideal: rest, kind });
        }
    }

    for Remainder { ideal, kind } in remainders {
        if !lies_on_boundaries(&ideal, parameters, boundaries, budget)? {
            let mut squares = Polynomial::zero();
            for generator in &ideal {
                squares += generator.primitive().pow_within(2, budget)?;
            }
            boundaries.insert(&Condition::new(&squares, 0, kind), budget)?;
        }
    }
    Ok(true)
}

/// The maximal minors of the constraints' Jacobian.
fn maximal_minors(chart: &Chart, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
    let rank = chart.constraints().len();

    let mut minors = Vec::new();
    for subset in
        (0..1u32 << chart.dimension()).filter(|subset| subset.count_ones() as usize == rank)
    {
        let columns: Vec<usize> = (0..chart.dimension())
            .filter(|&v| subset >> v & 1 == 1)
            .collect();
        let matrix = Matrix::from_fn(rank, |i, j| chart.constraints()[i].derivative(columns[j]));
        minors.push(matrix.determinant_within(budget)?);
    }
    Ok(minors)
}

/// The ideal of the parameters at which the forms have a common zero on the variety, whose first
/// nonzero coordinate is this one.
fn projection(
    chart: &Chart,
    forms: &[Polynomial],
    first: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    let states = chart.dimension();
    let on_piece = |p: &Polynomial| {
        p.with_zeros(|v| v < first)
            .specialize(first, &[Rational::one()])
    };
    let piece: Vec<Polynomial> = forms
        .iter()
        .chain(chart.constraints())
        .map(on_piece)
        .collect();

    let ideal = eliminate(&piece, states, budget)?;
    Ok(ideal.iter().map(|p| p.rename(|v| v - states)).collect())
}

/// Whether the real zeros of an ideal are finitely many, and each lies on a boundary.
fn lies_on_boundaries(
    ideal: &[Polynomial],
    parameters: usize,
    boundaries: &Boundaries,
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let Some(points) = finite(real_solutions(ideal, parameters, budget))? else {
        return Ok(false);
    };

    let walls = boundaries.polynomials();
    'points: for point in points {
        for wall in &walls {
            if point.sign_within(wall, budget)? == Sign::Zero {
                continue 'points;
            }
        }
        return Ok(false);
    }
    Ok(true)
}
