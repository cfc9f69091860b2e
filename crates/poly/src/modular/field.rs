//! The field of integers modulo a prime below 2^31, and a seeded stream of such primes.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::Integer;

/// Arithmetic modulo a prime `p < 2^31`. Elements are `u32` values below `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    prime: u32,
    /// `⌊2^64 / p⌋`, for Barrett reduction.
    reciprocal: u64,
}

impl PrimeField {
    /// The field, if `prime` is an odd prime below 2^31.
    pub fn new(prime: u32) -> Option<Self> {
        if prime < 3 || prime >> 31 != 0 || prime.is_multiple_of(2) {
            return None;
        }
        let field = Self { prime, reciprocal: u64::MAX / u64::from(prime) };
        // Miller–Rabin with the bases 2, 7 and 61 makes no mistake below 2^32 (Jaeschke).
        let twos = (prime - 1).trailing_zeros();
        let passes = |base: u32| {
            let x = field.pow(base % prime, u64::from(prime - 1) >> twos);
            let squares = std::iter::successors(Some(x), |&x| Some(field.mul(x, x)));
            base == prime || x == 1 || squares.take(twos as usize).any(|x| x == prime - 1)
        };
        [2, 7, 61].into_iter().all(passes).then_some(field)
    }

    /// The characteristic.
    #[inline]
    pub fn prime(self) -> u32 {
        self.prime
    }

    /// The residue of a machine word.
    #[inline]
    pub fn reduce(self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        self.fold((value - quotient * u64::from(self.prime)) as u32)
    }

    #[inline]
    fn fold(self, below_twice: u32) -> u32 {
        below_twice.min(below_twice.wrapping_sub(self.prime))
    }

    /// The residue of an integer.
    pub fn residue(self, value: &Integer) -> u32 {
        let size =
            value.iter_u32_digits().rev().fold(0, |r, d| self.reduce(u64::from(r) << 32 | u64::from(d)));
        if value.sign() == num_bigint::Sign::Minus { self.neg(size) } else { size }
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        self.fold(a + b)
    }

    /// `a − b`.
    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.fold(a + (self.prime - b))
    }

    /// `−a`.
    #[inline]
    pub fn neg(self, a: u32) -> u32 {
        self.sub(0, a)
    }

    /// `a · b`.
    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// `base ^ exponent`.
    pub fn pow(self, base: u32, exponent: u64) -> u32 {
        (0..64 - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `1 / a`, and 0 for 0.
    pub fn inverse(self, a: u32) -> u32 {
        let (mut r, mut s, mut x, mut y) = (self.prime, a, 0i64, 1i64);
        while s != 0 {
            (r, s, x, y) = (s, r % s, y, x - i64::from(r / s) * y);
        }
        (if x < 0 { x + i64::from(self.prime) } else { x }) as u32
    }

    /// `target += factor · source`, by Shoup's multiplication, which vectorises.
    #[inline]
    pub fn add_multiple(self, target: &mut [u32], factor: u32, source: &[u32]) {
        let scaled = ((u64::from(factor) << 32) / u64::from(self.prime)) as u32;
        for (t, &s) in target.iter_mut().zip(source) {
            let quotient = ((u64::from(scaled) * u64::from(s)) >> 32) as u32;
            *t = self
                .add(*t, self.fold(factor.wrapping_mul(s).wrapping_sub(quotient.wrapping_mul(self.prime))));
        }
    }

    /// `Σ a[i] · b[i]`.
    #[inline]
    pub fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        let (mut low, mut high) = (0u64, 0u64);
        for (&x, &y) in a.iter().zip(b) {
            let product = u64::from(x) * u64::from(y);
            low = low.wrapping_add(product & 0xffff_ffff);
            high = high.wrapping_add(product >> 32);
        }
        self.reduce((u64::from(self.reduce(high + (low >> 32))) << 32) | (low & 0xffff_ffff))
    }

    /// `count` pseudo-random nonzero elements, fixed by the prime and `seed`.
    pub fn random(self, seed: u64, count: usize) -> Vec<u32> {
        let mut rng = fastrand::Rng::with_seed(
            (u64::from(self.prime) << 32 ^ seed).wrapping_mul(0x9e37_79b9_7f4a_7c15),
        );
        (0..count).map(|_| rng.u32(1..self.prime)).collect()
    }
}

/// An endless stream of distinct pseudo-random primes between 2^30 and 2^31. It is the same in every run.
#[derive(Debug, Default)]
pub struct Primes {
    taken: usize,
    beyond: Vec<PrimeField>,
}

/// So many primes are found once and shared; almost no computation needs more.
const SHARED_PRIMES: usize = 256;

fn first_primes(count: usize) -> Vec<PrimeField> {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(0xb10c), HashSet::new());
    let candidates = std::iter::repeat_with(|| rng.u32(1 << 30..1 << 31) | 1);
    let sieved = candidates.filter(|n| [3, 5, 7, 11, 13, 17, 19, 23].iter().all(|p| n % p != 0));
    sieved.filter_map(PrimeField::new).filter(|field| seen.insert(field.prime)).take(count).collect()
}

impl Primes {
    /// The next prime.
    pub fn draw(&mut self) -> PrimeField {
        static SHARED: LazyLock<Vec<PrimeField>> = LazyLock::new(|| first_primes(SHARED_PRIMES));
        self.taken += 1;
        if self.taken <= SHARED_PRIMES {
            return SHARED[self.taken - 1];
        }
        if self.beyond.len() < self.taken {
            self.beyond = first_primes(2 * self.taken);
        }
        self.beyond[self.taken - 1]
    }
}

impl Iterator for Primes {
    type Item = PrimeField;
    fn next(&mut self) -> Option<PrimeField> {
        Some(self.draw())
    }
}
