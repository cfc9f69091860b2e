//! Exact linear algebra over the rationals, and over their functions of the parameters.

use std::collections::BTreeMap;

use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Rational};
use num_traits::{One, Zero};

/// A subspace of `Q^n`, by its basis in reduced echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Subspace {
    length: usize,
    pub(super) basis: Vec<Vec<Rational>>,
}

fn pivot(row: &[Rational]) -> Option<usize> {
    row.iter().position(|entry| !entry.is_zero())
}

fn subtract(row: &mut [Rational], factor: &Rational, other: &[Rational]) {
    for (entry, of_other) in row.iter_mut().zip(other).filter(|(_, x)| !x.is_zero()) {
        *entry -= factor * of_other;
    }
}

impl Subspace {
    pub(super) fn spanned(length: usize, vectors: impl IntoIterator<Item = Vec<Rational>>) -> Self {
        let mut basis: Vec<Vec<Rational>> = Vec::new();

        for mut vector in vectors {
            if basis.len() == length {
                break;
            }
            for row in &basis {
                let factor = vector[pivot(row).unwrap_or(0)].clone();
                subtract(&mut vector, &factor, row);
            }
            let Some(place) = pivot(&vector) else {
                continue;
            };

            let inverse = vector[place].recip();
            vector.iter_mut().for_each(|entry| *entry *= &inverse);
            for row in &mut basis {
                let factor = row[place].clone();
                subtract(row, &factor, &vector);
            }
            basis.push(vector);
        }

        basis.sort_by_key(|row| pivot(row));
        Self { length, basis }
    }

    /// The span of the vectors that list the coefficients of one monomial in each polynomial. The
    /// linear relations among the polynomials are its annihilator.
    pub(super) fn of_coefficients(polynomials: &[Polynomial]) -> Self {
        let zero = vec![Rational::zero(); polynomials.len()];
        let mut rows: BTreeMap<Monomial, Vec<Rational>> = BTreeMap::new();
        for (place, polynomial) in polynomials.iter().enumerate() {
            for term in polynomial.terms() {
                rows.entry(term.monomial).or_insert_with(|| zero.clone())[place] = term.coefficient;
            }
        }
        Self::spanned(polynomials.len(), rows.into_values())
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Whether it is neither zero nor everything.
    pub(super) fn is_proper(&self) -> bool {
        (1..self.length).contains(&self.dimension())
    }

    pub(super) fn annihilator(&self) -> Self {
        let pivots: Vec<usize> = self.basis.iter().filter_map(|row| pivot(row)).collect();
        let through = |free: usize| {
            let mut vector = vec![Rational::zero(); self.length];
            vector[free] = Rational::one();
            for (row, &place) in self.basis.iter().zip(&pivots) {
                vector[place] = -&row[free];
            }
            vector
        };

        let free = (0..self.length).filter(|place| !pivots.contains(place));
        Self::spanned(self.length, free.map(through))
    }

    pub(super) fn sum(&self, other: &Self) -> Self {
        Self::spanned(self.length, self.basis.iter().chain(&other.basis).cloned())
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        self.annihilator().sum(&other.annihilator()).annihilator()
    }
}

/// `Σ vector[i] · polynomials[i]`.
pub(super) fn combination(vector: &[Rational], polynomials: &[Polynomial]) -> Polynomial {
    vector
        .iter()
        .zip(polynomials)
        .map(|(c, p)| p.scale(c))
        .sum()
}

/// Coefficients that are polynomials in the parameters, over one denominator.
pub(super) struct Combination {
    pub(super) coefficients: Vec<Polynomial>,
    pub(super) denominator: Polynomial,
}

/// A polynomial in the states, with the combination of the given ones that it is.
struct Tracked {
    value: Polynomial,
    /// One coefficient for each given polynomial, and a last one for the target.
    recipe: Vec<Polynomial>,
}

/// The target as a combination of the columns, of which the earlier ones are preferred. The first
/// `states` variables are compared term by term, and the others belong to the coefficients.
pub(super) fn express(
    target: &Polynomial,
    columns: &[Polynomial],
    states: usize,
    budget: &Budget,
) -> Result<Option<Combination>, Interrupted> {
    let mut echelon: BTreeMap<Monomial, (Polynomial, Tracked)> = BTreeMap::new();

    for (place, column) in columns.iter().chain([target]).enumerate() {
        let mut tracked = Tracked {
            value: column.clone(),
            recipe: vec![Polynomial::zero(); columns.len() + 1],
        };
        tracked.recipe[place] = Polynomial::one();

        loop {
            let Some((lead, coefficient)) = tracked.value.split(|v| v < states).pop_last() else {
                if place < columns.len() {
                    break;
                }
                let denominator = -tracked.recipe.pop().unwrap_or_default();
                return Ok(Some(Combination {
                    coefficients: tracked.recipe,
                    denominator,
                }));
            };
            let Some((pivot, known)) = echelon.get(&lead) else {
                echelon.insert(lead, (coefficient, tracked));
                break;
            };
            tracked.cancel(&coefficient, known, pivot, budget)?;
        }
    }
    Ok(None)
}

impl Tracked {
    /// Cancels the leading term, whose coefficient is `own`, against another's.
    fn cancel(
        &mut self,
        own: &Polynomial,
        other: &Self,
        of_other: &Polynomial,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let (keep, take) = match own.exact_div_within(of_other, budget)? {
            Some(quotient) => (Polynomial::one(), quotient),
            None => (of_other.clone(), own.clone()),
        };

        let ours = self.recipe.iter_mut().chain([&mut self.value]);
        for (entry, theirs) in ours.zip(other.recipe.iter().chain([&other.value])) {
            *entry =
                entry.multiply_within(&keep, budget)? - theirs.multiply_within(&take, budget)?;
        }
        if keep.is_constant() {
            return Ok(());
        }

        let mut common = Polynomial::zero();
        for entry in &self.recipe {
            common = common.gcd_within(entry, budget)?;
        }
        for entry in self.recipe.iter_mut().chain([&mut self.value]) {
            *entry = entry.exact_div_within(&common, budget)?.unwrap_or_default();
        }
        Ok(())
    }
}
