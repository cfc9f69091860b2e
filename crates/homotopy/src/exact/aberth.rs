//! All complex roots of a squarefree polynomial at once, by Aberth's iteration in fixed-point numbers of any length.
//!
//! Only the polynomial's values are long. A correction is computed in doubles, and gains up to fifty bits.

use std::f64::consts::TAU;

use blowup_poly::{Budget, Integer, Interrupted, Univariate};
use num_complex::Complex64;
use num_traits::{ToPrimitive, Zero};

/// The precision starts so many bits below the smallest root.
const FIRST_BITS: f64 = 96.0;
/// The iteration is given up after so many products of machine words.
const MAX_WORK: u64 = 20_000_000_000;

pub(super) type Gaussian = num_complex::Complex<Integer>;

/// `mantissa · 2^exponent`, for numbers outside the range of doubles.
#[derive(Clone, Copy)]
struct Rough {
    mantissa: Complex64,
    exponent: i64,
}

fn shifted(value: &Integer, exponent: i64) -> Integer {
    if exponent >= 0 {
        value << exponent
    } else {
        value >> -exponent
    }
}

impl Rough {
    fn of(z: &Gaussian) -> Self {
        let exponent = z.re.bits().max(z.im.bits()) as i64 - 62;
        let part = |value: &Integer| shifted(value, -exponent).to_f64().unwrap_or(0.0);
        Self {
            mantissa: Complex64::new(part(&z.re), part(&z.im)),
            exponent,
        }
    }

    fn over(self, divisor: Self) -> Self {
        Self {
            mantissa: self.mantissa / divisor.mantissa,
            exponent: self.exponent - divisor.exponent,
        }
    }

    fn log2(self) -> f64 {
        self.mantissa.norm().log2() + self.exponent as f64
    }

    fn clamped(self) -> Complex64 {
        self.mantissa * 2f64.powi(self.exponent.clamp(-400, 400) as i32)
    }

    /// The nearest Gaussian integer, about. The mantissa is finite and not zero.
    fn rounded(self) -> Gaussian {
        let lift = 60 - self.mantissa.norm().log2().ceil() as i32;
        let part = |value: f64| {
            let whole = Integer::from((value * 2f64.powi(lift)) as i64);
            shifted(&whole, self.exponent - i64::from(lift))
        };
        Gaussian::new(part(self.mantissa.re), part(self.mantissa.im))
    }
}

/// The binary logarithms of the sizes of the nonzero roots, roughly: the slopes of the Newton polygon.
fn root_sizes(coefficients: &[Integer]) -> Vec<f64> {
    let log2 = |c: &Integer| Rough::of(&Gaussian::from(c.clone())).log2();
    let heights: Vec<f64> = coefficients.iter().map(log2).collect();

    let mut sizes = Vec::new();
    let mut corner = coefficients.iter().take_while(|c| c.is_zero()).count();
    while corner + 1 < heights.len() {
        let slope = |k: usize| (heights[k] - heights[corner]) / (k - corner) as f64;
        let later = corner + 1..heights.len();
        let next = later.max_by(|&a, &b| slope(a).total_cmp(&slope(b)));
        let next = next.expect("a later coefficient exists");
        sizes.extend(std::iter::repeat_n(-slope(next), next - corner));
        corner = next;
    }
    sizes
}

/// One point near each root.
pub(super) struct Approximations<'a> {
    polynomial: &'a Univariate,
    /// The points, times `2^bits`.
    points: Vec<Gaussian>,
    bits: u32,
    rng: fastrand::Rng,
    work: u64,
}

impl<'a> Approximations<'a> {
    pub(super) fn new(polynomial: &'a Univariate) -> Self {
        let sizes = root_sizes(polynomial.coefficients());
        let bits = FIRST_BITS - sizes.iter().copied().fold(0.0, f64::min);
        let mut rng = fastrand::Rng::with_seed(0);

        // Steps of the golden angle spread any run of points evenly on its circle.
        let start = |(k, size): (usize, &f64)| {
            let angle = 2.4 * k as f64 + 0.3 + 0.01 * rng.f64();
            let point = Rough {
                mantissa: Complex64::from_polar((size - size.floor()).exp2(), angle),
                exponent: size.floor() as i64 + bits as i64,
            };
            point.rounded()
        };
        let mut points: Vec<Gaussian> = sizes.iter().enumerate().map(start).collect();
        points.resize(polynomial.degree(), Gaussian::zero());

        Self {
            polynomial,
            points,
            bits: bits as u32,
            rng,
            work: 0,
        }
    }

