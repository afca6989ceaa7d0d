//! Builds the tables in three passes, with no adjacency lists and no unpredictable branch.

use std::hint::select_unpredictable as select;
use std::sync::OnceLock;

use super::lca::BLOCK;
use super::{Link, Span, Tables};
use crate::buffer::Buffer;
use crate::cpu::tuned;
use crate::forest::{Forest, NONE};
use crate::range::SparseTable;

/// Sizes and positions are below 2³¹, which leaves a bit for a flag during the build.
const FLAG: u32 = 1 << 31;

pub(super) fn tables(forest: &Forest) -> Tables {
    let len = forest.len();
    let mut spans = Buffer::filled(len, Span { start: 0, end: 1 });
    let mut links = Buffer::filled(len, Link::default());
    let mut order = Buffer::filled(len, 0);
    let exits = tuned(
        #[inline(always)]
        || {
            measure(forest, &mut spans);
            place(forest, &mut spans, &mut links, &mut order);
            SparseTable::new(&link(&mut links), i32::min)
        },
    );
    let edges = forest.edges.clone();
    Tables { spans, links, order, exits, edges, parent_edges: OnceLock::new() }
}

/// Leaves the size of each subtree in `end`, and that of its largest child in `start`.
///
/// `end` is flagged where the vertex was the largest child so far. The last flagged child is
/// the heavy one, and `place`, going the other way, meets it first.
#[inline(always)]
fn measure(forest: &Forest, spans: &mut [Span]) {
    forest.for_each_upward(
        #[inline(always)]
        |vertex, parent| {
            if parent != NONE {
                let size = spans[vertex as usize].end;
                let above = &mut spans[parent as usize];
                let largest = size >= above.start;
                above.start = above.start.max(size);
                above.end += size;
                spans[vertex as usize].end = size | select(largest, FLAG, 0);
            }
        },
    );
}

/// Gives each vertex its position, and leaves the parent's position in `Link::up`.
///
/// While a vertex's children are being placed, its `start` is flagged until the heavy one has
/// come, and its `end` is where the next light one goes.
#[inline(always)]
fn place(forest: &Forest, spans: &mut [Span], links: &mut [Link], order: &mut [u32]) {
    let mut next_root = 0;
    forest.for_each_downward(
        #[inline(always)]
        |vertex, parent| {
            let Span { start: heavy_size, end: flagged_size } = spans[vertex as usize];
            let size = flagged_size & !FLAG;
            let (position, parent_position) = if parent == NONE {
                next_root += size;
                (next_root - size, -1)
            } else {
                let above = &mut spans[parent as usize];
                let claim = above.start & flagged_size & FLAG;
                let (heavy, parent_position) = (claim != 0, above.start & !FLAG);
                let position = select(heavy, parent_position + 1, above.end);
                above.start ^= claim;
                above.end += select(heavy, 0, size);
                (position, parent_position as i32)
            };
            let start = position | select(heavy_size > 0, FLAG, 0);
            spans[vertex as usize] = Span { start, end: position + 1 + heavy_size };
            order[position as usize] = vertex;
            links[position as usize].up = parent_position;
        },
    );
}

/// Completes the links in one sweep, and returns the exit of each LCA block.
#[inline(always)]
fn link(links: &mut [Link]) -> Vec<i32> {
    let mut exits = Vec::with_capacity(links.len().div_ceil(BLOCK));
    let (mut head, mut up) = (0, -1);
    for start in (0..links.len()).step_by(BLOCK) {
        let mut exit = i32::MAX;
        for position in start..links.len().min(start + BLOCK) {
            let parent = links[position].up;
            let heavy = parent + 1 == position as i32;
            head = select(heavy, head, position);
            up = select(heavy, up, parent);
            exit = exit.min(parent);
            let depth = links.get(parent as usize).map_or(0, |above| above.depth + 1);
            links[position] = Link { other_end: head as u32, up, depth, exit };
            links[head].other_end = position as u32;
        }
        exits.push(exit);
    }
    exits
}
