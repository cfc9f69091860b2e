//! Real algebraic functions of the parameters, with their exact signs at one point.
//!
//! A field is `Q(λ)[θ]` modulo a monic irreducible polynomial, with one of that polynomial's real roots
//! at the point. So an element is zero just when its remainder is. Without parameters, it is a real
//! number field.

use blowup_compactify::{SymbolIndex, Variable};
use blowup_elim::resultant;
use blowup_poly::{Ball, Bracket, Interrupted, Matrix, Polynomial, Rational, RealRoot, Sign};
use num_traits::{Signed, Zero};

use crate::boundary::{Condition, Kind};
use crate::proof::check::problem::Site;

/// The variable `θ`.
pub(super) const GENERATOR: usize = 0;
/// The variable of a polynomial over a field.
pub(in crate::proof::check) const UNKNOWN: usize = 1;
/// The slope of the linear form that generates an extension.
pub(super) const SLANT: usize = 2;
/// The parameters and the symbols follow.
pub(in crate::proof::check) const FIRST_PARAMETER: usize = 3;

/// No element is inverted in a field of a higher degree.
pub(super) const MAX_FIELD_DEGREE: usize = 32;
/// Bounds on an irrational number agree to so many bits.
const ACCURACY: u32 = 60;

/// Why a part of an expansion could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// A sign depends on a symbol.
    Symbol(SymbolIndex),
    /// A function that is not always zero vanishes at the sample.
    SpecialSample,
    /// The work passed its limit.
    TooLarge,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// Polynomials in the parameters that are not zero at the sample, and must not vanish on its region.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watched(Vec<Polynomial>);

impl Watched {
    pub(super) fn insert(&mut self, site: Site, polynomial: &Polynomial) -> Result<(), Stop> {
        let value = at_sample(site, polynomial)?;
        if value.is_zero() {
            return Err(Stop::SpecialSample);
        }

        let primitive = polynomial.primitive_within(site.budget)?;
        if site.is_region() && !primitive.is_constant() && !self.0.contains(&primitive) {
            self.0.push(primitive);
        }
        Ok(())
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        for polynomial in &other.0 {
            if !self.0.contains(polynomial) {
                self.0.push(polynomial.clone());
            }
        }
    }

    /// A measure of the walls that these would draw.
    pub(crate) fn size(&self) -> usize {
        self.0.iter().map(Polynomial::term_count).sum()
    }

    pub(crate) fn conditions(&self) -> Vec<Condition> {
        let condition = |p: &Polynomial| Condition::new(p, FIRST_PARAMETER, Kind::Branch);
        self.0.iter().map(condition).collect()
    }
}

/// The polynomial with the sample's values for the parameters.
pub(super) fn at_sample(site: Site, polynomial: &Polynomial) -> Result<Polynomial, Stop> {
    let system = site.system();
    if let Some(last) = polynomial.variable_bound().checked_sub(FIRST_PARAMETER + 1)
        && let Some(Variable::Symbol(symbol)) = system.variable(system.dimension() + last)
    {
        return Err(Stop::Symbol(symbol));
    }
    Ok(polynomial.specialize_within(FIRST_PARAMETER, site.point, site.budget)?)
}

/// An element of a field. The denominator holds only parameters, and is positive at the sample.
#[derive(Clone, Debug)]
pub(super) struct Fraction {
    pub(super) numerator: Polynomial,
    pub(super) denominator: Polynomial,
}

#[derive(Clone)]
pub(in crate::proof::check) struct Field<'a> {
    pub(super) site: Site<'a>,
    /// The monic polynomial of `θ`.
    pub(super) minimal: Polynomial,
    /// Its root at the sample.
    pub(super) root: RealRoot,
}

