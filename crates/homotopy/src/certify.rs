//! Certification by Krawczyk's test in interval arithmetic.
//!
//! If `x − Y·f(x) + (I − Y·J(X))·(X − x)` lies inside the polydisc `X`, then `X` holds exactly one solution, and it is
//! regular. A polydisc with a real centre then holds a real solution, since the conjugate is in it too.

use blowup_poly::{Ball, Budget, Interrupted, Interval, Polynomial, Rational, unlimited};
use nalgebra::DMatrix;
use num_complex::Complex64;

use crate::distinct::norm;
use crate::program::jacobian;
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
    /// The caller has proved what the type promises.
    pub(crate) fn new(centre: Vec<Complex64>, radii: Vec<f64>) -> Self {
        Self { centre, radii }
    }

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
        (0..self.centre.len().min(other.centre.len())).any(|i| {
            (self.centre[i] - other.centre[i]).norm_sqr().sqrt()
                > 1.001 * (self.radii[i] + other.radii[i])
        })
    }

    fn is_off_the_real_axis(&self) -> bool {
        let mut coordinates = self.centre.iter().zip(&self.radii);
        coordinates.any(|(x, &radius)| x.im.abs() > radius)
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
///
/// ```
/// use blowup_homotopy::{Certifier, Variables};
///
/// let certifier = Certifier::new(&Variables::new().parse_lines("x^2 - 2")?, 0);
/// let enclosure = certifier.certify(&[1.41421356.into()], &[]).ok_or("no certificate")?;
/// assert!(enclosure.is_real() && enclosure.radii()[0] < 1e-7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

fn complex_product([a, b]: &[Ball; 2], [c, d]: &[Ball; 2]) -> [Ball; 2] {
    [&(a * c) - &(b * d), &(a * d) + &(b * c)]
}

impl Certifier {
    /// For `n` polynomials in `n` unknowns and `parameters` later variables.
    ///
    /// # Panics
    /// If a polynomial has more variables. [`new_within`](Self::new_within) does not.
    pub fn new(system: &[Polynomial], parameters: usize) -> Self {
        unlimited(|budget| Self::new_within(system, parameters, budget))
    }

    /// [`new`](Self::new) under a budget.
    ///
    /// # Errors
    /// If a polynomial has more variables, or the budget runs out.
    pub fn new_within(
        system: &[Polynomial],
        parameters: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let variables = system.len().saturating_add(parameters);
        let derivatives = jacobian(system, system.len(), budget)?;
        Ok(Self {
            system: system.to_vec(),
            values: Program::new_within(system, variables, budget)?,
            jacobian: Program::new_within(&derivatives, variables, budget)?,
        })
    }

    /// An enclosure near `point` that holds for all parameters in the intervals, if the test succeeds.
    /// It fails unless each unknown has a finite coordinate, and each parameter a finite interval.
    pub fn certify(&self, point: &[Complex64], parameters: &[Interval]) -> Option<Enclosure> {
        unlimited(|budget| self.certify_within(point, parameters, budget))
    }

    /// [`certify`](Self::certify) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn certify_within(
        &self,
        point: &[Complex64],
        parameters: &[Interval],
        budget: &Budget,
    ) -> Result<Option<Enclosure>, Interrupted> {
        if !self.accepts(point, parameters) {
            return Ok(None);
        }

        let length = norm(point);
        let mut real = None;
        if point
            .iter()
            .all(|x| x.im.abs() <= NEARLY_REAL * length + 1e-100)
        {
            let real_parts: Vec<Complex64> = point.iter().map(|x| x.re.into()).collect();
            real = self.attempt(&real_parts, parameters, budget)?;
        }

        let explains_the_imaginary_parts = |enclosure: &Enclosure| {
            let mut coordinates = point.iter().zip(&enclosure.radii);
            coordinates.all(|(x, radius)| x.im.abs() <= 1e3 * radius + 1e-12 * length)
        };
        if real.as_ref().is_some_and(explains_the_imaginary_parts) {
            return Ok(real);
        }

        let complex = self.attempt(point, parameters, budget)?;
        Ok(complex.filter(Enclosure::is_off_the_real_axis).or(real))
    }

    fn accepts(&self, point: &[Complex64], parameters: &[Interval]) -> bool {
        point.len() == self.system.len()
            && point.len() + parameters.len() == self.values.variables()
            && point.iter().all(|x| x.is_finite())
            && parameters.iter().all(|p| p.magnitude().is_finite())
    }

    /// The test at one centre: with the residual in doubles, then more precisely.
    fn attempt(
        &self,
        x: &[Complex64],
        parameters: &[Interval],
        budget: &Budget,
    ) -> Result<Option<Enclosure>, Interrupted> {
        let values = self.values.values(arguments(x, &[], parameters));
        let enclosure = self.test(x, &[], parameters, &values, budget)?;
        if enclosure.is_some() || !parameters.is_empty() {
            return Ok(enclosure);
        }

        let values = self.precise_values(x, budget)?;
        self.test(x, &[], parameters, &values, budget)
    }

    /// The residual at a finite point, in fixed-point arithmetic.
    fn precise_values(
        &self,
        x: &[Complex64],
        budget: &Budget,
    ) -> Result<Vec<Complex<Interval>>, Interrupted> {
        let ball = |value: f64| {
            let exact = Rational::from_float(value).expect("the point is finite");
            Ball::rational(&exact, RESIDUAL_BITS)
        };
        let x: Vec<[Ball; 2]> = x.iter().map(|x| [ball(x.re), ball(x.im)]).collect();

        let mut values = Vec::with_capacity(self.system.len());
        for polynomial in &self.system {
            let mut re = ball(0.0);
            let mut im = ball(0.0);
            for term in polynomial.terms() {
                let mut product = [Ball::rational(&term.coefficient, RESIDUAL_BITS), ball(0.0)];
                for power in term.monomial.powers() {
                    for _ in 0..power.exponent() {
                        budget.spend(1024)?;
                        product = complex_product(&product, &x[power.variable()]);
                    }
                }
                re = &re + &product[0];
                im = &im + &product[1];
            }
            values.push(Complex {
                re: re.interval(),
                im: im.interval(),
            });
        }
        Ok(values)
    }

    /// Whether the polydisc holds at most one solution.
    pub(crate) fn isolates(
        &self,
        polydisc: &Enclosure,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        let values = self.values.values(arguments(&polydisc.centre, &[], &[]));
        let larger = self.test(&polydisc.centre, &polydisc.radii, &[], &values, budget)?;
        Ok(larger.is_some())
    }

    /// The test on a polydisc around `x` whose radii are at least `least_radii`, if those are given.
    fn test(
        &self,
        x: &[Complex64],
        least_radii: &[f64],
        parameters: &[Interval],
        values: &[Complex<Interval>],
        budget: &Budget,
    ) -> Result<Option<Enclosure>, Interrupted> {
        let n = x.len();
        debug_assert_eq!(values.len(), n);
        let cost = n.pow(3) + 16 * self.jacobian.cost();
        budget.spend(cost)?;

        // Every sum below has at most n terms with a few roundings each.
        let rounding = (2 * n + 8) as f64 * f64::EPSILON;
        let spread =
            |z: &Complex<Interval>| z.re.radius() + z.im.radius() + rounding * size(centre(z));
        let plain = x
            .iter()
            .copied()
            .chain(parameters.iter().map(|p| p.midpoint().into()))
            .map(Complex::<f64>::splat);
        let derivatives = self.jacobian.values(plain);
        let entries = derivatives.iter().map(|z| Complex64::new(z.re, z.im));
        let Some(inverse) = DMatrix::from_row_iterator(n, n, entries).try_inverse() else {
            return Ok(None);
        };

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
        for (radius, least) in radii.iter_mut().zip(least_radii) {
            *radius = radius.max(*least);
        }
        for _ in 0..4 {
            budget.spend(cost)?;
            let jacobian = self.jacobian.values(arguments(x, &radii, parameters));
            let widths: Vec<f64> = jacobian
                .chunks(n.max(1))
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
                return Ok(Some(Enclosure {
                    centre: x.to_vec(),
                    radii,
                }));
            }
            radii = image
                .iter()
                .zip(radii)
                .map(|(image, radius)| radius.max(2.0 * image))
                .collect();
        }
        Ok(None)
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
