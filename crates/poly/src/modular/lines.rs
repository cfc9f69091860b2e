//! Recovers a polynomial over Q, up to a constant, from its restrictions to lines modulo primes.
//!
//! On parallel lines `a + t·v` the leading coefficient in `t` is the same, so monic restrictions are
//! consistently scaled. Their coefficients are interpolated in `a` on a simplex of nodes, and lifted.
//! Gcds, factors and discriminants are all found this way, each as a univariate problem.

use std::collections::HashMap;

use num_traits::One;
use rayon::prelude::*;

use super::{Dense, PrimeField, Primes, Remainders, WITNESS_PRIMES};
use crate::{Budget, InputError, Integer, Interrupted, Monomial, Polynomial, unlimited};

/// The line `base + t · direction` over a prime field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    field: PrimeField,
    base: Vec<u32>,
    direction: Vec<u32>,
}

impl Line {
    /// A pseudo-random line.
    ///
    /// # Panics
    /// If a vector cannot hold so many coordinates.
    pub fn random(field: PrimeField, dimension: usize, seed: u64) -> Self {
        let mut base = field.random(seed, dimension.saturating_mul(2));
        Self {
            field,
            direction: base.split_off(dimension),
            base,
        }
    }

    /// The field of the coordinates.
    pub fn field(&self) -> PrimeField {
        self.field
    }

    /// The restriction of a polynomial, unless the prime divides its denominator, or it has more
    /// variables than the line has coordinates.
    pub fn restrict(&self, polynomial: &Polynomial) -> Option<Dense> {
        unlimited(|budget| self.restrict_within(polynomial, budget))
    }

    /// [`restrict`](Self::restrict) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn restrict_within(&self, polynomial: &Polynomial, budget: &Budget) -> Image {
        budget.spend(polynomial.term_count())?;
        let field = self.field;
        let scale = field.inverse(field.residue(&polynomial.denominator));
        if scale == 0 || polynomial.variable_bound() > self.base.len() {
            return Ok(None);
        }
        if polynomial.degree() <= 1 {
            return Ok(Some(self.restrict_linear(polynomial, scale)));
        }

        let length = polynomial.degree() as usize + 1;
        budget.admit_table((4 * length).saturating_mul(self.base.len()))?;
        let numerators: Vec<u32> = polynomial.numerators().map(|n| field.residue(n)).collect();
        let mut powers = vec![vec![1; length]; self.base.len()];
        let mut values = Vec::with_capacity(length);

        for t in 0..=polynomial.degree() {
            budget.spend(4 * (numerators.len() + length * powers.len()))?;
            for (v, table) in powers.iter_mut().enumerate() {
                let x = field.add(self.base[v], field.mul(t, self.direction[v]));
                for exponent in 1..length {
                    table[exponent] = field.mul(table[exponent - 1], x);
                }
            }

            let mut sum = 0u64;
            for (monomial, &numerator) in polynomial.monomials().zip(&numerators) {
                let mut term = numerator;
                for power in monomial.powers() {
                    term = field.mul(term, powers[power.variable()][power.exponent() as usize]);
                }
                sum += u64::from(term);
            }
            values.push(field.mul(scale, field.reduce(sum)));
        }
        Dense::interpolate_within(field, 0, &values, budget).map(Some)
    }

    /// `scale` is the inverse of the denominator.
    fn restrict_linear(&self, polynomial: &Polynomial, scale: u32) -> Dense {
        let field = self.field;
        let mut sum = [0; 2];
        for (monomial, numerator) in &polynomial.terms {
            let on_line = match monomial.powers().first() {
                Some(power) => [
                    self.base[power.variable()],
                    self.direction[power.variable()],
                ],
                None => [1, 0],
            };
            let coefficient = field.mul(scale, field.residue(numerator));
            field.add_multiple(&mut sum, coefficient, &on_line);
        }
        Dense::new(field, sum.to_vec())
    }

    /// Like [`restrict`](Self::restrict), but only if the degree is kept.
    pub fn restrict_fully(&self, polynomial: &Polynomial) -> Option<Dense> {
        unlimited(|budget| self.restrict_fully_within(polynomial, budget))
    }

    pub(crate) fn restrict_fully_within(&self, polynomial: &Polynomial, budget: &Budget) -> Image {
        let image = self.restrict_within(polynomial, budget)?;
        Ok(
            image
                .filter(|image| !image.is_zero() && image.degree() == polynomial.degree() as usize),
        )
    }
}

