//! Questions about the shape alone. Each takes O(1) unless it says otherwise.

use super::Tree;
use crate::{Chain, Result};

pub(super) fn vertex(index: Option<usize>) -> Option<u32> {
    index.map(|index| index as u32)
}

impl Tree {
    /// Returns the lowest common ancestor of two vertices.
    pub fn lca(&self, a: u32, b: u32) -> Result<Option<u32>> {
        Ok(vertex(self.hld.lca(self.index(a)?, self.index(b)?)))
    }

    /// Returns the lowest common ancestor of all of `vertices`, in O(1) each.
    pub fn lca_of(&self, vertices: &[u32]) -> Result<Option<u32>> {
        self.check_all(vertices)?;
        Ok(vertex(self.hld.lca_of(vertices.iter().map(|&vertex| vertex as usize))))
    }

    /// Calls `answer` with the index and the [`lca`](Self::lca) of each pair, in order. On a large
    /// tree this is several times as fast as a loop.
    #[inline]
    pub fn lca_batch(
        &self,
        pairs: &[(u32, u32)],
        mut answer: impl FnMut(usize, Option<u32>),
    ) -> Result<()> {
        self.check_pairs(pairs)?;
        let lcas = self.hld.lca_batch(pairs.iter().map(|&(a, b)| (a as usize, b as usize)));
        lcas.enumerate().for_each(|(index, lca)| answer(index, vertex(lca)));
        Ok(())
    }

    /// Returns the number of edges between two vertices.
    pub fn hops(&self, a: u32, b: u32) -> Result<Option<usize>> {
        Ok(self.hld.hops(self.index(a)?, self.index(b)?))
    }

    /// Returns the vertices from `a` to `b`, in O(log n) and O(1) each.
    pub fn path(&self, a: u32, b: u32) -> Result<Option<Vec<u32>>> {
        let vertices = self.hld.path_vertices(self.index(a)?, self.index(b)?);
        Ok(vertices.map(|vertices| vertices.map(|vertex| vertex as u32).collect()))
    }

    /// Returns the vertex `steps` edges from `a` on the way to `b`, in O(log n).
    pub fn kth(&self, a: u32, b: u32, steps: usize) -> Result<Option<u32>> {
        Ok(vertex(self.hld.kth(self.index(a)?, self.index(b)?, steps)))
    }

    /// Returns the vertex above `a`.
    pub fn parent(&self, a: u32) -> Result<Option<u32>> {
        Ok(vertex(self.hld.parent(self.index(a)?)))
    }

    /// Returns the vertex `steps` edges above `a`, in O(log n).
    pub fn ancestor(&self, a: u32, steps: usize) -> Result<Option<u32>> {
        Ok(vertex(self.hld.ancestor(self.index(a)?, steps)))
    }

    /// Returns the number of edges above `a`.
    pub fn depth(&self, a: u32) -> Result<usize> {
        Ok(self.hld.depth(self.index(a)?))
    }

    /// Returns the number of vertices in the subtree of `a`, itself included.
    pub fn size(&self, a: u32) -> Result<usize> {
        Ok(self.hld.size(self.index(a)?))
    }

    /// Returns the heavy chain through `a`.
    pub fn chain(&self, a: u32) -> Result<Chain> {
        let chain = self.hld.chain(self.index(a)?);
        Ok(Chain { head: chain.head as u32, position: chain.offset, length: chain.positions.len() })
    }

    pub(crate) fn check_all(&self, vertices: &[u32]) -> Result<()> {
        vertices.iter().try_for_each(|&vertex| self.index(vertex).map(drop))
    }

    pub(super) fn check_pairs(&self, pairs: &[(u32, u32)]) -> Result<()> {
        let largest = pairs.iter().fold(0, |largest, &(a, b)| largest.max(a).max(b));
        if pairs.is_empty() { Ok(()) } else { self.index(largest).map(drop) }
    }
}
