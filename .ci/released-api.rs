//! Every public item of release 0.1.0, used as a caller may use it: each function with its
//! signature, each field, variant and constant, and each trait that a type implements.
//!
//! It was generated once from that release's rustdoc JSON, and must compile unedited.

#![allow(unused)]

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use {
    blowup_compactify as compactify, blowup_elim as elim, blowup_homotopy as homotopy, blowup_landscape as landscape, blowup_poly as poly,
};

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn needs<T: $($bounds)+>() {}
            needs::<$type>();
        };
    };
}

/// A caller's own type, which implements the public traits with the released methods alone.
#[derive(Clone, Copy)]
struct Foreign;

macro_rules! foreign_operators {
    ($($operator:ident $method:ident($($other:ty)?)),*) => {$(
        impl std::ops::$operator for Foreign {
            type Output = Self;
            fn $method(self $(, _: $other)?) -> Self {
                self
            }
        }
    )*};
}
foreign_operators!(Add add(Self), Sub sub(Self), Mul mul(Self), Div div(Self), Neg neg());

mod of_poly {
    use super::*;

    mod reexports {
        use blowup_poly::{ParseError, ParseErrorKind};
    }

    const MAX_NESTING: usize = poly::expression::MAX_NESTING;
    const MAX_DEGREE: u32 = poly::expression::MAX_DEGREE;
    const MAX_TERMS: usize = poly::expression::MAX_TERMS;
    mod parse_error_kind {
        use super::*;

        fn has_variants(value: poly::expression::ParseErrorKind) {
            match value {
                poly::expression::ParseErrorKind::Expected(field0) => {
                    let _: &'static str = field0;
                }
                poly::expression::ParseErrorKind::Ambiguous(field0) => {
                    let _: &'static str = field0;
                }
                poly::expression::ParseErrorKind::NotPolynomial => {}
                poly::expression::ParseErrorKind::DivisionByZero => {}
                poly::expression::ParseErrorKind::Limit { what, limit } => {
                    let _: &'static str = what;
                    let _: usize = limit;
                }
                _ => {}
            }
        }
        implements!(poly::expression::ParseErrorKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
        implements!(poly::expression::ParseErrorKind: Eq + std::error::Error + Display);
    }

    mod parse_error {
        use super::*;

        fn has_fields(value: poly::expression::ParseError) {
            let poly::expression::ParseError { kind, span, .. } = value;
            let _: poly::expression::ParseErrorKind = kind;
            let _: std::ops::Range<usize> = span;
        }
        implements!(poly::expression::ParseError: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(poly::expression::ParseError: std::error::Error + Display);
    }

    mod expression {
        use super::*;

