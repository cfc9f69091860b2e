//! Euclid's algorithm on long integers, many steps at a time (Lehmer).

use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use crate::Integer;

/// Several steps of Euclid's algorithm, as the matrix that takes two remainders to two later ones.
pub(crate) struct Steps([[i64; 2]; 2]);

impl Steps {
    /// The steps for `a ≥ b > 0` that the leading bits decide, up to the first quotient that reaches `limit`.
    pub(crate) fn ahead(a: &Integer, b: &Integer, limit: i64) -> Option<Self> {
        let shift = a.bits().saturating_sub(62);
        let head = |n: &Integer| (n >> shift).to_i64().expect("62 bits fit");
        let (mut x, mut y) = (head(a), head(b));
        let (mut p, mut q, mut r, mut s) = (1i64, 0i64, 0i64, 1i64);
        while y + r > 0 && y + s > 0 {
            let quotient = (x + p) / (y + r);
            if quotient != (x + q) / (y + s) || quotient >= limit {
                break;
            }
            (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
            (x, y) = (y, x - quotient * y);
        }
        (q != 0).then_some(Self([[p, q], [r, s]]))
    }

    pub(crate) fn apply(&self, a: &Integer, b: &Integer) -> (Integer, Integer) {
        self.0.map(|[p, q]| a * p + b * q).into()
    }
}

/// The non-negative gcd. The binary gcd of `num-bigint` is many times slower on
/// the thousand-digit numbers that resultants produce.
pub fn integer_gcd(a: &Integer, b: &Integer) -> Integer {
    // Most denominators are a word times a power of two.
    for (short, long) in [(a, b), (b, a)] {
        let Some(twos) = short.trailing_zeros() else {
            return long.abs();
        };
        if let Some(odd) = short
            .magnitude()
            .to_u64()
            .map(|word| word >> twos)
            .or_else(|| {
                (short.bits() - twos <= 64).then(|| (short.magnitude() >> twos).to_u64())?
            })
        {
            let remainder = |r: u64, digit: u64| {
                if r == 0 {
                    digit % odd
                } else {
                    ((u128::from(r) << 64 | u128::from(digit)) % u128::from(odd)) as u64
                }
            };
            let common = odd.gcd(&long.iter_u64_digits().rev().fold(0, remainder));
            return match twos.min(long.trailing_zeros().unwrap_or(twos)) {
                0 => common.into(),
                twos => Integer::from(common) << twos,
            };
        }
    }
    let (mut a, mut b) = if a.magnitude() >= b.magnitude() {
        (a.abs(), b.abs())
    } else {
        (b.abs(), a.abs())
    };
    while b.bits() > 64 {
        (a, b) = match Steps::ahead(&a, &b, i64::MAX) {
            Some(steps) => steps.apply(&a, &b),
            None => (b.clone(), a % b),
        };
    }
    match b.to_u64().expect("64 bits fit") {
        0 => a,
        small => small
            .gcd(&(a % small).to_u64().expect("a remainder fits"))
            .into(),
    }
}
