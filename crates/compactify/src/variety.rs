//! Whether the flow preserves the variety of a system's constraints.
//!
//! Solutions are analytic, so one stays on the variety just when every derivative `h', h'', …` of
//! every constraint vanishes at its start. The first derivative is not enough: `(y²)' = 2y·y'`
//! vanishes on `y² = 0` whatever `y'` is. The derivatives generate a rising chain of ideals, which
//! stops, so finitely many decide.

use blowup_elim::{groebner_basis, vanishes_on};
use blowup_poly::{Budget, Interrupted, MonomialOrder, Polynomial, Rational};

use crate::system::{PointError, System};

/// The memory that the test of invariance may use.
pub(crate) const INVARIANCE_BYTES: usize = 50 << 20;

/// Why a system's constraints cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConstraintFault {
    /// The constraint at this position holds no state.
    NoState(usize),
    /// Solutions leave the zeros of the constraint at this position.
    NotInvariant(usize),
    /// The test would need more than [`INVARIANCE_BYTES`].
    TooLarge,
}

/// A derivative that is still to be tested, with the position of the constraint that it came from.
struct Derivative {
    constraint: usize,
    polynomial: Polynomial,
}

/// Checks the constraints of a system that was just put together, and drops those that read `0 = 0`.
///
/// A factor that holds no state stays in its constraint, since the variety is larger where it
/// vanishes. Invariance is proved for the parameters at which no such factor does;
/// [`System::try_at`] tests the others.
pub(crate) fn check_constraints(mut system: System) -> Result<System, ConstraintFault> {
    let mut equations = Vec::new();
    for (position, constraint) in system.constraints.iter().enumerate() {
        let equation = without_content(&system, constraint);
        if equation.is_constant() && !equation.is_zero() {
            return Err(ConstraintFault::NoState(position));
        }
        equations.push(equation);
    }

    let budget = Budget::unlimited().with_memory(INVARIANCE_BYTES);
    match first_to_be_left(&system, &equations, &budget) {
        Ok(None) => {}
        Ok(Some(position)) => return Err(ConstraintFault::NotInvariant(position)),
        Err(_) => return Err(ConstraintFault::TooLarge),
    }

    system.constraints.retain(|h| !h.is_zero());
    Ok(system)
}

impl System {
    /// The system at one value of each swept parameter.
    ///
    /// # Errors
    /// If there is not one value for each parameter, if the equations divide by zero there, or if
    /// the flow does not preserve the constraints there.
    pub fn try_at(&self, values: &[Rational], budget: &Budget) -> Result<Self, PointError> {
        let system = self.specialized(values)?;

        // Invariance was proved for all values at which no constraint reads 0 = 0.
        let lost_a_constraint = system.constraints.len() < self.constraints.len();
        if lost_a_constraint && first_to_be_left(&system, &system.constraints, budget)?.is_some() {
            return Err(PointError::ConstraintNotInvariant);
        }
        Ok(system)
    }
}

/// The constraint without its factors that hold no state.
fn without_content(system: &System, constraint: &Polynomial) -> Polynomial {
    let mut content = Polynomial::zero();
    for coefficient in constraint.split(|v| v < system.dimension()).values() {
        content = content.gcd(coefficient);
    }
    constraint.exact_div(&content).unwrap_or_default()
}

/// The position of an equation whose zeros some solution leaves, though it starts on the complex
/// zeros of them all. `None` if that variety is invariant.
fn first_to_be_left(
    system: &System,
    equations: &[Polynomial],
    budget: &Budget,
) -> Result<Option<usize>, Interrupted> {
    let mut pending = Vec::new();
    for (constraint, equation) in equations.iter().enumerate().rev() {
        let polynomial = system.derivative(equation);
        let is_multiple = polynomial.is_zero() || polynomial.exact_div(equation).is_some();
        if !is_multiple {
            pending.push(Derivative {
                constraint,
                polynomial,
            });
        }
    }

    let mut ideal = equations.to_vec();
    while let Some(derivative) = pending.pop() {
        if !vanishes_on(&derivative.polynomial, equations, budget)? {
            return Ok(Some(derivative.constraint));
        }

        ideal = groebner_basis(&ideal, MonomialOrder::DegRevLex, budget)?;
        let remainder = derivative
            .polynomial
            .remainder(&ideal, MonomialOrder::DegRevLex);
        if !remainder.is_zero() {
            pending.push(Derivative {
                constraint: derivative.constraint,
                polynomial: system.derivative(&remainder),
            });
            ideal.push(remainder);
        }
    }
    Ok(None)
}
