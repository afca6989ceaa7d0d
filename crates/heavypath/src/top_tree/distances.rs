//! The clusters of [`MarkedDistances`](super::MarkedDistances).

use std::hint::select_unpredictable as select;
use std::marker::PhantomData;

use super::Clusters;
use crate::algebra::Length;
use crate::forest::NONE;
use crate::lengths::Found;

/// The marks as they are seen from one spot.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct View<D> {
    pub(super) nearest: Found<D>,
    pub(super) farthest: Found<D>,
}

impl<D: Length> View<D> {
    #[inline(always)]
    fn beside(self, other: Self) -> Self {
        Self {
            nearest: self.nearest.nearer(other.nearest),
            farthest: self.farthest.farther(other.farthest),
        }
    }

    #[inline(always)]
    fn beyond(self, length: D) -> Self {
        Self { nearest: self.nearest.beyond(length), farthest: self.farthest.beyond(length) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Branches<D> {
    pub(super) top: View<D>,
    pub(super) diameter: Found<D>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stretch<D> {
    top: View<D>,
    bottom: View<D>,
    diameter: Found<D>,
    length: D,
}

#[derive(Clone, Copy)]
pub(super) struct Distances<D>(PhantomData<D>);

impl<D> Distances<D> {
    pub(super) fn new() -> Self {
        Self(PhantomData)
    }
}

impl<D: Length> Clusters for Distances<D> {
    /// The vertex's number if it is marked, else [`NONE`].
    type Vertex = u32;
    type Edge = D;
    type Point = Branches<D>;
    type Path = Stretch<D>;

    #[inline(always)]
    fn empty(&self) -> Branches<D> {
        let top = View { nearest: Found::NOTHING_NEAR, farthest: Found::NOTHING_FAR };
        Branches { top, diameter: Found::NOTHING_FAR }
    }

    #[inline(always)]
    fn rake(&self, a: &Branches<D>, b: &Branches<D>) -> Branches<D> {
        let through = a.top.farthest.across(b.top.farthest);
        Branches {
            top: a.top.beside(b.top),
            diameter: a.diameter.farther(b.diameter).farther(through),
        }
    }

    #[inline(always)]
    fn vertex(&self, &vertex: &u32, side: &Branches<D>) -> Stretch<D> {
        let own = |worst| Found { distance: select(vertex == NONE, worst, D::ZERO), vertex };
        let top = View { nearest: own(D::GREATEST), farthest: own(D::LEAST) };
        let Branches { top, diameter } = self.rake(side, &Branches { top, diameter: top.farthest });
        Stretch { top, bottom: top, diameter, length: D::ZERO }
    }

    #[inline(always)]
    fn edge(&self, &length: &D) -> Stretch<D> {
        let Branches { top, diameter } = self.empty();
        Stretch { top, bottom: top, diameter, length }
    }

    #[inline(always)]
    fn compress(&self, upper: &Stretch<D>, lower: &Stretch<D>) -> Stretch<D> {
        let through = upper.bottom.farthest.across(lower.top.farthest);
        Stretch {
            top: upper.top.beside(lower.top.beyond(upper.length)),
            bottom: lower.bottom.beside(upper.bottom.beyond(lower.length)),
            diameter: upper.diameter.farther(lower.diameter).farther(through),
            length: upper.length.plus(lower.length),
        }
    }

    #[inline(always)]
    fn close(&self, stretch: &Stretch<D>) -> Branches<D> {
        Branches { top: stretch.top, diameter: stretch.diameter }
    }

    #[inline(always)]
    fn flip(&self, stretch: &Stretch<D>) -> Option<Stretch<D>> {
        Some(Stretch { top: stretch.bottom, bottom: stretch.top, ..*stretch })
    }
}
