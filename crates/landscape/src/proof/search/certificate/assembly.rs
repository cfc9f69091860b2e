//! From solutions of a template to the evidence of one step.

use blowup_compactify::StateIndex;
use blowup_poly::{Monomial, Polynomial, Rational, Term, integer_gcd, ratio};
use num_traits::{One, Zero};

use crate::proof::evidence::{
    Dissipation, GrowthStep, Mean, Positive, QuadraticForm, StatePower, Tie, Top,
};
use crate::proof::search::ansatz::lift::Symbolic;
use crate::proof::search::ansatz::shapes::Shape;
use crate::proof::search::ansatz::template::{Part, Role, Template};

/// The step whose coefficients are the sum of these solutions. Each gives a summand of its own.
pub(super) fn assemble(
    shape: &Shape,
    template: &Template,
    solutions: &[Symbolic],
    ties: &[Tie],
) -> GrowthStep {
    let mut coefficients = vec![Positive::default(); template.atoms.len()];
    for solution in solutions {
        for (&atom, value) in solution.iter().filter(|entry| !entry.1.is_zero()) {
            coefficients[atom].summands.push(value.clone());
        }
    }

    let mut of_powers = Vec::new();
    let mut lower = Vec::new();
    let mut function_form = empty_form(&template.function_basis);
    let mut dissipation_form = empty_form(&template.dissipation_basis);
    let mut dissipation = Dissipation::default();

    for (atom, mut coefficient) in template.atoms.iter().zip(coefficients) {
        if coefficient.summands.len() > 1
            && coefficient.summands.iter().all(Polynomial::is_constant)
        {
            coefficient.summands = vec![coefficient.sum()];
        }
        match &atom.role {
            Role::Power => of_powers.push(coefficient),
            Role::Gram { part, row, column } => {
                let form = match part {
                    Part::Function => &mut function_form,
                    Part::Dissipation => &mut dissipation_form,
                };
                form.gram[*row][*column] = coefficient.sum();
            }
            _ if coefficient.summands.is_empty() => {}
            Role::Lower => lower.push(coefficient.sum() * &atom.polynomial),
            Role::Mean(mean) => dissipation.means.push(Mean {
                coefficient,
                ..mean.clone()
            }),
            Role::Dissipative(monomial) => dissipation.monomials.push(Term {
                monomial: monomial.clone(),
                coefficient,
            }),
        }
    }
    dissipation.form = Some(dissipation_form).filter(|form| !form.basis.is_empty());

    let power = |(&state, &exponent): (&usize, &u32)| StatePower {
        state: StateIndex::new(state),
        exponent,
    };
    GrowthStep {
        powers: shape.exponents.iter().map(power).collect(),
        top: if shape.has_gram_matrix() {
            Top::Form(function_form)
        } else {
            Top::Powers(of_powers)
        },
        lower: lower.into_iter().sum(),
        dissipation,
        ties: ties.to_vec(),
    }
}

fn empty_form(basis: &[Monomial]) -> QuadraticForm {
    QuadraticForm {
        basis: basis.to_vec(),
        gram: (1..=basis.len())
            .map(|length| vec![Polynomial::zero(); length])
            .collect(),
    }
}

/// The positive multiple of a solution in which `V` has the smallest whole coefficients.
pub(super) fn in_lowest_terms(template: &Template, solution: Symbolic) -> Symbolic {
    let mut numerator = Zero::zero();
    let mut denominator = One::one();
    for (_, value) in solution
        .iter()
        .filter(|entry| template.atoms[*entry.0].is_in_function())
    {
        for coefficient in value.numerators() {
            numerator = integer_gcd(&numerator, coefficient);
        }
        denominator =
            value.denominator() / integer_gcd(&denominator, value.denominator()) * denominator;
    }

    if numerator.is_zero() {
        return solution;
    }
    scaled(&solution, &ratio(&denominator, &numerator))
}

pub(super) fn scaled(solution: &Symbolic, factor: &Rational) -> Symbolic {
    solution
        .iter()
        .map(|(&atom, value)| (atom, value.scale(factor)))
        .collect()
}
