//! What trees and graphs share: a lock, and the ways to ask one question or an array of them.
//!
//! A question is a verb and a row of up to two vertices and a number.

use crate::answers::{Cells, Kind, Output, object};
use crate::arrays::{IntegerView, Integers, zeros};
use crate::errors::{at, no_vertex, raise};
use crate::numbers::{Limit, NumberArray, NumberView, number};
use crate::threads::{Crew, batch};
use heavypath_engine::{Answer, Number, Result};
use pyo3::prelude::*;
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

/// The rows that a thread takes at a time: of a quick verb, and of one that may take O(n).
pub const QUICK: usize = 4096;
pub const SLOW: usize = 16;

/// How a verb is run.
#[derive(Clone, Copy)]
pub struct Manner {
    pub grain: usize,
    /// What its number is called, and whether that is a limit, which may have any size.
    pub number: (&'static str, Limit),
    /// Whether it answers with a number as it is stored, and not with a sum.
    pub stored: bool,
}

/// Some rows. With no second vertex the first stands twice; with no numbers that list is empty.
pub struct Rows {
    pub pairs: Vec<(u32, u32)>,
    pub numbers: Vec<Number>,
}

impl Rows {
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32, Number)> {
        let numbers = self.numbers.iter().copied().chain(std::iter::repeat(Number::ZERO));
        self.pairs.iter().zip(numbers).map(|(&(a, b), number)| (a, b, number))
    }
}

/// A tree or a graph of the engine.
pub trait Subject: Send + Sync {
    type Verb: Sync;
    type Aid: Sync;

    fn manner(verb: &Self::Verb) -> Manner;
    fn one(&self, verb: &Self::Verb, row: (u32, u32, Number)) -> Result<Answer>;

    fn many(&self, verb: &Self::Verb, rows: &Rows) -> Result<Vec<Answer>> {
        rows.iter().map(|row| self.one(verb, row)).collect()
    }

    /// Builds what makes a batch of `len` rows faster, if anything does.
    fn prepare(&self, verb: &Self::Verb, len: usize) -> Self::Aid;

    /// Fills `cells` with no [`Answer`] in between, if the engine has a batch for that.
    fn direct(
        &self,
        verb: &Self::Verb,
        aid: &Self::Aid,
        rows: &Rows,
        cells: &mut Cells,
    ) -> Option<Result<()>>;
}

/// A row as Python gives it: scalars, or else arrays.
pub type Given<'py> = (Bound<'py, PyAny>, Option<Bound<'py, PyAny>>, Option<Bound<'py, PyAny>>);

/// Arrays of rows, broadcast to one shape.
pub struct Table<'a> {
    a: IntegerView<'a>,
    b: Option<IntegerView<'a>>,
    numbers: Option<NumberView<'a>>,
    manner: Manner,
    vertices: usize,
}

impl Table<'_> {
    pub fn len(&self) -> usize {
        self.a.len()
    }

    /// Names the row at a flat index as the place of `error`.
    pub fn at(
        &self,
        what: &str,
        flat: usize,
        error: heavypath_engine::Error,
    ) -> heavypath_engine::Error {
        at(what, self.a.shape(), flat, error)
    }

    /// Returns part number `part` of the rows, and the flat index of its first.
    pub fn part(&self, part: usize) -> Result<(usize, Rows)> {
        let Manner { grain, number: (name, limit), .. } = self.manner;
        let start = part * grain;
        let mut pairs = vec![(0, 0); grain.min(self.len() - start)];
        self.a.vertices("a", self.vertices, start, &mut pairs, |pair| &mut pair.0)?;
        match &self.b {
            Some(b) => b.vertices("b", self.vertices, start, &mut pairs, |pair| &mut pair.1)?,
            None => pairs.iter_mut().for_each(|pair| pair.1 = pair.0),
        }
        let numbers = self.numbers.as_ref().map(|all| all.part(name, limit, start, pairs.len()));
        Ok((start, Rows { pairs, numbers: numbers.transpose()?.unwrap_or_default() }))
    }

    pub fn parts(&self) -> std::ops::Range<usize> {
        0..self.len().div_ceil(self.manner.grain)
    }

    /// Runs `work` off the GIL, on the pool if there are several parts.
    pub fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Crew) -> Result<T> + Send,
    ) -> PyResult<T> {
        batch(py, self.parts().len() > 1, work)
    }
}

/// A subject that threads share. Nobody waits for its lock while holding the GIL, and nobody waits
/// for the GIL while holding the lock.
pub struct Shared<S> {
    lock: RwLock<S>,
    pub len: usize,
}

impl<S: Subject> Shared<S> {
    pub fn new(subject: S, len: usize) -> Self {
        Self { lock: RwLock::new(subject), len }
    }

