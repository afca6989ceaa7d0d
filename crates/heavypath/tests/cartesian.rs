//! Cartesian trees, held to their definition.

mod common;

use std::cmp::Reverse;

use common::{Rng, models};
use heavypath::{CartesianTree, Error, Forest, Hld};

fn check_array(values: &[i64]) {
    let tree = CartesianTree::new(values).unwrap();
    let top = |range: std::ops::Range<usize>| range.min_by_key(|&index| values[index]);
    assert_eq!((tree.len(), tree.root()), (values.len(), top(0..values.len())));
    let forest = tree.to_forest();
    let mut open = vec![(0..values.len(), None)];
    while let Some((range, parent)) = open.pop() {
        let Some(index) = top(range.clone()) else { continue };
        assert_eq!((tree.parent(index), forest.parent(index)), (parent, parent), "{values:?}");
        assert_eq!(tree.subtree_range(index), range);
        let parts = [range.start..index, index + 1..range.end];
        assert_eq!(tree.children(index), parts.clone().map(top));
        open.extend(parts.map(|part| (part, Some(index))));
    }
}

#[test]
fn arrays_split_at_their_first_minimum() {
    for len in 0..=5 {
        for code in 0..5i64.pow(len) {
            check_array(&(0..len).map(|place| code / 5i64.pow(place) % 5).collect::<Vec<_>>());
        }
    }
    let mut rng = Rng(1);
    for len in [7, 8, 9, 31, 64, 65, 300, 1500] {
        for (slope, noise) in [(0, 1), (0, 1000), (1, 0), (-1, 0), (1, 9), (-1, 9), (1, 200)] {
            let mut values: Vec<_> = (0..len).map(|i| slope * i + rng.signed(noise)).collect();
            check_array(&values);
            values[len as usize / 2..].reverse();
            check_array(&values);
        }
    }
}

#[test]
fn the_lca_holds_the_first_minimum_of_the_path() {
    let mut rng = Rng(2);
    for model in models(2).iter().filter(|model| model.len() > 0) {
        let (len, spread) = (model.len(), [1, 1000][rng.below(2)]);
        let values: Vec<_> = (0..len).map(|_| rng.signed(spread)).collect();
        let hld = Hld::new(&model.forest().cartesian_tree(&values).unwrap());
        let random: Vec<_> = (0..40).map(|_| (rng.below(len), rng.below(len))).collect();
        let tree_edges = (0..len).filter_map(|vertex| Some((vertex, hld.parent(vertex)?)));
        for (a, b) in random.into_iter().chain(tree_edges.take(100)) {
            let lowest =
                model.path(a, b).and_then(|p| p.into_iter().min_by_key(|&v| (values[v], v)));
            assert_eq!(hld.lca(a, b), lowest);
        }
    }
}

#[test]
fn a_path_has_the_tree_of_its_array_at_any_depth() {
    let values: Vec<_> = (0..200_000).map(|index: i32| Reverse((index - 70_000).abs())).collect();
    let path = Forest::from_parents((0..values.len()).map(|vertex| vertex.checked_sub(1))).unwrap();
    let (forest, tree) =
        (path.cartesian_tree(&values).unwrap(), CartesianTree::new(&values).unwrap());
    assert_eq!((tree.root(), tree.subtree_range(70_000)), (Some(199_999), 70_000..70_001));
    assert!((0..values.len()).all(|index| forest.parent(index) == tree.parent(index)));
}

#[test]
fn bad_values_are_named() {
    let nan = Some(Error::NotANumber { index: 1 });
    assert_eq!(CartesianTree::new([1.0, f64::NAN]).err(), nan);
    assert_eq!(CartesianTree::new(std::iter::repeat(0)).err(), Some(Error::TooManyVertices));
    let pair = Forest::from_edges(2, [(0, 1)]).unwrap();
    assert_eq!(pair.cartesian_tree([1.0, f64::NAN]).err(), nan);
    assert_eq!(pair.cartesian_tree([1]).err(), Some(Error::WrongCount { expected: 2, found: 1 }));
}
