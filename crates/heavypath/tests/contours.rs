//! Sums over, and additions to, ranges of distances, against a search of the whole tree.

mod common;

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use common::{Model, Rng, models};
use heavypath::algebra::{Length, Sum, group};
use heavypath::{
    CentroidTree, ContourAddOp, ContourAdds, ContourSumOp, ContourSums, Contours, Error, Forest,
    Hld,
};

fn path(len: usize) -> CentroidTree {
    let forest = Forest::from_parents((0..len).map(|vertex| vertex.checked_sub(1))).unwrap();
    CentroidTree::new(&Hld::new(&forest))
}

/// Runs the same random operations on the model, one at a time, and as batches.
fn check<D: Length>(
    model: &Model,
    lengths: &[i64],
    contours: Contours<D>,
    convert: fn(i64) -> D,
    rng: &mut Rng,
) {
    let len = model.len();
    let mut summed: Vec<i64> = (0..len).map(|_| rng.signed(1 << 40)).collect();
    let mut added = summed.clone();
    let mut sums = ContourSums::new(contours.clone(), Sum::new(), summed.clone()).unwrap();
    let mut adds = ContourAdds::new(contours, Sum::new(), added.clone()).unwrap();
    let (mut batch_sums, mut batch_adds) = (sums.clone(), adds.clone());
    let (mut sum_ops, mut add_ops) = (Vec::new(), Vec::new());
    let (mut folds, mut gets, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..(3 * len).min(50) {
        let (from, other, value) = (rng.below(len), rng.below(len), rng.signed(1 << 40));
        let distances: Vec<_> =
            model.distances(from, lengths).iter().map(|d| d.map(convert)).collect();
        let inside = |range: (_, _)| {
            let distances = &distances;
            (0..len).filter(move |&v| distances[v].is_some_and(|d| range.contains(&d)))
        };
        let [low, high] = [(); 2].map(|()| {
            distances[rng.below(len)].unwrap_or(D::ZERO).plus(convert(rng.below(4) as i64 / 3))
        });
        let [start, end] = [low, high].map(|d| [Included(d), Excluded(d), Unbounded][rng.below(3)]);
        assert_eq!(sums.fold(from, (start, end)), inside((start, end)).map(|v| summed[v]).sum());
        ranges.push((from, (start, end)));

        let half_open = (Included(low), Excluded(high));
        sum_ops.extend([ContourSumOp::Fold(from, (start, end)), ContourSumOp::Get(other)]);
        folds.extend([inside((start, end)).map(|v| summed[v]).sum(), summed[other]]);
        adds.add(from, low..high, value);
        add_ops.push(ContourAddOp::Add(from, low..high, value));
        inside(half_open).for_each(|v| added[v] += value);
        if rng.below(3) == 0 {
            (summed[other], added[from]) = (value, value);
            sums.set(other, value);
            adds.set(from, value);
            sum_ops.push(ContourSumOp::Set(other, value));
            add_ops.push(ContourAddOp::Set(from, value));
        } else {
            summed[other] += value;
            sums.combine(other, value);
            sum_ops.push(ContourSumOp::Combine(other, value));
        }
        assert_eq!((sums.get(other), adds.get(other)), (summed[other], added[other]));
        add_ops.extend([other, from].map(ContourAddOp::Get));
        gets.extend([added[other], added[from]]);

        let mut bounded = adds.clone();
        bounded.add(from, (start, end), 1);
        let gain = inside((start, end)).any(|v| v == other);
        assert_eq!(bounded.get(other), added[other] + i64::from(gain));
    }
    assert!(adds.get_batch(0..len).eq(added));
    let singles = ranges.iter().map(|&(from, range)| sums.fold(from, range));
    assert!(sums.fold_batch(ranges.iter().copied()).eq(singles));
    let mut answers = Vec::new();
    batch_sums.batch(sum_ops, |answer| answers.push(answer));
    batch_adds.batch(add_ops, |answer| answers.push(answer));
    assert_eq!(answers, [folds, gets].concat());
}

#[test]
fn ranges_of_hops_agree_with_a_search() {
    let mut rng = Rng(1);
    for model in models(1) {
        let contours = CentroidTree::new(&Hld::new(&model.forest())).by_hops();
        check(&model, &vec![1; model.edges.len()], contours, |hops| hops as usize, &mut rng);
    }
}

fn check_lengths<D: Length>(seed: u64, convert: fn(i64) -> D) {
    let mut rng = Rng(seed);
    for model in models(seed) {
        let spread = [1, 4, 1000][rng.below(3)];
        let lengths: Vec<_> = model.edges.iter().map(|_| rng.signed(spread) + spread / 2).collect();
        let centroids = CentroidTree::new(&Hld::new(&model.forest()));
        let contours = centroids.by_lengths(lengths.iter().map(|&x| convert(x))).unwrap();
        check(&model, &lengths, contours, convert, &mut rng);
    }
}

#[test]
fn ranges_of_lengths_agree_with_a_search() {
    check_lengths(2, |length| length);
    check_lengths(3, |length| length as f64 / 4.0);
}

#[test]
fn ranges_and_paths_may_fill_their_type() {
    let counts = ContourSums::new(path(99).by_hops(), Sum::new(), [1; 99]).unwrap();
    assert_eq!((counts.fold(3, 0..=usize::MAX), counts.fold(3, usize::MAX..)), (99, 0));
    for long in [i64::MAX, i64::MIN] {
        let lengths = (0..98).map(|edge| if edge == 48 { long } else { 0 });
        let contours = path(99).by_lengths(lengths).unwrap();
        let counts = ContourSums::new(contours, Sum::new(), [1; 99]).unwrap();
        assert_eq!(
            [counts.fold(0, ..), counts.fold(0, long..=long), counts.fold(0, -1..1)],
            [99, 50, 49]
        );
    }
}

#[test]
fn values_may_own_memory() {
    let boxed = group(Box::new(0i64), |a, b| Box::new(**a + **b), |a| Box::new(-**a));
    let sums = ContourSums::new(path(50).by_hops(), boxed, (0..50).map(Box::new)).unwrap();
    assert_eq!(*sums.fold(20, 10..12), 9 + 10 + 30 + 31);
}

#[test]
fn wrong_numbers_of_values_are_refused() {
    let short = Some(Error::WrongCount { expected: 3, found: 2 });
    assert_eq!(ContourSums::new(path(3).by_hops(), Sum::new(), [1i64; 2]).err(), short);
    assert_eq!(ContourAdds::new(path(3).by_hops(), Sum::new(), [1i64; 2]).err(), short);
    assert_eq!(path(4).by_lengths([1i64; 2]).err(), short);
}
