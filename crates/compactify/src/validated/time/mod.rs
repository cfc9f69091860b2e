//! Proves that one solution blows up, and encloses its time.
//!
//! The system is first reduced exactly (`reduction`). The solution is then integrated with
//! enclosures, in its own time and in units that grow with it (`pursuit`), until it is in a *trap*:
//! a set that it cannot leave, and in which it must blow up within a known time. They are:
//!
//! - a box or an ellipsoid in a directional chart (`directional`, `faces`, `ellipsoid`);
//! - a state that is driven out by one term (`comparison`);
//! - the outside of a cube that all solutions leave (`cube`);
//! - a box that comes back into itself after a turn, on a larger scale (`spiral`).

mod comparison;
mod cube;
mod departure;
mod directional;
mod ellipsoid;
mod faces;
mod model;
mod outcome;
mod pursuit;
mod reduction;
mod signs;
mod spiral;
mod traps;

use blowup_poly::{Budget, Interval, Polynomial, Rational, Sign};

use crate::System;
pub use outcome::{BlowUpError, BlowUpSettings, DomainFate, ProvedBlowUp};
use pursuit::Pursuit;
use reduction::Reduction;

/// A step takes the cube of the number of states, so more would not come far.
const MAX_STATES: usize = 100;

/// Proves that the solution from exactly this point, at time 0, blows up. It encloses the time, and
/// says whether the solution stays in the domain. For a model, use
/// [`Model::enclose_blow_up`](crate::Model::enclose_blow_up).
///
/// The enclosure is usually narrower than 1e-11 of the time. The solution need not tend to a
/// hyperbolic sink at infinity: `docs/enclosures.md` lists what can be proved.
///
/// ```
/// use blowup_compactify::Model;
/// use blowup_compactify::validated::{BlowUpSettings, DomainFate, enclose_blow_up};
/// use blowup_poly::{Budget, Rational};
///
/// // The solution is u = (1 − t)^−2.
/// let model: Model = "u' = v \n v' = 6*u^2 \n domain u > 0".parse()?;
/// let start = [1, 2].map(|x| Rational::from_integer(x.into()));
/// let settings = BlowUpSettings::default();
/// let proved = enclose_blow_up(model.system(), &start, &settings, &Budget::unlimited())?;
/// assert!(proved.earliest <= 1.0 && 1.0 <= proved.latest);
/// assert!(proved.latest - proved.earliest < 1e-11);
/// assert_eq!(proved.domain, DomainFate::Stays);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the input does not fit the system or is past a limit; if the solution is proved to last for
/// ever or up to the horizon; if the proof fails; or if the budget runs out.
pub fn enclose_blow_up(
    system: &System,
    initial: &[Rational],
    settings: &BlowUpSettings,
    budget: &Budget,
) -> Result<ProvedBlowUp, BlowUpError> {
    check_input(system, initial, settings)?;
    let start = fate_of_start(system, initial, &settings.constants);

    let reduction = Reduction::new(system, initial, &settings.constants, budget)?;
    if reduction.states.is_empty() {
        return Err(BlowUpError::LastsForEver);
    }

    let mut proved = Pursuit::new(system, &reduction, settings, budget).run()?;
    proved.domain = start.and(proved.domain);
    Ok(proved)
}

fn check_input(
    system: &System,
    initial: &[Rational],
    settings: &BlowUpSettings,
) -> Result<(), BlowUpError> {
    let n = system.dimension();
    let has_values = system.parameter_count() == 0
        && system.variable_count() == n + settings.constants.len()
        && *system.time_scale() == Polynomial::one();
    if !has_values {
        return Err(BlowUpError::Parameters);
    }
    if initial.len() != n {
        return Err(BlowUpError::InitialCondition(n));
    }
    if settings.horizon.is_nan() || settings.horizon <= 0.0 {
        return Err(BlowUpError::Horizon);
    }
    if n > MAX_STATES {
        return Err(BlowUpError::TooLarge);
    }
    Ok(())
}

/// Whether the start is in the domain. The flow preserves the constraints, so they are met for ever
/// if they are met there.
fn fate_of_start(system: &System, initial: &[Rational], constants: &[Interval]) -> DomainFate {
    let mut conditions = system.domain().iter().zip(initial);
    if conditions.any(|(condition, x)| condition.is_some_and(|c| !c.admits(Sign::of(x)))) {
        return DomainFate::StartsOutside;
    }

    let point = [&vec![Interval::default(); initial.len()], constants].concat();
    let mut fate = DomainFate::Stays;
    for constraint in system.constraints() {
        let value = constraint.specialize(0, initial);
        if value.is_zero() {
            continue;
        }
        if value.is_constant() || value.enclose(&point).sign().is_some() {
            return DomainFate::StartsOutside;
        }
        fate = DomainFate::Unknown;
    }
    fate
}
