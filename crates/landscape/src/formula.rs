//! Sets of parameters, described by the signs of polynomials.

use std::sync::Arc;

use blowup_poly::{Polynomial, Rational, Sign, Variables};

use crate::error::Error;
use crate::point::{Coordinate, exact};
use crate::spelling::spelled;
use crate::verdict::Verdict;

/// A polynomial in the parameters with the sign that it must have. It displays with their names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inequality {
    /// The polynomial.
    pub polynomial: Polynomial,
    /// Its sign, which is not zero.
    pub sign: Sign,
    pub(crate) names: Arc<Variables>,
}

/// A condition that holds just where one verdict does, off the boundaries and the zeros of its own
/// polynomials. The signs that the model gives its parameters are taken as given. It displays as
/// `e < 0 and e*f > 1`.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options, Verdict};
///
/// let model: Model = "x' = (a*b - 1)*x^3 \n sweep a, b".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// let formula = &landscape.formulas()[0];
/// assert_eq!(formula.verdict(), Verdict::BlowUp);
/// assert_eq!(formula.alternatives()[0][0].to_string(), "a*b > 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub(crate) verdict: Verdict,
    pub(crate) alternatives: Vec<Vec<Inequality>>,
    pub(crate) names: Variables,
}

impl Formula {
    /// Gives each inequality the names of the parameters.
    pub(crate) fn new(
        verdict: Verdict,
        mut alternatives: Vec<Vec<Inequality>>,
        names: Variables,
    ) -> Self {
        let shared = Arc::new(names.clone());
        for inequality in alternatives.iter_mut().flatten() {
            inequality.names = shared.clone();
        }
        Self {
            verdict,
            alternatives,
            names,
        }
    }

    /// The verdict that is described.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The condition holds if all inequalities of some alternative do.
    pub fn alternatives(&self) -> &[Vec<Inequality>] {
        &self.alternatives
    }
}

spelled! {
    /// How a polynomial compares with zero.
    Relation {
        /// It is negative.
        Less = "<",
        /// It is negative or zero.
        AtMost = "≤",
        /// It is zero.
        Equal = "=",
        /// It is positive or zero.
        AtLeast = "≥",
        /// It is positive.
        Greater = ">",
        /// It is not zero.
        Unequal = "≠",
    }
}

impl Relation {
    /// The relation that admits this sign alone.
    pub(crate) fn of(sign: Sign) -> Self {
        match sign {
            Sign::Negative => Self::Less,
            Sign::Zero => Self::Equal,
            Sign::Positive => Self::Greater,
        }
    }

    /// Whether a value of this sign is in the relation to zero.
    pub fn admits(self, sign: Sign) -> bool {
        match sign {
            Sign::Negative => matches!(self, Self::Less | Self::AtMost | Self::Unequal),
            Sign::Zero => matches!(self, Self::AtMost | Self::Equal | Self::AtLeast),
            Sign::Positive => matches!(self, Self::Greater | Self::AtLeast | Self::Unequal),
        }
    }
}

/// A polynomial in the parameters, compared with zero. It displays with their names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The polynomial.
    pub polynomial: Polynomial,
    /// Its relation to zero.
    pub relation: Relation,
    pub(crate) names: Arc<Variables>,
}

/// A condition that holds if and only if some solution blows up, on the boundaries too.
///
/// It speaks of every point at which the parameters have their signs and the equations do not divide
/// by zero. It displays as `a ≤ 0 and a*b > 1`, or as `always` or `never`.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options};
///
/// let model: Model = "x' = a*x^3 + x^2 \n sweep a \n domain x > 0".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// let criterion = landscape.walls().and_then(|walls| walls.criterion()).expect("all is decided");
/// assert_eq!(criterion.to_string(), "a ≥ 0");
/// assert!(criterion.holds_at(&[0])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Criterion {
    pub(crate) alternatives: Vec<Vec<Comparison>>,
    pub(crate) names: Variables,
}

impl Criterion {
    /// Gives each comparison the names of the parameters.
    pub(crate) fn new(mut alternatives: Vec<Vec<Comparison>>, names: Variables) -> Self {
        let shared = Arc::new(names.clone());
        for comparison in alternatives.iter_mut().flatten() {
            comparison.names = shared.clone();
        }
        Self {
            alternatives,
            names,
        }
    }

    /// The condition holds if all comparisons of some alternative do.
    pub fn alternatives(&self) -> &[Vec<Comparison>] {
        &self.alternatives
    }

    /// Whether the condition holds at a point.
    ///
    /// # Errors
    /// Unless the point has one finite coordinate for each swept parameter.
    pub fn holds_at<C: Coordinate>(&self, point: &[C]) -> Result<bool, Error> {
        let point: Vec<Rational> = exact(point, self.names.names().len())?;
        let holds = |comparison: &Comparison| {
            let sign = comparison.polynomial.sign_at(&point);
            comparison.relation.admits(sign)
        };
        Ok(self.alternatives.iter().any(|all| all.iter().all(holds)))
    }
}
