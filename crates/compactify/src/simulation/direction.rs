//! Whether a solution has settled on an equilibrium at infinity that attracts it.
//!
//! In a chart no term has a higher order than the leading part, so a term of lower order that is
//! small stays small. The solution has settled if the leading part *alone* accounts for its growth,
//! and its direction is stable. Every size is compared term by term, so units do not matter.

use super::equations::{Grading, Row, Term};
use super::wide::Wide;
use crate::integrator::worse;
use crate::sparse::SparseMatrix;

/// Motion along the sphere, and neglected terms, count as gone below this fraction of the growth.
pub(super) const AT_REST: f64 = 1e-8;
/// A coordinate of the chart tends to zero if its logarithm fell by this much between two looks.
/// Those are a factor 1.5 apart in rescaled time, so even a decay like `τ^(−1/2)` shows.
const FALLING: f64 = -0.15;
/// An exponent below this in size cannot be told from zero.
const NEUTRAL: f64 = 1e-7;
/// A leading term below this fraction of the growth could drive a drift that is too slow to see.
const FAINT: f64 = 1e-6;
/// The distance to the equilibrium is about `residual / gap`, and the linear part rules up to a
/// distance of about `gap`. This is the margin between the two.
const BASIN_MARGIN: f64 = 30.0;

/// A solution at an attracting equilibrium.
pub(super) struct Settled {
    /// The time that is left.
    pub(super) rest: Wide,
    /// The present state, without the states that vanish in the chart.
    pub(super) limit: Vec<Wide>,
}

/// Two looks at a solution, far apart on its way out.
pub(super) struct Looks<'a> {
    pub(super) rows: &'a [Row],
    pub(super) earlier: &'a [Wide],
    pub(super) now: &'a [Wide],
}

impl Looks<'_> {
    /// The equilibrium of this chart that the solution has reached, up to `tolerance`.
    pub(super) fn settled(&self, grading: &Grading, tolerance: f64) -> Option<Settled> {
        // The fastest state is right whatever the units; the largest is not fooled by rounding noise.
        let fastest = self.best_by(grading, |i| self.growth(i))?;
        let largest = self.best_by(grading, |i| self.now[i].ln())?;
        let settled_by = |pivot| Balance::new(self, grading, pivot)?.settled(tolerance);
        settled_by(fastest).or_else(|| settled_by(largest))
    }

    fn growth(&self, state: usize) -> f64 {
        self.now[state].ln() - self.earlier[state].ln()
    }

    /// The state with the greatest score for its weight.
    fn best_by(&self, grading: &Grading, score: impl Fn(usize) -> f64) -> Option<usize> {
        let weighted = |state: &usize| score(*state) / grading.weights[*state] as f64;
        let candidates = grading.growing().filter(|&i| self.growth(i).is_finite());
        candidates.max_by(|a, b| weighted(a).total_cmp(&weighted(b)))
    }
}

/// The present state, read as a balance `F(z) = Λz` of one chart.
struct Balance<'a> {
    rows: &'a [Row],
    now: &'a [Wide],
    grading: &'a Grading,
    pivot: usize,
    /// The time in which a state of weight 1 grows by the factor `e`, at the present rate.
    unit: Wide,
    limit: Vec<Wide>,
}

impl<'a> Balance<'a> {
    /// The balance in which `pivot` grows as its weight says. `None` if it does not grow.
    fn new(looks: &Looks<'a>, grading: &'a Grading, pivot: usize) -> Option<Self> {
        let Looks { rows, now, .. } = *looks;
        let weight = |state: usize| grading.weights[state] as f64;
        let unit = now[pivot] / rows[pivot].value(now) * weight(pivot);
        let rise = looks.growth(pivot) / weight(pivot);
        if !unit.is_positive() || rise <= 0.0 {
            return None;
        }

        let level = now[pivot].ln() / weight(pivot);
        let limit = |i: usize| {
            let is_falling = looks.growth(i) - weight(i) * rise < FALLING;
            let is_small = now[i].ln() - weight(i) * level < AT_REST.ln();
            let is_noise = is_small && now[i].abs() < rows[i].magnitude(now) * unit * AT_REST;
            if is_falling || is_noise {
                return Wide::ZERO;
            }
            now[i]
        };

        Some(Self {
            limit: (0..now.len()).map(limit).collect(),
            rows,
            now,
            grading,
            pivot,
            unit,
        })
    }

    fn settled(self, tolerance: f64) -> Option<Settled> {
        // Where the terms of the pivot nearly cancel, a small change matters so much more.
        let cancellation = self.rate(self.pivot, self.rows[self.pivot].magnitude(self.now));
        let amplification = cancellation.abs() / self.weight(self.pivot);

        let residuals = self.support().map(|state| self.residual(state));
        let residual = residuals.fold(0.0, worse) * amplification;
        if self.vanishes(self.pivot) || residual > tolerance || !self.attracts(residual) {
            return None;
        }
        Some(Settled {
            rest: self.unit * (1.0 / self.grading.order as f64),
            limit: self.limit,
        })
    }

