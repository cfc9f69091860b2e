//! Sparse monomials and their orders. Variable 0 is the largest variable.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::{Budget, Interrupted, unlimited};

fn variable_index(variable: usize) -> u32 {
    u32::try_from(variable).expect("the index of a variable fits a u32")
}

/// One variable of a monomial with its exponent, which is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Power {
    variable: u32,
    exponent: u32,
}

impl Power {
    /// The index of the variable.
    pub fn variable(self) -> usize {
        self.variable as usize
    }

    /// Its exponent.
    pub fn exponent(self) -> u32 {
        self.exponent
    }
}

/// A product of powers of variables. `Ord` is the degree-reverse-lexicographic order.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    degree: u32,
    /// Sorted by variable.
    powers: SmallVec<[Power; 4]>,
}

/// A derived one would copy the powers one by one.
impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            degree: self.degree,
            powers: SmallVec::from_slice(&self.powers),
        }
    }
}

/// A monomial order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// Lexicographic.
    Lex,
    /// By total degree, then lexicographic.
    DegLex,
    /// By total degree, then reverse lexicographic.
    DegRevLex,
    /// `DegRevLex` in the first so many variables, then in the rest. It eliminates the first block.
    Elimination(usize),
}

impl MonomialOrder {
    /// Compares two monomials.
    pub fn compare(self, a: &Monomial, b: &Monomial) -> Ordering {
        let key = |p: &Power| (std::cmp::Reverse(p.variable), p.exponent);
        let lex = || a.powers.iter().map(key).cmp(b.powers.iter().map(key));
        match self {
            Self::Lex => lex(),
            Self::DegLex => a.degree.cmp(&b.degree).then_with(lex),
            Self::DegRevLex => a.cmp(b),
            Self::Elimination(n) => a
                .retain(|v| v < n)
                .cmp(&b.retain(|v| v < n))
                .then_with(|| a.cmp(b)),
        }
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.degree != other.degree {
            return self.degree.cmp(&other.degree);
        }
        // With equal degrees, neither list can be a proper end of the other.
        let key = |p: &Power| u64::from(p.variable) << 32 | u64::from(p.exponent);
        let mut pairs = self.powers.iter().rev().zip(other.powers.iter().rev());
        pairs
            .find(|(a, b)| a != b)
            .map_or(Ordering::Equal, |(a, b)| key(b).cmp(&key(a)))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    /// The empty product.
    pub fn one() -> Self {
        Self::default()
    }

    /// `variable ^ exponent`.
    ///
    /// # Panics
    /// If the index of the variable does not fit a `u32`.
    pub fn power(variable: usize, exponent: u32) -> Self {
        Self::from_sorted([Power {
            variable: variable_index(variable),
            exponent,
        }])
    }

    /// The monomial whose `i`-th variable has the `i`-th exponent.
    ///
    /// # Panics
    /// If the total degree does not fit a `u32`.
    pub fn from_exponents(exponents: impl IntoIterator<Item = u32>) -> Self {
        Self::from_sorted(
            exponents
                .into_iter()
                .zip(0..)
                .map(|(exponent, variable)| Power { variable, exponent }),
        )
    }

    fn from_sorted(powers: impl IntoIterator<Item = Power>) -> Self {
        let mut monomial = Self::one();
        powers.into_iter().for_each(|power| monomial.push(power));
        monomial
    }

    /// Appends the power of a later variable.
    #[inline]
    fn push(&mut self, power: Power) {
        if power.exponent > 0 {
            let degree = self.degree.checked_add(power.exponent);
            self.degree = degree.expect("the degree fits a u32");
            self.powers.push(power);
        }
    }

    /// The variables that occur, in increasing order.
    pub fn powers(&self) -> &[Power] {
        &self.powers
    }

    /// The total degree.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// `Σ weights[i] · exponent(i)`. Variables past the end of `weights` weigh nothing.
    ///
    /// # Panics
    /// If the sum overflows. [`try_weighted_degree`](Self::try_weighted_degree) does not.
    pub fn weighted_degree(&self, weights: &[i64]) -> i64 {
        self.try_weighted_degree(weights)
            .expect("the weighted degree fits an i64")
    }

    /// [`weighted_degree`](Self::weighted_degree), unless it overflows.
    pub fn try_weighted_degree(&self, weights: &[i64]) -> Option<i64> {
        // The exponents add up to less than 2^32, so the sum stays below 2^95.
        let mut sum = 0i128;
        for power in &self.powers {
            let weight = weights.get(power.variable()).copied().unwrap_or(0);
            sum += i128::from(weight) * i128::from(power.exponent);
        }
        i64::try_from(sum).ok()
    }

    /// The exponent of one variable.
    pub fn exponent(&self, variable: usize) -> u32 {
        self.powers
            .iter()
            .find(|p| p.variable() == variable)
            .map_or(0, |p| p.exponent)
    }

    /// The value at a point in double precision, by repeated squaring.
    ///
    /// # Panics
    /// If a variable has no coordinate.
    #[inline]
    pub fn approximate(&self, point: &[f64]) -> f64 {
        let mut product = 1.0;
        for power in self.powers() {
            let (mut base, mut exponent) = (point[power.variable()], power.exponent());
            while exponent > 1 {
                product *= if exponent & 1 == 1 { base } else { 1.0 };
                (base, exponent) = (base * base, exponent >> 1);
            }
            product *= base;
        }
        product
    }

    /// The factor in the variables that `keep` accepts.
    #[must_use]
    pub fn retain(&self, keep: impl Fn(usize) -> bool) -> Self {
        Self::from_sorted(self.powers.iter().copied().filter(|p| keep(p.variable())))
    }

    /// Replaces variable `v` by variable `map(v)`.
    ///
    /// # Panics
    /// If a new index does not fit a `u32`.
    #[must_use]
    pub fn rename(&self, map: impl Fn(usize) -> usize) -> Self {
        let mut renamed = self.clone();
        renamed
            .powers
            .iter_mut()
            .for_each(|p| p.variable = variable_index(map(p.variable())));
        if renamed.powers.is_sorted_by(|a, b| a.variable < b.variable) {
            return renamed;
        }
        renamed
            .powers
            .iter()
            .fold(Self::one(), |m, &p| m.times(&Self::from_sorted([p])))
    }

    fn merge(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let (mut a, mut b, mut merged) = (&self.powers[..], &other.powers[..], Self::one());
        while !(a.is_empty() && b.is_empty()) {
            let first = |powers: &[Power]| powers.first().map_or(u32::MAX, |p| p.variable);
            let variable = first(a).min(first(b));
            let take = |powers: &mut &[Power]| match **powers {
                [head, ref tail @ ..] if head.variable == variable => {
                    *powers = tail;
                    head.exponent
                }
                _ => 0,
            };
            merged.push(Power {
                variable,
                exponent: combine(take(&mut a), take(&mut b)),
            });
        }
        merged
    }

    /// The product.
    ///
    /// # Panics
    /// If the degree overflows a `u32`. [`try_times`](Self::try_times) does not.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.try_times(other).expect("the degree fits a u32")
    }

