//! Merges the cells on the two sides of a wall that only cuts a proof into cases.
//!
//! A region claims its verdict at every point. So such a wall goes only if that verdict is proved on
//! the wall too: by a proof that does not depend on the wall, or by the wall's own strata.

use blowup_poly::{Budget, Interrupted, Polynomial};

use super::family::Family;
use super::refinement::{Cells, Refinement};
use super::region::{Ground, Region};
use super::strata::{Stratum, Survey};
use super::walls::with_hyperplanes;
use crate::error::Error;
use crate::options::{Method, Run};
use crate::proof::answer::Finding;
use crate::regions::cylindrical::Effort;
use crate::regions::{Arrangement, Membership};
use crate::stage::Stage;
use crate::verdict::Verdict;

/// The regions between the walls that stay.
pub(super) struct Merged {
    pub(super) arrangement: Arrangement,
    pub(super) regions: Vec<Region>,
    /// For each wall of the refinement, whether it stays.
    pub(super) is_listed: Vec<bool>,
}

/// An arrangement of some of the walls, with the cells that make up each of its regions.
struct Coarsening {
    arrangement: Arrangement,
    cells: Vec<Vec<usize>>,
}

pub(super) fn merge(
    family: &Family,
    refinement: &mut Refinement,
    cells: Cells,
    run: &Run,
) -> Result<Merged, Error> {
    let merger = Merger {
        walls: refinement.boundaries.polynomials(),
        family,
        cells,
        run,
    };
    let blame = Stage::Regions.blame();

    let is_real = merger.real_walls(refinement);
    let Some(coarse) = merger.coarsen(&is_real).map_err(&blame)? else {
        return Ok(merger.unmerged());
    };

    let is_listed = merger.walls_that_stay(refinement, &is_real, &coarse)?;
    if is_listed == is_real {
        return Ok(merger.merged(coarse, is_listed));
    }
    match merger.coarsen(&is_listed).map_err(&blame)? {
        Some(coarse) => Ok(merger.merged(coarse, is_listed)),
        None => Ok(merger.unmerged()),
    }
}

struct Merger<'a> {
    family: &'a Family,
    walls: Vec<Polynomial>,
    cells: Cells,
    run: &'a Run,
}

