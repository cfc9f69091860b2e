//! Leaves out boundaries that separate no verdicts, when a Lotka–Volterra system has hundreds.
//!
//! On the open orthant the verdict is a function of the boundaries' signs alone. So it can be read off
//! every cell of the full decomposition with no adjacency and no algebra. A boundary goes if the
//! outcome is the same on both sides of each of its arcs.

use std::collections::HashMap;

use blowup_compactify::SignCondition;
use blowup_poly::{Interrupted, Polynomial, Rational, Sign};

use super::refinement::Refinement;
use crate::options::Run;
use crate::proof::check::Guarantee;
use crate::proof::check::minors::{Outcome, minors_of, outcome};
use crate::regions::curve::{Curve, Graphs, in_gap_within};
use crate::regions::exact::projection::cuts;
use crate::regions::filter::Filter;
use crate::regions::membership::omitted::Omitted;
use crate::stage::Stage;

/// Landscapes with up to so many boundaries keep them all.
const MANY: usize = 100;
/// Strips are swept in runs of this many, each with its own memory of outcomes.
const RUN: usize = 2048;

/// Moves the boundaries that separate no verdicts to the refinement's omitted ones, if this module applies.
pub(super) fn prune(refinement: &mut Refinement, run: &Run) -> Result<(), Interrupted> {
    let walls = refinement.boundaries.polynomials();
    if walls.len() <= MANY || run.options.stability || !applies(refinement) {
        return Ok(());
    }
    let Some(table) = factored_minors(refinement, &walls, run)? else {
        return Ok(());
    };

    let species = refinement.prover.problem().system().dimension();
    let outcome_at = |negative: &[bool]| {
        outcome(species, |face, position| {
            table[face][position].is_negative(negative)
        })
    };

    let curves: Vec<Curve> = walls.iter().map(Curve::new).collect();
    let (cuts, _) = cuts(&curves, run)?;
    let starts: Vec<usize> = (0..=cuts.len()).step_by(RUN).collect();
    let found = run.map(Stage::Regions, &starts, |&start| {
        let strips = start..(start + RUN).min(cuts.len() + 1);
        let abscissae = strips.map(|strip| in_gap_within(&cuts, strip, &run.budget));
        let abscissae: Vec<Rational> = abscissae.collect::<Result<_, _>>()?;
        sweep(&curves, &abscissae, outcome_at, run)
    })?;

    // Vertical lines have no arcs in the sweep, so they stay.
    let is_idle =
        |&i: &usize| curves[i].degree() > 0 && found.iter().all(|separating| !separating[i]);
    let idle: Vec<Polynomial> = (0..walls.len())
        .filter(is_idle)
        .map(|i| walls[i].clone())
        .collect();
    for wall in &idle {
        refinement.boundaries.remove(wall);
    }
    refinement.omitted = Omitted::new(&idle);
    Ok(())
}

/// Whether this is a Lotka–Volterra system of over three species on the open orthant, in two parameters.
fn applies(refinement: &Refinement) -> bool {
    let problem = refinement.prover.problem();
    let system = problem.system();
    let is_species =
        |i: usize| system.domain()[i] == Some(SignCondition::Positive) && system.preserves_zero(i);

    refinement.prover.scope().keeps(Guarantee::Equilibria)
        && system.dimension() > 3
        && system.parameter_count() == 2
        && system.constraints().is_empty()
        && system.time_scale().is_constant()
        && (0..system.dimension()).all(is_species)
        && problem.chart().is_lotka_volterra()
}

/// A constant times a product of walls.
struct Minor {
    has_negative_unit: bool,
    walls: Vec<usize>,
}

impl Minor {
    fn is_negative(&self, negative: &[bool]) -> bool {
        self.walls
            .iter()
            .fold(self.has_negative_unit, |sign, &wall| sign ^ negative[wall])
    }
}

