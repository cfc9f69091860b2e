//! The real roots of a polynomial over a field, each in an extension of that field.

use std::rc::Rc;

use blowup_elim::{discriminant, resultant};
use blowup_poly::{Factor, Polynomial, Rational, Sign};

use super::field::{
    Field, Fraction, GENERATOR, MAX_FIELD_DEGREE, SLANT, Stop, UNKNOWN, Watched, at_sample,
};

/// No polynomial of a higher degree is factored.
const MAX_DEGREE: usize = 256;
/// So many slopes are tried for a linear form that separates the roots.
const SLANTS: i64 = 32;

/// A real root that is a continuous function of the parameters.
pub(in crate::proof::check) struct Root<'a> {
    /// A field that holds the root and the old field.
    pub(super) field: Rc<Field<'a>>,
    /// The old generator in that field, with the degree of the old field, if it has changed.
    old_generator: Option<(Fraction, usize)>,
    pub(super) value: Fraction,
    pub(in crate::proof::check) multiplicity: u32,
    /// What keeps this one root real and finite.
    pub(super) watched: Watched,
}

impl Root<'_> {
    /// An element of the old field in the new one, times a positive factor that all elements share.
    pub(super) fn embed(&self, element: &Polynomial) -> Result<Polynomial, Stop> {
        match &self.old_generator {
            Some((value, degree)) => {
                Ok(self
                    .field
                    .substitute(element, GENERATOR, value, degree - 1)?)
            }
            None => Ok(element.clone()),
        }
    }

    /// A positive multiple of the value of a polynomial over the old field.
    pub(super) fn evaluate(&self, polynomial: &Polynomial) -> Result<Polynomial, Stop> {
        let degree = polynomial.degree_in(UNKNOWN) as usize;
        let embedded = self.embed(polynomial)?;
        Ok(self
            .field
            .substitute(&embedded, UNKNOWN, &self.value, degree)?)
    }
}

/// The real roots of a nonzero polynomial at the sample. Where nothing watched vanishes, they
/// continue, and there is no other.
pub(in crate::proof::check) fn real_roots<'a>(
    field: &Rc<Field<'a>>,
    polynomial: &Polynomial,
    watched: &mut Watched,
) -> Result<Vec<Root<'a>>, Stop> {
    at_sample(field.site, polynomial)?;
    let degree = polynomial.degree_in(UNKNOWN) as usize;
    field.sign(&lead(polynomial), watched)?;

    let roots = match degree {
        0 => Vec::new(),
        1 => vec![linear_root(field, polynomial, 1)?],
        _ if degree > MAX_DEGREE => return Err(Stop::TooLarge),
        _ if field.degree() == 1 => over_the_rationals(field, polynomial, watched)?,
        _ if degree * field.degree() > MAX_FIELD_DEGREE => return Err(Stop::TooLarge),
        _ => over_an_extension(field, polynomial, watched)?,
    };

    for root in &roots {
        watched.extend(&root.watched);
    }
    Ok(roots)
}

fn lead(polynomial: &Polynomial) -> Polynomial {
    let mut coefficients = polynomial.coefficients_in(UNKNOWN);
    coefficients.pop().unwrap_or_default()
}

/// The irreducible factors that hold the unknown.
fn factors(field: &Field, polynomial: &Polynomial) -> Result<Vec<Factor>, Stop> {
    let mut factors = polynomial.factor_within(field.site.budget)?;
    factors.retain(|factor| factor.polynomial.degree_in(UNKNOWN) > 0);
    Ok(factors)
}

fn linear_root<'a>(
    field: &Rc<Field<'a>>,
    linear: &Polynomial,
    multiplicity: u32,
) -> Result<Root<'a>, Stop> {
    let coefficients = linear.coefficients_in(UNKNOWN);
    let mut watched = Watched::default();
    let value = field.quotient(&-&coefficients[0], &coefficients[1], &mut watched)?;

    Ok(Root {
        field: field.clone(),
        old_generator: None,
        value,
        multiplicity,
        watched,
    })
}

fn over_the_rationals<'a>(
    field: &Rc<Field<'a>>,
    polynomial: &Polynomial,
    watched: &mut Watched,
) -> Result<Vec<Root<'a>>, Stop> {
    let mut roots = Vec::new();
    for factor in factors(field, polynomial)? {
        if factor.polynomial.degree_in(UNKNOWN) == 1 {
            roots.push(linear_root(field, &factor.polynomial, factor.multiplicity)?);
        } else {
            roots.extend(adjoin(field, &factor, watched)?);
        }
    }
    Ok(roots)
}

