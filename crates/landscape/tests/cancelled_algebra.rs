//! Every long operation of the lower crates stops soon after it is cancelled.

mod trials;

use std::error::Error;

use blowup_landscape::compactify::{Chart, balance_weights_within};
use blowup_landscape::elim::{self, AlgebraicPoint, ParametricSystem, Quotient, RealSolution};
use blowup_landscape::homotopy::{
    self, Complex64, PolynomialFamily, PseudoWitnessSet, Seed, Settings,
};
use blowup_landscape::poly::modular::{Dense, Fraction, Primes};
use blowup_landscape::poly::{Budget, Matrix, Monomial, MonomialOrder, Term, Univariate};
use blowup_landscape::{Cancellation, Integer, Interrupted, Model, Polynomial, Rational};
use fastrand::Rng;
use trials::{ALLOWANCE, Trials};

/// A job that runs under a cancellable budget, and may fail for no other reason.
fn job<T, E: Error>(
    run: impl FnOnce(&Budget) -> Result<T, E> + Send + 'static,
) -> impl FnOnce(Cancellation) -> bool + Send + 'static {
    |cancellation| {
        let Err(error) = run(&Budget::unlimited().with_cancellation(cancellation)) else {
            return false;
        };
        assert_eq!(error.to_string(), Interrupted::Cancelled.to_string());
        true
    }
}

fn integer(rng: &mut Rng, words: usize) -> Integer {
    let mut value = Integer::from(rng.i8(1..) * if rng.bool() { 1 } else { -1 });
    for _ in 0..words {
        value = (value << 64) + rng.u64(..);
    }
    value
}

/// A polynomial with every monomial up to this degree.
fn dense(rng: &mut Rng, variables: usize, degree: u32) -> Polynomial {
    let monomials = (0..=degree).flat_map(|total| Monomial::all_of_degree(variables, total));
    let terms = monomials.map(|monomial| Term {
        monomial,
        coefficient: integer(rng, 0),
    });
    Polynomial::from_numerators(terms, 1.into())
}

fn system(rng: &mut Rng, equations: usize, variables: usize, degree: u32) -> Vec<Polynomial> {
    (0..equations)
        .map(|_| dense(rng, variables, degree))
        .collect()
}

fn univariate(rng: &mut Rng, degree: usize, words: usize) -> Univariate {
    (0..=degree).map(|_| integer(rng, words)).collect()
}

fn power(variable: usize, exponent: u32) -> Polynomial {
    Monomial::power(variable, exponent).into()
}

fn chart(text: &str) -> Chart {
    Chart::for_system(text.parse::<Model>().unwrap().system())
}

#[test]
fn the_counter_sees_a_job_that_ignores_cancellation() {
    let mut trials = Trials::new(0);
    let factor = dense(&mut trials.rng, 4, 10);

    let aftermath = trials.cancel_at("a plain product", 0, move |cancellation| {
        while !cancellation.is_cancelled() {
            std::thread::yield_now();
        }
        for _ in 0..4 {
            std::hint::black_box(&factor * &factor);
        }
        false
    });
    assert!(aftermath.work > ALLOWANCE);
}

#[test]
fn a_time_limit_stops_a_single_product() {
    let mut trials = Trials::new(0);
    let factor = dense(&mut trials.rng, 4, 10);
    let budget = Budget::unlimited().with_time(std::time::Duration::ZERO);

    assert_eq!(
        factor.multiply_within(&factor, &budget),
        Err(Interrupted::Time)
    );
}

#[test]
fn arithmetic_stops() {
    let mut trials = Trials::new(1);

    trials.assert_stops("a product", |rng| {
        let [a, b] = [12, 13].map(|degree| dense(rng, 5, degree));
        job(move |budget| a.multiply_within(&b, budget))
    });
    trials.assert_stops("a division", |rng| {
        let dividend = power(0, 200);
        let divisor = power(0, 5) + dense(rng, 5, 4);
        job(move |budget| dividend.exact_div_within(&divisor, budget))
    });
    trials.assert_stops("a substitution", |rng| {
        let [outer, inner] = [20, 4].map(|degree| dense(rng, 4, degree));
        job(move |budget| outer.substitute_within(0, &inner, budget))
    });
    trials.assert_stops("a composition", |rng| {
        let outer = dense(rng, 4, 20);
        let inner = system(rng, 4, 3, 2);
        job(move |budget| outer.compose_within(|v| inner[v].clone(), budget))
    });
}

#[test]
fn determinants_and_characteristic_polynomials_stop() {
    let mut trials = Trials::new(2);
    let matrix = |rng: &mut Rng| match rng.bool() {
        true => Matrix::from_fn(8, |_, _| dense(rng, 4, 3)),
        false => Matrix::from_fn(150, |_, _| dense(rng, 0, 0)),
    };

    trials.assert_stops("a determinant", |rng| {
        let matrix = matrix(rng);
        job(move |budget| matrix.determinant_within(budget))
    });
    trials.assert_stops("a characteristic polynomial", |rng| {
        let matrix = matrix(rng);
        job(move |budget| matrix.characteristic_polynomial_within(budget))
    });
}

