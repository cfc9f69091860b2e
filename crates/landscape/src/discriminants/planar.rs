//! Two states. The equilibria at infinity are the zeros of one form, `T = α₁·x·Q − α₂·y·P`.
//!
//! Off the axes, a form of weights `(α₁, α₂)` is an ordinary binary form in `X = x^α₂` and `Y = y^α₁`. Its factors
//! are treated one by one, so equilibria that are multiple for all parameters need no special care.

use blowup_compactify::Chart;
use blowup_elim::{discriminant, resultant};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};

use super::spiral;
use crate::Kind;
use crate::boundary::Condition;
use crate::options::Run;
use crate::proof::check::{MAX_SPIRAL_ROOTS, affine, angular_form};

/// A weighted form as `x^a · y^b · U(X, Y)`: the monomial, and `U` in the variables 0 and 1.
fn binary_form(form: &Polynomial, weights: &[i64]) -> (Monomial, Polynomial) {
    let axes = form.monomial_content().retain(|v| v < 2);
    let shrink = |m: &Monomial| {
        let m = m.over(&axes)?;
        let exponents = [
            m.exponent(0) / weights[1] as u32,
            m.exponent(1) / weights[0] as u32,
        ];
        Some(
            m.retain(|v| v >= 2)
                .times(&Monomial::from_exponents(exponents)),
        )
    };
    (axes.clone(), form.map_monomials(shrink))
}

/// The value where coordinate `zero` is 0 and the other is 1.
fn on_axis(form: &Polynomial, zero: usize) -> Polynomial {
    form.with_zeros(|v| v == zero)
        .map_monomials(|m| Some(m.retain(|v| v >= 2)))
}

/// Vanishes where the leading part does at a root of `form` off the axes, or in the limit on one.
fn radial_of(form: &Polynomial, chart: &Chart, budget: &Budget) -> Result<Polynomial, Interrupted> {
    chart
        .leading_part()
        .iter()
        .try_fold(Polynomial::zero(), |common, component| {
            let (axes, inner) = binary_form(component, chart.weights());
            let ends: Polynomial = axes
                .powers()
                .iter()
                .map(|p| on_axis(form, p.variable()))
                .product();
            let off_the_axes = resultant(&affine(form), &affine(&inner), 1, budget)?;
            common.gcd_within(&off_the_axes.multiply_within(&ends, budget)?, budget)
        })
}

/// Vanishes where `P` and `Q` have a common zero. It is the zero polynomial if they always do.
fn radial(chart: &Chart, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
    let [p, q] = [0, 1].map(|i| binary_form(&chart.leading_part()[i], chart.weights()));
    let mut factors = vec![resultant(&affine(&p.1), &affine(&q.1), 1, budget)?];
    for axis in 0..2 {
        match (p.0.exponent(axis) > 0, q.0.exponent(axis) > 0) {
            (true, true) => factors.push(Polynomial::zero()),
            (true, false) => factors.push(on_axis(&q.1, axis)),
            (false, true) => factors.push(on_axis(&p.1, axis)),
            (false, false) => {}
        }
    }
    Ok(factors)
}

/// The discriminants, or `None` if every direction is an equilibrium for all parameters.
pub(super) fn conditions(
    chart: &Chart,
    parameters: usize,
    run: &Run,
) -> Result<Option<Vec<Condition>>, Interrupted> {
    let (budget, angular) = (&run.budget, angular_form(chart));
    if angular.is_zero() {
        return Ok(None);
    }
    let (axes, inner) = binary_form(&angular, chart.weights());
    let factors = inner
        .factor_within(budget)?
        .into_iter()
        .map(|factor| factor.polynomial);
    let (forms, mut algebraic): (Vec<_>, Vec<_>) = factors.partition(|f| f.degree_in(1) > 0);
    let mut positive = Vec::new();
    for (i, form) in forms.iter().enumerate() {
        algebraic.push(discriminant(&affine(form), 1, budget)?);
        for other in &forms[..i] {
            algebraic.push(resultant(&affine(form), &affine(other), 1, budget)?);
        }
    }
    for axis in 0..2 {
        // A root that reaches the axis meets the equilibrium there, or its own images under the weights.
        if axes.exponent(axis) > 0 || chart.weights()[1 - axis] > 1 {
            algebraic.push(on_axis(&inner, axis));
        }
        positive.extend(chart.domain()[axis].map(|_| on_axis(&inner, axis)));
    }
    let mut radial = radial(chart, budget)?;
    if radial.iter().any(Polynomial::is_zero) {
        radial = forms
            .iter()
            .map(|form| radial_of(form, chart, budget))
            .collect::<Result<_, _>>()?;
        radial.extend(
            axes.powers()
                .iter()
                .map(|p| on_axis(&chart.leading_part()[1 - p.variable()], p.variable())),
        );
    }
    let can_cycle = chart.order() > 0
        && axes.degree() == 0
        && chart.domain().iter().all(Option::is_none)
        && chart.weights().iter().all(|a| a % 2 == 1)
        && forms.iter().all(|form| form.degree_in(1) % 2 == 0);
    let distinct = forms
        .iter()
        .map(|form| form.degree_in(1) as usize)
        .sum::<usize>()
        * chart.weights()[0] as usize;
    let mut spiral = None;
    if can_cycle && distinct <= MAX_SPIRAL_ROOTS {
        let integrand = [&chart.leading_part()[0], &angular].map(affine);
        spiral = Some(spiral::discriminant(
            &integrand, distinct, parameters, budget,
        )?);
    }
    let stability = if run.options.stability {
        &algebraic[..]
    } else {
        &[]
    };
    let groups = [
        (&algebraic[..], Kind::Algebraic),
        (stability, Kind::Stability),
        (&radial, Kind::Radial),
        (&positive, Kind::Positive),
    ];
    let conditions = groups
        .into_iter()
        .flat_map(|(group, kind)| group.iter().map(move |p| Condition::new(p, 2, kind)));
    Ok(Some(
        conditions
            .chain(spiral.map(|p| Condition::new(&p, 0, Kind::Spiral)))
            .collect(),
    ))
}
