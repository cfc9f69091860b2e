//! Scales variables and equations by powers of two, so that the coefficients are as near 1 as they can be (Morgan).

use blowup_poly::{Integer, Polynomial, Rational};
use nalgebra::{DMatrix, DVector};

fn power_of_two(exponent: i64) -> Rational {
    Rational::from_integer(Integer::from(2)).pow(exponent as i32)
}

/// The scaled system, and the factor that takes each of its variables back to the original.
pub(crate) fn balance(system: &[Polynomial]) -> (Vec<Polynomial>, Vec<f64>) {
    let n = system.len();
    // Least squares on the logarithms. The small ridge leaves alone what the coefficients do not determine.
    let (mut normal, mut right) = (DMatrix::<f64>::identity(n, n) * 1e-3, DVector::zeros(n));
    for p in system {
        let rows: Vec<DVector<f64>> = p
            .monomials()
            .map(|m| DVector::from_fn(n, |v, _| m.exponent(v).into()))
            .collect();
        let mean = rows.iter().sum::<DVector<f64>>() / rows.len() as f64;
        for (row, numerator) in rows.iter().map(|row| row - &mean).zip(p.numerators()) {
            normal += &row * row.transpose();
            right -= row * numerator.bits() as f64;
        }
    }
    let exponents: Vec<i64> = normal
        .lu()
        .solve(&right)
        .unwrap_or(DVector::zeros(n))
        .iter()
        .map(|e| e.round().clamp(-900.0, 900.0) as i64)
        .collect();
    let scale = |p: &Polynomial| {
        let p = p
            .compose(|v| Polynomial::variable(v).scale(&power_of_two(exponents[v])))
            .primitive();
        p.scale(&power_of_two(1 - p.height() as i64))
    };
    (
        system.iter().map(scale).collect(),
        exponents.iter().map(|&e| 2f64.powi(e as i32)).collect(),
    )
}
