//! The subtree index of [`LazyFold`](super::LazyFold).
//!
//! A subtree is the end of one chain, followed by the light subtrees that hang from that part.
//! So each chain gets a second sequence, with one item for each of its light subtrees in the
//! order of positions, and weighted by their sizes. An item holds the fold of its subtree, and
//! an update that is still owed to both sequences of the chain at the top of that subtree.

use std::ops::Range;

use crate::algebra::{Action, Monoid};
use crate::buffer::Buffer;
use crate::hld::{Links, MAX_CHAINS, Tables};
use crate::range::blocks::{Algebra, Blocks, Kind, Part, Plain, Sequence};

/// The values, and the trees of the long chains.
#[derive(Clone)]
pub(super) struct Chains<V, U> {
    pub(super) values: Buffer<V>,
    pub(super) trees: Blocks<V, U>,
}

#[derive(Clone)]
pub(super) struct Light<V, U> {
    subtree: Part<V>,
    owed: Option<U>,
}

impl<M: Monoid, A: Action<M>> Kind<M, A> for Light<M::Value, A::Update> {
    type Item = Self;

    #[inline(always)]
    fn fold(light: &Self) -> &M::Value {
        &light.subtree.fold
    }

    #[inline(always)]
    fn len(light: &Self) -> u32 {
        light.subtree.len
    }

    #[inline(always)]
    fn act(algebra: &Algebra<M, A>, update: &A::Update, light: &mut Self) {
        algebra.act(update, &mut light.subtree);
        let owed = light.owed.as_ref();
        light.owed =
            Some(owed.map_or_else(|| update.clone(), |owed| algebra.action.compose(owed, update)));
    }
}

/// The items that matter to one position.
#[derive(Clone, Copy, Default)]
struct Items {
    /// The light subtrees within the position's subtree. For a head, the chain's whole sequence.
    start: u32,
    end: u32,
    /// For a head, its own item in the sequence of the chain above.
    own: u32,
}

#[derive(Clone)]
pub(super) struct Lights<V, U> {
    by_position: Buffer<Items>,
    items: Buffer<Light<V, U>>,
    trees: Blocks<V, U>,
}

/// A light edge: the head below it, and the head of the chain above it.
#[derive(Clone, Copy, Default)]
struct Crossing {
    lower: u32,
    upper: u32,
}

/// The light edges above `position`, from the lowest.
#[inline(always)]
fn crossings(links: Links, position: u32) -> impl Iterator<Item = Crossing> {
    let mut lower = links.head(position);
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let upper = links.head(u32::try_from(links.at(lower).up).ok()?);
            Some(Crossing { lower: std::mem::replace(&mut lower, upper), upper })
        },
    )
}

impl<V: Clone, U: Clone> Lights<V, U> {
    pub(super) fn new<M, A>(tables: &Tables, algebra: &Algebra<M, A>, chains: &Chains<V, U>) -> Self
    where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let links = tables.links();
        let mut by_position = Buffer::filled(tables.len(), Items::default());
        let mut heads: Vec<u32> = Vec::new();
        for chain in links.chains() {
            let (start, mut next) = (heads.len() as u32, chain.end as u32);
            for position in (chain.start..chain.end).rev() {
                for light in tables.subtrees(next, tables.subtree_end(position as u32)) {
                    by_position[light.start as usize].own = heads.len() as u32;
                    heads.push(light.start);
                    next = light.end;
                }
                by_position[position].start = start;
                by_position[position].end = heads.len() as u32;
            }
        }

        // A subtree's own lights come later than its item, so the folds are built backward.
        let mut items = Buffer::filled(heads.len(), Light { subtree: algebra.empty(), owed: None });
        for (item, &head) in heads.iter().enumerate().rev() {
            let Items { start, end, .. } = by_position[head as usize];
            let chain =
                chains.trees.total::<Plain, M, A>(algebra, &chains.values, links.chain(head));
            let lights = items[start as usize..end as usize].iter();
            items[item].subtree = lights
                .fold(chain, |part, light| algebra.join_parts::<false>(&part, &light.subtree));
        }

