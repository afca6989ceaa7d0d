//! Marks, and the questions about them.
//!
//! Distances are by the present weights, negative ones too. Of two vertices at the same distance,
//! the one with the smaller number is taken.

use super::Tree;
use crate::marks::Seek;
use crate::{Number, Result};
use heavypath_io::Rounding;

impl Tree {
    /// Marks `vertices`.
    pub fn mark(&mut self, vertices: &[u32]) -> Result<()> {
        self.check_all(vertices).map(|()| self.marks.set(vertices, true))
    }

    /// Takes the marks of `vertices` away.
    pub fn unmark(&mut self, vertices: &[u32]) -> Result<()> {
        self.check_all(vertices).map(|()| self.marks.set(vertices, false))
    }

    /// Returns the marked vertices in rising order, in O(n).
    pub fn marked(&self) -> Vec<u32> {
        self.marks.iter().map(|vertex| vertex as u32).collect()
    }

    /// Returns the first marked vertex on the way from `a` to `b`, in O(log n).
    pub fn first_marked(&self, a: u32, b: u32) -> Result<Option<u32>> {
        Ok(super::shape::vertex(self.marks.first_on_path(self.index(a)?, self.index(b)?)))
    }

    fn seek(&self, seek: Seek, a: u32) -> Result<Option<(u32, Number)>> {
        let found = self.marks.seek(seek, self.index(a)?, &self.weights);
        Ok(found.map(|(vertex, units)| (vertex, self.weights.number(units))))
    }

    /// Returns the closest marked vertex and its distance; of several, the one with the smallest
    /// number. With negative weights it need not be `a`, even if that is marked.
    pub fn nearest(&self, a: u32) -> Result<Option<(u32, Number)>> {
        self.seek(Seek::Nearest, a)
    }

    /// Like [`nearest`](Self::nearest), leaving `a` itself out.
    pub fn nearest_other(&self, a: u32) -> Result<Option<(u32, Number)>> {
        self.seek(Seek::NearestOther, a)
    }

    /// Returns the farthest marked vertex and its distance; of several, the one with the smallest
    /// number.
    pub fn farthest(&self, a: u32) -> Result<Option<(u32, Number)>> {
        self.seek(Seek::Farthest, a)
    }

    /// Returns the largest distance between two marked vertices of one tree. A vertex may pair
    /// with itself.
    pub fn diameter(&self) -> Option<Number> {
        self.marks.diameter(&self.weights).map(|units| self.weights.number(units))
    }

    /// Returns the marked vertices at a distance of at most `limit`, closest first.
    pub fn within(&self, a: u32, limit: Number) -> Result<Vec<u32>> {
        let limit = limit.threshold_at(self.weights.scale(), Rounding::Down);
        Ok(self.marks.within(self.index(a)?, limit, &self.weights))
    }

    /// Returns the number of marked vertices at a distance of at most `limit`.
    pub fn count_within(&self, a: u32, limit: Number) -> Result<usize> {
        let limit = limit.threshold_at(self.weights.scale(), Rounding::Down);
        Ok(self.marks.count_within(self.index(a)?, limit, &self.weights))
    }
}
