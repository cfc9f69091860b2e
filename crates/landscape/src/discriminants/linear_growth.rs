//! The discriminants of a chart of order zero, where `c` cannot be scaled to 1. No verdict depends on them.
//!
//! The equilibria are taken on a hyperplane instead. Two hyperplanes share the true factors and no others.

use blowup_compactify::Chart;
use blowup_elim::{ParametricSystem, finite};
use blowup_poly::{Interrupted, Polynomial};

use crate::Kind;
use crate::boundary::Condition;
use crate::options::Run;

use crate::theorems::stability::hurwitz_matrix;

/// Larger linear systems get no discriminants.
const MAX_STATES: usize = 6;

fn on_hyperplane(
    chart: &Chart,
    seed: u64,
    run: &Run,
) -> Result<Option<Vec<Condition>>, Interrupted> {
    let (n, budget, mut rng) = (
        chart.dimension(),
        &run.budget,
        fastrand::Rng::with_seed(seed),
    );
    let normal: Vec<_> = (0..n).map(|_| Polynomial::from(rng.i64(1..1000))).collect();
    let rate: Polynomial = normal
        .iter()
        .zip(chart.leading_part())
        .map(|(a, f)| a * f)
        .sum();
    let mut equations = chart.residual(&rate);
    // On the hyperplane ⟨a, Λz⟩ = 1 the first equation follows from the others.
    equations[0] = (0..n)
        .map(|i| &normal[i] * Polynomial::from(chart.weights()[i]) * Polynomial::variable(i))
        .sum::<Polynomial>()
        - Polynomial::one();
    equations.extend_from_slice(chart.constraints());
    let Some(system) = finite(ParametricSystem::new(&equations, n, budget))? else {
        return Ok(None);
    };
    let collisions = system.collisions(budget)?;
    let mut found = vec![
        (collisions.clone(), Kind::Algebraic),
        (system.norm(&rate, budget)?, Kind::Radial),
    ];
    for i in (0..n).filter(|&i| chart.domain()[i].is_some()) {
        found.push((
            system.norm(&Polynomial::variable(i), budget)?,
            Kind::Positive,
        ));
    }
    if let Some(tangential) = chart
        .tangential_polynomial(&rate)
        .filter(|c| run.options.stability && c.len() > 1)
    {
        found.push((
            system.norm(&hurwitz_matrix(&tangential).determinant(), budget)?,
            Kind::Stability,
        ));
    }
    Ok(Some(
        found
            .iter()
            .map(|(p, kind)| Condition::new(p, n, *kind))
            .collect(),
    ))
}

pub(super) fn conditions(chart: &Chart, run: &Run) -> Result<Option<Vec<Condition>>, Interrupted> {
    if chart.dimension() > MAX_STATES {
        return Ok(None);
    }
    let Some((first, second)) = on_hyperplane(chart, 1, run)?.zip(on_hyperplane(chart, 2, run)?)
    else {
        return Ok(None);
    };
    let common = |(a, b): (Condition, Condition)| {
        Ok(Condition {
            polynomial: a.polynomial.gcd_within(&b.polynomial, &run.budget)?,
            ..a
        })
    };
    first
        .into_iter()
        .zip(second)
        .map(common)
        .collect::<Result<_, _>>()
        .map(Some)
}
