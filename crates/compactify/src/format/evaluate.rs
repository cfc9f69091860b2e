//! Expands formulas into polynomials over a denominator in the swept parameters.

use std::collections::HashMap;

use blowup_poly::expression::{Expression, Limits, MAX_NESTING, Node};
use blowup_poly::{Interval, ParseErrorKind, Polynomial, Rational};
use num_traits::Signed;

use super::lines::Piece;
use super::statements::{Declarations, Formula, Meaning};
use super::{constants, limit};
use crate::{ModelError, ModelErrorKind, Symbol};

/// The most terms and the highest degree of a denominator. They are factored, which must stay quick.
const MAX_DENOMINATOR_TERMS: usize = 200;
const MAX_DENOMINATOR_DEGREE: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct Fraction {
    pub(super) numerator: Polynomial,
    /// The multiplicity of each of the evaluator's poles. Missing ones are zero.
    pub(super) poles: Vec<u32>,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self {
            numerator,
            poles: Vec::new(),
        }
    }
}

impl Fraction {
    pub(super) fn multiplicity(&self, pole: usize) -> u32 {
        self.poles.get(pole).copied().unwrap_or(0)
    }

    fn as_constant(&self) -> Option<Rational> {
        self.numerator
            .as_constant()
            .filter(|_| self.poles.iter().all(|&m| m == 0))
    }
}

