//! Sparse monomials and their orders. Variable 0 is the largest variable.

use std::cmp::Ordering;

use smallvec::SmallVec;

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
    pub fn power(variable: usize, exponent: u32) -> Self {
        Self::from_sorted([Power {
            variable: variable as u32,
            exponent,
        }])
    }

    /// The monomial whose `i`-th variable has the `i`-th exponent.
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
            self.degree += power.exponent;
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
    pub fn weighted_degree(&self, weights: &[i64]) -> i64 {
        self.powers
            .iter()
            .map(|p| {
                weights
                    .get(p.variable())
                    .map_or(0, |w| w * i64::from(p.exponent))
            })
            .sum()
    }

    /// The exponent of one variable.
    pub fn exponent(&self, variable: usize) -> u32 {
        self.powers
            .iter()
            .find(|p| p.variable() == variable)
            .map_or(0, |p| p.exponent)
    }

    /// The value at a point in double precision, by repeated squaring.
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
    #[must_use]
    pub fn rename(&self, map: impl Fn(usize) -> usize) -> Self {
        let mut renamed = self.clone();
        renamed
            .powers
            .iter_mut()
            .for_each(|p| p.variable = map(p.variable()) as u32);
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
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.merge(other, |a, b| a + b)
    }

    /// The least common multiple.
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
        match variables {
            0 => Vec::from_iter((degree == 0).then(Self::one)),
            _ => (0..=degree)
                .flat_map(|last| {
                    let power = Self::power(variables - 1, last);
                    Self::all_of_degree(variables - 1, degree - last)
                        .into_iter()
                        .map(move |m| m.times(&power))
                })
                .collect(),
        }
    }
}
