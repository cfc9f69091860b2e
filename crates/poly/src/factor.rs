//! Factoring over Q in any number of variables.
//!
//! Factor degrees on random lines modulo primes prove most polynomials irreducible at once. The
//! others are factored on one integer line, and a factor there is lifted term by term in the
//! distance from that line. Every factor is checked by exact division.

use crate::budget::unlimited;
use crate::gcd::Packing;
use crate::modular::{Dense, Line, PrimeField, Primes, Remainders};
use crate::zassenhaus::{PATTERN_PRIMES, Pattern, irreducible_factors};
use crate::{Budget, Interrupted, Monomial, Polynomial, Univariate};
use std::collections::BTreeMap;

/// A factor with its multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor<P = Polynomial> {
    /// The factor, with coprime integer coefficients and a positive leading one.
    pub polynomial: P,
    /// Its exponent.
    pub multiplicity: u32,
}

impl Polynomial {
    /// The irreducible factors over Q, simplest first. The constant factor is left out.
    pub fn factor(&self) -> Vec<Factor> {
        unlimited(|budget| self.factor_within(budget))
    }

    /// [`factor`](Self::factor) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn factor_within(&self, budget: &Budget) -> Result<Vec<Factor>, Interrupted> {
        let monomial = self.monomial_content();
        let variable = |p: &crate::Power| Factor {
            polynomial: Self::variable(p.variable()),
            multiplicity: p.exponent(),
        };
        let mut factors: Vec<_> = monomial.powers().iter().map(variable).collect();
        let rest = self.map_monomials(|m| m.over(&monomial));
        rest.admit_dense(budget)?;
        let squarefree = rest.squarefree_part_within(budget)?;
        for polynomial in split(&squarefree, budget)? {
            let multiplicity = if squarefree.degree() == rest.degree() {
                1
            } else {
                multiplicity(&polynomial, &rest, budget)?
            };
            factors.push(Factor {
                polynomial,
                multiplicity,
            });
        }
        factors.sort_by(|a, b| a.polynomial.cmp_simplicity(&b.polynomial));

        let share = |factor: &Factor| factor.polynomial.degree() * factor.multiplicity;
        debug_assert_eq!(factors.iter().map(share).sum::<u32>(), self.degree());
        Ok(factors)
    }

    /// A total order that puts low degrees, then few terms, first.
    pub fn cmp_simplicity(&self, other: &Self) -> std::cmp::Ordering {
        let size = |p: &Self| (p.degree(), p.term_count());
        let by_terms = size(self)
            .cmp(&size(other))
            .then_with(|| other.monomials().cmp(self.monomials()));
        by_terms
            .then_with(|| self.numerators().cmp(other.numerators()))
            .then(self.denominator.cmp(&other.denominator))
    }
}

/// How often a factor of positive degree divides a nonzero polynomial.
fn multiplicity(factor: &Polynomial, f: &Polynomial, budget: &Budget) -> Result<u32, Interrupted> {
    let mut rest = f.clone();
    let mut count = 0;
    while let Some(quotient) = rest.exact_div_within(factor, budget)? {
        rest = quotient;
        count += 1;
    }
    Ok(count)
}

/// The irreducible factors of a square-free polynomial that no variable divides.
fn split(f: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
    if f.degree() <= 1 {
        return Ok(Vec::from_iter((f.degree() == 1).then(|| f.primitive())));
    }
    let packing = Packing(f.variables().into_iter().collect());
    let (f, last) = (packing.pack(f), packing.0.len() - 1);
    let factors = if let Some(univariate) = f.to_univariate() {
        irreducible_factors(&univariate.primitive_within(budget)?, budget)?
            .iter()
            .map(|g| g.to_polynomial(0))
            .collect()
    } else if f.is_homogeneous() {
        let restore = |g: &Polynomial| {
            g.map_monomials(|m| Some(m.times(&Monomial::power(last, g.degree() - m.degree()))))
        };
        split(&f.map_monomials(|m| Some(m.retain(|v| v != last))), budget)?
            .iter()
            .map(restore)
            .collect()
    } else if is_surely_irreducible(&f, budget)? {
        vec![f]
    } else {
        split_on_a_line(&f, budget)?
    };
    Ok(factors
        .iter()
        .map(|g| packing.unpack(g).primitive())
        .collect())
}

