//! Tables as people save them: with titles, comments, empty rows, and any usual separator.

mod columns;
mod decimals;
mod doubts;
mod edges;
mod layout;
mod lists;
mod pairs;
mod row;
mod row_names;
mod values;

pub(crate) use edges::read_edges;
pub use lists::read_list;
pub use pairs::PairTable;
pub use row::Row;
pub use values::read_values;

use crate::detect::is_fence;
use crate::text::check_filler;
use crate::{Column, Error, Result, TableOptions, Text, quoted};
use decimals::Decimals;
use layout::{SAMPLE, Sample, Start};

/// What a table is for, which decides whether its first row is a header.
trait Purpose {
    /// Returns whether `row` has the names of the columns that are needed.
    fn names_columns(&self, row: &Row) -> bool;
    /// Judges a first row that does not.
    fn judge(&self, first: &Row, rest: &[Row]) -> Verdict;
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Header,
    LikelyHeader,
    LikelyData,
    Data,
}

/// A comment starts with `#` or `%` and a space. `#1` may be a label.
fn is_comment(line: &str) -> bool {
    match line.as_bytes() {
        [b'#' | b'%'] | [b'#' | b'%', b' ' | b'#' | b'%', ..] => true,
        [b'`', ..] => is_fence(line),
        _ => false,
    }
}

/// The rows of a table, after its header.
struct Table {
    text: Text,
    line: u64,
    delimiter: u8,
    header: Option<Row>,
    /// The first rows of data, which are yet to be read.
    sample: Vec<Row>,
    /// The number of columns: the header's, or the most in the sample.
    width: usize,
    /// Whether the header, as written, has no field above the row names.
    short_header: bool,
    told_of_header: bool,
    told_of_hash: bool,
    told_of_quote: bool,
}

impl Table {
    fn open(mut text: Text, options: &TableOptions, purpose: &dyn Purpose) -> Result<Self> {
        let (comment, stated) = skip_preamble(&mut text)?;
        let line = text.position(0).0;
        let start = Start { text: text.window(), whole: text.is_whole(), line, comment: &comment };
        let (mut sample, doubt) = match options.delimiter.or(stated) {
            Some(byte) if byte.is_ascii() && !b"\"\n\r".contains(&byte) => {
                (Sample::new(start, byte), None)
            }
            Some(_) => {
                return Err(Error::usage("--delimiter must be an ASCII character, and no quote"));
            }
            None => Sample::best(start, purpose),
        };
        let layout = sample.layout(options, purpose);
        if let Some((separators, other)) = doubt {
            text.notice(format_args!(
                "{separators} were taken to separate the fields; --delimiter {other} says otherwise"
            ));
        }
        let mut titles =
            sample.rows[..layout.top].iter().filter(|row| !row.get(0).starts_with('#'));
        if let Some(title) = titles.next() {
            text.notice(format_args!(
                "the table starts on line {}; the text above it ({}) was skipped, which \
                 --no-header prevents",
                sample.rows[layout.top].line,
                columns::listed(title),
            ));
        }
        if layout.unsure {
            let row = &sample.rows[layout.top];
            let (reading, flag) = match layout.header {
                Some(_) => ("a header", "--no-header"),
                None => ("data, not as a header", "--header"),
            };
            let (line, fields) = (row.line, columns::listed(row));
            text.notice(format_args!(
                "line {line} ({fields}) was read as {reading}; {flag} says otherwise"
            ));
        }
        if layout.short_header {
            text.notice(format_args!(
                "the header on line {} is one field shorter than the rows, so column 1 was read as \
                 row names, as R writes them; if another column lacks its name, add that",
                sample.rows[layout.top].line
            ));
        }
        let body = sample.offsets.get(layout.body).map(|&at| (at, sample.rows[layout.body].line));
        let (offset, line) = body.unwrap_or(sample.end);
        text.consume(offset);
        let rows = sample.rows.split_off(layout.body);
        let widest = rows.iter().map(Row::width).max().unwrap_or(0);
        Ok(Self {
            text,
            line,
            delimiter: sample.delimiter,
            width: layout.header.as_ref().map_or(widest, Row::width),
            header: layout.header,
            sample: rows,
            short_header: layout.short_header,
            told_of_header: false,
            told_of_hash: false,
            told_of_quote: false,
        })
    }

