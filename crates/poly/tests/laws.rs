//! Algebraic laws on seeded random polynomials, and facts with known answers.

use blowup_poly::modular::{Dense, Fraction, Primes};
use blowup_poly::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn rational(n: i64, d: i64) -> Rational {
    Rational::new(n.into(), d.into())
}

fn names() -> Variables {
    ["x", "y", "z"].into_iter().collect()
}

fn parse(text: &str) -> Polynomial {
    names().parse(text).unwrap()
}

fn polynomial() -> impl Strategy<Value = Polynomial> {
    let term = ([0u32..3, 0..3, 0..2], -9i64..10, 1i64..4).prop_map(|(e, n, d)| Term {
        monomial: Monomial::from_exponents(e),
        coefficient: rational(n, d),
    });
    prop::collection::vec(term, 0..5).prop_map(|terms| terms.into_iter().collect())
}

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn ring_laws_hold(a in polynomial(), b in polynomial(), c in polynomial()) {
        prop_assert_eq!(&a + &b, &b + &a);
        prop_assert_eq!(&a * &b, &b * &a);
        prop_assert_eq!((&a * &b) * &c, &a * (&b * &c));
        prop_assert_eq!((&a + &b) + &c, &a + (&b + &c));
        prop_assert_eq!(&a * (&b + &c), &a * &b + &a * &c);
        prop_assert_eq!((&a - &b) + &b, a.clone());
        prop_assert_eq!((&a * &b).derivative(0), a.derivative(0) * &b + &a * b.derivative(0));
    }

    #[test]
    fn printing_round_trips(a in polynomial()) {
        prop_assert_eq!(parse(&names().display(&a).to_string()), a);
    }

    #[test]
    fn substitution_commutes_with_evaluation(a in polynomial(), b in polynomial(), n in -5i64..5) {
        let point = [rational(n, 3), rational(2, 7), rational(-1, 2)];
        let moved = [b.evaluate(&point), point[1].clone(), point[2].clone()];
        prop_assert_eq!(a.substitute(0, &b).evaluate(&point), a.evaluate(&moved));
        let enclosure = a.enclose(&point.each_ref().map(Interval::from));
        prop_assert!(Rational::from_float(enclosure.low()).unwrap() <= a.evaluate(&point));
        prop_assert!(Rational::from_float(enclosure.high()).unwrap() >= a.evaluate(&point));
    }

    #[test]
    fn a_common_factor_comes_out_of_the_gcd(a in polynomial(), b in polynomial(), c in polynomial()) {
        prop_assert_eq!((&a * &c).gcd(&(&b * &c)), (a.gcd(&b) * &c).primitive());
    }

    #[test]
    fn factors_of_a_product_are_those_of_its_parts(a in polynomial(), b in polynomial()) {
        prop_assume!(!a.is_zero() && !b.is_zero());
        let product = &a * &b * &b;
        let rebuilt: Polynomial = product.factor().iter().map(|f| f.polynomial.pow(f.multiplicity)).product();
        prop_assert_eq!(rebuilt, product.primitive());
        let count = |p: &Polynomial| p.factor().iter().map(|f| f.multiplicity).sum::<u32>();
        prop_assert_eq!(count(&product), count(&a) + 2 * count(&b));
    }

    #[test]
    fn planted_roots_are_found_in_order(roots in prop::collection::btree_set(-40i64..40, 1..8), d in 1i64..9) {
        let p = roots.iter().fold(Univariate::from_iter([1, 0, 1]), |p, r| p.times(&Univariate::from_iter([-r, d])));
        let found = p.times(&p).real_roots();
        prop_assert_eq!(found.len(), roots.len());
        for (mut root, &r) in found.into_iter().zip(&roots) {
            root.simplify();
            prop_assert_eq!(root.as_rational(), Some(&rational(r, d)));
        }
    }

    #[test]
    fn lehmer_agrees_with_the_binary_gcd(a: u128, b: u128, c: u128) {
        let (a, b) = (Integer::from(a).pow(3) * c, -Integer::from(b).pow(2) * c);
        prop_assert_eq!(integer_gcd(&a, &b), num_integer::Integer::gcd(&a, &b));
    }

    #[test]
    fn the_parser_never_panics(text in "[xy0-9+*/^()., e²−-]{0,24}") {
        if let Err(error) = names().parse(&text) {
            prop_assert!(text.get(error.span).is_some());
        }
    }
}

