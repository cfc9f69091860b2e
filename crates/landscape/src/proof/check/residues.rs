//! The Floquet exponent of a planar cycle at infinity, with a rigorous enclosure.
//!
//! It is `sign(T) · 4π · Im S`, where `S` is the sum of the residues of `P(1, t) / T(1, t)` in the
//! upper half-plane. The roots are enclosed in Weierstrass's discs, and the residues are evaluated on
//! those in ball arithmetic.

use std::f64::consts::TAU;

use blowup_compactify::Chart;
use blowup_elim::discriminant;
use blowup_poly::{
    Ball, Bracket, Budget, Integer, Interrupted, Polynomial, Rational, Sign, Univariate,
};
use num_traits::{One, Signed, Zero};

use super::oracle::is_nonzero;

/// The precisions that are tried.
const BITS: [u32; 4] = [96, 256, 1024, 4096];
/// A proof that the exponent is zero takes no more bits than this, and no more distinct roots.
const MAX_BITS: u32 = 1 << 16;
const MAX_ROOTS_FOR_ZERO: u64 = 10;

/// The form `T = α₁·x·Q − α₂·y·P` of a planar chart, whose sign is that of the angular velocity.
pub(crate) fn angular_form(chart: &Chart) -> Polynomial {
    let pull = |i: usize| Polynomial::from(chart.weights()[i]) * Polynomial::variable(i);
    pull(0) * &chart.leading_part()[1] - pull(1) * &chart.leading_part()[0]
}

/// A form at `x = 1`.
pub(crate) fn affine(form: &Polynomial) -> Polynomial {
    form.specialize(0, &[Rational::one()])
}

/// Bounds of one sign on the exponent over 4π, for a chart with no parameters and no real
/// equilibrium. `None` if it is zero, or too small to be told from zero.
pub(super) fn floquet_exponent(
    chart: &Chart,
    budget: &Budget,
) -> Result<Option<Bracket>, Interrupted> {
    // With an even weight a reflection reverses time on the circle, and the halves of a turn cancel.
    if chart.weights().iter().any(|weight| weight % 2 == 0) {
        return Ok(None);
    }

    let Integrand { top, bottom } = Integrand::of(chart);
    for bits in BITS {
        let Some(residues) = upper_residues(&top, &bottom, bits, budget)? else {
            continue;
        };
        let sum = imaginary_sum(&residues, bits);
        let exponent = match bottom.sign_at(&Rational::zero()) {
            Sign::Negative => -&sum,
            _ => sum,
        };
        if is_nonzero(exponent.sign()) {
            return Ok(Some(Bracket {
                low: exponent.low(),
                high: exponent.high(),
            }));
        }
    }
    Ok(None)
}

/// The fraction `P(1, t) / T(1, t)`, with whole coefficients.
struct Integrand {
    top: Univariate,
    bottom: Univariate,
}

impl Integrand {
    fn of(chart: &Chart) -> Self {
        let radial = affine(&chart.leading_part()[0]);
        let angular = affine(&angular_form(chart));
        let common = Rational::from(radial.denominator() * angular.denominator());
        let integral = |p: &Polynomial| p.scale(&common).to_univariate().unwrap_or_default();
        Self {
            top: integral(&radial),
            bottom: integral(&angular),
        }
    }
}

