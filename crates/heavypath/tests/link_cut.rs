//! The link-cut tree, held to an array of parents.

mod common;

use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use common::trace::{Scramble, Trace};
use common::{Model, Rng, models, shapes};
use heavypath::LinkCutOp::{self, *};
use heavypath::algebra::{Action, Add, Monoid, Sum, commutative_monoid};
use heavypath::{Error, Forest, LinkCutTree};

/// Only the parents of `shape` are kept up.
struct Naive<M: Monoid, A> {
    shape: Model,
    monoid: M,
    action: A,
    values: Vec<M::Value>,
}

impl<M: Monoid, A: Action<M>> Naive<M, A> {
    fn reroot(&mut self, vertex: usize) {
        for step in self.shape.ancestors(vertex).windows(2) {
            self.shape.parents[step[1]] = Some(step[0]);
        }
        self.shape.parents[vertex] = None;
    }

    fn run(
        &mut self,
        op: LinkCutOp<M::Value, A::Update>,
        answers: &mut Vec<Option<M::Value>>,
    ) -> Result<(), Error> {
        match op {
            Link(a, b) if self.shape.path(a, b).is_some() => {
                return Err(Error::AlreadyConnected { ends: (a, b) });
            }
            Link(child, parent) => {
                self.reroot(child);
                self.shape.parents[child] = Some(parent);
            }
            Cut(a, b) if self.shape.parents[a] == Some(b) => self.shape.parents[a] = None,
            Cut(a, b) if self.shape.parents[b] == Some(a) => self.shape.parents[b] = None,
            Cut(a, b) => return Err(Error::NoEdge { ends: (a, b) }),
            Reroot(vertex) => self.reroot(vertex),
            Get(vertex) => answers.push(Some(self.values[vertex].clone())),
            Path(from, to) => answers.push(self.shape.path(from, to).map(|path| {
                let values = path.iter().map(|&vertex| &self.values[vertex]);
                values.fold(self.monoid.identity(), |fold, value| self.monoid.combine(&fold, value))
            })),
            Set(vertex, value) => self.values[vertex] = value,
            Combine(v, value) => self.values[v] = self.monoid.combine(&self.values[v], &value),
            UpdatePath(from, to, update) => {
                for vertex in self.shape.path(from, to).ok_or(Error::NoPath { from, to })? {
                    self.values[vertex] = self.action.apply(&update, &self.values[vertex], 1);
                }
            }
            _ => unreachable!(),
        }
        Ok(())
    }
}

/// Runs random operations, many of which fail, in batches of many lengths. A batch calls the
/// single methods, so this covers both. Only a monoid that `combines` gets that operation.
fn check<M, A>(
    monoid: M,
    action: A,
    value: fn(&mut Rng) -> M::Value,
    update: fn(&mut Rng) -> A::Update,
    combines: bool,
) where
    M: Monoid<Value: PartialEq + Debug> + Copy,
    A: Action<M> + Copy,
{
    let rng = &mut Rng(1);
    for shape in models(1).into_iter().filter(|model| (1..=300).contains(&model.len())) {
        let values: Vec<_> = (0..shape.len()).map(|_| value(rng)).collect();
        let mut tree =
            LinkCutTree::with_action(&shape.forest(), monoid, action, values.clone()).unwrap();
        let mut naive = Naive { shape, monoid, action, values };
        for round in 0..40 + naive.values.len() / 2 {
            if round % 30 == 29 {
                naive.values.push(value(rng));
                naive.shape.parents.push(None);
                let added = tree.add_vertex(naive.values[tree.len()].clone());
                assert_eq!(added, Ok(naive.values.len() - 1));
            }
            let (len, mut ops, mut expected, mut outcome) = (tree.len(), vec![], vec![], Ok(()));
            for _ in 0..[1, 3, 70][round % 3] {
                let (a, b) = (rng.below(len), rng.below(len));
                let op = match (rng.below(14), naive.shape.parents[a]) {
                    (0, Some(parent)) if b % 2 == 0 => Cut(a, parent),
                    (0, Some(parent)) => Cut(parent, a),
                    (1, _) => Reroot(a),
                    (2, _) => Get(a),
                    (3, _) => Set(a, value(rng)),
                    (4, _) if combines => Combine(a, value(rng)),
                    (5 | 6, _) if round % 3 < 2 || naive.shape.lca(a, b).is_some() => {
                        UpdatePath(a, b, update(rng))
                    }
                    (7, _) if round % 3 < 2 => Cut(a, b),
                    (8.., _) if b % 3 > 0 && naive.shape.lca(a, b).is_none() => Link(a, b),
                    (8, _) if round % 3 < 2 => Link(a, b),
                    _ => Path(a, b),
                };
                outcome = outcome.and_then(|()| naive.run(op.clone(), &mut expected));
                ops.push(op);
            }
            let mut answers = Vec::new();
            assert_eq!(tree.batch(ops, |answer| answers.push(answer)), outcome);
            assert_eq!(answers, expected);

            let (a, b) = (rng.below(len), rng.below(len));
            assert_eq!(tree.parent(a), naive.shape.parents[a]);
            assert_eq!(tree.lca(a, b), naive.shape.lca(a, b));
            assert_eq!(Some(tree.root(b)), naive.shape.ancestors(b).pop());
            assert_eq!(tree.connected(b, a), naive.shape.lca(a, b).is_some());
        }
        for vertex in 0..tree.len() {
            assert_eq!(tree.parent(vertex), naive.shape.parents[vertex]);
            assert_eq!(tree.get(vertex), naive.values[vertex]);
        }
    }
}

