//! Mixed batches: queries and updates, prepared in stages and then applied in order.
//!
//! Where an operation reads and writes depends on the shape of the tree alone, which no update
//! changes. So a whole stage can be located and prefetched before its first operation runs.

use std::convert::Infallible;

use super::layout::{Layout, oriented};
use super::reads::{Reads, Value};
use crate::algebra::Monoid;
use crate::batch::{AHEAD, STAGE};
use crate::cpu::{prefetch, tuned};
use crate::error::Error;
use crate::hld::{Pair, Span};

/// One operation of a mixed batch, such as [`PointFold::batch`](crate::PointFold::batch).
///
/// Each stands for the method of the same name. `V` is the value, and `U` the update of a
/// [`LazyFold`](crate::LazyFold); the other structures have none. An edge is named by its
/// number, which [`Hld::edge_between`](crate::Hld::edge_between) finds from its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op<V, U = Infallible> {
    /// Answers with the value of a vertex or an edge.
    Get(usize),
    /// Answers with the fold of the path from one vertex to another.
    Path(usize, usize),
    /// Answers with the fold of a vertex's subtree.
    Subtree(usize),
    /// Replaces the value of a vertex or an edge.
    Set(usize, V),
    /// Combines the value of a vertex or an edge with another, which for a sum adds it.
    Combine(usize, V),
    /// Updates every value on the path between two vertices.
    UpdatePath(usize, usize, U),
    /// Updates every value in a vertex's subtree.
    UpdateSubtree(usize, U),
}

/// A change of one value, as stored.
pub(super) enum Write<V> {
    Set(V),
    Combine(V),
    /// Combines an edge that was named upward; the value is as named.
    CombineUpward(V),
}

impl<V> Write<V> {
    #[inline(always)]
    pub(super) fn set<M: Monoid<Value = V>>(monoid: &M, value: V, upward: bool) -> Self {
        Self::Set(oriented(monoid, value, upward))
    }

    #[inline(always)]
    pub(super) fn combine(value: V, upward: bool) -> Self {
        if upward { Self::CombineUpward(value) } else { Self::Combine(value) }
    }

    /// The value that replaces `old`.
    #[inline(always)]
    pub(super) fn over<M: Monoid<Value = V>>(self, monoid: &M, old: &V) -> V {
        match self {
            Self::Set(value) => value,
            Self::Combine(value) => monoid.combine(old, &value),
            Self::CombineUpward(value) => {
                monoid.reverse(&monoid.combine(&monoid.reverse(old), &value))
            }
        }
    }
}

/// The writes of a structure. Implementations are `#[inline(always)]`.
pub(super) trait Writes: Reads {
    type Update;

    /// Changes the value at the top of `subtree`.
    fn write_at(&mut self, subtree: Span, write: Write<Value<Self>>);
    /// Returns whether there is such a path.
    fn update_path_at(&mut self, path: Pair, update: &Self::Update) -> bool;
    fn update_subtree_at(&mut self, subtree: Span, update: &Self::Update);

    /// Prefetches what writing at the top of `subtree` will touch.
    fn prefetch_write(&self, subtree: Span);
}

/// An operation without its vertices, which wait in the lists of a [`Stage`].
enum Step<V, U> {
    Get { upward: bool },
    Path,
    Subtree,
    Write(Write<V>),
    UpdatePath(U),
    UpdateSubtree(U),
}

/// Up to a stage of one kind of operand, taken out in the order in which they came.
struct Operands<T> {
    all: [T; STAGE],
    len: usize,
    taken: usize,
}

impl<T: Copy> Operands<T> {
    fn new(filler: T) -> Self {
        Self { all: [filler; STAGE], len: 0, taken: 0 }
    }

    #[inline(always)]
    fn push(&mut self, operand: T) {
        self.all[self.len % STAGE] = operand;
        self.len += 1;
    }

    /// All that were pushed since the last call.
    #[inline(always)]
    fn close(&mut self) -> &mut [T] {
        self.taken = 0;
        &mut self.all[..std::mem::take(&mut self.len)]
    }

