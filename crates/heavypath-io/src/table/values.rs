//! A table that gives vertices their values.

use super::columns::{has_names, is_usual, place_or};
use super::decimals::is_number;
use super::{Purpose, Row, Table, Verdict};
use crate::numbers::Readings;
use crate::{Column, Error, Input, Monitor, Names, Numbers, Result, TableOptions, Text, quoted};

struct Values<'a> {
    key: &'a Option<Column>,
    value: &'a Option<Column>,
    names: &'a Names,
}

impl Values<'_> {
    fn has_vertex(&self, row: &Row) -> bool {
        self.names.knows(row.get(place_or(self.key, 0)))
    }
}

impl Purpose for Values<'_> {
    fn names_columns(&self, row: &Row) -> bool {
        has_names(row, &[self.key, self.value]).unwrap_or_else(|| {
            let value = row.get(place_or(self.value, 1));
            is_usual(row.get(place_or(self.key, 0)))
                && !self.has_vertex(row)
                && !value.is_empty()
                && !is_number(value)
        })
    }

    fn judge(&self, first: &Row, _: &[Row]) -> Verdict {
        let value = first.get(place_or(self.value, 1));
        if has_names(first, &[self.key, self.value]).is_some() {
            Verdict::Header
        } else if self.has_vertex(first) {
            Verdict::Data
        } else if !is_number(value) {
            Verdict::Header
        } else if is_usual(first.get(place_or(self.key, 0))) {
            Verdict::LikelyHeader
        } else {
            Verdict::LikelyData
        }
    }
}

/// Reads a value for each vertex, 0 for those that the table leaves out. The `key` and `value`
/// columns default to the first two.
///
/// # Errors
/// If a key is repeated or names no vertex, or a value is no number.
pub fn read_values(
    input: Input,
    key: &Option<Column>,
    value: &Option<Column>,
    options: &TableOptions,
    names: &Names,
    monitor: &Monitor,
) -> Result<Numbers> {
    let mut table =
        Table::open(Text::open(input, monitor)?, options, &Values { key, value, names })?;
    let chosen = key.is_some() || value.is_some();
    let (key, column) =
        (table.column(key, "--values-key")?, table.column(value, "--values-column")?);
    let are_vertices = |rows: &[Row]| rows.iter().any(|row| names.knows(row.get(0)));
    let first = match (key, column) {
        (Some(key), _) => usize::from(key == 1 && table.has_row_names()),
        (None, Some(1)) => 0,
        _ => table.first_place("--values-key and --values-column", are_vertices),
    };
    let (key, column) = (key.unwrap_or(first), column.unwrap_or(first + 1));
    let is_narrow = table.width < 2 && !table.sample.is_empty();
    if key == column || is_narrow {
        let cause = "a table of values needs a column of vertices (--values-key) and another of \
                     numbers (--values-column)";
        let error = if is_narrow { Error::invalid(cause) } else { Error::usage(cause) };
        return Err(table.refuse(error));
    }
    // With no header, `a,1,5` may be a decimal comma as well as a third column.
    let split_number =
        |row: &Row| row.get(2).bytes().all(|byte| byte.is_ascii_digit()) && row.width() == 3;
    if table.header.is_none()
        && !chosen
        && table.delimiter == b','
        && table.sample.iter().any(split_number)
    {
        table.text.notice("the values are those of column 2; --values-column picks another");
    }
    let width = table.header.as_ref().map_or(usize::MAX, Row::width);
    let mut decimals = table.decimals(column, options);
    let (mut values, mut lines) = (Readings::missing(names.len()), vec![0u32; names.len()]);
    let (mut row, mut first_empty, mut rows) = (Row::default(), None, 0);
    while table.next(&mut row)? {
        let mut add = || {
            table.check_width(&row, width)?;
            let vertex = names.resolve(row.get(key), monitor).map_err(|error| match rows {
                0 => error.advise("--values-key picks another column of vertices"),
                _ => error,
            })? as usize;
            let line = u32::try_from(row.line).unwrap_or(u32::MAX);
            if let earlier @ 1.. = std::mem::replace(&mut lines[vertex], line) {
                let key = quoted(row.get(key));
                return Err(Error::invalid(format!(
                    "the key {key} is repeated from line {earlier}"
                )));
            }
            match decimals.read(row.get(column), "the value")? {
                Some(value) => values.set(vertex, value),
                None => first_empty = first_empty.or(Some(row.line)),
            }
            Ok(())
        };
        add().map_err(|error| table.place(&row, error))?;
        rows += 1;
    }
    decimals.notice.iter().for_each(|notice| table.text.notice(notice));
    if let Some(line) = first_empty {
        let empty = rows - values.given();
        table.text.notice(format_args!(
            "no value is given in {empty} of {rows} rows (first on line {line}), so they get 0"
        ));
    } else if rows == 0 {
        table.text.notice("the table has no rows of data, so every value is 0");
    }
    values.rounded = decimals.rounded;
    values.finish(true, "values", table.text.name(), monitor)
}
