//! A model on a page: its equations, its domain and its parameters.

use std::ops::Range;

use blowup_compactify::{Model, SignCondition, TermKind};
use blowup_poly::{Polynomial, Rational, Variables};

use super::{Block, Span, and_more, math, text};

/// So many equations are shown.
const LISTED_EQUATIONS: usize = 100;

pub(super) fn name(names: &Variables, variable: usize) -> String {
    names.latex(&Polynomial::variable(variable)).to_string()
}

/// The section on the model, with the values of the swept parameters if they have any.
pub(super) fn describe(model: &Model, point: Option<&[Rational]>) -> Vec<Block> {
    let rates = model.rates();
    let names = with_short_terms(model);
    let coefficients = rates.dimension()..rates.first_term();
    let latex = |polynomial: &Polynomial| coefficients_first(polynomial, &names, &coefficients);

    let mut items = Vec::new();
    for (state, rate) in rates.field().iter().enumerate().take(LISTED_EQUATIONS) {
        let right = match rates.time_scale().as_constant() {
            Some(_) => latex(rate),
            None => format!("\\frac{{{}}}{{{}}}", latex(rate), latex(rates.time_scale())),
        };
        items.push(vec![math(format!(
            "{{{}}}' = {right}",
            name(&names, state)
        ))]);
    }
    items.extend(and_more(rates.dimension().saturating_sub(LISTED_EQUATIONS)));

    for (variable, term) in (rates.first_term()..)
        .zip(rates.terms())
        .take(LISTED_EQUATIONS)
    {
        let left = name(&names, variable);
        items.push(match term.kind() {
            TermKind::Reciprocal(denominator) => {
                vec![math(format!(
                    "{left} = \\frac{{1}}{{{}}}",
                    latex(denominator)
                ))]
            }
            _ => vec![math(left), text(format!(" stands for {}", term.text()))],
        });
    }

    let mut blocks = vec![Block::Heading("Model"), Block::List(items)];
    blocks.push(Block::Paragraph(domain(model, &names)));
    blocks.extend(parameters(model, &names, point).map(Block::Paragraph));
    blocks
}

/// The polynomial in LaTeX, with these variables at the front of each term.
fn coefficients_first(polynomial: &Polynomial, names: &Variables, front: &Range<usize>) -> String {
    let mut reordered = names.names().to_vec();
    reordered[..front.end].rotate_left(front.start);
    let reordered: Variables = reordered.iter().collect();

    let moved = polynomial.rename(|variable| match variable {
        state if state < front.start => state + front.len(),
        coefficient if coefficient < front.end => coefficient - front.start,
        term => term,
    });
    reordered.latex(&moved).to_string()
}

/// The model's names, and a short one for each term.
fn with_short_terms(model: &Model) -> Variables {
    let all = model.all_variables();
    let mut names: Variables = all.names()[..model.rates().first_term()].iter().collect();

    let mut number = 0;
    while names.names().len() < all.names().len() {
        number += 1;
        if names.index(&format!("r_{number}")).is_none() {
            names.insert(&format!("r{number}"));
        }
    }
    names
}

fn relation(condition: SignCondition) -> &'static str {
    match condition {
        SignCondition::Positive => "> 0",
        SignCondition::NonNegative => "\\ge 0",
        SignCondition::Negative => "< 0",
        SignCondition::NonPositive => "\\le 0",
    }
}

fn domain(model: &Model, names: &Variables) -> Vec<Span> {
    let rates = model.rates();
    let mut conditions = Vec::new();

    for (state, condition) in rates.domain().iter().enumerate() {
        conditions.extend(condition.map(|c| format!("{} {}", name(names, state), relation(c))));
    }
    for inequality in rates.inequalities() {
        let sign = if inequality.is_strict() { ">" } else { "\\ge" };
        conditions.push(format!("{} {sign} 0", names.latex(inequality.polynomial())));
    }
    conditions.extend(
        rates
            .constraints()
            .iter()
            .map(|h| format!("{} = 0", names.latex(h))),
    );

    if conditions.is_empty() {
        return vec![text("The domain is the whole space.")];
    }
    sentence("The domain is ", conditions)
}

fn parameters(model: &Model, names: &Variables, point: Option<&[Rational]>) -> Option<Vec<Span>> {
    let mut each = Vec::new();
    for (place, axis) in model.axes().iter().enumerate() {
        let own = name(names, model.states().len() + place);
        each.push(match (point, axis.sign()) {
            (Some(point), _) => format!("{own} = {}", point[place]),
            (None, Some(condition)) => format!("{own} {}", relation(condition)),
            (None, None) => own,
        });
    }
    (!each.is_empty()).then(|| sentence("The parameters are ", each))
}

fn sentence(opening: &str, formulas: Vec<String>) -> Vec<Span> {
    let mut spans = vec![text(opening)];
    for formula in formulas {
        spans.extend([math(formula), text(", ")]);
    }
    spans.pop();
    spans.push(text("."));
    spans
}
