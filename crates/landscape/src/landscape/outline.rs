//! Proofs with parameters, found once, that answer many single points.
//!
//! They are those of a landscape, with only the cheap searches and no merging. It is given up if it would not be small.

use blowup_compactify::Model;
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};
use num_traits::Zero;

use super::family::family_of;
use super::refinement::{Cells, Refinement};
use crate::options::Run;
use crate::proof::{Lemmas, Prover, Split};
use crate::regions::cylindrical::Effort;
use crate::regions::{Arrangement, Membership};
use crate::verdict::Verdict;

const MAX_PARAMETERS: usize = 2;
/// The most equilibria at infinity that a dense field of the same size has.
const MAX_EQUILIBRIA: f64 = 15.0;
/// The highest degree of a discriminant, and of all boundaries together.
const MAX_DEGREE: usize = 16;
const MAX_TOTAL_DEGREE: u32 = 48;
const MAX_CELLS: usize = 100;

/// The cells of an exact decomposition, each with a verdict that is proved on all of it.
#[derive(Debug)]
pub(crate) struct Outline {
    cells: Cells,
    signs: Vec<Option<Sign>>,
    for_points: Prover,
}

impl Outline {
    /// Whether the model is small, and has nothing that can fail at a single point but its poles.
    pub(crate) fn suits(model: &Model) -> bool {
        if model.require_system().is_err() || !model.symbols().is_empty() {
            return false;
        }

        let system = model.system();
        let states = system.dimension();
        let monomials = system.field().iter().flat_map(Polynomial::monomials);
        let in_states = monomials.map(|m| m.retain(|v| v < states).degree());
        let degree = f64::from(in_states.max().unwrap_or(0).max(2));
        let equilibria = (degree.powf(states as f64) - 1.0) / (degree - 1.0);

        (1..=MAX_PARAMETERS).contains(&model.axes().len())
            && system.constraints().is_empty()
            && equilibria.round() <= MAX_EQUILIBRIA
    }

    /// For a model that [`suits`](Self::suits). `None` if it is past a limit, of its own or of the run.
    pub(crate) fn of(model: &Model, run: &Run) -> Option<Self> {
        let brief = run.options.brief();
        let run = &Run {
            options: brief.clone().with_cycles(false),
            budget: run.budget.clone().with_degree(MAX_DEGREE),
        };
        let family = family_of(model).ok()?;

        let if_small = |walls: &[Polynomial]| {
            if walls.iter().map(Polynomial::degree).sum::<u32>() > MAX_TOTAL_DEGREE {
                return Ok(None);
            }
            let found = Arrangement::exact(walls, &family.signs, Effort::Affordable, run)?;
            Ok(found.filter(|arrangement| arrangement.samples.len() <= MAX_CELLS))
        };
        let mut refinement = Refinement::new(&family, run).ok()?;
        let cells = refinement.settle(if_small, run).ok()??;

        let problem = family.subject.problem(&run.budget).ok()?;
        Some(Self {
            cells,
            signs: family.signs,
            for_points: Prover::for_points(problem, Split::of(&brief)),
        })
    }

    /// `blow-up` or `no-blow-up`, if one is proved at a point whose parameters have their signs.
    pub(crate) fn verdict(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Verdict>, Interrupted> {
        budget.check()?;
        let mut coordinates = self.signs.iter().zip(point);
        if coordinates.any(|(sign, value)| sign.is_some() && value.is_zero()) {
            return Ok(None);
        }
        let Ok(Membership::Region(cell)) = self.cells.arrangement.locate(point) else {
            return Ok(None);
        };

        let answer = &self.cells.answers[cell];
        let verdict = match answer.verdict() {
            // A certificate may hold on a part of a grey cell.
            Verdict::NoDirectionalBlowUp => {
                let (grey, lemmas) = (answer.clone(), Lemmas::default());
                self.for_points
                    .prove_further(point, grey, &lemmas, budget)?
                    .verdict()
            }
            verdict => verdict,
        };
        Ok(verdict.is_final().then_some(verdict))
    }
}
