//! Decides, as a solution is followed, whether it has escaped to infinity for good.
//!
//! The *depth* is the logarithm of the time so far over the length of a step. It grows without bound
//! towards a blow-up, but also on the way to any far turn, so it only says when to look.

use std::cell::OnceCell;

use blowup_poly::{Budget, Interrupted};

use super::comparison;
use super::cycle::Watcher;
use super::direction::{AT_REST, Looks};
use super::equations::{Grading, Row, distance};
use super::outcome::Approach;
use super::reduction::Reduction;
use super::stepper::{Step, Stepper};
use super::wide::Wide;
use crate::balance_weights_within;

/// The depth of the first look. At the second, the time that is left is below rounding.
const FIRST_LOOK: f64 = 24.0;
/// Each look is at this multiple of the depth of the one before.
const LOOK_RATIO: f64 = 1.5;
/// From this depth on the other charts are tried, which can take long to find.
const OTHER_CHARTS: f64 = 100.0;
/// So many of them are tried for an equilibrium, and so many watched for a cycle.
const MAX_CHARTS: usize = 200;
const MAX_WATCHERS: usize = 6;
/// From this depth on, a solution need only be near an equilibrium, since some are reached slowly.
const SLOW_APPROACH: f64 = 1000.0;
const NEARLY_AT_REST: f64 = 1e-2;

/// The charts in which a solution is looked at.
pub(super) struct Charts<'a> {
    pub(super) reduction: &'a Reduction,
    pub(super) main: Grading,
    others: OnceCell<Vec<Grading>>,
}

impl<'a> Charts<'a> {
    pub(super) fn new(reduction: &'a Reduction, weights: &[i64]) -> Self {
        Self {
            main: Grading::new(reduction.system.field(), reduction.shared(weights)),
            reduction,
            others: OnceCell::new(),
        }
    }

    /// The charts of the other dominant balances.
    fn others(&self, budget: &Budget) -> Result<&[Grading], Interrupted> {
        if let Some(others) = self.others.get() {
            return Ok(others);
        }

        let system = &self.reduction.system;
        let mut others = Vec::new();
        for weights in balance_weights_within(system, budget)? {
            budget.check()?;
            let grading = Grading::new(system.field(), self.reduction.shared(&weights));
            let is_new = grading != self.main && !others.contains(&grading);
            if grading.order > 0 && is_new && others.len() < MAX_CHARTS {
                others.push(grading);
            }
        }
        Ok(self.others.get_or_init(|| others))
    }
}

/// An estimate of a blow-up.
pub(super) struct Escape {
    pub(super) time: Wide,
    pub(super) error: Wide,
    pub(super) approach: Approach,
    pub(super) weights: Vec<i64>,
}

/// The state at the last look.
struct Look {
    depth: f64,
    state: Vec<Wide>,
}

pub(super) struct Lookout<'a> {
    charts: &'a Charts<'a>,
    rows: &'a [Row],
    budget: &'a Budget,
    last_look: Option<Look>,
    watchers: Vec<Watcher>,
}

impl<'a> Lookout<'a> {
    pub(super) fn new(charts: &'a Charts<'a>, rows: &'a [Row], budget: &'a Budget) -> Self {
        let can_cycle = charts.main.order > 0 && rows.len() > 1;
        let watcher = can_cycle.then(|| Watcher::new(charts.main.clone()));
        Self {
            charts,
            rows,
            budget,
            last_look: None,
            watchers: Vec::from_iter(watcher),
        }
    }

    /// Takes note of a step from `before` that ended at `time`.
    pub(super) fn observe(
        &mut self,
        stepper: &Stepper,
        before: &[Wide],
        step: &Step,
        time: Wide,
    ) -> Result<Option<Escape>, Interrupted> {
        let reduction = self.charts.reduction;
        let mut on_cycle = None;
        for watcher in &mut self.watchers {
            let field = reduction.system.field();
            if let Some(forecast) = watcher.observe(stepper, field, before, step)? {
                let point = watcher
                    .grading
                    .unit_vector(&reduction.expand(&forecast.state));
                on_cycle.get_or_insert(Escape {
                    time: time + forecast.rest,
                    error: forecast.error,
                    approach: Approach::Cycle(point),
                    weights: watcher.grading.weights.clone(),
                });
            }
        }
        if on_cycle.is_some() {
            return Ok(on_cycle);
        }

        let depth = (time / step.length).ln();
        self.look_if_due(depth, &step.state, time)
    }

    fn look_if_due(
        &mut self,
        depth: f64,
        state: &[Wide],
        time: Wide,
    ) -> Result<Option<Escape>, Interrupted> {
        // After a turn, what was seen on the way out says nothing.
        self.last_look
            .take_if(|look| depth < look.depth / LOOK_RATIO);

        let last_depth = self.last_look.as_ref().map(|look| look.depth);
        if depth < last_depth.map_or(FIRST_LOOK, |last| LOOK_RATIO * last) {
            return Ok(None);
        }

        let mut escape = self.at_equilibrium(depth, state, time)?;
        if escape.is_none() && depth > SLOW_APPROACH {
            escape = self.by_comparison(state, time);
        }
        if escape.is_none() && depth > OTHER_CHARTS && self.watchers.len() == 1 {
            let others = self.charts.others(self.budget)?.iter().take(MAX_WATCHERS);
            self.watchers.extend(others.cloned().map(Watcher::new));
        }

        self.last_look = Some(Look {
            depth,
            state: state.to_vec(),
        });
        Ok(escape)
    }

    fn at_equilibrium(
        &self,
        depth: f64,
        state: &[Wide],
        time: Wide,
    ) -> Result<Option<Escape>, Interrupted> {
        let Some(earlier) = &self.last_look else {
            return Ok(None);
        };
        let looks = Looks {
            rows: self.rows,
            earlier: &earlier.state,
            now: state,
        };
        let tolerance = if depth > SLOW_APPROACH {
            NEARLY_AT_REST
        } else {
            AT_REST
        };

        let mut gradings = vec![&self.charts.main];
        if depth > OTHER_CHARTS {
            gradings.extend(self.charts.others(self.budget)?);
        }
        for grading in gradings.into_iter().filter(|grading| grading.order > 0) {
            self.budget.check()?;
            if let Some(settled) = looks.settled(grading, tolerance) {
                let limit = self.charts.reduction.expand(&settled.limit);
                return Ok(Some(Escape {
                    time: time + settled.rest,
                    error: settled.rest,
                    approach: Approach::Direction(grading.unit_vector(&limit)),
                    weights: grading.weights.clone(),
                }));
            }
        }
        Ok(None)
    }

    /// The blow-up that the signs of the terms force on the solution through `state`, if any.
    pub(super) fn by_comparison(&self, state: &[Wide], time: Wide) -> Option<Escape> {
        let Charts {
            reduction, main, ..
        } = self.charts;
        let half = comparison::time_left(&reduction.system, self.rows, state)? * 0.5;

        let direction_of = |state: &[Wide]| main.unit_vector(&reduction.expand(state));
        let direction = direction_of(state);
        let has_settled = self.last_look.as_ref().is_some_and(|look| {
            look.state != state && distance(&direction_of(&look.state), &direction) < NEARLY_AT_REST
        });

        Some(Escape {
            time: time + half,
            error: half,
            approach: if has_settled {
                Approach::Direction(direction)
            } else {
                Approach::Unsettled
            },
            weights: main.weights.clone(),
        })
    }
}
