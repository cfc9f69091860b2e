//! Whether an equilibrium on a face of the domain can be approached from inside.
//!
//! Near it, each restricted coordinate that vanishes there obeys `w_i' = (ν_i + o(1))·w_i + r_i`, where the feed
//! `r_i` collects the terms without `w_i`, and `y' = −c·y`. The feed has a fixed sign in the domain if all of its
//! minimal monomials in the small quantities do. The rules are proved in the manual's page on theorems.

use blowup_compactify::Chart;
use blowup_poly::{Matrix, Monomial, Polynomial, Sign};

use super::Analysis;
use super::oracle::Oracle;

/// Coupled blocks up to this size are tested for stability by their minors.
const MAX_BLOCK: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    /// If `c > 0`, some solution in the domain converges to the equilibrium.
    Enters,
    /// None does.
    Excluded,
    Unknown,
}

/// A minimal term of a feed: a monomial in the small coordinates, times `y^deficit`.
struct Term {
    monomial: Monomial,
    deficit: i64,
    /// Signed as if every restricted coordinate were positive.
    coefficient: Polynomial,
}

struct Coordinate {
    state: usize,
    /// The transversal eigenvalue `ν`.
    eigenvalue: Polynomial,
    growth: Option<Sign>,
    terms: Vec<Term>,
    /// The sign of the feed, if it has one.
    feed: Option<Sign>,
}

impl Coordinate {
    fn is_fed_inwards(&self) -> bool {
        self.feed.is_some_and(|sign| sign != Sign::Negative)
    }
}

/// The local equations of the `small` coordinates, with those in `pinned` held at zero.
fn coordinates(
    analysis: &Analysis,
    chart: &Chart,
    small: &[usize],
    pinned: &[usize],
    in_main_chart: bool,
    oracle: &mut Oracle,
) -> Vec<Coordinate> {
    let side = |v: usize| chart.domain()[v].map_or(1, |condition| condition.sign().unit());
    let mut coordinate = |state: usize| {
        let feed = analysis.system.field()[state]
            .with_zeros(|v| v == state || pinned.binary_search(&v).is_ok());
        let mut terms = Vec::new();
        for (monomial, rest) in feed.split(|v| small.binary_search(&v).is_ok()) {
            let weight = |m: &Monomial| m.weighted_degree(chart.weights());
            let top = rest.monomials().map(weight).max().unwrap_or(0);
            let sign = monomial
                .powers()
                .iter()
                .fold(side(state), |s, p| s * side(p.variable()).pow(p.exponent()));
            let deficit = chart.order() + chart.weights()[state] - top - weight(&monomial);
            terms.push(Term {
                monomial,
                deficit,
                coefficient: rest.filter(|m| weight(m) == top) * Polynomial::from(sign),
            });
        }
        let keys: Vec<_> = terms
            .iter()
            .map(|t| (t.monomial.clone(), t.deficit))
            .collect();
        terms.retain(|t| {
            !keys.iter().any(|(m, deficit)| {
                *m != t.monomial && m.divides(&t.monomial) && *deficit <= t.deficit
            })
        });
        let signs: Vec<_> = terms
            .iter()
            .map(|t| oracle.sign(&t.coefficient).filter(|&s| s != Sign::Zero))
            .collect();
        let feed = signs.first().map_or(Some(Sign::Zero), |&first| {
            first.filter(|_| signs.iter().all(|&s| s == first))
        });
        let eigenvalue = chart.leading_part()[state].derivative(state)
            - Polynomial::from(chart.weights()[state]) * analysis.rate();
        // On an invariant hyperplane, ν vanishes only where two equilibria meet.
        let settled = in_main_chart && chart.per_capita(state).is_some();
        let growth = if settled {
            oracle.settled(&eigenvalue)
        } else {
            oracle.sign(&eigenvalue)
        };
        Coordinate {
            state,
            eigenvalue,
            growth,
            terms,
            feed,
        }
    };
    small.iter().map(|&state| coordinate(state)).collect()
}

/// The signs of the leading minors of `−M`, for the linear part `M` of coordinates that are fed inwards. All are
/// positive just when `M` is stable, and a negative one shows a positive eigenvalue.
fn minor_signs(all: &[Coordinate], oracle: &mut Oracle) -> Vec<Option<Sign>> {
    let coupling = |i: usize, j: usize| {
        all[i]
            .terms
            .iter()
            .find(|t| t.deficit == 0 && t.monomial == Monomial::power(all[j].state, 1))
    };
    // Peeling off coordinates that no other remaining one feeds leaves the cycles.
    let (mut block, mut signs): (Vec<usize>, _) = ((0..all.len()).collect(), Vec::new());
    while let Some(place) = block
        .iter()
        .position(|&i| block.iter().all(|&j| coupling(i, j).is_none()))
    {
        signs.push(all[block.remove(place)].growth.map(|sign| -sign));
    }
    if block.len() > MAX_BLOCK {
        return vec![None];
    }
    let entry = |a: usize, b: usize| match a == b {
        true => -&all[block[a]].eigenvalue,
        false => coupling(block[a], block[b])
            .map(|t| -&t.coefficient)
            .unwrap_or_default(),
    };
    let matrix = Matrix::from_fn(block.len(), entry);
    signs
        .into_iter()
        .chain((1..=block.len()).map(|size| oracle.sign(&matrix.leading_minor(size))))
        .collect()
}

