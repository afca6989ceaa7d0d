//! A table with one edge a row.

use super::columns::{self, CHILD, PARENT, WEIGHT, has_names, place_or, usual, usual_ends};
use super::decimals::{is_missing, is_number};
use super::{Purpose, Row, Table, Verdict, doubts, row_names};
use crate::edge_list::EdgeList;
use crate::labels::Interner;
use crate::{Column, Error, Format, Labels, NO_PARENT, ReadOptions, Result, Text, quoted};

/// Stands for the parent `NA` until it is known whether a row has that name.
const NOT_AVAILABLE: u32 = NO_PARENT - 1;

const NAME_THEM: &str = "name the columns with --from and --to, or --child and --parent";

/// Where an edge's parts stand in a row.
struct Plan {
    rooted: bool,
    /// From and to, or child and parent.
    ends: (usize, usize),
    weight: Option<usize>,
    /// Whether the columns were taken in order, with no name or flag to go by.
    by_place: bool,
    /// The most fields that a row may have.
    width: usize,
}

impl ReadOptions {
    fn is_rooted(&self) -> bool {
        self.child.is_some() || self.parent.is_some()
    }

    fn given_ends(&self) -> [(&Option<Column>, &'static str); 2] {
        match self.is_rooted() {
            true => [(&self.child, "--child"), (&self.parent, "--parent")],
            false => [(&self.from, "--from"), (&self.to, "--to")],
        }
    }
}

fn usual_family(header: &Row) -> Option<(usize, usize)> {
    usual(header, &CHILD).zip(usual(header, &PARENT))
}

impl Purpose for ReadOptions {
    fn names_columns(&self, row: &Row) -> bool {
        let [(a, _), (b, _)] = self.given_ends();
        has_names(row, &[a, b, &self.weight])
            .unwrap_or_else(|| usual_ends(row).or_else(|| usual_family(row)).is_some())
    }

    fn judge(&self, first: &Row, rest: &[Row]) -> Verdict {
        let [(a, _), (b, _)] = self.given_ends();
        if has_names(first, &[a, b, &self.weight]).is_some() {
            return Verdict::Header;
        }
        let ends = [place_or(a, 0), place_or(b, 1)];
        let labels = ends.map(|end| first.get(end));
        let recurs = |label: &&str| {
            !label.is_empty()
                && rest.iter().any(|row| ends.iter().any(|&end| row.get(end) == *label))
        };
        let is_word = |cell: &str| !is_number(cell) && !is_missing(cell);
        // A word above a column of numbers.
        let heads = |column: usize| {
            let below = || rest.iter().map(|row| row.get(column));
            is_word(first.get(column)) && below().any(is_number) && !below().any(is_word)
        };
        let weight = place_or(&self.weight, 2);
        if labels.iter().any(recurs) && !WEIGHT.contains(&first.get(weight).to_lowercase().as_str())
        {
            Verdict::Data
        } else if heads(weight) || ends.iter().all(|&end| heads(end)) {
            Verdict::LikelyHeader
        } else if is_number(first.get(weight)) || labels.iter().all(|label| is_number(label)) {
            Verdict::Data
        } else if labels.iter().any(|label| columns::is_usual(label)) {
            Verdict::LikelyHeader
        } else {
            Verdict::LikelyData
        }
    }
}

impl Plan {
    fn new(table: &Table, options: &ReadOptions) -> Result<Self> {
        let [(a, a_flag), (b, b_flag)] = options.given_ends();
        let given = (table.column(a, a_flag)?, table.column(b, b_flag)?);
        let header = table.header.as_ref();
        let named = |names: &[&str]| header.and_then(|header| usual(header, names));
        let refuse = |cause: String| Err(table.refuse(Error::usage(cause)));
        let mut weight = table.column(&options.weight, "--weight")?;
        let (mut by_place, mut first) = (false, 0);
        let (rooted, ends) = match given {
            (Some(a), Some(b)) => (options.is_rooted(), (a, b)),
            (None, None) => match header.map(|header| (usual_ends(header), usual_family(header))) {
                Some((Some(ends), family)) if named(&["child"]).is_none() => {
                    if let Some((child, parent)) = family {
                        table.text.notice(format_args!(
                            "the edges are those of columns {} and {}; --child {} --parent {} takes the parents instead",
                            ends.0 + 1, ends.1 + 1, child + 1, parent + 1
                        ));
                    }
                    (false, ends)
                }
                Some((_, Some(family))) => (true, family),
                Some((Some(ends), _)) => (false, ends),
                _ => {
                    first = table.first_place("--from and --to", row_names::look_like_ends);
                    Self::check_places(table, first).map_err(|error| table.refuse(error))?;
                    by_place = true;
                    (options.no_parent.is_some(), (first, first + 1))
                }
            },
            (a, b) => {
                let (first, second): (&[&str], &[&str]) = match options.is_rooted() {
                    true => (&CHILD, &PARENT),
                    false => (&["from", "source"], &["to", "target"]),
                };
                match a.or_else(|| named(first)).zip(b.or_else(|| named(second))) {
                    Some(ends) => (options.is_rooted(), ends),
                    None => return refuse(format!("give both {a_flag} and {b_flag}")),
                }
            }
        };
        let is_end = |column: usize| column == ends.0 || column == ends.1;
        if ends.0 == ends.1 || weight.is_some_and(is_end) {
            return refuse("one column is given for two purposes".to_owned());
        }
        let is_numeric = |row: &Row| is_number(row.get(2));
        let is_third = header.is_none() && table.width == 3 && table.sample.iter().any(is_numeric);
        if weight.is_none() {
            let third = Some(first + 2).filter(|&at| !is_end(at) && (by_place || is_third));
            weight = named(&WEIGHT).filter(|&column| !is_end(column)).or(third);
            Self::notice_other_weights(table, weight, is_end);
            if third.is_some() && !by_place {
                table.text.notice("the weights are those of column 3; --weight 3 confirms that");
            }
        }
        let open_ended = if by_place { 3 } else { usize::MAX };
        Ok(Self { rooted, ends, weight, by_place, width: header.map_or(open_ended, Row::width) })
    }

