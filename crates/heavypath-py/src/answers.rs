//! The engine's answers as Python's objects, or as the cells of arrays.

use crate::errors::raise;
use heavypath_engine::{Answer, Error, Number, Result};
use heavypath_io::{Rounding, Scale};
use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyReadwriteArrayDyn};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// The type that numbers are wanted in.
#[derive(Clone, Copy)]
pub enum Kind {
    Float,
    Integer,
    Decimal,
}

impl Kind {
    /// Takes NumPy's letter for a kind of type.
    pub fn new(letter: char) -> Self {
        match letter {
            'f' => Self::Float,
            'i' => Self::Integer,
            _ => Self::Decimal,
        }
    }
}

/// Returns the float of a number that is `stored` as such, or else of a sum. All ways to one sum
/// give the same float, the matrix's included.
#[inline]
pub fn float(number: Number, stored: bool) -> f64 {
    if stored { number.to_nearest_f64() } else { number.to_f64() }
}

fn whole(number: Number) -> Option<i128> {
    let (units, exact) = number.units_at(number.scale.with_places(0), Rounding::Down)?;
    exact.then_some(units)
}

fn no_integer(number: Option<Number>) -> Error {
    Error::invalid(match number {
        None => "there is no answer, which int64 cannot show; float64 gives NaN".to_owned(),
        Some(number) if whole(number).is_none() => format!("the answer {number} is no integer"),
        Some(number) => format!("the answer {number} does not fit in int64"),
    })
}

#[inline]
pub fn integer(number: Option<Number>) -> Result<i64> {
    number.and_then(Number::to_i64).ok_or_else(|| no_integer(number))
}

pub fn number_object(py: Python, number: Number, kind: Kind, stored: bool) -> PyResult<Py<PyAny>> {
    match (kind, number.scale) {
        (Kind::Float, scale) => {
            let float = float(number, stored);
            let is_coarse =
                float.abs() >= (1u64 << 53) as f64 && matches!(scale, Scale::Decimal(_));
            match is_coarse.then(|| whole(number)).flatten() {
                Some(integer) => integer.into_py_any(py),
                None => float.into_py_any(py),
            }
        }
        (Kind::Integer, _) => {
            whole(number).ok_or_else(|| raise(no_integer(Some(number))))?.into_py_any(py)
        }
        (Kind::Decimal, scale) => {
            let units = number.units.into_pyobject(py)?.into_any();
            let text = match scale {
                Scale::Decimal(_) => number.to_string(),
                Scale::Binary(places @ ..=0) => units.lshift(-places)?.to_string(),
                // A half is five tenths.
                Scale::Binary(places) => {
                    let fives = 5u8.into_pyobject(py)?.pow(places, py.None())?;
                    format!("{}e-{places}", units.mul(fives)?)
                }
            };
            Ok(py.import("decimal")?.call_method1("Decimal", (text,))?.unbind())
        }
    }
}

pub fn vertex_array<'py>(py: Python<'py>, vertices: &[u32]) -> Bound<'py, PyArray1<i64>> {
    PyArray1::from_iter(py, vertices.iter().map(|&vertex| vertex.into()))
}

pub fn object(py: Python, answer: Answer, kind: Kind, stored: bool) -> PyResult<Py<PyAny>> {
    match answer {
        Answer::Vertex(vertex) => vertex.into_py_any(py),
        Answer::Vertices(vertices) => vertex_array(py, &vertices).into_py_any(py),
        Answer::Count(count) => count.into_py_any(py),
        Answer::Number(number) => number_object(py, number, kind, stored),
        Answer::Marked(vertex, distance) => {
            (vertex, number_object(py, distance, kind, stored)?).into_py_any(py)
        }
        Answer::Chain(chain) => (chain.head, chain.position, chain.length).into_py_any(py),
        Answer::Text(text) => text.into_py_any(py),
        Answer::Done | Answer::None => Ok(py.None()),
    }
}

/// An array that takes one field of each answer.
pub enum Output<'py> {
    Vertices(PyReadwriteArrayDyn<'py, i64>),
    Integers(PyReadwriteArrayDyn<'py, i64>),
    Floats(PyReadwriteArrayDyn<'py, f64>),
}

/// A part of an [`Output`].
pub enum Cells<'a> {
    /// Vertices or counts, with -1 for none.
    Vertices(&'a mut [i64]),
    /// Numbers, which must be whole.
    Integers(&'a mut [i64]),
    Floats(&'a mut [f64]),
}

impl<'py> Output<'py> {
    pub fn new(array: &Bound<'py, PyAny>, of_numbers: bool) -> PyResult<Self> {
        if let Ok(floats) = array.cast::<PyArrayDyn<f64>>() {
            return Ok(Self::Floats(floats.try_readwrite()?));
        }
        let integers = array.cast::<PyArrayDyn<i64>>()?.try_readwrite()?;
        Ok(if of_numbers { Self::Integers(integers) } else { Self::Vertices(integers) })
    }

    pub fn parts(&mut self, size: usize) -> PyResult<Vec<Cells<'_>>> {
        Ok(match self {
            Self::Vertices(a) => a.as_slice_mut()?.chunks_mut(size).map(Cells::Vertices).collect(),
            Self::Integers(a) => a.as_slice_mut()?.chunks_mut(size).map(Cells::Integers).collect(),
            Self::Floats(a) => a.as_slice_mut()?.chunks_mut(size).map(Cells::Floats).collect(),
        })
    }
}

impl Cells<'_> {
    /// Writes field number `field` of `answer` to the cell `index`.
    #[inline]
    pub fn put(&mut self, index: usize, answer: &Answer, field: usize, stored: bool) -> Result<()> {
        let number = match *answer {
            Answer::Number(number) | Answer::Marked(_, number) => Some(number),
            _ => None,
        };
        match self {
            Self::Floats(cells) => cells[index] = number.map_or(f64::NAN, |n| float(n, stored)),
            Self::Integers(cells) => cells[index] = integer(number)?,
            Self::Vertices(cells) => {
                cells[index] = match (answer, field) {
                    (&Answer::Vertex(vertex) | &Answer::Marked(vertex, _), _) => vertex.into(),
                    (&Answer::Count(count), _) => count as i64,
                    (Answer::Chain(chain), 0) => chain.head.into(),
                    (Answer::Chain(chain), 1) => chain.position as i64,
                    (Answer::Chain(chain), _) => chain.length as i64,
                    _ => -1,
                };
            }
        }
        Ok(())
    }
}
