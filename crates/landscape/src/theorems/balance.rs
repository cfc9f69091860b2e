//! Dominant balances: real solutions of `F(z) = Λz` for weights of any sign. Each proves blow-up.
//!
//! One solution is enough, so the search may narrow the system in any way that keeps solutions true: it sets
//! states to zero or equal to one another, and slices families. Across parameters, a simple count shows that the
//! solution lies on a branch that continues over the whole region.

use std::sync::Arc;

use blowup_compactify::Chart;
use blowup_elim::{ParametricSystem, Quotient, RealSolution, Shape, finite, real_solutions, shape};
use blowup_poly::{Budget, Interrupted, Memo, Monomial, Polynomial, Rational, Sign};

use super::faces::{Entry, entry};
use super::oracle::Oracle;
use super::{Analysis, Decision};
use crate::boundary::Condition;
use crate::verdict::{listed, tuple};
use crate::{Balance, Kind, Reason, Theorem, Verdict};

/// The most unknowns, and the most complex solutions, of one narrowed system.
const MAX_UNKNOWNS: usize = 12;
const MAX_SOLUTIONS: usize = 100;
/// Systems whose degrees multiply to more than this are not even counted.
const MAX_BEZOUT: f64 = 5000.0;
/// So many systems are solved for one set of weights, and in all.
const EFFORT_PER_CHART: usize = 80;
const EFFORT: usize = 4000;
/// The values at which a family is sliced, as numerator and denominator.
const SLICES: [(i64, i64); 11] = [
    (1, 1),
    (-1, 1),
    (0, 1),
    (16, 1),
    (-16, 1),
    (1, 16),
    (-1, 16),
    (4096, 1),
    (-4096, 1),
    (1, 4096),
    (-1, 4096),
];

/// A narrowed balance system. Its unknowns come first, the last being spare, then the parameters.
#[derive(Clone)]
pub(super) struct Ansatz {
    chart: Chart,
    /// The unknown that each state is set to, or `None` for zero.
    images: Vec<Option<usize>>,
    unknowns: usize,
    equations: Vec<Polynomial>,
    /// The conditions of each watched polynomial; zero stands for the system's own.
    conditions: Arc<Memo<Polynomial, Vec<Condition>>>,
}

impl Ansatz {
    fn new(analysis: &Analysis, chart: &Chart, classes: &[Option<usize>]) -> Option<Self> {
        let mut used: Vec<usize> = classes.iter().flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let images: Vec<_> = classes
            .iter()
            .map(|class| used.binary_search(&(*class)?).ok())
            .collect();
        (used.len() <= MAX_UNKNOWNS
            && images
                .iter()
                .zip(chart.weights())
                .any(|(image, &a)| image.is_some() && a > 0))
        .then_some(())?;
        let mut ansatz = Self {
            chart: chart.clone(),
            images,
            unknowns: used.len() + 1,
            equations: Vec::new(),
            conditions: Arc::default(),
        };
        for (i, equation) in chart
            .residual(&Polynomial::one())
            .iter()
            .chain(chart.constraints())
            .enumerate()
        {
            // A state that is kept, on an invariant hyperplane, is meant to be nonzero.
            let own = ansatz
                .images
                .get(i)
                .copied()
                .flatten()
                .and_then(|_| equation.exact_div(&Polynomial::variable(i)));
            let equation = ansatz
                .embed(analysis, own.as_ref().unwrap_or(equation))
                .primitive();
            if !equation.is_zero() && !ansatz.equations.contains(&equation) {
                ansatz.equations.push(equation);
            }
        }
        Some(ansatz)
    }

    fn embed(&self, analysis: &Analysis, polynomial: &Polynomial) -> Polynomial {
        let (n, rate) = (self.images.len(), analysis.system.variable_count());
        let image = |v: usize| {
            if v < n {
                self.images[v]
            } else {
                Some(v - n + self.unknowns)
            }
        };
        let kept = polynomial.with_zeros(|v| image(v).is_none());
        kept.map_monomials(|m| Some(m.retain(|v| v != rate).rename(|v| image(v).unwrap_or(v))))
    }

