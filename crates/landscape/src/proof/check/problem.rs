//! What a proof is about: a system with its chart, and a point of its parameter space.

use blowup_compactify::{Chart, SymbolIndex, System, Variable};
use blowup_poly::{Budget, Interrupted, Memo, Polynomial, Rational};

use crate::boundary::Condition;
use crate::proof::evidence::Narrowing;

/// A system and the compact chart in which its infinity is looked at.
#[derive(Debug)]
pub(crate) struct Problem {
    system: System,
    chart: Chart,
    /// The condition that keeps a sign constant on a stratum, by the stratum's zeros.
    pub(super) face_conditions: Memo<(Vec<bool>, Polynomial), Option<Condition>>,
    /// The same for the solutions of a narrowed balance. `None` stands for the family itself.
    pub(super) balance_conditions: Memo<(Narrowing, Option<Polynomial>), Vec<Condition>>,
}

impl Problem {
    pub(crate) fn new(system: System, chart: Chart) -> Self {
        debug_assert_eq!(system.dimension(), chart.dimension());
        debug_assert!(chart.weights().iter().all(|&weight| weight > 0));
        Self {
            system,
            chart,
            face_conditions: Memo::default(),
            balance_conditions: Memo::default(),
        }
    }

    /// A system in its own chart.
    pub(crate) fn of(system: &System, budget: &Budget) -> Result<Self, Interrupted> {
        let chart = Chart::for_system_within(system, budget)?;
        Ok(Self::new(system.clone(), chart))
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

    pub(crate) fn is_region(&self) -> bool {
        self.scope != Scope::Point
    }

    /// The polynomial with the point's values for the parameters.
    pub(crate) fn specialize(&self, polynomial: &Polynomial) -> Result<Polynomial, Interrupted> {
        polynomial.specialize_within(self.system().dimension(), self.point, self.budget)
    }
}
