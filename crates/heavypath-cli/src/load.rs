//! From flags to a tree or graph that is ready for questions.

use crate::args::{Decimal, Reading, Source, State, TreeSource};
use crate::console::Console;
use heavypath_engine::Tree;
use heavypath_io::{Column, Format, Input, ReadOptions, Result, TableOptions, TreeData};
use std::path::Path;

pub fn column(text: &Option<String>) -> Option<Column> {
    text.as_deref().map(Column::from)
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            tree: self.tree.map(|tree| tree as usize),
            table: self.table(),
            from: column(&self.from),
            to: column(&self.to),
            child: column(&self.child),
            parent: column(&self.parent),
            weight: column(&self.weight),
            no_parent: self.no_parent.clone(),
        }
    }

    fn table(&self) -> TableOptions {
        TableOptions {
            header: (self.header || self.no_header).then_some(self.header),
            delimiter: self.delimiter,
            decimal_comma: self.decimal.map(|mark| mark == Decimal::Comma),
        }
    }

    /// Returns the options for the other tables beside a file of `format`.
    pub fn side_table(&self, format: Option<Format>) -> TableOptions {
        self.table().beside(format)
    }

    /// Returns another input than the main file: a table, a list or a script.
    pub fn side_input(&self, path: &Path) -> Input {
        Input::path(path).fallback_encoding(self.encoding.as_deref())
    }
}

impl Source {
    pub fn input(&self) -> Input {
        Input::path(&self.file).encoding(self.reading.encoding.as_deref())
    }
}

impl TreeSource {
    pub fn load(&self, console: &Console) -> Result<Tree> {
        let (input, options) = (self.source.input(), self.source.reading.options());
        let data = console
            .stage("reading", || heavypath_io::read_tree(input, &options, &console.monitor))?;
        self.index(data, console)
    }

    pub fn index(&self, mut data: TreeData, console: &Console) -> Result<Tree> {
        console.stage("indexing", || {
            if let Some(root) = &self.root {
                let root =
                    data.names.resolve(root, &console.monitor).map_err(|e| e.in_file("--root"))?;
                data.reroot(root);
            }
            Tree::with_labels_indexed(data, &console.monitor)
        })
    }

    /// Reads a list of vertices of `tree`.
    pub fn list(&self, path: &Path, tree: &Tree, console: &Console) -> Result<Vec<u32>> {
        let reading = &self.source.reading;
        let (input, header) = (reading.side_input(path), reading.side_table(tree.format()).header);
        console.stage("reading", || {
            heavypath_io::read_list(input, header, tree.names(), &console.monitor)
        })
    }

    /// Loads the tree with its first values and marks.
    pub fn load_with(&self, state: &State, console: &Console) -> Result<Tree> {
        let mut tree = self.load(console)?;
        if let Some(path) = &state.values {
            let reading = &self.source.reading;
            let (input, options) = (reading.side_input(path), reading.side_table(tree.format()));
            let (key, value) = (column(&state.values_key), column(&state.values_column));
            let values = console.stage("reading", || {
                heavypath_io::read_values(
                    input,
                    &key,
                    &value,
                    &options,
                    tree.names(),
                    &console.monitor,
                )
            })?;
            tree.set_values(values)?;
        }
        if let Some(path) = &state.marked {
            tree.mark(&self.list(path, &tree, console)?)?;
        }
        if state.mark_leaves {
            tree.mark(&tree.leaves())?;
        }
        Ok(tree)
    }
}
