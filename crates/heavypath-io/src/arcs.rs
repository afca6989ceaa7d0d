//! DIMACS and Matrix Market: numbered vertices, and arcs that are read as undirected edges.

use crate::detect::{is_dimacs_comment, is_fence, starts_with};
use crate::edge_list::EdgeList;
use crate::{Error, Labels, Number, Result, Text, limits, quoted};

/// What an arc is, once it is set beside those in the other direction.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Edge,
    /// The reverse of an earlier arc, with the same weight.
    Mirror,
    /// The reverse of an earlier arc, with another weight.
    Differing,
}

pub(crate) struct Arcs {
    list: EdgeList,
    roles: Vec<Role>,
}

impl Arcs {
    /// Both weights of two differing directions stay, so the better one counts.
    pub fn for_graph(self) -> Result<EdgeList> {
        if !self.roles.contains(&Role::Mirror) {
            return Ok(self.list);
        }
        self.list.filter(|arc| self.roles[arc] != Role::Mirror)
    }

    /// A tree takes the first of two directions, and no loops. Also returns a notice of those.
    pub fn for_tree(&self) -> Result<(EdgeList, Option<String>)> {
        let ends = &self.list.ends;
        let edges =
            self.list.filter(|arc| self.roles[arc] == Role::Edge && ends[arc].0 != ends[arc].1)?;
        let loops = ends.iter().filter(|(a, b)| a == b).count();
        Ok((
            edges,
            (loops > 0).then(|| format!("edges from a vertex to itself were left out: {loops}")),
        ))
    }
}

/// The arcs read so far, under a header.
struct Reader {
    vertices: usize,
    declared: u64,
    seen: u64,
    list: EdgeList,
}

fn count(word: &str, what: &str) -> Result<u64> {
    word.parse().map_err(|_| match word.bytes().all(|byte| byte.is_ascii_digit()) {
        true => Error::limit(format!("the declared {what}, {}, is past the limit", quoted(word))),
        false => Error::invalid(format!("the {what} {} is not a whole number", quoted(word))),
    })
}

impl Reader {
    /// Checks a header's sizes. Nothing is allocated on their word.
    fn new(vertices: u64, declared: u64) -> Result<Self> {
        let size = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        limits::check(size(vertices), limits::vertices(), "vertices declared")?;
        limits::check(size(declared), limits::edges(), "edges declared")?;
        let untouched = size(vertices.saturating_sub(2 * declared));
        limits::check(untouched, limits::UNTOUCHED, "vertices declared that no edge can touch")?;
        Ok(Self { vertices: size(vertices), declared, seen: 0, list: EdgeList::new(false) })
    }

    fn vertex(&self, word: &str) -> Result<u32> {
        match word.parse::<u32>() {
            Ok(id) if id >= 1 && id as usize <= self.vertices => Ok(id - 1),
            _ => Err(Error::invalid(format!(
                "the vertex {} is not a number from 1 to the declared {}",
                quoted(word),
                self.vertices
            ))),
        }
    }

    fn weight(&mut self, word: &str) -> Result<Number> {
        // Fortran writes the exponent of a double with a D.
        let parsed = Number::parse(word).or_else(|_| Number::parse(&word.replace(['D', 'd'], "e")));
        let (weight, rounded) = parsed.map_err(|fault| fault.about("the weight", word))?;
        self.list.weights.rounded |= rounded;
        Ok(weight)
    }

    fn count_entry(&mut self) -> Result<()> {
        self.seen += 1;
        if self.seen > self.declared {
            return Err(Error::invalid(format!(
                "more entries than the {} declared",
                self.declared
            )));
        }
        Ok(())
    }

    fn arc(&mut self, words: &[&str], line: u64) -> Result<()> {
        self.count_entry()?;
        let ends = (self.vertex(words[0])?, self.vertex(words[1])?);
        let weight = words.get(2).map(|word| self.weight(word)).transpose()?;
        self.list.push(ends, weight, line)
    }

