//! Range sums with point updates, for groups.

use std::fmt;
use std::ops::RangeBounds;

use super::{WideTree, collect, resolve};
use crate::algebra::Group;
use crate::cpu::tuned;
use crate::error::checked;

/// Folds ranges of an array over a [`Group`] while single values change.
///
/// It does the job of a Fenwick tree, with a quarter as many steps.
///
/// # Examples
/// ```
/// use heavypath::algebra::Sum;
///
/// let mut sums = heavypath::range::PrefixSums::new(Sum::new(), [3, 1, 4, 1]);
/// sums.combine(2, 10);
/// assert_eq!(sums.fold(1..3), 15);
/// ```
#[derive(Clone)]
pub struct PrefixSums<G: Group> {
    group: G,
    /// Point `k` is the fold of the first `k` values.
    prefixes: WideTree<G::Value>,
    len: usize,
}

impl<V: Clone> WideTree<V> {
    /// Turns a new tree with `len` values at the points from 1 on into one with the fold of the
    /// first `k` values at point `k`.
    pub(crate) fn into_prefixes<G: Group<Value = V>>(mut self, group: &G, len: usize) -> Self {
        let mut sum = group.identity();
        for point in &mut self.points_mut()[1..=len] {
            sum = group.combine(&sum, point);
            *point = sum.clone();
        }
        self
    }

    /// The value of `end` less that of `start`.
    #[inline(always)]
    pub(crate) fn difference<G: Group<Value = V>>(&self, group: &G, start: usize, end: usize) -> V {
        let [start, end] = self.get(group, [start, end]);
        group.combine(&end, &group.inverse(&start))
    }
}

impl<G: Group> PrefixSums<G> {
    /// Stores `values`, in O(n) time and memory.
    #[track_caller]
    pub fn new(group: G, values: impl IntoIterator<Item = G::Value>) -> Self {
        let values = collect(values);
        let (len, mut tree) = (values.len(), WideTree::new(&group, values.len() + 1));
        tree.points_mut()[1..=len].clone_from_slice(&values);
        Self { prefixes: tree.into_prefixes(&group, len), len, group }
    }

    /// Returns the number of values, in O(1).
    pub fn len(&self) -> usize {
        self.len
    }

    /// Returns whether there are no values, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns the value at `index`, in O(log n).
    #[track_caller]
    pub fn get(&self, index: usize) -> G::Value {
        checked("index", index, self.len);
        self.fold(index..=index)
    }

    /// Replaces the value at `index`, in O(log n).
    #[track_caller]
    pub fn set(&mut self, index: usize, value: G::Value) {
        self.combine(index, self.group.combine(&value, &self.group.inverse(&self.get(index))));
    }

    /// Combines the value at `index` with `value`, which for a sum adds it, in O(log n).
    #[inline]
    #[track_caller]
    pub fn combine(&mut self, index: usize, value: G::Value) {
        checked("index", index, self.len);
        tuned(
            #[inline(always)]
            || self.prefixes.add_after(&self.group, index, &value),
        );
    }

    /// Returns the fold of `range`, in O(log n).
    #[inline]
    #[track_caller]
    pub fn fold(&self, range: impl RangeBounds<usize>) -> G::Value {
        let range = resolve(range, self.len);
        if range.start == 0 {
            let [prefix] = self.prefixes.get(&self.group, [range.end]);
            return prefix;
        }
        self.prefixes.difference(&self.group, range.start, range.end)
    }
}

impl<G: Group> fmt::Debug for PrefixSums<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrefixSums").field("len", &self.len).finish_non_exhaustive()
    }
}
