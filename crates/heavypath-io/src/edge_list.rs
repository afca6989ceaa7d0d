//! The edges of a file with the lines they stand on, and the reasons why they may be no forest.

use crate::error::some_of;
use crate::numbers::Readings;
use crate::rooting::{Rooted, Sets, cycle, root_edges};
use crate::{Error, Labels, NO_PARENT, Number, Result, limits, quoted};

const USE_GRAPH: &str = "`heavypath graph` reads any graph";

#[derive(Default)]
pub(crate) struct EdgeList {
    /// Whether each edge is a child and its parent. The row of a root then has [`NO_PARENT`].
    pub rooted: bool,
    pub ends: Vec<(u32, u32)>,
    pub weights: Readings,
    /// The edges that do not stand on the line after the previous one, each with its line.
    jumps: Vec<(usize, u64)>,
    last_line: u64,
    repeats: usize,
}

impl EdgeList {
    pub fn new(rooted: bool) -> Self {
        Self { rooted, ..Self::default() }
    }

    #[inline]
    pub fn push(&mut self, ends: (u32, u32), weight: Option<Number>, line: u64) -> Result<()> {
        let count = self.ends.len();
        if count.is_multiple_of(1024) {
            limits::check(count + 1, limits::edges(), "edges")?;
        }
        self.repeats = if self.ends.last() == Some(&ends) { self.repeats + 1 } else { 0 };
        limits::check(self.repeats, limits::REPEATS, "repeats of one edge in a row")?;
        if count == 0 || line != self.last_line + 1 {
            self.jumps.push((count, line));
        }
        self.last_line = line;
        self.ends.push(ends);
        self.weights.push(weight);
        Ok(())
    }

    /// Returns whether there are so many edges that they cannot be a forest on `vertices`, even
    /// with children and parents swapped. More rows would not change the error.
    pub fn is_hopeless(&self, vertices: usize) -> bool {
        self.ends.len() > 2 * vertices + 16
    }

    pub fn line(&self, edge: usize) -> u64 {
        let (first, line) = self.jumps[self.jumps.partition_point(|jump| jump.0 <= edge) - 1];
        line + (edge - first) as u64
    }

    /// Returns the list without the edges that `keep` refuses.
    pub fn filter(&self, keep: impl Fn(usize) -> bool) -> Result<Self> {
        let mut kept = Self::new(self.rooted);
        kept.weights.rounded = self.weights.rounded;
        for edge in (0..self.ends.len()).filter(|&edge| keep(edge)) {
            kept.push(self.ends[edge], self.weights.get(edge), self.line(edge))?;
        }
        Ok(kept)
    }

    /// Returns the parents, or says which rows keep the edges from being a forest.
    pub fn root(&self, labels: &Labels, file: &str) -> Result<Rooted> {
        let len = labels.len();
        if !self.rooted {
            return root_edges(len, &self.ends).map_err(|edge| self.cycle(edge, labels, file));
        }
        let mut rooted = Rooted { parents: vec![NO_PARENT; len], edges: vec![u32::MAX; len] };
        for (edge, &(child, parent)) in self.ends.iter().enumerate() {
            let earlier = std::mem::replace(&mut rooted.edges[child as usize], edge as u32);
            if earlier != u32::MAX {
                return Err(self.second_parent(earlier as usize, edge, labels, file));
            }
            rooted.parents[child as usize] = parent;
        }
        match self.closing_edge(len) {
            None => Ok(rooted),
            Some(_) => {
                let edges = self.filter(|edge| self.ends[edge].1 != NO_PARENT)?;
                Err(edges.cycle(edges.closing_edge(len).unwrap_or(0), labels, file))
            }
        }
    }

    fn closing_edge(&self, len: usize) -> Option<usize> {
        let mut sets = Sets::new(len);
        self.ends.iter().position(|&(a, b)| b != NO_PARENT && !sets.join(a, b))
    }

    fn cycle(&self, closing: usize, labels: &Labels, file: &str) -> Error {
        let (a, b) = self.ends[closing];
        let (a, b) = (quoted(labels.get(a)), quoted(labels.get(b)));
        let edges = cycle(labels.len(), &self.ends, closing);
        let lines = some_of(edges.iter().map(|&edge| self.line(edge).to_string()), 12);
        let cause = match edges.len() {
            1 => format!("the edge from {a} to itself is a cycle"),
            2 => format!("the edge between {a} and {b} is given twice (lines {lines}), a cycle"),
            _ => format!("the edge between {a} and {b} closes a cycle (lines {lines})"),
        };
        Error::invalid(format!("{cause}, so this is no tree; {USE_GRAPH}"))
            .at(file, self.line(closing))
    }

    fn second_parent(&self, earlier: usize, edge: usize, labels: &Labels, file: &str) -> Error {
        let parent = |edge: usize| match self.ends[edge].1 {
            NO_PARENT => "no parent".to_owned(),
            parent => format!("the parent {}", quoted(labels.get(parent))),
        };
        let mut seen = vec![false; labels.len()];
        let mut parents = self.ends.iter().filter(|ends| ends.1 != NO_PARENT);
        let advice = if self.ends[earlier] == self.ends[edge] {
            "remove one of the rows"
        } else if parents.all(|ends| !std::mem::replace(&mut seen[ends.1 as usize], true))
            && self.closing_edge(labels.len()).is_none()
        {
            "swapping --child and --parent would make this a tree"
        } else {
            USE_GRAPH
        };
        Error::invalid(format!(
            "a second parent: {} has {} here and {} on line {}; {advice}",
            quoted(labels.get(self.ends[edge].0)),
            parent(edge),
            parent(earlier),
            self.line(earlier),
        ))
        .at(file, self.line(edge))
    }
}
