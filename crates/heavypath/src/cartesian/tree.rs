//! The Cartesian tree of a tree.

use std::cmp::Ordering;

use super::comparable;
use crate::buffer::Buffer;
use crate::disjoint_sets::DisjointSets;
use crate::error::{Error, take_exactly};
use crate::forest::{Forest, NONE};

impl Forest {
    /// Returns the Cartesian tree of each tree, given a value for each vertex.
    ///
    /// Its root is the vertex with the smallest value, and its children are the roots of the
    /// Cartesian trees of the parts that are left without that vertex. So the lowest common
    /// ancestor of two vertices holds the smallest value on the path between them.
    ///
    /// Of equal values, the smaller vertex is on top. For the largest on top, wrap the values in
    /// [`std::cmp::Reverse`].
    ///
    /// # Errors
    /// If there are too few values or too many, or if one is NaN.
    ///
    /// # Complexity
    /// O(n log n) time, to sort the values, and O(n) memory.
    ///
    /// # Examples
    /// ```
    /// use heavypath::{Forest, Hld};
    ///
    /// let forest = Forest::from_edges(4, [(0, 1), (1, 2), (1, 3)])?;
    /// let minima = Hld::new(&forest.cartesian_tree([2, 9, 7, 5])?);
    /// assert_eq!(minima.lca(2, 3), Some(3)); // the smallest of 7, 9 and 5
    /// # Ok::<(), heavypath::Error>(())
    /// ```
    pub fn cartesian_tree<T: PartialOrd>(
        &self,
        values: impl IntoIterator<Item = T>,
    ) -> Result<Self, Error> {
        let len = self.len();
        let mut sorted = Vec::with_capacity(len);
        take_exactly(values, len, |vertex, value| sorted.push((value, vertex as u32)))?;
        sorted.iter().try_for_each(|(value, vertex)| comparable(*vertex as usize, value))?;
        sorted.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));

        // The children of each vertex, as linked lists.
        let (mut first, mut next) = (Buffer::filled(len, NONE), Buffer::filled(len, NONE));
        for (vertex, &parent) in self.parents.iter().enumerate() {
            if let Some(first) = first.get_mut(parent as usize) {
                next[vertex] = std::mem::replace(first, vertex as u32);
            }
        }
        // Put the vertices back, largest first. Each becomes the top of the parts that it joins.
        let (mut sets, mut tops) = (DisjointSets::new(len), Buffer::filled(len, NONE));
        let mut parents = Buffer::filled(len, NONE);
        let some = |vertex: u32| (vertex != NONE).then_some(vertex as usize);
        for &(_, vertex) in sorted.iter().rev() {
            let children = std::iter::successors(some(first[vertex as usize]), |&v| some(next[v]));
            let mut leader = vertex;
            for neighbour in children.chain(self.parent(vertex as usize)) {
                if tops[neighbour] != NONE {
                    let other = sets.leader(neighbour as u32);
                    parents[tops[other as usize] as usize] = vertex;
                    leader = sets.unite(leader, other).leader;
                }
            }
            (tops[vertex as usize], tops[leader as usize]) = (vertex, vertex);
        }
        Self::from_parents(parents.iter().copied().map(some))
    }
}
