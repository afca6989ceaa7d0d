//! Queries, updates and answers as values, for batches.

use crate::{Number, Result};
use std::ops::ControlFlow;

/// Some of a tree's vertex values, or some of its edge weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// One vertex's value.
    Vertex(u32),
    /// The weight of the edge between two neighbours.
    Edge(u32, u32),
    /// The values on a path, both ends included.
    Vertices(u32, u32),
    /// The weights on a path.
    Edges(u32, u32),
    /// The values in a subtree.
    Subtree(u32),
    /// The weights of the edges below a vertex.
    SubtreeEdges(u32),
}

/// What is asked of the numbers of a [`Target`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregate {
    /// Their sum; 0 if there are none.
    Sum,
    /// The smallest.
    Min,
    /// The largest.
    Max,
    /// The largest sum of consecutive numbers along a path. The empty run counts as 0.
    BestRun,
}

/// What is done to each number of a [`Target`].
pub type Change = heavypath::algebra::Change<Number>;

/// A question to a [`Tree`](crate::Tree). Each stands for the method of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    /// The lowest common ancestor of two vertices.
    Lca(u32, u32),
    /// That of any number.
    LcaOf(Box<[u32]>),
    /// The number of edges between two vertices.
    Hops(u32, u32),
    /// The vertices from one to another.
    Path(u32, u32),
    /// The vertex so many edges along a path.
    Kth(u32, u32, usize),
    /// The vertex so many edges above another.
    Ancestor(u32, usize),
    /// The number of edges above a vertex.
    Depth(u32),
    /// The number of vertices in a subtree.
    Size(u32),
    /// A vertex's heavy chain.
    Chain(u32),
    /// An aggregate of a target. A distance is the sum of [`Target::Edges`].
    Fold(Aggregate, Target),
    /// The first marked vertex on a path.
    FirstMarked(u32, u32),
    /// The closest marked vertex.
    Nearest(u32),
    /// The closest marked vertex other than the one given.
    NearestOther(u32),
    /// The farthest marked vertex.
    Farthest(u32),
    /// The marked vertices within a distance.
    Within(u32, Number),
    /// Their number.
    CountWithin(u32, Number),
    /// The largest distance between two marked vertices.
    Diameter,
    /// A taxon's scientific name.
    Name(u32),
    /// A taxon's rank.
    Rank(u32),
    /// The taxon of a rank at or above another.
    AtRank(u32, Box<str>),
}

/// One step of [`Tree::run`](crate::Tree::run).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// Asks a question.
    Query(Query),
    /// Changes every number of a target.
    Update(Target, Change),
    /// Marks vertices.
    Mark(Box<[u32]>),
    /// Takes their marks away.
    Unmark(Box<[u32]>),
}

impl From<Query> for Command {
    fn from(query: Query) -> Self {
        Self::Query(query)
    }
}

/// A vertex's heavy chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chain {
    /// The chain's highest vertex.
    pub head: u32,
    /// The vertex's place in the chain; the head's is 0.
    pub position: usize,
    /// The number of vertices in the chain.
    pub length: usize,
}

/// The result of a command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Answer {
    /// An update was made.
    Done,
    /// No answer exists.
    #[default]
    None,
    /// A vertex.
    Vertex(u32),
    /// Any number of vertices.
    Vertices(Vec<u32>),
    /// A count of vertices or edges.
    Count(usize),
    /// A weight, a value or a distance.
    Number(Number),
    /// A marked vertex and its distance.
    Marked(u32, Number),
    /// A heavy chain.
    Chain(Chain),
    /// A name or a rank.
    Text(String),
}

/// Takes the index of each command with its result, in order, and says whether to go on.
pub type Sink<'a> = dyn FnMut(usize, Result<Answer>) -> ControlFlow<()> + 'a;
