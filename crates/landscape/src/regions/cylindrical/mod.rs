//! The components of the complement of irreducible hypersurfaces in any dimension, exactly, by an
//! open cylindrical decomposition with adjacency. `docs/decomposition.md` has the proof.
//!
//! The variables fall into groups that no wall links. Each group is decomposed alone, and the
//! components are the products of the groups' components.

mod cells;
mod chart;
mod cost;
mod crossing;
#[cfg(any(test, feature = "serde"))]
mod data;
mod effort;
mod gaps;
mod group;
mod lifting;
mod orders;
mod part;
mod piece;
mod projection;
mod scaling;
#[cfg(test)]
mod tests;
mod tower;

use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};

use crate::options::Run;
use crate::point::Sample;
use crate::regions::Neighbours;
use crate::stage::Stage;
use chart::Chart;
#[cfg(any(test, feature = "serde"))]
pub(crate) use data::DecompositionData;
pub(crate) use effort::Effort;
use effort::{Ledger, Stop};
use group::Group;
use lifting::Foundation;
use part::Part;
use piece::Piece;
use projection::Plan;

/// The samples of all components hold at most this many numbers, which take about two gigabytes.
const MAX_COORDINATES: usize = 1 << 24;
/// The memory that a sample's coordinate takes, with its share of the neighbours.
const BYTES_PER_COORDINATE: usize = 128;

/// The connected components into which some walls cut a part of real space.
#[derive(Debug)]
pub(crate) struct Decomposition {
    part: Part,
    /// A component's index has one digit for each piece, and the last piece's varies fastest.
    pieces: Vec<Piece>,
    samples: Vec<Sample>,
    neighbours: Vec<Neighbours>,
}

impl Decomposition {
    /// Decomposes the part of space where each variable has its strict sign, if it is given one.
    /// The walls are distinct, irreducible and primitive, in the variables `0..signs.len()`.
    ///
    /// `None` says that the work is not affordable, and never comes with [`Effort::Unlimited`].
    pub(crate) fn compute(
        walls: &[Polynomial],
        signs: &[Option<Sign>],
        effort: Effort,
        run: &Run,
    ) -> Result<Option<Self>, Interrupted> {
        debug_assert!(!signs.contains(&Some(Sign::Zero)));
        debug_assert!(walls.iter().all(|w| w.variable_bound() <= signs.len()));
        run.report(Stage::Regions, 0, 0);

        let part = Part::new(signs);
        let pieces = match pieces(walls, &part, effort, run) {
            Ok(pieces) => pieces,
            Err(Stop::Unaffordable) => return Ok(None),
            Err(Stop::Interrupted(cause)) => return Err(cause),
        };

        Self::product(part, pieces, &run.budget).map(Some)
    }

    /// One simple rational point in each component.
    pub(crate) fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// Each pair of components that share a piece of codimension one of a wall, once and in
    /// increasing order, with the lower index first.
    pub(crate) fn neighbours(&self) -> &[Neighbours] {
        &self.neighbours
    }

    /// The component of a point, unless it is on a wall or outside the part.
    pub(crate) fn locate(&self, point: &[Rational]) -> Option<usize> {
        if !self.part.contains(point) {
            return None;
        }

        let mut component = 0;
        for piece in &self.pieces {
            component = component * piece.samples.len() + piece.locate(point)?;
        }
        Some(component)
    }

    /// All that [`from_data`](Self::from_data) needs, beside the walls and the signs.
    #[cfg(any(test, feature = "serde"))]
    pub(crate) fn to_data(&self) -> DecompositionData {
        DecompositionData::new(&self.pieces)
    }

    /// Restores a decomposition without projecting or lifting. The error says what is malformed.
    #[cfg(any(test, feature = "serde"))]
    pub(crate) fn from_data(
        data: DecompositionData,
        walls: &[Polynomial],
        signs: &[Option<Sign>],
    ) -> Result<Self, &'static str> {
        let part = Part::new(signs);
        let pieces = data.into_pieces(walls, &part)?;

        Self::product(part, pieces, &Budget::unlimited()).map_err(|_| "there are too many regions")
    }

    fn product(part: Part, pieces: Vec<Piece>, budget: &Budget) -> Result<Self, Interrupted> {
        let count = component_count(&pieces);
        let coordinates = count.saturating_mul(part.dimension());
        if coordinates > MAX_COORDINATES {
            return Err(Interrupted::Memory);
        }
        budget.admit_table(coordinates * BYTES_PER_COORDINATE)?;

        let mut samples = vec![Sample(part.simplest_point()); count];
        let mut neighbours = Vec::new();
        let mut stride = count;
        for piece in &pieces {
            let period = stride;
            stride /= piece.samples.len();

            for (component, sample) in samples.iter_mut().enumerate() {
                budget.check()?;
                let own = &piece.samples[component % period / stride];
                for (&variable, value) in piece.group.variables.iter().zip(own) {
                    sample.0[variable] = value.clone();
                }
            }

            for first in (0..count).filter(|component| component % period < stride) {
                budget.check()?;
                neighbours.extend(piece.neighbours.iter().map(|pair| Neighbours {
                    regions: pair.regions.map(|region| first + region * stride),
                    wall: pair.wall,
                }));
            }
        }
        neighbours.sort_unstable();

        Ok(Self {
            part,
            pieces,
            samples,
            neighbours,
        })
    }
}

/// Decomposes each group. All are planned first, so that a refusal comes before the dear steps.
fn pieces(
    walls: &[Polynomial],
    part: &Part,
    effort: Effort,
    run: &Run,
) -> Result<Vec<Piece>, Stop> {
    let mut ledger = Ledger::new(effort);

    let mut charts = Vec::new();
    for group in Group::independent(walls, part) {
        charts.push(Chart::choose(&group, &mut ledger, &run.budget)?);
    }

    let mut plans = Vec::new();
    for chart in &charts {
        plans.push(Plan::new(&chart.group, &mut ledger, run)?);
    }

    let mut towers = Vec::new();
    for plan in plans {
        towers.push(plan.finish(run)?);
    }

    let mut foundations = Vec::new();
    for tower in &towers {
        foundations.push(Foundation::new(tower, &mut ledger, run)?);
    }

    let mut pieces = Vec::new();
    for (foundation, chart) in foundations.into_iter().zip(&charts) {
        let group = Group::new(foundation.tower.variables.clone(), walls, part);
        let chart = Chart::replay(&group, &chart.replacements());
        let chart = chart.expect("the order of the variables does not matter to a chart");

        pieces.push(Piece::compute(group, chart, foundation, &mut ledger, run)?);
        ledger.admit_components(component_count(&pieces))?;
    }
    Ok(pieces)
}

fn component_count(pieces: &[Piece]) -> usize {
    let counts = pieces.iter().map(|piece| piece.samples.len());
    counts.fold(1, usize::saturating_mul)
}