    fn weight(&self, state: usize) -> f64 {
        self.grading.weights[state] as f64
    }

    fn vanishes(&self, state: usize) -> bool {
        self.limit[state].is_zero()
    }

    fn support(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.rows.len()).filter(|&state| !self.vanishes(state))
    }

    /// A term of a state's equation, as a relative rate in rescaled time.
    fn rate(&self, state: usize, term: Wide) -> f64 {
        (term * self.unit / self.now[state]).to_f64()
    }

    fn leading_terms(&self, state: usize) -> impl Iterator<Item = &Term> {
        let terms = self.rows[state].terms.iter();
        terms.filter(move |term| self.grading.order_of(state, &term.monomial) == self.grading.order)
    }

    /// The rates of the terms that carry the balance: those that lead, and do not vanish.
    fn carrying_rates(&self, state: usize) -> impl Iterator<Item = f64> {
        let values = self.leading_terms(state).map(|t| t.value(&self.limit));
        let carrying = values.filter(|value| !value.is_zero());
        carrying.map(move |value| self.rate(state, value))
    }

    /// How far the carrying terms are from balancing, plus the sizes of all other terms.
    fn residual(&self, state: usize) -> f64 {
        let carried: f64 = self.carrying_rates(state).sum();
        let carrying: f64 = self.carrying_rates(state).map(f64::abs).sum();
        let all = self.rate(state, self.rows[state].magnitude(self.now)).abs();
        let neglected = (all - carrying).abs();
        ((carried - self.weight(state)).abs() + neglected) / carrying.max(1.0)
    }

    fn attracts(&self, residual: f64) -> bool {
        let jacobian = self.jacobian();
        let mut coupled = Vec::new();
        for state in 0..self.rows.len() {
            let exponent = jacobian.diagonal(state);
            if self.vanishes(state) && self.stands_alone(state, exponent, residual) {
                if !self.dies_out(state, exponent, residual) {
                    return false;
                }
            } else if !self.is_constant(state) {
                coupled.push(state);
            }
        }

        let Some(exponents) = jacobian.real_parts(&coupled) else {
            return false;
        };
        // The greatest is the order: it stands for a shift of the blow-up time.
        let Some(&slowest) = exponents.get(1) else {
            return true;
        };
        if slowest < -NEUTRAL && slowest * slowest > BASIN_MARGIN * residual {
            return true;
        }
        slowest < NEUTRAL && residual < AT_REST && !self.has_faint_term()
    }

    /// Whether a vanishing state is judged by its own drift: it keeps its sign, or only terms of
    /// lower order feed it and its exponent is too close to zero to tell.
    fn stands_alone(&self, state: usize, exponent: f64, residual: f64) -> bool {
        let mut leading = self.leading_terms(state);
        let is_unfed = leading.all(|term| term.monomial.exponent(state) > 0);
        let is_neutral = exponent.abs() < NEUTRAL + BASIN_MARGIN * residual;
        self.rows[state].keeps_sign() || (is_unfed && is_neutral)
    }

    /// Whether a vanishing state that stands alone goes on vanishing. If its exponent is zero,
    /// terms that are not linear decide, and it must be seen to fall.
    fn dies_out(&self, state: usize, exponent: f64, residual: f64) -> bool {
        if self.now[state].is_zero() {
            return true;
        }
        let drift = self.rate(state, self.rows[state].value(self.now)) - self.weight(state);
        drift < -FAINT && exponent < NEUTRAL + BASIN_MARGIN * residual
    }

    /// Whether the leading part leaves a state of weight zero alone. Then it has a finite limit.
    fn is_constant(&self, state: usize) -> bool {
        self.grading.weights[state] == 0 && self.leading_terms(state).next().is_none()
    }

    fn has_faint_term(&self) -> bool {
        let is_faint = |rate: f64| rate.abs() < FAINT;
        self.support()
            .any(|state| self.carrying_rates(state).any(is_faint))
    }

    /// `DF − Λ` at the limit, with each state measured by its own size.
    fn jacobian(&self) -> SparseMatrix {
        let size = |state: usize| {
            let reach = self.rows[state].magnitude(self.now) * self.unit;
            match self.now[state].abs() {
                size if !self.vanishes(state) => size,
                size if size.is_zero() && reach.is_zero() => Wide::ONE,
                size => size.max(reach),
            }
        };
        let sizes: Vec<Wide> = (0..self.rows.len()).map(size).collect();

        let mut jacobian = SparseMatrix::zero(sizes.len());
        for row in 0..sizes.len() {
            jacobian.add(row, row, -self.weight(row));
            for term in self.leading_terms(row) {
                for column in term.monomial.powers().iter().map(|p| p.variable()) {
                    let slope = term.derivative(column).map(|d| d.value(&self.limit));
                    let entry =
                        slope.unwrap_or(Wide::ZERO) * self.unit * sizes[column] / sizes[row];
                    jacobian.add(row, column, entry.to_f64());
                }
            }
        }
        jacobian
    }
}
