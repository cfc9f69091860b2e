//! A leading part as a flow on the sphere `Σ |w_i| = 1`, one orthant at a time.

use blowup_compactify::{SignCondition, System};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};

use super::bernstein::Prism;
use crate::proof::check::problem::Site;

/// A leading part on a box of parameters. After the states, its variables are the coordinates of
/// that box, each from 0 to 1. At one point there are none.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) weights: Vec<i64>,
    pub(crate) domain: Vec<Option<SignCondition>>,
    pub(crate) components: Vec<Polynomial>,
    /// Polynomials that vanish on the limit set of each solution.
    pub(crate) constraints: Vec<Polynomial>,
    pub(crate) sides: usize,
}

/// The flow on one orthant's simplex, in the coordinates `u_i = |w_i|`. Time is multiplied by
/// `Σ α_i·u_i`, which is positive.
pub(super) struct Facet {
    /// The rate `c` of `ln ρ`.
    pub(super) rate: Polynomial,
    /// The velocity `G`. Its components add up to zero.
    pub(super) velocity: Vec<Polynomial>,
    pub(super) constraints: Vec<Polynomial>,
}

/// Whether `ln |x|` is defined along all solutions in the domain, and has a polynomial derivative.
pub(crate) fn has_logarithm(system: &System, state: usize) -> bool {
    system.domain()[state].is_some_and(SignCondition::is_strict) && system.preserves_zero(state)
}

impl Field {
    /// The leading part at the site's point. It must hold no symbol.
    pub(crate) fn at(site: Site) -> Result<Self, Interrupted> {
        let chart = site.chart();
        let specialized = |all: &[Polynomial]| -> Result<Vec<Polynomial>, Interrupted> {
            all.iter().map(|p| site.specialize(p)).collect()
        };

        Ok(Self {
            weights: chart.weights().to_vec(),
            domain: chart.domain().to_vec(),
            components: specialized(chart.leading_part())?,
            constraints: specialized(chart.constraints())?,
            sides: 0,
        })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn prism(&self) -> Prism {
        Prism {
            simplex: self.dimension(),
            intervals: self.sides,
        }
    }

    /// Whether the inequalities for a function of this degree are small enough to be checked.
    pub(crate) fn admits(&self, degree: u32) -> bool {
        let states = self.dimension();
        let parts = self.components.iter().chain(&self.constraints);

        let (mut in_states, mut in_sides) = (0, 0);
        for monomial in parts.flat_map(Polynomial::monomials) {
            in_states = in_states.max(monomial.retain(|v| v < states).degree());
            in_sides = in_sides.max(monomial.retain(|v| v >= states).degree());
        }
        let in_all = in_states.saturating_add(degree.max(1));
        self.prism().admits(in_all, in_sides)
    }

    /// The signs of the states on each orthant of the domain.
    pub(crate) fn orthants(&self) -> Vec<Vec<Sign>> {
        let mut orthants = vec![Vec::new()];
        for condition in &self.domain {
            let signs = match condition {
                Some(condition) => vec![condition.sign()],
                None => vec![Sign::Positive, Sign::Negative],
            };

            let mut longer = Vec::with_capacity(2 * orthants.len());
            for orthant in &orthants {
                longer.extend(signs.iter().map(|&last| [&orthant[..], &[last]].concat()));
            }
            orthants = longer;
        }
        orthants
    }

    /// The same flow in the states `x_i / units[i]`. No unit may be zero.
    pub(crate) fn in_units(
        &self,
        units: &[Rational],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let image = |v: usize| match units.get(v) {
            Some(unit) => Polynomial::variable(v).scale(unit),
            None => Polynomial::variable(v),
        };

        let mut scaled = self.clone();
        for (component, unit) in scaled.components.iter_mut().zip(units) {
            *component = component
                .compose_within(image, budget)?
                .scale(&unit.recip());
        }
        for constraint in &mut scaled.constraints {
            *constraint = constraint.compose_within(image, budget)?;
        }
        Ok(scaled)
    }

    pub(super) fn facet(&self, orthant: &[Sign], budget: &Budget) -> Result<Facet, Interrupted> {
        let unit = |sign: &Sign| Rational::from_integer(sign.unit().into());
        let reflected = self.in_units(&orthant.iter().map(unit).collect::<Vec<_>>(), budget)?;

        let pull = |i: usize| Polynomial::from(self.weights[i]) * Polynomial::variable(i);
        let clock: Polynomial = (0..self.dimension()).map(pull).sum();
        let rate: Polynomial = reflected.components.iter().cloned().sum();

        let components = reflected.components.iter().enumerate();
        Ok(Facet {
            velocity: components
                .map(|(i, component)| &clock * component - &rate * pull(i))
                .collect(),
            rate,
            constraints: reflected.constraints,
        })
    }
}

impl Facet {
    /// The derivative of a function along the flow.
    pub(super) fn derivative(&self, function: &Polynomial) -> Polynomial {
        let components = self.velocity.iter().enumerate();
        components.map(|(i, g)| function.derivative(i) * g).sum()
    }

    /// The velocity is tangent to every plane `Σ u_i = const`, so this is its divergence there.
    pub(super) fn divergence(&self) -> Polynomial {
        let components = self.velocity.iter().enumerate();
        components.map(|(i, g)| g.derivative(i)).sum()
    }
}

/// A polynomial in the positive and the negative parts of the states, as one in `u` on an orthant.
pub(super) fn on_orthant(function: &Polynomial, orthant: &[Sign]) -> Polynomial {
    let states = orthant.len();
    let vanishes = |v: usize| (v < states) != (orthant[v % states] == Sign::Positive);
    function.with_zeros(vanishes).rename(|v| v % states)
}
