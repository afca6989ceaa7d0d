//! The distance from each vertex to each centroid above it.

use std::hint::select_unpredictable as select;

use super::CentroidTree;
use crate::algebra::Number;
use crate::buffer::Buffer;
use crate::cpu::{prefetch, tuned};

/// One row for each place, indexed by the centroid's depth.
///
/// Each distance is summed along its own path, never found as a difference, so floats keep short
/// paths that lie far from the root.
#[derive(Clone)]
pub(super) struct Distances<D> {
    starts: Buffer<usize>,
    cells: Buffer<D>,
}

/// What the two sweeps need at one position of the `Hld`.
#[derive(Clone, Copy)]
struct Sweep {
    start: usize,
    depth: u32,
    /// A bit for the depth of each centroid above this vertex that lies in its subtree.
    below: u32,
}

impl<D: Number> Distances<D> {
    /// `length` gives the length of the edge above a position.
    ///
    /// The two ends of an edge share their first centroids. Each of those lies on one side of the
    /// edge, so a sweep upward and one downward fill all rows, with no traversal of a component.
    pub(super) fn new(centroids: &CentroidTree, length: impl Fn(usize) -> D) -> Self {
        let (tables, forest) = (&*centroids.tables, &*centroids.hld.tables);
        let len = centroids.len();
        let mut total = 0;
        let starts = Buffer::from_fn(len + 1, |place| {
            let start = total;
            total += tables.nodes.get(place).map_or(0, |node| node.depth as usize + 1);
            start
        });
        let mut sweeps = Buffer::from_fn(len, |position| {
            let place = tables.places[forest.order()[position] as usize] as usize;
            let depth = (starts[place + 1] - starts[place] - 1) as u32;
            Sweep { start: starts[place], depth, below: 1 << depth }
        });
        let mut cells = Buffer::filled(total, D::ZERO);
        let (rows, sweeps) = (&mut cells[..], &mut sweeps[..]);
        tuned(
            #[inline(always)]
            || {
                for position in (0..len).rev() {
                    let (lower, length) = (sweeps[position], length(position));
                    let parent = forest.parent(position as u32) as usize;
                    let Some(upper) = sweeps.get_mut(parent) else { continue };
                    let mut rising = lower.below & ((2 << upper.depth) - 1);
                    upper.below |= rising;
                    while rising != 0 {
                        let depth = rising.trailing_zeros() as usize;
                        rows[upper.start + depth] = rows[lower.start + depth].plus(length);
                        rising &= rising - 1;
                    }
                }
                for (position, lower) in sweeps.iter().enumerate() {
                    let parent = forest.parent(position as u32) as usize;
                    let Some(upper) = sweeps.get(parent) else { continue };
                    let (shared, length) = (lower.depth.min(upper.depth) + 1, length(position));
                    let spans = [lower, upper].map(|end| end.start..end.start + shared as usize);
                    let [row, above] = rows.get_disjoint_mut(spans).expect("rows do not overlap");
                    for (depth, (cell, above)) in (0..shared).zip(row.iter_mut().zip(above)) {
                        *cell = select(lower.below >> depth & 1 == 0, above.plus(length), *cell);
                    }
                }
            },
        );
        Self { starts, cells }
    }

    #[inline(always)]
    pub(super) fn row(&self, place: u32) -> &[D] {
        &self.cells[self.starts[place as usize]..self.starts[place as usize + 1]]
    }

    #[inline(always)]
    pub(super) fn get(&self, place: u32, depth: usize) -> D {
        self.cells[self.starts[place as usize] + depth]
    }

    /// The length of the average row.
    pub(super) fn mean_len(&self) -> usize {
        self.cells.len() / self.starts.len()
    }

    /// Prefetches what `prefetch_row` reads.
    #[inline(always)]
    pub(super) fn prefetch_start(&self, place: u32) {
        prefetch(&self.starts, place as usize);
    }

    #[inline(always)]
    pub(super) fn prefetch_row(&self, place: u32) {
        let row = self.row(place);
        for depth in [0, row.len() / 2, row.len() - 1] {
            prefetch(row, depth);
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.starts.memory_usage() + self.cells.memory_usage()
    }
}