#[test]
fn gcds_and_factoring_stop() {
    let mut trials = Trials::new(3);

    trials.assert_stops("a square-free part", |rng| {
        let square = dense(rng, 4, 7).pow(2) * dense(rng, 4, 2);
        job(move |budget| square.squarefree_part_within(budget))
    });
    trials.assert_stops("square-free factors", |rng| {
        let root = univariate(rng, 100, 60);
        let square = root.times(&root);
        job(move |budget| square.squarefree_factors_within(budget))
    });
    trials.assert_stops("factoring on a line", |rng| {
        let product = dense(rng, 4, 7) * dense(rng, 4, 8);
        job(move |budget| product.factor_within(budget))
    });
    trials.assert_stops("Hensel lifting", |rng| {
        let product = univariate(rng, 30, 60).times(&univariate(rng, 31, 60));
        job(move |budget| product.to_polynomial(0).factor_within(budget))
    });
    trials.assert_stops("factoring modulo a prime", |rng| {
        let trinomial = power(0, rng.u32(20_000..30_000)) + power(0, 1) + Polynomial::from(3);
        job(move |budget| trinomial.factor_within(budget))
    });
    // The product of x ± √2 ± √3 ± … splits into quadratics modulo every prime (Swinnerton-Dyer).
    let mut product = power(0, 1);
    for prime in [2, 3, 5, 7, 11, 13] {
        let moved = product.substitute(0, &(power(0, 1) + power(1, 1)));
        let root = power(1, 2) - Polynomial::from(prime);
        product = elim::resultant(&moved, &root, 1, &Budget::unlimited()).unwrap();
    }
    trials.assert_stops("recombination", |_| {
        let product = product.clone();
        job(move |budget| product.factor_within(budget))
    });
}

#[test]
fn modular_kernels_stop() {
    let mut trials = Trials::new(4);
    let field = Primes::default().draw();
    let residues = |rng: &mut Rng| field.random(rng.u64(..), 2_000_000);

    trials.assert_stops("a modular gcd", |rng| {
        let [a, b] = [(); 2].map(|()| Dense::new(field, residues(rng)));
        job(move |budget| a.gcd_within(&b, budget))
    });
    trials.assert_stops("interpolation", |rng| {
        let values = residues(rng);
        job(move |budget| Fraction::interpolate_within(field, 0, &values, budget))
    });
}

#[test]
fn real_roots_and_signs_stop() {
    let mut trials = Trials::new(5);

    trials.assert_stops("isolation", |rng| {
        // Two roots lie within 10^-300 of one another (Mignotte).
        let line = Polynomial::from(rng.i64(100..200)) * power(0, 1) - Polynomial::one();
        let close = (power(0, 301) - line.pow(2)).to_univariate().unwrap();
        job(move |budget| close.real_roots_within(budget))
    });
    trials.assert_stops("refinement", |rng| {
        let mut root = univariate(rng, 101, 0).real_roots().remove(0);
        job(move |budget| root.refine_within(1 << 24, budget))
    });
    trials.assert_stops("a sign", |rng| {
        let equations = system(rng, 2, 2, 5);
        let mut points = elim::real_solutions(&equations, 2, &Budget::unlimited()).unwrap();
        let zero = &equations[0] * dense(rng, 2, 40);
        job(move |budget| points.remove(0).sign_within(&zero, budget))
    });
    trials.assert_stops("reading a point", |rng| {
        let point = AlgebraicPoint {
            eliminant: univariate(rng, 5001, 0),
            low: Rational::from_integer(0.into()),
            high: Rational::from_integer(1.into()),
            denominator: univariate(rng, 3, 0),
            numerators: Vec::new(),
        };
        job(move |budget| RealSolution::from_algebraic(&point, budget))
    });
}

#[test]
fn groebner_bases_and_real_solutions_stop() {
    let mut trials = Trials::new(6);

    trials.assert_stops("F4", |rng| {
        let equations = system(rng, 12, 12, 2);
        job(move |budget| elim::groebner_basis(&equations, MonomialOrder::DegRevLex, budget))
    });
    trials.assert_stops("lifting", |rng| {
        let equations = system(rng, 3, 3, 3);
        job(move |budget| elim::groebner_basis(&equations, MonomialOrder::Lex, budget))
    });
    trials.assert_stops("real solutions", |rng| {
        let equations = system(rng, 3, 3, 6);
        job(move |budget| elim::real_solutions(&equations, 3, budget))
    });
    trials.assert_stops("a linear system", |rng| {
        let equations = system(rng, 200, 200, 1);
        job(move |budget| elim::real_solutions(&equations, 200, budget))
    });
    trials.assert_stops("a large quotient algebra", |rng| {
        let equation = power(0, 2000) + dense(rng, 1, 1999);
        job(move |budget| {
            let quotient = Quotient::new(&[equation], 1, budget)?;
            Ok::<_, elim::Error>(quotient.distinct_solutions_within(budget)?)
        })
    });
}

