//! Values on the vertices in a range of distances from a given one.
//!
//! Each centroid has two strips, with one cell for each distance: one for its component as seen
//! from itself, and one for the same vertices as seen from its parent. The vertices that a
//! vertex reaches through a centroid are those of the centroid's first strip, less those of the
//! second strip of its own branch.

mod adds;
mod build;
mod strips;
mod sums;

use std::fmt;
use std::ops::{Bound, Range, RangeBounds};
use std::sync::Arc;

use super::CentroidTree;
use super::distances::{Distances, sum_is};
use crate::algebra::{Bounded, Group, Number};
use crate::batch::STAGE;
use crate::buffer::Buffer;
use crate::cpu::{prefetch, tuned};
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
    metric: Metric<D>,
}

/// All that a climb reads at one centroid.
#[derive(Clone, Copy, Default)]
struct Level {
    start: usize,
    /// The points of the strip from the centroid, and of that from its parent.
    lens: [u32; 2],
    parent: u32,
}

impl Level {
    #[inline(always)]
    fn own(&self) -> Strip {
        Strip { start: self.start, len: self.lens[0] as usize }
    }

    #[inline(always)]
    fn parents(&self) -> Strip {
        Strip { start: self.own().end(), len: self.lens[1] as usize }
    }
}

/// How a distance finds its point in a strip.
enum Metric<D> {
    /// It is the point itself; in a strip from the parent, which starts at 1, one more.
    Hops { distances: Distances<u32>, to_hops: fn(D) -> usize },
    /// By a binary search among `keys`, which has the distance of each cell.
    Lengths { distances: Distances<D>, keys: Buffer<D> },
}

/// The ends of a range of distances.
type Ends<D> = [Bound<D>; 2];

#[inline(always)]
fn ends<D: Copy>(range: &impl RangeBounds<D>) -> Ends<D> {
    [range.start_bound().cloned(), range.end_bound().cloned()]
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
    pub fn by_lengths<D: Number + Bounded>(
        &self,
        lengths: impl IntoIterator<Item = D>,
    ) -> Result<Contours<D>, Error> {
        let tables = Arc::new(build::by_lengths(self, lengths)?);
        Ok(Contours { centroids: self.clone(), tables })
    }
}

impl<D: Number + Bounded> Contours<D> {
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

    /// Visits each strip that holds `place`, with the distance of `place` from its centroid, and
    /// whether it is a strip from the parent, which counts against.
    #[inline(always)]
    fn climb<T: Copy>(&self, place: u32, row: &[T], mut visit: impl FnMut(Strip, T, bool)) {
        let (levels, Some((&own, above))) = (&self.tables.levels[..], row.split_last()) else {
            return;
        };
        let mut level = levels[place as usize];
        visit(level.own(), own, false);
        for &distance in above.iter().rev() {
            visit(level.parents(), distance, true);
            level = levels[level.parent as usize];
            visit(level.own(), distance, false);
        }
    }

    /// Visits the point of `place` in each strip, and says whether the strip counts against.
    #[inline(always)]
    fn for_each_point(&self, place: u32, mut visit: impl FnMut(Strip, usize, bool)) {
        match &self.tables.metric {
            Metric::Hops { distances, .. } => self.climb(
                place,
                distances.row(place),
                #[inline(always)]
                |strip, hops, against| visit(strip, hops as usize - usize::from(against), against),
            ),
            Metric::Lengths { distances, keys } => self.climb(
                place,
                distances.row(place),
                #[inline(always)]
                |strip, distance, against| {
                    visit(strip, keys[strip.points()].partition_point(|&k| k < distance), against);
                },
            ),
        }
    }

