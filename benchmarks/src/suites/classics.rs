//! Each classic problem's binary on its largest legal input.

use std::fmt::Write;

use crate::measure::Table;
use crate::programs;
use crate::trees::{Rng, Shape};

/// An input under construction, with the number of answer lines that it calls for.
struct Case {
    shape: Shape,
    rng: Rng,
    text: String,
    answers: usize,
    /// The number of vertices of the latest tree.
    n: usize,
}

impl Case {
    /// Writes `count` lines, each from one of `templates`. `V` stands for a vertex, `Z` for one counted
    /// from 0, `E` for an edge, `R` for a range of vertices, and `#k` for a number in `1..=k`, or
    /// after `±` in `-k..=k`. A `?` says that the line calls for an answer.
    fn lines(&mut self, count: usize, templates: &[&str]) -> &mut Self {
        for _ in 0..count {
            for word in templates[self.rng.below(templates.len())].split(' ') {
                let (n, rng) = (self.n, &mut self.rng);
                let bound = |prefix| {
                    word.strip_prefix(prefix).and_then(|bound| bound.parse::<usize>().ok())
                };
                let field = match (word, bound('#'), bound('±')) {
                    ("V", ..) => (1 + rng.below(n)).to_string(),
                    ("Z", ..) => rng.below(n).to_string(),
                    ("E", ..) => (1 + rng.below(n - 1)).to_string(),
                    ("R", ..) => {
                        let (a, b) = (1 + rng.below(n), 1 + rng.below(n));
                        format!("{} {}", a.min(b), a.max(b))
                    }
                    (_, Some(bound), _) => (1 + rng.below(bound)).to_string(),
                    (_, _, Some(bound)) => {
                        (rng.below(2 * bound + 1) as i64 - bound as i64).to_string()
                    }
                    ("?", ..) => {
                        self.answers += 1;
                        continue;
                    }
                    _ => word.to_owned(),
                };
                write!(self.text, "{field} ").unwrap();
            }
            self.text.push('\n');
        }
        self
    }

    fn line(&mut self, template: impl ToString) -> &mut Self {
        self.lines(1, &[&template.to_string()])
    }

    /// Starts an instance on `n` vertices with the line `header`.
    fn start(&mut self, n: usize, header: &str) -> &mut Self {
        self.n = n;
        self.line(format!("{n} {header}").trim_end())
    }

    /// Writes the edges, numbering the vertices from `first`, each followed by `rest`.
    fn edges(&mut self, first: usize, rest: &str) -> &mut Self {
        for (a, b) in self.shape.edges(self.n, &mut self.rng) {
            self.line(format!("{} {} {rest}", a + first, b + first).trim_end());
        }
        self
    }

    fn tree(&mut self) -> &mut Self {
        self.edges(1, "")
    }

    fn values(&mut self, template: &str) -> &mut Self {
        self.lines(self.n, &[template])
    }

    /// Writes the number of commands, and then the commands.
    fn commands(&mut self, count: usize, templates: &[&str]) -> &mut Self {
        self.line(count).lines(count, templates)
    }

    /// Weighted edges between different vertices.
    fn pairs(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            let a = self.rng.below(self.n);
            let b = (a + 1 + self.rng.below(self.n - 1)) % self.n;
            self.line(format!("{} {} #1000000000", a + 1, b + 1));
        }
        self
    }

    /// The parents of the vertices `2..=n`.
    fn parents(&mut self) -> &mut Self {
        let mut edges = self.shape.edges(self.n, &mut self.rng);
        edges.sort_by_key(|edge| edge.1);
        edges.iter().fold(self, |case, edge| case.line(edge.0 + 1))
    }

    /// Pets come only to empty vertices, and leave only from full ones.
    fn pets(&mut self, count: usize) -> &mut Self {
        let mut full = vec![false; self.line(count).n];
        for _ in 0..count {
            let vertex = self.rng.below(self.n);
            full[vertex] ^= true;
            self.line(format!("{} {} ?", if full[vertex] { "#2" } else { "3" }, vertex + 1));
        }
        self
    }

    fn instances(&mut self, count: usize, instance: fn(&mut Self) -> &mut Self) -> &mut Self {
        (0..count).fold(self.line(count), |case, _| instance(case))
    }
}

type Generator = fn(&mut Case) -> &mut Case;

