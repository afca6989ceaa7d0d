//! `heavypath table`: one row for each vertex.

use crate::args::{TableArgs, name_of};
use crate::console::Console;
use crate::output::Output;
use crate::pipeline::in_order;
use crate::{Failure, Outcome};
use heavypath_engine::{Aggregate, Target, Tree};
use heavypath_io::{Number, Result, RowWriter, TableStyle};

/// The vertices of one job.
const ROWS: usize = 2048;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Column {
    /// The vertex above
    Parent,
    /// The weight of the edge to the parent
    Weight,
    /// The number of edges up to the root
    Depth,
    /// The sum of the edge weights up to the root
    RootDist,
    /// The number of vertices in the subtree
    Size,
    /// The vertex's own value
    Value,
    /// The sum of the values in the subtree
    SubtreeSum,
    /// The sum of the values from the root down to the vertex
    PathSum,
    /// The head of the heavy chain
    Chain,
    /// The closest marked vertex
    Nearest,
    /// Its distance
    NearestDist,
    /// The closest marked vertex other than the vertex itself
    NearestOther,
    /// Its distance
    NearestOtherDist,
}

fn write_row(tree: &Tree, vertex: u32, columns: &[Column], mut row: RowWriter) -> Result<()> {
    let name = |row: &mut RowWriter, vertex: Option<u32>| match vertex {
        Some(vertex) => row.text(&tree.names().display(vertex)),
        None => row.none(),
    };
    let count = |count: usize| Some(Number::from(count as i64));
    let wanted = |these: [Column; 2]| columns.iter().any(|column| these.contains(column));
    let nearest = match wanted([Column::Nearest, Column::NearestDist]) {
        true => tree.nearest(vertex)?.unzip(),
        false => (None, None),
    };
    let other = match wanted([Column::NearestOther, Column::NearestOtherDist]) {
        true => tree.nearest_other(vertex)?.unzip(),
        false => (None, None),
    };
    name(&mut row, Some(vertex));
    for column in columns {
        match column {
            Column::Parent => name(&mut row, tree.parent(vertex)?),
            Column::Weight => row.number(tree.weight(vertex)?),
            Column::Depth => row.number(count(tree.depth(vertex)?)),
            Column::RootDist => row.number(Some(tree.root_distance(vertex)?)),
            Column::Size => row.number(count(tree.size(vertex)?)),
            Column::Value => row.number(Some(tree.value(vertex)?)),
            Column::SubtreeSum => row.number(tree.fold(Aggregate::Sum, Target::Subtree(vertex))?),
            Column::PathSum => row.number(Some(tree.path_sum(vertex)?)),
            Column::Chain => name(&mut row, Some(tree.chain(vertex)?.head)),
            Column::Nearest => name(&mut row, nearest.0),
            Column::NearestDist => row.number(nearest.1),
            Column::NearestOther => name(&mut row, other.0),
            Column::NearestOtherDist => row.number(other.1),
        }
    }
    row.end();
    Ok(())
}

pub fn run(args: &TableArgs, console: &Console) -> Outcome {
    use Column::*;
    let TableArgs { columns, state, .. } = args;
    let first_of =
        |these: &[Column]| columns.iter().find(|column| these.contains(column)).map(name_of);
    if let Some(column) = first_of(&[Nearest, NearestDist, NearestOther, NearestOtherDist])
        && state.marked.is_none()
        && !state.mark_leaves
    {
        return Err(Failure::Usage(format!(
            "the column {column} needs --marked LIST or --mark-leaves"
        )));
    }
    if let Some(column) = first_of(&[Value, SubtreeSum, PathSum]).filter(|_| state.values.is_none())
    {
        console
            .monitor
            .notice(format!("without --values TABLE every value is 0, and so is {column}"));
    }
    let mut output = Output::open(args.output.output.as_deref(), console)?;
    let tree = args.tree.load_with(state, console)?;
    let names = ["vertex".to_owned()].into_iter().chain(columns.iter().map(name_of));
    let style = TableStyle::new(args.output.format(), names.collect());
    console.stage("writing", || {
        console.monitor.begin(tree.len() as u64);
        output.write(&style.header())?;
        let mut starts = (0..tree.len()).step_by(ROWS);
        let work = |start: usize| {
            let mut text = Vec::new();
            for vertex in start as u32..tree.len().min(start + ROWS) as u32 {
                if !args.leaves || tree.size(vertex)? == 1 {
                    write_row(&tree, vertex, columns, style.row(&mut text))?;
                }
            }
            Ok(text)
        };
        in_order(
            || starts.next(),
            work,
            |text: Result<Vec<u8>>| {
                console.monitor.advance(ROWS as u64);
                output.write(&text?)
            },
        )
    })?;
    Ok(output.finish()?)
}
