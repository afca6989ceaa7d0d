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
        let entries = long.last().map_or(0, |last| 2 * (last.end / B + 1));
        let mut leaves = Buffer::filled(entries, Leaf::default());
        let (mut bases, mut placed) = (vec![0], Vec::new());
        for &sequence in &long {
            let starts = (sequence.start..sequence.end).step_by(B);
            let weights =
                starts.clone().map(|start| weight(sequence, start, sequence.end.min(start + B)));
            let (base, total) =
                (bases[bases.len() - 1], weight(sequence, sequence.start, sequence.end));
            let places = place(weights, total, &mut placed);
            for (start, &(first, height)) in starts.zip(&placed) {
                leaves[Self::entry(sequence.start, start)] =
                    Leaf { base, index: (places + first) >> height };
            }
            bases.push(base + 2 * places);
        }

        let bases: Vec<usize> = bases.into_iter().map(|base| base as usize).collect();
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

/// Lists each block's first place and the height of its leaf, and returns the number of places.
fn place(
    weights: impl ExactSizeIterator<Item = u32>,
    total: u32,
    placed: &mut Vec<(u32, u32)>,
) -> u32 {
    let (count, mut next) = (weights.len() as u64, 0u32);
    placed.clear();
    for weight in weights {
        let height = (u64::from(weight) * count / u64::from(total)).max(1).ilog2();
        let first = next.next_multiple_of(1 << height);
        placed.push((first, height));
        next = first + (1 << height);
    }
    next.next_power_of_two()
}
