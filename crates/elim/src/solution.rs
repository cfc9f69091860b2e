//! A real solution of a polynomial system, and the exact sign of any polynomial at it.

use std::sync::Arc;

use blowup_poly::{
    Ball, Budget, InputError, Interrupted, Interval, Polynomial, Rational, RealRoot, Sign,
    Univariate, ratio, to_f64, unlimited,
};

use crate::Error;
use crate::parametrization::Parametrization;

/// The first precision tried, in bits after the point.
const START_BITS: u32 = 128;
/// Before a dear test for zero, the precision is doubled so many times. That shows most signs.
const DOUBLINGS_BEFORE_ZERO_TEST: u32 = 3;
/// A test for zero with fewer products of coefficients than this is cheaper than a finer enclosure.
const CHEAP_ZERO_TEST: usize = 2000;

/// A [`RealSolution`] as plain data.
///
/// With `t` the only root of the eliminant in the closed interval from `low` to `high`, coordinate
/// `i` is `numerators[i](t) / denominator(t)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlgebraicPoint {
    /// The polynomial of which `t` is a root.
    pub eliminant: Univariate,
    /// A lower bound of `t`.
    pub low: Rational,
    /// An upper bound of `t`.
    pub high: Rational,
    /// The denominator of every coordinate.
    pub denominator: Univariate,
    /// The numerator of each coordinate.
    pub numerators: Vec<Univariate>,
}

impl AlgebraicPoint {
    /// A rational point, as constants at the root of the eliminant `t`.
    fn rational(coordinates: &[Rational]) -> Self {
        let mut common = Rational::from_integer(1.into());
        for coordinate in coordinates {
            common *= (coordinate * &common).denom();
        }

        let scaled = |x: &Rational| Univariate::from_iter([(x * &common).to_integer()]);
        Self {
            eliminant: Univariate::from_iter([0, 1]),
            low: Rational::default(),
            high: Rational::default(),
            denominator: Univariate::from_iter([common.to_integer()]),
            numerators: coordinates.iter().map(scaled).collect(),
        }
    }

    /// The one root in the interval. `squarefree` has the roots of the eliminant.
    fn root(&self, squarefree: &Univariate, budget: &Budget) -> Result<RealRoot, Error> {
        let mut inside = Vec::new();
        for root in squarefree.simple_real_roots(budget)? {
            if root.compare_rational_within(&self.low, budget)?.is_ge()
                && root.compare_rational_within(&self.high, budget)?.is_le()
            {
                inside.push(root);
            }
        }

        let [root] = inside.try_into().map_err(|_| Error::NotIsolated)?;
        if self.low == self.high {
            return Ok(self.low.clone().into());
        }
        Ok(root)
    }

    /// The coordinates at a rational `t` that is no root of the denominator.
    fn coordinates_at(&self, t: &Rational, budget: &Budget) -> Result<Vec<Rational>, Interrupted> {
        let degrees = self.numerators.iter().map(Univariate::degree);
        let degree = degrees.fold(self.denominator.degree(), usize::max);
        let denominator = self.denominator.scaled_value_within(t, degree, budget)?;

        let mut coordinates = Vec::with_capacity(self.numerators.len());
        for numerator in &self.numerators {
            let numerator = numerator.scaled_value_within(t, degree, budget)?;
            coordinates.push(ratio(&numerator, &denominator));
        }
        Ok(coordinates)
    }
}

/// A point with real algebraic coordinates, known exactly.
#[derive(Clone, Debug)]
pub struct RealSolution(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Rational(Vec<Rational>),
    Algebraic(Algebraic),
}

#[derive(Clone, Debug)]
struct Algebraic {
    /// Its denominator is not zero at the root.
    parametrization: Arc<Parametrization>,
    root: RealRoot,
    enclosure: Vec<Interval>,
    /// The precision that the enclosure needed.
    bits: u32,
}

fn doubled(bits: u32) -> Result<u32, Interrupted> {
    bits.checked_mul(2).ok_or(Interrupted::Memory)
}

/// Whether an enclosure is about as narrow as doubles allow, or is past their range.
fn is_tight(x: &Interval) -> bool {
    x.radius() <= 1e-14 * x.midpoint().abs() + 1e-25 || !x.midpoint().is_finite()
}

impl Algebraic {
    fn sign(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Sign, Interrupted> {
        InputError::check_variables([polynomial], self.enclosure.len())?;
        budget.spend(16 * polynomial.term_count())?;
        if polynomial.is_zero() {
            return Ok(Sign::Zero);
        }
        if let Some(sign) = polynomial.enclose(&self.enclosure).sign() {
            return Ok(sign);
        }

        let zero_test_round = self.doublings_before_zero_test(polynomial);
        let mut root = self.root.clone();
        let mut bits = self.bits;
        for round in 0.. {
            if round == zero_test_round {
                let pullback = self.parametrization.pull_back(polynomial, budget)?;
                if self.root.is_root_of_within(&pullback, budget)? {
                    break;
                }
            }

            bits = doubled(bits)?;
            if let Some(point) = self.parametrization.enclose(&mut root, bits, budget)?
                && let Some(sign) = Ball::evaluate_within(polynomial, &point, bits, budget)?.sign()
            {
                return Ok(sign);
            }
        }
        Ok(Sign::Zero)
    }

    fn doublings_before_zero_test(&self, polynomial: &Polynomial) -> u32 {
        let length = self.parametrization.eliminant.degree();
        let factors = polynomial.degree().saturating_sub(1) as usize;
        let products = (length * length).saturating_mul(polynomial.term_count() * factors);
        if products < CHEAP_ZERO_TEST {
            0
        } else {
            DOUBLINGS_BEFORE_ZERO_TEST
        }
    }
}

impl From<Vec<Rational>> for RealSolution {
    fn from(coordinates: Vec<Rational>) -> Self {
        Self(Kind::Rational(coordinates))
    }
}

impl RealSolution {
    pub(crate) fn algebraic(
        parametrization: Arc<Parametrization>,
        mut root: RealRoot,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut bits = START_BITS;
        loop {
            if let Some(balls) = parametrization.enclose(&mut root, bits, budget)? {
                let enclosure: Vec<_> = balls.iter().map(Ball::interval).collect();
                if enclosure.iter().all(is_tight) {
                    return Ok(Self(Kind::Algebraic(Algebraic {
                        parametrization,
                        root,
                        enclosure,
                        bits,
                    })));
                }
            }
            bits = doubled(bits)?;
        }
    }

