//! A system with parameters, and the part of their space that a landscape covers.

use std::ops::Range;

use blowup_compactify::{Model, System};
use blowup_poly::{Polynomial, Sign};

/// What the decomposition of parameter space needs to know of a model.
pub(super) struct Family {
    pub(super) system: System,
    /// The polynomials that the equations divide by, with the parameters numbered from zero.
    pub(super) poles: Vec<Polynomial>,
    /// The sign of each parameter that has one.
    pub(super) signs: Vec<Option<Sign>>,
    /// Where each parameter is of most interest.
    pub(super) windows: Vec<Range<f64>>,
}

impl Family {
    pub(super) fn of(model: &Model) -> Self {
        let states = model.states().len();
        Self {
            system: model.system().clone(),
            poles: model
                .poles()
                .iter()
                .map(|pole| pole.rename(|v| v - states))
                .collect(),
            signs: vec![None; model.axes().len()],
            windows: model
                .axes()
                .iter()
                .map(|axis| axis.at(0.0)..axis.at(1.0))
                .collect(),
        }
    }
}
