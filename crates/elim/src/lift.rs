//! The multi-modular loop: learn at four primes, replay at more, reconstruct, and confirm.

use std::array::from_fn;

use blowup_poly::modular::{Lifted, Primes, Remainders};
use blowup_poly::{Budget, Interrupted, Monomial, MonomialOrder, Polynomial};
use rayon::prelude::*;

use crate::echelon::{Fields, LANES, Lanes};
use crate::f4::F4;

/// A trace that fails this often in a row was learned at an unlucky prime.
const PATIENCE: usize = 3;

/// Nonzero polynomials with integer coefficients, as F4 takes them.
pub(crate) struct Inputs {
    polynomials: Vec<Polynomial>,
    primes: Primes,
}

impl Inputs {
    pub(crate) fn new(system: &[Polynomial]) -> Self {
        let polynomials = system
            .iter()
            .filter(|p| !p.is_zero())
            .map(Polynomial::primitive)
            .collect();
        Self {
            polynomials,
            primes: Primes::default(),
        }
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
        let supports: Vec<Vec<Monomial>> = self
            .polynomials
            .iter()
            .map(|p| p.monomials().cloned().collect())
            .collect();
        loop {
            let fields = self.fields();
            if let Ok(f4) = F4::run(
                &supports,
                &self.reduce(&fields),
                variables,
                order,
                &fields,
                budget,
            )? {
                return Ok(f4);
            }
        }
    }

    /// Lifts vectors of rationals from their images, or returns `None` if the trace behind `image` is bad.
    /// Each vector is reconstructed from earlier primes and confirmed at the four latest.
    pub(crate) fn lift(
        &mut self,
        budget: &Budget,
        image: impl Fn(&Fields, &[Vec<Lanes>]) -> Option<[Vec<Vec<u32>>; LANES]> + Sync,
    ) -> Result<Option<Vec<Lifted>>, Interrupted> {
        let (mut fields, mut images, mut failures) = (Vec::new(), Vec::<Vec<Vec<u32>>>::new(), 0);
        let mut lifted: Vec<Lifted> = Vec::new();
        while failures < PATIENCE {
            budget.reserve(images.iter().flatten().map(|vector| 8 * vector.len()).sum())?;
            let batch: Vec<Fields> = (0..2 + fields.len() / 64 * 2)
                .map(|_| self.fields())
                .collect();
            let found: Vec<_> = batch
                .par_iter()
                .map(|fields| image(fields, &self.reduce(fields)))
                .collect();
            for (four, found) in batch.into_iter().zip(found) {
                let fits = |image: &Vec<Vec<u32>>| {
                    images.first().is_none_or(|first| {
                        first.iter().map(Vec::len).eq(image.iter().map(Vec::len))
                    })
                };
                let found = found.filter(|found| found.iter().all(fits));
                failures = if found.is_some() { 0 } else { failures + 1 };
                fields.extend(found.iter().flat_map(|_| four));
                images.extend(found.into_iter().flatten());
            }
            let Some(known) = fields.len().checked_sub(LANES).filter(|&known| known > 0) else {
                continue;
            };
            let remainders = Remainders::new(&fields[..known]);
            let attempt = |vector: usize| {
                let residues: Vec<&[u32]> = images[..known]
                    .iter()
                    .map(|image| &image[vector][..])
                    .collect();
                let confirmed = |l: &Lifted| {
                    (known..fields.len()).all(|i| l.agrees(fields[i], &images[i][vector]))
                };
                remainders.rationals(&residues).filter(confirmed)
            };
            // Later vectors tend to be taller, so the first failure ends the round.
            while lifted.len() < images[0].len() {
                budget.check()?;
                let chunk = lifted.len()..images[0].len().min(lifted.len() + 2 + lifted.len() / 8);
                let attempts: Vec<_> = chunk.clone().into_par_iter().map(attempt).collect();
                lifted.extend(attempts.into_iter().map_while(|attempt| attempt));
                if lifted.len() < chunk.end {
                    break;
                }
            }
            if lifted.len() == images[0].len() {
                return Ok(Some(lifted));
            }
        }
        Ok(None)
    }
}
