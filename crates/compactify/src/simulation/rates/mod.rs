//! Follows a solution of a model that is not polynomial.
//!
//! There is no chart, so blow-up is reported only when the growth has settled: see `growth`.

mod field;
mod growth;
mod stepper;

use blowup_poly::{Budget, Interrupted};

use super::outcome::{Outcome, Simulation};
use super::run::{Clock, LEAST_SNAPSHOTS, Sizes, snapshot};
use super::wide::Wide;
use super::{CAUTION, JITTER};
use crate::rates::Rates;
use field::Field;
use growth::Growth;
use stepper::{Stepper, Stop};

/// The error per step of the run that is reported.
const TOLERANCE: f64 = 1e-12;
/// The same for the runs that estimate the error of a blow-up time.
const CHECK_TOLERANCES: [f64; 2] = [1e-10, 1e-11];
/// The most steps times monomials, and the least and the most steps of any model.
const WORK: usize = 4_000_000;
const STEPS: [usize; 2] = [4_000, 60_000];

/// For rates with no parameter and no symbol.
pub(super) fn simulate(
    rates: &Rates,
    initial: &[f64],
    horizon: f64,
    budget: &Budget,
) -> Result<Simulation, Interrupted> {
    let start: Vec<Wide> = initial.iter().map(|&x| x.into()).collect();
    let field = Field::new(rates, |coefficient| coefficient);
    let mut run = follow(&field, start.clone(), horizon.into(), TOLERANCE, budget)?;

    if let Outcome::BlowUp { time, error, .. } = &mut run.outcome {
        match spread(rates, &start, *time, budget)? {
            Some(spread) => *error += CAUTION * spread,
            None => run.outcome = Outcome::Unresolved,
        }
    }
    Ok(run)
}

/// How far a blow-up time is from those of rougher and slightly disturbed runs. `None` if one of
/// them does not blow up in twice the time.
fn spread(
    rates: &Rates,
    start: &[Wide],
    time: f64,
    budget: &Budget,
) -> Result<Option<f64>, Interrupted> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut disturb = |x: Wide| x + x * (JITTER * (2.0 * random.f64() - 1.0));

    let mut spread = time * TOLERANCE;
    for tolerance in CHECK_TOLERANCES {
        let field = Field::new(rates, &mut disturb);
        let start = start.iter().copied().map(&mut disturb).collect();
        let run = follow(&field, start, Wide::from(time) * 2.0, tolerance, budget)?;

        let Outcome::BlowUp { time: other, .. } = run.outcome else {
            return Ok(None);
        };
        spread = spread.max((other - time).abs());
    }
    Ok(Some(spread))
}

fn follow(
    field: &Field,
    mut state: Vec<Wide>,
    horizon: Wide,
    tolerance: f64,
    budget: &Budget,
) -> Result<Simulation, Interrupted> {
    let mut stepper = Stepper::new(field, &state, horizon, tolerance, budget);
    let mut growth = Growth::new(field, &state);
    let mut clock = Clock::START;
    let mut sizes = Sizes::new(&state);
    let mut trajectory = Vec::from_iter(snapshot(clock.time, &state));

    let mut outcome = None;
    for _ in 0..(WORK / field.size()).clamp(STEPS[0], STEPS[1]) {
        let remaining = clock.until(horizon);
        let limit = remaining.min(horizon * (1.0 / LEAST_SNAPSHOTS));
        let step = match stepper.advance(&state, clock.time, limit) {
            Ok(step) => step,
            Err(Stop::Interrupted(cause)) => return Err(cause),
            Err(Stop::Undefined(term)) => {
                outcome = Some(field.undefined(term));
                break;
            }
            Err(Stop::Lost) => break,
        };

        state = step.state;
        clock.advance(step.length);
        let at_horizon = step.length >= remaining;
        if at_horizon {
            clock.time = horizon;
        }
        sizes.note(&state, (clock.time / horizon).to_f64());
        trajectory.extend(snapshot(clock.time, &state));

        outcome = if at_horizon {
            Some(sizes.at_horizon())
        } else {
            growth.observe(&state, step.length, clock.time)
        };
        if outcome.is_some() {
            break;
        }
    }

    Ok(Simulation {
        outcome: outcome.unwrap_or_else(|| sizes.on_giving_up()),
        weights: vec![1; state.len()],
        trajectory,
        reached: clock.time.to_f64(),
        exit: None,
    })
}
