//! Which points of which strips an operation touches.
//!
//! A vertex reaches, through a centroid, the vertices of the centroid's own strip less those of
//! its own branch's strip, which therefore counts *against*. A centroid with just two long
//! branches is a *fork*: its own strip holds itself alone, and a vertex reaches that and the
//! other branch's strip. On a path this halves the work.

use std::ops::{Bound, Range, RangeBounds};

use super::strips::Strip;
use super::{Contours, Level, Metric};
use crate::algebra::Length;
use crate::lengths::sum_is;

/// The ends of a range of distances.
pub(super) type Ends<D> = [Bound<D>; 2];

#[inline(always)]
pub(super) fn ends<D: Copy>(range: &impl RangeBounds<D>) -> Ends<D> {
    [range.start_bound().cloned(), range.end_bound().cloned()]
}

/// Visits each strip that holds `place`: with its point, by `find` from the strip, the distance
/// and whether the strip is a branch's, and with whether it counts against.
#[inline(always)]
fn points<T: Copy>(
    levels: &[Level],
    place: u32,
    row: &[T],
    find: impl Fn(Strip, T, bool) -> usize,
    mut visit: impl FnMut(Strip, usize, bool),
) {
    let Some((&zero, above)) = row.split_last() else { return };
    let mut level = &levels[place as usize];
    visit(level.own(), find(level.own(), zero, false), false);
    for &distance in above.iter().rev() {
        let branch = level.parents();
        let point = find(branch, distance, true);
        level = &levels[level.parent as usize];
        if level.fork == 0 {
            visit(level.own(), find(level.own(), distance, false), false);
            visit(branch, point, true);
        } else {
            visit(branch, point, false);
        }
    }
}

/// Visits each strip that `place` reaches: with its span, by `find` as for `points`, unless that
/// is empty, and with whether it counts against.
#[inline(always)]
fn spans<T: Copy>(
    levels: &[Level],
    place: u32,
    row: &[T],
    find: impl Fn(Strip, T, bool) -> Range<usize>,
    mut visit: impl FnMut(Strip, Range<usize>, bool),
) {
    let (mut centroid, mut branch) = (place, place);
    for &distance in row.iter().rev() {
        let level = &levels[centroid as usize];
        let span = find(level.own(), distance, false);
        if !span.is_empty() {
            visit(level.own(), span, false);
            if level.fork == 0 && branch != centroid {
                let strip = levels[branch as usize].parents();
                let span = find(strip, distance, true);
                if !span.is_empty() {
                    visit(strip, span, true);
                }
            }
        }
        if level.fork != 0 {
            // The fork itself reaches both branches, of which the first follows it.
            let first = if branch == centroid { centroid + 1 } else { branch };
            for &other in &[first ^ level.fork, first][..1 + usize::from(branch == centroid)] {
                let strip = levels[other as usize].parents();
                let span = find(strip, distance, true);
                if !span.is_empty() {
                    visit(strip, span, false);
                }
            }
        }
        (centroid, branch) = (level.parent, centroid);
    }
}

impl<D: Length> Contours<D> {
    /// Visits the point of `place` in each strip, and says whether the strip counts against.
    #[inline(always)]
    pub(super) fn for_each_point(&self, place: u32, visit: impl FnMut(Strip, usize, bool)) {
        let levels = &self.tables.levels[..];
        match &self.tables.metric {
            Metric::Hops { distances, .. } => {
                let find = |_, hops: u32, below: bool| hops as usize - usize::from(below);
                points(levels, place, distances.row(place), find, visit);
            }
            Metric::Lengths { distances, keys } => {
                let find = |strip: Strip, distance: D, _| {
                    keys[strip.points()].partition_point(|&key| key < distance)
                };
                points(levels, place, distances.row(place), find, visit);
            }
        }
    }

    /// Visits the points of each strip whose distance from `place` lies between `ends`, if there
    /// are any, and says whether the strip counts against.
    #[inline(always)]
    pub(super) fn for_each_span(
        &self,
        place: u32,
        ends: Ends<D>,
        visit: impl FnMut(Strip, Range<usize>, bool),
    ) {
        // Each end becomes a cut: the distances before it are those below a bound, or up to it.
        let cuts = [(ends[0], false), (ends[1], true)].map(|(end, last)| match end {
            Bound::Included(bound) => (bound, last),
            Bound::Excluded(bound) => (bound, !last),
            Bound::Unbounded if last => (D::GREATEST, true),
            Bound::Unbounded => (D::LEAST, false),
        });
        let levels = &self.tables.levels[..];
        match &self.tables.metric {
            Metric::Hops { distances, to_hops } => {
                let [start, end] =
                    cuts.map(|(bound, up_to)| to_hops(bound).saturating_add(up_to.into()));
                let find = |strip: Strip, hops: u32, below: bool| {
                    let first = hops as usize + usize::from(below);
                    start.saturating_sub(first)..end.saturating_sub(first).min(strip.len)
                };
                spans(levels, place, distances.row(place), find, visit);
            }
            Metric::Lengths { distances, keys } => {
                let find = |strip: Strip, distance: D, _| {
                    let [start, end] = cuts.map(|(bound, up_to)| {
                        let before = |sum: D| (sum < bound) | up_to & (sum == bound);
                        keys[strip.points()].partition_point(|&key| sum_is(distance, key, before))
                    });
                    start..end
                };
                spans(levels, place, distances.row(place), find, visit);
            }
        }
    }
}
