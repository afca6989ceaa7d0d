//! The heavy-light decomposition, and the questions that need no values.

mod batches;
mod build;
mod chains;
mod compress;
mod edges;
mod lca;
mod paths;

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::buffer::Buffer;
use crate::error::checked;
use crate::forest::{Edges, Forest};
use crate::range::SparseTable;

pub(crate) use batches::Pair;
pub use chains::{Chain, HeavyRule};
pub use compress::CompressedTree;
pub use edges::Site;
pub(crate) use paths::MAX_CHAINS;
pub use paths::PathRange;

/// The heavy-light decomposition of a [`Forest`], with an index for lowest common ancestors.
///
/// The *heavy child* of a vertex is one with the largest subtree, and heavy children link up
/// into *chains*. Each vertex has a *position*: its place in a preorder that visits the heavy
/// child first. Every chain and every subtree is then one range of positions, and every path is
/// O(log n) ranges.
///
/// An `Hld` is a handle: cloning it is O(1), and the structures built on it share its tables
/// without borrowing it.
///
/// # Panics
/// Every method panics if a vertex, an edge or a position is out of range.
///
/// # Examples
/// ```
/// use heavypath::{Forest, Hld};
///
/// //     0
/// //    / \
/// //   1   4
/// //  / \
/// // 2   3
/// let hld = Hld::new(&Forest::from_edges(5, [(0, 1), (1, 2), (1, 3), (0, 4)])?);
/// assert_eq!(hld.lca(2, 3), Some(1));
/// assert_eq!(hld.hops(2, 4), Some(3));
/// assert_eq!(hld.kth(2, 4, 2), Some(0));
/// assert_eq!(hld.heavy_child(0), Some(1));
/// # Ok::<(), heavypath::Error>(())
/// ```
#[derive(Clone)]
pub struct Hld {
    pub(crate) tables: Arc<Tables>,
}

/// The tables of an [`Hld`]. Their methods take and return positions.
pub(crate) struct Tables {
    /// By vertex.
    pub(crate) spans: Buffer<Span>,
    /// By position.
    pub(crate) links: Buffer<Link>,
    /// The vertex at each position.
    pub(crate) order: Buffer<u32>,
    /// Minima of the parent's position over runs of whole LCA blocks.
    exits: SparseTable<i32>,
    pub(crate) edges: Arc<Edges>,
    /// The edge above each vertex. Few programs ask, so it is built on first use.
    parent_edges: OnceLock<Buffer<u32>>,
}

/// The positions of a vertex's subtree; the first is its own.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// All that a walk reads at one position. A position of -1 lies above the roots.
#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    /// The head of the chain; in the head's own record, the chain's last position.
    other_end: u32,
    /// The parent of the chain's head.
    pub(crate) up: i32,
    pub(crate) depth: u32,
    /// The nearest ancestor that lies before this position's LCA block.
    exit: i32,
}

impl Link {
    /// The head of the chain, given the record's own position.
    #[inline(always)]
    pub(crate) fn head(&self, position: u32) -> u32 {
        self.other_end.min(position)
    }

    #[inline(always)]
    pub(crate) fn is_head_of_more_than(&self, position: usize, len: usize) -> bool {
        self.other_end as usize >= position + len
    }
}

impl Tables {
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn span(&self, vertex: usize) -> Span {
        self.spans[checked("vertex", vertex, self.len()) as usize]
    }

    #[inline(always)]
    pub(crate) fn link(&self, position: u32) -> &Link {
        &self.links[position as usize]
    }

    /// The vertex at `position`, or `None` above the roots.
    #[inline(always)]
    pub(crate) fn vertex(&self, position: i32) -> Option<usize> {
        self.order.get(position as usize).map(|&vertex| vertex as usize)
    }

    #[inline(always)]
    pub(crate) fn head(&self, position: u32) -> u32 {
        self.link(position).head(position)
    }

