//! Where a solution can end without blowing up: at a pole, or on a face of the domain.

use blowup_compactify::{SignCondition, TermKind};
use blowup_poly::{Monomial, Polynomial, Rational, Sign, from_f64, to_f64, unlimited};
use num_traits::{One, Signed, Zero};

use crate::classification::Classification;
use crate::proof::answer::{Finding, Subject};
use crate::proof::check::never_vanish;
use crate::verdict::Verdict;

/// So many points of each face are tried. Fewer are, if they would take more products than this in all.
const POINTS: usize = 96;
const WORK: usize = 400_000;
/// The coordinates of those points are zero or powers of ten, up to this far from 1.
const DECADES: [i32; 4] = [0, 1, 4, 18];

/// A denominator that is not proved to stay off zero in the domain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pole {
    /// The denominator, as text in the model's names.
    pub denominator: String,
}

/// A face of the domain through which the flow leaves it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExitFace {
    /// The inequality that fails beyond the face, such as `x >= 0`.
    pub face: String,
    /// A point of the face at which the flow points outwards. The check is exact, but for the value of
    /// a function such as `sin`.
    pub point: Vec<Rational>,
}

impl Classification {
    /// The denominators that may vanish in the domain. A solution that ends at a pole has not blown up.
    ///
    /// ```
    /// use blowup_landscape::{Model, Options, Verdict, classify};
    ///
    /// let model: Model = "x' = -1/x - x/(1 + x^2)".parse()?;
    /// let answer = classify::<f64>(&model, &[], &Options::default())?;
    /// assert_eq!(answer.verdict(), Verdict::NoBlowUp);
    /// assert_eq!(answer.poles()[0].denominator, "x");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn poles(&self) -> Vec<Pole> {
        poles(&self.finding)
    }

    /// The faces through which the flow is found to leave the domain. Each is searched at a few points,
    /// so one may be missed. Under constraints none is searched.
    ///
    /// ```
    /// use blowup_landscape::{Model, Options, classify};
    ///
    /// let model: Model = "x' = 2 - x \n domain 0 <= x <= 1".parse()?;
    /// let exits = classify::<f64>(&model, &[], &Options::default())?.exits();
    /// assert_eq!(exits.len(), 1);
    /// assert_eq!(exits[0].face, "x <= 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn exits(&self) -> Vec<ExitFace> {
        exits(&self.finding)
    }
}

pub(super) fn poles(finding: &Finding) -> Vec<Pole> {
    let Some(beyond) = &finding.subject.beyond else {
        return Vec::new();
    };
    let problem = finding.subject.without_a_chart();
    let are_safe = unlimited(|budget| never_vanish(finding.site(&problem, budget)));

    let all = beyond.rates.denominators().into_iter().zip(are_safe);
    all.filter(|(_, is_safe)| !is_safe)
        .map(|(denominator, _)| Pole {
            denominator: finding.subject.names.display(denominator).to_string(),
        })
        .collect()
}

/// One inequality of the domain.
struct Face {
    /// What is not negative, at the finding's parameters.
    form: Polynomial,
    is_strict: bool,
    text: String,
}

fn faces(finding: &Finding) -> Vec<Face> {
    let Subject {
        system,
        names,
        beyond,
    } = &*finding.subject;
    let of_sign = |(state, condition): (usize, &Option<SignCondition>)| {
        condition.map(|condition| Face {
            form: Polynomial::variable(state) * Polynomial::from(condition.sign().unit()),
            is_strict: condition.is_strict(),
            text: format!("{} {condition}", names.names()[state]),
        })
    };

    let mut faces: Vec<Face> = system
        .domain()
        .iter()
        .enumerate()
        .filter_map(of_sign)
        .collect();
    for inequality in beyond.iter().flat_map(|beyond| beyond.inequalities()) {
        faces.push(Face {
            form: inequality
                .polynomial()
                .specialize(system.dimension(), &finding.point),
            is_strict: inequality.is_strict(),
            text: inequality.text().to_owned(),
        });
    }
    faces
}

pub(super) fn exits(finding: &Finding) -> Vec<ExitFace> {
    let system = &finding.subject.system;
    if !system.constraints().is_empty() || finding.answer.verdict() == Verdict::Outside {
        return Vec::new();
    }

    let faces = faces(finding);
    let mut search = Search {
        finding,
        faces: &faces,
        work: WORK,
    };
    faces
        .iter()
        .filter_map(|face| search.through(face))
        .collect()
}

struct Search<'s> {
    finding: &'s Finding,
    faces: &'s [Face],
    work: usize,
}

