//! `return-map`: where infinity is one cycle, the first term of the return map that is not zero decides.
//!
//! The logarithm `L` of the radius is chosen so that the leading part does not change it. That can be
//! done just when the Floquet exponent is zero. The mean of the leading form of `L'` is then the next
//! term of the return map.

mod exponent;
mod jets;

use std::rc::Rc;

use blowup_compactify::{Chart, StateIndex, System};
use blowup_poly::{Interrupted, Monomial, Polynomial, Rational, Sign};

use super::conclusion::Conclusion;
use super::dominant_balance::chart_with;
use super::failure::{Failure, given, require};
use super::problem::Site;
use super::puiseux::field::{FIRST_PARAMETER, Field, Stop, UNKNOWN, Watched};
use super::puiseux::plane::{Companion, Plane, Role};
use super::puiseux::roots::real_roots;
use super::residues::angular_form;
use super::workbench::Workbench;
use crate::proof::evidence::{Correction, ReturnMap, Turn};
use crate::verdict::Verdict;

/// The highest power of the angular form in a correction.
pub(crate) const MAX_POWER: u32 = 32;

pub(super) fn check(bench: &Workbench, evidence: &ReturnMap) -> Result<Conclusion, Failure> {
    let mut turning = Turning::new(bench.site(), &evidence.weights)?;

    let verdict = match &evidence.turn {
        Turn::Exponent => match turning.exponent(bench)? {
            Sign::Zero => return Err(Failure::Rejected("the Floquet exponent is not zero")),
            repulsion => turning.verdict_of(-repulsion),
        },
        Turn::Reversible(state) => {
            require(
                turning.is_reversed_by(*state, turning.lag + 1),
                "the reflection reverses each term of positive order",
            )?;
            Verdict::NoBlowUp
        }
        Turn::Corrected(correction) => {
            let drift = turning.neutral_drift(bench, correction)?;
            turning.by_sign(&drift)?
        }
        Turn::Enclosed { correction, units } => {
            let drift = turning.neutral_drift(bench, correction)?;
            let index = given(
                turning.first_index(&drift),
                "a term of the return map is left that could matter",
            )?;
            turning.verdict_of(jets::gain(&turning, index, units)?)
        }
    };

    Ok(Conclusion {
        verdict,
        conditions: turning.watched.conditions(),
    })
}

/// A plane in a chart whose infinity is one cycle.
pub(crate) struct Turning<'a> {
    site: Site<'a>,
    /// The numerators of the equations.
    system: System,
    pub(crate) chart: Chart,
    /// The weight of their denominator, which is even, and its sign far out.
    pub(crate) lag: i64,
    clock: Sign,
    /// The form `T`, which has no real zero.
    pub(crate) angular: Polynomial,
    /// Its sign. Positive is counterclockwise.
    sense: Sign,
    watched: Watched,
}

/// The derivative of the corrected logarithm of the radius.
pub(crate) struct Drift {
    /// That derivative times `scale · T^(power + 1)`.
    pub(crate) numerator: Polynomial,
    /// The weight of that factor.
    pub(crate) base: i64,
    /// Its sign.
    sign: Sign,
}

impl<'a> Turning<'a> {
    pub(crate) fn new(site: Site<'a>, weights: &[i64]) -> Result<Self, Failure> {
        let plane = Plane::of(site)?.filter(|plane| {
            let is_free = plane.system.domain().iter().all(Option::is_none);
            is_free && site.system().dimension() == 2 && site.system().constraints().is_empty()
        });
        let Plane { system, companions } = given(plane, "the domain is the whole plane")?;
        require(weights.iter().all(|&w| w > 0), "the weights are positive")?;
        let chart = chart_with(&system, weights)?;
        require(chart.order() > 0, "the order is positive")?;

        let angular = angular_form(&chart);
        let mut watched = Watched::default();
        let meets_the_axis = angular.with_zeros(|v| v == 0).is_zero();
        let sense = sign_of_form(site, &angular, Zeros::None, &mut watched)?;
        let sense = given(
            sense.filter(|_| !meets_the_axis),
            "infinity has no real equilibrium",
        )?;

        let mut turning = Self {
            site,
            system,
            chart,
            angular,
            sense,
            lag: 0,
            clock: Sign::Positive,
            watched,
        };
        for companion in &companions {
            turning.divide_by(companion)?;
        }
        Ok(turning)
    }