impl Merger<'_> {
    fn verdict(&self, cell: usize) -> Verdict {
        self.cells.answers[cell].verdict()
    }

    /// For each wall, whether the chart has it or it separates verdicts. A numerical method does not
    /// prove that a wall separates none.
    fn real_walls(&self, refinement: &Refinement) -> Vec<bool> {
        if self.cells.arrangement.method() != Method::Exact {
            return vec![true; self.walls.len()];
        }

        let walls = self.walls.iter();
        let mut is_real: Vec<bool> = walls.map(|wall| refinement.is_of_the_chart(wall)).collect();
        for pair in &self.cells.arrangement.neighbours {
            let [first, second] = pair.regions;
            is_real[pair.wall] |= self.verdict(first) != self.verdict(second);
        }
        is_real
    }

    /// `None` if all walls are kept, or the decomposition is not affordable.
    fn coarsen(&self, is_kept: &[bool]) -> Result<Option<Coarsening>, Interrupted> {
        let kept = self
            .walls
            .iter()
            .zip(is_kept)
            .filter(|(_, is_kept)| **is_kept);
        let kept: Vec<Polynomial> = kept.map(|(wall, _)| wall.clone()).collect();
        if kept.len() == self.walls.len() {
            return Ok(None);
        }

        let signs = &self.family.signs;
        let Some(arrangement) = Arrangement::exact(&kept, signs, Effort::Affordable, self.run)?
        else {
            return Ok(None);
        };

        let mut cells = vec![Vec::new(); arrangement.samples.len()];
        for (cell, sample) in self.cells.arrangement.samples.iter().enumerate() {
            self.run.budget.check()?;
            let Ok(Membership::Region(region)) = arrangement.locate(sample) else {
                unreachable!("a cell's sample lies on no wall");
            };
            cells[region].push(cell);
        }
        debug_assert!(cells.iter().all(|of_region| {
            let mut verdicts = of_region.iter().map(|&cell| self.verdict(cell));
            verdicts.all(|verdict| verdict == self.verdict(of_region[0]))
        }));
        Ok(Some(Coarsening { arrangement, cells }))
    }

    /// The real walls, and those on which the verdict of the region around them is not proved.
    fn walls_that_stay(
        &self,
        refinement: &mut Refinement,
        is_real: &[bool],
        coarse: &Coarsening,
    ) -> Result<Vec<bool>, Error> {
        let is_needed = self
            .needed_walls(refinement, is_real, coarse, &self.run.budget)
            .map_err(Stage::Verdicts.blame())?;

        // The edges of the part come last, and nothing on them is claimed.
        let signed = (0..self.family.dimension()).filter(|&v| self.family.signs[v].is_some());
        let walls = with_hyperplanes(&self.walls, signed);
        let mut survey = Survey::new(self.family, &walls, self.run);
        survey.is_skipped.fill(true);
        survey.is_skipped[..is_real.len()].copy_from_slice(is_real);

        let mut stays = is_real.to_vec();
        if self.family.dimension() == 1 && is_needed.contains(&true) {
            survey.cover_line()?;
            for stratum in survey.strata.iter().filter(|s| !self.agrees(s, coarse)) {
                for (wall, stays) in stays.iter_mut().enumerate() {
                    let is_met = stratum.dimension > 0 || stratum.walls.contains(&wall);
                    *stays |= is_needed[wall] && is_met;
                }
            }
            return Ok(stays);
        }

        // What lies on an earlier wall is either proved with it, or stays on a boundary.
        for wall in (0..self.walls.len()).filter(|&wall| is_needed[wall]) {
            survey.cover(wall)?;
            stays[wall] = !survey
                .strata
                .iter()
                .all(|stratum| self.agrees(stratum, coarse));
            survey.is_skipped[wall] = true;
            survey.strata.clear();
        }
        Ok(stays)
    }

    /// The other walls that a proof depends on, in the regions that no one proof covers.
    fn needed_walls(
        &self,
        refinement: &mut Refinement,
        is_real: &[bool],
        coarse: &Coarsening,
        budget: &Budget,
    ) -> Result<Vec<bool>, Interrupted> {
        let mut is_needed = vec![false; self.walls.len()];

        'regions: for cells in &coarse.cells {
            let mut needed_here = Vec::new();
            for &cell in cells {
                let answer = &self.cells.answers[cell];
                let sample = &self.cells.arrangement.samples[cell];

                let before = needed_here.len();
                for wall in (0..self.walls.len()).filter(|&wall| !is_real[wall]) {
                    if refinement.relies_on(answer, sample, &self.walls[wall], budget)? {
                        needed_here.push(wall);
                    }
                }
                if needed_here.len() == before {
                    continue 'regions;
                }
            }

            for wall in needed_here {
                is_needed[wall] = true;
            }
        }
        Ok(is_needed)
    }

    /// Whether the verdict of the region around a stratum is proved on the stratum.
    fn agrees(&self, stratum: &Stratum, coarse: &Coarsening) -> bool {
        let Some(point) = stratum.mark.point() else {
            return false;
        };
        let Ok(Membership::Region(region)) = coarse.arrangement.locate(point) else {
            return false;
        };

        let claimed = self.verdict(coarse.cells[region][0]);
        stratum.ground.verdict().implies(claimed)
    }

    fn finding(&self, cell: usize) -> Finding {
        Finding::new(
            self.family.subject.clone(),
            &self.cells.arrangement.samples[cell],
            self.cells.answers[cell].clone(),
        )
    }

    /// A region speaks through its simplest cell, and names the others as further cases.
    fn region(&self, cells: &[usize], euler_characteristic: Option<i64>) -> Region {
        let samples = &self.cells.arrangement.samples;
        let simplest = cells
            .iter()
            .copied()
            .min_by_key(|&cell| samples[cell].height());
        let simplest = simplest.expect("each region holds a cell");

        let mut finding = self.finding(simplest);
        let others = cells.iter().filter(|&&cell| cell != simplest);
        finding.cases = others.map(|&cell| self.finding(cell)).collect();

        Region {
            neighbours: Vec::new(),
            sample: samples[simplest].clone(),
            ground: Ground::found(finding),
            euler_characteristic,
        }
    }

    fn merged(self, coarse: Coarsening, is_listed: Vec<bool>) -> Merged {
        let regions: Vec<Region> = coarse
            .cells
            .iter()
            .map(|cells| self.region(cells, None))
            .collect();

        let mut arrangement = coarse.arrangement;
        arrangement.samples = regions.iter().map(|region| region.sample.clone()).collect();
        Merged {
            arrangement,
            regions,
            is_listed,
        }
    }

    fn unmerged(self) -> Merged {
        let mut regions = Vec::with_capacity(self.cells.answers.len());
        for cell in 0..self.cells.answers.len() {
            regions.push(self.region(&[cell], self.cells.arrangement.euler_characteristic(cell)));
        }

        Merged {
            arrangement: self.cells.arrangement,
            regions,
            is_listed: vec![true; self.walls.len()],
        }
    }
}