    /// Visits the points of each strip whose distance from `place` lies between `ends`, if there
    /// are any, and says whether the strip counts against.
    #[inline(always)]
    fn for_each_span(
        &self,
        place: u32,
        ends: Ends<D>,
        mut visit: impl FnMut(Strip, Range<usize>, bool),
    ) {
        // Each end becomes a cut: the distances before it are those below a bound, or up to it.
        let cuts = [(ends[0], false), (ends[1], true)].map(|(end, last)| match end {
            Bound::Included(bound) => (bound, last),
            Bound::Excluded(bound) => (bound, !last),
            Bound::Unbounded if last => (D::GREATEST, true),
            Bound::Unbounded => (D::LEAST, false),
        });
        match &self.tables.metric {
            Metric::Hops { distances, to_hops } => {
                let cuts = cuts.map(|(bound, up_to)| to_hops(bound).saturating_add(up_to.into()));
                self.climb(
                    place,
                    distances.row(place),
                    #[inline(always)]
                    |strip, hops, against| {
                        let first = hops as usize + usize::from(against);
                        let start = cuts[0].saturating_sub(first);
                        let end = cuts[1].saturating_sub(first).min(strip.len);
                        if start < end {
                            visit(strip, start..end, against);
                        }
                    },
                );
            }
            Metric::Lengths { distances, keys } => self.climb(
                place,
                distances.row(place),
                #[inline(always)]
                |strip, distance, against| {
                    let [start, end] = cuts.map(|(bound, up_to)| {
                        let before = |sum: D| (sum < bound) | up_to & (sum == bound);
                        keys[strip.points()].partition_point(|&key| sum_is(distance, key, before))
                    });
                    if start < end {
                        visit(strip, start..end, against);
                    }
                },
            ),
        }
    }

    /// Turns the vertex of each slot into its place, and prefetches its row and the lowest strips
    /// above it in `cells`. The higher ones are few, and stay cached.
    #[inline(always)]
    fn locate<V, S>(&self, cells: &[V], slots: &mut [(u32, S)]) {
        let (levels, metric) = (&self.tables.levels[..], &self.tables.metric);
        let mut above = [0; STAGE];
        for ((slot, _), above) in slots.iter_mut().zip(&mut above) {
            *slot = self.centroids.tables.places[*slot as usize];
            *above = *slot;
            prefetch(levels, *slot as usize);
            match metric {
                Metric::Hops { distances, .. } => distances.prefetch_start(*slot),
                Metric::Lengths { distances, .. } => distances.prefetch_start(*slot),
            }
        }
        for round in 0..4 {
            for above in &mut above[..slots.len()] {
                match metric {
                    _ if round > 0 => {}
                    Metric::Hops { distances, .. } => distances.prefetch_row(*above),
                    Metric::Lengths { distances, .. } => distances.prefetch_row(*above),
                }
                let level = &levels[*above as usize];
                prefetch(cells, level.start);
                prefetch(cells, level.start + strips::WIDTH);
                // A parent has the smaller place, and a root stays where it is.
                *above = level.parent.min(*above);
                prefetch(levels, *above as usize);
            }
        }
    }

    /// Runs `ops` on `cells` in order, a stage at a time. `apply` is given the place of the
    /// operation's `vertex`.
    #[inline(always)]
    fn run<V, O>(
        &self,
        cells: &mut [V],
        ops: impl IntoIterator<Item = O>,
        vertex: impl Fn(&O) -> usize,
        mut apply: impl FnMut(&mut [V], u32, O),
    ) {
        let (mut ops, mut stage) = (ops.into_iter(), Vec::with_capacity(STAGE));
        tuned(
            #[inline(always)]
            move || loop {
                while stage.len() < STAGE {
                    let Some(op) = ops.next() else { break };
                    stage.push((self.centroids.tables.admit(vertex(&op)), op));
                }
                let last = stage.len() < STAGE;
                self.locate(cells, &mut stage);
                for (place, op) in stage.drain(..) {
                    apply(cells, place, op);
                }
                if last {
                    return;
                }
            },
        );
    }
}

impl<D> fmt::Debug for Contours<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contours").field("len", &self.centroids.len()).finish_non_exhaustive()
    }
}
