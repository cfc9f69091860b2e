//! Recursive descent, with one function for each level of precedence.

use std::ops::Range;

use super::{
    CONDITIONAL, Expression, Grammar, MAX_NESTING, Node, ParseError, ParseErrorKind, SUMMATION,
    SUMMATION_INDEX, SUPERSCRIPTS, leading_name,
};
use crate::parse_rational;

const PLUS_OR_MINUS: [char; 4] = ['+', '-', '−', '–'];
const MINUS: [&str; 3] = ["-", "−", "–"];
const TIMES: [&str; 5] = ["*", "·", "⋅", "×", "∗"];
const RAISED_TO: [&str; 2] = ["^", "**"];
/// Each comes before any that it starts with.
const COMPARISONS: [&str; 6] = ["<=", ">=", "==", "!=", "<", ">"];

pub(super) fn parse(grammar: Grammar, text: &str, span: Range<usize>) -> Parsed {
    let mut parser = Parser {
        grammar,
        text: &text[..span.end],
        at: span.start,
        depth: 0,
        links: 0,
    };
    let expression = parser.expression()?;

    if !parser.rest().is_empty() {
        return Err(parser.expected("an operator or the end"));
    }
    Ok(expression)
}

struct Parser<'a> {
    grammar: Grammar,
    text: &'a str,
    at: usize,
    depth: usize,
    /// The operators so far that continued a chain such as `a & b & c`. Each deepens the tree.
    links: usize,
}

type Parsed = Result<Expression, ParseError>;

/// Where a term stands in its sum.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    First,
    Later,
}

const TOO_DEEP: ParseErrorKind = ParseErrorKind::Limit {
    what: "levels of nesting",
    limit: MAX_NESTING,
};

