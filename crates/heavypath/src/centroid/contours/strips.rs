//! Many short arrays with point additions and prefix sums, packed into one table.
//!
//! A strip is its points, then the sums of each [`WIDTH`] of them, and so on until a tier fits in
//! one row. An addition changes one cell a tier. A prefix is part of one row a tier, which is
//! read whole and masked, so the table ends in one spare row.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use crate::algebra::Group;

pub(super) const WIDTH: usize = 8;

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
    fn above(self) -> Option<Self> {
        let above = Self { start: self.start + self.len, len: self.len.div_ceil(WIDTH) };
        (self.len > WIDTH).then_some(above)
    }

    /// One past the last cell of the last tier.
    #[inline(always)]
    pub(super) fn end(mut self) -> usize {
        while let Some(above) = self.above() {
            self = above;
        }
        self.start + self.len
    }

    /// Computes the tiers from the points.
    #[inline(always)]
    pub(super) fn sum_up<G: Group>(mut self, group: &G, cells: &mut [G::Value]) {
        while let Some(above) = self.above() {
            let (lower, upper) = cells.split_at_mut(above.start);
            for (sum, row) in upper.iter_mut().zip(lower[self.start..].chunks(WIDTH)) {
                *sum = row.iter().fold(group.identity(), |sum, cell| group.combine(&sum, cell));
            }
            self = above;
        }
    }

    #[inline(always)]
    pub(super) fn add<G: Group>(
        mut self,
        group: &G,
        cells: &mut [G::Value],
        mut point: usize,
        delta: &G::Value,
    ) {
        loop {
            let cell = &mut cells[self.start + point];
            *cell = group.combine(cell, delta);
            let Some(above) = self.above() else { return };
            (self, point) = (above, point / WIDTH);
        }
    }
}

/// A sum of prefixes, kept in as many parts as a row has so that it stays in vector registers.
pub(super) struct Total<'a, G: Group> {
    group: &'a G,
    cells: &'a [G::Value],
    lanes: [G::Value; WIDTH],
}

impl<'a, G: Group> Total<'a, G> {
    #[inline(always)]
    pub(super) fn new(group: &'a G, cells: &'a [G::Value]) -> Self {
        Self { group, cells, lanes: std::array::from_fn(|_| group.identity()) }
    }

    /// Adds the first `count` cells from `start`, or takes them away.
    #[inline(always)]
    fn row(&mut self, start: usize, count: usize, negated: bool) {
        let (group, row) = (self.group, &self.cells[start..start + WIDTH]);
        for (column, (lane, cell)) in (0..WIDTH as i64).zip(self.lanes.iter_mut().zip(row)) {
            let inside = column < count as i64;
            if !std::mem::needs_drop::<G::Value>() || inside {
                let masked = select(inside, cell.clone(), group.identity());
                *lane = group.combine(lane, &if negated { group.inverse(&masked) } else { masked });
            }
        }
    }

    /// Adds the first `count` points of `strip`, or takes them away.
    #[inline(always)]
    pub(super) fn prefix(&mut self, mut strip: Strip, mut count: usize, negated: bool) {
        while let Some(above) = strip.above() {
            self.row(strip.start + count - count % WIDTH, count % WIDTH, negated);
            (strip, count) = (above, count / WIDTH);
        }
        self.row(strip.start, count, negated);
    }

    /// Adds the points `span` of `strip`, or takes them away.
    #[inline(always)]
    pub(super) fn span(&mut self, mut strip: Strip, span: Range<usize>, negated: bool) {
        let Range { mut start, mut end } = span;
        while let Some(above) = strip.above() {
            self.row(strip.start + end - end % WIDTH, end % WIDTH, negated);
            self.row(strip.start + start - start % WIDTH, start % WIDTH, !negated);
            (strip, start, end) = (above, start / WIDTH, end / WIDTH);
        }
        self.row(strip.start + start, end - start, negated);
    }

    #[inline(always)]
    pub(super) fn finish(self) -> G::Value {
        self.lanes.iter().fold(self.group.identity(), |sum, lane| self.group.combine(&sum, lane))
    }
}
