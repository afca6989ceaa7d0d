//! What a user can say about a file where its content does not settle it.

use crate::{Error, Result, quoted};
use std::{fmt, str::FromStr};

/// A format of trees or graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Newick, NHX included.
    Newick,
    /// The trees blocks of a NEXUS file.
    Nexus,
    /// A table of edges, with any separator.
    Table,
    /// A table of edges as a spreadsheet saves it; the separator is still found from the content.
    Csv,
    /// A table of edges, separated by tabs.
    Tsv,
    /// An NCBI taxonomy dump.
    Ncbi,
    /// A DIMACS graph.
    Dimacs,
    /// A Matrix Market adjacency matrix.
    MatrixMarket,
}

impl Format {
    /// The name of each format, as [`FromStr`] takes it.
    pub const NAMES: [(&'static str, Self); 11] = [
        ("newick", Self::Newick),
        ("nhx", Self::Newick),
        ("nexus", Self::Nexus),
        ("table", Self::Table),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
        ("ncbi", Self::Ncbi),
        ("dimacs", Self::Dimacs),
        ("gr", Self::Dimacs),
        ("matrix-market", Self::MatrixMarket),
        ("mtx", Self::MatrixMarket),
    ];

    /// Returns whether it is a table of edges.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::Csv | Self::Tsv)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        found.map(|&(_, format)| format).ok_or_else(|| {
            let names = Self::NAMES.map(|(name, _)| name).join(", ");
            Error::usage(format!("unknown format {}; the formats are {names}", quoted(text)))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES.iter().find(|entry| entry.1 == *self).map_or("", |entry| entry.0))
    }
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// By its place, from 1.
    Number(usize),
    /// By its name in the header. Case and spacing count only where they tell two columns apart.
    Name(String),
}

impl From<&str> for Column {
    /// Reads digits as a place, and anything else as a name.
    fn from(text: &str) -> Self {
        text.parse().map_or_else(|_| Self::Name(text.to_owned()), Self::Number)
    }
}

/// How to read a table. What is left `None` is found from the content.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// The ASCII character between fields. A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    /// Whether the decimal mark is a comma rather than a point.
    pub decimal_comma: Option<bool>,
}

impl TableOptions {
    /// Reads a delimiter as a user names it.
    ///
    /// # Errors
    /// Unless it is `tab`, `\t`, `space`, or one ASCII character that is no quote or line break.
    pub fn parse_delimiter(text: &str) -> Result<u8> {
        match text.as_bytes() {
            b"tab" | b"\\t" => Ok(b'\t'),
            b"space" => Ok(b' '),
            &[byte] if !b"\"\n\r".contains(&byte) => Ok(byte),
            _ => Err(Error::usage(format!(
                "delimiter must be one ASCII character other than a quote, or tab, or space, not {}",
                quoted(text)
            ))),
        }
    }

    /// Returns the options for the other tables beside a file of `format`. The header and the
    /// delimiter are about that file if it is a table, and else about them.
    #[must_use]
    pub fn beside(self, format: Option<Format>) -> Self {
        match format.is_some_and(Format::is_table) {
            true => Self { header: None, delimiter: None, ..self },
            false => self,
        }
    }
}

/// How to read a tree or graph. What is left `None` is found from the content.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// Which tree of a Newick or NEXUS file to read, from 1.
    pub tree: Option<usize>,
    /// The layout of a table.
    pub table: TableOptions,
    /// The column of each undirected edge's first end.
    pub from: Option<Column>,
    /// The column of each undirected edge's second end.
    pub to: Option<Column>,
    /// The column of children.
    pub child: Option<Column>,
    /// The column of parents.
    pub parent: Option<Column>,
    /// The column of weights.
    pub weight: Option<Column>,
    /// The parent that marks a root.
    pub no_parent: Option<String>,
}

impl ReadOptions {
    /// Refuses options that have no meaning for `format`, so that none is ignored in silence.
    pub(crate) fn check(&self, format: Format) -> Result<()> {
        let table = format.is_table();
        let flags = [
            ("--tree", self.tree.is_some(), matches!(format, Format::Newick | Format::Nexus)),
            ("--from", self.from.is_some(), table),
            ("--to", self.to.is_some(), table),
            ("--child", self.child.is_some(), table),
            ("--parent", self.parent.is_some(), table),
            ("--weight", self.weight.is_some(), table),
            ("--no-parent", self.no_parent.is_some(), table),
        ];
        if let Some((flag, ..)) = flags.iter().find(|&&(_, given, applies)| given && !applies) {
            return Err(Error::usage(format!(
                "{flag} does not apply to the format {format}; --format names another"
            )));
        }
        if self.tree == Some(0) {
            return Err(Error::usage("--tree counts from 1"));
        }
        let undirected = self.from.is_some() || self.to.is_some();
        if undirected && (self.child.is_some() || self.parent.is_some()) {
            return Err(Error::usage("give --from and --to, or --child and --parent, not both"));
        }
        Ok(())
    }
}
