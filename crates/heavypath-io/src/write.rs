//! Writes tables in which users' text stays text.

use crate::{Number, NumberError};

/// A format of written tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableFormat {
    /// Tabs. A field is quoted only if it holds a tab or a line break, or starts with a quote.
    #[default]
    Tsv,
    /// Commas, for spreadsheets: text that would run as a formula gets a leading `'`.
    Csv,
    /// One JSON object a row, and no header row.
    Jsonl,
}

/// A table's format and columns. Threads can share it, each writing rows to a buffer of its own.
///
/// ```
/// use heavypath_io::{TableFormat, TableStyle};
///
/// let style = TableStyle::new(TableFormat::Csv, vec!["vertex".into(), "dist".into()]);
/// let mut out = style.header();
/// let mut row = style.row(&mut out);
/// row.text("=1+1");
/// row.number(Some((-2).into()));
/// row.end();
/// assert_eq!(out, b"vertex,dist\n'=1+1,-2\n");
/// ```
#[derive(Clone, Debug)]
pub struct TableStyle {
    format: TableFormat,
    columns: Vec<String>,
}

/// One row that is being written. It takes one field for each column.
#[derive(Debug)]
pub struct RowWriter<'a> {
    style: &'a TableStyle,
    out: &'a mut Vec<u8>,
    fields: usize,
}

impl TableStyle {
    /// Returns the style of a table with these columns. In JSON, where a repeated key would hide
    /// a value, a repeated name gets a suffix: `dist`, `dist_2`.
    pub fn new(format: TableFormat, mut columns: Vec<String>) -> Self {
        if format == TableFormat::Jsonl {
            let mut seen = std::collections::HashSet::new();
            for column in &mut columns {
                let (name, mut copy) = (column.clone(), 1);
                while !seen.insert(column.clone()) {
                    copy += 1;
                    *column = format!("{name}_{copy}");
                }
            }
        }
        Self { format, columns }
    }

    /// Returns the header row.
    pub fn header(&self) -> Vec<u8> {
        let mut out = Vec::new();
        if self.format != TableFormat::Jsonl {
            let mut row = self.row(&mut out);
            self.columns.iter().for_each(|column| row.text(column));
            row.end();
        }
        out
    }

    /// Starts a row at the end of `out`.
    pub fn row<'a>(&'a self, out: &'a mut Vec<u8>) -> RowWriter<'a> {
        RowWriter { style: self, out, fields: 0 }
    }
}

impl RowWriter<'_> {
    #[inline]
    fn separate(&mut self) {
        match (self.style.format, self.fields) {
            (TableFormat::Jsonl, field) => {
                self.out.push(if field == 0 { b'{' } else { b',' });
                write_json_string(self.style.columns.get(field).map_or("", |name| name), self.out);
                self.out.push(b':');
            }
            (_, 0) => {}
            (TableFormat::Tsv, _) => self.out.push(b'\t'),
            (TableFormat::Csv, _) => self.out.push(b','),
        }
        self.fields += 1;
    }

    /// Writes a field of text.
    pub fn text(&mut self, text: &str) {
        self.separate();
        let holds =
            |special: [u8; 4]| text.bytes().fold(false, |any, b| any | special.contains(&b));
        let (quote, formula) = match self.style.format {
            TableFormat::Jsonl => return write_json_string(text, self.out),
            TableFormat::Tsv => (text.starts_with('"') || holds(*b"\t\t\n\r"), false),
            // Where the list separator is a semicolon or a tab, a spreadsheet splits on those too.
            TableFormat::Csv => (holds(*b",\"\n\r") || holds(*b";;\t\t"), is_formula(text)),
        };
        // Readers trim the spaces around a field that has no quotes.
        let quote = quote || text.starts_with(' ') || text.ends_with(' ');
        self.out.extend(quote.then_some(b'"'));
        self.out.extend(formula.then_some(b'\''));
        if quote {
            self.out.extend_from_slice(text.replace('"', "\"\"").as_bytes());
            self.out.push(b'"');
        } else {
            self.out.extend_from_slice(text.as_bytes());
        }
    }

    /// Writes a number, or [`none`](Self::none).
    #[inline]
    pub fn number(&mut self, number: Option<Number>) {
        let Some(number) = number else { return self.none() };
        self.separate();
        number.write(self.out);
    }

    /// Writes that there is no answer: `none`, or in JSON `null`.
    pub fn none(&mut self) {
        self.separate();
        let json = self.style.format == TableFormat::Jsonl;
        self.out.extend_from_slice(if json { b"null" } else { b"none" });
    }

    /// Ends the row.
    pub fn end(self) {
        let json = self.style.format == TableFormat::Jsonl;
        self.out.extend_from_slice(if json { b"}\n" } else { b"\n" });
    }
}

fn is_formula(text: &str) -> bool {
    let starts =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    starts && !matches!(Number::parse(text), Ok(_) | Err(NumberError::TooLarge))
}

/// Appends `text` as a JSON string.
pub fn write_json_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', byte]),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\t' => out.extend_from_slice(b"\\t"),
            0..0x20 | 0x7f => out.extend_from_slice(format!("\\u{byte:04x}").as_bytes()),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}
