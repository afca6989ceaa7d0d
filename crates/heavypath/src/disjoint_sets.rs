//! Union-find, by size and with path halving.

use std::hint::select_unpredictable as select;

use crate::buffer::Buffer;
use crate::cpu::prefetch;

pub(crate) struct DisjointSets {
    /// The next element on the way to the leader; at a leader, minus the size of its set.
    links: Buffer<i32>,
}

/// The smaller of two sets has joined the larger.
#[derive(Clone, Copy)]
pub(crate) struct Union {
    pub(crate) leader: u32,
    /// The former leader of the smaller set.
    pub(crate) follower: u32,
    /// The size that the larger set had.
    pub(crate) size_before: u32,
}

impl DisjointSets {
    pub(crate) fn new(len: usize) -> Self {
        Self { links: Buffer::filled(len, -1) }
    }

    #[inline(always)]
    pub(crate) fn leader(&mut self, mut element: u32) -> u32 {
        let links = &mut self.links[..];
        loop {
            let next = links[element as usize];
            let Some(&after) = links.get(next as usize) else { return element };
            if after < 0 {
                return next as u32;
            }
            links[element as usize] = after;
            element = after as u32;
        }
    }

    /// The size of the set that `element` leads, if it leads one.
    #[inline(always)]
    pub(crate) fn size(&self, element: usize) -> Option<u32> {
        let link = self.links[element];
        (link < 0).then_some(link.unsigned_abs())
    }

    /// Joins the sets of two different leaders.
    #[inline(always)]
    pub(crate) fn unite(&mut self, a: u32, b: u32) -> Union {
        let (of_a, of_b) = (self.links[a as usize], self.links[b as usize]);
        let (leader, follower) = select(of_a <= of_b, (a, b), (b, a));
        self.links[leader as usize] = of_a + of_b;
        self.links[follower as usize] = leader as i32;
        Union { leader, follower, size_before: of_a.min(of_b).unsigned_abs() }
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, element: u32) {
        prefetch(&self.links, element as usize);
    }

    /// Prefetches the second step from `element` to its leader.
    #[inline(always)]
    pub(crate) fn prefetch_next(&self, element: u32) {
        prefetch(&self.links, self.links[element as usize].max(0) as usize);
    }
}