    /// With `directed`, the file should have each edge in both directions.
    fn finish(self, directed: bool, text: &Text) -> Result<(Labels, Arcs)> {
        if self.seen < self.declared {
            let Self { seen, declared, .. } = self;
            let cause =
                format!("the file ends after {seen} of {declared} entries; is it cut short?");
            return Err(Error::invalid(cause).at(text.name(), text.position(0).0));
        }
        let mut labels = Labels::default();
        for id in 1..=self.vertices {
            labels.push(itoa::Buffer::new().format(id))?;
        }
        let (roles, unmatched) = pair_directions(&self.list);
        let differing = roles.iter().position(|&role| role == Role::Differing);
        if let Some(arc) = differing {
            text.notice(format_args!(
                "the two directions of an edge differ in weight (first on line {}); read as \
                 undirected, a graph keeps both and a tree the first",
                self.list.line(arc)
            ));
        }
        if let Some(arc) = unmatched.filter(|_| directed) {
            text.notice(format_args!(
                "the two directions differ: some arcs have no reverse (first on line {}); all \
                 are read as undirected",
                self.list.line(arc)
            ));
        }
        Ok((labels, Arcs { list: self.list, roles }))
    }
}

/// Returns each arc's role, and the first arc that has no reverse.
fn pair_directions(list: &EdgeList) -> (Vec<Role>, Option<usize>) {
    let key = |&(a, b): &(u32, u32)| (a.min(b), a.max(b));
    let mut order: Vec<_> = list.ends.iter().map(key).zip(0u32..).collect();
    order.sort_unstable();
    let (mut roles, mut unmatched) = (vec![Role::Edge; order.len()], None::<usize>);
    let weight = |arc: usize| list.weights.get(arc).map(|w| (w.units, w.scale.places()));
    let (mut forward, mut backward) = (Vec::new(), Vec::new());
    for group in order.chunk_by(|a, b| a.0 == b.0).filter(|group| group[0].0.0 != group[0].0.1) {
        let direction = list.ends[group[0].1 as usize];
        forward.clear();
        backward.clear();
        for arc in group.iter().map(|entry| entry.1 as usize) {
            if list.ends[arc] == direction { &mut forward } else { &mut backward }.push(arc);
        }
        if backward.is_empty() {
            unmatched = Some(unmatched.map_or(forward[0], |first| first.min(forward[0])));
        }
        forward.sort_unstable_by_key(|&arc| weight(arc));
        for &arc in &backward {
            let mirrored = forward.binary_search_by_key(&weight(arc), |&other| weight(other));
            roles[arc] = if mirrored.is_ok() { Role::Mirror } else { Role::Differing };
        }
    }
    (roles, unmatched)
}

/// Calls `visit` with the words of `line`, or with six of them if there are more.
fn with_words<T>(line: &str, visit: impl FnOnce(&[&str]) -> T) -> T {
    let mut words = [""; 6];
    let count = words.iter_mut().zip(line.split_ascii_whitespace()).map(|(to, w)| *to = w).count();
    visit(&words[..count])
}

fn unexpected(wanted: &str, line: &str) -> Error {
    Error::invalid(format!("expected {wanted} but found {}", quoted(line)))
}

/// Reads `a` lines (shortest paths, flows), `e` lines (colouring, cliques) or bare pairs (PACE).
pub(crate) fn dimacs(text: &mut Text) -> Result<(Labels, Arcs)> {
    const PROBLEM: &str = "the line `p sp VERTICES ARCS`";
    let (mut reader, mut directed) = (None::<Reader>, false);
    let skipped = |line: &str| is_dimacs_comment(line) || is_fence(line) || line.starts_with("n ");
    text.for_each_line(skipped, |number, line| {
        with_words(line, |words| match (&mut reader, words) {
            (None, ["p", _, vertices, arcs]) => {
                let sizes = (count(vertices, "vertex count")?, count(arcs, "arc count")?);
                reader = Some(Reader::new(sizes.0, sizes.1)?);
                Ok(())
            }
            (None, _) => Err(unexpected(PROBLEM, line)),
            (Some(reader), [kind @ ("a" | "e"), rest @ ..]) if matches!(rest.len(), 2 | 3) => {
                directed |= *kind == "a";
                reader.arc(rest, number)
            }
            (Some(reader), [_, _] | [_, _, _]) if line.as_bytes()[0].is_ascii_digit() => {
                reader.arc(words, number)
            }
            (Some(_), _) => Err(unexpected("an arc, `a FROM TO WEIGHT`,", line)),
        })
    })?;
    let missing = || Error::invalid(format!("{PROBLEM} is missing")).in_file(text.name());
    reader.ok_or_else(missing)?.finish(directed, text)
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Clone, Copy)]
struct Banner {
    dense: bool,
    weighted: bool,
    symmetry: Symmetry,
}

