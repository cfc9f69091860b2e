//! Real algebraic numbers: refinement, comparison, and the exact sign of a polynomial at one.

use std::cmp::Ordering;
use std::sync::Arc;

use num_traits::{One, Signed, Zero};

use crate::horner::Rounding;
use crate::number::{dyadic, shifted};
use crate::{
    Ball, Budget, Integer, Interrupted, Interval, Rational, Sign, Univariate, simplest_between,
    unlimited,
};

/// Two numbers that agree to this many bits are tested for equality exactly.
const TIE_BITS: i64 = 64;

/// A real algebraic number: a rational, or the one root of a square-free polynomial in an open interval.
#[derive(Clone, Debug)]
pub struct RealRoot(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Exact(Rational),
    /// The root in `(index, index + 1) / 2^bits`. Neither end is a root.
    Isolated {
        polynomial: Arc<Univariate>,
        index: Integer,
        bits: i64,
    },
}

impl From<Rational> for RealRoot {
    fn from(value: Rational) -> Self {
        Self(Kind::Exact(value))
    }
}

/// Finds the values of a polynomial at dyadic points that lie close together.
struct Evaluator<'a> {
    polynomial: &'a Univariate,
    budget: &'a Budget,
    /// The bits that are added for cancellation. What one point needs, the next is likely to need too.
    spare_bits: u64,
}

impl<'a> Evaluator<'a> {
    fn new(polynomial: &'a Univariate, budget: &'a Budget) -> Self {
        Self {
            polynomial,
            budget,
            spare_bits: 32 + 2 * polynomial.degree() as u64,
        }
    }

    /// The value at `index / 2^bits`, with a known sign and about `accuracy` correct bits.
    fn value_at(&mut self, index: &Integer, bits: i64, accuracy: u64) -> Result<Ball, Interrupted> {
        let mut may_be_a_root = self.admits_root(index, bits);
        loop {
            let wanted = bits.max(0) as u64 + accuracy + self.spare_bits;
            let precision = u32::try_from(wanted).map_err(|_| Interrupted::Memory)?;
            let point = Ball {
                centre: shifted(index, i64::from(precision) - bits),
                radius: Integer::zero(),
                bits: precision,
            };

            let coefficients = self.polynomial.coefficients();
            let value = point.horner(coefficients, Rounding::Relative, self.budget)?;
            if value.centre.bits() > value.radius.bits() + accuracy {
                return Ok(value);
            }

            if may_be_a_root && value.sign().is_none_or(|sign| sign == Sign::Zero) {
                let point = dyadic(index, bits);
                if self.polynomial.sign_at_within(&point, self.budget)? == Sign::Zero {
                    return Ok(Ball::integer(&Integer::zero(), precision));
                }
                may_be_a_root = false;
            }
            self.spare_bits *= 2;
        }
    }

    /// Whether the denominator of `index / 2^bits` divides the lead, as that of a root does.
    fn admits_root(&self, index: &Integer, bits: i64) -> bool {
        let lead = self.polynomial.coefficients().last();
        match (
            lead.and_then(Integer::trailing_zeros),
            index.trailing_zeros(),
        ) {
            (Some(in_lead), Some(in_index)) => bits <= (in_lead + in_index) as i64,
            _ => true,
        }
    }

    /// The sign at `index / 2^bits`.
    fn sign_at(&mut self, index: &Integer, bits: i64) -> Result<Sign, Interrupted> {
        Ok(Sign::of(&self.value_at(index, bits, 1)?.centre))
    }
}

/// Whether the signs at the two ends of the cell `(index, index + 1) / 2^bits` are opposite.
fn changes_sign(
    polynomial: &Univariate,
    index: &Integer,
    bits: i64,
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let mut evaluator = Evaluator::new(polynomial, budget);
    let left = evaluator.sign_at(index, bits)?;
    let right = evaluator.sign_at(&(index + 1), bits)?;
    Ok(left * right == Sign::Negative)
}