impl<'a> Field<'a> {
    /// The rational functions of the parameters.
    pub(in crate::proof::check) fn rational(site: Site<'a>) -> Self {
        Self {
            site,
            minimal: Polynomial::variable(GENERATOR),
            root: Rational::zero().into(),
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.minimal.degree_in(GENERATOR) as usize
    }

    /// The remainder by the minimal polynomial.
    pub(super) fn reduce(&self, polynomial: Polynomial) -> Result<Polynomial, Interrupted> {
        let generator = Polynomial::variable(GENERATOR);
        let mut rest = polynomial;

        while let Some(excess) = (rest.degree_in(GENERATOR) as usize).checked_sub(self.degree()) {
            let lead = rest.coefficients_in(GENERATOR).pop().unwrap_or_default();
            let multiple = lead * generator.pow(excess as u32);
            rest -= multiple.multiply_within(&self.minimal, self.site.budget)?;
        }
        Ok(rest)
    }

    pub(super) fn times(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial, Interrupted> {
        self.reduce(a.multiply_within(b, self.site.budget)?)
    }

    /// The sign of a reduced element at the sample alone.
    pub(super) fn sign_at_sample(&self, element: &Polynomial) -> Result<Sign, Stop> {
        let value = at_sample(self.site, element)?;
        if let Some(constant) = value.as_constant() {
            return Ok(Sign::of(&constant));
        }
        let in_generator = value.to_univariate().unwrap_or_default();
        Ok(self.root.sign_of_within(&in_generator, self.site.budget)?)
    }

    /// The sign of a reduced element wherever the watched polynomials do not vanish.
    pub(in crate::proof::check) fn sign(
        &self,
        element: &Polynomial,
        watched: &mut Watched,
    ) -> Result<Sign, Stop> {
        if element.is_zero() {
            return Ok(Sign::Zero);
        }
        let sign = self.sign_at_sample(element)?;
        if sign == Sign::Zero {
            return Err(Stop::SpecialSample);
        }

        if self.site.is_region() {
            watched.insert(self.site, &self.norm(element)?)?;
        }
        Ok(sign)
    }

    /// A polynomial in the parameters that vanishes wherever the element does.
    fn norm(&self, element: &Polynomial) -> Result<Polynomial, Interrupted> {
        if element.degree_in(GENERATOR) == 0 {
            return Ok(element.clone());
        }
        resultant(&self.minimal, element, GENERATOR, self.site.budget)
    }

    /// The quotient of two reduced elements. Its denominator is watched.
    pub(super) fn quotient(
        &self,
        top: &Polynomial,
        bottom: &Polynomial,
        watched: &mut Watched,
    ) -> Result<Fraction, Stop> {
        let budget = self.site.budget;
        let inverse = self.inverse(bottom)?;
        let numerator = self.times(top, &inverse.numerator)?;

        let common = numerator.gcd_within(&inverse.denominator, budget)?;
        let without_common = |p: &Polynomial| {
            let quotient = p.exact_div_within(&common, budget)?;
            quotient.ok_or(Stop::SpecialSample)
        };
        let numerator = without_common(&numerator)?;
        let denominator = without_common(&inverse.denominator)?;
        watched.insert(self.site, &denominator)?;

        let factor = match denominator.as_constant() {
            Some(constant) => constant.recip(),
            None => Rational::from_integer(self.sign_at_sample(&denominator)?.unit().into()),
        };
        Ok(Fraction {
            numerator: numerator.scale(&factor),
            denominator: denominator.scale(&factor),
        })
    }

    /// The inverse by the Cayley–Hamilton theorem, with a denominator of either sign.
    fn inverse(&self, element: &Polynomial) -> Result<Fraction, Stop> {
        if element.degree_in(GENERATOR) == 0 {
            return Ok(Fraction {
                numerator: Polynomial::one(),
                denominator: element.clone(),
            });
        }
        if self.degree() > MAX_FIELD_DEGREE {
            return Err(Stop::TooLarge);
        }

        let mut rows = Vec::with_capacity(self.degree());
        let mut multiple = element.clone();
        for _ in 0..self.degree() {
            rows.push(multiple.coefficients_in(GENERATOR));
            multiple = self.times(&multiple, &Polynomial::variable(GENERATOR))?;
        }
        let entry = |i: usize, j: usize| rows[i].get(j).cloned().unwrap_or_default();
        let mut characteristic = Matrix::from_fn(self.degree(), entry)
            .characteristic_polynomial_within(self.site.budget)?;

        let constant = characteristic.pop().unwrap_or_default();
        let mut numerator = Polynomial::zero();
        for coefficient in characteristic {
            numerator = self.times(&numerator, element)? + coefficient;
        }
        Ok(Fraction {
            numerator,
            denominator: -constant,
        })
    }

    /// The polynomial at a value of one variable, times the value's denominator to the power `degree`.
    pub(super) fn substitute(
        &self,
        polynomial: &Polynomial,
        variable: usize,
        value: &Fraction,
        degree: usize,
    ) -> Result<Polynomial, Interrupted> {
        let budget = self.site.budget;
        let mut coefficients = polynomial.coefficients_in(variable);
        debug_assert!(coefficients.len() <= degree + 1);
        coefficients.resize(degree + 1, Polynomial::zero());

        let mut sum = Polynomial::zero();
        let mut power = Polynomial::one();
        for coefficient in coefficients.iter().rev() {
            sum = self.times(&sum, &value.numerator)?;
            sum += coefficient.multiply_within(&power, budget)?;
            power = power.multiply_within(&value.denominator, budget)?;
        }
        Ok(sum)
    }

    /// Narrow bounds on the quotient of two elements at the sample. The second is not zero there.
    pub(super) fn enclose(&self, top: &Polynomial, bottom: &Polynomial) -> Result<Bracket, Stop> {
        if self.sign_at_sample(top)? == Sign::Zero {
            return Ok(exactly(Rational::zero()));
        }
        let top = at_sample(self.site, top)?;
        let bottom = at_sample(self.site, bottom)?;
        if let Some(ratio) = top.exact_div(&bottom).and_then(|q| q.as_constant()) {
            return Ok(exactly(ratio));
        }

        let mut root = self.root.clone();
        let mut bits = 2 * ACCURACY;
        loop {
            let point = [root.enclose_within(bits, self.site.budget)?];
            let value = |p| Ball::evaluate_within(p, &point, bits, self.site.budget);
            if let Some(quotient) = value(&top)?.checked_div(&value(&bottom)?) {
                let (low, high) = (quotient.low(), quotient.high());
                if (&high - &low) * Rational::from_integer((1u64 << ACCURACY).into()) < low.abs() {
                    return Ok(Bracket { low, high });
                }
            }
            bits = bits.checked_mul(2).ok_or(Stop::TooLarge)?;
        }
    }
}

/// The bounds of a rational number.
pub(super) fn exactly(value: Rational) -> Bracket {
    Bracket {
        low: value.clone(),
        high: value,
    }
}
