//! The verbs of scripts: what each takes, what it means, and the command that it becomes.

use heavypath_engine::{Aggregate, Change, Command, GraphCommand, Query, Target};
use heavypath_io::Number;

/// What a verb takes at one place.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Vertex,
    /// All the remaining words, at least one.
    Vertices,
    /// A kind of target, then its vertices.
    Target,
    /// A count of edges.
    Steps,
    /// A number that is stored.
    Value,
    /// A number that is only compared, and so may have any size.
    Limit,
    Word,
}

/// The parts of one line. Only those that its verb takes have a meaning.
pub struct Parts<'a> {
    pub vertices: &'a [u32],
    pub target: Target,
    pub steps: usize,
    pub number: Number,
    pub word: &'a str,
}

pub struct Verb<C> {
    pub name: &'static str,
    pub arguments: &'static str,
    pub slots: &'static [Slot],
    pub meaning: &'static str,
    pub build: fn(&Parts) -> C,
}

pub struct TargetKind {
    pub name: &'static str,
    pub vertices: usize,
    pub meaning: &'static str,
    pub build: fn(&[u32]) -> Target,
}

macro_rules! verbs {
    ($($name:literal $arguments:literal [$($slot:ident)*] $meaning:literal $build:expr;)*) => {
        &[$(Verb {
            name: $name,
            arguments: $arguments,
            slots: &[$(Slot::$slot),*],
            meaning: $meaning,
            build: $build,
        }),*]
    };
}

pub const TREE_VERBS: &[Verb<Command>] = verbs! {
    "lca" "A B [C...]" [Vertex Vertices] "Their lowest common ancestor"
        |p| match *p.vertices {
            [a, b] => Query::Lca(a, b).into(),
            _ => Query::LcaOf(p.vertices.into()).into(),
        };
    "dist" "A B" [Vertex Vertex] "The sum of the edge weights between them"
        |p| Query::Fold(Aggregate::Sum, Target::Edges(p.vertices[0], p.vertices[1])).into();
    "hops" "A B" [Vertex Vertex] "The number of edges between them"
        |p| Query::Hops(p.vertices[0], p.vertices[1]).into();
    "path" "A B" [Vertex Vertex] "The vertices from A to B"
        |p| Query::Path(p.vertices[0], p.vertices[1]).into();
    "kth" "A B K" [Vertex Vertex Steps] "The vertex K edges from A on the way to B"
        |p| Query::Kth(p.vertices[0], p.vertices[1], p.steps).into();
    "parent" "A" [Vertex] "The vertex above A"
        |p| Query::Ancestor(p.vertices[0], 1).into();
    "ancestor" "A K" [Vertex Steps] "The vertex K edges above A"
        |p| Query::Ancestor(p.vertices[0], p.steps).into();
    "depth" "A" [Vertex] "The number of edges above A"
        |p| Query::Depth(p.vertices[0]).into();
    "size" "A" [Vertex] "The number of vertices in A's subtree, A included"
        |p| Query::Size(p.vertices[0]).into();
    "chain" "A" [Vertex] "A's heavy chain: its head, A's position in it, its length"
        |p| Query::Chain(p.vertices[0]).into();
    "sum" "T" [Target] "The sum over the target T"
        |p| Query::Fold(Aggregate::Sum, p.target).into();
    "min" "T" [Target] "The smallest number in T"
        |p| Query::Fold(Aggregate::Min, p.target).into();
    "max" "T" [Target] "The largest number in T"
        |p| Query::Fold(Aggregate::Max, p.target).into();
    "best-run" "T" [Target] "The largest sum of consecutive numbers along a path"
        |p| Query::Fold(Aggregate::BestRun, p.target).into();
    "set" "T X" [Target Value] "Assign X to everything in T"
        |p| Command::Update(p.target, Change::Assign(p.number));
    "add" "T X" [Target Value] "Add X to everything in T"
        |p| Command::Update(p.target, Change::Add(p.number));
    "mark" "A..." [Vertices] "Mark these vertices"
        |p| Command::Mark(p.vertices.into());
    "unmark" "A..." [Vertices] "Take their marks away"
        |p| Command::Unmark(p.vertices.into());
    "first-marked" "A B" [Vertex Vertex] "The first marked vertex on the way from A to B"
        |p| Query::FirstMarked(p.vertices[0], p.vertices[1]).into();
    "nearest" "A" [Vertex] "The closest marked vertex, and its distance"
        |p| Query::Nearest(p.vertices[0]).into();
    "nearest-other" "A" [Vertex] "The same, leaving A itself out"
        |p| Query::NearestOther(p.vertices[0]).into();
    "farthest" "A" [Vertex] "The farthest marked vertex, and its distance"
        |p| Query::Farthest(p.vertices[0]).into();
    "within" "A D" [Vertex Limit] "The marked vertices at distance <= D, closest first"
        |p| Query::Within(p.vertices[0], p.number).into();
    "count-within" "A D" [Vertex Limit] "Their number"
        |p| Query::CountWithin(p.vertices[0], p.number).into();
    "diameter" "" [] "The largest distance between two marked vertices"
        |_| Query::Diameter.into();
    "name" "A" [Vertex] "In a taxonomy: A's scientific name"
        |p| Query::Name(p.vertices[0]).into();
    "rank" "A" [Vertex] "In a taxonomy: A's rank"
        |p| Query::Rank(p.vertices[0]).into();
    "at-rank" "A RANK" [Vertex Word] "In a taxonomy: the taxon of that rank at or above A"
        |p| Query::AtRank(p.vertices[0], p.word.into()).into();
};

