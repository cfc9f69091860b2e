//! A smaller system whose solution blows up at the same time. It is found exactly.
//!
//! No enclosure can stay on an invariant subspace that repels. So states that are constant, or
//! constant multiples of each other, are found first. Then the states that nothing depends on, and
//! that cannot blow up by themselves, are left out, since they may be stiff or turn without end.

use blowup_poly::{Budget, Interrupted, Interval, Monomial, Polynomial, Rational, Sign};
use num_traits::{One, Signed, Zero};

use super::signs::kept_signs;
use crate::System;
use crate::validated::field::terms_of;
use crate::validated::subspace::Subspace;

/// The system in the states that are left. Its later variables are the symbols.
pub(super) struct Reduction {
    /// The number that each state has in the whole system.
    pub(super) states: Vec<usize>,
    pub(super) equations: Vec<Polynomial>,
    pub(super) start: Vec<Rational>,
    /// What the domain asks of them.
    pub(super) demands: Vec<Demand>,
}

/// A state of the whole system is in the domain while one that is left has this sign, or is zero as
/// it was at the start.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub(super) state: usize,
    pub(super) place: usize,
    pub(super) side: Sign,
}

/// For each state, the first state of which it is a constant multiple. `None` if it is constant.
type Leaders = Vec<Option<usize>>;

impl Reduction {
    pub(super) fn new(
        system: &System,
        initial: &[Rational],
        constants: &[Interval],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let lumped = Self::lumped(system, initial, budget)?;
        let essential = lumped.essential_states(constants);
        Ok(lumped.within(&essential))
    }

    /// One state for each class of proportional states. The classes start as coarse as can be, and
    /// are split until the equations in each agree.
    fn lumped(system: &System, initial: &[Rational], budget: &Budget) -> Result<Self, Interrupted> {
        let n = system.dimension();
        let mut leaders: Leaders = vec![None; n];
        let equations = loop {
            let equations = equations_under(system, initial, &leaders, budget)?;
            let finer = split(initial, &leaders, &equations);
            if finer == leaders {
                break equations;
            }
            leaders = finer;
        };

        let mut demands = Vec::new();
        for (state, condition) in system.domain().iter().enumerate() {
            if let (Some(condition), Some(leader)) = (condition, leaders[state]) {
                demands.push(Demand {
                    state,
                    place: leader,
                    side: condition.sign() * Sign::of(&multiple(initial, state, leader)),
                });
            }
        }

        let whole = Self {
            states: (0..n).collect(),
            equations,
            start: initial.to_vec(),
            demands,
        };
        Ok(whole.within(&Subspace::new(n, |state| leaders[state] == Some(state))))
    }

    /// The system in some states, on which alone their equations depend.
    fn within(&self, subspace: &Subspace) -> Self {
        let moved = |demand: &Demand| {
            let place = subspace.place(demand.place)?;
            Some(Demand { place, ..*demand })
        };
        Self {
            states: subspace.select(&self.states),
            equations: subspace.restrict(&self.equations),
            start: subspace.select(&self.start),
            demands: self.demands.iter().filter_map(moved).collect(),
        }
    }

    /// The sign that each state starts with. For one at zero, it is the side that the domain asks for.
    pub(super) fn sides(&self) -> Vec<Option<Sign>> {
        let side = |(place, x): (usize, &Rational)| {
            if !x.is_zero() {
                return Some(Sign::of(x));
            }
            let demand = self.demands.iter().find(|demand| demand.place == place);
            demand.map(|demand| demand.side)
        };
        self.start.iter().enumerate().map(side).collect()
    }

    /// All states but the passengers. A state whose sign the domain asks for, and which might
    /// change it, must be watched and is no passenger.
    fn essential_states(&self, constants: &[Interval]) -> Subspace {
        let n = self.states.len();
        let terms = terms_of(&self.equations, n, constants);
        let kept = kept_signs(&terms, &self.sides(), &vec![None; n], |_| false);
        let is_safe = |state: usize| {
            let mut demands = self.demands.iter().filter(|demand| demand.place == state);
            demands.all(|demand| kept[state] == Some(demand.side))
        };

        let mut is_left = vec![true; n];
        loop {
            let blocks = (0..n).filter(|&state| is_left[state]);
            let mut blocks = blocks.map(|state| self.dependents(state, &is_left));
            let passengers =
                blocks.find(|block| block.iter().all(|&i| is_safe(i)) && self.is_tame(block));
            let Some(passengers) = passengers else {
                return Subspace::new(n, |state| is_left[state]);
            };
            for state in passengers {
                is_left[state] = false;
            }
        }
    }

    /// A state, and those of the states that are left which depend on it, however indirectly.
    fn dependents(&self, state: usize, is_left: &[bool]) -> Vec<usize> {
        let mut block = vec![state];
        let mut done = 0;
        while let Some(&source) = block.get(done) {
            for other in (0..is_left.len()).filter(|&other| is_left[other]) {
                if !block.contains(&other) && self.equations[other].degree_in(source) > 0 {
                    block.push(other);
                }
            }
            done += 1;
        }
        block
    }

    /// Whether these states stay bounded for a finite time if the others do: their equations are
    /// affine in them, or there is one, whose highest power is odd with a negative constant factor.
    fn is_tame(&self, block: &[usize]) -> bool {
        let degree = |m: &Monomial| block.iter().map(|&state| m.exponent(state)).sum::<u32>();
        let is_affine = |&state: &usize| self.equations[state].monomials().all(|m| degree(m) <= 1);
        if block.iter().all(is_affine) {
            return true;
        }

        let &[state] = block else {
            return false;
        };
        let coefficients = self.equations[state].coefficients_in(state);
        let highest = coefficients.last().and_then(Polynomial::as_constant);
        self.equations[state].degree_in(state) % 2 == 1 && highest.is_some_and(|a| a.is_negative())
    }
}

/// The factor from a leader to a state of its class. Both start at zero, or neither does.
fn multiple(initial: &[Rational], state: usize, leader: usize) -> Rational {
    if initial[leader].is_zero() {
        return Rational::one();
    }
    &initial[state] / &initial[leader]
}

/// The equations, with each state replaced by its constant value or by a multiple of its leader.
fn equations_under(
    system: &System,
    initial: &[Rational],
    leaders: &Leaders,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    let image = |variable: usize| match leaders.get(variable) {
        None => Polynomial::variable(variable),
        Some(None) => Polynomial::from(initial[variable].clone()),
        Some(&Some(leader)) => {
            Polynomial::from(multiple(initial, variable, leader)) * Polynomial::variable(leader)
        }
    };
    let field = system.field().iter();
    field.map(|f| f.compose_within(image, budget)).collect()
}

/// Splits the classes whose equations disagree.
fn split(initial: &[Rational], leaders: &Leaders, equations: &[Polynomial]) -> Leaders {
    let relative = |state: usize| match &initial[state] {
        value if value.is_zero() => equations[state].clone(),
        value => &equations[state] * Polynomial::from(value.recip()),
    };
    let relative: Vec<Polynomial> = (0..leaders.len()).map(relative).collect();

    let leader = |state: usize| {
        if leaders[state].is_none() && equations[state].is_zero() {
            return None;
        }
        (0..=state).find(|&other| {
            leaders[other] == leaders[state]
                && initial[other].is_zero() == initial[state].is_zero()
                && relative[other] == relative[state]
        })
    };
    (0..leaders.len()).map(leader).collect()
}
