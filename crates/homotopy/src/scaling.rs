//! Scales variables and equations by powers of two, so that the coefficients are as near 1 as they can be (Morgan).

use blowup_poly::{Budget, Integer, Interrupted, Polynomial, Rational};
use nalgebra::{DMatrix, DVector};

fn power_of_two(exponent: i64) -> Rational {
    Rational::from_integer(Integer::from(2)).pow(exponent as i32)
}

/// A system in other units.
#[derive(Clone)]
pub(crate) struct Balanced {
    pub(crate) system: Vec<Polynomial>,
    /// The factor that takes each variable back to the original.
    pub(crate) scales: Vec<f64>,
}

/// The binary logarithm of each variable's unit, by least squares on those of the coefficients.
fn exponents(system: &[Polynomial], budget: &Budget) -> Result<Vec<i64>, Interrupted> {
    let n = system.len();
    // The small ridge leaves alone what the coefficients do not determine.
    let mut normal = DMatrix::<f64>::identity(n, n) * 1e-3;
    let mut right = DVector::zeros(n);

    for p in system {
        let rows: Vec<DVector<f64>> = p
            .monomials()
            .map(|m| DVector::from_fn(n, |v, _| m.exponent(v).into()))
            .collect();
        let mean = rows.iter().sum::<DVector<f64>>() / rows.len() as f64;
        for (row, numerator) in rows.iter().map(|row| row - &mean).zip(p.numerators()) {
            budget.spend(n * n)?;
            normal += &row * row.transpose();
            right -= row * numerator.bits() as f64;
        }
    }

    let solution = normal.lu().solve(&right).unwrap_or(DVector::zeros(n));
    let rounded = solution
        .iter()
        .map(|e| e.round().clamp(-900.0, 900.0) as i64);
    Ok(rounded.collect())
}

pub(crate) fn balance(system: &[Polynomial], budget: &Budget) -> Result<Balanced, Interrupted> {
    debug_assert!(system.iter().all(|p| !p.is_zero()));
    let exponents = exponents(system, budget)?;
    let in_new_units = |v: usize| Polynomial::variable(v).scale(&power_of_two(exponents[v]));

    let mut scaled = Vec::with_capacity(system.len());
    for p in system {
        let p = p
            .compose_within(in_new_units, budget)?
            .primitive_within(budget)?;
        scaled.push(p.scale(&power_of_two(1 - p.height() as i64)));
    }

    Ok(Balanced {
        system: scaled,
        scales: exponents.iter().map(|&e| 2f64.powi(e as i32)).collect(),
    })
}
