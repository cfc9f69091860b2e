//! Wrong arguments give an error, `None` or a documented value.

use blowup_homotopy::*;
use blowup_poly::{Budget, InputError, Interrupted, Interval, Polynomial, Variables};

fn parse(text: &str) -> Vec<Polynomial> {
    let lines = text.replace(';', "\n");
    Variables::from_iter(["x", "y", "z"])
        .parse_lines(&lines)
        .unwrap()
}

fn point(coordinates: &[f64]) -> Vec<Complex64> {
    coordinates.iter().map(Complex64::from).collect()
}

fn refusal(cause: InputError) -> Option<Interrupted> {
    Some(Interrupted::Input(cause))
}

#[test]
fn a_system_with_too_many_variables_is_refused() {
    let budget = Budget::unlimited();
    let system = parse("x*z - 1");
    let expected = refusal(InputError::TooManyVariables);

    for count in [1, usize::MAX] {
        assert_eq!(Program::new_within(&system, count, &budget).err(), expected);
        assert_eq!(
            Program::with_jacobian_within(&system, count, 1, &budget).err(),
            expected
        );
        assert_eq!(
            Certifier::new_within(&system, count, &budget).err(),
            expected
        );
        assert_eq!(
            PolynomialFamily::new_within(&system, count, &budget).err(),
            expected
        );

        let set = PseudoWitnessSet::new(&system, count, &Settings::default());
        assert_eq!(set.err(), expected.map(Error::Interrupted));
    }
}

#[test]
fn real_values_never_take_a_coordinate_for_a_product() {
    let program = Program::new(&parse("x*y; x^2"), 2);

    assert_eq!(program.real_values(&[2.0, 3.0, 7.0]), [6.0, 4.0]);
    assert!(program.real_values(&[2.0])[0].is_nan());
    assert_eq!(program.try_real_values(&[2.0, 3.0]), Ok(vec![6.0, 4.0]));
    assert_eq!(program.try_real_values(&[2.0]), Err(InputError::Length));
    assert_eq!(
        program.try_real_values(&[2.0, f64::NAN]),
        Err(InputError::NotFinite)
    );
}

#[test]
fn a_high_power_compiles_with_no_deep_recursion() {
    let program = Program::new(&[Polynomial::variable(0).pow(200_001)], 1);
    assert_eq!(program.real_values(&[-1.0]), [-1.0]);
}

#[test]
fn only_a_finite_point_of_the_right_length_is_certified() {
    let certifier = Certifier::new(&parse("x^2 - 4 + y"), 1);
    let zero = Interval::from(0.0);
    assert!(certifier.certify(&point(&[2.0]), &[zero]).is_some());

    for coordinates in [
        &[][..],
        &[2.0, 0.0],
        &[f64::NAN],
        &[f64::INFINITY],
        &[1e308],
    ] {
        assert_eq!(certifier.certify(&point(coordinates), &[zero]), None);
        assert_eq!(certifier.certify(&point(coordinates), &[]), None);
    }
    for parameters in [&[][..], &[zero, zero], &[f64::NAN.into()]] {
        assert_eq!(certifier.certify(&point(&[2.0]), parameters), None);
    }
}

#[test]
fn the_empty_system_has_the_empty_solution() {
    let empty = Certifier::new(&[], 0).certify(&[], &[]).unwrap();
    let one = Certifier::new(&parse("x - 1"), 0)
        .certify(&point(&[1.0]), &[])
        .unwrap();
    assert!(!one.is_disjoint_from(&empty));

    let family = PolynomialFamily::new(&[], 0);
    let carried = transport(&family, &[Vec::new()], &[], &[], &Settings::default());
    assert_eq!(carried, Ok(vec![Some(Vec::new())]));
}

#[test]
fn lengths_that_do_not_fit_a_family_are_refused() {
    let settings = Settings::default();
    let family = PolynomialFamily::new(&parse("x^2 - y"), 1);
    let [none, one, two] = [&[][..], &[1.0], &[1.0, 1.0]].map(point);

    for [solution, from, to] in [
        [&two, &one, &one],
        [&one, &two, &one],
        [&one, &two, &two],
        [&one, &none, &none],
    ] {
        let carried = transport(&family, std::slice::from_ref(solution), from, to, &settings);
        assert_eq!(carried.err(), refusal(InputError::Length));

        let seed = |_| Seed {
            parameters: from.clone(),
            solution: solution.clone(),
        };
        assert_eq!(
            monodromy(&family, to, None, seed, &settings).err(),
            refusal(InputError::Length)
        );
    }

    let lost = transport(
        &family,
        &[point(&[f64::NAN])],
        &one,
        &point(&[4.0]),
        &settings,
    );
    assert_eq!(lost, Ok(vec![None]));
}

#[test]
fn a_witness_set_checks_its_line_and_outlives_its_budget() {
    let cancellation = blowup_poly::Cancellation::default();
    let budget = Budget::unlimited().with_cancellation(cancellation.clone());
    let settings = Settings::default().with_budget(budget);
    let parabola = PseudoWitnessSet::new(&parse("x - y; x^2 - z"), 2, &settings).unwrap();

    let refused = |base: &[f64], direction: &[f64]| parabola.intersect(base, direction).err();
    assert_eq!(refused(&[0.0], &[1.0]), refusal(InputError::Length));
    assert_eq!(
        refused(&[0.0], &[1.0, 2.0, 3.0]),
        refusal(InputError::Length)
    );
    assert_eq!(
        refused(&[0.0, f64::NAN], &[1.0, 2.0]),
        refusal(InputError::NotFinite)
    );

    cancellation.cancel();
    let places = parabola.intersect_within(&[0.0, 4.0], &[1.0, 0.0], &Budget::unlimited());
    let is_two = |place: &Option<Complex64>| place.is_some_and(|s| (s.norm() - 2.0).abs() < 1e-9);
    assert_eq!(
        places.unwrap().iter().filter(|place| is_two(place)).count(),
        2
    );
}

#[test]
fn degenerate_systems_are_refused_or_have_no_solution() {
    let settings = Settings::default();

    for text in ["", "0", "x; 0", "x*y", "x; x^2"] {
        assert!(
            matches!(solve(&parse(text), &settings), Err(Error::NotSquare { .. })),
            "{text}"
        );
    }
    assert_eq!(solve(&parse("x; 2"), &settings), Ok(Solutions::default()));

    let steep = Polynomial::variable(0).pow(u32::MAX);
    assert!(matches!(
        solve(&[steep], &settings),
        Err(Error::TooManyPaths(_))
    ));

    for (text, dimension) in [("", 0), ("", 2), ("0", 1), ("1", 0), ("x; 0", 1)] {
        let set = PseudoWitnessSet::new(&parse(text), dimension, &settings).unwrap();
        assert_eq!(set.degree(), 0, "{text}");
    }
}
