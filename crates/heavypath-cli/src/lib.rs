//! The `heavypath` command as a function, so that other programs can install it too.
//!
//! [`run`] is the whole Rust interface. It is stable, as are the command's flags, script verbs,
//! output formats and exit statuses. The wording of help, notices and errors is not.
//!
//! ```
//! assert_eq!(heavypath_cli::run(["heavypath", "--no-such-flag"]), 2);
//! ```

#![deny(unsafe_code)]

mod args;
mod console;
mod draw;
mod help;
mod info;
mod load;
mod matrix;
mod output;
mod pairs;
mod part_file;
mod pipeline;
mod script;
#[cfg(unix)]
mod signals;
mod table;

use args::{Cli, Job};
use clap::{CommandFactory, Parser};
use console::Console;
use heavypath_io::{Error, ErrorKind};
use std::ffi::OsString;

/// Why a command did not finish with status 0.
#[derive(Debug)]
enum Failure {
    /// Bad data or a bad script line.
    Data(Error),
    /// Bad lines that were reported as they came.
    Reported,
    /// Arguments that do not go together.
    Usage(String),
}

type Outcome = Result<(), Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Usage => Self::Usage(error.to_string()),
            _ => Self::Data(error),
        }
    }
}

/// Runs the command with `args`, of which the first is the program's name, on the process's
/// standard streams.
///
/// Returns the exit status: 0 when done, 1 for bad data or a bad script line, 2 for bad usage.
///
/// On Unix, `-o` installs lasting handlers for those of SIGHUP, SIGINT, SIGQUIT and SIGTERM that
/// have the default action. They remove the unfinished file, and then take that action.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let cli = match Cli::try_parse_from(args.into_iter().map(Into::into)) {
        Ok(cli) => cli,
        Err(message) => {
            // There is nowhere to report that help could not be printed.
            let _ = message.print();
            return if message.use_stderr() { 2 } else { 0 };
        }
    };
    let console = Console::new(cli.quiet);
    let outcome = with_threads(cli.threads, || dispatch(&cli.job, &console));
    console.flush_notices();
    let (status, message) = match outcome {
        Ok(()) => return 0,
        Err(Failure::Data(error))
            if error.kind() == ErrorKind::Io(std::io::ErrorKind::BrokenPipe) =>
        {
            return 0;
        }
        Err(Failure::Reported) => return 1,
        Err(Failure::Data(error)) => (1, error.to_string()),
        Err(Failure::Usage(message)) => (2, message),
    };
    console.error(message);
    status
}

fn with_threads(most: Option<u32>, work: impl FnOnce() -> Outcome + Send) -> Outcome {
    let Some(most) = most else { return work() };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cores.min(most as usize)).build();
    pool.map_err(|error| Error::invalid(format!("cannot start threads: {error}")))?.install(work)
}

fn dispatch(job: &Job, console: &Console) -> Outcome {
    job.check_paths()?;
    match job {
        Job::Query(args) => script::query(args, console),
        Job::Graph(args) => script::graph(args, console),
        Job::Pairs(args) => pairs::run(args, console),
        Job::Table(args) => table::run(args, console),
        Job::Matrix(args) => matrix::run(args, console),
        Job::Info(args) => info::run(args, console),
        Job::Draw(args) => draw::run(args, console),
        Job::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "heavypath", &mut script);
            Ok(output::Output::whole(None, &script, console)?)
        }
    }
}