fn is_surely_irreducible(f: &Polynomial, budget: &Budget) -> Result<bool, Interrupted> {
    let mut pattern = Pattern::new(f.degree() as usize);
    for field in Primes::default().take(PATTERN_PRIMES) {
        budget.check()?;
        let line = Line::random(field, f.variable_bound(), 0);
        if let Some(image) = line.restrict_within(f, budget)? {
            pattern.observe(&image, budget)?;
        }
        if pattern.proves_irreducible() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// By Hilbert's irreducibility theorem, almost every integer line shows the true factors and no more.
fn split_on_a_line(f: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
    let mut rng = fastrand::Rng::with_seed(1);
    for range in 2i64.. {
        let mut offset = || {
            Polynomial::from(rng.i64(-range..=range)) * Polynomial::variable(0)
                + Polynomial::from(rng.i64(-range..=range))
        };
        let offsets: Vec<_> = (1..f.variable_bound()).map(|_| offset()).collect();
        let sheared = shear(f, &offsets, budget)?.primitive_within(budget)?;
        let on_line = sheared
            .with_zeros(|v| v > 0)
            .to_univariate()
            .unwrap_or_default();
        if on_line.squarefree_part_within(budget)?.degree() < f.degree() as usize {
            continue;
        }
        let seeds = irreducible_factors(&on_line.primitive(), budget)?;
        let Some(seed) = seeds
            .iter()
            .min_by_key(|seed| seed.degree())
            .filter(|_| seeds.len() > 1)
        else {
            return Ok(vec![f.clone()]);
        };
        let Some(sheared_factor) = lift_factor(&sheared, seed, budget)? else {
            continue;
        };
        let back: Vec<_> = offsets.into_iter().map(|offset| -offset).collect();
        let factor = shear(&sheared_factor, &back, budget)?;
        if let Some(cofactor) = f.exact_div_within(&factor, budget)? {
            return Ok([vec![factor], split(&cofactor, budget)?].concat());
        }
    }
    unreachable!("the range grows without end")
}

/// Adds an offset, which depends on variable 0 alone, to each later variable.
fn shear(
    f: &Polynomial,
    offsets: &[Polynomial],
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let mut sheared = f.clone();
    for (offset, variable) in offsets.iter().zip(1..) {
        let moved = Polynomial::variable(variable) + offset;
        sheared = sheared.substitute_within(variable, &moved, budget)?;
    }
    Ok(sheared)
}

/// The factor of `f` that restricts to `seed` on the axis of variable 0, if there is one.
fn lift_factor(
    f: &Polynomial,
    seed: &Univariate,
    budget: &Budget,
) -> Result<Option<Polynomial>, Interrupted> {
    let dimension = f.variable_bound();
    let degree = seed.degree() as u32;
    let layers = f
        .split(|v| v > 0)
        .into_iter()
        .map(|(m, p)| (m, p.to_univariate().unwrap_or_default()))
        .collect();

    let mut offsets = Vec::new();
    for total in 0..=degree {
        let monomials = Monomial::all_of_degree_within(dimension - 1, total, budget)?;
        offsets.extend(monomials.iter().map(|m| m.rename(|v| v + 1)));
    }
    let support = offsets
        .iter()
        .flat_map(|m| (0..=degree - m.degree()).map(|e| m.times(&Monomial::power(0, e))));

    let mut fields = Vec::new();
    let mut images = Vec::new();
    // A factor's coefficients are below 2^(dimension · degree) times the norm of f (Gelfond).
    let bits = 2 * (f.height() + (dimension as u64 + 1) * u64::from(f.degree())) + 128;
    for field in Primes::default().take(bits as usize / 30 + 4) {
        budget.check()?;
        let Some(image) = hensel_image(field, &layers, seed, &offsets, budget)? else {
            continue;
        };

        let mut residues = Vec::new();
        for (offset, layer) in offsets.iter().zip(&image) {
            let room = (degree - offset.degree()) as usize;
            if layer.degree() > room {
                return Ok(None);
            }
            residues.extend((0..=room).map(|power| layer.coefficient(power)));
        }
        fields.push(field);
        images.push(residues);

        let remainders = Remainders::new_within(&fields, budget)?;
        let Some(lifted) = remainders.rationals_within(&images, budget)? else {
            continue;
        };
        let terms = support.clone().zip(lifted.numerators).collect();
        let factor = Polynomial::collect(terms, lifted.denominator);
        if f.exact_div_within(&factor, budget)?.is_some() {
            return Ok(Some(factor));
        }
    }
    Ok(None)
}

/// Solves `f = g · h` for the coefficient of each offset monomial in turn, with `g` monic in variable 0.
fn hensel_image(
    field: PrimeField,
    layers: &BTreeMap<Monomial, Univariate>,
    seed: &Univariate,
    offsets: &[Monomial],
    budget: &Budget,
) -> Result<Option<Vec<Dense>>, Interrupted> {
    let layer = |m: &Monomial| {
        layers
            .get(m)
            .map_or(Dense::new(field, vec![]), |p| p.reduce(field))
    };

    let base = seed.reduce(field).monic();
    if base.degree() != seed.degree() {
        return Ok(None);
    }
    let cofactor = layer(&Monomial::one()).quotient_within(&base, budget)?;
    let Some(inverse) = cofactor.inverse_modulo_within(&base, budget)? else {
        return Ok(None);
    };

    let mut g = vec![base.clone()];
    let mut h = BTreeMap::from([(Monomial::one(), cofactor.clone())]);
    for offset in &offsets[1..] {
        budget.spend(8 * g.len())?;
        let mut error = layer(offset);
        for (lower, g_layer) in offsets.iter().zip(&g).skip(1) {
            if let Some(h_layer) = offset.over(lower).and_then(|rest| h.get(&rest)) {
                error = error.minus(&g_layer.times_within(h_layer, budget)?);
            }
        }

        let correction = error.times_modulo(&inverse, &base, budget)?;
        let rest = error.minus(&correction.times_within(&cofactor, budget)?);
        h.insert(offset.clone(), rest.quotient_within(&base, budget)?);
        g.push(correction);
    }
    Ok(Some(g))
}
