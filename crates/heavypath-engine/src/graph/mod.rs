//! Widest and minimax paths in a labelled graph.

mod batch;
mod checks;
mod keys;
mod linkage;

pub use batch::GraphCommand;

use crate::tree::{check_len, names_for};
use crate::{Error, ErrorKind, Number, Result, check_count, checked};
use heavypath::{DeletableEdgeTree, EdgeTree, Objective};
use heavypath_io::{GraphData, Input, Monitor, Names, Numbers, ReadOptions, Rounding, quoted};
use keys::Keys;
use std::sync::Arc;

/// An undirected graph with labels and exact weights, for widest-path questions.
///
/// It may be disconnected, and may have loops and parallel edges. A *minimax* graph prefers light
/// edges: it swaps smallest with largest, and at least with at most, in all that follows.
///
/// Every method that takes a vertex returns an error of the kind [`ErrorKind::Index`] if that is
/// out of range.
///
/// ```
/// use heavypath_engine::Graph;
/// use heavypath_io::Numbers;
///
/// let weights = Numbers::from_integers(vec![5, 3, 1]);
/// let mut graph = Graph::from_edges(3, &[(0, 1), (1, 2), (0, 2)], Some(weights), false, None)?;
/// assert_eq!(graph.bottleneck(0, 2)?, Some(3.into()));
/// graph.cut(1, 2)?;
/// assert_eq!(graph.route(1, 2)?, Some(vec![1, 0, 2]));
/// # Ok::<(), heavypath_engine::Error>(())
/// ```
#[derive(Debug)]
pub struct Graph {
    index: Index,
    keys: Keys,
    names: Arc<Names>,
    minimax: bool,
}

/// The fixed edge tree serves until the first cut.
#[derive(Debug)]
enum Index {
    Fixed(Box<EdgeTree<i64>>),
    Cut(Box<DeletableEdgeTree<i64>>),
}

/// Evaluates `$body` on whichever edge tree the graph has; the two share their method names.
macro_rules! on_tree {
    ($graph:expr, |$tree:ident| $body:expr) => {
        match &$graph.index {
            $crate::graph::Index::Fixed($tree) => $body,
            $crate::graph::Index::Cut($tree) => $body,
        }
    };
}
use on_tree;

impl Graph {
    /// Reads a graph in any format.
    pub fn read(
        input: Input,
        options: &ReadOptions,
        minimax: bool,
        monitor: &Monitor,
    ) -> Result<Self> {
        Self::new(heavypath_io::read_graph(input, options, monitor)?, minimax)
    }

    /// Indexes a graph that was read.
    pub fn new(data: GraphData, minimax: bool) -> Result<Self> {
        Self::from_edges(
            data.names.len(),
            &data.ends,
            Some(data.weights),
            minimax,
            Some(data.names),
        )
    }

    /// Makes a graph on the vertices `0..len`. Without `weights` every edge weighs 1.
    ///
    /// # Errors
    /// If an end is out of range, or a length does not match.
    pub fn from_edges(
        len: usize,
        ends: &[(u32, u32)],
        weights: Option<Numbers>,
        minimax: bool,
        names: Option<Names>,
    ) -> Result<Self> {
        let (keys, weights) =
            Keys::of(weights.unwrap_or_else(|| Numbers::from_integers(vec![1; ends.len()])));
        Self::build(len, ends, weights.into_iter(), keys, minimax, names)
    }

    /// Like [`from_edges`](Self::from_edges), with floats of any range, none of them rounded.
    ///
    /// # Errors
    /// Also if a weight is NaN or infinite.
    pub fn from_floats(
        len: usize,
        ends: &[(u32, u32)],
        weights: &[f64],
        minimax: bool,
        names: Option<Names>,
    ) -> Result<Self> {
        keys::check_finite(weights)?;
        Self::build(
            len,
            ends,
            weights.iter().map(|&weight| keys::float_key(weight)),
            Keys::Floats,
            minimax,
            names,
        )
    }

    fn build(
        len: usize,
        ends: &[(u32, u32)],
        weights: impl ExactSizeIterator<Item = i64>,
        keys: Keys,
        minimax: bool,
        names: Option<Names>,
    ) -> Result<Self> {
        check_len(len)?;
        check_count(weights.len(), "weights", ends.len(), "edges")?;
        let names = names_for(names, len)?;
        let edges = ends.iter().zip(weights).map(|(&(a, b), key)| (a as usize, b as usize, key));
        let objective = if minimax { Objective::Minimax } else { Objective::Widest };
        let tree = EdgeTree::from_edges(len, objective, edges).map_err(|error| {
            let outside = ends.iter().any(|&(a, b)| a.max(b) as usize >= len);
            Error::new(
                if outside { ErrorKind::Index } else { ErrorKind::Invalid },
                error.to_string(),
            )
        })?;
        Ok(Self { index: Index::Fixed(Box::new(tree)), keys, names, minimax })
    }

    /// Returns the number of vertices.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Returns whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the number of connected components.
    pub fn components(&self) -> usize {
        on_tree!(self, |tree| tree.tree_count())
    }

