//! The commands and their flags.

use crate::{Failure, Outcome, help};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint, value_parser};
use heavypath_io::{Format, TableFormat, TableOptions};
use std::path::{Path, PathBuf};

/// Fast, exact queries on large trees and networks
#[derive(Parser)]
#[command(name = "heavypath", bin_name = "heavypath", version, max_term_width = 100)]
#[command(after_help = help::MAIN)]
pub struct Cli {
    #[command(subcommand)]
    pub job: Job,
    /// Use at most N threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    #[arg(help_heading = "Running")]
    pub threads: Option<u32>,
    /// Show no notices and no progress
    #[arg(long, short, global = true, help_heading = "Running")]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Job {
    /// Answer queries and apply updates on a tree or forest, in order
    #[command(after_help = help::query())]
    Query(QueryArgs),
    /// Answer widest-path questions on any undirected weighted graph
    #[command(after_help = help::graph())]
    Graph(GraphArgs),
    /// Add distances or common ancestors to a table of vertex pairs
    #[command(after_help = help::PAIRS)]
    Pairs(PairsArgs),
    /// Write one row for each vertex: depth, subtree totals, nearest marked vertex
    #[command(after_help = help::TABLE)]
    Table(TableArgs),
    /// Write the distances between all leaves, or between two lists of vertices
    #[command(after_help = help::MATRIX)]
    Matrix(MatrixArgs),
    /// Tell what was read: format, counts, height, chains
    #[command(after_help = help::INFO)]
    Info(InfoArgs),
    /// Draw the heavy chains, the centroid tree or the edge tree, as SVG or DOT
    #[command(after_help = crate::draw::HELP)]
    Draw(crate::draw::DrawArgs),
    /// Write completions for a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// A file, and how to read it.
#[derive(Args)]
pub struct Source {
    /// Newick, NEXUS, a table of edges, an NCBI taxonomy dump, DIMACS or Matrix Market; - is
    /// standard input
    #[arg(value_hint = ValueHint::AnyPath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading (found from the content unless given)")]
pub struct Reading {
    /// The format of FILE
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    pub format: Option<Format>,
    /// Read the Nth tree of a Newick or NEXUS file, from 1
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub tree: Option<u32>,
    /// The column of each undirected edge's first end: a name, or a number from 1
    #[arg(long, value_name = "COL", conflicts_with_all = ["child", "parent"])]
    pub from: Option<String>,
    /// The column of each undirected edge's second end
    #[arg(long, value_name = "COL", conflicts_with_all = ["child", "parent"])]
    pub to: Option<String>,
    /// The column of children
    #[arg(long, value_name = "COL")]
    pub child: Option<String>,
    /// The column of parents
    #[arg(long, value_name = "COL")]
    pub parent: Option<String>,
    /// The column of edge weights
    #[arg(long, value_name = "COL")]
    pub weight: Option<String>,
    /// The parent that marks a root, besides an empty one, NA and the row itself
    #[arg(long, value_name = "TEXT", allow_negative_numbers = true)]
    pub no_parent: Option<String>,
    /// The table's first row names its columns
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// The table's first row is data
    #[arg(long)]
    pub no_header: bool,
    /// The character between a table's fields, or tab, or space
    #[arg(long, value_name = "CHAR", value_parser = TableOptions::parse_delimiter)]
    pub delimiter: Option<u8>,
    /// The decimal mark in tables
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<Decimal>,
    /// The text encoding, such as cp1250 or shift_jis
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Decimal {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

/// A file that holds a tree.
#[derive(Args)]
pub struct TreeSource {
    /// Make this vertex the root of its tree
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    pub root: Option<String>,
    #[command(flatten)]
    pub source: Source,
}

/// The values and marks that a tree starts with.
#[derive(Args)]
#[command(next_help_heading = "Values and marks")]
pub struct State {
    /// A table that gives vertices their values; the others have 0
    #[arg(long, value_name = "TABLE")]
    pub values: Option<PathBuf>,
    /// Its column of vertices [default: 1]
    #[arg(long, value_name = "COL", requires = "values")]
    pub values_key: Option<String>,
    /// Its column of values [default: 2]
    #[arg(long, value_name = "COL", requires = "values")]
    pub values_column: Option<String>,
    /// Mark the vertices that this file lists, one a line
    #[arg(long, value_name = "LIST")]
    pub marked: Option<PathBuf>,
    /// Mark every leaf
    #[arg(long)]
    pub mark_leaves: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Script")]
pub struct Script {
    /// A file with one command a line [default: standard input; on a terminal, a prompt]
    #[arg(help_heading = None)]
    pub script: Option<PathBuf>,
    /// Run this line in place of a script; may be repeated
    #[arg(short = 'e', long = "execute", value_name = "LINE", conflicts_with = "script")]
    pub lines: Vec<String>,
    /// Print `error` for a bad line and go on; the exit status is still 1
    #[arg(long)]
    pub keep_going: bool,
    /// Write the answers to this file, which is replaced only once they are whole
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct TableOutput {
    /// Write to this file, which is replaced only once the output is whole
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The format [default: by the ending of OUT, else tsv]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    output_format: Option<TableKind>,
}

#[derive(Clone, Copy, ValueEnum)]
enum TableKind {
    Tsv,
    Csv,
    #[value(alias = "ndjson")]
    Jsonl,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MatrixKind {
    Tsv,
    Csv,
    #[value(alias = "ndjson")]
    Jsonl,
    #[value(alias = "phy")]
    Phylip,
    Npy,
}

#[derive(Args)]
pub struct QueryArgs {
    #[command(flatten)]
    pub tree: TreeSource,
    #[command(flatten)]
    pub script: Script,
    #[command(flatten)]
    pub state: State,
}

#[derive(Args)]
pub struct GraphArgs {
    /// Prefer light edges: swap smallest with largest, and >= with <=
    #[arg(long)]
    pub minimax: bool,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub script: Script,
}

#[derive(Args)]
pub struct PairsArgs {
    /// The columns to add, with commas between them
    #[arg(long, value_delimiter = ',', ignore_case = true, default_value = "dist")]
    pub columns: Vec<crate::pairs::Column>,
    /// The column of PAIRS with each pair's first vertex [default: from, source, or the first]
    #[arg(long, value_name = "COL")]
    pub pairs_from: Option<String>,
    /// The column of PAIRS with each pair's second vertex [default: to, target, or the second]
    #[arg(long, value_name = "COL")]
    pub pairs_to: Option<String>,
    /// Write `error` for a pair with an unknown vertex and go on; the exit status is still 1
    #[arg(long)]
    pub keep_going: bool,
    #[command(flatten)]
    pub tree: TreeSource,
    /// A table with two vertices a row; - is standard input
    #[arg(help_heading = None)]
    pub pairs: PathBuf,
    #[command(flatten)]
    pub output: TableOutput,
}

#[derive(Args)]
pub struct TableArgs {
    /// The columns after `vertex`, with commas between them
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    #[arg(default_value = "parent,weight,depth,root-dist,size")]
    pub columns: Vec<crate::table::Column>,
    /// Write rows for the leaves only
    #[arg(long)]
    pub leaves: bool,
    #[command(flatten)]
    pub tree: TreeSource,
    #[command(flatten)]
    pub state: State,
    #[command(flatten)]
    pub output: TableOutput,
}

#[derive(Args)]
pub struct MatrixArgs {
    /// A file that lists the vertices of the rows, one a line [default: all leaves]
    #[arg(long, value_name = "LIST")]
    pub rows: Option<PathBuf>,
    /// A file that lists the vertices of the columns [default: all leaves]
    #[arg(long, value_name = "LIST")]
    pub cols: Option<PathBuf>,
    /// Write to this file, which is replaced only once the output is whole
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The format [default: by the ending of OUT, else tsv]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    output_format: Option<MatrixKind>,
    #[command(flatten)]
    pub tree: TreeSource,
}

#[derive(Args)]
pub struct InfoArgs {
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write to this file
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub tree: TreeSource,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES.map(|(name, _)| name)).try_map(|name| name.parse())
}

/// Returns the format that the ending of `path` stands for.
fn by_ending<T: ValueEnum>(path: &Option<PathBuf>) -> Option<T> {
    T::from_str(path.as_ref()?.extension()?.to_str()?, true).ok()
}

/// Returns the name by which a user asks for `value`.
pub fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map_or_else(String::new, |value| value.get_name().to_owned())
}

impl TableOutput {
    pub fn format(&self) -> TableFormat {
        match self.output_format.or_else(|| by_ending(&self.output)) {
            Some(TableKind::Tsv) | None => TableFormat::Tsv,
            Some(TableKind::Csv) => TableFormat::Csv,
            Some(TableKind::Jsonl) => TableFormat::Jsonl,
        }
    }
}

impl MatrixArgs {
    pub fn format(&self) -> MatrixKind {
        self.output_format.or_else(|| by_ending(&self.output)).unwrap_or(MatrixKind::Tsv)
    }
}

impl Script {
    /// Returns the file that the script comes from, unless it is given inline.
    pub fn path(&self) -> Option<&Path> {
        self.lines.is_empty().then(|| self.script.as_deref().unwrap_or(Path::new("-")))
    }
}

impl State {
    fn paths(&self) -> [Option<&Path>; 2] {
        [self.values.as_deref(), self.marked.as_deref()]
    }
}

impl Job {
    /// Refuses to read standard input twice, or to write over an input.
    pub fn check_paths(&self) -> Outcome {
        let (source, others, output) = match self {
            Self::Query(QueryArgs { tree, script, state }) => {
                (&tree.source, [&state.paths()[..], &[script.path()]].concat(), &script.output)
            }
            Self::Graph(args) => (&args.source, vec![args.script.path()], &args.script.output),
            Self::Pairs(args) => (&args.tree.source, vec![Some(&*args.pairs)], &args.output.output),
            Self::Table(args) => {
                (&args.tree.source, args.state.paths().into(), &args.output.output)
            }
            Self::Matrix(args) => {
                (&args.tree.source, vec![args.rows.as_deref(), args.cols.as_deref()], &args.output)
            }
            Self::Info(args) => (&args.tree.source, Vec::new(), &args.output),
            Self::Draw(args) => (&args.tree.source, Vec::new(), &args.output),
            Self::Completions { .. } => return Ok(()),
        };
        let inputs = others.into_iter().flatten().chain([&*source.file]);
        if inputs.clone().filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(Failure::Usage(
                "only one input can come from standard input, and a script does unless SCRIPT or \
                 -e LINE is given"
                    .to_owned(),
            ));
        }
        // A table of pairs may be replaced, since all of it is written back.
        let rewritten = |path: &Path| matches!(self, Self::Pairs(args) if args.pairs == path);
        let target =
            output.as_ref().and_then(|path| path.canonicalize().ok()).filter(|p| p.is_file());
        let is_target = |path: &&Path| target.is_some() && path.canonicalize().ok() == target;
        match inputs.filter(|path| !rewritten(path)).find(is_target) {
            Some(path) => {
                Err(Failure::Usage(format!("-o would replace the input {}", path.display())))
            }
            None => Ok(()),
        }
    }
}
