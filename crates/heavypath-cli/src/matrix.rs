//! `heavypath matrix`: distances between two lists of vertices, a few rows at a time.

use crate::args::{MatrixArgs, MatrixKind};
use crate::console::Console;
use crate::output::Output;
use crate::pipeline::in_order;
use crate::{Failure, Outcome};
use heavypath_engine::{Matrix, Tree};
use heavypath_io::{Error, Names, Result, TableFormat, TableStyle};
use std::path::PathBuf;

/// About how many distances one job writes.
const CELLS: usize = 1 << 15;

enum Writer {
    Table(TableStyle),
    Phylip,
    Npy,
}

/// Returns the start of a NumPy file, version 1, of 64-bit floats.
fn npy_header(rows: usize, columns: usize) -> Vec<u8> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    let fields =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    // The data starts at a multiple of 64 bytes, after a line feed.
    let before = MAGIC.len() + 2;
    let length = (before + fields.len() + 1).next_multiple_of(64) - before;
    let padded = format!("{fields:<0$}\n", length - 1);
    [MAGIC, &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}

/// PHYLIP has no quotes, and a name ends at a space.
fn phylip_name(names: &Names, vertex: u32) -> String {
    let name = names.display(vertex);
    let joined = name.replace(char::is_whitespace, "_");
    // With no underscore of its own, a name is the only one that can turn into `joined`.
    let is_plain = !name.contains(|c: char| c == '_' || (c.is_whitespace() && c != ' '));
    if joined == name || (is_plain && names.labels.find(&joined).is_none()) {
        joined
    } else {
        format!("vertex:{vertex}")
    }
}

fn check_phylip(tree: &Tree, rows: &[u32], columns: &[u32]) -> Outcome {
    if rows != columns {
        let cause = "a PHYLIP matrix is square: give the same list to --rows and --cols";
        return Err(Failure::Usage(cause.to_owned()));
    } else if !rows.is_empty() && tree.lca_of(rows)?.is_none() {
        let cause = "the vertices lie in several trees, and PHYLIP cannot show a missing distance; \
                     --output-format names another format";
        return Err(Error::invalid(cause).into());
    } else if rows.iter().any(|&vertex| tree.names().display(vertex).contains(char::is_whitespace))
    {
        tree.monitor().notice(
            "a PHYLIP name has no spaces, so they are written as underscores, or the vertex as \
             vertex:K where that could be mistaken for another",
        );
    }
    Ok(())
}

impl Writer {
    fn rows(&self, names: &Names, matrix: &Matrix, rows: &[u32]) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        let (mut floats, mut numbers) = (Vec::new(), Vec::new());
        for &vertex in rows {
            if let Self::Npy = self {
                floats.resize(matrix.width(), 0.0);
                matrix.float_row(vertex, &mut floats)?;
                out.extend(floats.iter().flat_map(|distance| distance.to_le_bytes()));
                continue;
            }
            numbers.resize(matrix.width(), None);
            matrix.row(vertex, &mut numbers)?;
            if let Self::Table(style) = self {
                let mut row = style.row(&mut out);
                row.text(&names.display(vertex));
                numbers.iter().for_each(|&distance| row.number(distance));
                row.end();
            } else {
                out.extend(format!("{:<10}", phylip_name(names, vertex)).bytes());
                for distance in numbers.iter().flatten() {
                    out.push(b' ');
                    distance.write(&mut out);
                }
                out.push(b'\n');
            }
        }
        Ok(out)
    }
}

pub fn run(args: &MatrixArgs, console: &Console) -> Outcome {
    let mut output = Output::open(args.output.as_deref(), console)?;
    if args.format() == MatrixKind::Npy && output.is_terminal() {
        return Err(Failure::Usage(
            "npy is binary: give -o OUT.npy, or redirect the output".to_owned(),
        ));
    }
    let tree = args.tree.load(console)?;
    let list = |path: &Option<PathBuf>| match path {
        Some(path) => args.tree.list(path, &tree, console),
        None => Ok(tree.leaves()),
    };
    let (rows, columns) = (list(&args.rows)?, list(&args.cols)?);
    let table = |format| {
        let names = columns.iter().map(|&vertex| tree.names().display(vertex).into_owned());
        let style =
            TableStyle::new(format, ["vertex".to_owned()].into_iter().chain(names).collect());
        (style.header(), Writer::Table(style))
    };
    let (header, writer) = match args.format() {
        MatrixKind::Tsv => table(TableFormat::Tsv),
        MatrixKind::Csv => table(TableFormat::Csv),
        MatrixKind::Jsonl => table(TableFormat::Jsonl),
        MatrixKind::Npy => (npy_header(rows.len(), columns.len()), Writer::Npy),
        MatrixKind::Phylip => {
            check_phylip(&tree, &rows, &columns)?;
            (format!("{}\n", rows.len()).into_bytes(), Writer::Phylip)
        }
    };
    console.stage("writing", || {
        let matrix = tree.matrix(&columns)?;
        let mut jobs = rows.chunks(CELLS / columns.len().max(1) + 1);
        console.monitor.begin(jobs.len() as u64);
        output.write(&header)?;
        in_order(
            || jobs.next(),
            |rows| writer.rows(tree.names(), &matrix, rows),
            |text| {
                console.monitor.advance(1);
                output.write(&text?)
            },
        )
    })?;
    Ok(output.finish()?)
}
