//! A system with parameters, and the part of their space that a landscape covers.

use std::ops::Range;
use std::sync::Arc;

use blowup_compactify::{Graph, Model, SignCondition, System};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};

use crate::error::Error;
use crate::proof::answer::Subject;
use crate::subject::subject;

/// What the decomposition of parameter space needs to know of a model.
pub(super) struct Family {
    pub(super) subject: Arc<Subject>,
    /// The polynomials that the equations divide by, with the parameters numbered from zero.
    pub(super) poles: Vec<Polynomial>,
    /// The condition of each parameter that has one.
    pub(super) conditions: Vec<Option<SignCondition>>,
    /// The signs of the open part of parameter space that is decomposed.
    pub(super) signs: Vec<Option<Sign>>,
    /// Where each parameter is of most interest.
    pub(super) windows: Vec<Range<f64>>,
}

impl Family {
    pub(super) fn of(model: &Model) -> Self {
        let states = model.states().len();
        let poles = model.poles().iter();
        let axes = model.axes().iter();

        Self {
            subject: Arc::new(subject(model, model.rates(), model.variables())),
            poles: poles.map(|pole| pole.rename(|v| v - states)).collect(),
            conditions: axes.clone().map(|axis| axis.sign()).collect(),
            signs: axes.clone().map(|axis| Some(axis.sign()?.sign())).collect(),
            windows: axes.map(|axis| axis.at(0.0)..axis.at(1.0)).collect(),
        }
    }

    pub(super) fn system(&self) -> &System {
        &self.subject.system
    }

    pub(super) fn dimension(&self) -> usize {
        self.signs.len()
    }

    pub(super) fn has_signs(&self) -> bool {
        self.signs.iter().any(Option::is_some)
    }

    /// Whether each coordinate meets its condition.
    pub(super) fn admits(&self, point: &[Rational]) -> bool {
        let mut pairs = self.conditions.iter().zip(point);
        pairs.all(|(condition, x)| condition.is_none_or(|c| c.admits(Sign::of(x))))
    }

    /// The family on a graph, unless the model does not hold there. It is decomposed on both sides
    /// of a hyperplane that a condition admits.
    pub(super) fn on(&self, graph: &Graph, budget: &Budget) -> Result<Option<Self>, Interrupted> {
        let Some(system) = self.system().on_graph(graph, budget)? else {
            return Ok(None);
        };

        let mut beyond = None;
        if let Some(whole) = &self.subject.beyond {
            beyond = whole.on_graph(graph, budget)?;
            if beyond.is_none() {
                return Ok(None);
            }
        }

        let mut poles = vec![graph.denominator().clone()];
        for pole in &self.poles {
            poles.push(graph.trace(pole, budget)?);
        }
        poles.retain(|pole| !pole.is_constant());

        let solved = graph.solved().position();
        let names = without(self.subject.names.names(), system.dimension() + solved);
        let conditions = without(&self.conditions, solved);
        let strict_sign = |condition: &Option<SignCondition>| {
            let strict = condition.filter(|condition| condition.is_strict());
            strict.map(SignCondition::sign)
        };

        Ok(Some(Self {
            subject: Arc::new(Subject {
                system,
                beyond,
                names: names.iter().collect(),
            }),
            poles,
            signs: conditions.iter().map(strict_sign).collect(),
            conditions,
            windows: without(&self.windows, solved),
        }))
    }
}

/// The family of a model that has a landscape.
pub(super) fn family_of(model: &Model) -> Result<Family, Error> {
    if model.axes().is_empty() {
        return Err(Error::NothingSwept);
    }
    if let Some(name) = model.parameter_outside(&[]) {
        return Err(Error::Outside(name.to_owned()));
    }
    Ok(Family::of(model))
}

fn without<T: Clone>(items: &[T], position: usize) -> Vec<T> {
    let mut rest = items.to_vec();
    rest.remove(position);
    rest
}
