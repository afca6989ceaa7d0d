//! Chooses the vertices of a forest that a picture of limited size shows.
//!
//! What is not shown falls into runs along heavy chains, each with the light subtrees that hang
//! from it. The largest run gives up one vertex, again and again: its head if that is still
//! hidden, else the one that halves it. So the picture spends its room where most of the forest
//! is, be that bushy or one long path.

use heavypath::Hld;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};
use std::ops::Range;

/// One node of the picture.
pub(super) struct Part {
    /// The index of the part above.
    pub(super) parent: Option<usize>,
    pub(super) content: Content,
    /// Whether it continues the heavy chain of the part above.
    pub(super) heavy: bool,
}

pub(super) enum Content {
    /// A vertex, and how many are left out between it and the part above.
    Vertex { vertex: usize, skipped: usize },
    /// Whole subtrees, and their vertices in all.
    Fold { subtrees: usize, size: usize },
}

struct Chooser<'a> {
    hld: &'a Hld,
    limit: usize,
    /// Positions. With any vertex, the head of its chain and that head's parent are shown too.
    shown: BTreeSet<usize>,
    /// The size of each hidden run with all that hangs from it, and its positions.
    runs: BinaryHeap<(usize, Reverse<usize>, usize)>,
}

impl Chooser<'_> {
    fn chain(&self, position: usize) -> Range<usize> {
        self.hld.chain(self.hld.vertex_at(position)).positions
    }

    /// The size of the subtree at `position` of a chain, or 0 past the chain's end.
    fn size(&self, position: usize, chain: &Range<usize>) -> usize {
        if position < chain.end { self.hld.size(self.hld.vertex_at(position)) } else { 0 }
    }

    fn offer(&mut self, run: Range<usize>, chain: &Range<usize>) {
        if !run.is_empty() {
            let size = self.size(run.start, chain) - self.size(run.end, chain);
            self.runs.push((size, Reverse(run.start), run.end));
        }
    }

    /// Offers the chains of those `heads` that are hidden and large enough to have a chance.
    fn offer_chains(&mut self, heads: impl Iterator<Item = usize>) {
        let (hld, mut largest) = (self.hld, BinaryHeap::new());
        for head in heads.filter(|&head| !self.shown.contains(&hld.position(head))) {
            largest.push((Reverse(hld.size(head)), hld.position(head)));
            if largest.len() > self.limit {
                largest.pop();
            }
        }
        for (_, head) in largest {
            let chain = self.chain(head);
            self.offer(chain.clone(), &chain);
        }
    }

    fn offer_light_children(&mut self, position: usize) {
        let hld = self.hld;
        self.offer_chains(hld.children(hld.vertex_at(position)).skip(1));
    }

    fn choose(mut self, needed: &[usize]) -> BTreeSet<usize> {
        let hld = self.hld;
        for &vertex in needed {
            for exit in std::iter::successors(Some(vertex), |&v| hld.parent(hld.chain(v).head)) {
                self.shown.extend([hld.position(exit), hld.chain(exit).positions.start]);
            }
        }
        for position in self.shown.clone() {
            let chain = self.chain(position);
            let end = *self.shown.range(position + 1..chain.end).next().unwrap_or(&chain.end);
            self.offer(position + 1..end, &chain);
            self.offer_light_children(position);
        }
        self.offer_chains(roots(hld));
        // Each vertex of a chain lengthens the picture, so one chain may not take all the room.
        let longest = if hld.len() > self.limit { (self.limit / 8).max(12) } else { usize::MAX };
        let mut added = HashMap::new();
        while self.shown.len() < self.limit {
            let Some((size, Reverse(start), end)) = self.runs.pop() else { break };
            let chain = self.chain(start);
            let added = added.entry(chain.start).or_insert(0);
            *added += 1;
            if *added > longest {
                continue;
            }
            let top = self.size(start, &chain);
            let halves = |&at: &usize| 2 * (top - self.size(at + 1, &chain)) >= size;
            let chosen = (start..end).find(|at| *at == chain.start || halves(at)).unwrap_or(start);
            self.shown.insert(chosen);
            self.offer(start..chosen, &chain);
            self.offer(chosen + 1..end, &chain);
            self.offer_light_children(chosen);
        }
        self.shown
    }
}

fn roots(hld: &Hld) -> impl Iterator<Item = usize> {
    let at = |position: usize| (position < hld.len()).then(|| hld.vertex_at(position));
    std::iter::successors(at(0), move |&root| at(hld.position(root) + hld.size(root)))
}

/// Returns the parts of the picture in preorder: all of `needed`, and other vertices up to `limit`.
pub(super) fn outline(hld: &Hld, limit: usize, needed: &[usize]) -> Vec<Part> {
    let shown =
        Chooser { hld, limit, shown: BTreeSet::new(), runs: BinaryHeap::new() }.choose(needed);
    let end = |vertex: usize| hld.position(vertex) + hld.size(vertex);
    // A subtree is hidden if nothing in it is shown; the hidden ones of a parent make one fold.
    let is_hidden = |top: usize| shown.range(hld.position(top)..end(top)).next().is_none();
    let fold = |parent: Option<usize>, tops: &mut dyn Iterator<Item = usize>| {
        let mut hidden = tops.filter(|&top| is_hidden(top));
        let vertex = hidden.next()?;
        let add = |(subtrees, size), top| (subtrees + 1, size + hld.size(top));
        let (subtrees, size) = hidden.fold((1, hld.size(vertex)), add);
        let heavy = hld.chain(vertex).offset > 0;
        // The fold of one vertex would take as much room as the vertex.
        let content = match size {
            1 => Content::Vertex { vertex, skipped: 0 },
            _ => Content::Fold { subtrees, size },
        };
        Some(Part { parent, content, heavy })
    };
    // A fold that holds the heavy child comes first, as that would; any other comes last.
    let fold_is_first = |vertex: usize| hld.heavy_child(vertex).is_some_and(is_hidden);
    let (mut parts, mut open) = (Vec::new(), Vec::<(usize, usize)>::new());
    for position in shown.iter().copied().chain([hld.len()]) {
        while let Some((index, vertex)) = open.pop_if(|&mut (_, vertex)| end(vertex) <= position) {
            if !fold_is_first(vertex) {
                parts.extend(fold(Some(index), &mut hld.children(vertex)));
            }
        }
        if position < hld.len() {
            let (vertex, above) = (hld.vertex_at(position), open.last().copied());
            let heavy = hld.chain(vertex).offset > 0;
            let next = above.filter(|_| heavy).and_then(|(_, above)| hld.heavy_child(above));
            let skipped = next.map_or(0, |next| hld.size(next) - hld.size(vertex));
            open.push((parts.len(), vertex));
            let content = Content::Vertex { vertex, skipped };
            parts.push(Part { parent: above.map(|(index, _)| index), content, heavy });
            if fold_is_first(vertex) {
                parts.extend(fold(Some(parts.len() - 1), &mut hld.children(vertex)));
            }
        }
    }
    parts.extend(fold(None, &mut roots(hld)));
    parts
}
