//! The critical points of a routing function.
//!
//! A Gröbner basis modulo primes counts the complex ones, where that is affordable. Monodromy finds them for a generic
//! member of the family, and a parameter homotopy carries them to the real one.

use blowup_elim::{Shape, shape};
use blowup_homotopy::{Complex64, Seed, Settings, monodromy, transport};
use blowup_poly::{Budget, Interrupted, Polynomial};
use nalgebra::{DMatrix, DVector};

use super::ascent::{Local, RoutingFunction, Walls};
use crate::options::Run;

/// Paths that fail on the way to the real function are sent by so many other routes.
const DETOURS: usize = 6;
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

fn random_complex(rng: &mut fastrand::Rng) -> Complex64 {
    Complex64::from_polar(0.5 + rng.f64(), std::f64::consts::TAU * rng.f64())
}

/// A random point, with the weights and the quadric that make it critical.
///
/// As a wall's weight tends to zero, critical points close in on it. Many are found only there, so the point is first
/// drawn towards the intersection of a few walls.
fn seed(walls: &Walls, weight: f64, number: u64) -> Seed {
    let (mut rng, m) = (fastrand::Rng::with_seed(number), walls.dimension);
    let reach = (5.0 * rng.f64() - 2.0).exp();
    let mut x = DVector::from_fn(m, |_, _| random_complex(&mut rng) * reach);
    let mut near: Vec<usize> = (0..walls.count).collect();
    rng.shuffle(&mut near);
    near.truncate(rng.usize(..=m + 1).min(m));
    let closeness = 10f64.powf(1.0 + 3.0 * rng.f64());
    for _ in 0..40 * near.len().min(1) {
        let gradients = walls.logarithmic_gradients(&x);
        let rows = DMatrix::from_fn(near.len(), m, |i, j| gradients[near[i]][j]);
        let step = (&rows * rows.adjoint())
            .lu()
            .solve(&DVector::from_element(near.len(), Complex64::ONE))
            .map(|y| rows.adjoint() * y);
        let Some(step) = step.filter(|step| {
            step.norm().is_finite() && step.norm() * closeness > 1.0 / (1.0 + x.norm())
        }) else {
            break;
        };
        x -= step * Complex64::new(0.7, 0.1);
    }
    let (gradients, size, damping) = (
        walls.logarithmic_gradients(&x),
        1.0 + x.norm(),
        0.5 + rng.f64(),
    );
    let weights: Vec<Complex64> = gradients
        .iter()
        .map(|g| {
            random_complex(&mut rng) * weight * (3.0 / (size * g.norm())).min(2.0).powf(damping)
        })
        .collect();
    let q = random_complex(&mut rng) * size * size;
    let b = gradients
        .iter()
        .zip(&weights)
        .fold(&x * Complex64::from(-2.0), |b, (g, s)| b + g * (q * s));
    let e = q - x.dot(&(&x + &b));
    Seed {
        parameters: [&weights, b.as_slice(), &[e]].concat(),
        solution: x.as_slice().to_vec(),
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
    let (walls, weight) = (
        &function.walls,
        function.weights.first().copied().unwrap_or(1.0),
    );
    let quadric = function
        .centre
        .iter()
        .map(|c| -2.0 * c)
        .chain([1.0 + function.centre.iter().map(|c| c * c).sum::<f64>()]);
    let target: Vec<Complex64> = function
        .weights
        .iter()
        .copied()
        .chain(quadric)
        .map(Complex64::from)
        .collect();
    let mut nearby = || {
        target
            .iter()
            .enumerate()
            .map(|(i, p)| p + random_complex(rng) * if i < walls.count { 0.5 * p.re } else { 0.5 })
            .collect::<Vec<_>>()
    };
    let base = nearby();
    let fibre = monodromy(
        walls,
        &base,
        expected,
        |number| seed(walls, weight, number),
        &settings,
    )?;
    let mut found: Vec<Vec<Complex64>> = Vec::new();
    for detour in 0..DETOURS {
        let (mut points, mut from) = (fibre.solutions.clone(), base.clone());
        for to in (detour > 0)
            .then(&mut nearby)
            .into_iter()
            .chain([target.clone()])
        {
            points = transport(walls, &points, &from, &to, &settings)?
                .into_iter()
                .flatten()
                .collect();
            from = to;
        }
        let same = |a: &[Complex64], b: &[Complex64]| {
            a.iter()
                .zip(b)
                .all(|(a, b)| (a - b).norm_sqr() <= 1e-16 * (1.0 + a.norm_sqr()))
        };
        let known = found.len();
        for point in points {
            run.budget.spend(known)?;
            if !found[..known].iter().any(|other| same(&point, other)) {
                found.push(point);
            }
        }
        if found.len() >= fibre.solutions.len() {
            break;
        }
    }

    let mut real = Vec::new();
    for point in &found {
        run.budget.check()?;
        real.extend(as_real(function, point));
    }
    Ok((
        real,
        fibre.saturated && found.len() >= fibre.solutions.len(),
    ))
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