fn enters(analysis: &Analysis, all: &[Coordinate], oracle: &mut Oracle) -> bool {
    match all {
        _ if all.iter().all(Coordinate::is_fed_inwards) => minor_signs(all, oracle)
            .iter()
            .all(|&s| s == Some(Sign::Positive)),
        [
            Coordinate {
                feed: Some(Sign::Negative),
                eigenvalue,
                terms,
                ..
            },
        ] => {
            oracle.sign(&(eigenvalue + Polynomial::from(terms[0].deficit) * analysis.rate()))
                == Some(Sign::Positive)
        }
        _ => false,
    }
}

fn is_excluded(
    analysis: &Analysis,
    chart: &Chart,
    all: &[Coordinate],
    oracle: &mut Oracle,
) -> bool {
    // A coordinate is positive along the solution if the domain says so, or if positive quantities feed it.
    let mut positive: Vec<usize> = all
        .iter()
        .map(|c| c.state)
        .filter(|&v| chart.domain()[v].is_some_and(|d| d.is_strict()))
        .collect();
    let made_of = |term: &Term, states: &[usize]| {
        term.monomial
            .powers()
            .iter()
            .all(|p| states.contains(&p.variable()))
    };
    while let Some(next) = all.iter().find(|c| {
        !positive.contains(&c.state)
            && c.feed.is_some()
            && c.terms.iter().any(|t| made_of(t, &positive))
    }) {
        positive.push(next.state);
    }
    let steady: Vec<&Coordinate> = all
        .iter()
        .filter(|c| c.is_fed_inwards() && positive.contains(&c.state))
        .collect();
    if steady.iter().any(|c| c.growth == Some(Sign::Positive)) {
        return true;
    }
    if steady.len() == all.len() {
        return minor_signs(all, oracle).contains(&Some(Sign::Negative));
    }
    let states: Vec<usize> = steady.iter().map(|c| c.state).collect();
    let mut drains = all
        .iter()
        .filter(|c| c.feed == Some(Sign::Negative))
        .flat_map(|c| c.terms.iter().map(move |t| (c, t)));
    drains.any(|(drained, term)| {
        let decay: Polynomial = steady
            .iter()
            .map(|c| Polynomial::from(i64::from(term.monomial.exponent(c.state))) * &c.eigenvalue)
            .sum();
        let lead = decay - Polynomial::from(term.deficit) * analysis.rate() - &drained.eigenvalue;
        made_of(term, &states) && oracle.sign(&lead) == Some(Sign::Positive)
    })
}

/// Decides an equilibrium in the closed domain whose coordinates have these signs.
pub(super) fn entry(
    analysis: &Analysis,
    chart: &Chart,
    signs: &[Sign],
    in_main_chart: bool,
    oracle: &mut Oracle,
) -> Entry {
    let small: Vec<usize> = (0..signs.len())
        .filter(|&i| signs[i] == Sign::Zero && chart.domain()[i].is_some())
        .collect();
    if !chart.constraints().is_empty() {
        // The variety is a manifold near the equilibrium if the constraints' gradients are independent there.
        let product = |i: usize, j: usize| {
            (0..signs.len())
                .map(|v| {
                    chart.constraints()[i].derivative(v) * chart.constraints()[j].derivative(v)
                })
                .sum()
        };
        let gram = Matrix::from_fn(chart.constraints().len(), product).determinant();
        let smooth = if in_main_chart {
            oracle.settled(&gram)
        } else {
            oracle.sign(&gram)
        };
        if small.is_empty() {
            return if smooth == Some(Sign::Positive) {
                Entry::Enters
            } else {
                Entry::Unknown
            };
        }
    }
    // The largest invariant subspace inside the closed faces may simply be followed.
    let closed = small
        .iter()
        .copied()
        .filter(|&i| chart.domain()[i].is_some_and(|d| !d.is_strict()));
    let pinned = analysis.system.staying_at_zero(closed.collect());
    let loose: Vec<usize> = small
        .iter()
        .copied()
        .filter(|i| !pinned.contains(i))
        .collect();
    let on_subspace = coordinates(analysis, chart, &loose, &pinned, in_main_chart, oracle);
    if chart.constraints().is_empty() && enters(analysis, &on_subspace, oracle) {
        return Entry::Enters;
    }
    let all = if pinned.is_empty() {
        on_subspace
    } else {
        coordinates(analysis, chart, &small, &[], in_main_chart, oracle)
    };
    if !all.is_empty() && is_excluded(analysis, chart, &all, oracle) {
        Entry::Excluded
    } else {
        Entry::Unknown
    }
}
