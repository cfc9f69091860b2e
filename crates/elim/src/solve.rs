//! Real solutions of zero-dimensional systems, through Rouillier's rational univariate representation.

use std::sync::Arc;

use blowup_poly::modular::{Dense, Lifted};
use blowup_poly::{Budget, Interrupted, MonomialOrder, Polynomial, Univariate};

use crate::lift::Inputs;
use crate::linear::solve_linear;
use crate::recipe::Recipe;
use crate::solution::Parametrization;
use crate::staircase::standard_monomials;
use crate::{Error, Quotient, RealSolution, finite};

/// The size of a system's set of complex solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// So many solutions, counted with multiplicity.
    Finite(usize),
    /// A continuum, on some component of which this variable is not constant.
    Continuum {
        /// A variable that the equations leave free.
        free: usize,
    },
}

/// The size of the solution set of a system in `variables` variables.
pub fn shape(
    system: &[Polynomial],
    variables: usize,
    budget: &Budget,
) -> Result<Shape, Interrupted> {
    let leads = Inputs::new(system)
        .learn(variables, MonomialOrder::DegRevLex, budget)?
        .leading_monomials();
    let free = (0..variables)
        .rfind(|&v| leads.iter().all(|m| m.degree() != m.exponent(v)))
        .unwrap_or(0);
    Ok(finite(standard_monomials(&leads, variables, budget))?
        .map_or(Shape::Continuum { free }, |b| Shape::Finite(b.len())))
}

/// The distinct real solutions of a system in `variables` variables.
///
/// Fails with [`Error::Continuum`] if the complex solutions are infinitely many.
///
/// # Panics
/// If a polynomial has more variables than that.
pub fn real_solutions(
    system: &[Polynomial],
    variables: usize,
    budget: &Budget,
) -> Result<Vec<RealSolution>, Error> {
    assert!(
        system.iter().all(|p| p.variable_bound() <= variables),
        "the system has too many variables"
    );
    if system.iter().any(|p| p.is_constant() && !p.is_zero()) {
        return Ok(Vec::new());
    }
    if system.iter().all(|p| p.degree() <= 1) {
        return Ok(solve_linear(system, variables)?
            .into_iter()
            .map(RealSolution::from)
            .collect());
    }
    let mut inputs = Inputs::new(system);
    loop {
        let recipe = Recipe::new(
            inputs.learn(variables, MonomialOrder::DegRevLex, budget)?,
            variables,
            budget,
        )?;
        if recipe.dimension() == 0 {
            return Ok(Vec::new());
        }
        let fields = inputs.fields();
        let Some([probe, ..]) = recipe.replay(&fields, &inputs.reduce(&fields)) else {
            continue;
        };
        let form = separating_form(&probe, variables);
        let lifted = inputs.lift(budget, |fields, coefficients| {
            Some(
                recipe
                    .replay(fields, coefficients)?
                    .map(|quotient| representation(&quotient, &form)),
            )
        })?;
        let Some(lifted) = lifted else { continue };
        let integral = |l: &Lifted| l.numerators.iter().rev().cloned().collect::<Univariate>();
        let scaled = |l: &Lifted| {
            l.numerators
                .iter()
                .rev()
                .map(|n| n * &lifted[1].denominator)
                .collect::<Univariate>()
        };
        let parametrization = Arc::new(Parametrization {
            eliminant: integral(&lifted[0]).primitive(),
            denominator: integral(&lifted[1]),
            numerators: lifted[2..]
                .iter()
                .map(|l| (scaled(l), l.denominator.clone()))
                .collect(),
        });
        let roots = parametrization.eliminant.simple_real_roots(budget)?;
        return Ok(roots
            .into_iter()
            .map(|root| RealSolution::algebraic(parametrization.clone(), root))
            .collect());
    }
}

/// A linear form with small coefficients that takes a different value at each solution.
fn separating_form(quotient: &Quotient, variables: usize) -> Vec<u32> {
    let distinct = quotient.distinct_solutions();
    let single = (0..variables).take(2).map(|v| {
        (0..variables)
            .map(|w| u32::from(v == w))
            .collect::<Vec<_>>()
    });
    let random = (1..).map(|k| {
        quotient
            .field()
            .random(k, variables)
            .iter()
            .map(|r| r % (4 * k * k) as u32)
            .collect()
    });
    let separates = |form: &Vec<u32>| {
        quotient
            .characteristic_polynomial(&quotient.linear_form(form))
            .squarefree_part()
            .degree()
            >= distinct
    };
    single
        .chain(random)
        .find(separates)
        .expect("almost every form separates")
}

/// The eliminant `f` of the form `u`, then `g_v = Σ_solutions μ·v·f(T)/(T − u)` for `v = 1, x_0, x_1, …`,
/// each from its highest power down. At a root of `f`, the coordinate `x_i` is `g_{x_i} / g_1`.
fn representation(quotient: &Quotient, form: &[u32]) -> Vec<Vec<u32>> {
    let field = quotient.field();
    let matrix = quotient.matrix(&quotient.linear_form(form));
    let n = quotient.basis().len();
    let next = |functional: &Vec<u32>| {
        Some(
            (0..n)
                .map(|b| field.dot(matrix.row(b), functional))
                .collect(),
        )
    };
    // The j-th functional is v ↦ Tr(v·u^j).
    let functionals: Vec<Vec<u32>> = std::iter::successors(Some(quotient.traces()), next)
        .take(n + 1)
        .collect();
    let sums: Vec<u32> = functionals.iter().map(|functional| functional[0]).collect();
    let eliminant = Dense::from_power_sums(field, &sums).squarefree_part();
    let numerator = |traces: Vec<u32>| {
        (1..=eliminant.degree())
            .rev()
            .map(|k| field.dot(&eliminant.coefficients()[k..], &traces))
            .collect()
    };
    let coordinate = |v: usize| {
        let x = quotient.linear_form(
            &(0..form.len())
                .map(|w| u32::from(v == w))
                .collect::<Vec<_>>(),
        );
        numerator(
            functionals
                .iter()
                .map(|functional| field.dot(functional, &x))
                .collect(),
        )
    };
    let head = [
        eliminant.coefficients().iter().rev().copied().collect(),
        numerator(sums),
    ];
    head.into_iter()
        .chain((0..form.len()).map(coordinate))
        .collect()
}