type Image = Result<Option<Dense>, Interrupted>;

/// The primitive polynomial in `dimension` variables whose restrictions are, up to constants, those
/// that `restriction` returns. It returns `None` for a line or a prime that it finds unlucky.
///
/// The result is confirmed on random lines modulo [`WITNESS_PRIMES`] fresh primes. If no
/// polynomial has these restrictions, the search lasts until the budget runs out.
///
/// # Errors
/// If the budget runs out.
pub fn interpolate_from_lines(
    dimension: usize,
    budget: &Budget,
    restriction: &(dyn Fn(&Line) -> Image + Sync),
) -> Result<Polynomial, Interrupted> {
    interpolate(
        dimension,
        WITNESS_PRIMES,
        &mut Primes::default(),
        budget,
        restriction,
    )
}

/// The same, with so many confirming primes.
fn interpolate(
    dimension: usize,
    confirmations: usize,
    primes: &mut Primes,
    budget: &Budget,
    restriction: &(dyn Fn(&Line) -> Image + Sync),
) -> Result<Polynomial, Interrupted> {
    loop {
        budget.check()?;
        let probe = Line::random(primes.draw(), dimension, 0);
        let Some(image) = restriction(&probe)? else {
            continue;
        };
        budget.admit_degree(image.degree())?;
        if dimension == 0 && image.degree() > 0 {
            return Err(Interrupted::Input(InputError::TooManyVariables));
        }
        let candidate = if image.degree() == 0 {
            Polynomial::from(i64::from(!image.is_zero()))
        } else if dimension > 1 && scales_like_a_form(&probe, &image, restriction)? {
            homogeneous(
                dimension,
                image.degree() as u32,
                primes,
                budget,
                restriction,
            )?
        } else {
            let Some(lifted) = Simplex::new(dimension, image.degree(), budget)?.lift(
                primes,
                budget,
                restriction,
            )?
            else {
                continue;
            };
            lifted
        };
        let witnesses: Vec<_> = primes
            .by_ref()
            .take(confirmations)
            .map(|f| Line::random(f, dimension, 1))
            .collect();
        let agrees = |line: &Line| confirms(line, &candidate, restriction, budget);
        if witnesses
            .par_iter()
            .map(agrees)
            .collect::<Result<Vec<bool>, _>>()?
            .into_iter()
            .all(|ok| ok)
        {
            return candidate.primitive_within(budget);
        }
    }
}

/// Whether the candidate has, up to a constant, the restriction that is wanted on this line.
fn confirms(
    line: &Line,
    candidate: &Polynomial,
    restriction: &dyn Fn(&Line) -> Image,
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let Some(wanted) = restriction(line)? else {
        return Ok(false);
    };
    let own = line.restrict_within(candidate, budget)?;
    Ok(own.is_some_and(|own| own.monic() == wanted.monic()))
}

/// For a homogeneous polynomial, doubling every point of a line leaves the roots on it alone.
fn scales_like_a_form(
    line: &Line,
    image: &Dense,
    restriction: &dyn Fn(&Line) -> Image,
) -> Result<bool, Interrupted> {
    let double = |xs: &[u32]| xs.iter().map(|&x| line.field.add(x, x)).collect();
    let doubled = Line {
        field: line.field,
        base: double(&line.base),
        direction: double(&line.direction),
    };
    Ok(restriction(&doubled)?.is_some_and(|other| other.monic() == image.monic()))
}

