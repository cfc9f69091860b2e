//! Any number of states: the discriminants as norms over the solutions of `F(z) = Λz`.
//!
//! Invariant coordinate hyperplanes split that system into strata, one for each set of vanishing
//! coordinates. Where the resultant of `F` is not zero, each stratum is a finite flat family, so its
//! solutions can change only on hypersurfaces, and the norms find all of those.

use std::collections::BTreeSet;

use blowup_compactify::Chart;
use blowup_elim::{macaulay_size, multivariate_resultant, resultant_vanishes};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};
use num_integer::Integer as _;

use crate::boundary::{Condition, Kind};
use crate::options::Run;
use crate::proof::check::{Stratum, hurwitz_matrix, is_tractable};
use crate::stage::Stage;

/// The largest Macaulay matrix for a resultant.
const MAX_MACAULAY: f64 = 1000.0;
/// The most terms that a Hurwitz determinant may come to.
const MAX_HURWITZ_TERMS: f64 = 2e5;

/// The discriminants, or `None` if the leading part is degenerate for all parameters, or far too large.
pub(super) fn conditions(chart: &Chart, run: &Run) -> Result<Option<Vec<Condition>>, Interrupted> {
    if !is_tractable(chart) || !chart.covers_axes() {
        return Ok(None);
    }

    let strata = Stratum::all(chart);
    if chart.constraints().is_empty() {
        let is_hopeless = |stratum: &Stratum| {
            let forms = forms(stratum);
            forms.iter().any(Polynomial::is_zero) || macaulay_size(&forms) > MAX_MACAULAY
        };
        if strata.iter().any(is_hopeless) {
            return Ok(None);
        }
        let is_degenerate = |stratum: &Stratum| resultant_vanishes(&forms(stratum), &run.budget);
        if run
            .map(Stage::Discriminants, &strata, is_degenerate)?
            .contains(&true)
        {
            return Ok(None);
        }
    }

    let found = run.map(Stage::Discriminants, &strata, |stratum| {
        on_stratum(stratum, run)
    })?;
    let all: Option<Vec<_>> = found.into_iter().collect();
    Ok(all.map(|conditions| conditions.concat()))
}

/// The discriminants of one stratum, unless its solutions are a continuum.
fn on_stratum(stratum: &Stratum, run: &Run) -> Result<Option<Vec<Condition>>, Interrupted> {
    let budget = &run.budget;
    let chart = stratum.chart();
    let support = stratum.support();
    let Some(system) = stratum.system(budget)? else {
        return Ok(None);
    };

    let mut conditions = Vec::new();
    if chart.constraints().is_empty() {
        let forms = forms(stratum);
        let resultant = multivariate_resultant(&forms, budget)?;
        conditions.push(Condition::new(&resultant, forms.len(), Kind::Radial));
    }
    let mut add = |p: &Polynomial, kind| conditions.push(Condition::new(p, support.len(), kind));

    // No norm of a determinant may stand in for this: it would drop the branches on which the
    // determinant is always zero, and their folds with them.
    let mut collisions = Vec::new();
    if system.distinct_solutions() > 1 {
        collisions.push(system.collisions(budget)?);
    }

    for (own, &state) in support.iter().enumerate() {
        let is_invariant = chart.per_capita(state).is_some();
        let is_restricted = chart.domain()[state].is_some();
        if support.len() == 1 || !(is_invariant || is_restricted) {
            continue;
        }

        let crossing = system.norm(&Polynomial::variable(own), budget)?;
        if is_restricted {
            add(&crossing, Kind::Positive);
        }
        if is_invariant {
            collisions.push(crossing);
        }
    }
    for collision in &collisions {
        add(collision, Kind::Algebraic);
    }

    if run.options.stability
        && let Some(hurwitz) = hurwitz_determinant(stratum, budget)?
    {
        add(&system.norm(&hurwitz, budget)?, Kind::Stability);
        for collision in &collisions {
            add(collision, Kind::Stability);
        }
    }
    Ok(Some(conditions))
}

/// Forms that have a common zero just when the equations of a stratum with `c = 0` have. They are made
/// homogeneous by putting `z_i^α_i` for `z_i`.
fn forms(stratum: &Stratum) -> Vec<Polynomial> {
    let mut equations = stratum.equations(0);
    let weight = |&state: &usize| stratum.chart().weights()[state] as u32;
    let mut weights: Vec<u32> = stratum.support().iter().map(weight).collect();

    // An equation such as that of x' = y just sets a coordinate to zero, and the matrices shrink.
    while equations.len() > 1
        && let Some(position) = equations
            .iter()
            .position(|f| is_pure_power(f, weights.len()))
    {
        let zero = equations.remove(position).variable_bound() - 1;
        weights.remove(zero);
        for equation in &mut equations {
            *equation = equation
                .with_zeros(|v| v == zero)
                .rename(|v| v - usize::from(v > zero));
        }
    }

    let common = weights.iter().fold(0, |common, weight| weight.gcd(&common));
    let raise = |monomial: &Monomial| {
        let mut raised = Monomial::one();
        for power in monomial.powers() {
            let factor = weights
                .get(power.variable())
                .map_or(1, |weight| weight / common);
            raised = raised.times(&Monomial::power(
                power.variable(),
                power.exponent() * factor,
            ));
        }
        Some(raised)
    };
    equations.iter().map(|f| f.map_monomials(raise)).collect()
}

/// Whether a polynomial is a number times a power of one of the first `unknowns` variables.
fn is_pure_power(polynomial: &Polynomial, unknowns: usize) -> bool {
    polynomial.term_count() == 1
        && polynomial.variables().len() == 1
        && polynomial.variable_bound() <= unknowns
}

/// A polynomial on the stratum that vanishes where two tangential eigenvalues add up to zero. `None`
/// if there are no such eigenvalues to speak of. One that is hopelessly large is refused.
pub(super) fn hurwitz_determinant(
    stratum: &Stratum,
    budget: &Budget,
) -> Result<Option<Polynomial>, Interrupted> {
    let restrict = |p: &Polynomial| stratum.restrict(p);
    let chart = stratum.chart();
    let tangential = chart.tangential_polynomial_within(&Polynomial::one(), restrict, budget)?;
    let Some(coefficients) = tangential.filter(|coefficients| coefficients.len() > 1) else {
        return Ok(None);
    };

    let size = coefficients.len() - 2;
    let degree = coefficients[1].degree() as usize * size * (size + 1) / 2;
    let variables: BTreeSet<usize> = coefficients
        .iter()
        .flat_map(Polynomial::variables)
        .collect();
    let terms: f64 = (1..variables.len())
        .map(|i| (degree + i) as f64 / i as f64)
        .product();
    if terms > MAX_HURWITZ_TERMS {
        return Err(Interrupted::Degree);
    }

    hurwitz_matrix(&coefficients)
        .leading_minor_within(size, budget)
        .map(Some)
}
