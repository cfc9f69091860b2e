//! Charts, equilibria and simulations against closed forms.

use std::f64::consts::FRAC_PI_2;

use approx::assert_relative_eq;
use blowup_compactify::*;
use blowup_poly::Budget;

fn system(text: &str) -> System {
    text.replace(';', "\n")
        .parse::<Model>()
        .unwrap()
        .system()
        .clone()
}

#[test]
fn the_papers_first_example_has_six_equilibria_or_two() {
    for (l, count) in [("0", 6), ("-1/4", 4), ("-1", 2)] {
        let chart = Chart::for_system(&system(&format!("x'=x^2; y'={l}*x^2-y^2")));
        assert_eq!(
            chart
                .equilibria(&Budget::unlimited())
                .unwrap()
                .isolated()
                .len(),
            count
        );
    }
}

#[test]
fn a_linear_field_has_the_differences_of_its_eigenvalues_along_the_sphere() {
    let chart = Chart::for_system(&system("x'=x; y'=3*y-z; z'=y+3*z; domain x>0"));
    let equilibria = chart.equilibria(&Budget::unlimited()).unwrap();
    let [axis] = equilibria.isolated() else {
        panic!("one real eigenvector")
    };
    assert_relative_eq!(axis.radial_eigenvalue(&chart), -1.0, epsilon = 1e-12);
    assert!((axis.tangential_eigenvalues(&chart)[1] - Complex::new(2.0, 1.0)).norm() < 1e-12);
}

#[test]
fn the_newton_polytope_gives_the_known_exponents() {
    assert_eq!(
        Chart::for_system(&system("x'=y; y'=x^2-y")).weights(),
        [2, 3]
    );
    assert!(
        balance_weights(&system("x'=10*(y-x); y'=28*x-y-x*z; z'=x*y-z")).contains(&vec![1, 2, 2])
    );
}

#[test]
fn blow_up_times_match_closed_forms() {
    for (text, from, expected) in [
        ("x'=x^2", &[0.25][..], 4.0),
        ("x'=1+x^2", &[0.0], FRAC_PI_2),
        ("s=x^2+y^2; x'=s*(x-3*y); y'=s*(y+3*x)", &[1.0, 0.0], 0.5),
        ("s=x^2+y^2; x'=s*x-y; y'=s*y+x", &[0.0, 0.5], 2.0),
        ("s=x^2+y^2; x'=s*x-y*s^2; y'=s*y+x*s^2", &[1.0, 0.0], 0.5),
        ("x'=y; y'=6*x^2", &[1.0, 2.0], 1.0),
        ("x'=x^2; y'=-y^3", &[1.0, 1.0], 1.0),
        ("x'=t*x^2", &[2.0, 0.0], 1.0),
        ("x'=x^2; y'=y^2", &[1.0, 1.0], 1.0),
    ] {
        let outcome = simulate(&system(text), from, 100.0).unwrap().outcome;
        let Outcome::BlowUp { time, error, .. } = outcome else {
            panic!("{text}: {outcome:?}")
        };
        assert_relative_eq!(time, expected, max_relative = 1e-9);
        assert!(error < 1e-7, "{text}");
    }
}

#[test]
fn growth_and_excursions_are_not_blow_up() {
    assert_eq!(
        simulate(&system("x'=x"), &[1.0], 100.0).unwrap().outcome,
        Outcome::GrowUp
    );
    assert_eq!(
        simulate(&system("x'=x-x^2"), &[9.0], 100.0)
            .unwrap()
            .outcome,
        Outcome::BoundedSoFar
    );
    let excursion = simulate(
        &system("u'=u^2-0.67516*v; v'=u^3/3+0.67564*u*v-u"),
        &[5.0, 1.0],
        1.0,
    )
    .unwrap();
    assert!(excursion.trajectory.iter().any(|s| s.state[1] > 1e12));
    assert!(
        !matches!(excursion.outcome, Outcome::BlowUp { .. }),
        "{:?}",
        excursion.outcome
    );
}
