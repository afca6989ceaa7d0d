//! The staged forms of an edge tree's queries.

use std::hint::select_unpredictable as select;

use super::{EdgeTree, EdgeWeight};
use crate::batch::{Stages, staged};
use crate::cpu::prefetch;
use crate::error::checked;

impl<W: EdgeWeight> EdgeTree<W> {
    #[inline(always)]
    fn admit(&self, vertex: usize) -> u32 {
        prefetch(&self.leaves, vertex);
        checked("vertex", vertex, self.len())
    }
}

/// Looks the rank of each bottleneck up in `answers`.
struct Bottlenecks<'a, W, T> {
    tree: &'a EdgeTree<W>,
    answers: &'a [T],
}

impl<W: EdgeWeight, T: Copy> Stages for Bottlenecks<'_, W, T> {
    type Query = (usize, usize);
    /// The two vertices; in the end, the first is replaced by the rank.
    type Slot = [u32; 2];
    type Answer = Option<T>;

    #[inline(always)]
    fn admit(&self, (a, b): (usize, usize)) -> [u32; 2] {
        [self.tree.admit(a), self.tree.admit(b)]
    }

    #[inline(always)]
    fn prepare(&self, pairs: &mut [[u32; 2]]) {
        let EdgeTree { leaves, gaps, .. } = self.tree;
        for &[a, b] in &*pairs {
            gaps.prefetch_between(leaves[a as usize].position, leaves[b as usize].position);
        }
        for [a, b] in pairs {
            *a = gaps.largest_between(leaves[*a as usize], leaves[*b as usize]);
            prefetch(self.answers, *a as usize);
        }
    }

    #[inline(always)]
    fn finish(&self, [rank, _]: [u32; 2]) -> Option<T> {
        self.answers.get(rank as usize).copied()
    }
}

#[derive(Clone, Copy, Default)]
struct Reach<W> {
    limit: W,
    /// The vertex, then its position, and in the end the answer.
    place: u32,
    /// A lower bound on the number of ranks that the limit admits.
    admitted: u32,
}

struct Reaches<'a, W>(&'a EdgeTree<W>);

impl<W: EdgeWeight> Stages for Reaches<'_, W> {
    type Query = (usize, W);
    type Slot = Reach<W>;
    type Answer = usize;

    #[inline(always)]
    fn admit(&self, (vertex, limit): (usize, W)) -> Reach<W> {
        Reach { limit, place: self.0.admit(vertex), admitted: 0 }
    }

    #[inline(always)]
    fn prepare(&self, slots: &mut [Reach<W>]) {
        let EdgeTree { objective, levels, leaves, gaps, .. } = self.0;
        for slot in &mut *slots {
            slot.place = leaves[slot.place as usize].position;
            gaps.prefetch_around(slot.place as usize);
        }
        // All the binary searches take each step together.
        let mut candidates = levels.len() as u32 + 1;
        while candidates > 1 {
            let half = candidates / 2;
            for slot in &mut *slots {
                let level = levels[(slot.admitted + half - 1) as usize];
                slot.admitted += select(objective.admits(level, slot.limit), half, 0);
            }
            candidates -= half;
        }
        for slot in slots {
            slot.place = gaps.around(slot.place as usize, slot.admitted).len() as u32;
        }
    }

    #[inline(always)]
    fn finish(&self, slot: Reach<W>) -> usize {
        slot.place as usize
    }
}

/// Each batch gives the answers of its single call, in order, and is faster on a large graph.
/// See [Batches](crate#batches).
impl<W: EdgeWeight> EdgeTree<W> {
    /// Answers [`bottleneck`](Self::bottleneck) for each pair, in O(1) each.
    pub fn bottleneck_batch(
        &self,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> impl Iterator<Item = Option<W>> {
        staged(Bottlenecks { tree: self, answers: &self.levels }, pairs)
    }

    /// Answers [`bottleneck_edge`](Self::bottleneck_edge) for each pair, in O(1) each.
    pub fn bottleneck_edge_batch(
        &self,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> impl Iterator<Item = Option<usize>> {
        let edges = staged(Bottlenecks { tree: self, answers: &self.ranked }, pairs);
        edges.map(|edge| edge.map(|edge| edge as usize))
    }

    /// Answers [`reach`](Self::reach) for each `(vertex, limit)`, in O(log n) each.
    pub fn reach_batch(
        &self,
        queries: impl IntoIterator<Item = (usize, W)>,
    ) -> impl Iterator<Item = usize> {
        staged(Reaches(self), queries)
    }
}
