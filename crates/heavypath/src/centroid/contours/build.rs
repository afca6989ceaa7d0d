//! Measures the strips, and lays them out in the order of the places.

use super::strips::ROW;
use super::{Level, Metric, Tables};
use crate::algebra::Length;
use crate::buffer::Buffer;
use crate::centroid::CentroidTree;
use crate::centroid::distances::Distances;
use crate::cpu::tuned;
use crate::error::Error;
use crate::lengths::{arrange, compare};

/// What `Level::fork` is for a centroid with `len` distinct distances. Short strips are cheap,
/// and stay uniform so that the climb's branches can be predicted.
#[inline(always)]
fn fork(centroids: &CentroidTree, centroid: u32, len: u32) -> u32 {
    if len as usize <= ROW {
        return 0;
    }
    let end = |place: u32| centroids.tables.node(place).end;
    let (first, second) = (centroid + 1, end(centroid + 1));
    if end(second) == end(centroid) { first ^ second } else { 0 }
}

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
    for (centroid, level) in (0..).zip(&mut levels[..]) {
        level.fork = fork(centroids, centroid, level.lens[0]);
        if level.fork != 0 {
            level.lens[0] = 1;
        }
        level.starts[0] = end;
        level.starts[1] = level.own().end();
        end = level.parents().end();
    }
    Tables {
        levels,
        cells: end + ROW,
        mean_height: distances.mean_len(),
        metric: Metric::Hops { distances, to_hops: |hops| hops },
    }
}

pub(super) fn by_lengths<D: Length>(
    centroids: &CentroidTree,
    lengths: impl IntoIterator<Item = D>,
) -> Result<Tables<D>, Error> {
    let lengths = arrange(&centroids.hld, lengths)?;
    let distances = Distances::new(centroids, |position| lengths[position]);
    let (mut keys, mut distinct) = (Buffer::default(), Vec::new());
    let levels = (0..).zip(&centroids.tables.nodes[..]).map(|(centroid, node)| {
        let mut level = Level { starts: [keys.len(); 2], parent: node.parent, ..Level::default() };
        for (above, depth) in (0..=node.depth as usize).rev().take(2).enumerate() {
            distinct.extend((centroid..node.end).map(|place| distances.get(place, depth)));
            distinct.sort_unstable_by(compare);
            distinct.dedup();
            if above == 0 {
                level.fork = fork(centroids, centroid, distinct.len() as u32);
                if level.fork != 0 {
                    distinct.retain(|&key| key == D::ZERO);
                }
            }
            level.lens[above] = distinct.len() as u32;
            level.starts[1] = level.own().end();
            distinct.drain(..).for_each(|key| keys.push(key));
            (keys.len()..level.parents().end()).for_each(|_| keys.push(D::ZERO));
        }
        level
    });
    let levels = levels.collect();
    Ok(Tables {
        levels,
        cells: keys.len() + ROW,
        mean_height: distances.mean_len(),
        metric: Metric::Lengths { distances, keys },
    })
}