    pub(super) fn points(&self) -> &[Gaussian] {
        &self.points
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    pub(super) fn has_work_left(&self) -> bool {
        self.work < MAX_WORK
    }

    /// The polynomial is divided by two to this power, which leaves its outermost coefficients at least near one.
    pub(super) fn excess_bits(&self) -> u64 {
        let coefficients = self.polynomial.coefficients().iter();
        let mut lengths = coefficients.map(Integer::bits).filter(|&bits| bits > 0);
        let lowest = lengths.next().unwrap_or(0);
        lowest.min(lengths.next_back().unwrap_or(lowest))
    }

    /// The new bits are random, which parts points that had met, and breaks any symmetry.
    pub(super) fn double_precision(&mut self) {
        for point in &mut self.points {
            let jitter = Rough {
                mantissa: Complex64::cis(TAU * self.rng.f64()),
                exponent: self.bits.into(),
            };
            let longer = Gaussian::new(&point.re << self.bits, &point.im << self.bits);
            *point = longer + jitter.rounded();
        }
        self.bits *= 2;
    }

    /// Corrects the points until rounding stops each.
    pub(super) fn iterate(&mut self, budget: &Budget) -> Result<(), Interrupted> {
        let exponent = i64::from(self.bits) - self.excess_bits() as i64;
        let exact = self.polynomial.coefficients().iter();
        let coefficients: Vec<Integer> = exact.map(|c| shifted(c, exponent)).collect();

        let degree = self.points.len();
        let longest = coefficients.iter().map(Integer::bits).max().unwrap_or(0);
        let cost = 8 * degree as u64 * (64 + (1 + longest / 64) * u64::from(1 + self.bits / 64));

        // Points close in on a cluster by a few bits in as many rounds as it has roots.
        let mut moving: Vec<usize> = (0..degree).collect();
        for _ in 0..(longest as usize + 64) * degree {
            if moving.is_empty() || !self.has_work_left() {
                break;
            }
            for i in std::mem::take(&mut moving) {
                budget.spend(cost as usize)?;
                self.work += cost;
                if let Some(correction) = self.correction(i, &coefficients) {
                    self.points[i] = &self.points[i] - correction.rounded();
                    moving.push(i);
                }
            }
        }
        Ok(())
    }

    /// Aberth's correction, unless it is lost in rounding.
    fn correction(&self, i: usize, coefficients: &[Integer]) -> Option<Rough> {
        let z = &self.points[i];
        let times_z = |w: &Gaussian| {
            let re = &w.re * &z.re - &w.im * &z.im;
            let im = &w.re * &z.im + &w.im * &z.re;
            Gaussian::new(re >> self.bits, im >> self.bits)
        };
        let mut value = Gaussian::zero();
        let mut slope = Gaussian::zero();
        for coefficient in coefficients.iter().rev() {
            slope = times_z(&slope);
            slope.re += &value.re;
            slope.im += &value.im;
            value = times_z(&value);
            value.re += coefficient;
        }

        let degree = self.points.len() as f64;
        let size = (Rough::of(z).log2() - f64::from(self.bits)).max(0.0);
        let noise = (degree - 1.0) * size + degree.log2() + 4.0;
        let value = Rough::of(&value);
        if value.log2() <= noise {
            return None;
        }

        let mut step = value.over(Rough::of(&slope));
        step.exponent += i64::from(self.bits);
        let gaps = self.points.iter().map(|other| z - other);
        let repulsion: Complex64 = gaps
            .filter(|gap| !gap.is_zero())
            .map(|gap| step.over(Rough::of(&gap)).clamped())
            .sum();
        step.mantissa /= 1.0 - repulsion;

        (step.mantissa.is_finite() && step.log2() > 3.0).then_some(step)
    }
}
