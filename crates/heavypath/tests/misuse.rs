//! Vertices out of range, and algebras that panic or break their laws. They may get wrong answers
//! or a panic, but must neither hang nor corrupt memory. Run these under valgrind too.

mod common;

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use common::{Model, Rng, shapes};
use heavypath::algebra::{Action, Group, Monoid};
use heavypath::range::{LazySegmentTree, PrefixSums, RangeMin};
use heavypath::{
    CentroidTree, Clusters, ContourSums, EdgeTree, GroupFold, Hld, LazyFold, LinkCutTree,
    MarkedDistances, NearestMarked, Objective, Op, PointFold, StaticFold, TopTree,
};

const LARGE: usize = 1100;

/// Values live on the heap, so that a double drop or a stale read shows.
type Value = Box<u64>;

/// Answers at random, and panics once its fuse has burnt down.
#[derive(Clone)]
struct Lawless {
    rng: Rc<RefCell<Rng>>,
    fuse: Rc<Cell<usize>>,
}

impl Lawless {
    fn any(&self, seen: u64) -> Value {
        if self.fuse.replace(self.fuse.get().wrapping_sub(1)) == 0 {
            resume_unwind(Box::new("the fuse has burnt down"));
        }
        Box::new(self.rng.borrow_mut().next() ^ seen)
    }
}

impl Monoid for Lawless {
    type Value = Value;

    fn identity(&self) -> Value {
        self.any(0)
    }

    fn combine(&self, first: &Value, second: &Value) -> Value {
        self.any(**first ^ **second)
    }
}

impl Group for Lawless {
    fn inverse(&self, value: &Value) -> Value {
        self.any(**value)
    }
}

impl Action<Self> for Lawless {
    type Update = Value;

    fn identity(&self) -> Value {
        self.any(0)
    }

    fn compose(&self, first: &Value, second: &Value) -> Value {
        self.combine(first, second)
    }

    fn apply(&self, update: &Value, fold: &Value, _: usize) -> Value {
        self.combine(update, fold)
    }
}

impl Clusters for Lawless {
    type Vertex = Value;
    type Edge = Value;
    type Point = Value;
    type Path = Value;

    fn empty(&self) -> Value {
        self.any(0)
    }

    fn rake(&self, first: &Value, second: &Value) -> Value {
        self.combine(first, second)
    }

    fn unrake(&self, whole: &Value, part: &Value) -> Option<Value> {
        Some(self.combine(whole, part)).filter(|value| value.is_multiple_of(2))
    }

    fn vertex(&self, vertex: &Value, side: &Value) -> Value {
        self.combine(vertex, side)
    }

    fn edge(&self, edge: &Value) -> Value {
        self.inverse(edge)
    }

    fn compress(&self, upper: &Value, lower: &Value) -> Value {
        self.combine(upper, lower)
    }

    fn close(&self, path: &Value) -> Value {
        self.inverse(path)
    }
}

/// A call on a structure, with two vertices.
type Call = Box<dyn FnMut(usize, usize)>;

fn values(len: usize) -> Vec<Value> {
    vec![Box::new(1); len]
}

fn toss(value: &u64) -> bool {
    !value.is_multiple_of(4)
}

/// Builds each structure, and returns a call that goes through its reads and writes.
const STRUCTURES: [fn(&Model, Lawless) -> Call; 8] = [
    |model, algebra| {
        let fold =
            StaticFold::new(Hld::new(&model.forest()).on_vertices(), algebra, values(model.len()))
                .unwrap();
        Box::new(move |a, b| {
            _ = (fold.path_batch([(a, b)]).count(), fold.subtree(a), fold.search(a, b, |v| toss(v)))
        })
    },
    |model, algebra| {
        let layout = Hld::new(&model.forest()).on_vertices().for_subtrees();
        let mut fold = PointFold::new(layout, algebra, values(model.len())).unwrap();
        Box::new(move |a, b| {
            fold.batch([Op::Combine(a, Box::new(2)), Op::Path(a, b), Op::Subtree(b)], drop);
            fold.search(a, b, |v| toss(v));
        })
    },
    |model, algebra| {
        let layout = Hld::new(&model.forest()).on_vertices().for_paths();
        let mut fold = GroupFold::new(layout, algebra, values(model.len())).unwrap();
        Box::new(move |a, b| {
            fold.batch([Op::Set(a, Box::new(2)), Op::Path(a, b), Op::Subtree(b)], drop)
        })
    },
    |model, algebra| {
        let layout = Hld::new(&model.forest()).on_vertices();
        let mut fold =
            LazyFold::new(layout, algebra.clone(), algebra, values(model.len())).unwrap();
        Box::new(move |a, b| {
            let ops = [
                Op::UpdateSubtree(a, Box::new(2)),
                Op::Subtree(b),
                Op::UpdatePath(a, b, Box::new(3)),
            ];
            _ = (fold.batch(ops, drop), fold.path(b, a), fold.search(a, b, |v| toss(v)));
        })
    },
    |model, algebra| {
        let hld = Hld::new(&model.forest());
        let mut tree =
            TopTree::new(&hld, algebra, values(model.len()), values(model.edges.len())).unwrap();
        Box::new(move |a, b| {
            tree.set_vertex(a, Box::new(2));
            _ = (tree.rooted_at(b), tree.subtree_under(a, b));
        })
    },
    |model, algebra| {
        let mut tree = LinkCutTree::with_action(
            &model.forest(),
            algebra.clone(),
            algebra,
            values(model.len()),
        )
        .unwrap();
        Box::new(move |a, b| {
            _ = (tree.parent(a).map(|parent| tree.cut(a, parent)), tree.link(a, b));
            _ = (tree.update_path(a, b, Box::new(2)), tree.path(b, a));
        })
    },
    |model, algebra| {
        let contours = CentroidTree::new(&Hld::new(&model.forest())).by_hops();
        let mut sums = ContourSums::new(contours, algebra, values(model.len())).unwrap();
        Box::new(move |a, b| {
            sums.set(a, Box::new(2));
            sums.fold(b, ..a);
        })
    },
    |model, algebra| {
        let mut sums = PrefixSums::new(algebra.clone(), values(model.len()));
        let mut tree = LazySegmentTree::new(algebra.clone(), algebra, values(model.len()));
        Box::new(move |a, b| {
            sums.set(a, sums.get(b));
            tree.update(a.min(b)..=a.max(b), Box::new(2));
            _ = (tree.fold(..b), tree.search(a.., |v| toss(v)));
        })
    },
];

