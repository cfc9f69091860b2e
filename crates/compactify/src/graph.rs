//! A hypersurface of parameter space that can be solved for one parameter, and a system on it.

use blowup_poly::{Budget, Interrupted, Polynomial, Rational};
use num_traits::Zero;

use crate::index::ParameterIndex;
use crate::system::System;
use crate::variety::check_constraints;

/// The points at which one parameter is a rational function of the others.
///
/// Its own coordinates are those other parameters, numbered from zero with the gap closed.
///
/// ```
/// use blowup_compactify::{Graph, ParameterIndex};
/// use blowup_poly::{Rational, Variables};
///
/// let hyperbola = Variables::from_iter(["e", "f"]).parse("e*f - 1")?;
/// let graph = Graph::solving(&hyperbola, ParameterIndex::new(1)).unwrap();
/// let two = Rational::from_integer(2.into());
/// assert_eq!(graph.lift(&[two.clone()]), Some(vec![two.clone(), two.recip()]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    solved: usize,
    /// Both are in the graph's own coordinates.
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Graph {
    /// The zeros of a polynomial in the parameters, if it has degree one in this parameter.
    pub fn solving(polynomial: &Polynomial, parameter: ParameterIndex) -> Option<Self> {
        let solved = parameter.position();
        if polynomial.degree_in(solved) != 1 {
            return None;
        }

        let coefficients = polynomial.coefficients_in(solved);
        Some(Self {
            solved,
            numerator: -without(&coefficients[0], solved),
            denominator: without(&coefficients[1], solved),
        })
    }

    /// The parameter that is a function of the others.
    pub fn solved(&self) -> ParameterIndex {
        ParameterIndex::new(self.solved)
    }

    /// The denominator of that function. The graph has no point where it vanishes.
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The point of parameter space with these coordinates on the graph. `None` where the
    /// denominator vanishes, or if coordinates are missing.
    pub fn lift(&self, coordinates: &[Rational]) -> Option<Vec<Rational>> {
        let bounds = [&self.numerator, &self.denominator].map(Polynomial::variable_bound);
        if coordinates.len() < self.solved.max(bounds[0]).max(bounds[1]) {
            return None;
        }

        let denominator = self.denominator.evaluate(coordinates);
        if denominator.is_zero() {
            return None;
        }

        let mut point = coordinates.to_vec();
        point.insert(
            self.solved,
            self.numerator.evaluate(coordinates) / denominator,
        );
        Some(point)
    }

    /// A polynomial in the graph's coordinates that vanishes on it just where this one does.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn trace(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        self.cleared(polynomial, 0, polynomial.degree_in(self.solved), budget)
    }

    /// The value on the graph, times this power of the denominator. The polynomial numbers the
    /// parameters from `first`.
    fn cleared(
        &self,
        polynomial: &Polynomial,
        first: usize,
        power: u32,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let solved = first + self.solved;
        let numerator = self.numerator.rename(|v| v + first);
        let denominator = self.denominator.rename(|v| v + first);

        let mut sum = Polynomial::zero();
        for (monomial, coefficient) in polynomial.split(|v| v == solved) {
            let above = numerator.pow_within(monomial.degree(), budget)?;
            let below = denominator.pow_within(power - monomial.degree(), budget)?;
            let factor = above.multiply_within(&below, budget)?;

            let term = without(&coefficient, solved).multiply_within(&factor, budget)?;
            sum = sum.add_within(term, budget)?;
        }
        Ok(sum)
    }

    /// The value on the graph of a polynomial that numbers the parameters from `first`, if that is a
    /// polynomial for a plain reason.
    pub(crate) fn substituted(
        &self,
        polynomial: &Polynomial,
        first: usize,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Interrupted> {
        let graph = self.normalized();
        let degree = polynomial.degree_in(first + graph.solved);
        if degree > 0 && graph.denominator != Polynomial::one() {
            return Ok(None);
        }
        graph.cleared(polynomial, first, degree, budget).map(Some)
    }

    /// The same function, with the denominator 1 if that can be had.
    fn normalized(&self) -> Self {
        match self.numerator.exact_div(&self.denominator) {
            Some(numerator) if self.denominator.is_constant() => Self {
                solved: self.solved,
                numerator,
                denominator: Polynomial::one(),
            },
            _ => self.clone(),
        }
    }
}

/// Closes the gap of a variable that the polynomial does not hold.
fn without(polynomial: &Polynomial, variable: usize) -> Polynomial {
    polynomial.rename(|v| v - usize::from(v > variable))
}

impl System {
    /// The system on a graph in its parameter space, with one parameter fewer. `None` if the graph
    /// is not in that space, or if the model does not hold on it: the equations divide by zero, or
    /// the flow does not preserve the constraints.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn on_graph(&self, graph: &Graph, budget: &Budget) -> Result<Option<Self>, Interrupted> {
        let graph = graph.normalized();
        let bounds = [&graph.numerator, &graph.denominator].map(Polynomial::variable_bound);
        if graph.solved.max(bounds[0]).max(bounds[1]) >= self.parameters {
            return Ok(None);
        }

        // An even power of the denominator rescales time, and keeps orbits and their direction.
        let states = self.dimension();
        let degree = |polynomial: &Polynomial| polynomial.degree_in(states + graph.solved);
        let rates = self.field.iter().chain([&self.time_scale]);
        let power = rates.map(degree).max().unwrap_or(0).next_multiple_of(2);

        let time_scale = graph.cleared(&self.time_scale, states, power, budget)?;
        if time_scale.is_zero() {
            return Ok(None);
        }

        let mut field = Vec::with_capacity(states);
        for rate in &self.field {
            field.push(graph.cleared(rate, states, power, budget)?);
        }
        let mut constraints = Vec::new();
        for constraint in &self.constraints {
            let cleared = graph.cleared(constraint, states, degree(constraint), budget)?;
            if !cleared.is_zero() {
                constraints.push(cleared.squarefree_part());
            }
        }

        let system = Self {
            field,
            constraints,
            domain: self.domain.clone(),
            weights: self.weights.clone(),
            parameters: self.parameters - 1,
            symbols: self.symbols,
            time_scale,
        };
        Ok(check_constraints(system).ok())
    }
}