/// A form is found on the affine hyperplane `x_last = 1`, with one variable fewer.
fn homogeneous(
    dimension: usize,
    degree: u32,
    primes: &mut Primes,
    budget: &Budget,
    restriction: &(dyn Fn(&Line) -> Image + Sync),
) -> Result<Polynomial, Interrupted> {
    // A line inside the hyperplane could lose degree, so a general line is used and projected onto it.
    let on_hyperplane = |line: &Line| {
        let field = line.field;
        let beta = field.random(2, 1)[0];
        let direction = line
            .base
            .iter()
            .zip(&line.direction)
            .map(|(&a, &v)| field.add(v, field.mul(beta, a)));
        let general = Line {
            field,
            base: line.base.iter().copied().chain([1]).collect(),
            direction: direction.chain([beta]).collect(),
        };
        // The general line's t is the hyperplane's s = t / (1 + βt), so t = s / (1 − βs).
        let Some(image) = restriction(&general)? else {
            return Ok(None);
        };
        let unit = Dense::new(field, vec![1, field.neg(beta)]);
        let mut pulled_back = Dense::new(field, Vec::new());
        for (power, &c) in image.coefficients().iter().enumerate() {
            let monomial = Dense::new(field, (0..=power).map(|i| u32::from(i == power)).collect());
            pulled_back = pulled_back.times_within(&unit, budget)?;
            pulled_back = pulled_back.plus_multiple(c, &monomial);
        }
        Ok(Some(pulled_back))
    };
    // The caller confirms the form, at later primes.
    let affine = interpolate(dimension - 1, 0, primes, budget, &on_hyperplane)?;
    let pad = |m: &Monomial| {
        Some(m.times(&Monomial::power(
            dimension - 1,
            degree.checked_sub(m.degree())?,
        )))
    };
    Ok(affine.map_monomials(pad))
}

/// The monomials of degree at most `degree`. Variable 0 stands for `t`, and the others index nodes.
struct Simplex {
    dimension: usize,
    degree: usize,
    monomials: Vec<Monomial>,
    positions: HashMap<Monomial, usize>,
}

impl Simplex {
    fn new(dimension: usize, degree: usize, budget: &Budget) -> Result<Self, Interrupted> {
        let count = (1..=dimension).fold(1.0, |count, i| count * (degree + i) as f64 / i as f64);
        budget.admit_table((count * 200.0) as usize)?;

        let mut monomials = Vec::new();
        let mut positions = HashMap::new();
        for total in (0..=degree as u32).rev() {
            for monomial in Monomial::all_of_degree_within(dimension, total, budget)? {
                budget.spend(dimension)?;
                positions.insert(monomial.clone(), monomials.len());
                monomials.push(monomial);
            }
        }

        Ok(Self {
            dimension,
            degree,
            monomials,
            positions,
        })
    }

    /// Lifts images until the coefficients reconstruct, or returns `None` if the degree was wrong.
    fn lift(
        &self,
        primes: &mut Primes,
        budget: &Budget,
        restriction: &(dyn Fn(&Line) -> Image + Sync),
    ) -> Result<Option<Polynomial>, Interrupted> {
        let (mut fields, mut images) = (Vec::new(), Vec::<Vec<u32>>::new());
        let lead = |image: &[u32]| image.iter().position(|&c| c != 0);
        loop {
            budget.reserve(8 * self.monomials.len() * fields.len())?;
            let batch: Vec<_> = primes.take((fields.len() / 8).max(1) * 2).collect();
            let found = batch
                .par_iter()
                .map(|&f| self.image(f, restriction, budget))
                .collect::<Result<Vec<_>, _>>()?;
            if found.iter().all(Option::is_none) {
                return Ok(None);
            }
            for (field, image) in batch
                .into_iter()
                .zip(found)
                .filter_map(|(f, image)| Some((f, image?)))
            {
                // A prime that divides the leading coefficient is unlucky, and shows a later lead.
                match images.first().map(|first| lead(&image).cmp(&lead(first))) {
                    Some(std::cmp::Ordering::Greater) => continue,
                    Some(std::cmp::Ordering::Less) => (fields, images) = (Vec::new(), Vec::new()),
                    _ => {}
                }
                let scale = field.inverse(image[lead(&image).unwrap_or(0)]);
                images.push(image.iter().map(|&c| field.mul(c, scale)).collect());
                fields.push(field);
            }
            let remainders = Remainders::new_within(&fields, budget)?;
            if let Some(lifted) = remainders.rationals_within(&images, budget)? {
                return Ok(Some(self.polynomial(lifted.numerators)));
            }
        }
    }

    fn polynomial(&self, coefficients: impl IntoIterator<Item = Integer>) -> Polynomial {
        Polynomial::collect(
            self.monomials.iter().cloned().zip(coefficients).collect(),
            Integer::one(),
        )
    }

