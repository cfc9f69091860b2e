//! `invariant-plane` and `subsystem`: what two states show about a system with more.

use std::collections::BTreeSet;

use blowup_compactify::{SignCondition, StateIndex, System};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Sign};

use super::conclusion::Conclusion;
use super::derived::{check_for, composed};
use super::failure::{Failure, given, require};
use super::growth_certificate;
use super::problem::Site;
use super::young::definite_sign;
use crate::proof::evidence::{Cascade, InvariantPlane, Pair};
use crate::verdict::Verdict;

const BLOWS_UP: &str = "some solution of the two states blows up";

/// The system of two states, if their equations hold no other.
fn of_two(system: &System, states: [StateIndex; 2], equations: [&Polynomial; 2]) -> Option<System> {
    let positions = states.map(StateIndex::position);
    let renumbered = |variable: usize| match variable.checked_sub(system.dimension()) {
        Some(parameter) => Some(2 + parameter),
        None => positions.iter().position(|&state| state == variable),
    };

    let mut field = Vec::new();
    for equation in equations {
        if !equation
            .variables()
            .into_iter()
            .all(|v| renumbered(v).is_some())
        {
            return None;
        }
        field.push(equation.rename(|v| renumbered(v).unwrap_or(v)));
    }
    let domain = positions.map(|state| system.domain()[state]);
    Some(system.with_states(field, domain.to_vec()))
}

fn are_two_states(system: &System, [first, second]: [StateIndex; 2]) -> bool {
    first.position() < second.position() && second.position() < system.dimension()
}

/// The system of two states whose equations hold no other.
pub(crate) fn closed_pair(system: &System, states: [StateIndex; 2]) -> Option<System> {
    if !are_two_states(system, states) {
        return None;
    }
    of_two(
        system,
        states,
        states.map(|s| &system.field()[s.position()]),
    )
}

/// The flow on a graph over two states, if the graph is invariant and lies in the domain.
pub(crate) fn on_plane(
    system: &System,
    states: [StateIndex; 2],
    graph: &[Polynomial],
    budget: &Budget,
) -> Result<Option<System>, Interrupted> {
    if !are_two_states(system, states) || graph.len() != system.dimension() {
        return Ok(None);
    }
    let [first, second] = states.map(StateIndex::position);
    let is_of_the_two = |p: &Polynomial| p.variables().iter().all(|&v| v == first || v == second);
    let is_itself = |state: usize| graph[state] == Polynomial::variable(state);
    if !is_itself(first) || !is_itself(second) || !graph.iter().all(is_of_the_two) {
        return Ok(None);
    }

    for (state, value) in graph.iter().enumerate() {
        let off_the_graph = Polynomial::variable(state) - value;
        let is_invariant = composed(&system.derivative(&off_the_graph), graph, budget)?.is_zero();
        let is_inside = system.domain()[state].is_none_or(|c| always_meets(system, value, c));
        if !is_invariant || !is_inside {
            return Ok(None);
        }
    }
    for constraint in system.constraints() {
        if !composed(constraint, graph, budget)?.is_zero() {
            return Ok(None);
        }
    }

    let rate = |state: usize| composed(&system.field()[state], graph, budget);
    Ok(of_two(system, states, [&rate(first)?, &rate(second)?]))
}

/// Whether the signs of its terms show that a polynomial meets a condition all over the domain.
fn always_meets(system: &System, polynomial: &Polynomial, condition: SignCondition) -> bool {
    let never_vanishes = |monomial: &Monomial| {
        let mut powers = monomial.powers().iter();
        powers.all(|power| system.domain()[power.variable()].is_some_and(SignCondition::is_strict))
    };
    has_terms_of_sign(system, polynomial, condition.sign())
        && (!condition.is_strict() || polynomial.monomials().any(never_vanishes))
}

/// Whether no term of a polynomial ever has the opposite sign on the domain.
fn has_terms_of_sign(system: &System, polynomial: &Polynomial, sign: Sign) -> bool {
    polynomial.terms().all(|term| {
        let is_of_states = term.monomial.retain(|v| v < system.dimension()) == term.monomial;
        is_of_states
            && definite_sign(system, &term.monomial) == Some(sign * Sign::of(&term.coefficient))
    })
}

