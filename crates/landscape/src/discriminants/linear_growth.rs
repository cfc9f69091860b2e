//! The discriminants of a chart of order zero, where `c` cannot be scaled to 1. No verdict depends on
//! them.
//!
//! The equilibria are taken on a hyperplane instead. Two hyperplanes share the true factors and no others.

use blowup_compactify::Chart;
use blowup_elim::{ParametricSystem, finite};
use blowup_poly::{Interrupted, Polynomial};

use crate::boundary::{Condition, Kind};
use crate::options::Run;
use crate::proof::check::hurwitz_matrix;

/// Larger linear systems get no discriminants.
const MAX_STATES: usize = 6;

pub(super) fn conditions(chart: &Chart, run: &Run) -> Result<Option<Vec<Condition>>, Interrupted> {
    if chart.dimension() > MAX_STATES {
        return Ok(None);
    }
    let (Some(first), Some(second)) =
        (on_hyperplane(chart, 1, run)?, on_hyperplane(chart, 2, run)?)
    else {
        return Ok(None);
    };

    let mut common = Vec::with_capacity(first.len());
    for (one, other) in first.iter().zip(&second) {
        common.push(Condition {
            polynomial: one.polynomial.gcd_within(&other.polynomial, &run.budget)?,
            kind: one.kind,
        });
    }
    Ok(Some(common))
}

fn on_hyperplane(
    chart: &Chart,
    seed: u64,
    run: &Run,
) -> Result<Option<Vec<Condition>>, Interrupted> {
    let states = chart.dimension();
    let budget = &run.budget;

    // On the hyperplane ⟨a, Λz⟩ = 1 the rate is ⟨a, F⟩.
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut rate = Polynomial::zero();
    let mut hyperplane = Polynomial::from(-1);
    for (state, &weight) in chart.weights().iter().enumerate() {
        let normal = Polynomial::from(rng.i64(1..1000));
        rate += &normal * &chart.leading_part()[state];
        hyperplane += normal * Polynomial::from(weight) * Polynomial::variable(state);
    }

    // There the first equation follows from the others.
    let mut equations = chart.residual(&rate);
    equations[0] = hyperplane;
    equations.extend_from_slice(chart.constraints());
    let Some(system) = finite(ParametricSystem::new(&equations, states, budget))? else {
        return Ok(None);
    };

    let mut found = vec![
        Condition::new(&system.collisions(budget)?, states, Kind::Algebraic),
        Condition::new(&system.norm(&rate, budget)?, states, Kind::Radial),
    ];
    for state in (0..states).filter(|&state| chart.domain()[state].is_some()) {
        let crossing = system.norm(&Polynomial::variable(state), budget)?;
        found.push(Condition::new(&crossing, states, Kind::Positive));
    }

    if run.options.stability
        && let Some(tangential) =
            chart.tangential_polynomial_within(&rate, Polynomial::clone, budget)?
        && tangential.len() > 1
    {
        let hurwitz = hurwitz_matrix(&tangential).determinant_within(budget)?;
        found.push(Condition::new(
            &system.norm(&hurwitz, budget)?,
            states,
            Kind::Stability,
        ));
    }
    Ok(Some(found))
}
