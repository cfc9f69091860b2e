//! The solutions of `F(z) = Λz`, split along the coordinate hyperplanes that `F` keeps invariant.

use blowup_compactify::Chart;
use blowup_elim::{ParametricSystem, finite};
use blowup_poly::{Budget, Interrupted, Polynomial};

/// Each invariant hyperplane doubles the strata.
const MAX_HYPERPLANES: usize = 12;
/// The most solutions of one stratum that are handled exactly.
const MAX_SOLUTIONS: f64 = 130.0;

/// Whether the chart's equilibria are few enough to be found exactly.
pub(crate) fn is_tractable(chart: &Chart) -> bool {
    if chart.dimension() <= 2 {
        return true;
    }
    chart.dimension() <= MAX_HYPERPLANES && bezout_number(chart) <= MAX_SOLUTIONS
}

/// The number of solutions of the largest stratum, by the weighted Bézout theorem.
fn bezout_number(chart: &Chart) -> f64 {
    let mut number = 1.0;
    for (state, &weight) in chart.weights().iter().enumerate() {
        let degree = match chart.per_capita(state) {
            Some(_) => chart.order().max(1),
            None => chart.order().max(1) + weight,
        };
        number *= degree as f64 / weight as f64;
    }
    number
}

/// The solutions on which just the marked invariant coordinates vanish.
pub(crate) struct Stratum<'a> {
    chart: &'a Chart,
    zero: Vec<bool>,
}

impl<'a> Stratum<'a> {
    /// Every stratum but the origin's, the largest first.
    pub(crate) fn all(chart: &'a Chart) -> Vec<Self> {
        let is_invariant = |&state: &usize| chart.per_capita(state).is_some();
        let invariant: Vec<usize> = (0..chart.dimension()).filter(is_invariant).collect();

        let mut strata = Vec::new();
        for subset in 0..1usize << invariant.len() {
            let mut zero = vec![false; chart.dimension()];
            for (bit, &state) in invariant.iter().enumerate() {
                zero[state] = subset >> bit & 1 == 1;
            }
            if zero.contains(&false) {
                strata.push(Self { chart, zero });
            }
        }
        strata
    }

    /// The stratum of a solution with these coordinates at zero.
    pub(super) fn holding(chart: &'a Chart, vanishes: impl Fn(usize) -> bool) -> Self {
        let is_zero = |state| vanishes(state) && chart.per_capita(state).is_some();
        Self {
            chart,
            zero: (0..chart.dimension()).map(is_zero).collect(),
        }
    }

    pub(crate) fn chart(&self) -> &'a Chart {
        self.chart
    }

    /// For each state, whether it vanishes on the stratum.
    pub(super) fn zeros(&self) -> &[bool] {
        &self.zero
    }

    /// The states that do not.
    pub(crate) fn support(&self) -> Vec<usize> {
        (0..self.zero.len()).filter(|&i| !self.zero[i]).collect()
    }

    /// Restricts to the stratum, whose own coordinates are numbered from zero, with the parameters
    /// after them.
    pub(crate) fn restrict(&self, polynomial: &Polynomial) -> Polynomial {
        let zeros_before = |v: usize| self.zero.iter().take(v).filter(|&&zero| zero).count();
        polynomial
            .with_zeros(|v| self.zero.get(v) == Some(&true))
            .rename(|v| v - zeros_before(v))
    }

    /// The equations `F_i = c·α_i·z_i`, divided by `z_i` where that is possible, and the constraints.
    pub(crate) fn equations(&self, rate: i64) -> Vec<Polynomial> {
        let mut equations = Vec::new();
        for state in self.support() {
            let pull = Polynomial::from(rate * self.chart.weights()[state]);
            equations.push(match self.chart.per_capita(state) {
                Some(growth) => growth - pull,
                None => &self.chart.leading_part()[state] - pull * Polynomial::variable(state),
            });
        }
        equations.extend_from_slice(self.chart.constraints());

        equations.iter().map(|p| self.restrict(p)).collect()
    }

    /// The stratum as a system with parameters, unless its solutions are a continuum.
    pub(crate) fn system(&self, budget: &Budget) -> Result<Option<ParametricSystem>, Interrupted> {
        let unknowns = self.support().len();
        finite(ParametricSystem::new(&self.equations(1), unknowns, budget))
    }
}
