//! The multi-modular loop: learn at four primes, replay at more, reconstruct, and confirm.

use std::array::from_fn;

use blowup_poly::modular::{Lifted, PrimeField, Primes, Remainders};
use blowup_poly::{Budget, InputError, Interrupted, Monomial, MonomialOrder, Polynomial};
use rayon::prelude::*;

use crate::echelon::{Fields, LANES, Lanes};
use crate::error::{Halt, lucky};
use crate::f4::F4;

/// A trace that fails this often in a row was learned at an unlucky prime.
const PATIENCE: usize = 3;

/// Nonzero polynomials with integer coefficients, as F4 takes them.
pub(crate) struct Inputs {
    polynomials: Vec<Polynomial>,
    primes: Primes,
}

impl Inputs {
    pub(crate) fn new(system: &[Polynomial], budget: &Budget) -> Result<Self, Interrupted> {
        let nonzero = system.iter().filter(|p| !p.is_zero());
        let polynomials = nonzero.map(|p| p.primitive_within(budget));
        Ok(Self {
            polynomials: polynomials.collect::<Result<_, _>>()?,
            primes: Primes::default(),
        })
    }

    pub(crate) fn fields(&mut self) -> Fields {
        from_fn(|_| self.primes.draw())
    }

    pub(crate) fn reduce(&self, fields: &Fields) -> Vec<Vec<Lanes>> {
        self.polynomials
            .iter()
            .map(|p| {
                p.numerators()
                    .map(|n| fields.map(|f| f.residue(n)))
                    .collect()
            })
            .collect()
    }

    /// Runs F4 at the next four primes that agree with one another.
    pub(crate) fn learn(
        &mut self,
        variables: usize,
        order: MonomialOrder,
        budget: &Budget,
    ) -> Result<F4, Interrupted> {
        InputError::check_variables(&self.polynomials, variables)?;

        let supports: Vec<Vec<Monomial>> = self
            .polynomials
            .iter()
            .map(|p| p.monomials().cloned().collect())
            .collect();
        loop {
            let fields = self.fields();
            let coefficients = self.reduce(&fields);
            let run = F4::run(&supports, &coefficients, variables, order, &fields, budget);
            if let Some(f4) = lucky(run)? {
                return Ok(f4);
            }
        }
    }

    /// Lifts vectors of rationals from their images, or returns `None` if the trace behind `image` is bad.
    /// Each vector is reconstructed from earlier primes and confirmed at the four latest.
    pub(crate) fn lift(
        &mut self,
        budget: &Budget,
        image: impl Fn(&Fields, &[Vec<Lanes>]) -> Result<[Image; LANES], Halt> + Sync,
    ) -> Result<Option<Vec<Lifted>>, Interrupted> {
        let mut images = Images::default();
        let mut lifted = Vec::new();
        let mut failures = 0;

        while failures < PATIENCE {
            budget.reserve(images.bytes())?;
            let batch_size = 2 + images.fields.len() / 64 * 2;
            let batch: Vec<Fields> = (0..batch_size).map(|_| self.fields()).collect();
            let found: Vec<_> = batch
                .par_iter()
                .map(|fields| lucky(image(fields, &self.reduce(fields))))
                .collect::<Result<_, _>>()?;

            for (fields, found) in batch.into_iter().zip(found) {
                match found {
                    Some(four) if four.iter().all(|image| images.fits(image)) => {
                        images.fields.extend(fields);
                        images.residues.extend(four);
                        failures = 0;
                    }
                    _ => failures += 1,
                }
            }

            if images.fields.len() > LANES {
                images.reconstruct(&mut lifted, budget)?;
                if lifted.len() == images.residues[0].len() {
                    return Ok(Some(lifted));
                }
            }
        }
        Ok(None)
    }
}

/// Some vectors modulo one prime.
pub(crate) type Image = Vec<Vec<u32>>;

/// The images of the same vectors modulo many primes.
#[derive(Default)]
struct Images {
    fields: Vec<PrimeField>,
    residues: Vec<Image>,
}

impl Images {
    fn bytes(&self) -> usize {
        let vectors = self.residues.iter().flatten();
        vectors.map(|vector| 8 * vector.len()).sum()
    }

    /// Whether an image has the shape of the earlier ones.
    fn fits(&self, image: &Image) -> bool {
        self.residues
            .first()
            .is_none_or(|first| first.iter().map(Vec::len).eq(image.iter().map(Vec::len)))
    }

    /// Extends `lifted` by the next vectors, as far as these primes suffice.
    fn reconstruct(&self, lifted: &mut Vec<Lifted>, budget: &Budget) -> Result<(), Interrupted> {
        debug_assert_eq!(self.fields.len(), self.residues.len());
        let known = self.fields.len() - LANES;
        let remainders = Remainders::new_within(&self.fields[..known], budget)?;

        let attempt = |vector: usize| -> Result<Option<Lifted>, Interrupted> {
            let residues: Vec<_> = self.residues.iter().map(|image| &image[vector]).collect();
            let is_confirmed = |candidate: &Lifted| {
                (known..residues.len()).all(|i| candidate.agrees(self.fields[i], residues[i]))
            };
            let candidate = remainders.rationals_within(&residues[..known], budget)?;
            Ok(candidate.filter(is_confirmed))
        };

        // Later vectors tend to be taller, so the first failure ends the round.
        let count = self.residues[0].len();
        while lifted.len() < count {
            let end = count.min(lifted.len() + 2 + lifted.len() / 8);
            let attempts: Vec<_> = (lifted.len()..end)
                .into_par_iter()
                .map(attempt)
                .collect::<Result<_, _>>()?;
            lifted.extend(attempts.into_iter().map_while(|attempt| attempt));
            if lifted.len() < end {
                break;
            }
        }
        Ok(())
    }
}