    /// One that is soon to be taken, or else an old one, to prefetch for.
    #[inline(always)]
    fn ahead(&self) -> T {
        self.all[(self.taken + AHEAD) % STAGE]
    }

    #[inline(always)]
    fn take(&mut self) -> T {
        self.taken += 1;
        self.all[(self.taken - 1) % STAGE]
    }
}

/// The vertices of a stage by their kind, so that no pass over them has to branch on it.
struct Stage<V, U> {
    steps: Vec<Step<V, U>>,
    paths: Operands<Pair>,
    /// Until they are located, `start` holds the vertex.
    subtrees: Operands<Span>,
    points: Operands<Span>,
}

impl<V, U> Stage<V, U> {
    /// Returns whether the site is an edge that was named upward.
    #[inline(always)]
    fn admit_site(&mut self, layout: &Layout, site: usize) -> bool {
        let (vertex, upward) = layout.holder(site);
        prefetch(&layout.tables().spans, vertex as usize);
        self.points.push(Span { start: vertex, end: 0 });
        upward
    }

    #[inline(always)]
    fn admit<S: Reads<Monoid: Monoid<Value = V>>>(&mut self, structure: &S, op: Op<V, U>) {
        let (layout, tables) = (structure.layout(), structure.layout().tables());
        let step = match op {
            Op::Get(site) => Step::Get { upward: self.admit_site(layout, site) },
            Op::Set(site, value) => {
                Step::Write(Write::set(structure.monoid(), value, self.admit_site(layout, site)))
            }
            Op::Combine(site, value) => {
                Step::Write(Write::combine(value, self.admit_site(layout, site)))
            }
            Op::Path(from, to) => {
                self.paths.push(tables.admit_pair((from, to)));
                Step::Path
            }
            Op::UpdatePath(from, to, update) => {
                self.paths.push(tables.admit_pair((from, to)));
                Step::UpdatePath(update)
            }
            Op::Subtree(vertex) => {
                self.subtrees.push(Span { start: tables.admit(vertex), end: 0 });
                Step::Subtree
            }
            Op::UpdateSubtree(vertex, update) => {
                self.subtrees.push(Span { start: tables.admit(vertex), end: 0 });
                Step::UpdateSubtree(update)
            }
        };
        self.steps.push(step);
    }

    #[inline(always)]
    fn prepare<S: Writes>(&mut self, structure: &S) {
        let (spans, points) = (&structure.layout().tables().spans[..], self.points.close());
        for point in &mut *points {
            *point = spans[point.start as usize];
        }
        points.iter().take(AHEAD).for_each(|&point| structure.prefetch_write(point));
        let subtrees = self.subtrees.close();
        for subtree in &mut *subtrees {
            *subtree = spans[subtree.start as usize];
        }
        subtrees.iter().take(AHEAD).for_each(|&subtree| structure.prefetch_subtree(subtree));
        let paths = self.paths.close();
        if !paths.is_empty() {
            structure.prepare_paths(paths);
            paths.iter().take(AHEAD).for_each(|&path| structure.prefetch_path(path));
        }
    }

    #[inline(always)]
    fn apply<S: Writes<Update = U, Monoid: Monoid<Value = V>>>(
        &mut self,
        structure: &mut S,
        answer: &mut impl FnMut(Option<V>),
    ) -> Result<(), Error> {
        let Self { steps, paths, subtrees, points } = self;
        for step in steps.drain(..) {
            answer(match step {
                Step::Get { upward } => {
                    structure.prefetch_write(points.ahead());
                    let value = structure.value_at(points.take().start);
                    Some(oriented(structure.monoid(), value, upward))
                }
                Step::Path => {
                    structure.prefetch_path(paths.ahead());
                    structure.path_at(paths.take())
                }
                Step::Subtree => {
                    structure.prefetch_subtree(subtrees.ahead());
                    Some(structure.subtree_at(subtrees.take()))
                }
                Step::Write(write) => {
                    structure.prefetch_write(points.ahead());
                    structure.write_at(points.take(), write);
                    continue;
                }
                Step::UpdateSubtree(update) => {
                    structure.prefetch_subtree(subtrees.ahead());
                    structure.update_subtree_at(subtrees.take(), &update);
                    continue;
                }
                Step::UpdatePath(update) => {
                    structure.prefetch_path(paths.ahead());
                    let path = paths.take();
                    if structure.update_path_at(path, &update) {
                        continue;
                    }
                    let vertex = |position| structure.layout().hld().vertex_at(position as usize);
                    return Err(Error::NoPath { from: vertex(path.from), to: vertex(path.to) });
                }
            });
        }
        Ok(())
    }
}

