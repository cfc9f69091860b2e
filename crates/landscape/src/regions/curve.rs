//! Plane curves as polynomials in `y` whose coefficients are polynomials in `x`, and the order
//! of their branches.

use blowup_poly::{
    Ball, Budget, Integer, Interrupted, Interval, Polynomial, Rational, RealRoot, Univariate, ratio,
};

pub(crate) use super::roots::in_gap_within;
use super::roots::{order_roots, sort_roots};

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
    pub(crate) fn over(&self, x: &Rational, budget: &Budget) -> Result<Univariate, Interrupted> {
        let degree = self.rows.iter().map(Univariate::degree).max().unwrap_or(0);
        self.rows
            .iter()
            .map(|row| row.scaled_value_within(x, degree, budget))
            .collect()
    }

    /// A positive multiple of the polynomial in `x` along one horizontal line.
    pub(crate) fn along(&self, y: &Rational, budget: &Budget) -> Result<Univariate, Interrupted> {
        let mut sum = Univariate::default();
        for (power, row) in self.rows.iter().enumerate() {
            let weight: Integer =
                y.numer().pow(power as u32) * y.denom().pow((self.degree() - power) as u32);
            budget.spend_on_product(weight.bits(), row.height() * row.degree() as u64)?;
            sum = sum.plus_multiple(&weight, row);
        }
        Ok(sum)
    }

    pub(crate) fn enclose(&self, x: &Ball, budget: &Budget) -> Result<Vec<Ball>, Interrupted> {
        self.rows
            .iter()
            .map(|row| row.enclose_within(x, budget))
            .collect()
    }
}

/// The ordinates of the curves over an abscissa, each with the index of its curve.
fn branches_over(
    curves: &[Curve],
    x: &Rational,
    budget: &Budget,
) -> Result<Vec<(RealRoot, usize)>, Interrupted> {
    let mut branches = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let fibre = curve.over(x, budget)?;
        let roots = match fibre.degree() {
            0 | 1 => fibre.simple_real_roots(budget)?,
            _ => fibre.real_roots_within(budget)?,
        };
        branches.extend(roots.into_iter().map(|root| (root, index)));
    }
    Ok(branches)
}

/// The ordinates of some curves over one abscissa, from the bottom up.
pub(super) fn ordinates_over(
    curves: &[Curve],
    x: &Rational,
    budget: &Budget,
) -> Result<Vec<RealRoot>, Interrupted> {
    let branches = sort_roots(branches_over(curves, x, budget)?, budget)?;
    Ok(branches.into_iter().map(|branch| branch.root).collect())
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
    pub(crate) fn order_within(
        &self,
        x: &Rational,
        budget: &Budget,
    ) -> Result<Vec<usize>, Interrupted> {
        let Some(graphs) = &self.enclosed else {
            let branches = order_roots(branches_over(self.curves, x, budget)?, budget)?;
            return Ok(branches.iter().map(|branch| branch.tags[0]).collect());
        };
        budget.spend(64 * graphs.len())?;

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

        let mut order: Vec<usize> = heights.iter().map(|height| height.2).collect();
        let mut start = 0;
        let mut reach = f64::NEG_INFINITY;
        for (end, height) in heights.iter().enumerate() {
            reach = reach.max(height.1);
            if heights.get(end + 1).is_none_or(|next| next.0 > reach) {
                self.sort_exactly(&mut order[start..=end], x, budget)?;
                start = end + 1;
            }
        }
        Ok(order)
    }

    /// Orders graphs whose enclosed heights overlap.
    fn sort_exactly(
        &self,
        graphs: &mut [usize],
        x: &Rational,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        if graphs.len() < 2 {
            return Ok(());
        }

        let mut heights = Vec::with_capacity(graphs.len());
        for &graph in graphs.iter() {
            match self.curves[graph].over(x, budget)?.coefficients() {
                [top, bottom] => heights.push((ratio(&-top, bottom), graph)),
                _ => unreachable!("an asymptote is critical"),
            }
        }
        heights.sort_by(|a, b| a.0.cmp(&b.0));

        for (place, (_, graph)) in graphs.iter_mut().zip(heights) {
            *place = graph;
        }
        Ok(())
    }
}
