//! Follows one solution in the compactified flow, and says how it ends. Everything here is numerical.
//!
//! A large norm is not blow-up: solutions can pass 10^12 and come back. Blow-up is reported only once the
//! solution has settled on an equilibrium or a cycle at infinity that attracts radially.

use nalgebra::DMatrix;

use crate::equilibria::eigenvalues;
use crate::{Chart, Integrator, ScaledField, System, balance_weights};

/// The error per step of the reported run, and of a second run whose difference estimates the error.
const TOLERANCES: [f64; 2] = [1e-14, 1e-12];
/// Steps times states, in the main chart and in each other chart that is tried when it stalls.
const WORK: [usize; 2] = [300_000, 3000];
/// A solution counts as at infinity once `ln y` has fallen this far: lower-order terms are then below rounding.
const FAR: f64 = -40.0;
/// Below this `ln y`, lower-order terms change the growth in a turn by far less than `CLOSED`.
const ON_CYCLE: f64 = -30.0;
/// Past this, any perturbation that a double can hold has had time to grow.
const BEYOND_DOUBT: f64 = -1500.0;
/// Motion along the sphere below this fraction of the radial motion is rest.
const REST: f64 = 1e-11;
/// A return this close to its start closes a cycle.
const CLOSED: f64 = 1e-8;
/// A norm that grows by this factor in the second half of the run, and ends this large, is grow-up.
const GROW_UP: f64 = 1e6;

/// How a solution reaches infinity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Approach {
    /// Along this unit vector of the chart.
    Direction(Vec<f64>),
    /// Along a cycle at infinity, through this point.
    Cycle(Vec<f64>),
}

/// How a simulated solution ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// It reaches infinity in finite time.
    BlowUp {
        /// The blow-up time.
        time: f64,
        /// An estimate of that time's error.
        error: f64,
        /// Where it meets infinity.
        approach: Approach,
    },
    /// It is still growing without bound at the horizon.
    GrowUp,
    /// It is bounded up to the last snapshot.
    BoundedSoFar,
    /// It became very large, but was not seen to settle before the steps ran out.
    Unresolved,
}

/// The state at one time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The time.
    pub time: f64,
    /// The states.
    pub state: Vec<f64>,
}

/// A simulated solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// How it ends.
    pub outcome: Outcome,
    /// The weights of the chart in which it ended.
    pub weights: Vec<i64>,
    /// The state after each step, while doubles can hold it.
    pub trajectory: Vec<Snapshot>,
}

/// Why a simulation cannot start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// A parameter has no value.
    #[error("every parameter needs a value")]
    Parameters,
    /// The initial condition has the wrong length, or is not finite.
    #[error("the initial condition needs one finite number for each of the {0} states")]
    InitialCondition(usize),
    /// The horizon is not a positive number.
    #[error("the horizon must be a positive number")]
    Horizon,
}

/// Follows the solution from `initial` at time 0 until it blows up or the time reaches `horizon`.
///
/// ```
/// use blowup_compactify::{Model, Outcome, simulate};
///
/// let model: Model = "x' = 1 + x^2".parse()?;
/// let Outcome::BlowUp { time, .. } = simulate(model.system(), &[0.0], 10.0)?.outcome else { panic!() };
/// assert!((time - std::f64::consts::FRAC_PI_2).abs() < 1e-10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn simulate(
    system: &System,
    initial: &[f64],
    horizon: f64,
) -> Result<Simulation, SimulationError> {
    let n = system.dimension();
    if system.variable_count() > n {
        return Err(SimulationError::Parameters);
    }
    if initial.len() != n || !initial.iter().all(|x| x.is_finite()) {
        return Err(SimulationError::InitialCondition(n));
    }
    if !(horizon > 0.0 && horizon.is_finite()) {
        return Err(SimulationError::Horizon);
    }
    let start = Snapshot {
        time: 0.0,
        state: initial.to_vec(),
    };
    let mut simulation = through_charts(system, &start, horizon, TOLERANCES[0]);
    if let Outcome::BlowUp { time, error, .. } = &mut simulation.outcome {
        match through_charts(system, &start, horizon, TOLERANCES[1]).outcome {
            Outcome::BlowUp { time: rough, .. } => {
                *error += (rough - *time).abs() + 100.0 * f64::EPSILON * *time
            }
            _ => simulation.outcome = Outcome::Unresolved,
        }
    }
    Ok(simulation)
}

