//! A table with two vertices a row, read as a stream.

use super::columns::{has_names, is_usual, place_or, usual_ends};
use super::{Purpose, Row, Table, Verdict};
use crate::{Column, Error, Input, Monitor, Names, Result, TableOptions, Text};

/// A table of vertex pairs, with any other columns.
pub struct PairTable {
    table: Table,
    ends: (usize, usize),
}

struct Pairs<'a> {
    from: &'a Option<Column>,
    to: &'a Option<Column>,
    names: &'a Names,
}

impl Pairs<'_> {
    fn labels<'r>(&self, row: &'r Row) -> [&'r str; 2] {
        [row.get(place_or(self.from, 0)), row.get(place_or(self.to, 1))]
    }
}

impl Purpose for Pairs<'_> {
    fn names_columns(&self, row: &Row) -> bool {
        let is_pair = || self.labels(row).iter().all(|label| self.names.knows(label));
        has_names(row, &[self.from, self.to])
            .unwrap_or_else(|| usual_ends(row).is_some() && !is_pair())
    }

    fn judge(&self, first: &Row, _: &[Row]) -> Verdict {
        let labels = self.labels(first);
        if has_names(first, &[self.from, self.to]).is_some() {
            Verdict::Header
        } else if labels.iter().any(|label| self.names.knows(label)) {
            Verdict::Data
        } else if labels.iter().all(|label| is_usual(label)) {
            Verdict::Header
        } else {
            Verdict::LikelyHeader
        }
    }
}

impl PairTable {
    /// Opens a table whose pairs stand in the columns `from` and `to`: by default those with the
    /// usual names, or else the first two. A first row that names no vertex is a header.
    pub fn open(
        input: Input,
        from: &Option<Column>,
        to: &Option<Column>,
        options: &TableOptions,
        names: &Names,
        monitor: &Monitor,
    ) -> Result<Self> {
        let table = Table::open(Text::open(input, monitor)?, options, &Pairs { from, to, names })?;
        let usual = table.header.as_ref().and_then(usual_ends).unwrap_or_else(|| {
            let are_vertices = |rows: &[Row]| rows.iter().any(|row| names.knows(row.get(0)));
            let first = match (from, to) {
                (Some(_), Some(_)) => 0,
                _ => table.first_place("--pairs-from and --pairs-to", are_vertices),
            };
            (first, first + 1)
        });
        let ends = (
            table.column(from, "--pairs-from")?.unwrap_or(usual.0),
            table.column(to, "--pairs-to")?.unwrap_or(usual.1),
        );
        if table.width == 1 {
            let cause =
                "there is one column, but a pair needs two; --delimiter names the separator";
            return Err(table.refuse(Error::invalid(cause)));
        } else if ends.0 == ends.1 {
            let cause = format!(
                "column {} would be both ends of each pair; give --pairs-from and --pairs-to a \
                 column each",
                ends.0 + 1
            );
            return Err(table.refuse(Error::usage(cause)));
        } else if table.width == 0 {
            table.text.notice("the table has no pairs");
        }
        let knows = |row: &Row| names.knows(row.get(ends.0)) && names.knows(row.get(ends.1));
        if table.width > 2
            && from.is_none()
            && to.is_none()
            && table.sample.first().is_some_and(|row| !knows(row))
        {
            table.text.notice(format_args!(
                "columns {} and {} were taken for the pairs; --pairs-from and --pairs-to pick others",
                ends.0 + 1,
                ends.1 + 1
            ));
        }
        Ok(Self { table, ends })
    }

    /// Returns the name of the file.
    pub fn name(&self) -> &str {
        self.table.text.name()
    }

    /// Returns the places, from 0, of the two columns of vertices.
    pub fn ends(&self) -> (usize, usize) {
        self.ends
    }

    /// Returns the names of all columns; without a header, `from`, `to` and `column3` onwards.
    pub fn columns(&self) -> Vec<String> {
        let name = |at: usize| match &self.table.header {
            Some(header) => header.get(at).to_owned(),
            None if at == self.ends.0 => "from".to_owned(),
            None if at == self.ends.1 => "to".to_owned(),
            None => format!("column{}", at + 1),
        };
        (0..self.table.width.max(2)).map(name).collect()
    }

    /// Reads the next row into `row`; false at the end.
    ///
    /// # Errors
    /// If the row is malformed, or has more fields than there are columns.
    pub fn read(&mut self, row: &mut Row) -> Result<bool> {
        let found = self.table.next(row)?;
        if found {
            self.table
                .check_width(row, self.table.width.max(2))
                .map_err(|e| self.table.place(row, e))?;
        }
        Ok(found)
    }
}
