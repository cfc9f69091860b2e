//! Chinese remaindering and rational reconstruction.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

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
    /// The 64-bit digits of the numbers that are 1 modulo one prime and 0 modulo the others.
    basis: Vec<Vec<u64>>,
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

        let mut basis = Vec::with_capacity(fields.len());
        for field in fields {
            budget.spend(4 * fields.len())?;
            let others = &modulus / field.prime();
            let unit = &others * field.inverse(field.residue(&others));
            basis.push(unit.magnitude().to_u64_digits());
        }

        Ok(Self {
            fields: fields.to_vec(),
            basis,
            modulus,
        })
    }

    /// The integer of least size with `residue(i)` modulo the `i`-th prime.
    pub fn integer(&self, residue: impl Fn(usize) -> u32) -> Integer {
        if (0..self.basis.len()).all(|i| residue(i) == 0) {
            return Integer::zero();
        }
        let mut columns = vec![0u128; self.modulus.iter_u64_digits().len() + 1];
        for (i, digits) in self.basis.iter().enumerate() {
            let residue = u128::from(residue(i));
            columns
                .iter_mut()
                .zip(digits)
                .for_each(|(column, &digit)| *column += residue * u128::from(digit));
        }
        let (mut carry, mut digits) = (0u128, Vec::with_capacity(2 * columns.len()));
        for column in columns {
            carry += column;
            digits.extend([carry as u32, (carry >> 32) as u32]);
            carry >>= 64;
        }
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
