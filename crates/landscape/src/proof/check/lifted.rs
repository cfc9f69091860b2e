//! `lifted-balance` and `faces`: polynomial systems whose solutions are those of a model beyond them.

use blowup_compactify::{Regularity, SignCondition, System, TermKind};
use blowup_poly::{Interrupted, Monomial, Polynomial, Sign};
use num_traits::Zero;

use super::beyond::Beyond;
use super::conclusion::Conclusion;
use super::derived::check_for;
use super::dominant_balance::{self, Demand, chart_with, located};
use super::failure::{Failure, given, require};
use super::problem::{Problem, Site};
use crate::proof::evidence::{FaceCoordinate, LiftedBalance, OnFaces};
use crate::verdict::Verdict;

/// The model on one side of each switch, with each reciprocal `r = 1/D` as a further state. It obeys
/// `r' = −r²·D'` and the constraint `r·D = 1`. Other terms stay symbols.
pub(crate) struct Lift {
    pub(crate) system: System,
    /// The denominator of each further state.
    pub(crate) denominators: Vec<Polynomial>,
    /// What must hold along a solution of the lift, for it to be one of the model.
    demands: Vec<Demand>,
}

impl Lift {
    /// `None` unless there is a side for each switch, and each other term of the rates is continuous.
    pub(crate) fn new(
        site: Site,
        beyond: &Beyond,
        sides: &[Sign],
    ) -> Result<Option<Self>, Interrupted> {
        let (system, rates) = (site.system(), &beyond.rates);
        let states = system.dimension();
        let is_reciprocal = |kind: &TermKind| matches!(kind, TermKind::Reciprocal(_));
        let count = rates
            .terms()
            .iter()
            .filter(|t| is_reciprocal(&t.kind()))
            .count();

        let shifted = |v: usize| Polynomial::variable(if v < states { v } else { v + count });
        let mut images: Vec<Polynomial> = (0..system.variable_count()).map(shifted).collect();
        let mut denominators = Vec::new();
        let mut demands = Vec::new();
        let mut sides = sides.iter();

        for (variable, term) in (rates.first_term()..).zip(rates.terms()) {
            let lifted = |p: &Polynomial| p.compose_within(|v| images[v].clone(), site.budget);
            if let TermKind::Reciprocal(denominator) = term.kind() {
                denominators.push(lifted(denominator)?);
                images[variable] = Polynomial::variable(states + denominators.len() - 1);
            } else if let Some(switch) = term.switch() {
                let side = sides.next().copied().filter(|&side| side != Sign::Zero);
                let Some((side, piece)) = side.and_then(|side| Some((side, term.piece(side)?)))
                else {
                    return Ok(None);
                };
                demands.push(Demand::Positive(
                    lifted(&switch)? * Polynomial::from(side.unit()),
                ));
                images[variable] = lifted(&piece)?;
            }
        }

        let lifted = |p: &Polynomial| p.compose_within(|v| images[v].clone(), site.budget);
        for inequality in rates.inequalities() {
            demands.push(Demand::Positive(lifted(inequality.polynomial())?));
        }
        for denominator in rates.denominators() {
            demands.push(Demand::NotZero(lifted(denominator)?));
        }

        let mut field: Vec<Polynomial> = system
            .field()
            .iter()
            .map(lifted)
            .collect::<Result<_, _>>()?;
        let mut constraints: Vec<Polynomial> = system
            .constraints()
            .iter()
            .map(lifted)
            .collect::<Result<_, _>>()?;
        for denominator in &denominators {
            let reciprocal = Polynomial::variable(field.len());
            let mut rate = Polynomial::zero();
            for (state, own) in field.iter().enumerate() {
                rate += denominator
                    .derivative(state)
                    .multiply_within(own, site.budget)?;
            }
            field.push(-(rate * reciprocal.pow(2)));
            constraints.push(reciprocal * denominator - Polynomial::one());
        }

        // A term that stays a symbol is treated as a bounded, continuous input.
        let term = |v: usize| rates.term(v.checked_sub(count)?);
        let is_an_input = |v: usize| {
            term(v).is_none_or(|term| {
                matches!(term.kind(), TermKind::Bounded(_))
                    && term.regularity() == Regularity::Continuous
            })
        };
        let tested = field.iter().chain(demands.iter().map(Demand::polynomial));
        let is_sound = tested.flat_map(Polynomial::variables).all(is_an_input)
            && constraints
                .iter()
                .flat_map(Polynomial::variables)
                .all(|v| term(v).is_none())
            && sides.next().is_none();

        let mut domain = system.domain().to_vec();
        domain.resize(field.len(), None);
        Ok(is_sound.then(|| Self {
            system: system
                .with_states(field, domain)
                .with_constraints(constraints),
            denominators,
            demands,
        }))
    }

