//! Right-hand sides with their terms, in wide floating point.
//!
//! A term that jumps or has a corner is evaluated on a given branch, so that the field is smooth for
//! the length of a step.

use std::collections::BTreeMap;

use blowup_poly::{Polynomial, Sign};

use crate::constants::Builtin;
use crate::rates::Rates;
use crate::simulation::equations::{self, Term as Monomial};
use crate::simulation::outcome::Outcome;
use crate::simulation::wide::Wide;

/// The relative step of a central difference, near the cube root of the rounding error.
const DIFFERENCE: f64 = 6e-6;
/// A sum that is this small against its summands is taken for zero.
const CANCELLED: f64 = 1e-10;

/// The derivative by each state that matters.
pub(super) type Gradient = BTreeMap<usize, Wide>;

/// A polynomial in the states and the terms.
pub(super) struct Sum(pub(super) Vec<Monomial>);

impl Sum {
    pub(super) fn value(&self, values: &[Wide]) -> Wide {
        self.0.iter().map(|term| term.value(values)).sum()
    }

    /// The sum of the sizes of the monomials.
    pub(super) fn magnitude(&self, values: &[Wide]) -> Wide {
        self.0.iter().map(|term| term.value(values).abs()).sum()
    }

    /// `gradients` has one for each variable.
    fn gradient(&self, values: &[Wide], gradients: &[Gradient]) -> Gradient {
        let mut gradient = Gradient::new();
        for term in &self.0 {
            for variable in term.monomial.powers().iter().map(|p| p.variable()) {
                let slope = term.derivative(variable).map(|d| d.value(values));
                add(
                    &mut gradient,
                    slope.unwrap_or(Wide::ZERO),
                    &gradients[variable],
                );
            }
        }
        gradient
    }
}

fn add(gradient: &mut Gradient, factor: Wide, other: &Gradient) {
    for (&state, &slope) in other {
        let entry = gradient.entry(state).or_insert(Wide::ZERO);
        *entry = *entry + factor * slope;
    }
}

pub(super) struct Term {
    pub(super) function: Builtin,
    pub(super) arguments: Vec<Sum>,
}

impl Term {
    /// The quantity whose sign, or whose whole part for `mod`, tells the branch. A denominator
    /// counts too, so that no step passes a pole. `measure` evaluates an argument.
    pub(super) fn switch(&self, measure: impl Fn(&Sum) -> Wide) -> Option<Wide> {
        use Builtin::*;

        let first = || measure(&self.arguments[0]);
        match self.function {
            Reciprocal | Abs | Sign | Test(_) | Atan2 => Some(first()),
            Max | Min => Some(first() - measure(&self.arguments[1])),
            Modulo => Some(first() / measure(&self.arguments[1])),
            _ => None,
        }
    }

    pub(super) fn branch(&self, values: &[Wide]) -> f64 {
        let switch = self.switch(|argument| argument.value(values));
        match switch {
            Some(quotient) if self.function == Builtin::Modulo => double(quotient).floor(),
            Some(switch) => sign(switch).unit() as f64,
            None => 0.0,
        }
    }

    fn at(&self, x: &[Wide], branch: f64) -> Option<Wide> {
        use Builtin::*;

        let value = match self.function {
            Reciprocal if x[0].is_zero() => return None,
            Reciprocal => return Some(Wide::ONE / x[0]),
            Abs => return Some(if branch < 0.0 { -x[0] } else { x[0] }),
            Max => return Some(x[usize::from(branch < 0.0)]),
            Min => return Some(x[usize::from(branch > 0.0)]),
            Modulo if x[1].is_positive() => return Some(x[0] - x[1] * branch),
            Sign | Test(_) => self.function.approximate(&[branch]),
            Atan2 => {
                let angle = libm::atan2(double(x[0]), double(x[1]));
                let has_wrapped = !x[1].is_positive() && angle * branch < 0.0;
                angle + f64::from(has_wrapped) * branch * std::f64::consts::TAU
            }
            _ => {
                let arguments: Vec<f64> = x.iter().copied().map(double).collect();
                self.function.approximate(&arguments)
            }
        };
        (!value.is_nan()).then(|| value.clamp(f64::MIN, f64::MAX).into())
    }

    /// The derivative by one argument. The implicit rule needs it only roughly.
    fn slope(&self, x: &[Wide], argument: usize, branch: f64) -> Option<Wide> {
        if self.function == Builtin::Reciprocal {
            return Some(-self.at(x, branch)?.pow(2));
        }

        let nudge = x[argument].abs().max(Wide::from(DIFFERENCE)) * DIFFERENCE;
        let moved = |by: Wide| {
            let mut x = x.to_vec();
            x[argument] = x[argument] + by;
            self.at(&x, branch)
        };
        Some((moved(nudge)? - moved(-nudge)?) / (nudge * 2.0))
    }

    fn argument_values(&self, values: &[Wide]) -> Vec<Wide> {
        self.arguments.iter().map(|sum| sum.value(values)).collect()
    }
}

fn double(x: Wide) -> f64 {
    x.to_f64().clamp(f64::MIN, f64::MAX)
}

fn sign(x: Wide) -> Sign {
    if x.is_zero() {
        Sign::Zero
    } else if x.is_positive() {
        Sign::Positive
    } else {
        Sign::Negative
    }
}