type Scope<'a> = &'a [(&'a String, Fraction)];
type Value = Result<Fraction, ModelError>;

/// Variables are numbered: states, time, swept parameters, then symbols as they appear.
pub(super) struct Evaluator<'a> {
    declarations: &'a Declarations,
    pub(super) symbols: Vec<Symbol>,
    /// The symbol that each call or name already became.
    keys: HashMap<String, usize>,
    /// The irreducible factors of everything that is divided by.
    pub(super) poles: Vec<Polynomial>,
    /// `None` while a name's own formula is being expanded.
    values: HashMap<String, Option<Fraction>>,
    limits: Limits,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(declarations: &'a Declarations) -> Self {
        let (keys, values) = (HashMap::new(), HashMap::new());
        Self {
            declarations,
            symbols: Vec::new(),
            keys,
            poles: Vec::new(),
            values,
            limits: Limits::default(),
            depth: 0,
        }
    }

    pub(super) fn time(&self) -> usize {
        self.declarations.equations.len()
    }

    fn first_symbol(&self) -> usize {
        self.time() + 1 + self.declarations.axes.len()
    }

    pub(super) fn formula(&mut self, formula: &Formula) -> Value {
        self.expand(&formula.expression, &formula.piece, &[])
    }

    /// The numerator of `fraction` over the denominator with these multiplicities.
    pub(super) fn over(
        &mut self,
        fraction: &Fraction,
        multiplicities: &[u32],
    ) -> Result<Polynomial, ParseErrorKind> {
        let mut missing = multiplicities
            .iter()
            .enumerate()
            .flat_map(|(i, &m)| (fraction.multiplicity(i)..m).map(move |_| i));
        missing.try_fold(fraction.numerator.clone(), |product, i| {
            self.limits.multiply(&product, &self.poles[i])
        })
    }

    pub(super) fn common_denominator(&self, fractions: &[Fraction]) -> Vec<u32> {
        (0..self.poles.len())
            .map(|i| {
                fractions
                    .iter()
                    .map(|f| f.multiplicity(i))
                    .max()
                    .unwrap_or(0)
            })
            .collect()
    }

    pub(super) fn sum(&mut self, terms: &[Fraction]) -> Result<Fraction, ParseErrorKind> {
        self.limits.spend(
            terms
                .iter()
                .map(|term| {
                    term.numerator.term_count() * (1 + term.numerator.height() as usize / 128)
                })
                .sum(),
        )?;
        let poles = self.common_denominator(terms);
        Ok(Fraction {
            numerator: terms
                .iter()
                .map(|term| self.over(term, &poles))
                .sum::<Result<_, _>>()?,
            poles,
        })
    }

    fn expand(&mut self, expression: &Expression, line: &Piece, scope: Scope) -> Value {
        let here = line.at(expression.span.clone());
        self.limits.spend(1).map_err(|kind| here.error(kind))?;
        if self.depth > 3 * MAX_NESTING {
            return Err(here.error(limit("levels of nested definitions", 3 * MAX_NESTING)));
        }
        self.depth += 1;
        let value = match &expression.node {
            Node::Name(name) => self.name(name, &here, scope),
            Node::Call {
                function,
                arguments,
            } => self.call(function, arguments, &here, scope),
            node => self.operator(node, &here, scope),
        };
        self.depth -= 1;
        value
    }

    fn all<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expression>,
        line: &Piece,
        scope: Scope,
    ) -> Result<Vec<Fraction>, ModelError> {
        parts
            .into_iter()
            .map(|part| self.expand(part, line, scope))
            .collect()
    }

    fn operator(&mut self, node: &Node, here: &Piece, scope: Scope) -> Value {
        let operands = match node {
            Node::Negation(inner) | Node::Reciprocal(inner) => self.all([&**inner], here, scope)?,
            Node::Sum(parts) | Node::Product(parts) => self.all(parts, here, scope)?,
            Node::Power { base, exponent } => self.all([&**base, exponent], here, scope)?,
            _ => Vec::new(),
        };
        let value = match node {
            Node::Number(value) => Ok(Polynomial::from(value.clone()).into()),
            Node::Negation(_) => Ok(Fraction {
                numerator: -&operands[0].numerator,
                poles: operands[0].poles.clone(),
            }),
            Node::Sum(_) => self.sum(&operands),
            Node::Reciprocal(_) => self.reciprocal(&operands[0], here),
            Node::Power { .. } => self.power(&operands[0], &operands[1], here),
            _ => operands[1..]
                .iter()
                .try_fold(operands[0].clone(), |product, factor| {
                    let poles = (0..self.poles.len())
                        .map(|i| {
                            product
                                .multiplicity(i)
                                .saturating_add(factor.multiplicity(i))
                        })
                        .collect();
                    Ok(Fraction {
                        numerator: self
                            .limits
                            .multiply(&product.numerator, &factor.numerator)?,
                        poles,
                    })
                }),
        };
        value.map_err(|kind| here.error(kind))
    }

    /// Whether a value is the same for all states and swept parameters.
    fn is_fixed(&self, value: &Fraction) -> bool {
        value.poles.iter().all(|&m| m == 0)
            && value
                .numerator
                .variables()
                .iter()
                .all(|&v| v >= self.first_symbol())
    }

    /// Encloses a fixed value, if all of its symbols have values.
    fn enclose(&self, value: &Fraction) -> Option<Interval> {
        let used: Vec<usize> = value.numerator.variables().into_iter().collect();
        let point: Option<Vec<_>> = used
            .iter()
            .map(|v| self.symbols[v - self.first_symbol()].enclosure)
            .collect();
        Some(
            value
                .numerator
                .rename(|v| used.partition_point(|&w| w < v))
                .enclose(&point?),
        )
    }

    /// The symbol for `key`. One without an enclosure is blamed on the unvalued name inside it, if any.
    fn symbol(
        &mut self,
        key: String,
        here: &Piece,
        enclosure: Option<Interval>,
        parts: &[&Fraction],
    ) -> Fraction {
        let inside = parts
            .iter()
            .flat_map(|part| part.numerator.variables())
            .map(|v| &self.symbols[v - self.first_symbol()]);
        let cause = inside
            .into_iter()
            .find(|symbol| symbol.enclosure.is_none())
            .cloned();
        let index = *self
            .keys
            .entry(format!("{key}{parts:?}"))
            .or_insert(self.symbols.len());
        if index == self.symbols.len() {
            self.symbols.push(cause.unwrap_or_else(|| Symbol {
                enclosure,
                place: here.place(),
            }));
        }
        Polynomial::variable(self.first_symbol() + index).into()
    }

    fn reciprocal(&mut self, divisor: &Fraction, here: &Piece) -> Result<Fraction, ParseErrorKind> {
        if divisor.numerator.is_zero() {
            return Err(ParseErrorKind::DivisionByZero);
        }
        if self.is_fixed(divisor) && !divisor.numerator.is_constant() {
            let enclosure = self.enclose(divisor).map(|x| Interval::from(1.0) / x);
            if enclosure.is_some_and(|x| x.sign().is_none()) {
                return Err(ParseErrorKind::DivisionByZero);
            }
            return Ok(self.symbol("/".to_owned(), here, enclosure, &[divisor]));
        }
        if !divisor
            .numerator
            .variables()
            .iter()
            .all(|v| (self.time() + 1..self.first_symbol()).contains(v))
        {
            return Err(ParseErrorKind::NotPolynomial);
        }
        if divisor.numerator.term_count() > MAX_DENOMINATOR_TERMS
            || divisor.numerator.degree() as usize > MAX_DENOMINATOR_DEGREE
        {
            return Err(limit(
                "on the degree of a divisor, or of 200 on its terms",
                MAX_DENOMINATOR_DEGREE,
            ));
        }
        let mut numerator = self.over(&Polynomial::one().into(), &divisor.poles)?;
        let (mut unit, mut poles) = (divisor.numerator.clone(), vec![0; self.poles.len()]);
        self.limits
            .spend(divisor.numerator.degree() as usize * 100)?;
        for factor in divisor.numerator.factor() {
            unit = unit
                .exact_div(&factor.polynomial.pow(factor.multiplicity))
                .unwrap_or(unit);
            match self
                .poles
                .iter()
                .position(|pole| *pole == factor.polynomial)
            {
                Some(i) => poles[i] = factor.multiplicity,
                None => {
                    self.poles.push(factor.polynomial);
                    poles.push(factor.multiplicity);
                }
            }
        }
        numerator = numerator.exact_div(&unit).unwrap_or(numerator);
        Ok(Fraction { numerator, poles })
    }

    fn power(
        &mut self,
        base: &Fraction,
        exponent: &Fraction,
        here: &Piece,
    ) -> Result<Fraction, ParseErrorKind> {
        if let Some(exponent) = exponent.as_constant().filter(Rational::is_integer) {
            let base = if exponent.is_negative() {
                self.reciprocal(base, here)?
            } else {
                base.clone()
            };
            let numerator = self
                .limits
                .power(&base.numerator, &exponent.numer().abs())?;
            let times = u32::try_from(exponent.numer().abs()).unwrap_or(u32::MAX);
            return Ok(Fraction {
                numerator,
                poles: base.poles.iter().map(|m| m.saturating_mul(times)).collect(),
            });
        }
        if !self.is_fixed(base) || !self.is_fixed(exponent) {
            return Err(ParseErrorKind::NotPolynomial);
        }
        if let Some(value) = base
            .as_constant()
            .zip(exponent.as_constant())
            .and_then(|(b, e)| constants::exact_power(&b, &e))
        {
            return Ok(Polynomial::from(value).into());
        }
        let power = |(b, e)| constants::enclosure("exp", constants::enclosure("ln", b)? * e);
        let enclosure = self
            .enclose(base)
            .zip(self.enclose(exponent))
            .map(|both| power(both).ok_or(NOT_REAL));
        Ok(self.symbol(
            "^".to_owned(),
            here,
            enclosure.transpose()?,
            &[base, exponent],
        ))
    }

    fn name(&mut self, text: &str, here: &Piece, scope: Scope) -> Value {
        let exact = scope.iter().find(|argument| argument.0 == text);
        let loose = || {
            scope.iter().find(|a| {
                a.0.to_lowercase() == text.to_lowercase()
                    && !self.declarations.meanings.contains_key(text)
            })
        };
        if let Some((_, value)) = exact.or_else(loose) {
            return Ok(value.clone());
        }
        let declared = self.declarations.meanings.contains_key(text);
        let name = self
            .declarations
            .resolve(text, here)?
            .filter(|_| declared || text != "t");
        let variable = |index| Ok(Polynomial::variable(index).into());
        match (
            name.as_ref().map(|name| &self.declarations.meanings[name]),
            text.to_lowercase().as_str(),
        ) {
            (Some(Meaning::State(index)), _) => variable(*index),
            (Some(Meaning::Swept(index)), _) => variable(self.time() + 1 + index),
            (Some(Meaning::Value(formula)), _) => {
                self.named(name.clone().unwrap_or_default(), formula, here)
            }
            (Some(Meaning::Function(..)), _) => Err(here.expected("arguments for this function")),
            (Some(Meaning::Refused(error)), _) => Err(error.clone()),
            (None, "t") => variable(self.time()),
            (None, "pi" | "π") => Ok(self.symbol(
                "pi".to_owned(),
                here,
                Some(Interval::around(std::f64::consts::PI, 1e-15)),
                &[],
            )),
            (Some(Meaning::Unvalued) | None, _) => {
                Ok(self.symbol(name.unwrap_or(text.to_owned()), here, None, &[]))
            }
        }
    }

    fn named(&mut self, name: String, formula: &Formula, here: &Piece) -> Value {
        if let Some(known) = self.values.get(&name) {
            let value = known
                .clone()
                .ok_or_else(|| here.error(ModelErrorKind::Circular(name)))?;
            self.limits
                .spend(value.numerator.term_count())
                .map_err(|kind| here.error(kind))?;
            return Ok(value);
        }
        self.values.insert(name.clone(), None);
        let value = self.formula(formula)?;
        self.values.insert(name, Some(value.clone()));
        Ok(value)
    }

    fn call(
        &mut self,
        function: &str,
        arguments: &[Expression],
        here: &Piece,
        scope: Scope,
    ) -> Value {
        let meaning = self
            .declarations
            .resolve(function, here)?
            .map(|name| &self.declarations.meanings[&name]);
        let builtin = function.to_lowercase();
        match (meaning, builtin.as_str()) {
            (Some(Meaning::Function(names, body)), _) if names.len() == arguments.len() => {
                let bound: Vec<_> = names
                    .iter()
                    .zip(self.all(arguments, here, scope)?)
                    .collect();
                self.expand(&body.expression, &body.piece, &bound)
            }
            (Some(Meaning::Refused(error)), _) => Err(error.clone()),
            (None, "delay" | "del_shft") => {
                Err(here.error(ModelErrorKind::Unsupported("this is a delay")))
            }
            (None, "ran" | "normal" | "poisson") => {
                Err(here.error(ModelErrorKind::Unsupported("this is noise")))
            }
            (None, name) if constants::is_builtin(name) => {
                let values = self.all(arguments, here, scope)?;
                self.builtin(name, &values, here)
                    .map_err(|kind| here.error(kind))
            }
            _ => Err(here.error(ModelErrorKind::UnknownFunction(function.to_owned()))),
        }
    }

    fn builtin(
        &mut self,
        name: &str,
        values: &[Fraction],
        here: &Piece,
    ) -> Result<Fraction, ParseErrorKind> {
        if !values.iter().all(|value| self.is_fixed(value)) {
            return Err(ParseErrorKind::NotPolynomial);
        }
        let rational: Option<Vec<_>> = values.iter().map(Fraction::as_constant).collect();
        if let Some(value) = rational.and_then(|arguments| constants::exact(name, &arguments)) {
            return Ok(Polynomial::from(value).into());
        }
        let arguments: Option<Vec<_>> = values.iter().map(|value| self.enclose(value)).collect();
        let enclosure = arguments.map(|x| {
            constants::enclosure(name, x[0])
                .filter(|_| x.len() == 1)
                .ok_or(NOT_REAL)
        });
        Ok(self.symbol(
            name.to_owned(),
            here,
            enclosure.transpose()?,
            &values.iter().collect::<Vec<_>>(),
        ))
    }
}

const NOT_REAL: ParseErrorKind =
    ParseErrorKind::Expected("a constant whose real value can be computed; write it as a number");
