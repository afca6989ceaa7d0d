//! A sparse table, used over blocks so that its memory stays linear in the array's length.

use crate::buffer::Buffer;
use crate::cpu::prefetch;

/// Row `k` holds the best of each `2^k` consecutive values.
#[derive(Clone)]
pub(crate) struct SparseTable<T> {
    cells: Buffer<T>,
    width: usize,
    /// Where the row for the longest run that a `usize` can count would start.
    last_row: usize,
}

impl<T: Copy> SparseTable<T> {
    #[inline(always)]
    pub(crate) fn new(values: &[T], best: impl Fn(T, T) -> T) -> Self {
        let width = values.len();
        let last_row = (usize::BITS as usize - 1) * width;
        let Some(&filler) = values.first() else {
            return Self { cells: Buffer::default(), width, last_row };
        };
        let rows = width.ilog2() as usize + 1;
        let mut cells = Buffer::filled(rows * width, filler);
        cells[..width].copy_from_slice(values);
        for row in 1..rows {
            let (done, next) = cells.split_at_mut(row * width);
            let above = &done[(row - 1) * width..];
            for (cell, (&a, &b)) in next.iter_mut().zip(above.iter().zip(&above[1 << (row - 1)..]))
            {
                *cell = best(a, b);
            }
        }
        Self { cells, width, last_row }
    }

    #[inline(always)]
    pub(crate) fn value(&self, index: usize) -> T {
        self.cells[index]
    }

    #[inline(always)]
    fn places(&self, start: usize, end: usize) -> [usize; 2] {
        // Written with `ilog2`, this becomes an instruction that is slow on AMD processors.
        let zeros = (end - start).leading_zeros();
        let row = self.last_row - zeros as usize * self.width;
        [row + start, row + end - (1usize << (usize::BITS - 1)).wrapping_shr(zeros)]
    }

    /// The best of two runs that together cover `start..end`, which is not empty.
    #[inline(always)]
    pub(crate) fn covers(&self, start: usize, end: usize) -> [T; 2] {
        let [first, second] = self.places(start, end);
        [self.cells[first], self.cells[second]]
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, start: usize, end: usize) {
        for place in self.places(start, end) {
            prefetch(&self.cells, place);
        }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.cells.memory_usage()
    }
}
