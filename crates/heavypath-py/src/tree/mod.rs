//! A tree of the engine, on vertex numbers.

mod verbs;

use crate::answers::{Cells, Kind, Output, integer, number_object, vertex_array};
use crate::arrays::{Integers, edge_list, vertex_list, zeros};
use crate::errors::{at, no_vertex};
use crate::names::{self, Names};
use crate::numbers::column;
use crate::pictures::{self, Texts};
use crate::reading::{self, Source};
use crate::subject::{Given, Shared};
use crate::threads::{abandonable, batch, on_pool};
use heavypath_engine::{self as engine, Change, Command, Number};
use heavypath_io::{Format, Monitor, NO_PARENT};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use std::ops::ControlFlow;
use std::sync::Arc;
use verbs::{UPDATE, Verb, aim};

/// The cells of a matrix that a thread takes at a time: a huge page of them.
const CELLS: usize = 1 << 18;

#[pyclass(frozen, module = "heavypath._native")]
pub struct Tree {
    shared: Shared<engine::Tree>,
    names: Arc<heavypath_io::Names>,
    monitor: Monitor,
    format: Option<Format>,
}

impl Tree {
    pub fn new(tree: engine::Tree) -> Self {
        let (names, monitor, format) =
            (tree.names().clone(), tree.monitor().clone(), tree.format());
        Self { shared: Shared::new(tree, names.len()), names, monitor, format }
    }
}

fn change(assign: bool, number: Number) -> Change {
    if assign { Change::Assign(number) } else { Change::Add(number) }
}

#[pymethods]
impl Tree {
    /// Reads a file. `root` is a name; `bare` tells that it stands for an int that might be a label.
    #[staticmethod]
    fn read(py: Python, source: &Source, root: Option<String>, bare: bool) -> PyResult<Self> {
        let (input, options) = (source.input(py), source.options.clone());
        abandonable(py, move |crew| {
            let monitor = Monitor::default();
            let mut data = heavypath_io::read_tree(input, &options, &monitor)?;
            if bare && names::are_integers(&data.names.labels) {
                return Err(engine::Error::invalid(
                    "every label here is an integer, so root could be a label or a vertex number: \
                     say by='label' or by='index', or pass the label as str",
                ));
            } else if let Some(root) = root {
                data.reroot(data.names.resolve(&root, &monitor).map_err(|e| e.in_file("root"))?);
            }
            crew.install(|| engine::Tree::new(data, &monitor).map(Self::new))
        })
    }

    #[staticmethod]
    fn from_parents(
        parents: &Bound<PyAny>,
        weights: Option<&Bound<PyAny>>,
        labels: Option<&Bound<PyList>>,
    ) -> PyResult<Self> {
        let (py, monitor) = (parents.py(), Monitor::default());
        let weights = weights.map(|weights| column(weights, "weights", &monitor)).transpose()?;
        let (names, given) = (names::from_list(labels)?, Integers::new(parents)?);
        let given = given.view();
        let len = given.len();
        let mut parents: Vec<u32> = zeros(len)?;
        on_pool(py, || {
            const WRONG: u32 = NO_PARENT - 1;
            engine::in_chunks(&mut parents, |start, parents| {
                given.gather(start, parents, |out, parent| {
                    *out = if (-1..len as i128).contains(&parent) { parent as u32 } else { WRONG };
                });
                parents.iter().position(|&parent| parent == WRONG).map_or(Ok(()), |index| {
                    let error = no_vertex(given.get(start + index), len);
                    Err(at("parents", &[len], start + index, error))
                })
            })?;
            engine::Tree::from_parents(&parents, weights, names, &monitor).map(Self::new)
        })
    }

    #[staticmethod]
    fn from_edges(
        len: usize,
        u: &Bound<PyAny>,
        v: &Bound<PyAny>,
        weights: Option<&Bound<PyAny>>,
        root: Option<u32>,
        labels: Option<&Bound<PyList>>,
    ) -> PyResult<Self> {
        let monitor = Monitor::default();
        let weights = weights.map(|weights| column(weights, "weights", &monitor)).transpose()?;
        let (names, ends) = (names::from_list(labels)?, edge_list(u, v, len)?);
        on_pool(u.py(), || {
            engine::Tree::from_edges(len, &ends, weights, root, names, &monitor).map(Self::new)
        })
    }

