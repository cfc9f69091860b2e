//! Gcds and square-free factors of univariate integer polynomials: modular, and verified by division.

use std::cmp::Ordering;

use crate::modular::{Dense, Primes, Remainders};
use crate::univariate::PARALLEL_DEGREE;
use crate::{Budget, Factor, Interrupted, Univariate, unlimited, yun};

/// The gcd of two polynomials that are not coprime, and the quotient of the first by it.
struct CommonFactor {
    gcd: Univariate,
    first_cofactor: Univariate,
}

impl CommonFactor {
    /// For two nonzero polynomials. `None` if they are coprime.
    fn of(
        first: &Univariate,
        second: &Univariate,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        debug_assert!(!first.is_zero() && !second.is_zero());
        let mut primes = Primes::default();
        let mut fields = Vec::new();
        let mut images: Vec<Dense> = Vec::new();
        let mut next_try = 1;

        loop {
            budget.check()?;
            let field = primes.draw();
            let a = first.reduce(field);
            let b = second.reduce(field);
            let keeps_the_leads = a.coefficients().len() == first.coefficients().len()
                && b.coefficients().len() == second.coefficients().len();
            if !keeps_the_leads {
                continue;
            }

            let image = a.gcd_within(&b, budget)?;
            if image.degree() == 0 {
                return Ok(None);
            }

            // At an unlucky prime the gcd is too large.
            match images
                .first()
                .map(|known| image.degree().cmp(&known.degree()))
            {
                Some(Ordering::Greater) => continue,
                Some(Ordering::Less) => {
                    fields.clear();
                    images.clear();
                }
                _ => {}
            }
            fields.push(field);
            images.push(image);
            if fields.len() < next_try {
                continue;
            }

            next_try = fields.len() + 1 + fields.len() / 4;
            let remainders = Remainders::new_within(&fields, budget)?;
            let Some(candidate) = Univariate::from_monic_images(&images, &remainders, budget)?
            else {
                continue;
            };
            if let Some(common) = Self::verified(candidate, first, second, budget)? {
                return Ok(Some(common));
            }
        }
    }

    fn verified(
        gcd: Univariate,
        first: &Univariate,
        second: &Univariate,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let divide_first = || first.exact_div_within(&gcd, budget);
        let divide_second = || second.exact_div_within(&gcd, budget);
        let quotients = match first.degree() {
            PARALLEL_DEGREE.. => rayon::join(divide_first, divide_second),
            _ => (divide_first(), divide_second()),
        };

        let (Some(first_cofactor), Some(_)) = (quotients.0?, quotients.1?) else {
            return Ok(None);
        };
        Ok(Some(Self {
            gcd,
            first_cofactor,
        }))
    }
}

impl Univariate {
    /// The primitive greatest common divisor: modular, and verified by division.
    pub fn gcd(&self, other: &Self) -> Self {
        unlimited(|budget| self.gcd_within(other, budget))
    }

    /// [`gcd`](Self::gcd) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn gcd_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        if self.is_zero() {
            return other.primitive_within(budget);
        }
        if other.is_zero() {
            return self.primitive_within(budget);
        }

        let common = CommonFactor::of(self, other, budget)?;
        Ok(common.map_or_else(|| Self::from_iter([1]), |common| common.gcd))
    }

    /// The common factor with the derivative, unless there is no repeated root.
    fn repeated_part(&self, budget: &Budget) -> Result<Option<CommonFactor>, Interrupted> {
        budget.spend(0)?;
        if self.is_plainly_squarefree() {
            return Ok(None);
        }
        CommonFactor::of(self, &self.derivative(), budget)
    }

    /// Whether a low degree shows, with no gcd, that there is no repeated root.
    pub(crate) fn is_plainly_squarefree(&self) -> bool {
        match self.coefficients() {
            [] | [_] | [_, _] => true,
            [c, b, a] => b * b != a * c * 4,
            _ => false,
        }
    }

    /// The coprime square-free factors with their multiplicities, by Yun's algorithm.
    pub fn squarefree_factors(&self) -> Vec<Factor<Self>> {
        unlimited(|budget| self.squarefree_factors_within(budget))
    }

    /// [`squarefree_factors`](Self::squarefree_factors) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn squarefree_factors_within(
        &self,
        budget: &Budget,
    ) -> Result<Vec<Factor<Self>>, Interrupted> {
        budget.spend(0)?;
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        let factors = match yun::repeated_factors(self, budget)? {
            Some(factors) => factors,
            None => vec![Factor {
                polynomial: self.primitive_within(budget)?,
                multiplicity: 1,
            }],
        };

        let share =
            |factor: &Factor<Self>| factor.polynomial.degree() * factor.multiplicity as usize;
        debug_assert_eq!(factors.iter().map(share).sum::<usize>(), self.degree());
        Ok(factors)
    }

    /// The primitive polynomial with the same roots, each once.
    pub fn squarefree_part(&self) -> Self {
        unlimited(|budget| self.squarefree_part_within(budget))
    }

    /// [`squarefree_part`](Self::squarefree_part) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn squarefree_part_within(&self, budget: &Budget) -> Result<Self, Interrupted> {
        match self.repeated_part(budget)? {
            Some(repeated) => repeated.first_cofactor.primitive_within(budget),
            None => self.primitive_within(budget),
        }
    }
}
