//! Two states. The equilibria at infinity are the zeros of one form, `T = α₁·x·Q − α₂·y·P`.
//!
//! Off the axes, a form of weights `(α₁, α₂)` is an ordinary binary form in `X = x^α₂` and
//! `Y = y^α₁`. Its factors are treated one by one, so equilibria that are multiple for all
//! parameters need no special care.

use blowup_compactify::Chart;
use blowup_elim::{discriminant, resultant};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};

use super::spiral;
use crate::boundary::{Condition, Kind};
use crate::options::Run;
use crate::proof::check::{MAX_SPIRAL_ROOTS, affine, angular_form};

/// A weighted form, written as `x^a · y^b · U(X, Y)`.
struct BinaryForm {
    /// `x^a · y^b`.
    axes: Monomial,
    /// `U`, in the variables 0 and 1.
    inner: Polynomial,
}

impl BinaryForm {
    fn new(form: &Polynomial, weights: &[i64]) -> Self {
        let axes = form.monomial_content().retain(|v| v < 2);
        let inner = form.map_monomials(|monomial| {
            let rest = monomial.over(&axes)?;
            let shrunk = Monomial::from_exponents([
                rest.exponent(0) / weights[1] as u32,
                rest.exponent(1) / weights[0] as u32,
            ]);
            Some(rest.retain(|v| v >= 2).times(&shrunk))
        });
        Self { axes, inner }
    }

    /// Whether it vanishes, for all parameters, where this coordinate does.
    fn has_root_at_zero_of(&self, coordinate: usize) -> bool {
        self.axes.exponent(coordinate) > 0
    }

    /// The coordinates at whose zeros it does.
    fn axis_roots(&self) -> impl Iterator<Item = usize> {
        (0..2).filter(|&coordinate| self.has_root_at_zero_of(coordinate))
    }
}

/// The value where coordinate `zero` is 0 and the other is 1.
fn on_axis(form: &Polynomial, zero: usize) -> Polynomial {
    let on_the_axis = form.with_zeros(|v| v == zero);
    on_the_axis.map_monomials(|m| Some(m.retain(|v| v >= 2)))
}

/// Vanishes where two binary forms have a common root off the axes, or both lose their degree.
fn common_root(p: &Polynomial, q: &Polynomial, budget: &Budget) -> Result<Polynomial, Interrupted> {
    resultant(&affine(p), &affine(q), 1, budget)
}

/// The form `T` of a chart, factored.
struct Directions<'a> {
    chart: &'a Chart,
    form: BinaryForm,
    /// The irreducible factors of `U` that have roots.
    branches: Vec<Polynomial>,
    /// Those in the parameters alone.
    contents: Vec<Polynomial>,
    budget: &'a Budget,
}

impl<'a> Directions<'a> {
    fn new(
        chart: &'a Chart,
        angular: &Polynomial,
        budget: &'a Budget,
    ) -> Result<Self, Interrupted> {
        let form = BinaryForm::new(angular, chart.weights());
        let factors = form.inner.factor_within(budget)?.into_iter();
        let (branches, contents) = factors
            .map(|factor| factor.polynomial)
            .partition(|factor| factor.degree_in(1) > 0);

        Ok(Self {
            chart,
            form,
            branches,
            contents,
            budget,
        })
    }

    /// Where two equilibria meet.
    fn collisions(&self) -> Result<Vec<Polynomial>, Interrupted> {
        let mut found = self.contents.clone();
        for (position, branch) in self.branches.iter().enumerate() {
            found.push(discriminant(&affine(branch), 1, self.budget)?);
            for other in &self.branches[..position] {
                found.push(common_root(branch, other, self.budget)?);
            }
        }

        // A root that reaches an axis meets the equilibrium there, or its own images under the weights.
        for axis in 0..2 {
            if self.form.has_root_at_zero_of(axis) || self.chart.weights()[1 - axis] > 1 {
                found.push(on_axis(&self.form.inner, axis));
            }
        }
        Ok(found)
    }

    /// Where an equilibrium crosses a face of the domain.
    fn crossings(&self) -> Vec<Polynomial> {
        let faces = (0..2).filter(|&axis| self.chart.domain()[axis].is_some());
        faces.map(|axis| on_axis(&self.form.inner, axis)).collect()
    }

