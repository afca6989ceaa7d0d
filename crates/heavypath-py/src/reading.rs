//! A file or text, and what the user said about it.

use crate::errors::raise;
use heavypath_io::{Column, Input, ReadOptions, TableOptions};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use std::path::PathBuf;

/// What a reader reads, and how.
#[pyclass(frozen, module = "heavypath._native")]
pub struct Source {
    name: PathBuf,
    content: Option<Py<PyBytes>>,
    encoding: Option<String>,
    pub options: ReadOptions,
}

/// Reads a column's name, or its number from 1.
pub fn column(given: Option<Bound<PyAny>>) -> PyResult<Option<Column>> {
    let column = |given: Bound<PyAny>| match given.extract::<&str>() {
        Ok(name) => Ok(Column::from(name)),
        Err(_) => given.extract().map(Column::Number),
    };
    given.map(column).transpose()
}

#[pymethods]
impl Source {
    /// Takes a path, or else the content and a name for it. `options` holds those that were given.
    #[new]
    fn new(name: PathBuf, content: Option<Py<PyBytes>>, options: &Bound<PyDict>) -> PyResult<Self> {
        let get = |key: &str| options.get_item(key);
        let text = |key: &str| get(key)?.map(|text| text.extract::<String>()).transpose();
        let delimiter = text("delimiter")?.map(|text| TableOptions::parse_delimiter(&text));
        let options = ReadOptions {
            format: text("format")?.map(|name| name.parse()).transpose().map_err(raise)?,
            tree: get("tree")?.map(|tree| tree.extract()).transpose()?,
            table: TableOptions {
                header: get("header")?.map(|header| header.extract()).transpose()?,
                delimiter: delimiter.transpose().map_err(raise)?,
                decimal_comma: text("decimal")?.map(|mark| mark == "," || mark == "comma"),
            },
            from: column(get("source")?)?,
            to: column(get("target")?)?,
            child: column(get("child")?)?,
            parent: column(get("parent")?)?,
            weight: column(get("weight")?)?,
            no_parent: text("no_parent")?,
        };
        Ok(Self { name, content, encoding: text("encoding")?, options })
    }
}

impl Source {
    fn open(&self, py: Python) -> Input {
        match &self.content {
            Some(content) => Input::bytes(&self.name.to_string_lossy(), content.as_bytes(py)),
            None => Input::path(&self.name),
        }
    }

    pub fn input(&self, py: Python) -> Input {
        self.open(py).encoding(self.encoding.as_deref())
    }

    /// Returns a table or a list beside a file of `format`, with its options. As on the command
    /// line, the header and the delimiter are those of that file if it is a table.
    pub fn beside(
        &self,
        py: Python,
        format: Option<heavypath_io::Format>,
    ) -> (Input, TableOptions) {
        let options = self.options.table.clone().beside(format);
        (self.open(py).fallback_encoding(self.encoding.as_deref()), options)
    }
}
