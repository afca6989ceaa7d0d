//! Best runs while whole ranges are added to: a kinetic segment tree that repairs on demand.
//!
//! Adding x to a range turns the sum of each run into a line in x, so the best prefix, suffix and
//! run stay the same runs while x keeps within some interval. A node holds that interval. An
//! addition within it costs O(1); one beyond it only marks the node stale, and the next query that
//! needs the node repairs it from its children.
//!
//! So an update is always O(log n) a range. A query is too, plus its repairs, which are at worst
//! linear in the length of the range.

use heavypath::PathRange;
use heavypath::algebra::{BestRun, Change, Monoid, Run};
use std::ops::Range;

/// The values under one leaf.
const LEAF: usize = 16;

/// A run, by its sum and its length.
#[derive(Clone, Copy, Default)]
struct Line(i128, i64);

impl std::ops::Add for Line {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

#[derive(Clone, Copy)]
struct Summary {
    total: Line,
    prefix: Line,
    suffix: Line,
    best: Line,
    /// The least and the most that can be added while these runs stay the best.
    low: i128,
    high: i128,
}

impl Summary {
    fn uniform(value: i128, len: usize) -> Self {
        let total = Line(value * len as i128, len as i64);
        let (best, low, high) = match value >= 0 {
            true => (total, -value, i128::MAX),
            false => (Line::default(), i128::MIN, -value),
        };
        Self { total, prefix: best, suffix: best, best, low, high }
    }

    fn then(self, next: Self) -> Self {
        let (mut low, mut high) = (self.low.max(next.low), self.high.min(next.high));
        let mut better = |a: Line, b: Line| {
            let (winner, loser) = if a.0 >= b.0 { (a, b) } else { (b, a) };
            let (lead, longer) = (winner.0 - loser.0, i128::from(loser.1 - winner.1));
            match longer {
                1.. => high = high.min(lead / longer),
                ..0 => low = low.max(lead / longer),
                0 => {}
            }
            winner
        };
        let prefix = better(self.prefix, self.total + next.prefix);
        let suffix = better(next.suffix, self.suffix + next.total);
        let inner = better(self.best, next.best);
        let best = better(inner, self.suffix + next.prefix);
        Self { total: self.total + next.total, prefix, suffix, best, low, high }
    }

    fn plus(self, x: i128) -> Option<Self> {
        let raised = |Line(sum, len): Line| Line(sum + x * i128::from(len), len);
        (self.low..=self.high).contains(&x).then(|| Self {
            total: raised(self.total),
            prefix: raised(self.prefix),
            suffix: raised(self.suffix),
            best: raised(self.best),
            low: self.low.saturating_sub(x),
            high: self.high.saturating_sub(x),
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// `None` while stale.
    summary: Option<Summary>,
    /// What is yet to be done to the children, or to a leaf's values.
    pending: Option<Change<i128>>,
}

impl Node {
    fn apply(&mut self, change: Change<i128>, len: usize) {
        self.summary = match change {
            Change::Add(x) => self.summary.and_then(|summary| summary.plus(x)),
            Change::Assign(x) => Some(Summary::uniform(x, len)),
        };
        self.pending = Some(match (self.pending, change) {
            (Some(Change::Add(earlier)), Change::Add(x)) => Change::Add(earlier + x),
            (Some(Change::Assign(earlier)), Change::Add(x)) => Change::Assign(earlier + x),
            _ => change,
        });
    }
}

/// A node, by its index and its positions. Nodes are in preorder.
#[derive(Clone, Copy)]
struct Span {
    node: usize,
    start: usize,
    end: usize,
}

impl Span {
    fn children(self) -> Option<[Self; 2]> {
        let left = (self.end - self.start).div_ceil(LEAF) / 2;
        let middle = self.start + left * LEAF;
        (left > 0).then_some([
            Self { node: self.node + 1, end: middle, ..self },
            Self { node: self.node + 2 * left, start: middle, ..self },
        ])
    }

    fn overlap(self, range: &Range<usize>) -> Range<usize> {
        self.start.max(range.start)..self.end.min(range.end)
    }
}

fn change_each(values: &mut [i128], change: Change<i128>) {
    match change {
        Change::Add(x) => values.iter_mut().for_each(|value| *value += x),
        Change::Assign(x) => values.fill(x),
    }
}

pub(super) struct Runs {
    /// By position.
    values: Vec<i128>,
    nodes: Vec<Node>,
}

impl Runs {
    pub fn new(values: Vec<i128>) -> Self {
        Self { nodes: vec![Node::default(); 2 * values.len().div_ceil(LEAF)], values }
    }

    fn root(&self) -> Span {
        Span { node: 0, start: 0, end: self.values.len() }
    }

    /// Hands the node's pending change down, and returns its children.
    fn open(&mut self, span: Span) -> Option<[Span; 2]> {
        let children = span.children();
        match (self.nodes[span.node].pending.take(), children) {
            (None, _) => {}
            (Some(change), None) => change_each(&mut self.values[span.start..span.end], change),
            (Some(change), Some(children)) => {
                children.iter().for_each(|child| {
                    self.nodes[child.node].apply(change, child.end - child.start)
                });
            }
        }
        children
    }

    pub fn update(&mut self, range: Range<usize>, change: Change<i128>) {
        self.update_in(self.root(), &range, change);
    }

    fn update_in(&mut self, span: Span, range: &Range<usize>, change: Change<i128>) {
        let overlap = span.overlap(range);
        if overlap == (span.start..span.end) {
            self.nodes[span.node].apply(change, overlap.len());
        } else if !overlap.is_empty() {
            match self.open(span) {
                Some(children) => {
                    children.iter().for_each(|&child| self.update_in(child, range, change))
                }
                None => change_each(&mut self.values[overlap], change),
            }
            self.nodes[span.node].summary = None;
        }
    }

    fn summary(&mut self, span: Span) -> Summary {
        let summary = self.nodes[span.node].summary.unwrap_or_else(|| match self.open(span) {
            Some([left, right]) => self.summary(left).then(self.summary(right)),
            None => {
                let single = |position: usize| Summary::uniform(self.values[position], 1);
                (span.start + 1..span.end).map(single).fold(single(span.start), Summary::then)
            }
        });
        *self.nodes[span.node].summary.insert(summary)
    }

    /// Folds the part of `range` that lies in `span` onto `run`.
    fn fold(&mut self, span: Span, range: &Range<usize>, run: Run<i128>) -> Run<i128> {
        let (overlap, join) = (span.overlap(range), |a, b| BestRun::new().combine(&a, &b));
        if overlap.is_empty() {
            return run;
        } else if overlap == (span.start..span.end) {
            let Summary { total, prefix, suffix, best, .. } = self.summary(span);
            return join(
                run,
                Run { sum: total.0, prefix: prefix.0, suffix: suffix.0, best: best.0 },
            );
        }
        match self.open(span) {
            Some(children) => children.iter().fold(run, |run, &child| self.fold(child, range, run)),
            None => self.values[overlap].iter().map(|&value| Run::from(value)).fold(run, join),
        }
    }

    /// Returns the best run along the pieces of a path.
    pub fn best(&mut self, pieces: impl Iterator<Item = PathRange>) -> i128 {
        let runs = pieces.map(|piece| {
            let run = self.fold(self.root(), &piece.positions, Run::from(0));
            if piece.upward { Run { prefix: run.suffix, suffix: run.prefix, ..run } } else { run }
        });
        runs.fold(Run::from(0), |a, b| BestRun::new().combine(&a, &b)).best
    }
}
