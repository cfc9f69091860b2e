//! A random affine patch of projective space.

use blowup_poly::{Monomial, Polynomial};
use num_complex::Complex64;

use crate::scalar::on_circle;
use crate::tracker::Point;
use crate::{Complex, Real};

/// The hyperplane `a · x = 1`. Paths stay on it, where even those that diverge are bounded.
pub(crate) struct Patch {
    normal: Vec<Complex64>,
}

impl Patch {
    /// A patch for `n` affine unknowns. The coordinate that is added comes last.
    pub(crate) fn random(n: usize, rng: &mut fastrand::Rng) -> Self {
        let length = (n as f64 + 1.0).sqrt();
        Self {
            normal: (0..=n).map(|_| on_circle(rng) / length).collect(),
        }
    }

    pub(crate) fn coordinates(&self) -> usize {
        self.normal.len()
    }

    /// The projective point of an affine one.
    pub(crate) fn lift(&self, mut x: Point) -> Point {
        x.push(Complex64::ONE);
        let scale: Complex64 = x.iter().zip(&self.normal).map(|(x, a)| x * a).sum();
        x.iter().map(|x| x / scale).collect()
    }

    /// Writes the patch's row of a homotopy: its gradient, its value, and its derivative in `t`.
    #[inline(always)]
    pub(crate) fn write_row<R: Real>(&self, x: &[Complex<R>], row: &mut [Complex<R>]) {
        let value = self.coordinates();
        row[value] = Complex::real(-1.0);
        row[value + 1] = Complex::real(0.0);

        for (j, &a) in self.normal.iter().enumerate() {
            row[j] = Complex::splat(a);
            row[value] = row[value] + row[j] * x[j];
        }
    }
}

/// The form of this degree that is the polynomial where the variable `added` is 1.
pub(crate) fn homogenised(polynomial: &Polynomial, degree: u32, added: usize) -> Polynomial {
    polynomial.map_monomials(|m| Some(m.times(&Monomial::power(added, degree - m.degree()))))
}
