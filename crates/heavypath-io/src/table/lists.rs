//! A list of vertices, one a line.

use super::columns::is_usual;
use super::{Row, is_comment};
use crate::words::{quoted_length, unquote};
use crate::{Error, Input, Monitor, Names, Result, Text, limits, quoted};

/// How many lines may stand above a header.
const TITLES: usize = 10;

/// Returns the name on `line`: all of it, or else its first field, without quotes.
fn name_on(line: &str, names: &Names) -> String {
    if names.knows(line) {
        return line.to_owned();
    } else if line.starts_with('\'') && quoted_length(line.as_bytes()) == Some(line.len()) {
        return unquote(line).into_owned();
    }
    let firsts = b"\t;,".map(|delimiter| {
        let mut row = Row::default();
        row.split(line, true, delimiter).map_or(line, |_| row.get(0)).to_owned()
    });
    let known = firsts.iter().find(|first| names.knows(first));
    known.or(firsts.iter().min_by_key(|first| first.len())).cloned().unwrap_or_default()
}

/// Returns a vertex's name that stands on `line` after its first field.
fn later_name(line: &str, names: &Names) -> Option<String> {
    b"\t;,".iter().find_map(|&delimiter| {
        let mut row = Row::default();
        row.split(line, true, delimiter).ok()?;
        row.fields()
            .skip(1)
            .find(|field| !field.is_empty() && names.knows(field))
            .map(str::to_owned)
    })
}

/// Reads a list of vertices: one a line, or the first column of a table.
///
/// A first line that names no vertex is a header if it is a usual name for a column (`label`,
/// `id`, `taxon` and the like) or if `header` says so. Anything else could be a slip.
///
/// # Errors
/// If a line names no vertex, or several.
pub fn read_list(
    input: Input,
    header: Option<bool>,
    names: &Names,
    monitor: &Monitor,
) -> Result<Vec<u32>> {
    let mut text = Text::open(input, monitor)?;
    let file = text.name().to_owned();
    let (mut vertices, mut in_body, mut titles) = (Vec::new(), header == Some(false), Vec::new());
    let mut headers = 0;
    let unknown = |(line, name): &(u64, String)| {
        names.explain(name, true).advise("if it is a header, start it with \"# \"").at(&file, *line)
    };
    let is_empty = |line: &str| line.bytes().all(|byte| b",;\t \"".contains(&byte));
    let skipped = |line: &str| {
        (is_comment(line) || line.starts_with('#') || line.starts_with("sep=") || is_empty(line))
            && !names.knows(&name_on(line, names))
    };
    text.for_each_line(skipped, |number, line| {
        let name = name_on(line, names);
        let may_head = vertices.is_empty() && header != Some(false) && !names.knows(&name);
        if (!in_body && header == Some(true)) || (may_head && is_usual(&name) && headers < TITLES) {
            headers += 1;
            if !titles.is_empty() {
                monitor.notice(format!(
                    "{file}: the text above the header {} was skipped",
                    quoted(&name)
                ));
            }
            titles.clear();
            in_body = true;
            return Ok(());
        } else if !in_body && !names.knows(&name) && titles.len() < TITLES {
            titles.push((number, name));
            return Ok(());
        } else if let Some(title) = titles.first() {
            return Err(unknown(title));
        }
        in_body = true;
        if let Some(later) = (vertices.is_empty() && name != line).then(|| later_name(line, names)).flatten() {
            monitor.notice(format!(
                "{file}: line {number}: only the first column is read, not {}; a list has one vertex a line",
                quoted(&later)
            ));
        }
        limits::check(vertices.len(), limits::REPEATS + 4 * names.len(), "entries in a list")?;
        vertices.push(names.resolve(&name, monitor)?);
        Ok::<(), Error>(())
    })?;
    if let Some(title) = titles.first() {
        return Err(unknown(title));
    } else if vertices.is_empty() {
        text.notice("the list is empty");
    }
    Ok(vertices)
}