/// Whether the exponent is proved to be zero, for a chart as above with odd weights.
///
/// Some whole multiple `L` of each residue is an algebraic integer, and so is `2i·L·Im S`. Its conjugates
/// are the like sums over other halves of the roots. Their product is zero or at least 1 in size.
pub(super) fn is_exponent_zero(chart: &Chart, budget: &Budget) -> Result<bool, Interrupted> {
    let Integrand { top, bottom } = Integrand::of(chart);
    let common = top.gcd_within(&bottom, budget)?;
    let top = top.exact_div_within(&common, budget)?.unwrap_or_default();
    let bottom = bottom
        .exact_div_within(&common, budget)?
        .unwrap_or_default();

    let simple = bottom.squarefree_part_within(budget)?;
    let roots = simple.degree() as u64;
    if roots > MAX_ROOTS_FOR_ZERO {
        return Ok(false);
    }
    let halves = (1..=roots / 2).fold(1, |count, i| count * (roots / 2 + i) / i);

    let Some(rough) = upper_residues(&top, &bottom, BITS[2], budget)? else {
        return Ok(false);
    };
    let parts = rough.iter().flat_map(|residue| [&residue.re, &residue.im]);
    let total: Rational = parts.map(|part| size(part) + size(part)).sum();

    let of_conjugate =
        multiplier_bits(&top, &bottom, &simple, budget)? + total.ceil().numer().bits();
    let gap_bits = halves * of_conjugate + 1;
    let Some(bits) = u32::try_from(2 * gap_bits + 256)
        .ok()
        .filter(|&b| b <= MAX_BITS)
    else {
        return Ok(false);
    };

    let Some(residues) = upper_residues(&top, &bottom, bits, budget)? else {
        return Ok(false);
    };
    Ok(size(&imaginary_sum(&residues, bits)) * (Integer::one() << gap_bits) < Rational::one())
}

/// A bound on the length of a whole number whose product with each residue is an algebraic integer.
fn multiplier_bits(
    top: &Univariate,
    bottom: &Univariate,
    simple: &Univariate,
    budget: &Budget,
) -> Result<u64, Interrupted> {
    let lead_bits = |p: &Univariate| p.coefficients().last().map_or(0, Integer::bits);
    let roots = simple.degree() as u64;
    let multiplicity = (bottom.degree() - simple.degree()) as u64 + 1;

    // The product of the squared differences of the roots, each root times the lead.
    let own = discriminant(&simple.to_polynomial(0), 0, budget)?.height();
    let differences = own + roots * roots * lead_bits(simple);
    Ok(lead_bits(bottom) + top.degree() as u64 * lead_bits(simple) + multiplicity * differences)
}

/// An upper bound on an absolute value.
fn size(ball: &Ball) -> Rational {
    ball.low().abs().max(ball.high().abs())
}

fn imaginary_sum(residues: &[Disc], bits: u32) -> Ball {
    let zero = Ball::integer(&Integer::zero(), bits);
    residues
        .iter()
        .fold(zero, |sum, residue| &sum + &residue.im)
}

/// The residues of `top / bottom` in the upper half-plane.
fn upper_residues(
    top: &Univariate,
    bottom: &Univariate,
    bits: u32,
    budget: &Budget,
) -> Result<Option<Vec<Disc>>, Interrupted> {
    let mut residues = Vec::new();

    for factor in bottom.squarefree_factors_within(budget)? {
        let Some(roots) = roots(&factor.polynomial, bits, budget)? else {
            return Ok(None);
        };
        for root in roots
            .iter()
            .filter(|root| root.im.sign() == Some(Sign::Positive))
        {
            let Some(residue) = residue(top, bottom, root, factor.multiplicity as usize, budget)?
            else {
                return Ok(None);
            };
            residues.push(residue);
        }
    }
    Ok(Some(residues))
}

/// The residue of `top / bottom` at a root of this multiplicity, by division of Taylor series.
fn residue(
    top: &Univariate,
    bottom: &Univariate,
    root: &Disc,
    multiplicity: usize,
    budget: &Budget,
) -> Result<Option<Disc>, Interrupted> {
    let mut series = root.taylor(top, multiplicity, budget)?;
    let divisor = root
        .taylor(bottom, 2 * multiplicity, budget)?
        .split_off(multiplicity);

    for i in 0..multiplicity {
        budget.check()?;
        let mut rest = series[i].clone();
        for j in 0..i {
            rest = rest.minus(&series[j].times(&divisor[i - j]));
        }
        let Some(coefficient) = rest.over(&divisor[0]) else {
            return Ok(None);
        };
        series[i] = coefficient;
    }
    Ok(series.pop())
}

