//! The outcome of the search at one point: a proof, or what stood in the way.

use std::sync::{Arc, OnceLock};

use blowup_compactify::{StateIndex, SymbolIndex, System};
use blowup_poly::{Budget, Interrupted, Rational, Variables};

use super::check::{Beyond, Problem, Proved, Scope, Site};
use super::evidence::{Equilibria, Equilibrium, Evidence};
use crate::boundary::Condition;
use crate::verdict::{Reason, Verdict};

/// What is known at a point. Only the checker can make the first kind.
#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Proved(Proved),
    Open(Open),
    /// The parameters do not have their signs, so nothing is asked.
    Outside,
}

impl Answer {
    pub(crate) fn verdict(&self) -> Verdict {
        match self {
            Self::Proved(proved) => proved.verdict(),
            Self::Open(_) => Verdict::Undetermined,
            Self::Outside => Verdict::Outside,
        }
    }

    pub(crate) fn evidence(&self) -> Option<&Evidence> {
        match self {
            Self::Proved(proved) => Some(proved.evidence()),
            Self::Open(_) | Self::Outside => None,
        }
    }

    pub(crate) fn conditions(&self) -> &[Condition] {
        match self {
            Self::Proved(proved) => proved.conditions(),
            Self::Open(open) => &open.conditions,
            Self::Outside => &[],
        }
    }

    /// The isolated equilibria in the closed domain, if the chart listed them and left the verdict
    /// grey or open.
    pub(crate) fn equilibria(&self) -> &[Equilibrium] {
        if let Self::Open(open) = self
            && let Obstacle::Equilibria(unresolved) = &open.obstacle
        {
            return &unresolved.equilibria;
        }
        if let Some(Evidence::NoApproach(census)) = self.evidence()
            && let Equilibria::Listed(all) = &census.equilibria
        {
            return all;
        }
        &[]
    }

    /// A symbol whose value might have given a verdict.
    pub(crate) fn missing(&self) -> Option<SymbolIndex> {
        match self {
            Self::Proved(_) | Self::Outside => None,
            Self::Open(open) => open.missing,
        }
    }
}

/// No theorem applies.
#[derive(Clone, Debug)]
pub(crate) struct Open {
    pub(crate) obstacle: Obstacle,
    /// Where one of these vanishes, the obstacle may go.
    pub(crate) conditions: Vec<Condition>,
    pub(crate) missing: Option<SymbolIndex>,
}

impl From<Obstacle> for Open {
    fn from(obstacle: Obstacle) -> Self {
        Self {
            obstacle,
            conditions: Vec::new(),
            missing: None,
        }
    }
}

/// Why the main chart proves nothing.
#[derive(Clone, Debug)]
pub(crate) enum Obstacle {
    /// The model has terms or inequalities, and none of the theorems for those applies.
    Beyond,
    /// The leading part holds a symbol.
    Symbol,
    /// The equilibria are too many to find. The leading part vanishes on these axes.
    TooLarge { idle_axes: Vec<StateIndex> },
    /// Some equilibria are not understood.
    Equilibria(Unresolved),
    /// The plane has no branch that takes a finite time, and no barrier. Its infinity is a loop
    /// through degenerate equilibria.
    Loop,
    /// The expansion of some branch is past the limits.
    LongBranch,
    /// Infinity is a cycle, and a term of its return map that matters cannot be told from zero.
    ZeroExponent,
    /// Infinity is a cycle, and the boundary on which its exponent vanishes is not known.
    SpiralBoundaryUnknown,
    /// There is a proof at the sample of a region, but its conditions are not all boundaries.
    ConditionsMayFail,
}

/// The equilibria of a chart that leaves the verdict open.
#[derive(Clone, Debug)]
pub(crate) struct Unresolved {
    pub(crate) cause: Cause,
    pub(crate) weights: Vec<i64>,
    /// All isolated ones in the closed domain.
    pub(crate) equilibria: Vec<Equilibrium>,
    /// The positions of those that may be approached.
    pub(crate) approachable: Vec<usize>,
}

/// What is wrong with those equilibria.
#[derive(Clone, Debug)]
pub(crate) enum Cause {
    /// They form a continuum among the directions of these states.
    Continuum(Vec<StateIndex>),
    /// No boundaries account for their changes.
    DegenerateEverywhere,
    /// All that may be approached have the rate zero.
    ZeroRate,
    /// No rule says whether they are reached.
    UnsettledFace,
}

/// A system, with names for all of its variables.
#[derive(Debug)]
pub(crate) struct Subject {
    pub(crate) system: System,
    /// The terms and the inequalities that the system does not say.
    pub(crate) beyond: Option<Arc<Beyond>>,
    pub(crate) names: Variables,
}

impl Subject {
    /// A system that says all of its model.
    pub(crate) fn plain(system: System, names: Variables) -> Self {
        Self {
            system,
            beyond: None,
            names,
        }
    }

    /// What proofs for it are about.
    pub(crate) fn problem(&self, budget: &Budget) -> Result<Problem, Interrupted> {
        match self.beyond {
            Some(_) => Ok(self.without_a_chart()),
            None => Problem::of(&self.system, budget),
        }
    }

    /// The same for the theorems that speak of no chart.
    pub(crate) fn without_a_chart(&self) -> Problem {
        Problem::with_equal_weights(self.system.clone()).going(self.beyond.clone())
    }
}

/// An answer, with all that is needed to put it into words.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) subject: Arc<Subject>,
    /// The values of the subject's parameters.
    pub(crate) point: Vec<Rational>,
    pub(crate) answer: Answer,
    /// Other proofs of the same verdict, for the other cases of a region.
    pub(crate) cases: Vec<Finding>,
    /// The words, once they have been asked for.
    pub(crate) reason: OnceLock<Reason>,
}

impl Finding {
    /// The finding's point alone, in a problem of its subject.
    pub(crate) fn site<'a>(&'a self, problem: &'a Problem, budget: &'a Budget) -> Site<'a> {
        Site {
            problem,
            point: &self.point,
            scope: Scope::Point,
            budget,
        }
    }

    pub(crate) fn new(subject: Arc<Subject>, point: &[Rational], answer: Answer) -> Self {
        debug_assert_eq!(point.len(), subject.system.parameter_count());
        debug_assert_eq!(subject.names.names().len(), subject.system.variable_count());
        Self {
            subject,
            point: point.to_vec(),
            answer,
            cases: Vec::new(),
            reason: OnceLock::new(),
        }
    }
}
