//! The polyhedral start (Huber and Sturmfels): a random system with the target's monomials, and its solutions.
//!
//! A constant is added to each equation. The mixed volume then bounds the isolated solutions in all of complex space,
//! also those with zero coordinates, and the paths reach them all (Li and Wang).

mod blend;
mod cells;
mod toric;

use blowup_poly::{Interrupted, Monomial, Polynomial};
use num_complex::Complex64;

pub(crate) use blend::Blend;
pub(crate) use cells::Limits;

use crate::Settings;
use crate::bundle::{EFFORTS, track_apart};
use crate::scalar::on_circle;
use crate::tracker::{Point, Segment};
use cells::{MixedCell, mixed_cells};
use toric::Toric;

/// The start system's coefficients are multiples of the reciprocal of this, so that they are short fractions.
const GRID: f64 = 65536.0;

/// A term of the start system.
struct RandomTerm {
    monomial: Monomial,
    coefficient: Complex64,
}

/// The supports of a system, with their mixed cells.
pub(crate) struct Subdivision {
    supports: Vec<Vec<Monomial>>,
    cells: Vec<MixedCell>,
}

impl Subdivision {
    /// For a system with no constant equation. It is `None` past a limit.
    pub(crate) fn new(
        system: &[Polynomial],
        limits: Limits,
        rng: &mut fastrand::Rng,
        settings: &Settings,
    ) -> Result<Option<Self>, Interrupted> {
        let support = |p: &Polynomial| {
            let varying = p.monomials().filter(|m| m.degree() > 0).cloned();
            varying.chain([Monomial::one()]).collect()
        };
        let supports: Vec<_> = system.iter().map(support).collect();
        let cells = mixed_cells(&supports, limits, rng, &settings.budget)?;
        Ok(cells.map(|cells| Self { supports, cells }))
    }

    pub(crate) fn mixed_volume(&self) -> usize {
        self.cells.iter().map(|cell| cell.volume).sum()
    }

    /// A homotopy from a new random system to `target`, and its starts. One that could not be found is `None`.
    pub(crate) fn start(
        &self,
        target: &[Polynomial],
        rng: &mut fastrand::Rng,
        settings: &Settings,
    ) -> Result<(Blend, Vec<Option<Point>>), Interrupted> {
        let mut term = |monomial: &Monomial| {
            let fine = on_circle(rng) * GRID;
            RandomTerm {
                monomial: monomial.clone(),
                coefficient: Complex64::new(fine.re.round(), fine.im.round()) / GRID,
            }
        };
        let equation = |support: &Vec<Monomial>| support.iter().map(&mut term).collect();
        let random: Vec<Vec<RandomTerm>> = self.supports.iter().map(equation).collect();

        let toric = Toric::new(&random, &self.cells, &settings.budget)?;
        let starts = toric.starts(&settings.budget)?;
        let segment = Segment::Straight { from: 1.0, to: 0.0 };
        let solutions = track_apart(&toric, segment, &starts, &EFFORTS[..2], settings)?;

        let blend = Blend::new(target, &random, rng, &settings.budget)?;
        let on_patch = solutions.into_iter().map(|x| Some(blend.on_patch(x?)));
        let starts = on_patch.collect();
        Ok((blend, starts))
    }
}
