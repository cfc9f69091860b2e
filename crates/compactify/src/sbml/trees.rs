//! Makes expressions that no text stands behind. Sums and products are kept flat.

use blowup_poly::Rational;
use blowup_poly::expression::{Expression, Node};
use num_traits::Signed;

pub(super) fn name(text: &str) -> Expression {
    Node::Name(text.to_owned()).into()
}

pub(super) fn number(value: Rational) -> Expression {
    let size = Node::Number(value.abs()).into();
    if value.is_negative() {
        return negative(size);
    }
    size
}

pub(super) fn whole(value: i64) -> Expression {
    number(Rational::from_integer(value.into()))
}

pub(super) fn negative(operand: Expression) -> Expression {
    Node::Negation(Box::new(operand)).into()
}

pub(super) fn sum(terms: impl IntoIterator<Item = Expression>) -> Expression {
    let mut flat = Vec::new();
    for term in terms {
        match term.node {
            Node::Sum(inner) => flat.extend(inner),
            _ => flat.push(term),
        }
    }

    match flat.len() {
        0 => whole(0),
        1 => flat.remove(0),
        _ => Node::Sum(flat).into(),
    }
}

pub(super) fn difference(left: Expression, right: Expression) -> Expression {
    sum([left, negative(right)])
}

pub(super) fn product(factors: impl IntoIterator<Item = Expression>) -> Expression {
    let mut flat = Vec::new();
    for factor in factors {
        match factor.node {
            Node::Product(inner) => flat.extend(inner),
            _ => flat.push(factor),
        }
    }

    match flat.len() {
        0 => whole(1),
        1 => flat.remove(0),
        _ => Node::Product(flat).into(),
    }
}

pub(super) fn quotient(numerator: Expression, denominator: Expression) -> Expression {
    product([numerator, Node::Reciprocal(Box::new(denominator)).into()])
}

pub(super) fn power(base: Expression, exponent: Expression) -> Expression {
    let node = Node::Power {
        base: Box::new(base),
        exponent: Box::new(exponent),
    };
    node.into()
}

pub(super) fn call(function: &str, arguments: Vec<Expression>) -> Expression {
    let node = Node::Call {
        function: function.to_owned(),
        arguments,
    };
    node.into()
}

pub(super) fn depth(tree: &Expression) -> usize {
    1 + tree.operands().into_iter().map(depth).max().unwrap_or(0)
}

pub(super) fn size(tree: &Expression) -> usize {
    1 + tree.operands().into_iter().map(size).sum::<usize>()
}