    /// Where the rate of an equilibrium vanishes, unless it always does.
    fn zero_rates(&self) -> Result<Vec<Polynomial>, Interrupted> {
        let common = self.common_zeros()?;
        if !common.iter().any(Polynomial::is_zero) {
            return Ok(common);
        }

        let mut found = Vec::new();
        for branch in &self.branches {
            found.push(self.zero_rate_on(branch)?);
        }
        for axis in self.form.axis_roots() {
            found.push(on_axis(&self.chart.leading_part()[1 - axis], axis));
        }
        Ok(found)
    }

    /// Where `P` and `Q` have a common zero. One of these is the zero polynomial if they always do.
    fn common_zeros(&self) -> Result<Vec<Polynomial>, Interrupted> {
        let leading = self.chart.leading_part();
        let p = BinaryForm::new(&leading[0], self.chart.weights());
        let q = BinaryForm::new(&leading[1], self.chart.weights());

        let mut found = vec![common_root(&p.inner, &q.inner, self.budget)?];
        for axis in 0..2 {
            match (p.has_root_at_zero_of(axis), q.has_root_at_zero_of(axis)) {
                (true, true) => found.push(Polynomial::zero()),
                (true, false) => found.push(on_axis(&q.inner, axis)),
                (false, true) => found.push(on_axis(&p.inner, axis)),
                (false, false) => {}
            }
        }
        Ok(found)
    }

    /// Where the leading part vanishes at a root of the branch off the axes, or in the limit on one.
    fn zero_rate_on(&self, branch: &Polynomial) -> Result<Polynomial, Interrupted> {
        let mut common = Polynomial::zero();
        for component in self.chart.leading_part() {
            let component = BinaryForm::new(component, self.chart.weights());
            let ends = component.axis_roots().map(|axis| on_axis(branch, axis));

            let off_the_axes = common_root(branch, &component.inner, self.budget)?;
            let anywhere = off_the_axes.multiply_within(&ends.product(), self.budget)?;
            common = common.gcd_within(&anywhere, self.budget)?;
        }
        Ok(common)
    }

    /// Whether infinity may be a cycle for some parameters.
    fn may_be_a_cycle(&self) -> bool {
        let has_even_degree = |branch: &Polynomial| branch.degree_in(1).is_multiple_of(2);

        self.chart.order() > 0
            && self.form.axes.degree() == 0
            && self.chart.domain().iter().all(Option::is_none)
            && self.chart.weights().iter().all(|weight| weight % 2 == 1)
            && self.branches.iter().all(has_even_degree)
    }

    fn distinct_roots(&self) -> usize {
        let degree: u32 = self.branches.iter().map(|branch| branch.degree_in(1)).sum();
        degree as usize * self.chart.weights()[0] as usize
    }
}

/// The discriminants, or `None` if every direction is an equilibrium for all parameters.
pub(super) fn conditions(
    chart: &Chart,
    parameters: usize,
    run: &Run,
) -> Result<Option<Vec<Condition>>, Interrupted> {
    let angular = angular_form(chart);
    if angular.is_zero() {
        return Ok(None);
    }
    let directions = Directions::new(chart, &angular, &run.budget)?;

    let mut conditions = Vec::new();
    for collision in directions.collisions()? {
        conditions.push(Condition::new(&collision, 2, Kind::Algebraic));
        if run.options.stability {
            conditions.push(Condition::new(&collision, 2, Kind::Stability));
        }
    }
    for zero_rate in directions.zero_rates()? {
        conditions.push(Condition::new(&zero_rate, 2, Kind::Radial));
    }
    for crossing in directions.crossings() {
        conditions.push(Condition::new(&crossing, 2, Kind::Positive));
    }

    let roots = directions.distinct_roots();
    if directions.may_be_a_cycle() && roots <= MAX_SPIRAL_ROOTS {
        let integrand = [&chart.leading_part()[0], &angular].map(affine);
        let exponent = spiral::discriminant(&integrand, roots, parameters, &run.budget)?;
        conditions.push(Condition::new(&exponent, 0, Kind::Spiral));
    }
    Ok(Some(conditions))
}
