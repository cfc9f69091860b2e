//! Plane curves as polynomials in `y` whose coefficients are polynomials in `x`, and ordered lists of roots.

use std::cell::RefCell;
use std::cmp::Ordering;

use blowup_poly::{
    Ball, Integer, Interval, Polynomial, Rational, RealRoot, Univariate, simplest_between,
};
use rayon::prelude::*;

/// Roots are first sorted by bounds of this many bits, which settles all but ties.
const SORTING_BITS: i64 = 32;
/// So many roots are refined on threads.
const MANY_ROOTS: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub(crate) polynomial: Polynomial,
    /// The coefficients of `1, y, y², …`.
    pub(crate) rows: Vec<Univariate>,
}

impl Curve {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let polynomial = polynomial.primitive();
        Self {
            rows: polynomial
                .coefficients_in(1)
                .iter()
                .map(|row| row.to_univariate().unwrap_or_default())
                .collect(),
            polynomial,
        }
    }

    /// The degree in `y`. A curve of degree 0 consists of vertical lines.
    pub(crate) fn degree(&self) -> usize {
        self.rows.len() - 1
    }

    /// The derivative in `y`.
    pub(crate) fn derivative(&self) -> Self {
        Self::new(&self.polynomial.derivative(1))
    }

    /// A positive multiple of the polynomial in `y` over one abscissa.
    pub(crate) fn over(&self, x: &Rational) -> Univariate {
        let degree = self.rows.iter().map(Univariate::degree).max().unwrap_or(0);
        self.rows
            .iter()
            .map(|row| row.scaled_value(x, degree))
            .collect()
    }

    /// A positive multiple of the polynomial in `x` along one horizontal line.
    pub(crate) fn along(&self, y: &Rational) -> Univariate {
        let weight = |power: usize| -> Integer {
            y.numer().pow(power as u32) * y.denom().pow((self.degree() - power) as u32)
        };
        self.rows
            .iter()
            .enumerate()
            .fold(Univariate::default(), |sum, (power, row)| {
                sum.plus_multiple(&weight(power), row)
            })
    }

    pub(crate) fn enclose(&self, x: &Ball) -> Vec<Ball> {
        self.rows.iter().map(|row| row.enclose(x)).collect()
    }
}

/// Sorts numbers exactly, and merges equal ones with their tags. Neighbours end up with disjoint bounds.
pub(crate) fn sort_roots<T: Send>(roots: Vec<(RealRoot, T)>) -> Vec<(RealRoot, Vec<T>)> {
    let prepare = |(mut root, tag): (RealRoot, T)| {
        root.refine(SORTING_BITS);
        (root.interval(), RefCell::new(root), tag)
    };
    type Entry<T> = (Interval, RefCell<RealRoot>, T);
    fn compare<A, B>(a: &Entry<A>, b: &Entry<B>) -> Ordering {
        match (a.0.high() < b.0.low(), b.0.high() < a.0.low()) {
            (true, _) => Ordering::Less,
            (_, true) => Ordering::Greater,
            _ => a.1.borrow_mut().compare(&mut b.1.borrow_mut()),
        }
    }
    let mut entries: Vec<Entry<T>> = match roots.len() {
        MANY_ROOTS.. => roots.into_par_iter().map(prepare).collect(),
        _ => roots.into_iter().map(prepare).collect(),
    };
    entries.sort_by(compare);
    let mut merged: Vec<Entry<Vec<T>>> = Vec::new();
    for entry in entries {
        match merged.last_mut() {
            Some(last) if compare(last, &entry).is_eq() => {
                let degree =
                    |root: &RefCell<RealRoot>| root.borrow().polynomial().map_or(0, |p| p.degree());
                if degree(&entry.1) < degree(&last.1) {
                    (last.0, last.1) = (entry.0, entry.1);
                }
                last.2.push(entry.2);
            }
            _ => merged.push((entry.0, entry.1, vec![entry.2])),
        }
    }
    // A simpler representative may have wider bounds than the one that was compared with its neighbour.
    for pair in merged.windows(2) {
        compare(&pair[0], &pair[1]);
    }
    merged
        .into_iter()
        .map(|entry| (entry.1.into_inner(), entry.2))
        .collect()
}

