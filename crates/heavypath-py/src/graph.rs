//! A graph of the engine, on vertex numbers.

use crate::answers::Cells;
use crate::arrays::edge_list;
use crate::names::{self, Names};
use crate::numbers::NumberArray;
use crate::pictures::{Texts, texts};
use crate::reading::Source;
use crate::subject::{Given, Manner, QUICK, Rows, SLOW, Shared, Subject};
use crate::threads::{abandonable, batch, on_pool};
use heavypath_engine::{self as engine, Answer, Error, Number, Result};
use heavypath_io::{Monitor, Rounding, quoted};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::sync::Arc;

pub enum Verb {
    Bottleneck,
    Route,
    Reach(Rounding),
    Members(Rounding),
}

const PLAIN: Manner = Manner { grain: QUICK, number: ("limit", None), stored: true };

impl Verb {
    fn new(name: &str, rounding: Rounding) -> PyResult<Self> {
        Ok(match name {
            "bottleneck" => Self::Bottleneck,
            "route" => Self::Route,
            "reach" => Self::Reach(rounding),
            "members" => Self::Members(rounding),
            _ => return Err(PyValueError::new_err(format!("unknown verb {name:?}"))),
        })
    }
}

impl Subject for engine::Graph {
    type Verb = Verb;
    type Aid = ();

    fn manner(verb: &Verb) -> Manner {
        match *verb {
            Verb::Bottleneck => PLAIN,
            Verb::Route => Manner { grain: SLOW, ..PLAIN },
            Verb::Reach(rounding) => Manner { number: ("limit", Some(rounding)), ..PLAIN },
            Verb::Members(rounding) => {
                Manner { grain: SLOW, number: ("limit", Some(rounding)), ..PLAIN }
            }
        }
    }

    fn one(&self, verb: &Verb, (a, b, limit): (u32, u32, Number)) -> Result<Answer> {
        Ok(match verb {
            Verb::Bottleneck => self.bottleneck(a, b)?.map_or(Answer::None, Answer::Number),
            Verb::Route => self.route(a, b)?.map_or(Answer::None, Answer::Vertices),
            Verb::Reach(_) => Answer::Count(self.reach(a, limit)?),
            Verb::Members(_) => Answer::Vertices(self.members(a, limit)?),
        })
    }

    fn prepare(&self, _: &Verb, _: usize) {}

    fn direct(&self, verb: &Verb, (): &(), rows: &Rows, cells: &mut Cells) -> Option<Result<()>> {
        Some(match (verb, cells) {
            (Verb::Bottleneck, Cells::Floats(out)) => {
                self.bottleneck_batch(&rows.pairs, |index, weight| {
                    out[index] = weight.map_or(f64::NAN, Number::to_nearest_f64);
                })
            }
            (Verb::Reach(_), Cells::Vertices(out)) => {
                let queries: Vec<_> = rows.iter().map(|(a, _, limit)| (a, limit)).collect();
                self.reach_batch(&queries, |index, count| out[index] = count as i64)
            }
            _ => return None,
        })
    }
}

#[pyclass(frozen, module = "heavypath._native")]
pub struct Graph {
    shared: Shared<engine::Graph>,
    names: Arc<heavypath_io::Names>,
    monitor: Monitor,
    rounding: Rounding,
    #[pyo3(get)]
    minimax: bool,
}

impl Graph {
    pub fn new(graph: engine::Graph, monitor: Monitor) -> Self {
        let (names, rounding, minimax) =
            (graph.names().clone(), graph.limit_rounding(), graph.is_minimax());
        Self { shared: Shared::new(graph, names.len()), names, monitor, rounding, minimax }
    }
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn read(py: Python, source: &Source, minimax: bool) -> PyResult<Self> {
        let (input, options) = (source.input(py), source.options.clone());
        abandonable(py, move |crew| {
            let monitor = Monitor::default();
            let data = heavypath_io::read_graph(input, &options, &monitor)?;
            Ok(Self::new(crew.install(|| engine::Graph::new(data, minimax))?, monitor))
        })
    }

