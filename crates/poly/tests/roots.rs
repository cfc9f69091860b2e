//! Roots and repeated factors that are planted, at the sizes and places where rounding could lose one.

use blowup_poly::modular::Primes;
use blowup_poly::*;
use num_traits::Zero;

fn with_roots(roots: &[Rational]) -> Univariate {
    roots
        .iter()
        .fold(Univariate::from_iter([1]), |product, root| {
            product.times(&Univariate::from_iter([
                -root.numer(),
                root.denom().clone(),
            ]))
        })
}

/// Clusters at very different scales. Many of the roots are points of bisection, or lie just beside one.
fn clustered_roots(rng: &mut fastrand::Rng) -> Vec<Rational> {
    let two = Rational::from_integer(2.into());
    let mut roots = Vec::new();
    for _ in 0..rng.usize(1..5) {
        let centre = Rational::from_integer(rng.i64(-4..5).into()) * two.pow(rng.i32(-60..60));
        for _ in 0..rng.usize(1..7) {
            let offset = Rational::new(rng.i64(-3..4).into(), rng.i64(1..4).into());
            roots.push(&centre + offset * two.pow(rng.i32(-400..0)));
        }
    }
    roots.sort();
    roots.dedup();
    roots
}

#[test]
fn clustered_and_dyadic_roots_are_all_found_and_no_near_miss_is() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let planted = clustered_roots(&mut rng);
        // This pair misses the real line by 2^-300, next to the first root.
        let double = with_roots(&[planted[0].clone(), planted[0].clone()]);
        let near_miss =
            Univariate::from_iter([1]).plus_multiple(&(Integer::from(1) << 600), &double);

        let mut found = with_roots(&planted).times(&near_miss).real_roots();
        assert_eq!(found.len(), planted.len());
        for (root, value) in found.iter_mut().zip(&planted) {
            root.refine(700);
            assert!(root.low() <= *value && *value <= root.high());
        }
    }
}

#[test]
fn a_chebyshev_polynomial_of_high_degree_has_its_roots_at_the_cosines() {
    let degree = 201;
    let twice_x = Univariate::from_iter([0, 2]);
    let (mut lower, mut chebyshev) = (Univariate::from_iter([1]), Univariate::from_iter([0, 1]));
    for _ in 1..degree {
        let next = twice_x
            .times(&chebyshev)
            .plus_multiple(&(-1).into(), &lower);
        lower = std::mem::replace(&mut chebyshev, next);
    }

    let roots = chebyshev.real_roots();
    assert_eq!(roots.len(), degree);
    for (k, root) in roots.iter().enumerate() {
        let angle = std::f64::consts::PI * (k as f64 + 0.5) / degree as f64;
        assert!((root.to_f64() + angle.cos()).abs() < 1e-14);
    }
}

#[test]
fn enclosed_coefficients_give_the_right_brackets_or_ask_for_more_bits() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut refusals = 0;
    for _ in 0..25 {
        let planted = clustered_roots(&mut rng);
        let polynomial = with_roots(&planted);
        let lead = polynomial.coefficients().last().unwrap();

        let brackets = (5..16).find_map(|doublings| {
            let monic = |c: &Integer| Ball::rational(&ratio(c, lead), 1 << doublings);
            let balls: Vec<Ball> = polynomial.coefficients().iter().map(monic).collect();
            let found = isolate_enclosed(&balls, 3);
            refusals += usize::from(found.is_none());
            found
        });

        let brackets = brackets.expect("the precision suffices at last");
        assert_eq!(brackets.len(), planted.len());
        for (bracket, value) in brackets.iter().zip(&planted) {
            assert!(bracket.low < *value && *value < bracket.high);
        }
    }
    assert!(refusals > 25);
}

#[test]
fn long_coefficients_are_enclosed_at_large_and_small_points() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let coefficient = |_| (Integer::from(rng.i64(..)) << rng.u32(..900)) + rng.i64(-9..10);
        let polynomial: Univariate = (0..12).map(coefficient).collect();
        let scale = Rational::from_integer(2.into()).pow(rng.i32(-120..90));
        let x = Rational::new(rng.i64(-99..100).into(), 7.into()) * scale;

        let point = Ball::rational(&x, rng.u32(1..200));
        let enclosure = polynomial.enclose(&point);
        for x in [point.low(), x, point.high()] {
            let value = polynomial.to_polynomial(0).evaluate(&[x]);
            assert!(enclosure.low() <= value && value <= enclosure.high());
        }
    }
}

#[test]
fn repeated_factors_are_found_though_the_first_primes_confuse_them() {
    let primes = |count: usize| -> Integer {
        let fields = Primes::default().take(count);
        fields.map(|field| Integer::from(field.prime())).product()
    };

    for count in [1, 2, 7] {
        // Modulo the first primes, the three factors share the root 0, and the last loses its lead.
        let planted = [
            (Univariate::from_iter([Integer::zero(), 1.into()]), 1),
            (Univariate::from_iter([primes(count), 1.into()]), 2),
            (
                Univariate::from_iter([-primes(count), 0.into(), 1.into()]),
                3,
            ),
            (Univariate::from_iter([1.into(), primes(count / 2)]), 6),
        ];
        let mut product = Univariate::from_iter([-12]);
        for (factor, multiplicity) in &planted {
            for _ in 0..*multiplicity {
                product = product.times(factor);
            }
        }

        let found = product.squarefree_factors().into_iter();
        let found: Vec<_> = found.map(|f| (f.polynomial, f.multiplicity)).collect();
        assert_eq!(found, planted);
    }
}