/// Disjoint enclosures, off the real axis, of the roots of a square-free polynomial.
fn roots(p: &Univariate, bits: u32, budget: &Budget) -> Result<Option<Vec<Disc>>, Interrupted> {
    let mut centres = starting_points(p, bits);

    for _ in 0..bits / 2 {
        let Some(steps) = weierstrass_steps(p, &centres, budget)? else {
            break;
        };

        if steps.iter().all(Disc::is_negligible) {
            // Discs of the degree times these radii hold the roots, one each if they are disjoint.
            let degree = Disc::real(&p.degree().into(), bits);
            let pairs = centres.iter().zip(&steps);
            let discs: Vec<Disc> = pairs
                .map(|(z, step)| z.widened(&step.times(&degree)))
                .collect();
            return Ok(are_apart_and_not_real(&discs).then_some(discs));
        }

        for (centre, step) in centres.iter_mut().zip(&steps) {
            *centre = centre.minus(step).midpoint();
        }
    }
    Ok(None)
}

/// Points around a circle whose radius is the geometric mean of the roots, turned off the axes.
fn starting_points(p: &Univariate, bits: u32) -> Vec<Disc> {
    let degree = p.degree();
    let spread = p.coefficients()[0].bits() as f64 - p.coefficients()[degree].bits() as f64;
    let radius = (spread / degree as f64).clamp(-500.0, 500.0).exp2();

    let exact = |x: f64| {
        let value = Rational::from_float(radius * x).unwrap_or_default();
        Ball::rational(&value, bits).midpoint()
    };
    let angles = (0..degree).map(|i| 0.4 + TAU * i as f64 / degree as f64);
    let point = |angle: f64| Disc {
        re: exact(angle.cos()),
        im: exact(angle.sin()),
    };
    angles.map(point).collect()
}

/// The value of `p` at each centre, over its lead times the differences from the other centres.
fn weierstrass_steps(
    p: &Univariate,
    centres: &[Disc],
    budget: &Budget,
) -> Result<Option<Vec<Disc>>, Interrupted> {
    let mut steps = Vec::with_capacity(centres.len());
    for (i, centre) in centres.iter().enumerate() {
        let mut product = Disc::real(&p.coefficients()[p.degree()], centre.re.bits());
        for other in centres[..i].iter().chain(&centres[i + 1..]) {
            product = product.times(&centre.minus(other));
        }

        match centre.taylor(p, 1, budget)?[0].over(&product) {
            Some(step) => steps.push(step),
            None => return Ok(None),
        }
    }
    Ok(Some(steps))
}

fn are_apart_and_not_real(discs: &[Disc]) -> bool {
    discs.iter().enumerate().all(|(i, disc)| {
        let mut gaps = discs[..i].iter().map(|other| other.minus(disc));
        is_nonzero(disc.im.sign())
            && gaps.all(|gap| is_nonzero(gap.re.sign()) || is_nonzero(gap.im.sign()))
    })
}

/// An enclosure of a complex number.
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

    fn midpoint(&self) -> Self {
        Self {
            re: self.re.midpoint(),
            im: self.im.midpoint(),
        }
    }

    /// An enclosure of all points within the modulus of `error`.
    fn widened(&self, error: &Self) -> Self {
        Self {
            re: self.re.widened(&error.re).widened(&error.im),
            im: self.im.widened(&error.re).widened(&error.im),
        }
    }

    /// Whether both parts are zero to two thirds of the precision.
    fn is_negligible(&self) -> bool {
        [&self.re, &self.im].into_iter().all(|part| {
            let low = part.low();
            let is_tiny = low.numer().bits() + u64::from(part.bits()) * 2 / 3 < low.denom().bits();
            is_tiny || !is_nonzero(part.sign())
        })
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
        let top = self.times(&conjugate);
        let norm = other.times(&conjugate).re;
        Some(Self {
            re: top.re.checked_div(&norm)?,
            im: top.im.checked_div(&norm)?,
        })
    }

    /// The first `count` Taylor coefficients of `p` here, by Horner's rule.
    fn taylor(
        &self,
        p: &Univariate,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, Interrupted> {
        let bits = self.re.bits();
        let mut series = vec![Self::real(&Integer::zero(), bits); count];

        for coefficient in p.coefficients().iter().rev() {
            budget.check()?;
            for i in (1..count).rev() {
                series[i] = series[i].times(self).plus(&series[i - 1]);
            }
            series[0] = series[0].times(self).plus(&Self::real(coefficient, bits));
        }
        Ok(series)
    }
}
