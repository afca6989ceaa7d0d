//! The path index of [`StaticFold`](super::StaticFold) and [`PointFold`](super::PointFold).
//!
//! A path takes a prefix of every chain on it but the highest. So each position keeps the fold
//! of a prefix beside the link to the next chain, and one cache line serves one step.

use std::hint::select_unpredictable as select;

use super::Layout;
use crate::algebra::Monoid;
use crate::batch::STAGE;
use crate::buffer::Buffer;
use crate::cpu::prefetch;
use crate::hld::{Pair, PathRange};
use crate::range::blocks::{Algebra, Blocks, Part, Plain, Search};

const BLOCK: usize = 8;

/// How many chains a batch climbs ahead of a query. The higher ones are shared, and so cached.
const CLIMBS_AHEAD: usize = 4;

type Trees<V> = Blocks<V, (), BLOCK>;

#[derive(Clone)]
struct Step<V> {
    /// The fold down to this position: from the head if `FIXED`, else from its block's start.
    prefix: V,
    head: u32,
    up: i32,
}

#[derive(Clone)]
pub(super) struct ChainFolds<V, const FIXED: bool> {
    downward: Buffer<Step<V>>,
    /// Empty for a commutative monoid.
    upward: Buffer<Step<V>>,
    trees: Trees<V>,
    /// Whether many vertices lie on long chains, so that prefetching in `trees` is worth it.
    mostly_long: bool,
}

impl<V: Clone, const FIXED: bool> ChainFolds<V, FIXED> {
    pub(super) fn new<M: Monoid<Value = V>>(
        layout: &Layout,
        algebra: &Algebra<M, ()>,
        values: &[V],
    ) -> Self {
        let tables = layout.tables();
        let weight = tables.chain_weights();
        let trees = Trees::new::<Plain, _, _>(
            algebra,
            values,
            tables.links().chains_longer_than(BLOCK),
            weight,
            true,
        );
        Self {
            downward: Self::lane::<false, M>(layout, algebra, values),
            upward: Self::lane::<true, M>(
                layout,
                algebra,
                if M::COMMUTATIVE { &[] } else { values },
            ),
            mostly_long: trees.is_dense(values.len()),
            trees,
        }
    }

    fn lane<const UP: bool, M: Monoid<Value = V>>(
        layout: &Layout,
        algebra: &Algebra<M, ()>,
        values: &[V],
    ) -> Buffer<Step<V>> {
        let links = layout.tables().links();
        let (empty, mut prefix) = (algebra.monoid.identity(), algebra.monoid.identity());
        Buffer::from_fn(values.len(), |position| {
            let link = links.at(position as u32);
            let head = link.head(position as u32);
            let offset = position - head as usize;
            let restart = if FIXED { offset == 0 } else { offset.is_multiple_of(BLOCK) };
            prefix = algebra.join::<UP>(
                select(restart, &empty, &prefix),
                &algebra.read::<UP>(&values[position]),
            );
            Step { prefix: prefix.clone(), head, up: link.up }
        })
    }

    #[inline(always)]
    fn steps<const UP: bool, M: Monoid>(&self) -> &[Step<V>] {
        if UP && !M::COMMUTATIVE { &self.upward } else { &self.downward }
    }

    /// Folds the positions `first..=last` of the chain at `head`.
    #[inline(always)]
    fn piece<const UP: bool, M: Monoid<Value = V>>(
        &self,
        algebra: &Algebra<M, ()>,
        values: &[V],
        head: usize,
        first: usize,
        last: usize,
    ) -> V {
        let stored = || {
            let prefix = &self.steps::<UP, M>()[last].prefix;
            if M::COMMUTATIVE { algebra.read::<UP>(prefix) } else { prefix.clone() }
        };
        let block = Trees::<V>::block_start(head, last);
        if first == head && (FIXED || last - head < BLOCK) {
            stored()
        } else if first >= block {
            algebra.scan::<UP, Plain>(&values[first..last + 1]).fold
        } else {
            let fold = if FIXED {
                algebra.scan::<UP, Plain>(&values[block..last + 1]).fold
            } else {
                stored()
            };
            let end = Part { fold, len: 0 };
            self.trees.extend::<UP, Plain, _, _>(algebra, values, head, first, last, end).fold
        }
    }

    /// Climbs from `position` over the chains that start after `other`, and joins their
    /// prefixes to `fold`. Returns where it stops, or `None` if it leaves the tree.
    #[inline(always)]
    fn climb<const UP: bool, M: Monoid<Value = V>>(
        &self,
        algebra: &Algebra<M, ()>,
        values: &[V],
        mut position: usize,
        other: usize,
        fold: &mut V,
    ) -> Option<usize> {
        let steps = self.steps::<UP, M>();
        loop {
            let step = steps.get(position)?;
            let head = step.head as usize;
            if head <= other {
                return Some(position);
            }
            *fold = algebra
                .join::<UP>(&self.piece::<UP, M>(algebra, values, head, head, position), fold);
            position = step.up as usize;
        }
    }