    fn names(&self) -> Names {
        Names::new(&self.names, &self.monitor)
    }

    fn snapshot(&self, py: Python) -> PyResult<Vec<u8>> {
        self.shared.look(py, |tree| Ok(tree.snapshot()))
    }

    fn ask(&self, verb: &str, row: Given, kind: char) -> PyResult<Py<PyAny>> {
        self.shared.ask(&Verb::new(verb)?, &row, kind)
    }

    fn collect(
        &self,
        verb: &str,
        rows: Given,
        shape: Vec<usize>,
        kind: char,
    ) -> PyResult<Vec<Py<PyAny>>> {
        self.shared.collect(&Verb::new(verb)?, &rows, &shape, kind)
    }

    fn fill(
        &self,
        verb: &str,
        rows: Given,
        shape: Vec<usize>,
        outputs: Vec<(Bound<PyAny>, bool)>,
    ) -> PyResult<()> {
        self.shared.fill(&Verb::new(verb)?, &rows, &shape, &outputs)
    }

    /// Makes one update or, with a `shape`, an array of them in order, once all are checked.
    fn update(
        &self,
        assign: bool,
        target: &str,
        rows: Given,
        shape: Option<Vec<usize>>,
    ) -> PyResult<()> {
        let (py, aim) = (rows.0.py(), aim(target)?);
        let Some(shape) = shape else {
            let (a, b, x) = self.shared.row(&rows, UPDATE)?;
            return self.shared.change(py, |tree| tree.update(aim(a, b), change(assign, x)));
        };
        self.shared.table(&rows, &shape, UPDATE, |table| {
            table.run(py, |crew| {
                let tree = &mut *self.shared.write();
                for part in table.parts() {
                    let (start, rows) = crew.check().and_then(|()| table.part(part))?;
                    for (&(a, b), flat) in rows.pairs.iter().zip(start..) {
                        tree.target_len(aim(a, b)).map_err(|e| table.at("update", flat, e))?;
                    }
                }
                table.parts().try_for_each(|part| {
                    let (start, rows) = crew.check().and_then(|()| table.part(part))?;
                    let updates =
                        rows.iter().map(|(a, b, x)| Command::Update(aim(a, b), change(assign, x)));
                    let mut outcome = Ok(());
                    tree.run(&updates.collect::<Vec<_>>(), &mut |index, result| {
                        let Err(error) = result else { return ControlFlow::Continue(()) };
                        let error = error.advise("the updates before it were made");
                        outcome = Err(table.at("update", start + index, error));
                        ControlFlow::Break(())
                    });
                    outcome
                })
            })
        })
    }

    fn set_values(&self, values: &Bound<PyAny>) -> PyResult<()> {
        let numbers = column(values, "values", &self.monitor)?;
        self.shared.change(values.py(), |tree| tree.set_values(numbers))
    }

    fn read_values(
        &self,
        py: Python,
        source: &Source,
        key: Option<Bound<PyAny>>,
        value: Option<Bound<PyAny>>,
    ) -> PyResult<()> {
        let (key, value) = (reading::column(key)?, reading::column(value)?);
        let (input, options) = source.beside(py, self.format);
        let (names, monitor) = (self.names.clone(), self.monitor.clone());
        let values = abandonable(py, move |_| {
            heavypath_io::read_values(input, &key, &value, &options, &names, &monitor)
        })?;
        self.shared.change(py, |tree| tree.set_values(values))
    }

    fn read_marks(&self, py: Python, source: &Source) -> PyResult<()> {
        let (input, options) = source.beside(py, self.format);
        let (names, monitor) = (self.names.clone(), self.monitor.clone());
        let marked = abandonable(py, move |_| {
            heavypath_io::read_list(input, options.header, &names, &monitor)
        })?;
        self.shared.change(py, |tree| tree.mark(&marked))
    }

