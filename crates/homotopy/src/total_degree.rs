//! The total-degree homotopy `(1 − t)·F + γ·t·G` in projective space, with `G_i = x_i^d_i − x_n^d_i`.

use blowup_poly::{Budget, Interrupted, Polynomial};
use num_complex::Complex64;

use crate::patch::{Patch, homogenised};
use crate::scalar::on_circle;
use crate::tracker::{Homotopy, Point};
use crate::{Complex, Program, Real};

pub(crate) struct TotalDegree {
    /// The homogenised system and its Jacobian. The last variable is the new one.
    target: Program,
    degrees: Vec<u32>,
    gamma: Complex64,
    patch: Patch,
}

impl TotalDegree {
    pub(crate) fn new(
        system: &[Polynomial],
        rng: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let n = system.len();
        // A gamma near the real axis would bring the paths of a real system close to its real singularities.
        let gamma = std::iter::repeat_with(|| on_circle(rng))
            .find(|gamma| gamma.im.abs() > 0.3)
            .unwrap_or(Complex64::I);
        let forms: Vec<_> = system
            .iter()
            .map(|p| homogenised(p, p.degree(), n))
            .collect();
        Ok(Self {
            target: Program::with_jacobian_within(&forms, n + 1, n + 1, budget)?,
            degrees: system.iter().map(Polynomial::degree).collect(),
            patch: Patch::random(n, rng),
            gamma,
        })
    }

    /// The start of one path, counted in mixed radix.
    pub(crate) fn start(&self, mut path: usize) -> Point {
        let mut root = |&degree: &u32| {
            let digit = path % degree as usize;
            path /= degree as usize;
            Complex64::cis(std::f64::consts::TAU * digit as f64 / f64::from(degree))
        };
        self.patch
            .lift(self.degrees.iter().map(&mut root).collect())
    }
}

impl Homotopy for TotalDegree {
    fn unknowns(&self) -> usize {
        self.patch.coordinates()
    }

    fn scratch(&self) -> usize {
        self.target.registers() + self.target.outputs()
    }

    #[inline(always)]
    fn evaluate<R: Real>(
        &self,
        x: &[Complex<R>],
        t: Complex<R>,
        scratch: &mut [Complex<R>],
        rows: &mut [Complex<R>],
    ) {
        let n = self.degrees.len();
        let (registers, outputs) = scratch.split_at_mut(self.target.registers());
        registers[1..=n + 1].copy_from_slice(x);
        self.target.evaluate(registers, outputs);
        let (gamma, one) = (Complex::splat(self.gamma), Complex::real(1.0));
        let (of_target, of_start) = (one - t, gamma * t);
        let (equations, last) = rows.split_at_mut(n * (n + 3));
        for (i, row) in equations.chunks_exact_mut(n + 3).enumerate() {
            for (entry, &derivative) in row.iter_mut().zip(&outputs[n + i * (n + 1)..][..=n]) {
                *entry = derivative * of_target;
            }
            let (mut own, mut new) = (one, one);
            for _ in 1..self.degrees[i] {
                (own, new) = (own * x[i], new * x[n]);
            }
            let (start, slope) = (
                own * x[i] - new * x[n],
                of_start.scale(R::constant(self.degrees[i].into(), 0.0)),
            );
            (row[i], row[n]) = (row[i] + own * slope, row[n] - new * slope);
            (row[n + 1], row[n + 2]) = (
                outputs[i] * of_target + start * of_start,
                start * gamma - outputs[i],
            );
        }
        self.patch.write_row(x, last);
    }
}