    fn with(&self, equation: Polynomial) -> Self {
        Self {
            equations: self.equations.iter().cloned().chain([equation]).collect(),
            conditions: Arc::default(),
            ..self.clone()
        }
    }

    fn at(&self, point: &[Rational]) -> Vec<Polynomial> {
        self.equations
            .iter()
            .map(|p| p.specialize(self.unknowns, point))
            .collect()
    }

    fn shape(&self, point: &[Rational], budget: &Budget) -> Result<Option<Shape>, Interrupted> {
        let equations = self.at(point);
        let mut degrees: Vec<f64> = equations
            .iter()
            .map(|p| f64::from(p.degree().max(1)))
            .collect();
        degrees.sort_by(|a, b| b.total_cmp(a));
        let affordable = degrees.iter().take(self.unknowns).product::<f64>() <= MAX_BEZOUT;
        affordable
            .then(|| shape(&equations, self.unknowns, budget))
            .transpose()
    }

    /// The verdict from this system's solutions at a point, if one of them is a balance in the domain.
    pub(super) fn decision(
        &self,
        analysis: &Analysis,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Decision>, Interrupted> {
        for solution in
            finite(real_solutions(&self.at(point), self.unknowns, budget))?.unwrap_or_default()
        {
            if let Some((reason, watched)) = self.examine(analysis, point, &solution) {
                let conditions = self.conditions(analysis, point, &watched, budget)?;
                return Ok(conditions.map(|conditions| Decision {
                    conditions,
                    ..Decision::new(Verdict::BlowUp, reason)
                }));
            }
        }
        Ok(None)
    }

    fn examine(
        &self,
        analysis: &Analysis,
        point: &[Rational],
        solution: &RealSolution,
    ) -> Option<(Reason, Vec<Polynomial>)> {
        let (chart, n) = (&self.chart, self.images.len());
        let own: Vec<Sign> = (0..self.unknowns - 1)
            .map(|v| solution.sign(&Polynomial::variable(v)))
            .collect();
        let signs: Vec<Sign> = self
            .images
            .iter()
            .map(|image| image.map_or(Sign::Zero, |v| own[v]))
            .collect();
        let growing = (0..n).find(|&i| chart.weights()[i] > 0 && signs[i] != Sign::Zero)?;
        (0..n)
            .all(|i| chart.domain()[i].is_none_or(|d| signs[i] != -d.sign()))
            .then_some(())?;
        let embed = |p: &Polynomial| self.embed(analysis, p);
        let mut oracle = Oracle::new(analysis, point, solution, &embed);
        (entry(analysis, chart, &signs, false, &mut oracle) == Entry::Enters).then_some(())?;
        let coordinates = (0..n)
            .filter(|&i| i == growing || chart.domain()[i].is_some())
            .map(Polynomial::variable);
        let values = solution.approximation();
        let value = |i: usize| {
            self.images[i]
                .filter(|_| signs[i] != Sign::Zero)
                .map_or(0.0, |v| values[v].clamp(f64::MIN, f64::MAX))
        };
        let balance = Balance {
            weights: chart.weights().to_vec(),
            order: chart.order(),
            coefficients: (0..n).map(value).collect(),
        };
        Some((
            dominant_balance(analysis, balance),
            oracle.watched.into_iter().chain(coordinates).collect(),
        ))
    }

    /// What keeps the solution real, finite and of the same signs. `None` if it exists only at special parameters.
    fn conditions(
        &self,
        analysis: &Analysis,
        point: &[Rational],
        watched: &[Polynomial],
        budget: &Budget,
    ) -> Result<Option<Vec<Condition>>, Interrupted> {
        if point.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let Some(system) = finite(ParametricSystem::new(
            &self.equations,
            self.unknowns,
            budget,
        ))?
        else {
            return Ok(None);
        };
        let here = finite(Quotient::new(&self.at(point), self.unknowns, budget))?;
        if here.is_none_or(|algebra| algebra.distinct_solutions() != system.distinct_solutions()) {
            return Ok(None);
        }
        let mut all = Vec::new();
        for key in watched
            .iter()
            .map(|q| self.embed(analysis, q))
            .chain([Polynomial::zero()])
        {
            all.extend(self.conditions.try_get(key, |key| {
                let loci = if key.is_zero() {
                    vec![system.poles(budget)?, system.collisions(budget)?]
                } else {
                    vec![system.norm(key, budget)?]
                };
                Ok(loci
                    .iter()
                    .map(|p| Condition::new(p, self.unknowns, Kind::Balance))
                    .collect())
            })?);
        }
        Ok(Some(all))
    }

    /// Slices until the solutions are finitely many, and tries those.
    fn explore(
        self,
        analysis: &Analysis,
        point: &[Rational],
        effort: &mut usize,
        budget: &Budget,
    ) -> Result<Found, Interrupted> {
        let Some(left) = effort.checked_sub(1) else {
            return Ok(None);
        };
        *effort = left;
        match self.shape(point, budget)? {
            Some(Shape::Finite(1..=MAX_SOLUTIONS)) => Ok(self
                .decision(analysis, point, budget)?
                .map(|decision| (self, decision))),
            Some(Shape::Continuum { free }) => {
                let state = self.images.iter().position(|&image| image == Some(free));
                let domain = state.and_then(|state| self.chart.domain()[state]);
                for (top, bottom) in SLICES
                    .into_iter()
                    .filter(|slice| domain.is_none_or(|d| d.admits(Sign::of(&slice.0))))
                {
                    let slice = Polynomial::from(bottom) * Polynomial::variable(free)
                        - Polynomial::from(top);
                    // A deep family must leave effort for its other slices.
                    let mut share = effort.div_ceil(3);
                    *effort -= share;
                    if let Some(found) = self
                        .with(slice)
                        .explore(analysis, point, &mut share, budget)?
                    {
                        return Ok(Some(found));
                    }
                    *effort += share;
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }
}

type Found = Option<(Ansatz, Decision)>;

/// The reason for blow-up along a balance.
pub(crate) fn dominant_balance(analysis: &Analysis, balance: Balance) -> Reason {
    let growing = (0..balance.weights.len())
        .filter(|&i| balance.weights[i] > 0 && balance.coefficients[i] != 0.0);
    let rate = |i: usize| {
        format!(
            "{} ~ (T - t)^({})",
            analysis.names.names()[i],
            Rational::new((-balance.weights[i]).into(), balance.order.into())
        )
    };
    let rates = listed(growing.map(rate).collect::<Vec<_>>().into_iter());
    let weights = listed(balance.weights.iter().map(i64::to_string));
    Reason {
        facts: vec![
            format!("the weights [{weights}] give the order {}", balance.order),
            format!("F(z) = Λz at z = {}", tuple(&balance.coefficients)),
        ],
        balance: Some(balance),
        ..Reason::new(
            Theorem::DominantBalance,
            format!("A dominant balance in the domain gives a solution with {rates}."),
        )
    }
}

/// The states that can be nonzero: a state of nonzero weight needs a leading term that does not vanish.
fn live_states(chart: &Chart) -> Vec<bool> {
    let mut live = vec![true; chart.dimension()];
    let starved = |live: &[bool], i: usize| {
        let dead = |m: &Monomial| {
            m.powers()
                .iter()
                .any(|p| live.get(p.variable()) == Some(&false))
        };
        live[i] && chart.weights()[i] != 0 && chart.leading_part()[i].monomials().all(dead)
    };
    while let Some(i) = (0..live.len()).find(|&i| starved(&live, i)) {
        live[i] = false;
    }
    live
}

/// The groups of live states that the leading part does not couple to one another.
pub(crate) fn blocks(chart: &Chart) -> Vec<Vec<usize>> {
    let (n, live) = (chart.dimension(), live_states(chart));
    let mut sets = crate::regions::Partition::new(n);
    for i in 0..n {
        let coupled = chart.leading_part()[i]
            .with_zeros(|v| v < n && !live[v])
            .variables();
        coupled
            .into_iter()
            .filter(|&v| v < n)
            .for_each(|v| sets.join(i, v));
    }
    let blocks = sets
        .classes()
        .into_iter()
        .map(|class| class.into_iter().filter(|&i| live[i]).collect::<Vec<_>>());
    blocks.filter(|block| !block.is_empty()).collect()
}

/// Ways to narrow the system, as a class for each state: most general first.
fn patterns(chart: &Chart) -> Vec<Vec<Option<usize>>> {
    let (n, blocks) = (chart.dimension(), blocks(chart));
    let only = |states: &[usize]| {
        (0..n)
            .map(|i| states.contains(&i).then_some(i))
            .collect::<Vec<_>>()
    };
    let live = blocks.concat();
    let mut patterns = Vec::new();
    if live.len() <= MAX_UNKNOWNS {
        let optional: Vec<usize> = live
            .iter()
            .copied()
            .filter(|&i| chart.per_capita(i).is_some())
            .collect();
        let mut subsets: Vec<u32> = (0..1 << optional.len()).collect();
        subsets.sort_by_key(|subset| {
            subset
                .count_ones()
                .min(optional.len() as u32 - subset.count_ones())
        });
        let dropped = |subset: u32, i: &usize| {
            optional
                .iter()
                .position(|o| o == i)
                .is_some_and(|bit| subset >> bit & 1 == 1)
        };
        patterns.extend(subsets.into_iter().map(|subset| {
            only(
                &live
                    .iter()
                    .copied()
                    .filter(|i| !dropped(subset, i))
                    .collect::<Vec<_>>(),
            )
        }));
    }
    // Identical blocks can share one solution; one block, or one state, may also do alone.
    let shared = (0..n)
        .map(|i| {
            blocks
                .iter()
                .find_map(|block| block.iter().position(|&j| j == i))
        })
        .collect();
    let equal = (0..n).map(|i| live.contains(&i).then_some(0)).collect();
    let alone = blocks
        .iter()
        .take(8)
        .map(|block| only(block))
        .chain(live.iter().take(32).map(|&i| only(&[i])));
    let large = live.len() > 6;
    [shared, equal]
        .into_iter()
        .chain(alone)
        .filter(|_| large)
        .chain(patterns)
        .collect()
}

/// Looks for a balance in the domain, through every face of the Newton polytope.
pub(super) fn search(
    analysis: &Analysis,
    point: &[Rational],
    budget: &Budget,
) -> Result<Found, Interrupted> {
    let mut total = EFFORT;
    for chart in analysis
        .balance_charts()
        .iter()
        .filter(|chart| analysis.symbol_in(chart).is_none())
    {
        let allowance = EFFORT_PER_CHART.min(total);
        let mut effort = allowance;
        for ansatz in patterns(chart)
            .iter()
            .filter_map(|pattern| Ansatz::new(analysis, chart, pattern))
        {
            let Some(left) = effort.checked_sub(1) else {
                break;
            };
            effort = left;
            let spare = Polynomial::variable(ansatz.unknowns - 1);
            let plain = ansatz.with(spare.clone());
            let attempts = match plain.shape(point, budget)? {
                Some(Shape::Finite(0)) | None => Vec::new(),
                Some(Shape::Finite(_)) => vec![plain],
                // Families on which nothing grows are of no use, so each growing state is inverted in turn.
                Some(Shape::Continuum { .. }) => {
                    let growing = ansatz
                        .images
                        .iter()
                        .zip(chart.weights())
                        .filter_map(|(image, &a)| image.filter(|_| a > 0));
                    growing
                        .map(|v| ansatz.with(&spare * Polynomial::variable(v) - Polynomial::one()))
                        .take(MAX_UNKNOWNS)
                        .collect()
                }
            };
            for attempt in attempts {
                if let Some(found) = attempt.explore(analysis, point, &mut effort, budget)? {
                    return Ok(Some(found));
                }
            }
        }
        total -= allowance - effort;
    }
    Ok(None)
}
