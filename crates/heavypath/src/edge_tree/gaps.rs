//! The gaps between neighbouring leaves, indexed for maxima and for threshold searches.
//!
//! The gap before a leaf holds the rank of the edge that parts it from the leaf before, or
//! [`NONE`] at the start of a tree and past the last leaf. A larger rank is a worse edge.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::cpu::prefetch;
use crate::forest::NONE;
use crate::range::SparseTable;

pub(super) const BLOCK: usize = u32::BITS as usize;
pub(super) type Block = [u32; BLOCK];

/// All that a bottleneck query reads about one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct Leaf {
    pub(super) position: u32,
    /// The largest gap of the block before this leaf.
    before: u32,
    /// The largest gap of the block after this leaf, or 0 if there is none.
    after: u32,
}

#[derive(Clone)]
pub(super) struct Gaps {
    /// The gaps, then the maxima of their blocks, and so on up to one block.
    levels: Vec<Buffer<Block>>,
    /// Maxima over runs of whole blocks.
    runs: SparseTable<u32>,
}

#[inline(always)]
fn largest(gaps: &[u32]) -> u32 {
    gaps.iter().fold(0, |largest, &gap| largest.max(gap))
}

/// A bit for each gap of `block` that is at least `bound`.
#[inline(always)]
fn walls(block: &Block, bound: u32) -> u32 {
    block.iter().enumerate().fold(0, |mask, (bit, &gap)| mask | u32::from(gap >= bound) << bit)
}

impl Gaps {
    #[inline(always)]
    pub(super) fn new(gaps: Buffer<Block>) -> Self {
        let mut maxima: Vec<u32> = gaps.iter().map(|block| largest(block)).collect();
        let runs = SparseTable::new(&maxima, u32::max);
        let mut levels = vec![gaps];
        while maxima.len() > 1 {
            let mut level = Buffer::filled(maxima.len().div_ceil(BLOCK), [NONE; BLOCK]);
            level.as_flattened_mut()[..maxima.len()].copy_from_slice(&maxima);
            maxima = level.iter().map(|block| largest(block)).collect();
            levels.push(level);
        }
        Self { levels, runs }
    }

    /// The gap before each position, and at least one more.
    #[inline(always)]
    pub(super) fn all(&self) -> &[u32] {
        self.levels[0].as_flattened()
    }

    /// The record of each vertex, given the vertex at each position.
    #[inline(always)]
    pub(super) fn leaves(&self, order: &[usize]) -> Buffer<Leaf> {
        let mut leaves = Buffer::filled(order.len(), Leaf::default());
        for (number, (vertices, block)) in order.chunks(BLOCK).zip(&*self.levels[0]).enumerate() {
            let mut after = [0; BLOCK];
            for index in (1..BLOCK).rev() {
                after[index - 1] = after[index].max(block[index]);
            }
            let mut before = 0;
            for (index, &vertex) in vertices.iter().enumerate() {
                let position = number * BLOCK + index;
                prefetch(&leaves, order.get(position + BLOCK).map_or(0, |&ahead| ahead));
                before = block[index].max(before);
                leaves[vertex] = Leaf { position: position as u32, before, after: after[index] };
            }
        }
        leaves
    }

    /// The largest gap between two leaves, or [`NONE`] if they are the same.
    #[inline(always)]
    pub(super) fn largest_between(&self, a: Leaf, b: Leaf) -> u32 {
        let (left, right) =
            std::hint::select_unpredictable(a.position < b.position, (a, b), (b, a));
        let (first, last) = (left.position as usize, right.position as usize);
        let ends = left.after.max(right.before);
        match last / BLOCK - first / BLOCK {
            0 if first == last => NONE,
            0 => largest(&self.all()[first + 1..=last]),
            1 => ends,
            _ => ends.max(largest(&self.runs.covers(first / BLOCK + 1, last / BLOCK))),
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_between(&self, a: u32, b: u32) {
        let (first, last) = (a.min(b) as usize, a.max(b) as usize);
        if first / BLOCK + 1 < last / BLOCK {
            self.runs.prefetch(first / BLOCK + 1, last / BLOCK);
        } else {
            prefetch(self.all(), first);
        }
    }

    /// The positions that gaps below `bound` join to `position`.
    #[inline(always)]
    pub(super) fn around(&self, position: usize, bound: u32) -> Range<usize> {
        self.wall::<false>(position, bound)..self.wall::<true>(position, bound)
    }

    #[inline(always)]
    pub(super) fn prefetch_around(&self, position: usize) {
        prefetch(self.all(), position / BLOCK * BLOCK);
        prefetch(self.all(), position | (BLOCK - 1));
    }

    /// The nearest gap of at least `bound` before the leaf at `index`, or after it. The gaps at
    /// both ends are [`NONE`], so there is one.
    #[inline(always)]
    fn wall<const AFTER: bool>(&self, mut index: usize, bound: u32) -> usize {
        let nearest = |mask: u32| if AFTER { mask.trailing_zeros() } else { mask.ilog2() } as usize;
        let mut level = 0;
        loop {
            let own = 1u32 << (index % BLOCK);
            let up_to_own = own | (own - 1);
            let side = match (AFTER, level) {
                (true, _) => !up_to_own,
                (false, 0) => up_to_own,
                (false, _) => own - 1,
            };
            index /= BLOCK;
            let mask = walls(&self.levels[level][index], bound) & side;
            if mask != 0 {
                index = index * BLOCK + nearest(mask);
                break;
            }
            level += 1;
        }
        for level in self.levels[..level].iter().rev() {
            index = index * BLOCK + nearest(walls(&level[index], bound));
        }
        index
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.levels.iter().map(Buffer::memory_usage).sum::<usize>() + self.runs.memory_usage()
    }
}