/// The inner point, of those that cut a cell into `2^gain` parts, nearest to the secant's zero.
fn secant_step(left: &Ball, right: &Ball, gain: i64) -> Integer {
    let a = left.centre.abs() << right.bits;
    let b = right.centre.abs() << left.bits;
    let parts = Integer::one() << gain;

    let nearest = (&a * &parts * 2u32 / (a + b) + 1u32) / 2u32;
    nearest.clamp(Integer::one(), parts - 1u32)
}

impl RealRoot {
    pub(crate) fn isolated(polynomial: Arc<Univariate>, index: Integer, bits: i64) -> Self {
        Self(Kind::Isolated {
            polynomial,
            index,
            bits,
        })
    }

    /// The root of a square-free polynomial in a bracket that [`low`](Self::low) and [`high`](Self::high) once gave.
    /// `None` unless the bracket is such a dyadic cell, and the polynomial changes sign across it.
    pub fn from_bracket(polynomial: Arc<Univariate>, bracket: &crate::Bracket) -> Option<Self> {
        let width = &bracket.high - &bracket.low;
        let bits = width.denom().bits() as i64 - width.numer().bits() as i64;
        let index = (width == dyadic(&Integer::one(), bits))
            .then(|| &bracket.low / width)
            .filter(Rational::is_integer)?
            .to_integer();
        if !unlimited(|budget| changes_sign(&polynomial, &index, bits, budget)) {
            return None;
        }
        Some(Self::isolated(polynomial, index, bits))
    }

    /// The square-free polynomial that defines the number, unless it is known to be rational.
    pub fn polynomial(&self) -> Option<&Arc<Univariate>> {
        if let Kind::Isolated { polynomial, .. } = &self.0 {
            Some(polynomial)
        } else {
            None
        }
    }

