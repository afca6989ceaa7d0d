//! Checks that let a caller refuse a whole batch of updates before it makes the first.

use super::Tree;
use crate::{Result, Target};

impl Tree {
    /// Returns how many numbers `target` covers, in O(1).
    ///
    /// # Errors
    /// If its path or edge does not exist, as [`update`](Self::update) would find.
    pub fn target_len(&self, target: Target) -> Result<usize> {
        self.count(self.place(target)?)
    }
}
