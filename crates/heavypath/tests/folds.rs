//! The four folds, against one naive model of values on a forest.

mod common;

use std::convert::Infallible;
use std::fmt::Debug;

use common::trace::{Scramble, Trace, Trail};
use common::{Model, Rng, models};
use heavypath::algebra::{
    Action, Add, AddOrAssign, Assign, BestRun, Change, Group, Max, Min, MinAt, Monoid, Run, Sum,
    Xor,
};
use heavypath::{Error, Forest, GroupFold, Hld, Layout, LazyFold, Op, PointFold, StaticFold};

/// Values by vertex or by edge, each as it reads in the direction in which it was given.
struct Naive<'a, M: Monoid> {
    model: &'a Model,
    layout: Layout,
    on_edges: bool,
    monoid: M,
    values: Vec<M::Value>,
}

impl<M: Monoid> Naive<'_, M> {
    /// Each site on the path, whether it is crossed backward, and the vertex then reached.
    fn path(&self, from: usize, to: usize) -> Option<Vec<(usize, bool, usize)>> {
        let path = self.model.path(from, to)?;
        Some(match self.on_edges {
            true => path.windows(2).map(|step| self.crossing(step[0], step[1])).collect(),
            false => path.into_iter().map(|vertex| (vertex, false, vertex)).collect(),
        })
    }

    fn crossing(&self, from: usize, to: usize) -> (usize, bool, usize) {
        let edge = self.model.edge(from, to);
        (edge, self.model.edges[edge].0 != from, to)
    }

    fn subtree(&self, vertex: usize) -> Vec<(usize, bool, usize)> {
        let mut below = self.model.subtree(vertex);
        below.sort_by_key(|&vertex| self.layout.hld().position(vertex));
        match self.on_edges {
            true => below[1..]
                .iter()
                .map(|&v| self.crossing(self.model.parents[v].unwrap(), v))
                .collect(),
            false => below.into_iter().map(|vertex| (vertex, false, vertex)).collect(),
        }
    }

    fn fold(&self, sites: &[(usize, bool, usize)]) -> M::Value {
        match *sites {
            [] => self.monoid.identity(),
            [(site, true, _)] => self.monoid.reverse(&self.values[site]),
            [(site, false, _)] => self.values[site].clone(),
            _ => {
                let (first, second) = sites.split_at(sites.len() / 2);
                self.monoid.combine(&self.fold(first), &self.fold(second))
            }
        }
    }

    /// Returns the answer of a query.
    fn run<U>(
        &mut self,
        op: &Op<M::Value, U>,
        act: impl Fn(&U, &M::Value) -> M::Value,
    ) -> Option<Option<M::Value>> {
        let (sites, update) = match op {
            &Op::Get(site) => return Some(Some(self.values[site].clone())),
            &Op::Path(from, to) => return Some(self.path(from, to).map(|sites| self.fold(&sites))),
            &Op::Subtree(vertex) => return Some(Some(self.fold(&self.subtree(vertex)))),
            Op::Set(site, value) => {
                self.values[*site] = value.clone();
                return None;
            }
            Op::Combine(site, value) => {
                self.values[*site] = self.monoid.combine(&self.values[*site], value);
                return None;
            }
            Op::UpdatePath(from, to, update) => (self.path(*from, *to).unwrap(), update),
            Op::UpdateSubtree(vertex, update) => (self.subtree(*vertex), update),
            _ => unreachable!("the tests make no other operation"),
        };
        for (site, ..) in sites {
            self.values[site] = act(update, &self.values[site]);
        }
        None
    }

    /// A random operation. `kinds` lists the choices by their place in `Op`.
    fn op<U>(
        &self,
        rng: &mut Rng,
        kinds: &[u8],
        value: impl Fn(&mut Rng) -> M::Value,
        update: impl Fn(&mut Rng) -> U,
    ) -> Op<M::Value, U> {
        let (a, b) = (rng.below(self.model.len()), rng.below(self.model.len()));
        let site = (!self.values.is_empty()).then(|| rng.below(self.values.len()));
        match (kinds[rng.below(kinds.len())], site) {
            (0, Some(site)) => Op::Get(site),
            (2, _) => Op::Subtree(a),
            (3, Some(site)) => Op::Set(site, value(rng)),
            (4, Some(site)) => Op::Combine(site, value(rng)),
            (5, _) if self.model.path(a, b).is_some() => Op::UpdatePath(a, b, update(rng)),
            // A vertex near the root has a subtree worth updating.
            (6, _) => Op::UpdateSubtree(
                self.model.lca(a, b).filter(|_| b % 2 == 0).unwrap_or(a),
                update(rng),
            ),
            _ => Op::Path(a, b),
        }
    }
}

