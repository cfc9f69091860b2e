//! Wrong arguments to a chart give an error, or a documented value.

use blowup_compactify::{Chart, Model, balance_weights};
use blowup_poly::{Budget, InputError, Interrupted};

fn model(text: &str) -> Model {
    text.replace(';', "\n").parse().unwrap()
}

fn refusal(cause: InputError) -> Option<Interrupted> {
    Some(Interrupted::Input(cause))
}

#[test]
fn weights_of_the_wrong_number_or_size_are_refused() {
    let model = model("x' = x^3*y^2; y' = y^2");
    let chart = |weights: &[i64]| Chart::try_new(model.system(), weights);

    assert_eq!(chart(&[1]), Err(InputError::Length));
    assert_eq!(chart(&[i64::MAX, 1]), Err(InputError::HugeWeight));
    assert_eq!(chart(&[i64::MIN, i64::MIN]), Err(InputError::HugeWeight));
    assert_eq!(chart(&[i64::MAX, i64::MAX]), chart(&[1, 1]));
    assert_eq!(chart(&[0, 0]).unwrap().order(), 0);
}

#[test]
fn equilibria_need_positive_weights_and_rational_coefficients() {
    let budget = Budget::unlimited();

    for text in [
        "x' = sqrt(2)*x^2; y' = y^2",
        "x' = a*x^2; y' = y^2; sweep a",
    ] {
        let chart = Chart::for_system(model(text).system());
        let expected = refusal(InputError::SymbolicCoefficient);
        assert_eq!(chart.equilibria(&budget).err(), expected);
        assert_eq!(
            chart
                .tangential_eigenvalues_within(&[1.0, 0.0], &budget)
                .err(),
            expected
        );
    }

    let flat = Chart::new(model("x' = x^2; y' = y^2").system(), &[1, 0]);
    assert_eq!(
        flat.equilibria(&budget).err(),
        refusal(InputError::WeightNotPositive)
    );
}

#[test]
fn a_point_or_a_state_of_another_chart_gives_no_number() {
    let budget = Budget::unlimited();
    let line = Chart::for_system(model("x' = x^2").system());
    let plane = Chart::for_system(model("x' = x^2; y' = y^2").system());
    let equilibria = line.equilibria(&budget).unwrap();

    assert_eq!(plane.per_capita(2), None);
    assert_eq!(plane.tangential_eigenvalues(&[f64::NAN, 1.0]), []);
    assert_eq!(equilibria.isolated()[0].tangential_eigenvalues(&plane), []);
    assert_eq!(
        plane.tangential_eigenvalues_within(&[1.0], &budget).err(),
        refusal(InputError::Length)
    );
}

#[test]
fn high_degrees_overflow_no_weight() {
    let model = model("x' = y^997*z^2; y' = z^991 + x^3; z' = x^983*y^11");
    for weights in balance_weights(model.system()) {
        assert!(
            Chart::try_new(model.system(), &weights).is_ok(),
            "{weights:?}"
        );
    }
}
