//! Weights, and the order in which edges are taken.

use crate::buffer::Buffer;

/// Which paths an [`EdgeTree`](crate::EdgeTree) prefers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Objective {
    /// Weights are capacities. A path is as good as its smallest weight, and a limit admits the
    /// weights at or above it.
    Widest,
    /// Weights are costs. A path is as bad as its largest weight, and a limit admits the weights
    /// at or below it. The edge tree is then the single-linkage dendrogram.
    Minimax,
}

impl Objective {
    #[inline(always)]
    pub(super) fn admits<W: PartialOrd>(self, weight: W, limit: W) -> bool {
        match self {
            Self::Widest => weight >= limit,
            Self::Minimax => weight <= limit,
        }
    }
}

/// A weight of an [`EdgeTree`](crate::EdgeTree): every primitive integer and float.
///
/// Infinities are ordinary weights, the two zeros are equal, and NaN is refused.
pub trait EdgeWeight: Copy + PartialOrd + Default + sealed::Key {}

mod sealed {
    pub trait Key {
        /// An unsigned number that is ordered as the weight is.
        fn key(self) -> u128;
    }
}

macro_rules! weights {
    ($($($t:ty)*: |$x:ident| $key:expr;)*) => {$($(
        impl EdgeWeight for $t {}

        impl sealed::Key for $t {
            #[inline(always)]
            fn key(self) -> u128 {
                let $x = self;
                ($key) as u128
            }
        }
    )*)*};
}
weights! {
    u8 u16 u32 u64 u128 usize: |x| x;
    i8 i16 i32 i64 i128 isize: |x| x.abs_diff(Self::MIN);
    f32 f64: |x| {
        let (magnitude, zero) = (x.abs().to_bits(), Self::INFINITY.to_bits());
        std::hint::select_unpredictable(x < 0.0, zero - magnitude, zero + magnitude)
    };
}

/// An item of the sort holds an edge's number in its low bits, under a part of its key.
const EDGE_BITS: u32 = 31;
const DIGIT_BITS: u32 = 11;
const DIGITS: usize = 3;
/// Below this length a comparison sort is faster.
const SHORT: usize = 256;

/// The numbers of the edges, best first; of equal weights, the smaller number first.
pub(super) fn best_first<W: EdgeWeight>(weights: &[W], objective: Objective) -> Buffer<u32> {
    let mut items = Buffer::from_fn(weights.len(), |edge| edge as u64);
    let mut spare = Buffer::filled(weights.len(), 0);
    let flip = if objective == Objective::Widest { u128::MAX } else { 0 };
    sort(&mut items, &mut spare, &|item| weights[edge_of(item) as usize].key() ^ flip);
    drop(spare);
    Buffer::from_fn(items.len(), |index| edge_of(items[index]))
}

#[inline(always)]
fn edge_of(item: u64) -> u32 {
    (item % (1 << EDGE_BITS)) as u32
}

/// Radix-sorts by the leading 33 bits of the keys' spread, and then each run that those leave
/// tied by its own spread. That nests at most four deep.
fn sort(items: &mut [u64], spare: &mut [u64], key: &impl Fn(u64) -> u128) {
    if items.len() < SHORT {
        return items.sort_unstable_by_key(|&item| (key(item), edge_of(item)));
    }
    let keys = items.iter().map(|&item| key(item));
    let (least, most) = keys.fold((u128::MAX, 0), |(a, b), key| (a.min(key), b.max(key)));
    let bits = u128::BITS - (most - least).leading_zeros();
    let dropped = bits.saturating_sub(u64::BITS - EDGE_BITS);
    let digit = |item: u64, place: usize| {
        (item >> (EDGE_BITS + DIGIT_BITS * place as u32)) as usize % (1 << DIGIT_BITS)
    };
    let mut counts = [[0u32; 1 << DIGIT_BITS]; DIGITS];
    for item in &mut *items {
        *item = (((key(*item) - least) >> dropped) as u64) << EDGE_BITS | u64::from(edge_of(*item));
        for (place, counts) in counts.iter_mut().enumerate() {
            counts[digit(*item, place)] += 1;
        }
    }
    let passes = (bits - dropped).div_ceil(DIGIT_BITS) as usize;
    let (mut from, mut to) = (&mut *items, &mut spare[..]);
    for (place, starts) in counts.iter_mut().enumerate().take(passes) {
        starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for &item in &*from {
            let start = &mut starts[digit(item, place)];
            to[*start as usize] = item;
            *start += 1;
        }
        std::mem::swap(&mut from, &mut to);
    }
    if passes % 2 == 1 {
        items.copy_from_slice(spare);
    }
    if dropped > 0 {
        for run in items.chunk_by_mut(|a, b| a >> EDGE_BITS == b >> EDGE_BITS) {
            match run.len() {
                1 => {}
                len => sort(run, &mut spare[..len], key),
            }
        }
    }
}
