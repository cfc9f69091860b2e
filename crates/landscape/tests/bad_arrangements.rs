//! Wrong arguments to an arrangement or a picture give an error, and degenerate ones an answer.

use blowup_landscape::poly::InputError;
use blowup_landscape::*;

fn compute(text: &str, dimension: usize, method: Method) -> Result<Arrangement, Error> {
    let walls = Variables::from_iter(["x", "y", "z"])
        .parse_lines(text)
        .unwrap();
    Arrangement::compute(&walls, dimension, &Options::default().with_method(method))
}

fn interruption(outcome: Result<Arrangement, Error>) -> Option<Interrupted> {
    match outcome {
        Err(Error::Interrupted { cause, .. }) => Some(cause),
        _ => None,
    }
}

#[test]
fn walls_that_are_zero_or_have_too_many_variables_are_refused() {
    for method in [Method::Exact, Method::Routing] {
        let zero = interruption(compute("x \n 0", 2, method));
        assert_eq!(zero, Some(Interrupted::Input(InputError::ZeroPolynomial)));

        let stray = interruption(compute("x - z", 2, method));
        assert_eq!(
            stray,
            Some(Interrupted::Input(InputError::TooManyVariables))
        );

        assert!(matches!(compute("", 0, method), Err(Error::Method { .. })));
    }
    assert_eq!(
        interruption(compute("x", usize::MAX, Method::Auto)),
        Some(Interrupted::Memory)
    );
}

#[test]
fn with_no_wall_space_is_one_region() {
    for text in ["", "5"] {
        for dimension in 1..=3 {
            let space = compute(text, dimension, Method::Auto).unwrap();
            assert_eq!(space.samples().len(), 1);
            assert_eq!(
                space.locate(&vec![1.0; dimension]),
                Ok(Membership::Region(0))
            );
        }
    }
}

#[test]
fn a_region_or_a_point_that_does_not_exist_has_no_answer() {
    let halves = compute("x", 2, Method::Routing).unwrap();
    assert_eq!(halves.euler_characteristic(1), Some(1));
    assert_eq!(halves.euler_characteristic(2), None);

    for arrangement in [halves, compute("x", 2, Method::Exact).unwrap()] {
        for point in [
            &[][..],
            &[1.0],
            &[1.0; 3],
            &[1.0, f64::NAN],
            &[f64::INFINITY, 1.0],
        ] {
            assert_eq!(arrangement.locate(point), Err(Error::Point(2)));
        }
    }
}

#[test]
fn extreme_windows_are_drawn_with_finite_numbers() {
    for window in ["-9e99..9e99", "0..1e-99", "1..1.000000000001"] {
        let model = format!("x' = a*x^3 \n sweep a = {window}").parse().unwrap();
        let landscape = Landscape::compute(&model, &Options::default()).unwrap();
        let svg = landscape.picture(&View::default()).unwrap().to_svg();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{window}");
    }
}
