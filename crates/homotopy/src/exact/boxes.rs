//! Encloses the solutions of a representation in rectangles of any precision.
//!
//! A polynomial `f` of degree `d` has a root within `d·|f(z)/f'(z)|` of any `z`, since `f'/f = Σ 1/(z − root)`. So `d`
//! disjoint rectangles around such discs hold one root each. One that is its own mirror image holds a real root, and
//! one that misses the real axis does not.

use blowup_poly::{
    Ball, Budget, Integer, Interrupted, Interval, Rational, Sign, Univariate, to_f64,
};
use num_complex::Complex64;

use super::Representation;
use super::aberth::Approximations;
use crate::{Enclosure, Solution, Standing};

/// Each coordinate that is not zero is enclosed to so many bits.
const ACCURACY: u32 = 56;

#[derive(Clone)]
struct Rectangle {
    re: Ball,
    im: Ball,
}

fn whole(value: impl Into<Integer>, bits: u32) -> Ball {
    Ball::integer(&value.into(), bits)
}

/// Encloses `value / 2^exponent`.
fn dyadic(value: &Integer, exponent: u64, bits: u32) -> Ball {
    let fraction = Rational::new_raw(value.clone(), Integer::from(1) << exponent);
    Ball::rational(&fraction, bits)
}

fn excludes_zero(ball: &Ball) -> bool {
    ball.sign().is_some_and(|sign| sign != Sign::Zero)
}

/// Whether the width of `uncertain` is negligible beside `ball`.
fn dwarfs(ball: &Ball, uncertain: &Ball) -> bool {
    let error = uncertain - &uncertain.midpoint();
    excludes_zero(&ball.widened(&(&error * &whole(1u64 << ACCURACY, ball.bits()))))
}

impl Rectangle {
    fn times(&self, other: &Self) -> Self {
        Self {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
        }
    }

    /// Smith's division, which does not square a small divisor.
    fn over(&self, divisor: &Self) -> Option<Self> {
        let sum = (&divisor.re + &divisor.im).midpoint();
        let difference = (&divisor.re - &divisor.im).midpoint();
        let (z, w) = match sum.sign() == difference.sign() {
            true => (self.clone(), divisor.clone()),
            false => (self.turned(), divisor.turned()),
        };

        let slope = w.im.checked_div(&w.re)?;
        let norm = &w.re + &(&w.im * &slope);
        Some(Self {
            re: (&z.re + &(&z.im * &slope)).checked_div(&norm)?,
            im: (&z.im - &(&z.re * &slope)).checked_div(&norm)?,
        })
    }

    /// The product with `i`.
    fn turned(&self) -> Self {
        Self {
            re: -&self.im,
            im: self.re.clone(),
        }
    }

    fn value_of(&self, coefficients: &[Ball]) -> Self {
        let zero = whole(0, self.re.bits());
        let mut value = Self {
            re: zero.clone(),
            im: zero,
        };
        for coefficient in coefficients.iter().rev() {
            value = value.times(self);
            value.re = &value.re + coefficient;
        }
        value
    }

    fn is_disjoint_from(&self, other: &Self) -> bool {
        excludes_zero(&(&self.re - &other.re)) || excludes_zero(&(&self.im - &other.im))
    }

    fn is_accurate(&self) -> bool {
        let leads = |part: &Ball| dwarfs(part, &self.re) && dwarfs(part, &self.im);
        leads(&self.re) || leads(&self.im)
    }

    /// A disc around it. A part that may be zero is centred there.
    fn disc(&self) -> (Complex64, f64) {
        let centre = |part: &Ball| match excludes_zero(part) {
            true => to_f64(&part.midpoint().low()),
            false => 0.0,
        };
        let reach = |part: &Ball| (part.interval() - Interval::from(centre(part))).magnitude();
        let radius = 1.01 * (reach(&self.re) + reach(&self.im)) + f64::MIN_POSITIVE;
        (Complex64::new(centre(&self.re), centre(&self.im)), radius)
    }
}

/// A representation, at one precision.
struct Enclosed {
    eliminant: Vec<Ball>,
    derivative: Vec<Ball>,
    denominator: Vec<Ball>,
    numerators: Vec<Vec<Ball>>,
}

struct Located {
    coordinates: Vec<Rectangle>,
    multiplicity: usize,
    is_real: bool,
}

