//! A seeded stream of primes.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::PrimeField;

/// An endless stream of distinct pseudo-random primes between 2^30 and 2^31. It is the same in every run.
#[derive(Debug, Default)]
pub struct Primes {
    taken: usize,
}

/// The length of the shortest shared table of primes. Each further one is twice as long, and is made when first needed.
const FIRST_TABLE: usize = 32;

fn first_primes(count: usize) -> Vec<PrimeField> {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(0xb10c), HashSet::new());
    let candidates = std::iter::repeat_with(|| rng.u32(1 << 30..1 << 31) | 1);
    let sieved = candidates.filter(|n| [3, 5, 7, 11, 13, 17, 19, 23].iter().all(|p| n % p != 0));
    sieved
        .filter_map(PrimeField::new)
        .filter(|field| seen.insert(field.prime()))
        .take(count)
        .collect()
}

impl Primes {
    /// The next prime.
    pub fn draw(&mut self) -> PrimeField {
        static TABLES: [OnceLock<Vec<PrimeField>>; 21] = [const { OnceLock::new() }; 21];
        let doublings = (self.taken / FIRST_TABLE + 1).next_power_of_two().ilog2() as usize;
        self.taken += 1;
        TABLES[doublings].get_or_init(|| first_primes(FIRST_TABLE << doublings))[self.taken - 1]
    }
}

impl Iterator for Primes {
    type Item = PrimeField;

    fn next(&mut self) -> Option<PrimeField> {
        Some(self.draw())
    }
}