        fn has_fields(value: poly::expression::Expression) {
            let poly::expression::Expression { node, span, .. } = value;
            let _: poly::expression::Node = node;
            let _: std::ops::Range<usize> = span;
        }
        fn parse(text: &str) -> Result<poly::expression::Expression, poly::expression::ParseError> {
            <poly::expression::Expression>::parse(text)
        }
        fn parse_span(text: &str, span: std::ops::Range<usize>) -> Result<poly::expression::Expression, poly::expression::ParseError> {
            <poly::expression::Expression>::parse_span(text, span)
        }
        implements!(poly::expression::Expression: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    mod node {
        use super::*;

        fn has_variants(value: poly::expression::Node) {
            match value {
                poly::expression::Node::Number(field0) => {
                    let _: poly::Rational = field0;
                }
                poly::expression::Node::Name(field0) => {
                    let _: String = field0;
                }
                poly::expression::Node::Negation(field0) => {
                    let _: Box<poly::expression::Expression> = field0;
                }
                poly::expression::Node::Reciprocal(field0) => {
                    let _: Box<poly::expression::Expression> = field0;
                }
                poly::expression::Node::Sum(field0) => {
                    let _: Vec<poly::expression::Expression> = field0;
                }
                poly::expression::Node::Product(field0) => {
                    let _: Vec<poly::expression::Expression> = field0;
                }
                poly::expression::Node::Power { base, exponent } => {
                    let _: Box<poly::expression::Expression> = base;
                    let _: Box<poly::expression::Expression> = exponent;
                }
                poly::expression::Node::Call { function, arguments } => {
                    let _: String = function;
                    let _: Vec<poly::expression::Expression> = arguments;
                }
            }
        }
        implements!(poly::expression::Node: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    fn leading_name(text: &str) -> &str { poly::expression::leading_name(text) }
    mod limits {
        use super::*;

        fn spend(this: &mut poly::expression::Limits, work: usize) -> Result<(), poly::expression::ParseErrorKind> {
            <poly::expression::Limits>::spend(this, work)
        }
        fn multiply(
            this: &mut poly::expression::Limits,
            a: &poly::Polynomial,
            b: &poly::Polynomial,
        ) -> Result<poly::Polynomial, poly::expression::ParseErrorKind> {
            <poly::expression::Limits>::multiply(this, a, b)
        }
        fn power(
            this: &mut poly::expression::Limits,
            base: &poly::Polynomial,
            exponent: &poly::Integer,
        ) -> Result<poly::Polynomial, poly::expression::ParseErrorKind> {
            <poly::expression::Limits>::power(this, base, exponent)
        }
        implements!(poly::expression::Limits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Default);
    }

    mod dense {
        use super::*;

        fn new(field: poly::modular::PrimeField, coefficients: Vec<u32>) -> poly::modular::Dense {
            <poly::modular::Dense>::new(field, coefficients)
        }
        fn field(this: &poly::modular::Dense) -> poly::modular::PrimeField { <poly::modular::Dense>::field(this) }
        fn coefficients<'s>(this: &'s poly::modular::Dense) -> &'s [u32] { <poly::modular::Dense>::coefficients(this) }
        fn coefficient(this: &poly::modular::Dense, power: usize) -> u32 { <poly::modular::Dense>::coefficient(this, power) }
        fn is_zero(this: &poly::modular::Dense) -> bool { <poly::modular::Dense>::is_zero(this) }
        fn degree(this: &poly::modular::Dense) -> usize { <poly::modular::Dense>::degree(this) }
        fn lead(this: &poly::modular::Dense) -> u32 { <poly::modular::Dense>::lead(this) }
        fn evaluate(this: &poly::modular::Dense, t: u32) -> u32 { <poly::modular::Dense>::evaluate(this, t) }
        fn scale(this: &poly::modular::Dense, factor: u32) -> poly::modular::Dense { <poly::modular::Dense>::scale(this, factor) }
        fn monic(this: &poly::modular::Dense) -> poly::modular::Dense { <poly::modular::Dense>::monic(this) }
        fn plus_multiple(this: &poly::modular::Dense, factor: u32, other: &poly::modular::Dense) -> poly::modular::Dense {
            <poly::modular::Dense>::plus_multiple(this, factor, other)
        }
        fn minus(this: &poly::modular::Dense, other: &poly::modular::Dense) -> poly::modular::Dense {
            <poly::modular::Dense>::minus(this, other)
        }
        fn times(this: &poly::modular::Dense, other: &poly::modular::Dense) -> poly::modular::Dense {
            <poly::modular::Dense>::times(this, other)
        }
        fn derivative(this: &poly::modular::Dense) -> poly::modular::Dense { <poly::modular::Dense>::derivative(this) }
        fn quotient(this: &poly::modular::Dense, divisor: &poly::modular::Dense) -> poly::modular::Dense {
            <poly::modular::Dense>::quotient(this, divisor)
        }
        fn remainder(this: &poly::modular::Dense, divisor: &poly::modular::Dense) -> poly::modular::Dense {
            <poly::modular::Dense>::remainder(this, divisor)
        }
        fn from_power_sums(field: poly::modular::PrimeField, sums: &[u32]) -> poly::modular::Dense {
            <poly::modular::Dense>::from_power_sums(field, sums)
        }
        fn interpolate(field: poly::modular::PrimeField, start: u32, values: &[u32]) -> poly::modular::Dense {
            <poly::modular::Dense>::interpolate(field, start, values)
        }
        fn gcd(this: &poly::modular::Dense, other: &poly::modular::Dense) -> poly::modular::Dense {
            <poly::modular::Dense>::gcd(this, other)
        }
        fn squarefree_part(this: &poly::modular::Dense) -> poly::modular::Dense { <poly::modular::Dense>::squarefree_part(this) }
        fn inverse_modulo(this: &poly::modular::Dense, modulus: &poly::modular::Dense) -> Option<poly::modular::Dense> {
            <poly::modular::Dense>::inverse_modulo(this, modulus)
        }
        fn subresultant(this: &poly::modular::Dense, other: &poly::modular::Dense, index: usize) -> Option<poly::modular::Dense> {
            <poly::modular::Dense>::subresultant(this, other, index)
        }
        fn resultant(this: &poly::modular::Dense, other: &poly::modular::Dense) -> u32 { <poly::modular::Dense>::resultant(this, other) }
        implements!(poly::modular::Dense: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    mod prime_field {
        use super::*;

        fn new(prime: u32) -> Option<poly::modular::PrimeField> { <poly::modular::PrimeField>::new(prime) }
        fn prime(this: poly::modular::PrimeField) -> u32 { <poly::modular::PrimeField>::prime(this) }
        fn reduce(this: poly::modular::PrimeField, value: u64) -> u32 { <poly::modular::PrimeField>::reduce(this, value) }
        fn residue(this: poly::modular::PrimeField, value: &poly::Integer) -> u32 { <poly::modular::PrimeField>::residue(this, value) }
        fn add(this: poly::modular::PrimeField, a: u32, b: u32) -> u32 { <poly::modular::PrimeField>::add(this, a, b) }
        fn sub(this: poly::modular::PrimeField, a: u32, b: u32) -> u32 { <poly::modular::PrimeField>::sub(this, a, b) }
        fn neg(this: poly::modular::PrimeField, a: u32) -> u32 { <poly::modular::PrimeField>::neg(this, a) }
        fn mul(this: poly::modular::PrimeField, a: u32, b: u32) -> u32 { <poly::modular::PrimeField>::mul(this, a, b) }
        fn pow(this: poly::modular::PrimeField, base: u32, exponent: u64) -> u32 { <poly::modular::PrimeField>::pow(this, base, exponent) }
        fn inverse(this: poly::modular::PrimeField, a: u32) -> u32 { <poly::modular::PrimeField>::inverse(this, a) }
        fn inverses(this: poly::modular::PrimeField, count: usize) -> Vec<u32> { <poly::modular::PrimeField>::inverses(this, count) }
        fn sum_of_products(this: poly::modular::PrimeField, argument1: [u32; 2], argument2: [u32; 2]) -> u32 {
            <poly::modular::PrimeField>::sum_of_products(this, argument1, argument2)
        }
        fn dot(this: poly::modular::PrimeField, a: &[u32], b: &[u32]) -> u32 { <poly::modular::PrimeField>::dot(this, a, b) }
        fn random(this: poly::modular::PrimeField, seed: u64, count: usize) -> Vec<u32> {
            <poly::modular::PrimeField>::random(this, seed, count)
        }
        fn add_multiple(this: poly::modular::PrimeField, target: &mut [u32], factor: u32, source: &[u32]) {
            <poly::modular::PrimeField>::add_multiple(this, target, factor, source)
        }
        fn add_multiple_portable(this: poly::modular::PrimeField, target: &mut [u32], factor: u32, source: &[u32]) {
            <poly::modular::PrimeField>::add_multiple_portable(this, target, factor, source)
        }
        implements!(poly::modular::PrimeField: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq);
        implements!(poly::modular::PrimeField: Eq + std::hash::Hash);
    }

    mod fraction {
        use super::*;

        fn has_fields(value: poly::modular::Fraction) {
            let poly::modular::Fraction { numerator, denominator } = value;
            let _: poly::modular::Dense = numerator;
            let _: poly::modular::Dense = denominator;
        }
        fn interpolate(field: poly::modular::PrimeField, start: u32, values: &[u32]) -> Option<poly::modular::Fraction> {
            <poly::modular::Fraction>::interpolate(field, start, values)
        }
        fn values_needed(this: &poly::modular::Fraction) -> usize { <poly::modular::Fraction>::values_needed(this) }
        implements!(poly::modular::Fraction: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod line {
        use super::*;

        fn random(field: poly::modular::PrimeField, dimension: usize, seed: u64) -> poly::modular::Line {
            <poly::modular::Line>::random(field, dimension, seed)
        }
        fn field(this: &poly::modular::Line) -> poly::modular::PrimeField { <poly::modular::Line>::field(this) }
        fn restrict(this: &poly::modular::Line, polynomial: &poly::Polynomial) -> Option<poly::modular::Dense> {
            <poly::modular::Line>::restrict(this, polynomial)
        }
        fn restrict_fully(this: &poly::modular::Line, polynomial: &poly::Polynomial) -> Option<poly::modular::Dense> {
            <poly::modular::Line>::restrict_fully(this, polynomial)
        }
        implements!(poly::modular::Line: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(poly::modular::Line: std::hash::Hash);
    }

    fn interpolate_from_lines(
        dimension: usize,
        budget: &poly::Budget,
        restriction: &(dyn Fn(&poly::modular::Line) -> Result<Option<poly::modular::Dense>, poly::Interrupted> + Sync),
    ) -> Result<poly::Polynomial, poly::Interrupted> {
        poly::modular::interpolate_from_lines(dimension, budget, restriction)
    }
    mod primes {
        use super::*;

        fn draw(this: &mut poly::modular::Primes) -> poly::modular::PrimeField { <poly::modular::Primes>::draw(this) }
        implements!(poly::modular::Primes: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Default);
        implements!(poly::modular::Primes: Iterator<Item = poly::modular::PrimeField>);
    }

    mod lifted {
        use super::*;

        fn has_fields(value: poly::modular::Lifted) {
            let poly::modular::Lifted { numerators, denominator } = value;
            let _: Vec<poly::Integer> = numerators;
            let _: poly::Integer = denominator;
        }
        fn agrees(this: &poly::modular::Lifted, field: poly::modular::PrimeField, residues: &[u32]) -> bool {
            <poly::modular::Lifted>::agrees(this, field, residues)
        }
        implements!(poly::modular::Lifted: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    mod remainders {
        use super::*;

        fn new(fields: &[poly::modular::PrimeField]) -> poly::modular::Remainders { <poly::modular::Remainders>::new(fields) }
        fn integer(this: &poly::modular::Remainders, residue: impl Fn(usize) -> u32) -> poly::Integer {
            <poly::modular::Remainders>::integer(this, residue)
        }
        fn rationals(this: &poly::modular::Remainders, images: &[impl AsRef<[u32]>]) -> Option<poly::modular::Lifted> {
            <poly::modular::Remainders>::rationals(this, images)
        }
        implements!(poly::modular::Remainders: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    const WITNESS_PRIMES: usize = poly::modular::WITNESS_PRIMES;
    mod ball {
        use super::*;

        fn integer(value: &poly::Integer, bits: u32) -> poly::Ball { <poly::Ball>::integer(value, bits) }
        fn rational(value: &poly::Rational, bits: u32) -> poly::Ball { <poly::Ball>::rational(value, bits) }
        fn evaluate(polynomial: &poly::Polynomial, point: &[poly::Ball], bits: u32) -> poly::Ball {
            <poly::Ball>::evaluate(polynomial, point, bits)
        }
        fn bits(this: &poly::Ball) -> u32 { <poly::Ball>::bits(this) }
        fn low(this: &poly::Ball) -> poly::Rational { <poly::Ball>::low(this) }
        fn high(this: &poly::Ball) -> poly::Rational { <poly::Ball>::high(this) }
        fn midpoint(this: &poly::Ball) -> poly::Ball { <poly::Ball>::midpoint(this) }
        fn widened(this: &poly::Ball, error: &poly::Ball) -> poly::Ball { <poly::Ball>::widened(this, error) }
        fn sign(this: &poly::Ball) -> Option<poly::Sign> { <poly::Ball>::sign(this) }
        fn interval(this: &poly::Ball) -> poly::Interval { <poly::Ball>::interval(this) }
        fn checked_div(this: &poly::Ball, divisor: &poly::Ball) -> Option<poly::Ball> { <poly::Ball>::checked_div(this, divisor) }
        implements!(poly::Ball: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(&poly::Ball: std::ops::Add<Output = poly::Ball> + std::ops::Neg<Output = poly::Ball>);
        implements!(&poly::Ball: std::ops::Sub<Output = poly::Ball> + std::ops::Mul<Output = poly::Ball>);
    }

    mod budget {
        use super::*;

        fn unlimited() -> poly::Budget { <poly::Budget>::unlimited() }
        fn with_time(this: poly::Budget, limit: std::time::Duration) -> poly::Budget { <poly::Budget>::with_time(this, limit) }
        fn with_memory(this: poly::Budget, bytes: usize) -> poly::Budget { <poly::Budget>::with_memory(this, bytes) }
        fn with_degree(this: poly::Budget, degree: usize) -> poly::Budget { <poly::Budget>::with_degree(this, degree) }
        fn with_cancellation(this: poly::Budget, cancellation: poly::Cancellation) -> poly::Budget {
            <poly::Budget>::with_cancellation(this, cancellation)
        }
        fn check(this: &poly::Budget) -> Result<(), poly::Interrupted> { <poly::Budget>::check(this) }
        fn reserve(this: &poly::Budget, bytes: usize) -> Result<(), poly::Interrupted> { <poly::Budget>::reserve(this, bytes) }
        fn admit_degree(this: &poly::Budget, degree: usize) -> Result<(), poly::Interrupted> { <poly::Budget>::admit_degree(this, degree) }
        implements!(poly::Budget: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
    }

    mod cancellation {
        use super::*;

        fn cancel(this: &poly::Cancellation) { <poly::Cancellation>::cancel(this) }
        fn is_cancelled(this: &poly::Cancellation) -> bool { <poly::Cancellation>::is_cancelled(this) }
        implements!(poly::Cancellation: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
    }

    mod interrupted {
        use super::*;

        fn has_variants(value: poly::Interrupted) {
            match value {
                poly::Interrupted::Time => {}
                poly::Interrupted::Memory => {}
                poly::Interrupted::Degree => {}
                poly::Interrupted::Cancelled => {}
                _ => {}
            }
        }
        implements!(poly::Interrupted: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
        implements!(poly::Interrupted: std::error::Error + Display);
    }

    mod bracket {
        use super::*;

        fn has_fields(value: poly::Bracket) {
            let poly::Bracket { low, high } = value;
            let _: poly::Rational = low;
            let _: poly::Rational = high;
        }
        implements!(poly::Bracket: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    fn isolate_enclosed(coefficients: &[poly::Ball], resolution: u32) -> Option<Vec<poly::Bracket>> {
        poly::isolate_enclosed(coefficients, resolution)
    }
    mod factor {
        use super::*;

        fn has_fields<P>(value: poly::Factor<P>) {
            let poly::Factor { polynomial, multiplicity } = value;
            let _: P = polynomial;
            let _: u32 = multiplicity;
        }
        fn has_traits0<P>(value: poly::Factor<P>)
        where
            P: Send,
        {
            fn needs<P>(_: impl Send)
            where
                P: Send,
            {
            }
            needs::<P>(value)
        }
        fn has_traits1<P>(value: poly::Factor<P>)
        where
            P: Sync,
        {
            fn needs<P>(_: impl Sync)
            where
                P: Sync,
            {
            }
            needs::<P>(value)
        }
        fn has_traits2<P>(value: poly::Factor<P>)
        where
            P: Unpin,
        {
            fn needs<P>(_: impl Unpin)
            where
                P: Unpin,
            {
            }
            needs::<P>(value)
        }
        fn has_traits3<P>(value: poly::Factor<P>)
        where
            P: UnwindSafe,
        {
            fn needs<P>(_: impl UnwindSafe)
            where
                P: UnwindSafe,
            {
            }
            needs::<P>(value)
        }
        fn has_traits4<P>(value: poly::Factor<P>)
        where
            P: RefUnwindSafe,
        {
            fn needs<P>(_: impl RefUnwindSafe)
            where
                P: RefUnwindSafe,
            {
            }
            needs::<P>(value)
        }
        fn has_traits5<P: Clone>(value: poly::Factor<P>) {
            fn needs<P: Clone>(_: impl Clone) {}
            needs::<P>(value)
        }
        fn has_traits6<P: Debug>(value: poly::Factor<P>) {
            fn needs<P: Debug>(_: impl Debug) {}
            needs::<P>(value)
        }
        fn has_traits7<P: PartialEq>(value: poly::Factor<P>) {
            fn needs<P: PartialEq>(_: impl PartialEq) {}
            needs::<P>(value)
        }
        fn has_traits8<P: Eq>(value: poly::Factor<P>) {
            fn needs<P: Eq>(_: impl Eq) {}
            needs::<P>(value)
        }
    }

    mod interval {
        use super::*;

        fn around(midpoint: f64, radius: f64) -> poly::Interval { <poly::Interval>::around(midpoint, radius) }
        fn spanning(a: poly::Interval, b: poly::Interval) -> poly::Interval { <poly::Interval>::spanning(a, b) }
        fn midpoint(this: poly::Interval) -> f64 { <poly::Interval>::midpoint(this) }
        fn radius(this: poly::Interval) -> f64 { <poly::Interval>::radius(this) }
        fn low(this: poly::Interval) -> f64 { <poly::Interval>::low(this) }
        fn high(this: poly::Interval) -> f64 { <poly::Interval>::high(this) }
        fn magnitude(this: poly::Interval) -> f64 { <poly::Interval>::magnitude(this) }
        fn sign(this: poly::Interval) -> Option<poly::Sign> { <poly::Interval>::sign(this) }
        fn pow(this: poly::Interval, exponent: u32) -> poly::Interval { <poly::Interval>::pow(this, exponent) }
        implements!(poly::Interval: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq);
        implements!(poly::Interval: From<f64> + From<&'static num_rational::Ratio<poly::Integer>>);
        implements!(poly::Interval: std::ops::Add<Output = poly::Interval> + std::ops::Neg<Output = poly::Interval>);
        implements!(poly::Interval: std::ops::Sub<Output = poly::Interval> + std::ops::Mul<Output = poly::Interval>);
        implements!(poly::Interval: std::ops::Div<Output = poly::Interval> + std::iter::Sum);
    }

    fn integer_gcd(a: &poly::Integer, b: &poly::Integer) -> poly::Integer { poly::integer_gcd(a, b) }
    mod matrix {
        use super::*;

        fn from_fn(size: usize, entry: impl FnMut(usize, usize) -> poly::Polynomial) -> poly::Matrix {
            <poly::Matrix>::from_fn(size, entry)
        }
        fn jacobian(polynomials: &[poly::Polynomial]) -> poly::Matrix { <poly::Matrix>::jacobian(polynomials) }
        fn size(this: &poly::Matrix) -> usize { <poly::Matrix>::size(this) }
        fn leading_minor(this: &poly::Matrix, size: usize) -> poly::Polynomial { <poly::Matrix>::leading_minor(this, size) }
        fn determinant(this: &poly::Matrix) -> poly::Polynomial { <poly::Matrix>::determinant(this) }
        fn characteristic_polynomial(this: &poly::Matrix) -> Vec<poly::Polynomial> { <poly::Matrix>::characteristic_polynomial(this) }
        implements!(poly::Matrix: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(poly::Matrix: std::ops::Index<usize, Output = [poly::Polynomial]>);
    }

    mod memo {
        use super::*;

        fn bounded<K, V>(capacity: usize) -> poly::Memo<K, V> { <poly::Memo<K, V>>::bounded(capacity) }
        fn get<K: Eq + std::hash::Hash, V: Clone>(this: &poly::Memo<K, V>, key: K, compute: impl FnOnce(&K) -> V) -> V {
            <poly::Memo<K, V>>::get(this, key, compute)
        }
        fn try_get<K: Eq + std::hash::Hash, V: Clone, E>(
            this: &poly::Memo<K, V>,
            key: K,
            compute: impl FnOnce(&K) -> Result<V, E>,
        ) -> Result<V, E> {
            <poly::Memo<K, V>>::try_get(this, key, compute)
        }
        fn has_traits0<K, V>(value: poly::Memo<K, V>)
        where
            K: Send,
            V: Send,
        {
            fn needs<K, V>(_: impl Send + Sync)
            where
                K: Send,
                V: Send,
            {
            }
            needs::<K, V>(value)
        }
        fn has_traits1<K, V>(value: poly::Memo<K, V>)
        where
            K: Unpin,
            V: Unpin,
        {
            fn needs<K, V>(_: impl Unpin)
            where
                K: Unpin,
                V: Unpin,
            {
            }
            needs::<K, V>(value)
        }
        fn has_traits2<K, V>(value: poly::Memo<K, V>) {
            fn needs<K, V>(_: impl UnwindSafe + RefUnwindSafe + Default) {}
            needs::<K, V>(value)
        }
        fn has_traits3<K: Debug, V: Debug>(value: poly::Memo<K, V>) {
            fn needs<K: Debug, V: Debug>(_: impl Debug) {}
            needs::<K, V>(value)
        }
    }

    mod monomial {
        use super::*;

        fn one() -> poly::Monomial { <poly::Monomial>::one() }
        fn power(variable: usize, exponent: u32) -> poly::Monomial { <poly::Monomial>::power(variable, exponent) }
        fn from_exponents(exponents: impl IntoIterator<Item = u32>) -> poly::Monomial { <poly::Monomial>::from_exponents(exponents) }
        fn powers<'s>(this: &'s poly::Monomial) -> &'s [poly::Power] { <poly::Monomial>::powers(this) }
        fn degree(this: &poly::Monomial) -> u32 { <poly::Monomial>::degree(this) }
        fn weighted_degree(this: &poly::Monomial, weights: &[i64]) -> i64 { <poly::Monomial>::weighted_degree(this, weights) }
        fn exponent(this: &poly::Monomial, variable: usize) -> u32 { <poly::Monomial>::exponent(this, variable) }
        fn approximate(this: &poly::Monomial, point: &[f64]) -> f64 { <poly::Monomial>::approximate(this, point) }
        fn retain(this: &poly::Monomial, keep: impl Fn(usize) -> bool) -> poly::Monomial { <poly::Monomial>::retain(this, keep) }
        fn rename(this: &poly::Monomial, map: impl Fn(usize) -> usize) -> poly::Monomial { <poly::Monomial>::rename(this, map) }
        fn times(this: &poly::Monomial, other: &poly::Monomial) -> poly::Monomial { <poly::Monomial>::times(this, other) }
        fn lcm(this: &poly::Monomial, other: &poly::Monomial) -> poly::Monomial { <poly::Monomial>::lcm(this, other) }
        fn gcd(this: &poly::Monomial, other: &poly::Monomial) -> poly::Monomial { <poly::Monomial>::gcd(this, other) }
        fn divides(this: &poly::Monomial, other: &poly::Monomial) -> bool { <poly::Monomial>::divides(this, other) }
        fn over(this: &poly::Monomial, divisor: &poly::Monomial) -> Option<poly::Monomial> { <poly::Monomial>::over(this, divisor) }
        fn all_of_degree(variables: usize, degree: u32) -> Vec<poly::Monomial> { <poly::Monomial>::all_of_degree(variables, degree) }
        implements!(poly::Monomial: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Default + PartialEq + Eq);
        implements!(poly::Monomial: std::hash::Hash + Clone + Ord + PartialOrd);
        implements!(poly::Polynomial: From<poly::Monomial>);
    }

    mod monomial_order {
        use super::*;

        fn has_variants(value: poly::MonomialOrder) {
            match value {
                poly::MonomialOrder::Lex => {}
                poly::MonomialOrder::DegLex => {}
                poly::MonomialOrder::DegRevLex => {}
                poly::MonomialOrder::Elimination(field0) => {
                    let _: usize = field0;
                }
                _ => {}
            }
        }
        fn compare(this: poly::MonomialOrder, a: &poly::Monomial, b: &poly::Monomial) -> std::cmp::Ordering {
            <poly::MonomialOrder>::compare(this, a, b)
        }
        implements!(poly::MonomialOrder: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
    }

    mod power {
        use super::*;

        fn variable(this: poly::Power) -> usize { <poly::Power>::variable(this) }
        fn exponent(this: poly::Power) -> u32 { <poly::Power>::exponent(this) }
        implements!(poly::Power: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
        implements!(poly::Power: std::hash::Hash);
    }

    fn integer_alias(value: poly::Integer) -> num_bigint::BigInt { value }
    fn rational_alias(value: poly::Rational) -> num_rational::BigRational { value }
    mod sign {
        use super::*;

        fn has_variants(value: poly::Sign) {
            match value {
                poly::Sign::Negative => {}
                poly::Sign::Zero => {}
                poly::Sign::Positive => {}
            }
        }
        fn of<T: num_traits::Signed>(value: &T) -> poly::Sign { <poly::Sign>::of(value) }
        fn unit(this: poly::Sign) -> i64 { <poly::Sign>::unit(this) }
        implements!(poly::Sign: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd);
        implements!(poly::Sign: Ord + std::hash::Hash + From<std::cmp::Ordering> + std::ops::Neg<Output = poly::Sign>);
        implements!(poly::Sign: std::ops::Mul<Output = poly::Sign>);
    }

    fn from_f64(value: f64) -> Option<poly::Rational> { poly::from_f64(value) }
    fn parse_rational(text: &str) -> Option<poly::Rational> { poly::parse_rational(text) }
    fn ratio(numerator: &poly::Integer, denominator: &poly::Integer) -> poly::Rational { poly::ratio(numerator, denominator) }
    fn simplest_between(low: Option<&poly::Rational>, high: Option<&poly::Rational>) -> poly::Rational { poly::simplest_between(low, high) }
    fn simplest_near(value: f64, tolerance: f64) -> Option<poly::Rational> { poly::simplest_near(value, tolerance) }
    fn to_f64(value: &poly::Rational) -> f64 { poly::to_f64(value) }
    mod polynomial {
        use super::*;

        fn pow(this: &poly::Polynomial, exponent: u32) -> poly::Polynomial { <poly::Polynomial>::pow(this, exponent) }
        fn scale(this: &poly::Polynomial, factor: &poly::Rational) -> poly::Polynomial { <poly::Polynomial>::scale(this, factor) }
        fn exact_div(this: &poly::Polynomial, divisor: &poly::Polynomial) -> Option<poly::Polynomial> {
            <poly::Polynomial>::exact_div(this, divisor)
        }
        fn remainder(this: &poly::Polynomial, divisors: &[poly::Polynomial], order: poly::MonomialOrder) -> poly::Polynomial {
            <poly::Polynomial>::remainder(this, divisors, order)
        }
        fn factor(this: &poly::Polynomial) -> Vec<poly::Factor> { <poly::Polynomial>::factor(this) }
        fn factor_within(this: &poly::Polynomial, budget: &poly::Budget) -> Result<Vec<poly::Factor>, poly::Interrupted> {
            <poly::Polynomial>::factor_within(this, budget)
        }
        fn cmp_simplicity(this: &poly::Polynomial, other: &poly::Polynomial) -> std::cmp::Ordering {
            <poly::Polynomial>::cmp_simplicity(this, other)
        }
        fn gcd(this: &poly::Polynomial, other: &poly::Polynomial) -> poly::Polynomial { <poly::Polynomial>::gcd(this, other) }
        fn gcd_within(
            this: &poly::Polynomial,
            other: &poly::Polynomial,
            budget: &poly::Budget,
        ) -> Result<poly::Polynomial, poly::Interrupted> {
            <poly::Polynomial>::gcd_within(this, other, budget)
        }
        fn squarefree_part(this: &poly::Polynomial) -> poly::Polynomial { <poly::Polynomial>::squarefree_part(this) }
        fn zero() -> poly::Polynomial { <poly::Polynomial>::zero() }
        fn one() -> poly::Polynomial { <poly::Polynomial>::one() }
        fn variable(index: usize) -> poly::Polynomial { <poly::Polynomial>::variable(index) }
        fn from_numerators(terms: impl IntoIterator<Item = poly::Term<poly::Integer>>, denominator: poly::Integer) -> poly::Polynomial {
            <poly::Polynomial>::from_numerators(terms, denominator)
        }
        fn is_zero(this: &poly::Polynomial) -> bool { <poly::Polynomial>::is_zero(this) }
        fn is_constant(this: &poly::Polynomial) -> bool { <poly::Polynomial>::is_constant(this) }
        fn as_constant(this: &poly::Polynomial) -> Option<poly::Rational> { <poly::Polynomial>::as_constant(this) }
        fn term_count(this: &poly::Polynomial) -> usize { <poly::Polynomial>::term_count(this) }
        fn terms<'s>(this: &'s poly::Polynomial) -> impl Iterator<Item = poly::Term> + 's { <poly::Polynomial>::terms(this) }
        fn monomials<'s>(this: &'s poly::Polynomial) -> impl ExactSizeIterator<Item = &'s poly::Monomial> + Clone {
            <poly::Polynomial>::monomials(this)
        }
        fn numerators<'s>(this: &'s poly::Polynomial) -> impl ExactSizeIterator<Item = &'s poly::Integer> + Clone {
            <poly::Polynomial>::numerators(this)
        }
        fn denominator<'s>(this: &'s poly::Polynomial) -> &'s poly::Integer { <poly::Polynomial>::denominator(this) }
        fn height(this: &poly::Polynomial) -> u64 { <poly::Polynomial>::height(this) }
        fn coefficient(this: &poly::Polynomial, monomial: &poly::Monomial) -> poly::Rational {
            <poly::Polynomial>::coefficient(this, monomial)
        }
        fn leading_term(this: &poly::Polynomial, order: poly::MonomialOrder) -> Option<poly::Term> {
            <poly::Polynomial>::leading_term(this, order)
        }
        fn degree(this: &poly::Polynomial) -> u32 { <poly::Polynomial>::degree(this) }
        fn degree_in(this: &poly::Polynomial, variable: usize) -> u32 { <poly::Polynomial>::degree_in(this, variable) }
        fn is_homogeneous(this: &poly::Polynomial) -> bool { <poly::Polynomial>::is_homogeneous(this) }
        fn variables(this: &poly::Polynomial) -> std::collections::BTreeSet<usize> { <poly::Polynomial>::variables(this) }
        fn variable_bound(this: &poly::Polynomial) -> usize { <poly::Polynomial>::variable_bound(this) }
        fn monomial_content(this: &poly::Polynomial) -> poly::Monomial { <poly::Polynomial>::monomial_content(this) }
        fn primitive(this: &poly::Polynomial) -> poly::Polynomial { <poly::Polynomial>::primitive(this) }
        fn map_monomials(this: &poly::Polynomial, map: impl Fn(&poly::Monomial) -> Option<poly::Monomial>) -> poly::Polynomial {
            <poly::Polynomial>::map_monomials(this, map)
        }
        fn filter(this: &poly::Polynomial, keep: impl Fn(&poly::Monomial) -> bool) -> poly::Polynomial {
            <poly::Polynomial>::filter(this, keep)
        }
        fn with_zeros(this: &poly::Polynomial, vanishes: impl Fn(usize) -> bool) -> poly::Polynomial {
            <poly::Polynomial>::with_zeros(this, vanishes)
        }
        fn rename(this: &poly::Polynomial, map: impl Fn(usize) -> usize) -> poly::Polynomial { <poly::Polynomial>::rename(this, map) }
        fn split(this: &poly::Polynomial, outer: impl Fn(usize) -> bool) -> std::collections::BTreeMap<poly::Monomial, poly::Polynomial> {
            <poly::Polynomial>::split(this, outer)
        }
        fn coefficients_in(this: &poly::Polynomial, variable: usize) -> Vec<poly::Polynomial> {
            <poly::Polynomial>::coefficients_in(this, variable)
        }
        fn derivative(this: &poly::Polynomial, variable: usize) -> poly::Polynomial { <poly::Polynomial>::derivative(this, variable) }
        fn substitute(this: &poly::Polynomial, variable: usize, value: &poly::Polynomial) -> poly::Polynomial {
            <poly::Polynomial>::substitute(this, variable, value)
        }
        fn compose(this: &poly::Polynomial, image: impl Fn(usize) -> poly::Polynomial) -> poly::Polynomial {
            <poly::Polynomial>::compose(this, image)
        }
        fn specialize(this: &poly::Polynomial, first: usize, values: &[poly::Rational]) -> poly::Polynomial {
            <poly::Polynomial>::specialize(this, first, values)
        }
        fn evaluate(this: &poly::Polynomial, point: &[poly::Rational]) -> poly::Rational { <poly::Polynomial>::evaluate(this, point) }
        fn sign_at(this: &poly::Polynomial, point: &[poly::Rational]) -> poly::Sign { <poly::Polynomial>::sign_at(this, point) }
        fn enclosed_terms<'s>(this: &'s poly::Polynomial) -> impl Iterator<Item = poly::Term<poly::Interval>> + 's {
            <poly::Polynomial>::enclosed_terms(this)
        }
        fn enclose(this: &poly::Polynomial, point: &[poly::Interval]) -> poly::Interval { <poly::Polynomial>::enclose(this, point) }
        fn to_univariate(this: &poly::Polynomial) -> Option<poly::Univariate> { <poly::Polynomial>::to_univariate(this) }
        implements!(poly::Polynomial: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::iter::Sum + std::iter::Product);
        implements!(poly::Polynomial: std::ops::Neg<Output = poly::Polynomial> + std::ops::Add<Output = poly::Polynomial>);
        implements!(poly::Polynomial: std::ops::Sub<Output = poly::Polynomial> + std::ops::Mul<Output = poly::Polynomial>);
        implements!(poly::Polynomial: std::ops::Add<&'static poly::Polynomial, Output = poly::Polynomial>);
        implements!(poly::Polynomial: std::ops::Sub<&'static poly::Polynomial, Output = poly::Polynomial>);
        implements!(poly::Polynomial: std::ops::Mul<&'static poly::Polynomial, Output = poly::Polynomial>);
        implements!(poly::Polynomial: From<&'static poly::Polynomial> + Clone + Debug + PartialEq + Eq + std::hash::Hash + Default);
        implements!(poly::Polynomial: From<i64> + From<num_rational::Ratio<poly::Integer>> + From<poly::Monomial>);
        implements!(poly::Polynomial: FromIterator<poly::Term>);
        implements!(&poly::Polynomial: std::ops::Neg<Output = poly::Polynomial>);
        implements!(&poly::Polynomial: std::ops::Add<poly::Polynomial, Output = poly::Polynomial>);
        implements!(&poly::Polynomial: std::ops::Sub<poly::Polynomial, Output = poly::Polynomial>);
        implements!(&poly::Polynomial: std::ops::Mul<poly::Polynomial, Output = poly::Polynomial>);
        implements!(&poly::Polynomial: std::ops::Add<&'static poly::Polynomial, Output = poly::Polynomial>);
        implements!(&poly::Polynomial: std::ops::Sub<&'static poly::Polynomial, Output = poly::Polynomial>);
        implements!(&poly::Polynomial: std::ops::Mul<&'static poly::Polynomial, Output = poly::Polynomial>);
    }

    mod term {
        use super::*;

        fn has_fields<C>(value: poly::Term<C>) {
            let poly::Term { monomial, coefficient } = value;
            let _: poly::Monomial = monomial;
            let _: C = coefficient;
        }
        fn has_traits0<C>(value: poly::Term<C>)
        where
            C: Send,
        {
            fn needs<C>(_: impl Send)
            where
                C: Send,
            {
            }
            needs::<C>(value)
        }
        fn has_traits1<C>(value: poly::Term<C>)
        where
            C: Sync,
        {
            fn needs<C>(_: impl Sync)
            where
                C: Sync,
            {
            }
            needs::<C>(value)
        }
        fn has_traits2<C>(value: poly::Term<C>)
        where
            C: Unpin,
        {
            fn needs<C>(_: impl Unpin)
            where
                C: Unpin,
            {
            }
            needs::<C>(value)
        }
        fn has_traits3<C>(value: poly::Term<C>)
        where
            C: UnwindSafe,
        {
            fn needs<C>(_: impl UnwindSafe)
            where
                C: UnwindSafe,
            {
            }
            needs::<C>(value)
        }
        fn has_traits4<C>(value: poly::Term<C>)
        where
            C: RefUnwindSafe,
        {
            fn needs<C>(_: impl RefUnwindSafe)
            where
                C: RefUnwindSafe,
            {
            }
            needs::<C>(value)
        }
        fn has_traits5<C: Clone>(value: poly::Term<C>) {
            fn needs<C: Clone>(_: impl Clone) {}
            needs::<C>(value)
        }
        fn has_traits6<C: Debug>(value: poly::Term<C>) {
            fn needs<C: Debug>(_: impl Debug) {}
            needs::<C>(value)
        }
        fn has_traits7<C: PartialEq>(value: poly::Term<C>) {
            fn needs<C: PartialEq>(_: impl PartialEq) {}
            needs::<C>(value)
        }
        fn has_traits8<C: Eq>(value: poly::Term<C>) {
            fn needs<C: Eq>(_: impl Eq) {}
            needs::<C>(value)
        }
        implements!(poly::Polynomial: FromIterator<poly::Term>);
    }

    mod real_root {
        use super::*;

        fn from_bracket(polynomial: std::sync::Arc<poly::Univariate>, bracket: &poly::Bracket) -> Option<poly::RealRoot> {
            <poly::RealRoot>::from_bracket(polynomial, bracket)
        }
        fn polynomial<'s>(this: &'s poly::RealRoot) -> Option<&'s std::sync::Arc<poly::Univariate>> { <poly::RealRoot>::polynomial(this) }
        fn as_rational<'s>(this: &'s poly::RealRoot) -> Option<&'s poly::Rational> { <poly::RealRoot>::as_rational(this) }
        fn low(this: &poly::RealRoot) -> poly::Rational { <poly::RealRoot>::low(this) }
        fn high(this: &poly::RealRoot) -> poly::Rational { <poly::RealRoot>::high(this) }
        fn interval(this: &poly::RealRoot) -> poly::Interval { <poly::RealRoot>::interval(this) }
        fn refine(this: &mut poly::RealRoot, target: i64) { <poly::RealRoot>::refine(this, target) }
        fn simplify(this: &mut poly::RealRoot) { <poly::RealRoot>::simplify(this) }
        fn enclose(this: &mut poly::RealRoot, bits: u32) -> poly::Ball { <poly::RealRoot>::enclose(this, bits) }
        fn to_f64(this: &poly::RealRoot) -> f64 { <poly::RealRoot>::to_f64(this) }
        fn compare_rational(this: &poly::RealRoot, value: &poly::Rational) -> std::cmp::Ordering {
            <poly::RealRoot>::compare_rational(this, value)
        }
        fn is_root_of(this: &poly::RealRoot, other: &poly::Univariate) -> bool { <poly::RealRoot>::is_root_of(this, other) }
        fn sign_of(this: &poly::RealRoot, other: &poly::Univariate) -> poly::Sign { <poly::RealRoot>::sign_of(this, other) }
        fn compare(this: &mut poly::RealRoot, other: &mut poly::RealRoot) -> std::cmp::Ordering { <poly::RealRoot>::compare(this, other) }
        implements!(poly::RealRoot: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
        implements!(poly::RealRoot: From<num_rational::Ratio<poly::Integer>>);
    }

    mod univariate {
        use super::*;

        fn real_roots(this: &poly::Univariate) -> Vec<poly::RealRoot> { <poly::Univariate>::real_roots(this) }
        fn simple_real_roots(this: &poly::Univariate, budget: &poly::Budget) -> Result<Vec<poly::RealRoot>, poly::Interrupted> {
            <poly::Univariate>::simple_real_roots(this, budget)
        }
        fn to_polynomial(this: &poly::Univariate, variable: usize) -> poly::Polynomial { <poly::Univariate>::to_polynomial(this, variable) }
        fn coefficients<'s>(this: &'s poly::Univariate) -> &'s [poly::Integer] { <poly::Univariate>::coefficients(this) }
        fn is_zero(this: &poly::Univariate) -> bool { <poly::Univariate>::is_zero(this) }
        fn degree(this: &poly::Univariate) -> usize { <poly::Univariate>::degree(this) }
        fn height(this: &poly::Univariate) -> u64 { <poly::Univariate>::height(this) }
        fn derivative(this: &poly::Univariate) -> poly::Univariate { <poly::Univariate>::derivative(this) }
        fn times(this: &poly::Univariate, other: &poly::Univariate) -> poly::Univariate { <poly::Univariate>::times(this, other) }
        fn plus_multiple(this: &poly::Univariate, factor: &poly::Integer, other: &poly::Univariate) -> poly::Univariate {
            <poly::Univariate>::plus_multiple(this, factor, other)
        }
        fn primitive(this: &poly::Univariate) -> poly::Univariate { <poly::Univariate>::primitive(this) }
        fn exact_div(this: &poly::Univariate, divisor: &poly::Univariate) -> Option<poly::Univariate> {
            <poly::Univariate>::exact_div(this, divisor)
        }
        fn reduce(this: &poly::Univariate, field: poly::modular::PrimeField) -> poly::modular::Dense {
            <poly::Univariate>::reduce(this, field)
        }
        fn scaled_value(this: &poly::Univariate, point: &poly::Rational, degree: usize) -> poly::Integer {
            <poly::Univariate>::scaled_value(this, point, degree)
        }
        fn sign_at(this: &poly::Univariate, point: &poly::Rational) -> poly::Sign { <poly::Univariate>::sign_at(this, point) }
        fn enclose(this: &poly::Univariate, point: &poly::Ball) -> poly::Ball { <poly::Univariate>::enclose(this, point) }
        fn gcd(this: &poly::Univariate, other: &poly::Univariate) -> poly::Univariate { <poly::Univariate>::gcd(this, other) }
        fn squarefree_factors(this: &poly::Univariate) -> Vec<poly::Factor<poly::Univariate>> {
            <poly::Univariate>::squarefree_factors(this)
        }
        fn squarefree_part(this: &poly::Univariate) -> poly::Univariate { <poly::Univariate>::squarefree_part(this) }
        implements!(poly::Univariate: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq);
        implements!(poly::Univariate: std::hash::Hash);
        fn has_traits1<T: Into<poly::Integer>>(value: poly::Univariate) {
            fn needs<T: Into<poly::Integer>>(_: impl FromIterator<T>) {}
            needs::<T>(value)
        }
    }

    mod variables {
        use super::*;

        fn new() -> poly::Variables { <poly::Variables>::new() }
        fn names<'s>(this: &'s poly::Variables) -> &'s [String] { <poly::Variables>::names(this) }
        fn index(this: &poly::Variables, name: &str) -> Option<usize> { <poly::Variables>::index(this, name) }
        fn insert(this: &mut poly::Variables, name: &str) -> usize { <poly::Variables>::insert(this, name) }
        fn parse(this: &mut poly::Variables, text: &str) -> Result<poly::Polynomial, poly::expression::ParseError> {
            <poly::Variables>::parse(this, text)
        }
        fn parse_lines(this: &mut poly::Variables, text: &str) -> Result<Vec<poly::Polynomial>, poly::expression::ParseError> {
            <poly::Variables>::parse_lines(this, text)
        }
        fn display(this: &poly::Variables, polynomial: &poly::Polynomial) -> impl Display + use<> {
            <poly::Variables>::display(this, polynomial)
        }
        fn latex(this: &poly::Variables, polynomial: &poly::Polynomial) -> impl Display + use<> {
            <poly::Variables>::latex(this, polynomial)
        }
        implements!(poly::Variables: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq);
        fn has_traits1<S: AsRef<str>>(value: poly::Variables) {
            fn needs<S: AsRef<str>>(_: impl FromIterator<S>) {}
            needs::<S>(value)
        }
    }
}

mod of_elim {
    use super::*;

    fn subtract_row_portable(dense: &mut [[u64; 4]], columns: &[u32], values: &[[u32; 4]], factor: [u32; 4], squares: [u64; 4]) {
        elim::kernels::subtract_row_portable(dense, columns, values, factor, squares)
    }
    fn subtract_row(dense: &mut [[u64; 4]], columns: &[u32], values: &[[u32; 4]], factor: [u32; 4], squares: [u64; 4]) {
        elim::kernels::subtract_row(dense, columns, values, factor, squares)
    }
    mod error {
        use super::*;

        fn has_variants(value: elim::Error) {
            match value {
                elim::Error::Continuum => {}
                elim::Error::Interrupted(field0) => {
                    let _: poly::Interrupted = field0;
                }
                _ => {}
            }
        }
        implements!(elim::Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
        implements!(elim::Error: std::error::Error + Display + From<poly::Interrupted>);
    }

    fn finite<T>(result: Result<T, elim::Error>) -> Result<Option<T>, poly::Interrupted> { elim::finite(result) }
    fn eliminate(system: &[poly::Polynomial], count: usize, budget: &poly::Budget) -> Result<Vec<poly::Polynomial>, poly::Interrupted> {
        elim::eliminate(system, count, budget)
    }
    fn groebner_basis(
        system: &[poly::Polynomial],
        order: poly::MonomialOrder,
        budget: &poly::Budget,
    ) -> Result<Vec<poly::Polynomial>, poly::Interrupted> {
        elim::groebner_basis(system, order, budget)
    }
    fn saturate(
        system: &[poly::Polynomial],
        by: &poly::Polynomial,
        budget: &poly::Budget,
    ) -> Result<Vec<poly::Polynomial>, poly::Interrupted> {
        elim::saturate(system, by, budget)
    }
    fn vanishes_on(polynomial: &poly::Polynomial, system: &[poly::Polynomial], budget: &poly::Budget) -> Result<bool, poly::Interrupted> {
        elim::vanishes_on(polynomial, system, budget)
    }
    fn macaulay_size(forms: &[poly::Polynomial]) -> f64 { elim::macaulay_size(forms) }
    fn multivariate_resultant(forms: &[poly::Polynomial], budget: &poly::Budget) -> Result<poly::Polynomial, poly::Interrupted> {
        elim::multivariate_resultant(forms, budget)
    }
    fn resultant_vanishes(forms: &[poly::Polynomial], budget: &poly::Budget) -> Result<bool, poly::Interrupted> {
        elim::resultant_vanishes(forms, budget)
    }
    mod parametric_system {
        use super::*;

        fn new(equations: &[poly::Polynomial], unknowns: usize, budget: &poly::Budget) -> Result<elim::ParametricSystem, elim::Error> {
            <elim::ParametricSystem>::new(equations, unknowns, budget)
        }
        fn distinct_solutions(this: &elim::ParametricSystem) -> usize { <elim::ParametricSystem>::distinct_solutions(this) }
        fn is_reduced(this: &elim::ParametricSystem) -> bool { <elim::ParametricSystem>::is_reduced(this) }
        fn poles(this: &elim::ParametricSystem, budget: &poly::Budget) -> Result<poly::Polynomial, poly::Interrupted> {
            <elim::ParametricSystem>::poles(this, budget)
        }
        fn norm(
            this: &elim::ParametricSystem,
            polynomial: &poly::Polynomial,
            budget: &poly::Budget,
        ) -> Result<poly::Polynomial, poly::Interrupted> {
            <elim::ParametricSystem>::norm(this, polynomial, budget)
        }
        fn collisions(this: &elim::ParametricSystem, budget: &poly::Budget) -> Result<poly::Polynomial, poly::Interrupted> {
            <elim::ParametricSystem>::collisions(this, budget)
        }
        implements!(elim::ParametricSystem: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod quotient {
        use super::*;

        fn new(system: &[poly::Polynomial], variables: usize, budget: &poly::Budget) -> Result<elim::Quotient, elim::Error> {
            <elim::Quotient>::new(system, variables, budget)
        }
        fn field(this: &elim::Quotient) -> poly::modular::PrimeField { <elim::Quotient>::field(this) }
        fn basis<'s>(this: &'s elim::Quotient) -> &'s [poly::Monomial] { <elim::Quotient>::basis(this) }
        fn multiplication_matrix(this: &elim::Quotient, variable: usize) -> Vec<Vec<u32>> {
            <elim::Quotient>::multiplication_matrix(this, variable)
        }
        fn distinct_solutions(this: &elim::Quotient) -> usize { <elim::Quotient>::distinct_solutions(this) }
        implements!(elim::Quotient: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    fn discriminant(f: &poly::Polynomial, variable: usize, budget: &poly::Budget) -> Result<poly::Polynomial, poly::Interrupted> {
        elim::discriminant(f, variable, budget)
    }
    fn resultant(
        f: &poly::Polynomial,
        g: &poly::Polynomial,
        variable: usize,
        budget: &poly::Budget,
    ) -> Result<poly::Polynomial, poly::Interrupted> {
        elim::resultant(f, g, variable, budget)
    }
    fn subresultant(
        f: &poly::Polynomial,
        g: &poly::Polynomial,
        variable: usize,
        index: usize,
        budget: &poly::Budget,
    ) -> Result<poly::Polynomial, poly::Interrupted> {
        elim::subresultant(f, g, variable, index, budget)
    }
    fn zeros_of_fraction(
        dimension: usize,
        arguments: &[poly::Polynomial],
        budget: &poly::Budget,
        function: impl Fn(poly::modular::PrimeField, &[u32]) -> Option<u32> + Sync,
    ) -> Result<poly::Polynomial, poly::Interrupted> {
        elim::zeros_of_fraction(dimension, arguments, budget, function)
    }
    mod real_solution {
        use super::*;

        fn as_rational<'s>(this: &'s elim::RealSolution) -> Option<&'s [poly::Rational]> { <elim::RealSolution>::as_rational(this) }
        fn approximation(this: &elim::RealSolution) -> Vec<f64> { <elim::RealSolution>::approximation(this) }
        fn sign(this: &elim::RealSolution, polynomial: &poly::Polynomial) -> poly::Sign { <elim::RealSolution>::sign(this, polynomial) }
        implements!(elim::RealSolution: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
        implements!(elim::RealSolution: From<Vec<num_rational::Ratio<poly::Integer>>>);
    }

    mod shape {
        use super::*;

        fn has_variants(value: elim::Shape) {
            match value {
                elim::Shape::Finite(field0) => {
                    let _: usize = field0;
                }
                elim::Shape::Continuum { free } => {
                    let _: usize = free;
                }
            }
        }
        implements!(elim::Shape: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    fn real_solutions(
        system: &[poly::Polynomial],
        variables: usize,
        budget: &poly::Budget,
    ) -> Result<Vec<elim::RealSolution>, elim::Error> {
        elim::real_solutions(system, variables, budget)
    }
    fn shape(system: &[poly::Polynomial], variables: usize, budget: &poly::Budget) -> Result<elim::Shape, poly::Interrupted> {
        elim::shape(system, variables, budget)
    }
}

mod of_homotopy {
    use super::*;

    mod reexports {
        use blowup_homotopy::Complex64;
    }

    mod certifier {
        use super::*;

        fn new(system: &[poly::Polynomial], parameters: usize) -> homotopy::Certifier { <homotopy::Certifier>::new(system, parameters) }
        fn certify(
            this: &homotopy::Certifier,
            point: &[num_complex::Complex64],
            parameters: &[poly::Interval],
        ) -> Option<homotopy::Enclosure> {
            <homotopy::Certifier>::certify(this, point, parameters)
        }
        implements!(homotopy::Certifier: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod enclosure {
        use super::*;

        fn centre<'s>(this: &'s homotopy::Enclosure) -> &'s [num_complex::Complex64] { <homotopy::Enclosure>::centre(this) }
        fn radii<'s>(this: &'s homotopy::Enclosure) -> &'s [f64] { <homotopy::Enclosure>::radii(this) }
        fn is_real(this: &homotopy::Enclosure) -> bool { <homotopy::Enclosure>::is_real(this) }
        fn real_parts(this: &homotopy::Enclosure) -> Vec<poly::Interval> { <homotopy::Enclosure>::real_parts(this) }
        fn is_disjoint_from(this: &homotopy::Enclosure, other: &homotopy::Enclosure) -> bool {
            <homotopy::Enclosure>::is_disjoint_from(this, other)
        }
        implements!(homotopy::Enclosure: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod evaluation {
        use super::*;

        fn has_fields<'a, R>(value: homotopy::Evaluation<'a, R>) {
            let homotopy::Evaluation { x, parameters, motion, scratch, rows, .. } = value;
            let _: &'a [homotopy::Complex<R>] = x;
            let _: &'a [homotopy::Complex<R>] = parameters;
            let _: &'a [homotopy::Complex<R>] = motion;
            let _: &'a mut [homotopy::Complex<R>] = scratch;
            let _: &'a mut [homotopy::Complex<R>] = rows;
        }
        fn has_traits0<'a, R>(value: homotopy::Evaluation<'a, R>)
        where
            R: Sync + Send,
        {
            fn needs<R>(_: impl Send)
            where
                R: Sync + Send,
            {
            }
            needs::<R>(value)
        }
        fn has_traits1<'a, R>(value: homotopy::Evaluation<'a, R>)
        where
            R: Sync,
        {
            fn needs<R>(_: impl Sync)
            where
                R: Sync,
            {
            }
            needs::<R>(value)
        }
        fn has_traits2<'a, R>(value: homotopy::Evaluation<'a, R>) {
            fn needs<R>(_: impl Unpin) {}
            needs::<R>(value)
        }
        fn has_traits3<'a, R>(value: homotopy::Evaluation<'a, R>)
        where
            R: RefUnwindSafe,
        {
            fn needs<R>(_: impl RefUnwindSafe)
            where
                R: RefUnwindSafe,
            {
            }
            needs::<R>(value)
        }
        fn has_traits4<'a, R: Debug>(value: homotopy::Evaluation<'a, R>) {
            fn needs<R: Debug>(_: impl Debug) {}
            needs::<R>(value)
        }
    }

    mod family {
        use super::*;

        fn unknowns<X: homotopy::Family>(this: &X) -> usize { X::unknowns(this) }
        fn scratch<X: homotopy::Family>(this: &X) -> usize { X::scratch(this) }
        fn evaluate<X: homotopy::Family, R: homotopy::Real>(this: &X, evaluation: homotopy::Evaluation<'_, R>) {
            X::evaluate(this, evaluation)
        }
        impl homotopy::Family for crate::Foreign {
            fn unknowns(self: &Self) -> usize { unreachable!() }
            fn scratch(self: &Self) -> usize { unreachable!() }
            fn evaluate<R: homotopy::Real>(self: &Self, _: homotopy::Evaluation<'_, R>) { unreachable!() }
        }
    }

    mod polynomial_family {
        use super::*;

        fn new(system: &[poly::Polynomial], parameters: usize) -> homotopy::PolynomialFamily {
            <homotopy::PolynomialFamily>::new(system, parameters)
        }
        implements!(homotopy::PolynomialFamily: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + homotopy::Family);
    }

    fn transport<F: homotopy::Family>(
        family: &F,
        solutions: &[Vec<num_complex::Complex64>],
        from: &[num_complex::Complex64],
        to: &[num_complex::Complex64],
        settings: &homotopy::Settings,
    ) -> Result<Vec<Option<Vec<num_complex::Complex64>>>, poly::Interrupted> {
        homotopy::transport(family, solutions, from, to, settings)
    }
    mod fibre {
        use super::*;

        fn has_fields(value: homotopy::Fibre) {
            let homotopy::Fibre { solutions, saturated, .. } = value;
            let _: Vec<Vec<num_complex::Complex64>> = solutions;
            let _: bool = saturated;
        }
        implements!(homotopy::Fibre: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod seed {
        use super::*;

        fn has_fields(value: homotopy::Seed) {
            let homotopy::Seed { parameters, solution } = value;
            let _: Vec<num_complex::Complex64> = parameters;
            let _: Vec<num_complex::Complex64> = solution;
        }
        implements!(homotopy::Seed: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    fn monodromy<F: homotopy::Family>(
        family: &F,
        base: &[num_complex::Complex64],
        expected: Option<usize>,
        seed: impl Fn(u64) -> homotopy::Seed + Sync,
        settings: &homotopy::Settings,
    ) -> Result<homotopy::Fibre, poly::Interrupted> {
        homotopy::monodromy(family, base, expected, seed, settings)
    }
    mod program {
        use super::*;

        fn new(polynomials: &[poly::Polynomial], variables: usize) -> homotopy::Program { <homotopy::Program>::new(polynomials, variables) }
        fn with_jacobian(polynomials: &[poly::Polynomial], unknowns: usize, variables: usize) -> homotopy::Program {
            <homotopy::Program>::with_jacobian(polynomials, unknowns, variables)
        }
        fn registers(this: &homotopy::Program) -> usize { <homotopy::Program>::registers(this) }
        fn outputs(this: &homotopy::Program) -> usize { <homotopy::Program>::outputs(this) }
        fn evaluate<S: homotopy::Scalar>(
            this: &homotopy::Program,
            registers: &mut [homotopy::Complex<S>],
            outputs: &mut [homotopy::Complex<S>],
        ) {
            <homotopy::Program>::evaluate(this, registers, outputs)
        }
        fn real_values(this: &homotopy::Program, point: &[f64]) -> Vec<f64> { <homotopy::Program>::real_values(this, point) }
        fn values<S: homotopy::Scalar>(
            this: &homotopy::Program,
            point: impl IntoIterator<Item = homotopy::Complex<S>>,
        ) -> Vec<homotopy::Complex<S>> {
            <homotopy::Program>::values(this, point)
        }
        implements!(homotopy::Program: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod complex {
        use super::*;

        fn has_fields<S>(value: homotopy::Complex<S>) {
            let homotopy::Complex { re, im } = value;
            let _: S = re;
            let _: S = im;
        }
        fn splat<S: homotopy::Scalar>(value: num_complex::Complex64) -> homotopy::Complex<S> { <homotopy::Complex<S>>::splat(value) }
        fn real<S: homotopy::Scalar>(value: f64) -> homotopy::Complex<S> { <homotopy::Complex<S>>::real(value) }
        fn scale<S: homotopy::Scalar>(this: homotopy::Complex<S>, factor: S) -> homotopy::Complex<S> {
            <homotopy::Complex<S>>::scale(this, factor)
        }
        fn recip<R: homotopy::Real>(this: homotopy::Complex<R>) -> homotopy::Complex<R> { <homotopy::Complex<R>>::recip(this) }
        fn has_traits0<S>(value: homotopy::Complex<S>)
        where
            S: Send,
        {
            fn needs<S>(_: impl Send)
            where
                S: Send,
            {
            }
            needs::<S>(value)
        }
        fn has_traits1<S>(value: homotopy::Complex<S>)
        where
            S: Sync,
        {
            fn needs<S>(_: impl Sync)
            where
                S: Sync,
            {
            }
            needs::<S>(value)
        }
        fn has_traits2<S>(value: homotopy::Complex<S>)
        where
            S: Unpin,
        {
            fn needs<S>(_: impl Unpin)
            where
                S: Unpin,
            {
            }
            needs::<S>(value)
        }
        fn has_traits3<S>(value: homotopy::Complex<S>)
        where
            S: UnwindSafe,
        {
            fn needs<S>(_: impl UnwindSafe)
            where
                S: UnwindSafe,
            {
            }
            needs::<S>(value)
        }
        fn has_traits4<S>(value: homotopy::Complex<S>)
        where
            S: RefUnwindSafe,
        {
            fn needs<S>(_: impl RefUnwindSafe)
            where
                S: RefUnwindSafe,
            {
            }
            needs::<S>(value)
        }
        fn has_traits5<S: Clone>(value: homotopy::Complex<S>) {
            fn needs<S: Clone>(_: impl Clone) {}
            needs::<S>(value)
        }
        fn has_traits6<S: Copy>(value: homotopy::Complex<S>) {
            fn needs<S: Copy>(_: impl Copy) {}
            needs::<S>(value)
        }
        fn has_traits7<S: Debug>(value: homotopy::Complex<S>) {
            fn needs<S: Debug>(_: impl Debug) {}
            needs::<S>(value)
        }
        fn has_traits8<S: homotopy::Scalar>(value: homotopy::Complex<S>) {
            fn needs<S: homotopy::Scalar>(
                _: impl std::ops::Add<Output = homotopy::Complex<S>>
                + std::ops::Sub<Output = homotopy::Complex<S>>
                + std::ops::Mul<Output = homotopy::Complex<S>>,
            ) {
            }
            needs::<S>(value)
        }
    }

    mod double_double {
        use super::*;

        implements!(homotopy::DoubleDouble: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug);
        implements!(homotopy::DoubleDouble: std::ops::Add<Output = homotopy::DoubleDouble>);
        implements!(homotopy::DoubleDouble: std::ops::Neg<Output = homotopy::DoubleDouble>);
        implements!(homotopy::DoubleDouble: std::ops::Sub<Output = homotopy::DoubleDouble>);
        implements!(homotopy::DoubleDouble: std::ops::Mul<Output = homotopy::DoubleDouble>);
        implements!(homotopy::DoubleDouble: std::ops::Div<Output = homotopy::DoubleDouble>);
        implements!(homotopy::DoubleDouble: homotopy::Scalar);
        implements!(homotopy::DoubleDouble: homotopy::Real);
    }

    mod real {
        use super::*;

        fn lanes<X: homotopy::Real>() -> usize { X::LANES }
        fn lane<X: homotopy::Real>(this: &X, lane: usize) -> f64 { X::lane(this, lane) }
        fn gather<X: homotopy::Real>(number: impl Fn(usize) -> f64) -> X { X::gather(number) }
        fn copy_lane<X: homotopy::Real>(this: &mut X, from: &X, lane: usize) { X::copy_lane(this, from, lane) }
        impl homotopy::Real for crate::Foreign {
            const LANES: usize = 1;
            fn lane(self: &Self, _: usize) -> f64 { unreachable!() }
            fn gather(_: impl Fn(usize) -> f64) -> Self { unreachable!() }
            fn copy_lane(self: &mut Self, _: &Self, _: usize) { unreachable!() }
        }
    }

    mod scalar {
        use super::*;

        fn constant<X: homotopy::Scalar>(high: f64, low: f64) -> X { X::constant(high, low) }
        impl homotopy::Scalar for crate::Foreign {
            fn constant(_: f64, _: f64) -> Self { unreachable!() }
        }
    }

    mod error {
        use super::*;

        fn has_variants(value: homotopy::Error) {
            match value {
                homotopy::Error::NotSquare { equations, unknowns } => {
                    let _: usize = equations;
                    let _: usize = unknowns;
                }
                homotopy::Error::TooManyPaths(field0) => {
                    let _: usize = field0;
                }
                homotopy::Error::Interrupted(field0) => {
                    let _: poly::Interrupted = field0;
                }
                _ => {}
            }
        }
        implements!(homotopy::Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
        implements!(homotopy::Error: std::error::Error + Display + From<poly::Interrupted>);
    }

    mod settings {
        use super::*;

        fn has_fields(value: homotopy::Settings) {
            let homotopy::Settings { seed, budget, vectorize, .. } = value;
            let _: u64 = seed;
            let _: poly::Budget = budget;
            let _: bool = vectorize;
        }
        fn with_seed(this: homotopy::Settings, seed: u64) -> homotopy::Settings { <homotopy::Settings>::with_seed(this, seed) }
        fn with_budget(this: homotopy::Settings, budget: poly::Budget) -> homotopy::Settings {
            <homotopy::Settings>::with_budget(this, budget)
        }
        implements!(homotopy::Settings: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
    }

    mod path_end {
        use super::*;

        fn has_variants(value: homotopy::PathEnd) {
            match value {
                homotopy::PathEnd::Regular(field0) => {
                    let _: usize = field0;
                }
                homotopy::PathEnd::Singular(field0) => {
                    let _: usize = field0;
                }
                homotopy::PathEnd::NotIsolated => {}
                homotopy::PathEnd::AtInfinity => {}
                homotopy::PathEnd::Failed => {}
                _ => {}
            }
        }
        implements!(homotopy::PathEnd: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
    }

    mod solution {
        use super::*;

        fn has_fields(value: homotopy::Solution) {
            let homotopy::Solution { point, multiplicity, enclosure, .. } = value;
            let _: Vec<num_complex::Complex64> = point;
            let _: usize = multiplicity;
            let _: Option<homotopy::Enclosure> = enclosure;
        }
        fn is_real(this: &homotopy::Solution) -> bool { <homotopy::Solution>::is_real(this) }
        implements!(homotopy::Solution: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod solutions {
        use super::*;

        fn has_fields(value: homotopy::Solutions) {
            let homotopy::Solutions { solutions, paths, .. } = value;
            let _: Vec<homotopy::Solution> = solutions;
            let _: Vec<homotopy::PathEnd> = paths;
        }
        fn failures(this: &homotopy::Solutions) -> usize { <homotopy::Solutions>::failures(this) }
        implements!(homotopy::Solutions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq);
    }

    fn solve(system: &[poly::Polynomial], settings: &homotopy::Settings) -> Result<homotopy::Solutions, homotopy::Error> {
        homotopy::solve(system, settings)
    }
    mod pseudo_witness_set {
        use super::*;

        fn new(
            equations: &[poly::Polynomial],
            dimension: usize,
            settings: &homotopy::Settings,
        ) -> Result<homotopy::PseudoWitnessSet, homotopy::Error> {
            <homotopy::PseudoWitnessSet>::new(equations, dimension, settings)
        }
        fn retain(this: &mut homotopy::PseudoWitnessSet, keep: impl Fn(&[num_complex::Complex64]) -> bool) {
            <homotopy::PseudoWitnessSet>::retain(this, keep)
        }
        fn degree(this: &homotopy::PseudoWitnessSet) -> usize { <homotopy::PseudoWitnessSet>::degree(this) }
        fn failures(this: &homotopy::PseudoWitnessSet) -> usize { <homotopy::PseudoWitnessSet>::failures(this) }
        fn intersect(
            this: &homotopy::PseudoWitnessSet,
            base: &[f64],
            direction: &[f64],
        ) -> Result<Vec<Option<num_complex::Complex64>>, poly::Interrupted> {
            <homotopy::PseudoWitnessSet>::intersect(this, base, direction)
        }
        implements!(homotopy::PseudoWitnessSet: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }
}

mod of_compactify {
    use super::*;

    mod reexports {
        use blowup_compactify::Complex;
    }

    mod model_builder {
        use super::*;

        fn new(variables: poly::Variables) -> compactify::ModelBuilder { <compactify::ModelBuilder>::new(variables) }
        fn equation(this: compactify::ModelBuilder, state: &str, derivative: &poly::Polynomial) -> compactify::ModelBuilder {
            <compactify::ModelBuilder>::equation(this, state, derivative)
        }
        fn parameter(this: compactify::ModelBuilder, name: &str, value: &poly::Rational) -> compactify::ModelBuilder {
            <compactify::ModelBuilder>::parameter(this, name, value)
        }
        fn sweep(this: compactify::ModelBuilder, axis: &compactify::Axis) -> compactify::ModelBuilder {
            <compactify::ModelBuilder>::sweep(this, axis)
        }
        fn domain(this: compactify::ModelBuilder, state: &str, condition: compactify::SignCondition) -> compactify::ModelBuilder {
            <compactify::ModelBuilder>::domain(this, state, condition)
        }
        fn constraint(this: compactify::ModelBuilder, polynomial: &poly::Polynomial) -> compactify::ModelBuilder {
            <compactify::ModelBuilder>::constraint(this, polynomial)
        }
        fn weight(this: compactify::ModelBuilder, state: &str, weight: u32) -> compactify::ModelBuilder {
            <compactify::ModelBuilder>::weight(this, state, weight)
        }
        fn build(this: compactify::ModelBuilder) -> Result<compactify::Model, compactify::ModelError> {
            <compactify::ModelBuilder>::build(this)
        }
        implements!(compactify::ModelBuilder: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod chart {
        use super::*;

        fn new(system: &compactify::System, weights: &[i64]) -> compactify::Chart { <compactify::Chart>::new(system, weights) }
        fn for_system(system: &compactify::System) -> compactify::Chart { <compactify::Chart>::for_system(system) }
        fn weights<'s>(this: &'s compactify::Chart) -> &'s [i64] { <compactify::Chart>::weights(this) }
        fn dimension(this: &compactify::Chart) -> usize { <compactify::Chart>::dimension(this) }
        fn order(this: &compactify::Chart) -> i64 { <compactify::Chart>::order(this) }
        fn leading_part<'s>(this: &'s compactify::Chart) -> &'s [poly::Polynomial] { <compactify::Chart>::leading_part(this) }
        fn constraints<'s>(this: &'s compactify::Chart) -> &'s [poly::Polynomial] { <compactify::Chart>::constraints(this) }
        fn domain<'s>(this: &'s compactify::Chart) -> &'s [Option<compactify::SignCondition>] { <compactify::Chart>::domain(this) }
        fn covers_axes(this: &compactify::Chart) -> bool { <compactify::Chart>::covers_axes(this) }
        fn per_capita(this: &compactify::Chart, state: usize) -> Option<poly::Polynomial> { <compactify::Chart>::per_capita(this, state) }
        fn is_lotka_volterra(this: &compactify::Chart) -> bool { <compactify::Chart>::is_lotka_volterra(this) }
        fn residual(this: &compactify::Chart, rate: &poly::Polynomial) -> Vec<poly::Polynomial> {
            <compactify::Chart>::residual(this, rate)
        }
        fn tangential_polynomial(this: &compactify::Chart, rate: &poly::Polynomial) -> Option<Vec<poly::Polynomial>> {
            <compactify::Chart>::tangential_polynomial(this, rate)
        }
        fn tangential_polynomial_on(
            this: &compactify::Chart,
            rate: &poly::Polynomial,
            substitute: impl Fn(&poly::Polynomial) -> poly::Polynomial,
        ) -> Option<Vec<poly::Polynomial>> {
            <compactify::Chart>::tangential_polynomial_on(this, rate, substitute)
        }
        fn at(this: &compactify::Chart, values: &[poly::Rational]) -> compactify::Chart { <compactify::Chart>::at(this, values) }
        fn uses_only(this: &compactify::Chart, variables: usize) -> bool { <compactify::Chart>::uses_only(this, variables) }
        fn normalize(this: &compactify::Chart, z: &[f64]) -> Vec<f64> { <compactify::Chart>::normalize(this, z) }
        fn tangential_eigenvalues(this: &compactify::Chart, z: &[f64]) -> Vec<num_complex::Complex<f64>> {
            <compactify::Chart>::tangential_eigenvalues(this, z)
        }
        fn equilibria(this: &compactify::Chart, budget: &poly::Budget) -> Result<compactify::Equilibria, poly::Interrupted> {
            <compactify::Chart>::equilibria(this, budget)
        }
        implements!(compactify::Chart: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    mod equilibria {
        use super::*;

        fn isolated<'s>(this: &'s compactify::Equilibria) -> &'s [compactify::Equilibrium] { <compactify::Equilibria>::isolated(this) }
        fn continua<'s>(this: &'s compactify::Equilibria) -> &'s [Vec<usize>] { <compactify::Equilibria>::continua(this) }
        implements!(compactify::Equilibria: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
    }

    mod equilibrium {
        use super::*;

        fn point<'s>(this: &'s compactify::Equilibrium) -> &'s elim::RealSolution { <compactify::Equilibrium>::point(this) }
        fn signs<'s>(this: &'s compactify::Equilibrium) -> &'s [poly::Sign] { <compactify::Equilibrium>::signs(this) }
        fn rate<'s>(this: &'s compactify::Equilibrium) -> &'s poly::Polynomial { <compactify::Equilibrium>::rate(this) }
        fn radial_sign(this: &compactify::Equilibrium) -> poly::Sign { <compactify::Equilibrium>::radial_sign(this) }
        fn direction(this: &compactify::Equilibrium, chart: &compactify::Chart) -> Vec<f64> {
            <compactify::Equilibrium>::direction(this, chart)
        }
        fn radial_eigenvalue(this: &compactify::Equilibrium, chart: &compactify::Chart) -> f64 {
            <compactify::Equilibrium>::radial_eigenvalue(this, chart)
        }
        fn tangential_eigenvalues(this: &compactify::Equilibrium, chart: &compactify::Chart) -> Vec<num_complex::Complex<f64>> {
            <compactify::Equilibrium>::tangential_eigenvalues(this, chart)
        }
        implements!(compactify::Equilibrium: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod model_error {
        use super::*;

        fn kind<'s>(this: &'s compactify::ModelError) -> &'s compactify::ModelErrorKind { <compactify::ModelError>::kind(this) }
        fn place<'s>(this: &'s compactify::ModelError) -> Option<&'s compactify::Place> { <compactify::ModelError>::place(this) }
        implements!(compactify::ModelError: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(compactify::ModelError: std::error::Error + Display);
    }

    mod model_error_kind {
        use super::*;

        fn has_variants(value: compactify::ModelErrorKind) {
            match value {
                compactify::ModelErrorKind::Expression(field0) => {
                    let _: poly::expression::ParseErrorKind = field0;
                }
                compactify::ModelErrorKind::Encoding(field0) => {
                    let _: &'static str = field0;
                }
                compactify::ModelErrorKind::Unsupported(field0) => {
                    let _: &'static str = field0;
                }
                compactify::ModelErrorKind::UnknownName(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::InexactConstant(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::NoSuchParameter(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::MissingEquation(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::NoEquations => {}
                compactify::ModelErrorKind::Duplicate(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::AmbiguousName(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::Circular(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::UnknownFunction(field0) => {
                    let _: String = field0;
                }
                compactify::ModelErrorKind::ConstraintNotInvariant => {}
                _ => {}
            }
        }
        implements!(compactify::ModelErrorKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(compactify::ModelErrorKind: std::error::Error + Display + From<poly::expression::ParseErrorKind>);
    }

    mod place {
        use super::*;

        fn line(this: &compactify::Place) -> Option<usize> { <compactify::Place>::line(this) }
        fn column(this: &compactify::Place) -> usize { <compactify::Place>::column(this) }
        fn marked<'s>(this: &'s compactify::Place) -> &'s str { <compactify::Place>::marked(this) }
        implements!(compactify::Place: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Display);
    }

    mod scaled_field {
        use super::*;

        fn new(system: &compactify::System, chart: &compactify::Chart) -> compactify::ScaledField {
            <compactify::ScaledField>::new(system, chart)
        }
        fn weights<'s>(this: &'s compactify::ScaledField) -> &'s [i64] { <compactify::ScaledField>::weights(this) }
        fn order(this: &compactify::ScaledField) -> i64 { <compactify::ScaledField>::order(this) }
        fn evaluate(this: &compactify::ScaledField, w: &[f64], y: f64, out: &mut [f64]) {
            <compactify::ScaledField>::evaluate(this, w, y, out)
        }
        fn keeps_zero(this: &compactify::ScaledField, state: usize) -> bool { <compactify::ScaledField>::keeps_zero(this, state) }
        fn compactified(this: &compactify::ScaledField, u: &[f64], velocity: &mut [f64]) {
            <compactify::ScaledField>::compactified(this, u, velocity)
        }
        fn compactify(this: &compactify::ScaledField, x: &[f64], time: f64) -> Vec<f64> {
            <compactify::ScaledField>::compactify(this, x, time)
        }
        fn restore(this: &compactify::ScaledField, u: &[f64]) -> Vec<f64> { <compactify::ScaledField>::restore(this, u) }
        implements!(compactify::ScaledField: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    const MAX_FILE_BYTES: usize = compactify::MAX_FILE_BYTES;
    const MAX_PARAMETERS: usize = compactify::MAX_PARAMETERS;
    const MAX_STATES: usize = compactify::MAX_STATES;
    fn decode(bytes: &[u8]) -> Result<String, compactify::ModelError> { compactify::decode(bytes) }
    mod integrator {
        use super::*;

        fn new<F: Fn(&[f64], &mut [f64])>(field: F, floors: Vec<f64>, tolerance: f64) -> compactify::Integrator<F> {
            <compactify::Integrator<F>>::new(field, floors, tolerance)
        }
        fn set_step<F: Fn(&[f64], &mut [f64])>(this: &mut compactify::Integrator<F>, step: f64) {
            <compactify::Integrator<F>>::set_step(this, step)
        }
        fn velocity<F: Fn(&[f64], &mut [f64])>(this: &compactify::Integrator<F>, u: &[f64]) -> Vec<f64> {
            <compactify::Integrator<F>>::velocity(this, u)
        }
        fn jump<F: Fn(&[f64], &mut [f64])>(this: &compactify::Integrator<F>, u: &[f64], step: f64) -> Vec<f64> {
            <compactify::Integrator<F>>::jump(this, u, step)
        }
        fn advance<F: Fn(&[f64], &mut [f64])>(this: &mut compactify::Integrator<F>, u: &mut [f64], limit: f64) -> Option<f64> {
            <compactify::Integrator<F>>::advance(this, u, limit)
        }
        fn run<F: Fn(&[f64], &mut [f64])>(this: &mut compactify::Integrator<F>, u: &mut [f64], duration: f64, steps: usize) -> bool {
            <compactify::Integrator<F>>::run(this, u, duration, steps)
        }
        fn has_traits0<F>(value: compactify::Integrator<F>)
        where
            F: Send,
        {
            fn needs<F>(_: impl Send)
            where
                F: Send,
            {
            }
            needs::<F>(value)
        }
        fn has_traits1<F>(value: compactify::Integrator<F>)
        where
            F: Sync,
        {
            fn needs<F>(_: impl Sync)
            where
                F: Sync,
            {
            }
            needs::<F>(value)
        }
        fn has_traits2<F>(value: compactify::Integrator<F>)
        where
            F: Unpin,
        {
            fn needs<F>(_: impl Unpin)
            where
                F: Unpin,
            {
            }
            needs::<F>(value)
        }
        fn has_traits3<F>(value: compactify::Integrator<F>)
        where
            F: UnwindSafe,
        {
            fn needs<F>(_: impl UnwindSafe)
            where
                F: UnwindSafe,
            {
            }
            needs::<F>(value)
        }
        fn has_traits4<F>(value: compactify::Integrator<F>)
        where
            F: RefUnwindSafe,
        {
            fn needs<F>(_: impl RefUnwindSafe)
            where
                F: RefUnwindSafe,
            {
            }
            needs::<F>(value)
        }
    }

    mod axis {
        use super::*;

        fn new(name: &str, window: std::ops::Range<poly::Rational>) -> Option<compactify::Axis> { <compactify::Axis>::new(name, window) }
        fn with_default_window(name: &str) -> compactify::Axis { <compactify::Axis>::with_default_window(name) }
        fn name<'s>(this: &'s compactify::Axis) -> &'s str { <compactify::Axis>::name(this) }
        fn window<'s>(this: &'s compactify::Axis) -> &'s std::ops::Range<poly::Rational> { <compactify::Axis>::window(this) }
        fn at(this: &compactify::Axis, fraction: f64) -> f64 { <compactify::Axis>::at(this, fraction) }
        implements!(compactify::Axis: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    mod model {
        use super::*;

        fn parse_with(source: &str, overrides: &compactify::Overrides) -> Result<compactify::Model, compactify::ModelError> {
            <compactify::Model>::parse_with(source, overrides)
        }
        fn from_bytes(bytes: &[u8], overrides: &compactify::Overrides) -> Result<compactify::Model, compactify::ModelError> {
            <compactify::Model>::from_bytes(bytes, overrides)
        }
        fn source<'s>(this: &'s compactify::Model) -> &'s str { <compactify::Model>::source(this) }
        fn overrides<'s>(this: &'s compactify::Model) -> &'s compactify::Overrides { <compactify::Model>::overrides(this) }
        fn title<'s>(this: &'s compactify::Model) -> Option<&'s str> { <compactify::Model>::title(this) }
        fn states<'s>(this: &'s compactify::Model) -> &'s [String] { <compactify::Model>::states(this) }
        fn axes<'s>(this: &'s compactify::Model) -> &'s [compactify::Axis] { <compactify::Model>::axes(this) }
        fn symbols<'s>(this: &'s compactify::Model) -> &'s [compactify::Symbol] { <compactify::Model>::symbols(this) }
        fn poles<'s>(this: &'s compactify::Model) -> &'s [poly::Polynomial] { <compactify::Model>::poles(this) }
        fn system<'s>(this: &'s compactify::Model) -> &'s compactify::System { <compactify::Model>::system(this) }
        fn rounded(this: &compactify::Model, system: &compactify::System) -> Result<compactify::System, compactify::ModelError> {
            <compactify::Model>::rounded(this, system)
        }
        fn variables(this: &compactify::Model) -> poly::Variables { <compactify::Model>::variables(this) }
        fn parameters(this: &compactify::Model) -> poly::Variables { <compactify::Model>::parameters(this) }
        implements!(compactify::Model: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
        implements!(compactify::Model: std::str::FromStr<Err = compactify::ModelError>);
    }

    mod overrides {
        use super::*;

        fn has_fields(value: compactify::Overrides) {
            let compactify::Overrides { sweep, set, domain, .. } = value;
            let _: Vec<String> = sweep;
            let _: Vec<String> = set;
            let _: Vec<String> = domain;
        }
        fn sweep(this: compactify::Overrides, axes: &str) -> compactify::Overrides { <compactify::Overrides>::sweep(this, axes) }
        fn set(this: compactify::Overrides, values: &str) -> compactify::Overrides { <compactify::Overrides>::set(this, values) }
        fn domain(this: compactify::Overrides, conditions: &str) -> compactify::Overrides {
            <compactify::Overrides>::domain(this, conditions)
        }
        implements!(compactify::Overrides: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq);
    }

    mod symbol {
        use super::*;

        fn name<'s>(this: &'s compactify::Symbol) -> &'s str { <compactify::Symbol>::name(this) }
        fn enclosure(this: &compactify::Symbol) -> Option<poly::Interval> { <compactify::Symbol>::enclosure(this) }
        fn needed(this: &compactify::Symbol) -> compactify::ModelError { <compactify::Symbol>::needed(this) }
        implements!(compactify::Symbol: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    fn balance_weights(system: &compactify::System) -> Vec<Vec<i64>> { compactify::balance_weights(system) }
    mod approach {
        use super::*;

        fn has_variants(value: compactify::Approach) {
            match value {
                compactify::Approach::Direction(field0) => {
                    let _: Vec<f64> = field0;
                }
                compactify::Approach::Cycle(field0) => {
                    let _: Vec<f64> = field0;
                }
                _ => {}
            }
        }
        implements!(compactify::Approach: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod outcome {
        use super::*;

        fn has_variants(value: compactify::Outcome) {
            match value {
                compactify::Outcome::BlowUp { time, error, approach } => {
                    let _: f64 = time;
                    let _: f64 = error;
                    let _: compactify::Approach = approach;
                }
                compactify::Outcome::GrowUp => {}
                compactify::Outcome::BoundedSoFar => {}
                compactify::Outcome::Unresolved => {}
                _ => {}
            }
        }
        implements!(compactify::Outcome: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod simulation {
        use super::*;

        fn has_fields(value: compactify::Simulation) {
            let compactify::Simulation { outcome, weights, trajectory, .. } = value;
            let _: compactify::Outcome = outcome;
            let _: Vec<i64> = weights;
            let _: Vec<compactify::Snapshot> = trajectory;
        }
        implements!(compactify::Simulation: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod simulation_error {
        use super::*;

        fn has_variants(value: compactify::SimulationError) {
            match value {
                compactify::SimulationError::Parameters => {}
                compactify::SimulationError::InitialCondition(field0) => {
                    let _: usize = field0;
                }
                compactify::SimulationError::Horizon => {}
                _ => {}
            }
        }
        implements!(compactify::SimulationError: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq);
        implements!(compactify::SimulationError: Eq + std::error::Error + Display);
    }

    mod snapshot {
        use super::*;

        fn has_fields(value: compactify::Snapshot) {
            let compactify::Snapshot { time, state, .. } = value;
            let _: f64 = time;
            let _: Vec<f64> = state;
        }
        implements!(compactify::Snapshot: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    fn simulate(system: &compactify::System, initial: &[f64], horizon: f64) -> Result<compactify::Simulation, compactify::SimulationError> {
        compactify::simulate(system, initial, horizon)
    }
    mod sign_condition {
        use super::*;

        fn has_variants(value: compactify::SignCondition) {
            match value {
                compactify::SignCondition::Positive => {}
                compactify::SignCondition::NonNegative => {}
                compactify::SignCondition::Negative => {}
                compactify::SignCondition::NonPositive => {}
            }
        }
        fn sign(this: compactify::SignCondition) -> poly::Sign { <compactify::SignCondition>::sign(this) }
        fn is_strict(this: compactify::SignCondition) -> bool { <compactify::SignCondition>::is_strict(this) }
        fn admits(this: compactify::SignCondition, sign: poly::Sign) -> bool { <compactify::SignCondition>::admits(this, sign) }
        implements!(compactify::SignCondition: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq);
        implements!(compactify::SignCondition: Eq + Display);
    }

    mod system {
        use super::*;

        fn dimension(this: &compactify::System) -> usize { <compactify::System>::dimension(this) }
        fn parameter_count(this: &compactify::System) -> usize { <compactify::System>::parameter_count(this) }
        fn variable_count(this: &compactify::System) -> usize { <compactify::System>::variable_count(this) }
        fn field<'s>(this: &'s compactify::System) -> &'s [poly::Polynomial] { <compactify::System>::field(this) }
        fn time_scale<'s>(this: &'s compactify::System) -> &'s poly::Polynomial { <compactify::System>::time_scale(this) }
        fn constraints<'s>(this: &'s compactify::System) -> &'s [poly::Polynomial] { <compactify::System>::constraints(this) }
        fn domain<'s>(this: &'s compactify::System) -> &'s [Option<compactify::SignCondition>] { <compactify::System>::domain(this) }
        fn is_exact(this: &compactify::System, polynomial: &poly::Polynomial) -> bool { <compactify::System>::is_exact(this, polynomial) }
        fn preserves_zero(this: &compactify::System, state: usize) -> bool { <compactify::System>::preserves_zero(this, state) }
        fn staying_at_zero(this: &compactify::System, states: Vec<usize>) -> Vec<usize> {
            <compactify::System>::staying_at_zero(this, states)
        }
        fn derivative(this: &compactify::System, polynomial: &poly::Polynomial) -> poly::Polynomial {
            <compactify::System>::derivative(this, polynomial)
        }
        fn at(this: &compactify::System, values: &[poly::Rational]) -> compactify::System { <compactify::System>::at(this, values) }
        fn with_symbols_swept(this: &compactify::System) -> compactify::System { <compactify::System>::with_symbols_swept(this) }
        implements!(compactify::System: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }
}

mod of_landscape {
    use super::*;

    mod reexports {
        use blowup_landscape::{
            Approach, Axis, Cancellation, Integer, Interrupted, MAX_FILE_BYTES, MAX_PARAMETERS, MAX_STATES, Model, ModelBuilder,
            ModelError, ModelErrorKind, Outcome, Overrides, Polynomial, Rational, Sign, SignCondition, Simulation, SimulationError,
            Snapshot, Variables, compactify, decode, elim, homotopy, parse_rational, poly, simulate,
        };
    }

    mod boundary {
        use super::*;

        fn polynomial<'s>(this: &'s landscape::Boundary) -> &'s poly::Polynomial { <landscape::Boundary>::polynomial(this) }
        fn kinds<'s>(this: &'s landscape::Boundary) -> &'s [landscape::Kind] { <landscape::Boundary>::kinds(this) }
        implements!(landscape::Boundary: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Display);
    }

    mod kind {
        use super::*;

        fn has_variants(value: landscape::Kind) {
            match value {
                landscape::Kind::Algebraic => {}
                landscape::Kind::Radial => {}
                landscape::Kind::Positive => {}
                landscape::Kind::Stability => {}
                landscape::Kind::Degree => {}
                landscape::Kind::Spiral => {}
                landscape::Kind::Face => {}
                landscape::Kind::Balance => {}
                landscape::Kind::Certificate => {}
                landscape::Kind::Denominator => {}
                _ => {}
            }
        }
        fn as_str(this: landscape::Kind) -> &'static str { <landscape::Kind>::as_str(this) }
        implements!(landscape::Kind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize + serde::de::DeserializeOwned);
        implements!(landscape::Kind: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + Display);
        implements!(landscape::Kind: std::str::FromStr<Err = landscape::UnknownWord>);
    }

    mod classification {
        use super::*;

        fn verdict(this: &landscape::Classification) -> landscape::Verdict { <landscape::Classification>::verdict(this) }
        fn reason<'s>(this: &'s landscape::Classification) -> &'s landscape::Reason { <landscape::Classification>::reason(this) }
        fn witness(this: &landscape::Classification) -> Option<landscape::Witness> { <landscape::Classification>::witness(this) }
        fn cycle_evidence(this: &landscape::Classification) -> Option<landscape::CycleEvidence> {
            <landscape::Classification>::cycle_evidence(this)
        }
        fn portrait(this: &landscape::Classification) -> Result<String, landscape::Error> { <landscape::Classification>::portrait(this) }
        implements!(landscape::Classification: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod classifier {
        use super::*;

        fn new(model: &compactify::Model, options: &landscape::Options) -> landscape::Classifier {
            <landscape::Classifier>::new(model, options)
        }
        fn model<'s>(this: &'s landscape::Classifier) -> &'s compactify::Model { <landscape::Classifier>::model(this) }
        fn classify<C: landscape::Coordinate>(
            this: &landscape::Classifier,
            point: &[C],
        ) -> Result<landscape::Classification, landscape::Error> {
            <landscape::Classifier>::classify(this, point)
        }
        fn verdict<C: landscape::Coordinate>(this: &landscape::Classifier, point: &[C]) -> Result<landscape::Verdict, landscape::Error> {
            <landscape::Classifier>::verdict(this, point)
        }
        implements!(landscape::Classifier: Send + Sync + Unpin + Debug);
    }

    fn classify<C: landscape::Coordinate>(
        model: &compactify::Model,
        point: &[C],
        options: &landscape::Options,
    ) -> Result<landscape::Classification, landscape::Error> {
        landscape::classify(model, point, options)
    }
    mod cycle_evidence {
        use super::*;

        fn has_fields(value: landscape::CycleEvidence) {
            let landscape::CycleEvidence { orbits, initial, point, .. } = value;
            let _: usize = orbits;
            let _: Option<Vec<f64>> = initial;
            let _: Option<Vec<f64>> = point;
        }
        implements!(landscape::CycleEvidence: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize + Clone + Debug);
        implements!(landscape::CycleEvidence: PartialEq);
    }

    mod error {
        use super::*;

        fn has_variants(value: landscape::Error) {
            match value {
                landscape::Error::Model(field0) => {
                    let _: compactify::ModelError = field0;
                }
                landscape::Error::Interrupted { stage, cause } => {
                    let _: landscape::Stage = stage;
                    let _: poly::Interrupted = cause;
                }
                landscape::Error::NothingSwept => {}
                landscape::Error::Method { method, parameters } => {
                    let _: landscape::Method = method;
                    let _: usize = parameters;
                }
                landscape::Error::Point(field0) => {
                    let _: usize = field0;
                }
                landscape::Error::Pole => {}
                landscape::Error::Picture(field0) => {
                    let _: String = field0;
                }
                landscape::Error::Damaged(field0) => {
                    let _: String = field0;
                }
                landscape::Error::LaterVersion(field0) => {
                    let _: u64 = field0;
                }
                _ => {}
            }
        }
        implements!(landscape::Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(landscape::Error: std::error::Error + Display + From<compactify::ModelError>);
    }

    mod stage {
        use super::*;

        fn has_variants(value: landscape::Stage) {
            match value {
                landscape::Stage::Discriminants => {}
                landscape::Stage::Regions => {}
                landscape::Stage::Verdicts => {}
                _ => {}
            }
        }
        implements!(landscape::Stage: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
        implements!(landscape::Stage: Display);
    }

    mod formula {
        use super::*;

        fn verdict(this: &landscape::Formula) -> landscape::Verdict { <landscape::Formula>::verdict(this) }
        fn alternatives<'s>(this: &'s landscape::Formula) -> &'s [Vec<landscape::Inequality>] { <landscape::Formula>::alternatives(this) }
        fn latex(this: &landscape::Formula) -> String { <landscape::Formula>::latex(this) }
        implements!(landscape::Formula: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Display);
    }

    mod inequality {
        use super::*;

        fn has_fields(value: landscape::Inequality) {
            let landscape::Inequality { polynomial, sign, .. } = value;
            let _: poly::Polynomial = polynomial;
            let _: poly::Sign = sign;
        }
        implements!(landscape::Inequality: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    mod landscape_type {
        use super::*;

        fn compute(model: &compactify::Model, options: &landscape::Options) -> Result<landscape::Landscape, landscape::Error> {
            <landscape::Landscape>::compute(model, options)
        }
        fn model<'s>(this: &'s landscape::Landscape) -> &'s compactify::Model { <landscape::Landscape>::model(this) }
        fn method(this: &landscape::Landscape) -> landscape::Method { <landscape::Landscape>::method(this) }
        fn boundaries<'s>(this: &'s landscape::Landscape) -> &'s [landscape::Boundary] { <landscape::Landscape>::boundaries(this) }
        fn sampled_boundaries<'s>(this: &'s landscape::Landscape) -> &'s [landscape::SampledBoundary] {
            <landscape::Landscape>::sampled_boundaries(this)
        }
        fn regions<'s>(this: &'s landscape::Landscape) -> &'s [landscape::Region] { <landscape::Landscape>::regions(this) }
        fn notes<'s>(this: &'s landscape::Landscape) -> &'s [String] { <landscape::Landscape>::notes(this) }
        fn separating(this: &landscape::Landscape) -> Vec<bool> { <landscape::Landscape>::separating(this) }
        fn zones(this: &landscape::Landscape) -> Vec<landscape::Zone> { <landscape::Landscape>::zones(this) }
        fn formulas<'s>(this: &'s landscape::Landscape) -> &'s [landscape::Formula] { <landscape::Landscape>::formulas(this) }
        fn witness(this: &landscape::Landscape, region: &landscape::Region) -> Option<landscape::Witness> {
            <landscape::Landscape>::witness(this, region)
        }
        fn locate<C: landscape::Coordinate>(this: &landscape::Landscape, point: &[C]) -> Result<landscape::Location, landscape::Error> {
            <landscape::Landscape>::locate(this, point)
        }
        fn picture(this: &landscape::Landscape, view: &landscape::View) -> Result<landscape::Picture, landscape::Error> {
            <landscape::Landscape>::picture(this, view)
        }
        fn to_json(this: &landscape::Landscape) -> String { <landscape::Landscape>::to_json(this) }
        fn from_json(text: &str) -> Result<landscape::Landscape, landscape::Error> { <landscape::Landscape>::from_json(text) }
        implements!(landscape::Landscape: Send + Sync + Unpin + Debug + serde::Serialize + serde::de::DeserializeOwned);
    }

    mod location {
        use super::*;

        fn verdict(this: &landscape::Location) -> landscape::Verdict { <landscape::Location>::verdict(this) }
        fn region(this: &landscape::Location) -> Option<usize> { <landscape::Location>::region(this) }
        implements!(landscape::Location: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
    }

    mod region {
        use super::*;

        fn verdict(this: &landscape::Region) -> landscape::Verdict { <landscape::Region>::verdict(this) }
        fn sample<'s>(this: &'s landscape::Region) -> &'s landscape::Sample { <landscape::Region>::sample(this) }
        fn reason<'s>(this: &'s landscape::Region) -> &'s landscape::Reason { <landscape::Region>::reason(this) }
        fn euler_characteristic(this: &landscape::Region) -> Option<i64> { <landscape::Region>::euler_characteristic(this) }
        implements!(landscape::Region: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod zone {
        use super::*;

        fn has_fields(value: landscape::Zone) {
            let landscape::Zone { verdict, regions, .. } = value;
            let _: landscape::Verdict = verdict;
            let _: Vec<usize> = regions;
        }
        implements!(landscape::Zone: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    }

    fn discriminants(model: &compactify::Model, options: &landscape::Options) -> Result<Vec<landscape::Boundary>, landscape::Error> {
        landscape::discriminants(model, options)
    }
    mod method {
        use super::*;

        fn has_variants(value: landscape::Method) {
            match value {
                landscape::Method::Auto => {}
                landscape::Method::Exact => {}
                landscape::Method::Routing => {}
                landscape::Method::Sampled => {}
                _ => {}
            }
        }
        fn as_str(this: landscape::Method) -> &'static str { <landscape::Method>::as_str(this) }
        implements!(landscape::Method: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::Method: serde::de::DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord);
        implements!(landscape::Method: std::hash::Hash + Display + std::str::FromStr<Err = landscape::UnknownWord>);
    }

    mod options {
        use super::*;

        fn has_fields(value: landscape::Options) {
            let landscape::Options { method, stability, seed, time_limit, memory_limit, degree_limit, cancellation, .. } = value;
            let _: landscape::Method = method;
            let _: bool = stability;
            let _: u64 = seed;
            let _: Option<std::time::Duration> = time_limit;
            let _: Option<usize> = memory_limit;
            let _: usize = degree_limit;
            let _: poly::Cancellation = cancellation;
        }
        fn with_method(this: landscape::Options, method: landscape::Method) -> landscape::Options {
            <landscape::Options>::with_method(this, method)
        }
        fn with_stability(this: landscape::Options, stability: bool) -> landscape::Options {
            <landscape::Options>::with_stability(this, stability)
        }
        fn with_seed(this: landscape::Options, seed: u64) -> landscape::Options { <landscape::Options>::with_seed(this, seed) }
        fn with_time_limit(this: landscape::Options, limit: std::time::Duration) -> landscape::Options {
            <landscape::Options>::with_time_limit(this, limit)
        }
        fn with_memory_limit(this: landscape::Options, bytes: usize) -> landscape::Options {
            <landscape::Options>::with_memory_limit(this, bytes)
        }
        fn with_progress(this: landscape::Options, hook: impl Fn(landscape::Progress) + Send + Sync + 'static) -> landscape::Options {
            <landscape::Options>::with_progress(this, hook)
        }
        implements!(landscape::Options: Send + Sync + Unpin + Clone + Default + Debug);
    }

    mod progress {
        use super::*;

        fn has_fields(value: landscape::Progress) {
            let landscape::Progress { stage, done, total, .. } = value;
            let _: landscape::Stage = stage;
            let _: usize = done;
            let _: usize = total;
        }
        implements!(landscape::Progress: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
    }

    mod outline {
        use super::*;

        fn has_fields(value: landscape::Outline) {
            let landscape::Outline { verdict, rings, .. } = value;
            let _: landscape::Verdict = verdict;
            let _: Vec<Vec<[f64; 2]>> = rings;
        }
        implements!(landscape::Outline: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq);
    }

    mod picture {
        use super::*;

        fn to_svg(this: &landscape::Picture) -> String { <landscape::Picture>::to_svg(this) }
        fn to_terminal(this: &landscape::Picture, coloured: bool) -> String { <landscape::Picture>::to_terminal(this, coloured) }
        fn axes<'s>(this: &'s landscape::Picture) -> &'s [compactify::Axis] { <landscape::Picture>::axes(this) }
        fn share(this: &landscape::Picture, verdict: landscape::Verdict) -> f64 { <landscape::Picture>::share(this, verdict) }
        fn outlines(this: &landscape::Picture) -> Vec<landscape::Outline> { <landscape::Picture>::outlines(this) }
        implements!(landscape::Picture: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);
    }

    mod view {
        use super::*;

        fn with_title(this: landscape::View, title: &str) -> landscape::View { <landscape::View>::with_title(this, title) }
        fn with_fixed(this: landscape::View, parameter: &str, value: poly::Rational) -> landscape::View {
            <landscape::View>::with_fixed(this, parameter, value)
        }
        implements!(landscape::View: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
    }

    mod coordinate {
        use super::*;

        use landscape::Coordinate;
    }

    mod sample {
        use super::*;

        implements!(landscape::Sample: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(landscape::Sample: std::hash::Hash + std::ops::Deref<Target = [num_rational::Ratio<poly::Integer>]> + Display);
    }

    mod arrangement {
        use super::*;

        fn compute(
            polynomials: &[poly::Polynomial],
            dimension: usize,
            options: &landscape::Options,
        ) -> Result<landscape::Arrangement, landscape::Error> {
            <landscape::Arrangement>::compute(polynomials, dimension, options)
        }
        fn method(this: &landscape::Arrangement) -> landscape::Method { <landscape::Arrangement>::method(this) }
        fn samples<'s>(this: &'s landscape::Arrangement) -> &'s [landscape::Sample] { <landscape::Arrangement>::samples(this) }
        fn is_complete(this: &landscape::Arrangement) -> bool { <landscape::Arrangement>::is_complete(this) }
        fn euler_characteristic(this: &landscape::Arrangement, region: usize) -> Option<i64> {
            <landscape::Arrangement>::euler_characteristic(this, region)
        }
        fn locate<C: landscape::Coordinate>(this: &landscape::Arrangement, point: &[C]) -> Result<landscape::Membership, landscape::Error> {
            <landscape::Arrangement>::locate(this, point)
        }
        implements!(landscape::Arrangement: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug);
    }

    mod membership {
        use super::*;

        fn has_variants(value: landscape::Membership) {
            match value {
                landscape::Membership::Region(field0) => {
                    let _: usize = field0;
                }
                landscape::Membership::Wall => {}
                landscape::Membership::Lost => {}
                _ => {}
            }
        }
        implements!(landscape::Membership: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq);
    }

    mod sampled_boundary {
        use super::*;

        fn has_fields(value: landscape::SampledBoundary) {
            let landscape::SampledBoundary { kind, degree, points, .. } = value;
            let _: landscape::Kind = kind;
            let _: usize = degree;
            let _: Vec<[f64; 2]> = points;
        }
        implements!(landscape::SampledBoundary: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::SampledBoundary: serde::de::DeserializeOwned + Clone + Debug + PartialEq);
    }

    const FORMAT_VERSION: u64 = landscape::FORMAT_VERSION;
    mod unknown_word {
        use super::*;

        implements!(landscape::UnknownWord: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
        implements!(landscape::UnknownWord: std::error::Error + Display);
    }

    mod balance {
        use super::*;

        fn has_fields(value: landscape::Balance) {
            let landscape::Balance { weights, order, coefficients, .. } = value;
            let _: Vec<i64> = weights;
            let _: i64 = order;
            let _: Vec<f64> = coefficients;
        }
        implements!(landscape::Balance: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::Balance: serde::de::DeserializeOwned + Clone + Debug + PartialEq);
    }

    mod certificate_step {
        use super::*;

        fn has_fields(value: landscape::CertificateStep) {
            let landscape::CertificateStep { states, function, latex, derivative, .. } = value;
            let _: Vec<String> = states;
            let _: String = function;
            let _: String = latex;
            let _: String = derivative;
        }
        implements!(landscape::CertificateStep: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::CertificateStep: serde::de::DeserializeOwned + Clone + Debug + PartialEq + Eq);
    }

    mod reason {
        use super::*;

        fn has_fields(value: landscape::Reason) {
            let landscape::Reason { theorem, summary, facts, balance, certificate, unresolved, .. } = value;
            let _: landscape::Theorem = theorem;
            let _: String = summary;
            let _: Vec<String> = facts;
            let _: Option<landscape::Balance> = balance;
            let _: Vec<landscape::CertificateStep> = certificate;
            let _: Vec<Vec<f64>> = unresolved;
        }
        implements!(landscape::Reason: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::Reason: serde::de::DeserializeOwned + Clone + Debug + PartialEq + Display);
    }

    mod theorem {
        use super::*;

        fn has_variants(value: landscape::Theorem) {
            match value {
                landscape::Theorem::LinearGrowth => {}
                landscape::Theorem::StableManifold => {}
                landscape::Theorem::DominantBalance => {}
                landscape::Theorem::NoApproach => {}
                landscape::Theorem::Planar => {}
                landscape::Theorem::Floquet => {}
                landscape::Theorem::LotkaVolterra => {}
                landscape::Theorem::InvasionGraph => {}
                landscape::Theorem::Index => {}
                landscape::Theorem::GrowthCertificate => {}
                landscape::Theorem::None => {}
                _ => {}
            }
        }
        fn as_str(this: landscape::Theorem) -> &'static str { <landscape::Theorem>::as_str(this) }
        implements!(landscape::Theorem: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::Theorem: serde::de::DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord);
        implements!(landscape::Theorem: std::hash::Hash + Display + std::str::FromStr<Err = landscape::UnknownWord>);
    }

    mod verdict {
        use super::*;

        fn has_variants(value: landscape::Verdict) {
            match value {
                landscape::Verdict::BlowUp => {}
                landscape::Verdict::SustainedBlowUp => {}
                landscape::Verdict::Bursting => {}
                landscape::Verdict::SpiralBlowUp => {}
                landscape::Verdict::NoBlowUp => {}
                landscape::Verdict::NoDirectionalBlowUp => {}
                landscape::Verdict::Undetermined => {}
                landscape::Verdict::Boundary => {}
                _ => {}
            }
        }
        fn as_str(this: landscape::Verdict) -> &'static str { <landscape::Verdict>::as_str(this) }
        fn blows_up(this: landscape::Verdict) -> bool { <landscape::Verdict>::blows_up(this) }
        fn is_decided(this: landscape::Verdict) -> bool { <landscape::Verdict>::is_decided(this) }
        implements!(landscape::Verdict: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize);
        implements!(landscape::Verdict: serde::de::DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord);
        implements!(landscape::Verdict: std::hash::Hash + Display + std::str::FromStr<Err = landscape::UnknownWord>);
    }

    mod witness {
        use super::*;

        fn has_fields(value: landscape::Witness) {
            let landscape::Witness { initial, time, direction, rates, generic, assumed, .. } = value;
            let _: Vec<f64> = initial;
            let _: f64 = time;
            let _: Option<Vec<f64>> = direction;
            let _: Vec<f64> = rates;
            let _: bool = generic;
            let _: Vec<String> = assumed;
        }
        implements!(landscape::Witness: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + serde::Serialize + Clone + Debug);
        implements!(landscape::Witness: PartialEq);
    }
}
