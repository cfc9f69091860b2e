//! Wrong arguments give an error, `None` or a documented value.

use blowup_poly::modular::{Dense, Line, Primes, Remainders, interpolate_from_lines};
use blowup_poly::*;

fn parse(text: &str) -> Polynomial {
    Variables::from_iter(["x", "y"]).parse(text).unwrap()
}

fn whole(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

fn refused<T>(cause: InputError) -> Result<T, Interrupted> {
    Err(Interrupted::Input(cause))
}

#[test]
fn a_degree_that_overflows_is_an_error() {
    let budget = Budget::unlimited();
    let highest = Monomial::power(0, u32::MAX);
    let x = parse("x");

    assert_eq!(x.pow(u32::MAX), highest.clone().into());
    assert_eq!(highest.try_times(&Monomial::power(1, 1)), None);
    assert_eq!(highest.try_weighted_degree(&[i64::MAX]), None);
    assert_eq!(
        highest.try_weighted_degree(&[-2]),
        Some(-2 * i64::from(u32::MAX))
    );

    let highest = Polynomial::from(highest);
    assert_eq!(
        highest.multiply_within(&x, &budget),
        Err(Interrupted::Degree)
    );
    assert_eq!(
        parse("x^2 + 1").pow_within(1 << 31, &budget),
        Err(Interrupted::Degree)
    );
    assert_eq!(
        highest.compose_within(|_| parse("x*y"), &budget),
        Err(Interrupted::Degree)
    );
}

#[test]
fn a_dense_method_refuses_a_degree_that_does_not_fit_the_memory() {
    let budget = Budget::unlimited().with_memory(1 << 30);
    let sparse = parse("x").pow(1 << 31) + parse("x + 1");

    assert_eq!(sparse.factor_within(&budget), Err(Interrupted::Memory));
    assert_eq!(
        sparse.gcd_within(&parse("x + 2"), &budget),
        Err(Interrupted::Memory)
    );
    assert_eq!(
        sparse.sign_at_within(&[whole(2)], &budget),
        Err(Interrupted::Memory)
    );
    assert_eq!((sparse * parse("y")).to_univariate(), None);
    assert_eq!(
        Budget::unlimited().admit_table(usize::MAX),
        Err(Interrupted::Memory)
    );
}

#[test]
fn a_point_with_too_few_coordinates_is_refused() {
    let budget = Budget::unlimited();
    let p = parse("x + y");
    let missing = InputError::TooManyVariables;

    assert_eq!(p.try_enclose(&[1.0.into()]), None);
    assert_eq!(p.try_evaluate(&[whole(1)]), None);
    assert_eq!(
        p.try_evaluate(&[whole(1), whole(2), whole(9)]),
        Some(whole(3))
    );
    assert_eq!(p.sign_at_within(&[], &budget), refused(missing));
    assert_eq!(
        Ball::evaluate_within(&p, &[], 64, &budget),
        refused(missing)
    );
    assert_eq!(
        Line::random(Primes::default().draw(), 1, 0).restrict(&p),
        None
    );
}

#[test]
fn a_variable_past_all_indices_does_not_occur() {
    let p = parse("x*y + 1");

    assert_eq!(p.derivative(1 << 32), Polynomial::zero());
    assert_eq!(p.degree_in(usize::MAX), 0);
    assert_eq!(p.substitute(usize::MAX, &p), p);
    assert_eq!(p.specialize(usize::MAX, &[whole(1), whole(2)]), p);
}

#[test]
fn zero_and_empty_arguments_have_their_conventional_values() {
    let zero = Polynomial::zero();
    let none = Univariate::default();

    assert_eq!(parse("x").exact_div(&zero), None);
    assert_eq!(zero.exact_div(&parse("-2*x")), Some(Polynomial::zero()));
    assert_eq!(zero.squarefree_part(), zero);
    assert_eq!(zero.factor(), []);
    assert_eq!(zero.pow(0), Polynomial::one());
    assert_eq!(
        parse("x").remainder(&[zero], MonomialOrder::Lex),
        parse("x")
    );
    assert_eq!(none.exact_div(&none), None);
    assert_eq!(none.gcd(&none), none);
    assert_eq!(none.squarefree_factors(), []);
    assert!(none.real_roots().is_empty());
    assert_eq!(Matrix::jacobian(&[]).determinant(), Polynomial::one());
    assert_eq!(
        Matrix::jacobian(&[]).characteristic_polynomial(),
        [Polynomial::one()]
    );
    assert_eq!(isolate_enclosed(&[], 0), None);
}

#[test]
fn sizes_out_of_range_are_refused() {
    let budget = Budget::unlimited();
    let quadratic = Univariate::from_iter([-2, 0, 1]);
    let matrix = Matrix::jacobian(&[parse("x")]);

    assert_eq!(
        matrix.leading_minor_within(2, &budget),
        refused(InputError::Index)
    );
    assert_eq!(
        quadratic.scaled_value_within(&whole(1), 1, &budget),
        refused(InputError::Index)
    );
    assert_eq!(
        quadratic.real_roots()[0].refine_within(i64::MAX, &budget),
        Err(Interrupted::Memory)
    );
    assert_eq!(try_simplest_between(Some(&whole(1)), Some(&whole(1))), None);
}

#[test]
fn numbers_that_are_not_finite_have_no_value_and_no_sign() {
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(from_f64(bad), None);
        assert_eq!(simplest_near(bad, 1.0), None);
        assert_eq!(simplest_near(1.0, bad), None);
        assert_eq!(Interval::around(1.0, bad).sign(), None);
        assert_eq!(parse("x^2 + 1").enclose(&[bad.into()]).sign(), None);
    }
    assert_eq!(Interval::from(2.0).pow(u32::MAX).sign(), None);
}

