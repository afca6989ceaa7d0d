//! CodeChef MONOPLOY, Gangsters of Treeland: the mean number of colour changes above a vertex.
//!
//! Call an edge a border if its ends differ in colour. Painting a root path removes the borders
//! on it, and makes at most one new border beside each: O(log n) of them, amortised.

use heavypath::algebra::{Max, Sum};
use heavypath::{GroupFold, Hld, PointFold};

fn main() {
    problems::run(|input, output| {
        for _ in 0..input.count() {
            let n = input.count();
            let hld = Hld::new(&input.tree(n, 0));
            // Each border is kept at its lower end: to find it, to count those above a vertex,
            // and to count the vertices below those in a subtree.
            let (vertices, ones) = (hld.on_vertices(), || (0..n).map(|v| usize::from(v > 0)));
            let mut borders = PointFold::new(
                vertices.clone().for_paths(),
                Max::new(),
                (0..n).map(|v| u8::from(v > 0)),
            )?;
            let mut above = GroupFold::new(vertices.clone().for_paths(), Sum::new(), ones())?;
            let sizes = ones().zip(0..).map(|(border, v)| border * hld.size(v));
            let mut below = GroupFold::new(vertices.for_subtrees(), Sum::new(), sizes)?;
            let mut same_colour_child = vec![None; n];
            for _ in 0..input.count() {
                match input.word() {
                    b"O" => {
                        let (mut next, mut child) = (Some(input.index(n)), None);
                        while let Some(v) = next {
                            let old = std::mem::replace(&mut same_colour_child[v], child);
                            for (changed, border) in [(old, 1), (child, 0)] {
                                if let Some(changed) = changed {
                                    borders.set(changed, border as u8);
                                    above.set(changed, border);
                                    below.set(changed, border * hld.size(changed));
                                }
                            }
                            child = borders.search(v, 0, |&seen| seen == 0);
                            next = child.and_then(|child| hld.parent(child));
                        }
                    }
                    b"q" => {
                        let v = input.index(n);
                        let size = hld.size(v);
                        let total =
                            above.path(0, v).unwrap_or(0) * size + below.subtree(v) - below.get(v);
                        let mean = (2_000_000 * total + size) / (2 * size);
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
