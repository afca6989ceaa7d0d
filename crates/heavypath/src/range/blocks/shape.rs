//! Lays out and fills the trees.
//!
//! A block that weighs at least `2^h` times the mean takes an aligned run of `2^h` places on the
//! bottom level, and its leaf is the one node above them all. With the gaps that alignment
//! leaves, `k` blocks take under `3k` places, so a block of weight `w` in a sequence of weight
//! `W` lies at a depth of at most log₂(W / w) + 4. Equal weights give the plain balanced tree.

use super::{Algebra, Blocks, Kind, Leaf, Node, Sequence};
use crate::algebra::{Action, Monoid};
use crate::buffer::Buffer;

impl<V: Clone, U: Clone, const B: usize> Blocks<V, U, B> {
    /// Indexes `sequences`, which come in order. `weight(sequence, start, end)` weighs some
    /// items of one. Without `two_way`, nothing may be read upward.
    pub(crate) fn new<K: Kind<M, A>, M, A>(
        algebra: &Algebra<M, A>,
        items: &[K::Item],
        sequences: impl Iterator<Item = Sequence>,
        weight: impl Fn(Sequence, usize, usize) -> u32,
        two_way: bool,
    ) -> Self
    where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let long: Vec<Sequence> = sequences.filter(|&sequence| !Self::is_short(sequence)).collect();
        let entries = long.last().map_or(0, |last| Self::entry(last.start, last.end - 1) + 1);
        let mut leaves = Buffer::filled(entries, Leaf::default());
        let mut bases = vec![0];
        for &sequence in &long {
            let entry = |index| Self::entry(sequence.start, index);
            let leaves = &mut leaves[entry(sequence.start)..=entry(sequence.end - 1)];
            let weights = (sequence.start..sequence.end)
                .step_by(B)
                .map(|start| weight(sequence, start, sequence.end.min(start + B)));
            let base = bases[bases.len() - 1];
            let total = weight(sequence, sequence.start, sequence.end);
            bases.push(base + place(leaves, weights, total, base));
        }

        let len = bases[long.len()];
        let stored = if two_way && !M::COMMUTATIVE { len } else { 0 };
        let mut blocks = Self {
            leaves,
            nodes: Buffer::filled(
                len,
                Node { part: algebra.empty(), tag: algebra.action.identity() },
            ),
            upward: Buffer::filled(stored, algebra.monoid.identity()),
        };
        for (sequence, tree) in long.into_iter().zip(bases.windows(2)) {
            for start in (sequence.start..sequence.end).step_by(B) {
                let (base, leaf) = blocks.leaf(sequence.start, start);
                blocks.refold::<K, M, A>(
                    algebra,
                    &items[Self::block(sequence, start)],
                    base + leaf,
                );
            }
            // A raised leaf has only padding below it, and must keep its fold.
            for node in (1..(tree[1] - tree[0]) / 2).rev() {
                let below = &blocks.nodes[tree[0] + 2 * node..][..2];
                if below[0].part.len + below[1].part.len != 0 {
                    blocks.nodes[tree[0] + node].part.len = below[0].part.len + below[1].part.len;
                    blocks.pull(algebra, tree[0], node);
                }
            }
        }
        blocks
    }
}

/// Chooses the leaf of each block, and returns the number of nodes in the tree.
fn place(
    leaves: &mut [Leaf],
    weights: impl Iterator<Item = u32>,
    total: u32,
    base: usize,
) -> usize {
    let count = leaves.len() as u64;
    let mut next = 0u32;
    // For now `base` holds the height of the leaf, and `index` its first place.
    for (leaf, weight) in leaves.iter_mut().zip(weights) {
        let height = (u64::from(weight) * count / u64::from(total)).max(1).ilog2();
        let first = next.next_multiple_of(1 << height);
        *leaf = Leaf { base: height, index: first };
        next = first + (1 << height);
    }
    let places = next.next_power_of_two();
    for leaf in leaves {
        *leaf = Leaf { base: base as u32, index: (places + leaf.index) >> leaf.base };
    }
    2 * places as usize
}
