//! Read-only batches: queries answered in stages, so that their cache misses overlap.

use crate::cpu::tuned;

/// Queries in one stage: enough to keep every line-fill buffer busy, and few enough that what
/// one pass prefetches is still cached in the next.
pub(crate) const STAGE: usize = 128;

/// How many operations ahead the last prefetches are made. Some processors drop most prefetches
/// of a burst, so they are best spread between the answers.
pub(crate) const AHEAD: usize = 16;

/// One kind of read-only query, cut into three steps. Implementations are `#[inline(always)]`.
pub(crate) trait Stages {
    type Query;
    /// A query on its way to being an answer.
    type Slot: Copy + Default;
    type Answer;

    /// Checks a query, and prefetches what `prepare` reads first.
    fn admit(&self, query: Self::Query) -> Self::Slot;
    /// Makes passes over at most [`STAGE`] slots, each prefetching for the next.
    fn prepare(&self, slots: &mut [Self::Slot]);
    /// Prefetches for a slot that is [`AHEAD`] of the one being finished.
    #[inline(always)]
    fn prefetch(&self, _: Self::Slot) {}
    fn finish(&self, slot: Self::Slot) -> Self::Answer;
}

/// The answers to `queries`, in order.
pub(crate) fn staged<S: Stages>(
    stages: S,
    queries: impl IntoIterator<Item = S::Query>,
) -> impl Iterator<Item = S::Answer> {
    let slots = [S::Slot::default(); STAGE];
    Staged { stages, queries: queries.into_iter().fuse(), slots, next: 0, len: 0 }
}

struct Staged<S: Stages, I> {
    stages: S,
    queries: I,
    slots: [S::Slot; STAGE],
    next: usize,
    len: usize,
}

/// Prepares a stage, and prefetches for the first slots, which are never [`AHEAD`] of another.
#[inline(always)]
fn start<S: Stages>(stages: &S, slots: &mut [S::Slot]) {
    stages.prepare(slots);
    for &slot in slots.iter().take(AHEAD) {
        stages.prefetch(slot);
    }
}

/// Takes in and prepares the next stage, and returns its length.
#[inline(always)]
fn refill<S: Stages>(
    stages: &S,
    queries: &mut impl Iterator<Item = S::Query>,
    slots: &mut [S::Slot; STAGE],
) -> usize {
    let mut len = 0;
    while len < STAGE {
        let Some(query) = queries.next() else { break };
        slots[len] = stages.admit(query);
        len += 1;
    }
    start(stages, &mut slots[..len]);
    len
}

impl<S: Stages, I: Iterator<Item = S::Query>> Iterator for Staged<S, I> {
    type Item = S::Answer;

    #[inline]
    fn next(&mut self) -> Option<S::Answer> {
        if self.next == self.len {
            self.next = 0;
            self.len = tuned(
                #[inline(always)]
                || refill(&self.stages, &mut self.queries, &mut self.slots),
            );
        }
        let slot = *self.slots[..self.len].get(self.next)?;
        self.next += 1;
        if let Some(&later) = self.slots[..self.len].get(self.next + AHEAD - 1) {
            self.stages.prefetch(later);
        }
        Some(self.stages.finish(slot))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (waiting, (low, high)) = (self.len - self.next, self.queries.size_hint());
        (low.saturating_add(waiting), high.and_then(|high| high.checked_add(waiting)))
    }

    fn fold<B, F: FnMut(B, S::Answer) -> B>(self, state: B, step: F) -> B {
        tuned(
            #[inline(always)]
            move || {
                // As local variables, these can stay in registers.
                let Self { stages, mut queries, mut slots, next, mut len } = { self };
                let (mut state, mut step) = (state, step);
                for &slot in &slots[next..len] {
                    state = step(state, stages.finish(slot));
                }
                len = refill(&stages, &mut queries, &mut slots);
                while len > 0 {
                    // Each slot is refilled at once, so that its first misses overlap with the
                    // work on the answers.
                    let mut admitted = 0;
                    for index in 0..len.min(STAGE) {
                        if index + AHEAD < len {
                            stages.prefetch(slots[(index + AHEAD) % STAGE]);
                        }
                        state = step(state, stages.finish(slots[index]));
                        if let Some(query) = queries.next() {
                            slots[index] = stages.admit(query);
                            admitted += 1;
                        }
                    }
                    len = admitted;
                    start(&stages, &mut slots[..len]);
                }
                state
            },
        )
    }
}

/// Splits a read-only batch across the threads of the current rayon pool.
///
/// `batch` is given one slice of `queries` at a time and returns its answers, which land at the
/// same places in `answers`. Needs the feature `rayon`.
///
/// # Complexity
/// That of the batch, divided among the threads. No allocation.
///
/// # Panics
/// If the slices differ in length, or if `batch` does not give one answer for each query.
///
/// # Examples
/// ```
/// # use heavypath::{Forest, Hld, in_parallel};
/// let hld = Hld::new(&Forest::from_edges(4, [(0, 1), (1, 2), (1, 3)])?);
/// let pairs = [(2, 3), (0, 3)];
/// let mut lcas = [None; 2];
/// in_parallel(&pairs, &mut lcas, |part| hld.lca_batch(part.iter().copied()));
/// assert_eq!(lcas, [Some(1), Some(0)]);
/// # Ok::<(), heavypath::Error>(())
/// ```
#[cfg(feature = "rayon")]
pub fn in_parallel<'q, Q: Sync, A: Send, I: IntoIterator<Item = A>>(
    queries: &'q [Q],
    answers: &mut [A],
    batch: impl Fn(&'q [Q]) -> I + Sync,
) {
    use rayon::prelude::*;
    const PART: usize = 32 * STAGE;
    assert_eq!(queries.len(), answers.len(), "each query needs one place for its answer");
    let parts = queries.par_chunks(PART).zip(answers.par_chunks_mut(PART));
    // Any part can be stolen, so that a slow thread never holds up the others for long.
    parts.with_max_len(1).for_each(|(queries, answers)| {
        let given = batch(queries).into_iter().fold(0, |index, answer| {
            answers[index] = answer;
            index + 1
        });
        assert_eq!(given, queries.len(), "the batch must give one answer for each query");
    });
}
