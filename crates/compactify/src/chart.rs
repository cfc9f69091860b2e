//! Charts: weights for the states, the order that they give the field, and its leading part.

use blowup_poly::{
    Budget, InputError, Interrupted, Matrix, Monomial, Polynomial, Rational, unlimited,
};

use crate::newton_polytope::{positive_weights, primitive};
use crate::{SignCondition, System};

/// With weights up to this size, no weighted degree or order overflows: a degree is below 2^32.
const MAX_WEIGHT: u64 = 1 << 30;

/// Integer weights `α`, with the order `k` and the leading part `F` that they select.
///
/// Equal weights give the Poincaré chart, and other positive weights a quasi-homogeneous one. Zero and
/// negative weights compactify nothing, but still describe dominant balances.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chart {
    weights: Vec<i64>,
    order: i64,
    leading: Vec<Polynomial>,
    constraints: Vec<Polynomial>,
    domain: Vec<Option<SignCondition>>,
}

/// How a leading part is degenerate. The first defect is the worse.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Defects {
    misses_an_axis: bool,
    loses_a_component: bool,
}

impl Chart {
    /// The chart with these weights, one for each state.
    ///
    /// # Panics
    /// If [`try_new`](Self::try_new) fails.
    pub fn new(system: &System, weights: &[i64]) -> Self {
        Self::try_new(system, weights).unwrap_or_else(|cause| panic!("{cause}"))
    }

    /// The chart with these weights, one for each state.
    ///
    /// # Errors
    /// If there is not one weight for each state, or one is above 2^30 in size once their common
    /// factor is removed.
    pub fn try_new(system: &System, weights: &[i64]) -> Result<Self, InputError> {
        if weights.len() != system.dimension() {
            return Err(InputError::Length);
        }
        if weights.contains(&i64::MIN) {
            return Err(InputError::HugeWeight);
        }
        let weights = primitive(weights.to_vec());
        if weights.iter().any(|a| a.unsigned_abs() > MAX_WEIGHT) {
            return Err(InputError::HugeWeight);
        }

        let top = |p: &Polynomial| p.monomials().map(|m| m.weighted_degree(&weights)).max();
        let part =
            |p: &Polynomial, degree| p.filter(|m| Some(m.weighted_degree(&weights)) == degree);
        let components = || system.field().iter().zip(&weights);
        let order = components()
            .filter_map(|(f, a)| Some(top(f)? - a))
            .max()
            .unwrap_or(0);

        let leading: Vec<_> = components()
            .map(|(f, a)| part(f, Some(order + a)))
            .collect();
        debug_assert_eq!(
            leading.iter().all(Polynomial::is_zero),
            system.field().iter().all(Polynomial::is_zero),
            "some term reaches the order"
        );

        Ok(Self {
            leading,
            constraints: system
                .constraints()
                .iter()
                .map(|h| part(h, top(h)))
                .collect(),
            domain: system.domain().to_vec(),
            order,
            weights,
        })
    }

    /// The file's `weights`, or else the positive weights whose leading part is least degenerate.
    pub fn for_system(system: &System) -> Self {
        unlimited(|budget| Self::for_system_within(system, budget))
    }

    /// [`for_system`](Self::for_system) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn for_system_within(system: &System, budget: &Budget) -> Result<Self, Interrupted> {
        if let Some(weights) = &system.weights {
            return Self::try_new(system, weights).map_err(Interrupted::Input);
        }

        let mut best =
            Self::try_new(system, &vec![1; system.dimension()]).map_err(Interrupted::Input)?;
        if best.order <= 0 || best.defects() == Defects::default() {
            return Ok(best);
        }

