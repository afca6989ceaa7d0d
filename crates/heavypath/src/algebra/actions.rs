//! Adding, assigning, and doing nothing.
//!
//! Pending additions are summed before they reach the values. Floats may therefore round
//! differently than if each were added in turn.

use std::hint::select_unpredictable as select;

use super::{
    Action, BestRun, Bounded, Exact, Gcd, Max, MaxAt, Min, MinAt, Monoid, Number, Run, Sum, Xor,
};

/// Adds a number to every value. The update is that number.
///
/// Under an extreme, such as [`Min`], no value may overflow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Add;

macro_rules! add {
    ($([$($bound:tt)*] $monoid:ident: |$x:ident, $fold:ident, $len:pat_param| $result:expr;)*) => {$(
        impl<T: Number $($bound)*> Action<$monoid<T>> for Add {
            type Update = T;

            #[inline(always)]
            fn identity(&self) -> T {
                T::ZERO
            }

            #[inline(always)]
            fn compose(&self, first: &T, second: &T) -> T {
                first.plus(*second)
            }

            #[inline(always)]
            fn apply(
                &self,
                &$x: &T,
                $fold: &<$monoid<T> as Monoid>::Value,
                $len: usize,
            ) -> <$monoid<T> as Monoid>::Value {
                $result
            }
        }
    )*};
}
add! {
    [] Sum: |x, fold, len| fold.plus(x.repeated(len));
    [+ Bounded] Min: |x, fold, _| fold.plus(x);
    [+ Bounded] Max: |x, fold, _| fold.plus(x);
    [+ Bounded] MinAt: |x, fold, _| (fold.0.plus(x), fold.1);
    [+ Bounded] MaxAt: |x, fold, _| (fold.0.plus(x), fold.1);
}

/// Replaces every value by a number. The update is `Some(number)`; `None` changes nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Assign;

macro_rules! assign {
    ($([$($bound:tt)*] $monoid:ident -> $value:ty: |$x:ident, $len:pat_param| $result:expr;)*) => {$(
        impl<T: Copy> Action<$monoid<T>> for Assign where $($bound)* {
            type Update = Option<T>;

            #[inline(always)]
            fn identity(&self) -> Option<T> {
                None
            }

            #[inline(always)]
            fn compose(&self, first: &Option<T>, second: &Option<T>) -> Option<T> {
                select(second.is_some(), *second, *first)
            }

            #[inline(always)]
            fn apply(&self, update: &Option<T>, fold: &$value, $len: usize) -> $value {
                update.map_or(*fold, |$x| $result)
            }
        }
    )*};
}
assign! {
    [T: Number] Sum -> T: |x, len| x.repeated(len);
    [T: Bounded] Min -> T: |x, _| x;
    [T: Bounded] Max -> T: |x, _| x;
    [T: Exact + std::ops::BitXor<Output = T>] Xor -> T: |x, len| if len % 2 == 1 { x } else { T::ZERO };
    [Gcd<T>: Monoid<Value = T>] Gcd -> T: |x, _| x;
    [T: Number + PartialOrd] BestRun -> Run<T>: |x, len| Run::from(x.repeated(len));
}

/// Adds to, or replaces, every value. The update is a [`Change`].
///
/// It acts on every monoid of plain numbers that both [`Add`] and [`Assign`] act on.
#[derive(Clone, Copy, Debug, Default)]
pub struct AddOrAssign;

/// An update of [`AddOrAssign`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change<T> {
    /// Adds the number to every value.
    Add(T),
    /// Replaces every value by the number.
    Assign(T),
}

impl<T: Number> Change<T> {
    /// Whether the old value goes, and the number that is added to what is left.
    #[inline(always)]
    fn parts(self) -> (bool, T) {
        let (Self::Add(number) | Self::Assign(number)) = self;
        (matches!(self, Self::Assign(_)), number)
    }
}

macro_rules! add_or_assign {
    ($([$($bound:tt)*] $monoid:ident;)*) => {$(
        impl<T: Number $($bound)*> Action<$monoid<T>> for AddOrAssign {
            type Update = Change<T>;

            #[inline(always)]
            fn identity(&self) -> Change<T> {
                Change::Add(T::ZERO)
            }

            #[inline(always)]
            fn compose(&self, first: &Change<T>, second: &Change<T>) -> Change<T> {
                let ((cleared, earlier), (clears, later)) = (first.parts(), second.parts());
                let number = select(clears, T::ZERO, earlier).plus(later);
                if cleared | clears { Change::Assign(number) } else { Change::Add(number) }
            }

            #[inline(always)]
            fn apply(&self, update: &Change<T>, fold: &T, len: usize) -> T {
                let (clears, number) = update.parts();
                Action::<$monoid<T>>::apply(&Add, &number, &select(clears, T::ZERO, *fold), len)
            }
        }
    )*};
}
add_or_assign! {
    [] Sum;
    [+ Bounded] Min;
    [+ Bounded] Max;
}

/// No action: its only update changes nothing.
impl<M: Monoid> Action<M> for () {
    type Update = ();

    #[inline(always)]
    fn identity(&self) {}

    #[inline(always)]
    fn compose(&self, (): &(), (): &()) {}

    #[inline(always)]
    fn apply(&self, (): &(), fold: &M::Value, _: usize) -> M::Value {
        fold.clone()
    }
}
