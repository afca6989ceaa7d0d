//! `heavypath pairs`: a table of vertex pairs, written back with answers.

use crate::args::{PairsArgs, name_of};
use crate::console::Console;
use crate::load::column;
use crate::output::Output;
use crate::pipeline::in_order;
use crate::{Failure, Outcome};
use heavypath_engine::{Aggregate, Answer, Query, Target, Tree};
use heavypath_io::{Error, PairTable, Result, Row, TableStyle};

/// The rows of one job.
const ROWS: usize = 1024;
/// After this many unknown labels, no more time goes into suggestions.
pub const SUGGESTIONS: usize = 20;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Column {
    /// The sum of the edge weights between the two
    Dist,
    /// Their lowest common ancestor
    Lca,
    /// The number of edges between them
    Hops,
    /// The smallest edge weight between them
    Min,
    /// The largest edge weight between them
    Max,
}

impl Column {
    fn query(self, (a, b): (u32, u32)) -> Query {
        match self {
            Self::Dist => Query::Fold(Aggregate::Sum, Target::Edges(a, b)),
            Self::Lca => Query::Lca(a, b),
            Self::Hops => Query::Hops(a, b),
            Self::Min => Query::Fold(Aggregate::Min, Target::Edges(a, b)),
            Self::Max => Query::Fold(Aggregate::Max, Target::Edges(a, b)),
        }
    }
}

/// Rows on their way through. The buffers go round, so rows are not allocated anew.
#[derive(Default)]
struct Job {
    rows: Vec<Row>,
    len: usize,
    /// What ended the table after these rows.
    fault: Option<Error>,
    text: Vec<u8>,
    /// The row and column of each name that was not found.
    unknown: Vec<(usize, usize)>,
}

struct Worker<'a> {
    tree: &'a Tree,
    args: &'a PairsArgs,
    style: TableStyle,
    ends: (usize, usize),
    width: usize,
}

impl Worker<'_> {
    fn answer(&self, job: &mut Job) -> Result<()> {
        let (rows, names) = (&job.rows[..job.len], self.tree.names());
        let labels: Vec<_> =
            rows.iter().flat_map(|row| [row.get(self.ends.0), row.get(self.ends.1)]).collect();
        let mut found = Vec::with_capacity(labels.len());
        names.find_all(&labels, self.tree.monitor(), &mut found);
        let pairs: Vec<_> = found.chunks(2).map(|pair| pair[0].zip(pair[1])).collect();
        let mut columns = Vec::new();
        for column in &self.args.columns {
            let queries: Vec<_> = pairs.iter().flatten().map(|&pair| column.query(pair)).collect();
            columns.push(self.tree.answer_batch(&queries)?.into_iter());
        }
        job.text.clear();
        job.unknown.clear();
        for (at, row) in rows.iter().enumerate() {
            if pairs[at].is_none() {
                job.unknown
                    .push((at, if found[2 * at].is_none() { self.ends.0 } else { self.ends.1 }));
                if !self.args.keep_going {
                    break;
                }
            }
            let mut out = self.style.row(&mut job.text);
            (0..self.width).for_each(|field| out.text(row.get(field)));
            for answers in &mut columns {
                match pairs[at].and_then(|_| answers.next()) {
                    None => out.text("error"),
                    Some(Answer::Vertex(vertex)) => out.text(&names.display(vertex)),
                    Some(Answer::Count(count)) => out.number(Some((count as i64).into())),
                    Some(Answer::Number(number)) => out.number(Some(number)),
                    Some(_) => out.none(),
                }
            }
            out.end();
        }
        Ok(())
    }
}

/// Fills `job` from the table, and returns whether more rows may follow.
fn fill(job: &mut Job, table: &mut PairTable) -> bool {
    job.rows.resize_with(ROWS, Row::default);
    job.len = 0;
    let mut bytes = 0;
    while job.len < ROWS && bytes < 1 << 20 {
        match table.read(&mut job.rows[job.len]) {
            Ok(true) => bytes += job.rows[job.len].text_len(),
            end => {
                job.fault = end.err();
                return false;
            }
        }
        job.len += 1;
    }
    true
}

pub fn run(args: &PairsArgs, console: &Console) -> Outcome {
    let mut output = Output::open(args.output.output.as_deref(), console)?;
    let tree = args.tree.load(console)?;
    let reading = &args.tree.source.reading;
    let (input, options) = (reading.side_input(&args.pairs), reading.side_table(tree.format()));
    let (from, to) = (column(&args.pairs_from), column(&args.pairs_to));
    let mut errors = 0;
    console.stage("answering", || {
        let mut table =
            PairTable::open(input, &from, &to, &options, tree.names(), &console.monitor)?;
        let (file, mut columns) = (table.name().to_owned(), table.columns());
        let width = columns.len();
        columns.extend(args.columns.iter().map(name_of));
        let style = TableStyle::new(args.output.format(), columns);
        console.flush_notices();
        output.write(&style.header())?;
        let worker = Worker { tree: &tree, args, style, ends: table.ends(), width };
        let ((recycle, spare), mut more) = (std::sync::mpsc::channel(), true);
        let next = move || {
            more.then(|| {
                let mut job = spare.try_recv().unwrap_or_default();
                more = fill(&mut job, &mut table);
                job
            })
        };
        let work = |mut job: Job| worker.answer(&mut job).map(|()| job);
        in_order(next, work, |job| {
            let mut job = job?;
            output.write(&job.text)?;
            console.flush_notices();
            for &(at, column) in &job.unknown {
                let row = &job.rows[at];
                let error = tree
                    .names()
                    .explain(row.get(column), errors < SUGGESTIONS)
                    .at(&file, row.line());
                if !args.keep_going {
                    return Err(error);
                }
                console.error(error);
                errors += 1;
            }
            let fault = job.fault.take();
            // The receiver lasts as long as this loop, and a lost buffer would do no harm.
            let _ = recycle.send(job);
            fault.map_or(Ok(()), Err)
        })
    })?;
    output.finish()?;
    if errors > 0 { Err(Failure::Reported) } else { Ok(()) }
}
