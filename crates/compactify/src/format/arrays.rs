//! Arrays: one line, or one block of lines, for each value of `j`.

use std::collections::HashMap;
use std::ops::Range;

use blowup_poly::expression::{Expression, Node};
use blowup_poly::{Rational, to_f64};
use num_traits::{ToPrimitive, Zero};

use super::keywords::Kind;
use super::piece::Piece;
use super::xppaut;
use crate::error::{ModelError, limit};
use crate::warning::{Warning, WarningKind};

/// The largest model file, in bytes. Arrays may not expand past it either.
pub const MAX_FILE_BYTES: usize = 4 << 20;
/// The most lines after arrays are expanded.
const MAX_LINES: usize = 50_000;
/// The most digits that the exponents of all numbers stand for. `1e10000` is short, but not to read.
const MAX_IMPLIED_DIGITS: usize = 20_000_000;
/// No part of an index is longer than this many bits.
const MAX_INDEX_BITS: u64 = 128;

/// The values of `j` from one end to the other, upwards or downwards.
#[derive(Clone, Copy)]
struct Span {
    first: i64,
    last: i64,
}

impl Span {
    fn count(self) -> usize {
        self.first.abs_diff(self.last) as usize + 1
    }

    fn values(self) -> impl Iterator<Item = i64> {
        let step = (self.last - self.first).signum();
        (0..self.count() as i64).map(move |steps| self.first + step * steps)
    }
}

/// Expands arrays, and counts what comes of them against the limits of one input.
#[derive(Default)]
pub(super) struct Expander {
    pub(super) lines: Vec<Piece>,
    pub(super) warnings: Vec<Warning>,
    bytes: usize,
    implied_digits: usize,
    /// The length of all indices that were computed.
    index_bytes: usize,
    /// The value of each index at each `j` so far.
    indices: HashMap<String, HashMap<Option<i64>, i64>>,
}

/// The offsets of each `[…]` of a text, with the brackets.
fn brackets(text: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut done = 0;
    while let Some(open) = text[done..].find('[') {
        let Some(length) = text[done + open..].find(']') else {
            break;
        };
        found.push(done + open..done + open + length + 1);
        done += open + length + 1;
    }
    found
}

fn inside(line: &Piece, bracket: &Range<usize>) -> Piece {
    line.slice(bracket.start + 1, bracket.end - 1)
}

/// The digits that the exponents in a text stand for.
fn implied_digits(text: &str) -> usize {
    let mut total = 0;
    for (at, _) in text.match_indices(['e', 'E']) {
        if text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.') {
            let exponent = text[at + 1..].strip_prefix(['+', '-', '−']);
            let size = xppaut::whole_number(exponent.unwrap_or(&text[at + 1..]));
            total += size.unsigned_abs().min(10_000) as usize;
        }
    }
    total
}

impl Expander {
    /// Adds a file's lines, among which a block runs from `%[1..9]` to `%`.
    pub(super) fn add_all(&mut self, lines: &[Piece]) -> Result<(), ModelError> {
        let is_percent = |line: &Piece| line.text().starts_with('%');
        let mut rest = lines;

        while let Some((line, later)) = rest.split_first() {
            rest = later;
            if line.text().starts_with('@') {
                self.count(std::slice::from_ref(line), 1)?;
                self.lines.push(line.clone());
            } else if !is_percent(line) {
                self.add(line)?;
            } else if let Some(span) = self.span(line)? {
                let length = rest.iter().position(is_percent).unwrap_or(rest.len());
                self.repeat(&rest[..length], span)?;
                rest = rest.get(length + 1..).unwrap_or_default();
            }
        }
        Ok(())
    }

    /// Adds a line by itself, or each instance of it if it has a range.
    pub(super) fn add(&mut self, line: &Piece) -> Result<(), ModelError> {
        let block = std::slice::from_ref(line);
        match self.span(line)? {
            Some(span) => self.repeat(block, span),
            None => {
                self.count(block, 1)?;
                self.instantiate(line, None)
            }
        }
    }

    fn repeat(&mut self, block: &[Piece], span: Span) -> Result<(), ModelError> {
        if block.is_empty() {
            return Ok(());
        }

        self.count(block, span.count())?;
        for j in span.values() {
            for line in block {
                self.instantiate(line, Some(j))?;
            }
        }
        Ok(())
    }

    /// Refuses so many copies of a block before they are made, if they are past a limit.
    fn count(&mut self, block: &[Piece], copies: usize) -> Result<(), ModelError> {
        let lines = self
            .lines
            .len()
            .saturating_add(copies.saturating_mul(block.len()));
        if lines > MAX_LINES {
            return Err(block[0].error(limit("lines, with arrays expanded", MAX_LINES)));
        }

        for line in block {
            // An index is counted as its value, which has at least one digit.
            let in_brackets: usize = brackets(line.text()).iter().map(|b| b.len() - 1).sum();
            let as_written = copies.saturating_mul(line.text().len());
            self.bytes += copies * (line.text().len() - in_brackets);
            if self.bytes.max(as_written) > MAX_FILE_BYTES {
                return Err(line.error(limit("bytes, with arrays expanded", MAX_FILE_BYTES)));
            }

            self.implied_digits += copies * implied_digits(line.text());
            if self.implied_digits > MAX_IMPLIED_DIGITS {
                let what = "digits in all numbers, with their exponents written out";
                return Err(line.error(limit(what, MAX_IMPLIED_DIGITS)));
            }
        }
        Ok(())
    }

