//! An enclosure of one term of the return map, by integration once around a square.
//!
//! On the side `u = ε^(−p)`, `w = t·ε^(−q)`, the orbits obey `dε/dt = −ε·U / (p·W − q·t·U)`, where
//! `U` and `W` are the two equations in `t` and `ε`. The Taylor coefficients of `ε` by its first value
//! obey polynomial equations, once the reciprocal of the angular form is a state too.

use blowup_compactify::validated::{EnclosureError, enclose_flow};
use blowup_poly::{Budget, Interrupted, Interval, Monomial, Polynomial, Rational, Sign};
use num_traits::{One, Signed, Zero};

use super::Turning;
use crate::proof::check::failure::{Failure, given, require};

/// No later term is enclosed, and no side takes more steps.
const MAX_INDEX: u32 = 8;
const MAX_STEPS: usize = 2000;

/// The variables: `t`, the reciprocal, and from here on the Taylor coefficients.
const SLOPE: usize = 0;
const RECIPROCAL: usize = 1;
const FIRST_COEFFICIENT: usize = 2;
/// The variable of the power series, which lies past all of those.
const SMALL: usize = FIRST_COEFFICIENT + MAX_INDEX as usize + 1;

const TOLD_FROM_ZERO: &str = "the next term of the return map can be told from zero";

/// The sign of the term of this index in the change of the radius by one turn. The earlier terms
/// must be known to vanish.
pub(super) fn gain(turning: &Turning, index: u32, units: &[Rational]) -> Result<Sign, Failure> {
    require(
        index <= MAX_INDEX && units.len() == 2 && units.iter().all(Signed::is_positive),
        "the term is an early one, and each state has a positive unit",
    )?;
    let mut side = Side::first(turning, index, units);
    require(
        side.equations.iter().all(|p| p.variable_bound() <= 2),
        "the terms that decide hold no parameter and no symbol",
    )?;

    let mut coefficients = vec![Interval::from(0.0); index as usize + 1];
    coefficients[0] = Interval::from(1.0);
    for _ in 0..4 {
        coefficients = side.follow(&coefficients, turning.site.budget)?;
        side = side.turned();
    }

    let sign = coefficients[index as usize].sign();
    let counterclockwise = given(sign.filter(|&sign| sign != Sign::Zero), TOLD_FROM_ZERO)?;
    Ok(-counterclockwise * turning.sense)
}

/// The terms that matter, in coordinates whose first axis crosses one side of the square.
struct Side {
    equations: [Polynomial; 2],
    weights: [i64; 2],
    order: i64,
    index: u32,
}

impl Side {
    fn first(turning: &Turning, index: u32, units: &[Rational]) -> Self {
        let order = turning.chart.order();
        let weights = [0, 1].map(|state| turning.chart.weights()[state]);
        let in_units = |v: usize| match units.get(v) {
            Some(unit) => Polynomial::variable(v).scale(unit),
            None => Polynomial::variable(v),
        };

        let equation = |state: usize| {
            let matters =
                |m: &Monomial| turning.weight(m) - weights[state] >= order - i64::from(index);
            let terms = turning.system.field()[state].filter(matters);
            terms.compose(in_units).scale(&units[state].recip())
        };
        Self {
            equations: [equation(0), equation(1)],
            weights,
            order,
            index,
        }
    }

    /// The next side, counterclockwise: `(u, w)` becomes `(w, −u)`.
    fn turned(self) -> Self {
        let before = [-Polynomial::variable(1), Polynomial::variable(0)];
        let [first, second] = self.equations.map(|p| p.compose(|v| before[v].clone()));
        Self {
            equations: [second, -first],
            weights: [self.weights[1], self.weights[0]],
            ..self
        }
    }

    /// One equation in `t` and `ε`, without the power of `ε` that its leading part has.
    fn scaled(&self, state: usize) -> Polynomial {
        self.equations[state].map_monomials(|monomial| {
            let lag = self.order + self.weights[state] - monomial.weighted_degree(&self.weights);
            let in_slope = Monomial::power(SLOPE, monomial.exponent(1));
            Some(in_slope.times(&Monomial::power(SMALL, lag as u32)))
        })
    }

    fn truncated(
        &self,
        a: &Polynomial,
        b: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let product = a.multiply_within(b, budget)?;
        Ok(product.filter(|monomial| monomial.exponent(SMALL) <= self.index + 1))
    }

    /// The Taylor coefficients at `t = 1`, from those at `t = −1`.
    fn follow(&self, coefficients: &[Interval], budget: &Budget) -> Result<Vec<Interval>, Failure> {
        let radial = self.scaled(0);
        let angular = self.scaled(1) * Polynomial::from(self.weights[0])
            - &radial * Polynomial::variable(SLOPE) * Polynomial::from(self.weights[1]);

        // Both are divided so that the reciprocal starts at 1.
        let at_start = angular
            .with_zeros(|v| v == SMALL)
            .evaluate(&[-Rational::one()]);
        require(!at_start.is_zero(), "infinity has no real equilibrium")?;
        let field = self.field(
            &radial.scale(&at_start.recip()),
            &angular.scale(&at_start.recip()),
            budget,
        )?;

        let mut initial = vec![Interval::from(-1.0), Interval::from(1.0)];
        initial.extend_from_slice(coefficients);
        let length = Rational::from_integer(2.into());
        match enclose_flow(&field, &initial, &length, MAX_STEPS, budget) {
            Ok(mut end) => Ok(end.split_off(FIRST_COEFFICIENT)),
            Err(EnclosureError::Interrupted(cause)) => Err(cause.into()),
            Err(_) => Err(Failure::Rejected(TOLD_FROM_ZERO)),
        }
    }

    /// The equations of `t`, the reciprocal and the Taylor coefficients.
    fn field(
        &self,
        radial: &Polynomial,
        angular: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        let reciprocal = Polynomial::variable(RECIPROCAL);
        let small = Polynomial::variable(SMALL);
        let leading = angular.with_zeros(|v| v == SMALL);

        // The division by the angular form is a geometric series.
        let ratio = (&leading - angular) * &reciprocal;
        let mut term = -(radial * &small * &reciprocal);
        let mut slope = Polynomial::zero();
        for _ in 0..=self.index {
            slope += &term;
            term = self.truncated(&term, &ratio, budget)?;
        }

        let of_power =
            |i: u32| Polynomial::variable(FIRST_COEFFICIENT + i as usize) * small.pow(i + 1);
        let series: Polynomial = (0..=self.index).map(of_power).sum();
        let mut in_series = Polynomial::zero();
        for coefficient in slope.coefficients_in(SMALL).iter().rev() {
            in_series = self.truncated(&in_series, &series, budget)? + coefficient;
        }

        let mut rates = in_series.coefficients_in(SMALL);
        rates.resize(self.index as usize + 2, Polynomial::zero());
        let mut field = vec![
            Polynomial::one(),
            -(leading.derivative(SLOPE) * reciprocal.pow(2)),
        ];
        field.extend(rates.split_off(1));
        Ok(field)
    }
}
