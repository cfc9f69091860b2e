//! A plane curve in floating point: its sign at a point, and its branches above or below one.
//!
//! Each value is computed beside its size, which is the same expression in absolute values. The error is then at most the
//! size times the number of roundings on the way of any one term. A point stands for all within two roundings of it.

use std::ops::Range;

use blowup_homotopy::{DoubleDouble, Real, Scalar};
use blowup_poly::{Integer, Interval, Rational, Sign, from_f64, ratio, to_f64};

use crate::regions::filter::Filter;

const MAX_BISECTIONS: u32 = 400;
/// An error that every coefficient is given, beside which underflow is negligible.
const TINY: f64 = 1e-150;

pub(super) trait Float: Scalar {
    /// Twice the relative error of one rounding, or more.
    const EPSILON: f64;

    fn rounded(self) -> f64;

    fn near(value: &Rational) -> Self;
}

impl Float for f64 {
    const EPSILON: f64 = f64::EPSILON;

    fn rounded(self) -> f64 {
        self
    }

    fn near(value: &Rational) -> Self {
        crate::point::sealed::Exact::nearby(value)
    }
}

impl Float for DoubleDouble {
    const EPSILON: f64 = 16.0 * f64::EPSILON * f64::EPSILON;

    fn rounded(self) -> f64 {
        self.lane(0)
    }

    fn near(value: &Rational) -> Self {
        let high = Some(to_f64(value))
            .filter(|high| high.is_normal())
            .unwrap_or(f64::near(value));
        Self::constant(
            high,
            from_f64(high).map_or(0.0, |high| to_f64(&(value - high))),
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate<F> {
    pub(super) value: F,
    pub(super) size: f64,
}

impl<F: Float> Estimate<F> {
    fn of(value: F) -> Self {
        Self {
            value,
            size: value.rounded().abs(),
        }
    }

    fn whole(value: f64) -> Self {
        Self::of(F::constant(value, 0.0))
    }

    /// `self + a · b`.
    fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            value: self.value + a.value * b.value,
            size: self.size + a.size * b.size,
        }
    }

    fn sign(self, error: f64) -> Option<Sign> {
        Interval::around(self.value.rounded(), self.size * error + f64::MIN_POSITIVE).sign()
    }
}

/// Replaces `p(t)` by `p(t + by)`.
fn shift<F: Float>(p: &mut [Estimate<F>], by: Estimate<F>) {
    for start in (0..p.len() - 1).rev() {
        for i in start..p.len() - 1 {
            p[i] = p[i].plus_product(p[i + 1], by);
        }
    }
}

/// Replaces `p(t)` by a multiple of `p(2t)`, so that repeated shifts reach a far root in few steps. The factors are powers of
/// two, which bring no error but underflow.
fn stretch<F: Float>(p: &mut [Estimate<F>]) {
    let (largest, _) = p.iter().fold((TINY, 1.0), |(largest, power), c| {
        (largest.max(c.size * power), 2.0 * power)
    });
    let mut factor = f64::from_bits(largest.to_bits() >> 52 << 52).recip();
    for c in p {
        *c = Estimate {
            value: c.value * F::constant(factor, 0.0),
            size: c.size * factor + TINY / F::EPSILON,
        };
        factor *= 2.0;
    }
}

#[derive(Debug)]
pub(super) struct Plane<F = f64> {
    /// `rows[j][i]` is the coefficient of `x^i·y^j`, scaled so that none is above 1.
    pub(super) rows: Vec<Vec<Estimate<F>>>,
    pub(super) degree: u32,
    /// The error of a value over its size. It covers the coefficients, the point, and six roundings for each degree in each variable.
    pub(super) error: f64,
    safe: Range<f64>,
}

impl<F: Float> Plane<F> {
    pub(super) fn new(
        Filter {
            polynomial, safe, ..
        }: &Filter,
    ) -> Self {
        let (mut rows, degree) = (
            vec![Vec::new(); polynomial.degree_in(1) as usize + 1],
            polynomial.degree(),
        );
        let scale = Integer::from(1) << polynomial.height();
        for (monomial, numerator) in polynomial.monomials().zip(polynomial.numerators()) {
            let (row, i) = (
                &mut rows[monomial.exponent(1) as usize],
                monomial.exponent(0) as usize,
            );
            row.resize(row.len().max(i + 1), Estimate::whole(0.0));
            let value = Some(F::near(&ratio(numerator, &scale)))
                .filter(|value| value.rounded().abs() > TINY);
            row[i] = value.map_or(Estimate::whole(0.0), Estimate::of);
            row[i].size += TINY / F::EPSILON;
        }
        Self {
            rows,
            degree,
            error: f64::from(10 * degree + 10) * F::EPSILON,
            safe: safe.clone(),
        }
    }