    /// The point that the data name. Nothing in them is trusted. If `t` is found to be rational, as
    /// it is when `low` equals `high`, the point is [known to be](Self::as_rational) too.
    ///
    /// ```
    /// use blowup_elim::{AlgebraicPoint, Error, RealSolution};
    /// use blowup_poly::{Budget, Rational, Sign, Univariate, Variables};
    ///
    /// let mut data = AlgebraicPoint {
    ///     eliminant: Univariate::from_iter([-2, 0, 1]),
    ///     low: Rational::from_integer(1.into()),
    ///     high: Rational::from_integer(2.into()),
    ///     denominator: Univariate::from_iter([0, 1]),
    ///     numerators: vec![Univariate::from_iter([1])],
    /// };
    /// let point = RealSolution::from_algebraic(&data, &Budget::unlimited())?;
    /// assert_eq!(point.sign(&Variables::new().parse("2*x^2 - 1")?), Sign::Zero);
    ///
    /// data.low = -data.high.clone();
    /// let two_roots = RealSolution::from_algebraic(&data, &Budget::unlimited());
    /// assert_eq!(two_roots.err(), Some(Error::NotIsolated));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotIsolated`] unless the interval holds exactly one root of a nonzero eliminant,
    /// [`Error::Pole`] if the denominator vanishes there, and an interruption if the budget runs out.
    pub fn from_algebraic(point: &AlgebraicPoint, budget: &Budget) -> Result<Self, Error> {
        let eliminant = point.eliminant.squarefree_part_within(budget)?;
        let root = point.root(&eliminant, budget)?;
        if root.is_root_of_within(&point.denominator, budget)? {
            return Err(Error::Pole);
        }

        if let Some(t) = root.as_rational() {
            return Ok(point.coordinates_at(t, budget)?.into());
        }
        let parametrization = Parametrization {
            eliminant,
            denominator: point.denominator.clone(),
            numerators: point.numerators.clone(),
        };
        Ok(Self::algebraic(Arc::new(parametrization), root, budget)?)
    }

    /// The point as plain data, which [`from_algebraic`](Self::from_algebraic) reads back.
    pub fn to_algebraic(&self) -> AlgebraicPoint {
        let point = match &self.0 {
            Kind::Rational(coordinates) => return AlgebraicPoint::rational(coordinates),
            Kind::Algebraic(point) => point,
        };

        // A bound may be a rational root of the whole eliminant, but not of the root's own polynomial.
        let low = point.root.low();
        let eliminant = match point.root.polynomial() {
            Some(polynomial) => Univariate::clone(polynomial),
            None => Univariate::from_iter([-low.numer(), low.denom().clone()]),
        };
        AlgebraicPoint {
            eliminant,
            low,
            high: point.root.high(),
            denominator: point.parametrization.denominator.clone(),
            numerators: point.parametrization.numerators.clone(),
        }
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        match &self.0 {
            Kind::Rational(coordinates) => coordinates.len(),
            Kind::Algebraic(point) => point.enclosure.len(),
        }
    }

    /// The coordinates, if they are known to be rational, as those of a linear system are.
    pub fn as_rational(&self) -> Option<&[Rational]> {
        if let Kind::Rational(coordinates) = &self.0 {
            Some(coordinates)
        } else {
            None
        }
    }

    /// The coordinates, to about double precision.
    pub fn approximation(&self) -> Vec<f64> {
        match &self.0 {
            Kind::Rational(coordinates) => coordinates.iter().map(to_f64).collect(),
            Kind::Algebraic(point) => point.enclosure.iter().map(|x| x.midpoint()).collect(),
        }
    }

    /// The exact sign of a polynomial here.
    ///
    /// # Panics
    /// If the polynomial has more variables than the point has coordinates.
    /// [`sign_within`](Self::sign_within) does not.
    pub fn sign(&self, polynomial: &Polynomial) -> Sign {
        unlimited(|budget| self.sign_within(polynomial, budget))
    }

    /// [`sign`](Self::sign) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the polynomial has more variables than the point has coordinates.
    pub fn sign_within(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Sign, Interrupted> {
        match &self.0 {
            Kind::Rational(coordinates) => polynomial.sign_at_within(coordinates, budget),
            Kind::Algebraic(point) => point.sign(polynomial, budget),
        }
    }
}
