//! An algebra whose updates know when they are the identity.

use crate::algebra::{Action, Monoid};
use crate::range::blocks::Algebra;

/// The same monoid and action, with `None` for no update, so that it need not be passed on.
pub(super) struct Sparse<'a, M, A>(&'a Algebra<M, A>);

impl<M, A> Algebra<M, A> {
    #[inline(always)]
    pub(super) fn sparse(&self) -> Algebra<Sparse<'_, M, A>, Sparse<'_, M, A>> {
        Algebra { monoid: Sparse(self), action: Sparse(self) }
    }
}

impl<M: Monoid, A> Monoid for Sparse<'_, M, A> {
    type Value = M::Value;
    const COMMUTATIVE: bool = M::COMMUTATIVE;

    #[inline(always)]
    fn identity(&self) -> M::Value {
        self.0.monoid.identity()
    }

    #[inline(always)]
    fn combine(&self, first: &M::Value, second: &M::Value) -> M::Value {
        self.0.monoid.combine(first, second)
    }
}

impl<M: Monoid, A: Action<M>> Action<Self> for Sparse<'_, M, A> {
    type Update = Option<A::Update>;

    #[inline(always)]
    fn identity(&self) -> Self::Update {
        None
    }

    #[inline(always)]
    fn compose(&self, first: &Self::Update, second: &Self::Update) -> Self::Update {
        match (first, second) {
            (Some(first), Some(second)) => Some(self.0.action.compose(first, second)),
            _ => first.as_ref().or(second.as_ref()).cloned(),
        }
    }

    #[inline(always)]
    fn apply(&self, update: &Self::Update, fold: &M::Value, len: usize) -> M::Value {
        match update {
            Some(update) => self.0.action.apply(update, fold, len),
            None => fold.clone(),
        }
    }
}