/// In a degenerate chart the flow stalls near infinity. The chart of the right dominant balance finishes it.
fn through_charts(system: &System, start: &Snapshot, horizon: f64, tolerance: f64) -> Simulation {
    let run = |chart: &Chart, start: &Snapshot, work: usize| {
        follow(
            &ScaledField::new(system, chart),
            start,
            horizon,
            tolerance,
            (work / system.dimension()).max(1000),
        )
    };
    let mut first = run(&Chart::for_system(system), start, WORK[0]);
    if first.outcome == Outcome::Unresolved {
        let last = first
            .trajectory
            .iter()
            .rposition(|s| size(s) < 1e30)
            .unwrap_or(0);
        let others = balance_weights(system)
            .into_iter()
            .map(|w| Chart::new(system, &w))
            .filter(|chart| chart.order() > 0);
        let mut attempts = others
            .take(40)
            .map(|chart| run(&chart, &first.trajectory[last], WORK[1]));
        if let Some(mut rest) = attempts.find(|s| matches!(s.outcome, Outcome::BlowUp { .. })) {
            first.trajectory.truncate(last);
            rest.trajectory.splice(0..0, first.trajectory);
            return rest;
        }
    }
    first
}

fn size(snapshot: &Snapshot) -> f64 {
    snapshot.state.iter().fold(1.0, |size, x| x.abs().max(size))
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(x, y)| (x - y).powi(2))
        .sum::<f64>()
        .sqrt()
}

/// The state within one step at which `event` changes from negative to positive.
fn locate<F: Fn(&[f64], &mut [f64])>(
    integrator: &Integrator<F>,
    from: &[f64],
    step: f64,
    event: impl Fn(&[f64]) -> f64,
) -> Vec<f64> {
    let (mut a, mut b) = (
        (0.0, event(from)),
        (step, event(&integrator.jump(from, step))),
    );
    for _ in 0..12 {
        let next = b.0 - b.1 * (b.0 - a.0) / (b.1 - a.1);
        if !next.is_finite() || (next - b.0).abs() <= f64::EPSILON * step {
            break;
        }
        (a, b) = (
            b,
            (
                next.clamp(0.0, step),
                event(&integrator.jump(from, next.clamp(0.0, step))),
            ),
        );
    }
    integrator.jump(from, b.0)
}

/// A Poincaré section through a point of the orbit, with the returns to it so far.
struct Section {
    normal: Vec<f64>,
    returns: Vec<Vec<f64>>,
    /// The section is laid anew if the orbit has not come back by this step.
    expires: usize,
}

fn follow(
    field: &ScaledField,
    start: &Snapshot,
    horizon: f64,
    tolerance: f64,
    steps: usize,
) -> Simulation {
    let n = field.weights().len();
    // A coordinate that cannot cross zero is followed in relative terms, however small it gets.
    let floors = (0..n)
        .map(|i| if field.keeps_zero(i) { 1e-290 } else { 0.1 })
        .chain([1.0, 1e-290])
        .collect();
    let mut integrator = Integrator::new(
        |u: &[f64], du: &mut [f64]| field.compactified(u, du),
        floors,
        tolerance,
    );
    let mut u = field.compactify(&start.state, start.time);
    let (level, mut trajectory) = (u[n], vec![start.clone()]);
    let mut section = Section {
        normal: Vec::new(),
        returns: Vec::new(),
        expires: 0,
    };
    let (mut outcome, mut next_check) = (None, level + FAR);
    for count in 0..steps {
        let before = u.clone();
        let Some(step) = integrator.advance(&mut u, f64::INFINITY) else {
            break;
        };
        if u[n + 1] >= horizon {
            u = locate(&integrator, &before, step, |u| u[n + 1] - horizon);
            u[n + 1] = horizon;
        }
        let snapshot = Snapshot {
            time: u[n + 1],
            state: field.restore(&u),
        };
        trajectory.extend(Some(snapshot).filter(|s| s.state.iter().all(|x| x.is_finite())));
        if u[n + 1] >= horizon {
            let early = trajectory
                .iter()
                .filter(|s| s.time <= 0.5 * horizon)
                .map(size)
                .fold(1.0, f64::max);
            let grows = u[n] < level + 10.0 * FAR
                || trajectory
                    .last()
                    .is_some_and(|last| size(last) > GROW_UP * early);
            outcome = Some(if grows {
                Outcome::GrowUp
            } else {
                Outcome::BoundedSoFar
            });
            break;
        }
        let blow_up = |approach| {
            Some(Outcome::BlowUp {
                time: u[n + 1],
                error: 0.0,
                approach,
            })
        };
        let (velocity, far) = (
            integrator.velocity(&u),
            field.order() > 0 && u[n] < level + FAR,
        );
        if far && u[n] < next_check && distance(&velocity[..n], &vec![0.0; n]) < -REST * velocity[n]
        {
            next_check = u[n] + FAR;
            let underflow =
                (0..n).any(|i| start.state[i] != 0.0 && field.keeps_zero(i) && u[i].abs() < 1e-200);
            if attracts(&integrator, &u, &trajectory) || u[n] < level + BEYOND_DOUBT && !underflow {
                outcome = blow_up(Approach::Direction(
                    u[..n]
                        .iter()
                        .map(|&w| if w.abs() < REST { 0.0 } else { w })
                        .collect(),
                ));
                break;
            }
        }
        if count >= section.expires {
            section = Section {
                normal: velocity[..n].to_vec(),
                returns: vec![u.clone()],
                expires: 2 * count + 20,
            };
            continue;
        }
        let height = |u: &[f64]| {
            (0..n)
                .map(|i| (u[i] - section.returns[0][i]) * section.normal[i])
                .sum::<f64>()
        };
        if height(&before) < 0.0 && height(&u) >= 0.0 && u[n] < -1.0 {
            let crossing = locate(&integrator, &before, step, height);
            let last = &section.returns[section.returns.len() - 1];
            let (gap, moved) = (
                distance(&crossing[..n], &last[..n]),
                distance(&before[..n], &u[..n]),
            );
            if field.order() > 0
                && u[n] < ON_CYCLE
                && gap < CLOSED
                && moved > 1e4 * CLOSED
                && crossing[n] < last[n] - CLOSED
            {
                // Each further turn takes the same fraction of the time of the one before.
                let rest = (crossing[n + 1] - last[n + 1])
                    / (field.order() as f64 * (last[n] - crossing[n])).exp_m1();
                outcome = Some(Outcome::BlowUp {
                    time: crossing[n + 1] + rest,
                    error: 0.0,
                    approach: Approach::Cycle(crossing[..n].to_vec()),
                });
                break;
            }
            section.returns.push(crossing);
        }
    }
    let stalled = || match trajectory
        .last()
        .is_some_and(|last| size(last) > 100.0 * size(start))
    {
        true => weak_spiral(&section.returns, n).unwrap_or(Outcome::Unresolved),
        false => Outcome::BoundedSoFar,
    };
    Simulation {
        outcome: outcome.unwrap_or_else(stalled),
        weights: field.weights().to_vec(),
        trajectory,
    }
}