/// Runs `ops` in order, up to the first update of a path that does not exist.
#[inline(always)]
pub(super) fn run<S: Writes>(
    structure: &mut S,
    ops: impl IntoIterator<Item = Op<Value<S>, S::Update>>,
    mut answer: impl FnMut(Option<Value<S>>),
) -> Result<(), Error> {
    tuned(
        #[inline(always)]
        move || {
            let (mut ops, no_span) = (ops.into_iter(), Span { start: 0, end: 1 });
            let mut stage = Stage {
                steps: Vec::with_capacity(STAGE),
                paths: Operands::new(Pair::default()),
                subtrees: Operands::new(no_span),
                points: Operands::new(no_span),
            };
            loop {
                // Iterating from inside lets the compiler merge the caller's choice of operation with ours.
                ops.by_ref().take(STAGE).for_each(
                    #[inline(always)]
                    |op| stage.admit(structure, op),
                );
                let last = stage.steps.len() < STAGE;
                stage.prepare(structure);
                stage.apply(structure, &mut answer)?;
                if last {
                    return Ok(());
                }
            }
        },
    )
}

/// The public point updates of a structure over the monoid `M`.
macro_rules! writes {
    () => {
        /// Replaces the value of a vertex or an edge.
        ///
        /// # Complexity
        /// O(log n) in the worst case.
        #[inline]
        #[track_caller]
        pub fn set(&mut self, site: impl crate::Site, value: M::Value) {
            let (vertex, upward) = self.layout.holder(site);
            self.write(vertex, Write::set(self.monoid(), value, upward));
        }

        /// Combines the value of a vertex or an edge with `value` after it. For a sum, that adds
        /// `value`.
        ///
        /// # Complexity
        /// O(log n) in the worst case.
        #[inline]
        #[track_caller]
        pub fn combine(&mut self, site: impl crate::Site, value: M::Value) {
            let (vertex, upward) = self.layout.holder(site);
            self.write(vertex, Write::combine(value, upward));
        }

        fn write(&mut self, vertex: u32, write: Write<M::Value>) {
            let subtree = self.layout.tables().spans[vertex as usize];
            crate::cpu::tuned(
                #[inline(always)]
                || self.write_at(subtree, write),
            );
        }
    };
    (and batch) => {
        writes!();

        /// Runs a stream of queries and updates in order, and hands the answer of each query to
        /// `answer`. It is `None` only for a path between two trees. See
        /// [Batches](crate#batches).
        ///
        /// # Complexity
        /// O(log n) for each operation, and O(1) memory.
        pub fn batch(
            &mut self,
            ops: impl IntoIterator<Item = crate::Op<M::Value>>,
            answer: impl FnMut(Option<M::Value>),
        ) {
            super::ops::run(self, ops, answer).expect("only an update of a path can fail");
        }
    };
}
pub(super) use writes;

/// The part of [`Writes`] for a structure that updates single values only.
macro_rules! no_range_updates {
    () => {
        type Update = std::convert::Infallible;

        fn update_path_at(&mut self, _: Pair, update: &Self::Update) -> bool {
            match *update {}
        }

        fn update_subtree_at(&mut self, _: Span, update: &Self::Update) {
            match *update {}
        }
    };
}
pub(super) use no_range_updates;