    #[inline(always)]
    pub(super) fn path<M: Monoid<Value = V>>(
        &self,
        layout: &Layout,
        algebra: &Algebra<M, ()>,
        values: &[V],
        path: Pair,
    ) -> Option<V> {
        let (mut from, mut to) = (path.from as usize, path.to as usize);
        let (mut rising, mut falling) = (algebra.monoid.identity(), algebra.monoid.identity());
        // The later end climbs first. It stops on the chain of the LCA, where the other joins it.
        if from > to {
            from = self.climb::<true, M>(algebra, values, from, to, &mut rising)?;
            to = self.climb::<false, M>(algebra, values, to, from, &mut falling)?;
        } else {
            to = self.climb::<false, M>(algebra, values, to, from, &mut falling)?;
            from = self.climb::<true, M>(algebra, values, from, to, &mut rising)?;
        }
        let head = self.downward[to].head as usize;
        let (first, last) = (from.min(to) + layout.skip() as usize, from.max(to));
        if first <= last {
            let top = if M::COMMUTATIVE {
                let down = self.piece::<false, M>(algebra, values, head, first, last);
                select(from > to, algebra.read::<true>(&down), down)
            } else if from > to {
                self.piece::<true, M>(algebra, values, head, first, last)
            } else {
                self.piece::<false, M>(algebra, values, head, first, last)
            };
            rising = algebra.monoid.combine(&rising, &top);
        }
        Some(algebra.monoid.combine(&rising, &falling))
    }

    /// Returns the position at which `holds` first fails, and whether the path rises there.
    pub(super) fn search<M: Monoid<Value = V>>(
        &self,
        layout: &Layout,
        algebra: &Algebra<M, ()>,
        values: &[V],
        path: Pair,
        holds: impl FnMut(&V) -> bool,
    ) -> Option<(usize, bool)> {
        let mut search = Search::new(algebra, holds);
        layout.tables().find_on_path(path, layout.on_edges, |PathRange { positions, upward }| {
            let (head, last) = (self.downward[positions.start].head, positions.end - 1);
            // A search starts at the near end, which going down a long chain may be a deep leaf.
            if positions.start == head as usize && (!upward || positions.len() <= BLOCK) {
                let piece = if upward { Self::piece::<true, M> } else { Self::piece::<false, M> };
                if search.pass(&piece(
                    self,
                    algebra,
                    values,
                    positions.start,
                    positions.start,
                    last,
                )) {
                    return None;
                }
            }
            let chain = layout.tables().links().chain(head);
            Some((search.run_toward(upward, &self.trees, values, chain, positions, &())?, upward))
        })
    }

    /// Prefetches all that the first step from each end may read, so that those reads overlap.
    #[inline(always)]
    pub(super) fn prefetch_path<M: Monoid>(&self, values: &[V], path: Pair) {
        prefetch(self.steps::<true, M>(), path.from as usize);
        prefetch(&self.downward, path.to as usize);
        if self.mostly_long {
            for end in [path.from, path.to] {
                prefetch(values, end as usize);
                self.trees.prefetch_nodes(end as usize);
            }
        }
    }

    /// Walks the lowest chains of all `paths` in rounds, prefetching each next step.
    #[inline(always)]
    pub(super) fn prefetch_paths<M: Monoid>(&self, values: &[V], paths: &[Pair]) {
        let (rising, falling) = (self.steps::<true, M>(), &self.downward[..]);
        let mut climbers = [[0; 2]; STAGE];
        let climbers = &mut climbers[..paths.len()];
        for (climber, path) in climbers.iter_mut().zip(paths) {
            *climber = [path.from as usize, path.to as usize];
            prefetch(rising, climber[0]);
            prefetch(falling, climber[1]);
            if self.mostly_long {
                self.trees.prefetch_leaf(climber[0]);
                self.trees.prefetch_leaf(climber[1]);
            }
        }
        for round in 0..CLIMBS_AHEAD {
            if round == 0 && self.mostly_long {
                for &[from, to] in &*climbers {
                    prefetch(values, from.min(to));
                    prefetch(values, from.min(to) + BLOCK - 1);
                    self.trees.prefetch_nodes(from);
                    self.trees.prefetch_nodes(to);
                }
            }
            let mut moved = false;
            for climber in &mut *climbers {
                for (position, steps) in climber.iter_mut().zip([rising, falling]) {
                    let up = steps[*position].up;
                    moved |= up >= 0;
                    *position = select(up < 0, *position, up as usize);
                    prefetch(steps, *position);
                }
            }
            if !moved {
                break;
            }
        }
    }
}

impl<V: Clone> ChainFolds<V, false> {
    /// Takes in a new value at `position`.
    #[inline(always)]
    pub(super) fn refresh<M: Monoid<Value = V>>(
        &mut self,
        algebra: &Algebra<M, ()>,
        values: &[V],
        position: usize,
    ) {
        let head = self.downward[position].head;
        let block = Trees::<V>::block_start(head as usize, position);
        let before = |steps: &[Step<V>]| match steps.get(position.wrapping_sub(1)) {
            Some(step) if position > block => step.prefix.clone(),
            _ => algebra.monoid.identity(),
        };
        let (mut down, mut up) = (before(&self.downward), before(&self.upward));
        let mut next = position;
        let chain_goes_on = loop {
            down = algebra.join::<false>(&down, &values[next]);
            self.downward[next].prefix = down.clone();
            if !M::COMMUTATIVE {
                up = algebra.join::<true>(&up, &algebra.read::<true>(&values[next]));
                self.upward[next].prefix = up.clone();
            }
            next += 1;
            let goes_on = self.downward.get(next).is_some_and(|step| step.head == head);
            if !goes_on || next == block + BLOCK {
                break goes_on;
            }
        };
        if chain_goes_on || block > head as usize {
            self.trees.close_with(algebra, head as usize, position, (down, up));
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_refresh(&self, position: usize) {
        prefetch(&self.downward, position);
        prefetch(&self.downward, position + 2);
        if self.mostly_long {
            self.trees.prefetch_nodes(position);
        }
        if !self.upward.is_empty() {
            prefetch(&self.upward, position);
            prefetch(&self.upward, position + 2);
        }
    }
}