    fn is_safe(&self, point: [F; 2]) -> bool {
        point
            .iter()
            .all(|x| x.rounded() == 0.0 || self.safe.contains(&x.rounded().abs()))
    }

    /// The coefficients of the powers of `y` over one abscissa.
    fn fibre(&self, x: F) -> impl DoubleEndedIterator<Item = Estimate<F>> {
        let x = Estimate::of(x);
        self.rows.iter().map(move |row| {
            row.iter()
                .rev()
                .fold(Estimate::whole(0.0), |sum, c| c.plus_product(sum, x))
        })
    }

    /// The value at a point, with its size.
    pub(super) fn at(&self, [x, y]: [F; 2]) -> Estimate<F> {
        self.fibre(x).rev().fold(Estimate::whole(0.0), |sum, c| {
            c.plus_product(sum, Estimate::of(y))
        })
    }

    /// The sign at a point, if this precision can show it.
    pub(super) fn sign(&self, point: [F; 2]) -> Option<Sign> {
        self.is_safe(point)
            .then(|| self.at(point).sign(self.error))?
    }

    /// The number of the curve's points straight above a point with `y ≥ 0`, or below any other, if this precision can
    /// show it. It is Descartes' rule with Vincent's bisection of the half-line.
    pub(super) fn points_beyond(&self, [x, y]: [F; 2]) -> Option<usize> {
        self.is_safe([x, y]).then_some(())?;
        let (mut p, mirrored): (Vec<_>, _) = (self.fibre(x).collect(), y.rounded() < 0.0);
        p.iter_mut()
            .skip(1)
            .step_by(2)
            .filter(|_| mirrored)
            .for_each(|c| c.value = -c.value);
        shift(&mut p, Estimate::of(if mirrored { -y } else { y }));
        let (mut pending, mut count) = (Vec::new(), 0);
        for bisections in 0..MAX_BISECTIONS {
            // Each bisection adds two roundings for each degree.
            let error = self.error + f64::from(bisections * self.degree) * F::EPSILON;
            let (first, _) = p[0].sign(error).zip(p[p.len() - 1].sign(error))?;
            let changes = p.iter().try_fold((0, first), |(changes, before), c| {
                c.sign(error)
                    .map(|sign| (changes + usize::from(sign != before), sign))
            });
            if let Some((roots @ (0 | 1), _)) = changes {
                count += roots;
                let Some(next) = pending.pop() else {
                    return Some(count);
                };
                p = next;
            } else {
                let mut near: Vec<_> = p.iter().rev().copied().collect();
                for half in [&mut near, &mut p] {
                    shift(half, Estimate::whole(1.0));
                    stretch(half);
                }
                pending.push(near);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use blowup_poly::Variables;

    use super::*;

    /// Shifts by one alone would need thousands of steps to part these branches, or to pass the complex pair.
    #[test]
    fn far_and_close_branches_are_counted_in_doubles() {
        let text = "(y - 5000*x)*(y - 5001*x)*(y + 700)*(y + 701)*(y + 702)*((y - 300)^2 + 1/100)";
        let curve: Plane = Plane::new(&Filter::new(
            &Variables::from_iter(["x", "y"]).parse(text).unwrap(),
        ));
        for (y, expected) in [(0.0, 2), (5000.5, 1), (6000.0, 0), (-1.0, 3), (-700.5, 2)] {
            assert_eq!(curve.points_beyond([1.0, y]), Some(expected), "{y}");
        }
    }
}
