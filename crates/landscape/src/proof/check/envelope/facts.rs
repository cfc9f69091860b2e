//! What is known of each variable of the rates along a solution, on a finite interval of time.

use blowup_compactify::{SignCondition, TermKind};
use blowup_poly::{Interrupted, Interval, Monomial, Polynomial, Sign, from_f64};

use super::denominators::Floor;
use super::ranges::{Range, extents};
use crate::boundary::{Condition, Kind};
use crate::proof::check::problem::{Problem, Site};

/// What is known of one state, parameter, symbol or term.
#[derive(Clone, Debug, Default)]
pub(super) struct Fact {
    /// Its sign, zero aside.
    pub(super) sign: Option<Sign>,
    /// Whether it is never zero.
    pub(super) is_strict: bool,
    pub(super) is_bounded: bool,
    pub(super) range: Option<Range>,
    /// For a reciprocal, what its denominator is at least.
    pub(super) floor: Option<Floor>,
    /// A monomial in the states that it is at least a multiple of.
    pub(super) exceeds: Option<Monomial>,
}

impl Fact {
    pub(super) fn within(range: Range) -> Self {
        Self {
            sign: range.sign(),
            is_strict: range.excludes_zero(),
            is_bounded: true,
            exceeds: range.excludes_zero().then(Monomial::one),
            range: Some(range),
            floor: None,
        }
    }

    /// Something bounded.
    pub(super) fn factor(sign: Option<Sign>) -> Self {
        Self {
            sign,
            is_bounded: true,
            ..Self::default()
        }
    }
}

/// A fact for each variable, with the conditions on the parameters that they rest on.
pub(super) struct Facts<'a> {
    pub(super) site: Site<'a>,
    pub(super) all: Vec<Fact>,
    pub(super) conditions: Vec<Condition>,
}

/// The states that the domain itself bounds.
pub(crate) fn bounded_by_domain(site: Site) -> Vec<bool> {
    let all = extents(site.system(), &site.problem.inequalities());
    all.iter().map(|extent| extent.is_bounded()).collect()
}

/// The sign conditions of the states, with those that follow from the inequalities.
pub(crate) fn signs_in_domain(problem: &Problem) -> Vec<Option<SignCondition>> {
    let all = extents(problem.system(), &problem.inequalities());
    let pairs = problem.system().domain().iter().zip(all);
    pairs
        .map(|(own, extent)| own.or(extent.sign().map(closed)))
        .collect()
}

/// The condition that allows a sign, and zero.
pub(super) fn closed(sign: Sign) -> SignCondition {
    match sign {
        Sign::Negative => SignCondition::NonPositive,
        _ => SignCondition::NonNegative,
    }
}

impl<'a> Facts<'a> {
    pub(super) fn new(site: Site<'a>, bounded: &[bool]) -> Result<Self, Interrupted> {
        let system = site.system();
        let mut all = Vec::with_capacity(system.variable_count());

        for (state, extent) in extents(system, &site.problem.inequalities())
            .iter()
            .enumerate()
        {
            let range = extent.range();
            all.push(Fact {
                sign: system.domain()[state]
                    .map(SignCondition::sign)
                    .or(extent.sign()),
                is_strict: system.domain()[state].is_some_and(SignCondition::is_strict)
                    || range.as_ref().is_some_and(Range::excludes_zero),
                is_bounded: bounded[state],
                exceeds: Some(Monomial::power(state, 1)),
                range,
                floor: None,
            });
        }
        all.resize(all.len() + system.parameter_count(), Fact::factor(None));

        let beyond = site.problem.beyond();
        for enclosure in beyond.iter().flat_map(|beyond| &beyond.enclosures) {
            let range = enclosure.and_then(exact_range);
            all.push(range.map_or(Fact::factor(None), Fact::within));
        }

        let terms = beyond.map_or(&[][..], |beyond| beyond.terms());
        all.resize(system.variable_count() - terms.len(), Fact::factor(None));
        let mut facts = Self {
            site,
            all,
            conditions: Vec::new(),
        };
        for term in terms {
            site.budget.check()?;
            let fact = facts.of_term(&term.kind())?;
            facts.all.push(fact);
        }
        Ok(facts)
    }

    fn of_term(&mut self, term: &TermKind) -> Result<Fact, Interrupted> {
        Ok(match *term {
            TermKind::Bounded(ref bounds) => Fact::within(Range {
                low: bounds.low.clone(),
                high: bounds.high.clone(),
            }),
            TermKind::Reciprocal(denominator) => match self.floor(denominator)? {
                Some(floor) => floor.of_reciprocal(),
                None => Fact::default(),
            },
            TermKind::Abs(argument) => Fact {
                sign: Some(Sign::Positive),
                is_bounded: self.is_bounded(argument),
                exceeds: match argument.monomials().collect::<Vec<_>>()[..] {
                    [only] => self.exceeded_by(only),
                    _ => None,
                },
                ..Fact::default()
            },
            TermKind::Min(first, second) => self.of_extreme([first, second], Sign::Negative),
            TermKind::Max(first, second) => self.of_extreme([first, second], Sign::Positive),
            _ => Fact::default(),
        })
    }

