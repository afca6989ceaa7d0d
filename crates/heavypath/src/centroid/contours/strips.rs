//! Many short arrays, packed into one table, in which a point and a span have cells in common
//! exactly if the span holds the point, and then only one.
//!
//! A strip is its points, then a cell for each [`RADIX`] of them, and so on until a tier is short.
//! A point has one cell on each tier. A span has a few runs of cells, which are handled a whole
//! [`ROW`] at a time under a mask, so the table ends in one spare row. A fold over spans writes at
//! points and reads at spans; an addition to spans does the opposite.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use crate::algebra::Group;

pub(super) const ROW: usize = 8;
const RADIX: usize = 16;
/// The longest tier that has no other above it.
pub(super) const SHORT: usize = 2 * RADIX;

#[derive(Clone, Copy)]
pub(super) struct Strip {
    pub(super) start: usize,
    pub(super) len: usize,
}

impl Strip {
    #[inline(always)]
    pub(super) fn points(self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// The next tier, as a strip of its own.
    #[inline(always)]
    fn above(self) -> Self {
        Self { start: self.start + self.len, len: self.len.div_ceil(RADIX) }
    }

    /// One past the last cell of the last tier.
    #[inline(always)]
    pub(super) fn end(mut self) -> usize {
        while self.len > SHORT {
            self = self.above();
        }
        self.start + self.len
    }

    /// Computes the tiers from the points.
    #[inline(always)]
    pub(super) fn sum_up<G: Group>(mut self, group: &G, cells: &mut [G::Value]) {
        while self.len > SHORT {
            let (lower, upper) = cells.split_at_mut(self.above().start);
            for (sum, row) in upper.iter_mut().zip(lower[self.start..].chunks(RADIX)) {
                *sum = row.iter().fold(group.identity(), |sum, cell| group.combine(&sum, cell));
            }
            self = self.above();
        }
    }

    /// Visits the cells of `point`.
    #[inline(always)]
    pub(super) fn for_each_cell(mut self, mut point: usize, mut visit: impl FnMut(usize)) {
        visit(self.start + point);
        while self.len > SHORT {
            (self, point) = (self.above(), point / RADIX);
            visit(self.start + point);
        }
    }

    /// Visits the cells of `span` as rows: the first cell, and how many from there on count.
    #[inline(always)]
    pub(super) fn for_each_row(mut self, span: Range<usize>, mut visit: impl FnMut(usize, usize)) {
        let Range { mut start, mut end } = span;
        while end - start > SHORT {
            let (low, high) = (start.div_ceil(RADIX), end / RADIX);
            for (from, to) in [(start, low * RADIX), (high * RADIX, end)] {
                let middle = to.min(from + ROW);
                visit(self.start + from, middle - from);
                visit(self.start + middle, to - middle);
            }
            (self, start, end) = (self.above(), low, high);
        }
        loop {
            visit(self.start + start, end - start);
            start += ROW;
            if start >= end {
                return;
            }
        }
    }
}

/// Combines each of the first `count` cells of `row` with its own `value`.
#[inline(always)]
pub(super) fn combine_row<G: Group>(
    group: &G,
    row: &mut [G::Value; ROW],
    count: usize,
    value: impl Fn(usize) -> G::Value,
) {
    for (column, cell) in row.iter_mut().enumerate() {
        let inside = (column as i64) < count as i64;
        if inside || !std::mem::needs_drop::<G::Value>() {
            *cell = group.combine(cell, &select(inside, value(column), group.identity()));
        }
    }
}
