//! Chinese remaindering and rational reconstruction.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use super::PrimeField;
use crate::Integer;
use crate::lehmer::Steps;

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
        let modulus = fields
            .iter()
            .fold(Integer::one(), |product, field| product * field.prime());
        let element = |field: &PrimeField| {
            let others = &modulus / field.prime();
            (&others * field.inverse(field.residue(&others)))
                .to_u64_digits()
                .1
        };
        Self {
            fields: fields.to_vec(),
            basis: fields.iter().map(element).collect(),
            modulus,
        }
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
    pub fn rationals(&self, images: &[impl AsRef<[u32]>]) -> Option<Lifted> {
        let mut lifted = Lifted {
            numerators: Vec::new(),
            denominator: Integer::one(),
        };
        let mut scales = vec![1; self.fields.len()];
        for entry in 0..images.first()?.as_ref().len() {
            let mut value =
                self.integer(|i| self.fields[i].mul(images[i].as_ref()[entry], scales[i]));
            if value.bits() + MARGIN_BITS > self.modulus.bits() {
                let denominator;
                (value, denominator) = self.reconstruct(&value)?;
                lifted
                    .numerators
                    .iter_mut()
                    .for_each(|n| *n *= &denominator);
                lifted.denominator *= denominator;
                scales = self
                    .fields
                    .iter()
                    .map(|field| field.residue(&lifted.denominator))
                    .collect();
            }
            lifted.numerators.push(value);
        }
        Some(lifted)
    }

    /// The fraction before the first very large partial quotient of `value / modulus` (Monagan's rule).
    fn reconstruct(&self, value: &Integer) -> Option<(Integer, Integer)> {
        let (mut a, mut b) = (self.modulus.clone(), value.mod_floor(&self.modulus));
        let (mut u, mut v) = (Integer::zero(), Integer::one());
        while !b.is_zero() {
            if a.bits() > b.bits() + MARGIN_BITS + 4 {
                return Some((b * v.signum(), v.abs()));
            }
            if let Some(steps) = Steps::ahead(&a, &b, 1 << MARGIN_BITS) {
                ((a, b), (u, v)) = (steps.apply(&a, &b), steps.apply(&u, &v));
                continue;
            }
            let (quotient, remainder) = a.div_rem(&b);
            let next = u - quotient * &v;
            (a, b, u, v) = (b, remainder, v, next);
        }
        None
    }
}
