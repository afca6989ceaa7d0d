//! Lowest common ancestors in O(1).
//!
//! For positions `left <= right`, the LCA is the nearest ancestor of `right` that is not past
//! `left`. The minimum of the parent's position over a range that ends at `right` is its nearest
//! ancestor before that range, so one stored exit and a sparse table over whole blocks climb as
//! far as `left`'s block. Inside a block each light edge at least doubles the distance covered,
//! so at most log₂ `BLOCK` + 1 chains remain.

use super::{Hld, Tables};
use crate::cpu::prefetch;

pub(super) const BLOCK: usize = 64;

#[inline(always)]
fn block(position: u32) -> usize {
    position as usize / BLOCK
}

impl Tables {
    /// The LCA of two positions, or -1 if they lie in different trees.
    #[inline(always)]
    pub(crate) fn lca(&self, a: u32, b: u32) -> i32 {
        let (left, right) = (a.min(b), a.max(b));
        self.climb_in_block(left, self.leap(left, right))
    }

    /// Prefetches what `lca` reads first.
    #[inline(always)]
    pub(crate) fn prefetch_lca(&self, a: u32, b: u32) {
        let (left, right) = (a.min(b), a.max(b));
        prefetch(&self.links, right as usize);
        if block(left) + 1 < block(right) {
            self.exits.prefetch(block(left) + 1, block(right));
        }
    }

    /// The nearest ancestor of `right`, itself included, that is not past `left`'s block.
    #[inline(always)]
    fn leap(&self, left: u32, right: u32) -> i32 {
        if block(left) + 1 < block(right) {
            let [a, b] = self.exits.covers(block(left) + 1, block(right));
            self.link(right).exit.min(a).min(b)
        } else if block(left) < block(right) {
            self.link(right).exit
        } else {
            right as i32
        }
    }

    #[inline(always)]
    fn climb_in_block(&self, left: u32, mut ancestor: i32) -> i32 {
        while ancestor > left as i32 {
            let link = self.link(ancestor as u32);
            // A head's own record holds a later position, which rightly fails this test too.
            ancestor = if link.other_end <= left { left as i32 } else { link.up };
        }
        ancestor
    }

    /// The number of edges between two positions with the LCA `top`.
    #[inline(always)]
    pub(crate) fn hops(&self, a: u32, b: u32, top: i32) -> Option<usize> {
        let top = self.links.get(top as usize)?.depth;
        Some(((self.link(a).depth - top) + (self.link(b).depth - top)) as usize)
    }
}

impl Hld {
    /// Returns the lowest common ancestor of `a` and `b`, or `None` if they lie in different
    /// trees.
    ///
    /// # Complexity
    /// O(1).
    #[inline]
    #[track_caller]
    pub fn lca(&self, a: usize, b: usize) -> Option<usize> {
        let tables = &*self.tables;
        tables.vertex(tables.lca(tables.span(a).start, tables.span(b).start))
    }

    /// Returns the lowest common ancestor of all `vertices`, or `None` if there are none or they
    /// lie in different trees.
    ///
    /// # Complexity
    /// O(k) for k vertices, with no allocation.
    pub fn lca_of(&self, vertices: impl IntoIterator<Item = usize>) -> Option<usize> {
        let tables = &*self.tables;
        let positions = vertices.into_iter().map(|vertex| tables.span(vertex).start);
        let (first, last) =
            positions.map(|p| (p, p)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        tables.vertex(tables.lca(first, last))
    }

    /// Returns what the lowest common ancestor of `a` and `b` would be if `root` were the root:
    /// the vertex where the paths between the three meet. `None` unless all lie in one tree.
    ///
    /// # Complexity
    /// O(1).
    #[track_caller]
    pub fn lca_under(&self, a: usize, b: usize, root: usize) -> Option<usize> {
        let (first, second, third) = (self.lca(a, b), self.lca(a, root), self.lca(b, root));
        // Two of the three are equal, and the other is the answer.
        Some(first? ^ second? ^ third?)
    }

    /// Returns the number of edges between `a` and `b`, or `None` if they lie in different trees.
    ///
    /// # Complexity
    /// O(1).
    #[inline]
    #[track_caller]
    pub fn hops(&self, a: usize, b: usize) -> Option<usize> {
        let tables = &*self.tables;
        let (a, b) = (tables.span(a).start, tables.span(b).start);
        tables.hops(a, b, tables.lca(a, b))
    }
}
