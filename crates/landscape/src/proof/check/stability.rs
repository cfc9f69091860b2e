//! Stability along the sphere, by the Routh–Hurwitz criterion on the tangential polynomial.

use blowup_poly::{Interrupted, Matrix, Polynomial, Sign};

use super::oracle::{Oracle, is_nonzero};

/// What the tangential eigenvalues of an equilibrium say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stability {
    /// Every one has a negative real part.
    Attracting,
    /// Some one has a positive real part.
    Unstable,
    /// Neither is proved.
    Marginal,
}

/// The Hurwitz matrix of the polynomial with these coefficients, from the highest power down. Its
/// last leading minor but one vanishes when two roots add up to zero.
pub(crate) fn hurwitz_matrix(coefficients: &[Polynomial]) -> Matrix {
    Matrix::from_fn(coefficients.len() - 1, |row, column| {
        let position = (2 * column + 1).checked_sub(row);
        let entry = position.and_then(|position| coefficients.get(position));
        entry.cloned().unwrap_or_default()
    })
}

/// `coefficients` are those of the monic tangential polynomial, from the highest power down.
pub(super) fn stability(
    coefficients: &[Polynomial],
    oracle: &mut Oracle,
) -> Result<Stability, Interrupted> {
    let degree = coefficients.len() - 1;
    let matrix = hurwitz_matrix(coefficients);

    // At a single point one negative coefficient settles it, and costs far less than the minors.
    if !oracle.site.is_region() && has_negative(coefficients, oracle)? {
        return Ok(Stability::Unstable);
    }

    let mut tests = Vec::with_capacity(degree);
    for size in 1..degree {
        tests.push(matrix.leading_minor_within(size, oracle.site.budget)?);
    }
    tests.push(coefficients[degree].clone());

    let mut signs = Vec::with_capacity(tests.len());
    for test in &tests {
        signs.push(oracle.peek(test)?);
    }

    // The last two tests keep every root off the imaginary axis, and the chart's boundaries keep
    // those two from vanishing. So the number of unstable roots is constant on the region.
    if signs.iter().all(|&sign| sign == Some(Sign::Positive)) {
        return Ok(Stability::Attracting);
    }
    if signs.iter().rev().take(2).all(|&sign| is_nonzero(sign)) {
        return Ok(Stability::Unstable);
    }

    if has_negative(coefficients, oracle)? || has_negative(&tests, oracle)? {
        return Ok(Stability::Unstable);
    }
    Ok(Stability::Marginal)
}

/// A limit of stable polynomials has no negative coefficient or minor. The first is watched.
fn has_negative(tests: &[Polynomial], oracle: &mut Oracle) -> Result<bool, Interrupted> {
    for test in tests {
        if oracle.peek(test)? == Some(Sign::Negative) {
            oracle.watch(test);
            return Ok(true);
        }
    }
    Ok(false)
}
