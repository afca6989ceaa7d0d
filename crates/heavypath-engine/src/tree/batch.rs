//! Many commands at once.
//!
//! The shape, the weights and the values do not depend on each other, so a run of commands is
//! dealt out into one stream for each, every stream goes through the core's staged batches, and
//! the answers are then picked up in the order of the commands.

use super::Tree;
use super::shape::vertex;
use crate::column::{Action, Site, Step};
use crate::{Answer, Change, Command, Query, Result, Sink, Target, in_chunks};
use std::ops::ControlFlow;

/// The most commands that are dealt out at once.
const STAGE: usize = 1024;

/// The streams of a run of commands.
#[derive(Default)]
struct Streams {
    /// Of the values, and of the weights.
    steps: [Vec<Step>; 2],
    lcas: Vec<(usize, usize)>,
    hops: Vec<(usize, usize)>,
    kths: Vec<(usize, usize, usize)>,
    ancestors: Vec<(usize, usize)>,
    /// A query on marks reads the weights when its answer is picked up, so it cannot share a run
    /// with a change of them.
    reads_all_weights: bool,
    writes_weights: bool,
}

/// The answers of each stream, which are taken from the front.
struct Answers {
    numbers: [std::vec::IntoIter<Option<i128>>; 2],
    lcas: std::vec::IntoIter<Option<usize>>,
    hops: std::vec::IntoIter<Option<usize>>,
    kths: std::vec::IntoIter<Option<usize>>,
    ancestors: std::vec::IntoIter<Option<usize>>,
}

/// Answers `queries` by `batch`, which is not even set up if there are none.
fn drain<Q, I: Iterator<Item = Option<usize>>>(
    queries: Vec<Q>,
    batch: impl FnOnce(Vec<Q>) -> I,
) -> std::vec::IntoIter<Option<usize>> {
    let mut answers = Vec::with_capacity(queries.len());
    if !queries.is_empty() {
        batch(queries).for_each(|answer| answers.push(answer));
    }
    answers.into_iter()
}

fn or_none<T>(answer: Option<T>, wrap: impl FnOnce(T) -> Answer) -> Answer {
    answer.map_or(Answer::None, wrap)
}

fn reads_all_weights(query: &Query) -> bool {
    use Query::*;
    matches!(
        query,
        Nearest(_) | NearestOther(_) | Farthest(_) | Within(..) | CountWithin(..) | Diameter
    )
}

impl Target {
    fn is_on_edges(self) -> bool {
        matches!(self, Self::Edge(..) | Self::Edges(..) | Self::SubtreeEdges(_))
    }
}

impl Tree {
    /// Answers one query.
    pub fn answer(&self, query: &Query) -> Result<Answer> {
        let marked = |found| or_none(found, |(vertex, distance)| Answer::Marked(vertex, distance));
        let text = |text: Option<&str>| or_none(text, |text| Answer::Text(text.to_owned()));
        Ok(match *query {
            Query::Lca(a, b) => or_none(self.lca(a, b)?, Answer::Vertex),
            Query::LcaOf(ref vertices) => or_none(self.lca_of(vertices)?, Answer::Vertex),
            Query::Hops(a, b) => or_none(self.hops(a, b)?, Answer::Count),
            Query::Path(a, b) => or_none(self.path(a, b)?, Answer::Vertices),
            Query::Kth(a, b, steps) => or_none(self.kth(a, b, steps)?, Answer::Vertex),
            Query::Ancestor(a, steps) => or_none(self.ancestor(a, steps)?, Answer::Vertex),
            Query::Depth(a) => Answer::Count(self.depth(a)?),
            Query::Size(a) => Answer::Count(self.size(a)?),
            Query::Chain(a) => Answer::Chain(self.chain(a)?),
            Query::Fold(aggregate, target) => {
                or_none(self.fold(aggregate, target)?, Answer::Number)
            }
            Query::FirstMarked(a, b) => or_none(self.first_marked(a, b)?, Answer::Vertex),
            Query::Nearest(a) => marked(self.nearest(a)?),
            Query::NearestOther(a) => marked(self.nearest_other(a)?),
            Query::Farthest(a) => marked(self.farthest(a)?),
            Query::Within(a, limit) => Answer::Vertices(self.within(a, limit)?),
            Query::CountWithin(a, limit) => Answer::Count(self.count_within(a, limit)?),
            Query::Diameter => or_none(self.diameter(), Answer::Number),
            Query::Name(a) => text(self.name(a)?),
            Query::Rank(a) => text(self.rank(a)?),
            Query::AtRank(a, ref rank) => or_none(self.at_rank(a, rank)?, Answer::Vertex),
        })
    }