    /// Refuses a table that cannot be taken as from, to and weight, from the column `first` on.
    fn check_places(table: &Table, first: usize) -> Result<()> {
        let misplaced = |header: &&Row| {
            usual(header, &PARENT).is_some()
                || usual(header, &WEIGHT).is_some_and(|at| at < first + 2)
        };
        let cause = match (table.width - first, table.header.as_ref().filter(misplaced)) {
            (1, _) => "there is one column, but an edge needs two; --delimiter names the \
                       separator, and --format another format"
                .to_owned(),
            (..=3, None) => return Ok(()),
            (width, _) => match &table.header {
                Some(header) => {
                    format!("which of {} are an edge's ends? {NAME_THEM}", columns::listed(header))
                }
                None => format!(
                    "there are {width} columns and no header; {NAME_THEM}, by number from 1 (a \
                     field with the separator in it needs double quotes)"
                ),
            },
        };
        Err(Error::invalid(cause))
    }

    /// Tells of a column that the user may have expected to be the weight.
    fn notice_other_weights(table: &Table, weight: Option<usize>, is_end: impl Fn(usize) -> bool) {
        let Some(header) = &table.header else { return };
        let is_rival = |&column: &usize| match weight {
            Some(weight) => column != weight && columns::is_weight(header.get(column)),
            None if column == 0 && header.get(0).is_empty() => false,
            None => table.sample.iter().any(|row| is_number(row.get(column))),
        };
        let Some(rival) = (0..table.width.min(100)).filter(|&c| !is_end(c)).find(is_rival) else {
            return;
        };
        let chosen = match weight {
            Some(weight) => {
                format!("the weights are those of the column {}", quoted(header.get(weight)))
            }
            None => "no column has a usual name for weights, so each edge weighs 1".to_owned(),
        };
        let rival = quoted(header.get(rival));
        table.text.notice(format_args!("{chosen}; --weight picks a column, such as {rival}"));
    }
}

struct Reader<'a> {
    plan: Plan,
    no_parent: Option<&'a str>,
    vertices: Interner,
    edges: EdgeList,
}

