//! Seeded trees, and a naive model of them.

#![allow(dead_code)] // Each test crate uses a part.

pub mod trace;

use heavypath::Forest;

/// SplitMix64.
pub struct Rng(pub u64);

impl Rng {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    /// A number in `-size..=size`.
    pub fn signed(&mut self, size: i64) -> i64 {
        self.below(2 * size as usize + 1) as i64 - size
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}

pub type Parents = Vec<Option<usize>>;

/// A forest, answered by walking.
#[derive(Clone, Debug)]
pub struct Model {
    pub parents: Parents,
    /// In the order and direction in which `forest` gives them.
    pub edges: Vec<(usize, usize)>,
    /// The edge above each vertex.
    pub above: Vec<Option<usize>>,
}

impl Model {
    /// Shuffles the labels, the edges and their directions.
    pub fn scrambled(shape: &[Option<usize>], rng: &mut Rng) -> Self {
        let mut labels: Vec<usize> = (0..shape.len()).collect();
        rng.shuffle(&mut labels);
        let (mut parents, mut edges) = (vec![None; shape.len()], Vec::new());
        for (vertex, parent) in shape.iter().enumerate() {
            if let Some(parent) = *parent {
                let (child, parent) = (labels[vertex], labels[parent]);
                parents[child] = Some(parent);
                edges.push(if rng.below(2) == 0 { (child, parent) } else { (parent, child) });
            }
        }
        rng.shuffle(&mut edges);
        let mut above = vec![None; shape.len()];
        for (edge, &(a, b)) in edges.iter().enumerate() {
            above[if parents[a] == Some(b) { a } else { b }] = Some(edge);
        }
        Self { parents, edges, above }
    }

    pub fn len(&self) -> usize {
        self.parents.len()
    }

    pub fn forest(&self) -> Forest {
        let forest = Forest::from_edges(self.len(), self.edges.iter().copied()).unwrap();
        (0..self.len()).filter(|&v| self.parents[v].is_none()).fold(forest, Forest::rooted_at)
    }

    /// `vertex`, its parent, and so on.
    pub fn ancestors(&self, vertex: usize) -> Vec<usize> {
        std::iter::successors(Some(vertex), |&v| self.parents[v]).collect()
    }

    pub fn path(&self, from: usize, to: usize) -> Option<Vec<usize>> {
        let (mut rising, mut falling) = (self.ancestors(from), self.ancestors(to));
        let mut top = None;
        while !rising.is_empty() && rising.last() == falling.last() {
            top = rising.pop();
            falling.pop();
        }
        rising.push(top?);
        rising.extend(falling.iter().rev());
        Some(rising)
    }

    pub fn lca(&self, a: usize, b: usize) -> Option<usize> {
        let path = self.path(a, b)?;
        let top = path.windows(2).find(|step| self.parents[step[0]] != Some(step[1]));
        Some(top.map_or(b, |step| step[0]))
    }

    /// The number of the edge between two neighbours.
    pub fn edge(&self, a: usize, b: usize) -> usize {
        self.above[if self.parents[a] == Some(b) { a } else { b }].unwrap()
    }

    /// The subtree of `vertex`, parents before children.
    pub fn subtree(&self, vertex: usize) -> Vec<usize> {
        let mut children = vec![Vec::new(); self.len()];
        for (child, parent) in self.parents.iter().enumerate() {
            if let Some(parent) = *parent {
                children[parent].push(child);
            }
        }
        let (mut found, mut next) = (vec![vertex], 0);
        while let Some(&vertex) = found.get(next) {
            found.extend(&children[vertex]);
            next += 1;
        }
        found
    }

    /// The distance from `source` to each vertex, by the weights of the edges.
    pub fn distances(&self, source: usize, weights: &[i64]) -> Vec<Option<i64>> {
        let mut neighbours = vec![Vec::new(); self.len()];
        for (&(a, b), &weight) in self.edges.iter().zip(weights) {
            neighbours[a].push((b, weight));
            neighbours[b].push((a, weight));
        }
        let (mut distances, mut open) = (vec![None; self.len()], vec![(source, 0)]);
        while let Some((vertex, distance)) = open.pop() {
            distances[vertex] = Some(distance);
            let new = neighbours[vertex].iter().filter(|next| distances[next.0].is_none());
            open.extend(new.map(|&(next, weight)| (next, distance + weight)));
        }
        distances
    }
}

/// Every forest on up to `max` vertices in which parents come first, and so every shape.
pub fn tiny_shapes(max: usize) -> Vec<Parents> {
    let (mut all, mut next) = (vec![Parents::new()], 0);
    while all[next].len() < max {
        for parent in (0..all[next].len()).map(Some).chain([None]) {
            all.push([&all[next][..], &[parent]].concat());
        }
        next += 1;
    }
    all
}

/// The tree that is worst for heavy-light decomposition. Each level is a long chain, and the next
/// hangs where a prefix of it is dearest for a balanced tree: one short of a power of two. It has
/// about 0.6 · 4^`levels` vertices.
pub fn worst_shape(levels: u32) -> Parents {
    let (mut parents, mut hook) = (Parents::new(), None);
    for level in (0..levels).rev() {
        let (first, prefix) = (parents.len(), 4usize.pow(level));
        parents.push(hook);
        parents.extend((first..first + prefix + prefix * 3 / 4).map(Some));
        hook = Some(first + prefix.saturating_sub(2));
    }
    parents
}

/// Paths, stars, caterpillars, brooms, binary and random trees, and forests, on `len` vertices.
pub fn shapes(len: usize, rng: &mut Rng) -> Vec<Parents> {
    type Rule = fn(usize, usize, &mut Rng) -> Option<usize>;
    let rules: [Rule; 11] = [
        |v, _, _| Some(v - 1),
        |_, _, _| Some(0),
        |v, _, _| Some((v - 1) & !1),
        |v, len, _| Some((v - 1).min(len / 2)),
        |v, _, _| Some((v - 1) / 2),
        |v, _, rng| Some(rng.below(v)),
        |v, _, rng| Some(v - 1 - rng.below(v.min(3))),
        |v, _, rng| Some(if rng.below(25) == 0 { rng.below(v) } else { v - 1 }),
        |v, _, rng| Some(if rng.below(4) == 0 { rng.below(v) } else { (v - 1) / 20 * 20 }),
        |v, _, rng| (rng.below(12) != 0).then(|| rng.below(v)),
        |v, _, rng| (rng.below(40) != 0).then(|| v - 1),
    ];
    let shape =
        |rule: &Rule| (0..len).map(|v| if v == 0 { None } else { rule(v, len, rng) }).collect();
    rules.iter().map(shape).collect()
}

/// All tiny forests, and every kind of shape at sizes around those of the internal blocks.
pub fn models(seed: u64) -> Vec<Model> {
    let mut rng = Rng(seed);
    let mut all = tiny_shapes(5);
    for len in [8, 9, 17, 64, 65, 130, 300, 1100] {
        all.extend(shapes(len, &mut rng));
    }
    all.push(worst_shape(6));
    all.iter().map(|shape| Model::scrambled(shape, &mut rng)).collect()
}
