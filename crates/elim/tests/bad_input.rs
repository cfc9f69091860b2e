//! Wrong arguments give an error, and degenerate ones an answer.

use std::time::Duration;

use blowup_elim::*;
use blowup_poly::{Budget, InputError, Interrupted, MonomialOrder, Polynomial, Variables};

fn parse(text: &str) -> Vec<Polynomial> {
    let lines = text.replace(';', "\n");
    Variables::from_iter(["x", "y", "z"])
        .parse_lines(&lines)
        .unwrap()
}

fn refusal(cause: InputError) -> Option<Interrupted> {
    Some(Interrupted::Input(cause))
}

#[test]
fn a_system_with_too_many_variables_is_refused() {
    let budget = Budget::unlimited();
    let expected = refusal(InputError::TooManyVariables);

    for system in ["x^2 - y; y^2 - 2", "x - y", "1; z"].map(parse) {
        assert_eq!(shape(&system, 1, &budget).err(), expected);
        assert_eq!(finite(Quotient::new(&system, 1, &budget)).err(), expected);
        assert_eq!(finite(real_solutions(&system, 1, &budget)).err(), expected);
        assert_eq!(
            zeros_of_fraction(1, &system, &budget, |_, x| Some(x[0])).err(),
            expected
        );
    }

    for equation in ["x^2 - 2", "x - 2"] {
        let solutions = real_solutions(&parse(equation), 1, &budget).unwrap();
        assert_eq!(
            solutions[0].sign_within(&parse("y")[0], &budget).err(),
            expected
        );
    }
}

#[test]
fn forms_and_indices_are_checked() {
    let budget = Budget::unlimited();

    for forms in ["", "x + 1; y", "z; x", "x^2 + y; x*y"].map(parse) {
        let expected = refusal(InputError::NotHomogeneous);
        assert_eq!(multivariate_resultant(&forms, &budget).err(), expected);
        assert_eq!(resultant_vanishes(&forms, &budget).err(), expected);
    }

    let pair = parse("x^2 - y; x^3 - 2");
    for [variable, index] in [[0, 2], [0, usize::MAX], [1, 0], [usize::MAX, 0]] {
        let outcome = subresultant(&pair[0], &pair[1], variable, index, &budget);
        assert_eq!(outcome.err(), refusal(InputError::Index));
    }
}

#[test]
fn systems_with_no_unknowns_or_no_equations_have_their_true_shapes() {
    let budget = Budget::unlimited();
    let count =
        |text, variables| real_solutions(&parse(text), variables, &budget).map(|all| all.len());

    assert_eq!(count("", 0), Ok(1));
    assert_eq!(count("0", 0), Ok(1));
    assert_eq!(count("3", 0), Ok(0));
    assert_eq!(count("", usize::MAX), Err(Error::Continuum));
    assert_eq!(shape(&[], 0, &budget), Ok(Shape::Finite(1)));
    assert_eq!(
        shape(&parse("0"), 1, &budget),
        Ok(Shape::Continuum { free: 0 })
    );
    assert_eq!(
        Quotient::new(&[], 0, &budget).unwrap().distinct_solutions(),
        1
    );
    assert_eq!(
        Quotient::new(&parse("1"), 2, &budget)
            .unwrap()
            .distinct_solutions(),
        0
    );
    assert_eq!(
        groebner_basis(&parse("0"), MonomialOrder::Lex, &budget),
        Ok(Vec::new())
    );
}

#[test]
fn sizes_past_the_machine_are_errors() {
    let budget = Budget::unlimited().with_memory(1 << 30);
    let x = Polynomial::variable(0);
    let y = Polynomial::variable(1);
    let steep = [x.pow(1 << 31) * &y - &x, y.pow(1 << 31) * &x - &y];

    assert_eq!(
        shape(&parse("x"), usize::MAX, &budget),
        Err(Interrupted::Memory)
    );
    assert_eq!(
        groebner_basis(&steep, MonomialOrder::DegRevLex, &budget),
        Err(Interrupted::Degree)
    );
    assert_eq!(
        resultant(&steep[0], &steep[1], 0, &budget),
        Err(Interrupted::Memory)
    );
    assert_eq!(
        resultant_vanishes(&[x.pow(1 << 30), y.pow(1 << 30)], &budget),
        Err(Interrupted::Memory)
    );
}

#[test]
fn a_norm_of_high_degree_needs_no_deep_recursion() {
    let budget = Budget::unlimited();
    let roots_of_unity = ParametricSystem::new(&parse("x^2 - 1"), 1, &budget).unwrap();
    let element = Polynomial::variable(0).pow(100_000) - Polynomial::variable(1);

    assert_eq!(
        roots_of_unity.norm(&element, &budget),
        Ok(parse("y - 1").remove(0))
    );
}

/// Each pair of these polynomials goes through each function, with each number of unknowns.
#[test]
fn no_small_degenerate_system_panics_or_hangs() {
    let budget = Budget::unlimited().with_time(Duration::from_secs(120));
    let pieces = parse("0; 2; x; y; x*y; x^2; x*y - 1; x^2 - z; z*x - y");
    let ends = |outcome: Option<Interrupted>| {
        assert!(
            matches!(outcome, None | Some(Interrupted::Input(_))),
            "{outcome:?}"
        );
    };

    for f in &pieces {
        for g in &pieces {
            let system = [f.clone(), g.clone()];
            ends(saturate(&system[..1], g, &budget).err());
            ends(vanishes_on(g, &system[..1], &budget).err());
            ends(multivariate_resultant(&system, &budget).err());

            for n in 0..4 {
                ends(shape(&system, n, &budget).err());
                ends(eliminate(&system, n, &budget).err());
                ends(resultant(f, g, n, &budget).err());
                ends(discriminant(&(f * g), n, &budget).err());
                ends(finite(real_solutions(&system, n, &budget)).err());

                if let Some(family) = finite(ParametricSystem::new(&system, n, &budget)).unwrap() {
                    ends(family.poles(&budget).err());
                    ends(family.collisions(&budget).err());
                    ends(family.norm(g, &budget).err());
                }
            }
        }
    }
}
