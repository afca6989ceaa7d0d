//! The set of marked places, and the mark nearest to a centroid in any range of its component.
//!
//! A bit says whether a place is marked. For each depth, a segment tree over blocks of places
//! holds the mark nearest to its centroid of that depth. Only nodes that lie wholly inside one
//! component mean anything, and only those are read.

use std::ops::Range;

use crate::algebra::Length;
use crate::buffer::Buffer;
use crate::centroid::distances::Distances;
use crate::centroid::{CentroidTree, Tables};
use crate::forest::NONE;
use crate::lengths::Found;

pub(super) const BLOCK: u32 = u32::BITS;

#[derive(Clone)]
pub(super) struct Marks<D> {
    pub(super) centroids: CentroidTree,
    pub(super) distances: Distances<D>,
    /// One word for each block.
    bits: Buffer<u32>,
    /// For each depth at which a component holds a whole block. The leaves follow the inner nodes.
    trees: Vec<Buffer<Found<D>>>,
}

/// The blocks that lie wholly in `places`.
#[inline(always)]
fn whole_blocks(places: &Range<u32>) -> Range<usize> {
    places.start.div_ceil(BLOCK) as usize..(places.end / BLOCK) as usize
}

#[inline(always)]
fn block_places(block: usize) -> Range<u32> {
    block as u32 * BLOCK..(block as u32 + 1) * BLOCK
}

/// The nodes above `place`, from its leaf up, that lie wholly in `component`.
#[inline(always)]
fn nodes_above(blocks: usize, component: Range<u32>, place: u32) -> impl Iterator<Item = usize> {
    let Range { start, end } = whole_blocks(&component);
    let leaf = (blocks + start..blocks + end, blocks + (place / BLOCK) as usize);
    let up = |(inside, node): &(Range<usize>, usize)| {
        Some((inside.start.div_ceil(2)..inside.end / 2, node / 2))
    };
    std::iter::successors(Some(leaf), up)
        .map_while(|(inside, node)| inside.contains(&node).then_some(node))
}

impl<D: Length> Marks<D> {
    pub(super) fn new(centroids: &CentroidTree, distances: Distances<D>) -> Self {
        let blocks = centroids.len().div_ceil(BLOCK as usize);
        let nodes = (0..).zip(&*centroids.tables.nodes);
        let large = nodes.filter(|(place, node)| !whole_blocks(&(*place..node.end)).is_empty());
        let depths = large.map(|(_, node)| node.depth + 1).max().unwrap_or(0);
        let trees = (0..depths).map(|_| Buffer::filled(2 * blocks, Found::NOTHING_NEAR)).collect();
        Self { centroids: centroids.clone(), distances, bits: Buffer::filled(blocks, 0), trees }
    }

    #[inline(always)]
    pub(super) fn tables(&self) -> &Tables {
        &self.centroids.tables
    }

    #[inline(always)]
    pub(super) fn contains(&self, place: u32) -> bool {
        self.bits[(place / BLOCK) as usize] >> (place % BLOCK) & 1 != 0
    }

    /// Visits the marked places in a range, in order.
    #[inline(always)]
    pub(super) fn for_each(&self, places: Range<u32>, mut visit: impl FnMut(u32)) {
        let Range { mut start, end } = places;
        while start < end {
            let len = (end - start).min(BLOCK - start % BLOCK);
            let mut bits = self.bits[(start / BLOCK) as usize] >> (start % BLOCK);
            bits &= u32::MAX >> (BLOCK - len);
            while bits != 0 {
                visit(start + bits.trailing_zeros());
                bits &= bits - 1;
            }
            start += len;
        }
    }

    #[inline(always)]
    fn found(&self, place: u32, depth: usize) -> Found<D> {
        let vertex = self.tables().node(place).vertex;
        Found { distance: self.distances.get(place, depth), vertex }
    }

    #[inline(always)]
    fn scan(&self, depth: usize, places: Range<u32>) -> Found<D> {
        let mut best = Found::NOTHING_NEAR;
        self.for_each(places, |place| best = best.nearer(self.found(place, depth)));
        best
    }

    /// Marks `place`, and shows it to `offer` with each centroid above it and its branch there.
    #[inline(always)]
    pub(super) fn insert(&mut self, place: u32, offer: impl FnMut(u32, u32, Found<D>)) {
        self.bits[(place / BLOCK) as usize] |= 1 << (place % BLOCK);
        self.raise(place, usize::MAX, offer);
    }