    fn mark(&self, vertices: &Bound<PyAny>, mark: bool) -> PyResult<()> {
        let list = vertex_list(vertices, "vertices", self.shared.len)?;
        self.shared
            .change(vertices.py(), |tree| if mark { tree.mark(&list) } else { tree.unmark(&list) })
    }

    fn marked<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<i64>>> {
        Ok(vertex_array(py, &self.shared.look(py, |tree| Ok(tree.marked()))?))
    }

    fn leaves<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<i64>>> {
        Ok(vertex_array(py, &self.shared.look(py, |tree| Ok(tree.leaves()))?))
    }

    fn lca_of(&self, vertices: &Bound<PyAny>) -> PyResult<Option<u32>> {
        let list = vertex_list(vertices, "vertices", self.shared.len)?;
        self.shared.look(vertices.py(), |tree| tree.lca_of(&list))
    }

    fn diameter(&self, py: Python, kind: char) -> PyResult<Option<Py<PyAny>>> {
        let diameter = self.shared.look(py, |tree| Ok(tree.diameter()))?;
        diameter.map(|number| number_object(py, number, Kind::new(kind), false)).transpose()
    }

    /// Returns the distances from `rows` to `cols` as float64, or with `whole` as int64.
    fn matrix<'py>(
        &self,
        rows: &Bound<'py, PyAny>,
        cols: &Bound<PyAny>,
        whole: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, len) = (rows.py(), self.shared.len);
        let (rows, cols) = (vertex_list(rows, "rows", len)?, vertex_list(cols, "cols", len)?);
        let (shape, width) = ([rows.len(), cols.len()], cols.len().max(1));
        let cells = self.shared.look(py, |tree| tree.matrix(&cols)?.cells(rows.len()))?;
        let dtype = if whole { "int64" } else { "float64" };
        let array = py.import("numpy")?.call_method1("empty", (shape, dtype))?;
        let (mut output, height) = (Output::new(&array, true)?, CELLS.div_ceil(width));
        let parts = output.parts(height * width)?;
        batch(py, cells > CELLS, |crew| {
            let tree = self.shared.read();
            let matrix = tree.matrix(&cols)?;
            crew.for_each(parts, |part, cells| {
                let rows = rows[part * height..].iter().copied();
                match cells {
                    Cells::Floats(cells) => (cells.chunks_mut(width).zip(rows))
                        .try_for_each(|(out, row)| matrix.float_row(row, out)),
                    Cells::Integers(cells) | Cells::Vertices(cells) => {
                        let (mut exact, mut places) = (vec![None; width], part * height * width..);
                        for (out, row) in cells.chunks_mut(width).zip(rows) {
                            matrix.row(row, &mut exact)?;
                            for ((out, &exact), flat) in out.iter_mut().zip(&exact).zip(&mut places)
                            {
                                *out = integer(exact).map_err(|e| at("answer", &shape, flat, e))?;
                            }
                        }
                        Ok(())
                    }
                }
            })
        })?;
        Ok(array.clone())
    }

    fn draw(
        &self,
        py: Python,
        view: &str,
        path: Option<(u32, u32)>,
        max_vertices: usize,
    ) -> PyResult<Texts> {
        let options = engine::DrawOptions { path, max_vertices };
        self.shared.look(py, |tree| pictures::of_tree(tree, view, &options).map(pictures::texts))
    }

    fn info<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (summary, info) = (self.shared.look(py, |tree| Ok(tree.summary()))?, PyDict::new(py));
        info.set_item("format", self.format.map(|format| format.to_string()))?;
        for (key, count) in [
            ("vertices", summary.vertices),
            ("edges", summary.edges),
            ("leaves", summary.leaves),
            ("trees", summary.trees),
            ("height", summary.height),
            ("longest_chain", summary.longest_chain),
            ("most_light_edges", summary.most_light_edges),
        ] {
            info.set_item(key, count)?;
        }
        for (key, number) in [
            ("total_weight", Some(summary.total_weight)),
            ("min_weight", summary.min_weight),
            ("max_weight", summary.max_weight),
        ] {
            let object = number.map(|number| number_object(py, number, Kind::Float, true));
            info.set_item(key, object.transpose()?)?;
        }
        Ok(info)
    }
}
