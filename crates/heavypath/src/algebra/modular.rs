//! Integers modulo a constant.

use std::{fmt, ops};

use super::{Exact, Number};

/// An integer modulo `P`, where `2 <= P < 2³¹`. Every operation but [`pow`](Self::pow) is O(1).
///
/// # Examples
/// ```
/// type Mod = heavypath::algebra::Modular<7>;
///
/// assert_eq!((Mod::new(5) * Mod::new(4) - Mod::new(9)).get(), 4);
/// assert_eq!(Mod::new(3).pow(7 - 2), Mod::new(5)); // the inverse of 3, as 7 is prime
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Modular<const P: u32>(u32);

impl<const P: u32> Modular<P> {
    /// Returns `value` modulo `P`.
    #[inline(always)]
    pub const fn new(value: u64) -> Self {
        const { assert!(2 <= P && P < 1 << 31, "the modulus must lie in 2..2^31") };
        Self((value % P as u64) as u32)
    }

    /// Returns the remainder, in `0..P`.
    #[inline(always)]
    pub const fn get(self) -> u32 {
        self.0
    }

    /// Returns `self` to the power `exponent`, in O(log `exponent`).
    #[must_use]
    pub fn pow(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }
}

impl<const P: u32> Number for Modular<P> {
    const ZERO: Self = Self::new(0);
    const ONE: Self = Self::new(1);

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(sum.min(sum.wrapping_sub(P)))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.times_plus(other, Self::ZERO)
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, offset: Self) -> Self {
        Self::new(u64::from(self.0) * u64::from(factor.0) + u64::from(offset.0))
    }

    #[inline(always)]
    fn repeated(self, count: usize) -> Self {
        let count = u32::try_from(count).unwrap_or_else(|_| Self::new(count as u64).0);
        Self::new(u64::from(self.0) * u64::from(count))
    }
}

impl<const P: u32> Exact for Modular<P> {
    #[inline(always)]
    fn negated(self) -> Self {
        Self::ZERO - self
    }
}

impl<const P: u32> ops::Add for Modular<P> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.plus(other)
    }
}

impl<const P: u32> ops::Sub for Modular<P> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let difference = self.0.wrapping_sub(other.0);
        Self(difference.min(difference.wrapping_add(P)))
    }
}

impl<const P: u32> ops::Mul for Modular<P> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.times(other)
    }
}

impl<const P: u32> ops::Neg for Modular<P> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.negated()
    }
}

impl<const P: u32> fmt::Display for Modular<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<const P: u32> fmt::Debug for Modular<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (mod {P})", self.0)
    }
}