/// A simple rational in the gap before `roots[index]`, or after the last root. The roots have disjoint bounds.
pub(crate) fn in_gap(roots: &[RealRoot], index: usize) -> Rational {
    let (mut low, mut high) = (
        index.checked_sub(1).map(|i| roots[i].clone()),
        roots.get(index).cloned(),
    );
    // Bounds that only just part would leave no simple number between them.
    if let (Some(a), Some(b)) = (&mut low, &mut high) {
        let gap = b.low() - a.high();
        let bits = gap.denom().bits() as i64 - gap.numer().bits() as i64 + 6;
        [a, b].into_iter().for_each(|root| root.refine(bits));
    }
    simplest_between(
        low.map(|root| root.high()).as_ref(),
        high.map(|root| root.low()).as_ref(),
    )
}

/// The branches of all curves over one abscissa, from the bottom up, each with the index of its curve.
pub(crate) fn stack(curves: &[Curve], x: &Rational) -> (Vec<RealRoot>, Vec<usize>) {
    let branches = |(index, curve): (usize, &Curve)| {
        let fibre = curve.over(x);
        let roots = if fibre.degree() > 1 {
            fibre.real_roots()
        } else {
            fibre
                .simple_real_roots(&Default::default())
                .unwrap_or_default()
        };
        roots.into_iter().map(move |root| (root, index))
    };
    sort_roots(curves.iter().enumerate().flat_map(branches).collect())
        .into_iter()
        .map(|(root, tags)| (root, tags[0]))
        .unzip()
}

/// Orders the branches over an abscissa. If every curve is the graph of a rational function, intervals do most of it.
pub(crate) struct Graphs<'a> {
    curves: &'a [Curve],
    /// Each graph's index, and the enclosed coefficients of its two rows.
    enclosed: Option<Vec<(usize, [Vec<Interval>; 2])>>,
}

impl<'a> Graphs<'a> {
    pub(crate) fn new(curves: &'a [Curve]) -> Self {
        let enclose = |row: &Univariate| {
            row.coefficients()
                .iter()
                .map(|c| Interval::from(&Rational::from(c.clone())))
                .collect()
        };
        let graphs = curves
            .iter()
            .enumerate()
            .filter(|entry| entry.1.degree() > 0);
        Self {
            curves,
            enclosed: graphs
                .map(|(i, curve)| {
                    (curve.degree() == 1).then(|| (i, [0, 1].map(|row| enclose(&curve.rows[row]))))
                })
                .collect(),
        }
    }

    /// The curve of each branch from the bottom up, over an abscissa that is not critical.
    pub(crate) fn order(&self, x: &Rational) -> Vec<usize> {
        let Some(graphs) = &self.enclosed else {
            return stack(self.curves, x).1;
        };
        let near = Interval::from(x);
        let value = |row: &[Interval]| {
            row.iter()
                .rev()
                .copied()
                .reduce(|sum, c| sum * near + c)
                .unwrap_or_default()
        };
        let height = |(index, [top, bottom]): &(usize, [Vec<Interval>; 2])| {
            let y = -value(top) / value(bottom);
            (y.low(), y.high(), *index)
        };
        let mut heights: Vec<(f64, f64, usize)> = graphs.iter().map(height).collect();
        heights.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut order, mut start, mut reach): (Vec<usize>, _, _) =
            (heights.iter().map(|h| h.2).collect(), 0, f64::NEG_INFINITY);
        for (end, height) in heights.iter().enumerate() {
            reach = reach.max(height.1);
            if heights.get(end + 1).is_none_or(|next| next.0 > reach) {
                order[start..=end].sort_by_cached_key(|&curve| {
                    match self.curves[curve].over(x).coefficients() {
                        [top, bottom] => Rational::new(-top, bottom.clone()),
                        _ => unreachable!("an asymptote is critical"),
                    }
                });
                start = end + 1;
            }
        }
        order
    }
}
