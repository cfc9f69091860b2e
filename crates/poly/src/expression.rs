//! The one parser: text to a syntax tree that remembers where each piece stood.
//!
//! It reads `+ - * / ^ **`, brackets, calls, exact decimals, `2x`, and the typographic forms
//! `−`, `·`, `×` and `x²`. [`Limits`] bounds the work of expanding a tree.

use std::ops::Range;

use num_traits::ToPrimitive;

use crate::{Integer, Polynomial, Rational, parse_rational};

/// The deepest nesting of brackets, signs and powers.
pub const MAX_NESTING: usize = 200;
/// The largest exponent, and the largest degree.
pub const MAX_DEGREE: u32 = 1000;
/// The most terms in one expanded product.
pub const MAX_TERMS: usize = 100_000;
/// The longest coefficient, in bits.
const MAX_BITS: u64 = 100_000;
/// The most term operations in expanding one input.
const MAX_WORK: usize = 1_500_000;

/// What is wrong with an expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// Something else was expected here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// The text can be read in two ways.
    #[error("this is ambiguous: {0}")]
    Ambiguous(&'static str),
    /// A function, a division by a variable, or a power that is not a natural number.
    #[error("this term is not polynomial")]
    NotPolynomial,
    /// A divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// A stated limit is passed.
    #[error("this is past the limit of {limit} {what}")]
    Limit {
        /// What is counted.
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
}

/// A fault in an expression, with its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}, at byte {}", span.start)]
#[non_exhaustive]
pub struct ParseError {
    /// The cause.
    pub kind: ParseErrorKind,
    /// The bytes at fault.
    pub span: Range<usize>,
}

impl ParseError {
    pub(crate) fn new(kind: ParseErrorKind, span: Range<usize>) -> Self {
        Self { kind, span }
    }

    pub(crate) fn shifted(self, by: usize) -> Self {
        Self::new(self.kind, self.span.start + by..self.span.end + by)
    }
}

/// A node of the syntax tree with the bytes that it covers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expression {
    /// What it is.
    pub node: Node,
    /// Where it stood.
    pub span: Range<usize>,
}

/// The kinds of expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// An exact number.
    Number(Rational),
    /// A name.
    Name(String),
    /// `-e`.
    Negation(Box<Expression>),
    /// The `/e` in a product.
    Reciprocal(Box<Expression>),
    /// Two or more terms.
    Sum(Vec<Expression>),
    /// Two or more factors.
    Product(Vec<Expression>),
    /// `base ^ exponent`.
    Power {
        /// The base.
        base: Box<Expression>,
        /// The exponent.
        exponent: Box<Expression>,
    },
    /// `function(arguments)`.
    Call {
        /// The name before the bracket.
        function: String,
        /// The arguments.
        arguments: Vec<Expression>,
    },
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The name at the start of `text`: a letter or `_`, then letters, digits and `_`. It may be empty.
pub fn leading_name(text: &str) -> &str {
    let part = |c: char| (c.is_alphanumeric() || c == '_') && !SUPERSCRIPTS.contains(c);
    let name = &text[..text.find(|c| !part(c)).unwrap_or(text.len())];
    if name.starts_with(char::is_numeric) {
        ""
    } else {
        name
    }
}

