//! Counts from msolve and Singular, and the faults that users of homotopy solvers meet most.

mod checked;
mod polyhedral;

use blowup_homotopy::*;

fn system(text: &str) -> Vec<Polynomial> {
    Variables::new()
        .parse_lines(&text.replace(';', "\n"))
        .unwrap()
}

fn cyclic(n: usize) -> Vec<Polynomial> {
    let window = |start: usize, length: usize| {
        (0..length)
            .map(|i| Polynomial::variable((start + i) % n))
            .product::<Polynomial>()
    };
    (1..n)
        .map(|length| (0..n).map(|start| window(start, length)).sum())
        .chain([window(0, n) - Polynomial::one()])
        .collect()
}

fn assert_counts(system: &[Polynomial], solutions: usize, real: usize) {
    for seed in 0..10 {
        let settings = Settings::default().with_seed(seed);
        let result = solve(system, &settings.with_start(Start::TotalDegree)).unwrap();
        let found = (
            result.solutions.len(),
            result.solutions.iter().filter(|s| s.is_real()).count(),
            result.failures(),
        );
        assert_eq!(found, (solutions, real, 0), "seed {seed}");
        assert_eq!(
            result.paths.len(),
            system.iter().map(|p| p.degree() as usize).product()
        );
    }
}

#[test]
fn counts_do_not_change_with_the_seed() {
    assert_counts(&cyclic(5), 70, 10);
    assert_counts(&cyclic(6), 156, 24);
}

#[test]
fn ill_conditioned_roots_are_all_found() {
    for degree in [12, 20] {
        assert_counts(
            &system(
                &(1..=degree)
                    .map(|k| format!("(x-{k})"))
                    .collect::<Vec<_>>()
                    .join("*"),
            ),
            degree,
            degree,
        );
    }
    assert_counts(&system("(x-1)*(x-1.00000001)*(x+2)"), 3, 3);
}

#[test]
fn badly_scaled_solutions_are_not_lost() {
    assert_counts(
        &system("x*y - 1; (x - 1/100000)*(x - 100000)*(x^2 + 1)"),
        4,
        2,
    );
    assert_counts(&system("(1e-12*x)^2 + (1e9*y)^2 - 4; 1e-3*x*y - 1"), 4, 4);
}

#[test]
fn solutions_with_zero_coordinates_are_not_lost() {
    assert_counts(
        &system("x*(1 - x - 2*y); y*(1 - y - 3*z); z*(1 - z - 5*x)"),
        8,
        8,
    );
}

#[test]
fn a_triple_root_counts_once_and_every_path_is_accounted_for() {
    let griewank_osborne = system("29/16*x^3 - 2*x*y; y - x^2");
    assert_counts(&griewank_osborne, 1, 1);
    let result = solve(&griewank_osborne, &Settings::default()).unwrap();
    assert_eq!(result.solutions[0].multiplicity, 3);
    assert_eq!(
        result
            .paths
            .iter()
            .filter(|&&end| end == PathEnd::AtInfinity)
            .count(),
        3
    );
}

#[test]
fn points_of_a_continuum_are_not_counted_as_isolated() {
    let line = system("(x - y)*(x - 1); (x - y)*(y - 2)");
    let result = solve(&line, &Settings::default()).unwrap();
    assert_eq!((result.solutions.len(), result.continuum), (1, Some(1)));
    assert!(result.is_complete());

    // These share no factor, and meet in the z-axis and the point (1, 1, 1).
    let axis = solve(&system("x - y; x*z - y; x^2 - y"), &Settings::default()).unwrap();
    assert_eq!((axis.certified(), axis.is_complete()), (1, false));
}

#[test]
fn vector_and_portable_tracking_agree_to_the_bit() {
    let mut portable = Settings::default();
    portable.vectorize = false;
    assert_eq!(
        solve(&cyclic(5), &portable),
        solve(&cyclic(5), &Settings::default())
    );
}

/// Threads take paths as lanes fall free, so each run puts them in other company. Text shows the signs of zeros too.
#[test]
fn the_number_of_threads_changes_no_bit() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        format!(
            "{:?}",
            pool.install(|| solve(&cyclic(6), &Settings::default()))
        )
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn a_point_that_is_no_solution_is_not_certified() {
    assert!(
        Certifier::new(&system("x^2 + 1"), 0)
            .certify(&[Complex64::new(0.5, 0.0)], &[])
            .is_none()
    );
    assert!(
        Certifier::new(&system("x^2"), 0)
            .certify(&[Complex64::new(1e-9, 0.0)], &[])
            .is_none()
    );
}

#[test]
fn monodromy_does_not_stop_early_on_few_solutions_or_several_orbits() {
    // The two factors are never swapped by a loop, and each has only two solutions.
    let family = PolynomialFamily::new(&system("(x^2 - a)*((x - 1)^2 - 2*a)"), 1);
    let seed = |number: u64| {
        let x = Complex64::cis(number as f64 % 1e6) * (1.0 + (number % 7) as f64 / 5.0);
        Seed {
            parameters: vec![if number.is_multiple_of(2) {
                x * x
            } else {
                (x - 1.0).powi(2) / 2.0
            }],
            solution: vec![x],
        }
    };
    for number in 0..10 {
        let fibre = monodromy(
            &family,
            &[Complex64::new(0.3, 0.8)],
            None,
            seed,
            &Settings::default().with_seed(number),
        )
        .unwrap();
        assert_eq!((fibre.solutions.len(), fibre.saturated), (4, true));
    }
}

#[test]
fn a_system_that_is_not_square_is_refused() {
    assert_eq!(
        solve(&system("x + y"), &Settings::default()),
        Err(Error::NotSquare {
            equations: 1,
            unknowns: 2
        })
    );
}
