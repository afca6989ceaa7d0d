//! `heavypath query` and `heavypath graph`: scripts, run a batch of lines at a time.

mod parse;
mod prompt;
mod verbs;

pub use verbs::{GRAPH_VERBS, TREE_VERBS, reference};

use crate::args::{GraphArgs, QueryArgs, Reading, Script};
use crate::console::Console;
use crate::output::Output;
use crate::pairs::SUGGESTIONS;
use crate::{Failure, Outcome};
use heavypath_engine::{Answer, Command, Graph, GraphCommand, Sink, Tree};
use heavypath_io::{Error, Input, Names, Result, Rounding, Text};
use parse::{Fault, Parsed, parse};
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use verbs::Verb;

/// The lines that one thread parses at a time.
const PART: usize = 1024;
/// Answers are written out once they fill this many bytes, or no more lines have arrived.
const BUFFER: usize = 1 << 16;

/// What a script runs on.
trait Machine {
    type Command: Send + Sync + 'static;
    const VERBS: &'static [Verb<Self::Command>];

    fn names(&self) -> &Arc<Names>;
    /// Returns the way to round a long limit that changes no comparison.
    fn limit_rounding(&self) -> Rounding;
    fn run(&mut self, commands: &[Self::Command], sink: &mut Sink);
}

impl Machine for Tree {
    type Command = Command;
    const VERBS: &'static [Verb<Command>] = TREE_VERBS;

    fn names(&self) -> &Arc<Names> {
        self.names()
    }

    fn limit_rounding(&self) -> Rounding {
        Rounding::Down
    }

    fn run(&mut self, commands: &[Command], sink: &mut Sink) {
        self.run(commands, sink);
    }
}

impl Machine for Graph {
    type Command = GraphCommand;
    const VERBS: &'static [Verb<GraphCommand>] = GRAPH_VERBS;

    fn names(&self) -> &Arc<Names> {
        self.names()
    }

    fn limit_rounding(&self) -> Rounding {
        self.limit_rounding()
    }

    fn run(&mut self, commands: &[GraphCommand], sink: &mut Sink) {
        self.run(commands, sink);
    }
}

pub fn query(args: &QueryArgs, console: &Console) -> Outcome {
    run(&args.script, &args.tree.source.reading, console, || {
        args.tree.load_with(&args.state, console)
    })
}

pub fn graph(args: &GraphArgs, console: &Console) -> Outcome {
    run(&args.script, &args.source.reading, console, || {
        let (input, options) = (args.source.input(), args.source.reading.options());
        let data = console
            .stage("reading", || heavypath_io::read_graph(input, &options, &console.monitor))?;
        console.stage("indexing", || Graph::new(data, args.minimax))
    })
}

/// What a bad line does.
#[derive(Clone, Copy, PartialEq)]
enum Policy {
    Stop,
    KeepGoing,
    /// At the prompt it is shown, and no more.
    Show,
}

/// Where the answers and errors of a script go.
struct Printer<'a> {
    names: Arc<Names>,
    console: &'a Console,
    output: Output<'a>,
    buffer: Vec<u8>,
    policy: Policy,
    script: String,
    errors: usize,
}

impl Printer<'_> {
    #[inline]
    fn answer(&mut self, answer: Answer) -> Result<()> {
        let (names, out) = (&self.names, &mut self.buffer);
        let count =
            |count: usize, out: &mut Vec<u8>| heavypath_io::Number::from(count as i64).write(out);
        match answer {
            Answer::Done => return Ok(()),
            Answer::None => out.extend_from_slice(b"none"),
            Answer::Vertices(vertices) if vertices.is_empty() => out.extend_from_slice(b"none"),
            Answer::Vertex(vertex) => names.write(vertex, out),
            Answer::Count(number) => count(number, out),
            Answer::Number(number) => number.write(out),
            Answer::Text(text) => out.extend(text.replace(char::is_control, " ").bytes()),
            Answer::Vertices(vertices) => {
                for vertex in vertices {
                    names.write(vertex, out);
                    out.push(b'\t');
                }
                out.pop();
            }
            Answer::Marked(vertex, distance) => {
                names.write(vertex, out);
                out.push(b'\t');
                distance.write(out);
            }
            Answer::Chain(chain) => {
                names.write(chain.head, out);
                for number in [chain.position, chain.length] {
                    out.push(b'\t');
                    count(number, out);
                }
            }
        }
        out.push(b'\n');
        if out.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        self.console.flush_notices();
        let written = self.output.write(&self.buffer);
        self.buffer.clear();
        written
    }

    #[cold]
    fn error(&mut self, error: Error, line: u64) -> Result<()> {
        self.flush()?;
        self.errors += 1;
        match self.policy {
            Policy::Stop => return Err(error.at(&self.script, line)),
            Policy::Show => self.console.error(error),
            Policy::KeepGoing => {
                self.console.error(error.at(&self.script, line));
                self.buffer.extend_from_slice(b"error\n");
            }
        }
        Ok(())
    }

    fn fault(&mut self, fault: &Fault, line: u64) -> Result<()> {
        let search = self.errors < SUGGESTIONS || self.policy == Policy::Show;
        let error = match fault {
            Fault::Syntax(error) => error.clone(),
            Fault::Unknown(name) => self.names.explain(name, search),
        };
        self.error(error, line)
    }
}

