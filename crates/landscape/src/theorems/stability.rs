//! Stability along the sphere, by the Routh–Hurwitz criterion on the tangential polynomial.

use blowup_poly::{Budget, Interrupted, Matrix, Polynomial, Sign};

use super::oracle::Oracle;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stability {
    /// Every eigenvalue has negative real part.
    Attracting,
    /// Some eigenvalue has positive real part.
    Unstable,
    /// Neither is proved.
    Marginal,
}

/// The Hurwitz matrix of the polynomial with these coefficients, from the highest power down. Its last
/// leading minor but one vanishes when two roots add up to zero.
pub(crate) fn hurwitz_matrix(coefficients: &[Polynomial]) -> Matrix {
    let entry = |i: usize, j: usize| {
        (2 * j + 1)
            .checked_sub(i)
            .and_then(|k| coefficients.get(k))
            .cloned()
            .unwrap_or_default()
    };
    Matrix::from_fn(coefficients.len() - 1, entry)
}

/// That minor. Expanding it is the one step that the budget cannot stop, so a hopeless one is refused beforehand.
pub(crate) fn hurwitz_determinant(
    coefficients: &[Polynomial],
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    const MAX_TERMS: f64 = 2e5;
    let (size, variables) = (
        coefficients.len() - 2,
        coefficients
            .iter()
            .flat_map(Polynomial::variables)
            .collect::<std::collections::BTreeSet<_>>()
            .len(),
    );
    let degree = coefficients[1].degree() as usize * size * (size + 1) / 2;
    budget.check()?;
    match (1..variables).fold(1.0, |terms, i| terms * (degree + i) as f64 / i as f64) <= MAX_TERMS {
        true => Ok(hurwitz_matrix(coefficients).leading_minor(size)),
        false => Err(Interrupted::Degree),
    }
}

/// `coefficients` are those of the monic tangential polynomial, already cut down to the equilibrium's support.
pub(super) fn stability(coefficients: &[Polynomial], oracle: &mut Oracle) -> Stability {
    let (degree, matrix) = (coefficients.len() - 1, hurwitz_matrix(coefficients));
    let tests: Vec<_> = (1..degree)
        .map(|size| matrix.leading_minor(size))
        .chain([coefficients[degree].clone()])
        .collect();
    let signs: Vec<_> = tests.iter().map(|test| oracle.settled(test)).collect();
    if signs.iter().all(|&sign| sign == Some(Sign::Positive)) {
        return Stability::Attracting;
    }
    // With no root on the imaginary axis, the number of unstable roots is constant on the region.
    if signs
        .iter()
        .rev()
        .take(2)
        .all(|&sign| sign.is_some_and(|s| s != Sign::Zero))
    {
        return Stability::Unstable;
    }
    // A limit of stable polynomials has no negative coefficient or minor.
    let negative = coefficients
        .iter()
        .chain(&tests)
        .find(|test| oracle.settled(test) == Some(Sign::Negative));
    negative
        .and_then(|test| oracle.sign(test))
        .map_or(Stability::Marginal, |_| Stability::Unstable)
}
