//! A multiset of distances that counts those up to a bound: a B-tree with running totals.
//!
//! A key stays when its count falls to zero. Its keys are distances to one component's vertices,
//! so that bounds the tree's size all the same, and no node is ever merged.

const WIDTH: usize = 64;

/// A node, and with it the tree below.
#[derive(Clone)]
pub(super) struct Tally<D> {
    /// Rising. In an inner node, the least key of each child; the first is never read.
    keys: Vec<D>,
    /// The count of each key or child, plus all before it.
    totals: Vec<u32>,
    /// Empty in a leaf.
    children: Vec<Self>,
}

impl<D: Copy + PartialOrd> Tally<D> {
    const EMPTY: Self = Self { keys: Vec::new(), totals: Vec::new(), children: Vec::new() };

    pub(super) fn of_sorted(keys: &[D]) -> Self {
        let runs = keys.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32));
        let runs: Vec<_> = runs.collect();
        let mut level: Vec<Self> =
            runs.chunks(WIDTH).map(|runs| Self::of_counts(runs.iter().copied())).collect();
        while level.len() > 1 {
            let (groups, mut below) = (level.len().div_ceil(WIDTH), level.into_iter());
            level =
                (0..groups).map(|_| Self::above(below.by_ref().take(WIDTH).collect())).collect();
        }
        level.pop().unwrap_or(Self::EMPTY)
    }

    fn of_counts(counts: impl ExactSizeIterator<Item = (D, u32)>) -> Self {
        let (mut node, mut total) = (Self::EMPTY, 0);
        node.keys.reserve_exact(counts.len());
        node.totals.reserve_exact(counts.len());
        for (key, count) in counts {
            total += count;
            node.keys.push(key);
            node.totals.push(total);
        }
        node
    }

    fn above(children: Vec<Self>) -> Self {
        let node = Self::of_counts(children.iter().map(|child| (child.keys[0], child.total())));
        Self { children, ..node }
    }

    #[inline(always)]
    fn before(&self, index: usize) -> u32 {
        index.checked_sub(1).map_or(0, |last| self.totals[last])
    }

    fn total(&self) -> u32 {
        self.before(self.totals.len())
    }

    /// Counts the keys that are `near`. Those must come before all that are not.
    #[inline]
    pub(super) fn count(&self, near: impl Fn(D) -> bool) -> usize {
        let (mut node, mut count) = (self, 0);
        while !node.children.is_empty() {
            let index = node.keys[1..].partition_point(|&key| near(key));
            count += node.before(index);
            node = &node.children[index];
        }
        (count + node.before(node.keys.partition_point(|&key| near(key)))) as usize
    }

    pub(super) fn add(&mut self, key: D, change: i32) {
        if let Some(upper) = self.add_below(key, change) {
            *self = Self::above(vec![std::mem::replace(self, Self::EMPTY), upper]);
        }
    }

    /// Returns the upper half of the node if it had to split.
    fn add_below(&mut self, key: D, change: i32) -> Option<Self> {
        let index;
        if self.children.is_empty() {
            index = self.keys.partition_point(|&other| other < key);
            if self.keys.get(index) != Some(&key) {
                self.keys.insert(index, key);
                self.totals.insert(index, self.before(index));
            }
        } else {
            let child = self.keys[1..].partition_point(|&other| other <= key);
            let upper = self.children[child].add_below(key, change);
            index = child + usize::from(upper.is_some());
            if let Some(upper) = upper {
                self.keys.insert(index, upper.keys[0]);
                self.totals.insert(child, self.before(child) + self.children[child].total());
                self.children.insert(index, upper);
            }
        }
        self.totals[index..]
            .iter_mut()
            .for_each(|total| *total = total.wrapping_add_signed(change));
        (self.keys.len() > WIDTH).then(|| self.split())
    }

    #[cold]
    fn split(&mut self) -> Self {
        let (half, lower) = (WIDTH / 2, self.before(WIDTH / 2));
        Self {
            keys: self.keys.split_off(half),
            totals: self.totals.drain(half..).map(|total| total - lower).collect(),
            children: self.children.split_off(half.min(self.children.len())),
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.keys.capacity() * size_of::<D>()
            + self.totals.capacity() * size_of::<u32>()
            + self.children.capacity() * size_of::<Self>()
            + self.children.iter().map(Self::memory_usage).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_stay_right_through_splits_on_three_levels() {
        const KEYS: usize = 10_007;
        for start in [0, 5000] {
            let mut counts = vec![0; KEYS];
            let first: Vec<usize> = (0..start).flat_map(|k| [k + 100; 2]).collect();
            first.iter().for_each(|&key| counts[key] += 1);
            let mut tally = Tally::of_sorted(&first);
            for step in 0..3 * KEYS {
                let key = step * 7919 % KEYS;
                let change = if counts[key] > 0 && step % 3 == 0 { -1 } else { 1 };
                counts[key] += change;
                tally.add(key, change);
                if step % 53 == 0 {
                    let bound = step * 31 % KEYS;
                    let expected: i32 = counts[..bound].iter().sum();
                    assert_eq!(tally.count(|key| key < bound), expected as usize);
                }
            }
            assert!(!tally.children[0].children.is_empty());
        }
    }
}
