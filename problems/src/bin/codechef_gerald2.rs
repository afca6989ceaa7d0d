//! CodeChef GERALD2, Black and White Tree: the farthest white vertex.
//!
//! The problem gives a tie to the largest vertex and the library to the smallest, so vertex `v`
//! of the input is `n - v` here.

use heavypath::{Forest, Hld, MarkedDistances};

fn main() {
    problems::run(|input, output| {
        for _ in 0..input.count() {
            let (n, m) = (input.count(), input.count());
            let edges = (1..n).map(|child| (n - 1 - child, n - 1 - input.ordinal(n)));
            let hld = Hld::new(&Forest::from_edges(n, edges)?);
            let mut white =
                MarkedDistances::new(&hld, vec![1u32; hld.edge_count()])?.with_marks(0..n);
            for _ in 0..m {
                let v = input.ordinal(n);
                let v = n - 1 - v;
                output.line(n - white.farthest(v).map_or(v, |(farthest, _)| farthest));
                if !white.unmark(v) {
                    white.mark(v);
                }
            }
        }
        Ok(())
    });
}
