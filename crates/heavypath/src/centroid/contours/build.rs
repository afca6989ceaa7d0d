//! Measures the strips, and lays them out in the order of the places.

use super::strips::WIDTH;
use super::{Level, Metric, Tables};
use crate::algebra::{Bounded, Number};
use crate::buffer::Buffer;
use crate::centroid::CentroidTree;
use crate::centroid::distances::{Distances, arrange, compare};
use crate::cpu::tuned;
use crate::error::Error;

pub(super) fn by_hops(centroids: &CentroidTree) -> Tables<usize> {
    let (nodes, distances) = (&centroids.tables.nodes, Distances::new(centroids, |_| 1u32));
    let mut levels = Buffer::filled(nodes.len(), Level::default());
    // For the open centroid of each depth: the farthest vertex of its open branch, and of those
    // that are closed. Going backward, a component closes at its centroid.
    let (mut open, mut closed) = ([0u32; 32], [0u32; 32]);
    tuned(
        #[inline(always)]
        || {
            for (place, (level, node)) in levels.iter_mut().zip(&nodes[..]).enumerate().rev() {
                for (farthest, &hops) in open.iter_mut().zip(distances.row(place as u32)) {
                    *farthest = hops.max(*farthest);
                }
                level.parent = node.parent;
                level.lens[0] = std::mem::take(&mut closed[node.depth as usize]) + 1;
                if let Some(above) = (node.depth as usize).checked_sub(1) {
                    level.lens[1] = std::mem::take(&mut open[above]);
                    closed[above] = closed[above].max(level.lens[1]);
                }
            }
        },
    );
    let mut end = 0;
    for level in &mut levels[..] {
        level.start = end;
        end = level.parents().end();
    }
    Tables { levels, cells: end + WIDTH, metric: Metric::Hops { distances, to_hops: |hops| hops } }
}

pub(super) fn by_lengths<D: Number + Bounded>(
    centroids: &CentroidTree,
    lengths: impl IntoIterator<Item = D>,
) -> Result<Tables<D>, Error> {
    let lengths = arrange(&centroids.hld, lengths)?;
    let distances = Distances::new(centroids, |position| lengths[position]);
    let (mut keys, mut distinct) = (Buffer::default(), Vec::new());
    let levels = (0..).zip(&centroids.tables.nodes[..]).map(|(centroid, node)| {
        let mut level = Level { start: keys.len(), lens: [0; 2], parent: node.parent };
        for (above, depth) in (0..=node.depth as usize).rev().take(2).enumerate() {
            distinct.extend((centroid..node.end).map(|place| distances.get(place, depth)));
            distinct.sort_unstable_by(compare);
            distinct.dedup();
            level.lens[above] = distinct.len() as u32;
            distinct.drain(..).for_each(|key| keys.push(key));
            (keys.len()..level.parents().end()).for_each(|_| keys.push(D::ZERO));
        }
        level
    });
    let levels = levels.collect();
    Ok(Tables { levels, cells: keys.len() + WIDTH, metric: Metric::Lengths { distances, keys } })
}
