//! The field in coordinates `(u, w)` that follow a branch, and its Newton polygon.
//!
//! Here `u → +∞`, and `w` is the other state less the terms that are known. The polygon is that of
//! `A = u'/u` and `B = w'/w` together.

use std::collections::BTreeMap;
use std::rc::Rc;

use blowup_poly::{Integer, Polynomial, Rational, Sign};
use num_traits::One;

use super::field::{FIRST_PARAMETER, Field, Fraction, Stop, UNKNOWN};
use super::plane::{Companion, Plane, Role};
use super::roots::Root;
use crate::proof::check::problem::Site;

/// The monomial `u^power · w^height`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Exponents {
    pub(super) height: i64,
    pub(super) power: Rational,
}

impl Exponents {
    /// The power of `u` that the monomial has where `w ≈ u^slope`.
    pub(super) fn order(&self, slope: &Rational) -> Rational {
        &self.power + slope * Integer::from(self.height)
    }
}

/// Coefficients in the frame's field, none of which is zero.
type Terms = BTreeMap<Exponents, Polynomial>;

/// The term of a companion that leads somewhere.
#[derive(Clone)]
pub(super) struct Leading {
    pub(super) exponents: Exponents,
    pub(super) coefficient: Polynomial,
}

/// The terms of a companion that lead on an edge.
pub(super) struct OnEdge {
    pub(super) order: Rational,
    pub(super) polynomial: FacePolynomial,
}

/// The leading term of a polynomial in `u`.
pub(super) struct Lead<'f> {
    pub(super) power: &'f Rational,
    pub(super) coefficient: &'f Polynomial,
}

/// A point of the polygon, with its coefficients in `A` and in `B`.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) exponents: Exponents,
    pub(super) along: Polynomial,
    pub(super) across: Polynomial,
}

impl Point {
    /// Its coefficient in `B − slope·A`, which is the rate of `ln(w / u^slope)`.
    pub(super) fn drift(&self, slope: &Rational) -> Polynomial {
        &self.across - self.along.scale(slope)
    }
}

/// The points that lead where `w ≈ c·u^slope`, from the lowest up. There is at least one.
pub(super) struct Face {
    pub(super) slope: Rational,
    pub(super) order: Rational,
    pub(super) points: Vec<Point>,
}

impl Face {
    pub(super) fn lowest(&self) -> &Point {
        &self.points[0]
    }

    /// The polynomial in `c` with these coefficients, over the lowest power that occurs.
    pub(super) fn polynomial(&self, coefficient: impl Fn(&Point) -> Polynomial) -> FacePolynomial {
        let terms = self.points.iter();
        FacePolynomial::new(terms.map(|point| (point.exponents.height, coefficient(point))))
    }
}

/// The polynomial `c^lowest · cofactor(c)`. Unless it is zero, the cofactor has a constant term.
pub(super) struct FacePolynomial {
    pub(super) lowest: i64,
    pub(super) cofactor: Polynomial,
}

impl FacePolynomial {
    /// From the coefficient of each height, from the lowest up.
    fn new(terms: impl Iterator<Item = (i64, Polynomial)>) -> Self {
        let terms: Vec<_> = terms.filter(|(_, value)| !value.is_zero()).collect();

        let lowest = terms.first().map_or(0, |(height, _)| *height);
        let unknown = Polynomial::variable(UNKNOWN);
        let monomials = terms
            .iter()
            .map(|(height, value)| value * unknown.pow((height - lowest) as u32));
        Self {
            cofactor: monomials.sum(),
            lowest,
        }
    }

    /// The coefficient of the lowest power.
    pub(super) fn trailing(&self) -> Polynomial {
        self.cofactor.with_zeros(|v| v == UNKNOWN)
    }

    /// The coefficient of the highest power.
    pub(super) fn leading(&self) -> Polynomial {
        let mut coefficients = self.cofactor.coefficients_in(UNKNOWN);
        coefficients.pop().unwrap_or_default()
    }

    pub(super) fn highest(&self) -> i64 {
        self.lowest + i64::from(self.cofactor.degree_in(UNKNOWN))
    }
}