#[test]
fn cyclotomic_and_swinnerton_dyer_polynomials_factor_as_known() {
    assert_eq!(parse("x^60 - 1").factor().len(), 12);
    assert_eq!(
        parse("x^8 - 40x^6 + 352x^4 - 960x^2 + 576").factor().len(),
        1
    );
    assert_eq!(parse("x^4 + (y^2 + 1)^4").factor().len(), 1);
}

#[test]
fn mignotte_roots_closer_than_doubles_are_separated() {
    let mut roots = parse("x^21 - 2*(1000x - 1)^2")
        .to_univariate()
        .unwrap()
        .real_roots();
    assert_eq!(roots.len(), 3);
    let [a, b, _] = &mut roots[..] else {
        unreachable!()
    };
    assert_eq!(a.to_f64(), b.to_f64());
    assert!(a.compare(b).is_lt());
}

#[test]
fn orders_rank_monomials_as_in_the_textbook() {
    let p = parse("4x*y^2*z + 4z^2 - 5x^3 + 7x^2*z^2");
    let lead = |order| Polynomial::from(p.leading_term(order).unwrap().monomial);
    assert_eq!(lead(MonomialOrder::Lex), parse("x^3"));
    assert_eq!(lead(MonomialOrder::DegLex), parse("x^2*z^2"));
    assert_eq!(lead(MonomialOrder::DegRevLex), parse("x*y^2*z"));
}

#[test]
fn typed_forms_mean_the_same_or_are_refused() {
    assert_eq!(
        parse("−2x²·y + .5 + 1e-3*z**2"),
        parse("-2*x^2*y + 1/2 + z^2/1000")
    );
    assert!(matches!(
        names().parse("1/2x").unwrap_err().kind,
        ParseErrorKind::Ambiguous(_)
    ));
    for large in [
        "(x+y+z)^100000".to_owned(),
        "(x+y+z)^1000".to_owned(),
        "(".repeat(100_000),
        "((9^999)^999)^999".into(),
    ] {
        assert!(matches!(
            names().parse(&large).unwrap_err().kind,
            ParseErrorKind::Limit { .. }
        ));
    }
}

#[test]
fn the_simplest_rational_is_strictly_inside() {
    assert_eq!(
        simplest_between(Some(&rational(1, 3)), Some(&rational(1, 2))),
        rational(2, 5)
    );
    assert_eq!(
        simplest_between(None, Some(&rational(-3, 1))),
        rational(-4, 1)
    );
    assert_eq!(
        simplest_between(Some(&rational(0, 1)), Some(&rational(1, 1))),
        rational(1, 2)
    );
}

#[test]
fn a_rational_function_is_recovered_from_its_values() {
    let field = Primes::default().draw();
    let (top, bottom) = (
        Dense::new(field, vec![5, 0, 1]),
        Dense::new(field, vec![7, 1]),
    );
    let values: Vec<_> = (9..16)
        .map(|t| field.mul(top.evaluate(t), field.inverse(bottom.evaluate(t))))
        .collect();
    let fraction = Fraction::interpolate(field, 9, &values).unwrap();
    assert_eq!(
        (fraction.numerator.monic(), fraction.denominator.monic()),
        (top, bottom)
    );
    assert!(Fraction::interpolate(field, 9, &values[..6]).is_none());
}