impl Expression {
    /// Reads the whole of `text`.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::parse_span(text, 0..text.len())
    }

    /// Reads `text[span]`, counting places from the start of `text`.
    pub fn parse_span(text: &str, span: Range<usize>) -> Result<Self, ParseError> {
        let mut parser = Parser {
            text: &text[..span.end],
            at: span.start,
            depth: 0,
        };
        let expression = parser.sum()?;
        if parser.rest().is_empty() {
            Ok(expression)
        } else {
            Err(parser.expected("an operator or the end"))
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

type Parsed = Result<Expression, ParseError>;

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
    }

    fn start(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    fn eat(&mut self, tokens: &[&str]) -> bool {
        let found = tokens.iter().find(|token| self.rest().starts_with(**token));
        found
            .inspect(|token| self.at = self.start() + token.len())
            .is_some()
    }

    fn fault(&self, kind: ParseErrorKind) -> ParseError {
        ParseError::new(
            kind,
            self.start()..self.start() + self.rest().chars().next().map_or(0, char::len_utf8),
        )
    }

    fn expected(&self, what: &'static str) -> ParseError {
        self.fault(ParseErrorKind::Expected(what))
    }

    fn close(&self, start: usize, node: Node) -> Expression {
        Expression {
            node,
            span: start..self.at,
        }
    }

    fn join(
        &self,
        start: usize,
        mut parts: Vec<Expression>,
        node: fn(Vec<Expression>) -> Node,
    ) -> Parsed {
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.close(start, node(parts))
        })
    }

    fn sum(&mut self) -> Parsed {
        let (start, mut terms) = (self.start(), vec![self.product()?]);
        while self.rest().starts_with(['+', '-', '−', '–']) {
            terms.push(self.product()?);
        }
        self.join(start, terms, Node::Sum)
    }

    fn product(&mut self) -> Parsed {
        let (start, mut factors) = (self.start(), vec![self.signed()?]);
        loop {
            let (here, before) = (self.start(), &self.text[..self.at]);
            let last = &factors[factors.len() - 1].node;
            let operand = self.rest().starts_with('(') || !leading_name(self.rest()).is_empty();
            let number = |node: &Node| matches!(node, Node::Number(_));
            let coefficient =
                number(last) || matches!(last, Node::Negation(inner) if number(&inner.node));
            if self.eat(&["*", "·", "⋅", "×", "∗"]) {
                factors.push(self.signed()?);
            } else if self.eat(&["/"]) {
                let divisor = self.signed()?;
                factors.push(self.close(here, Node::Reciprocal(Box::new(divisor))));
            } else if operand && matches!(last, Node::Reciprocal(_)) {
                return Err(self.fault(ParseErrorKind::Ambiguous(
                    "write 1/2*x or 1/(2*x), not 1/2x",
                )));
            } else if operand
                && (coefficient || before.ends_with(|c| c == ')' || SUPERSCRIPTS.contains(c)))
            {
                factors.push(self.signed()?);
            } else {
                return self.join(start, factors, Node::Product);
            }
        }
    }

    fn signed(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.fault(ParseErrorKind::Limit {
                what: "levels of nesting",
                limit: MAX_NESTING,
            }));
        }
        let start = self.start();
        let result = if self.eat(&["-", "−", "–"]) {
            let inner = self.signed()?;
            self.close(start, Node::Negation(Box::new(inner)))
        } else if self.eat(&["+"]) {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(result)
    }

    fn power(&mut self) -> Parsed {
        let (start, base) = (self.start(), self.atom()?);
        let raised = self.rest().len()
            - self
                .rest()
                .trim_start_matches(|c| SUPERSCRIPTS.contains(c))
                .len();
        let exponent = if raised > 0 {
            let digit = |c| {
                SUPERSCRIPTS
                    .chars()
                    .zip('0'..)
                    .find(|pair| pair.0 == c)
                    .map(|pair| pair.1)
            };
            self.number(
                &self.rest()[..raised]
                    .chars()
                    .filter_map(digit)
                    .collect::<String>(),
                raised,
            )?
        } else if self.eat(&["^", "**"]) {
            self.signed()?
        } else {
            return Ok(base);
        };
        Ok(self.close(
            start,
            Node::Power {
                base: Box::new(base),
                exponent: Box::new(exponent),
            },
        ))
    }

    fn number(&mut self, digits: &str, length: usize) -> Parsed {
        let start = self.start();
        self.at = start + length;
        let fault = ParseErrorKind::Expected("a number with at most 10000 digits");
        Ok(self.close(
            start,
            Node::Number(parse_rational(digits).ok_or(ParseError::new(fault, start..self.at))?),
        ))
    }

    fn atom(&mut self) -> Parsed {
        let (start, rest) = (self.start(), self.rest());
        let name = leading_name(rest);
        if rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let mut tail = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
            let exponent = tail
                .strip_prefix(['e', 'E'])
                .map(|e| e.strip_prefix(['+', '-', '−']).unwrap_or(e));
            if let Some(digits) = exponent.filter(|e| e.starts_with(|c: char| c.is_ascii_digit())) {
                tail = digits.trim_start_matches(|c: char| c.is_ascii_digit());
            }
            let length = rest.len() - tail.len();
            self.number(&rest[..length], length)
        } else if !name.is_empty() {
            self.at = start + name.len();
            if !self.eat(&["("]) {
                return Ok(self.close(start, Node::Name(name.to_owned())));
            }
            let mut arguments = vec![self.sum()?];
            while self.eat(&[","]) {
                arguments.push(self.sum()?);
            }
            self.bracketed(
                start,
                Node::Call {
                    function: name.to_owned(),
                    arguments,
                },
            )
        } else if self.eat(&["("]) {
            let inner = self.sum()?;
            self.bracketed(start, inner.node)
        } else {
            Err(self.expected("a number, a name or `(`"))
        }
    }

    fn bracketed(&mut self, start: usize, node: Node) -> Parsed {
        if self.eat(&[")"]) {
            Ok(self.close(start, node))
        } else {
            Err(self.expected("`)`"))
        }
    }
}