impl Enclosed {
    fn new(representation: &Representation, roots: &Approximations) -> Self {
        let excess = roots.excess_bits();
        let enclose = |p: &Univariate| -> Vec<Ball> {
            let coefficients = p.coefficients().iter();
            coefficients
                .map(|c| dyadic(c, excess, roots.bits()))
                .collect()
        };
        Self {
            eliminant: enclose(&representation.eliminant),
            derivative: enclose(&representation.eliminant.derivative()),
            denominator: enclose(&representation.denominator),
            numerators: representation.numerators.iter().map(enclose).collect(),
        }
    }

    /// A rectangle that holds a root. It misses the real axis, or is symmetric about it.
    fn around(&self, z: &Rectangle) -> Option<Rectangle> {
        let bits = z.re.bits();
        let step = z
            .value_of(&self.eliminant)
            .over(&z.value_of(&self.derivative))?;
        let degree = whole(self.derivative.len(), bits);
        let grown = |part: &Ball| {
            let wider = part.widened(&(&step.re * &degree));
            wider.widened(&(&step.im * &degree))
        };

        let mut im = grown(&z.im);
        if !excludes_zero(&im) {
            im = whole(0, bits).widened(&im);
        }
        Some(Rectangle {
            re: grown(&z.re),
            im,
        })
    }

    /// The solution at the only root in a rectangle.
    fn locate(&self, root: &Rectangle) -> Option<Located> {
        let is_real = !excludes_zero(&root.im);
        let denominator = root.value_of(&self.denominator);

        let weight = denominator.over(&root.value_of(&self.derivative))?;
        let weight = weight.re.interval();
        let coordinate = |numerator: &Vec<Ball>| root.value_of(numerator).over(&denominator);
        let coordinates: Vec<_> = self
            .numerators
            .iter()
            .map(coordinate)
            .collect::<Option<_>>()?;

        let shows_its_kind = is_real || coordinates.iter().any(|x| dwarfs(&x.im, &x.im));
        (weight.radius() < 0.25 && shows_its_kind).then(|| Located {
            coordinates,
            multiplicity: weight.midpoint().round() as usize,
            is_real,
        })
    }
}

/// The solutions, if the approximations are good enough. `zeros` counts the solutions at which each coordinate vanishes.
pub(super) fn certify(
    representation: &Representation,
    roots: &Approximations,
    zeros: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<Solution>>, Interrupted> {
    let bits = roots.bits();
    let enclosed = Enclosed::new(representation, roots);
    let cost = 32 * roots.points().len() * (4 + bits as usize / 64).pow(2);

    let mut rectangles: Vec<Rectangle> = Vec::new();
    let mut located = Vec::new();
    for point in roots.points() {
        budget.spend(cost * (2 + zeros.len()))?;
        let z = Rectangle {
            re: dyadic(&point.re, bits.into(), bits),
            im: dyadic(&point.im, bits.into(), bits),
        };
        let is_new = |root: &Rectangle| rectangles.iter().all(|other| root.is_disjoint_from(other));
        let Some(root) = enclosed.around(&z).filter(is_new) else {
            return Ok(None);
        };
        let Some(solution) = enclosed.locate(&root) else {
            return Ok(None);
        };
        rectangles.push(root);
        located.push(solution);
    }

    // A coordinate that vanishes is never accurate, so equal counts show that all the others are.
    let vague = |v: usize| {
        located
            .iter()
            .filter(|s| !s.coordinates[v].is_accurate())
            .count()
    };
    if (0..zeros.len()).any(|v| vague(v) != zeros[v]) {
        return Ok(None);
    }
    Ok(Some(in_doubles(&located)))
}

/// A regular solution keeps its polydisc if doubles tell it from all others.
fn in_doubles(located: &[Located]) -> Vec<Solution> {
    let polydisc = |solution: &Located| {
        let (centre, radii) = solution.coordinates.iter().map(Rectangle::disc).unzip();
        Enclosure::new(centre, radii)
    };
    let polydiscs: Vec<Enclosure> = located.iter().map(polydisc).collect();

    let mut solutions = Vec::new();
    for (i, (solution, own)) in located.iter().zip(&polydiscs).enumerate() {
        let mut others = polydiscs[..i].iter().chain(&polydiscs[i + 1..]);
        let is_enclosed = solution.multiplicity == 1
            && own.radii().iter().all(|radius| radius.is_finite())
            && own.is_real() == solution.is_real
            && others.all(|other| own.is_disjoint_from(other));
        solutions.push(Solution {
            point: own.centre().to_vec(),
            multiplicity: solution.multiplicity,
            enclosure: is_enclosed.then(|| own.clone()),
            standing: Standing::certified(solution.is_real),
        });
    }
    solutions
}
