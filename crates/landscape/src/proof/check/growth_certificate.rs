//! `growth-certificate`: a proper function `V` with `V' ≤ C·(1 + V)` proves that nothing blows up.
//!
//! Steps form a cascade: states that one step bounds are mere coefficients for the next.

use std::collections::BTreeMap;

use blowup_compactify::System;
use blowup_poly::expression::MAX_DEGREE;
use blowup_poly::{Monomial, Polynomial};
use num_traits::One;

use super::conclusion::Conclusion;
use super::failure::{Failure, given, require};
use super::positivity::Positivity;
use super::problem::Site;
use super::tie::check_tie;
use super::young::{Absorber, Fraction, absolute};
use crate::boundary::Condition;
use crate::proof::evidence::{Dissipation, GrowthStep, Mean, QuadraticForm, StatePower, Tie, Top};
use crate::verdict::Verdict;

const ONE_SIGN: &str = "each monomial that is taken in absolute value has one sign on the domain";

pub(super) fn check(site: Site, steps: &[GrowthStep]) -> Result<Conclusion, Failure> {
    check_from(site, vec![false; site.system().dimension()], steps)
}

/// The same if some states are known to be bounded on finite intervals.
pub(super) fn check_from(
    site: Site,
    mut bounded: Vec<bool>,
    steps: &[GrowthStep],
) -> Result<Conclusion, Failure> {
    let mut conditions = Vec::new();

    for step in steps {
        conditions.extend(check_step(site, &bounded, step)?);
        for power in &step.powers {
            bounded[power.state.position()] = true;
        }
    }
    require(!bounded.contains(&false), "the steps bound every state")?;

    Ok(Conclusion {
        verdict: Verdict::NoBlowUp,
        conditions,
    })
}

/// Checks that one step bounds its states while those marked `bounded` are, and returns the
/// conditions for that.
pub(crate) fn check_step(
    site: Site,
    bounded: &[bool],
    step: &GrowthStep,
) -> Result<Vec<Condition>, Failure> {
    let exponents = exponents(bounded, &step.powers)?;
    let mut absorber = Absorber {
        bounded,
        exponents: &exponents,
        dissipative: Vec::new(),
    };
    let mut positivity = Positivity {
        site,
        conditions: Vec::new(),
    };

    require_proper(step, &absorber, &mut positivity)?;
    let function = given(growth_function(site.system(), step), ONE_SIGN)?;
    let dissipation = dissipation(&step.dissipation, &mut positivity)?;

    for term in &step.dissipation.monomials {
        let is_unbounded = absorber.unbounded_part(&term.monomial) == term.monomial;
        if is_unbounded && term.monomial.degree() > 0 {
            absorber.dissipative.push(term.monomial.clone());
        }
    }

    let mut rest = derivative(site, &function)? + dissipation;
    if !site.is_region() {
        rest = site.specialize(&rest)?;
    }
    for tie in &step.ties {
        check_tie(tie, &absorber, &mut positivity)?;
    }
    for monomial in rest.monomials() {
        site.budget.check()?;
        let is_tied = |tie: &Tie| tie.monomial == absorber.unbounded_part(monomial);
        require(
            absorber.absorbs(monomial) || step.ties.iter().any(is_tied),
            "Young's inequality bounds each term of V' + D by C*(1 + V) and a small part of D",
        )?;
    }
    Ok(positivity.conditions)
}

/// The function `V` of a step that has the shape that the check asks for.
pub(crate) fn growth_function(system: &System, step: &GrowthStep) -> Option<Polynomial> {
    let mut terms = vec![step.lower.clone()];
    match &step.top {
        Top::Form(form) => terms.push(expand(form)),
        Top::Powers(coefficients) => {
            for (power, coefficient) in step.powers.iter().zip(coefficients) {
                let monomial = Monomial::power(power.state.position(), power.exponent);
                terms.push(coefficient.sum() * absolute(system, &monomial)?);
            }
        }
    }
    Some(terms.into_iter().sum())
}

fn exponents(bounded: &[bool], powers: &[StatePower]) -> Result<BTreeMap<usize, u32>, Failure> {
    let mut exponents = BTreeMap::new();
    for power in powers {
        let state = power.state.position();
        require(
            bounded.get(state) == Some(&false) && !exponents.contains_key(&state),
            "a step bounds states of the model that no other bounds",
        )?;
        require(
            (1..=MAX_DEGREE).contains(&power.exponent),
            "each exponent is positive, and within the limit on degrees",
        )?;
        exponents.insert(state, power.exponent);
    }
    Ok(exponents)
}

