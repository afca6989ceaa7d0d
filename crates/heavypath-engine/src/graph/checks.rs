//! Checks that let a caller refuse a whole batch of cuts before it makes the first.

use super::Graph;
use std::collections::HashSet;

impl Graph {
    /// Returns the index of the first of `pairs` at which [`cut`](Self::cut) would fail, were they
    /// cut in order: one that no edge joins, or that came before. Takes O(n + m + pairs).
    pub fn first_missing_edge(&self, pairs: &[(u32, u32)]) -> Option<usize> {
        let sorted = |(a, b): (u32, u32)| (a.min(b), a.max(b));
        let mut asked = vec![false; self.len()];
        for end in pairs.iter().flat_map(|&(a, b)| [a, b]) {
            asked.get_mut(end as usize).into_iter().for_each(|asked| *asked = true);
        }
        let edges = self.keyed_edges().filter(|&(a, b, _)| asked[a] && asked[b]);
        let mut edges: HashSet<_> = edges.map(|(a, b, _)| sorted((a as u32, b as u32))).collect();
        pairs.iter().position(|&pair| !edges.remove(&sorted(pair)))
    }
}
