//! Walks along chains: ancestors, the k-th vertex, and a path as ranges.

use std::ops::Range;

use super::{Hld, Tables};

/// One piece of a path: consecutive positions on one chain, and the way they are walked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PathRange {
    /// The positions, never empty.
    pub positions: Range<usize>,
    /// Whether the path runs toward the root here, from the last position to the first.
    pub upward: bool,
}

/// A root path crosses fewer chains than this.
pub(crate) const MAX_CHAINS: usize = 32;

impl Tables {
    /// The path between two positions, in order; `skip_top` leaves their LCA out.
    pub(crate) fn ranges(
        &self,
        from: u32,
        to: u32,
        skip_top: bool,
    ) -> Option<impl Iterator<Item = PathRange> + use<>> {
        let top = u32::try_from(self.lca(from, to)).ok()?;
        let links = self.links();
        let mut pieces = [(0, 0); 2 * MAX_CHAINS];
        let mut len = 0;
        let mut climb = |mut position: u32, stop: u32| {
            while position >= stop {
                let link = links.at(position);
                let head = link.head(position);
                pieces[len] = (head.max(stop), position + 1);
                len += 1;
                if head <= top {
                    break;
                }
                position = link.up as u32;
            }
            len
        };
        // The LCA goes with the side that stays on its chain, so that no chain is cut in two.
        let top_is_falling = self.lca(to, links.tail(links.head(top))) > top as i32;
        let rising = climb(from, top + u32::from(skip_top || top_is_falling));
        let len = climb(to, top + u32::from(skip_top || !top_is_falling));
        pieces[rising..len].reverse();
        Some(pieces.into_iter().take(len).enumerate().map(move |(index, (start, end))| PathRange {
            positions: start as usize..end as usize,
            upward: index < rising,
        }))
    }
}

impl Hld {
    /// Returns the vertex `steps` edges above `vertex`, or `None` if that is past the root.
    ///
    /// # Complexity
    /// O(log n), with no allocation.
    #[inline]
    #[track_caller]
    pub fn ancestor(&self, vertex: usize, steps: usize) -> Option<usize> {
        let tables = &*self.tables;
        let position = tables.span(vertex).start;
        let depth = (tables.links().at(position).depth as usize).checked_sub(steps)?;
        tables.vertex(tables.links().ancestor_at_depth(position, depth as u32) as i32)
    }

    /// Returns the root of the tree that holds `vertex`.
    ///
    /// # Complexity
    /// O(log n), with no allocation.
    #[track_caller]
    pub fn root(&self, vertex: usize) -> usize {
        self.vertex_at(
            self.tables.links().ancestor_at_depth(self.tables.span(vertex).start, 0) as usize
        )
    }

    /// Returns the vertex `steps` edges from `from` on the way to `to`.
    ///
    /// Returns `None` if the path is shorter, or if the two lie in different trees.
    ///
    /// # Complexity
    /// O(log n), with no allocation.
    #[inline]
    #[track_caller]
    pub fn kth(&self, from: usize, to: usize, steps: usize) -> Option<usize> {
        let tables = &*self.tables;
        let path = tables.join(tables.span(from), tables.span(to));
        let (position, depth) = tables.links().aim(path, steps)?;
        tables.vertex(tables.links().ancestor_at_depth(position, depth) as i32)
    }

    /// Returns the vertices from `from` to `to`, both included, or `None` if they lie in
    /// different trees.
    ///
    /// # Complexity
    /// O(log n), then O(1) a vertex, with no allocation.
    #[track_caller]
    pub fn path_vertices(&self, from: usize, to: usize) -> Option<impl Iterator<Item = usize>> {
        let tables = &*self.tables;
        let ranges = tables.ranges(tables.span(from).start, tables.span(to).start, false)?;
        Some(ranges.flat_map(|PathRange { positions, upward }| {
            let mut vertices = tables.order()[positions].iter().map(|&vertex| vertex as usize);
            std::iter::from_fn(move || if upward { vertices.next_back() } else { vertices.next() })
        }))
    }
}
