//! The space of a leading part's parameters, as the surface of a cube, and the boxes on it.

use blowup_compactify::Chart;
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Rational, Term};
use num_traits::{One, Signed, Zero};

use super::bernstein::{Prism, is_never_negative};
use super::field::Field;
use crate::proof::check::failure::{Failure, require};
use crate::proof::evidence::Frame;

/// The coordinate 1 of the cube, in the steps that boxes are measured in.
pub(crate) const UNIT: i64 = 1 << 40;
/// With more parameters in the leading part, there is no cover.
pub(crate) const MAX_PARAMETERS: usize = 6;

/// A closed box on the surface of the cube. It may have no width, down to a single point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Patch {
    pub(crate) low: Vec<i64>,
    pub(crate) high: Vec<i64>,
}

impl Patch {
    pub(crate) fn width(&self, axis: usize) -> i64 {
        self.high[axis] - self.low[axis]
    }

    /// The axes along which it has a width.
    pub(crate) fn sides(&self) -> Vec<usize> {
        let axes = 0..self.low.len();
        axes.filter(|&axis| self.width(axis) > 0).collect()
    }

    /// `None` if there is no such axis, or the box is too thin.
    pub(crate) fn halves(&self, axis: usize) -> Option<[Self; 2]> {
        if axis >= self.low.len() || self.width(axis) < 2 {
            return None;
        }
        let middle = self.low[axis] + self.width(axis) / 2;

        let (mut lower, mut upper) = (self.clone(), self.clone());
        lower.high[axis] = middle;
        upper.low[axis] = middle;
        Some([lower, upper])
    }

    pub(crate) fn touches(&self, other: &Self) -> bool {
        (0..self.low.len()).all(|i| self.low[i] <= other.high[i] && other.low[i] <= self.high[i])
    }

    pub(crate) fn contains(&self, place: &[Rational]) -> bool {
        let is_within = |(axis, r): (usize, &Rational)| {
            (coordinate(self.low[axis])..=coordinate(self.high[axis])).contains(r)
        };
        place.iter().enumerate().all(is_within)
    }
}

pub(crate) fn coordinate(steps: i64) -> Rational {
    Rational::new(steps.into(), UNIT.into())
}

/// The parameters that a chart's leading part holds, numbered from zero. It must hold no symbol.
pub(crate) fn parameters_of(chart: &Chart) -> Vec<usize> {
    let variables = chart.leading_part().iter().flat_map(Polynomial::variables);
    let mut parameters: Vec<usize> = variables
        .filter_map(|v| v.checked_sub(chart.dimension()))
        .collect();
    parameters.sort_unstable();
    parameters.dedup();
    parameters
}

/// Whether multiplying each parameter by `s`, and each state by `s^σ_i`, multiplies the leading part
/// by one power of `s`.
pub(crate) fn is_scaling(chart: &Chart, exponents: &[Rational]) -> bool {
    if exponents.len() != chart.dimension() {
        return false;
    }

    let mut common = None;
    for (component, own) in chart.leading_part().iter().zip(exponents) {
        for monomial in component.monomials() {
            let mut total = -own;
            for power in monomial.powers() {
                let each = exponents.get(power.variable()).cloned();
                total += each.unwrap_or_else(Rational::one)
                    * blowup_poly::Integer::from(power.exponent());
            }
            if *common.get_or_insert_with(|| total.clone()) != total {
                return false;
            }
        }
    }
    true
}

/// A chart, with a frame that suits it.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    chart: Chart,
    frame: Frame,
    parameters: Vec<usize>,
}

impl Space {
    /// The chart must hold no symbol.
    pub(crate) fn new(chart: &Chart, frame: &Frame, swept: usize) -> Result<Self, Failure> {
        let parameters = parameters_of(chart);
        require(
            (1..=MAX_PARAMETERS).contains(&parameters.len()),
            "the leading part has a few parameters",
        )?;
        require(
            frame.centres.len() == swept
                && frame.radii.len() == swept
                && frame.radii.iter().all(Signed::is_positive),
            "each parameter has a centre and a positive radius",
        )?;
        require(
            frame.scaling.as_ref().is_none_or(|s| is_scaling(chart, s)),
            "the scaling only changes the time of the leading part",
        )?;

        Ok(Self {
            chart: chart.clone(),
            frame: frame.clone(),
            parameters,
        })
    }

    pub(crate) fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The parameter of each axis. If the space is not one of rays, there is one more axis.
    pub(crate) fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    pub(crate) fn is_of_rays(&self) -> bool {
        self.frame.scaling.is_some()
    }

