//! Writes an expression as a formula of a model file. Each node learns the bytes that it covers.
//!
//! Conditions and towers of powers get all their brackets, so no grammar reads them in another way.

use blowup_poly::expression::{CONDITIONAL, Expression, Node, SUMMATION, leading_name};
use blowup_poly::{Integer, Rational};
use num_traits::{One, Signed, Zero};

/// A number is written with an exponent if it would else need more zeros than this.
const MAX_ZEROS: i64 = 5;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cohesion {
    Condition,
    Sum,
    Product,
    Power,
    Atom,
}

fn cohesion(node: &Node) -> Cohesion {
    match node {
        Node::Number(value) if value.is_negative() => Cohesion::Sum,
        Node::Number(value) if decimal(value).is_none() => Cohesion::Product,
        Node::Number(_) | Node::Name(_) => Cohesion::Atom,
        Node::Sum(_) | Node::Negation(_) => Cohesion::Sum,
        Node::Product(factors) if starts_with_minus(factors) => Cohesion::Sum,
        Node::Product(_) | Node::Reciprocal(_) => Cohesion::Product,
        Node::Power { .. } => Cohesion::Power,
        Node::Call { function, .. } if is_operator(function) => Cohesion::Condition,
        Node::Call { function, .. } if function.eq_ignore_ascii_case("not") => Cohesion::Condition,
        Node::Call { .. } => Cohesion::Atom,
    }
}

fn is_operator(function: &str) -> bool {
    leading_name(function).is_empty()
}

/// Appends the expression to the text.
pub(crate) fn write_formula(tree: &mut Expression, text: &mut String) {
    let start = text.len();
    match &mut tree.node {
        Node::Number(value) => *text += &number(value),
        Node::Name(name) => *text += name,
        Node::Negation(operand) => write_after("-", operand, Cohesion::Product, text),
        Node::Reciprocal(operand) => write_after("1/", operand, Cohesion::Power, text),
        Node::Sum(terms) => write_sum(terms, text),
        Node::Product(factors) => write_product("-", factors, text),
        Node::Power { base, exponent } => {
            write_after("", base, Cohesion::Atom, text);
            write_after("^", exponent, Cohesion::Atom, text);
        }
        Node::Call {
            function,
            arguments,
        } => write_call(function, arguments, text),
    }
    tree.span = start..text.len();
}

/// Appends an operator and an operand, in brackets unless it is as tight as it must be.
fn write_after(operator: &str, operand: &mut Expression, least: Cohesion, text: &mut String) {
    let needs_brackets = cohesion(&operand.node) < least;

    *text += operator;
    *text += if needs_brackets { "(" } else { "" };
    write_formula(operand, text);
    *text += if needs_brackets { ")" } else { "" };
}

fn write_sum(terms: &mut [Expression], text: &mut String) {
    for (position, term) in terms.iter_mut().enumerate() {
        let start = text.len();
        match &mut term.node {
            _ if position == 0 => write_after("", term, Cohesion::Sum, text),
            Node::Negation(operand) => {
                write_after(" - ", operand, Cohesion::Product, text);
                term.span = start + 1..text.len();
            }
            Node::Product(factors) if starts_with_minus(factors) => {
                // The parser gives the minus of `a - b*c` to `b`.
                write_product(" - ", factors, text);
                term.span = start + 1..text.len();
            }
            _ => write_after(" + ", term, Cohesion::Product, text),
        }
    }
}

fn starts_with_minus(factors: &[Expression]) -> bool {
    let first = factors.first().map(|factor| &factor.node);
    matches!(first, Some(Node::Negation(_)))
}

/// `minus` is how to write the sign of the first factor, if it has one.
fn write_product(minus: &str, factors: &mut [Expression], text: &mut String) {
    for (position, factor) in factors.iter_mut().enumerate() {
        let start = text.len();
        match &mut factor.node {
            Node::Negation(operand) if position == 0 => {
                write_after(minus, operand, Cohesion::Product, text);
                factor.span = start..text.len();
            }
            _ if position == 0 => write_after("", factor, Cohesion::Product, text),
            Node::Reciprocal(divisor) => {
                write_after("/", divisor, Cohesion::Power, text);
                factor.span = start..text.len();
            }
            _ => write_after("*", factor, Cohesion::Power, text),
        }
    }
}

fn write_call(function: &str, arguments: &mut [Expression], text: &mut String) {
    if let [left, right] = arguments
        && is_operator(function)
    {
        write_after("", left, Cohesion::Atom, text);
        write_after(function, right, Cohesion::Atom, text);
        return;
    }

    let openings: &[&str] = match function {
        CONDITIONAL => &["if(", ")then(", ")else("],
        SUMMATION => &["sum(", ", ", ")of("],
        _ => &[function],
    };
    for (position, argument) in arguments.iter_mut().enumerate() {
        *text += openings.get(position).unwrap_or(&", ");
        if position == 0 && openings.len() == 1 {
            text.push('(');
        }
        write_formula(argument, text);
    }
    text.push(')');
}

/// A number as a decimal if it is one, and else as a fraction.
pub(super) fn number(value: &Rational) -> String {
    let sign = if value.is_negative() { "-" } else { "" };
    match decimal(&value.abs()) {
        Some(digits) => format!("{sign}{digits}"),
        None => value.to_string(),
    }
}

fn decimal(value: &Rational) -> Option<String> {
    if value.is_zero() {
        return Some("0".to_owned());
    }

    // A denominator 2^a 5^b divides 10^n for each n from its length in bits on.
    let places = value.denom().bits() as u32 - u32::from(value.denom().is_one());
    let scaled = value * Rational::from_integer(Integer::from(10).pow(places));
    let digits = scaled.is_integer().then(|| scaled.numer().to_string())?;

    let significant = digits.trim_end_matches('0');
    let length = significant.len() as i64;
    let point = digits.len() as i64 - i64::from(places);
    let zeros = |count: i64| "0".repeat(count as usize);

    Some(if point < -MAX_ZEROS || point > length + MAX_ZEROS {
        let (first, rest) = significant.split_at(1);
        let dot = if rest.is_empty() { "" } else { "." };
        format!("{first}{dot}{rest}e{}", point - 1)
    } else if point <= 0 {
        format!("0.{}{significant}", zeros(-point))
    } else if point >= length {
        format!("{significant}{}", zeros(point - length))
    } else {
        let (whole, fraction) = significant.split_at(point as usize);
        format!("{whole}.{fraction}")
    })
}