    /// The value, if it is known to be rational.
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Kind::Exact(value) = &self.0 {
            Some(value)
        } else {
            None
        }
    }

    fn end(&self, offset: u32) -> Rational {
        match &self.0 {
            Kind::Exact(value) => value.clone(),
            Kind::Isolated { index, bits, .. } => dyadic(&(index + offset), *bits),
        }
    }

    /// A lower bound, strict unless the number is known to be rational.
    pub fn low(&self) -> Rational {
        self.end(0)
    }

    /// An upper bound, strict unless the number is known to be rational.
    pub fn high(&self) -> Rational {
        self.end(1)
    }

    /// The current bounds in double precision.
    pub fn interval(&self) -> Interval {
        Interval::spanning((&self.low()).into(), (&self.high()).into())
    }

    fn bits(&self) -> i64 {
        if let Kind::Isolated { bits, .. } = self.0 {
            bits
        } else {
            i64::MAX
        }
    }

    /// Narrows the bounds to `2^-target` or less, by Abbott's quadratic interval refinement:
    /// the secant picks one of `2^gain` cells, and the gain doubles while it picks rightly.
    ///
    /// # Panics
    /// If that takes `2^32` bits. [`refine_within`](Self::refine_within) does not.
    pub fn refine(&mut self, target: i64) {
        unlimited(|budget| self.refine_within(target, budget));
    }

    /// [`refine`](Self::refine) under a budget.
    ///
    /// # Errors
    /// If the budget runs out. The bounds then still hold.
    pub fn refine_within(&mut self, target: i64, budget: &Budget) -> Result<(), Interrupted> {
        if target > i64::from(u32::MAX) && self.polynomial().is_some() {
            return Err(Interrupted::Memory);
        }

        let Kind::Isolated {
            polynomial,
            index,
            bits,
        } = &mut self.0
        else {
            return Ok(());
        };

        let mut evaluator = Evaluator::new(polynomial, budget);
        let mut gain = (*bits / 2).clamp(2, 1 << 20);
        let mut known_ends = None;
        while *bits < target {
            gain = gain.min(target - *bits);
            let [left, right] = match known_ends.take() {
                Some(ends) => ends,
                None => [
                    evaluator.value_at(index, *bits, gain as u64 + 2)?,
                    evaluator.value_at(&(&*index + 1), *bits, gain as u64 + 2)?,
                ],
            };
            debug_assert_eq!(Sign::of(&left.centre), -Sign::of(&right.centre));

            // The two new values are accurate enough to be the ends of the next step.
            let finer = *bits + gain;
            let accuracy = (2 * gain).min(target - finer) as u64 + 2;
            let guess = (&*index << gain) + secant_step(&left, &right, gain);
            let here = evaluator.value_at(&guess, finer, accuracy)?;
            let is_left = Sign::of(&here.centre) == Sign::of(&left.centre);
            let neighbour = if is_left { &guess + 1 } else { &guess - 1 };
            let there = evaluator.value_at(&neighbour, finer, accuracy)?;

            if here.centre.is_zero() || there.centre.is_zero() {
                let root = if here.centre.is_zero() {
                    guess
                } else {
                    neighbour
                };
                self.0 = Kind::Exact(dyadic(&root, finer));
                break;
            }
            if Sign::of(&here.centre) == Sign::of(&there.centre) {
                known_ends = Some([left, right]);
                gain = (gain / 2).max(1);
            } else {
                known_ends = Some(if is_left {
                    [here, there]
                } else {
                    [there, here]
                });
                *index = guess.min(neighbour);
                *bits = finer;
                gain *= 2;
            }
        }
        Ok(())
    }

    /// Notices if the number is a rational with a small denominator.
    pub fn simplify(&mut self) {
        unlimited(|budget| self.simplify_within(budget));
    }

    /// [`simplify`](Self::simplify) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn simplify_within(&mut self, budget: &Budget) -> Result<(), Interrupted> {
        self.refine_within(TIE_BITS, budget)?;
        // A quadratic's rational roots are exact from the start.
        let Some(polynomial) = self.polynomial().filter(|p| p.degree() > 2) else {
            return Ok(());
        };

        let guess = simplest_between(Some(&self.low()), Some(&self.high()));
        let may_be_a_root = (polynomial.lead() % guess.denom()).is_zero();
        if may_be_a_root && polynomial.sign_at_within(&guess, budget)? == Sign::Zero {
            self.0 = Kind::Exact(guess);
        }
        Ok(())
    }

    /// An enclosure with `bits` bits after the point, all but the last two of them right.
    ///
    /// # Panics
    /// If `bits` is close to `2^32`. [`enclose_within`](Self::enclose_within) does not.
    pub fn enclose(&mut self, bits: u32) -> Ball {
        unlimited(|budget| self.enclose_within(bits, budget))
    }

    /// [`enclose`](Self::enclose) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn enclose_within(&mut self, bits: u32, budget: &Budget) -> Result<Ball, Interrupted> {
        self.refine_within(bits.into(), budget)?;
        Ok(Ball {
            radius: 2.into(),
            ..Ball::rational(&self.low(), bits)
        })
    }

    /// An approximation to about double precision.
    pub fn to_f64(&self) -> f64 {
        unlimited(|budget| self.to_f64_within(budget))
    }

    /// [`to_f64`](Self::to_f64) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn to_f64_within(&self, budget: &Budget) -> Result<f64, Interrupted> {
        let mut copy = self.clone();
        while let Kind::Isolated { index, bits, .. } = &copy.0
            && index.bits() < 56
        {
            copy.refine_within(bits + 60 - index.bits() as i64, budget)?;
        }
        Ok(crate::to_f64(&copy.low()))
    }

    /// Compares with a rational number, exactly.
    pub fn compare_rational(&self, value: &Rational) -> Ordering {
        unlimited(|budget| self.compare_rational_within(value, budget))
    }

    /// [`compare_rational`](Self::compare_rational) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn compare_rational_within(
        &self,
        value: &Rational,
        budget: &Budget,
    ) -> Result<Ordering, Interrupted> {
        let polynomial = match &self.0 {
            Kind::Exact(own) => return Ok(own.cmp(value)),
            _ if *value <= self.low() => return Ok(Ordering::Greater),
            _ if *value >= self.high() => return Ok(Ordering::Less),
            Kind::Isolated { polynomial, .. } => polynomial,
        };

        let sign = polynomial.sign_at_within(value, budget)?;
        if sign == Sign::Zero {
            Ok(Ordering::Equal)
        } else if sign == polynomial.sign_at_within(&self.low(), budget)? {
            Ok(Ordering::Greater)
        } else {
            Ok(Ordering::Less)
        }
    }

    /// Whether this is a root of `other`.
    pub fn is_root_of(&self, other: &Univariate) -> bool {
        unlimited(|budget| self.is_root_of_within(other, budget))
    }

    /// [`is_root_of`](Self::is_root_of) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn is_root_of_within(
        &self,
        other: &Univariate,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        match &self.0 {
            Kind::Exact(value) => Ok(other.sign_at_within(value, budget)? == Sign::Zero),
            Kind::Isolated { polynomial, .. } if **polynomial == *other => Ok(true),
            Kind::Isolated {
                polynomial,
                index,
                bits,
            } => {
                let common = polynomial.gcd_within(other, budget)?;
                Ok(common.degree() > 0 && changes_sign(&common, index, *bits, budget)?)
            }
        }
    }

    /// The exact sign of `other` here.
    pub fn sign_of(&self, other: &Univariate) -> Sign {
        unlimited(|budget| self.sign_of_within(other, budget))
    }

    /// [`sign_of`](Self::sign_of) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn sign_of_within(&self, other: &Univariate, budget: &Budget) -> Result<Sign, Interrupted> {
        let mut copy = self.clone();
        let mut bits = TIE_BITS as u32;
        loop {
            let point = copy.enclose_within(bits, budget)?;
            if let Some(sign) = other.enclose_within(&point, budget)?.sign() {
                return Ok(sign);
            }
            if bits == TIE_BITS as u32 && copy.is_root_of_within(other, budget)? {
                return Ok(Sign::Zero);
            }
            bits *= 2;
        }
    }

    /// Compares exactly. Unequal numbers are left with disjoint bounds.
    pub fn compare(&mut self, other: &mut Self) -> Ordering {
        unlimited(|budget| self.compare_within(other, budget))
    }

    /// [`compare`](Self::compare) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn compare_within(
        &mut self,
        other: &mut Self,
        budget: &Budget,
    ) -> Result<Ordering, Interrupted> {
        let mut target = self.bits().min(other.bits()).clamp(0, 1 << 20);
        let mut known_to_differ = false;
        loop {
            if self.high() < other.low() {
                return Ok(Ordering::Less);
            }
            if other.high() < self.low() {
                return Ok(Ordering::Greater);
            }

            let either_is_rational = self.as_rational().is_some() || other.as_rational().is_some();
            if !known_to_differ && (either_is_rational || target >= TIE_BITS) {
                if self.equals(other, budget)? {
                    return Ok(Ordering::Equal);
                }
                known_to_differ = true;
            }

            target = 2 * target + 8;
            self.refine_within(target, budget)?;
            other.refine_within(target, budget)?;
        }
    }

    fn equals(&self, other: &Self, budget: &Budget) -> Result<bool, Interrupted> {
        match (&self.0, &other.0) {
            (Kind::Exact(value), _) => Ok(other.compare_rational_within(value, budget)?.is_eq()),
            (_, Kind::Exact(value)) => Ok(self.compare_rational_within(value, budget)?.is_eq()),
            (_, Kind::Isolated { polynomial, .. }) => Ok(self
                .is_root_of_within(polynomial, budget)?
                && self.compare_rational_within(&other.low(), budget)?.is_gt()
                && self.compare_rational_within(&other.high(), budget)?.is_lt()),
        }
    }
}