impl Reader<'_> {
    /// Returns the row's two vertices; the second is [`NO_PARENT`] if there is no edge.
    #[inline]
    fn ends(&mut self, row: &Row) -> Result<(u32, u32)> {
        let Plan { rooted, ends, .. } = self.plan;
        let (a, b) = (row.get(ends.0), row.get(ends.1));
        if a.is_empty() || (b.is_empty() && !rooted && self.no_parent != Some("")) {
            let column = if a.is_empty() { ends.0 } else { ends.1 } + 1;
            return Err(Error::invalid(format!(
                "column {column} is empty, but an edge needs two vertices; if the row is a root's, \
                 give --child and --parent; if it is a total, units or a note, remove it or start \
                 it with \"# \""
            )));
        }
        Ok(if b.is_empty() || Some(b) == self.no_parent {
            (self.vertices.vertex(a)?, NO_PARENT)
        } else if rooted && b == "NA" && a != b {
            (self.vertices.vertex(a)?, NOT_AVAILABLE)
        } else {
            // Vertices are numbered as the file names them, which may be parent first.
            if rooted && ends.1 < ends.0 {
                self.vertices.vertex(b)?;
            }
            let (a, b) = (self.vertices.vertex(a)?, self.vertices.vertex(b)?);
            (a, if rooted && a == b { NO_PARENT } else { b })
        })
    }
}

/// With `tree_only`, stops early once the edges cannot be a forest.
pub(crate) fn read_edges(
    text: Text,
    format: Format,
    options: &ReadOptions,
    tree_only: bool,
) -> Result<(Labels, EdgeList)> {
    let mut layout = options.table.clone();
    layout.delimiter = layout.delimiter.or((format == Format::Tsv).then_some(b'\t'));
    let mut table = Table::open(text, &layout, options)?;
    let mut rows = vec![Row::default(); 16];
    if table.sample.is_empty() && !table.next(&mut rows[0])? {
        return Err(table.refuse(Error::invalid("the table has no rows of data")));
    } else if table.sample.is_empty() {
        return Err(
            table.place(&rows[0], Error::limit("too much text stands above the first row of data"))
        );
    }
    let plan = Plan::new(&table, options)?;
    let mut decimals = table.decimals(plan.weight.unwrap_or(usize::MAX), &layout);
    let (edges, no_parent) = (EdgeList::new(plan.rooted), options.no_parent.as_deref());
    let mut reader = Reader { plan, no_parent, vertices: Interner::new(), edges };
    let mut count = rows.len();
    while count == rows.len()
        && !(tree_only && reader.edges.is_hopeless(reader.vertices.labels().len()))
    {
        count = 0;
        while count < rows.len() && table.next(&mut rows[count])? {
            count += 1;
        }
        let (a, b) = reader.plan.ends;
        reader.vertices.expect(rows[..count].iter().flat_map(|row| [row.get(a), row.get(b)]));
        for row in &rows[..count] {
            let mut add = || {
                table.check_width(row, reader.plan.width)?;
                let ends = reader.ends(row)?;
                let cell =
                    reader.plan.weight.filter(|_| ends.1 != NO_PARENT).map_or("", |at| row.get(at));
                let weight =
                    decimals.read(cell, "the weight").map_err(|error| match options.weight {
                        None if !is_number(cell) => error.advise(&match reader.plan.by_place {
                            true => format!(
                                "if column {} holds no weights, give --from {} --to {}",
                                b + 2,
                                a + 1,
                                b + 1
                            ),
                            false => "--weight picks another column".to_owned(),
                        }),
                        _ => error,
                    })?;
                if ends.1 == NO_PARENT && !reader.plan.rooted {
                    return Ok(());
                }
                reader.edges.push(ends, weight, row.line)
            };
            add().map_err(|error| table.place(row, error))?;
        }
    }
    decimals.notice.iter().for_each(|notice| table.text.notice(notice));
    let Reader { vertices, mut edges, .. } = reader;
    let labels = vertices.finish();
    edges.weights.rounded = decimals.rounded;
    settle_not_available(&mut edges, &labels);
    if no_parent.is_none() {
        doubts::notice_false_root(&table, &edges, &labels);
    }
    if table.header.is_none() && layout.header.is_none() && !edges.rooted && no_parent.is_none() {
        doubts::notice_counts(&table, &edges, &labels);
    }
    Ok((labels, edges))
}

/// Makes the parent `NA` the vertex of that name, or else no parent.
fn settle_not_available(edges: &mut EdgeList, labels: &Labels) {
    let parent = labels.find("NA").unwrap_or(NO_PARENT);
    for (edge, ends) in
        edges.ends.iter_mut().enumerate().filter(|(_, ends)| ends.1 == NOT_AVAILABLE)
    {
        ends.1 = parent;
        if parent == NO_PARENT {
            edges.weights.unset(edge);
        }
    }
}
