//! From a file of any format to a rooted forest or a graph.

use crate::edge_list::EdgeList;
use crate::error::some_of;
use crate::numbers::Readings;
use crate::rooting::{Rooted, Sets, reroot};
use crate::{Error, Format, Input, Monitor, Names, Numbers, ReadOptions, Result, Text, quoted};
use crate::{arcs, detect, newick, nexus, suggest, table, taxonomy};

/// The parent of a root.
pub const NO_PARENT: u32 = u32::MAX;

/// A rooted forest as a file gave it.
#[derive(Clone, Debug)]
pub struct TreeData {
    /// The format that was read.
    pub format: Format,
    /// The names of the vertices.
    pub names: Names,
    /// Each vertex's parent, or [`NO_PARENT`].
    pub parents: Vec<u32>,
    /// The weight of the edge above each vertex; 0 for a root.
    pub weights: Numbers,
}

/// An undirected graph as a file gave it.
#[derive(Clone, Debug)]
pub struct GraphData {
    /// The format that was read.
    pub format: Format,
    /// The names of the vertices.
    pub names: Names,
    /// The two ends of each edge.
    pub ends: Vec<(u32, u32)>,
    /// The weight of each edge.
    pub weights: Numbers,
}

/// What [`read_any`] found.
#[derive(Clone, Debug)]
pub enum Data {
    /// A forest.
    Tree(TreeData),
    /// A graph, and the reason why it is no forest.
    Graph(GraphData, Error),
}

impl TreeData {
    /// Makes `vertex` the root of its tree. Every edge keeps its weight.
    ///
    /// # Panics
    /// If `vertex` is out of range.
    pub fn reroot(&mut self, vertex: u32) {
        reroot(&mut self.parents, vertex, |a, b| self.weights.swap(a, b));
    }
}

impl GraphData {
    /// Returns the number of connected components, in O(m log n).
    pub fn components(&self) -> usize {
        let mut sets = Sets::new(self.names.len());
        self.names.len() - self.ends.iter().filter(|&&(a, b)| sets.join(a, b)).count()
    }
}

/// Reads a rooted forest.
///
/// # Errors
/// If the input cannot be read, is malformed, or has a cycle or a second parent.
pub fn read_tree(input: Input, options: &ReadOptions, monitor: &Monitor) -> Result<TreeData> {
    let mut document = Document::read(input, options, true, monitor)?;
    let rooted = document.root()?;
    document.into_tree(rooted)
}

/// Reads an undirected graph. Every tree format gives one too.
///
/// # Errors
/// If the input cannot be read or is malformed.
pub fn read_graph(input: Input, options: &ReadOptions, monitor: &Monitor) -> Result<GraphData> {
    Document::read(input, options, false, monitor)?.into_graph()
}

/// Reads a forest if the input is one, and otherwise a graph.
///
/// # Errors
/// If the input cannot be read or is malformed.
pub fn read_any(input: Input, options: &ReadOptions, monitor: &Monitor) -> Result<Data> {
    let mut document = Document::read(input, options, false, monitor)?;
    match document.root() {
        Ok(rooted) => document.into_tree(rooted).map(Data::Tree),
        Err(reason) => Ok(Data::Graph(document.into_graph()?, reason)),
    }
}

enum Shape {
    /// Parents, and the length above each vertex.
    Parents(Vec<u32>, Readings),
    Edges(EdgeList),
    /// Edges among which loops and second directions are no part of a tree.
    Arcs(arcs::Arcs),
}

struct Document<'a> {
    format: Format,
    file: String,
    names: Names,
    shape: Shape,
    monitor: &'a Monitor,
}

impl<'a> Document<'a> {
    /// With `tree_only`, reading stops early once the edges cannot be a forest.
    fn read(
        input: Input,
        options: &ReadOptions,
        tree_only: bool,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let (input, folder) = taxonomy::locate(input)?;
        let mut text = Text::open(input, monitor)?;
        let format = options.format.map_or_else(|| detect::detect(&mut text), Ok)?;
        let file = text.name().to_owned();
        options.check(format).map_err(|error| error.in_file(&file))?;
        let (names, shape) = match format {
            Format::Newick | Format::Nexus => {
                let read = if format == Format::Newick { newick::read } else { nexus::read };
                let tree = read(&mut text, options.tree)?;
                (tree.labels.into(), Shape::Parents(tree.parents, tree.lengths))
            }
            Format::Table | Format::Csv | Format::Tsv => {
                let (labels, edges) = table::read_edges(text, format, options, tree_only)?;
                (labels.into(), Shape::Edges(edges))
            }
            Format::Ncbi => {
                let (names, edges) = taxonomy::read(text, folder.as_deref(), monitor)?;
                (names, Shape::Edges(edges))
            }
            Format::Dimacs | Format::MatrixMarket => {
                let read =
                    if format == Format::Dimacs { arcs::dimacs } else { arcs::matrix_market };
                let (labels, arcs) = read(&mut text)?;
                (labels.into(), Shape::Arcs(arcs))
            }
        };
        Ok(Self { format, file, names, shape, monitor })
    }

