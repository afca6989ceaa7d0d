//! Mixed batches on a top tree. Its shape is fixed, so the joins above an operation are known,
//! and can be prefetched, before the operations ahead of it have run.

use std::hint::select_unpredictable as select;

use super::{Clusters, TopTree};
use crate::batch::STAGE;
use crate::cpu::{prefetch, tuned};
use crate::error::checked;
use crate::forest::NONE;

/// Each operation touches many records, so a stage is short.
const OPS: usize = STAGE / 4;
/// How many joins a batch climbs ahead of an operation. The higher ones stay cached.
const JOINS_AHEAD: usize = 10;

/// One operation of [`TopTree::batch`]. Each stands for the method of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TopOp<V, E> {
    /// Replaces the value of a vertex.
    SetVertex(usize, V),
    /// Replaces the value of an edge, named by its number.
    SetEdge(usize, E),
    /// Answers with the result for a vertex's subtree.
    Subtree(usize),
    /// Answers with the result for the whole tree under this root.
    RootedAt(usize),
}

impl<C: Clusters> TopTree<C> {
    /// Runs a stream of queries and updates in order, and hands the answer of each query to
    /// `answer`. See [Batches](crate#batches).
    ///
    /// # Complexity
    /// O(log n) joins for each operation, and O(1) memory.
    pub fn batch(
        &mut self,
        ops: impl IntoIterator<Item = TopOp<C::Vertex, C::Edge>>,
        mut answer: impl FnMut(C::Point),
    ) {
        let (mut ops, hld) = (ops.into_iter().fuse(), self.hld.clone());
        let (tables, mut stage) = (&*hld.tables, Vec::with_capacity(OPS));
        tuned(
            #[inline(always)]
            || loop {
                stage.extend(ops.by_ref().take(OPS));
                if stage.is_empty() {
                    return;
                }
                // For each operation: its position, and whether its edge was named upward.
                let mut places = [(0, false); OPS];
                for (place, op) in places.iter_mut().zip(&stage) {
                    *place = match *op {
                        TopOp::SetEdge(edge, _) => {
                            tables.edge_child(checked("edge", edge, hld.edge_count()) as usize)
                        }
                        TopOp::SetVertex(vertex, _)
                        | TopOp::Subtree(vertex)
                        | TopOp::RootedAt(vertex) => (tables.admit(vertex), false),
                    };
                }
                for place in &mut places[..stage.len()] {
                    place.0 = tables.spans[place.0 as usize].start;
                    prefetch(&self.vertices, place.0 as usize);
                }
                self.prefetch_joins(&places[..stage.len()]);
                for (op, (position, upward)) in stage.drain(..).zip(places) {
                    let position = position as usize;
                    match op {
                        TopOp::SetVertex(_, value) => self.vertices[position].value = value,
                        TopOp::SetEdge(_, value) => self.store_edge(position, value, upward),
                        TopOp::Subtree(_) => {
                            answer(self.subtree_at(position));
                            continue;
                        }
                        TopOp::RootedAt(_) => {
                            answer(self.rooted_at_position(position));
                            continue;
                        }
                    }
                    self.refresh(position);
                }
            },
        );
    }

    /// Climbs from all `places` in rounds, prefetching each next join.
    #[inline(always)]
    fn prefetch_joins(&self, places: &[(u32, bool)]) {
        let upward = self.upward.get().map_or(&[][..], |upward| upward);
        let fetch = |join: usize| {
            prefetch(&self.compresses, join);
            prefetch(&self.compresses, join + 1);
            if !upward.is_empty() {
                prefetch(upward, join);
            }
        };
        let (mut joins, mut len) = ([0; OPS], 0);
        for &(position, _) in places {
            let vertex = &self.vertices[position as usize];
            joins[len] = vertex.slot as usize / 2;
            fetch(joins[len]);
            len += usize::from(vertex.edge.is_some());
        }
        for _ in 0..JOINS_AHEAD {
            for index in 0..std::mem::take(&mut len) {
                let join = &self.compresses[joins[index]];
                let goes_on = join.up != NONE;
                joins[len] = select(goes_on, join.up as usize / 2, 0);
                fetch(joins[len]);
                prefetch(&self.vertices, select(goes_on, join.parent as usize, 0));
                len += usize::from(goes_on);
            }
        }
    }
}