pub(super) fn check_plane(site: Site, plane: &InvariantPlane) -> Result<Conclusion, Failure> {
    let flow = given(
        on_plane(site.system(), plane.pair.states, &plane.graph, site.budget)?,
        "the plane is invariant, and lies in the domain and on the constraints",
    )?;
    let conclusion = check_for(site, flow, &plane.pair.evidence)?;
    require(conclusion.verdict.blows_up(), BLOWS_UP)?;
    Ok(conclusion)
}

fn check_pair(site: Site, pair: &Pair) -> Result<Conclusion, Failure> {
    let subsystem = given(
        closed_pair(site.system(), pair.states),
        "the equations of the two states hold no other",
    )?;
    check_for(site, subsystem, &pair.evidence)
}

/// A solution of the two states is part of one of the model, for as long as the others exist.
pub(super) fn check_driver(site: Site, pair: &Pair) -> Result<Conclusion, Failure> {
    let conclusion = check_pair(site, pair)?;
    require(conclusion.verdict.blows_up(), BLOWS_UP)?;

    let system = site.system();
    require(system.constraints().is_empty(), "there is no constraint")?;
    require(
        others_stay_inside(system, pair.states),
        "no other state can leave the domain",
    )?;
    require(
        others_follow(system, pair.states, conclusion.verdict),
        "the other states follow in blocks, each linear in its own states or, after a direction, \
         a single state",
    )?;
    Ok(conclusion)
}

fn others(system: &System, pair: [StateIndex; 2]) -> BTreeSet<usize> {
    let all = 0..system.dimension();
    all.filter(|&state| !pair.contains(&StateIndex::new(state)))
        .collect()
}

/// Whether the rate of each other restricted state never points outwards on its face.
pub(crate) fn others_stay_inside(system: &System, pair: [StateIndex; 2]) -> bool {
    others(system, pair).into_iter().all(|state| {
        system.domain()[state].is_none_or(|condition| {
            let feed = system.field()[state].with_zeros(|v| v == state);
            has_terms_of_sign(system, &feed, condition.sign())
        })
    })
}

/// Whether no other states can blow up first in an unknown manner.
fn others_follow(system: &System, pair: [StateIndex; 2], verdict: Verdict) -> bool {
    let mut open = others(system, pair);

    while !open.is_empty() {
        let mut blocks = open.iter().map(|&state| upstream(system, state, &open));
        let is_tame = |block: &BTreeSet<usize>| {
            let mut terms = block
                .iter()
                .flat_map(|&state| system.field()[state].monomials());
            let is_linear = terms.all(|m| m.retain(|v| block.contains(&v)).degree() <= 1);
            is_linear || block.len() == 1 && verdict == Verdict::BlowUp
        };
        let Some(block) = blocks.find(is_tame) else {
            return false;
        };
        open.retain(|state| !block.contains(state));
    }
    true
}

/// A state, with all among the open ones that its solution depends on.
fn upstream(system: &System, state: usize, open: &BTreeSet<usize>) -> BTreeSet<usize> {
    let mut found = BTreeSet::from([state]);
    let mut pending = vec![state];
    while let Some(next) = pending.pop() {
        for variable in system.field()[next].variables() {
            if open.contains(&variable) && found.insert(variable) {
                pending.push(variable);
            }
        }
    }
    found
}

/// The states of a pair with no blow-up are bounded on finite intervals, as after a step of a cascade.
pub(super) fn check_cascade(site: Site, cascade: &Cascade) -> Result<Conclusion, Failure> {
    let mut bounded = vec![false; site.system().dimension()];
    let mut conditions = Vec::new();

    for pair in &cascade.pairs {
        let conclusion = check_pair(site, pair)?;
        require(
            conclusion.verdict == Verdict::NoBlowUp,
            "no solution of the two states blows up",
        )?;
        conditions.extend(conclusion.conditions);
        for state in pair.states {
            bounded[state.position()] = true;
        }
    }

    let mut conclusion = growth_certificate::check_from(site, bounded, &cascade.steps)?;
    conclusion.conditions.extend(conditions);
    Ok(conclusion)
}
