//! Reduced Gröbner bases over Q, and the ideal operations that rest on them.

use blowup_poly::modular::Lifted;
use blowup_poly::{
    Budget, InputError, Integer, Interrupted, MonomialOrder, Polynomial, Rational, Term,
};
use num_traits::One;
use rayon::prelude::*;

use crate::echelon::{Reduced, each_lane};
use crate::lift::Inputs;

fn variable_bound(system: &[Polynomial]) -> usize {
    system
        .iter()
        .map(Polynomial::variable_bound)
        .max()
        .unwrap_or(0)
}

/// The reduced Gröbner basis, monic and by increasing leading monomial.
///
/// ```
/// use blowup_poly::{Budget, MonomialOrder, Variables};
///
/// let mut variables = Variables::new();
/// let system = variables.parse_lines("x^2 + y^2 - 1 \n x - y")?;
/// let basis = blowup_elim::groebner_basis(&system, MonomialOrder::Lex, &Budget::unlimited())?;
/// assert_eq!(basis, variables.parse_lines("y^2 - 1/2 \n x - y")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the budget runs out.
pub fn groebner_basis(
    system: &[Polynomial],
    order: MonomialOrder,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    basis_from(system, order, 0, budget)
}

/// The elements of the reduced basis whose leading monomials use no variable below `first`.
fn basis_from(
    system: &[Polynomial],
    order: MonomialOrder,
    first: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    let mut inputs = Inputs::new(system, budget)?;
    loop {
        let f4 = inputs.learn(variable_bound(system), order, budget)?;
        let mut leads = f4.leading_monomials();
        leads.retain(|m| m.powers().iter().all(|p| p.variable() >= first));
        let trace = f4.into_trace(&leads, budget)?;
        // A reduced element has its lead and, after it, only columns with no reducer.
        let mut supports: Vec<Vec<usize>> = Vec::new();
        for &lead in &trace.wanted {
            budget.spend(trace.reducers.len())?;
            let columns = lead..trace.reducers.len();
            let is_kept = |&column: &usize| column == lead || trace.reducers[column].is_none();
            supports.push(columns.filter(is_kept).collect());
        }

        let spread = |row: &Reduced, support: &[usize], lane: usize| {
            let mut entries = row.columns.iter().zip(&row.values).peekable();
            support
                .iter()
                .map(|&c| {
                    entries
                        .next_if(|e| *e.0 as usize == c)
                        .map_or(0, |e| e.1[lane])
                })
                .collect()
        };
        let lifted = inputs.lift(budget, |fields, coefficients| {
            let rows = trace.replay(fields, coefficients, budget)?;
            each_lane(|lane| {
                let mut image = Vec::with_capacity(rows.len());
                for (row, support) in rows.iter().zip(&supports) {
                    budget.spend(support.len())?;
                    image.push(spread(row, support, lane));
                }
                Ok(image)
            })
        })?;

        let element = |(lifted, support): (Lifted, &Vec<usize>)| {
            let term = |(&c, coefficient): (&usize, _)| Term {
                monomial: trace.monomials[c].clone(),
                coefficient,
            };
            budget.check()?;
            let terms = support.iter().zip(lifted.numerators).map(term);
            let integral = Polynomial::from_numerators(terms, Integer::one());
            let scale = Rational::new_raw(Integer::one(), lifted.denominator);
            integral.multiply_within(&scale.into(), budget)
        };
        if let Some(lifted) = lifted {
            return lifted.into_par_iter().zip(&supports).map(element).collect();
        }
    }
}

/// Generators of the part of the ideal that is free of the first `count` variables.
///
/// # Errors
/// If the budget runs out.
pub fn eliminate(
    system: &[Polynomial],
    count: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    basis_from(system, MonomialOrder::Elimination(count), count, budget)
}

/// The system with a new variable 0 that inverts `polynomial` (Rabinowitsch).
fn localized(
    system: &[Polynomial],
    polynomial: &Polynomial,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    if variable_bound(system).max(polynomial.variable_bound()) > u32::MAX as usize {
        return Err(Interrupted::Input(InputError::TooManyVariables));
    }

    let make_room = |p: &Polynomial| p.rename(|v| v + 1);
    let product = make_room(polynomial).multiply_within(&Polynomial::variable(0), budget)?;
    let inverse = product - Polynomial::one();
    Ok(system.iter().map(make_room).chain([inverse]).collect())
}

/// Generators of `I : by^∞`, which drops the components on which `by` vanishes.
///
/// # Errors
/// If the budget runs out.
pub fn saturate(
    system: &[Polynomial],
    by: &Polynomial,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    Ok(eliminate(&localized(system, by, budget)?, 1, budget)?
        .iter()
        .map(|p| p.rename(|v| v - 1))
        .collect())
}

/// Whether `polynomial` vanishes at every complex solution of `system`.
///
/// # Errors
/// If the budget runs out.
pub fn vanishes_on(
    polynomial: &Polynomial,
    system: &[Polynomial],
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let system = localized(system, polynomial, budget)?;
    let f4 = Inputs::new(&system, budget)?.learn(
        variable_bound(&system),
        MonomialOrder::DegRevLex,
        budget,
    )?;
    Ok(f4.leading_monomials().iter().any(|m| m.degree() == 0))
}
