//! Turns undirected edges into parents.

use crate::NO_PARENT;

/// A forest of undirected edges, hung from its roots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rooted {
    /// Each vertex's parent, or [`NO_PARENT`].
    pub parents: Vec<u32>,
    /// The index of the edge from each vertex to its parent; out of range for a root.
    pub edges: Vec<u32>,
}

impl Rooted {
    /// Makes `vertex` the root of its tree.
    ///
    /// # Panics
    /// If `vertex` is out of range.
    pub fn reroot(&mut self, vertex: u32) {
        reroot(&mut self.parents, vertex, |a, b| self.edges.swap(a, b));
    }
}

/// Turns the path above `vertex` around. `swap` exchanges what two vertices hold for their edges.
pub(crate) fn reroot(parents: &mut [u32], vertex: u32, mut swap: impl FnMut(usize, usize)) {
    let (mut below, mut here) = (NO_PARENT, vertex);
    while here != NO_PARENT {
        let above = std::mem::replace(&mut parents[here as usize], below);
        // The new root's place carries each edge one step up, and ends with the old root's none.
        swap(vertex as usize, here as usize);
        (below, here) = (here, above);
    }
}

/// Disjoint sets, each led by its smallest vertex.
pub(crate) struct Sets(Vec<u32>);

impl Sets {
    pub fn new(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    pub fn leader(&mut self, mut vertex: u32) -> u32 {
        while self.0[vertex as usize] != vertex {
            let above = self.0[self.0[vertex as usize] as usize];
            self.0[vertex as usize] = above;
            vertex = above;
        }
        vertex
    }

    /// Returns false if the two were in one set already.
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b) as usize] = a.min(b);
        a != b
    }
}

/// Roots each tree of the forest on the vertices `0..len` at its smallest vertex.
///
/// # Errors
/// The index of the first edge that closes a cycle.
///
/// # Panics
/// If an end is out of range.
pub fn root_edges(len: usize, ends: &[(u32, u32)]) -> Result<Rooted, usize> {
    let mut sets = Sets::new(len);
    if let Some(closing) = ends.iter().position(|&(a, b)| !sets.join(a, b)) {
        return Err(closing);
    }
    // Degree, XOR of neighbours and XOR of edges: at degree 1 these are the way to the root.
    let mut links = vec![[0u32; 3]; len];
    for (edge, &(a, b)) in (0..).zip(ends) {
        for (here, there) in [(a, b), (b, a)] {
            let [degree, neighbours, edges] = links[here as usize];
            links[here as usize] = [degree + 1, neighbours ^ there, edges ^ edge];
        }
    }
    let is_root = |vertex: u32| sets.0[vertex as usize] == vertex;
    for mut vertex in (0..len as u32).rev() {
        while links[vertex as usize][0] == 1 && !is_root(vertex) {
            let [_, parent, edge] = links[vertex as usize];
            links[vertex as usize][0] = 0;
            let [degree, neighbours, edges] = links[parent as usize];
            links[parent as usize] = [degree - 1, neighbours ^ vertex, edges ^ edge];
            vertex = parent;
        }
    }
    let part = |part: usize| {
        (0..).zip(&links).map(|(v, link)| if is_root(v) { NO_PARENT } else { link[part] }).collect()
    };
    Ok(Rooted { parents: part(1), edges: part(2) })
}

/// Returns the edges of the cycle that the edge `closing` is the first to close, in rising order.
pub(crate) fn cycle(len: usize, ends: &[(u32, u32)], closing: usize) -> Vec<usize> {
    let mut edges = vec![closing];
    if let Ok(rooted) = root_edges(len, &ends[..closing]) {
        let [mut a, mut b] = [ends[closing].0, ends[closing].1].map(|start| {
            let above = |&v: &u32| Some(rooted.parents[v as usize]).filter(|&p| p != NO_PARENT);
            std::iter::successors(Some(start), above).collect::<Vec<_>>()
        });
        while !a.is_empty() && a.last() == b.last() {
            a.pop();
            b.pop();
        }
        edges.extend(a.iter().chain(&b).map(|&vertex| rooted.edges[vertex as usize] as usize));
    }
    edges.sort_unstable();
    edges
}
