//! The critical points of a routing function.
//!
//! A Gröbner basis modulo primes counts the complex ones, where that is affordable. Monodromy finds them.

use blowup_elim::{Shape, shape};
use blowup_homotopy::{Complex64, Settings, guided_monodromy};
use blowup_poly::{Budget, Interrupted, Polynomial};
use nalgebra::DVector;

use super::ascent::{Local, RoutingFunction};
use crate::options::Run;

/// The count is given up when its tables pass this size.
const COUNTING_BYTES: usize = 60 << 20;

/// The number of complex critical points of a generic routing function, unless it is too dear to find.
pub(super) fn count(
    walls: &[Polynomial],
    dimension: usize,
    budget: &Budget,
) -> Result<Option<usize>, Interrupted> {
    // The Hessians of the walls are the largest tables, and each entry has its own polynomial.
    let entries = dimension
        .saturating_mul(dimension)
        .saturating_mul(walls.len() + 1);
    budget.admit_table(entries.saturating_mul(size_of::<Polynomial>()))?;

    let mut rng = fastrand::Rng::with_seed(2);
    let x = Polynomial::variable;
    let mut random = || Polynomial::from(rng.i64(1..1 << 30));
    let quadric = (0..dimension)
        .map(|v| x(v) * (x(v) + random()))
        .sum::<Polynomial>()
        + random();
    // A new unknown stands for each s_i / f_i.
    let factors: Vec<&Polynomial> = walls.iter().chain([&quadric]).collect();
    let inverses = factors
        .iter()
        .zip(dimension..)
        .map(|(&f, u)| f * x(u) - random());
    let mut system: Vec<Polynomial> = inverses.collect();
    for v in 0..dimension {
        budget.check()?;
        let summands = factors.iter().zip(dimension..);
        system.push(summands.map(|(f, u)| f.derivative(v) * x(u)).sum());
    }

    match shape(
        &system,
        dimension + factors.len(),
        &budget.clone().with_memory(COUNTING_BYTES),
    ) {
        Ok(Shape::Finite(count)) => Ok(Some(count)),
        Ok(_) | Err(Interrupted::Memory) => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// The real critical points, and whether every complex one is accounted for.
pub(super) fn critical_points(
    function: &RoutingFunction,
    expected: Option<usize>,
    rng: &mut fastrand::Rng,
    run: &Run,
) -> Result<(Vec<Local>, bool), Interrupted> {
    let settings = Settings::default()
        .with_seed(rng.u64(..))
        .with_budget(run.budget.clone());
    let base = function.parameters();
    let fibre = guided_monodromy(&function.walls, &base, expected, function, &settings)?;

    let mut real = Vec::new();
    for point in &fibre.solutions {
        run.budget.check()?;
        real.extend(as_real(function, point));
    }
    Ok((real, fibre.saturated))
}

/// The function near a complex critical point, if that is real up to rounding.
fn as_real(function: &RoutingFunction, x: &[Complex64]) -> Option<Local> {
    if !x.iter().all(|c| c.im.abs() <= 1e-7 * (1.0 + c.re.abs())) {
        return None;
    }

    let local = function.local(DVector::from_iterator(x.len(), x.iter().map(|c| c.re)))?;
    let exaggerated: Vec<f64> = x.iter().map(|c| c.re + 100.0 * c.im).collect();
    local.is_at(&exaggerated).then_some(local)
}
