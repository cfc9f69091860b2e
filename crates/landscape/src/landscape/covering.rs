//! The last resort for grey cells: covers by certificates on the sphere at infinity.
//!
//! Where a cover leaves boxes open, new walls part them from the rest. The space is then decomposed
//! once more, and only the strips between those walls stay grey.

use blowup_poly::{Interrupted, Polynomial};

use super::family::Family;
use super::refinement::{Cells, Refinement};
use crate::boundary::{Boundaries, Condition, Kind};
use crate::error::Error;
use crate::options::{Method, Run};
use crate::proof::answer::Answer;
use crate::proof::check::accepted;
use crate::proof::{Atlas, Fence, Flood, GreyRegion, Prover};
use crate::regions::Arrangement;
use crate::stage::Stage;
use crate::verdict::Verdict;

/// All cells are first covered with boxes of this part of the window, and then with ever finer ones.
/// So a limit on the work widens every strip alike.
const COARSEST: f64 = 1.0 / 4.0;
/// At most so many new walls are added. Fitted curves make the decomposition dear, so they are fewer.
const MAX_FENCES: usize = 32;
const MAX_CURVES: usize = 3;
/// Boxes with several sides stay too coarse for the cells of a finer arrangement than this.
const MAX_CELLS: usize = 1000;

impl Refinement {
    /// Like [`settle`](Self::settle), and then settles the cycles at infinity of the grey cells.
    pub(super) fn settle_with_cycles(
        &mut self,
        family: &Family,
        mut decompose: impl FnMut(&[Polynomial]) -> Result<Option<Arrangement>, Interrupted>,
        run: &Run,
    ) -> Result<Option<Cells>, Error> {
        let Some(mut cells) = self.settle(&mut decompose, run)? else {
            return Ok(None);
        };
        if !run.options.cycles || grey_cells(&cells).is_empty() {
            return Ok(Some(cells));
        }

        let prover = self.prover.clone();
        let strip_width = run.options.strip_width;
        let Some(atlas) = Atlas::new(prover.problem(), &family.windows, strip_width, &run.budget)
        else {
            return Ok(Some(cells));
        };
        if atlas.sides() > 1 && cells.answers.len() > MAX_CELLS {
            return Ok(Some(cells));
        }

        let mut covering = Covering {
            family,
            prover: &prover,
            atlas,
            run,
        };
        let blame = Stage::Cycles.blame();

        let fences = covering.deepen(&mut cells, &mut self.boundaries);
        let fences = fences.map_err(&blame)?;
        if fences.is_empty() || cells.arrangement.method() != Method::Exact {
            return Ok(Some(cells));
        }

        let before = self.boundaries.clone();
        self.admit_fences(fences, run).map_err(&blame)?;
        let Some(mut finer) = self.settle(&mut decompose, run)? else {
            self.boundaries = before;
            return Ok(Some(cells));
        };

        let left_open = covering.cover(&mut finer, &mut self.boundaries, strip_width);
        left_open.map_err(&blame)?;
        Ok(Some(finer))
    }

    /// Adds the fences that gain the most.
    fn admit_fences(&mut self, mut fences: Vec<Fence>, run: &Run) -> Result<(), Interrupted> {
        let gain = |fence: &Fence| fence.gain.unwrap_or_default();
        fences.sort_by(|a, b| gain(b).total_cmp(&gain(a)));

        let before = self.boundaries.len();
        for fence in fences {
            let room = fence.gain.map_or(MAX_FENCES, |_| MAX_CURVES);
            let condition = Condition::new(&fence.polynomial, 0, Kind::Strip);
            let is_new = !self
                .boundaries
                .polynomials()
                .contains(&condition.polynomial);
            if is_new && self.boundaries.len() < before + room {
                self.boundaries.insert(&condition, &run.budget)?;
            }
        }
        Ok(())
    }
}

fn grey_cells(cells: &Cells) -> Vec<usize> {
    let is_grey = |&cell: &usize| {
        let verdict = cells.answers[cell].verdict();
        matches!(
            verdict,
            Verdict::NoDirectionalBlowUp | Verdict::Undetermined
        )
    };
    (0..cells.answers.len()).filter(is_grey).collect()
}

struct Covering<'a> {
    family: &'a Family,
    prover: &'a Prover,
    atlas: Atlas<'a>,
    run: &'a Run,
}

impl Covering<'_> {
    /// Decides the cells that can be covered whole. Returns the walls that the others need.
    fn deepen(
        &mut self,
        cells: &mut Cells,
        boundaries: &mut Boundaries,
    ) -> Result<Vec<Fence>, Interrupted> {
        let strip_width = self.run.options.strip_width;
        let mut width = COARSEST;
        while width > strip_width.max(f64::EPSILON) && !self.atlas.is_spent() {
            self.cover(cells, boundaries, width)?;
            width *= 0.5;
        }

        let mut fences = Vec::new();
        for flood in self.cover(cells, boundaries, strip_width)? {
            fences.extend(self.atlas.fences_for(&flood)?);
        }
        Ok(fences)
    }

    /// Decides the cells that boxes of this width cover whole. Returns the floods of the others.
    fn cover(
        &mut self,
        cells: &mut Cells,
        boundaries: &mut Boundaries,
        width: f64,
    ) -> Result<Vec<Flood>, Interrupted> {
        let signed = (0..self.family.dimension()).filter(|&v| self.family.signs[v].is_some());
        let mut walls: Vec<Polynomial> = signed.map(Polynomial::variable).collect();
        walls.extend(boundaries.polynomials());

        let grey = grey_cells(cells);
        let mut partial = Vec::new();
        for (done, &cell) in grey.iter().enumerate() {
            self.run.report(Stage::Cycles, done, grey.len());
            let region = GreyRegion {
                sample: &cells.arrangement.samples[cell],
                walls: &walls,
                is_unapproachable: cells.answers[cell].verdict() == Verdict::NoDirectionalBlowUp,
            };

            match self.atlas.flood(&region, width)? {
                Some(flood) if flood.is_whole() => {
                    if let Some(answer) = self.proved(&region, flood, boundaries)? {
                        cells.answers[cell] = answer;
                    }
                }
                flood => partial.extend(flood),
            }
        }
        Ok(partial)
    }

    /// The answer that a flood gives, if the checker accepts it, and it needs no further wall.
    fn proved(
        &self,
        region: &GreyRegion,
        flood: Flood,
        boundaries: &mut Boundaries,
    ) -> Result<Option<Answer>, Interrupted> {
        let budget = &self.run.budget;
        let Some(evidence) = self.atlas.evidence(flood) else {
            return Ok(None);
        };
        let Some(proved) = accepted(self.prover.check(region.sample, evidence, budget))? else {
            return Ok(None);
        };

        let missing = boundaries.missing(proved.conditions(), region.sample, budget)?;
        Ok(missing.is_empty().then_some(Answer::Proved(proved)))
    }
}
