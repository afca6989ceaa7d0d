//! Runs benchmark suites, checks their answers, and prints or records their tables.

mod chart;
mod measure;
mod programs;
mod suites;
mod textbook;
mod trees;

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::Parser;
use clap::builder::PossibleValuesParser;

use measure::Table;

const RACE: &str = "race";

/// Times heavypath beside its peers. Build first: cargo build --release --workspace
#[derive(Parser)]
struct Options {
    /// The suites to run [default: all]
    #[arg(value_parser = PossibleValuesParser::new(suites::ALL.iter().map(|suite| suite.0).chain([RACE])))]
    suites: Vec<String>,
    /// Replace the tables in this Markdown page, and the chart in images/ beside it
    #[arg(long, value_name = "PAGE")]
    write: Option<PathBuf>,
    /// For the race: a folder of PROBLEM/CASE.in with PROBLEM/CASE.out
    #[arg(long, value_name = "FOLDER", requires = "peers")]
    cases: Option<PathBuf>,
    /// For the race: a folder of PROBLEM/EXECUTABLE
    #[arg(long, value_name = "FOLDER", requires = "cases")]
    peers: Option<PathBuf>,
}

fn main() {
    if let Err(error) = run(&Options::parse()) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}

fn run(options: &Options) -> Result<(), Box<dyn Error>> {
    let named = |name: &str| options.suites.iter().any(|suite| suite == name);
    let wanted = |name: &str| options.suites.is_empty() || named(name);
    let report = |name: &str, table: &Table| {
        println!("{name}\n\n{table}");
        options.write.as_deref().map_or(Ok(()), |page| record(page, name, table))
    };
    for (name, measure) in suites::ALL.iter().filter(|suite| wanted(suite.0)) {
        report(name, &measure())?;
    }
    match (&options.cases, &options.peers) {
        (Some(cases), Some(peers)) if wanted(RACE) => {
            let results = programs::race(cases, peers)?;
            report(RACE, &programs::table(&results))?;
            if let Some(page) = &options.write {
                std::fs::write(
                    page.with_file_name("images").join("race.svg"),
                    chart::svg(&results),
                )?;
            }
        }
        _ if named(RACE) => return Err("the race needs --cases and --peers".into()),
        _ => {}
    }
    Ok(())
}

/// Replaces the table that follows the line `<!-- name -->` in `page`.
fn record(page: &Path, name: &str, table: &Table) -> Result<(), Box<dyn Error>> {
    let marker = format!("<!-- {name} -->\n");
    let text =
        std::fs::read_to_string(page).map_err(|error| format!("{}: {error}", page.display()))?;
    let (before, after) =
        text.split_once(&marker).ok_or(format!("{} lacks the line {marker:?}", page.display()))?;
    let rest: String =
        after.split_inclusive('\n').skip_while(|line| line.starts_with('|')).collect();
    Ok(std::fs::write(page, format!("{before}{marker}{table}{rest}"))?)
}