fn trail(rng: &mut Rng) -> Vec<(u32, bool)> {
    vec![(rng.next() as u32, false)]
}

#[test]
fn paths_keep_their_order() {
    check(Trace { directed: false }, (), trail, |_| (), true);
}

#[test]
fn updates_keep_their_order() {
    let update = |rng: &mut Rng| (rng.next() as u32 | 1, rng.next() as u32);
    check(Trace { directed: false }, Scramble, trail, update, false);
}

#[test]
fn commutative_sums_take_additions() {
    check(Sum::new(), Add, |rng| rng.signed(1000), |rng| rng.signed(1000), true);
}

#[test]
fn commutative_sums_need_no_action() {
    check(Sum::new(), (), |rng| rng.signed(1000), |_| (), true);
}

#[test]
fn the_work_is_logarithmic_on_every_shape_and_in_any_order() {
    const LEN: usize = 1 << 13;
    let rng = &mut Rng(2);
    for shape in shapes(LEN, rng) {
        let steps = Cell::new(0);
        let counted = commutative_monoid((), |(): &(), (): &()| steps.set(steps.get() + 1));
        let forest = Forest::from_parents(shape.iter().copied()).unwrap();
        let mut tree = LinkCutTree::new(&forest, counted, [(); LEN]).unwrap();
        let orders: [fn(usize) -> usize; 3] =
            [|k| k, |k| LEN - 1 - k, |k| k.reverse_bits() >> (usize::BITS - 13)];
        for order in orders {
            steps.set(0);
            for vertex in (0..LEN).map(order) {
                tree.path(vertex, LEN - 1 - vertex);
                if let Some(parent) = shape[vertex] {
                    tree.cut(vertex, parent).unwrap();
                    tree.link(parent, vertex).unwrap();
                }
            }
            assert!(steps.get() <= 3 * LEN * 6 * 13, "{} steps a vertex", steps.get() / LEN);
        }
    }
}

#[test]
fn depth_needs_no_stack() {
    const LEN: usize = 300_000;
    let path = Forest::from_parents((0..LEN).map(|vertex| vertex.checked_sub(1))).unwrap();
    let mut tree = LinkCutTree::with_action(&path, Sum::new(), Add, vec![0i64; LEN]).unwrap();
    tree.update_path(LEN - 1, 0, 2).unwrap();
    tree.reroot(LEN - 1);
    assert_eq!((tree.path(1, LEN - 1), tree.parent(0)), (Some(2 * LEN as i64 - 2), Some(1)));
}

#[test]
fn only_an_action_takes_memory_for_updates() {
    let forest = Forest::from_edges(99, []).unwrap();
    let plain = LinkCutTree::new(&forest, Sum::new(), [0i64; 99]).unwrap();
    assert_eq!(plain.memory_usage(), 100 * 32);
    let short = LinkCutTree::new(&forest, Sum::new(), [0i64; 98]);
    assert_eq!(short.err(), Some(Error::WrongCount { expected: 99, found: 98 }));
}

#[test]
fn a_panic_in_the_algebra_is_not_followed_by_wrong_answers() {
    let fragile = commutative_monoid(0u8, |a: &u8, b: &u8| a.checked_add(*b).unwrap());
    let forest = Forest::from_edges(3, [(0, 1), (1, 2)]).unwrap();
    let mut tree = LinkCutTree::new(&forest, fragile, [100; 3]).unwrap();
    // A vertex out of range is found before anything changes.
    assert!(catch_unwind(AssertUnwindSafe(|| tree.path(0, 3))).is_err());
    assert_eq!(tree.path(0, 1), Some(200));
    assert!(catch_unwind(AssertUnwindSafe(|| tree.path(0, 2))).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| tree.get(0))).is_err());
}
