//! Certification by Krawczyk's test in interval arithmetic.
//!
//! If `x − Y·f(x) + (I − Y·J(X))·(X − x)` lies inside the polydisc `X`, then `X` holds exactly one solution, and it is
//! regular. A polydisc with a real centre then holds a real solution, since the conjugate is in it too.

use blowup_poly::{Ball, Interval, Polynomial, Rational};
use nalgebra::DMatrix;
use num_complex::Complex64;

use crate::{Complex, Program};

/// A point is first tried as a real one if its imaginary parts are below this fraction of its size.
const NEARLY_REAL: f64 = 1e-6;
/// The precision of the residual when doubles cannot resolve it.
const RESIDUAL_BITS: u32 = 400;

/// A polydisc that is proved to hold exactly one solution, which is regular.
#[derive(Clone, Debug, PartialEq)]
pub struct Enclosure {
    centre: Vec<Complex64>,
    radii: Vec<f64>,
}

impl Enclosure {
    /// The centre.
    pub fn centre(&self) -> &[Complex64] {
        &self.centre
    }

    /// The radius in each coordinate.
    pub fn radii(&self) -> &[f64] {
        &self.radii
    }

    /// Whether the solution is real. Both answers are proved.
    pub fn is_real(&self) -> bool {
        self.centre.iter().all(|x| x.im == 0.0)
    }

    /// Intervals that hold the real parts.
    pub fn real_parts(&self) -> Vec<Interval> {
        self.centre
            .iter()
            .zip(&self.radii)
            .map(|(x, &r)| Interval::around(x.re, r))
            .collect()
    }

    /// Whether the two solutions are proved to differ.
    pub fn is_disjoint_from(&self, other: &Self) -> bool {
        (0..self.centre.len()).any(|i| {
            (self.centre[i] - other.centre[i]).norm_sqr().sqrt()
                > 1.001 * (self.radii[i] + other.radii[i])
        })
    }

    /// The enclosure after each coordinate is multiplied by a power of two.
    pub(crate) fn scaled(&self, scales: &[f64]) -> Self {
        Self {
            centre: self.centre.iter().zip(scales).map(|(x, s)| x * s).collect(),
            radii: self.radii.iter().zip(scales).map(|(r, s)| r * s).collect(),
        }
    }
}

/// Certifies solutions of a square system, whose further variables are real parameters.
#[derive(Clone, Debug)]
pub struct Certifier {
    system: Vec<Polynomial>,
    values: Program,
    jacobian: Program,
}

fn size(z: Complex64) -> f64 {
    z.re.abs() + z.im.abs()
}

fn centre(z: &Complex<Interval>) -> Complex64 {
    Complex64::new(z.re.midpoint(), z.im.midpoint())
}

impl Certifier {
    /// For `n` polynomials in `n` unknowns and `parameters` later variables.
    pub fn new(system: &[Polynomial], parameters: usize) -> Self {
        let (n, variables) = (system.len(), system.len() + parameters);
        let derivatives: Vec<_> = system
            .iter()
            .flat_map(|p| (0..n).map(|v| p.derivative(v)))
            .collect();
        Self {
            system: system.to_vec(),
            values: Program::new(system, variables),
            jacobian: Program::new(&derivatives, variables),
        }
    }

    /// An enclosure near `point` that holds for all parameters in the intervals, if the test succeeds.
    pub fn certify(&self, point: &[Complex64], parameters: &[Interval]) -> Option<Enclosure> {
        let nearly_real = point
            .iter()
            .all(|x| x.im.abs() <= NEARLY_REAL * crate::distinct::norm(point) + 1e-100);
        let real: Vec<Complex64> = point.iter().map(|x| x.re.into()).collect();
        let attempt = |x: &[Complex64]| {
            let doubles = self.test(
                x,
                parameters,
                &self.values.values(arguments(x, &[], parameters)),
            );
            doubles.or_else(|| {
                self.test(
                    x,
                    parameters,
                    &parameters.is_empty().then(|| self.precise_values(x))??,
                )
            })
        };
        let off_the_axis =
            |e: &Enclosure| e.centre.iter().zip(&e.radii).any(|(x, r)| x.im.abs() > *r);
        let complex = || attempt(point).filter(off_the_axis);
        let as_real = || {
            attempt(&real).filter(|e| {
                (0..real.len()).all(|i| {
                    point[i].im.abs() <= 1e3 * e.radii[i] + 1e-12 * crate::distinct::norm(point)
                })
            })
        };
        if nearly_real {
            as_real().or_else(complex).or_else(|| attempt(&real))
        } else {
            complex()
        }
    }

