//! The field of integers modulo a prime below 2^31.

use crate::Integer;

/// From this size on, an integer is reduced in 64-bit digits.
const LONG_BITS: u64 = 512;

/// Arithmetic modulo a prime `p < 2^31`. Elements are `u32` values below `p`, as
/// [`reduce`](Self::reduce) gives them. Sums and differences of other values are meaningless.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    prime: u32,
    /// `⌊2^64 / p⌋`, for Barrett reduction.
    pub(super) reciprocal: u64,
}

impl PrimeField {
    /// The field, if `prime` is an odd prime below 2^31.
    pub fn new(prime: u32) -> Option<Self> {
        if prime < 3 || prime >> 31 != 0 || prime.is_multiple_of(2) {
            return None;
        }
        let field = Self {
            prime,
            reciprocal: u64::MAX / u64::from(prime),
        };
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
    pub(super) fn fold(self, below_twice: u32) -> u32 {
        below_twice.min(below_twice.wrapping_sub(self.prime))
    }

    /// The residue of a number, from its words with the highest first.
    #[inline]
    fn by_words(self, words: impl IntoIterator<Item = u32>) -> u32 {
        words.into_iter().fold(0, |r, word| {
            self.reduce(u64::from(r) << 32 | u64::from(word))
        })
    }

    /// The residue of an absolute value, by Horner's rule on a sum that stays below `2^97` with no reduction.
    fn long_residue(self, value: &Integer) -> u32 {
        let base = self.by_words([1, 0, 0]);
        let [low, high] = [base, self.mul(base, base)].map(u128::from);
        let sum = value.iter_u64_digits().rev().fold(0u128, |sum, digit| {
            (sum >> 64) * high + u128::from(sum as u64) * low + u128::from(digit)
        });
        self.by_words([96, 64, 32, 0].map(|shift| (sum >> shift) as u32))
    }

    /// The residue of an integer.
    pub fn residue(self, value: &Integer) -> u32 {
        let size = match value.bits() {
            ..LONG_BITS => self.by_words(value.iter_u32_digits().rev()),
            _ => self.long_residue(value),
        };
        if value.sign() == num_bigint::Sign::Minus {
            self.neg(size)
        } else {
            size
        }
    }

    /// The residues of many integers. Long ones share a table of the powers of `2^64`.
    pub(crate) fn residues(self, values: &[Integer]) -> Vec<u32> {
        let longest = values.iter().map(Integer::bits).max().unwrap_or(0);
        if longest < LONG_BITS / 4 || values.len() < 4 {
            return values.iter().map(|value| self.residue(value)).collect();
        }

        let base = self.by_words([1, 0, 0]);
        let powers = self.powers(base, longest.div_ceil(64) as usize);

        let residue = |value: &Integer| {
            let mut sum = 0u128;
            for (digit, &power) in value.iter_u64_digits().zip(&powers) {
                sum += u128::from(digit) * u128::from(power);
            }
            let high = self.reduce((sum >> 64) as u64);
            let size = self.add(self.mul(high, base), self.reduce(sum as u64));
            match value.sign() {
                num_bigint::Sign::Minus => self.neg(size),
                _ => size,
            }
        };
        values.iter().map(residue).collect()
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        self.fold(a.wrapping_add(b))
    }

    /// `a − b`.
    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.fold(a.wrapping_add(self.prime.wrapping_sub(b)))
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
        (0..64 - exponent.leading_zeros())
            .rev()
            .fold(1, |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, base)
                } else {
                    square
                }
            })
    }

    /// The first `count` powers, from the zeroth on.
    pub(super) fn powers(self, base: u32, count: usize) -> Vec<u32> {
        let powers = std::iter::successors(Some(1), |&power| Some(self.mul(power, base)));
        powers.take(count).collect()
    }

    /// `1 / a`, and 0 for 0.
    pub fn inverse(self, a: u32) -> u32 {
        let (mut r, mut s, mut x, mut y) = (self.prime, a, 0i64, 1i64);
        while s != 0 {
            (r, s, x, y) = (s, r % s, y, x - i64::from(r / s) * y);
        }
        (if x < 0 { x + i64::from(self.prime) } else { x }) as u32
    }

    /// The inverses of `0, 1, …, count − 1`, from one inversion. The count is at most the prime.
    pub fn inverses(self, count: usize) -> Vec<u32> {
        let numbers: Vec<u32> = (0..count).map(|k| k.max(1) as u32).collect();
        let mut table = self.inverses_of(&numbers);
        if let Some(of_zero) = table.first_mut() {
            *of_zero = 0;
        }
        table
    }

    /// The inverses of nonzero residues, from one inversion.
    pub(super) fn inverses_of(self, residues: &[u32]) -> Vec<u32> {
        // Each entry first holds the product of the residues before it.
        let mut inverses = Vec::with_capacity(residues.len());
        let mut product = 1;
        for &residue in residues {
            inverses.push(product);
            product = self.mul(product, residue);
        }

        let mut inverse = self.inverse(product);
        for (entry, &residue) in inverses.iter_mut().zip(residues).rev() {
            *entry = self.mul(*entry, inverse);
            inverse = self.mul(inverse, residue);
        }
        inverses
    }

    /// `a · b + c · d`.
    #[inline]
    pub fn sum_of_products(self, [a, b]: [u32; 2], [c, d]: [u32; 2]) -> u32 {
        let first = u64::from(a) * u64::from(b);
        self.reduce(first.wrapping_add(u64::from(c) * u64::from(d)))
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
