//! The polyhedral start, against published root counts.

use blowup_homotopy::*;

use crate::{cyclic, system};

/// Morgan's economics system, which has `2^(n − 2)` solutions.
fn economics(n: usize) -> Vec<Polynomial> {
    let x = |i: usize| match i {
        0 => Polynomial::one(),
        _ => Polynomial::variable(i - 1),
    };
    let equation = |k: usize| {
        let sum: Polynomial = (0..n - k).map(|i| x(i) * x(i + k)).sum();
        sum * x(n) - Polynomial::from(k as i64)
    };
    (1..n).map(equation).chain([(0..n).map(x).sum()]).collect()
}

#[test]
fn sparse_systems_take_one_path_for_each_solution() {
    for (system, count, real) in [
        (cyclic(5), 70, 10),
        (cyclic(7), 924, 56),
        (economics(10), 256, 16),
    ] {
        for seed in 0..3 {
            let result = solve(&system, &Settings::default().with_seed(seed)).unwrap();
            assert_eq!(
                (result.start, result.paths.len()),
                (Some(Start::Polyhedral), count)
            );
            assert_eq!((result.certified(), result.certified_real()), (count, real));
            assert_eq!(result.completeness, Completeness::RootCount);
        }
    }
}

#[test]
fn solutions_with_zero_coordinates_are_reached() {
    let competition = system("x*(1 - x - 2*y); y*(1 - y - 3*z); z*(1 - z - 5*x)");
    let result = solve(
        &competition,
        &Settings::default().with_start(Start::Polyhedral),
    )
    .unwrap();
    assert_eq!(
        (result.start, result.certified_real()),
        (Some(Start::Polyhedral), 8)
    );
}

#[test]
fn a_cell_of_large_volume_gives_all_its_paths() {
    // Binomials have as many solutions as the determinant of their exponents.
    let result = solve(&system("x^7*y^2 - 3; x^3*y^8 - 5"), &Settings::default()).unwrap();
    assert_eq!(
        (
            result.paths.len(),
            result.certified(),
            result.certified_real()
        ),
        (50, 50, 2)
    );
}

#[test]
fn a_product_of_degrees_past_the_limit_is_no_obstacle() {
    // The determinant of the exponents is 2^8, and the product of the degrees is over 12^7.
    let link = |i: usize| format!("x{i}^2*x0^10 - 1");
    let chain: Vec<String> = ["x0^2 - 1".to_owned()]
        .into_iter()
        .chain((1..8).map(link))
        .collect();
    let result = solve(&system(&chain.join(";")), &Settings::default()).unwrap();
    assert_eq!((result.paths.len(), result.certified_real()), (256, 256));
}

#[test]
fn a_dense_system_keeps_the_total_degree_start() {
    let dense = system("x^4 + y - z - 1; y^4 + x*z - 2; z^4 + x^2*y - 3");
    let result = solve(&dense, &Settings::default()).unwrap();
    assert_eq!(
        (result.start, result.certified()),
        (Some(Start::TotalDegree), 64)
    );
}

/// With generic coefficients and constant terms, Bernstein's bound is reached.
#[test]
fn the_mixed_volume_is_the_number_of_solutions_that_a_groebner_basis_counts() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut compared = 0;
    for case in 0..120 {
        let n = 2 + case % 4;
        let mut equation = || {
            let constant = Polynomial::from(rng.i64(500..1000));
            let terms = (0..rng.usize(2..5)).map(|_| {
                let coefficient = Polynomial::from(rng.i64(500..1000) * [1, -1][rng.usize(..2)]);
                let factors = (0..rng.usize(1..5)).map(|_| Polynomial::variable(rng.usize(..n)));
                factors.product::<Polynomial>() * coefficient
            });
            terms.sum::<Polynomial>() + constant
        };
        let system: Vec<Polynomial> = (0..n).map(|_| equation()).collect();
        let Ok(result) = solve(&system, &Settings::default().with_start(Start::Polyhedral)) else {
            continue;
        };
        let exact = blowup_elim::Quotient::new(&system, n, &Budget::unlimited()).unwrap();
        assert_eq!(result.paths.len(), exact.basis().len(), "case {case}");
        compared += usize::from(result.is_complete());
    }
    assert!(compared > 100, "{compared}");
}
