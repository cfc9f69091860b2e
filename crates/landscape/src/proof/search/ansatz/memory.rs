//! What the search for certificates keeps from point to point. It only saves work.

use std::collections::BTreeSet;
use std::sync::Arc;

use blowup_compactify::System;
use blowup_poly::{Memo, Monomial, Rational};

use super::shapes::{Effort, Shape};
use super::template::Template;
use crate::proof::check::Scope;
use crate::proof::evidence::GrowthStep;

/// So many templates are remembered.
const TEMPLATES: usize = 1024;

/// What a template depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Setting {
    pub(crate) bounded: Vec<bool>,
    pub(crate) shape: Shape,
    /// The monomials that were found not to be strictly dissipative.
    pub(crate) weak: BTreeSet<Monomial>,
}

#[derive(Debug)]
pub(crate) struct Memory {
    /// Templates are polynomials in the parameters, so the points share them.
    pub(crate) templates: Memo<Setting, Option<Arc<Template>>>,
    /// The outcome at each sample, since spare threads search ahead, and samples come back.
    pub(crate) outcomes: Memo<(Vec<Rational>, Effort), Option<Vec<GrowthStep>>>,
}

impl Memory {
    pub(crate) fn new(system: &System, scope: Scope) -> Self {
        let templates = if system.parameter_count() > 0 {
            TEMPLATES
        } else {
            0
        };
        let outcomes = if scope == Scope::Point { 0 } else { usize::MAX };
        Self {
            templates: Memo::bounded(templates),
            outcomes: Memo::bounded(outcomes),
        }
    }
}