#[test]
fn elimination_stops() {
    let mut trials = Trials::new(7);

    trials.assert_stops("a resultant by interpolation", |rng| {
        let [f, g] = [100, 120].map(|degree| dense(rng, 2, degree));
        job(move |budget| elim::resultant(&f, &g, 0, budget))
    });
    trials.assert_stops("a resultant by a determinant", |rng| {
        let [f, g] = [5, 6].map(|degree| dense(rng, 5, degree));
        job(move |budget| elim::resultant(&f, &g, 0, budget))
    });
    trials.assert_stops("Macaulay's resultant", |rng| {
        let part = |rng: &mut Rng| dense(rng, 4, 4).filter(|m| m.degree() == 4);
        let forms = [(); 4].map(|()| part(rng) + power(4, 1) * part(rng));
        job(move |budget| elim::multivariate_resultant(&forms, budget))
    });
    trials.assert_stops("collisions", |rng| {
        let equations = system(rng, 3, 5, 3);
        job(move |budget| {
            let family = ParametricSystem::new(&equations, 3, budget)?;
            Ok::<_, elim::Error>(family.collisions(budget)?)
        })
    });
}

#[test]
fn charts_stop() {
    let mut trials = Trials::new(8);

    trials.assert_stops("the search for weights", |rng| {
        let k = rng.u32(2..5);
        let text = format!(
            "x[1..10]' = x[j]*x1*x2 - x3^{k}*x[j] + x4*x5^2*x6 - x7*x8*x9^3 + x10^2*x[j]^[j]"
        );
        let model: Model = text.parse().unwrap();
        job(move |budget| balance_weights_within(model.system(), budget))
    });
    trials.assert_stops("equilibria", |rng| {
        let k = rng.u32(2..9);
        let chart = chart(&format!(
            "x[1..8]' = x[j]^2 + [j]*x1*x2 - {k}*x3*x4 + [j*j]*x7*x8 - x5*x6"
        ));
        job(move |budget| chart.equilibria(budget))
    });
    trials.assert_stops("the tangential polynomial", |rng| {
        let chart = chart("x[1..16]' = x[j]^2 + [j]*x1*x2 - x3*x4 + [j*j]*x7*x8 - x5*x[j]");
        let rate = dense(rng, 16, 1);
        job(move |budget| chart.tangential_polynomial_within(&rate, Polynomial::clone, budget))
    });
    trials.assert_stops("eigenvalues", |rng| {
        let chart = chart("x0 = 0 \n x501 = 0 \n x[1..500]' = x[j]*(x[j-1] - x[j+1] + x[j])");
        let z: Vec<f64> = (0..500).map(|_| rng.f64()).collect();
        job(move |budget| chart.tangential_eigenvalues_within(&z, budget))
    });
}

#[test]
fn path_tracking_stops() {
    let mut trials = Trials::new(9);
    let settings = |budget: &Budget| Settings::default().with_budget(budget.clone());

    trials.assert_stops("the total-degree homotopy", |rng| {
        let equations = system(rng, 6, 6, 6);
        job(move |budget| homotopy::solve(&equations, &settings(budget)))
    });
    trials.assert_stops("a pseudo-witness set", |rng| {
        let equations = system(rng, 4, 6, 7);
        job(move |budget| PseudoWitnessSet::new(&equations, 3, &settings(budget)))
    });
    trials.assert_stops("monodromy", |rng| {
        // Each equation is f_i(x) = p_i, so any point is a solution for some parameters.
        let maps = system(rng, 5, 5, 5);
        let program = homotopy::Program::new(&maps, 5);
        let equations: Vec<_> = maps.iter().zip(5..).map(|(f, p)| f - power(p, 1)).collect();

        let seed = move |number: u64| {
            let mut rng = Rng::with_seed(number);
            let solution: Vec<_> = (0..5)
                .map(|_| Complex64::new(rng.f64(), rng.f64()))
                .collect();
            let values =
                program.values(solution.iter().map(|&x| homotopy::Complex::<f64>::splat(x)));
            Seed {
                parameters: values.iter().map(|p| Complex64::new(p.re, p.im)).collect(),
                solution,
            }
        };
        job(move |budget| {
            let family = PolynomialFamily::new_within(&equations, 5, budget)?;
            homotopy::monodromy(&family, &seed(0).parameters, None, &seed, &settings(budget))
        })
    });
}
