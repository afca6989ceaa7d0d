//! Float distances for batches that are much larger than the tree.
//!
//! For positions `left < right` in preorder, the LCA is the smallest position of a parent over
//! `left + 1..=right`. Each vertex's one record holds its distance from the root and that minimum
//! to both ends of its block, so a pair reads two records and a few small tables.

use crate::column::Unit;
use crate::{Number, Result, Tree, check_count};
use heavypath::Hld;
use heavypath_io::{Scale, Units};
use std::hint::select_unpredictable as select;

const BLOCK: usize = 32;
const STAGE: usize = 256;

/// The distances of a tree as it was at one moment. See [`Tree::distance_table`].
pub struct DistanceTable {
    tables: Width,
    scale: Scale,
}

enum Width {
    Narrow(Tables<i64>),
    Wide(Tables<i128>),
}

#[derive(Clone, Copy)]
struct Record<T> {
    sum: T,
    position: u32,
    /// The smallest parent in the block up to this position, and after it.
    up_to: i32,
    after: i32,
}

/// The positions of a pair in order, and the smallest parent between them in their own blocks.
#[derive(Clone, Copy, Default)]
struct Span {
    from: u32,
    to: u32,
    ends: i32,
}

struct Tables<T> {
    /// By vertex.
    records: Vec<Record<T>>,
    /// By position: the distance from the root, and the parent's position or -1.
    sums: Vec<T>,
    parents: Vec<i32>,
    /// Row `k` holds the smallest parent of each `2^k` blocks in a row.
    rows: Vec<Vec<i32>>,
}

fn least(parents: &[i32]) -> i32 {
    parents.iter().copied().fold(i32::MAX, i32::min)
}

impl<T: Unit> Tables<T> {
    fn new(hld: &Hld, weights: &[T]) -> Self {
        let len = hld.len();
        let mut records = vec![Record { sum: T::ZERO, position: 0, up_to: 0, after: 0 }; len];
        let (mut sums, mut parents) = (Vec::with_capacity(len), Vec::with_capacity(len));
        for vertex in (0..len).map(|position| hld.vertex_at(position)) {
            let parent = hld.parent(vertex).map(|parent| hld.position(parent));
            sums.push(parent.map_or(T::ZERO, |parent| sums[parent] + weights[vertex]));
            parents.push(parent.map_or(-1, |parent| parent as i32));
        }
        for (block, start) in parents.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            let mut afters = [i32::MAX; BLOCK];
            (1..block.len()).rev().for_each(|at| afters[at - 1] = afters[at].min(block[at]));
            let mut up_to = i32::MAX;
            for ((&parent, after), position) in block.iter().zip(afters).zip(start..) {
                up_to = up_to.min(parent);
                records[hld.vertex_at(position)] =
                    Record { sum: sums[position], position: position as u32, up_to, after };
            }
        }
        let mut rows: Vec<Vec<i32>> = vec![parents.chunks(BLOCK).map(least).collect()];
        while let Some(later) = rows[rows.len() - 1].get(1 << (rows.len() - 1)..) {
            rows.push(rows[rows.len() - 1].iter().zip(later).map(|(&a, &b)| a.min(b)).collect());
        }
        Self { records, sums, parents, rows }
    }

    /// Returns the position of the LCA, or -1.
    #[inline]
    fn top(&self, &Span { from, to, ends }: &Span) -> i32 {
        let (from, to) = (from as usize, to as usize);
        let (start, end) = (from / BLOCK + 1, to / BLOCK);
        if start < end {
            // A float's exponent is the logarithm, without the bit scan that is slow on AMD.
            let level = (((end - start) as i32 as f64).to_bits() >> 52) as usize - 1023;
            let row = &self.rows[level];
            ends.min(row[start]).min(row[end - (1 << level)])
        } else if start == end {
            ends
        } else {
            least(&self.parents[from + 1..=to]).min(from as i32)
        }
    }

    /// Fills `out`, and returns the first vertex out of range if there is one. Each loop is short,
    /// so that the reads of many pairs overlap.
    #[inline]
    fn fill(&self, pairs: &[(u32, u32)], out: &mut [f64], float: impl Fn(T) -> f64) -> Option<u32> {
        let (mut spans, mut both) = ([Span::default(); STAGE], [T::ZERO; STAGE]);
        let (mut tops, records) = ([0; STAGE], &self.records[..]);
        for (out, pairs) in out.chunks_mut(STAGE).zip(pairs.chunks(STAGE)) {
            for ((span, both), &(a, b)) in spans.iter_mut().zip(&mut both).zip(pairs) {
                let (Some(a), Some(b)) = (records.get(a as usize), records.get(b as usize)) else {
                    return Some(a.max(b));
                };
                let (left, right) = select(a.position < b.position, (a, b), (b, a));
                let ends = left.after.min(right.up_to);
                *span = Span { from: left.position, to: right.position, ends };
                *both = a.sum + b.sum;
            }
            tops.iter_mut()
                .zip(&spans[..pairs.len()])
                .for_each(|(top, span)| *top = self.top(span));
            for ((out, &top), &both) in out.iter_mut().zip(&tops).zip(&both) {
                let above = self.sums.get(top as usize);
                *out = above.map_or(f64::NAN, |&above| float(both - above - above));
            }
        }
        None
    }
}

impl Tree {
    /// Prepares float distances by the present weights, in O(n) time and about 40 bytes a vertex.
    /// That pays off from some eight pairs a vertex on, and sooner once a weight has changed.
    ///
    /// ```
    /// use heavypath_engine::Tree;
    /// use heavypath_io::{Monitor, NO_PARENT};
    ///
    /// let tree = Tree::from_parents(&[NO_PARENT, 0, 0], None, None, &Monitor::default())?;
    /// let mut distances = [0.0; 2];
    /// tree.distance_table().floats(&[(1, 2), (0, 1)], &mut distances)?;
    /// assert_eq!(distances, [2.0, 1.0]);
    /// # Ok::<(), heavypath_engine::Error>(())
    /// ```
    pub fn distance_table(&self) -> DistanceTable {
        let weights = self.weights();
        let tables = match &weights.units {
            Units::Narrow(units) => Width::Narrow(Tables::new(&self.hld, units)),
            Units::Wide(units) => Width::Wide(Tables::new(&self.hld, units)),
        };
        DistanceTable { tables, scale: weights.scale }
    }
}

impl DistanceTable {
    /// Writes the distance of each pair to `out`, as [`Number::to_f64`] gives it, or NaN for none.
    ///
    /// # Errors
    /// If a vertex is out of range, or there is not one place for each pair.
    pub fn floats(&self, pairs: &[(u32, u32)], out: &mut [f64]) -> Result<()> {
        check_count(out.len(), "places", pairs.len(), "pairs")?;
        let (scale, one) = (self.scale, self.scale.units_in_one());
        let (wrong, len) = match &self.tables {
            Width::Narrow(tables) => {
                (tables.fill(pairs, out, |units| units as f64 / one), tables.sums.len())
            }
            Width::Wide(tables) => {
                let float = |units| Number { units, scale }.to_f64();
                (tables.fill(pairs, out, float), tables.sums.len())
            }
        };
        wrong.map_or(Ok(()), |vertex| crate::checked(vertex, len).map(drop))
    }
}

impl std::fmt::Debug for DistanceTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistanceTable").field("scale", &self.scale).finish_non_exhaustive()
    }
}