#[test]
fn balls_of_unlike_or_no_precision_give_no_answer() {
    let one = |bits| Ball::integer(&1.into(), bits);

    assert_eq!(one(8).checked_div(&one(9)), None);
    assert_eq!(isolate_enclosed(&[one(8), one(9)], 0), None);
    assert_eq!(isolate_enclosed(&[one(0), one(0)], 0), None);
}

#[test]
fn modular_operations_refuse_what_they_cannot_do() {
    let budget = Budget::unlimited();
    let fields: Vec<_> = Primes::default().take(2).collect();
    let field = fields[0];
    let zero = Dense::new(field, vec![field.prime()]);
    let line = Dense::new(field, vec![1, 1]);
    let cubic = line.times(&line).times(&line);

    assert!(zero.is_zero());
    assert_eq!(
        line.quotient_within(&zero, &budget),
        refused(InputError::ZeroPolynomial)
    );
    assert_eq!(
        line.remainder_within(&zero, &budget),
        refused(InputError::ZeroPolynomial)
    );
    assert_eq!(line.inverse_modulo(&zero), None);
    assert_eq!(line.subresultant(&cubic, 2), None);
    assert_eq!(Remainders::new(&fields).rationals(&[vec![1]]), None);
    assert_eq!(
        Remainders::new(&fields).rationals(&[vec![1, 2], vec![1]]),
        None
    );

    let on_a_point = interpolate_from_lines(0, &budget, &|_| Ok(Some(line.clone())));
    assert_eq!(on_a_point, refused(InputError::TooManyVariables));
}

#[test]
fn numbers_that_are_not_reduced_stand_for_their_residues() {
    let field = modular::PrimeField::new(7).unwrap();
    let line = Dense::new(field, vec![1, 1]);

    // 2^32 − 1 is 3 modulo 7.
    assert_eq!(line.plus_multiple(u32::MAX, &line).coefficients(), [4, 4]);
    assert_eq!(Dense::interpolate(field, u32::MAX, &[11, 12]), line);
}

#[test]
fn a_bracket_without_a_change_of_sign_names_no_root() {
    let root = |coefficients: &[i64], low, high| {
        let polynomial = Univariate::from_iter(coefficients.iter().copied());
        let bracket = Bracket {
            low: whole(low),
            high: whole(high),
        };
        RealRoot::from_bracket(polynomial.into(), &bracket)
    };

    assert!(root(&[-2, 0, 1], 1, 2).is_some());
    assert!(root(&[-2, 0, 1], 2, 1).is_none());
    assert!(root(&[-2, 0, 1], 1, 1).is_none());
    assert!(root(&[-1, 1], 1, 2).is_none());
    assert!(root(&[], 1, 2).is_none());
}