    /// Takes note of a denominator, which must have no zero far out.
    fn divide_by(&mut self, companion: &Companion) -> Result<(), Failure> {
        require(
            matches!(companion.role, Role::Time | Role::Pole),
            "the domain is the whole plane",
        )?;
        let weights = companion.value.monomials().map(|m| self.weight(m));
        let weight = weights.max().unwrap_or(0);
        let form = companion.value.filter(|m| self.weight(m) == weight);

        let meets_the_axis = form.with_zeros(|v| v == 0).is_zero();
        let sign = sign_of_form(self.site, &form, Zeros::None, &mut self.watched)?;
        let sign = given(
            sign.filter(|_| !meets_the_axis),
            "the leading form of each denominator has no real zero",
        )?;
        if companion.role == Role::Time {
            self.lag = weight;
            self.clock = sign;
        }
        Ok(())
    }

    /// The verdict if a turn of the numerators' flow changes the radius with this sign, by enough to matter.
    fn verdict_of(&self, gain: Sign) -> Verdict {
        if gain == self.clock && self.chart.order() > self.lag {
            Verdict::SpiralBlowUp
        } else {
            Verdict::NoBlowUp
        }
    }

    /// The weight of the states in a monomial.
    pub(crate) fn weight(&self, monomial: &Monomial) -> i64 {
        let of_state =
            |state: usize| self.chart.weights()[state] * i64::from(monomial.exponent(state));
        of_state(0) + of_state(1)
    }

    /// Whether negating a state reverses time in all terms from some order up.
    pub(crate) fn is_reversed_by(&self, negated: StateIndex, least_order: i64) -> bool {
        let negated = negated.position();
        let is_reversed = |(state, equation): (usize, &Polynomial)| {
            let mut terms = equation.monomials();
            terms.all(|monomial| {
                let order = self.weight(monomial) - self.chart.weights()[state];
                order < least_order || (monomial.exponent(negated) % 2 == 0) == (state == negated)
            })
        };
        negated < 2 && self.system.field().iter().enumerate().all(is_reversed)
    }

    /// The drift, if the Floquet exponent is zero.
    fn neutral_drift(
        &mut self,
        bench: &Workbench,
        correction: &Correction,
    ) -> Result<Drift, Failure> {
        require(
            self.exponent(bench)? == Sign::Zero,
            "the Floquet exponent is zero",
        )?;
        self.drift(correction)
    }

    /// The derivative of `L + N / (scale · T^power)`, where `dL = (Q₀·dx − P₀·dy) / T`.
    pub(crate) fn drift(&mut self, correction: &Correction) -> Result<Drift, Failure> {
        let Correction {
            numerator,
            scale,
            power,
        } = correction;
        let system = &self.system;
        let budget = self.site.budget;

        let of_angular = self.chart.order() + self.chart.weights().iter().sum::<i64>();
        let is_lighter = |m: &Monomial| self.weight(m) < i64::from(*power) * of_angular;
        require(
            *power <= MAX_POWER && numerator.monomials().all(is_lighter),
            "the correction tends to zero at infinity",
        )?;
        require(
            scale
                .variables()
                .iter()
                .all(|&v| self.site.problem.is_parameter(v)),
            "the scale of the correction holds only parameters",
        )?;
        let in_parameters = scale.rename(|v| v - 2 + FIRST_PARAMETER);
        let scale_sign =
            settled(Field::rational(self.site).sign(&in_parameters, &mut self.watched))?;
        require(scale_sign != Sign::Zero, "that scale is not zero")?;

        let (leading, field) = (self.chart.leading_part(), system.field());
        let uncorrected = &leading[1] * &field[0] - &leading[0] * &field[1];
        let cleared = self.angular.pow_within(*power, budget)? * scale;
        let of_power = system.derivative(&self.angular) * Polynomial::from(i64::from(*power));

        let numerator = uncorrected.multiply_within(&cleared, budget)?
            + self
                .angular
                .multiply_within(&system.derivative(numerator), budget)?
            - numerator.multiply_within(&of_power, budget)?;
        Ok(Drift {
            numerator,
            base: i64::from(power + 1) * of_angular,
            sign: scale_sign
                * if power % 2 == 0 {
                    self.sense
                } else {
                    Sign::Positive
                },
        })
    }

