//! Systems that doubles get wrong. Their solutions can be read off, or are counted by real root isolation.

use blowup_homotopy::*;

use crate::system;

struct Elimination;

impl Algebra for Elimination {
    fn count(
        &self,
        system: &[Polynomial],
        variables: usize,
        budget: &Budget,
    ) -> Result<Option<Count>, Interrupted> {
        let quotient = blowup_elim::finite(blowup_elim::Quotient::new(system, variables, budget))?;
        Ok(quotient.map(|quotient| Count {
            distinct: quotient.distinct_solutions(),
            with_multiplicity: quotient.basis().len(),
        }))
    }

    fn basis(
        &self,
        system: &[Polynomial],
        order: MonomialOrder,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        blowup_elim::groebner_basis(system, order, budget)
    }

    fn saturate(
        &self,
        system: &[Polynomial],
        by: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        blowup_elim::saturate(system, by, budget)
    }
}

/// Finds every task too large.
struct Declining;

impl Algebra for Declining {
    fn count(&self, _: &[Polynomial], _: usize, _: &Budget) -> Result<Option<Count>, Interrupted> {
        Err(Interrupted::Memory)
    }

    fn basis(
        &self,
        _: &[Polynomial],
        _: MonomialOrder,
        _: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        Err(Interrupted::Memory)
    }

    fn saturate(
        &self,
        _: &[Polynomial],
        _: &Polynomial,
        _: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        Err(Interrupted::Memory)
    }
}

fn solved(text: &str, solutions: usize, real: usize) -> Solutions {
    let result = solve_checked(&system(text), &Elimination, &Settings::default()).unwrap();
    assert!(result.is_complete(), "{text}");
    let found = (
        result.solutions.len(),
        result.certified(),
        result.certified_real(),
    );
    assert_eq!(found, (solutions, solutions, real), "{text}");
    result
}

fn multiplicities(result: &Solutions) -> Vec<usize> {
    let mut all: Vec<_> = result.solutions.iter().map(|s| s.multiplicity).collect();
    all.sort_unstable();
    all
}

fn product_of_roots(roots: std::ops::Range<i64>) -> String {
    let factors: Vec<_> = roots.map(|k| format!("(x - {k})")).collect();
    factors.join("*")
}

#[test]
fn a_small_imaginary_part_is_not_taken_for_zero() {
    solved("(x - 100000000)^3 - 2", 3, 1);
    solved("((x - 1)^2 + 1e-80)*(x + 5)", 3, 1);
    solved("(x - 1e30)^2 + (y + 1e20)^2 + 1; x - y - 1e30 - 1e20", 2, 0);
}

#[test]
fn solutions_far_from_the_origin_are_found() {
    let result = solved("(x - 100000000)^2 - 1; y*(x - 100000001) - 1", 1, 1);
    assert_eq!(
        result.solutions[0].point,
        [99_999_999.0.into(), (-0.5).into()]
    );
    solved("x^2 + y^2 - 10^100; x*y - 1", 4, 4);
    solved("x^2 + y^2 - 10^700; x*y - 1", 4, 4);
}

#[test]
fn a_shift_keeps_the_enclosures_around_their_solutions() {
    let result = solve(&system(&product_of_roots(1000..1008)), &Settings::default()).unwrap();
    assert_eq!(
        (result.start, result.certified_real()),
        (Some(Start::TotalDegree), 8)
    );
    for solution in &result.solutions {
        let enclosure = solution.enclosure.as_ref().unwrap();
        let centre = enclosure.centre()[0].re;
        assert!((centre - centre.round()).abs() <= enclosure.radii()[0]);
        assert!(enclosure.radii()[0] < 1e-6);
    }
}

#[test]
fn ill_conditioned_roots_get_the_bits_that_they_need() {
    solved(&product_of_roots(1..51), 50, 50);
    let clusters = [
        product_of_roots(1..7),
        product_of_roots(1_000_000..1_000_006),
    ];
    solved(&format!("{}; y^2 - x + 3", clusters.join("*")), 23, 19);
    // Clusters within clusters, far from the origin.
    solved("((x - 1e40)^2 - 1)^8 - 1e-160; (y - x)^2 - 1e-60", 32, 8);
    // Mignotte's polynomial has two real roots within 1e-60 of each other.
    solved("x^20 - 2*(1000000*x - 1)^2", 20, 4);
}

#[test]
fn solutions_that_round_to_one_double_are_told_apart() {
    for solution in solved("(x - 45*y)^2 - y^3; 10^40*y - 1", 2, 2).solutions {
        assert_eq!(solution.point, [4.5e-39.into(), 1e-40.into()]);
        assert_eq!(solution.enclosure, None);
    }
}

