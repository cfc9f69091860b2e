//! Writes each product of states and terms as a bounded factor times a monomial in the states.

use std::collections::HashMap;

use blowup_compactify::TermKind;
use blowup_poly::{Interrupted, Monomial, Polynomial, Sign};

use super::denominators::Floor;
use super::facts::{Fact, Facts};
use super::ranges::Range;
use crate::proof::evidence::Manner;

/// So many choices of lower bounds are compared for one product.
const CHOICES: usize = 512;

/// What a new variable stands for. Equal things are one variable, so that they can cancel.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    /// This monomial in the earlier variables.
    Product(Monomial),
    /// The share of one argument in the term with this number.
    Share(usize, usize),
    /// How far this polynomial is from the end of its range that is nearest to zero.
    Excess(Polynomial),
}

/// Rewrites right-hand sides in the states, the parameters and new variables, which it adds to the facts.
pub(super) struct Rewriter<'a> {
    pub(super) facts: Facts<'a>,
    manner: Manner,
    known: HashMap<Meaning, usize>,
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(facts: Facts<'a>, manner: Manner) -> Self {
        Self {
            facts,
            manner,
            known: HashMap::new(),
        }
    }

    /// A variable that stands for nothing else.
    pub(super) fn fresh(&mut self, fact: Fact) -> Polynomial {
        self.facts.all.push(fact);
        Polynomial::variable(self.facts.all.len() - 1)
    }

    fn variable(&mut self, meaning: Meaning, fact: Fact) -> Polynomial {
        match self.known.get(&meaning) {
            Some(&known) => Polynomial::variable(known),
            None => {
                self.known.insert(meaning, self.facts.all.len());
                self.fresh(fact)
            }
        }
    }

    fn kind(&self, variable: usize) -> Option<TermKind<'a>> {
        let beyond = self.facts.site.problem.beyond()?;
        Some(beyond.rates.term(variable)?.kind())
    }

    /// The same function, in which unbounded `abs`, `min` and `max` are bounded multiples of their
    /// arguments, and coefficients of one sign show it.
    pub(super) fn prepared(&mut self, rate: &Polynomial) -> Result<Polynomial, Interrupted> {
        let mut rate = rate.clone();
        for variable in (0..self.facts.site.system().variable_count()).rev() {
            if !self.facts.all[variable].is_bounded && rate.degree_in(variable) > 0 {
                rate = self.without_switch(&rate, variable)?;
            }
        }

        if self.manner == Manner::BySigns {
            return Ok(rate);
        }
        let groups = rate.split(|v| self.facts.all[v].range.is_none());
        let shown = groups
            .into_iter()
            .map(|(m, c)| self.with_its_sign(&c) * Polynomial::from(m));
        Ok(shown.sum())
    }

    fn without_switch(
        &mut self,
        rate: &Polynomial,
        term: usize,
    ) -> Result<Polynomial, Interrupted> {
        let value = match self.kind(term) {
            Some(TermKind::Abs(argument)) => {
                let sign = match argument.terms().collect::<Vec<_>>()[..] {
                    [ref only] => self
                        .facts
                        .sign(&only.monomial)
                        .map(|s| s * Sign::of(&only.coefficient)),
                    _ => None,
                };
                match sign {
                    Some(sign) => {
                        return Ok(
                            rate.substitute(term, &(argument * Polynomial::from(sign.unit())))
                        );
                    }
                    None => argument * self.variable(Meaning::Share(term, 0), Fact::factor(None)),
                }
            }
            Some(TermKind::Min(first, second) | TermKind::Max(first, second)) => {
                let mut share = |place| {
                    self.variable(
                        Meaning::Share(term, place),
                        Fact::factor(Some(Sign::Positive)),
                    )
                };
                first * share(0) + second * share(1)
            }
            _ => return Ok(rate.clone()),
        };

        // Beside another unbounded factor, the term's own sign is of more use than its size.
        let keeps_its_sign = |monomial: &Monomial| {
            let unbounded = monomial.retain(|v| !self.facts.all[v].is_bounded);
            self.manner == Manner::BySigns
                && self.facts.all[term].sign.is_some()
                && unbounded.degree() > 1
        };
        let expanded = rate.filter(|monomial| !keeps_its_sign(monomial));
        Ok(rate.filter(keeps_its_sign)
            + expanded.substitute_within(term, &value, self.facts.site.budget)?)
    }

    /// A coefficient whose range has one sign, as the end of that range and an excess of the same sign.
    fn with_its_sign(&mut self, coefficient: &Polynomial) -> Polynomial {
        let primitive = coefficient.primitive();
        let range = Range::of(&primitive, |v| self.facts.all[v].range.as_ref());
        let Some((sign, range)) = range.and_then(|range| Some((range.sign()?, range))) else {
            return coefficient.clone();
        };
        let Some(factor) = coefficient
            .exact_div(&primitive)
            .filter(|_| !primitive.is_constant())
        else {
            return coefficient.clone();
        };

        let end = if sign == Sign::Positive {
            range.low
        } else {
            range.high
        };
        let excess = self.variable(Meaning::Excess(primitive), Fact::factor(Some(sign)));
        factor * (Polynomial::from(end) + excess)
    }

    /// The rate with no term and no symbol left. If the state `large` is given, it holds where that
    /// state is large.
    pub(super) fn bounded(
        &mut self,
        rate: &Polynomial,
        large: Option<usize>,
    ) -> Result<Polynomial, Interrupted> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in rate.split(|v| !self.facts.is_parameter(v)) {
            self.facts.site.budget.check()?;
            terms.push(coefficient * self.product(&monomial, large)?);
        }
        Ok(terms.into_iter().sum())
    }

    fn product(
        &mut self,
        monomial: &Monomial,
        large: Option<usize>,
    ) -> Result<Polynomial, Interrupted> {
        let states = self.facts.states();
        let of_states = monomial.retain(|v| v < states);
        let others = monomial.retain(|v| v >= states);
        if others == Monomial::one() {
            return Ok(of_states.into());
        }

        let mut floors = Vec::new();
        let mut sign = Some(Sign::Positive);
        let mut has_a_bound = true;
        let mut holds_everywhere = true;
        for power in others.powers() {
            let mut fact = self.facts.all[power.variable()].clone();
            if let Some(state) = large.filter(|_| !fact.is_bounded)
                && let Some(TermKind::Reciprocal(denominator)) = self.kind(power.variable())
            {
                let leading = self.facts.where_large(denominator, state)?;
                let floor = self.facts.floor_by_signs(&leading)?;
                fact = floor.map_or(fact, |floor| floor.where_large(state).of_reciprocal());
                holds_everywhere = false;
            }

            if power.exponent() % 2 == 1 {
                sign = sign.zip(fact.sign).map(|(product, own)| product * own);
            }
            match fact.floor {
                Some(floor) => floors.extend(vec![floor; power.exponent() as usize]),
                None => has_a_bound &= fact.is_bounded,
            }
        }

        let mut choices = CHOICES;
        let rest = self
            .least_rest(&of_states, &floors, &mut choices)
            .filter(|_| has_a_bound);
        let is_bounded = rest.is_some();
        let rest = rest.unwrap_or_else(|| of_states.clone());
        let cancelled = of_states.over(&rest).unwrap_or_else(Monomial::one);

        let fact = Fact {
            sign: sign.zip(self.facts.sign(&cancelled)).map(|(a, b)| a * b),
            is_bounded,
            ..Fact::default()
        };
        let factor = if holds_everywhere {
            self.variable(Meaning::Product(others.times(&cancelled)), fact)
        } else {
            self.fresh(fact)
        };
        Ok(factor * Polynomial::from(rest))
    }

    /// What is left of a monomial after one lower bound of each denominator is cancelled. It has as few
    /// unbounded states as can be found.
    fn least_rest(
        &self,
        numerator: &Monomial,
        floors: &[Floor],
        choices: &mut usize,
    ) -> Option<Monomial> {
        let Some((floor, others)) = floors.split_first() else {
            *choices = choices.saturating_sub(1);
            return Some(numerator.clone());
        };
        let weight = |m: &Monomial| {
            (
                m.retain(|v| !self.facts.all[v].is_bounded).degree(),
                m.degree(),
            )
        };

        let mut rests: Vec<Monomial> = floor
            .monomials
            .iter()
            .filter_map(|m| numerator.over(m))
            .collect();
        rests.sort_by_key(weight);
        *choices = choices.saturating_sub(usize::from(rests.is_empty()));

        let mut best: Option<Monomial> = None;
        for rest in rests {
            if *choices == 0 {
                break;
            }
            best = best
                .into_iter()
                .chain(self.least_rest(&rest, others, choices))
                .min_by_key(weight);
        }
        best
    }
}
