//! Charts: weights for the states, the order that they give the field, and its leading part.

use blowup_poly::{Matrix, Monomial, Polynomial, Rational};

use crate::newton_polytope::{positive_weights, primitive};
use crate::{SignCondition, System};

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

impl Chart {
    /// The chart with these weights, one for each state.
    ///
    /// # Panics
    /// If there is not one weight for each state.
    pub fn new(system: &System, weights: &[i64]) -> Self {
        assert_eq!(
            weights.len(),
            system.dimension(),
            "one weight for each state"
        );
        let weights = primitive(weights.to_vec());
        let top = |p: &Polynomial| p.monomials().map(|m| m.weighted_degree(&weights)).max();
        let part =
            |p: &Polynomial, degree| p.filter(|m| Some(m.weighted_degree(&weights)) == degree);
        let order = system
            .field
            .iter()
            .zip(&weights)
            .filter_map(|(f, a)| Some(top(f)? - a))
            .max()
            .unwrap_or(0);
        Self {
            leading: system
                .field
                .iter()
                .zip(&weights)
                .map(|(f, a)| part(f, Some(order + a)))
                .collect(),
            constraints: system.constraints.iter().map(|h| part(h, top(h))).collect(),
            domain: system.domain.clone(),
            order,
            weights,
        }
    }

    /// The file's `weights`, or else the positive weights whose leading part is least degenerate.
    pub fn for_system(system: &System) -> Self {
        if let Some(weights) = &system.weights {
            return Self::new(system, weights);
        }
        let poincare = Self::new(system, &vec![1; system.dimension()]);
        let defects = |chart: &Self| {
            (
                !chart.covers_axes(),
                chart.leading.iter().any(Polynomial::is_zero),
            )
        };
        if poincare.order <= 0 || defects(&poincare) == (false, false) {
            return poincare;
        }
        let weighted = positive_weights(system)
            .into_iter()
            .map(|weights| Self::new(system, &weights));
        weighted.fold(poincare, |best, chart| {
            if defects(&chart) < defects(&best) {
                chart
            } else {
                best
            }
        })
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

    /// `F_i / z_i`, if the leading part keeps the hyperplane `z_i = 0` invariant.
    pub fn per_capita(&self, state: usize) -> Option<Polynomial> {
        let z = Monomial::power(state, 1);
        self.leading[state]
            .monomials()
            .all(|m| z.divides(m))
            .then(|| self.leading[state].map_monomials(|m| m.over(&z)))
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
        let diagonal =
            |i: usize, j: usize| Polynomial::from(self.weights[i] * i64::from(i == j)) * rate;
        let jacobian = Matrix::from_fn(self.dimension(), |i, j| {
            substitute(&(self.leading[i].derivative(j) - diagonal(i, j)))
        });
        let mut known = vec![Polynomial::from(self.order) * rate];
        for h in &self.constraints {
            let cofactor = (0..self.dimension())
                .map(|v| h.derivative(v) * &self.leading[v])
                .sum::<Polynomial>()
                .exact_div(h)?;
            known.push(
                cofactor
                    - Polynomial::from(h.monomials().next()?.weighted_degree(&self.weights)) * rate,
            );
        }
        let mut coefficients = jacobian.characteristic_polynomial();
        for root in &known
            .iter()
            .take(self.dimension())
            .map(&substitute)
            .collect::<Vec<_>>()
        {
            coefficients.pop();
            (1..coefficients.len())
                .for_each(|i| coefficients[i] = &coefficients[i] + &coefficients[i - 1] * root);
        }
        Some(coefficients)
    }

    /// The same chart at one value of each swept parameter, even if the leading part then vanishes.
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