    /// The one of two polynomials that lies further to this side.
    fn of_extreme(&self, both: [&Polynomial; 2], side: Sign) -> Fact {
        let signs = both.map(|p| self.sign_of_terms(p));
        let is_opposite = |i: usize| signs[i] == Some(-side) || both[i].is_zero();
        let is_beyond = |i: usize| signs[i] == Some(side) || both[i].is_zero();

        let sign = if is_beyond(0) || is_beyond(1) {
            Some(side)
        } else {
            (is_opposite(0) && is_opposite(1)).then_some(-side)
        };
        let is_held = |i: usize| {
            self.is_bounded(both[i]) && (is_opposite(1 - i) || self.is_bounded(both[1 - i]))
        };
        Fact {
            sign,
            is_bounded: is_held(0) || is_held(1),
            ..Fact::default()
        }
    }

    pub(super) fn states(&self) -> usize {
        self.site.system().dimension()
    }

    pub(super) fn is_parameter(&self, variable: usize) -> bool {
        self.site.problem.is_parameter(variable)
    }

    pub(super) fn is_bounded(&self, polynomial: &Polynomial) -> bool {
        polynomial
            .variables()
            .iter()
            .all(|&v| self.all[v].is_bounded)
    }

    /// The sign of a monomial, zero aside.
    pub(super) fn sign(&self, monomial: &Monomial) -> Option<Sign> {
        let odd = monomial.powers().iter().filter(|p| p.exponent() % 2 == 1);
        odd.map(|power| self.all[power.variable()].sign)
            .try_fold(Sign::Positive, |product, sign| Some(product * sign?))
    }

    /// The sign that all terms of a polynomial share, whatever the parameters are.
    fn sign_of_terms(&self, polynomial: &Polynomial) -> Option<Sign> {
        let mut signs = polynomial
            .terms()
            .map(|term| Some(self.sign(&term.monomial)? * Sign::of(&term.coefficient)));
        let first = signs.next()??;
        signs.all(|sign| sign == Some(first)).then_some(first)
    }

    /// A monomial in the states that this one is at least a multiple of.
    pub(super) fn exceeded_by(&self, monomial: &Monomial) -> Option<Monomial> {
        let mut product = Monomial::one();
        for power in monomial.powers() {
            let own = self.all[power.variable()].exceeds.as_ref()?;
            for _ in 0..power.exponent() {
                product = product.try_times(own)?;
            }
        }
        Some(product)
    }

    /// The sign at the point of a polynomial in the parameters.
    pub(super) fn sign_at_point(&self, coefficient: &Polynomial) -> Result<Sign, Interrupted> {
        let value = self.site.specialize(coefficient)?.as_constant();
        Ok(value.map_or(Sign::Zero, |value| Sign::of(&value)))
    }

    /// Makes a condition of a polynomial in the parameters.
    pub(super) fn watch(&mut self, coefficient: &Polynomial) {
        if self.site.is_region() && !coefficient.is_constant() {
            let condition = Condition::new(coefficient, self.states(), Kind::Certificate);
            if !self.conditions.contains(&condition) {
                self.conditions.push(condition);
            }
        }
    }

    /// The polynomial without the terms that another outgrows once this state is large. What is left
    /// of them changes that other term by a factor between 1/2 and 3/2.
    pub(super) fn where_large(
        &mut self,
        polynomial: &Polynomial,
        state: usize,
    ) -> Result<Polynomial, Interrupted> {
        let groups = polynomial.split(|v| !self.is_parameter(v));
        let mut kept = Vec::new();

        'terms: for (monomial, coefficient) in &groups {
            self.site.budget.check()?;
            for (larger, of_larger) in &groups {
                let outgrows = larger.exponent(state) > monomial.exponent(state)
                    && monomial
                        .retain(|v| v != state)
                        .over(&larger.retain(|v| v != state))
                        .is_some_and(|rest| self.is_bounded(&rest.into()));
                if outgrows && self.sign_at_point(of_larger)? != Sign::Zero {
                    self.watch(of_larger);
                    continue 'terms;
                }
            }
            kept.push(coefficient * Polynomial::from(monomial.clone()));
        }
        Ok(kept.into_iter().sum())
    }
}

fn exact_range(enclosure: Interval) -> Option<Range> {
    Some(Range {
        low: from_f64(enclosure.low())?,
        high: from_f64(enclosure.high())?,
    })
}
