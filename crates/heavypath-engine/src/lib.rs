//! Labelled trees and graphs with exact numbers on them: what the `heavypath` command and the
//! Python package both run on.
//!
//! # Stability
//!
//! **This crate is internal to those two.** Its Rust items are public only so that they can use
//! them, and any release may change or remove any of them; to use it anyway, pin an exact version.
//! What is stable is the command, the package, the library crate `heavypath`, and the bytes of a
//! [snapshot](Restored), which every later release loads.
//!
//! # Use
//!
//! A [`Tree`] has a weight on each edge, and a value and perhaps a mark on each vertex. Every verb
//! of a script is a method on vertex numbers, and [`Tree::names`] leads from labels to those.
//! A wrong vertex or number is an [`Error`], never a panic, and a failed update changes nothing.
//! A [`Graph`] does the same for widest paths.
//!
//! ```
//! use heavypath_engine::{Change, Target, Tree};
//! use heavypath_io::{Input, Monitor, ReadOptions};
//!
//! let input = Input::bytes("example", "((A:0.1,B:0.2)x:3,C:4)r;");
//! let mut tree = Tree::read(input, &ReadOptions::default(), &Monitor::default())?;
//! let (a, b) = (tree.vertex("A")?, tree.vertex("B")?);
//! assert_eq!(tree.distance(a, b)?.unwrap().to_string(), "0.3");
//! tree.update(Target::Edges(a, b), Change::Add("0.025".parse()?))?;
//! assert_eq!(tree.distance(a, b)?.unwrap().to_string(), "0.35");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Many at once
//!
//! | Work | Call |
//! | --- | --- |
//! | Queries and updates in order | [`Tree::run`] |
//! | Any queries, on one thread or on all | [`Tree::answer_batch`], [`Tree::answer_all`] |
//! | LCAs or distances, with nothing in between | [`Tree::lca_batch`], [`Tree::distance_batch`] |
//! | Any of these, or a plain loop, split across threads | [`in_chunks`] |
//! | Many more float distances than there are vertices | [`Tree::distance_table`] |
//! | All distances between two lists | [`Tree::matrix`] |
//!
//! Queries take `&self`, so threads share a tree.
//!
//! # What is built
//!
//! Only the decomposition is built at once. Every other structure is built by the first query that
//! needs it, and is the cheapest that the updates so far allow: tables while nothing has changed,
//! then structures for single changes, then a lazy one once a whole path or subtree has changed.
//! The choice only moves that way, so no order of commands rebuilds one again and again.

#![forbid(unsafe_code)]

mod column;
mod command;
mod distances;
mod draw;
mod graph;
mod marks;
mod matrix;
mod snapshot;
mod threads;
mod tree;

pub use command::{Aggregate, Answer, Chain, Change, Command, Query, Sink, Target};
pub use distances::DistanceTable;
pub use draw::DrawOptions;
pub use graph::{Graph, GraphCommand};
pub use heavypath_io::{Error, ErrorKind, Number, Result};
pub use matrix::Matrix;
pub use snapshot::Restored;
pub use threads::in_chunks;
pub use tree::{Summary, Tree};

/// Returns `vertex` as an index, if it is below `len`.
#[inline]
fn checked(vertex: u32, len: usize) -> Result<usize> {
    #[cold]
    fn out_of_range(vertex: u32, len: usize) -> Error {
        Error::new(
            ErrorKind::Index,
            format!("there is no vertex {vertex}: the {len} vertices count from 0"),
        )
    }
    if (vertex as usize) < len { Ok(vertex as usize) } else { Err(out_of_range(vertex, len)) }
}

/// Refuses `given` things where there must be `needed`, one for each of `owners`.
fn check_count(given: usize, things: &str, needed: usize, owners: &str) -> Result<()> {
    if given == needed {
        Ok(())
    } else {
        Err(Error::invalid(format!("{given} {things} for {needed} {owners}")))
    }
}
