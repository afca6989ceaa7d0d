//! Roots and orders a forest by peeling its leaves, without adjacency lists.

use super::NONE;
use crate::buffer::Buffer;
use crate::cpu::prefetch;
use crate::disjoint_sets::DisjointSets;
use crate::error::Error;

/// When a vertex is down to one neighbour, the XOR of its neighbours is that one: its parent.
#[derive(Clone, Copy, Default)]
struct Tally {
    degree: u32,
    neighbours: u32,
}

/// How far ahead in the queue a parent is prefetched.
const AHEAD: usize = 16;

/// Returns each vertex's parent, and the vertices with their parents, children first.
///
/// Vertex 0 is a root; any other tree is rooted wherever its peeling ends.
pub(super) fn edges(
    len: usize,
    edges: &[[u32; 2]],
) -> Result<(Buffer<u32>, Buffer<[u32; 2]>), Error> {
    let mut tallies = Buffer::filled(len, Tally::default());
    let tallies = &mut tallies[..];
    for &[a, b] in edges {
        for (end, other) in [(a, b), (b, a)] {
            let tally = &mut tallies[end as usize];
            tally.degree += 1;
            tally.neighbours ^= other;
        }
    }
    let Some(root) = tallies.first_mut() else { return Ok(Default::default()) };
    root.degree = root.degree.saturating_add(2);

    // Vertex 0 never joins the queue, which leaves a spare place to write to without a branch.
    let mut order = Buffer::filled(len, [0, NONE]);
    let queue = &mut order[..];
    let mut end = 0;
    for (vertex, tally) in tallies.iter().enumerate() {
        queue[end][0] = vertex as u32;
        end += usize::from(tally.degree <= 1);
    }
    let (mut next, mut peeled) = (0, 0);
    while next < end {
        if next + 2 * AHEAD < end {
            prefetch(tallies, queue[next + 2 * AHEAD][0] as usize);
            prefetch(tallies, tallies[queue[next + AHEAD][0] as usize].neighbours as usize);
        }
        let vertex = queue[next][0];
        next += 1;
        let Tally { degree, neighbours: parent } = tallies[vertex as usize];
        if degree == 0 {
            tallies[vertex as usize].neighbours = NONE;
            continue;
        }
        peeled += 1;
        let above = &mut tallies[parent as usize];
        above.degree -= 1;
        above.neighbours ^= vertex;
        queue[next - 1][1] = parent;
        queue[end][0] = parent;
        end += usize::from(above.degree == 1);
    }
    if peeled != edges.len() {
        return Err(first_cycle(len, edges));
    }
    queue[end][0] = 0;
    tallies[0].neighbours = NONE;
    Ok((Buffer::from_fn(len, |vertex| tallies[vertex].neighbours), order))
}

#[cold]
fn first_cycle(len: usize, edges: &[[u32; 2]]) -> Error {
    let mut trees = DisjointSets::new(len);
    let closing = edges.iter().position(|ends| {
        let [a, b] = ends.map(|vertex| trees.leader(vertex));
        if a != b {
            trees.unite(a, b);
        }
        a == b
    });
    let edge = closing.expect("peeling stops early only at a cycle");
    Error::Cycle { edge, ends: (edges[edge][0] as usize, edges[edge][1] as usize) }
}

/// Returns the vertices with their parents, children first.
pub(super) fn parents(parents: &[u32]) -> Result<Buffer<[u32; 2]>, Error> {
    let len = parents.len();
    let mut children = Buffer::filled(len, 0u32);
    for &parent in parents.iter().filter(|&&parent| parent != NONE) {
        children[parent as usize] += 1;
    }
    let mut queue = Buffer::filled(len, 0);
    let mut end = 0;
    for (vertex, &count) in children.iter().enumerate() {
        queue[end] = vertex as u32;
        end += usize::from(count == 0);
    }
    let mut next = 0;
    while next < end {
        let parent = parents[queue[next] as usize];
        next += 1;
        if parent != NONE {
            children[parent as usize] -= 1;
            queue[end] = parent;
            end += usize::from(children[parent as usize] == 0);
        }
    }
    // Only the vertices of a cycle keep a child to the last.
    match children.iter().position(|&count| count > 0) {
        Some(vertex) => Err(Error::ParentCycle { vertex }),
        None => Ok(queue.iter().map(|&vertex| [vertex, parents[vertex as usize]]).collect()),
    }
}
