//! Follows one solution, and says how it ends. Everything here is numerical.
//!
//! A large norm is not blow-up: a solution can pass 10^300 and stop, or come back. So it is followed
//! in floating point that does not overflow, and blow-up is reported only when no term of the
//! equations is left that could take over. That is so in three cases:
//!
//! - the leading part of a chart alone carries it to an attracting equilibrium (`direction`);
//! - the same for a cycle (`cycle`);
//! - the signs of the terms force it out (`comparison`).

mod comparison;
mod cycle;
mod direction;
mod equations;
mod escape;
mod exit;
mod frame;
mod outcome;
mod rates;
mod reduction;
mod run;
mod stepper;
mod wide;

use blowup_poly::{Budget, Interrupted};

use crate::{Chart, Model, System};
use escape::{Charts, Escape};
pub use outcome::{Approach, Exit, Outcome, Simulation, SimulationError, Snapshot};
use reduction::Reduction;
use run::{End, Problem, follow};
use wide::Wide;

/// The error per step of the run that is reported.
const TOLERANCE: f64 = 1e-14;
/// The same for the runs that estimate the error of a blow-up time.
const CHECK_TOLERANCES: [f64; 3] = [1e-12, 1e-13, 1e-13];
/// Those runs also move each coefficient and initial value by up to this fraction. It is well above
/// the rounding of the input and of the steps, so their spread shows how much those matter.
const JITTER: f64 = 64.0 * f64::EPSILON;
/// The error bar is this multiple of the spread.
const CAUTION: f64 = 2.0;

/// Follows the solution from `initial` at time 0 until it blows up or the time reaches `horizon`.
///
/// The system may be stiff. If the steps run out first, the outcome is [`Outcome::GaveUp`] or
/// [`Outcome::Unresolved`].
///
/// ```
/// use blowup_compactify::{Model, Outcome, simulate};
///
/// let model: Model = "x' = 1 + x^2".parse()?;
/// let outcome = simulate(model.system(), &[0.0], 10.0)?.outcome;
/// let Outcome::BlowUp { time, error, .. } = outcome else { panic!() };
/// assert!((time - std::f64::consts::FRAC_PI_2).abs() < error && error < 1e-10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If a parameter has no value, or the initial condition or the horizon is not valid.
pub fn simulate(
    system: &System,
    initial: &[f64],
    horizon: f64,
) -> Result<Simulation, SimulationError> {
    simulate_within(system, initial, horizon, &Budget::unlimited())
}

/// Like [`simulate`], within a budget.
///
/// # Errors
/// As for [`simulate`], and if the budget runs out.
pub fn simulate_within(
    system: &System,
    initial: &[f64],
    horizon: f64,
    budget: &Budget,
) -> Result<Simulation, SimulationError> {
    check_input(system, initial, horizon)?;

    let reduction = Reduction::new(system, initial, budget)?;
    let chart = Chart::for_system_within(system, budget)?;
    let charts = Charts::new(&reduction, chart.weights());
    let problem = Problem {
        rows: equations::rows(reduction.system.field(), |coefficient| coefficient),
        start: reduction.start.clone(),
        horizon: horizon.into(),
        tolerance: TOLERANCE,
    };
    let run = follow(&problem, &charts, budget)?;

    let mut weights = chart.weights().to_vec();
    let outcome = match run.end {
        End::Otherwise(outcome) => outcome,
        End::Escaped(escape) => match error_bar(&escape, &charts, budget)? {
            None => Outcome::Unresolved,
            Some(error) => {
                weights = escape.weights;
                Outcome::BlowUp {
                    time: escape.time.to_f64(),
                    error,
                    approach: escape.approach,
                }
            }
        },
    };

    Ok(Simulation {
        outcome,
        weights,
        trajectory: run.trajectory,
        reached: run.reached,
        exit: None,
    })
}

/// Follows a solution of any model, polynomial or not, and notices if it leaves the domain.
///
/// Irrational constants are rounded to doubles. A polynomial model is followed as by [`simulate`].
///
/// ```
/// use blowup_compactify::{Model, Outcome, simulate_model};
/// use blowup_poly::Budget;
///
/// let model: Model = "x' = -1/(2*x) \n domain x >= 1".parse()?;
/// let run = simulate_model(&model, &[2.0], 10.0, &Budget::unlimited())?;
/// assert!(matches!(run.outcome, Outcome::Pole { .. }) && (run.reached - 4.0).abs() < 1e-9);
/// assert_eq!(run.exit.unwrap().inequality, "x >= 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`simulate_within`]. A swept parameter has no value.
pub fn simulate_model(
    model: &Model,
    initial: &[f64],
    horizon: f64,
    budget: &Budget,
) -> Result<Simulation, SimulationError> {
    let rates = model.rounded_rates().or(Err(SimulationError::Parameters))?;

    let mut run = match rates.polynomial_system() {
        Some(system) => simulate_within(system, initial, horizon, budget)?,
        None => {
            check_start(rates.dimension(), initial, horizon)?;
            rates::simulate(&rates, initial, horizon, budget)?
        }
    };
    run.exit = exit::first_exit(&rates, model.states(), &run.trajectory);
    Ok(run)
}

fn check_input(system: &System, initial: &[f64], horizon: f64) -> Result<(), SimulationError> {
    let dimension = system.dimension();
    if system.variable_count() > dimension {
        return Err(SimulationError::Parameters);
    }
    check_start(dimension, initial, horizon)
}

fn check_start(dimension: usize, initial: &[f64], horizon: f64) -> Result<(), SimulationError> {
    if initial.len() != dimension || !initial.iter().all(|x| x.is_finite()) {
        return Err(SimulationError::InitialCondition(dimension));
    }
    if !(horizon > 0.0 && horizon.is_finite()) {
        return Err(SimulationError::Horizon);
    }
    Ok(())
}

/// The error of a blow-up time, from runs that are rougher and slightly disturbed. `None` if one of
/// them does not blow up in twice the time.
fn error_bar(
    escape: &Escape,
    charts: &Charts,
    budget: &Budget,
) -> Result<Option<f64>, Interrupted> {
    let reduction = charts.reduction;
    let mut random = fastrand::Rng::with_seed(1);
    let mut disturb = |x: Wide| x + x * (JITTER * (2.0 * random.f64() - 1.0));

    let mut spread = escape.time * JITTER;
    for tolerance in CHECK_TOLERANCES {
        let problem = Problem {
            rows: equations::rows(reduction.system.field(), &mut disturb),
            start: reduction.start.iter().copied().map(&mut disturb).collect(),
            horizon: (escape.time + escape.error) * 2.0,
            tolerance,
        };
        let End::Escaped(other) = follow(&problem, charts, budget)?.end else {
            return Ok(None);
        };
        spread = spread.max((other.time - escape.time).abs());
    }

    let error = escape.error + spread * CAUTION;
    Ok(Some(error.to_f64().next_up()))
}