        let sequences = links.chains().map(|chain| by_position[chain.start].sequence());
        let weight = |_, Range { start, end }: Range<usize>| {
            heads[end - 1] + items[end - 1].subtree.len - heads[start]
        };
        let trees = Blocks::new::<Light<V, U>, M, A>(algebra, &items, None, sequences, weight);
        Self { by_position, items, trees }
    }

    #[inline(always)]
    fn sequence(&self, head: u32) -> Sequence {
        self.by_position[head as usize].sequence()
    }

    #[inline(always)]
    fn item(&self, head: u32) -> usize {
        self.by_position[head as usize].own as usize
    }

    /// Applies to `part` what is owed across the light edge from `lower` to the chain at `upper`.
    #[inline(always)]
    pub(super) fn lift<M, A>(
        &self,
        algebra: &Algebra<M, A>,
        lower: u32,
        upper: u32,
        part: &mut Part<V>,
    ) where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let item = self.item(lower);
        if let Some(owed) = &self.items[item].owed {
            algebra.act(owed, part);
        }
        self.trees.settle(algebra, self.sequence(upper), item, part);
    }

    /// Applies to `part` all that is owed to the chain of `position`.
    #[inline(always)]
    pub(super) fn settle<M, A>(
        &self,
        links: Links,
        algebra: &Algebra<M, A>,
        position: u32,
        part: &mut Part<V>,
    ) where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        for Crossing { lower, upper } in crossings(links, position) {
            self.lift(algebra, lower, upper, part);
        }
    }

    /// The head of each chain above `position` but the root's, with all that is owed to it.
    pub(super) fn debts<M, A>(
        &self,
        links: Links,
        algebra: &Algebra<M, A>,
        position: u32,
    ) -> Vec<(u32, U)>
    where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let action = &algebra.action;
        let across = |Crossing { lower, upper }| {
            let item = self.item(lower);
            let own = self.items[item].owed.clone().unwrap_or_else(|| action.identity());
            (lower, action.compose(&own, &self.trees.owed(algebra, self.sequence(upper), item)))
        };
        let mut debts: Vec<_> = crossings(links, position).map(across).collect();
        for above in (1..debts.len()).rev() {
            debts[above - 1].1 = action.compose(&debts[above - 1].1, &debts[above].1);
        }
        debts
    }

    /// Pays all that is owed to the chains above `position`. `close` must follow.
    #[inline(always)]
    pub(super) fn open<M, A>(
        &mut self,
        links: Links,
        algebra: &Algebra<M, A>,
        chains: &mut Chains<V, U>,
        position: u32,
    ) where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let (mut way, mut len) = ([Crossing::default(); MAX_CHAINS], 0);
        for crossing in crossings(links, position) {
            way[len] = crossing;
            len += 1;
        }
        for &Crossing { lower, upper } in way[..len].iter().rev() {
            let (item, above, below) =
                (self.item(lower), self.sequence(upper), self.sequence(lower));
            self.trees.open::<Light<V, U>, M, A>(algebra, &mut self.items, above, item);
            if let Some(owed) = self.items[item].owed.take() {
                chains.trees.update_all::<Plain, M, A>(
                    algebra,
                    &mut chains.values,
                    links.chain(lower),
                    &owed,
                );
                self.trees.update_all::<Light<V, U>, M, A>(algebra, &mut self.items, below, &owed);
            }
        }
    }

    /// Rebuilds the folds of the subtrees above `position`.
    #[inline(always)]
    pub(super) fn close<M, A>(
        &mut self,
        links: Links,
        algebra: &Algebra<M, A>,
        chains: &Chains<V, U>,
        position: u32,
    ) where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        for Crossing { lower, upper } in crossings(links, position) {
            let (item, above, below) =
                (self.item(lower), self.sequence(upper), self.sequence(lower));
            let mut subtree =
                chains.trees.total::<Plain, M, A>(algebra, &chains.values, links.chain(lower));
            if below.start < below.end {
                let lights = self.trees.total::<Light<V, U>, M, A>(algebra, &self.items, below);
                subtree = algebra.join_parts::<false>(&subtree, &lights);
            }
            self.items[item].subtree = subtree;
            self.trees.close::<Light<V, U>, M, A>(algebra, &self.items, above, item);
        }
    }

    /// Folds the light subtrees that hang at or below `position` on the chain at `head`.
    #[inline(always)]
    pub(super) fn fold<M, A>(&self, algebra: &Algebra<M, A>, head: u32, position: u32) -> Part<V>
    where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let Sequence { start, end } = self.sequence(position);
        if start == end {
            return algebra.empty();
        }
        self.trees.fold::<false, Light<V, U>, M, A>(
            algebra,
            &self.items,
            self.sequence(head),
            start,
            end - 1,
        )
    }

    /// Updates the light subtrees that hang at or below `position` on the chain at `head`.
    #[inline(always)]
    pub(super) fn update<M, A>(
        &mut self,
        algebra: &Algebra<M, A>,
        head: u32,
        position: u32,
        update: &U,
    ) where
        M: Monoid<Value = V>,
        A: Action<M, Update = U>,
    {
        let (Sequence { start, end }, all) = (self.sequence(position), self.sequence(head));
        if start < end {
            self.trees.update::<Light<V, U>, M, A>(
                algebra,
                &mut self.items,
                all,
                start,
                end - 1,
                update,
            );
        }
    }
}

impl Items {
    #[inline(always)]
    fn sequence(self) -> Sequence {
        Sequence { start: self.start as usize, end: self.end as usize }
    }
}