/// A new field for each real root of an irreducible polynomial with rational coefficients. The
/// generator is the root times the leading coefficient, so that its polynomial is monic.
fn adjoin<'a>(
    field: &Field<'a>,
    irreducible: &Factor,
    watched: &mut Watched,
) -> Result<Vec<Root<'a>>, Stop> {
    let site = field.site;
    let mut own = Watched::default();
    watch_simple_roots(field, &irreducible.polynomial, &mut own)?;
    watched.extend(&own);

    let generator = Polynomial::variable(GENERATOR);
    let mut coefficients = irreducible.polynomial.coefficients_in(UNKNOWN);
    let lead = coefficients.pop().unwrap_or_default();

    let mut minimal = Polynomial::one();
    let mut power = Polynomial::one();
    for coefficient in coefficients.iter().rev() {
        minimal = minimal * &generator + coefficient.multiply_within(&power, site.budget)?;
        power = power.multiply_within(&lead, site.budget)?;
    }

    let at_point = at_sample(site, &minimal)?.to_univariate();
    let mut roots = Vec::new();
    for root in at_point
        .unwrap_or_default()
        .real_roots_within(site.budget)?
    {
        let extension = Field {
            site,
            minimal: minimal.clone(),
            root,
        };
        let mut watched = own.clone();
        roots.push(Root {
            value: extension.quotient(&generator, &lead, &mut watched)?,
            field: Rc::new(extension),
            old_generator: None,
            multiplicity: irreducible.multiplicity,
            watched,
        });
    }
    Ok(roots)
}

/// Watches that a polynomial with rational coefficients keeps its degree, and has no multiple root.
fn watch_simple_roots(
    field: &Field,
    polynomial: &Polynomial,
    watched: &mut Watched,
) -> Result<(), Stop> {
    let site = field.site;
    watched.insert(site, &lead(polynomial))?;
    watched.insert(site, &discriminant(polynomial, UNKNOWN, site.budget)?)
}

/// A root `c` and the generator `θ` are both functions of `z = c + k·θ`. If `h(z, k)` is the
/// irreducible polynomial of `z`, then differentiating it by `k` gives `θ = −h_k / h_z`.
fn over_an_extension<'a>(
    field: &Field<'a>,
    polynomial: &Polynomial,
    watched: &mut Watched,
) -> Result<Vec<Root<'a>>, Stop> {
    let budget = field.site.budget;
    let slanted = Polynomial::variable(SLANT) * Polynomial::variable(GENERATOR);
    let in_form = polynomial.substitute_within(
        UNKNOWN,
        &(Polynomial::variable(UNKNOWN) - slanted),
        budget,
    )?;
    let orbits = factors(
        field,
        &resultant(&field.minimal, &in_form, GENERATOR, budget)?,
    )?;

    let slant = [separating_slant(field, &orbits, watched)?];
    let mut roots = Vec::new();
    for orbit in &orbits {
        let at_slant = |p: &Polynomial| p.specialize(SLANT, &slant);
        let of_form = Factor {
            polynomial: at_slant(&orbit.polynomial),
            multiplicity: orbit.multiplicity,
        };
        let by_slant = at_slant(&-orbit.polynomial.derivative(SLANT));
        let by_form = at_slant(&orbit.polynomial.derivative(UNKNOWN));

        for form in adjoin(field, &of_form, watched)? {
            let degree = of_form.polynomial.degree_in(UNKNOWN) as usize;
            let at_form = |p| form.field.substitute(p, UNKNOWN, &form.value, degree);

            // Only the root that lies over our own generator is ours, but any may move there unwatched.
            let mut own = form.watched.clone();
            let generator =
                form.field
                    .quotient(&at_form(&by_slant)?, &at_form(&by_form)?, &mut own)?;
            watched.extend(&own);

            if is_the_generator(field, &form.field, &generator)? {
                roots.push(from_form(form, generator, &slant[0], field.degree(), own)?);
            }
        }
    }
    Ok(roots)
}

/// A value of `k` at which all the values of `c + k·θ` differ.
fn separating_slant(
    field: &Field,
    orbits: &[Factor],
    watched: &mut Watched,
) -> Result<Rational, Stop> {
    let all: Polynomial = orbits.iter().map(|f| f.polynomial.clone()).product();

    for slant in (1..=SLANTS).map(|k| Rational::from_integer(k.into())) {
        let at_slant = all.specialize(SLANT, std::slice::from_ref(&slant));
        match watch_simple_roots(field, &at_slant, watched) {
            Err(Stop::SpecialSample) => {}
            outcome => return outcome.map(|()| slant),
        }
    }
    Err(Stop::SpecialSample)
}

/// Whether a root of the old minimal polynomial, given in a new field, is the old generator.
fn is_the_generator(old: &Field, new: &Field, candidate: &Fraction) -> Result<bool, Stop> {
    let compared_with = |bound: Rational| {
        new.sign_at_sample(&(&candidate.numerator - candidate.denominator.scale(&bound)))
    };
    Ok(compared_with(old.root.low())? != Sign::Negative
        && compared_with(old.root.high())? != Sign::Positive)
}

/// The root `c = z − k·θ`.
fn from_form<'a>(
    form: Root<'a>,
    generator: Fraction,
    slant: &Rational,
    old_degree: usize,
    mut watched: Watched,
) -> Result<Root<'a>, Stop> {
    let top = &form.value.numerator * &generator.denominator
        - (&generator.numerator * &form.value.denominator).scale(slant);
    let bottom = &form.value.denominator * &generator.denominator;

    Ok(Root {
        value: form.field.quotient(&top, &bottom, &mut watched)?,
        old_generator: Some((generator, old_degree)),
        watched,
        ..form
    })
}