    /// The faces of the cube.
    pub(crate) fn faces(&self) -> Vec<Patch> {
        let count = self.parameters.len();
        let mut cube = Patch {
            low: vec![-UNIT; count],
            high: vec![UNIT; count],
        };
        if !self.is_of_rays() {
            cube.low.push(0);
            cube.high.push(UNIT);
        }

        let mut faces = Vec::new();
        for axis in 0..cube.low.len() {
            for end in [cube.low[axis], cube.high[axis]]
                .into_iter()
                .filter(|&end| end != 0)
            {
                let mut face = cube.clone();
                (face.low[axis], face.high[axis]) = (end, end);
                faces.push(face);
            }
        }
        faces
    }

    /// The place of a parameter point on the cube. The origin lies on no ray.
    pub(crate) fn place_of(&self, point: &[Rational]) -> Option<Vec<Rational>> {
        let offset = |&j: &usize| (&point[j] - self.centre(j)) / &self.frame.radii[j];
        let mut place: Vec<Rational> = self.parameters.iter().map(offset).collect();
        if !self.is_of_rays() {
            place.push(Rational::one());
        }

        let size = place.iter().map(Signed::abs).max()?;
        (!size.is_zero()).then(|| place.iter().map(|r| r / &size).collect())
    }

    pub(crate) fn centre(&self, parameter: usize) -> Rational {
        if self.is_of_rays() {
            Rational::zero()
        } else {
            self.frame.centres[parameter].clone()
        }
    }

    /// The leading part on a box, up to a change of units. The constraints are left out.
    pub(crate) fn field_on(&self, patch: &Patch, budget: &Budget) -> Result<Field, Interrupted> {
        let states = self.chart.dimension();
        Ok(Field {
            weights: self.chart.weights().to_vec(),
            domain: self.chart.domain().to_vec(),
            components: self.restrict(self.chart.leading_part(), states, patch, budget)?,
            constraints: Vec::new(),
            sides: patch.sides().len(),
        })
    }

    /// Whether a polynomial in the parameters has one sign at all points with one place on the
    /// cube, and is small enough to be tested.
    pub(crate) fn can_fence(&self, fence: &Polynomial) -> bool {
        let prism = Prism {
            simplex: 0,
            intervals: self.parameters.len() - usize::from(self.is_of_rays()),
        };
        let variables = fence.variables();
        variables.iter().all(|v| self.parameters.contains(v))
            && !fence.is_constant()
            && (fence.is_homogeneous() || !self.is_of_rays())
            && prism.admits(0, fence.degree())
    }

    /// Whether such a polynomial is seen to be nowhere positive on a box.
    pub(crate) fn is_fenced(
        &self,
        fence: &Polynomial,
        patch: &Patch,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        let on_patch = self.restrict(&[-fence], 0, patch, budget)?;
        is_never_negative(&on_patch[0], patch.sides().len(), budget)
    }

    /// Polynomials whose parameters are numbered from `first`, with the coordinates of a box in
    /// their place. All are multiplied by one power of the last coordinate of the cube, if it has one.
    fn restrict(
        &self,
        polynomials: &[Polynomial],
        first: usize,
        patch: &Patch,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        let lows = patch.low.iter();
        let mut place: Vec<Polynomial> = lows.map(|&low| coordinate(low).into()).collect();
        for (side, axis) in patch.sides().into_iter().enumerate() {
            let step = Polynomial::variable(first + side).scale(&coordinate(patch.width(axis)));
            place[axis] = &place[axis] + step;
        }

        let last = place.get(self.parameters.len()).cloned();
        let last = last.unwrap_or_else(Polynomial::one);
        let spare = first + self.frame.radii.len();
        let image = |v: usize| match self.parameters.iter().position(|&j| first + j == v) {
            Some(axis) => {
                let j = v - first;
                last.scale(&self.centre(j)) + place[axis].scale(&self.frame.radii[j])
            }
            None if v == spare => last.clone(),
            None => Polynomial::variable(v),
        };

        let degree_of = |m: &Monomial| m.retain(|v| v >= first).degree();
        let monomials = polynomials.iter().flat_map(Polynomial::monomials);
        let degree = monomials.map(degree_of).max().unwrap_or(0);

        let mut restricted = Vec::with_capacity(polynomials.len());
        for polynomial in polynomials {
            let raised = polynomial.terms().map(|term| Term {
                monomial: term
                    .monomial
                    .times(&Monomial::power(spare, degree - degree_of(&term.monomial))),
                coefficient: term.coefficient,
            });
            let homogeneous: Polynomial = raised.collect();
            restricted.push(homogeneous.compose_within(image, budget)?);
        }
        Ok(restricted)
    }
}
