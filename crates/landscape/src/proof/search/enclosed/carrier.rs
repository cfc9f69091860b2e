//! The solutions of `F(z) = Λz` at many points of one model, by parameter homotopy.

use std::sync::Arc;

use blowup_compactify::Axis;
use blowup_homotopy::{PolynomialFamily, Settings, solve, transport};
use blowup_poly::{Budget, Interrupted, Memo, Polynomial, Rational, to_f64};
use num_complex::Complex64;

use super::real::snapped;
use crate::proof::check::Problem;

/// The most paths that are tracked for each point.
const MAX_PATHS: f64 = 130.0;
/// The window is cut into at most so many cells. The paths to a point start at an anchor, just off
/// the centre of its cell.
const ANCHORS: f64 = 256.0;
/// A solution with no coordinate larger than this is the origin.
const ORIGIN: f64 = 1e-30;

/// All nonzero solutions at one complex parameter value.
#[derive(Debug)]
struct Anchor {
    parameters: Vec<Complex64>,
    solutions: Vec<Vec<Complex64>>,
}

impl Anchor {
    /// The end of each path to other parameters, or `None` for one that fails.
    fn paths_to(
        &self,
        family: &PolynomialFamily,
        parameters: &[Complex64],
    ) -> Option<Vec<Option<Vec<Complex64>>>> {
        let settings = Settings::default();
        transport(
            family,
            &self.solutions,
            &self.parameters,
            parameters,
            &settings,
        )
        .ok()
    }

    fn moved(&self, family: &PolynomialFamily, parameters: Vec<Complex64>) -> Option<Self> {
        let ends = self.paths_to(family, &parameters)?;
        Some(Self {
            parameters,
            solutions: ends.into_iter().collect::<Option<_>>()?,
        })
    }
}

/// The solutions at one generic complex parameter value, from which those at any other are a short
/// way off.
#[derive(Debug)]
pub(crate) struct Carrier {
    family: PolynomialFamily,
    base: Arc<Anchor>,
    axes: Vec<Axis>,
    /// By the index of the cell along each axis.
    anchors: Memo<Vec<u16>, Arc<Anchor>>,
}

impl Carrier {
    /// `None` unless the Poincaré chart has its full number of simple equilibria, none of them on an
    /// invariant hyperplane.
    pub(crate) fn new(
        problem: &Problem,
        axes: &[Axis],
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let chart = problem.chart();
        let paths = (chart.order() as f64 + 1.0).powi(chart.dimension() as i32);
        let applies = !axes.is_empty()
            && chart.order() > 0
            && paths <= MAX_PATHS
            && chart.weights().iter().all(|&weight| weight == 1)
            && chart.constraints().is_empty()
            && problem.symbol_in(chart).is_none()
            && (0..chart.dimension()).all(|state| chart.per_capita(state).is_none());
        if !applies {
            return Ok(None);
        }

        let equations = chart.residual(&Polynomial::one());
        let family = PolynomialFamily::new(&equations, axes.len());
        let mut rng = fastrand::Rng::with_seed(3);
        let Some(start) = solve_somewhere(&equations, axes.len(), &mut rng, budget)? else {
            return Ok(None);
        };

        let mut generic = Vec::with_capacity(axes.len());
        for _ in axes {
            let upper = Complex64::from_polar(1.5, 0.7 + 1.7 * rng.f64());
            generic.push(if rng.bool() { upper } else { -upper });
        }
        let base = start.moved(&family, generic);
        let Some(base) = base.filter(|base| base.solutions.len() as f64 + 1.0 == paths) else {
            return Ok(None);
        };

        Ok(Some(Self {
            family,
            base: Arc::new(base),
            axes: axes.to_vec(),
            anchors: Memo::default(),
        }))
    }

    /// The nonzero solutions at a point, as far as their paths could be followed.
    pub(crate) fn carry_to(&self, point: &[Rational]) -> Option<Vec<Vec<Complex64>>> {
        let target: Vec<Complex64> = point.iter().map(|value| to_f64(value).into()).collect();
        let ends = self
            .nearest_anchor(&target)
            .paths_to(&self.family, &target)?;
        Some(ends.into_iter().flatten().map(snapped).collect())
    }

    fn nearest_anchor(&self, point: &[Complex64]) -> Arc<Anchor> {
        let cells = (ANCHORS.powf(1.0 / self.axes.len() as f64) + 1e-9).floor();
        let width = |axis: &Axis| (axis.at(1.0) - axis.at(0.0)) / cells;

        let mut cell = Vec::with_capacity(point.len());
        for (value, axis) in point.iter().zip(&self.axes) {
            let position = (value.re - axis.at(0.0)) / width(axis);
            cell.push(position.clamp(0.0, cells - 1.0) as u16);
        }

        self.anchors.get(cell, |cell| {
            let mut parameters = Vec::with_capacity(cell.len());
            for ((&index, axis), base) in cell.iter().zip(&self.axes).zip(&self.base.parameters) {
                let centre = axis.at((f64::from(index) + 0.5) / cells);
                parameters.push(Complex64::new(centre, 0.3 * base.im * width(axis)));
            }
            match self.base.moved(&self.family, parameters) {
                Some(anchor) => Arc::new(anchor),
                None => self.base.clone(),
            }
        })
    }
}

/// The simple nonzero solutions at pseudo-random real parameters.
fn solve_somewhere(
    equations: &[Polynomial],
    parameters: usize,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Anchor>, Interrupted> {
    let random = |_| Rational::new(rng.i32(300..1000).into(), 512.into());
    let values: Vec<Rational> = (0..parameters).map(random).collect();
    let fixed: Vec<_> = equations
        .iter()
        .map(|p| p.specialize(equations.len(), &values))
        .collect();

    let found = match solve(&fixed, &Settings::default().with_budget(budget.clone())) {
        Ok(found) => found.solutions,
        Err(blowup_homotopy::Error::Interrupted(cause)) => return Err(cause),
        Err(_) => return Ok(None),
    };

    let simple = found
        .into_iter()
        .filter(|solution| solution.enclosure.is_some());
    let points = simple.map(|solution| solution.point);
    Ok(Some(Anchor {
        parameters: values.iter().map(|value| to_f64(value).into()).collect(),
        solutions: points
            .filter(|z| z.iter().any(|z| z.norm() > ORIGIN))
            .collect(),
    }))
}