    /// Reads the next row that holds data into `row`; false at the end.
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        let mut skipped = 0;
        loop {
            let (window, whole) = (self.text.window(), self.text.is_whole());
            if window.is_empty() && whole {
                return Ok(false);
            }
            let size = if window.starts_with(['#', '%', '`']) && is_comment(first_line(window)) {
                row.clear();
                window
                    .find('\n')
                    .map(|end| end + 1)
                    .or(whole.then_some(window.len()))
                    .map(|n| (n, 1))
            } else {
                row.split(window, whole, self.delimiter)
                    .map_err(|e| e.at(self.text.name(), self.line))?
            };
            let Some((bytes, lines)) = size else {
                widen(&mut self.text)?;
                continue;
            };
            self.text.consume(bytes);
            row.line = self.line;
            self.line += lines;
            if lines > 1 && !self.told_of_quote {
                self.notice_swallowed_rows(row);
            }
            if row.width() > 0 && self.is_data(row)? {
                return Ok(true);
            }
            skipped += bytes.max(8);
            check_filler(skipped).map_err(|error| self.place(row, error))?;
        }
    }

    /// Two stray quotes, such as ditto marks, make one field of the rows between them.
    #[cold]
    fn notice_swallowed_rows(&mut self, row: &Row) {
        let mut inner = row.fields().flat_map(|field| field.split('\n').skip(1));
        let columns = self.width.max(2);
        if inner.any(|line| line.split(char::from(self.delimiter)).count() >= columns) {
            self.told_of_quote = true;
            self.text.notice(format_args!(
                "line {}: a quoted field runs on over what looks like another row; if the quote \
                 is a stray one, remove it",
                row.line
            ));
        }
    }

    #[inline]
    fn is_data(&mut self, row: &Row) -> Result<bool> {
        if row.get(0).starts_with('#') && row.width() == 1 {
            return Ok(false);
        } else if self.header.as_ref().is_some_and(|header| header.same_fields(row))
            || (self.short_header && !self.is_named_row(row)?)
        {
            if !std::mem::replace(&mut self.told_of_header, true) {
                self.text
                    .notice(format_args!("line {} repeats the header and was skipped", row.line));
            }
            return Ok(false);
        } else if row.get(0).starts_with('#') && !std::mem::replace(&mut self.told_of_hash, true) {
            self.text.notice(format_args!(
                "line {}: {} was read as a label; a comment needs a space after its #",
                row.line,
                quoted(row.get(0))
            ));
        }
        Ok(true)
    }

    fn place(&self, row: &Row, error: Error) -> Error {
        error.at(self.text.name(), row.line)
    }

    /// Places an error about the table as a whole, at its header if it has one.
    fn refuse(&self, error: Error) -> Error {
        match self.header.as_ref().or(self.sample.first()) {
            Some(row) => self.place(row, error),
            None => error.in_file(self.text.name()),
        }
    }

    /// Returns the place of the column that `flag` gave, if it gave one.
    fn column(&self, column: &Option<Column>, flag: &str) -> Result<Option<usize>> {
        let fields =
            self.sample.iter().map(|row| row.fields().count()).fold(self.width, usize::max);
        let find = |column| columns::find(column, flag, self.header.as_ref(), fields);
        column.as_ref().map(find).transpose().map_err(|error| self.refuse(error))
    }

    fn decimals(&self, column: usize, options: &TableOptions) -> Decimals {
        Decimals::new(
            options.decimal_comma,
            self.delimiter,
            self.sample.iter().map(|row| row.get(column)),
        )
    }

    /// Refuses a row with more than `width` fields, since its columns may have slipped.
    #[inline]
    fn check_width(&self, row: &Row, width: usize) -> Result<()> {
        if row.width() <= width {
            return Ok(());
        }
        let separator = match self.delimiter {
            b' ' => "a space",
            b',' => "a comma, such as a number with a decimal comma,",
            _ => "the separator",
        };
        let error = Error::invalid(format!(
            "the row has {} fields but the table has {width} columns; a field with {separator} in \
             it needs double quotes, and --delimiter names another separator",
            row.width()
        ));
        Err(match self.header.is_some() && self.sample.iter().all(|row| row.width() > width) {
            true => error.advise("if the header lacks a name, such as that of row names, add it"),
            false => error,
        })
    }
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or(text)
}

/// Widens the window for a row that it does not hold. A long one doubles it, to stay linear.
fn widen(text: &mut Text) -> Result<()> {
    text.check_line_length().map_err(|error| error.advise("is a quote not closed?"))?;
    match text.window().len() {
        ..0x10000 => text.more().map(drop),
        length => text.fill(length + length / 2),
    }
}

/// Consumes the blank lines and comments at the top, and leaves a sample in the window. Returns
/// the last comment, and the separator if a `sep=` line names it.
fn skip_preamble(text: &mut Text) -> Result<(String, Option<u8>)> {
    let (mut comment, mut separator, mut skipped) = (String::new(), None, 0);
    loop {
        let Some((line, _)) = text.window().split_once('\n') else {
            if text.is_whole() {
                break;
            }
            widen(text)?;
            continue;
        };
        match line.trim_matches('"').as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte] => separator = Some(*byte),
            _ if line.trim().is_empty() || is_fence(line) => {}
            _ if is_comment(line) => line.clone_into(&mut comment),
            _ => break,
        }
        skipped += line.len().max(8);
        text.consume(line.len() + 1);
        check_filler(skipped).map_err(|error| error.in_file(text.name()))?;
    }
    let lines = |text: &Text| memchr::memchr_iter(b'\n', text.bytes()).take(SAMPLE).count();
    // A fault further on is reported when its row is reached.
    while lines(text) < SAMPLE && text.window().len() < 1 << 22 && text.more().unwrap_or(false) {}
    Ok((comment, separator))
}
