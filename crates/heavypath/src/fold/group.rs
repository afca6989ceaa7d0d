//! Folds over a commutative group, with no walk over chains.

use std::sync::OnceLock;

use super::Layout;
use super::ops::{Write, Writes, no_range_updates, writes};
use super::reads::{Reads, debug, reads};
use crate::algebra::Group;
use crate::buffer::Buffer;
use crate::cpu::prefetch;
use crate::error::Error;
use crate::hld::{Pair, Span};
use crate::range::WideTree;

/// Folds paths and subtrees over a [`Group`], such as sums of integers, while single values
/// change.
///
/// A path is three look-ups of a fold from the root and one LCA, whatever the tree's shape. To
/// search along a path, use a [`PointFold`](crate::PointFold).
///
/// # Panics
/// Every method panics if a vertex is out of range, or a [`Site`](crate::Site) does not exist.
///
/// # Examples
/// ```
/// use heavypath::algebra::Sum;
/// use heavypath::{Forest, GroupFold, Hld, Op};
///
/// let hld = Hld::new(&Forest::from_edges(4, [(0, 1), (1, 2), (1, 3)])?);
/// let mut sums = GroupFold::new(hld.on_vertices(), Sum::new(), [1, 10, 100, 1000])?;
/// assert_eq!(sums.path(2, 3), Some(1110));
///
/// let mut answers = Vec::new();
/// sums.batch([Op::Combine(1, 5), Op::Subtree(1), Op::Path(0, 2)], |sum| answers.push(sum));
/// assert_eq!(answers, [Some(1115), Some(116)]);
/// # Ok::<(), heavypath::Error>(())
/// ```
#[derive(Clone)]
pub struct GroupFold<M: Group> {
    layout: Layout,
    group: M,
    values: Buffer<M::Value>,
    /// Point `p + 1` is the fold from the root down to position `p`; point 0 is the identity.
    from_root: OnceLock<WideTree<M::Value>>,
    /// Point `p` is the fold of all positions before `p`.
    prefixes: OnceLock<WideTree<M::Value>>,
}

impl<M: Group> GroupFold<M> {
    /// Stores `values`, one for each vertex or each edge of `layout`, in the order of their
    /// numbers.
    ///
    /// # Errors
    /// If there are too few values, or too many.
    ///
    /// # Complexity
    /// O(n) time and memory.
    pub fn new(
        layout: Layout,
        group: M,
        values: impl IntoIterator<Item = M::Value>,
    ) -> Result<Self, Error> {
        let values = layout.arrange(&group, values)?;
        let fold =
            Self { layout, group, values, from_root: OnceLock::new(), prefixes: OnceLock::new() };
        if fold.layout.paths {
            fold.root_paths();
        }
        if fold.layout.subtrees {
            fold.prefixes();
        }
        Ok(fold)
    }

    reads!(get: "O(1)", subtree: "O(log n)");
    writes!(and batch);

    #[inline(always)]
    fn root_paths(&self) -> &WideTree<M::Value> {
        self.from_root.get_or_init(|| {
            let (tables, group, values) = (self.layout.tables(), &self.group, &self.values[..]);
            WideTree::new(group, values.len() + 1, |points| {
                for (position, (value, parent)) in values.iter().zip(tables.parents()).enumerate() {
                    let above = (parent + 1) as usize;
                    points[position + 1] = group.combine(&points[above], value);
                }
            })
        })
    }

    #[inline(always)]
    fn prefixes(&self) -> &WideTree<M::Value> {
        self.prefixes.get_or_init(|| WideTree::of_prefixes(&self.group, &self.values))
    }
}

impl<M: Group> Reads for GroupFold<M> {
    type Monoid = M;

    #[inline(always)]
    fn layout(&self) -> &Layout {
        &self.layout
    }

    #[inline(always)]
    fn monoid(&self) -> &M {
        &self.group
    }

    #[inline(always)]
    fn value_at(&self, position: u32) -> M::Value {
        self.values[position as usize].clone()
    }

    #[inline(always)]
    fn locate(&self, from: Span, to: Span) -> Pair {
        self.layout.tables().join(from, to)
    }

    #[inline(always)]
    fn path_at(&self, path: Pair) -> Option<M::Value> {
        let (group, top) = (&self.group, usize::try_from(path.top).ok()?);
        let points = [path.from as usize + 1, path.to as usize + 1, top + 1];
        let [from, to, above] = self.root_paths().get(group, points);
        let above = group.inverse(&above);
        let rising = group.reverse(&group.combine(&from, &above));
        let edges = group.combine(&rising, &group.combine(&to, &above));
        Some(if self.layout.on_edges { edges } else { group.combine(&edges, &self.values[top]) })
    }

    #[inline(always)]
    fn subtree_at(&self, subtree: Span) -> M::Value {
        let start = (subtree.start + self.layout.skip()) as usize;
        self.prefixes().difference(&self.group, start, subtree.end as usize)
    }

    #[inline(always)]
    fn prepare_paths(&self, paths: &mut [Pair]) {
        let from_root = self.root_paths();
        self.layout.tables().join_all(paths, |path| path);
        for path in paths {
            for point in [path.from + 1, path.to + 1, (path.top + 1) as u32] {
                from_root.prefetch_point(point as usize);
            }
            if !self.layout.on_edges {
                prefetch(&self.values, path.top as usize);
            }
        }
    }

    #[inline(always)]
    fn prefetch_subtree(&self, subtree: Span) {
        self.prefixes().prefetch_point(subtree.start as usize);
        self.prefixes().prefetch_point(subtree.end as usize);
    }
}

impl<M: Group> Writes for GroupFold<M> {
    no_range_updates!();

    #[inline(always)]
    fn write_at(&mut self, subtree: Span, write: Write<M::Value>) {
        let (group, position) = (&self.group, subtree.start as usize);
        let value = &mut self.values[position];
        let delta = match write {
            Write::Set(new) => group.combine(&new, &group.inverse(value)),
            Write::Combine(delta) => delta,
            Write::CombineUpward(delta) => group.reverse(&delta),
        };
        *value = group.combine(value, &delta);
        if let Some(from_root) = self.from_root.get_mut() {
            from_root.add_between(group, position, subtree.end as usize, &delta);
        }
        if let Some(prefixes) = self.prefixes.get_mut() {
            prefixes.add_after(group, position, &delta);
        }
    }

    #[inline(always)]
    fn prefetch_writes(&self, subtrees: &[Span]) {
        for subtree in subtrees {
            prefetch(&self.values, subtree.start as usize);
            if let Some(from_root) = self.from_root.get() {
                from_root.prefetch_row(subtree.start as usize);
                from_root.prefetch_row(subtree.end as usize);
            }
            if let Some(prefixes) = self.prefixes.get() {
                prefixes.prefetch_row(subtree.start as usize);
            }
        }
    }
}

debug!(GroupFold<M: Group>);
