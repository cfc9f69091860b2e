//! The one parser: text to a syntax tree that remembers where each piece stood.
//!
//! It reads `+ - * / ^ **`, brackets, calls, exact decimals, `2x`, and the typographic forms
//! `−`, `·`, `×` and `x²`. [`Limits`] bounds the work of expanding a tree.

mod parser;

use std::ops::Range;

use num_traits::ToPrimitive;

use crate::{Integer, Polynomial, Rational};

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

/// An expression that stood in no text, and so covers no bytes.
impl From<Node> for Expression {
    fn from(node: Node) -> Self {
        Self { node, span: 0..0 }
    }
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

/// The rules that a text is read by.
///
/// All but [`Algebra`](Self::Algebra) also read XPPAUT's conditions and sums, as [`Node::Call`]s:
///
/// | text | `function` | `arguments` |
/// |---|---|---|
/// | `a < b`, and `<=`, `>`, `>=`, `==`, `!=`, `&`, `\|` | the operator | `a`, `b` |
/// | `if(c)then(a)else(b)` | [`CONDITIONAL`] | `c`, `a`, `b` |
/// | `sum(m,n)of(a)` | [`SUMMATION`] | `m`, `n`, `a` |
///
/// A name may end in primes, as `x'` does. The index of a sum is the name [`SUMMATION_INDEX`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grammar {
    /// Arithmetic and calls. `x^2^3` is `x^8`.
    Algebra,
    /// As in XPPAUT, a comparison binds like `^`, `&` like `*`, and `|` like `+`. `x^2^3` is `x^8`.
    Model,
    /// The same, but powers group from the left too: `x^2^3` is `x^6`.
    Xppaut,
    /// Arithmetic binds before comparisons, those before `&`, and that before `|`.
    Textbook,
}

/// The function that `if(c)then(a)else(b)` is a call of.
pub const CONDITIONAL: &str = "if-then-else";
/// The function that `sum(m,n)of(a)` is a call of.
pub const SUMMATION: &str = "sum-of";
/// The name that counts in a sum.
pub const SUMMATION_INDEX: &str = "i'";

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The name at the start of `text`: a letter or `_`, then letters, digits and `_`. It may be empty.
pub fn leading_name(text: &str) -> &str {
    if text.starts_with(char::is_numeric) {
        return "";
    }

    let is_part = |c: char| (c.is_alphanumeric() || c == '_') && !SUPERSCRIPTS.contains(c);
    let end = text.find(|c| !is_part(c)).unwrap_or(text.len());
    &text[..end]
}

impl Expression {
    /// Reads the whole of `text`.
    ///
    /// # Errors
    /// If the text is no expression, or passes a limit. The error holds the place.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::parse_span(text, 0..text.len())
    }

    /// Reads `text[span]`, counting places from the start of `text`.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_span(text: &str, span: Range<usize>) -> Result<Self, ParseError> {
        Self::parse_by(Grammar::Algebra, text, span)
    }

    /// Reads `text[span]` by the rules of a grammar, counting places from the start of `text`.
    ///
    /// # Errors
    /// If `span` is no stretch of `text`, or that stretch is not one expression.
    pub fn parse_by(grammar: Grammar, text: &str, span: Range<usize>) -> Result<Self, ParseError> {
        if text.get(span.clone()).is_none() {
            let kind = ParseErrorKind::Expected("a span that lies in the text");
            return Err(ParseError::new(kind, 0..0));
        }

        parser::parse(grammar, text, span)
    }

    /// The expressions directly below this one, from left to right.
    pub fn operands(&self) -> Vec<&Self> {
        match &self.node {
            Node::Number(_) | Node::Name(_) => Vec::new(),
            Node::Negation(inner) | Node::Reciprocal(inner) => vec![inner],
            Node::Sum(parts) | Node::Product(parts) => parts.iter().collect(),
            Node::Power { base, exponent } => vec![base, exponent],
            Node::Call { arguments, .. } => arguments.iter().collect(),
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
    ///
    /// # Errors
    /// If the work so far passes the limit.
    pub fn spend(&mut self, work: usize) -> Result<(), ParseErrorKind> {
        self.work = self.work.saturating_add(work);
        within(
            self.work,
            MAX_WORK,
            "term operations in expanding the input",
        )
    }

    /// The product.
    ///
    /// # Errors
    /// If the product is too large.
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

    /// The power with a natural exponent.
    ///
    /// # Errors
    /// If the power is too large.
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
