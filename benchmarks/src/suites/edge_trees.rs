//! Building edge trees, asking them, and deleting their edges.

use heavypath::{DeletableEdgeTree, Deletion, EdgeTree, Objective};

use crate::measure::{Table, mix, race, time};
use crate::trees::{Rng, Shape};

type Edges = Vec<(usize, usize, f64)>;

const QUERIES: usize = 1_000_000;

fn weight(rng: &mut Rng) -> f64 {
    rng.below(1 << 53) as f64 / (1u64 << 53) as f64
}

fn weighted(ends: Vec<(usize, usize)>, rng: &mut Rng) -> Edges {
    ends.into_iter().map(|(a, b)| (a, b, weight(rng))).collect()
}

fn random_tree(len: usize, rng: &mut Rng) -> Edges {
    weighted(Shape::Random.edges(len, rng), rng)
}

/// Rows of 1,000 vertices, each joined to its four neighbours.
fn grid(len: usize, rng: &mut Rng) -> Edges {
    let across = (1..len).filter(|vertex| vertex % 1000 != 0).map(|vertex| (vertex - 1, vertex));
    weighted(across.chain((1000..len).map(|vertex| (vertex - 1000, vertex))).collect(), rng)
}

fn widest(len: usize, edges: &Edges) -> EdgeTree<f64> {
    EdgeTree::from_edges(len, Objective::Widest, edges.iter().copied()).unwrap()
}

/// The time to build with random `f64` weights, and the size of the result.
pub fn build() -> Table {
    let mut table = Table::new(&["Graph", "Build, ms", "Bytes a vertex"]);
    for millions in [1, 10] {
        let len = millions * 1_000_000;
        for (name, make) in [("random tree", random_tree as fn(_, &mut _) -> _), ("grid", grid)] {
            let (edges, mut bytes) = (make(len, &mut Rng::new(1)), 0);
            let [seconds] = race([&mut || {
                let tree = widest(len, &edges);
                bytes = tree.memory_usage();
                assert_eq!(tree.tree_count(), 1);
            }]);
            table.row(format!("{name}, {millions}M"), &[seconds * 1e3, bytes as f64 / len as f64]);
        }
    }
    table
}

/// Queries on a grid of a million vertices. The two types check each other.
pub fn queries() -> Table {
    let mut table = Table::new(&[
        "Query",
        "Single, ns",
        "Batch, ns",
        "Deletable, single, ns",
        "Deletable, batch, ns",
    ]);
    let (len, mut rng) = (1_000_000, Rng::new(1));
    let fixed = widest(len, &grid(len, &mut rng));
    let deletable = DeletableEdgeTree::new(&fixed);
    let pairs = rng.pairs(len, QUERIES);
    let limits: Vec<_> = pairs.iter().map(|pair| (pair.0, weight(&mut rng))).collect();
    let (pairs, limits) = (|| pairs.iter().copied(), || limits.iter().copied());
    let bits = |weight: Option<f64>| weight.map_or(0, f64::to_bits);
    let seconds = race([
        &mut || pairs().map(|(a, b)| fixed.bottleneck(a, b)).map(bits).fold(0, mix),
        &mut || fixed.bottleneck_batch(pairs()).map(bits).fold(0, mix),
        &mut || pairs().map(|(a, b)| deletable.bottleneck(a, b)).map(bits).fold(0, mix),
        &mut || deletable.bottleneck_batch(pairs()).map(bits).fold(0, mix),
    ]);
    table.row("bottleneck", &seconds.map(|seconds| seconds * 1e9 / QUERIES as f64));
    let seconds = race([
        &mut || limits().map(|(v, limit)| fixed.reach(v, limit) as u64).fold(0, mix),
        &mut || fixed.reach_batch(limits()).map(|count| count as u64).fold(0, mix),
        &mut || limits().map(|(v, limit)| deletable.reach(v, limit) as u64).fold(0, mix),
        &mut || deletable.reach_batch(limits()).map(|count| count as u64).fold(0, mix),
    ]);
    table.row("reach", &seconds.map(|seconds| seconds * 1e9 / QUERIES as f64));
    table
}

/// The time to delete every edge of a graph of 100,000 vertices, in random order.
pub fn deletions() -> Table {
    const LEN: usize = 100_000;
    let mut rng = Rng::new(1);
    let path: Edges = (1..LEN).map(|vertex| (vertex - 1, vertex, vertex as f64)).collect();
    let leaves = (2..LEN).map(|leaf| (leaf % 2, leaf, leaf as f64));
    let stars: Edges = [(0, 1, LEN as f64)].into_iter().chain(leaves).collect();
    let graphs = [
        ("random tree", random_tree(LEN, &mut rng)),
        ("path with rising weights", path),
        ("two interleaved stars", stars),
        ("grid, with spare edges", grid(LEN, &mut rng)),
    ];
    let mut table = Table::new(&["Graph", "All edges, ms", "Mean, µs", "Slowest, ms"]);
    for (name, edges) in graphs {
        let mut order: Vec<_> = (0..edges.len()).collect();
        rng.shuffle(&mut order);
        let mut tree = DeletableEdgeTree::new(&widest(LEN, &edges));
        let (mut total, mut slowest, mut splits) = (0.0, 0.0f64, 0);
        let mut left = order.len();
        for part in order.chunks(order.len() / 4) {
            for &edge in part {
                let (deletion, seconds) = time(|| tree.delete(edge).unwrap());
                (total, slowest) = (total + seconds, slowest.max(seconds));
                splits += usize::from(deletion == Deletion::Split);
            }
            left -= part.len();
            let rest = order[order.len() - left..].iter().map(|&edge| edges[edge]).collect();
            let rebuilt = widest(LEN, &rest);
            for &(a, b, weight) in edges.iter().step_by(7) {
                assert_eq!(tree.bottleneck(a, b), rebuilt.bottleneck(a, b));
                assert_eq!(tree.reach(a, weight), rebuilt.reach(a, weight));
            }
        }
        assert_eq!(splits, LEN - 1);
        table.row(name, &[total * 1e3, total * 1e6 / edges.len() as f64, slowest * 1e3]);
    }
    table
}
