//! What every public structure promises beside its answers.

use std::fmt::Debug;

use heavypath::algebra::{Add, Sum};
use heavypath::range::{LazySegmentTree, PrefixSums, RangeMin, SegmentTree};
use heavypath::*;

#[test]
fn structures_can_be_shared_between_threads_and_show_their_size() -> Result<(), Error> {
    #[track_caller]
    fn check<T: Send + Sync + Clone + Debug + 'static>(value: T) {
        let shown = format!("{value:?}");
        let name = std::any::type_name::<T>().split('<').next().unwrap().rsplit(':').next();
        assert!(shown.starts_with(name.unwrap()) && shown.contains("len: 2"), "{shown}");
    }
    let forest = Forest::from_edges(2, [(0, 1)])?;
    let (hld, sum) = (Hld::new(&forest), Sum::new());
    let centroids = CentroidTree::new(&hld);
    let edges = EdgeTree::from_edges(2, Objective::Widest, [(0, 1, 5)])?;
    check(StaticFold::new(hld.on_edges(), sum, [1])?);
    check(PointFold::new(hld.on_edges(), sum, [1])?);
    check(GroupFold::new(hld.on_edges(), sum, [1])?);
    check(LazyFold::new(hld.on_edges(), sum, Add, [1])?);
    check(LinkCutTree::new(&forest, sum, [1, 2])?);
    check(MarkedDistances::new(&hld, [1])?);
    check(NearestMarked::new(&centroids, [1])?);
    check(ContourSums::new(centroids.by_hops(), sum, [1, 2])?);
    check(ContourAdds::new(centroids.by_hops(), sum, [1, 2])?);
    check(DeletableEdgeTree::new(&edges));
    check(CartesianTree::new([1, 2])?);
    check(SegmentTree::new(sum, [1, 2]));
    check(LazySegmentTree::new(sum, Add, [1, 2]));
    check(PrefixSums::new(sum, [1, 2]));
    check(RangeMin::new([1, 2]));
    check(forest);
    check(hld);
    check(centroids);
    check(edges);
    Ok(())
}

#[test]
fn a_batch_can_move_to_another_thread() -> Result<(), Error> {
    let hld = Hld::new(&Forest::from_edges(3, [(0, 1), (0, 2)])?);
    let mut lcas = hld.lca_batch([(1, 2)]);
    let found = std::thread::scope(|scope| scope.spawn(move || lcas.next()).join());
    assert_eq!(found.unwrap(), Some(Some(0)));
    Ok(())
}

#[test]
fn structures_know_their_size_even_if_it_is_nothing() -> Result<(), Error> {
    for len in [0, 1, 3] {
        let forest = Forest::from_edges(len, [])?;
        let (hld, sum, values) = (Hld::new(&forest), Sum::new(), || vec![1; len]);
        let edges = EdgeTree::<u8>::from_edges(len, Objective::Widest, [])?;
        macro_rules! check {
            ($($structure:expr),*) => {$(
                let structure = $structure;
                assert_eq!((structure.len(), structure.is_empty()), (len, len == 0));
            )*};
        }
        check!(&forest, &hld, CentroidTree::new(&hld), &edges, DeletableEdgeTree::new(&edges));
        check!(LinkCutTree::new(&forest, sum, values())?, CartesianTree::new(values())?);
        check!(SegmentTree::new(sum, values()), LazySegmentTree::new(sum, Add, values()));
        check!(PrefixSums::new(sum, values()));
    }
    Ok(())
}
