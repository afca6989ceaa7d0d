//! Forests and edge trees from petgraph's graphs.

use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

use crate::{EdgeTree, EdgeWeight, Error, Forest, Objective};

fn ends<G: IntoEdgeReferences + NodeIndexable>(graph: G, edge: G::EdgeRef) -> (usize, usize) {
    (graph.to_index(edge.source()), graph.to_index(edge.target()))
}

impl Forest {
    /// Builds a forest from a graph of petgraph's, as [`from_edges`](Self::from_edges) does:
    /// directions are ignored. Needs the feature `petgraph`.
    ///
    /// A vertex's number is its `NodeIndexable::to_index`, and the edges are numbered in the
    /// order of `edge_references`. For a `Graph`, those are its own indices. A node that has been
    /// removed from a `StableGraph` is a vertex without edges. A type that lists each
    /// undirected edge in both directions must be filtered first, as with `EdgeFiltered`.
    ///
    /// # Errors
    /// If an edge closes a cycle, or if there are more than
    /// [`MAX_VERTICES`](crate::MAX_VERTICES).
    ///
    /// # Complexity
    /// O(n) time and memory.
    ///
    /// # Examples
    /// ```
    /// use heavypath::{Forest, Hld};
    ///
    /// let graph = petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (1, 3)]);
    /// assert_eq!(Hld::new(&Forest::from_petgraph(&graph)?).lca(2, 3), Some(1));
    /// # Ok::<(), heavypath::Error>(())
    /// ```
    pub fn from_petgraph<G: IntoEdgeReferences + NodeIndexable>(graph: G) -> Result<Self, Error> {
        Self::from_edges(graph.node_bound(), graph.edge_references().map(|edge| ends(graph, edge)))
    }
}

impl<W: EdgeWeight> EdgeTree<W> {
    /// Builds the edge tree of a graph of petgraph's, with the weight that `weight` gives each
    /// edge. Directions are ignored. Needs the feature `petgraph`.
    ///
    /// Vertices and edges are numbered as by [`Forest::from_petgraph`].
    ///
    /// # Errors
    /// Those of [`from_edges`](Self::from_edges).
    ///
    /// # Complexity
    /// That of [`from_edges`](Self::from_edges).
    ///
    /// # Examples
    /// ```
    /// use heavypath::{EdgeTree, Objective};
    /// use petgraph::graph::UnGraph;
    ///
    /// let graph = UnGraph::<(), f64>::from_edges([(0, 1, 2.5), (1, 2, 4.0), (0, 2, 1.0)]);
    /// let tree = EdgeTree::from_petgraph(&graph, Objective::Widest, |edge| *edge.weight())?;
    /// assert_eq!(tree.bottleneck(0, 2), Some(2.5));
    /// # Ok::<(), heavypath::Error>(())
    /// ```
    pub fn from_petgraph<G: IntoEdgeReferences + NodeIndexable>(
        graph: G,
        objective: Objective,
        mut weight: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, Error> {
        let edges = graph.edge_references().map(|edge| {
            let (a, b) = ends(graph, edge);
            (a, b, weight(edge))
        });
        Self::from_edges(graph.node_bound(), objective, edges)
    }
}

#[cfg(test)]
mod tests {
    use petgraph::graph::DiGraph;
    use petgraph::stable_graph::StableUnGraph;

    use super::*;

    #[test]
    fn directions_are_ignored_and_a_cycle_is_named_by_its_edge_index() {
        let mut graph = DiGraph::<(), ()>::from_edges([(1, 0), (1, 2), (3, 2)]);
        let forest = Forest::from_petgraph(&graph).unwrap();
        assert!((0..4).map(|vertex| forest.parent(vertex)).eq([None, Some(0), Some(1), Some(2)]));
        let edge = graph.add_edge(3.into(), 0.into(), ()).index();
        assert_eq!(Forest::from_petgraph(&graph).err(), Some(Error::Cycle { edge, ends: (3, 0) }));
    }

    #[test]
    fn a_removed_node_leaves_the_other_indices_alone() {
        let edges = [(0, 1, 9), (1, 3, 9), (0, 2, 4), (2, 3, 5)];
        let mut graph = StableUnGraph::<(), i32>::from_edges(edges);
        graph.remove_node(1.into());
        let tree = EdgeTree::from_petgraph(&graph, Objective::Widest, |edge| *edge.weight());
        let tree = tree.unwrap();
        assert_eq!((tree.len(), tree.bottleneck(0, 3), tree.bottleneck(0, 1)), (4, Some(4), None));
        assert_eq!(Forest::from_petgraph(&graph).unwrap().tree_count(), 2);
    }
}
