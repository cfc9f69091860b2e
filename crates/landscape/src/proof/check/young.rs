//! Which monomials a certificate can absorb, by Young's inequality.
//!
//! If `V` is comparable to `Σ |x_i|^D_i`, then a monomial of weight `Σ e_i / D_i ≤ 1` is at most
//! `C·(1 + V)`. If the exponent is `Σ θ_j g_j + (1 − Σ θ_j)·p`, with `Σ θ_j < 1` and `p` of weight at
//! most 1, then for every `ε` the monomial is at most `ε·Σ |x^g_j| + C·(1 + V)`. Dissipative terms
//! `x^g_j` thus absorb it, whatever its coefficient.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use blowup_compactify::System;
use blowup_poly::{Monomial, Polynomial, Sign};
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, One, Zero};

/// Exponents and weights. An overflow only ever makes a monomial count as too heavy.
pub(super) type Fraction = num_rational::Ratio<i128>;

/// So many dissipative terms take part in one inequality. It keeps the fractions small.
const MAX_PARTS: usize = 6;

/// The sign that a monomial has throughout the domain, zero aside.
pub(crate) fn definite_sign(system: &System, monomial: &Monomial) -> Option<Sign> {
    let mut sign = Sign::Positive;
    for power in monomial.powers().iter().filter(|p| p.exponent() % 2 == 1) {
        let side = (*system.domain().get(power.variable())?)?;
        sign = sign * side.sign();
    }
    Some(sign)
}

/// The absolute value of a monomial of one sign.
pub(crate) fn absolute(system: &System, monomial: &Monomial) -> Option<Polynomial> {
    let sign = definite_sign(system, monomial)?;
    Some(Polynomial::from(sign.unit()) * Polynomial::from(monomial.clone()))
}

/// What one step of a certificate has to bound monomials with.
pub(crate) struct Absorber<'a> {
    /// For each state, whether an earlier step bounds it.
    pub(crate) bounded: &'a [bool],
    /// The states of `V`, each with its exponent `D_i > 0`.
    pub(crate) exponents: &'a BTreeMap<usize, u32>,
    /// Monomials that `V'` has with a strictly negative coefficient, in unbounded states only.
    pub(crate) dissipative: Vec<Monomial>,
}

impl Absorber<'_> {
    /// The factor in the states that are not yet bounded.
    pub(crate) fn unbounded_part(&self, monomial: &Monomial) -> Monomial {
        monomial.retain(|v| self.bounded.get(v) == Some(&false))
    }

    /// The weight of a monomial in the states of `V`. Any other has none.
    pub(super) fn weight(&self, monomial: &Monomial) -> Option<Fraction> {
        self.weight_of(&exponents_of(monomial))
    }

    pub(crate) fn absorbs(&self, monomial: &Monomial) -> bool {
        let monomial = self.unbounded_part(monomial);

        let fits = |part: &&Monomial| {
            let mut powers = part.powers().iter();
            **part != monomial && powers.all(|p| monomial.exponent(p.variable()) > 0)
        };
        let mut parts: Vec<&Monomial> = self.dissipative.iter().filter(fits).collect();
        parts.sort_by_key(|part| (part.powers().len(), Reverse(part.degree())));

        (0..parts.len().max(1)).any(|first| {
            let rotated = parts[first..].iter().chain(&parts[..first]);
            self.split_greedily(&monomial, rotated.copied().take(MAX_PARTS))
                .is_some()
        })
    }

    fn weight_of(&self, exponents: &BTreeMap<usize, Fraction>) -> Option<Fraction> {
        let mut weight = Fraction::zero();
        for (state, exponent) in exponents.iter().filter(|entry| !entry.1.is_zero()) {
            let share = exponent.checked_div(&whole(*self.exponents.get(state)?))?;
            weight = weight.checked_add(&share)?;
        }
        Some(weight)
    }

    /// Takes as much as possible of each part in turn. Succeeds once the rest is light enough.
    fn split_greedily<'p>(
        &self,
        monomial: &Monomial,
        mut parts: impl Iterator<Item = &'p Monomial>,
    ) -> Option<()> {
        let mut rest = exponents_of(monomial);
        let mut room = Fraction::one();

        while room > Fraction::zero() {
            if self.weight_of(&rest).is_some_and(|weight| weight <= room) {
                return Some(());
            }

            let part = exponents_of(parts.next()?);
            let mut share = room;
            for (state, exponent) in &part {
                share = share.min(rest[state].checked_div(exponent)?);
            }
            for (state, exponent) in &part {
                let left = rest[state].checked_sub(&share.checked_mul(exponent)?)?;
                rest.insert(*state, left);
            }
            room = room.checked_sub(&share)?;
        }
        None
    }
}

fn whole(exponent: u32) -> Fraction {
    Fraction::from_integer(exponent.into())
}

fn exponents_of(monomial: &Monomial) -> BTreeMap<usize, Fraction> {
    let powers = monomial.powers().iter();
    powers
        .map(|p| (p.variable(), whole(p.exponent())))
        .collect()
}