/// The field, up to a positive factor that holds only parameters.
pub(super) struct Frame<'a> {
    pub(super) field: Rc<Field<'a>>,
    /// The terms of `u'/u`.
    along: Terms,
    /// The terms of `w'`.
    across: Terms,
    /// The denominator of both, and what bounds the domain. None is zero.
    companions: Vec<Companion<Terms>>,
}

impl<'a> Frame<'a> {
    /// The frame in which `u` is the leader times its heading, and `w` is the other state.
    pub(super) fn new(site: Site<'a>, plane: &Plane, leader: usize, heading: Sign) -> Self {
        let terms_of = |equation: &Polynomial, lowered: i64| {
            let mut terms = Terms::new();
            for (monomial, coefficient) in equation.split(|v| v < 2) {
                let power = i64::from(monomial.exponent(leader)) - lowered;
                let exponents = Exponents {
                    height: monomial.exponent(1 - leader).into(),
                    power: Rational::from_integer(power.into()),
                };

                let coefficient = coefficient.rename(|v| v - 2 + FIRST_PARAMETER);
                let is_negated = heading == Sign::Negative && power % 2 != 0;
                terms.insert(
                    exponents,
                    if is_negated {
                        -coefficient
                    } else {
                        coefficient
                    },
                );
            }
            terms
        };

        let equations = plane.system.field();
        let companions = plane.companions.iter();
        Self {
            field: Rc::new(Field::rational(site)),
            companions: companions.map(|c| c.with(terms_of(&c.value, 0))).collect(),
            along: terms_of(&equations[leader], 1),
            across: terms_of(&equations[1 - leader], 0),
        }
    }

