//! The engine, held to naive exact models.

mod arrays;
mod distances;
mod graphs;
mod model;
mod numbers;
mod pictures;
mod scripts;
mod snapshots;

use heavypath_engine::{Number, Tree};
use heavypath_io::{Input, Monitor, ReadOptions};

fn tree(text: &str) -> Tree {
    Tree::read(Input::bytes("t", text), &ReadOptions::default(), &Monitor::default()).unwrap()
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}
