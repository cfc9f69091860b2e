//! The open part of real space in which some variables have a given sign.

use blowup_poly::{Polynomial, Rational, Sign};

#[derive(Clone, Debug)]
pub(super) struct Part {
    signs: Vec<Option<Sign>>,
}

impl Part {
    pub(super) fn new(signs: &[Option<Sign>]) -> Self {
        Self {
            signs: signs.to_vec(),
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.signs.len()
    }

    pub(super) fn sign(&self, variable: usize) -> Option<Sign> {
        self.signs[variable]
    }

    /// The part in these variables alone, numbered in this order.
    pub(super) fn select(&self, variables: &[usize]) -> Self {
        Self {
            signs: variables.iter().map(|&v| self.signs[v]).collect(),
        }
    }

    pub(super) fn contains(&self, point: &[Rational]) -> bool {
        let fits = |(sign, x): (&Option<Sign>, &Rational)| sign.is_none_or(|s| s == Sign::of(x));
        point.len() == self.dimension() && self.signs.iter().zip(point).all(fits)
    }

    pub(super) fn simplest_point(&self) -> Vec<Rational> {
        let units = self.signs.iter().map(|sign| sign.map_or(0, Sign::unit));
        units.map(|x| Rational::from_integer(x.into())).collect()
    }

    /// Whether the signs of its terms prove that a polynomial has no zero here.
    pub(super) fn avoids(&self, polynomial: &Polynomial) -> bool {
        let mut common = None;
        let mut some_term_is_strict = false;

        for (monomial, coefficient) in polynomial.monomials().zip(polynomial.numerators()) {
            let mut sign = Sign::of(coefficient);
            let mut is_strict = true;
            for power in monomial.powers() {
                let is_odd = power.exponent() % 2 == 1;
                match self.signs[power.variable()] {
                    Some(own) if is_odd => sign = sign * own,
                    Some(_) => {}
                    None if is_odd => return false,
                    None => is_strict = false,
                }
            }

            if *common.get_or_insert(sign) != sign {
                return false;
            }
            some_term_is_strict |= is_strict;
        }
        some_term_is_strict
    }
}
