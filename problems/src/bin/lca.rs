//! Library Checker, Lowest Common Ancestor.

use heavypath::Hld;

fn main() {
    problems::run(|input, output| {
        let (n, q) = (input.count(), input.count());
        let hld = Hld::new(&input.parents(n));
        let pairs = (0..q).map(|_| (input.index(n), input.index(n)));
        hld.lca_batch(pairs).for_each(|lca| output.line(lca));
        Ok(())
    });
}
