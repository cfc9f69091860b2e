//! Chinese remaindering and rational reconstruction.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};
use smallvec::SmallVec;

use super::PrimeField;
use crate::lehmer::Steps;
use crate::{Budget, Integer, Interrupted, Rational, unlimited};

/// A lifted number must be this many bits shorter than the modulus allows. Fresh primes or exact
/// checks then confirm it, so this only keeps false starts rare.
const MARGIN_BITS: u64 = 20;

/// Lifts residues modulo a fixed list of distinct primes.
#[derive(Clone, Debug)]
pub struct Remainders {
    fields: Vec<PrimeField>,
    modulus: Integer,
    /// For each 64-bit place, the digits there of the numbers that are 1 modulo one prime and 0 modulo the others.
    places: Vec<Vec<u64>>,
}

/// Rational numbers over one denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lifted {
    /// The numerators.
    pub numerators: Vec<Integer>,
    /// The common denominator, which is positive.
    pub denominator: Integer,
}

impl Lifted {
    /// Whether these numbers have these residues.
    pub fn agrees(&self, field: PrimeField, residues: &[u32]) -> bool {
        let denominator = field.residue(&self.denominator);
        self.numerators.len() == residues.len()
            && self
                .numerators
                .iter()
                .zip(residues)
                .all(|(n, &r)| field.residue(n) == field.mul(r, denominator))
    }
}

impl Remainders {
    /// Prepares for these primes.
    pub fn new(fields: &[PrimeField]) -> Self {
        unlimited(|budget| Self::new_within(fields, budget))
    }

    /// [`new`](Self::new) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn new_within(fields: &[PrimeField], budget: &Budget) -> Result<Self, Interrupted> {
        let mut modulus = Integer::one();
        for field in fields {
            budget.spend(fields.len())?;
            modulus *= field.prime();
        }

        let mut places = vec![vec![0; fields.len()]; modulus.iter_u64_digits().len()];
        for (i, field) in fields.iter().enumerate() {
            budget.spend(4 * fields.len())?;
            let others = &modulus / field.prime();
            let unit = &others * field.inverse(field.residue(&others));
            for (place, digit) in places.iter_mut().zip(unit.iter_u64_digits()) {
                place[i] = digit;
            }
        }

        Ok(Self {
            fields: fields.to_vec(),
            places,
            modulus,
        })
    }

    /// The integer of least size with `residue(i)` modulo the `i`-th prime.
    pub fn integer(&self, residue: impl Fn(usize) -> u32) -> Integer {
        let residues: SmallVec<[u32; 32]> = (0..self.fields.len()).map(residue).collect();
        if residues.iter().all(|&residue| residue == 0) {
            return Integer::zero();
        }

        let mut digits = Vec::with_capacity(2 * self.places.len() + 2);
        let mut sum = 0u128;
        for place in &self.places {
            for (&digit, &residue) in place.iter().zip(&residues) {
                sum += u128::from(digit) * u128::from(residue);
            }
            digits.extend([sum as u32, (sum >> 32) as u32]);
            sum >>= 64;
        }
        digits.extend([sum as u32, (sum >> 32) as u32]);

        let value = Integer::from(BigUint::new(digits) % self.modulus.magnitude());
        let negative = &value - &self.modulus;
        if negative.magnitude() < value.magnitude() {
            negative
        } else {
            value
        }
    }

    /// The small rationals with the residues `images[i]` modulo the `i`-th prime, if there are enough primes.
    /// A denominator found for one entry is tried on the next, so few entries need reconstruction.
    /// `None` too if a prime has no image, or one that is too short.
    pub fn rationals(&self, images: &[impl AsRef<[u32]>]) -> Option<Lifted> {
        unlimited(|budget| self.rationals_within(images, budget))
    }

    /// [`rationals`](Self::rationals) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn rationals_within(
        &self,
        images: &[impl AsRef<[u32]>],
        budget: &Budget,
    ) -> Result<Option<Lifted>, Interrupted> {
        let Some(length) = images.first().map(|first| first.as_ref().len()) else {
            return Ok(None);
        };
        let used = images.get(..self.fields.len());
        if used.is_none_or(|used| used.iter().any(|image| image.as_ref().len() < length)) {
            return Ok(None);
        }

        let mut lifted = Lifted {
            numerators: Vec::new(),
            denominator: Integer::one(),
        };
        let mut scales = vec![1; self.fields.len()];
        for entry in 0..length {
            budget.spend(self.fields.len().pow(2))?;
            let value = self.integer(|i| self.fields[i].mul(images[i].as_ref()[entry], scales[i]));
            if value.bits() + MARGIN_BITS <= self.modulus.bits() {
                lifted.numerators.push(value);
                continue;
            }

            let Some(fraction) = self.reconstruct(&value, budget)? else {
                return Ok(None);
            };
            for numerator in &mut lifted.numerators {
                budget.spend_on_product(numerator.bits(), fraction.denom().bits())?;
                *numerator *= fraction.denom();
            }
            lifted.numerators.push(fraction.numer().clone());
            lifted.denominator *= fraction.denom();
            for (scale, field) in scales.iter_mut().zip(&self.fields) {
                *scale = field.residue(&lifted.denominator);
            }
        }

        debug_assert!(lifted.denominator.is_positive());
        Ok(Some(lifted))
    }

    /// The fraction before the first very large partial quotient of `value / modulus` (Monagan's rule).
    fn reconstruct(
        &self,
        value: &Integer,
        budget: &Budget,
    ) -> Result<Option<Rational>, Interrupted> {
        let mut a = self.modulus.clone();
        let mut b = value.mod_floor(&self.modulus);
        let mut u = Integer::zero();
        let mut v = Integer::one();

        while !b.is_zero() {
            budget.spend(4 * self.fields.len())?;
            if a.bits() > b.bits() + MARGIN_BITS + 4 {
                return Ok(Some(Rational::new_raw(b * v.signum(), v.abs())));
            }
            if let Some(steps) = Steps::ahead(&a, &b, 1 << MARGIN_BITS) {
                (a, b) = steps.apply(&a, &b);
                (u, v) = steps.apply(&u, &v);
                continue;
            }

            let (quotient, remainder) = a.div_rem(&b);
            let next = u - quotient * &v;
            a = std::mem::replace(&mut b, remainder);
            u = std::mem::replace(&mut v, next);
        }
        Ok(None)
    }
}