    pub fn read(&self) -> RwLockReadGuard<'_, S> {
        self.lock.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn write(&self) -> RwLockWriteGuard<'_, S> {
        self.lock.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Calls `look` off the GIL.
    pub fn look<T: Send>(
        &self,
        py: Python,
        look: impl FnOnce(&S) -> Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| look(&self.read())).map_err(raise)
    }

    /// Calls `change` off the GIL.
    pub fn change(
        &self,
        py: Python,
        change: impl FnOnce(&mut S) -> Result<()> + Send,
    ) -> PyResult<()> {
        py.detach(|| change(&mut self.write())).map_err(raise)
    }

    /// Reads a row of scalars.
    pub fn row(&self, (a, b, x): &Given, manner: Manner) -> PyResult<(u32, u32, Number)> {
        let vertex = |given: &Bound<PyAny>| {
            let vertex = given.extract::<u32>().ok().filter(|&vertex| (vertex as usize) < self.len);
            vertex.ok_or_else(|| raise(no_vertex(given, self.len)))
        };
        let a = vertex(a)?;
        let (name, limit) = manner.number;
        let x = x.as_ref().map_or(Ok(Ok(Number::ZERO)), |x| number(x, limit))?;
        Ok((a, b.as_ref().map_or(Ok(a), vertex)?, x.map_err(|e| raise(at(name, &[], 0, e)))?))
    }

    /// Calls `work` with arrays of rows, broadcast to `shape`.
    pub fn table<T>(
        &self,
        (a, b, x): &Given,
        shape: &[usize],
        manner: Manner,
        work: impl FnOnce(&Table) -> PyResult<T>,
    ) -> PyResult<T> {
        let (name, limit) = manner.number;
        let (a, b) = (Integers::new(a)?, b.as_ref().map(Integers::new).transpose()?);
        let x = x.as_ref().map(|x| NumberArray::new(x, name, limit)).transpose()?;
        let (a, b, x) =
            (a.view(), b.as_ref().map(Integers::view), x.as_ref().map(NumberArray::view));
        work(&Table {
            a: a.broadcast(shape)?,
            b: b.as_ref().map(|b| b.broadcast(shape)).transpose()?,
            numbers: x.as_ref().map(|x| x.broadcast(shape)).transpose()?,
            manner,
            vertices: self.len,
        })
    }

    /// Answers one row. A quick verb keeps the GIL, which costs more to give up than the answer.
    pub fn ask(&self, verb: &S::Verb, row: &Given, kind: char) -> PyResult<Py<PyAny>> {
        let (py, manner) = (row.0.py(), S::manner(verb));
        let row = self.row(row, manner)?;
        let at_once = self.lock.try_read().ok().filter(|_| manner.grain == QUICK);
        let answer = match at_once.map(|subject| subject.one(verb, row)) {
            Some(answer) => answer.map_err(raise),
            None => self.look(py, |subject| subject.one(verb, row)),
        };
        object(py, answer?, Kind::new(kind), manner.stored)
    }

    /// Answers arrays of rows with a flat list of objects.
    pub fn collect(
        &self,
        verb: &S::Verb,
        rows: &Given,
        shape: &[usize],
        kind: char,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let (py, manner) = (rows.0.py(), S::manner(verb));
        let answers = self.table(rows, shape, manner, |table| {
            let mut answers: Vec<Answer> = zeros(table.len())?;
            let parts = answers.chunks_mut(manner.grain).collect();
            table.run(py, |crew| {
                let subject = &*self.read();
                crew.for_each(parts, |part, out: &mut [Answer]| {
                    subject
                        .many(verb, &table.part(part)?.1)
                        .map(|mut a| out.swap_with_slice(&mut a))
                })
            })?;
            Ok(answers)
        })?;
        let object = |answer| object(py, answer, Kind::new(kind), manner.stored);
        answers.into_iter().map(|answer| py.check_signals().and_then(|()| object(answer))).collect()
    }

    /// Answers arrays of rows into `outputs`: for each field of the answer a new array of `shape`,
    /// and whether that field is a number.
    pub fn fill(
        &self,
        verb: &S::Verb,
        rows: &Given,
        shape: &[usize],
        outputs: &[(Bound<PyAny>, bool)],
    ) -> PyResult<()> {
        let (py, manner) = (rows.0.py(), S::manner(verb));
        let outputs = outputs.iter().map(|(array, of_numbers)| Output::new(array, *of_numbers));
        let mut outputs = outputs.collect::<PyResult<Vec<_>>>()?;
        self.table(rows, shape, manner, |table| {
            let mut parts: Vec<Vec<Cells>> = table.parts().map(|_| Vec::new()).collect();
            for output in &mut outputs {
                let cells = output.parts(manner.grain)?;
                parts.iter_mut().zip(cells).for_each(|(part, cells)| part.push(cells));
            }
            table.run(py, |crew| {
                let subject = &*self.read();
                let aid = subject.prepare(verb, table.len());
                crew.for_each(parts, |part, mut fields| {
                    let (start, rows) = table.part(part)?;
                    if let [cells] = &mut fields[..]
                        && let Some(done) = subject.direct(verb, &aid, &rows, cells)
                    {
                        return done;
                    }
                    for (index, answer) in subject.many(verb, &rows)?.iter().enumerate() {
                        for (field, cells) in fields.iter_mut().enumerate() {
                            let put = cells.put(index, answer, field, manner.stored);
                            put.map_err(|error| table.at("answer", start + index, error))?;
                        }
                    }
                    Ok(())
                })
            })
        })
    }
}