/// Where a statement does not bound the commands, there are 100,000 in all.
#[rustfmt::skip]
const PROBLEMS: [(&str, Generator); 20] = [
    ("apio_bridges", |c| c.start(50_000, "100000").edges(1, "#1000000000").pairs(50_001).commands(100_000, &["2 V #1000000000 ?"])),
    ("cf_1254d", |c| c.start(150_000, "150000").tree().lines(150_000, &["1 V #10000000", "2 V ?"])),
    ("codechef_gerald2", |c| c.line(1).start(200_000, "200000").parents().lines(200_000, &["V ?"])),
    ("codechef_monoploy", |c| c.instances(2, |c| c.start(100_000, "").edges(0, "").commands(100_000, &["O Z", "O Z", "O Z", "q Z ?"]))),
    ("cses_1137", |c| c.start(200_000, "200000").values("#1000000000").tree().lines(200_000, &["1 V #1000000000", "2 V ?"])),
    ("cses_1138", |c| c.start(200_000, "200000").values("#1000000000").tree().lines(200_000, &["1 V #1000000000", "2 V ?"])),
    ("cses_1735", |c| c.start(200_000, "200000").values("#1000000").lines(200_000, &["1 R #1000000", "2 R #1000000", "3 R ?"])),
    ("cses_2134", |c| c.start(200_000, "200000").values("#1000000000").tree().lines(200_000, &["1 V #1000000000", "2 V V ?"])),
    ("joi_catdog", |c| c.start(100_000, "").tree().pets(100_000)),
    ("joi_synchronization", |c| c.start(100_000, "200000 100000").tree().lines(200_000, &["E"]).values("V ?")),
    ("spoj_qtree", |c| c.instances(20, |c| c.start(10_000, "").edges(1, "#1000000").lines(5_000, &["CHANGE E #1000000", "QUERY V V ?"]).line("DONE"))),
    ("spoj_qtree2", |c| c.instances(25, |c| c.start(10_000, "").edges(1, "#100000").lines(4_000, &["DIST V V ?", "KTH V V #3 ?"]).line("DONE"))),
    ("spoj_qtree3", |c| c.start(10_000, "300000").tree().lines(300_000, &["0 V", "1 V ?"])),
    ("spoj_qtree4", |c| c.start(100_000, "").edges(1, "±1000").commands(100_000, &["C V", "C V", "C V", "A ?"])),
    ("spoj_qtree5", |c| c.start(100_000, "").tree().commands(100_000, &["0 V", "1 V ?"])),
    ("spoj_qtree6", |c| c.start(100_000, "").tree().commands(100_000, &["0 V ?", "1 V"])),
    ("spoj_qtree7", |c| c.start(100_000, "").tree().lines(100_000, &["0", "1"]).values("±1000000000").commands(100_000, &["0 V ?", "1 V", "2 V ±1000000000"])),
    ("usaco_cow_land", |c| c.start(100_000, "100000").values("#1000000000").tree().lines(100_000, &["1 V #1000000000", "2 V V ?"])),
    ("usaco_disruption", |c| c.start(50_000, "50000").edges(1, "?").pairs(50_000)),
    ("usaco_milk_visits", |c| c.start(100_000, "100000 ?").values("#100").tree().lines(100_000, &["V V #100"])),
];

/// No reference is fast enough at this size, so only the number of answers is checked.
pub fn largest_inputs() -> Table {
    let mut table = Table::new(&["Problem", "Path, ms", "Star, ms", "Binary tree, ms"]);
    for (problem, generate) in PROBLEMS {
        let milliseconds = [Shape::Path, Shape::Star, Shape::Binary].map(|shape| {
            let mut case = Case { shape, rng: Rng::new(1), text: String::new(), answers: 0, n: 0 };
            let input = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&input, &generate(&mut case).text).unwrap();
            let run = |_| {
                let (output, seconds) =
                    programs::run(&programs::ours(problem).unwrap(), input.path()).unwrap();
                assert_eq!(
                    output.lines().filter(|line| !line.is_empty()).count(),
                    case.answers,
                    "{problem}"
                );
                seconds * 1e3
            };
            (0..2).map(run).fold(f64::INFINITY, f64::min)
        });
        table.row(format!("`{problem}`"), &milliseconds);
    }
    table
}
