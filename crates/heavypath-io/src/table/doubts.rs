//! Notices for edge tables that read without a fault, but perhaps not as they were meant.

use super::Table;
use crate::edge_list::EdgeList;
use crate::{Labels, quoted};

/// What people and programs write for "no parent".
const NO_PARENTS: [&str; 12] =
    ["-1", "NULL", "null", "None", "none", "nan", "NaN", "NA", "N/A", "\\N", "-", "0"];

/// Tells of a vertex that has the name of a missing parent, and stands in the second column only.
pub(super) fn notice_false_root(table: &Table, edges: &EdgeList, labels: &Labels) {
    // Among undirected edges, 0 is an ordinary name.
    let names = NO_PARENTS.iter().filter(|&&name| edges.rooted || name != "0");
    let mut vertices = names.filter_map(|name| labels.find(name));
    if let Some(root) = vertices.find(|&vertex| edges.ends.iter().all(|ends| ends.0 != vertex)) {
        let name = quoted(labels.get(root));
        table.text.notice(format_args!(
            "{name} was read as a vertex; if it marks a root, give --no-parent={name}"
        ));
    }
}

/// Tells of a first row `N M` above `M` edges between the numbers up to `N`, as contests write.
pub(super) fn notice_counts(table: &Table, edges: &EdgeList, labels: &Labels) {
    let Some(first) = table.sample.first().filter(|row| row.width() == 2) else { return };
    let (Ok(n), Ok(m)) = (first.get(0).parse::<usize>(), first.get(1).parse::<usize>()) else {
        return;
    };
    let fits = |vertex: u32| labels.get(vertex).parse().is_ok_and(|number: usize| number <= n);
    let counted = m > 0 && edges.ends.len().checked_sub(1) == Some(m);
    if counted && edges.ends[1..].iter().all(|&(a, b)| fits(a) && fits(b)) {
        table.text.notice(format_args!(
            "line {} was read as an edge; if it counts the vertices and edges, --header skips it",
            first.line
        ));
    }
}
