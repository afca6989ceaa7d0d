//! Counts the marks of a component within a distance, less those of one branch.

use std::ops::Range;

use super::marks::{BLOCK, Marks};
use super::tally::Tally;
use crate::algebra::Length;
use crate::buffer::Buffer;
use crate::forest::NONE;
use crate::lengths::{compare, sum_is};

/// Tallies for the components of more than [`BLOCK`] vertices. The others are scanned.
#[derive(Clone)]
pub(super) struct Counts<D> {
    /// By place: the index in `tallies`, or [`NONE`].
    slots: Buffer<u32>,
    /// The distances of a component's marks from its centroid, and from that one's parent.
    tallies: Vec<[Tally<D>; 2]>,
}

impl<D: Length> Counts<D> {
    pub(super) fn new(marks: &Marks<D>) -> Self {
        let (mut tallies, mut distances) = (Vec::new(), Vec::new());
        let slots = (0..).zip(&*marks.tables().nodes).map(|(centroid, node)| {
            if node.end - centroid <= BLOCK {
                return NONE;
            }
            tallies.push([0, 1].map(|above| {
                distances.clear();
                if let Some(depth) = (node.depth as usize).checked_sub(above) {
                    let gather = |place| distances.push(marks.distances.get(place, depth));
                    marks.for_each(centroid..node.end, gather);
                }
                distances.sort_unstable_by(compare);
                Tally::of_sorted(&distances)
            }));
            tallies.len() as u32 - 1
        });
        Self { slots: slots.collect(), tallies }
    }

    /// Counts `place` once more, or once less.
    pub(super) fn add(&mut self, marks: &Marks<D>, place: u32, change: i32) {
        let row = marks.distances.row(place);
        for (centroid, depth) in marks.tables().ancestors(place).zip((0..row.len()).rev()) {
            let slot = self.slots[centroid as usize] as usize;
            if let Some([own, parents]) = self.tallies.get_mut(slot) {
                own.add(row[depth], change);
                if depth > 0 {
                    parents.add(row[depth - 1], change);
                }
            }
        }
    }

    /// The marks of `centroid` outside `branch` that are within `limit` of a vertex at `distance`
    /// from it.
    pub(super) fn beside(
        &self,
        marks: &Marks<D>,
        centroid: u32,
        branch: u32,
        distance: D,
        limit: D,
    ) -> usize {
        let tables = marks.tables();
        let depth = tables.node(centroid).depth as usize;
        let near = |found: D| sum_is(distance, found, |sum| sum <= limit);
        let scan = |places: Range<u32>| {
            let mut count = 0;
            marks.for_each(places, |at| count += usize::from(near(marks.distances.get(at, depth))));
            count
        };
        let tallies = |place: u32| self.tallies.get(self.slots[place as usize] as usize);
        let Some([whole, _]) = tallies(centroid) else {
            return tables.beside(centroid, branch).into_iter().map(scan).sum();
        };
        let own = match tallies(branch) {
            _ if branch == centroid => scan(centroid..centroid + 1),
            Some([_, parents]) => parents.count(near),
            None => scan(tables.component(branch)),
        };
        whole.count(near) - own
    }

    pub(super) fn memory_usage(&self) -> usize {
        let nested: usize = self.tallies.iter().flatten().map(Tally::memory_usage).sum();
        self.slots.memory_usage() + self.tallies.capacity() * size_of::<[Tally<D>; 2]>() + nested
    }
}