    /// Returns whether light edges are preferred.
    pub fn is_minimax(&self) -> bool {
        self.minimax
    }

    /// Returns how [`Number::parse_limit`] must round a limit for [`reach`](Self::reach).
    pub fn limit_rounding(&self) -> Rounding {
        keys::limit_rounding(self.minimax)
    }

    /// Returns whether the weights were given as floats.
    pub(crate) fn has_floats(&self) -> bool {
        matches!(self.keys, Keys::Floats)
    }

    /// Returns the names of the vertices.
    pub fn names(&self) -> &Arc<Names> {
        &self.names
    }

    /// Returns the edges that have not been cut, each with its weight, in the order given.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32, Number)> {
        self.keyed_edges().map(|(a, b, key)| (a as u32, b as u32, self.keys.number(key)))
    }

    fn keyed_edges(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        let remains =
            |&edge: &usize| !matches!(&self.index, Index::Cut(tree) if tree.is_deleted(edge));
        (0..on_tree!(self, |tree| tree.edge_count())).filter(remains).map(|edge| {
            let ((a, b), key) = on_tree!(self, |tree| (tree.edge_ends(edge), tree.weight(edge)));
            (a, b, key)
        })
    }

    /// Returns the edge tree of the edges that have not been cut, to walk or to draw. Its weights
    /// are keys in the order of the true ones, which [`weight_of`](Self::weight_of) gives.
    ///
    /// After a cut it is built anew, and numbers the edges as [`edges`](Self::edges) does.
    pub(crate) fn edge_tree(&self) -> std::borrow::Cow<'_, EdgeTree<i64>> {
        match &self.index {
            Index::Fixed(tree) => std::borrow::Cow::Borrowed(tree),
            Index::Cut(tree) => {
                let rebuilt =
                    EdgeTree::from_edges(self.len(), tree.objective(), self.keyed_edges());
                std::borrow::Cow::Owned(rebuilt.expect("these edges were accepted before"))
            }
        }
    }

    /// Returns the weight that a key of the [`edge_tree`](Self::edge_tree) stands for.
    ///
    /// # Panics
    /// Perhaps, if no edge has that key.
    pub(crate) fn weight_of(&self, key: i64) -> Number {
        self.keys.number(key)
    }

    #[inline]
    fn index(&self, vertex: u32) -> Result<usize> {
        checked(vertex, self.len())
    }

    /// Returns the smallest weight on the path from `a` to `b` on which that is largest; `None` if
    /// they are the same, or no path joins them. O(1) until the first cut, then O(log n).
    pub fn bottleneck(&self, a: u32, b: u32) -> Result<Option<Number>> {
        let (a, b) = (self.index(a)?, self.index(b)?);
        Ok(on_tree!(self, |tree| tree.bottleneck(a, b)).map(|key| self.keys.number(key)))
    }

    /// Returns the vertices of one such path.
    pub fn route(&self, a: u32, b: u32) -> Result<Option<Vec<u32>>> {
        let (a, b) = (self.index(a)?, self.index(b)?);
        Ok(on_tree!(self, |tree| tree.route(a, b).map(|route| route.map(|v| v as u32).collect())))
    }

    /// Returns how many vertices `a` reaches over edges that weigh at least `limit`, itself
    /// included, in O(log n).
    pub fn reach(&self, a: u32, limit: Number) -> Result<usize> {
        let a = self.index(a)?;
        Ok(self
            .keys
            .limit(limit, self.minimax)
            .map_or(1, |key| on_tree!(self, |tree| tree.reach(a, key))))
    }

    /// Returns those vertices, in no particular order.
    pub fn members(&self, a: u32, limit: Number) -> Result<Vec<u32>> {
        let start = self.index(a)?;
        let Some(key) = self.keys.limit(limit, self.minimax) else { return Ok(vec![a]) };
        Ok(on_tree!(self, |tree| tree.members(start, key).map(|v| v as u32).collect()))
    }

    /// Removes all edges between `a` and `b`. The first cut turns the index into a
    /// [`DeletableEdgeTree`], whose docs give the cost of each.
    ///
    /// # Errors
    /// If there is no such edge.
    pub fn cut(&mut self, a: u32, b: u32) -> Result<()> {
        let ends = (self.index(a)?, self.index(b)?);
        if let Index::Fixed(tree) = &self.index {
            self.index = Index::Cut(Box::new(DeletableEdgeTree::new(tree)));
        }
        let Index::Cut(tree) = &mut self.index else { unreachable!("it was just replaced") };
        let edges: Vec<_> = tree.edges_between(ends.0, ends.1).collect();
        if edges.is_empty() {
            let [a, b] = [a, b].map(|vertex| quoted(&self.names.display(vertex)));
            return Err(Error::invalid(format!("there is no edge between {a} and {b} to cut")));
        }
        // Worst first, so that no parallel edge takes over only to be cut in turn.
        for edge in edges.into_iter().rev() {
            tree.delete(edge).expect("the edge was just listed");
        }
        Ok(())
    }
}
