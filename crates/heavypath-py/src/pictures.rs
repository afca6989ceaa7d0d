//! Pictures, as their SVG and Graphviz text.

use heavypath_engine::{DrawOptions, Graph, Result, Tree};
use heavypath_io::picture::Picture;
use heavypath_io::{NO_PARENT, Names};

pub type Texts = (String, String);

pub fn texts(picture: Picture) -> Texts {
    (picture.svg(), picture.dot())
}

pub fn of_tree(tree: &Tree, view: &str, options: &DrawOptions) -> Result<Picture> {
    match view {
        "centroid" => tree.draw_centroids(options),
        "edge-tree" => {
            let edges = (0..).zip(tree.parents()).filter(|&(_, parent)| parent != NO_PARENT);
            let ends: Vec<(u32, u32)> = edges.collect();
            let lower: Vec<_> = ends.iter().map(|&(vertex, _)| vertex).collect();
            let (weights, names) = (tree.weights().select(&lower), Names::clone(tree.names()));
            Graph::from_edges(tree.len(), &ends, Some(weights), false, Some(names))?
                .draw_edge_tree(options)
        }
        _ => tree.draw_chains(options),
    }
}