    /// The product, unless its degree overflows.
    #[inline]
    pub fn try_times(&self, other: &Self) -> Option<Self> {
        self.degree.checked_add(other.degree)?;
        Some(self.merge(other, |a, b| a + b))
    }

    /// The least common multiple.
    ///
    /// # Panics
    /// If the degree overflows a `u32`.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        self.merge(other, u32::max)
    }

    /// The greatest common divisor.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.merge(other, u32::min)
    }

    /// Whether `other` is a multiple of this monomial.
    pub fn divides(&self, other: &Self) -> bool {
        self.degree <= other.degree
            && self
                .powers
                .iter()
                .all(|p| other.exponent(p.variable()) >= p.exponent)
    }

    /// The quotient, if `divisor` divides this monomial.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        divisor
            .divides(self)
            .then(|| self.merge(divisor, |a, b| a - b))
    }

    /// Every monomial of total degree `degree` in the first `variables` variables.
    pub fn all_of_degree(variables: usize, degree: u32) -> Vec<Self> {
        unlimited(|budget| Self::all_of_degree_within(variables, degree, budget))
    }

    /// [`all_of_degree`](Self::all_of_degree) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn all_of_degree_within(
        variables: usize,
        degree: u32,
        budget: &Budget,
    ) -> Result<Vec<Self>, Interrupted> {
        let mut all = Vec::new();
        Self::one().list_multiples(variables, degree, &mut all, budget)?;
        Ok(all)
    }

    /// Appends the products with every monomial of this degree in the first `variables` variables.
    fn list_multiples(
        self,
        variables: usize,
        degree: u32,
        list: &mut Vec<Self>,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        budget.spend(self.powers.len())?;
        if degree == 0 {
            list.push(self);
            return Ok(());
        }

        for last in 0..variables {
            let least = if last == 0 { degree } else { 1 };
            for exponent in least..=degree {
                let multiple = self.times(&Self::power(last, exponent));
                multiple.list_multiples(last, degree - exponent, list, budget)?;
            }
        }
        Ok(())
    }
}
