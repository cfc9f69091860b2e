//! Euclid's algorithm on long integers, many steps at a time (Lehmer).

use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use crate::{Budget, Integer, Interrupted, unlimited};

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
    unlimited(|budget| integer_gcd_within(a, b, budget))
}

pub(crate) fn integer_gcd_within(
    a: &Integer,
    b: &Integer,
    budget: &Budget,
) -> Result<Integer, Interrupted> {
    budget.spend_on_product(a.bits(), b.bits())?;
    if let Some(common) = short_gcd(a, b).or_else(|| short_gcd(b, a)) {
        return Ok(common);
    }

    let mut larger = a.abs();
    let mut smaller = b.abs();
    if larger < smaller {
        std::mem::swap(&mut larger, &mut smaller);
    }

    while smaller.bits() > 64 {
        budget.spend_on_product(larger.bits(), 256)?;
        (larger, smaller) = match Steps::ahead(&larger, &smaller, i64::MAX) {
            Some(steps) => steps.apply(&larger, &smaller),
            None => (smaller.clone(), larger % smaller),
        };
    }
    Ok(short_gcd(&smaller, &larger).expect("a word is short"))
}

/// The gcd, if `short` is a word times a power of two, as most denominators are.
fn short_gcd(short: &Integer, long: &Integer) -> Option<Integer> {
    let Some(twos) = short.trailing_zeros() else {
        return Some(long.abs());
    };
    if short.bits() - twos > 64 {
        return None;
    }

    let odd = match short.magnitude().to_u64() {
        Some(word) => word >> twos,
        None => (short.magnitude() >> twos).to_u64()?,
    };

    let mut remainder = 0u64;
    for digit in long.iter_u64_digits().rev() {
        remainder = match remainder {
            0 => digit % odd,
            _ => ((u128::from(remainder) << 64 | u128::from(digit)) % u128::from(odd)) as u64,
        };
    }

    let common = Integer::from(odd.gcd(&remainder));
    match twos.min(long.trailing_zeros().unwrap_or(twos)) {
        0 => Some(common),
        shared_twos => Some(common << shared_twos),
    }
}
