//! Bounds from logarithms. If `Σ k_i ln|x_i|` has a derivative that is bounded above, then
//! `Π |x_i|^k_i` is bounded on finite intervals, and may be divided out of a monomial.

use blowup_compactify::System;
use blowup_poly::{Monomial, Polynomial, Rational};

use super::failure::{Failure, given, require};
use super::positivity::Positivity;
use super::young::{Absorber, definite_sign};
use crate::proof::evidence::Tie;

/// The derivative of `ln|x|`, if the domain keeps the state off zero and that is a polynomial.
pub(crate) fn logarithmic_rate(system: &System, state: usize) -> Option<Polynomial> {
    if !system.domain()[state]?.is_strict() {
        return None;
    }
    system.field()[state].exact_div(&Polynomial::variable(state))
}

/// Checks that the tie's monomial is at most `C·(1 + V)` plus any small multiple of the dissipation.
pub(super) fn check_tie(
    tie: &Tie,
    absorber: &Absorber,
    positivity: &mut Positivity,
) -> Result<(), Failure> {
    require(
        tie.logarithms.len() == absorber.bounded.len()
            && absorber.unbounded_part(&tie.monomial) == tie.monomial,
        "a tie has a coefficient for each state, and a monomial in states that are not yet bounded",
    )?;
    require_bounded_rate(tie, absorber, positivity)?;

    let mut room = tie.scale.clone();
    for part in &tie.parts {
        require(
            absorber.dissipative.contains(&part.monomial),
            "each part of a tie is a term of D",
        )?;
        positivity.require(
            &part.coefficient,
            "each part of a tie has a positive exponent",
        )?;
        room -= &part.coefficient;
    }
    positivity.require(&room, "the parts of a tie leave room for V")?;

    let mut spare = room;
    for (state, logarithm) in tie.logarithms.iter().enumerate() {
        let exponent = |monomial: &Monomial| Polynomial::from(i64::from(monomial.exponent(state)));
        let mut rest = &tie.scale * exponent(&tie.monomial) - logarithm;
        for part in &tie.parts {
            rest -= &part.coefficient * exponent(&part.monomial);
        }

        positivity.require_not_negative(&rest, "the rest of a tie has no negative exponent")?;
        match absorber.exponents.get(&state) {
            Some(&power) => spare -= rest.scale(&Rational::new(1.into(), power.into())),
            None => require(
                absorber.bounded[state] || positivity.vanishes(&rest)?,
                "the rest of a tie holds only bounded states and those of V",
            )?,
        }
    }
    positivity.require_not_negative(&spare, "the rest of a tie is no heavier than V")
}

/// Each term of the derivative of the sum of logarithms must be bounded, or must not be positive.
fn require_bounded_rate(
    tie: &Tie,
    absorber: &Absorber,
    positivity: &mut Positivity,
) -> Result<(), Failure> {
    const BOUNDED: &str = "the derivative of a sum of logarithms is bounded above";
    let site = positivity.site;

    let mut rate = Polynomial::zero();
    for (state, coefficient) in tie.logarithms.iter().enumerate() {
        positivity.value(coefficient)?;
        if !coefficient.is_zero() {
            let own = given(
                logarithmic_rate(site.system(), state),
                "a state under a logarithm has a strict sign, and an invariant face",
            )?;
            rate += coefficient.multiply_within(&own, site.budget)?;
        }
    }

    for (monomial, coefficient) in rate.split(|v| !site.problem.is_parameter(v)) {
        if absorber.unbounded_part(&monomial).degree() == 0 || positivity.vanishes(&coefficient)? {
            continue;
        }
        let sign = given(definite_sign(site.system(), &monomial), BOUNDED)?;
        positivity.require(&(coefficient * Polynomial::from(-sign.unit())), BOUNDED)?;
    }
    Ok(())
}
