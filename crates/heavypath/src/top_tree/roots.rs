//! Results under other roots.

use std::hint::select_unpredictable as select;

use super::{Clusters, Compress, INNER, TopTree};
use crate::cpu::tuned;
use crate::forest::NONE;

/// The two parts into which a vertex cuts its chain, each read away from the vertex.
struct Cut<'a, P> {
    /// Up to the edge above the head; nothing at a root.
    above: Option<P>,
    below: Option<P>,
    /// The record of the chain's head.
    top: &'a Compress<P>,
}

impl<C: Clusters> TopTree<C> {
    /// Returns the result for the whole tree of `root`, as if that were its root.
    ///
    /// # Complexity
    /// O(log n) joins in the worst case.
    #[track_caller]
    pub fn rooted_at(&self, root: usize) -> C::Point {
        let position = self.hld.position(root);
        tuned(
            #[inline(always)]
            || self.rooted_at_position(position),
        )
    }

    /// Returns the result for what the subtree of `vertex` would be if `root` were the root, or
    /// `None` if the two lie in different trees.
    ///
    /// # Complexity
    /// O(log n) joins in the worst case.
    #[track_caller]
    pub fn subtree_under(&self, vertex: usize, root: usize) -> Option<C::Point> {
        if vertex == root {
            return Some(self.rooted_at(root));
        }
        let (position, toward_root) =
            (self.hld.position(vertex), self.hld.position(self.hld.kth(vertex, root, 1)?));
        if toward_root < position {
            return Some(self.subtree(vertex));
        }
        let cut = self.cut(position);
        let lower = if toward_root == position + 1 {
            self.vertices[position].side.clone()
        } else {
            self.raked_with(self.side_without(&self.compresses[toward_root]), cut.below)
        };
        Some(self.crowned(position, &self.raked_with(lower, self.beyond(cut.above, cut.top))))
    }

    /// Returns [`rooted_at`](Self::rooted_at) for every vertex in turn.
    ///
    /// # Complexity
    /// O(n) joins and memory.
    pub fn every_root(&self) -> Vec<C::Point> {
        let (clusters, tables, len) = (&self.clusters, &*self.hld.tables, self.hld.len());
        let parent = |position: usize| usize::try_from(tables.parents()[position]).ok();
        let through = |edge: C::Path, position: usize, side: &C::Point| {
            clusters.close(
                &clusters.compress(&edge, &clusters.vertex(&self.vertices[position].value, side)),
            )
        };
        // Going backward, each position learns its own branch, and the rake of its later siblings.
        let mut around = vec![clusters.empty(); len];
        let mut branches = vec![(clusters.empty(), clusters.empty()); len];
        for (position, vertex) in self.vertices.iter().enumerate().rev() {
            if let (Some(parent), Some(edge)) = (parent(position), &vertex.edge) {
                let branch = through(clusters.edge(edge), position, &around[position]);
                let all = clusters.rake(&around[parent], &branch);
                branches[position] = (branch, std::mem::replace(&mut around[parent], all));
            }
        }
        // Going forward, `around` starts again: from the branch above, then each child in turn.
        for (position, (branch, later)) in branches.into_iter().enumerate() {
            around[position] = clusters.empty();
            if let (Some(parent), Some(edge)) =
                (parent(position), self.vertices[position].edge_upward(clusters))
            {
                around[position] = through(edge, parent, &clusters.rake(&around[parent], &later));
                around[parent] = clusters.rake(&around[parent], &branch);
            }
        }
        let result = |position: usize| self.crowned(position, &around[position]);
        tables.spans.iter().map(|span| result(span.start as usize)).collect()
    }

    #[inline(always)]
    pub(super) fn rooted_at_position(&self, position: usize) -> C::Point {
        if self.vertices[position].edge.is_none() {
            return self.subtree_at(position);
        }
        self.crowned(position, &self.around(position))
    }

    /// All the branches at a vertex, the one above included.
    #[inline(always)]
    pub(super) fn around(&self, position: usize) -> C::Point {
        let cut = self.cut(position);
        let lower = self.raked_with(self.vertices[position].side.clone(), cut.below);
        self.raked_with(lower, self.beyond(cut.above, cut.top))
    }

    /// The vertex at `position` with `branches` below it.
    #[inline(always)]
    fn crowned(&self, position: usize, branches: &C::Point) -> C::Point {
        self.clusters.close(&self.clusters.vertex(&self.vertices[position].value, branches))
    }

    #[inline(always)]
    fn raked_with(&self, point: C::Point, path: Option<C::Path>) -> C::Point {
        match path {
            Some(path) => self.clusters.rake(&point, &self.clusters.close(&path)),
            None => point,
        }
    }

    #[inline(always)]
    fn cut(&self, position: usize) -> Cut<'_, C::Path> {
        let (clusters, compresses) = (&self.clusters, &self.compresses[..]);
        let mut parts = [None, self.vertices[position].edge_upward(clusters)];
        let mut slot = self.vertices[position].slot as usize;
        loop {
            let join = &compresses[slot / 2];
            if join.rake != INNER {
                let [below, above] = parts;
                return Cut { above, below, top: join };
            }
            let flipped = clusters.flip(&join.children[0]);
            let above = flipped.as_ref().unwrap_or_else(|| &self.upward()[slot / 2][0]);
            let sibling = select(slot.is_multiple_of(2), &join.children[1], above);
            let part = &mut parts[slot % 2];
            *part = Some(match part {
                Some(part) => clusters.compress(part, sibling),
                None => sibling.clone(),
            });
            slot = join.up as usize;
        }
    }

    /// Carries `path`, which has come up the chain of `top`, on to the root.
    #[inline(always)]
    fn beyond<'a>(
        &'a self,
        path: Option<C::Path>,
        mut top: &'a Compress<C::Path>,
    ) -> Option<C::Path> {
        let (clusters, mut path) = (&self.clusters, path?);
        while top.up != NONE {
            let cut = self.cut(top.parent as usize);
            let side = self.raked_with(self.side_without(top), cut.below);
            path = clusters.compress(
                &path,
                &clusters.vertex(&self.vertices[top.parent as usize].value, &side),
            );
            if let Some(above) = &cut.above {
                path = clusters.compress(&path, above);
            }
            top = cut.top;
        }
        Some(path)
    }

    /// The light siblings of the chain of `top`, raked.
    #[inline(always)]
    fn side_without(&self, top: &Compress<C::Path>) -> C::Point {
        let clusters = &self.clusters;
        let side = &self.vertices[top.parent as usize].side;
        let others =
            self.unrakes().then(|| clusters.unrake(side, &clusters.close(&top.children[0])));
        others.flatten().unwrap_or_else(|| {
            let (mut others, mut slot) = (clusters.empty(), top.rake as usize);
            while let Some(join) = self.rakes.get(slot / 2) {
                (others, slot) =
                    (clusters.rake(&others, &join.children[1 - slot % 2]), join.up as usize);
            }
            others
        })
    }
}
