//! From labels to vertex numbers and back.

use crate::arrays::{Integers, zeros};
use crate::errors::{at, no_vertex, raise, reworded};
use crate::subject::QUICK;
use crate::threads::batch;
use heavypath_engine::Result;
use heavypath_io::{Labels, Monitor};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use std::sync::Arc;

/// The labels that are read from Python's objects before the GIL is let go to look them up.
const BLOCK: usize = 1 << 16;

/// The names of a tree's or a graph's vertices, and its notices.
#[pyclass(frozen, module = "heavypath._native")]
pub struct Names {
    names: Arc<heavypath_io::Names>,
    monitor: Monitor,
}

/// Reads a label for each vertex from a list of `str`.
pub fn from_list(labels: Option<&Bound<PyList>>) -> PyResult<Option<heavypath_io::Names>> {
    let Some(list) = labels else { return Ok(None) };
    let mut labels = Labels::default();
    for (index, label) in list.iter().enumerate() {
        let pushed = labels.push(label.cast::<PyString>()?.to_str()?);
        pushed.map_err(|error| raise(at("labels", &[list.len()], index, error)))?;
    }
    Ok(Some(labels.into()))
}

/// Returns whether there are labels, and all are integers.
pub fn are_integers(labels: &Labels) -> bool {
    let mut labels = labels.iter().peekable();
    labels.peek().is_some()
        && labels.all(|(_, label)| {
            let digits = label.strip_prefix('-').unwrap_or(label);
            !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
        })
}

impl Names {
    pub fn new(names: &Arc<heavypath_io::Names>, monitor: &Monitor) -> Self {
        Self { names: names.clone(), monitor: monitor.clone() }
    }

    /// Looks up `texts`, which start at the flat index `start` of the argument `name`.
    fn find_all(
        &self,
        texts: &[&str],
        name: (&str, &[usize]),
        start: usize,
        out: &mut [u32],
    ) -> Result<()> {
        let mut found = Vec::with_capacity(texts.len());
        self.names.find_all(texts, &self.monitor, &mut found);
        for (index, (out, found)) in out.iter_mut().zip(found).enumerate() {
            let unknown =
                || at(name.0, name.1, start + index, self.names.explain(texts[index], true));
            *out = found.ok_or_else(unknown)?;
        }
        Ok(())
    }
}

#[pymethods]
impl Names {
    fn __len__(&self) -> usize {
        self.names.len()
    }

    /// Removes and returns the notices left so far.
    fn take_notices(&self) -> Vec<String> {
        self.monitor.take_notices().iter().map(|notice| reworded(notice)).collect()
    }

    fn are_integers(&self) -> bool {
        are_integers(&self.names.labels)
    }

    /// Returns the label of each vertex as an integer, if each has one of its own other than -1.
    fn integers<'py>(&self, py: Python<'py>) -> Option<Bound<'py, numpy::PyArray1<i64>>> {
        let labels = &self.names.labels;
        let integer = |vertex: u32| {
            let label = labels.get(vertex);
            let integer: i64 = label.parse().ok()?;
            let plain = integer != -1 && itoa::Buffer::new().format(integer) == label;
            (plain && !labels.is_shared(vertex)).then_some(integer)
        };
        let integers = (0..labels.len() as u32).map(integer).collect::<Option<_>>()?;
        Some(numpy::PyArray1::from_vec(py, integers))
    }

    fn contains(&self, label: &str) -> bool {
        self.names.find(label, &self.monitor).is_some() || self.names.labels.find(label).is_some()
    }

    fn find(&self, label: &str) -> PyResult<u32> {
        self.names.resolve(label, &self.monitor).map_err(raise)
    }

    /// Writes the vertex of each `str` of a list to `out`. Errors take it for an array of `shape`.
    fn find_texts(
        &self,
        labels: &Bound<PyList>,
        name: &str,
        shape: Vec<usize>,
        mut out: PyReadwriteArray1<u32>,
    ) -> PyResult<()> {
        let (py, mut items) = (labels.py(), labels.iter());
        for (block, out) in out.as_slice_mut()?.chunks_mut(BLOCK).enumerate() {
            py.check_signals()?;
            let held = items.by_ref().take(out.len()).map(|item| item.cast_into::<PyString>());
            let held = held.collect::<Result<Vec<_>, _>>()?;
            let texts = held.iter().map(|text| text.to_str()).collect::<PyResult<Vec<_>>>()?;
            let parts = texts.chunks(QUICK).zip(out.chunks_mut(QUICK)).collect();
            batch(py, texts.len() > QUICK, |crew| {
                crew.for_each(parts, |part, (texts, out)| {
                    self.find_all(texts, (name, &shape), block * BLOCK + part * QUICK, out)
                })
            })?;
        }
        Ok(())
    }

    /// Writes the vertex whose label is each integer of an array to `out`.
    fn find_integers(
        &self,
        labels: &Bound<PyAny>,
        name: &str,
        mut out: PyReadwriteArray1<u32>,
    ) -> PyResult<()> {
        let (py, labels) = (labels.py(), Integers::new(labels)?);
        let (labels, parts) = (labels.view(), out.as_slice_mut()?.chunks_mut(QUICK).collect());
        batch(py, labels.len() > QUICK, |crew| {
            crew.for_each(parts, |part, out: &mut [u32]| {
                let mut integers = vec![0; out.len()];
                labels.gather(part * QUICK, &mut integers, |out, integer| *out = integer);
                let mut buffers = vec![itoa::Buffer::new(); out.len()];
                let texts = buffers.iter_mut().zip(integers).map(|(buffer, x)| buffer.format(x));
                self.find_all(&texts.collect::<Vec<_>>(), (name, labels.shape()), part * QUICK, out)
            })
        })
    }

    /// Returns the name that a vertex prints as, or with `raw` its label as written.
    fn label(&self, vertex: i64, raw: bool) -> PyResult<Option<std::borrow::Cow<'_, str>>> {
        match u32::try_from(vertex).ok().filter(|&vertex| (vertex as usize) < self.names.len()) {
            Some(vertex) if raw => Ok(Some(self.names.labels.get(vertex).into())),
            Some(vertex) => Ok(Some(self.names.display(vertex))),
            None if vertex == -1 => Ok(None),
            None => Err(raise(no_vertex(vertex, self.names.len()))),
        }
    }

    /// Returns the `label` of each of `vertices`.
    fn labels(&self, vertices: PyReadonlyArray1<i64>, raw: bool) -> PyResult<Vec<Py<PyAny>>> {
        use pyo3::IntoPyObjectExt;
        let (py, vertices) = (vertices.py(), vertices.as_array());
        // Where vertices come back often, each has its string made once.
        let mut first: Vec<usize> =
            zeros(if vertices.len() > self.names.len() / 8 { self.names.len() } else { 0 })?;
        let mut labels: Vec<Py<PyAny>> = Vec::with_capacity(vertices.len());
        for (index, &vertex) in vertices.iter().enumerate() {
            if index % QUICK == 0 {
                py.check_signals()?;
            }
            labels.push(match first.get_mut(vertex as usize) {
                Some(&mut first @ 1..) => labels[first - 1].clone_ref(py),
                first => {
                    first.into_iter().for_each(|first| *first = index + 1);
                    self.label(vertex, raw)?.into_py_any(py)?
                }
            });
        }
        Ok(labels)
    }
}
