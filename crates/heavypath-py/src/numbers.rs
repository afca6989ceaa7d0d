//! Python's numbers as the engine's, alone and in arrays.

use crate::arrays::{IntegerView, Integers, borrow, broadcast, check_room, gather, zeros};
use crate::errors::{at, raise};
use heavypath_engine::{Number, Result, at_one_scale};
use heavypath_io::{Monitor, NumberError, Numbers, Scale};
use numpy::PyReadonlyArrayDyn;
use numpy::ndarray::{ArrayD, ArrayViewD};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

/// Reads a float. As a `limit` it may be infinite.
fn from_float(value: f64, limit: bool) -> Result<Number> {
    let value = if limit { value.clamp(f64::MIN, f64::MAX) } else { value };
    Number::from_f64(value).map_err(|fault| fault.about("the number", &value.to_string()))
}

fn from_integer(units: i128) -> Number {
    Number { units, scale: Scale::WHOLE }
}

/// Reads a float, an int or a `Decimal`.
pub fn number(value: &Bound<PyAny>, limit: bool) -> PyResult<Result<Number>> {
    if let Ok(float) = value.cast::<PyFloat>() {
        return Ok(from_float(float.value(), limit));
    } else if let Ok(integer) = value.extract::<i64>() {
        return Ok(Ok(integer.into()));
    }
    let text = value.str()?;
    let text = text.to_str()?;
    Ok(match text.parse() {
        Err(NumberError::TooLarge | NumberError::NotFinite) if limit => {
            from_float(text.parse().unwrap_or(f64::NAN), true)
        }
        parsed => parsed.map_err(|fault| fault.about("the number", text)),
    })
}

/// An array of numbers, held for reading.
pub enum NumberArray<'py> {
    Integers(Integers<'py>),
    Floats(PyReadonlyArrayDyn<'py, f64>),
    /// What no NumPy type holds: decimals, huge integers, or a mixture.
    Exact(ArrayD<Number>),
}

pub enum NumberView<'a> {
    Integers(IntegerView<'a>),
    Floats(ArrayViewD<'a, f64>),
    Exact(ArrayViewD<'a, Number>),
}

impl<'py> NumberArray<'py> {
    pub fn new(array: &Bound<'py, PyAny>, name: &str, limit: bool) -> PyResult<Self> {
        if let Some(floats) = borrow(array) {
            return Ok(Self::Floats(floats));
        } else if let Ok(integers) = Integers::new(array) {
            return Ok(Self::Integers(integers));
        }
        let shape: Vec<usize> = array.getattr("shape")?.extract()?;
        let numbers = array.getattr("flat")?.try_iter()?.enumerate().map(|(flat, item)| {
            array.py().check_signals()?;
            number(&item?, limit)?.map_err(|error| raise(at(name, &shape, flat, error)))
        });
        let numbers = numbers.collect::<PyResult<_>>()?;
        let numbers = ArrayD::from_shape_vec(shape, numbers);
        numbers.map(Self::Exact).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    pub fn view(&self) -> NumberView<'_> {
        match self {
            Self::Integers(array) => NumberView::Integers(array.view()),
            Self::Floats(array) => NumberView::Floats(array.as_array()),
            Self::Exact(array) => NumberView::Exact(array.view()),
        }
    }
}

impl NumberView<'_> {
    fn shape(&self) -> &[usize] {
        match self {
            Self::Integers(view) => view.shape(),
            Self::Floats(view) => view.shape(),
            Self::Exact(view) => view.shape(),
        }
    }

    pub fn broadcast(&self, shape: &[usize]) -> PyResult<NumberView<'_>> {
        match self {
            Self::Integers(view) => view.broadcast(shape).map(NumberView::Integers),
            Self::Floats(view) => broadcast(view, shape).map(NumberView::Floats),
            Self::Exact(view) => broadcast(view, shape).map(NumberView::Exact),
        }
    }

    /// Returns `count` numbers from the flat index `start` on.
    pub fn part(&self, name: &str, limit: bool, start: usize, count: usize) -> Result<Vec<Number>> {
        let mut numbers = vec![Number::ZERO; count];
        match self {
            Self::Integers(view) => {
                view.gather(start, &mut numbers, |out, units| *out = from_integer(units));
            }
            Self::Exact(view) => gather(view, start, &mut numbers, |out, number| *out = number),
            Self::Floats(view) => {
                let mut floats = vec![0.0; count];
                gather(view, start, &mut floats, |out, float| *out = float);
                for ((out, float), flat) in numbers.iter_mut().zip(floats).zip(start..) {
                    *out = from_float(float, limit).map_err(|e| at(name, view.shape(), flat, e))?;
                }
            }
        }
        Ok(numbers)
    }

    /// Returns all of them, if they are floats: in place where they lie in a row.
    pub fn floats(&self) -> PyResult<Option<std::borrow::Cow<'_, [f64]>>> {
        let Self::Floats(view) = self else { return Ok(None) };
        if let Some(floats) = view.as_slice() {
            return Ok(Some(floats.into()));
        }
        let mut floats = zeros(view.len())?;
        gather(view, 0, &mut floats, |out, float| *out = float);
        Ok(Some(floats.into()))
    }

    /// Returns all of them at one scale.
    pub fn column(&self, name: &str, monitor: &Monitor) -> PyResult<Numbers> {
        let len = self.shape().iter().product();
        let numbers = match (self.floats()?, self) {
            (Some(floats), _) => Numbers::from_floats(&floats, monitor),
            (_, Self::Integers(view)) if !matches!(view, IntegerView::U64(_)) => {
                let mut integers = zeros(len)?;
                view.gather(0, &mut integers, |out, integer| *out = integer as i64);
                Ok(Numbers::from_integers(integers))
            }
            _ => {
                check_room::<[Number; 2]>(len)?;
                self.part(name, false, 0, len).and_then(|all| at_one_scale(&all, monitor))
            }
        };
        numbers.map_err(|error| raise(at(name, &[], 0, error)))
    }
}

/// Reads an array of numbers at one scale.
pub fn column(array: &Bound<PyAny>, name: &str, monitor: &Monitor) -> PyResult<Numbers> {
    NumberArray::new(array, name, false)?.view().column(name, monitor)
}
