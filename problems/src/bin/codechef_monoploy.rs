//! CodeChef MONOPLOY, Gangsters of Treeland: the mean number of colour changes above a vertex.
//!
//! Call an edge a border if its ends differ in colour, and name it by its lower end. Painting a
//! root path removes the borders on it, and makes at most one new border beside each: O(log n) of
//! them, amortised. The path covers the top of each of its chains, so a chain's borders are a stack.

use heavypath::algebra::Sum;
use heavypath::{GroupFold, Hld};

fn main() {
    problems::run(|input, output| {
        for _ in 0..input.count() {
            let n = input.count();
            let hld = Hld::new(&input.tree(n, 0));
            let (vertices, size) = (hld.on_vertices(), |v| hld.size(v) as i64);
            // The borders above a vertex, and the vertices below the borders in a subtree.
            let borders = || (0..n).map(|v| i64::from(v > 0));
            let sizes = borders().zip(0..).map(|(border, v)| border * size(v));
            let mut above = GroupFold::new(vertices.clone().for_paths(), Sum::new(), borders())?;
            let mut below = GroupFold::new(vertices.clone().for_subtrees(), Sum::new(), sizes)?;
            // By the position of a chain's head: the positions of its borders, the highest last.
            let mut stacks = vec![Vec::new(); n];
            for position in (1..n).rev() {
                stacks[hld.chain(hld.vertex_at(position)).positions.start].push(position);
            }
            let (mut same_colour_child, mut steps) = (vec![None; n], Vec::new());
            for _ in 0..input.count() {
                match input.word() {
                    b"O" => {
                        let v = input.index(n);
                        for piece in vertices.path_ranges(0, v).into_iter().flatten() {
                            let (stack, end) =
                                (&mut stacks[piece.positions.start], piece.positions.end);
                            while let Some(border) = stack.pop_if(|border| *border < end) {
                                let child = hld.vertex_at(border);
                                steps.extend(hld.parent(child).map(|parent| (parent, Some(child))));
                            }
                        }
                        for (parent, child) in steps.drain(..).chain([(v, None)]) {
                            let old = std::mem::replace(&mut same_colour_child[parent], child);
                            if let Some(old) = old {
                                stacks[hld.chain(old).positions.start].push(hld.position(old));
                            }
                            for (changed, gain) in [(old, 1), (child, -1)] {
                                if let Some(changed) = changed {
                                    above.combine(changed, gain);
                                    below.combine(changed, gain * size(changed));
                                }
                            }
                        }
                    }
                    b"q" => {
                        let v = input.index(n);
                        let total = above.path(0, v).unwrap_or(0) * size(v) + below.subtree(v)
                            - below.get(v);
                        let mean = (2_000_000 * total + size(v)) / (2 * size(v));
                        output
                            .line(format!("{}.{:06}", mean / 1_000_000, mean % 1_000_000).as_str());
                    }
                    _ => input.unexpected("O or q"),
                }
            }
        }
        Ok(())
    });
}