proptest! {
    #![proptest_config(Config { cases: 256, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn gcds_of_words_times_powers_of_two_agree_with_the_binary_gcd(a: u64, b: u128, c: u16, i in 0..200u32, j in 0..200u32) {
        let (a, b) = ((Integer::from(a >> (i % 64)) * c) << i, (-Integer::from(b >> (j % 128)) * c) << j);
        prop_assert_eq!(integer_gcd(&a, &b), num_integer::Integer::gcd(&a, &b));
        prop_assert_eq!(integer_gcd(&b, &0.into()), -b);
    }

    #[test]
    fn a_double_is_read_exactly(bits: u64, shift in 0..64u32) {
        for x in [f64::from_bits(bits), f64::from_bits(bits >> shift), (bits >> shift) as f64, -0.0, f64::INFINITY] {
            prop_assert_eq!(from_f64(x).map(Rational::into_raw), Rational::from_float(x).map(Rational::into_raw));
        }
    }

    #[test]
    fn horner_encloses_the_values_at_both_ends_of_a_ball(
        coefficients in prop::collection::vec(-999i64..999, 0..30), n in -3000i64..3000, width in 0i64..40, bits in 4..80u32,
    ) {
        let (p, centre) = (Univariate::from_iter(coefficients), Ball::rational(&rational(n, 700), bits));
        for ball in [centre.midpoint(), centre.widened(&Ball::rational(&rational(width, 1000), bits))] {
            let values = p.enclose(&ball);
            for end in [ball.low(), ball.high()] {
                let value = p.to_polynomial(0).evaluate(&[end]);
                prop_assert!(values.low() <= value && value <= values.high());
            }
        }
    }

    #[test]
    fn planted_multiplicities_are_found(multiplicities in prop::collection::vec(0..5u32, 1..7)) {
        let product = |keep: &dyn Fn(u32) -> u32| {
            let factors = multiplicities.iter().zip(0..).flat_map(|(&m, r)| (0..keep(m)).map(move |_| Univariate::from_iter([r * 7 + 1, 7])));
            factors.fold(Univariate::from_iter([1]), |p, f| p.times(&f))
        };
        let expected = (1..5).map(|multiplicity| Factor { polynomial: product(&|m| u32::from(m == multiplicity)), multiplicity });
        let found = product(&|m| m).times(&Univariate::from_iter([-6])).squarefree_factors();
        prop_assert_eq!(found, expected.filter(|f| f.polynomial.degree() > 0).collect::<Vec<_>>());
    }

    /// Sparse coefficients make the remainders skip degrees.
    #[test]
    fn the_modular_resultant_is_the_sylvester_determinant(
        a in prop::collection::vec(-1i64..2, 1..9), b in prop::collection::vec(-1i64..2, 1..9),
    ) {
        let [a, b] = [(a, 2), (b, -3)].map(|(low, lead)| Univariate::from_iter(low.into_iter().chain([lead])));
        let (field, m, n) = (Primes::default().draw(), a.degree(), b.degree());
        let entry = |row: usize, column: usize| {
            let (p, end) = if row < n { (&a, row + m) } else { (&b, row) };
            let coefficient = end.checked_sub(column).and_then(|power| p.coefficients().get(power));
            Polynomial::from(Rational::from(coefficient.cloned().unwrap_or_default()))
        };
        let determinant = Matrix::from_fn(m + n, entry).determinant().as_constant().unwrap().to_integer();
        prop_assert_eq!(a.reduce(field).resultant(&b.reduce(field)), field.residue(&determinant));
    }

    #[test]
    fn residues_are_remainders_at_every_length(words in prop::collection::vec(prop_oneof![Just(u32::MAX), any::<u32>()], 0..60)) {
        let (field, size) = (Primes::default().draw(), words.iter().fold(Integer::from(0), |n, &word| (n << 32) + word));
        let expected = u32::try_from(&size % field.prime()).unwrap();
        prop_assert_eq!([field.residue(&size), field.residue(&-size)], [expected, field.neg(expected)]);
    }

    #[test]
    fn a_fraction_comes_back_from_enough_residues(parts in [prop::collection::vec(1..=u32::MAX, 1..20), prop::collection::vec(1..=u32::MAX, 1..20)]) {
        let fields: Vec<_> = Primes::default().take(3 + (parts[0].len() + parts[1].len()) * 11 / 10).collect();
        let [top, bottom] = parts.map(|words| words.iter().fold(Integer::from(0), |n, &word| (n << 32) + word));
        let images: Vec<_> = fields.iter().map(|f| [f.mul(f.residue(&-&top), f.inverse(f.residue(&bottom)))]).collect();
        let lifted = blowup_poly::modular::Remainders::new(&fields).rationals(&images).unwrap();
        prop_assert_eq!(Rational::new(lifted.numerators[0].clone(), lifted.denominator), Rational::new(-top, bottom));
    }
}
