//! Seeded numbers and trees.

use heavypath::Forest;

/// A 64-bit multiplicative generator with a 128-bit state.
pub struct Rng(u128);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self((u128::from(seed) << 1 | 1).wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(0xda94_2042_e4dd_58b5);
        (((self.0 >> 64) * bound as u128) >> 64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// `count` pairs of vertices.
    pub fn pairs(&mut self, len: usize, count: usize) -> Vec<(usize, usize)> {
        (0..count).map(|_| (self.below(len), self.below(len))).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Each vertex hangs from a uniformly chosen earlier one.
    Random,
    Path,
    Star,
    Caterpillar,
    Binary,
    /// A binary tree whose edges are paths of √n vertices: many chains on a path, all long.
    Worst,
}

impl Shape {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The parents of the vertices `1..len`, each smaller than its child.
    pub fn parents(self, len: usize, rng: &mut Rng) -> impl Iterator<Item = usize> {
        let run = len.isqrt();
        (1..len).map(move |vertex| match self {
            Self::Random => rng.below(vertex),
            Self::Star => 0,
            Self::Caterpillar => (vertex - 1) & !1,
            Self::Binary => (vertex - 1) / 2,
            Self::Worst if vertex % run == 0 => (vertex / run - 1) / 2 * run + run - 1,
            Self::Path | Self::Worst => vertex - 1,
        })
    }

    /// The edges, with all labels but the root's, and their own order, shuffled.
    pub fn edges(self, len: usize, rng: &mut Rng) -> Vec<(usize, usize)> {
        let mut labels: Vec<u32> = (0..len as u32).collect();
        rng.shuffle(&mut labels[1..]);
        let edge = |(parent, &child): (usize, &u32)| (labels[parent] as usize, child as usize);
        let mut edges: Vec<_> = self.parents(len, rng).zip(&labels[1..]).map(edge).collect();
        rng.shuffle(&mut edges);
        edges
    }

    /// The tree of [`edges`](Self::edges).
    pub fn forest(self, len: usize, rng: &mut Rng) -> Forest {
        Forest::from_edges(len, self.edges(len, rng)).expect("the edges form a tree")
    }
}
