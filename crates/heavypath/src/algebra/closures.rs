//! Algebras from closures.

use super::{Action, Group, Monoid};

/// A [`Monoid`] made by [`monoid`] or [`commutative_monoid`].
///
/// To name it in a struct, give the closure a function pointer's type:
/// `FnMonoid<u64, fn(&u64, &u64) -> u64>`.
#[derive(Clone, Copy, Debug)]
pub struct FnMonoid<V, F, const COMMUTATIVE: bool = false> {
    identity: V,
    combine: F,
}

/// Returns the monoid with this neutral value and this way to combine two.
///
/// # Examples
/// ```
/// use heavypath::algebra::monoid;
/// use heavypath::{Forest, Hld, StaticFold};
///
/// let join = monoid(String::new(), |a, b| format!("{a}{b}"));
/// let hld = Hld::new(&Forest::from_edges(3, [(0, 1), (0, 2)])?);
/// let letters = StaticFold::new(hld.on_vertices(), join, ["a", "t", "p"].map(String::from))?;
/// assert_eq!(letters.path(1, 2).unwrap(), "tap");
/// assert_eq!(letters.path(2, 1).unwrap(), "pat");
/// # Ok::<(), heavypath::Error>(())
/// ```
pub fn monoid<V: Clone, F: Fn(&V, &V) -> V>(identity: V, combine: F) -> FnMonoid<V, F> {
    FnMonoid { identity, combine }
}

/// Returns a [`monoid`] that promises that order never matters, which halves the work.
pub fn commutative_monoid<V: Clone, F: Fn(&V, &V) -> V>(
    identity: V,
    combine: F,
) -> FnMonoid<V, F, true> {
    FnMonoid { identity, combine }
}

impl<V: Clone, F: Fn(&V, &V) -> V, const COMMUTATIVE: bool> Monoid for FnMonoid<V, F, COMMUTATIVE> {
    type Value = V;
    const COMMUTATIVE: bool = COMMUTATIVE;

    #[inline(always)]
    fn identity(&self) -> V {
        self.identity.clone()
    }

    #[inline(always)]
    fn combine(&self, first: &V, second: &V) -> V {
        (self.combine)(first, second)
    }
}

/// A [`Group`] made by [`group`].
#[derive(Clone, Copy, Debug)]
pub struct FnGroup<V, F, I> {
    monoid: FnMonoid<V, F, true>,
    inverse: I,
}

/// Returns the commutative group with this neutral value, combination and inverse.
///
/// # Examples
/// Sums by a modulus that is known only at run time:
/// ```
/// use heavypath::algebra::group;
/// use heavypath::range::PrefixSums;
///
/// let modulus = 12;
/// let clock = group(0, |a, b| (a + b) % modulus, |a| (modulus - a) % modulus);
/// assert_eq!(PrefixSums::new(clock, [9, 8, 7]).fold(1..), 3);
/// ```
pub fn group<V: Clone, F: Fn(&V, &V) -> V, I: Fn(&V) -> V>(
    identity: V,
    combine: F,
    inverse: I,
) -> FnGroup<V, F, I> {
    FnGroup { monoid: commutative_monoid(identity, combine), inverse }
}

impl<V: Clone, F: Fn(&V, &V) -> V, I> Monoid for FnGroup<V, F, I> {
    type Value = V;
    const COMMUTATIVE: bool = true;

    #[inline(always)]
    fn identity(&self) -> V {
        self.monoid.identity()
    }

    #[inline(always)]
    fn combine(&self, first: &V, second: &V) -> V {
        self.monoid.combine(first, second)
    }
}

impl<V: Clone, F: Fn(&V, &V) -> V, I: Fn(&V) -> V> Group for FnGroup<V, F, I> {
    #[inline(always)]
    fn inverse(&self, value: &V) -> V {
        (self.inverse)(value)
    }
}

/// An [`Action`] made by [`action`].
#[derive(Clone, Copy, Debug)]
pub struct FnAction<U, C, A> {
    identity: U,
    compose: C,
    apply: A,
}

/// Returns the action with this neutral update, and these forms of [`Action::compose`] and
/// [`Action::apply`].
///
/// # Examples
/// Flipping bits under a count of the ones:
/// ```
/// use heavypath::algebra::{Sum, action};
/// use heavypath::range::LazySegmentTree;
///
/// let flip = action(false, |a, b| a ^ b, |&flip, &ones: &usize, len| {
///     if flip { len - ones } else { ones }
/// });
/// let mut bits = LazySegmentTree::new(Sum::new(), flip, [1, 0, 0, 0]);
/// bits.update(..3, true);
/// assert_eq!(bits.fold(..), 2);
/// ```
pub fn action<U: Clone, V, C: Fn(&U, &U) -> U, A: Fn(&U, &V, usize) -> V>(
    identity: U,
    compose: C,
    apply: A,
) -> FnAction<U, C, A> {
    FnAction { identity, compose, apply }
}

impl<M, U, C, A> Action<M> for FnAction<U, C, A>
where
    M: Monoid,
    U: Clone,
    C: Fn(&U, &U) -> U,
    A: Fn(&U, &M::Value, usize) -> M::Value,
{
    type Update = U;

    #[inline(always)]
    fn identity(&self) -> U {
        self.identity.clone()
    }

    #[inline(always)]
    fn compose(&self, first: &U, second: &U) -> U {
        (self.compose)(first, second)
    }

    #[inline(always)]
    fn apply(&self, update: &U, fold: &M::Value, len: usize) -> M::Value {
        (self.apply)(update, fold, len)
    }
}
