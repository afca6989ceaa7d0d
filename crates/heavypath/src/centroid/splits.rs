//! Each centroid with its branches, for a divide and conquer of the user's own.

use super::CentroidTree;
use crate::algebra::Length;
use crate::error::Error;
use crate::lengths::arrange;

/// A component, split at its centroid. See [`CentroidTree::for_each_split`].
#[derive(Clone, Copy, Debug)]
pub struct Split<'a, D> {
    members: &'a [Member<D>],
    /// Branch `k` is `bounds[k]..bounds[k + 1]`.
    bounds: &'a [usize],
}

/// A vertex of a [`Split`], as seen from its centroid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member<D> {
    /// The vertex.
    pub vertex: usize,
    /// The length of its path to the centroid.
    pub distance: D,
    /// The number of edges on that path.
    pub hops: usize,
    /// The index in [`Split::members`] of the next vertex on that path. That is below the
    /// member's own index, so one pass can fold anything along all paths. The centroid has 0.
    pub previous: usize,
}

impl<'a, D> Split<'a, D> {
    /// Returns the centroid, in O(1).
    pub fn centroid(&self) -> usize {
        self.members[0].vertex
    }

    /// Returns the whole component, in O(1): the centroid, then each branch in turn.
    pub fn members(&self) -> &'a [Member<D>] {
        self.members
    }

    /// Returns the branches, in O(1) each. Each starts at a neighbour of the centroid, and is in
    /// order of hops.
    pub fn branches(&self) -> impl ExactSizeIterator<Item = &'a [Member<D>]> + use<'a, D> {
        let members = self.members;
        self.bounds.windows(2).map(move |bounds| &members[bounds[0]..bounds[1]])
    }
}

impl CentroidTree {
    /// Hands each centroid to `visit` with its branches and their distances, parents before their
    /// children. `lengths` has one length for each edge, in the order of their numbers.
    ///
    /// Any two vertices of one tree are parted in exactly one split: there they lie in different
    /// branches, or one is the centroid, and their distances add up to the length of their path.
    ///
    /// # Errors
    /// If there are too few lengths or too many, or if the length of a path does not fit in `D`
    /// or is not finite. Nothing is visited then.
    ///
    /// # Complexity
    /// O(n log n) time, which is also the total size of the splits, and O(n) memory.
    ///
    /// # Examples
    /// Count the paths of length 7:
    /// ```
    /// use heavypath::{CentroidTree, Forest, Hld};
    /// use std::collections::HashMap;
    ///
    /// let hld = Hld::new(&Forest::from_edges(5, [(0, 1), (1, 2), (1, 3), (3, 4)])?);
    /// let mut paths = 0;
    /// CentroidTree::new(&hld).for_each_split([5, 2, 2, 3], |split| {
    ///     let mut earlier = HashMap::from([(0, 1)]); // the centroid
    ///     for branch in split.branches() {
    ///         paths += branch.iter().filter_map(|m| earlier.get(&(7 - m.distance))).sum::<u32>();
    ///         branch.iter().for_each(|m| *earlier.entry(m.distance).or_default() += 1);
    ///     }
    /// })?;
    /// assert_eq!(paths, 3); // 0 to 2, 0 to 3, and 2 to 4
    /// # Ok::<(), heavypath::Error>(())
    /// ```
    pub fn for_each_split<D: Length>(
        &self,
        lengths: impl IntoIterator<Item = D>,
        mut visit: impl FnMut(Split<'_, D>),
    ) -> Result<(), Error> {
        let (forest, lengths) = (&*self.hld.tables, arrange(&self.hld, lengths)?);
        let ends: Vec<u32> = (0..self.len() as u32).map(|at| forest.subtree_end(at)).collect();
        let neighbours = |position: u32| {
            let inside = |child: u32, end: u32| (child < end).then_some(child);
            let (ends, end) = (&ends, ends[position as usize]);
            let next = move |&child: &u32| inside(ends[child as usize], end);
            let children = std::iter::successors(inside(position + 1, end), next);
            u32::try_from(forest.parent(position)).into_iter().chain(children)
        };
        let mut removed = vec![false; self.len()];
        let (mut members, mut positions, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        for node in &*self.tables.nodes {
            let vertex = node.vertex as usize;
            let centroid = self.hld.position(vertex) as u32;
            removed[centroid as usize] = true;
            members.push(Member { vertex, distance: D::ZERO, hops: 0, previous: 0 });
            positions.push(centroid);
            bounds.push(1);
            let step = |from: u32, before: Member<D>, previous: usize, to: u32| Member {
                vertex: forest.order()[to as usize] as usize,
                distance: before.distance.plus(lengths[from.max(to) as usize]),
                hops: before.hops + 1,
                previous,
            };
            for first in neighbours(centroid).filter(|&first| !removed[first as usize]) {
                let mut index = members.len();
                members.push(step(centroid, members[0], 0, first));
                positions.push(first);
                while let Some(&member) = members.get(index) {
                    let (from, back) = (positions[index], positions[member.previous]);
                    for to in neighbours(from).filter(|&to| to != back && !removed[to as usize]) {
                        members.push(step(from, member, index, to));
                        positions.push(to);
                    }
                    index += 1;
                }
                bounds.push(index);
            }
            visit(Split { members: &members, bounds: &bounds });
            members.clear();
            positions.clear();
            bounds.clear();
        }
        Ok(())
    }
}
