//! Each suite measures one table.

mod ancestors;
mod centroids;
mod classics;
mod edge_trees;
mod folds;
mod link_cut;

use crate::measure::Table;

/// A table's name, and the function that measures it.
pub type Suite = (&'static str, fn() -> Table);

pub const ALL: &[Suite] = &[
    ("lca", ancestors::lca),
    ("threads", ancestors::threads),
    ("scale", ancestors::scale),
    ("classics", classics::largest_inputs),
    ("path-folds", folds::path_folds),
    ("lazy-paths", folds::lazy_paths),
    ("lazy-paths-with-subtrees", folds::lazy_paths_with_subtrees),
    ("centroid-build-1m", centroids::build_million),
    ("centroid-build-10m", centroids::build_ten_million),
    ("nearest-leaves", centroids::nearest_leaves),
    ("edge-tree-build", edge_trees::build),
    ("edge-tree-queries", edge_trees::queries),
    ("edge-tree-deletions", edge_trees::deletions),
    ("link-cut", link_cut::relinks),
];
