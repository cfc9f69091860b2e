//! Polynomials in the place of a polynomial's variables.

use std::collections::BTreeMap;

use crate::{Budget, Interrupted, Polynomial, unlimited};

/// A sum of many polynomials, in which only parts of like size are merged.
#[derive(Default)]
struct BalancedSum {
    /// Sums of 2^k summands each, for decreasing k.
    parts: Vec<Polynomial>,
    summands: usize,
}

impl BalancedSum {
    fn add(&mut self, mut summand: Polynomial, budget: &Budget) -> Result<(), Interrupted> {
        let kept = self.parts.len() - self.summands.trailing_ones() as usize;
        for earlier in self.parts.drain(kept..).rev() {
            summand = summand.add_within(earlier, budget)?;
        }
        self.parts.push(summand);
        self.summands += 1;
        Ok(())
    }

    fn total(self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        let mut total = Polynomial::zero();
        for part in self.parts.into_iter().rev() {
            total = total.add_within(part, budget)?;
        }
        Ok(total)
    }
}

/// A variable and an exponent.
type Power = (usize, u32);

/// The powers of the variables' images that were needed so far.
struct Images<'a> {
    image: &'a dyn Fn(usize) -> Polynomial,
    powers: BTreeMap<Power, Polynomial>,
    budget: &'a Budget,
}

impl Images<'_> {
    fn times(&mut self, factor: &Polynomial, power: Power) -> Result<Polynomial, Interrupted> {
        if !self.powers.contains_key(&power) {
            let (variable, exponent) = power;
            let known = |exponent| self.powers.get(&(variable, exponent));
            let raised = match (known(1), known(exponent - 1)) {
                (Some(base), Some(lower)) => lower.multiply_within(base, self.budget)?,
                _ => (self.image)(variable).pow_within(exponent, self.budget)?,
            };
            self.powers.insert(power, raised);
        }
        factor.multiply_within(&self.powers[&power], self.budget)
    }
}

impl Polynomial {
    /// Replaces every variable `v` by `image(v)` at once.
    #[must_use]
    pub fn compose(&self, image: impl Fn(usize) -> Self) -> Self {
        unlimited(|budget| self.compose_within(image, budget))
    }

    /// [`compose`](Self::compose) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn compose_within(
        &self,
        image: impl Fn(usize) -> Self,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        self.composed(Images {
            image: &image,
            powers: BTreeMap::new(),
            budget,
        })
    }

    /// Terms that share their first power are multiplied by its image together.
    fn composed(&self, mut images: Images) -> Result<Self, Interrupted> {
        let budget = images.budget;
        let mut groups = BTreeMap::<Option<Power>, BalancedSum>::new();

        // From the lowest degree up, so that most powers follow from the one before.
        let terms: Vec<_> = self.terms().collect();
        for term in terms.into_iter().rev() {
            let powers = term.monomial.powers().iter();
            let mut powers = powers.map(|power| (power.variable(), power.exponent()));
            let group = groups.entry(powers.next()).or_default();

            let mut expanded = Self::from(term.coefficient);
            for power in powers {
                expanded = images.times(&expanded, power)?;
            }
            group.add(expanded, budget)?;
        }

        let mut sum = BalancedSum::default();
        for (first, group) in groups {
            let mut expanded = group.total(budget)?;
            if let Some(power) = first {
                expanded = images.times(&expanded, power)?;
            }
            sum.add(expanded, budget)?;
        }
        sum.total(budget)
    }
}
