//! `heavypath._native`: the engine, for the Python package in `python/heavypath`.
//!
//! That package holds the public names and their docs, and turns what users pass into scalars and
//! NumPy arrays. This crate moves those into the engine and its answers back, off the GIL.
//! Nothing in this module is a stable interface.

#![cfg(feature = "python")]
#![forbid(unsafe_code)]

mod answers;
mod arrays;
mod errors;
mod graph;
mod names;
mod numbers;
mod pictures;
mod reading;
mod subject;
mod threads;
mod tree;

use heavypath_engine::Restored;
use heavypath_io::Monitor;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::io::Write;

/// Runs the command, and returns its exit status.
#[pyfunction]
fn run(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = heavypath_cli::run(arguments);
        // Rust's runtime is not there to do this at exit, and a failure has nowhere to be reported.
        let _ = std::io::stdout().flush();
        status
    })
}

/// Loads the snapshot of a tree or of a graph.
#[pyfunction]
fn restore<'py>(py: Python<'py>, snapshot: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    let monitor = Monitor::default();
    Ok(match threads::on_pool(py, || Restored::load(snapshot, &monitor))? {
        Restored::Tree(tree) => Bound::new(py, tree::Tree::new(*tree))?.into_any(),
        Restored::Graph(graph) => Bound::new(py, graph::Graph::new(graph, monitor))?.into_any(),
    })
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<graph::Graph>()?;
    module.add_class::<names::Names>()?;
    module.add_class::<reading::Source>()?;
    module.add_class::<tree::Tree>()?;
    module.add_function(wrap_pyfunction!(restore, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(threads::set_threads, module)?)
}