    /// As `insert` for each vertex, but in the order of the places, and with the inner nodes
    /// computed once.
    pub(super) fn insert_all(
        &mut self,
        vertices: impl IntoIterator<Item = usize>,
        mut offer: impl FnMut(u32, u32, Found<D>),
    ) {
        for vertex in vertices {
            let place = self.tables().place(vertex);
            self.bits[(place / BLOCK) as usize] |= 1 << (place % BLOCK);
        }
        for place in 0..self.centroids.len() as u32 {
            if self.contains(place) {
                self.raise(place, 1, &mut offer);
            }
        }
        for tree in &mut self.trees {
            for node in (1..self.bits.len()).rev() {
                tree[node] = tree[2 * node].nearer(tree[2 * node + 1]);
            }
        }
    }

    /// Enters a marked place in at most `height` nodes of each tree.
    #[inline(always)]
    fn raise(&mut self, place: u32, height: usize, mut offer: impl FnMut(u32, u32, Found<D>)) {
        let tables = &*self.centroids.tables;
        let vertex = tables.node(place).vertex;
        let row = self.distances.row(place).iter().enumerate().rev();
        for ((centroid, branch), (depth, &distance)) in tables.climb(place).zip(row) {
            let found = Found { distance, vertex };
            offer(centroid, branch, found);
            let Some(tree) = self.trees.get_mut(depth) else { continue };
            for node in nodes_above(self.bits.len(), tables.component(centroid), place).take(height)
            {
                if !found.is_nearer(tree[node]) {
                    break;
                }
                tree[node] = found;
            }
        }
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, place: u32) {
        let (blocks, block) = (self.bits.len(), (place / BLOCK) as usize);
        self.bits[block] &= !(1 << (place % BLOCK));
        let tables = &*self.centroids.tables;
        let vertex = tables.node(place).vertex;
        for centroid in tables.ancestors(place) {
            let depth = tables.node(centroid).depth as usize;
            for node in nodes_above(blocks, tables.component(centroid), place) {
                let tree = &self.trees[depth];
                if tree[node].vertex != vertex {
                    break;
                }
                self.trees[depth][node] = match node < blocks {
                    true => tree[2 * node].nearer(tree[2 * node + 1]),
                    false => self.scan(depth, block_places(block)),
                };
            }
        }
    }

    /// Hands `take` the nodes that cover the whole blocks of `places`, and returns the rest.
    #[inline(always)]
    fn cover(&self, places: Range<u32>, mut take: impl FnMut(usize)) -> [Range<u32>; 2] {
        let inside = whole_blocks(&places);
        if inside.is_empty() {
            return [places, 0..0];
        }
        let (mut low, mut high) = (self.bits.len() + inside.start, self.bits.len() + inside.end);
        while low < high {
            if low % 2 == 1 {
                take(low);
            }
            if high % 2 == 1 {
                take(high - 1);
            }
            (low, high) = (low.div_ceil(2), high / 2);
        }
        [places.start..inside.start as u32 * BLOCK, inside.end as u32 * BLOCK..places.end]
    }

    /// The mark in `places` nearest to their common centroid of `depth`.
    pub(super) fn nearest(&self, depth: usize, places: Range<u32>) -> Found<D> {
        let mut best = Found::NOTHING_NEAR;
        let rest = self.cover(places, |node| best = best.nearer(self.trees[depth][node]));
        rest.into_iter().fold(best, |best, places| best.nearer(self.scan(depth, places)))
    }

    /// Visits the marks in `places` that are `near` their common centroid of `depth`.
    pub(super) fn for_each_near(
        &self,
        depth: usize,
        places: Range<u32>,
        near: impl Fn(D) -> bool,
        mut visit: impl FnMut(Found<D>),
    ) {
        let mut scan = |places| {
            self.for_each(places, |place| {
                if near(self.distances.get(place, depth)) {
                    visit(self.found(place, depth));
                }
            });
        };
        let rest = self.cover(places, |top| {
            let mut node = top;
            loop {
                let Found { distance, vertex } = self.trees[depth][node];
                if vertex != NONE && near(distance) {
                    let Some(block) = node.checked_sub(self.bits.len()) else {
                        node *= 2;
                        continue;
                    };
                    scan(block_places(block));
                }
                while node != top && node % 2 == 1 {
                    node /= 2;
                }
                if node == top {
                    return;
                }
                node += 1;
            }
        });
        rest.into_iter().for_each(scan);
    }

    pub(super) fn memory_usage(&self) -> usize {
        let trees: usize = self.trees.iter().map(Buffer::memory_usage).sum();
        self.distances.memory_usage() + self.bits.memory_usage() + trees
    }
}
