//! The readers and writers, through the public API.

mod formats;
mod newick;
mod numbers;
mod refusals;
mod round_trips;
mod row_names;
mod side_tables;
mod tables;

use heavypath_io::{Input, Monitor, NO_PARENT, ReadOptions, TreeData, read_graph, read_tree};

/// Describes a forest as `vertex<parent:weight`, or a root's name alone, in the order of numbers.
fn describe(tree: &TreeData) -> String {
    let vertex = |(vertex, &parent): (u32, &u32)| match parent {
        NO_PARENT => tree.names.display(vertex).into_owned(),
        _ => {
            let weight = tree.weights.get(vertex as usize);
            format!("{}<{}:{weight}", tree.names.display(vertex), tree.names.display(parent))
        }
    };
    (0..).zip(&tree.parents).map(vertex).collect::<Vec<_>>().join(" ")
}

/// Returns the description or the error, and the notices.
fn outcome(input: Input, options: &ReadOptions) -> (String, String) {
    let monitor = Monitor::default();
    let tree = read_tree(input, options, &monitor);
    let text = tree.map_or_else(|error| format!("ERROR {error}"), |tree| describe(&tree));
    (text, monitor.take_notices().join("\n"))
}

fn read(bytes: impl Into<Vec<u8>>) -> (String, String) {
    outcome(Input::bytes("f", bytes), &ReadOptions::default())
}

fn read_with(bytes: &str, set: impl FnOnce(&mut ReadOptions)) -> (String, String) {
    let mut options = ReadOptions::default();
    set(&mut options);
    outcome(Input::bytes("f", bytes), &options)
}

/// Describes a graph as `a-b:weight`, with the notices.
fn graph(text: &str) -> (String, String) {
    let monitor = Monitor::default();
    let graph = read_graph(Input::bytes("f", text), &ReadOptions::default(), &monitor).unwrap();
    let edges = graph.ends.iter().enumerate().map(|(edge, &(a, b))| {
        format!("{}-{}:{}", graph.names.display(a), graph.names.display(b), graph.weights.get(edge))
    });
    (edges.collect::<Vec<_>>().join(" "), monitor.take_notices().join("\n"))
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text:?}");
    }
}

#[track_caller]
fn reads_quietly(bytes: impl Into<Vec<u8>>, expected: &str) {
    assert_eq!(read(bytes), (expected.to_owned(), String::new()));
}

#[track_caller]
fn reads_with_notice(bytes: impl Into<Vec<u8>>, expected: &str, notice: &[&str]) {
    let (tree, notices) = read(bytes);
    assert_eq!(tree, expected);
    has(&notices, notice);
}

#[track_caller]
fn is_refused(bytes: impl Into<Vec<u8>>, parts: &[&str]) {
    let (error, _) = read(bytes);
    has(&error, &["ERROR f: "]);
    has(&error, parts);
}