/// The minors of each face. `None` if one is zero, or has a repeated factor or one that is no wall.
fn factored_minors(
    refinement: &mut Refinement,
    walls: &[Polynomial],
    run: &Run,
) -> Result<Option<Vec<Vec<Minor>>>, Interrupted> {
    let chart = refinement.prover.problem().chart();
    let faces: Vec<usize> = (0..1 << chart.dimension()).collect();
    let minors = run.map(Stage::Regions, &faces, |&face| {
        minors_of(chart, face, &run.budget)
    })?;
    let places: HashMap<&Polynomial, usize> = walls.iter().zip(0..).collect();

    let mut table = Vec::with_capacity(faces.len());
    for of_face in minors {
        let mut row = Vec::with_capacity(of_face.len());
        for minor in of_face {
            let factors = refinement
                .boundaries
                .factors(&minor.primitive(), &run.budget)?;
            let unit = minor.exact_div(&factors.iter().cloned().product());
            let sign = unit
                .and_then(|unit| unit.as_constant())
                .map(|unit| Sign::of(&unit));
            let walls: Option<Vec<usize>> =
                factors.iter().map(|f| places.get(f).copied()).collect();

            let (Some(Sign::Negative | Sign::Positive), Some(walls)) = (sign, walls) else {
                return Ok(None);
            };
            row.push(Minor {
                has_negative_unit: sign == Some(Sign::Negative),
                walls,
            });
        }
        table.push(row);
    }
    Ok(Some(table))
}

/// One vertical line through the decomposition.
struct Strip {
    /// The wall of each branch, from the top down.
    order: Vec<usize>,
    /// Which walls are negative above all branches.
    top: Vec<bool>,
    /// The outcome in each cell, from the top down.
    outcomes: Vec<Outcome>,
}

/// Which walls have different outcomes on their two sides somewhere over these abscissae.
fn sweep(
    curves: &[Curve],
    abscissae: &[Rational],
    outcome_at: impl Fn(&[bool]) -> Outcome,
    run: &Run,
) -> Result<Vec<bool>, Interrupted> {
    let graphs = Graphs::new(curves);
    let lead = |curve: &Curve| Filter::new(&curve.rows[curve.degree()].to_polynomial(0));
    let leads: Vec<Filter> = curves.iter().map(lead).collect();

    let mut known: HashMap<Vec<bool>, Outcome> = HashMap::new();
    let mut remembered = |negative: &[bool]| match known.get(negative) {
        Some(&outcome) => outcome,
        None => *known
            .entry(negative.to_vec())
            .or_insert(outcome_at(negative)),
    };

    let mut separating = vec![false; curves.len()];
    let mut previous: Option<Strip> = None;
    for x in abscissae {
        run.budget.check()?;

        // Signs above all branches are those of the leading coefficients.
        let is_negative = |lead: &Filter| lead.sign(std::slice::from_ref(x)) == Sign::Negative;
        let mut strip = Strip {
            order: graphs
                .order_within(x, &run.budget)?
                .into_iter()
                .rev()
                .collect(),
            top: leads.iter().map(is_negative).collect(),
            outcomes: Vec::new(),
        };
        let alike = previous.filter(|p| p.order.len() == strip.order.len() && p.top == strip.top);
        strip.descend(alike.as_ref(), &mut remembered);

        for (&wall, sides) in strip.order.iter().zip(strip.outcomes.windows(2)) {
            separating[wall] |= sides[0] != sides[1];
        }
        previous = Some(strip);
    }
    Ok(separating)
}

impl Strip {
    /// Fills in the outcomes. Each branch flips one sign, and a cell that has the signs of the cell
    /// beside it has its outcome too.
    fn descend(&mut self, beside: Option<&Self>, mut outcome_at: impl FnMut(&[bool]) -> Outcome) {
        let mut negative = self.top.clone();
        let mut differs = vec![false; negative.len()];
        let mut differing = 0;

        for depth in 0..=self.order.len() {
            self.outcomes.push(match beside {
                Some(beside) if differing == 0 => beside.outcomes[depth],
                _ => outcome_at(&negative),
            });

            let Some(&wall) = self.order.get(depth) else {
                return;
            };
            negative[wall] ^= true;
            for flipped in beside
                .into_iter()
                .flat_map(|beside| [wall, beside.order[depth]])
            {
                differs[flipped] ^= true;
                differing += if differs[flipped] { 1 } else { -1 };
            }
        }
    }
}