    /// One past the last position of the chain that starts at `head`.
    #[inline(always)]
    pub(crate) fn chain_end(&self, head: u32) -> u32 {
        self.link(head).other_end + 1
    }

    #[inline(always)]
    pub(crate) fn parent(&self, position: u32) -> i32 {
        let link = self.link(position);
        if link.head(position) == position { link.up } else { position as i32 - 1 }
    }

    /// One past the last position of the subtree at `position`.
    #[inline(always)]
    pub(crate) fn subtree_end(&self, position: u32) -> u32 {
        self.spans[self.order[position as usize] as usize].end
    }

    /// The positions of the subtrees that fill `start..end`, in order.
    pub(crate) fn subtrees(&self, start: u32, end: u32) -> impl Iterator<Item = Span> + Clone {
        let subtree =
            move |start| (start < end).then(|| Span { start, end: self.subtree_end(start) });
        std::iter::successors(subtree(start), move |last| subtree(last.end))
    }
}

impl Hld {
    /// Decomposes `forest`.
    ///
    /// # Complexity
    /// O(n) time without recursion, and at most 48 bytes a vertex.
    pub fn new(forest: &Forest) -> Self {
        Self { tables: Arc::new(build::tables(forest)) }
    }

    /// Returns the number of vertices, in O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.tables.len()
    }

    /// Returns whether there are no vertices, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the number of trees, in O(1).
    #[inline]
    pub fn tree_count(&self) -> usize {
        self.len() - self.edge_count()
    }

    /// Returns the parent of `vertex`, or `None` for a root, in O(1).
    #[inline]
    #[track_caller]
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        self.tables.vertex(self.tables.parent(self.tables.span(vertex).start))
    }

    /// Returns the children of `vertex` by position, so the heavy one first, in O(1) each.
    #[track_caller]
    pub fn children(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let Span { start, end } = self.tables.span(vertex);
        self.tables.subtrees(start + 1, end).map(|child| self.vertex_at(child.start as usize))
    }

    /// Returns the number of edges above `vertex`, in O(1).
    #[inline]
    #[track_caller]
    pub fn depth(&self, vertex: usize) -> usize {
        self.tables.link(self.tables.span(vertex).start).depth as usize
    }

    /// Returns the number of vertices in the subtree of `vertex`, itself included, in O(1).
    #[inline]
    #[track_caller]
    pub fn size(&self, vertex: usize) -> usize {
        let Span { start, end } = self.tables.span(vertex);
        (end - start) as usize
    }

    /// Returns whether `vertex` lies in the subtree of `ancestor`, itself included, in O(1).
    #[inline]
    #[track_caller]
    pub fn is_ancestor(&self, ancestor: usize, vertex: usize) -> bool {
        let Span { start, end } = self.tables.span(ancestor);
        (start..end).contains(&self.tables.span(vertex).start)
    }

    /// Returns the place of `vertex` in the heavy-first preorder, in O(1).
    #[inline]
    #[track_caller]
    pub fn position(&self, vertex: usize) -> usize {
        self.tables.span(vertex).start as usize
    }

    /// Returns the vertex at `position`, in O(1). Parents come before their children.
    #[inline]
    #[track_caller]
    pub fn vertex_at(&self, position: usize) -> usize {
        self.tables.order[checked("position", position, self.len()) as usize] as usize
    }

    /// Returns the bytes that the decomposition holds on the heap, in O(1).
    pub fn memory_usage(&self) -> usize {
        let Tables { spans, links, order, exits, edges, parent_edges } = &*self.tables;
        spans.memory_usage()
            + links.memory_usage()
            + order.memory_usage()
            + exits.memory_usage()
            + edges.memory_usage()
            + parent_edges.get().map_or(0, Buffer::memory_usage)
    }
}

impl fmt::Debug for Hld {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hld")
            .field("len", &self.len())
            .field("tree_count", &self.tree_count())
            .finish_non_exhaustive()
    }
}
