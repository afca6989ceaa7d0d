//! `heavypath info`: what was read.

use crate::Outcome;
use crate::args::InfoArgs;
use crate::console::Console;
use crate::output::Output;
use heavypath_engine::Tree;
use heavypath_io::{Data, GraphData, Names, Number, write_json_string};

enum Fact {
    Text(String),
    Number(Number),
    /// One that a graph with cycles does not have.
    None,
}

type Facts = Vec<(&'static str, Fact)>;

fn count(count: usize) -> Fact {
    Fact::Number((count as i64).into())
}

fn label_facts(names: &Names) -> Facts {
    let labels = &names.labels;
    let shared = labels.iter().filter(|&(vertex, _)| labels.is_shared(vertex));
    vec![("labelled", count(labels.iter().count())), ("sharing_a_label", count(shared.count()))]
}

fn tree_facts(tree: &Tree) -> Facts {
    let summary = tree.summary();
    let number = |number: Option<Number>| number.map_or(Fact::None, Fact::Number);
    let root = summary.root.map(|root| tree.names().display(root).into_owned());
    let mut facts = vec![
        ("format", tree.format().map_or(Fact::None, |format| Fact::Text(format.to_string()))),
        ("vertices", count(summary.vertices)),
        ("edges", count(summary.edges)),
        ("leaves", count(summary.leaves)),
        ("trees", count(summary.trees)),
        ("root", root.map_or(Fact::None, Fact::Text)),
        ("height", count(summary.height)),
        ("chains", count(summary.leaves)),
        ("longest_chain", count(summary.longest_chain)),
        ("most_light_edges", count(summary.most_light_edges)),
        ("total_weight", Fact::Number(summary.total_weight)),
        ("min_weight", number(summary.min_weight)),
        ("max_weight", number(summary.max_weight)),
    ];
    facts.extend(label_facts(tree.names()));
    facts
}

fn graph_facts(graph: &GraphData) -> Facts {
    let weights = (0..graph.weights.len()).map(|edge| graph.weights.get(edge));
    let mut facts = vec![
        ("format", Fact::Text(graph.format.to_string())),
        ("vertices", count(graph.names.len())),
        ("edges", count(graph.ends.len())),
        ("components", count(graph.components())),
        ("leaves", Fact::None),
        ("trees", Fact::None),
        ("height", Fact::None),
        ("min_weight", weights.clone().min_by_key(|w| w.units).map_or(Fact::None, Fact::Number)),
        ("max_weight", weights.max_by_key(|w| w.units).map_or(Fact::None, Fact::Number)),
    ];
    facts.extend(label_facts(&graph.names));
    facts
}

fn as_json(facts: &Facts) -> Vec<u8> {
    let mut out = Vec::new();
    for (name, fact) in facts {
        out.extend(if out.is_empty() { "{" } else { ", " }.bytes());
        write_json_string(name, &mut out);
        out.extend(b": ");
        match fact {
            Fact::Text(text) => write_json_string(text, &mut out),
            Fact::Number(number) => number.write(&mut out),
            Fact::None => out.extend(b"null"),
        }
    }
    out.extend(b"}\n");
    out
}

fn as_text(facts: &Facts) -> Vec<u8> {
    let line = |(name, fact): &(&str, Fact)| match fact {
        Fact::Text(text) => format!("{:<18}{text}\n", name.replace('_', " ")),
        Fact::Number(number) => format!("{:<18}{number}\n", name.replace('_', " ")),
        Fact::None => String::new(),
    };
    facts.iter().map(line).collect::<String>().into_bytes()
}

pub fn run(args: &InfoArgs, console: &Console) -> Outcome {
    let (input, options) = (args.tree.source.input(), args.tree.source.reading.options());
    let data =
        console.stage("reading", || heavypath_io::read_any(input, &options, &console.monitor))?;
    let facts = match data {
        Data::Tree(data) => {
            let tree = args.tree.index(data, console)?;
            console.stage("counting", || tree_facts(&tree))
        }
        Data::Graph(_, reason) if args.tree.root.is_some() => return Err(reason.into()),
        Data::Graph(graph, reason) => {
            console.monitor.notice(reason.to_string());
            console.stage("counting", || graph_facts(&graph))
        }
    };
    let text = if args.json { as_json(&facts) } else { as_text(&facts) };
    Ok(Output::whole(args.output.as_deref(), &text, console)?)
}