struct Session<'a, M> {
    machine: M,
    printer: Printer<'a>,
    /// The number of the next line.
    line: u64,
}

impl<M: Machine> Session<'_, M> {
    /// Runs whole lines, and writes their answers out.
    fn feed(&mut self, text: &str) -> Result<()> {
        let lines: Vec<_> = text.split_terminator('\n').collect();
        let (names, monitor) = (self.printer.names.clone(), &self.printer.console.monitor);
        let parts: Vec<_> = lines.chunks(PART).map(|lines| (lines, OnceLock::new())).collect();
        let rounding = self.machine.limit_rounding();
        let parsed = |index: usize| {
            parts[index]
                .1
                .get_or_init(|| parse(parts[index].0, M::VERBS, rounding, &names, monitor))
        };
        let claimed = AtomicUsize::new(0);
        let parse_next = || {
            let index = claimed.fetch_add(1, Ordering::Relaxed);
            (index < parts.len()).then(|| parsed(index)).is_some()
        };
        // Other threads parse ahead while this one runs the commands, or parses too if it must wait.
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads().min(parts.len()) {
                scope.spawn(|_| while parse_next() {});
            }
            (0..parts.len()).try_for_each(|index| {
                while parts[index].1.get().is_none() && parse_next() {}
                self.run_part(parsed(index), self.line + (index * PART) as u64)
            })
        })?;
        self.line += lines.len() as u64;
        self.printer.flush()
    }

    fn run_part(&mut self, part: &Parsed<M::Command>, first_line: u64) -> Result<()> {
        let Parsed { commands, lines, faults } = part;
        let mut start = 0;
        for fault in faults.iter().map(Some).chain([None]) {
            let end = fault.as_ref().map_or(commands.len(), |fault| fault.0);
            let mut outcome = Ok(());
            self.machine.run(&commands[start..end], &mut |index, answer| {
                outcome = match answer {
                    Ok(answer) => self.printer.answer(answer),
                    Err(error) => {
                        self.printer.error(error, first_line + lines[start + index] as u64)
                    }
                };
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            outcome?;
            if let Some((_, line, fault)) = fault {
                self.printer.fault(fault, first_line + *line as u64)?;
            }
            start = end;
        }
        Ok(())
    }

    fn read(&mut self, input: Input) -> Result<()> {
        let mut text = Text::open(input, &self.printer.console.monitor)?;
        self.printer.script = text.name().to_owned();
        while let Some(lines) = text.next_lines()? {
            self.feed(lines)?;
        }
        Ok(())
    }
}

fn run<M: Machine>(
    script: &Script,
    reading: &Reading,
    console: &Console,
    load: impl FnOnce() -> Result<M>,
) -> Outcome {
    let from_stdin = script.path() == Some(Path::new("-"));
    // A mistyped path should not wait for a large tree to load.
    if let Some(path) = script.path().filter(|_| !from_stdin) {
        path.metadata().map_err(|error| {
            let advice = "a script line on the command line needs -e";
            Error::from(error).advise(advice).in_file(&path.display().to_string())
        })?;
    }
    let output = Output::open(script.output.as_deref(), console)?;
    let machine = load()?;
    let policy = match (from_stdin && std::io::stdin().is_terminal(), script.keep_going) {
        (true, _) => Policy::Show,
        (false, true) => Policy::KeepGoing,
        (false, false) => Policy::Stop,
    };
    let names = machine.names().clone();
    let printer = Printer {
        names,
        console,
        output,
        buffer: vec![],
        policy,
        script: String::new(),
        errors: 0,
    };
    let mut session = Session { machine, printer, line: 1 };
    if policy == Policy::Show {
        prompt::converse(&mut session)?;
    } else {
        let inline = || Input::bytes("-e", script.lines.join("\n"));
        let input = script.path().map_or_else(inline, |path| reading.side_input(path));
        console.stage("answering", || session.read(input))?;
    }
    session.printer.output.finish()?;
    if policy == Policy::KeepGoing && session.printer.errors > 0 {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}