/// Runs `test` on every model, on vertices and on edges, with each choice of first indexes.
fn each_case<M: Monoid>(
    seed: u64,
    monoid: impl Fn(bool) -> M,
    value: impl Fn(&mut Rng) -> M::Value,
    test: impl Fn(Naive<M>, &mut Rng),
) {
    let mut rng = Rng(seed);
    for model in models(seed).iter().filter(|model| model.len() > 0) {
        let hld = Hld::new(&model.forest());
        for (layout, on_edges) in [(hld.on_vertices(), false), (hld.on_edges(), true)] {
            let layout =
                [|layout| layout, Layout::for_paths, Layout::for_subtrees][rng.below(3)](layout);
            let len = if on_edges { model.edges.len() } else { model.len() };
            let values = (0..len).map(|_| value(&mut rng)).collect();
            test(Naive { model, layout, on_edges, monoid: monoid(on_edges), values }, &mut rng);
        }
    }
}

/// Checks every read of `$fold`, singly and in read-only batches.
macro_rules! check_reads {
    ($fold:ident, $naive:ident, $rng:ident) => {
        let len = $naive.model.len();
        let pairs: Vec<_> = (0..len.min(20)).map(|_| ($rng.below(len), $rng.below(len))).collect();
        let paths: Vec<_> = pairs
            .iter()
            .map(|&(a, b)| $naive.path(a, b).map(|sites| $naive.fold(&sites)))
            .collect();
        assert_eq!(pairs.iter().map(|&(a, b)| $fold.path(a, b)).collect::<Vec<_>>(), paths);
        assert_eq!($fold.path_batch(pairs.clone()).collect::<Vec<_>>(), paths);
        let subtrees: Vec<_> =
            pairs.iter().map(|pair| $naive.fold(&$naive.subtree(pair.0))).collect();
        assert_eq!(pairs.iter().map(|pair| $fold.subtree(pair.0)).collect::<Vec<_>>(), subtrees);
        assert_eq!(
            $fold.subtree_batch(pairs.iter().map(|pair| pair.0)).collect::<Vec<_>>(),
            subtrees
        );
        assert_eq!(
            (0..$naive.values.len()).map(|site| $fold.get(site)).collect::<Vec<_>>(),
            $naive.values
        );
        for &(a, b) in $naive.model.edges.iter().take(9).filter(|_| $naive.on_edges) {
            assert_eq!(
                [Some($fold.get((a, b))), Some($fold.get((b, a)))],
                [$fold.path(a, b), $fold.path(b, a)]
            );
        }
    };
}

/// Checks that a search over trails stops where it should, having seen only true prefixes.
macro_rules! check_search {
    ($fold:ident, $naive:ident, $rng:ident) => {
        let len = $naive.model.len();
        for _ in 0..len.min(20) {
            let (a, b) = ($rng.below(len), $rng.below(len));
            let sites = $naive.path(a, b).unwrap_or_default();
            let (whole, stop) = ($naive.fold(&sites), $rng.below(sites.len() + 1));
            let limit = $naive.fold(&sites[..stop]).len();
            let found = $fold.search(a, b, |seen| {
                assert!(whole.starts_with(seen));
                seen.len() <= limit
            });
            assert_eq!(found, sites.get(stop).map(|site| site.2));
        }
    };
}

/// Runs random operations on `$fold`, singly and then as one batch, and checks each answer.
macro_rules! check_ops {
    ($fold:ident, $naive:ident, $next:expr, $act:expr, $($range_update:pat => $run:expr),*) => {
        let count = (8 * $naive.model.len()).min(140);
        for _ in 0..count / 2 {
            let op = $next(&$naive);
            let expected = $naive.run(&op, $act);
            match op {
                Op::Get(site) => assert_eq!(Some(Some($fold.get(site))), expected),
                Op::Path(from, to) => assert_eq!(Some($fold.path(from, to)), expected),
                Op::Subtree(vertex) => assert_eq!(Some(Some($fold.subtree(vertex))), expected),
                Op::Set(site, value) if $naive.on_edges && site % 2 == 0 => {
                    let (a, b) = $naive.model.edges[site];
                    $fold.set((b, a), $naive.monoid.reverse(&value));
                }
                Op::Set(site, value) => $fold.set(site, value),
                Op::Combine(site, value) => $fold.combine(site, value),
                $($range_update => $run,)*
                _ => unreachable!("the tests make no other operation"),
            }
        }
        let ops: Vec<_> = (0..count).map(|_| $next(&$naive)).collect();
        let expected: Vec<_> = ops.iter().filter_map(|op| $naive.run(op, $act)).collect();
        let mut answers = Vec::new();
        let _ = $fold.batch(ops, |answer| answers.push(answer));
        assert_eq!(answers, expected);
    };
}

