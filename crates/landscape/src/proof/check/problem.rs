//! What a proof is about: a system with its chart, and a point of its parameter space.

use std::sync::Arc;

use blowup_compactify::{Chart, LinearInequality, SymbolIndex, System, Variable};
use blowup_poly::{Budget, Interrupted, Memo, Polynomial, Rational};

use super::beyond::Beyond;
use crate::boundary::Condition;

type BalanceKey = (usize, Vec<Polynomial>, Option<Polynomial>);

/// A system and the compact chart in which its infinity is looked at.
#[derive(Debug)]
pub(crate) struct Problem {
    system: System,
    chart: Chart,
    beyond: Option<Arc<Beyond>>,
    /// The condition that keeps a sign constant on a stratum, by the stratum's zeros.
    pub(super) face_conditions: Memo<(Vec<bool>, Polynomial), Option<Condition>>,
    /// The same for the solutions of a balance, by its number of unknowns and its equations. `None`
    /// stands for the family itself.
    pub(super) balance_conditions: Memo<BalanceKey, Vec<Condition>>,
}

impl Problem {
    pub(crate) fn new(system: System, chart: Chart) -> Self {
        debug_assert_eq!(system.dimension(), chart.dimension());
        debug_assert!(chart.weights().iter().all(|&weight| weight > 0));
        Self {
            system,
            chart,
            beyond: None,
            face_conditions: Memo::default(),
            balance_conditions: Memo::default(),
        }
    }

    /// A system in its own chart.
    pub(crate) fn of(system: &System, budget: &Budget) -> Result<Self, Interrupted> {
        let chart = Chart::for_system_within(system, budget)?;
        Ok(Self::new(system.clone(), chart))
    }

    /// A system for the theorems that speak of no chart.
    pub(crate) fn with_equal_weights(system: System) -> Self {
        let chart = Chart::new(&system, &vec![1; system.dimension()]);
        Self::new(system, chart)
    }

    /// The same with the terms and the inequalities that the system does not say.
    pub(crate) fn going(self, beyond: Option<Arc<Beyond>>) -> Self {
        Self { beyond, ..self }
    }

    pub(crate) fn beyond(&self) -> Option<&Beyond> {
        self.beyond.as_deref()
    }

    /// The polynomials that the domain asks not to be negative, besides the signs of the states.
    pub(crate) fn inequalities(&self) -> Vec<&Polynomial> {
        let all = self.beyond().into_iter().flat_map(Beyond::inequalities);
        all.map(LinearInequality::polynomial).collect()
    }

    pub(crate) fn system(&self) -> &System {
        &self.system
    }

    pub(crate) fn chart(&self) -> &Chart {
        &self.chart
    }

    /// The variable that stands for the rate `c` in the theorems' polynomials.
    pub(super) fn rate_variable(&self) -> usize {
        self.system.variable_count()
    }

    pub(super) fn rate(&self) -> Polynomial {
        Polynomial::variable(self.rate_variable())
    }

    pub(crate) fn is_parameter(&self, number: usize) -> bool {
        matches!(self.system.variable(number), Some(Variable::Parameter(_)))
    }

    /// A symbol in the leading part or the leading constraints of one of the system's charts.
    pub(crate) fn symbol_in(&self, chart: &Chart) -> Option<SymbolIndex> {
        let mut parts = chart.leading_part().iter().chain(chart.constraints());
        parts.find_map(|part| self.system.symbol_in(part))
    }
}

/// What the boundaries of a region are known to keep constant on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Guarantee {
    /// Nothing.
    Nothing,
    /// The number, the signs and the multiplicities of the chart's equilibria.
    Equilibria,
    /// Those, and how many of their tangential eigenvalues have positive real parts.
    Stability,
}

/// How far a verdict is to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// At the point alone.
    Point,
    /// On every connected set around the point on which no condition of the proof vanishes, and
    /// this guarantee holds.
    Region(Guarantee),
}

impl Scope {
    /// Whether facts of this kind at the point are facts on the whole scope.
    pub(crate) fn keeps(self, facts: Guarantee) -> bool {
        match self {
            Self::Point => true,
            Self::Region(guarantee) => guarantee >= facts,
        }
    }
}

/// A point of a problem's parameter space that is no pole, with the scope of proofs there.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) point: &'a [Rational],
    pub(crate) scope: Scope,
    pub(crate) budget: &'a Budget,
}

impl<'a> Site<'a> {
    pub(crate) fn system(&self) -> &'a System {
        self.problem.system()
    }

    pub(crate) fn chart(&self) -> &'a Chart {
        self.problem.chart()
    }

    /// The same point for another system with the same parameters. The boundaries of a region
    /// promise nothing of that system's chart.
    pub(crate) fn of(self, problem: &'a Problem) -> Self {
        let scope = match self.scope {
            Scope::Point => Scope::Point,
            Scope::Region(_) => Scope::Region(Guarantee::Nothing),
        };
        Self {
            problem,
            scope,
            ..self
        }
    }

    pub(crate) fn is_region(&self) -> bool {
        self.scope != Scope::Point
    }

    /// The polynomial with the point's values for the parameters.
    pub(crate) fn specialize(&self, polynomial: &Polynomial) -> Result<Polynomial, Interrupted> {
        polynomial.specialize_within(self.system().dimension(), self.point, self.budget)
    }
}