    /// Carries out one command.
    pub fn execute(&mut self, command: &Command) -> Result<Answer> {
        match command {
            Command::Query(query) => return self.answer(query),
            Command::Update(target, change) => self.update(*target, *change)?,
            Command::Mark(vertices) => self.mark(vertices)?,
            Command::Unmark(vertices) => self.unmark(vertices)?,
        }
        Ok(Answer::Done)
    }

    /// Answers `queries` on this thread, in stages.
    ///
    /// # Errors
    /// That of the first query that has one.
    pub fn answer_batch(&self, queries: &[Query]) -> Result<Vec<Answer>> {
        let mut answers = vec![Answer::None; queries.len()];
        self.answer_into(queries, &mut answers).map(|()| answers)
    }

    /// Like [`answer_batch`](Self::answer_batch), on the threads of the current rayon pool.
    pub fn answer_all(&self, queries: &[Query]) -> Result<Vec<Answer>> {
        let mut answers = vec![Answer::None; queries.len()];
        in_chunks(&mut answers, |start, out| {
            self.answer_into(&queries[start..start + out.len()], out)
        })?;
        Ok(answers)
    }

    fn answer_into(&self, queries: &[Query], out: &mut [Answer]) -> Result<()> {
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            let mut streams = Streams::default();
            let sound = queries
                .iter()
                .take_while(|query| self.deal_query(query, &mut streams).is_ok())
                .count();
            let numbers = [false, true].map(|on_edges| {
                let steps = &streams.steps[usize::from(on_edges)];
                let mut numbers = vec![None; steps.len()];
                self.column(on_edges).store().read_batch(steps, &mut numbers);
                numbers
            });
            let mut answers = self.gather(streams, numbers);
            for (index, (query, out)) in queries.iter().zip(out).enumerate() {
                *out = if index < sound {
                    self.pick_up(query, &mut answers)
                } else {
                    self.answer(query)
                }?;
            }
        }
        Ok(())
    }

    /// Carries out `commands` in order, in stages, and hands each result to `sink`.
    ///
    /// A command that fails changes nothing, and if `sink` stops there, no later one has been
    /// carried out. If it stops at another, later updates may have been.
    pub fn run(&mut self, commands: &[Command], sink: &mut Sink) {
        let mut done = 0;
        while let Some(rest @ [first, ..]) = commands.get(done..) {
            let mut streams = Streams::default();
            let count = rest
                .iter()
                .take(STAGE)
                .take_while(|command| self.deal(command, &mut streams))
                .count();
            let flow = match count {
                0 => sink(done, self.execute(first)),
                _ => self.run_streams(streams, &rest[..count], done, sink),
            };
            if flow.is_break() {
                return;
            }
            done += count.max(1);
        }
    }

    fn run_streams(
        &mut self,
        streams: Streams,
        commands: &[Command],
        first: usize,
        sink: &mut Sink,
    ) -> ControlFlow<()> {
        let mut numbers = streams.steps.each_ref().map(|steps| vec![None; steps.len()]);
        self.values.run(&streams.steps[0], &mut numbers[0]);
        self.weights.run(&streams.steps[1], &mut numbers[1]);
        if streams.writes_weights {
            self.marks.all_weights_changed();
        }
        let mut answers = self.gather(streams, numbers);
        (first..).zip(commands).try_for_each(|(index, command)| {
            let answer = match command {
                Command::Query(query) => self.pick_up(query, &mut answers),
                Command::Update(target, _) => {
                    answers.numbers[usize::from(target.is_on_edges())].next();
                    Ok(Answer::Done)
                }
                _ => self.execute(command),
            };
            sink(index, answer)
        })
    }

    /// Adds `command` to the streams, unless it has to run alone: because it may fail, or needs
    /// all that came before it to be finished.
    #[inline]
    fn deal(&mut self, command: &Command, streams: &mut Streams) -> bool {
        match command {
            Command::Query(query) => {
                let reads_weights = reads_all_weights(query);
                streams.reads_all_weights |= reads_weights;
                !(reads_weights && streams.writes_weights)
                    && self.deal_query(query, streams).is_ok()
            }
            Command::Update(target, change) => {
                self.deal_update(*target, *change, streams).is_some()
            }
            Command::Mark(vertices) | Command::Unmark(vertices) => self.check_all(vertices).is_ok(),
        }
    }

    #[inline]
    fn deal_update(&mut self, target: Target, change: Change, streams: &mut Streams) -> Option<()> {
        let (on_edges, site) = self.place(target).ok()?;
        if on_edges && (streams.reads_all_weights || self.marks.follows_weights()) {
            return None;
        }
        // In one tree every path exists, and a bound on its length saves finding its top twice.
        let count = match site {
            Site::Path(..) if self.hld.tree_count() == 1 => self.len().min(2 * self.height() + 1),
            _ => self.count((on_edges, site)).ok()?,
        };
        let column = if on_edges { &mut self.weights } else { &mut self.values };
        let action = Action::Write(column.admit(change, count)?);
        streams.steps[usize::from(on_edges)].push(Step { site, action });
        streams.writes_weights |= on_edges;
        Some(())
    }

    /// Adds `query` to its stream if it has one. If this succeeds, so does picking it up.
    #[inline]
    fn deal_query(&self, query: &Query, streams: &mut Streams) -> Result<()> {
        use Query::*;
        match *query {
            Lca(a, b) => streams.lcas.push((self.index(a)?, self.index(b)?)),
            Hops(a, b) => streams.hops.push((self.index(a)?, self.index(b)?)),
            Kth(a, b, steps) => streams.kths.push((self.index(a)?, self.index(b)?, steps)),
            Ancestor(a, steps) => streams.ancestors.push((self.index(a)?, steps)),
            Fold(aggregate, target) => {
                let (on_edges, site) = self.place_to_read(aggregate, target)?;
                streams.steps[usize::from(on_edges)]
                    .push(Step { site, action: Action::Read(aggregate) });
            }
            LcaOf(ref vertices) => self.check_all(vertices)?,
            Path(a, b) | FirstMarked(a, b) => self.check_all(&[a, b])?,
            Depth(a)
            | Size(a)
            | Chain(a)
            | Nearest(a)
            | NearestOther(a)
            | Farthest(a)
            | Within(a, _)
            | CountWithin(a, _) => {
                self.index(a)?;
            }
            Name(a) | Rank(a) => _ = self.taxonomy(a)?,
            AtRank(a, ref rank) => _ = self.taxonomy(a)?.find_rank(rank)?,
            Diameter => {}
        }
        Ok(())
    }

    fn gather(&self, streams: Streams, numbers: [Vec<Option<i128>>; 2]) -> Answers {
        Answers {
            numbers: numbers.map(Vec::into_iter),
            lcas: drain(streams.lcas, |pairs| self.hld.lca_batch(pairs)),
            hops: drain(streams.hops, |pairs| self.hld.hops_batch(pairs)),
            kths: drain(streams.kths, |queries| self.hld.kth_batch(queries)),
            ancestors: drain(streams.ancestors, |queries| self.hld.ancestor_batch(queries)),
        }
    }

    #[inline]
    fn pick_up(&self, query: &Query, answers: &mut Answers) -> Result<Answer> {
        let found = |stream: &mut std::vec::IntoIter<_>| {
            or_none(vertex(stream.next().flatten()), Answer::Vertex)
        };
        Ok(match query {
            Query::Lca(..) => found(&mut answers.lcas),
            Query::Kth(..) => found(&mut answers.kths),
            Query::Ancestor(..) => found(&mut answers.ancestors),
            Query::Hops(..) => or_none(answers.hops.next().flatten(), Answer::Count),
            Query::Fold(_, target) => {
                let units = answers.numbers[usize::from(target.is_on_edges())].next().flatten();
                or_none(units, |units| {
                    Answer::Number(self.column(target.is_on_edges()).number(units))
                })
            }
            _ => self.answer(query)?,
        })
    }
}