impl Search<'_> {
    fn states(&self) -> usize {
        self.finding.subject.system.dimension()
    }

    fn through(&mut self, face: &Face) -> Option<ExitFace> {
        let solved = face
            .form
            .variables()
            .into_iter()
            .find(|&v| v < self.states())?;
        let slope = face.form.coefficient(&Monomial::power(solved, 1));
        if slope.is_zero() {
            return None;
        }

        let on_face = Polynomial::variable(solved) - face.form.scale(&slope.recip());
        let rate = self.finding.subject.system.derivative(&face.form);
        let rate = rate
            .specialize(self.states(), &self.finding.point)
            .substitute(solved, &on_face);
        if self.never_points_out(&rate) {
            return None;
        }

        let mut rng = fastrand::Rng::with_seed(17);
        for attempt in 0..POINTS {
            self.work = self
                .work
                .checked_sub(rate.term_count() + self.states() + self.faces.len())?;
            let mut point = self.scattered(&mut rng, attempt);
            point.extend_from_slice(&self.finding.point);
            point.extend(self.symbols()?);
            point[solved] = on_face.try_evaluate(&point)?;

            if self.is_in_domain(&point, face)
                && self.value(&rate, &point).is_some_and(|v| v.is_negative())
            {
                point.truncate(self.states());
                return Some(ExitFace {
                    face: face.text.clone(),
                    point,
                });
            }
        }
        None
    }

    /// Whether each term is a positive multiple of states that are not negative.
    fn never_points_out(&self, rate: &Polynomial) -> bool {
        let domain = self.finding.subject.system.domain();
        let is_not_negative =
            |v: usize| matches!(domain.get(v), Some(Some(c)) if c.sign() == Sign::Positive);
        rate.terms().all(|term| {
            term.coefficient.is_positive()
                && term
                    .monomial
                    .powers()
                    .iter()
                    .all(|p| is_not_negative(p.variable()))
        })
    }

    /// States with their signs. The first point has all sizes 1, and later ones range ever wider.
    fn scattered(&self, rng: &mut fastrand::Rng, attempt: usize) -> Vec<Rational> {
        let decades = DECADES[(attempt.div_ceil(POINTS / DECADES.len())).min(DECADES.len() - 1)];
        let coordinate = |condition: &Option<SignCondition>| {
            if attempt > 0 && rng.usize(..4) == 0 && condition.is_none_or(|c| !c.is_strict()) {
                return Rational::zero();
            }
            let is_positive = condition.map_or_else(
                || attempt == 0 || rng.bool(),
                |c| c.sign() == Sign::Positive,
            );
            let size = Rational::from_integer(10.into()).pow(rng.i32(-decades..=decades));
            if is_positive { size } else { -size }
        };
        self.finding
            .subject
            .system
            .domain()
            .iter()
            .map(coordinate)
            .collect()
    }

    /// A value for each of the model's own symbols. One with no known value leaves the question open.
    fn symbols(&self) -> Option<Vec<Rational>> {
        let Some(beyond) = &self.finding.subject.beyond else {
            return Some(Vec::new());
        };
        let values = beyond
            .enclosures
            .iter()
            .map(|enclosure| from_f64(enclosure.as_ref()?.midpoint()));
        values.collect()
    }

    fn is_in_domain(&self, point: &[Rational], own: &Face) -> bool {
        self.faces
            .iter()
            .all(|face| match face.form.try_evaluate(point) {
                Some(value) if value.is_zero() => !face.is_strict || std::ptr::eq(face, own),
                Some(value) => value.is_positive(),
                None => false,
            })
    }

    /// The value of a polynomial in the states and the terms, where that has one.
    fn value(&mut self, polynomial: &Polynomial, point: &[Rational]) -> Option<Rational> {
        let mut values = point.to_vec();
        let terms = self
            .finding
            .subject
            .beyond
            .iter()
            .flat_map(|beyond| beyond.terms());

        for term in terms {
            self.work = self
                .work
                .checked_sub(term.arguments().iter().map(Polynomial::term_count).sum())?;
            let value = match (term.kind(), term.switch()) {
                (TermKind::Reciprocal(denominator), _) => {
                    let value = denominator
                        .try_evaluate(&values)
                        .filter(|value| !value.is_zero());
                    Rational::one() / value?
                }
                (_, Some(switch)) => term.piece(switch.sign_at(&values))?.try_evaluate(&values)?,
                _ => from_f64(term.approximate(&values.iter().map(to_f64).collect::<Vec<_>>()))?,
            };
            values.push(value);
        }
        polynomial.try_evaluate(&values)
    }
}
