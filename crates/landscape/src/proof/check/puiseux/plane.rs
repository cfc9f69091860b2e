//! A model with one or two states as a planar polynomial field, with a change of time and a domain.

use blowup_compactify::{System, TermKind};
use blowup_poly::{Interrupted, Polynomial, Sign};

use crate::proof::check::beyond::Beyond;
use crate::proof::check::problem::Site;

/// No common denominator of a higher degree is formed.
const MAX_DENOMINATOR_DEGREE: u32 = 64;

/// What a polynomial that is followed beside the field is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::proof::check) enum Role {
    /// The field is divided by it.
    Time,
    /// It must not vanish.
    Pole,
    /// It must be positive.
    OpenFace,
    /// It must not be negative.
    ClosedFace,
}

impl Role {
    /// Whether an orbit may have this sign of the polynomial.
    pub(super) fn admits(self, sign: Sign) -> bool {
        match self {
            Self::Time | Self::Pole => sign != Sign::Zero,
            Self::OpenFace => sign == Sign::Positive,
            Self::ClosedFace => sign != Sign::Negative,
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::proof::check) struct Companion<T = Polynomial> {
    pub(in crate::proof::check) value: T,
    pub(in crate::proof::check) role: Role,
}

impl<T> Companion<T> {
    pub(super) fn with<U>(&self, value: U) -> Companion<U> {
        Companion {
            value,
            role: self.role,
        }
    }
}

/// The equations `x' = P/D`, `y' = Q/D`.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    /// The numerators, with the signs of the domain. A single state has a second that is constant.
    pub(crate) system: System,
    /// The denominator `D` unless it is 1, and what else bounds the domain.
    pub(in crate::proof::check) companions: Vec<Companion>,
}

impl Plane {
    /// For two states whose rates are rational, or for one if the chart cannot speak of it.
    pub(crate) fn of(site: Site) -> Result<Option<Self>, Interrupted> {
        let system = site.system();
        let plane = match (system.dimension(), site.problem.beyond()) {
            (2, None) => Self {
                system: system.clone(),
                companions: Vec::new(),
            },
            (1 | 2, Some(beyond)) => match Self::cleared(site, beyond)? {
                Some(plane) => plane,
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(plane.with_two_states()))
    }

    fn cleared(site: Site, beyond: &Beyond) -> Result<Option<Self>, Interrupted> {
        let budget = site.budget;
        let Some(Fractions {
            mut numerators,
            mut denominator,
        }) = over_one_denominator(site, beyond)?
        else {
            return Ok(None);
        };

        let mut common = denominator.clone();
        for numerator in &numerators {
            common = common.gcd_within(numerator, budget)?;
        }
        for polynomial in numerators.iter_mut().chain([&mut denominator]) {
            *polynomial = polynomial
                .exact_div_within(&common, budget)?
                .unwrap_or_default();
        }

        let mut companions = Vec::new();
        for pole in beyond.rates.denominators() {
            if !beyond.is_free_of_terms(pole) {
                return Ok(None);
            }
            if denominator.exact_div_within(pole, budget)?.is_none() {
                companions.push(Companion {
                    value: pole.clone(),
                    role: Role::Pole,
                });
            }
        }
        for face in beyond.inequalities() {
            if face.polynomial().is_zero() {
                return Ok(None);
            }
            let role = if face.is_strict() {
                Role::OpenFace
            } else {
                Role::ClosedFace
            };
            companions.push(Companion {
                value: face.polynomial().clone(),
                role,
            });
        }
        if denominator != Polynomial::one() {
            companions.push(Companion {
                value: denominator,
                role: Role::Time,
            });
        }

        let domain = site.system().domain().to_vec();
        Ok(Some(Self {
            system: site.system().with_states(numerators, domain),
            companions,
        }))
    }

    fn with_two_states(mut self) -> Self {
        if self.system.dimension() == 2 {
            return self;
        }
        let moved = |p: &Polynomial| p.rename(|v| v + usize::from(v > 0));
        for companion in &mut self.companions {
            companion.value = moved(&companion.value);
        }

        let field = vec![moved(&self.system.field()[0]), Polynomial::zero()];
        self.system = self
            .system
            .with_states(field, vec![self.system.domain()[0], None]);
        self
    }

    /// Whether the domain lies in a half-plane. An inequality that may lose its states does not show that.
    pub(in crate::proof::check) fn is_restricted(&self) -> bool {
        let has_a_slope = |companion: &Companion| {
            let mut slopes = (0..2).map(|state| companion.value.derivative(state));
            matches!(companion.role, Role::OpenFace | Role::ClosedFace)
                && slopes.any(|slope| slope.is_constant() && !slope.is_zero())
        };
        self.system.domain().iter().any(Option::is_some) || self.companions.iter().any(has_a_slope)
    }
}

/// Right-hand sides over one denominator.
struct Fractions {
    numerators: Vec<Polynomial>,
    denominator: Polynomial,
}

/// `None` unless each term of the rates is the reciprocal of a polynomial, and their product is small.
fn over_one_denominator(site: Site, beyond: &Beyond) -> Result<Option<Fractions>, Interrupted> {
    let mut numerators = site.system().field().to_vec();
    let mut product = Polynomial::one();

    for (variable, term) in (beyond.rates.first_term()..).zip(beyond.terms()) {
        let power = numerators
            .iter()
            .map(|p| p.degree_in(variable))
            .max()
            .unwrap_or(0);
        let TermKind::Reciprocal(denominator) = term.kind() else {
            return Ok(None);
        };
        let degree =
            u64::from(product.degree()) + u64::from(power) * u64::from(denominator.degree());
        if !beyond.is_free_of_terms(denominator) || degree > u64::from(MAX_DENOMINATOR_DEGREE) {
            return Ok(None);
        }

        for numerator in &mut numerators {
            let mut coefficients = numerator.coefficients_in(variable);
            coefficients.resize(power as usize + 1, Polynomial::zero());

            *numerator = Polynomial::zero();
            for coefficient in coefficients {
                *numerator = numerator.multiply_within(denominator, site.budget)? + coefficient;
            }
        }
        product =
            product.multiply_within(&denominator.pow_within(power, site.budget)?, site.budget)?;
    }
    Ok(Some(Fractions {
        numerators,
        denominator: product,
    }))
}
