//! Finds the first item at which a condition on the running fold fails.

use std::ops::Range;

use super::{Algebra, Blocks, Sequence};
use crate::algebra::{Action, Monoid};

/// A search under way: `fold` holds all that has passed so far.
pub(crate) struct Search<'a, M: Monoid, A, F> {
    algebra: &'a Algebra<M, A>,
    fold: M::Value,
    holds: F,
}

impl<'a, M: Monoid, A: Action<M>, F: FnMut(&M::Value) -> bool> Search<'a, M, A, F> {
    pub(crate) fn new(algebra: &'a Algebra<M, A>, holds: F) -> Self {
        Self { algebra, fold: algebra.monoid.identity(), holds }
    }

    /// Adds `next` to the fold if the condition still holds then, and says whether it did.
    #[inline]
    pub(crate) fn pass(&mut self, next: &M::Value) -> bool {
        let longer = self.algebra.monoid.combine(&self.fold, next);
        let holds = (self.holds)(&longer);
        if holds {
            self.fold = longer;
        }
        holds
    }

    /// Passes the items of `range` in `sequence`, to all of which `owed` is still to be applied,
    /// and returns the first that fails.
    pub(crate) fn run<const UP: bool, const B: usize>(
        &mut self,
        blocks: &Blocks<M::Value, A::Update, B>,
        items: &[M::Value],
        sequence: Sequence,
        range: Range<usize>,
        owed: &A::Update,
    ) -> Option<usize> {
        if Blocks::<M::Value, A::Update, B>::is_short(sequence) {
            return self.scan::<UP>(items, range, owed);
        }
        let base = blocks.leaf(sequence.start, sequence.start).0;
        let tree = Tree { blocks, items, start: sequence.start, base, range };
        self.visit::<UP, B>(&tree, 1, sequence.start, owed)
    }

    /// As `run`, in a direction that is known only at run time.
    pub(crate) fn run_toward<const B: usize>(
        &mut self,
        upward: bool,
        blocks: &Blocks<M::Value, A::Update, B>,
        items: &[M::Value],
        sequence: Sequence,
        range: Range<usize>,
        owed: &A::Update,
    ) -> Option<usize> {
        let run = if upward { Self::run::<true, B> } else { Self::run::<false, B> };
        run(self, blocks, items, sequence, range, owed)
    }

    fn scan<const UP: bool>(
        &mut self,
        items: &[M::Value],
        mut range: Range<usize>,
        owed: &A::Update,
    ) -> Option<usize> {
        let algebra = self.algebra;
        let fails = |&index: &usize| {
            !self.pass(&algebra.action.apply(owed, &algebra.read::<UP>(&items[index]), 1))
        };
        if UP { range.rfind(fails) } else { range.find(fails) }
    }

    /// Searches below `node`, whose items begin at `first`. Recurses at most 32 deep.
    fn visit<const UP: bool, const B: usize>(
        &mut self,
        tree: &Tree<'_, M::Value, A::Update, B>,
        node: usize,
        first: usize,
        owed: &A::Update,
    ) -> Option<usize> {
        let Tree { blocks, items, start, base, range } = tree;
        let algebra = self.algebra;
        let mut part = blocks.part::<UP, M, A>(algebra, base + node);
        let covered = first..first + part.len as usize;
        let wanted = covered.start.max(range.start)..covered.end.min(range.end);
        if wanted.is_empty() {
            return None;
        }
        if wanted == covered {
            algebra.act(owed, &mut part);
            if self.pass(&part.fold) {
                return None;
            }
        }
        let owed = algebra.action.compose(&blocks.nodes[base + node].tag, owed);
        if covered.len() <= B && blocks.leaf(*start, first).1 == node {
            return self.scan::<UP>(items, wanted, &owed);
        }
        let middle = first + blocks.nodes[base + 2 * node].part.len as usize;
        let children = [(2 * node, first), (2 * node + 1, middle)];
        [children[usize::from(UP)], children[usize::from(!UP)]]
            .into_iter()
            .find_map(|(child, first)| self.visit::<UP, B>(tree, child, first, &owed))
    }
}

/// What stays the same throughout the search of one long sequence.
struct Tree<'a, V, U, const B: usize> {
    blocks: &'a Blocks<V, U, B>,
    items: &'a [V],
    start: usize,
    base: usize,
    range: Range<usize>,
}
