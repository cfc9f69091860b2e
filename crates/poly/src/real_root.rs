//! Real algebraic numbers: refinement, comparison, and the exact sign of a polynomial at one.

use std::cmp::Ordering;
use std::sync::Arc;

use num_traits::{One, Signed, Zero};

use crate::number::{dyadic, shifted};
use crate::{Ball, Integer, Interval, Rational, Sign, Univariate, simplest_between};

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

/// The value at `index / 2^bits`, with a known sign and about `accuracy` correct bits.
fn value_at(polynomial: &Univariate, index: &Integer, bits: i64, accuracy: u64) -> Ball {
    let mut precision = (bits.max(0) as u64 + accuracy + 64) as u32;
    loop {
        let centre = shifted(index, i64::from(precision) - bits);
        let value = polynomial.enclose(&Ball {
            centre,
            radius: Integer::zero(),
            bits: precision,
        });
        if value.centre.bits() > value.radius.bits() + accuracy {
            return value;
        }
        if value.sign().is_none() && polynomial.sign_at(&dyadic(index, bits)) == Sign::Zero {
            return Ball::integer(&Integer::zero(), precision);
        }
        precision += precision.max(value.radius.bits() as u32);
    }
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
        let sign = |end: u32| Sign::of(&value_at(&polynomial, &(&index + end), bits, 1).centre);
        (sign(0) * sign(1) == Sign::Negative).then(|| Self::isolated(polynomial, index, bits))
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
    pub fn refine(&mut self, target: i64) {
        let mut gain = (self.bits() / 2).clamp(2, 1 << 20);
        while let Kind::Isolated {
            polynomial,
            index,
            bits,
        } = &mut self.0
            && *bits < target
        {
            gain = gain.min(target - *bits);
            let [left, right] =
                [0, 1].map(|end| value_at(polynomial, &(&*index + end), *bits, gain as u64 + 2));
            let (a, b) = (
                left.centre.abs() << right.bits,
                right.centre.abs() << left.bits,
            );
            let cells = Integer::one() << gain;
            let guess =
                ((&a * &cells * 2u32 / (a + b) + 1u32) / 2u32).clamp(Integer::one(), cells - 1u32);
            let guess = (&*index << gain) + guess;
            let sign = |at: &Integer| Sign::of(&value_at(polynomial, at, *bits + gain, 1).centre);
            let here = sign(&guess);
            let neighbour = if here == Sign::of(&left.centre) {
                &guess + 1
            } else {
                &guess - 1
            };
            match (here, sign(&neighbour)) {
                (Sign::Zero, _) => self.0 = Kind::Exact(dyadic(&guess, *bits + gain)),
                (_, Sign::Zero) => self.0 = Kind::Exact(dyadic(&neighbour, *bits + gain)),
                (here, there) if here != there => {
                    (*index, *bits, gain) = (guess.min(neighbour), *bits + gain, 2 * gain)
                }
                _ => gain = (gain / 2).max(1),
            }
        }
    }

    /// Notices if the number is a rational with a small denominator.
    pub fn simplify(&mut self) {
        self.refine(TIE_BITS);
        // A quadratic's rational roots are exact from the start.
        if let Some(polynomial) = self.polynomial().filter(|p| p.degree() > 2) {
            let guess = simplest_between(Some(&self.low()), Some(&self.high()));
            if (polynomial.lead() % guess.denom()).is_zero()
                && polynomial.sign_at(&guess) == Sign::Zero
            {
                self.0 = Kind::Exact(guess);
            }
        }
    }

    /// An enclosure with `bits` bits after the point, all but the last two of them right.
    pub fn enclose(&mut self, bits: u32) -> Ball {
        self.refine(bits.into());
        Ball {
            radius: 2.into(),
            ..Ball::rational(&self.low(), bits)
        }
    }

    /// An approximation to about double precision.
    pub fn to_f64(&self) -> f64 {
        let mut copy = self.clone();
        while let Kind::Isolated { index, bits, .. } = &copy.0
            && index.bits() < 56
        {
            copy.refine(bits + 60 - index.bits() as i64);
        }
        crate::to_f64(&copy.low())
    }

    /// Compares with a rational number, exactly.
    pub fn compare_rational(&self, value: &Rational) -> Ordering {
        match &self.0 {
            Kind::Exact(own) => own.cmp(value),
            _ if *value <= self.low() => Ordering::Greater,
            _ if *value >= self.high() => Ordering::Less,
            Kind::Isolated { polynomial, .. } => match polynomial.sign_at(value) {
                Sign::Zero => Ordering::Equal,
                sign if sign == polynomial.sign_at(&self.low()) => Ordering::Greater,
                _ => Ordering::Less,
            },
        }
    }

    /// Whether this is a root of `other`.
    pub fn is_root_of(&self, other: &Univariate) -> bool {
        match &self.0 {
            Kind::Exact(value) => other.sign_at(value) == Sign::Zero,
            Kind::Isolated { polynomial, .. } if **polynomial == *other => true,
            Kind::Isolated {
                polynomial,
                index,
                bits,
            } => {
                let common = polynomial.gcd(other);
                let sign = |end: u32| Sign::of(&value_at(&common, &(index + end), *bits, 1).centre);
                common.degree() > 0 && sign(0) != sign(1)
            }
        }
    }

    /// The exact sign of `other` here.
    pub fn sign_of(&self, other: &Univariate) -> Sign {
        let (mut copy, mut bits) = (self.clone(), TIE_BITS as u32);
        loop {
            if let Some(sign) = other.enclose(&copy.enclose(bits)).sign() {
                return sign;
            }
            if bits == TIE_BITS as u32 && copy.is_root_of(other) {
                return Sign::Zero;
            }
            bits *= 2;
        }
    }

    /// Compares exactly. Unequal numbers are left with disjoint bounds.
    pub fn compare(&mut self, other: &mut Self) -> Ordering {
        let (mut target, mut distinct) = (self.bits().min(other.bits()).clamp(0, 1 << 20), false);
        loop {
            if self.high() < other.low() {
                return Ordering::Less;
            }
            if other.high() < self.low() {
                return Ordering::Greater;
            }
            let equal = match (&self.0, &other.0) {
                (Kind::Exact(value), _) => other.compare_rational(value).is_eq(),
                (_, Kind::Exact(value)) => self.compare_rational(value).is_eq(),
                (_, Kind::Isolated { polynomial, .. }) if target >= TIE_BITS && !distinct => {
                    distinct = true;
                    self.is_root_of(polynomial)
                        && self.compare_rational(&other.low()).is_gt()
                        && self.compare_rational(&other.high()).is_lt()
                }
                _ => false,
            };
            if equal {
                return Ordering::Equal;
            }
            target = 2 * target + 8;
            self.refine(target);
            other.refine(target);
        }
    }
}
