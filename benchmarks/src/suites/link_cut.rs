//! The link-cut tree beside the crate lctree, which sums `f64`s and has no updates of values.

use heavypath::LinkCutOp::{self, Cut, Link, Path};
use heavypath::algebra::Sum;
use heavypath::{Forest, LinkCutTree};

use crate::measure::{Table, geometric_mean, mix, race};
use crate::trees::{Rng, Shape};

const VERTICES: usize = 200_000;
const ROUNDS: usize = 30_000;

/// Each round moves a random edge, so that one of its ends hangs from a random vertex, and sums
/// a random path.
fn rounds(
    mut edges: Vec<(usize, usize)>,
    mut tree: LinkCutTree<Sum<f64>>,
    rng: &mut Rng,
) -> Vec<LinkCutOp<f64>> {
    let round = |_| {
        let (edge, target) = (&mut edges[rng.below(VERTICES - 1)], rng.below(VERTICES));
        let (a, b) = *edge;
        tree.cut(a, b).unwrap();
        *edge = (if tree.connected(a, target) { b } else { a }, target);
        tree.link(edge.0, target).unwrap();
        [Cut(a, b), Link(edge.0, target), Path(rng.below(VERTICES), rng.below(VERTICES))]
    };
    (0..ROUNDS).flat_map(round).collect()
}

/// Cuts, links and path sums in equal parts. Each run starts from a tree that was loaded
/// beforehand.
pub fn relinks() -> Table {
    let mut table = Table::new(&[
        "Tree at the start",
        "lctree, ns",
        "Single, ns",
        "Batch, ns",
        "Single, gain",
        "Batch, gain",
    ]);
    let (mut singles, mut batches) = (Vec::new(), Vec::new());
    for shape in [Shape::Random, Shape::Path, Shape::Star, Shape::Caterpillar, Shape::Binary] {
        let mut rng = Rng::new(1);
        let edges = shape.edges(VERTICES, &mut rng);
        // Whole numbers, so that the order of a sum does not matter.
        let values: Vec<_> = (0..VERTICES).map(|_| rng.below(1 << 30) as f64).collect();
        let forest = Forest::from_edges(VERTICES, edges.iter().copied()).unwrap();
        let ours = || LinkCutTree::new(&forest, Sum::new(), values.iter().copied()).unwrap();
        let theirs = || {
            let mut tree = lctree::LinkCutTree::<lctree::FindSum>::new();
            assert!(tree.extend_forest(&values).into_iter().eq(0..VERTICES));
            assert!(edges.iter().all(|&(parent, child)| tree.link(child, parent)));
            tree
        };
        let ops = rounds(edges.clone(), ours(), &mut rng);
        let mut theirs = [theirs(), theirs(), theirs()];
        let (mut single, mut batch) = ([ours(), ours(), ours()], [ours(), ours(), ours()]);
        let (mut theirs, mut single, mut batch) =
            (theirs.iter_mut(), single.iter_mut(), batch.iter_mut());
        let seconds = race([
            &mut || {
                let tree = theirs.next().unwrap();
                ops.iter().fold(0, |checksum, op| match *op {
                    Cut(a, b) if tree.cut(a, b) => checksum,
                    Link(a, b) if tree.link(a, b) => checksum,
                    Path(a, b) => mix(checksum, tree.path(a, b).sum as u64),
                    _ => panic!("{op:?} failed"),
                })
            },
            &mut || {
                let tree = single.next().unwrap();
                ops.iter().fold(0, |checksum, op| match *op {
                    Cut(a, b) if tree.cut(a, b).is_ok() => checksum,
                    Link(a, b) if tree.link(a, b).is_ok() => checksum,
                    Path(a, b) => mix(checksum, tree.path(a, b).unwrap() as u64),
                    _ => panic!("{op:?} failed"),
                })
            },
            &mut || {
                let (tree, mut checksum) = (batch.next().unwrap(), 0);
                let answer = |sum: Option<f64>| checksum = mix(checksum, sum.unwrap() as u64);
                tree.batch(ops.iter().copied(), answer).unwrap();
                checksum
            },
        ]);
        let [theirs, single, batch] = seconds.map(|seconds| seconds * 1e9 / ops.len() as f64);
        singles.push(theirs / single);
        batches.push(theirs / batch);
        table.row(shape.name(), &[theirs, single, batch, theirs / single, theirs / batch]);
    }
    let means = [f64::NAN, f64::NAN, f64::NAN, geometric_mean(&singles), geometric_mean(&batches)];
    table.row("geometric mean", &means);
    table
}
