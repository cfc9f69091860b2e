//! The local equations of the restricted coordinates that vanish at an equilibrium.
//!
//! Each obeys `w_i' = (ν_i + o(1))·w_i + r_i`, where the feed `r_i` collects the terms without
//! `w_i`. The feed has a fixed sign in the domain if all of its minimal monomials in the small
//! quantities do. Signs are taken as if every restricted coordinate were positive.

use blowup_compactify::Chart;
use blowup_poly::{Interrupted, Monomial, Polynomial, Sign};

use super::oracle::{Oracle, is_nonzero};

/// Which equilibria the chart's boundaries keep apart across a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Apart {
    /// All solutions of `F(z) = cΛz`.
    All,
    /// Only those on the variety.
    OnVariety,
    /// None, since the chart is that of a balance.
    None,
}

/// A minimal term of a feed: a monomial in the small coordinates, times `y^deficit`.
pub(super) struct FeedTerm {
    pub(super) monomial: Monomial,
    pub(super) deficit: i64,
    pub(super) coefficient: Polynomial,
}

impl FeedTerm {
    /// Whether every small coordinate in it is one of these.
    pub(super) fn is_made_of(&self, states: &[usize]) -> bool {
        let mut powers = self.monomial.powers().iter();
        powers.all(|power| states.contains(&power.variable()))
    }

    fn outweighs(&self, other: &Self) -> bool {
        self.monomial != other.monomial
            && self.monomial.divides(&other.monomial)
            && self.deficit <= other.deficit
    }
}

/// The local equation of one small coordinate.
pub(super) struct Coordinate {
    pub(super) state: usize,
    /// The transversal eigenvalue `ν`.
    pub(super) eigenvalue: Polynomial,
    /// Its sign.
    pub(super) growth: Option<Sign>,
    pub(super) terms: Vec<FeedTerm>,
    /// The sign of the feed, if it has one.
    pub(super) feed: Option<Sign>,
}

impl Coordinate {
    pub(super) fn is_fed_inwards(&self) -> bool {
        matches!(self.feed, Some(Sign::Zero | Sign::Positive))
    }

    /// The coefficient of another coordinate in the linear part of this one's equation.
    pub(super) fn coupling_to(&self, other: &Self) -> Option<Polynomial> {
        let linear = Monomial::power(other.state, 1);
        let term = self
            .terms
            .iter()
            .find(|t| t.deficit == 0 && t.monomial == linear)?;
        Some(term.coefficient.clone())
    }
}

/// The face of the domain that an equilibrium of a chart lies in.
pub(super) struct Face<'a> {
    pub(super) chart: &'a Chart,
    pub(super) apart: Apart,
    /// The restricted states that vanish there, in increasing order.
    pub(super) small: Vec<usize>,
}

impl<'a> Face<'a> {
    pub(super) fn new(chart: &'a Chart, signs: &[Sign], apart: Apart) -> Self {
        let is_small =
            |&state: &usize| signs[state] == Sign::Zero && chart.domain()[state].is_some();
        Self {
            chart,
            apart,
            small: (0..signs.len()).filter(is_small).collect(),
        }
    }

    /// The equations of the small coordinates, but for those in `pinned`, which are held at zero.
    pub(super) fn coordinates(
        &self,
        pinned: &[usize],
        oracle: &mut Oracle,
    ) -> Result<Vec<Coordinate>, Interrupted> {
        let mut coordinates = Vec::new();
        for &state in self.small.iter().filter(|state| !pinned.contains(state)) {
            let terms = self.minimal_terms(state, pinned, oracle)?;
            let feed = common_sign(&terms, oracle)?;

            let pull = Polynomial::from(self.chart.weights()[state]) * oracle.site.problem.rate();
            let eigenvalue = self.chart.leading_part()[state].derivative(state) - pull;

            // Across an invariant hyperplane, ν vanishes only where two equilibria meet.
            let is_settled = self.apart == Apart::All && self.chart.per_capita(state).is_some();
            let growth = if is_settled {
                oracle.peek(&eigenvalue)?
            } else {
                oracle.sign(&eigenvalue)?
            };

            coordinates.push(Coordinate {
                state,
                eigenvalue,
                growth,
                terms,
                feed,
            });
        }
        Ok(coordinates)
    }

    fn minimal_terms(
        &self,
        state: usize,
        pinned: &[usize],
        oracle: &Oracle,
    ) -> Result<Vec<FeedTerm>, Interrupted> {
        let weight = |monomial: &Monomial| monomial.weighted_degree(self.chart.weights());
        let feed = oracle.site.system().field()[state]
            .with_zeros(|v| v == state || pinned.binary_search(&v).is_ok());

        let mut terms: Vec<FeedTerm> = Vec::new();
        for (monomial, rest) in feed.split(|v| self.small.binary_search(&v).is_ok()) {
            oracle.site.budget.check()?;

            let top = rest.monomials().map(weight).max().unwrap_or(0);
            let full = self.chart.order() + self.chart.weights()[state];
            let orientation = Polynomial::from(self.orientation(state, &monomial));
            let term = FeedTerm {
                deficit: full - top - weight(&monomial),
                coefficient: rest.filter(|m| weight(m) == top) * orientation,
                monomial,
            };

            // A monomial comes after all of its divisors.
            if !terms.iter().any(|earlier| earlier.outweighs(&term)) {
                terms.push(term);
            }
        }
        Ok(terms)
    }

    /// The sign that a term of a state's equation gains when the domain is reflected to be positive.
    fn orientation(&self, state: usize, monomial: &Monomial) -> i64 {
        let side = |v: usize| self.chart.domain()[v].map_or(1, |condition| condition.sign().unit());

        let mut orientation = side(state);
        for power in monomial.powers() {
            orientation *= side(power.variable()).pow(power.exponent());
        }
        orientation
    }
}

/// The sign of all coefficients, if they share one that is not zero. No terms have the sign zero.
fn common_sign(terms: &[FeedTerm], oracle: &mut Oracle) -> Result<Option<Sign>, Interrupted> {
    let mut signs = Vec::with_capacity(terms.len());
    for term in terms {
        signs.push(oracle.sign(&term.coefficient)?);
    }

    let Some(&first) = signs.first() else {
        return Ok(Some(Sign::Zero));
    };
    let is_shared = is_nonzero(first) && signs.iter().all(|&sign| sign == first);
    Ok(if is_shared { first } else { None })
}
