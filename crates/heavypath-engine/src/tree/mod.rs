//! A labelled forest with weights, values and marks: how one is made, and what it holds.

mod batch;
mod checks;
mod folds;
mod nearby;
mod shape;
mod summary;
mod taxa;

pub use summary::Summary;

use crate::column::Column;
use crate::marks::Marks;
use crate::{Error, ErrorKind, Result, check_count, checked};
use heavypath::{Forest, Hld};
use heavypath_io::{
    Format, Input, Labels, Monitor, NO_PARENT, Names, Numbers, ReadOptions, TreeData, Units, limits,
};
use std::sync::{Arc, OnceLock};

/// A rooted forest with labels, a weight on each edge, and a value and a mark on each vertex.
///
/// Every method that takes a vertex returns an error of the kind [`ErrorKind::Index`] if that is
/// out of range. `None` means that no answer exists, as between two trees.
pub struct Tree {
    pub(crate) hld: Hld,
    pub(crate) weights: Column,
    pub(crate) values: Column,
    pub(crate) marks: Marks,
    names: Arc<Names>,
    format: Option<Format>,
    monitor: Monitor,
    height: OnceLock<usize>,
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tree").field("hld", &self.hld).finish_non_exhaustive()
    }
}

/// Returns `names`, checked to be for `len` vertices, or else no labels.
pub(crate) fn names_for(names: Option<Names>, len: usize) -> Result<Arc<Names>> {
    let names = names.unwrap_or_else(|| Labels::unnamed(len).into());
    check_count(names.len(), "labels", len, "vertices").map(|()| Arc::new(names))
}

/// Refuses more vertices than the machine can hold, before anything is allocated for them.
pub(crate) fn check_len(len: usize) -> Result<()> {
    let most = limits::vertices();
    match len <= most {
        true => Ok(()),
        false => Err(Error::new(
            ErrorKind::Limit,
            format!("{len} vertices are more than the limit of {most}"),
        )),
    }
}

impl Tree {
    /// Reads a tree or forest in any format. Notices, now and later, go to `monitor`.
    pub fn read(input: Input, options: &ReadOptions, monitor: &Monitor) -> Result<Self> {
        Self::new(heavypath_io::read_tree(input, options, monitor)?, monitor)
    }

    /// Indexes a forest that was read, in O(n).
    pub fn new(data: TreeData, monitor: &Monitor) -> Result<Self> {
        let tree =
            Self::from_parents(&data.parents, Some(data.weights), Some(data.names), monitor)?;
        Ok(Self { format: Some(data.format), ..tree })
    }

    /// Like [`new`](Self::new), for a tree whose labels are sure to be used: another thread of the
    /// current rayon pool indexes those meanwhile.
    pub fn with_labels_indexed(data: TreeData, monitor: &Monitor) -> Result<Self> {
        let TreeData { format, names, parents, weights } = data;
        let shape = || Self::from_parents(&parents, Some(weights), None, monitor);
        let (tree, ()) = rayon::join(shape, || names.labels.prepare());
        let names = names_for(Some(names), parents.len())?;
        Ok(Self { format: Some(format), names, ..tree? })
    }

    /// Makes a forest from the parent of each vertex, in O(n). A root has [`NO_PARENT`] or itself.
    ///
    /// `weights` has the weight of the edge above each vertex, of which those of roots are
    /// ignored. Without it every edge weighs 1.
    ///
    /// # Errors
    /// If a parent is out of range, a vertex is its own ancestor, or a length does not match.
    pub fn from_parents(
        parents: &[u32],
        weights: Option<Numbers>,
        names: Option<Names>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let len = parents.len();
        check_len(len)?;
        let names = names_for(names, len)?;
        let is_root =
            |vertex: usize| parents[vertex] == NO_PARENT || parents[vertex] as usize == vertex;
        let forest = Forest::from_parents(
            (0..len).map(|vertex| (!is_root(vertex)).then_some(parents[vertex] as usize)),
        );
        let forest = forest.map_err(|error| Error::invalid(error.to_string()))?;
        let hld = Hld::new(&forest);
        let weights = match weights {
            None => Column::ones(&hld),
            Some(mut weights) => {
                check_count(weights.len(), "weights", len, "vertices")?;
                match &mut weights.units {
                    Units::Narrow(units) => forest.roots().for_each(|root| units[root] = 0),
                    Units::Wide(units) => forest.roots().for_each(|root| units[root] = 0),
                }
                Column::new(&hld, true, weights)?
            }
        };
        Ok(Self {
            values: Column::zeros(&hld),
            marks: Marks::new(&hld),
            hld,
            weights,
            names,
            format: None,
            monitor: monitor.clone(),
            height: OnceLock::new(),
        })
    }