    fn has_inputs(&self, beyond: &Beyond) -> bool {
        let first_term = beyond.rates.first_term() + self.denominators.len();
        self.system
            .field()
            .iter()
            .any(|p| p.variable_bound() > first_term)
    }
}

pub(super) fn check_balance(site: Site, evidence: &LiftedBalance) -> Result<Conclusion, Failure> {
    let beyond = given(site.problem.beyond(), "the model has terms or inequalities")?;
    let lift = given(
        Lift::new(site, beyond, &evidence.sides)?,
        "each term is a reciprocal, has a switch with a side, or is bounded and continuous",
    )?;

    let weights = &evidence.balance.narrowing.weights;
    chart_with(&lift.system, weights)?;
    let problem = Problem::with_equal_weights(lift.system.clone());
    let inner = site.of(&problem);

    let location = located(inner, &evidence.balance)?;
    require(
        location.growing < site.system().dimension(),
        "a state of the model grows",
    )?;
    let mut coordinates = location.signs.iter().zip(lift.system.domain());
    require(
        !lift.has_inputs(beyond)
            || coordinates.all(|(&sign, side)| side.is_none() || sign != Sign::Zero),
        "with a bounded term, the solution lies on no face of the domain",
    )?;

    dominant_balance::check_with(inner, &evidence.balance, &lift.demands)
}

/// The system with these inequalities as coordinates, and without the others. `None` unless each has a
/// rational slope by its state, in the coordinates so far.
pub(crate) fn on_faces(
    site: Site,
    faces: &[FaceCoordinate],
) -> Result<Option<System>, Interrupted> {
    let system = site.system();
    let Some(beyond) = site
        .problem
        .beyond()
        .filter(|beyond| beyond.terms().is_empty())
    else {
        return Ok(None);
    };

    let mut field = system.field().to_vec();
    let mut constraints = system.constraints().to_vec();
    let mut domain = system.domain().to_vec();
    let mut forms: Vec<Polynomial> = site.problem.inequalities().into_iter().cloned().collect();

    for (place, face) in faces.iter().enumerate() {
        let state = face.state.position();
        let is_new = |earlier: &FaceCoordinate| {
            earlier.state != face.state && earlier.inequality != face.inequality
        };
        let Some(form) = forms
            .get(face.inequality)
            .filter(|_| state < field.len())
            .cloned()
        else {
            return Ok(None);
        };
        let slope = form.coefficient(&Monomial::power(state, 1));
        if slope.is_zero()
            || !form.derivative(state).is_constant()
            || !faces[..place].iter().all(is_new)
        {
            return Ok(None);
        }

        field[state] = field
            .iter()
            .enumerate()
            .map(|(v, rate)| form.derivative(v) * rate)
            .sum();
        let itself = Polynomial::variable(state);
        let before = &itself + (&itself - &form).scale(&slope.recip());
        for polynomial in field.iter_mut().chain(&mut constraints).chain(&mut forms) {
            *polynomial = polynomial.substitute_within(state, &before, site.budget)?;
        }

        domain[state] = Some(if beyond.inequalities()[face.inequality].is_strict() {
            SignCondition::Positive
        } else {
            SignCondition::NonNegative
        });
    }
    Ok(Some(
        system
            .with_states(field, domain)
            .with_constraints(constraints),
    ))
}

/// A larger domain can only have more solutions, so blow-up needs the whole of the model's.
pub(super) fn check_faces(site: Site, evidence: &OnFaces) -> Result<Conclusion, Failure> {
    let system = given(
        on_faces(site, &evidence.faces)?,
        "the rates are polynomial, and each face can take the place of its state",
    )?;
    let conclusion = check_for(site, system, &evidence.evidence)?;

    let had_no_sign =
        |face: &FaceCoordinate| site.system().domain()[face.state.position()].is_none();
    let is_whole = evidence.faces.len() == site.problem.inequalities().len()
        && evidence.faces.iter().all(had_no_sign);
    require(
        is_whole || conclusion.verdict == Verdict::NoBlowUp,
        "no inequality is left out of a proof of blow-up",
    )?;
    Ok(conclusion)
}
