//! The state at a given time, and its derivative by the initial values.

use blowup_poly::{Budget, Interval, Polynomial, Rational, from_f64, to_f64};
use num_traits::{Signed, Zero};

use super::error::EnclosureError;
use super::field::Field;
use super::set::Set;
use super::solver::{Solver, Step, Timing};
use super::subspace::Subspace;
use super::units::{Scaled, Units, shifted_exactly};

/// A step below `2^-STALLED` of the time so far shows a singularity that cannot be passed.
const STALLED: f64 = 200.0;

/// The states at one time, with their first variations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variation {
    /// Holds the state of every solution from the box.
    pub state: Vec<Interval>,
    /// Entry `[i][j]` holds the derivative of state `i` by initial value `j`, all over the box.
    pub derivative: Vec<Vec<Interval>>,
}

/// Proves that each solution of `x' = field(x)` from the box `initial` exists up to `time`, and
/// encloses its state there. The time may be negative.
///
/// The units do not matter. A state that starts at exactly zero, and is kept there by the form of
/// the equations, ends at exactly zero. A step covers about a tenth of the distance to the nearest
/// complex singularity, and a stiff system needs about one for each of its shortest time scales.
///
/// ```
/// use blowup_compactify::validated::enclose_flow;
/// use blowup_poly::{Budget, Interval, Rational, Variables};
///
/// let field = [Variables::new().parse("1 + x^2")?];
/// let time = Rational::from_integer(1.into());
/// let end = enclose_flow(&field, &[Interval::from(0.0)], &time, 1000, &Budget::unlimited())?;
/// assert!(end[0].low() < 1f64.tan() && 1f64.tan() < end[0].high() && end[0].radius() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the input does not fit together, the enclosure grows too wide, `max_steps` steps are not
/// enough, or the budget runs out.
pub fn enclose_flow(
    field: &[Polynomial],
    initial: &[Interval],
    time: &Rational,
    max_steps: usize,
    budget: &Budget,
) -> Result<Vec<Interval>, EnclosureError> {
    check_input(field, initial)?;
    let subspace = Subspace::through(field, |state| initial[state] == Interval::default());
    if time.is_zero() || subspace.dimension() == 0 {
        return Ok(initial.to_vec());
    }

    let field = towards(time, &subspace.restrict(field));
    let start: Vec<Scaled> = (subspace.select(initial).into_iter().map(Scaled::from)).collect();
    let mut solver = Solver::starting_at(&field, &start, Scaled::from(time).level());
    run(&mut solver, time, max_steps, budget, |_| {})?;

    let end: Vec<Interval> = solver.hull().iter().map(|x| x.in_unit(0)).collect();
    if !end.iter().all(|x| x.magnitude().is_finite()) {
        let reached = to_f64(time);
        return Err(EnclosureError::TooWide { reached });
    }
    Ok(subspace.embed(&end, Interval::default()))
}

/// Like [`enclose_flow`], with the derivative of the state by the initial values. The enclosures
/// are tight if no state is far from the size 1.
///
/// # Errors
/// As for [`enclose_flow`].
pub fn enclose_variation(
    field: &[Polynomial],
    initial: &[Interval],
    time: &Rational,
    max_steps: usize,
    budget: &Budget,
) -> Result<Variation, EnclosureError> {
    check_input(field, initial)?;
    let n = field.len();
    let field = towards(time, field);

    let sizes = vec![Scaled::from(Interval::from(1.0)); n];
    let units = Units {
        states: vec![0; n],
        time: field.units_at(&sizes, Scaled::from(time).level()).time,
    };
    let mut solver = Solver::in_fixed_units(&field, units, Set::with_derivative(initial));
    if n > 0 {
        run(&mut solver, time, max_steps, budget, |_| {})?;
    }

    let derivative = solver.set().derivative().expect("the set keeps it");
    Ok(Variation {
        state: solver.set().hull(),
        derivative: (0..n).map(|i| derivative.row(i).to_vec()).collect(),
    })
}

fn check_input(field: &[Polynomial], initial: &[Interval]) -> Result<(), EnclosureError> {
    let fits = initial.len() == field.len()
        && initial.iter().all(|x| x.magnitude().is_finite())
        && field.iter().all(|f| f.variable_bound() <= field.len());
    if fits {
        Ok(())
    } else {
        Err(EnclosureError::Input)
    }
}

/// The field, which is reversed if the time is negative.
fn towards(time: &Rational, field: &[Polynomial]) -> Field {
    if time.is_negative() {
        let reversed: Vec<Polynomial> = field.iter().map(|f| -f).collect();
        return Field::new(&reversed, &[]);
    }
    Field::new(field, &[])
}

/// Moves the set for exactly the time `|time|`, and shows each step to `watch`.
pub(super) fn run(
    solver: &mut Solver,
    time: &Rational,
    max_steps: usize,
    budget: &Budget,
    mut watch: impl FnMut(&Step),
) -> Result<(), EnclosureError> {
    let whole = time.abs();
    if whole.is_zero() {
        return Ok(());
    }
    let signed = |elapsed: &Rational| to_f64(&(elapsed * time.signum()));

    let mut elapsed = Rational::zero();
    for _ in 0..max_steps {
        budget.spend(solver.cost())?;
        let left = Scaled::from(&(&whole - &elapsed));
        let has_stalled = (solver.units().time as f64) < Scaled::from(&elapsed).level() - STALLED;

        let step = solver.step(Some(left), Timing::Common);
        let Some(step) = step.filter(|_| !has_stalled) else {
            let reached = signed(&elapsed);
            return Err(EnclosureError::TooWide { reached });
        };
        watch(&step);
        if step.is_last {
            return Ok(());
        }

        // A step that is not the last has a double for its length, and stops short of the end.
        let length = from_f64(step.duration.midpoint()).expect("a step is finite");
        elapsed += shifted_exactly(&length, step.units.time);
        debug_assert!(elapsed < whole);
    }

    let reached = signed(&elapsed);
    Err(EnclosureError::Steps { reached })
}