    fn precise_values(&self, x: &[Complex64]) -> Option<Vec<Complex<Interval>>> {
        let ball = |value: f64| Some(Ball::rational(&Rational::from_float(value)?, RESIDUAL_BITS));
        let x: Vec<[Ball; 2]> = x
            .iter()
            .map(|x| Some([ball(x.re)?, ball(x.im)?]))
            .collect::<Option<_>>()?;
        let zero = ball(0.0)?;
        let value = |p: &Polynomial| {
            let [re, im] = p
                .terms()
                .fold([zero.clone(), zero.clone()], |[re, im], term| {
                    let factors = term
                        .monomial
                        .powers()
                        .iter()
                        .flat_map(|p| (0..p.exponent()).map(|_| &x[p.variable()]));
                    let start = [
                        Ball::rational(&term.coefficient, RESIDUAL_BITS),
                        zero.clone(),
                    ];
                    let [a, b] = factors.fold(start, |[a, b], [c, d]| {
                        [&(&a * c) - &(&b * d), &(&a * d) + &(&b * c)]
                    });
                    [&re + &a, &im + &b]
                });
            Complex {
                re: re.interval(),
                im: im.interval(),
            }
        };
        Some(self.system.iter().map(value).collect())
    }

    fn test(
        &self,
        x: &[Complex64],
        parameters: &[Interval],
        values: &[Complex<Interval>],
    ) -> Option<Enclosure> {
        let n = x.len();
        // Every sum below has at most n terms with a few roundings each.
        let rounding = (2 * n + 8) as f64 * f64::EPSILON;
        let spread =
            |z: &Complex<Interval>| z.re.radius() + z.im.radius() + rounding * size(centre(z));
        let plain = x
            .iter()
            .copied()
            .chain(parameters.iter().map(|p| p.midpoint().into()))
            .map(Complex::<f64>::splat);
        let inverse = DMatrix::from_row_iterator(
            n,
            n,
            self.jacobian
                .values(plain)
                .iter()
                .map(|z| Complex64::new(z.re, z.im)),
        )
        .try_inverse()?;
        let through = |i: usize, vector: &[f64]| {
            (0..n)
                .map(|k| size(inverse[(i, k)]) * vector[k])
                .sum::<f64>()
        };
        let errors: Vec<f64> = values.iter().map(spread).collect();
        let step: Vec<f64> = (0..n)
            .map(|i| {
                size((0..n).map(|k| inverse[(i, k)] * centre(&values[k])).sum())
                    + through(i, &errors)
            })
            .collect();
        let mut radii: Vec<f64> = (0..n)
            .map(|i| 4.0 * step[i] + f64::EPSILON * size(x[i]) + 1e-120)
            .collect();
        for _ in 0..4 {
            let jacobian = self.jacobian.values(arguments(x, &radii, parameters));
            let widths: Vec<f64> = jacobian
                .chunks(n)
                .map(|row| row.iter().zip(&radii).map(|(z, r)| spread(z) * r).sum())
                .collect();
            let product = &inverse * DMatrix::from_row_iterator(n, n, jacobian.iter().map(centre));
            let defect = |i: usize| {
                (0..n)
                    .map(|j| size(product[(i, j)] - f64::from(i == j)) * radii[j])
                    .sum::<f64>()
            };
            let image: Vec<f64> = (0..n)
                .map(|i| {
                    (step[i] + defect(i) + through(i, &widths)) * (1.0 + 4.0 * rounding) + 1e-200
                })
                .collect();
            if image
                .iter()
                .zip(&radii)
                .all(|(image, radius)| image < radius)
            {
                return Some(Enclosure {
                    centre: x.to_vec(),
                    radii,
                });
            }
            radii = image
                .iter()
                .zip(radii)
                .map(|(image, radius)| radius.max(2.0 * image))
                .collect();
        }
        None
    }
}

fn arguments<'a>(
    x: &'a [Complex64],
    radii: &'a [f64],
    parameters: &'a [Interval],
) -> impl Iterator<Item = Complex<Interval>> + 'a {
    let around = |(x, &r): (&Complex64, &f64)| Complex {
        re: Interval::around(x.re, r),
        im: Interval::around(x.im, r),
    };
    x.iter()
        .zip(radii.iter().chain(std::iter::repeat(&0.0)))
        .map(around)
        .chain(parameters.iter().map(|&re| Complex {
            re,
            im: Interval::default(),
        }))
}
