//! Which monomials a certificate can absorb, by Young's inequality.
//!
//! If `V` is comparable to `Σ |x_i|^D_i`, then a monomial of weight `Σ e_i / D_i ≤ 1` is at most `C·(1 + V)`. If the
//! exponent is `Σ θ_j g_j + (1 − Σ θ_j)·p`, with `Σ θ_j < 1` and `p` of weight at most 1, then for every `ε` the monomial
//! is at most `ε·Σ |x^g_j| + C·(1 + V)`. Dissipative terms `x^g_j` thus absorb it, whatever its coefficient.

use std::collections::BTreeMap;

use blowup_compactify::System;
use blowup_poly::{Monomial, Sign};
use num_traits::{One, Zero};

type Fraction = num_rational::Ratio<i128>;

/// So many dissipative terms take part in one inequality. It keeps the fractions small.
const MAX_PARTS: usize = 6;

/// The sign that a monomial in the states and symbols has throughout the domain, zero aside.
pub(super) fn definite_sign(system: &System, monomial: &Monomial) -> Option<Sign> {
    let odd = monomial.powers().iter().filter(|p| p.exponent() % 2 == 1);
    odd.map(|p| system.domain().get(p.variable()).copied().flatten())
        .try_fold(Sign::Positive, |sign, d| Some(sign * d?.sign()))
}

pub(super) struct Absorber<'a> {
    pub(super) bounded: &'a [bool],
    pub(super) exponents: &'a BTreeMap<usize, u32>,
    /// Monomials that `V'` has with a strictly negative coefficient, in unbounded states only.
    pub(super) dissipative: Vec<Monomial>,
}

impl Absorber<'_> {
    /// The factor in the states that are not yet bounded.
    pub(super) fn unbounded_part(&self, monomial: &Monomial) -> Monomial {
        monomial.retain(|v| self.bounded.get(v) == Some(&false))
    }

    pub(super) fn absorbs(&self, monomial: &Monomial) -> bool {
        let monomial = self.unbounded_part(monomial);
        let fits = |g: &&Monomial| {
            **g != monomial
                && g.powers()
                    .iter()
                    .all(|p| monomial.exponent(p.variable()) > 0)
        };
        let mut parts: Vec<&Monomial> = self.dissipative.iter().filter(fits).collect();
        parts.sort_by_key(|g| (g.powers().len(), std::cmp::Reverse(g.degree())));
        let greedy = |first: usize| {
            self.with_parts(
                &monomial,
                parts[first..]
                    .iter()
                    .chain(&parts[..first])
                    .copied()
                    .take(MAX_PARTS),
            )
        };
        (0..parts.len().max(1)).any(greedy)
    }

    /// Takes as much as possible of each part in turn, until the rest is light enough.
    fn with_parts<'p>(
        &self,
        monomial: &Monomial,
        mut parts: impl Iterator<Item = &'p Monomial>,
    ) -> bool {
        let whole = |e: u32| Fraction::from_integer(e.into());
        let mut rest: BTreeMap<usize, Fraction> = monomial
            .powers()
            .iter()
            .map(|p| (p.variable(), whole(p.exponent())))
            .collect();
        let mut room = Fraction::one();
        while room > Fraction::zero() {
            let mut left = rest.iter().filter(|entry| !entry.1.is_zero());
            let weight = left.try_fold(Fraction::zero(), |sum, (v, e)| {
                Some(sum + e / whole(*self.exponents.get(v)?))
            });
            if weight.is_some_and(|weight| weight <= room) {
                return true;
            }
            let Some(part) = parts.next() else { break };
            let share = part
                .powers()
                .iter()
                .map(|p| rest[&p.variable()] / whole(p.exponent()))
                .min()
                .unwrap_or_default();
            part.powers().iter().for_each(|p| {
                *rest.entry(p.variable()).or_default() -= share * whole(p.exponent())
            });
            room -= share;
        }
        false
    }
}