macro_rules! check_point_ops {
    ($fold:ident, $naive:ident, $rng:ident, $value:expr) => {
        for kinds in [&[1, 3, 4][..], &[0, 1, 2, 3, 4]] {
            let never = |_: &mut Rng| -> Infallible { unreachable!() };
            check_ops!(
                $fold,
                $naive,
                |naive: &Naive<_>| naive.op($rng, kinds, $value, never),
                |&never, _| match never {},
            );
        }
        check_reads!($fold, $naive, $rng);
    };
}

fn trail(rng: &mut Rng) -> Trail {
    vec![(rng.next() as u32, false)]
}

fn number(rng: &mut Rng) -> i64 {
    rng.signed(1000)
}

/// Sums that change sign with the direction of an edge.
#[derive(Clone, Copy)]
struct Slope {
    directed: bool,
}

impl Monoid for Slope {
    type Value = i64;
    const COMMUTATIVE: bool = true;

    fn identity(&self) -> i64 {
        0
    }

    fn combine(&self, first: &i64, second: &i64) -> i64 {
        first + second
    }

    fn reverse(&self, value: &i64) -> i64 {
        if self.directed { -value } else { *value }
    }
}

impl Group for Slope {
    fn inverse(&self, value: &i64) -> i64 {
        -value
    }
}

#[test]
fn static_folds_keep_order_and_direction() {
    each_case(
        1,
        |directed| Trace { directed },
        trail,
        |naive, rng| {
            let fold =
                StaticFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_reads!(fold, naive, rng);
            check_search!(fold, naive, rng);
        },
    );
    each_case(
        2,
        |directed| Slope { directed },
        number,
        |naive, rng| {
            let fold =
                StaticFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_reads!(fold, naive, rng);
        },
    );
}

#[test]
fn point_folds_keep_order_and_direction() {
    each_case(
        3,
        |directed| Trace { directed },
        trail,
        |mut naive, rng| {
            let mut fold =
                PointFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_point_ops!(fold, naive, rng, trail);
            check_search!(fold, naive, rng);
        },
    );
}

#[test]
fn commutative_point_folds_match() {
    each_case(
        4,
        |directed| Slope { directed },
        number,
        |mut naive, rng| {
            let mut fold =
                PointFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_point_ops!(fold, naive, rng, number);
        },
    );
    each_case(
        5,
        |_| Max::new(),
        |rng| -1 - number(rng).abs(),
        |mut naive, rng| {
            let mut fold =
                PointFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_point_ops!(fold, naive, rng, number);
            let (a, b, limit) =
                (rng.below(naive.model.len()), rng.below(naive.model.len()), number(rng));
            let first = naive
                .path(a, b)
                .and_then(|sites| sites.into_iter().find(|site| naive.values[site.0] > limit));
            assert_eq!(fold.search(a, b, |&highest| highest <= limit), first.map(|site| site.2));
        },
    );
}

#[test]
fn group_folds_match() {
    each_case(
        6,
        |directed| Slope { directed },
        number,
        |mut naive, rng| {
            let mut fold =
                GroupFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_point_ops!(fold, naive, rng, number);
        },
    );
    let wide = |rng: &mut Rng| (rng.next() as i64, rng.next() as u8);
    each_case(
        7,
        |_| (Sum::new(), Xor::new()),
        wide,
        |mut naive, rng| {
            let mut fold =
                GroupFold::new(naive.layout.clone(), naive.monoid, naive.values.clone()).unwrap();
            check_point_ops!(fold, naive, rng, wide);
        },
    );
}

