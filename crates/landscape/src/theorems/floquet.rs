//! The Floquet exponent of a planar cycle at infinity, with a rigorous enclosure.
//!
//! It is `sign(T) · 4π · Im S`, where `S` is the sum of the residues of `P(1, t) / T(1, t)` in the upper half-plane.
//! The roots are enclosed in Weierstrass's discs, and the residues evaluated on those in ball arithmetic.

use std::f64::consts::PI;

use blowup_compactify::Chart;
use blowup_poly::{Ball, Budget, Integer, Interrupted, Interval, Rational, Sign, Univariate};
use num_traits::Zero;

use crate::discriminants::planar::{affine, angular_form};

/// The precisions that are tried. An exponent that the last cannot tell from zero is treated as zero.
const BITS: [u32; 4] = [96, 256, 1024, 4096];

#[derive(Clone)]
struct Disc {
    re: Ball,
    im: Ball,
}

impl Disc {
    fn real(value: &Integer, bits: u32) -> Self {
        Self {
            re: Ball::integer(value, bits),
            im: Ball::integer(&Integer::zero(), bits),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        Self {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
        }
    }

    fn minus(&self, other: &Self) -> Self {
        Self {
            re: &self.re - &other.re,
            im: &self.im - &other.im,
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
        }
    }

    fn over(&self, other: &Self) -> Option<Self> {
        let conjugate = Self {
            re: other.re.clone(),
            im: -&other.im,
        };
        let (top, norm) = (self.times(&conjugate), other.times(&conjugate).re);
        Some(Self {
            re: top.re.checked_div(&norm)?,
            im: top.im.checked_div(&norm)?,
        })
    }

    /// The first `count` Taylor coefficients of `p` here.
    fn taylor(&self, p: &Univariate, count: usize) -> Vec<Self> {
        let mut series = vec![Self::real(&Integer::zero(), self.re.bits()); count];
        for c in p.coefficients().iter().rev() {
            (1..count)
                .rev()
                .for_each(|i| series[i] = series[i].times(self).plus(&series[i - 1]));
            series[0] = series[0].times(self).plus(&Self::real(c, self.re.bits()));
        }
        series
    }
}

/// Disjoint enclosures, off the real axis, of the roots of a square-free polynomial.
fn roots(p: &Univariate, bits: u32, budget: &Budget) -> Result<Option<Vec<Disc>>, Interrupted> {
    let (n, lead) = (p.degree(), &p.coefficients()[p.degree()]);
    let scale = ((p.coefficients()[0].bits() as f64 - lead.bits() as f64) / n as f64)
        .clamp(-500.0, 500.0)
        .exp2();
    let exact = |x: f64| {
        Ball::rational(&Rational::from_float(scale * x).unwrap_or_default(), bits).midpoint()
    };
    let angle = |i: usize| 0.4 + 2.0 * PI * i as f64 / n as f64;
    let mut z: Vec<Disc> = (0..n)
        .map(|i| Disc {
            re: exact(angle(i).cos()),
            im: exact(angle(i).sin()),
        })
        .collect();
    let correction = |z: &[Disc], i: usize| {
        let others = (0..n)
            .filter(|&j| j != i)
            .fold(Disc::real(lead, bits), |product, j| {
                product.times(&z[i].minus(&z[j]))
            });
        z[i].taylor(p, 1)[0].over(&others)
    };
    for _ in 0..bits / 2 {
        budget.check()?;
        let Some(steps) = (0..n)
            .map(|i| correction(&z, i))
            .collect::<Option<Vec<_>>>()
        else {
            break;
        };
        let reach = |w: &Disc| w.times(&Disc::real(&n.into(), bits));
        let widen = |(z, w): (&Disc, Disc)| Disc {
            re: z.re.widened(&w.re).widened(&w.im),
            im: z.im.widened(&w.re).widened(&w.im),
        };
        let negligible = |x: &Ball| {
            x.sign().is_none()
                || x.low().numer().bits() + u64::from(bits) * 2 / 3 < x.low().denom().bits()
        };
        if steps.iter().all(|w| negligible(&w.re) && negligible(&w.im)) {
            let discs: Vec<Disc> = z.iter().zip(steps.iter().map(reach)).map(widen).collect();
            let nonzero = |x: &Ball| x.sign().is_some_and(|sign| sign != Sign::Zero);
            let apart = |i: usize| {
                discs[..i]
                    .iter()
                    .map(|d| d.minus(&discs[i]))
                    .all(|gap| nonzero(&gap.re) || nonzero(&gap.im))
            };
            return Ok((0..n)
                .all(|i| apart(i) && nonzero(&discs[i].im))
                .then_some(discs));
        }
        z = z
            .iter()
            .zip(&steps)
            .map(|(z, w)| z.minus(w))
            .map(|z| Disc {
                re: z.re.midpoint(),
                im: z.im.midpoint(),
            })
            .collect();
    }
    Ok(None)
}

/// The residue of `top / bottom` at a root of this multiplicity.
fn residue(
    top: &Univariate,
    bottom: &Univariate,
    root: &Disc,
    multiplicity: usize,
) -> Option<Disc> {
    let (mut series, divisor) = (
        root.taylor(top, multiplicity),
        root.taylor(bottom, 2 * multiplicity)
            .split_off(multiplicity),
    );
    for i in 0..multiplicity {
        series[i] = (0..i)
            .fold(series[i].clone(), |rest, j| {
                rest.minus(&series[j].times(&divisor[i - j]))
            })
            .over(&divisor[0])?;
    }
    series.pop()
}

/// The exact sign and an enclosure of the exponent, for a chart with no parameters and no real equilibrium.
/// `None` if it is zero, or too small to be told from zero.
pub(super) fn exponent(
    chart: &Chart,
    budget: &Budget,
) -> Result<Option<(Sign, Interval)>, Interrupted> {
    let [p, t] = [&chart.leading_part()[0], &angular_form(chart)].map(affine);
    // With an even weight a reflection reverses time on the circle, and the two halves of a turn cancel.
    if chart.weights().iter().any(|a| a % 2 == 0) {
        return Ok(None);
    }
    let integral = |q: &blowup_poly::Polynomial| {
        q.scale(&(p.denominator() * t.denominator()).into())
            .to_univariate()
            .unwrap_or_default()
    };
    let (top, bottom) = (integral(&p), integral(&t));
    let turning = bottom.sign_at(&Rational::zero());
    'precision: for bits in BITS {
        let mut sum = Ball::integer(&Integer::zero(), bits);
        for factor in bottom.squarefree_factors() {
            let Some(roots) = roots(&factor.polynomial, bits, budget)? else {
                continue 'precision;
            };
            for root in roots
                .iter()
                .filter(|root| root.im.sign() == Some(Sign::Positive))
            {
                let Some(residue) = residue(&top, &bottom, root, factor.multiplicity as usize)
                else {
                    continue 'precision;
                };
                sum = &sum + &residue.im;
            }
        }
        if let Some(sign) = sum.sign().filter(|&sign| sign != Sign::Zero) {
            return Ok(Some((
                sign * turning,
                sum.interval() * Interval::around(4.0 * PI * turning.unit() as f64, 1e-14),
            )));
        }
    }
    Ok(None)
}
