//! Exact numbers: signs, gcds, decimal text and the simplest rational in an interval.

use std::cmp::Ordering;
use std::ops::{Mul, Neg};

use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::integer_gcd;

/// An integer of any size.
pub type Integer = num_bigint::BigInt;
/// An exact rational number.
pub type Rational = num_rational::BigRational;

/// The most digits, and the largest power of ten, in the text of one number.
pub(crate) const MAX_DIGITS: usize = 10_000;

/// The sign of a real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// Below zero.
    Negative,
    /// Exactly zero.
    Zero,
    /// Above zero.
    Positive,
}

impl Sign {
    /// The sign of `value`.
    pub fn of<T: Signed>(value: &T) -> Self {
        if value.is_zero() {
            Self::Zero
        } else if value.is_negative() {
            Self::Negative
        } else {
            Self::Positive
        }
    }

    /// −1, 0 or 1.
    pub fn unit(self) -> i64 {
        self as i64 - 1
    }
}

impl From<Ordering> for Sign {
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }
}

impl Neg for Sign {
    type Output = Self;
    fn neg(self) -> Self {
        self * Self::Negative
    }
}

impl Mul for Sign {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::of(&(self.unit() * other.unit()))
    }
}

/// `numerator / denominator` in lowest terms, by [`integer_gcd`].
///
/// # Panics
/// If the denominator is zero, as dividing does.
pub fn ratio(numerator: &Integer, denominator: &Integer) -> Rational {
    assert!(!denominator.is_zero(), "division by zero");
    let common = integer_gcd(numerator, denominator);
    if common.is_one() && denominator.is_positive() {
        return Rational::new_raw(numerator.clone(), denominator.clone());
    }
    let common = common * denominator.signum();
    Rational::new_raw(numerator / &common, denominator / &common)
}

/// `mantissa / 2^bits`.
pub(crate) fn dyadic(mantissa: &Integer, bits: i64) -> Rational {
    let cancelled = mantissa
        .trailing_zeros()
        .map_or(bits, |zeros| bits.min(zeros as i64));
    Rational::new_raw(
        shifted(mantissa, -cancelled),
        Integer::one() << (bits - cancelled),
    )
}

/// `⌊value · 2^bits⌋`.
pub(crate) fn shifted(value: &Integer, bits: i64) -> Integer {
    if bits >= 0 {
        value << bits
    } else {
        value >> -bits
    }
}

/// The exact value of a finite double.
pub fn from_f64(value: f64) -> Option<Rational> {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
    let twos = mantissa.trailing_zeros().min(52);
    let (odd, exponent) = (
        Integer::from((mantissa >> twos) as i64 * i64::from(sign)),
        i64::from(exponent) + i64::from(twos),
    );
    value.is_finite().then(|| match exponent {
        _ if mantissa == 0 => Rational::zero(),
        0.. => Rational::from_integer(odd << exponent),
        _ => Rational::new_raw(odd, Integer::one() << -exponent),
    })
}

/// The nearest double, or an infinity past its range.
pub fn to_f64(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// Reads `3`, `-0.25`, `.5`, `1e-3` or `2/3` exactly. The minus sign may be `−`.
pub fn parse_rational(text: &str) -> Option<Rational> {
    match text.split_once('/') {
        Some((top, bottom)) => {
            let bottom = parse_decimal(bottom).filter(|b| !b.is_zero())?;
            Some(parse_decimal(top)? / bottom)
        }
        None => parse_decimal(text),
    }
}

fn parse_decimal(text: &str) -> Option<Rational> {
    let text = text.trim();
    let negative = text.starts_with(['-', '−']);
    let text = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.replace('−', "-").parse::<i32>().ok()?),
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if digits.len() > MAX_DIGITS
        || exponent.unsigned_abs() as usize > MAX_DIGITS
        || !digits.bytes().all(|b| b.is_ascii_digit())
    {
        return None;
    }
    // Most numbers in a file of points fit a machine word.
    if let (0, Ok(value), Some(power)) = (
        exponent,
        digits.parse::<i64>(),
        10i64.checked_pow(fraction.len() as u32),
    ) {
        let common = value.gcd(&power);
        return Some(Rational::new_raw(
            (if negative { -value } else { value } / common).into(),
            (power / common).into(),
        ));
    }
    let value: Integer = digits.parse().ok()?;
    let value = if negative { -value } else { value };
    let exponent = exponent - fraction.len() as i32;
    let power = Integer::from(10).pow(exponent.unsigned_abs());
    Some(if exponent >= 0 {
        Rational::from(value * power)
    } else {
        ratio(&value, &power)
    })
}

/// The rational with the smallest denominator, then the smallest size, strictly between the bounds.
/// A missing bound is infinite.
///
/// # Panics
/// If `low >= high`. [`try_simplest_between`] does not.
pub fn simplest_between(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    try_simplest_between(low, high).expect("the interval is empty")
}

/// [`simplest_between`], unless the interval is empty.
pub fn try_simplest_between(low: Option<&Rational>, high: Option<&Rational>) -> Option<Rational> {
    if low.zip(high).is_some_and(|(low, high)| low >= high) {
        return None;
    }

    if let Some(low) = low.filter(|low| !low.is_negative()) {
        return Some(simplest_positive(low, high));
    }
    if let Some(high) = high.filter(|high| !high.is_positive()) {
        return Some(-simplest_positive(&-high, low.map(|low| -low).as_ref()));
    }
    Some(Rational::zero())
}

/// Follows the continued fractions of the two bounds until they part.
fn simplest_positive(low: &Rational, high: Option<&Rational>) -> Rational {
    let (mut a, mut b) = (low.numer().clone(), low.denom().clone());
    let (mut c, mut d) = high.map_or((Integer::one(), Integer::zero()), |h| {
        (h.numer().clone(), h.denom().clone())
    });
    let (mut p, mut q, mut r, mut s) = (
        Integer::one(),
        Integer::zero(),
        Integer::zero(),
        Integer::one(),
    );
    loop {
        let whole = &a / &b;
        let next = &whole + 1;
        if &next * &d < c {
            return Rational::new_raw(&p * &next + &r, &q * &next + &s);
        }
        (p, q, r, s) = (&p * &whole + r, &q * &whole + s, p, q);
        (a, b, c, d) = (d.clone(), c - &whole * d, b.clone(), a - &whole * b);
    }
}

/// The simplest rational within `tolerance` of `value`, if both are finite.
pub fn simplest_near(value: f64, tolerance: f64) -> Option<Rational> {
    let (low, high) = (from_f64(value - tolerance)?, from_f64(value + tolerance)?);
    Some(if value - tolerance < value + tolerance {
        simplest_between(Some(&low), Some(&high))
    } else {
        low
    })
}
