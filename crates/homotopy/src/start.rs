//! A homotopy in projective space from either start system, with the starts of its paths.

use blowup_poly::{Interrupted, Polynomial};

use crate::polyhedral::{Blend, Subdivision};
use crate::total_degree::TotalDegree;
use crate::tracker::{Homotopy, Point};
use crate::{Complex, Real, Settings, Start};

/// The product of the degrees, or the largest number if that overflows.
pub(crate) fn bezout_number(system: &[Polynomial]) -> usize {
    let degrees = system.iter().map(|p| p.degree() as usize);
    degrees.fold(1, usize::saturating_mul)
}

pub(crate) enum Deformation {
    TotalDegree(TotalDegree),
    /// With the start of each path, unless it was lost.
    Polyhedral(Blend, Vec<Option<Point>>),
}

impl Deformation {
    /// The polyhedral homotopy if there is a subdivision, and else the total-degree one.
    pub(crate) fn new(
        system: &[Polynomial],
        subdivision: Option<&Subdivision>,
        rng: &mut fastrand::Rng,
        settings: &Settings,
    ) -> Result<Self, Interrupted> {
        let Some(subdivision) = subdivision else {
            return TotalDegree::new(system, rng, &settings.budget).map(Self::TotalDegree);
        };
        let (blend, starts) = subdivision.start(system, rng, settings)?;
        Ok(Self::Polyhedral(blend, starts))
    }

    pub(crate) fn kind(&self) -> Start {
        match self {
            Self::TotalDegree(_) => Start::TotalDegree,
            Self::Polyhedral(..) => Start::Polyhedral,
        }
    }

    pub(crate) fn start(&self, path: usize) -> Option<Point> {
        match self {
            Self::TotalDegree(homotopy) => Some(homotopy.start(path)),
            Self::Polyhedral(_, starts) => starts[path].clone(),
        }
    }
}

impl Homotopy for Deformation {
    fn unknowns(&self) -> usize {
        match self {
            Self::TotalDegree(homotopy) => homotopy.unknowns(),
            Self::Polyhedral(homotopy, _) => homotopy.unknowns(),
        }
    }

    fn scratch(&self) -> usize {
        match self {
            Self::TotalDegree(homotopy) => homotopy.scratch(),
            Self::Polyhedral(homotopy, _) => homotopy.scratch(),
        }
    }

    #[inline(always)]
    fn evaluate<R: Real>(
        &self,
        x: &[Complex<R>],
        t: Complex<R>,
        scratch: &mut [Complex<R>],
        rows: &mut [Complex<R>],
    ) {
        match self {
            Self::TotalDegree(homotopy) => homotopy.evaluate(x, t, scratch, rows),
            Self::Polyhedral(homotopy, _) => homotopy.evaluate(x, t, scratch, rows),
        }
    }
}