/// The states and then the terms, at one point.
pub(super) struct Point {
    pub(super) values: Vec<Wide>,
    pub(super) branches: Vec<f64>,
    /// The terms that have no value there. Each counts as zero.
    pub(super) undefined: Vec<usize>,
}

pub(super) struct Field<'a> {
    rates: &'a Rates,
    pub(super) rows: Vec<Sum>,
    pub(super) terms: Vec<Term>,
}

impl<'a> Field<'a> {
    /// Each coefficient is passed through `adjust`.
    pub(super) fn new(rates: &'a Rates, mut adjust: impl FnMut(Wide) -> Wide) -> Self {
        let mut sum = |polynomial: &Polynomial| {
            let mut monomials = equations::terms(polynomial);
            for monomial in &mut monomials {
                monomial.coefficient = adjust(monomial.coefficient);
            }
            Sum(monomials)
        };

        let rows = rates.field().iter().map(&mut sum).collect();
        let terms = rates.terms().iter().map(|term| Term {
            function: term.function,
            arguments: term.arguments().iter().map(&mut sum).collect(),
        });
        Self {
            rates,
            rows,
            terms: terms.collect(),
        }
    }

    /// The work of one evaluation.
    pub(super) fn size(&self) -> usize {
        let arguments = self.terms.iter().flat_map(|term| &term.arguments);
        let sums = self.rows.iter().chain(arguments);
        sums.map(|sum| 1 + sum.0.len()).sum()
    }

    /// The terms at a state, on the given branches or else on its own.
    pub(super) fn point(&self, state: &[Wide], branches: Option<&[f64]>) -> Point {
        let mut point = Point {
            values: state.to_vec(),
            branches: Vec::with_capacity(self.terms.len()),
            undefined: Vec::new(),
        };

        for (position, term) in self.terms.iter().enumerate() {
            let branch = branches.map_or_else(|| term.branch(&point.values), |all| all[position]);
            let value = term.at(&term.argument_values(&point.values), branch);

            point.values.push(value.unwrap_or(Wide::ZERO));
            point.branches.push(branch);
            point.undefined.extend(value.is_none().then_some(position));
        }
        point
    }

    /// For each row, the sum of the sizes of its monomials, each weighed by how much the denominators
    /// in it magnify rounding.
    pub(super) fn sensitivities(&self, point: &Point) -> Vec<Wide> {
        let values = &point.values;
        let mut conditions = vec![Wide::ZERO; values.len()];
        for (variable, term) in (self.rows.len()..).zip(&self.terms) {
            if term.function == Builtin::Reciprocal {
                conditions[variable] = term.arguments[0].magnitude(values) * values[variable].abs();
            }
        }

        let weighed = |term: &Monomial| {
            let factors = term.monomial.powers().iter();
            let condition: Wide = factors.map(|factor| conditions[factor.variable()]).sum();
            term.value(values).abs() * condition.max(Wide::ONE)
        };
        let row = |row: &Sum| row.0.iter().map(weighed).sum();
        self.rows.iter().map(row).collect()
    }

    /// The rows of the Jacobian.
    pub(super) fn jacobian(&self, point: &Point) -> Vec<Gradient> {
        let unit = |state| Gradient::from([(state, Wide::ONE)]);
        let mut gradients: Vec<Gradient> = (0..self.rows.len()).map(unit).collect();

        for (term, &branch) in self.terms.iter().zip(&point.branches) {
            let x = term.argument_values(&point.values);
            let mut gradient = Gradient::new();
            for (position, argument) in term.arguments.iter().enumerate() {
                let slope = term.slope(&x, position, branch).unwrap_or(Wide::ZERO);
                add(
                    &mut gradient,
                    slope,
                    &argument.gradient(&point.values, &gradients),
                );
            }
            gradients.push(gradient);
        }

        let row = |row: &Sum| row.gradient(&point.values, &gradients);
        self.rows.iter().map(row).collect()
    }

    /// Whether a term has an effect near a point. One in a branch that is not taken has none.
    pub(super) fn is_in_effect(&self, term: usize, point: &Point) -> bool {
        let states = self.rows.len();
        let mut random = fastrand::Rng::with_seed(1);
        let mut generic: Vec<Wide> = Vec::new();
        for (variable, &value) in point.values.iter().enumerate() {
            let function = variable.checked_sub(states).map(|t| self.terms[t].function);
            generic.push(match function {
                Some(Builtin::Test(_) | Builtin::And | Builtin::Or) => value,
                _ => (1.0 + random.f64()).into(),
            });
        }

        let mut sums: Vec<&Sum> = self.rows.iter().collect();
        for later in (term + 1..self.terms.len()).rev() {
            if sums.iter().any(|sum| holds(sum, states + later, &generic)) {
                sums.extend(&self.terms[later].arguments);
            }
        }
        sums.iter().any(|sum| holds(sum, states + term, &generic))
    }

    /// How a solution ends where a term has no value.
    pub(super) fn undefined(&self, position: usize) -> Outcome {
        let term = self.rates.terms()[position].text();
        match self.terms[position].function {
            Builtin::Reciprocal => Outcome::Pole { term },
            _ => Outcome::Undefined { term },
        }
    }
}

/// Whether the monomials with this variable do not cancel at these values.
fn holds(sum: &Sum, variable: usize, values: &[Wide]) -> bool {
    let with_it = sum.0.iter().filter(|m| m.monomial.exponent(variable) > 0);
    let part = Sum(with_it.cloned().collect());
    part.value(values).abs() > part.magnitude(values) * CANCELLED
}
