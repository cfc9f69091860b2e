//! The inequalities of one certificate, on one leading part or a box of them.

use blowup_compactify::System;
use blowup_poly::{Budget, Monomial, Polynomial, Rational, Sign};
use num_traits::{One, Signed, Zero};

use super::bernstein::{Positivity, Work};
use super::field::{Facet, Field, has_logarithm, on_orthant};
use crate::proof::check::failure::{Failure, require};
use crate::proof::evidence::{Claim, SphereCertificate};

/// With more states that have no sign, the orthants are too many.
pub(crate) const MAX_FREE_STATES: usize = 8;
/// The edges of a simplex grow with the square of this.
pub(crate) const MAX_STATES: usize = 16;

/// An inequality that is not proved.
pub(crate) struct Doubt {
    pub(crate) demand: Demand,
    pub(crate) orthant: Vec<Sign>,
    /// Points of the prism at which it seems to fail.
    pub(crate) points: Vec<Vec<f64>>,
}

/// The inequalities that a certificate may have to meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    /// That of its claim.
    Claim,
    /// A trapping set meets no face.
    OffTheFaces,
    /// A trapping set holds no equilibrium.
    NoEquilibrium,
}

impl Demand {
    pub(super) fn hypothesis(self) -> &'static str {
        match self {
            Self::Claim => "the certificate's inequality holds on the domain's part of the sphere",
            Self::OffTheFaces => "the trapping set meets no face of the domain",
            Self::NoEquilibrium => "the trapping set holds no equilibrium",
        }
    }
}

/// The inequalities of a certificate that are not proved, if it is well formed.
pub(crate) fn doubts(
    system: &System,
    field: &Field,
    certificate: &SphereCertificate,
    work: &mut Work,
    budget: &Budget,
) -> Result<Vec<Doubt>, Failure> {
    require_form(system, field, certificate)?;
    let field = field.in_units(&certificate.units, budget)?;

    let mut doubts = Vec::new();
    for orthant in field.orthants() {
        let facet = field.facet(&orthant, budget)?;
        let function = on_orthant(&certificate.function, &orthant);

        for (demand, choices) in demands(&field, &facet, &function, &certificate.claim) {
            let outcome = field.prism().some_is_positive(&choices, work, budget)?;
            if let Positivity::Doubted(points) = outcome {
                let orthant = orthant.clone();
                doubts.push(Doubt {
                    demand,
                    orthant,
                    points,
                });
                break;
            }
        }
        if work.0 == 0 && !doubts.is_empty() {
            break;
        }
    }
    Ok(doubts)
}

fn require_form(
    system: &System,
    field: &Field,
    certificate: &SphereCertificate,
) -> Result<(), Failure> {
    let states = field.dimension();
    let free = field.domain.iter().filter(|side| side.is_none()).count();
    require(
        states <= MAX_STATES
            && free <= MAX_FREE_STATES
            && field.admits(certificate.function.degree()),
        "the certificate is small enough to be checked",
    )?;
    require(
        certificate.units.len() == states && certificate.units.iter().all(Signed::is_positive),
        "each state has a positive unit",
    )?;
    require(
        certificate.function.variable_bound() <= 2 * states,
        "the function holds only the positive and the negative parts of the states",
    )?;

    match &certificate.claim {
        Claim::Averaging { logarithms } => {
            let is_allowed = |(state, k): (usize, &Rational)| {
                k.is_zero() || k.is_positive() && has_logarithm(system, state)
            };
            require(
                logarithms.len() == states && logarithms.iter().enumerate().all(is_allowed),
                "each logarithm has a positive coefficient, and belongs to an invariant open face",
            )
        }
        Claim::Dulac => {
            require_a_surface(system)?;
            require(free < states, "some state is restricted")
        }
        Claim::Trap { exponent, inside } => {
            require_a_surface(system)?;
            require(
                is_inside(field, &certificate.function, *exponent, inside),
                "the trapping set holds its point, which lies on the sphere in the domain",
            )
        }
    }
}

fn require_a_surface(system: &System) -> Result<(), Failure> {
    require(system.dimension() == 3, "there are three states")?;
    require(system.constraints().is_empty(), "there is no constraint")
}

fn is_inside(field: &Field, function: &Polynomial, exponent: i64, point: &[Rational]) -> bool {
    let mut coordinates = point.iter().zip(&field.domain);
    if point.len() != field.dimension()
        || !point.iter().map(Signed::abs).sum::<Rational>().is_one()
        || !coordinates.all(|(w, side)| side.is_none_or(|side| side.sign() == Sign::of(w)))
    {
        return false;
    }

    let positive_parts = point.iter().map(|w| w.clone().max(Rational::zero()));
    let negative_parts = point.iter().map(|w| (-w).max(Rational::zero()));
    let parts: Vec<Rational> = positive_parts.chain(negative_parts).collect();
    function.sign_at(&parts) * Sign::of(&exponent) == Sign::Positive
}

/// For each demand, polynomials of which one must be positive at each point of a facet.
fn demands(
    field: &Field,
    facet: &Facet,
    function: &Polynomial,
    claim: &Claim,
) -> Vec<(Demand, Vec<Polynomial>)> {
    let drift = facet.derivative(function);
    let either_sign = |p: &Polynomial| [p.clone(), -p];

    match claim {
        Claim::Averaging { logarithms } => {
            let mut decay = -(&facet.rate + drift);
            for (state, k) in logarithms.iter().enumerate().filter(|(_, k)| !k.is_zero()) {
                let own = Monomial::power(state, 1);
                let per_capita = facet.velocity[state].map_monomials(|m| m.over(&own));
                decay += per_capita.scale(k);
            }

            let mut choices = vec![decay];
            choices.extend(facet.constraints.iter().flat_map(either_sign));
            vec![(Demand::Claim, choices)]
        }
        Claim::Dulac => vec![(Demand::Claim, vec![facet.divergence() * function + drift])],
        Claim::Trap { exponent, .. } => {
            let signed = Polynomial::from(*exponent) * function;
            let growth = &facet.rate * &signed + drift;
            let mut demands = vec![(Demand::Claim, vec![growth, -&signed])];

            for state in (0..field.dimension()).filter(|&state| field.domain[state].is_some()) {
                let choices = vec![-&signed, Polynomial::variable(state)];
                demands.push((Demand::OffTheFaces, choices));
            }

            let mut choices = vec![-&signed];
            choices.extend(facet.velocity.iter().flat_map(either_sign));
            demands.push((Demand::NoEquilibrium, choices));
            demands
        }
    }
}
