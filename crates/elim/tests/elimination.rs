//! Gröbner bases, resultants and solutions against theorems and published counts.

use blowup_elim::*;
use blowup_poly::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn system(text: &str) -> Vec<Polynomial> {
    Variables::from_iter(["x", "y", "z", "a", "b"])
        .parse_lines(&text.replace(';', "\n"))
        .unwrap()
}

fn one(text: &str) -> Polynomial {
    system(text).remove(0)
}

fn free() -> Budget {
    Budget::unlimited()
}

fn polynomial() -> impl Strategy<Value = Polynomial> {
    let term = ([0u32..3, 0..2, 0..2], -5i64..6)
        .prop_map(|(e, n)| Polynomial::from(Monomial::from_exponents(e)) * Polynomial::from(n));
    prop::collection::vec(term, 1..4).prop_map(|terms| terms.into_iter().sum())
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn s_polynomials_and_inputs_reduce_to_zero(inputs in prop::collection::vec(polynomial(), 1..4), which in 0usize..4) {
        let order = [MonomialOrder::DegRevLex, MonomialOrder::Lex, MonomialOrder::DegLex, MonomialOrder::Elimination(1)][which];
        let basis = groebner_basis(&inputs, order, &free()).unwrap();
        let lead = |p: &Polynomial| p.leading_term(order).unwrap().monomial;
        for f in &basis {
            prop_assert!(vanishes_on(f, &inputs, &free()).unwrap());
            for g in &basis {
                let shift = |p: &Polynomial| Polynomial::from(lead(f).lcm(&lead(g)).over(&lead(p)).unwrap()) * p;
                prop_assert!((shift(f) - shift(g)).remainder(&basis, order).is_zero());
            }
        }
        prop_assert!(inputs.iter().all(|p| p.remainder(&basis, order).is_zero()));
    }

    #[test]
    fn resultants_are_multiplicative(f in polynomial(), g in polynomial(), h in polynomial()) {
        prop_assume!(!f.is_zero() && !g.is_zero() && !h.is_zero());
        let with_f = |p: &Polynomial| resultant(&f, p, 0, &free()).unwrap();
        prop_assert_eq!(with_f(&(&g * &h)), with_f(&g) * with_f(&h));
    }
}

const CYCLIC_5: &str = "x+y+z+a+b; x*y+y*z+z*a+a*b+b*x; x*y*z+y*z*a+z*a*b+a*b*x+b*x*y;\
                        x*y*z*a+y*z*a*b+z*a*b*x+a*b*x*y+b*x*y*z; x*y*z*a*b-1";

/// The count is PHCpack's. These matrices are large enough for threads to reduce them in batches.
#[test]
fn cyclic_7_has_924_solutions() {
    let window = |start: usize, length: usize| {
        (0..length)
            .map(|i| Polynomial::variable((start + i) % 7))
            .product::<Polynomial>()
    };
    let sums = (1..7).map(|length| (0..7).map(|start| window(start, length)).sum());
    let cyclic: Vec<Polynomial> = sums.chain([window(0, 7) - Polynomial::one()]).collect();
    assert_eq!(shape(&cyclic, 7, &free()), Ok(Shape::Finite(924)));
}

/// With the basis 1, x, multiplication by x is the companion matrix.
#[test]
fn the_multiplication_matrix_of_one_equation_is_its_companion_matrix() {
    let quotient = Quotient::new(&system("x^2 - 3*x - 5"), 1, &free()).unwrap();
    assert_eq!(quotient.multiplication_matrix(0), [[0, 1], [5, 3]]);
}

#[test]
fn cyclic_5_has_the_counts_that_msolve_and_singular_give() {
    let cyclic = system(CYCLIC_5);
    assert_eq!(
        groebner_basis(&cyclic, MonomialOrder::DegRevLex, &free())
            .unwrap()
            .len(),
        20
    );
    assert_eq!(
        Quotient::new(&cyclic, 5, &free())
            .unwrap()
            .distinct_solutions(),
        70
    );
    let solutions = real_solutions(&cyclic, 5, &free()).unwrap();
    assert_eq!(solutions.len(), 10);
    assert!(solutions.iter().all(|s| s.sign(&cyclic[1]) == Sign::Zero));
}

#[test]
fn a_prime_that_divides_a_hidden_coefficient_is_noticed() {
    let product: Integer = modular::Primes::default()
        .take(4)
        .map(|f| Integer::from(f.prime()))
        .product();
    let basis = groebner_basis(
        &system(&format!("x + y; x + {}*y + z", product.clone() + 1)),
        MonomialOrder::DegRevLex,
        &free(),
    );
    assert_eq!(
        basis.unwrap(),
        system(&format!("y + z/{product}; x - z/{product}"))
    );
}

#[test]
fn multiple_solutions_count_once_and_a_continuum_is_named() {
    assert_eq!(
        real_solutions(&system("x^2; x*y; y^2"), 2, &free())
            .unwrap()
            .len(),
        1
    );
    assert_eq!(
        real_solutions(&system("(x^2-2)^2; (y-x)^3"), 2, &free())
            .unwrap()
            .len(),
        2
    );
    assert_eq!(
        real_solutions(&system("x*y; x*(y-1)"), 2, &free()).unwrap_err(),
        Error::Continuum
    );
}

#[test]
fn elimination_and_saturation_give_the_textbook_ideals() {
    assert_eq!(
        eliminate(&system("y - x^2; z - x^3"), 1, &free()).unwrap(),
        system("y^3 - z^2")
    );
    assert_eq!(
        saturate(&system("x^2*y; x*z"), &one("x"), &free()).unwrap(),
        system("z; y")
    );
}

#[test]
fn the_first_subresultant_is_the_common_factor() {
    let first = subresultant(
        &one("(x - y)*(x^2 + 1)"),
        &one("(x - y)*(x + y^2)"),
        0,
        1,
        &free(),
    )
    .unwrap();
    assert_eq!(first.primitive(), one("(x - y)*(y^4 + 1)"));
}

#[test]
fn macaulays_resultant_vanishes_where_the_forms_meet() {
    assert_eq!(
        multivariate_resultant(&system("x^2 - a*z^2; y^2 - b*z^2; x*y - z^2"), &free()).unwrap(),
        one("a*b - 1")
    );
    assert!(resultant_vanishes(&system("x*y; y*z; a*x*z"), &free()).unwrap());
}

#[test]
fn parametric_loci_have_no_factors_from_the_projection() {
    let multiple = ParametricSystem::new(&system("(b*x^2 - a)^2; y^2 - 2; z"), 3, &free()).unwrap();
    assert_eq!(multiple.distinct_solutions(), 4);
    assert_eq!(multiple.collisions(&free()).unwrap(), one("a"));
    assert_eq!(multiple.poles(&free()).unwrap(), one("b"));
    assert_eq!(
        multiple
            .norm(&one("(x - y)*(y^2 - 2 + z)"), &free())
            .unwrap(),
        one("1")
    );
    assert_eq!(
        multiple.norm(&one("x - y"), &free()).unwrap(),
        one("a - 2*b")
    );
}

#[test]
fn a_budget_stops_the_run() {
    let run =
        |budget| groebner_basis(&system(CYCLIC_5), MonomialOrder::DegRevLex, &budget).unwrap_err();
    assert_eq!(run(free().with_memory(100)), Interrupted::Memory);
    assert_eq!(
        run(free().with_time(std::time::Duration::ZERO)),
        Interrupted::Time
    );
}
