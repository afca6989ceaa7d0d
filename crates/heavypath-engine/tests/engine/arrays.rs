//! Trees from arrays, and answers in bulk.

use crate::model::{Model, units};
use crate::tree;
use fastrand::Rng;
use heavypath_engine::{Chain, ErrorKind, Query, Tree};
use heavypath_io::{Labels, Monitor, NO_PARENT, Numbers};

/// Holds every bulk form of distances to the model.
pub fn check_distances(model: &Model, tree: &Tree, random: &mut Rng) {
    let len = tree.len() as u32;
    let columns: Vec<_> = (0..random.usize(1..30)).map(|_| random.u32(..len)).collect();
    let (matrix, rows) = (tree.matrix(&columns).unwrap(), Vec::from_iter(0..len));
    let pairs: Vec<_> = rows.iter().flat_map(|&a| columns.iter().map(move |&b| (a, b))).collect();
    let (mut exact, mut floats) = (vec![None; pairs.len()], vec![0.0; pairs.len()]);
    exact.chunks_mut(columns.len()).zip(0..).for_each(|(row, a)| matrix.row(a, row).unwrap());
    floats
        .chunks_mut(columns.len())
        .zip(0..)
        .for_each(|(row, a)| matrix.float_row(a, row).unwrap());
    let mut seen = 0;
    let check = |index: usize, distance: Option<heavypath_engine::Number>| {
        assert_eq!(distance.map(units), model.distance(pairs[index].0, pairs[index].1));
        assert_eq!(distance, exact[index]);
        assert_eq!(distance.map(|d| d.to_f64()), Some(floats[index]).filter(|d| !d.is_nan()));
        seen += 1;
    };
    tree.distance_batch(&pairs, check).unwrap();
    assert_eq!(seen, pairs.len());
    tree.lca_batch(&pairs, |index, lca| {
        assert_eq!(Ok(lca), tree.lca(pairs[index].0, pairs[index].1))
    })
    .unwrap();
    for vertex in 0..len {
        let root = tree.hld().root(vertex as usize) as u32;
        assert_eq!(Some(units(tree.root_distance(vertex).unwrap())), model.distance(root, vertex));
    }
}

#[test]
fn a_matrix_keeps_short_distances_far_from_the_root() {
    for (far, near) in [("1e9", "1e-9"), ("1e20", "1e-15")] {
        let tree = tree(&format!("((A:{near},B:{near}):{far},C:1);"));
        let mut row = [0.0; 2];
        tree.matrix(&[2, 3]).unwrap().float_row(2, &mut row).unwrap();
        assert_eq!(row, [0.0, 2.0 * near.parse::<f64>().unwrap()]);
    }
    assert_eq!(
        tree("(A,B);").matrix(&[1, 2]).unwrap().cells(1 << 50).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn edges_hang_from_the_chosen_root() {
    let weights = Some(Numbers::from_integers(vec![5, 7, 9]));
    let ends = [(0, 1), (2, 1), (4, 3)];
    let tree = Tree::from_edges(5, &ends, weights, Some(2), None, &Monitor::default()).unwrap();
    assert_eq!(tree.parents(), [1, 2, NO_PARENT, NO_PARENT, 3]);
    assert_eq!(tree.weights(), Numbers::from_integers(vec![5, 7, 0, 0, 9]));
    assert_eq!(tree.chain(1), Ok(Chain { head: 2, position: 1, length: 3 }));
    assert_eq!((tree.vertex("vertex:4"), tree.leaves()), (Ok(4), vec![0, 4]));
    let summary = tree.summary();
    assert_eq!((summary.trees, summary.height, summary.most_light_edges), (2, 2, 0));
    assert_eq!((summary.total_weight, summary.min_weight), (21.into(), Some(5.into())));
}

#[test]
fn wrong_arrays_and_vertices_are_errors() {
    let monitor = Monitor::default();
    let parents =
        |parents: &[u32], weights, names| Tree::from_parents(parents, weights, names, &monitor);
    assert!(parents(&[1, 0], None, None).is_err());
    assert!(parents(&[0, 7], None, None).is_err());
    assert!(parents(&[0], Some(Numbers::from_integers(vec![])), None).is_err());
    assert!(parents(&[0], None, Some(Labels::unnamed(2).into())).is_err());
    let edges = |ends: &[(u32, u32)], root| {
        Tree::from_edges(3, ends, None, root, None, &monitor).unwrap_err()
    };
    assert_eq!(
        edges(&[(0, 1), (1, 2), (2, 0)], None).to_string(),
        "edge 2, between 2 and 0, closes a cycle"
    );
    assert_eq!([edges(&[(0, 3)], None).kind(), edges(&[], Some(3)).kind()], [ErrorKind::Index; 2]);
    let mut empty = parents(&[], None, None).unwrap();
    assert_eq!((empty.summary().leaves, empty.diameter(), empty.lca_of(&[])), (0, None, Ok(None)));
    assert!(empty.mark(&[0]).is_err() && empty.lca_batch(&[(0, 0)], |_, _| {}).is_err());
    assert_eq!(
        empty.answer_all(&[Query::Diameter, Query::Hops(0, 0)]).unwrap_err().kind(),
        ErrorKind::Index
    );
}