    /// Makes a forest on the vertices `0..len` from undirected edges. Each tree hangs from `root`
    /// if that is in it, and else from its smallest vertex.
    ///
    /// `weights` has one weight for each edge. Without it every edge weighs 1.
    ///
    /// # Errors
    /// If a vertex is out of range, an edge closes a cycle, or a length does not match.
    pub fn from_edges(
        len: usize,
        ends: &[(u32, u32)],
        weights: Option<Numbers>,
        root: Option<u32>,
        names: Option<Names>,
        monitor: &Monitor,
    ) -> Result<Self> {
        check_len(len)?;
        ends.iter()
            .map(|&(a, b)| a.max(b))
            .chain(root)
            .try_for_each(|vertex| checked(vertex, len).map(drop))?;
        check_count(
            weights.as_ref().map_or(ends.len(), Numbers::len),
            "weights",
            ends.len(),
            "edges",
        )?;
        let mut rooted = heavypath_io::root_edges(len, ends).map_err(|edge| {
            let (a, b) = ends[edge];
            Error::invalid(format!("edge {edge}, between {a} and {b}, closes a cycle"))
        })?;
        root.into_iter().for_each(|root| rooted.reroot(root));
        Self::from_parents(
            &rooted.parents,
            weights.map(|weights| weights.select(&rooted.edges)),
            names,
            monitor,
        )
    }

    /// Gives each vertex a value, in place of all earlier ones.
    ///
    /// # Errors
    /// If there is not one for each vertex, or their sum does not fit.
    pub fn set_values(&mut self, values: Numbers) -> Result<()> {
        check_count(values.len(), "values", self.len(), "vertices")?;
        self.values = Column::new(&self.hld, false, values)?;
        Ok(())
    }

    /// Returns the number of vertices.
    pub fn len(&self) -> usize {
        self.hld.len()
    }

    /// Returns whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.hld.is_empty()
    }

    /// Returns the decomposition.
    pub fn hld(&self) -> &Hld {
        &self.hld
    }

    /// Returns the names of the vertices.
    pub fn names(&self) -> &Arc<Names> {
        &self.names
    }

    /// Returns the vertex called `name`.
    ///
    /// # Errors
    /// Of the kind [`ErrorKind::Label`], with a suggestion, unless there is exactly one.
    pub fn vertex(&self, name: &str) -> Result<u32> {
        self.names.resolve(name, &self.monitor)
    }

    /// Returns the format of the file that the tree was read from.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// Returns where notices go.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Returns the parent of each vertex, or [`NO_PARENT`], in O(n).
    pub fn parents(&self) -> Vec<u32> {
        (0..self.len())
            .map(|vertex| self.hld.parent(vertex).map_or(NO_PARENT, |p| p as u32))
            .collect()
    }

    /// Returns the present weight of the edge above each vertex; 0 for a root.
    pub fn weights(&self) -> Numbers {
        self.weights.numbers()
    }

    /// Returns the present value of each vertex.
    pub fn values(&self) -> Numbers {
        self.values.numbers()
    }

    /// Returns the vertices without children, in rising order, in O(n).
    pub fn leaves(&self) -> Vec<u32> {
        (0..self.len() as u32).filter(|&vertex| self.hld.size(vertex as usize) == 1).collect()
    }

    /// Returns the most edges above any vertex.
    pub fn height(&self) -> usize {
        *self
            .height
            .get_or_init(|| (0..self.len()).map(|vertex| self.hld.depth(vertex)).max().unwrap_or(0))
    }

    #[inline]
    pub(crate) fn index(&self, vertex: u32) -> Result<usize> {
        checked(vertex, self.len())
    }

    /// Names a vertex for a message.
    fn shown(&self, vertex: u32) -> String {
        heavypath_io::quoted(&self.names.display(vertex))
    }
}