/// Requires `V` to be comparable to the sum of its powers, far from the origin.
fn require_proper(
    step: &GrowthStep,
    absorber: &Absorber,
    positivity: &mut Positivity,
) -> Result<(), Failure> {
    let problem = positivity.site.problem;
    for monomial in step.lower.monomials() {
        let weight = absorber.weight(&monomial.retain(|v| !problem.is_parameter(v)));
        require(
            weight.is_some_and(|weight| weight < Fraction::one()),
            "the lower terms of V hold only its own states, and are lighter than its powers",
        )?;
    }

    match &step.top {
        Top::Powers(coefficients) => {
            require(
                coefficients.len() == step.powers.len(),
                "each power has a coefficient",
            )?;
            for coefficient in coefficients {
                positivity
                    .require_sum(coefficient, "each power in V has a positive coefficient")?;
            }
            Ok(())
        }
        Top::Form(form) => {
            let half = Some(Fraction::new(1, 2));
            require(
                form.basis
                    .iter()
                    .all(|monomial| absorber.weight(monomial) == half),
                "the form in V is in monomials of half its weight",
            )?;
            for power in &step.powers {
                let root = Monomial::power(power.state.position(), power.exponent / 2);
                require(
                    form.basis.contains(&root),
                    "the form in V holds each of its powers",
                )?;
            }
            positivity.require_definite(form)
        }
    }
}

/// The dissipation as a polynomial, if it is not negative on the domain.
fn dissipation(parts: &Dissipation, positivity: &mut Positivity) -> Result<Polynomial, Failure> {
    const POSITIVE: &str = "each term of D has a positive coefficient";
    let system = positivity.site.system();
    let mut terms = Vec::new();

    for term in &parts.monomials {
        let coefficient = positivity.require_sum(&term.coefficient, POSITIVE)?;
        terms.push(coefficient * given(absolute(system, &term.monomial), ONE_SIGN)?);
    }
    for mean in &parts.means {
        let coefficient = positivity.require_sum(&mean.coefficient, POSITIVE)?;
        let gap = given(
            gap_of_means(system, mean),
            "a mean is of two monomials of one sign, whose product is a square",
        )?;
        terms.push(coefficient * gap);
    }
    if let Some(form) = &parts.form {
        positivity.require_definite(form)?;
        terms.push(expand(form));
    }
    Ok(terms.into_iter().sum())
}

/// `ratio²·|first| + |second| + 2·ratio·√(first·second)`, which is not negative.
pub(crate) fn gap_of_means(system: &System, mean: &Mean) -> Option<Polynomial> {
    let square = mean.first.times(&mean.second);
    let mut root = Monomial::one();
    for power in square.powers() {
        if power.exponent() % 2 == 1 {
            return None;
        }
        root = root.times(&Monomial::power(power.variable(), power.exponent() / 2));
    }

    let first = absolute(system, &mean.first)?.scale(&(&mean.ratio * &mean.ratio));
    let cross = Polynomial::from(root).scale(&(&mean.ratio + &mean.ratio));
    Some(first + absolute(system, &mean.second)? + cross)
}

fn expand(form: &QuadraticForm) -> Polynomial {
    let mut terms = Vec::new();
    for (i, (row, left)) in form.gram.iter().zip(&form.basis).enumerate() {
        for (j, (entry, right)) in row.iter().zip(&form.basis).enumerate() {
            let count = Polynomial::from(if i == j { 1 } else { 2 });
            terms.push(count * entry * Polynomial::from(left.times(right)));
        }
    }
    terms.into_iter().sum()
}

/// The derivative along the flow, times the positive square that cleared its denominators.
fn derivative(site: Site, function: &Polynomial) -> Result<Polynomial, Failure> {
    let field = site.system().field();
    let mut terms = Vec::new();
    for state in function
        .variables()
        .into_iter()
        .filter(|&v| v < field.len())
    {
        terms.push(
            function
                .derivative(state)
                .multiply_within(&field[state], site.budget)?,
        );
    }
    Ok(terms.into_iter().sum())
}
