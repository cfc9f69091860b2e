//! The ranges that the domain's inequalities give the states.

use blowup_compactify::System;
use blowup_poly::{Monomial, Polynomial, Rational, Sign};
use num_traits::{Signed, Zero};

/// Inequalities are added in pairs, to cancel a state, only while they are at most so many.
const MAX_INEQUALITIES: usize = 64;
const ROUNDS: usize = 2;

/// A closed interval.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Range {
    pub(super) low: Rational,
    pub(super) high: Rational,
}

impl Range {
    pub(super) fn point(value: Rational) -> Self {
        Self {
            low: value.clone(),
            high: value,
        }
    }

    fn times(&self, other: &Self) -> Self {
        let mut products = [
            &self.low * &other.low,
            &self.low * &other.high,
            &self.high * &other.low,
            &self.high * &other.high,
        ];
        products.sort();
        let [low, _, _, high] = products;
        Self { low, high }
    }

    fn power(&self, exponent: u32) -> Self {
        let ends = [&self.low, &self.high].map(|end| end.pow(exponent as i32));
        let [first, second] = ends;
        let crosses_zero = self.low.is_negative() && self.high.is_positive();
        Self {
            low: if exponent.is_multiple_of(2) && crosses_zero {
                Rational::zero()
            } else {
                first.clone().min(second.clone())
            },
            high: first.max(second),
        }
    }

    /// The sign of all its numbers, zero aside.
    pub(super) fn sign(&self) -> Option<Sign> {
        match (self.low.is_negative(), self.high.is_positive()) {
            (false, _) => Some(Sign::Positive),
            (true, false) => Some(Sign::Negative),
            (true, true) => None,
        }
    }

    pub(super) fn excludes_zero(&self) -> bool {
        self.low.is_positive() || self.high.is_negative()
    }

    /// The range of a polynomial, if each of its variables has one.
    pub(super) fn of<'r>(
        polynomial: &Polynomial,
        range: impl Fn(usize) -> Option<&'r Self>,
    ) -> Option<Self> {
        let mut sum = Self::point(Rational::zero());
        for term in polynomial.terms() {
            let mut product = Self::point(term.coefficient);
            for power in term.monomial.powers() {
                product = product.times(&range(power.variable())?.power(power.exponent()));
            }
            sum.low += product.low;
            sum.high += product.high;
        }
        Some(sum)
    }
}

/// A bound on one side of a state. The better is the lesser.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// The state goes no further than this.
    Known(Rational),
    /// It is bounded, by a number that depends on parameters or symbols.
    Finite,
    Unbounded,
}

/// What the domain says of one state: how far it reaches up, and how far its negative does.
#[derive(Clone, Debug)]
pub(super) struct Extent([Reach; 2]);

impl Extent {
    pub(super) fn is_bounded(&self) -> bool {
        !self.0.contains(&Reach::Unbounded)
    }

    pub(super) fn range(&self) -> Option<Range> {
        let [Reach::Known(up), Reach::Known(down)] = &self.0 else {
            return None;
        };
        (-down <= *up).then(|| Range {
            low: -down,
            high: up.clone(),
        })
    }

    /// The sign that it has, zero aside.
    pub(super) fn sign(&self) -> Option<Sign> {
        let stops = |reach: &Reach| matches!(reach, Reach::Known(end) if !end.is_positive());
        match &self.0 {
            [_, down] if stops(down) => Some(Sign::Positive),
            [up, _] if stops(up) => Some(Sign::Negative),
            _ => None,
        }
    }

    fn towards(&mut self, side: Sign) -> &mut Reach {
        &mut self.0[usize::from(side == Sign::Negative)]
    }
}

/// An inequality `Σ slopes[i]·x_i + constant ≥ 0` with rational slopes.
#[derive(Clone, PartialEq)]
struct HalfSpace {
    slopes: Vec<(usize, Rational)>,
    /// `None` if it holds parameters or symbols.
    constant: Option<Rational>,
}

impl HalfSpace {
    fn of(polynomial: &Polynomial, states: usize) -> Option<Self> {
        let mut half = Self {
            slopes: Vec::new(),
            constant: Some(Rational::zero()),
        };
        for (monomial, coefficient) in polynomial.split(|v| v < states) {
            match monomial.powers() {
                [] => half.constant = coefficient.as_constant(),
                [power] if power.exponent() == 1 => {
                    half.slopes
                        .push((power.variable(), coefficient.as_constant()?));
                }
                _ => return None,
            }
        }
        Some(half)
    }

    /// Bounds each state on the side that its slope opposes, by how far the others reach.
    fn narrow(&self, extents: &mut [Extent]) {
        for (state, slope) in &self.slopes {
            let mut room = self.constant.clone().map_or(Reach::Finite, Reach::Known);
            for (other, weight) in self.slopes.iter().filter(|(other, _)| other != state) {
                room = match (room, extents[*other].towards(Sign::of(weight)).clone()) {
                    (Reach::Known(sum), Reach::Known(end)) => {
                        Reach::Known(sum + end * weight.abs())
                    }
                    (first, second) => first.max(second),
                };
            }
            if let Reach::Known(value) = &mut room {
                *value /= slope.abs();
            }

            let own = extents[*state].towards(-Sign::of(slope));
            *own = room.min(own.clone());
        }
    }
}

/// The extent of each state. It may be wider than the truth.
pub(super) fn extents(system: &System, inequalities: &[&Polynomial]) -> Vec<Extent> {
    let states = system.dimension();
    let mut extents = vec![Extent([Reach::Unbounded, Reach::Unbounded]); states];
    for (extent, condition) in extents.iter_mut().zip(system.domain()) {
        if let Some(condition) = condition {
            *extent.towards(-condition.sign()) = Reach::Known(Rational::zero());
        }
    }

    let all = with_sums(inequalities, states);
    let halves: Vec<HalfSpace> = all
        .iter()
        .filter_map(|p| HalfSpace::of(p, states))
        .collect();
    for _ in 0..halves.len().min(2 * states) {
        let before: Vec<[Reach; 2]> = extents.iter().map(|extent| extent.0.clone()).collect();
        for half in &halves {
            half.narrow(&mut extents);
        }
        if extents.iter().map(|extent| &extent.0).eq(&before) {
            break;
        }
    }
    extents
}

/// The inequalities, and some of their positive combinations in which a state cancels.
fn with_sums(inequalities: &[&Polynomial], states: usize) -> Vec<Polynomial> {
    let mut all: Vec<Polynomial> = inequalities.iter().map(|&p| p.clone()).collect();

    for _ in 0..ROUNDS {
        let known = all.clone();
        for (first, second) in known.iter().flat_map(|a| known.iter().map(move |b| (a, b))) {
            if all.len() >= MAX_INEQUALITIES {
                return all;
            }
            for state in first.variables().into_iter().filter(|&v| v < states) {
                let slope = |p: &Polynomial| p.coefficient(&Monomial::power(state, 1));
                if slope(first).is_positive() && slope(second).is_negative() {
                    let ratio = -slope(second) / slope(first);
                    let sum = first.scale(&ratio) + second;
                    if !all.contains(&sum) {
                        all.push(sum);
                    }
                }
            }
        }
    }
    all
}
