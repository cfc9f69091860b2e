//! Constraints: which varieties count as invariant, for all parameters and at one point.

use blowup_compactify::{Model, ModelError, ModelErrorKind, PointError};
use blowup_poly::{Budget, Rational};

fn read(text: &str) -> Result<Model, ModelError> {
    text.replace(';', "\n").parse()
}

fn point(value: i64) -> [Rational; 1] {
    [Rational::from_integer(value.into())]
}

#[test]
fn a_variety_that_is_left_at_a_higher_derivative_is_refused() {
    // Each variety is u = y = 0, and y leaves it.
    for text in [
        "y' = 1; u' = 0; constraint u = 0, y^2 = u",
        "y' = 1; u' = 0; constraint u = 0, y^5 = a*u; sweep a",
        "y' = z; z' = 1; u' = 0; constraint u = 0, y^3 = u",
    ] {
        let error = read(text).unwrap_err();
        assert_eq!(error.kind(), &ModelErrorKind::ConstraintNotInvariant);
    }
}

#[test]
fn an_invariant_variety_is_accepted_whatever_its_ideal() {
    // The line u = y = 0 is invariant, though u' = y is not in the ideal (u, y^2).
    let model = read("x' = x^2; y' = -y; u' = y; constraint u = 0, y^2 = u").unwrap();
    assert_eq!(model.system().constraints().len(), 2);
}

#[test]
fn a_factor_in_the_parameters_frees_the_states_where_it_vanishes() {
    let model = read("x' = x^2; y' = y^2; constraint a*(x - y) = 0; sweep a").unwrap();
    let constraints_at = |a| {
        let system = model.system().try_at(&point(a), &Budget::unlimited());
        system.unwrap().constraints().len()
    };
    assert_eq!([constraints_at(0), constraints_at(3)], [0, 1]);
}

#[test]
fn a_point_is_refused_where_the_model_does_not_hold() {
    let budget = Budget::unlimited();

    // Without u = 0, the plane y = 0 is left.
    let model = read("u' = 0; y' = u; constraint a*u = 0, y = 0; sweep a").unwrap();
    assert!(model.system().try_at(&point(1), &budget).is_ok());
    assert_eq!(
        model.system().try_at(&point(0), &budget),
        Err(PointError::ConstraintNotInvariant)
    );

    let model = read("x' = x^2/a; sweep a").unwrap();
    assert_eq!(
        model.system().try_at(&point(0), &budget),
        Err(PointError::Pole)
    );
    assert_eq!(
        model.system().try_at(&[], &budget),
        Err(PointError::Length(1))
    );
}
