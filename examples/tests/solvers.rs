//! The numerical solver against the exact one.

use blowup_landscape::poly::Budget;
use blowup_landscape::{Polynomial, elim, homotopy};

/// Most paths of a sparse system diverge or end at singular points, so this is a test of the endgame.
#[test]
fn paths_find_as_many_solutions_of_sparse_systems_as_groebner_bases_count() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(1), 0);
    for case in 0..240 {
        let n = 2 + case % 3;
        let mut equation = || {
            let terms = (0..rng.usize(2..5)).map(|_| {
                let coefficient = Polynomial::from(rng.i64(1..9) * if rng.bool() { 1 } else { -1 });
                (0..rng.usize(..5))
                    .fold(coefficient, |p, _| p * Polynomial::variable(rng.usize(..n)))
            });
            terms.sum()
        };
        let system: Vec<Polynomial> = (0..n).map(|_| equation()).collect();
        let Ok(exact) = elim::Quotient::new(&system, n, &Budget::unlimited()) else {
            continue;
        };
        let Some(found) = homotopy::solve(&system, &Default::default())
            .ok()
            .filter(|found| found.failures() == 0)
        else {
            continue;
        };
        let total: usize = found.solutions.iter().map(|s| s.multiplicity).sum();
        assert_eq!(
            (total, found.solutions.len()),
            (exact.basis().len(), exact.distinct_solutions()),
            "case {case}"
        );
        compared += 1;
    }
    assert!(compared > 190, "{compared}");
}