fn check_lazy<M: Monoid<Value: PartialEq + Debug> + Copy, A: Action<M> + Copy>(
    naive: &mut Naive<M>,
    rng: &mut Rng,
    action: A,
    value: impl Fn(&mut Rng) -> M::Value + Copy,
    update: impl Fn(&mut Rng) -> A::Update + Copy,
) -> LazyFold<M, A> {
    let mut fold =
        LazyFold::new(naive.layout.clone(), naive.monoid, action, naive.values.clone()).unwrap();
    // Paths come first, so that a deferred subtree index is built over pending updates.
    for kinds in [&[0, 1, 3, 5][..], &[0, 1, 1, 2, 2, 3, 5, 5, 6, 6]] {
        check_ops!(
            fold, naive, |naive: &Naive<_>| naive.op(rng, kinds, value, update), |update, value| action.apply(update, value, 1),
            Op::UpdatePath(from, to, update) => fold.update_path(from, to, update).unwrap(),
            Op::UpdateSubtree(vertex, update) => fold.update_subtree(vertex, update)
        );
    }
    check_reads!(fold, naive, rng);
    fold
}

#[test]
fn lazy_folds_keep_order_direction_and_time() {
    each_case(
        8,
        |directed| Trace { directed },
        trail,
        |mut naive, rng| {
            let fold = check_lazy(&mut naive, rng, Scramble, trail, |rng| {
                (rng.next() as u32 | 1, rng.next() as u32)
            });
            check_search!(fold, naive, rng);
        },
    );
}

#[test]
fn lazy_folds_match_with_the_stock_actions() {
    let triple = |rng: &mut Rng| [number(rng); 3].into();
    let change = |rng: &mut Rng| [Change::Add, Change::Assign][rng.below(2)](rng.signed(3));
    each_case(
        9,
        |_| (Sum::<i64>::new(), Min::new(), Max::new()),
        triple,
        |mut naive, rng| {
            check_lazy(&mut naive, rng, AddOrAssign, triple, change);
        },
    );
    let run = |rng: &mut Rng| Run::from(number(rng));
    each_case(
        10,
        |_| BestRun::new(),
        run,
        |mut naive, rng| {
            check_lazy(&mut naive, rng, Assign, run, |rng| Some(rng.signed(3)));
        },
    );
    let placed = |rng: &mut Rng| (rng.signed(3), rng.below(1000));
    each_case(
        11,
        |_| MinAt::new(),
        placed,
        |mut naive, rng| {
            check_lazy(&mut naive, rng, Add, placed, |rng| rng.signed(2));
        },
    );
}

#[test]
fn a_missing_path_stops_a_batch_and_changes_nothing() {
    let hld = Hld::new(&Forest::from_edges(4, [(0, 1), (2, 3)]).unwrap());
    let mut sums = LazyFold::new(hld.on_vertices(), Sum::new(), Add, [1; 4]).unwrap();
    assert_eq!(sums.update_path(1, 3, 5), Err(Error::NoPath { from: 1, to: 3 }));
    let ops =
        [Op::Combine(1, 2), Op::Path(0, 1), Op::Path(0, 2), Op::UpdatePath(3, 0, 5), Op::Set(0, 9)];
    let mut answers = Vec::new();
    assert_eq!(sums.batch(ops, |sum| answers.push(sum)), Err(Error::NoPath { from: 3, to: 0 }));
    assert_eq!(answers, [Some(4), None]);
    assert_eq!([0, 1, 2, 3].map(|vertex| sums.get(vertex)), [1, 3, 1, 1]);
}

#[test]
fn the_values_must_number_one_for_each_site() {
    let hld = Hld::new(&Forest::from_edges(3, [(0, 1), (1, 2)]).unwrap());
    let few = PointFold::new(hld.on_vertices(), Sum::new(), [1, 2]).unwrap_err();
    assert_eq!(few.to_string(), "expected 3 values, found 2");
    let endless = GroupFold::new(hld.on_edges(), Sum::new(), 0u8..).unwrap_err();
    assert_eq!(endless.to_string(), "expected 2 values, found more");
}

#[test]
fn no_vertices_are_ordinary() {
    let (layout, sum) =
        (Hld::new(&Forest::from_edges(0, []).unwrap()).on_edges(), Sum::<i64>::new());
    assert_eq!(StaticFold::new(layout.clone(), sum, []).unwrap().path_batch([]).count(), 0);
    assert_eq!(PointFold::new(layout.clone(), sum, []).unwrap().path_batch([]).count(), 0);
    assert_eq!(GroupFold::new(layout.clone(), sum, []).unwrap().path_batch([]).count(), 0);
    assert_eq!(LazyFold::new(layout, sum, Add, []).unwrap().path_batch([]).count(), 0);
}
