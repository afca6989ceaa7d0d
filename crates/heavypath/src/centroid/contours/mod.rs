//! Values on the vertices in a range of distances from a given one.
//!
//! Each centroid has two strips, with one cell for each distance: one for its component as seen
//! from itself, and one for the same vertices as seen from its parent.

mod adds;
mod build;
mod climbs;
mod stages;
mod strips;
mod sums;

use std::fmt;
use std::sync::Arc;

use super::CentroidTree;
use super::distances::Distances;
use crate::algebra::{Group, Length};
use crate::buffer::Buffer;
use crate::error::{Error, take_exactly};
pub use adds::{ContourAddOp, ContourAdds};
use strips::Strip;
pub use sums::{ContourSumOp, ContourSums};

/// The vertices of a forest, sorted by their distances of type `D` from each centroid.
///
/// It comes from [`CentroidTree::by_hops`] or [`CentroidTree::by_lengths`], and is what a
/// [`ContourSums`] or a [`ContourAdds`] is built on. It is a handle: cloning it is O(1).
#[derive(Clone)]
pub struct Contours<D = usize> {
    centroids: CentroidTree,
    tables: Arc<Tables<D>>,
}

struct Tables<D> {
    /// By place.
    levels: Buffer<Level>,
    /// The length of all strips together.
    cells: usize,
    /// The centroids above the average vertex, itself included.
    mean_height: usize,
    metric: Metric<D>,
}

/// All that a climb reads at one centroid.
#[derive(Clone, Copy, Default)]
struct Level {
    /// Where the strip from the centroid starts, and that from its parent.
    starts: [usize; 2],
    /// Their numbers of points.
    lens: [u32; 2],
    parent: u32,
    /// For a fork, the XOR of its two branches; otherwise 0.
    fork: u32,
}

impl Level {
    #[inline(always)]
    fn own(&self) -> Strip {
        Strip { start: self.starts[0], len: self.lens[0] as usize }
    }

    #[inline(always)]
    fn parents(&self) -> Strip {
        Strip { start: self.starts[1], len: self.lens[1] as usize }
    }
}

/// How a distance finds its point in a strip.
enum Metric<D> {
    /// It is the point itself; in a strip from the parent, which starts at 1, one more.
    Hops { distances: Distances<u32>, to_hops: fn(D) -> usize },
    /// By a binary search among `keys`, which has the distance of each cell.
    Lengths { distances: Distances<D>, keys: Buffer<D> },
}

impl CentroidTree {
    /// Sorts the vertices by their numbers of edges from each centroid.
    ///
    /// # Complexity
    /// O(n log n) time and memory.
    pub fn by_hops(&self) -> Contours {
        Contours { centroids: self.clone(), tables: Arc::new(build::by_hops(self)) }
    }

    /// Sorts the vertices by their distances from each centroid. `lengths` has one length for
    /// each edge, in the order of their numbers; it may be zero or negative.
    ///
    /// # Errors
    /// If there are too few lengths or too many, or if the length of a path does not fit in `D`
    /// or is not finite.
    ///
    /// # Complexity
    /// O(n log² n) time and O(n log n) memory.
    pub fn by_lengths<D: Length>(
        &self,
        lengths: impl IntoIterator<Item = D>,
    ) -> Result<Contours<D>, Error> {
        let tables = Arc::new(build::by_lengths(self, lengths)?);
        Ok(Contours { centroids: self.clone(), tables })
    }
}

impl<D: Length> Contours<D> {
    /// Returns the decomposition, in O(1).
    pub fn centroids(&self) -> &CentroidTree {
        &self.centroids
    }

    /// Returns the bytes that the tables hold on the heap beside the [`CentroidTree`], in O(1).
    pub fn memory_usage(&self) -> usize {
        self.tables.levels.memory_usage()
            + match &self.tables.metric {
                Metric::Hops { distances, .. } => distances.memory_usage(),
                Metric::Lengths { distances, keys } => {
                    distances.memory_usage() + keys.memory_usage()
                }
            }
    }

    #[inline(always)]
    #[track_caller]
    fn place(&self, vertex: usize) -> u32 {
        self.centroids.tables.place(vertex)
    }

    /// Puts one value for each vertex in the order of the places.
    fn arrange<G: Group>(
        &self,
        group: &G,
        values: impl IntoIterator<Item = G::Value>,
    ) -> Result<Buffer<G::Value>, Error> {
        let places = &self.centroids.tables.places;
        let mut arranged = Buffer::filled(places.len(), group.identity());
        take_exactly(values, places.len(), |vertex, value| {
            arranged[places[vertex] as usize] = value;
        })?;
        Ok(arranged)
    }
}

impl<D> fmt::Debug for Contours<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contours").field("len", &self.centroids.len()).finish_non_exhaustive()
    }
}
