//! One row of a table, and how a line is split into it.
//!
//! The usual CSV parsers accept any quoting in silence and know nothing of runs of spaces. This
//! one reports a quote that is never closed, which would otherwise swallow the rows after it.

use crate::words::{quoted_length, unquote};
use crate::{Error, Result};
use memchr::memchr;

/// The fields of one row.
#[derive(Clone, Debug, Default)]
pub struct Row {
    text: String,
    ends: Vec<u32>,
    pub(super) line: u64,
}

impl Row {
    /// Returns the field at `index`, from 0; empty if the row is shorter.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    /// Returns the line of the file on which the row starts.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Returns the bytes of all fields together.
    pub fn text_len(&self) -> usize {
        self.text.len()
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|index| self.get(index))
    }

    /// Returns the number of fields, without the empty ones at the end.
    #[inline]
    pub(super) fn width(&self) -> usize {
        let length = self.text.len() as u32;
        if length == 0 { 0 } else { self.ends.partition_point(|&end| end < length) + 1 }
    }

    /// Returns the number of fields that are not empty.
    pub(super) fn filled(&self) -> usize {
        self.fields().filter(|field| !field.is_empty()).count()
    }

    pub(super) fn same_fields(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }

    /// Returns the row with an empty field in front.
    pub(super) fn shifted(&self) -> Self {
        Self { text: self.text.clone(), ends: [&[0], &self.ends[..]].concat(), line: self.line }
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    #[inline]
    fn push(&mut self, field: &str) {
        self.text.push_str(field);
        self.ends.push(self.text.len() as u32);
    }

    /// Reads the row that `text` starts with. Returns its bytes and its lines, or `None` if it may
    /// go on past `text`, which is all that is left if `whole`.
    pub(super) fn split(
        &mut self,
        text: &str,
        whole: bool,
        delimiter: u8,
    ) -> Result<Option<(usize, u64)>> {
        let bytes = text.as_bytes();
        let line_end = |from: usize| {
            memchr(b'\n', &bytes[from..]).map(|at| from + at).or(whole.then_some(bytes.len()))
        };
        let spaces = delimiter == b' ';
        let separates = |byte: u8| byte == delimiter || (spaces && byte == b'\t');
        let is_padding = |byte: u8| byte == b' ' || (byte == b'\t' && delimiter != b'\t');
        let pad = |at: usize| at + bytes[at..].iter().take_while(|&&byte| is_padding(byte)).count();
        let Some(mut end) = line_end(0) else { return Ok(None) };
        let (mut at, mut lines) = (0, 1);
        self.clear();
        loop {
            at = pad(at);
            let mut next = None;
            if bytes.get(at) == Some(&b'"') {
                let Some(after) = quoted_length(&bytes[at..]).map(|length| at + length) else {
                    return if whole { Err(unclosed()) } else { Ok(None) };
                };
                let spans_lines = after > end;
                if spans_lines {
                    let Some(further) = line_end(after) else { return Ok(None) };
                    lines += memchr::memchr_iter(b'\n', &bytes[at..after]).count() as u64;
                    end = further;
                }
                let stop = if spaces { after } else { pad(after) };
                if stop == end || separates(bytes[stop]) {
                    self.push(&unquote(&text[at..after]));
                    next = Some(stop);
                } else if spans_lines {
                    return Err(unclosed());
                }
            }
            let stop = next.unwrap_or_else(|| {
                let stop = at + bytes[at..end].iter().take_while(|&&byte| !separates(byte)).count();
                self.push(trim(&text[at..stop]));
                stop
            });
            if stop == end {
                return Ok(Some((bytes.len().min(end + 1), lines)));
            }
            at = stop + 1;
        }
    }
}

#[inline]
fn trim(field: &str) -> &str {
    match field.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => field,
        // Files that were joined end to end carry a byte-order mark inside.
        _ => field.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'),
    }
}

fn unclosed() -> Error {
    Error::invalid(
        "a field starts with a double quote that is never closed; a quote inside a quoted field is doubled",
    )
}
