//! Lowest common ancestors: beside vers-vecs, on two threads, and as the tree grows.

use std::hint::black_box;

use heavypath::algebra::{Max, Sum};
use heavypath::{Forest, GroupFold, Hld, PointFold, in_parallel};
use vers_vecs::FastRmq;

use crate::measure::{Table, mix, race, time};
use crate::trees::{Rng, Shape};

const VERTICES: usize = 1_000_000;
const QUERIES: usize = 1_000_000;

fn nanoseconds(seconds: f64) -> f64 {
    seconds * 1e9 / QUERIES as f64
}

/// The peer finds the range minimum of the parent's position over a preorder.
pub fn lca() -> Table {
    let mut table = Table::new(&[
        "Tree",
        "vers-vecs, ns",
        "Single, ns",
        "Batch, ns",
        "Single, gain",
        "Batch, gain",
    ]);
    for shape in [Shape::Random, Shape::Path, Shape::Caterpillar, Shape::Binary, Shape::Worst] {
        let mut rng = Rng::new(1);
        let (hld, pairs) =
            (Hld::new(&shape.forest(VERTICES, &mut rng)), rng.pairs(VERTICES, QUERIES));
        let positions: Vec<u32> = (0..VERTICES).map(|vertex| hld.position(vertex) as u32).collect();
        let parent = |position| hld.parent(hld.vertex_at(position)).unwrap_or(0);
        let keys = (0..VERTICES)
            .map(parent)
            .map(|parent| u64::from(positions[parent]) << 32 | parent as u64);
        let minima = FastRmq::from_vec(keys.collect());
        let theirs = |&(a, b): &(usize, usize)| {
            let (left, right) = (positions[a].min(positions[b]), positions[a].max(positions[b]));
            if a == b {
                a as u64
            } else {
                minima[minima.range_min(left as usize + 1, right as usize)] & 0xffff_ffff
            }
        };
        let [peer, single, batch] = race([
            &mut || pairs.iter().map(theirs).fold(0, mix),
            &mut || pairs.iter().map(|&(a, b)| hld.lca(a, b).unwrap() as u64).fold(0, mix),
            &mut || {
                hld.lca_batch(pairs.iter().copied()).map(|lca| lca.unwrap() as u64).fold(0, mix)
            },
        ])
        .map(nanoseconds);
        table.row(shape.name(), &[peer, single, batch, peer / single, peer / batch]);
    }
    table
}