impl Banner {
    fn parse(line: &str) -> Result<Self> {
        let wanted = "`%%MatrixMarket matrix coordinate|array real|integer|pattern SYMMETRY`";
        with_words(&line.to_ascii_lowercase(), |words| match *words {
            [_, _, _, "complex", _] => Err(Error::invalid("complex numbers cannot be weights")),
            [
                "%%matrixmarket",
                "matrix",
                layout @ ("coordinate" | "array"),
                field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
                symmetry,
            ] => Ok(Self {
                dense: layout == "array",
                weighted: field != "pattern",
                symmetry: match symmetry {
                    "general" => Symmetry::General,
                    "symmetric" | "hermitian" => Symmetry::Symmetric,
                    "skew-symmetric" => Symmetry::Skew,
                    _ => return Err(unexpected(wanted, line)),
                },
            }),
            _ => Err(unexpected(wanted, line)),
        })
    }

    /// Returns the row at which the entries of a dense `column` start.
    fn top(self, column: u32) -> u32 {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        }
    }

    fn sizes(self, words: &[&str], line: &str) -> Result<Reader> {
        if words.len() != if self.dense { 2 } else { 3 } {
            return Err(unexpected("the numbers of rows, columns and entries", line));
        }
        let (rows, columns) = (count(words[0], "row count")?, count(words[1], "column count")?);
        if rows != columns {
            let cause = format!("the matrix is {rows} by {columns}, but that of a graph is square");
            return Err(Error::invalid(cause));
        }
        let entries = match (self.dense, self.symmetry) {
            (false, _) => count(words[2], "entry count")?,
            (true, Symmetry::General) => rows.saturating_mul(rows),
            (true, Symmetry::Symmetric) => rows.saturating_mul(rows.saturating_add(1)) / 2,
            (true, Symmetry::Skew) => rows.saturating_mul(rows.saturating_sub(1)) / 2,
        };
        Reader::new(rows, entries)
    }
}

/// Reads an adjacency matrix. In the dense layout a zero is no edge.
pub(crate) fn matrix_market(text: &mut Text) -> Result<(Labels, Arcs)> {
    let (mut banner, mut reader) = (None::<Banner>, None::<Reader>);
    let mut cell = None;
    let skipped = |line: &str| {
        is_fence(line) || (line.starts_with('%') && !starts_with(line, "%%MatrixMarket"))
    };
    text.for_each_line(skipped, |number, line| {
        let Some(banner) = banner else {
            banner = Some(Banner::parse(line)?);
            return Ok(());
        };
        with_words(line, |words| match &mut reader {
            None => {
                reader = Some(banner.sizes(words, line)?);
                Ok(())
            }
            Some(reader) if banner.dense && words.len() == 1 => {
                reader.count_entry()?;
                let (row, column) = cell.unwrap_or((banner.top(0), 0));
                let last = row as usize + 1 == reader.vertices;
                cell = Some(if last {
                    (banner.top(column + 1), column + 1)
                } else {
                    (row + 1, column)
                });
                match reader.weight(words[0])? {
                    Number { units: 0, .. } => Ok(()),
                    weight => reader.list.push((row, column), Some(weight), number),
                }
            }
            Some(reader) if !banner.dense && words.len() == 2 + usize::from(banner.weighted) => {
                reader.arc(words, number)
            }
            Some(_) if banner.dense => Err(unexpected("one value", line)),
            Some(_) if banner.weighted => Err(unexpected("a row, a column and a value", line)),
            Some(_) => Err(unexpected("a row and a column", line)),
        })
    })?;
    let (Some(banner), Some(reader)) = (banner, reader) else {
        return Err(Error::invalid("the file ends before the matrix's size").in_file(text.name()));
    };
    if banner.symmetry == Symmetry::Skew {
        text.notice("the two directions differ in sign; each edge has the weight that is written");
    }
    reader.finish(banner.symmetry == Symmetry::General, text)
}
