//! Reads trees, graphs and tables as people have them, and writes tables.
//!
//! # Stability
//!
//! **This crate is internal to the `heavypath` command and the Python package.** Its Rust items are
//! public only so that those can use them, and any release may change or remove any of them; to use
//! it anyway, pin an exact version. What is stable is how files are read through the command and the
//! package, and the library crate `heavypath`.
//!
//! # Use
//!
//! [`read_tree`] finds a file's compression, encoding and format from its content and gives a
//! rooted forest; [`read_graph`] gives an undirected graph.
//! Vertices are numbered from 0 in the order in which the file names them, and
//! [`Names`] leads from text to number and back. Weights are exact: see [`Number`].
//!
//! A fault is an [`Error`] that names the file, the line and the cause. Where a reader had to
//! choose between two readings, it leaves a notice with the [`Monitor`].
//!
//! ```
//! use heavypath_io::{Input, Monitor, ReadOptions, read_tree};
//!
//! let input = Input::bytes("example", "((A:0.1,B:2)x:3,C:4)r;");
//! let monitor = Monitor::default();
//! let tree = read_tree(input, &ReadOptions::default(), &monitor)?;
//! let a = tree.names.resolve("A", &monitor)?;
//! assert_eq!(tree.names.display(tree.parents[a as usize]), "x");
//! assert_eq!(tree.weights.get(a as usize).to_string(), "0.1");
//! # Ok::<(), heavypath_io::Error>(())
//! ```

#![forbid(unsafe_code)]

mod arcs;
mod detect;
mod document;
mod edge_list;
mod error;
mod labels;
pub mod limits;
mod monitor;
mod names;
mod newick;
mod nexus;
mod number;
mod numbers;
mod options;
pub mod picture;
mod rooting;
mod suggest;
mod table;
mod taxonomy;
mod text;
mod words;
mod write;

pub use document::{Data, GraphData, NO_PARENT, TreeData, read_any, read_graph, read_tree};
pub use error::{Error, ErrorKind, Result, quoted};
pub use labels::Labels;
pub use monitor::Monitor;
pub use names::Names;
pub use number::{Number, NumberError, Rounding, Scale};
pub use numbers::{Numbers, Units};
pub use options::{Column, Format, ReadOptions, TableOptions};
pub use rooting::{Rooted, root_edges};
pub use suggest::closest;
pub use table::{PairTable, Row, read_list, read_values};
pub use taxonomy::Taxonomy;
pub use text::{Input, Text};
pub use words::{quote_word, split_words};
pub use write::{RowWriter, TableFormat, TableStyle, write_json_string};