    /// The leading term of `u'/u` on the axis `w = 0`.
    pub(super) fn along_the_axis(&self) -> Option<Lead<'_>> {
        lead_at_height(&self.along, 0)
    }

    /// The leading term of `w'` on that axis.
    pub(super) fn across_the_axis(&self) -> Option<Lead<'_>> {
        lead_at_height(&self.across, 0)
    }

    /// The leading term of the derivative of `w'` by `w`, on that axis.
    pub(super) fn towards_the_axis(&self) -> Option<Lead<'_>> {
        lead_at_height(&self.across, 1)
    }

    /// The highest order among the terms of `u'/u` from some height up, where `w ≈ u^slope`.
    pub(super) fn order_along(&self, slope: &Rational, least_height: i64) -> Option<Rational> {
        let terms = self.along.keys().filter(|e| e.height >= least_height);
        terms.map(|exponents| exponents.order(slope)).max()
    }

    /// Each companion's term that leads for slopes just below this one.
    pub(super) fn companions_below(&self, slope: &Rational) -> Vec<Companion<Leading>> {
        self.leading_by(|e| (e.order(slope), Rational::from_integer((-e.height).into())))
    }

    /// Each companion's term that leads where `w` is smaller than any power.
    pub(super) fn companions_on_the_axis(&self) -> Vec<Companion<Leading>> {
        self.leading_by(|e| (Rational::from_integer((-e.height).into()), e.power.clone()))
    }

    fn leading_by(
        &self,
        rank: impl Fn(&Exponents) -> (Rational, Rational),
    ) -> Vec<Companion<Leading>> {
        let leading = |companion: &Companion<Terms>| {
            let (exponents, coefficient) = companion.value.iter().max_by_key(|(e, _)| rank(e))?;
            Some(companion.with(Leading {
                exponents: exponents.clone(),
                coefficient: coefficient.clone(),
            }))
        };
        self.companions.iter().filter_map(leading).collect()
    }

    /// Each companion's terms that lead where `w ≈ c·u^slope`.
    pub(super) fn companions_on(&self, slope: &Rational) -> Vec<Companion<OnEdge>> {
        let on_edge = |companion: &Companion<Terms>| {
            let order = companion.value.keys().map(|e| e.order(slope)).max()?;
            let leading = companion
                .value
                .iter()
                .filter(|(e, _)| e.order(slope) == order);
            let polynomial =
                FacePolynomial::new(leading.map(|(e, value)| (e.height, value.clone())));
            Some(companion.with(OnEdge { order, polynomial }))
        };
        self.companions.iter().filter_map(on_edge).collect()
    }

    pub(super) fn has_a_denominator(&self) -> bool {
        self.companions.iter().any(|c| c.role == Role::Time)
    }

    /// The order of the denominator where `w` is small beside `u^bound`, if that is one number.
    pub(super) fn lag_below(&self, bound: &Rational) -> Option<Rational> {
        let all = self.companions_below(bound);
        match all.into_iter().find(|c| c.role == Role::Time) {
            Some(time) => Some(time.value.exponents)
                .filter(|e| e.height == 0)
                .map(|e| e.power),
            None => Some(Rational::default()),
        }
    }

    /// The same where `w = O(u^slope)`.
    pub(super) fn lag_on(&self, slope: &Rational) -> Option<Rational> {
        let all = self.companions_on(slope);
        match all.into_iter().find(|c| c.role == Role::Time) {
            Some(time) => Some(time.value)
                .filter(|t| t.polynomial.highest() == 0)
                .map(|t| t.order),
            None => Some(Rational::default()),
        }
    }

    /// The exponents of the terms of `A` and of `B`.
    fn support(&self) -> impl Iterator<Item = Exponents> {
        let of_across = self.across.keys().map(|exponents| Exponents {
            height: exponents.height - 1,
            power: exponents.power.clone(),
        });
        self.along.keys().cloned().chain(of_across)
    }

    /// The face of this slope, unless the field is zero.
    pub(super) fn face(&self, slope: Rational) -> Option<Face> {
        let order = self.support().map(|e| e.order(&slope)).max()?;

        let mut leading: Vec<Exponents> = self
            .support()
            .filter(|exponents| exponents.order(&slope) == order)
            .collect();
        leading.sort();
        leading.dedup();

        let point = |exponents: Exponents| {
            let raised = Exponents {
                height: exponents.height + 1,
                power: exponents.power.clone(),
            };
            Point {
                along: self.along.get(&exponents).cloned().unwrap_or_default(),
                across: self.across.get(&raised).cloned().unwrap_or_default(),
                exponents,
            }
        };
        Some(Face {
            points: leading.into_iter().map(point).collect(),
            slope,
            order,
        })
    }

    /// The face at the next slope below another's at which the field or a companion has an edge.
    pub(super) fn edge_below(&self, above: &Face) -> Option<Face> {
        let mut slope = next_slope(&above.lowest().exponents, self.support());
        for (companion, corner) in self
            .companions
            .iter()
            .zip(self.companions_below(&above.slope))
        {
            let own = next_slope(&corner.value.exponents, companion.value.keys().cloned());
            slope = slope.max(own);
        }
        self.face(slope?)
    }

    /// The same frame over the field of a root.
    pub(super) fn over(&self, root: &Root<'a>) -> Result<Self, Stop> {
        let embedded = |terms: &Terms| -> Result<Terms, Stop> {
            let embed = |(e, value): (&Exponents, _)| Ok((e.clone(), root.embed(value)?));
            terms.iter().map(embed).collect()
        };
        let companions = self
            .companions
            .iter()
            .map(|c| Ok(c.with(embedded(&c.value)?)));
        Ok(Self {
            field: root.field.clone(),
            companions: companions.collect::<Result<_, Stop>>()?,
            along: embedded(&self.along)?,
            across: embedded(&self.across)?,
        })
    }

    /// About how many products of machine words [`shifted`](Self::shifted) takes.
    pub(super) fn cost_of_shift(&self) -> usize {
        let cost = |(exponents, value): (&Exponents, &Polynomial)| {
            let words = 1 + value.height() as usize / 64;
            (exponents.height as usize + 1) * value.term_count() * words
        };
        self.all_terms().map(cost).sum()
    }

    fn all_terms(&self) -> impl Iterator<Item = (&Exponents, &Polynomial)> {
        let of_companions = self.companions.iter().flat_map(|c| &c.value);
        self.along.iter().chain(&self.across).chain(of_companions)
    }

    /// The frame whose `w` is this one's less `coefficient · u^slope`.
    pub(super) fn shifted(&self, coefficient: &Fraction, slope: &Rational) -> Result<Self, Stop> {
        let budget = self.field.site.budget;
        let heights = self.all_terms().map(|(e, _)| e.height as u32);
        let top = heights.max().unwrap_or(0);

        // The powers of the coefficient, over one denominator.
        let mut powers = Vec::new();
        let mut of_numerator = Polynomial::one();
        for exponent in 0..=top {
            let rest = coefficient.denominator.pow_within(top - exponent, budget)?;
            powers.push(of_numerator.multiply_within(&rest, budget)?);
            of_numerator = self.field.times(&of_numerator, &coefficient.numerator)?;
        }

        let mut along = self.expanded(&self.along, &powers, slope)?;
        let mut across = self.expanded(&self.across, &powers, slope)?;
        for value in across.values_mut() {
            *value = value.multiply_within(&coefficient.denominator, budget)?;
        }

        // The term that is taken away moves too.
        let rate = coefficient.numerator.scale(&-slope);
        for (exponents, value) in &mut along {
            let raised = Exponents {
                height: exponents.height,
                power: &exponents.power + slope,
            };
            add(&mut across, raised, self.field.times(value, &rate)?);
            *value = value.multiply_within(&coefficient.denominator, budget)?;
        }

        let mut companions = Vec::with_capacity(self.companions.len());
        for companion in &self.companions {
            companions.push(companion.with(self.expanded(&companion.value, &powers, slope)?));
        }

        let mut frame = Self {
            field: self.field.clone(),
            companions,
            along,
            across,
        };
        frame.cancel(coefficient.denominator.pow_within(top + 1, budget)?)?;
        Ok(frame)
    }

    /// The terms with `c·u^slope + w` for `w`, by the binomial theorem.
    fn expanded(
        &self,
        terms: &Terms,
        powers: &[Polynomial],
        slope: &Rational,
    ) -> Result<Terms, Stop> {
        let mut expanded = Terms::new();
        for (exponents, value) in terms {
            let mut binomial = Rational::one();
            for taken in 0..=exponents.height {
                let lowered = Exponents {
                    height: exponents.height - taken,
                    power: &exponents.power + slope * Integer::from(taken),
                };
                let product = self.field.times(value, &powers[taken as usize])?;
                add(&mut expanded, lowered, product.scale(&binomial));

                binomial *= Rational::new((exponents.height - taken).into(), (taken + 1).into());
            }
        }
        Ok(expanded)
    }

    /// Divides by the positive factor that all coefficients share with a polynomial that is watched.
    fn cancel(&mut self, watched: Polynomial) -> Result<(), Stop> {
        let budget = self.field.site.budget;

        let mut common = watched;
        for value in self.along.values().chain(self.across.values()) {
            if common.is_constant() {
                return Ok(());
            }
            common = common.gcd_within(value, budget)?;
        }
        if self.field.sign_at_sample(&common)? == Sign::Negative {
            common = -common;
        }

        for value in self.along.values_mut().chain(self.across.values_mut()) {
            let quotient = value.exact_div_within(&common, budget)?;
            *value = quotient.expect("a common factor divides each coefficient");
        }
        Ok(())
    }
}

/// The slope at which a lower point first ties with a corner.
fn next_slope(corner: &Exponents, support: impl Iterator<Item = Exponents>) -> Option<Rational> {
    let lower = support.filter(|e| e.height < corner.height);
    let slopes = lower.map(|e| (e.power - &corner.power) / Integer::from(corner.height - e.height));
    slopes.max()
}

fn lead_at_height(terms: &Terms, height: i64) -> Option<Lead<'_>> {
    let (exponents, coefficient) = terms.iter().rfind(|(e, _)| e.height == height)?;
    Some(Lead {
        power: &exponents.power,
        coefficient,
    })
}

fn add(terms: &mut Terms, exponents: Exponents, value: Polynomial) {
    let sum = terms.remove(&exponents).unwrap_or_default() + value;
    if !sum.is_zero() {
        terms.insert(exponents, sum);
    }
}