    /// The power of the radius at which the drift grows, unless it is zero.
    pub(crate) fn order_of(&self, drift: &Drift) -> Option<i64> {
        let weights = drift.numerator.monomials().map(|m| self.weight(m));
        Some(weights.max()? - drift.base)
    }

    /// The index of the first term of the return map that need not be zero, if it is low enough for
    /// blow-up. A drift of odd order has the mean zero.
    pub(crate) fn first_index(&self, drift: &Drift) -> Option<u32> {
        let order = self.order_of(drift)?;
        let even = order - order.rem_euclid(2);
        let index = u32::try_from(self.chart.order() - even).ok()?;
        (even > self.lag).then_some(index)
    }

    fn by_sign(&mut self, drift: &Drift) -> Result<Verdict, Failure> {
        let Some(order) = self.order_of(drift).filter(|&order| order > self.lag + 1) else {
            return Ok(Verdict::NoBlowUp);
        };

        let mut form = drift
            .numerator
            .filter(|m| self.weight(m) == drift.base + order);
        let mut sign = drift.sign;
        while let Some(quotient) = form.exact_div_within(&self.angular, self.site.budget)? {
            form = quotient;
            sign = sign * self.sense;
        }

        let of_form = sign_of_form(self.site, &form, Zeros::Even, &mut self.watched)?;
        let of_form = given(of_form, "the leading form of the drift has one sign")?;
        Ok(self.verdict_of(sign * of_form))
    }
}

/// The real zeros that a form of one sign may have off the second axis.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Zeros {
    None,
    Even,
}

/// The sign of a weighted form that is not zero, if it has only one.
fn sign_of_form(
    site: Site,
    form: &Polynomial,
    zeros: Zeros,
    watched: &mut Watched,
) -> Result<Option<Sign>, Failure> {
    if form.is_zero() {
        return Ok(None);
    }
    let field = Rc::new(Field::rational(site));

    let mut signs = Vec::new();
    for side in [1, -1] {
        let on_line = form
            .specialize(0, &[Rational::from_integer(side.into())])
            .rename(|v| {
                if v == 1 {
                    UNKNOWN
                } else {
                    v - 2 + FIRST_PARAMETER
                }
            });

        let roots = settled(real_roots(&field, &on_line, watched))?;
        if roots
            .iter()
            .any(|root| zeros == Zeros::None || root.multiplicity % 2 == 1)
        {
            return Ok(None);
        }
        let lead = on_line.coefficients_in(UNKNOWN).pop().unwrap_or_default();
        signs.push(settled(field.sign(&lead, watched))?);
    }
    Ok((signs[0] == signs[1]).then_some(signs[0]))
}

/// A sign that cannot be had rejects the evidence.
fn settled<T>(outcome: Result<T, Stop>) -> Result<T, Failure> {
    outcome.map_err(|stop| match stop {
        Stop::Interrupted(cause) => Interrupted::into(cause),
        Stop::Symbol(_) => Failure::Rejected("the terms that decide have exact coefficients"),
        Stop::SpecialSample => Failure::Rejected("the sample is a general point of its region"),
        Stop::TooLarge => Failure::Rejected("the degree is within the limit"),
    })
}
