//! The symbols of a model as they arise: names with no value, and functions with no rational one.

use std::collections::HashMap;

use blowup_poly::{Integer, Interval, Polynomial, Rational};
use num_traits::One;

use super::layout::Layout;
use crate::constants::{Builtin, Constant, Wide, pi};
use crate::error::{ModelError, ModelErrorKind, Place};
use crate::index::SymbolIndex;
use crate::symbol::{Assumed, Symbol};

/// Intervals of doubles keep the sign of a constant with a binary exponent in this range.
const PLAIN_EXPONENTS: std::ops::Range<i64> = -330..1000;
/// Any other is a power of two times a symbol near 1. That power, a coefficient, is at most so long.
const MAX_SCALE_BITS: i64 = 16_384;
/// The most bits that are spent on the exact value of a polynomial with its names at 1.
const MAX_ASSUMED_BITS: u64 = 4096;

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Unvalued(String),
    Pi,
    Function(Builtin, Vec<Polynomial>),
}

pub(super) struct Symbols {
    layout: Layout,
    symbols: Vec<Symbol>,
    /// The value of each, with 1 for every name that has none.
    values: Vec<Option<Constant>>,
    known: HashMap<Key, Polynomial>,
}

impl Symbols {
    pub(super) fn new(layout: Layout) -> Self {
        Self {
            layout,
            symbols: Vec::new(),
            values: Vec::new(),
            known: HashMap::new(),
        }
    }

    pub(super) fn all(&self) -> &[Symbol] {
        &self.symbols
    }

    pub(super) fn unvalued(&mut self, name: &str, place: Place) -> Polynomial {
        let key = Key::Unvalued(name.to_owned());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }

        let symbol = self.add_unknown(name.to_owned(), place, Some(Constant::integer(1)));
        self.known.insert(key, symbol.clone());
        symbol
    }

    pub(super) fn pi(&mut self, name: &str, place: Place) -> Polynomial {
        if let Some(known) = self.known.get(&Key::Pi) {
            return known.clone();
        }

        let symbol = self.add_constant(name.to_owned(), place, pi());
        self.known.insert(Key::Pi, symbol.clone());
        symbol
    }

    /// A function of polynomials in the symbols. It is a number, or a multiple of one symbol.
    pub(super) fn apply(
        &mut self,
        function: Builtin,
        arguments: Vec<Polynomial>,
        place: Place,
    ) -> Result<Polynomial, ModelErrorKind> {
        let key = Key::Function(function, arguments.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }

        let values: Option<Vec<Constant>> = arguments.iter().map(|p| self.value(p)).collect();
        let value = values.map(|values| function.at(&values));
        let cause = arguments.iter().find_map(|p| self.unvalued_in(p)).cloned();

        let result = match (cause, value) {
            (Some(cause), value) => {
                self.add_unknown(cause.name, cause.place, value.and_then(Result::ok))
            }
            (None, Some(value)) => match value? {
                Constant::Exact(number) => number.into(),
                Constant::Enclosed(wide) => self.add_scaled(place, wide)?,
            },
            (None, None) => unreachable!("only a name with no value leaves a symbol without one"),
        };
        self.known.insert(key, result.clone());
        Ok(result)
    }

    /// The value of a polynomial in the symbols, or the error that names what it lacks.
    pub(super) fn known_value(&self, polynomial: &Polynomial) -> Result<Constant, ModelError> {
        match self.unvalued_in(polynomial) {
            Some(symbol) => Err(symbol.needed()),
            None => Ok(self.value(polynomial).expect("each symbol is enclosed")),
        }
    }

    fn position(&self, variable: usize) -> usize {
        let symbol = self.layout.as_symbol(variable);
        symbol.expect("the polynomial is fixed").position()
    }

    fn unvalued_in(&self, polynomial: &Polynomial) -> Option<&Symbol> {
        let variables = polynomial.variables().into_iter();
        variables
            .map(|variable| &self.symbols[self.position(variable)])
            .find(|symbol| symbol.enclosure.is_none())
    }

    /// The value of a polynomial in the symbols, with 1 for every name that has none.
    fn value(&self, polynomial: &Polynomial) -> Option<Constant> {
        if let Some(number) = self.exact_value(polynomial) {
            return Some(Constant::Exact(number));
        }

        let mut sum = Wide::from(Interval::default());
        for (monomial, numerator) in polynomial.monomials().zip(polynomial.numerators()) {
            let coefficient =
                Rational::new_raw(numerator.clone(), polynomial.denominator().clone());
            let mut term = Wide::from(&coefficient);
            for power in monomial.powers() {
                let base = self.values[self.position(power.variable())].as_ref()?;
                term = term * base.wide().pow(power.exponent());
            }
            sum = sum + term;
        }
        Some(Constant::Enclosed(sum))
    }

    fn exact_value(&self, polynomial: &Polynomial) -> Option<Rational> {
        if polynomial.is_constant() {
            return polynomial.as_constant();
        }

        let variables: Vec<usize> = polynomial.variables().into_iter().collect();
        let mut point = Vec::new();
        let mut bits = polynomial.height();
        for &variable in &variables {
            let Some(Constant::Exact(value)) = &self.values[self.position(variable)] else {
                return None;
            };
            let length = value.numer().bits().max(value.denom().bits()) - 1;
            bits += length * u64::from(polynomial.degree());
            point.push(value.clone());
        }
        if bits > MAX_ASSUMED_BITS {
            return None;
        }

        let packed = polynomial.rename(|v| variables.partition_point(|&w| w < v));
        Some(packed.evaluate(&point))
    }

    fn add_unknown(&mut self, name: String, place: Place, value: Option<Constant>) -> Polynomial {
        let assumed = match &value {
            Some(Constant::Exact(number)) => Some(Assumed::Exact(number.clone())),
            Some(Constant::Enclosed(wide)) if wide.exponent() < PLAIN_EXPONENTS.end => {
                Some(Assumed::Enclosed(wide.interval()))
            }
            _ => None,
        };
        let symbol = Symbol {
            name,
            enclosure: None,
            assumed,
            place,
        };
        self.add(symbol, value)
    }

    fn add_scaled(&mut self, place: Place, value: Wide) -> Result<Polynomial, ModelErrorKind> {
        let exponent = value.exponent();
        if exponent > MAX_SCALE_BITS {
            return Err(ModelErrorKind::Constant(
                "this constant is too large to compute with",
            ));
        }

        let text = place.marked().to_owned();
        if PLAIN_EXPONENTS.contains(&exponent) || exponent < -MAX_SCALE_BITS {
            return Ok(self.add_constant(text, place, value));
        }

        let one = if text.starts_with('/') { "1" } else { "" };
        let name = format!("({one}{text}*2^{})", -exponent);
        let mantissa = self.add_constant(name, place, value.mantissa().into());
        Ok(mantissa * Polynomial::from(power_of_two(exponent)))
    }

    fn add_constant(&mut self, name: String, place: Place, value: Wide) -> Polynomial {
        let symbol = Symbol {
            name,
            enclosure: Some(value.interval()),
            assumed: None,
            place,
        };
        self.add(symbol, Some(Constant::Enclosed(value)))
    }

    fn add(&mut self, symbol: Symbol, value: Option<Constant>) -> Polynomial {
        let index = SymbolIndex::new(self.symbols.len());
        self.symbols.push(symbol);
        self.values.push(value);
        Polynomial::variable(self.layout.symbol(index))
    }
}

fn power_of_two(exponent: i64) -> Rational {
    let size = Rational::from_integer(Integer::one() << exponent.unsigned_abs());
    if exponent < 0 { size.recip() } else { size }
}