#[test]
fn singular_solutions_have_their_multiplicities() {
    assert_eq!(multiplicities(&solved("(2*x - 3)^3", 1, 1)), [3]);
    assert_eq!(
        multiplicities(&solved("x^7*(x^2 + 1)^2*(x - 1)", 4, 2)),
        [1, 2, 2, 7]
    );
    assert_eq!(
        multiplicities(&solved("(x - 1)^5; (y^2 - 2*x)^3", 2, 2)),
        [15, 15]
    );
    // Ojika's system.
    let ojika = solved("x^2 + y + z - 1; x + y^2 + z - 1; x + y + z^2 - 1", 5, 5);
    assert_eq!(multiplicities(&ojika), [1, 1, 2, 2, 2]);
}

#[test]
fn curves_and_surfaces_are_reported_apart() {
    let through = |[x, y]: [i32; 2]| format!("b^2*({x} - h)^2 + a^2*({y} - k)^2 - a^2*b^2");
    let conic = [[1, 5], [3, 9], [7, 12], [13, 14]].map(through).join(";");
    assert_eq!(solved(&conic, 4, 4).continuum, Some(2));

    let line = solved("(x - 3*y + 2)^18*(x - 2); (x - 3*y + 2)^18*(y - 5)", 1, 1);
    assert_eq!(line.continuum, Some(1));

    // Three cubics through the twisted cubic meet in 27 − 17 more points (Fulton's excess formula).
    let cubics = "(x + 2*z - 1)*(y - x^2) + (y + 3)*(z - x*y) + (z - x)*(x*z - y^2); \
                  (y - z + 2)*(y - x^2) + (x + z - 5)*(z - x*y) + (3*y + 1)*(x*z - y^2); \
                  (3*z + 7)*(y - x^2) + (2*x - y)*(z - x*y) + (x + y + z + 4)*(x*z - y^2)";
    let result = solve_checked(&system(cubics), &Elimination, &Settings::default()).unwrap();
    assert_eq!((result.certified(), result.continuum), (10, Some(1)));

    // The cyclic 4-roots are two curves with eight embedded points.
    let cyclic = solve_checked(&crate::cyclic(4), &Elimination, &Settings::default()).unwrap();
    assert_eq!((cyclic.solutions.len(), cyclic.continuum), (0, Some(1)));
}

#[test]
fn a_point_on_a_continuum_is_not_isolated_and_one_beside_it_is() {
    solved("(x - y)*(x - 1); (x - y)*(y - 1)", 0, 0);
    solved("(x - y)*(x - 1); (x - y)*(y - 1 - 1e-40)", 1, 1);
    let beside = solved("x*(x - 1)^2; x*(y - 2)^3; (y - z)*(z - 5)", 2, 2);
    assert_eq!(
        (multiplicities(&beside), beside.continuum),
        (vec![6, 6], Some(1))
    );
}

#[test]
fn a_count_that_nothing_proves_is_not_called_complete() {
    for text in ["x^2 + y^2 - 10^100; x*y - 1", "29/16*x^3 - 2*x*y; y - x^2"] {
        let result = solve_checked(&system(text), &Declining, &Settings::default()).unwrap();
        assert_eq!(result.completeness, Completeness::Unknown, "{text}");
        assert_eq!(result.certified(), 0, "{text}");
    }
}

#[test]
fn sparse_systems_have_as_many_real_solutions_as_root_isolation_finds() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut compared = 0;
    for case in 0..150 {
        let n = 2 + case % 3;
        let mut equation = || {
            let terms = (0..rng.usize(2..6)).map(|_| {
                let size = Polynomial::from(10).pow(rng.u32(..4) * rng.u32(..4));
                let coefficient = size * Polynomial::from(rng.i64(-9..10));
                let factors = (0..rng.usize(..5)).map(|_| Polynomial::variable(rng.usize(..n)));
                factors.product::<Polynomial>() * coefficient
            });
            terms.sum()
        };
        let system: Vec<Polynomial> = (0..n).map(|_| equation()).collect();
        let Ok(result) = solve_checked(&system, &Elimination, &Settings::default()) else {
            continue;
        };
        assert!(result.is_complete(), "case {case}");

        let budget = Budget::unlimited();
        let Some(count) = Elimination.count(&system, n, &budget).unwrap() else {
            continue;
        };
        let real = blowup_elim::real_solutions(&system, n, &budget).unwrap();
        let total: usize = multiplicities(&result).iter().sum();
        assert_eq!(
            (result.certified(), total, result.certified_real()),
            (count.distinct, count.with_multiplicity, real.len()),
            "case {case}"
        );
        compared += 1;
    }
    assert!(compared > 80, "{compared}");
}