        for weights in positive_weights(system, budget)? {
            budget.check()?;
            let chart = Self::try_new(system, &weights).map_err(Interrupted::Input)?;
            if chart.defects() < best.defects() {
                best = chart;
            }
        }
        Ok(best)
    }

    fn defects(&self) -> Defects {
        Defects {
            misses_an_axis: !self.covers_axes(),
            loses_a_component: self.leading.iter().any(Polynomial::is_zero),
        }
    }

    /// The weight of each state. They have no common factor.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// The number of states.
    pub fn dimension(&self) -> usize {
        self.weights.len()
    }

    /// The largest value of `⟨α, e⟩ − α_i` over the monomials `x^e` of `f_i`.
    pub fn order(&self) -> i64 {
        self.order
    }

    /// The terms that reach the order.
    pub fn leading_part(&self) -> &[Polynomial] {
        &self.leading
    }

    /// The terms of highest weight in each constraint.
    pub fn constraints(&self) -> &[Polynomial] {
        &self.constraints
    }

    /// The sign condition of each state.
    pub fn domain(&self) -> &[Option<SignCondition>] {
        &self.domain
    }

    /// Whether the leading part, or a constraint, is nonzero on each coordinate axis.
    pub fn covers_axes(&self) -> bool {
        let mut covered = vec![false; self.dimension()];
        for monomial in self
            .leading
            .iter()
            .chain(&self.constraints)
            .flat_map(Polynomial::monomials)
        {
            if let [power] = monomial.retain(|v| v < self.dimension()).powers() {
                covered[power.variable()] = true;
            }
        }
        covered.into_iter().all(|axis| axis)
    }

    /// `F_i / z_i`, if the leading part keeps the hyperplane `z_i = 0` invariant. `None` too if
    /// there is no such state.
    pub fn per_capita(&self, state: usize) -> Option<Polynomial> {
        let component = self.leading.get(state)?;
        let z = Monomial::power(state, 1);
        if !component.monomials().all(|m| z.divides(m)) {
            return None;
        }
        Some(component.map_monomials(|m| m.over(&z)))
    }

    /// Whether every coordinate hyperplane is invariant and every per-capita rate is linear.
    pub fn is_lotka_volterra(&self) -> bool {
        self.order == 1
            && self.weights.iter().all(|&a| a == 1)
            && (0..self.dimension()).all(|i| self.per_capita(i).is_some())
    }

    /// `F(z) − c·Λz`, which vanishes at an equilibrium at infinity with rate `c`.
    pub fn residual(&self, rate: &Polynomial) -> Vec<Polynomial> {
        let pull = |i: usize| Polynomial::from(self.weights[i]) * rate * Polynomial::variable(i);
        self.leading
            .iter()
            .enumerate()
            .map(|(i, f)| f - pull(i))
            .collect()
    }

    /// The coefficients, from the highest power down, of the polynomial whose roots are the eigenvalues
    /// along the sphere at an equilibrium with rate `c`.
    ///
    /// They are those of `DF − cΛ` but for `k·c`, along the ray, and one across each constraint.
    /// `None` if the constraints are not invariant one by one.
    pub fn tangential_polynomial(&self, rate: &Polynomial) -> Option<Vec<Polynomial>> {
        self.tangential_polynomial_on(rate, Polynomial::clone)
    }

    /// The same after a substitution, which is made first. With many states that is far cheaper than making it afterwards.
    pub fn tangential_polynomial_on(
        &self,
        rate: &Polynomial,
        substitute: impl Fn(&Polynomial) -> Polynomial,
    ) -> Option<Vec<Polynomial>> {
        unlimited(|budget| self.tangential_polynomial_within(rate, substitute, budget))
    }

    /// [`tangential_polynomial_on`](Self::tangential_polynomial_on) under a budget, which is polled
    /// between the calls of `substitute`.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn tangential_polynomial_within(
        &self,
        rate: &Polynomial,
        substitute: impl Fn(&Polynomial) -> Polynomial,
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial>>, Interrupted> {
        let n = self.dimension();
        let mut known_roots = vec![Polynomial::from(self.order) * rate];
        for constraint in &self.constraints {
            let Some(root) = self.eigenvalue_across(constraint, rate, budget)? else {
                return Ok(None);
            };
            known_roots.push(root);
        }

        let mut entries = Vec::with_capacity(n * n);
        for (i, component) in self.leading.iter().enumerate() {
            for j in 0..n {
                budget.check()?;
                let mut entry = component.derivative(j);
                if i == j {
                    entry -= Polynomial::from(self.weights[i]) * rate;
                }
                entries.push(substitute(&entry));
            }
        }
        let jacobian = Matrix::from_fn(n, |i, j| std::mem::take(&mut entries[i * n + j]));

        // Each known root is divided out by Horner's rule.
        let mut coefficients = jacobian.characteristic_polynomial_within(budget)?;
        for root in known_roots.iter().take(n).map(&substitute) {
            coefficients.pop();
            for i in 1..coefficients.len() {
                let carried = coefficients[i - 1].multiply_within(&root, budget)?;
                coefficients[i] =
                    std::mem::take(&mut coefficients[i]).add_within(carried, budget)?;
            }
        }

        debug_assert_eq!(coefficients.len(), n + 1 - known_roots.len().min(n));
        Ok(Some(coefficients))
    }

    /// The eigenvalue of `DF − cΛ` across one constraint, if that is invariant by itself.
    fn eigenvalue_across(
        &self,
        constraint: &Polynomial,
        rate: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Interrupted> {
        let Some(lead) = constraint.monomials().next() else {
            return Ok(None);
        };

        let mut derivative = Polynomial::zero();
        for (state, component) in self.leading.iter().enumerate() {
            let term = constraint
                .derivative(state)
                .multiply_within(component, budget)?;
            derivative = derivative.add_within(term, budget)?;
        }

        let cofactor = derivative.exact_div_within(constraint, budget)?;
        let weight = Polynomial::from(lead.weighted_degree(&self.weights));
        Ok(cofactor.map(|cofactor| cofactor - weight * rate))
    }

    /// The same chart at one value of each swept parameter, even if the leading part then vanishes.
    /// With fewer values, the later parameters stay, and keep their numbers.
    #[must_use]
    pub fn at(&self, values: &[Rational]) -> Self {
        let fix = |list: &[Polynomial]| {
            list.iter()
                .map(|p| p.specialize(self.dimension(), values))
                .collect()
        };
        let (leading, constraints) = (fix(&self.leading), fix(&self.constraints));
        Self {
            leading,
            constraints,
            weights: self.weights.clone(),
            order: self.order,
            domain: self.domain.clone(),
        }
    }

    /// Whether the leading part and the constraints use only the first `variables` variables.
    pub fn uses_only(&self, variables: usize) -> bool {
        self.leading
            .iter()
            .chain(&self.constraints)
            .all(|p| p.variable_bound() <= variables)
    }

    /// The point of the ray through `z` whose coordinates of positive weight have Euclidean length 1.
    pub fn normalize(&self, z: &[f64]) -> Vec<f64> {
        let scale = crate::flow::unit_scale(&self.weights, z, false);
        z.iter()
            .zip(&self.weights)
            .map(|(x, &a)| {
                if *x == 0.0 {
                    0.0
                } else {
                    x * (scale * a as f64).exp()
                }
            })
            .collect()
    }
}
