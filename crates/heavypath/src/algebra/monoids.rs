//! The commutative stock monoids.

use std::hint::select_unpredictable as select;

use super::{Bounded, Exact, Group, Monoid, Number, stateless};

stateless! {
    /// Addition. The sum of no values is zero, and integers wrap.
    Sum
}

impl<T: Number> Monoid for Sum<T> {
    type Value = T;
    const COMMUTATIVE: bool = true;

    #[inline(always)]
    fn identity(&self) -> T {
        T::ZERO
    }

    #[inline(always)]
    fn combine(&self, first: &T, second: &T) -> T {
        first.plus(*second)
    }
}

impl<T: Exact> Group for Sum<T> {
    #[inline(always)]
    fn inverse(&self, value: &T) -> T {
        value.negated()
    }
}

stateless! {
    /// The smallest value. That of no values is [`Bounded::GREATEST`].
    Min
}

stateless! {
    /// The largest value. That of no values is [`Bounded::LEAST`].
    Max
}

stateless! {
    /// The smallest of `(value, place)` pairs; of equal values, the one with the smallest place.
    ///
    /// The place is any number of yours, usually that of the vertex or edge:
    /// `values.into_iter().zip(0..)`. The fold of no values has the place `usize::MAX`.
    MinAt
}

stateless! {
    /// The largest of `(value, place)` pairs; of equal values, the one with the smallest place.
    ///
    /// Places are as for [`MinAt`].
    MaxAt
}

macro_rules! extremes {
    ($plain:ident, $placed:ident, $worst:ident, $beats:tt) => {
        impl<T: Bounded> Monoid for $plain<T> {
            type Value = T;
            const COMMUTATIVE: bool = true;

            #[inline(always)]
            fn identity(&self) -> T {
                T::$worst
            }

            #[inline(always)]
            fn combine(&self, first: &T, second: &T) -> T {
                select(second $beats first, *second, *first)
            }
        }

        impl<T: Bounded> Monoid for $placed<T> {
            type Value = (T, usize);
            const COMMUTATIVE: bool = true;

            #[inline(always)]
            fn identity(&self) -> (T, usize) {
                (T::$worst, usize::MAX)
            }

            #[inline(always)]
            fn combine(&self, first: &(T, usize), second: &(T, usize)) -> (T, usize) {
                let wins = (second.0 $beats first.0) | (second.0 == first.0) & (second.1 < first.1);
                select(wins, *second, *first)
            }
        }
    };
}
extremes!(Min, MinAt, GREATEST, <);
extremes!(Max, MaxAt, LEAST, >);

stateless! {
    /// Bitwise exclusive or, of integers.
    Xor
}

impl<T: Exact + std::ops::BitXor<Output = T>> Monoid for Xor<T> {
    type Value = T;
    const COMMUTATIVE: bool = true;

    #[inline(always)]
    fn identity(&self) -> T {
        T::ZERO
    }

    #[inline(always)]
    fn combine(&self, first: &T, second: &T) -> T {
        *first ^ *second
    }
}

impl<T: Exact + std::ops::BitXor<Output = T>> Group for Xor<T> {
    #[inline(always)]
    fn inverse(&self, value: &T) -> T {
        *value
    }
}

stateless! {
    /// The greatest common divisor of unsigned integers. That of no values is 0.
    ///
    /// One step takes time in proportion to the number of bits.
    Gcd
}

macro_rules! divisors {
    ($($t:ty)*) => {$(
        impl Monoid for Gcd<$t> {
            type Value = $t;
            const COMMUTATIVE: bool = true;

            #[inline(always)]
            fn identity(&self) -> $t {
                0
            }

            #[inline]
            fn combine(&self, first: &$t, second: &$t) -> $t {
                let (mut a, mut b) = (*first, *second);
                while b != 0 {
                    (a, b) = (b, a % b);
                }
                a
            }
        }
    )*};
}
divisors!(u8 u16 u32 u64 u128 usize);
