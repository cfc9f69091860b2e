//! Names for variables, and polynomials as text and as LaTeX.

use std::collections::HashMap;
use std::fmt;

use num_traits::{One, Signed};

use crate::expression::{Expression, Limits, Node};
use crate::typeset::{Parts, superscript};
use crate::{ParseError, ParseErrorKind, Polynomial};

/// The names of variables 0, 1, 2, …. What [`display`](Self::display) writes, [`parse`](Self::parse) reads back.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variables {
    names: Vec<String>,
    indices: HashMap<String, usize>,
}

impl<S: AsRef<str>> FromIterator<S> for Variables {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut variables = Self::new();
        for name in names {
            variables.insert(name.as_ref());
        }
        variables
    }
}

impl Variables {
    /// No variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// The names, by index.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The index of a name.
    pub fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The index of a name, which is added if it is new.
    pub fn insert(&mut self, name: &str) -> usize {
        self.index(name).unwrap_or_else(|| {
            self.indices.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// The variable with this name, which is added if it is new.
    ///
    /// ```
    /// use blowup_poly::Variables;
    ///
    /// let mut names = Variables::new();
    /// let [x, y] = ["x", "y"].map(|name| names.variable(name));
    /// let mut p = 2 * &x * &y - 1;
    /// p += x.pow(2);
    /// assert_eq!(p, names.parse("x^2 + 2*x*y - 1")?);
    /// # Ok::<(), blowup_poly::ParseError>(())
    /// ```
    pub fn variable(&mut self, name: &str) -> Polynomial {
        Polynomial::variable(self.insert(name))
    }

    /// Reads a polynomial. New names become variables in order of first appearance.
    ///
    /// # Errors
    /// If the text is no polynomial, or passes a limit. The error holds the place.
    pub fn parse(&mut self, text: &str) -> Result<Polynomial, ParseError> {
        self.expand(&Expression::parse(text)?, &mut Limits::default())
    }

    /// Reads one polynomial from each line, skipping blank lines and `#` comments.
    /// An error's span counts bytes from the start of `text`.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse), at the first such line.
    pub fn parse_lines(&mut self, text: &str) -> Result<Vec<Polynomial>, ParseError> {
        let (mut start, mut polynomials) = (0, Vec::new());
        for line in text.split_inclusive(['\n', '\r']) {
            let code = line.split('#').next().unwrap_or_default();
            if !code.trim_start_matches('\u{feff}').trim().is_empty() {
                polynomials.push(self.parse(code).map_err(|error| error.shifted(start))?);
            }
            start += line.len();
        }
        Ok(polynomials)
    }

    fn expand(
        &mut self,
        expression: &Expression,
        limits: &mut Limits,
    ) -> Result<Polynomial, ParseError> {
        let fail = |kind| ParseError::new(kind, expression.span.clone());
        match &expression.node {
            Node::Number(value) => Ok(value.clone().into()),
            Node::Name(name) => Ok(Polynomial::variable(self.insert(name))),
            Node::Negation(inner) => Ok(-self.expand(inner, limits)?),
            Node::Sum(terms) => terms.iter().map(|term| self.expand(term, limits)).sum(),
            Node::Product(factors) => {
                factors
                    .iter()
                    .try_fold(Polynomial::one(), |product, factor| {
                        let factor = self.expand(factor, limits)?;
                        limits.multiply(&product, &factor).map_err(fail)
                    })
            }
            Node::Reciprocal(inner) => match self.expand(inner, limits)? {
                divisor if divisor.is_zero() => Err(fail(ParseErrorKind::DivisionByZero)),
                divisor => Ok(divisor
                    .as_constant()
                    .ok_or(fail(ParseErrorKind::NotPolynomial))?
                    .recip()
                    .into()),
            },
            Node::Power { base, exponent } => {
                let base = self.expand(base, limits)?;
                let exponent = self.expand(exponent, limits)?.as_constant();
                let exponent = exponent.filter(|e| e.is_integer() && !e.is_negative());
                limits
                    .power(
                        &base,
                        exponent.ok_or(fail(ParseErrorKind::NotPolynomial))?.numer(),
                    )
                    .map_err(fail)
            }
            Node::Call { .. } => Err(fail(ParseErrorKind::NotPolynomial)),
        }
    }

    fn name(&self, index: usize) -> String {
        self.names
            .get(index)
            .cloned()
            .unwrap_or_else(|| format!("x{index}"))
    }

    /// The polynomial as text, such as `3/2*x^2 - y`.
    pub fn display(&self, polynomial: &Polynomial) -> impl fmt::Display + use<> {
        write_terms(polynomial, "*", ToString::to_string, |v, e| match e {
            1 => self.name(v),
            _ => format!("{}^{e}", self.name(v)),
        })
    }

    /// The polynomial for LaTeX's math mode. `gamma`, `k1` and `mu_2` become γ, k₁ and μ₂. Names are
    /// escaped, so they stay text.
    pub fn latex(&self, polynomial: &Polynomial) -> impl fmt::Display + use<> {
        let number = |c: &crate::Rational| match c.is_integer() {
            true => c.to_string(),
            false => format!("\\frac{{{}}}{{{}}}", c.numer(), c.denom()),
        };
        let parts = self.parts_in(polynomial);
        write_terms(polynomial, " ", number, |v, e| match e {
            1 => parts[&v].latex(),
            _ => format!("{}^{{{e}}}", parts[&v].latex()),
        })
    }

    /// The polynomial for a figure, such as `γ k₁² − 1`.
    pub fn unicode(&self, polynomial: &Polynomial) -> impl fmt::Display + use<> {
        let parts = self.parts_in(polynomial);
        let text = write_terms(polynomial, " ", ToString::to_string, |v, e| match e {
            1 => parts[&v].unicode(),
            _ => parts[&v].unicode() + &superscript(e),
        });
        text.replace('-', "−")
    }

    /// The stem and the subscript of each variable. Names that would look alike keep their spelling.
    fn parts_in(&self, polynomial: &Polynomial) -> HashMap<usize, Parts> {
        let mut counts: HashMap<Parts, usize> = HashMap::new();
        for name in &self.names {
            *counts.entry(Parts::of(name)).or_default() += 1;
        }

        let of_variable = |variable: usize| {
            let name = self.name(variable);
            match Parts::of(&name) {
                parts if counts.get(&parts).is_some_and(|&count| count > 1) => {
                    (variable, Parts::literal(&name))
                }
                parts => (variable, parts),
            }
        };
        polynomial
            .variables()
            .into_iter()
            .map(of_variable)
            .collect()
    }
}

fn write_terms(
    polynomial: &Polynomial,
    times: &str,
    number: impl Fn(&crate::Rational) -> String,
    power: impl Fn(usize, u32) -> String,
) -> String {
    let mut text = String::new();
    for term in polynomial.terms() {
        text += match (text.is_empty(), term.coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = term.coefficient.abs();
        let coefficient = (!size.is_one() || term.monomial.degree() == 0).then(|| number(&size));
        let powers = term
            .monomial
            .powers()
            .iter()
            .map(|p| power(p.variable(), p.exponent()));
        text += &coefficient
            .into_iter()
            .chain(powers)
            .collect::<Vec<_>>()
            .join(times);
    }
    if text.is_empty() {
        "0".to_owned()
    } else {
        text
    }
}
