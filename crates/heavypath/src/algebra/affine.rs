//! Affine maps, as values and as updates.

use super::{Action, Monoid, Number, Sum, stateless};

/// The map x ↦ `scale` · x + `offset`. Every method is O(1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AffineMap<T> {
    /// What the argument is multiplied by.
    pub scale: T,
    /// What is added to the product.
    pub offset: T,
}

impl<T: Number> AffineMap<T> {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self::new(T::ONE, T::ZERO);

    /// Returns the map x ↦ `scale` · x + `offset`.
    #[inline(always)]
    pub const fn new(scale: T, offset: T) -> Self {
        Self { scale, offset }
    }

    /// Returns the image of `x`.
    #[inline(always)]
    pub fn apply(&self, x: T) -> T {
        x.times_plus(self.scale, self.offset)
    }

    /// Returns the map that applies `self`, and then `next`.
    #[inline(always)]
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        Self::new(self.scale.times(next.scale), next.apply(self.offset))
    }
}

stateless! {
    /// Composition of [`AffineMap`]s: the first map of a path is applied first.
    Compose
}

impl<T: Number> Monoid for Compose<T> {
    type Value = AffineMap<T>;

    #[inline(always)]
    fn identity(&self) -> AffineMap<T> {
        AffineMap::IDENTITY
    }

    #[inline(always)]
    fn combine(&self, first: &AffineMap<T>, second: &AffineMap<T>) -> AffineMap<T> {
        first.then(second)
    }
}

/// Puts every value of a [`Sum`] through a map. The update is an [`AffineMap`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Affine;

impl<T: Number> Action<Sum<T>> for Affine {
    type Update = AffineMap<T>;

    #[inline(always)]
    fn identity(&self) -> AffineMap<T> {
        AffineMap::IDENTITY
    }

    #[inline(always)]
    fn compose(&self, first: &AffineMap<T>, second: &AffineMap<T>) -> AffineMap<T> {
        first.then(second)
    }

    #[inline(always)]
    fn apply(&self, update: &AffineMap<T>, fold: &T, len: usize) -> T {
        let offset = if len == 1 { update.offset } else { update.offset.repeated(len) };
        fold.times_plus(update.scale, offset)
    }
}
