//! Seeds and loops for the monodromy of a routing function's critical points.
//!
//! The hard ones lie in clusters, where some walls nearly meet. Such a point trades places with one outside only as a
//! sum of weights `Σ m_i·s_i` passes between two branch points, which lie close to zero on either side. A random
//! complex loop seldom threads that gap. The multiplicities `m_i` are real, so a leg along which the weights are nearly
//! real threads it for each sum that changes sign.

use blowup_homotopy::{Complex64, Guide, Seed};
use nalgebra::{DMatrix, DVector};

use super::ascent::{RoutingFunction, Walls};

/// At a corner, the weights are up to so many times those of the function. Each range is sampled on a logarithmic scale.
const AMPLITUDES: [f64; 2] = [4.0, 30.0];
/// Their imaginary parts are this much smaller.
const FLATNESS: [f64; 2] = [3e-3, 0.1];
/// The size of the quadric there.
const RADII: [f64; 2] = [1.0, 150.0];

impl RoutingFunction {
    /// The weights, then the coefficients of the quadric.
    pub(super) fn parameters(&self) -> Vec<Complex64> {
        let linear = self.centre.iter().map(|c| -2.0 * c);
        let constant = 1.0 + self.centre.iter().map(|c| c * c).sum::<f64>();

        let all = self.weights.iter().copied().chain(linear).chain([constant]);
        all.map(Complex64::from).collect()
    }
}

impl Guide for RoutingFunction {
    fn seed(&self, number: u64) -> Seed {
        let weight = self.weights.first().copied().unwrap_or(1.0);
        seed(&self.walls, weight, number)
    }

    /// The way out has nearly real weights, and the way back keeps far from those.
    fn corners(&self, number: u64) -> Vec<Vec<Complex64>> {
        let mut rng = fastrand::Rng::with_seed(number);
        let [amplitude, flatness, radius] =
            [AMPLITUDES, FLATNESS, RADII].map(|[low, high]| low * (high / low).powf(rng.f64()));

        let mut far = self.parameters();
        let (constant, others) = far.split_last_mut().expect("the quadric has a constant");
        *constant = random_complex(&mut rng) * 2.0 * radius * radius;
        for linear in &mut others[self.weights.len()..] {
            *linear += random_complex(&mut rng) * radius;
        }

        let mut aside = far.clone();
        for (wall, &weight) in self.weights.iter().enumerate() {
            let mut random = || amplitude * weight * (2.0 * rng.f64() - 1.0);
            far[wall] = Complex64::new(random(), flatness * random());
            aside[wall] = Complex64::new(far[wall].re.midpoint(weight), random());
        }
        vec![far, aside]
    }

    fn is_real(&self) -> bool {
        true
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
