//! What a user tells a top tree.

/// A computation over a tree, described by how its pieces join. See [`TopTree`](super::TopTree)
/// for a worked example.
///
/// There are two kinds of piece:
///
/// - A **`Point`** sums up some branches that hang from one spot. It is what a recursive
///   solution would return from a child, and it is the type of every answer.
/// - A **`Path`** sums up a stretch of vertices and edges, with the branches that hang from its
///   side. Its lower end is open: it must say what it would make of any `Point` hung there.
///
/// ```text
///      rake: side by side               compress: end to end
///
///       o       o         o                 |              |
///      /   +    |   =    /|                 o--*           o--*
///     *         *       * *                 :       =      |
///                                           +           *--o
///                                           |              :
///                                        *--o
///                                           :   <- the open end
/// ```
///
/// # Laws
/// - `rake` is associative and commutative, and `empty` is neutral for it.
/// - `compress` is associative.
/// - Which child continues a path does not matter: `close(compress(vertex(v, side), rest))`
///   equals `close(vertex(v, rake(side, close(rest))))`.
///
/// The stretches that are compressed always alternate between vertices and edges, and one that
/// is closed ends with a vertex. Breaking a law gives wrong answers, never undefined behaviour.
pub trait Clusters {
    /// The value on a vertex.
    type Vertex: Clone;
    /// The value on an edge.
    type Edge: Clone;
    /// Some branches that hang from one spot.
    type Point: Clone;
    /// A stretch with an open lower end.
    type Path: Clone;

    /// Returns the summary of no branches.
    fn empty(&self) -> Self::Point;

    /// Joins two sets of branches that hang from the same spot.
    fn rake(&self, first: &Self::Point, second: &Self::Point) -> Self::Point;

    /// Returns the stretch of one vertex, with `side` hanging from it.
    fn vertex(&self, vertex: &Self::Vertex, side: &Self::Point) -> Self::Path;

    /// Returns the stretch of one edge.
    fn edge(&self, edge: &Self::Edge) -> Self::Path;

    /// Hangs `lower` from the open end of `upper`.
    fn compress(&self, upper: &Self::Path, lower: &Self::Path) -> Self::Path;

    /// Returns the branch that `path` is when nothing hangs from its open end.
    fn close(&self, path: &Self::Path) -> Self::Point;

    /// Undoes a rake, if that can be done exactly: returns `whole` without `part`.
    ///
    /// By default it cannot. If it can, a vertex with many children is updated in O(1) rather
    /// than through a tree of them. It must return `Some` always or never; one call on two empty
    /// points tells which.
    #[inline(always)]
    fn unrake(&self, whole: &Self::Point, part: &Self::Point) -> Option<Self::Point> {
        let _ = (whole, part);
        None
    }

    /// Turns a stretch upside down, if its summary is enough for that: a matrix may be
    /// transposed, or two ends swapped.
    ///
    /// By default it cannot. If it can, other roots need no second set of stretches, which halves
    /// the work of an update. It must return `Some` always or never.
    ///
    /// # Laws
    /// - The stretch of one vertex flips to itself.
    /// - `flip(edge(e))` equals `edge(reverse(e))`.
    /// - `flip(compress(a, b))` equals `compress(flip(b), flip(a))`.
    #[inline(always)]
    fn flip(&self, path: &Self::Path) -> Option<Self::Path> {
        let _ = path;
        None
    }

    /// Returns an edge's value for when its second end, as it was named, is the upper one. By
    /// default the value stays the same. Reversing twice must restore it.
    #[inline(always)]
    fn reverse(&self, edge: &Self::Edge) -> Self::Edge {
        edge.clone()
    }
}