fn panics(call: impl FnOnce()) -> bool {
    catch_unwind(AssertUnwindSafe(call)).is_err()
}

/// The last has enough vertices for the LCA table over blocks, and long chains.
fn trees(rng: &mut Rng) -> Vec<Model> {
    let mut all = shapes(90, rng);
    all.push(shapes(LARGE, rng).swap_remove(7));
    all.iter().map(|shape| Model::scrambled(shape, rng)).collect()
}

#[test]
fn a_lawless_algebra_panics_only_when_it_chooses_to() {
    let mut rng = Rng(1);
    for (model, build) in
        trees(&mut rng).iter().flat_map(|model| STRUCTURES.map(|build| (model, build)))
    {
        let algebra = Lawless { rng: Rc::new(Rng(2).into()), fuse: Rc::new(rng.below(300).into()) };
        let burnt = || algebra.fuse.replace(usize::MAX / 2) == usize::MAX;
        assert_eq!(panics(|| drop(build(model, algebra.clone()))), burnt());
        let mut call = build(model, algebra.clone());
        for _ in 0..20 {
            call(rng.below(model.len()), rng.below(model.len()));
        }
        algebra.fuse.set(rng.below(30));
        assert_eq!(panics(|| call(rng.below(model.len()), rng.below(model.len()))), burnt());
        // A call that was cut short may leave any answers behind, and a later one may panic.
        for _ in 0..10 {
            panics(|| call(rng.below(model.len()), rng.below(model.len())));
        }
    }
}

#[test]
fn a_vertex_out_of_range_always_panics() {
    let model = &trees(&mut Rng(3)).pop().unwrap();
    let algebra = Lawless { rng: Rc::new(Rng(4).into()), fuse: Rc::new(Cell::new(usize::MAX / 2)) };
    let mut calls = Vec::from(STRUCTURES.map(|build| build(model, algebra.clone())));
    let (hld, lengths) = (Hld::new(&model.forest()), || vec![1; LARGE - 1]);
    let weighted = model.edges.iter().map(|&(a, b)| (a, b, a));
    let edges = EdgeTree::from_edges(LARGE, Objective::Widest, weighted).unwrap();
    let nearest = NearestMarked::new(&CentroidTree::new(&hld), lengths()).unwrap();
    let (farthest, minima) =
        (MarkedDistances::new(&hld, lengths()).unwrap(), RangeMin::new(0..LARGE));
    let on_hld: [fn(&Hld, usize, usize); 5] = [
        |hld, a, b| _ = hld.lca(a, b),
        |hld, a, b| _ = hld.lca_batch([(a, b)]).count(),
        |hld, a, b| _ = hld.hops_batch([(a, b)]).next(),
        |hld, a, b| _ = hld.kth_batch([(a, b, 1)]).next(),
        |hld, a, b| _ = hld.compress([a, b]),
    ];
    calls.extend(on_hld.map(|call| {
        let hld = hld.clone();
        Box::new(move |a, b| call(&hld, a, b)) as Call
    }));
    calls.push(Box::new(move |a, b| _ = edges.bottleneck_batch([(a, b)]).next()));
    calls.push(Box::new(move |a, b| _ = nearest.nearest_batch([a, b]).count()));
    calls.push(Box::new(move |a, b| _ = (farthest.farthest(a), farthest.nearest(b))));
    calls.push(Box::new(move |a, b| _ = minima.min(a.min(b)..=a.max(b))));
    for (index, call) in calls.iter_mut().enumerate() {
        assert!(!panics(|| call(0, LARGE - 1)), "call {index}");
        // The second would be vertex 0 if it were cut to 32 bits.
        for bad in [LARGE, usize::MAX / 2 + 1, usize::MAX] {
            assert!(panics(|| call(bad, 0)) && panics(|| call(0, bad)), "call {index}, {bad}");
        }
    }
}
