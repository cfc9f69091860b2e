//! The shapes of `V` that are tried.

use std::collections::BTreeMap;

use blowup_compactify::{Chart, System};

/// Exponents are tried in all combinations from the long list for up to three states, and from the
/// short one for up to five.
const LONG_LIST: [u32; 4] = [1, 2, 4, 6];
const SHORT_LIST: [u32; 2] = [2, 4];
/// Energies that fit so many charts are tried, at so many levels each, up to this exponent.
const CHARTS: usize = 12;
const LEVELS: usize = 2;
const MAX_EXPONENT: i64 = 24;

/// How hard to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Effort {
    /// Sums of first powers and of squares.
    Sums,
    /// Sums of first powers and of squares, and the forms that hold with room to spare.
    Quick,
    /// Linear and quadratic forms.
    Forms,
    /// Those, with ties from logarithms.
    Logarithms,
    /// Forms, and polynomial energies.
    Energies,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Richness {
    /// `V` is a sum of pure powers.
    Powers,
    /// With any terms of lower weight.
    LowerTerms,
    /// Its top part is a positive definite form in the monomials of half the weight.
    Gram,
    /// So is the top part of the dissipation.
    GramDissipation,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    /// The states to bound, each with its exponent `D_i`.
    pub(crate) exponents: BTreeMap<usize, u32>,
    pub(crate) richness: Richness,
    /// If the dissipation may hold inequalities of means, the power of ten of each state's unit.
    pub(crate) means: Option<Vec<i32>>,
}

impl Shape {
    fn new(open: &[usize], richness: Richness, exponent: impl Fn(usize) -> u32) -> Self {
        Self {
            exponents: open.iter().map(|&state| (state, exponent(state))).collect(),
            richness,
            means: None,
        }
    }

    pub(crate) fn is_form(&self) -> bool {
        self.exponents.values().all(|&exponent| exponent <= 2)
    }

    pub(crate) fn has_gram_matrix(&self) -> bool {
        matches!(self.richness, Richness::Gram | Richness::GramDissipation)
    }
}

/// The shapes of `V` to try for the states in `open`. Those that round no number come first, and
/// among them the cheapest. `charts` suggest the exponents of energies.
pub(crate) fn shapes(
    system: &System,
    open: &[usize],
    effort: Effort,
    charts: &[Chart],
    units: &[i32],
) -> Vec<Shape> {
    let lowest = |state: usize| {
        if system.domain()[state].is_some() {
            1
        } else {
            2
        }
    };
    let mut plain = vec![
        Shape::new(open, Richness::Powers, lowest),
        Shape::new(open, Richness::Powers, |_| 2),
    ];
    if effort == Effort::Sums {
        return plain;
    }
    let mut definite = vec![Shape::new(open, Richness::Gram, |_| 2)];

    if effort == Effort::Energies {
        let mut energies = fitting(open, charts);
        definite.extend(energies.iter().map(|shape| Shape {
            richness: Richness::Gram,
            ..shape.clone()
        }));

        energies.extend(combinations(open));
        energies.retain(|shape| shape.exponents.iter().all(|(&i, e)| e % lowest(i) == 0));
        energies.sort_by_key(|shape| shape.exponents.values().sum::<u32>());
        plain.extend(energies);
    }

    let with_means = |shape: &Shape| Shape {
        means: Some(units.to_vec()),
        ..shape.clone()
    };
    let mut all = plain.clone();
    all.extend(plain.iter().map(with_means));
    for shape in definite {
        all.extend([shape.clone(), with_means(&shape)]);
    }
    if effort != Effort::Quick {
        all.push(Shape::new(open, Richness::GramDissipation, |_| 2));
    }

    let mut distinct = Vec::with_capacity(all.len());
    for shape in all {
        if !distinct.contains(&shape) {
            distinct.push(shape);
        }
    }
    distinct
}

/// Energies whose powers all have the same weight in some chart, and even exponents.
fn fitting(open: &[usize], charts: &[Chart]) -> Vec<Shape> {
    let all_weights = charts.iter().map(Chart::weights);
    let positive = all_weights.filter(|weights| open.iter().all(|&state| weights[state] > 0));

    let mut shapes = Vec::new();
    for weights in positive.take(CHARTS) {
        let fits = |level: &i64| {
            let fits_state = |weight| level % (2 * weight) == 0 && level / weight <= MAX_EXPONENT;
            open.iter().all(|&state| fits_state(weights[state]))
        };
        for level in (1..=4 * MAX_EXPONENT).filter(fits).take(LEVELS) {
            let exponent = |state: usize| (level / weights[state]) as u32;
            shapes.push(Shape::new(open, Richness::LowerTerms, exponent));
        }
    }
    shapes
}

/// Every combination of a few small exponents.
fn combinations(open: &[usize]) -> Vec<Shape> {
    let choices: &[u32] = match open.len() {
        0..=3 => &LONG_LIST,
        4..=5 => &SHORT_LIST,
        _ => return Vec::new(),
    };

    let mut shapes = Vec::new();
    for code in 0..choices.len().pow(open.len() as u32) {
        let digit = |state: usize| {
            let place = open.partition_point(|&other| other < state);
            choices[code / choices.len().pow(place as u32) % choices.len()]
        };
        shapes.push(Shape::new(open, Richness::LowerTerms, digit));
    }
    shapes
}
