//! Real solutions of zero-dimensional systems, through Rouillier's rational univariate representation.

use std::sync::Arc;

use blowup_poly::modular::Dense;
use blowup_poly::{Budget, InputError, Interrupted, MonomialOrder, Polynomial};

use crate::echelon::each_lane;
use crate::error::lucky;
use crate::lift::{Image, Inputs};
use crate::linear::solve_linear;
use crate::parametrization::Parametrization;
use crate::recipe::Recipe;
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
///
/// # Errors
/// If a polynomial has more variables than that, or the budget runs out.
pub fn shape(
    system: &[Polynomial],
    variables: usize,
    budget: &Budget,
) -> Result<Shape, Interrupted> {
    let leads = Inputs::new(system, budget)?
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
/// # Errors
/// [`Error::Continuum`] if the complex solutions are infinitely many. An interruption if a
/// polynomial has more variables than that, or the budget runs out.
pub fn real_solutions(
    system: &[Polynomial],
    variables: usize,
    budget: &Budget,
) -> Result<Vec<RealSolution>, Error> {
    InputError::check_variables(system, variables)?;
    if system.iter().any(|p| p.is_constant() && !p.is_zero()) {
        return Ok(Vec::new());
    }
    if system.iter().all(|p| p.degree() <= 1) {
        return Ok(solve_linear(system, variables, budget)?
            .into_iter()
            .map(RealSolution::from)
            .collect());
    }
    let mut inputs = Inputs::new(system, budget)?;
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
        let replayed = recipe.replay(&fields, &inputs.reduce(&fields), budget);
        let Some([probe, ..]) = lucky(replayed)? else {
            continue;
        };

        let form = separating_form(&probe, variables, budget)?;
        let lifted = inputs.lift(budget, |fields, coefficients| {
            let quotients = recipe.replay(fields, coefficients, budget)?;
            each_lane(|lane| Ok(representation(&quotients[lane], &form, budget)?))
        })?;
        let Some(lifted) = lifted else { continue };

        let parametrization = Arc::new(Parametrization::from_lifted(lifted, budget)?);
        debug_assert_eq!(parametrization.numerators.len(), variables);
        debug_assert!(parametrization.eliminant.degree() <= recipe.dimension());

        let mut solutions = Vec::new();
        for root in parametrization.eliminant.simple_real_roots(budget)? {
            solutions.push(RealSolution::algebraic(
                parametrization.clone(),
                root,
                budget,
            )?);
        }
        return Ok(solutions);
    }
}

/// The coefficients of the linear form that is one variable.
fn coordinate_form(variable: usize, variables: usize) -> Vec<u32> {
    (0..variables).map(|v| u32::from(v == variable)).collect()
}

/// A linear form with small coefficients that takes a different value at each solution.
fn separating_form(
    quotient: &Quotient,
    variables: usize,
    budget: &Budget,
) -> Result<Vec<u32>, Interrupted> {
    let distinct = quotient.distinct_solutions_within(budget)?;
    let coordinates = (0..variables.min(2)).map(|v| coordinate_form(v, variables));
    let random = (1..).map(|k: u64| {
        let coefficients = quotient.field().random(k, variables);
        coefficients
            .iter()
            .map(|r| r % (4 * k * k) as u32)
            .collect()
    });

    for form in coordinates.chain(random) {
        if quotient.distinct_values(&quotient.linear_form(&form), budget)? >= distinct {
            return Ok(form);
        }
    }
    unreachable!("almost every form separates")
}

/// The eliminant `f` of the form `u`, then `g_v = Σ_solutions μ·v·f(T)/(T − u)` for `v = 1, x_0, x_1, …`,
/// each from its highest power down. At a root of `f`, the coordinate `x_i` is `g_{x_i} / g_1`.
fn representation(
    quotient: &Quotient,
    form: &[u32],
    budget: &Budget,
) -> Result<Image, Interrupted> {
    let field = quotient.field();
    let n = quotient.basis().len();
    let matrix = quotient.matrix(&quotient.linear_form(form), budget)?;

    // The j-th functional is v ↦ Tr(v·u^j).
    let mut functionals = vec![quotient.traces(budget)?];
    for j in 0..n {
        budget.spend(n * n)?;
        let next = (0..n).map(|b| field.dot(matrix.row(b), &functionals[j]));
        functionals.push(next.collect());
    }

    let power_sums: Vec<u32> = functionals.iter().map(|functional| functional[0]).collect();
    let eliminant = Dense::from_power_sums(field, &power_sums).squarefree_part_within(budget)?;
    let numerator = |traces: &[u32]| {
        (1..=eliminant.degree())
            .rev()
            .map(|k| field.dot(&eliminant.coefficients()[k..], traces))
            .collect()
    };

    let mut image = vec![
        eliminant.coefficients().iter().rev().copied().collect(),
        numerator(&power_sums),
    ];
    for variable in 0..form.len() {
        budget.spend(n * n)?;
        let x = quotient.linear_form(&coordinate_form(variable, form.len()));
        let traces: Vec<u32> = functionals.iter().map(|f| field.dot(f, &x)).collect();
        image.push(numerator(&traces));
    }
    Ok(image)
}
