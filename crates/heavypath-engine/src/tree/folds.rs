//! Questions about weights and values, and changes to them. Each takes O(log n).

use super::Tree;
use crate::column::{Column, Site};
use crate::{Aggregate, Change, Error, Number, Result, Target};

/// A target, checked: whether it is of edges, and where its numbers are.
pub(super) type Place = (bool, Site);

impl Tree {
    pub(super) fn column(&self, on_edges: bool) -> &Column {
        if on_edges { &self.weights } else { &self.values }
    }

    #[inline]
    pub(super) fn place(&self, target: Target) -> Result<Place> {
        let checked = |vertex| self.index(vertex).map(|_| vertex);
        Ok(match target {
            Target::Vertex(a) => (false, Site::Point(checked(a)?)),
            Target::Edge(a, b) => (true, Site::Point(self.lower_end(a, b)?)),
            Target::Vertices(a, b) => (false, Site::Path(checked(a)?, checked(b)?)),
            Target::Edges(a, b) => (true, Site::Path(checked(a)?, checked(b)?)),
            Target::Subtree(a) => (false, Site::Subtree(checked(a)?)),
            Target::SubtreeEdges(a) => (true, Site::Subtree(checked(a)?)),
        })
    }

    fn lower_end(&self, a: u32, b: u32) -> Result<u32> {
        if self.parent(a)? == Some(b) {
            Ok(a)
        } else if self.parent(b)? == Some(a) {
            Ok(b)
        } else {
            let (a, b) = (self.shown(a), self.shown(b));
            Err(Error::invalid(format!(
                "{a} and {b} are not neighbours; the target `edges` covers a whole path"
            )))
        }
    }

    #[inline]
    pub(super) fn place_to_read(&self, aggregate: Aggregate, target: Target) -> Result<Place> {
        match (aggregate, self.place(target)?) {
            (Aggregate::BestRun, (_, Site::Subtree(_))) => {
                Err(Error::invalid("best-run needs a path (`vertices` or `edges`), not a subtree"))
            }
            (_, place) => Ok(place),
        }
    }

    /// Returns how many numbers there are at `place`; an error if it is no path.
    pub(super) fn count(&self, (on_edges, site): Place) -> Result<usize> {
        let vertices = match site {
            Site::Point(_) => return Ok(1),
            Site::Subtree(vertex) => self.hld.size(vertex as usize),
            Site::Path(a, b) => {
                let apart = || {
                    format!(
                        "{} and {} lie in different trees, so no path joins them",
                        self.shown(a),
                        self.shown(b)
                    )
                };
                self.hld.hops(a as usize, b as usize).ok_or_else(|| Error::invalid(apart()))? + 1
            }
        };
        Ok(vertices - usize::from(on_edges))
    }

    /// Returns an aggregate of the numbers of `target`; `None` for a path that does not exist, and
    /// for the smallest or largest of no edges.
    ///
    /// A best run after an addition to a whole path or subtree can take as long as its path.
    ///
    /// # Errors
    /// If the two ends of [`Target::Edge`] are not neighbours, or a best run is asked of a subtree.
    pub fn fold(&self, aggregate: Aggregate, target: Target) -> Result<Option<Number>> {
        let (on_edges, site) = self.place_to_read(aggregate, target)?;
        let column = self.column(on_edges);
        Ok(column.store().read(aggregate, site).map(|units| column.number(units)))
    }

    /// Returns the sum of the weights between two vertices: in O(1) until a weight changes.
    pub fn distance(&self, a: u32, b: u32) -> Result<Option<Number>> {
        self.fold(Aggregate::Sum, Target::Edges(a, b))
    }

    /// Calls `answer` with the index and the [`distance`](Self::distance) of each pair, in order.
    /// On a large tree this is several times as fast as a loop.
    #[inline]
    pub fn distance_batch(
        &self,
        pairs: &[(u32, u32)],
        mut answer: impl FnMut(usize, Option<Number>),
    ) -> Result<()> {
        const STAGE: usize = 512;
        self.check_pairs(pairs)?;
        let mut sums = [None; STAGE];
        for (pairs, start) in pairs.chunks(STAGE).zip((0..).step_by(STAGE)) {
            self.weights.store().path_sums(pairs, &mut sums[..pairs.len()]);
            for (index, sum) in (start..).zip(&sums[..pairs.len()]) {
                answer(index, sum.map(|units| self.weights.number(units)));
            }
        }
        Ok(())
    }

    /// Returns the weight of the edge above `a`.
    pub fn weight(&self, a: u32) -> Result<Option<Number>> {
        self.parent(a)?
            .map_or(Ok(None), |parent| self.fold(Aggregate::Sum, Target::Edge(a, parent)))
    }

    /// Returns the value of `a`.
    pub fn value(&self, a: u32) -> Result<Number> {
        Ok(self.fold(Aggregate::Sum, Target::Vertex(a))?.unwrap_or(Number::ZERO))
    }

    /// Returns the distance from `a` to its root: in O(1) until a weight changes.
    pub fn root_distance(&self, a: u32) -> Result<Number> {
        self.index(a).map(|_| self.weights.number(self.weights.store().root_sum(a)))
    }

    /// Returns the sum of the values from the root down to `a`: in O(1) until a value changes.
    pub fn path_sum(&self, a: u32) -> Result<Number> {
        self.index(a).map(|_| self.values.number(self.values.store().root_sum(a)))
    }

    /// Changes every number of `target`.
    ///
    /// A number with more places than any before it makes all numbers take a finer unit, in O(n).
    /// If they then pass 37 digits, the finest are rounded, with a notice.
    ///
    /// # Errors
    /// If the path or edge does not exist, or a whole part would not fit. Nothing has changed then.
    pub fn update(&mut self, target: Target, change: Change) -> Result<()> {
        let (on_edges, site) = self.place(target)?;
        let count = self.count((on_edges, site))?;
        if !on_edges {
            self.values.update(site, count, change, &self.monitor)?;
        } else if self.weights.update(site, count, change, &self.monitor)? {
            self.marks.all_weights_changed();
        } else if count > 0 {
            self.marks.weights_changed(site, count, &self.weights);
        }
        Ok(())
    }
}