/// Counts the work of expanding one input, and refuses what is past the limits.
#[derive(Debug, Default)]
pub struct Limits {
    work: usize,
}

impl Limits {
    /// Records `work` term operations.
    pub fn spend(&mut self, work: usize) -> Result<(), ParseErrorKind> {
        self.work = self.work.saturating_add(work);
        within(
            self.work,
            MAX_WORK,
            "term operations in expanding the input",
        )
    }

    /// The product, unless it is too large.
    pub fn multiply(
        &mut self,
        a: &Polynomial,
        b: &Polynomial,
    ) -> Result<Polynomial, ParseErrorKind> {
        let bits = (a.height() + b.height()) as usize;
        within(
            (a.degree() + b.degree()) as usize,
            MAX_DEGREE as usize,
            "on the degree",
        )?;
        within(bits, MAX_BITS as usize, "bits in a coefficient")?;
        let pairs = a.term_count().saturating_mul(b.term_count());
        within(
            pairs,
            5 * MAX_TERMS,
            "terms in a product before they are collected",
        )?;
        self.spend(
            pairs.saturating_mul(1 + bits / 128 + (a.degree() + b.degree()).min(64) as usize / 16),
        )?;
        let product = a * b;
        within(product.term_count(), MAX_TERMS, "expanded terms").map(|()| product)
    }

    /// The power with a natural exponent, unless it is too large.
    pub fn power(
        &mut self,
        base: &Polynomial,
        exponent: &Integer,
    ) -> Result<Polynomial, ParseErrorKind> {
        let exponent = exponent.to_usize().unwrap_or(usize::MAX);
        within(exponent, MAX_DEGREE as usize, "on an exponent")?;
        // Long polynomials are mostly powers of variables, and these cost nothing.
        if let Some(variable) = base
            .variables()
            .first()
            .filter(|&&v| *base == Polynomial::variable(v))
        {
            return Ok(crate::Monomial::power(*variable, exponent as u32).into());
        }
        (0..exponent).try_fold(Polynomial::one(), |power, _| self.multiply(&power, base))
    }
}

fn within(count: usize, limit: usize, what: &'static str) -> Result<(), ParseErrorKind> {
    if count <= limit {
        Ok(())
    } else {
        Err(ParseErrorKind::Limit { what, limit })
    }
}