    /// The positions of `start`, `step(start)`, … while they stay in the simplex.
    fn chain(&self, start: &Monomial, step: impl Fn(&Monomial) -> Option<Monomial>) -> Vec<usize> {
        std::iter::successors(Some(start.clone()), step)
            .map_while(|m| self.positions.get(&m).copied())
            .collect()
    }

    /// Applies `transform` to the table along every chain that starts with no `axis` in it.
    fn along(
        &self,
        table: &mut [u32],
        axis: usize,
        step: impl Fn(&Monomial) -> Option<Monomial>,
        transform: impl Fn(&mut [u32]),
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        for start in self.monomials.iter().filter(|m| m.exponent(axis) == 0) {
            let chain = self.chain(start, &step);
            budget.spend(chain.len() * (chain.len() + 64))?;

            let mut values: Vec<u32> = chain.iter().map(|&i| table[i]).collect();
            transform(&mut values);
            for (i, value) in chain.into_iter().zip(values) {
                table[i] = value;
            }
        }
        Ok(())
    }

    /// The coefficients modulo one prime, up to a constant, unless something was unlucky.
    fn image(
        &self,
        field: PrimeField,
        restriction: &(dyn Fn(&Line) -> Image + Sync),
        budget: &Budget,
    ) -> Result<Option<Vec<u32>>, Interrupted> {
        let mut first = Line::random(field, self.dimension, 3);
        (first.base[0], first.direction[0]) = (0, 1);
        let nodes: Vec<_> = self
            .monomials
            .iter()
            .filter(|m| m.exponent(0) == 0)
            .collect();
        let line = |node: &Monomial| Line {
            base: first
                .base
                .iter()
                .enumerate()
                .map(|(i, &a)| field.add(a, node.exponent(i)))
                .collect(),
            ..first.clone()
        };
        let images = nodes
            .par_iter()
            .map(|node| {
                budget.spend(self.degree)?;
                restriction(&line(node))
            })
            .collect::<Result<Vec<_>, _>>()?;
        let times = |axis| move |m: &Monomial| Some(m.times(&Monomial::power(axis, 1)));
        let mut table = vec![0; self.monomials.len()];
        for (node, image) in nodes.into_iter().zip(images) {
            budget.spend(64 * self.degree)?;
            let Some(image) = image.filter(|image| image.degree() == self.degree) else {
                return Ok(None);
            };
            self.chain(node, times(0))
                .into_iter()
                .zip(image.monic().coefficients())
                .for_each(|(i, &c)| table[i] = c);
        }
        let inverses = field.inverses(self.degree + 1);
        let divided_differences = |v: &mut [u32]| {
            for k in 1..v.len() {
                (k..v.len())
                    .rev()
                    .for_each(|i| v[i] = field.mul(field.sub(v[i], v[i - 1]), inverses[k]));
            }
        };
        // Expands Σ v[k] ∏_{j<k} (x − node(j)) in powers of x.
        let expand = |v: &mut [u32], node: &dyn Fn(usize) -> u32| {
            for k in (0..v.len()).rev() {
                (k + 1..v.len())
                    .for_each(|i| v[i - 1] = field.sub(v[i - 1], field.mul(node(k), v[i])));
            }
        };
        let axes = 1..self.dimension;
        for a in axes.clone() {
            self.along(&mut table, a, times(a), divided_differences, budget)?;
        }
        for a in axes.clone() {
            let at_nodes = |v: &mut [u32]| expand(v, &|k| field.add(first.base[a], k as u32));
            self.along(&mut table, a, times(a), at_nodes, budget)?;
        }
        for a in axes {
            // The base's coordinate is x_a − v_a·x_0.
            let trade = |m: &Monomial| times(a)(&m.over(&Monomial::power(0, 1))?);
            let unshear = |v: &mut [u32]| expand(v, &|_| first.direction[a]);
            self.along(&mut table, a, trade, unshear, budget)?;
        }
        if self.dimension == 1 {
            return Ok(Some(table));
        }
        // One wrong line would spoil every later lift, so each image is tried on a fresh line.
        let fresh = Line::random(field, self.dimension, 4);
        let own = self.polynomial(table.iter().map(|&c| c.into()));
        Ok(confirms(&fresh, &own, restriction, budget)?.then_some(table))
    }
}