/// Whether no eigenvalue at a resting point is unstable, among the coordinates that were ever nonzero.
fn attracts<F: Fn(&[f64], &mut [f64])>(
    integrator: &Integrator<F>,
    u: &[f64],
    trajectory: &[Snapshot],
) -> bool {
    const STEP: f64 = 1e-5;
    let n = u.len() - 2;
    let alive: Vec<usize> = (0..n)
        .filter(|&i| trajectory.iter().any(|s| s.state[i] != 0.0))
        .collect();
    let nudged = |j: usize, by: f64| {
        integrator.velocity(
            &u.iter()
                .enumerate()
                .map(|(i, x)| if i == j { x + by } else { *x })
                .collect::<Vec<_>>(),
        )
    };
    let columns: Vec<_> = alive
        .iter()
        .map(|&j| (nudged(j, STEP), nudged(j, -STEP)))
        .collect();
    let jacobian = DMatrix::from_fn(alive.len(), alive.len(), |i, j| {
        (columns[j].0[alive[i]] - columns[j].1[alive[i]]) / (2.0 * STEP)
    });
    eigenvalues(jacobian).is_some_and(|values| {
        values
            .iter()
            .all(|value| value.re < -1e-7 * integrator.velocity(u)[n])
    })
}

/// A cycle with Floquet exponent zero takes too many turns to follow out. If the returns to a section climb
/// steadily by a law `T − t = C·y^p`, and two fits of it agree, that gives the blow-up time.
fn weak_spiral(returns: &[Vec<f64>], n: usize) -> Option<Outcome> {
    (returns.len() >= 100 && returns.windows(2).all(|pair| pair[1][n] < pair[0][n]))
        .then_some(())?;
    let fit = |fractions: [usize; 3]| {
        let [a, b, c] = fractions.map(|eighths| &returns[(returns.len() - 1) * eighths / 8]);
        let share = |p: f64| (p * (a[n] - b[n])).exp_m1() / -(p * (c[n] - b[n])).exp_m1();
        let (mut low, mut high) = (0.1, 100.0);
        for _ in 0..64 {
            let p = 0.5 * (low + high);
            if share(p) < (b[n + 1] - a[n + 1]) / (c[n + 1] - b[n + 1]) {
                low = p
            } else {
                high = p
            }
        }
        (low > 0.2 || c[n + 1] - a[n + 1] < 1e-12 * c[n + 1])
            .then(|| c[n + 1] + (c[n + 1] - b[n + 1]) / (low * (b[n] - c[n])).exp_m1())
    };
    let (time, other, last) = (
        fit([2, 5, 8])?,
        fit([0, 3, 6])?,
        &returns[returns.len() - 1],
    );
    let error = (time - other).abs();
    (error < 1e-3 * (time - last[n + 1]) + 1e-12 * time).then(|| Outcome::BlowUp {
        time,
        error,
        approach: Approach::Cycle(last[..n].to_vec()),
    })
}
