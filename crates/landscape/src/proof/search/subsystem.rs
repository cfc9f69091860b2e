//! Looks for planes inside a system with more states: closed pairs of states, and invariant planes.

use blowup_compactify::{StateIndex, System};
use blowup_elim::{Error, finite, real_solutions};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational};

use super::certificate;
use super::context::{Context, Derived, Proposal};
use crate::proof::check::{Proved, Site, closed_pair, composed, on_plane, others_stay_inside};
use crate::proof::evidence::{Cascade, Evidence, InvariantPlane, Pair};
use crate::verdict::Verdict;

/// Larger systems are searched only for closed pairs, which can be read off.
const MAX_STATES_FOR_PLANES: usize = 12;
/// Planes in general position are solved for if the states times the degree are at most this.
const MAX_SIZE_FOR_SOLVING: usize = 12;

/// A system of two states.
#[derive(Debug)]
pub(super) struct Planar {
    states: [StateIndex; 2],
    derived: Derived,
}

/// A planar system on a graph.
#[derive(Debug)]
pub(super) struct Plane {
    graph: Vec<Polynomial>,
    flow: Planar,
}

impl Planar {
    fn new(site: Site, states: [StateIndex; 2], system: System) -> Result<Self, Interrupted> {
        Ok(Self {
            states,
            derived: Derived::new(site, &system)?,
        })
    }

    fn pair(&self, proved: &Proved) -> Pair {
        Pair {
            states: self.states,
            evidence: Box::new(proved.evidence().clone()),
        }
    }
}

/// Blow-up in a closed pair, or a cascade that starts from those with none.
pub(crate) fn closed(context: &Context) -> Proposal {
    let site = context.site();
    if site.system().dimension() <= 2 {
        return Ok(None);
    }

    let mut bounded = vec![false; site.system().dimension()];
    let mut pairs = Vec::new();
    for planar in context
        .toolbox
        .closed_pairs
        .get_or_make(|| closed_pairs(site))?
    {
        let Some(proved) = context.prove_derived(&planar.derived)? else {
            continue;
        };

        if proved.verdict() == Verdict::NoBlowUp {
            pairs.push(planar.pair(&proved));
            for state in planar.states {
                bounded[state.position()] = true;
            }
        } else if others_stay_inside(site.system(), planar.states)
            && let Some(proved) = context.propose(Evidence::Driver(planar.pair(&proved)))?
        {
            return Ok(Some(proved));
        }
    }

    if pairs.is_empty() {
        return Ok(None);
    }
    match certificate::steps_from(context, &bounded)? {
        Some(steps) => context.propose(Evidence::Cascade(Cascade { pairs, steps })),
        None => Ok(None),
    }
}

/// The pairs in which one state at least depends on the other. Any other is two systems of one state.
fn closed_pairs(site: Site) -> Result<Vec<Planar>, Interrupted> {
    let system = site.system();
    let mut found: Vec<Planar> = Vec::new();

    for (state, equation) in system.field().iter().enumerate() {
        let mut others = equation.variables();
        others.retain(|&v| v != state && v < system.dimension());
        let Some(&other) = others.first() else {
            continue;
        };

        let states = [state.min(other), state.max(other)].map(StateIndex::new);
        if found.iter().all(|known| known.states != states)
            && let Some(subsystem) = closed_pair(system, states)
        {
            found.push(Planar::new(site, states, subsystem)?);
        }
    }
    Ok(found)
}

/// Blow-up on an invariant plane.
pub(crate) fn planes(context: &Context) -> Proposal {
    let site = context.site();
    if !(3..=MAX_STATES_FOR_PLANES).contains(&site.system().dimension()) {
        return Ok(None);
    }

    for plane in context
        .toolbox
        .planes
        .get_or_make(|| invariant_planes(site))?
    {
        if let Some(proved) = context.prove_blow_up(&plane.flow.derived)?
            && let Some(proved) = context.propose(Evidence::InvariantPlane(InvariantPlane {
                graph: plane.graph.clone(),
                pair: plane.flow.pair(&proved),
            }))?
        {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

fn invariant_planes(site: Site) -> Result<Vec<Plane>, Interrupted> {
    let system = site.system();
    let count = system.dimension();
    let of_states = |p: &Polynomial| {
        p.monomials()
            .map(|m| m.retain(|v| v < count).degree())
            .max()
    };
    let degree = system
        .field()
        .iter()
        .filter_map(of_states)
        .max()
        .unwrap_or(0);

    let mut planes = Vec::new();
    for second in 0..count {
        for first in 0..second {
            let states = [first, second].map(StateIndex::new);
            let mut graphs = vec![affine_graph(count, [first, second], |_| Polynomial::zero())];
            if count <= 4 && count * degree as usize <= MAX_SIZE_FOR_SOLVING {
                graphs.extend(solved_graphs(system, [first, second], site.budget)?);
            }
            graphs.dedup();

            for graph in graphs {
                if let Some(flow) = on_plane(system, states, &graph, site.budget)? {
                    let flow = Planar::new(site, states, flow)?;
                    planes.push(Plane { graph, flow });
                }
            }
        }
    }
    Ok(planes)
}

/// The graph on which each other state is `a·first + b·second + c`, with the next three coefficients.
fn affine_graph(
    count: usize,
    pair: [usize; 2],
    coefficient: impl Fn(usize) -> Polynomial,
) -> Vec<Polynomial> {
    let [first, second] = pair.map(Polynomial::variable);
    let mut graph = Vec::with_capacity(count);
    let mut next = 0;

    for state in 0..count {
        if pair.contains(&state) {
            graph.push(Polynomial::variable(state));
        } else {
            graph.push(
                coefficient(next) * &first
                    + coefficient(next + 1) * &second
                    + coefficient(next + 2),
            );
            next += 3;
        }
    }
    graph
}

/// The affine graphs with rational coefficients that are invariant for all parameters. Of a family,
/// a member with many zeros is taken.
fn solved_graphs(
    system: &System,
    pair: [usize; 2],
    budget: &Budget,
) -> Result<Vec<Vec<Polynomial>>, Interrupted> {
    let count = system.dimension();
    let first_unknown = system.variable_count();
    let unknowns = 3 * (count - 2);
    let general = affine_graph(count, pair, |i| Polynomial::variable(first_unknown + i));

    let mut must_vanish = system.constraints().to_vec();
    for (state, value) in general.iter().enumerate() {
        must_vanish.push(system.derivative(&(Polynomial::variable(state) - value)));
    }
    let mut equations = Vec::new();
    for polynomial in &must_vanish {
        let coefficients = composed(polynomial, &general, budget)?.split(|v| v < first_unknown);
        equations.extend(
            coefficients
                .values()
                .map(|c| c.rename(|v| v - first_unknown)),
        );
    }

    for zeroed in (0..unknowns).rev().map(Some).chain([None]) {
        match real_solutions(&equations, unknowns, budget) {
            Err(Error::Continuum) => equations.extend(zeroed.map(Polynomial::variable)),
            outcome => {
                let solutions = finite(outcome)?.unwrap_or_default();
                let graph =
                    |point: &[Rational]| affine_graph(count, pair, |i| point[i].clone().into());
                return Ok(solutions
                    .iter()
                    .filter_map(|s| s.as_rational())
                    .map(graph)
                    .collect());
            }
        }
    }
    Ok(Vec::new())
}