    /// The first `[first..last]` of a line.
    fn span(&mut self, line: &Piece) -> Result<Option<Span>, ModelError> {
        let mut ranges = Vec::new();
        for bracket in brackets(line.text()) {
            ranges.extend(inside(line, &bracket).split_once(".."));
        }
        let Some([first, last]) = ranges.first() else {
            return Ok(None);
        };

        let span = Span {
            first: self.index(first, None)?,
            last: self.index(last, None)?,
        };
        for (end, value) in [(first, span.first), (last, span.last)] {
            self.compare(line, end, value, xppaut::whole_number(end.text()));
        }
        Ok(Some(span))
    }

    /// Replaces each `[…]` by its value, which is glued to a name before it.
    fn instantiate(&mut self, line: &Piece, j: Option<i64>) -> Result<(), ModelError> {
        let source = line.text();
        let brackets = brackets(source);
        if brackets.is_empty() {
            self.lines.push(line.clone());
            return Ok(());
        }

        let last_range = brackets.iter().rfind(|&b| source[b.clone()].contains(".."));
        let mut text = String::new();
        let mut done = 0;

        for bracket in &brackets {
            let index = inside(line, bracket);
            let value = match j {
                Some(j) if index.text().contains("..") => j,
                _ => self.index(&index, j)?,
            };
            if Some(bracket) != last_range {
                let written = &source[bracket.start + 1..bracket.end - 1];
                self.compare(line, &index, value, xppaut::index(written, j.unwrap_or(0)));
            }

            text += &source[done..bracket.start];
            done = bracket.end;
            if value >= 0 {
                text += &value.to_string();
            } else if text.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
                return Err(index.expected("an index that is not negative"));
            } else {
                if xppaut::loses_sign_to_power(&source[done..]) {
                    let message = "XPPAUT writes a negative index here with no brackets, and takes \
                                   the power before the sign";
                    self.warn(line, &index, || message.to_owned());
                }
                text += &format!("({value})");
            }
        }

        text += &source[done..];
        self.lines.push(Piece::new(line.place.line(), &text));
        Ok(())
    }

    fn compare(&mut self, line: &Piece, index: &Piece, ours: i64, theirs: i64) {
        if ours != theirs {
            self.warn(line, index, || {
                format!("this index is read as {ours} where XPPAUT reads {theirs}")
            });
        }
    }

    /// Warns once for each line, if the line can change the equations.
    fn warn(&mut self, line: &Piece, index: &Piece, message: impl FnOnce() -> String) {
        let is_here = |warning: &Warning| warning.place.line() == line.place.line();
        let has_warned = self.warnings.last().is_some_and(is_here);

        if !has_warned && line.place.line().is_some() && Kind::shapes_equations(line) {
            self.warnings
                .push(Warning::new(WarningKind::Xppaut, message(), &index.place));
        }
    }

    fn index(&mut self, index: &Piece, j: Option<i64>) -> Result<i64, ModelError> {
        if let Some(&known) = self.indices.get(index.text()).and_then(|at| at.get(&j)) {
            return Ok(known);
        }

        self.index_bytes += index.text().len();
        if self.index_bytes > MAX_FILE_BYTES {
            return Err(index.error(limit("bytes, with arrays expanded", MAX_FILE_BYTES)));
        }

        let tree = Expression::parse(index.text()).ok();
        let value = tree.and_then(|tree| index_value(&tree, j));
        let Some(whole) = value.filter(Rational::is_integer).and_then(|v| v.to_i32()) else {
            let what = "a whole number as index, or inside an array an expression in j";
            return Err(index.expected(what));
        };

        let known = self.indices.entry(index.text().to_owned()).or_default();
        known.insert(j, whole.into());
        Ok(whole.into())
    }
}

/// The value of arithmetic on numbers and `j`, if no part of it is long.
fn index_value(tree: &Expression, j: Option<i64>) -> Option<Rational> {
    let short = |value: Rational| {
        let bits = value.numer().bits().max(value.denom().bits());
        (bits <= MAX_INDEX_BITS).then_some(value)
    };
    let operands = tree.operands().into_iter().map(|part| index_value(part, j));
    let mut operands = operands.collect::<Option<Vec<_>>>()?.into_iter();
    let first = operands.next();

    match &tree.node {
        Node::Number(value) => short(value.clone()),
        Node::Name(name) if name.eq_ignore_ascii_case("j") => {
            Some(Rational::from_integer(j?.into()))
        }
        Node::Negation(_) => Some(-first?),
        Node::Reciprocal(_) => first.filter(|x| !x.is_zero()).map(|x| x.recip()),
        Node::Sum(_) => operands.try_fold(first?, |sum, term| short(sum + term)),
        Node::Product(_) => operands.try_fold(first?, |product, factor| short(product * factor)),
        Node::Power { .. } => {
            let exponent = to_f64(&operands.next().filter(Rational::is_integer)?);
            let is_small = (0.0..=1000.0).contains(&exponent);
            short(first.filter(|_| is_small)?.pow(exponent as i32))
        }
        Node::Name(_) | Node::Call { .. } => None,
    }
}
