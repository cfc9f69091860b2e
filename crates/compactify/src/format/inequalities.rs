//! The list of a `domain`: inequalities, and chains of them such as `0 <= x <= 1`.

use blowup_poly::{ParseErrorKind, parse_rational};
use num_traits::Zero;

use super::formula;
use super::piece::Piece;
use crate::declarations::{Conditions, Inequality, Restriction};
use crate::error::ModelError;
use crate::system::SignCondition;

/// Each with the sign that it gives its left side minus its right. Each comes before any that it
/// starts with.
const RELATIONS: [(&str, SignCondition); 6] = [
    (">=", SignCondition::NonNegative),
    ("≥", SignCondition::NonNegative),
    ("<=", SignCondition::NonPositive),
    ("≤", SignCondition::NonPositive),
    (">", SignCondition::Positive),
    ("<", SignCondition::Negative),
];

/// Sides with a relation between each two.
struct Chain {
    sides: Vec<Piece>,
    relations: Vec<SignCondition>,
}

/// Adds the conditions of `x > 0, 0 <= y <= 1`.
pub(super) fn add_conditions(list: &Piece, domain: &mut Conditions) -> Result<(), ModelError> {
    for item in list.unbracketed().items() {
        let chain = Chain::of(&item.unbracketed())?;
        for (sides, &relation) in chain.sides.windows(2).zip(&chain.relations) {
            add_link(&sides[0], relation, &sides[1], domain)?;
        }
    }
    Ok(())
}

impl Chain {
    fn of(item: &Piece) -> Result<Self, ModelError> {
        let mut sides = Vec::new();
        let mut relations = Vec::new();
        let mut depth = 0;
        let mut start = 0;

        for (at, c) in item.text().char_indices() {
            depth += i32::from(c == '(') - i32::from(c == ')');
            let starts_here = |(symbol, _): &&(&str, _)| item.text()[at..].starts_with(symbol);
            if let Some((symbol, relation)) = RELATIONS.iter().find(starts_here)
                && depth == 0
            {
                sides.push(item.slice(start, at));
                relations.push(*relation);
                start = at + symbol.len();
            }
        }
        sides.push(item.after(start));

        let Some(first) = relations.first() else {
            return Err(item.expected("an inequality, such as x > 0, 0 <= y <= 1 or s + i <= n"));
        };
        if let Some(side) = sides[1..relations.len()].iter().find(|s| lacks_a_comma(s)) {
            let why = "write a comma between inequalities, or a `*` between factors";
            return Err(side.error(ParseErrorKind::Ambiguous(why)));
        }
        if relations.iter().any(|other| other.sign() != first.sign()) {
            return Err(item.expected("a chain that runs one way, such as 0 <= x <= 1"));
        }
        Ok(Self { sides, relations })
    }
}

/// The middle of `x >= 0 y >= 0` would be read as a product.
fn lacks_a_comma(side: &Piece) -> bool {
    let is_operand = |c: char| c.is_alphanumeric() || "_.'()".contains(c);
    let words: Vec<&str> = side.text().split_whitespace().collect();

    words.windows(2).any(|pair| {
        let ends = pair[0].ends_with(is_operand) && !pair[0].ends_with('(');
        ends && pair[1].starts_with(is_operand) && !pair[1].starts_with(')')
    })
}

fn add_link(
    left: &Piece,
    relation: SignCondition,
    right: &Piece,
    domain: &mut Conditions,
) -> Result<(), ModelError> {
    let place = left.place.at(left.place.span.start..right.place.span.end);
    let sign = |name: &Piece, bound: &Piece, condition| {
        parse_rational(bound.text()).filter(Zero::is_zero)?;
        Some(Restriction {
            state: name.unbracketed().word_with_primes().ok()?,
            condition,
            place: place.clone(),
        })
    };

    match sign(left, right, relation).or_else(|| sign(right, left, relation.opposite())) {
        Some(restriction) => domain.signs.push(restriction),
        None => {
            let sides = [formula::parse(left)?, formula::parse(right)?];
            domain
                .inequalities
                .push(Inequality::new(sides, relation, place));
        }
    }
    Ok(())
}