/// Read-only batches on a random tree, on one thread and on two.
pub fn threads() -> Table {
    let mut rng = Rng::new(2);
    let (hld, pairs) =
        (Hld::new(&Shape::Random.forest(VERTICES, &mut rng)), rng.pairs(VERTICES, 4 * QUERIES));
    let values: Vec<usize> = (0..VERTICES).map(|_| rng.below(1 << 30)).collect();
    let sums = GroupFold::new(hld.on_vertices(), Sum::new(), values.clone()).unwrap();
    let maxima = PointFold::new(hld.on_vertices(), Max::new(), values.clone()).unwrap();

    let mut table = Table::new(&["Batch", "One thread, ns", "Two threads, ns", "Gain"]);
    let pools =
        [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let mut row = |name: &str, batch: &(dyn Fn(&mut [Option<usize>]) + Sync)| {
        let [mut first, mut second] = [(); 2].map(|()| vec![None; pairs.len()]);
        // Two cores are seldom both undisturbed, so this takes more rounds than other suites.
        let [one, two] = (0..8).fold([f64::INFINITY; 2], |[one, two], _| {
            let times = race([&mut || pools[0].install(|| batch(&mut first)), &mut || {
                pools[1].install(|| batch(&mut second))
            }]);
            [one.min(times[0]), two.min(times[1])]
        });
        assert!(first == second, "the threads disagree");
        table.row(name, &[nanoseconds(one) / 4.0, nanoseconds(two) / 4.0, one / two]);
    };
    row("two array reads, for comparison", &|answers| {
        let read = |&(a, b): &(usize, usize)| Some(values[a] ^ values[b]);
        in_parallel(&pairs, answers, |part| part.iter().map(read))
    });
    row("LCA", &|answers| in_parallel(&pairs, answers, |part| hld.lca_batch(part.iter().copied())));
    row("path sum", &|answers| {
        in_parallel(&pairs, answers, |part| sums.path_batch(part.iter().copied()))
    });
    row("path maximum", &|answers| {
        in_parallel(&pairs, answers, |part| maxima.path_batch(part.iter().copied()))
    });
    table
}

/// The nanoseconds of one read that waits for the one before, in a table of `len` 8-byte cells.
fn memory_read(len: usize, rng: &mut Rng) -> f64 {
    // Swapping each cell with an earlier one makes a single cycle.
    let mut next: Vec<usize> = (0..len).collect();
    for cell in 1..len {
        next.swap(cell, rng.below(cell));
    }
    nanoseconds(time(|| (0..QUERIES).fold(0, |cell, _| black_box(next[cell]))).1)
}

/// Random trees with shuffled labels, from edges.
pub fn scale() -> Table {
    let mut table = Table::new(&[
        "Vertices",
        "Memory read, ns",
        "Build, ns a vertex",
        "Bytes a vertex",
        "LCA, ns",
        "LCA in a batch",
        "Path sum in a batch",
        "Path maximum in a batch",
    ]);
    for (name, len) in [
        ("100,000", 100_000),
        ("1 million", 1_000_000),
        ("10 million", 10_000_000),
        ("100 million", 100_000_000),
    ] {
        let mut rng = Rng::new(3);
        let (read, pairs) = (memory_read(len, &mut rng), rng.pairs(len, QUERIES));
        let edges = Shape::Random.edges(len, &mut rng);
        let (hld, build) = time(|| {
            let hld = Hld::new(&Forest::from_edges(len, edges).unwrap());
            // These calls build the tables that wait for their first use.
            black_box((hld.kth(0, 1, 1), hld.parent_edge(1)));
            hld
        });
        let [single, batch] = race([
            &mut || pairs.iter().map(|&(a, b)| hld.lca(a, b).unwrap() as u64).fold(0, mix),
            &mut || {
                hld.lca_batch(pairs.iter().copied()).map(|lca| lca.unwrap() as u64).fold(0, mix)
            },
        ]);

        // With each vertex's depth as its value, the decomposition alone can check both folds.
        let depths = || (0..len).map(|vertex| hld.depth(vertex) as u64);
        let expected = |fold: &dyn Fn(u64, u64, u64) -> u64| {
            let depth = |vertex| hld.depth(vertex) as u64;
            pairs
                .iter()
                .map(|&(a, b)| fold(depth(a), depth(b), depth(hld.lca(a, b).unwrap())))
                .fold(0, mix)
        };
        let up_to = |depth: u64| depth * (depth + 1) / 2;
        let sums = GroupFold::new(hld.on_vertices().for_paths(), Sum::new(), depths()).unwrap();
        let total = expected(&|a, b, top| up_to(a) + up_to(b) - 2 * up_to(top) + top);
        let [sum, _] = race([
            &mut || sums.path_batch(pairs.iter().copied()).flatten().fold(0, mix),
            &mut || total,
        ]);
        drop(sums);
        let maxima = PointFold::new(hld.on_vertices().for_paths(), Max::new(), depths()).unwrap();
        let deepest = expected(&|a, b, _| a.max(b));
        let [max, _] = race([
            &mut || maxima.path_batch(pairs.iter().copied()).flatten().fold(0, mix),
            &mut || deepest,
        ]);

        let [single, batch, sum, max] = [single, batch, sum, max].map(nanoseconds);
        let bytes = hld.memory_usage() as f64 / len as f64;
        table.row(name, &[read, build * 1e9 / len as f64, bytes, single, batch, sum, max]);
    }
    table
}
