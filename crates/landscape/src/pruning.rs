//! Leaves out boundaries that separate no verdicts, when a Lotka–Volterra system has hundreds.
//!
//! By Cramer's rule each face's equilibrium, and each invasion rate, is a quotient of minors. So on the open orthant the
//! verdict is a function of the boundaries' signs alone, and can be read off every cell of the full decomposition with no
//! adjacency and no algebra. A boundary goes if the verdict is the same on both sides of each of its arcs.

use std::collections::HashMap;

use blowup_compactify::{Chart, SignCondition};
use blowup_poly::{Interrupted, Matrix, Polynomial, Rational, Sign};

use crate::options::Run;
use crate::refinement::Refinement;
use crate::regions::curve::{Curve, Graphs, in_gap};
use crate::regions::exact::projection::cuts;
use crate::regions::filter::Filter;
use crate::regions::membership::omitted::Omitted;
use crate::theorems::recurrence::{Community, is_acyclic};
use crate::{Stage, Verdict};

/// Landscapes with up to so many boundaries keep them all.
const MANY: usize = 100;
/// Strips are swept in runs of this many, each with its own memory of verdicts.
const RUN: usize = 2048;

/// A product of boundaries: negative if an odd number of them are, or with `flipped` an even number.
struct Minor {
    flipped: bool,
    walls: Vec<usize>,
}

/// For each set of species, `det A`, then the numerator of each member's coordinate in `A·z = 1`.
struct Minors(Vec<Vec<Minor>>);

fn minors_of(chart: &Chart, face: usize) -> Vec<Polynomial> {
    let members: Vec<usize> = (0..chart.dimension())
        .filter(|i| face >> i & 1 == 1)
        .collect();
    let entry = |i: usize, j: usize| {
        chart.leading_part()[members[i]]
            .derivative(members[i])
            .derivative(members[j])
            * Polynomial::from(if i == j { 1 } else { 2 })
    };
    let with_ones = |column: usize| {
        Matrix::from_fn(members.len(), |i, j| {
            if j + 1 == column {
                Polynomial::one()
            } else {
                entry(i, j)
            }
        })
        .determinant()
    };
    (0..=members.len())
        .map(|column| with_ones(column).rename(|v| v - chart.dimension()))
        .collect()
}

impl Minors {
    fn verdict(&self, species: usize, negative: &[bool]) -> Verdict {
        let is_negative = |minor: &Minor| {
            minor
                .walls
                .iter()
                .fold(minor.flipped, |sign, &wall| sign ^ negative[wall])
        };
        let (mut communities, mut attracting) = (Vec::new(), false);
        for (face, minors) in self.0.iter().enumerate().skip(1) {
            let (determinant, side) = (is_negative(&minors[0]), is_negative(&minors[1]));
            if minors[2..].iter().all(|minor| is_negative(minor) == side) {
                // The invasion rate of j has the sign opposite to j's numerator on the larger face, over a numerator here.
                let invades = |j: &usize| {
                    face >> j & 1 == 0
                        && is_negative(
                            &self.0[face | 1 << j]
                                [1 + (face & ((1 << j) - 1)).count_ones() as usize],
                        ) != side
                };
                let invaders: u32 = (0..species).filter(invades).map(|j| 1 << j).sum();
                if determinant == side && invaders == 0 {
                    return Verdict::BlowUp;
                }
                attracting |= determinant == side;
                communities.push(Community {
                    present: face as u32,
                    invaders,
                });
            }
        }
        if !attracting || is_acyclic(communities) {
            Verdict::NoBlowUp
        } else {
            Verdict::NoDirectionalBlowUp
        }
    }
}

/// One strip: its branches from the bottom up, the signs above them all, and its verdicts from the top down.
struct Strip {
    order: Vec<usize>,
    top: Vec<bool>,
    verdicts: Vec<Verdict>,
}

