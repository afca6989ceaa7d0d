//! The table of float distances, against single queries.

use heavypath_engine::{Change, ErrorKind, Number, Target, Tree};
use heavypath_io::{Monitor, NO_PARENT, Numbers};

#[test]
fn the_table_gives_the_floats_of_single_distances() {
    let (mut rng, monitor) = (fastrand::Rng::with_seed(1), Monitor::default());
    for (len, shape) in [0, 1, 2, 31, 32, 33, 64, 65, 97, 129, 300]
        .into_iter()
        .flat_map(|len| (0..6).map(move |shape| (len, shape)))
    {
        let mut names: Vec<u32> = (0..len).collect();
        rng.shuffle(&mut names);
        let mut parents = vec![NO_PARENT; len as usize];
        for v in 1..len {
            let parent =
                [v - 1, 0, (v - 1) / 2 * 2, (v - 1) / 2, rng.u32(..v), rng.u32(..v)][shape];
            if shape < 5 || rng.u8(..10) > 0 {
                parents[names[v as usize] as usize] = names[parent as usize];
            }
        }
        let weights = Numbers::from_integers((0..len).map(|_| rng.i64(-99..99)).collect());
        let mut tree = Tree::from_parents(&parents, Some(weights), None, &monitor).unwrap();
        let pairs: Vec<_> = (0..len).flat_map(|a| (0..len).map(move |b| (a, b))).collect();
        for change in ["0", "0.001", "1e-25"].into_iter().filter(|_| len > 0) {
            let change = Change::Add(change.parse().unwrap());
            tree.update(Target::SubtreeEdges(names[0]), change).unwrap();
            let mut floats = vec![0.0; pairs.len()];
            tree.distance_table().floats(&pairs, &mut floats).unwrap();
            for (&(a, b), float) in pairs.iter().zip(floats) {
                let expected = tree.distance(a, b).unwrap().map(Number::to_f64);
                assert_eq!(Some(float).filter(|float| !float.is_nan()), expected);
            }
        }
        let refused = tree.distance_table().floats(&[(0, len)], &mut [0.0]);
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Index);
    }
}
