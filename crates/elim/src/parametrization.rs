//! Points as rational functions of the roots of one polynomial, and other polynomials pulled back
//! to that one variable.

use blowup_poly::modular::Lifted;
use blowup_poly::{
    Ball, Budget, Integer, Interrupted, Polynomial, RealRoot, Univariate, integer_gcd,
};
use num_traits::{One, Zero};

/// At a root `t` of the eliminant, coordinate `i` is `numerators[i](t) / denominator(t)`.
#[derive(Debug)]
pub(crate) struct Parametrization {
    /// Square-free.
    pub(crate) eliminant: Univariate,
    pub(crate) denominator: Univariate,
    pub(crate) numerators: Vec<Univariate>,
}

impl Parametrization {
    /// From the eliminant, the denominator and the numerators, each from its highest power down.
    pub(crate) fn from_lifted(
        mut lifted: Vec<Lifted>,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let eliminant: Univariate = lifted.remove(0).numerators.into_iter().rev().collect();

        let mut common = Integer::one();
        for part in &lifted {
            budget.spend_on_product(common.bits(), part.denominator.bits())?;
            common *= &part.denominator / integer_gcd(&common, &part.denominator);
        }

        let mut parts = Vec::with_capacity(lifted.len());
        for part in lifted {
            let scale = Univariate::from_iter([&common / part.denominator]);
            let integral: Univariate = part.numerators.into_iter().rev().collect();
            parts.push(integral.times_within(&scale, budget)?);
        }

        Ok(Self {
            eliminant: eliminant.primitive_within(budget)?,
            denominator: parts.remove(0),
            numerators: parts,
        })
    }

    /// Encloses the coordinates at a root, unless the denominator needs more bits.
    pub(crate) fn enclose(
        &self,
        root: &mut RealRoot,
        bits: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<Ball>>, Interrupted> {
        let t = root.enclose_within(bits, budget)?;
        let denominator = self.denominator.enclose_within(&t, budget)?;

        let mut coordinates = Vec::with_capacity(self.numerators.len());
        for numerator in &self.numerators {
            let numerator = numerator.enclose_within(&t, budget)?;
            let Some(coordinate) = numerator.checked_div(&denominator) else {
                return Ok(None);
            };
            coordinates.push(coordinate);
        }
        Ok(Some(coordinates))
    }

    /// A polynomial that vanishes at a root of the eliminant just when `polynomial` does at its point.
    pub(crate) fn pull_back(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Univariate, Interrupted> {
        let degree = polynomial.degree();
        let lead_bits = self.lead().bits() - 1;
        // A reduction trades degree for powers of the lead. With polynomials of degree n and
        // height h, each factor then adds n leads to the height, and no longer n to the degree.
        let added_height = lead_bits * self.eliminant.degree() as u64;
        let reduces = added_height < self.denominator.height() * u64::from(degree);

        let mut pullback = Pullback {
            parametrization: self,
            reduces,
            denominator_powers: vec![Residue::constant(Integer::one())],
            budget,
        };
        let integral = polynomial.primitive_within(budget)?;
        Ok(pullback.homogenized(&integral, degree)?.numerator)
    }

    fn lead(&self) -> &Integer {
        &self.eliminant.coefficients()[self.eliminant.degree()]
    }
}

/// The function `numerator(t) / lead^leads` on the roots of the eliminant.
#[derive(Clone, Default)]
struct Residue {
    numerator: Univariate,
    leads: u32,
}

impl Residue {
    fn constant(value: Integer) -> Self {
        Self {
            numerator: Univariate::from_iter([value]),
            leads: 0,
        }
    }
}

/// Evaluates a polynomial at the parametrized point, by Horner's rule in each variable.
struct Pullback<'a> {
    parametrization: &'a Parametrization,
    /// Whether products are reduced modulo the eliminant.
    reduces: bool,
    denominator_powers: Vec<Residue>,
    budget: &'a Budget,
}

impl Pullback<'_> {
    /// The value of an integral polynomial, times the denominator to the power `degree`.
    fn homogenized(
        &mut self,
        polynomial: &Polynomial,
        degree: u32,
    ) -> Result<Residue, Interrupted> {
        debug_assert!(polynomial.denominator().is_one() && polynomial.degree() <= degree);
        let Some(variable) = polynomial.variable_bound().checked_sub(1) else {
            let constant = polynomial.numerators().cloned().collect();
            let power = self.denominator_power(degree)?;
            return self.product(&power, &constant);
        };

        let coordinate = &self.parametrization.numerators[variable];
        let mut coefficients = polynomial.split(|v| v == variable);
        let mut sum = Residue::default();
        while let Some((power, coefficient)) = coefficients.pop_last() {
            let addend = self.homogenized(&coefficient, degree - power.degree())?;
            sum = self.sum(sum, addend)?;

            let next_degree = coefficients.keys().next_back().map_or(0, |m| m.degree());
            for _ in next_degree..power.degree() {
                sum = self.product(&sum, coordinate)?;
            }
        }
        Ok(sum)
    }

    fn denominator_power(&mut self, exponent: u32) -> Result<Residue, Interrupted> {
        for below in self.denominator_powers.len() - 1..exponent as usize {
            let denominator = &self.parametrization.denominator;
            let next = self.product(&self.denominator_powers[below], denominator)?;
            self.denominator_powers.push(next);
        }
        Ok(self.denominator_powers[exponent as usize].clone())
    }

    fn sum(&self, a: Residue, b: Residue) -> Result<Residue, Interrupted> {
        if a.leads < b.leads {
            return self.sum(b, a);
        }

        let scale = self.parametrization.lead().pow(a.leads - b.leads);
        let scaled = Univariate::from_iter([scale]).times_within(&b.numerator, self.budget)?;
        Ok(Residue {
            numerator: a.numerator.plus_multiple(&Integer::one(), &scaled),
            leads: a.leads,
        })
    }

    fn product(&self, residue: &Residue, factor: &Univariate) -> Result<Residue, Interrupted> {
        let product = Residue {
            numerator: factor.times_within(&residue.numerator, self.budget)?,
            leads: residue.leads,
        };
        if self.reduces {
            self.reduced(product)
        } else {
            Ok(product)
        }
    }

    /// The pseudo-remainder by the eliminant.
    fn reduced(&self, residue: Residue) -> Result<Residue, Interrupted> {
        let eliminant = &self.parametrization.eliminant;
        let lead = self.parametrization.lead();
        let mut leads = residue.leads;
        let mut rest = residue.numerator.coefficients().to_vec();

        while rest.len() > eliminant.degree() {
            let top = rest.pop().expect("the eliminant is not constant");
            if top.is_zero() {
                continue;
            }

            if !lead.is_one() {
                for coefficient in &mut rest {
                    self.budget
                        .spend_on_product(coefficient.bits(), lead.bits())?;
                    *coefficient *= lead;
                }
                leads += 1;
            }

            let shift = rest.len() - eliminant.degree();
            for (entry, coefficient) in rest[shift..].iter_mut().zip(eliminant.coefficients()) {
                self.budget
                    .spend_on_product(top.bits(), coefficient.bits())?;
                *entry -= &top * coefficient;
            }
        }

        Ok(Residue {
            numerator: rest.into_iter().collect(),
            leads,
        })
    }
}