    fn notice(&self, text: String) {
        self.monitor.notice(format!("{}: {text}", self.file));
    }

    /// Returns how the edges hang, or `None` if the file gave parents.
    fn root(&mut self) -> Result<Option<Rooted>> {
        let labels = &self.names.labels;
        match &self.shape {
            Shape::Parents(..) => Ok(None),
            Shape::Edges(edges) => edges.root(labels, &self.file).map(Some),
            Shape::Arcs(arcs) => {
                let (edges, notice) = arcs.for_tree()?;
                let rooted = edges.root(labels, &self.file)?;
                notice.into_iter().for_each(|notice| self.notice(notice));
                self.shape = Shape::Edges(edges);
                Ok(Some(rooted))
            }
        }
    }

    fn take_shape(&mut self) -> Shape {
        std::mem::replace(&mut self.shape, Shape::Edges(EdgeList::default()))
    }

    fn into_tree(mut self, rooted: Option<Rooted>) -> Result<TreeData> {
        let (parents, lengths) = match (self.take_shape(), rooted) {
            (Shape::Parents(parents, lengths), _) => (parents, lengths),
            (Shape::Edges(edges), Some(rooted)) => {
                self.notice_several_trees(&rooted.parents);
                (rooted.parents, edges.weights.select(&rooted.edges))
            }
            _ => unreachable!("`root` leaves parents, or edges with their rooting"),
        };
        let is_edge = |vertex: usize| parents[vertex] != NO_PARENT;
        let place = |vertex: usize| format!("above {}", self.shown(vertex as u32));
        let weights = self.settle(lengths, parents.len(), is_edge, place, true)?;
        Ok(TreeData { format: self.format, names: self.names, parents, weights })
    }

    fn into_graph(mut self) -> Result<GraphData> {
        let (mut ends, mut weights) = match self.take_shape() {
            Shape::Parents(parents, lengths) => ((0..).zip(parents).collect(), lengths),
            Shape::Edges(edges) => (edges.ends, edges.weights),
            Shape::Arcs(arcs) => arcs.for_graph().map(|edges| (edges.ends, edges.weights))?,
        };
        if ends.iter().any(|ends| ends.1 == NO_PARENT) {
            let kept = (0..).zip(&ends).filter(|(_, ends)| ends.1 != NO_PARENT);
            weights = weights.select(&kept.map(|(edge, _)| edge).collect::<Vec<u32>>());
            ends.retain(|ends| ends.1 != NO_PARENT);
        }
        let place = |edge: usize| {
            format!("between {} and {}", self.shown(ends[edge].0), self.shown(ends[edge].1))
        };
        let weights = self.settle(weights, ends.len(), |_| true, place, false)?;
        if self.format.is_table() {
            let pairs = self.lookalikes();
            pairs.into_iter().for_each(|pairs| self.notice(pairs));
        }
        Ok(GraphData { format: self.format, names: self.names, ends, weights })
    }

    /// Names a vertex for a message, without building the index of labels.
    fn shown(&self, vertex: u32) -> String {
        match self.names.labels.get(vertex) {
            "" => format!("vertex:{vertex}"),
            label => quoted(label),
        }
    }

    /// Applies the rule for missing weights: 1 each if all are, else 0 with a warning.
    fn settle(
        &self,
        weights: Readings,
        len: usize,
        is_edge: impl Fn(usize) -> bool,
        place: impl Fn(usize) -> String,
        summed: bool,
    ) -> Result<Numbers> {
        let given = weights.given();
        if given == 0 {
            return Ok(Numbers::from_integers((0..len).map(|i| is_edge(i).into()).collect()));
        }
        let count = (0..len).filter(|&i| is_edge(i)).count() - given;
        if count > 0
            && let Some(first) = (0..len).find(|&i| is_edge(i) && weights.get(i).is_none())
        {
            self.notice(format!(
                "no length or weight is given for {count} of {} edges (the first is {}), so \
                 they get 0",
                count + given,
                place(first),
            ));
        }
        weights.finish(summed, "weights", &self.file, self.monitor)
    }

    fn notice_several_trees(&self, parents: &[u32]) {
        let roots = (0..).zip(parents).filter(|&(_, &parent)| parent == NO_PARENT);
        let count = roots.clone().count();
        if count > 1 {
            let first: Vec<_> = roots.take(5).map(|(root, _)| self.shown(root)).collect();
            let (first, more) = (first.join(", "), if count > 5 { ", ..." } else { "" });
            let pairs = self.lookalikes().map_or(String::new(), |pairs| format!("; {pairs}"));
            self.notice(format!(
                "the edges fall into {count} trees, rooted at {first}{more}{pairs}"
            ));
        }
    }

    fn lookalikes(&self) -> Option<String> {
        let pairs = suggest::lookalikes(&self.names.labels);
        let shown = pairs.iter().map(|&(a, b)| format!("{} and {}", self.shown(a), self.shown(b)));
        let shown = some_of(shown, 10);
        (!pairs.is_empty()).then(|| format!("these labels differ only in case or spacing: {shown}"))
    }
}