    #[staticmethod]
    fn from_edges(
        len: usize,
        u: &Bound<PyAny>,
        v: &Bound<PyAny>,
        weights: Option<&Bound<PyAny>>,
        minimax: bool,
        labels: Option<&Bound<PyList>>,
    ) -> PyResult<Self> {
        let (py, monitor) = (u.py(), Monitor::default());
        let (names, ends) = (names::from_list(labels)?, edge_list(u, v, len)?);
        let weights = weights.map(|array| NumberArray::new(array, "weights", None)).transpose()?;
        let weights = weights.as_ref().map(NumberArray::view);
        let graph = match weights.as_ref().map(|weights| weights.floats()).transpose()?.flatten() {
            Some(floats) => {
                on_pool(py, || engine::Graph::from_floats(len, &ends, &floats, minimax, names))
            }
            None => {
                let weights =
                    weights.as_ref().map(|all| all.column("weights", &monitor)).transpose()?;
                on_pool(py, || engine::Graph::from_edges(len, &ends, weights, minimax, names))
            }
        };
        Ok(Self::new(graph?, monitor))
    }

    fn names(&self) -> Names {
        Names::new(&self.names, &self.monitor)
    }

    fn snapshot(&self, py: Python) -> PyResult<Vec<u8>> {
        self.shared.look(py, |graph| Ok(graph.snapshot()))
    }

    fn ask(&self, verb: &str, row: Given, kind: char) -> PyResult<Py<PyAny>> {
        self.shared.ask(&Verb::new(verb, self.rounding)?, &row, kind)
    }

    fn collect(
        &self,
        verb: &str,
        rows: Given,
        shape: Vec<usize>,
        kind: char,
    ) -> PyResult<Vec<Py<PyAny>>> {
        self.shared.collect(&Verb::new(verb, self.rounding)?, &rows, &shape, kind)
    }

    fn fill(
        &self,
        verb: &str,
        rows: Given,
        shape: Vec<usize>,
        outputs: Vec<(Bound<PyAny>, bool)>,
    ) -> PyResult<()> {
        self.shared.fill(&Verb::new(verb, self.rounding)?, &rows, &shape, &outputs)
    }

    /// Makes one cut or, with a `shape`, an array of them in order, once all are checked.
    fn cut(&self, rows: Given, shape: Option<Vec<usize>>) -> PyResult<()> {
        let py = rows.0.py();
        let Some(shape) = shape else {
            let (a, b, _) = self.shared.row(&rows, PLAIN)?;
            return self.shared.change(py, |graph| graph.cut(a, b));
        };
        self.shared.table(&rows, &shape, PLAIN, |table| {
            let mut pairs = crate::arrays::zeros(table.len())?;
            batch(py, pairs.len() > SLOW, |crew| {
                for (part, pairs) in pairs.chunks_mut(QUICK).enumerate() {
                    pairs.copy_from_slice(&table.part(part)?.1.pairs);
                }
                let graph = &mut *self.shared.write();
                if let Some(flat) = graph.first_missing_edge(&pairs) {
                    let (a, b) = pairs[flat];
                    let [a, b] = [a, b].map(|vertex| quoted(&self.names.display(vertex)));
                    let cause = format!("there would be no edge between {a} and {b} to cut");
                    return Err(table.at("cut", flat, Error::invalid(cause)));
                }
                pairs.iter().try_for_each(|&(a, b)| crew.check().and_then(|()| graph.cut(a, b)))
            })
        })
    }

    fn draw(&self, py: Python, path: Option<(u32, u32)>, max_vertices: usize) -> PyResult<Texts> {
        let options = engine::DrawOptions { path, max_vertices };
        self.shared.look(py, |graph| graph.draw_edge_tree(&options).map(texts))
    }

    /// Returns the numbers of edges and of components.
    fn counts(&self, py: Python) -> PyResult<(usize, usize)> {
        self.shared.look(py, |graph| Ok((graph.edges().count(), graph.components())))
    }

    /// Returns the rows of the linkage matrix, one after the other.
    fn linkage<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        Ok(PyArray1::from_vec(py, self.shared.look(py, engine::Graph::linkage)?.into_flattened()))
    }
}