/// Moving through the text.
impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
    }

    fn start(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    /// Passes the first of these tokens that comes next, and returns it.
    fn take(&mut self, tokens: &[&'static str]) -> Option<&'static str> {
        let rest = self.rest();
        let token = tokens.iter().find(|token| rest.starts_with(**token))?;
        self.at = self.start() + token.len();
        Some(token)
    }

    fn eat(&mut self, tokens: &[&'static str]) -> bool {
        self.take(tokens).is_some()
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = leading_name(self.rest()).eq_ignore_ascii_case(word);
        if found {
            self.at = self.start() + word.len();
        }
        found
    }

    /// Passes an operator of logic, if the grammar puts those among the operators of arithmetic.
    fn take_among_arithmetic(&mut self, operators: &[&'static str]) -> Option<&'static str> {
        match self.grammar {
            Grammar::Model | Grammar::Xppaut => self.take(operators),
            Grammar::Algebra | Grammar::Textbook => None,
        }
    }

    fn fault(&self, kind: ParseErrorKind) -> ParseError {
        let width = self.rest().chars().next().map_or(0, char::len_utf8);
        ParseError::new(kind, self.start()..self.start() + width)
    }

    fn expected(&self, what: &'static str) -> ParseError {
        self.fault(ParseErrorKind::Expected(what))
    }

    /// Counts an operator whose left operand ends a chain of `length` operators.
    fn link(&mut self, length: &mut usize) -> Result<(), ParseError> {
        self.links += usize::from(*length > 0);
        *length += 1;

        if self.links > MAX_NESTING {
            return Err(self.fault(TOO_DEEP));
        }
        Ok(())
    }
}

/// Making nodes that end where the parser stands.
impl Parser<'_> {
    fn close(&self, start: usize, node: Node) -> Expression {
        Expression {
            node,
            span: start..self.at,
        }
    }

    fn call(&self, start: usize, function: &str, arguments: Vec<Expression>) -> Expression {
        let node = Node::Call {
            function: function.to_owned(),
            arguments,
        };
        self.close(start, node)
    }

    fn raise(&self, start: usize, base: Expression, exponent: Expression) -> Expression {
        let node = Node::Power {
            base: Box::new(base),
            exponent: Box::new(exponent),
        };
        self.close(start, node)
    }
}

/// One part by itself, or a node of several.
fn join(start: usize, mut parts: Vec<Expression>, node: fn(Vec<Expression>) -> Node) -> Expression {
    if parts.len() == 1 {
        return parts.remove(0);
    }

    let end = parts.last().map_or(start, |last| last.span.end);
    Expression {
        node: node(parts),
        span: start..end,
    }
}

fn is_coefficient(node: &Node) -> bool {
    match node {
        Node::Negation(inner) => matches!(inner.node, Node::Number(_)),
        _ => matches!(node, Node::Number(_)),
    }
}

/// The levels of precedence, from the loosest.
impl Parser<'_> {
    fn expression(&mut self) -> Parsed {
        match self.grammar {
            Grammar::Textbook => self.logic(&[&["|"], &["&"], &COMPARISONS]),
            _ => self.sum(),
        }
    }

    fn logic(&mut self, levels: &[&[&'static str]]) -> Parsed {
        let Some((operators, tighter)) = levels.split_first() else {
            return self.sum();
        };

        let start = self.start();
        let mut left = self.logic(tighter)?;
        let mut chain = 0;
        while let Some(operator) = self.take(operators) {
            self.link(&mut chain)?;
            let right = self.logic(tighter)?;
            left = self.call(start, operator, vec![left, right]);
        }
        Ok(left)
    }

    fn sum(&mut self) -> Parsed {
        let start = self.start();
        let mut terms = vec![self.product(Position::First)?];
        let mut chain = 0;

        loop {
            if self.rest().starts_with(PLUS_OR_MINUS) {
                terms.push(self.product(Position::Later)?);
            } else if let Some(or) = self.take_among_arithmetic(&["|"]) {
                self.link(&mut chain)?;
                let left = join(start, terms, Node::Sum);
                let right = self.product(Position::First)?;
                terms = vec![self.call(start, or, vec![left, right])];
            } else {
                return Ok(join(start, terms, Node::Sum));
            }
        }
    }

    fn product(&mut self, position: Position) -> Parsed {
        let start = self.start();
        let is_subtracted = position == Position::Later && !self.rest().starts_with('+');
        let mut factors = vec![self.signed(Self::power)?];
        let mut chain = 0;

        loop {
            let here = self.start();
            let last = &factors[factors.len() - 1].node;
            if self.eat(&TIMES) || self.multiplies_silently(last)? {
                factors.push(self.signed(Self::power)?);
            } else if self.eat(&["/"]) {
                let divisor = self.signed(Self::power)?;
                factors.push(self.close(here, Node::Reciprocal(Box::new(divisor))));
            } else if let Some(and) = self.take_among_arithmetic(&["&"]) {
                self.link(&mut chain)?;
                let left = join(start, factors, Node::Product);
                let right = self.signed(Self::power)?;
                factors = vec![self.call(start, and, vec![left, right])];
            } else {
                break;
            }
        }

        // The minus of `a - b*c` goes with `b`. That of `a - b&c` is lost in the `&`, which asks
        // only whether `-b` is zero, so it is put back.
        let product = join(start, factors, Node::Product);
        if is_subtracted && chain > 0 {
            return Ok(self.close(start, Node::Negation(Box::new(product))));
        }
        Ok(product)
    }

    /// Whether a factor follows with no operator, as in `2x`, `(a + b)x` and `x²y`.
    fn multiplies_silently(&self, last: &Node) -> Result<bool, ParseError> {
        let operand_follows = self.rest().starts_with('(') || !leading_name(self.rest()).is_empty();
        if !operand_follows {
            return Ok(false);
        }
        if matches!(last, Node::Reciprocal(_)) {
            let kind = ParseErrorKind::Ambiguous("write 1/2*x or 1/(2*x), not 1/2x");
            return Err(self.fault(kind));
        }

        let is_closed = self.text[..self.at].ends_with(|c| c == ')' || SUPERSCRIPTS.contains(c));
        Ok(is_closed || is_coefficient(last))
    }

    /// Any number of signs, and then what `operand` reads.
    fn signed(&mut self, operand: fn(&mut Self) -> Parsed) -> Parsed {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.fault(TOO_DEEP));
        }

        let start = self.start();
        let result = if self.eat(&MINUS) {
            let inner = self.signed(operand)?;
            self.close(start, Node::Negation(Box::new(inner)))
        } else if self.eat(&["+"]) {
            self.signed(operand)?
        } else if self.eat_bare_not() {
            let inner = self.signed(operand)?;
            self.call(start, "not", vec![inner])
        } else {
            operand(self)?
        };

        self.depth -= 1;
        Ok(result)
    }

    /// Passes the `not` of `not a`. With brackets it is a call like any other.
    fn eat_bare_not(&mut self) -> bool {
        let after = self.rest().get("not".len()..).unwrap_or_default();
        let operand_follows = after.trim_start().starts_with(char::is_alphanumeric);
        self.grammar != Grammar::Algebra && operand_follows && self.eat_word("not")
    }

    /// Powers and comparisons, which XPPAUT takes from left to right.
    fn power(&mut self) -> Parsed {
        let start = self.start();
        let mut left = self.atom()?;
        let mut chain = 0;
        let mut may_raise = true;

        loop {
            if let Some(comparison) = self.take_among_arithmetic(&COMPARISONS) {
                self.link(&mut chain)?;
                let right = self.signed(Self::atom)?;
                left = self.compare(start, comparison, left, right);
                may_raise = true;
            } else if may_raise && let Some(exponent) = self.exponent()? {
                self.link(&mut chain)?;
                left = self.raise(start, left, exponent);
                may_raise = self.grammar == Grammar::Xppaut;
            } else {
                return Ok(left);
            }
        }
    }

    /// XPPAUT's `not` binds more loosely than a comparison, even with brackets after it.
    fn compare(&self, start: usize, how: &str, left: Expression, right: Expression) -> Expression {
        let is_bracketed = self.text[left.span.clone()].starts_with('(');
        match left.node {
            Node::Call {
                function,
                mut arguments,
            } if function.eq_ignore_ascii_case("not") && !is_bracketed => {
                arguments.push(right);
                let comparison = self.call(start, how, arguments);
                self.call(start, &function, vec![comparison])
            }
            _ => self.call(start, how, vec![left, right]),
        }
    }

    /// Powers alone, grouped from the right.
    fn tower(&mut self) -> Parsed {
        let start = self.start();
        let base = self.atom()?;
        match self.exponent()? {
            Some(exponent) => Ok(self.raise(start, base, exponent)),
            None => Ok(base),
        }
    }

    fn exponent(&mut self) -> Result<Option<Expression>, ParseError> {
        let mut digits = String::new();
        let mut length = 0;
        for c in self.rest().chars() {
            let Some(digit) = SUPERSCRIPTS.chars().position(|raised| raised == c) else {
                break;
            };
            digits += &digit.to_string();
            length += c.len_utf8();
        }
        if length > 0 {
            return self.number(&digits, length).map(Some);
        }

        if !self.eat(&RAISED_TO) {
            return Ok(None);
        }
        match self.grammar {
            Grammar::Xppaut => self.signed(Self::atom).map(Some),
            _ => self.signed(Self::tower).map(Some),
        }
    }

    fn atom(&mut self) -> Parsed {
        let start = self.start();
        let rest = self.rest();

        if rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let digits = leading_number(rest);
            return self.number(digits, digits.len());
        }

        let name = leading_name(rest);
        if !name.is_empty() {
            self.at = start + name.len();
            return self.after_name(start, name);
        }

        if !self.rest().starts_with('(') {
            return Err(self.expected("a number, a name or `(`"));
        }
        self.bracketed()
    }

    fn number(&mut self, digits: &str, length: usize) -> Parsed {
        let start = self.start();
        self.at = start + length;

        let Some(value) = parse_rational(digits) else {
            let kind = ParseErrorKind::Expected("a number with at most 10000 digits");
            return Err(ParseError::new(kind, start..self.at));
        };
        Ok(self.close(start, Node::Number(value)))
    }

    fn after_name(&mut self, start: usize, name: &str) -> Parsed {
        let is_keyword =
            |keyword| self.grammar != Grammar::Algebra && name.eq_ignore_ascii_case(keyword);
        let may_be_conditional = is_keyword("if");
        let may_be_summation = is_keyword("sum");

        let mut primed = name.to_owned();
        while self.grammar != Grammar::Algebra && self.eat(&["'"]) {
            primed.push('\'');
        }
        if primed.eq_ignore_ascii_case(SUMMATION_INDEX) {
            primed.make_ascii_lowercase();
        }
        if primed != name {
            return Ok(self.close(start, Node::Name(primed)));
        }
        if !self.eat(&["("]) {
            return Ok(self.close(start, Node::Name(name.to_owned())));
        }

        let mut arguments = vec![self.expression()?];
        while self.eat(&[","]) {
            arguments.push(self.expression()?);
        }
        self.closing_bracket()?;

        if may_be_conditional && arguments.len() == 1 && self.eat_word("then") {
            arguments.push(self.bracketed()?);
            if !self.eat_word("else") {
                return Err(self.expected("`else`"));
            }
            arguments.push(self.bracketed()?);
            return Ok(self.call(start, CONDITIONAL, arguments));
        }
        if may_be_summation && arguments.len() == 2 && self.eat_word("of") {
            arguments.push(self.bracketed()?);
            return Ok(self.call(start, SUMMATION, arguments));
        }
        Ok(self.call(start, name, arguments))
    }

    fn bracketed(&mut self) -> Parsed {
        let start = self.start();
        if !self.eat(&["("]) {
            return Err(self.expected("`(`"));
        }

        let inner = self.expression()?;
        self.closing_bracket()?;
        Ok(self.close(start, inner.node))
    }

    fn closing_bracket(&mut self) -> Result<(), ParseError> {
        if !self.eat(&[")"]) {
            return Err(self.expected("`)`"));
        }
        Ok(())
    }
}

/// The digits and points at the start of `text`, with an exponent if one follows.
fn leading_number(text: &str) -> &str {
    let mut tail = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');

    if let Some(exponent) = tail.strip_prefix(['e', 'E']) {
        let digits = exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent);
        if digits.starts_with(|c: char| c.is_ascii_digit()) {
            tail = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        }
    }
    &text[..text.len() - tail.len()]
}
