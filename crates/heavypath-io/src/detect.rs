//! Finds a file's format from its first lines.

use crate::{Error, Format, Result, Text, limits};

/// Returns whether `line` opens or closes a block of code in Markdown.
pub(crate) fn is_fence(line: &str) -> bool {
    line.starts_with("```")
}

/// Returns whether `text` starts with `prefix`, in any case.
pub(crate) fn starts_with(text: &str, prefix: &str) -> bool {
    text.as_bytes().get(..prefix.len()).is_some_and(|s| s.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// Returns whether `line` is no part of a Newick tree but may stand above one: a remark, or the
/// counts that PHYLIP and PAML write.
pub(crate) fn is_preamble(line: &str) -> bool {
    line.starts_with('#') || is_fence(line) || line.bytes().all(|b| b.is_ascii_digit() || b <= b' ')
}

/// Finds the format, and consumes nothing.
pub(crate) fn detect(text: &mut Text) -> Result<Format> {
    let mut size = 1 << 14;
    loop {
        text.fill(size)?;
        let settled = text.is_whole() || size >= limits::FILLER;
        let blank = text.window().trim_start().is_empty();
        if blank && text.is_whole() {
            return Err(Error::invalid("the file is empty").in_file(text.name()));
        }
        match from_start(text.window(), text.is_whole()).map_err(|e| e.in_file(text.name()))? {
            Some(format) => return Ok(format),
            None if settled => return Ok(Format::Table),
            None => size = 2 * text.window().len(),
        }
    }
}

/// Returns `None` if all of `start` could be comments.
fn from_start(start: &str, whole: bool) -> Result<Option<Format>> {
    let mut start = start.trim_start();
    if is_fence(start) {
        start = start.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let first = start.lines().next().unwrap_or("");
    if starts_with(first, "#NEXUS") {
        return Ok(Some(Format::Nexus));
    } else if starts_with(first, "%%MatrixMarket") {
        return Ok(Some(Format::MatrixMarket));
    } else if first.contains("\t|\t") {
        return Ok(Some(Format::Ncbi));
    }
    let markup = ["<?xml", "<!DOCTYPE", "<html", "<phyloxml", "<graphml", "<nexml"];
    if markup.iter().any(|tag| starts_with(first, tag)) || is_json(start) {
        return Err(Error::invalid(
            "this looks like XML, HTML or JSON, which is not read; save it as Newick or as a \
             table of edges (--format overrides this)",
        ));
    }
    let mut lines = start.lines().map(str::trim);
    let line = lines.find(|line| !line.is_empty() && !is_dimacs_comment(line));
    Ok(match line {
        None => None,
        Some(line) if is_problem_line(line) => Some(Format::Dimacs),
        Some(_) => match after_comments(start) {
            None if whole && start.starts_with('[') && !first.contains([',', '\t']) => {
                Some(Format::Newick)
            }
            None => None,
            Some(rest) if is_newick(rest, whole) => Some(Format::Newick),
            Some(_) => Some(Format::Table),
        },
    })
}

fn is_json(start: &str) -> bool {
    let inner = start.trim_start_matches(['[', ' ', '\n']).strip_prefix('{');
    inner.is_some_and(|inner| inner.trim_start().starts_with('"'))
}

pub(crate) fn is_dimacs_comment(line: &str) -> bool {
    line.strip_prefix('c').is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
}

fn is_problem_line(line: &str) -> bool {
    let words: Vec<_> = line.split_ascii_whitespace().take(5).collect();
    matches!(words[..], ["p", kind, n, m] if kind.starts_with(char::is_alphabetic)
        && [n, m].iter().all(|count| count.bytes().all(|byte| byte.is_ascii_digit())))
}

/// Skips what may come before a Newick tree; `None` if nothing is left.
fn after_comments(mut text: &str) -> Option<&str> {
    // The rows of a table of integers look like counts, so only one such line is passed.
    let mut counts = 0;
    loop {
        text = text.trim_start();
        if text.starts_with('[') {
            let mut depth = 0;
            let close = text.bytes().position(|byte| {
                depth += i64::from(byte == b'[') - i64::from(byte == b']');
                depth == 0
            });
            text = &text[close? + 1..];
            continue;
        }
        let line = text.lines().next()?;
        counts += usize::from(line.starts_with(|c: char| c.is_ascii_digit()));
        if !is_preamble(line) || counts > 1 {
            return Some(text);
        }
        text = &text[line.len()..];
    }
}

/// A tree starts with a parenthesis, or is one vertex alone.
fn is_newick(text: &str, whole: bool) -> bool {
    let lone = text.trim_end().strip_suffix(';').filter(|_| whole);
    let is_vertex =
        |vertex: &str| vertex.starts_with('\'') || !vertex.contains([',', ';', '\t', '\n']);
    text.starts_with('(') || lone.is_some_and(is_vertex)
}
