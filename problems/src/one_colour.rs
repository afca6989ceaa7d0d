//! The clusters that QTREE6 and QTREE7 use.

use heavypath::Clusters;
use heavypath::algebra::Monoid;

/// Folds the values that the top vertex reaches through vertices of its own colour, 0 or 1, over
/// a commutative monoid.
pub struct OneColour<M>(pub M);

impl<M: Monoid> Clusters for OneColour<M> {
    /// A colour and a value.
    type Vertex = (usize, M::Value);
    type Edge = ();
    /// For each colour, what a vertex of that colour would reach from above.
    type Point = [M::Value; 2];
    /// The same, and whether it would get through to the lower end.
    type Path = ([M::Value; 2], [bool; 2]);

    fn empty(&self) -> Self::Point {
        [self.0.identity(), self.0.identity()]
    }

    fn rake(&self, a: &Self::Point, b: &Self::Point) -> Self::Point {
        [0, 1].map(|colour| self.0.combine(&a[colour], &b[colour]))
    }

    fn vertex(&self, (colour, value): &Self::Vertex, side: &Self::Point) -> Self::Path {
        let mut reached = self.empty();
        reached[*colour] = self.0.combine(value, &side[*colour]);
        (reached, [*colour == 0, *colour == 1])
    }

    fn edge(&self, (): &()) -> Self::Path {
        (self.empty(), [true; 2])
    }

    fn compress(&self, (upper, open): &Self::Path, (lower, onward): &Self::Path) -> Self::Path {
        let passed = [0, 1]
            .map(|colour| if open[colour] { lower[colour].clone() } else { self.0.identity() });
        (self.rake(upper, &passed), [open[0] & onward[0], open[1] & onward[1]])
    }

    fn close(&self, path: &Self::Path) -> Self::Point {
        path.0.clone()
    }
}