/// Which walls have different verdicts on their two sides somewhere over these abscissae.
fn sweep(
    curves: &[Curve],
    abscissae: &[Rational],
    verdict: impl Fn(&[bool]) -> Verdict,
) -> Vec<bool> {
    let (graphs, mut separating) = (Graphs::new(curves), vec![false; curves.len()]);
    let leads: Vec<Filter> = curves
        .iter()
        .map(|curve| Filter::new(&curve.rows[curve.degree()].to_polynomial(0)))
        .collect();
    let (mut previous, mut known) = (None::<Strip>, HashMap::new());
    for x in abscissae {
        // Signs above all branches are those of the leading coefficients, and each branch flips one.
        let (order, top): (Vec<usize>, Vec<bool>) = (
            graphs.order(x),
            leads
                .iter()
                .map(|lead| lead.sign(std::slice::from_ref(x)) == Sign::Negative)
                .collect(),
        );
        let before = previous
            .as_ref()
            .filter(|before| before.order.len() == order.len() && before.top == top);
        let (mut negative, mut difference, mut differing, mut verdicts) =
            (top.clone(), vec![false; curves.len()], 0, Vec::new());
        for depth in 0..=order.len() {
            verdicts.push(match before.filter(|_| differing == 0) {
                Some(before) => before.verdicts[depth],
                None => *known
                    .entry(negative.clone())
                    .or_insert_with(|| verdict(&negative)),
            });
            let Some(place) = order.len().checked_sub(depth + 1) else {
                break;
            };
            negative[order[place]] ^= true;
            for wall in before
                .into_iter()
                .flat_map(|before| [order[place], before.order[place]])
            {
                difference[wall] ^= true;
                differing += if difference[wall] { 1 } else { -1 };
            }
        }
        order
            .iter()
            .rev()
            .zip(verdicts.windows(2))
            .for_each(|(&wall, sides)| separating[wall] |= sides[0] != sides[1]);
        previous = Some(Strip {
            order,
            top,
            verdicts,
        });
    }
    separating
}

/// Moves the boundaries that separate no verdicts to the refinement's omitted ones, if this module applies.
pub(crate) fn prune(refinement: &mut Refinement, run: &Run) -> Result<(), Interrupted> {
    let (analysis, walls) = (refinement.analysis(), refinement.boundaries.polynomials());
    let (system, chart, n) = (
        &analysis.system,
        analysis.chart.clone(),
        analysis.system.dimension(),
    );
    let kolmogorov = (0..n)
        .all(|i| system.domain()[i] == Some(SignCondition::Positive) && system.preserves_zero(i));
    let plain = system.parameter_count() == 2
        && system.constraints().is_empty()
        && system.time_scale().is_constant()
        && !run.options.stability;
    if walls.len() <= MANY
        || n <= 3
        || !(analysis.exhaustive && plain && kolmogorov && chart.is_lotka_volterra())
    {
        return Ok(());
    }
    let (mut table, places): (_, HashMap<&Polynomial, usize>) =
        (Vec::new(), walls.iter().zip(0..).collect());
    for minors in run.map(Stage::Regions, &(0..1 << n).collect::<Vec<_>>(), |&face| {
        Ok(minors_of(&chart, face))
    })? {
        let mut row = Vec::new();
        for minor in minors {
            let factors = refinement
                .boundaries
                .factors(&minor.primitive(), &run.budget)?;
            let unit = minor
                .exact_div(&factors.iter().cloned().product())
                .and_then(|unit| unit.as_constant())
                .map(|unit| Sign::of(&unit));
            let walls: Option<Vec<usize>> = factors
                .iter()
                .map(|factor| places.get(factor).copied())
                .collect();
            // A minor that is zero, or has a repeated factor, is not of the general kind that this argument needs.
            let (Some(sign @ (Sign::Negative | Sign::Positive)), Some(walls)) = (unit, walls)
            else {
                return Ok(());
            };
            row.push(Minor {
                flipped: sign == Sign::Negative,
                walls,
            });
        }
        table.push(row);
    }
    let (minors, curves): (_, Vec<Curve>) = (Minors(table), walls.iter().map(Curve::new).collect());
    let (cuts, _) = cuts(&curves, run)?;
    let runs: Vec<usize> = (0..=cuts.len()).step_by(RUN).collect();
    let found = run.map(Stage::Regions, &runs, |&start| {
        let abscissae: Vec<_> = (start..(start + RUN).min(cuts.len() + 1))
            .map(|strip| in_gap(&cuts, strip))
            .collect();
        Ok(sweep(&curves, &abscissae, |negative| {
            minors.verdict(n, negative)
        }))
    })?;
    // Vertical lines have no arcs in the sweep, so they stay.
    let is_idle =
        |&i: &usize| curves[i].degree() > 0 && found.iter().all(|separating| !separating[i]);
    let idle: Vec<Polynomial> = (0..walls.len())
        .filter(is_idle)
        .map(|i| walls[i].clone())
        .collect();
    idle.iter()
        .for_each(|wall| refinement.boundaries.remove(wall));
    refinement.omitted = Omitted::new(&idle);
    Ok(())
}