pub const GRAPH_VERBS: &[Verb<GraphCommand>] = verbs! {
    "bottleneck" "A B" [Vertex Vertex] "The smallest weight on the path where that is largest"
        |p| GraphCommand::Bottleneck(p.vertices[0], p.vertices[1]);
    "route" "A B" [Vertex Vertex] "The vertices of one such path"
        |p| GraphCommand::Route(p.vertices[0], p.vertices[1]);
    "reach" "A W" [Vertex Limit] "How many vertices A reaches over edges of weight >= W, A included"
        |p| GraphCommand::Reach(p.vertices[0], p.number);
    "members" "A W" [Vertex Limit] "Those vertices"
        |p| GraphCommand::Members(p.vertices[0], p.number);
    "cut" "A B" [Vertex Vertex] "Remove the edges between A and B"
        |p| GraphCommand::Cut(p.vertices[0], p.vertices[1]);
};

const fn kind(
    name: &'static str,
    vertices: usize,
    meaning: &'static str,
    build: fn(&[u32]) -> Target,
) -> TargetKind {
    TargetKind { name, vertices, meaning, build }
}

pub const TARGETS: [TargetKind; 6] = [
    kind("vertex", 1, "A's value", |v| Target::Vertex(v[0])),
    kind("edge", 2, "The weight of the edge A-B", |v| Target::Edge(v[0], v[1])),
    kind("vertices", 2, "The values on the path, both ends included", |v| {
        Target::Vertices(v[0], v[1])
    }),
    kind("edges", 2, "The weights on the path", |v| Target::Edges(v[0], v[1])),
    kind("subtree", 1, "The values in A's subtree", |v| Target::Subtree(v[0])),
    kind("subtree-edges", 1, "The weights of the edges below A", |v| Target::SubtreeEdges(v[0])),
];

impl TargetKind {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, if self.vertices == 1 { "A" } else { "A B" })
    }
}

impl<C> Verb<C> {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

/// Lists `verbs` with their meanings, and the targets if any takes one.
pub fn reference<C>(verbs: &[Verb<C>]) -> String {
    let line = |usage: String, meaning: &str| format!("  {usage:<18} {meaning}\n");
    let mut text = "Script lines:\n".to_owned();
    text.extend(verbs.iter().map(|verb| line(verb.usage(), verb.meaning)));
    if verbs.iter().any(|verb| verb.slots.contains(&Slot::Target)) {
        text += "\nTargets T:\n";
        text.extend(TARGETS.iter().map(|kind| line(kind.usage(), kind.meaning)));
    }
    text + "\nA vertex is a label, in quotes if it has spaces, or vertex:K. No answer prints as none.\n"
}
