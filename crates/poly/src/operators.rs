//! Arithmetic between polynomials and numbers, and in place.

use std::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

use crate::{Polynomial, Rational};

macro_rules! with_numbers {
    ($operator:ident, $method:ident: $($number:ty, $polynomial:ty);*) => {$(
        impl $operator<$number> for $polynomial {
            type Output = Polynomial;

            fn $method(self, number: $number) -> Polynomial {
                $operator::<Polynomial>::$method(self, number.into())
            }
        }

        impl $operator<$polynomial> for $number {
            type Output = Polynomial;

            fn $method(self, polynomial: $polynomial) -> Polynomial {
                $operator::$method(Polynomial::from(self), polynomial)
            }
        }
    )*};
}

macro_rules! in_place {
    ($assign:ident, $assign_method:ident, $operator:ident, $method:ident) => {
        with_numbers!($operator, $method: i64, Polynomial; i64, &Polynomial; Rational, Polynomial; Rational, &Polynomial);

        impl<T> $assign<T> for Polynomial
        where
            Polynomial: $operator<T, Output = Polynomial>,
        {
            fn $assign_method(&mut self, other: T) {
                *self = $operator::$method(std::mem::take(self), other);
            }
        }
    };
}

in_place!(AddAssign, add_assign, Add, add);
in_place!(SubAssign, sub_assign, Sub, sub);
in_place!(MulAssign, mul_assign, Mul, mul);
