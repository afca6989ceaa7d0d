//! Memory for tables, on huge pages where that pays.
//!
//! A huge page takes one fault in place of 512, which is a fifth of the time of a whole small
//! program, and spares queries most of their TLB misses. A large table has huge pages of its own.
//! Middling ones share them, so that none pays for the rest of a page.

use std::alloc::{self, Layout};
use std::ptr::NonNull;
use std::sync::{Mutex, PoisonError};

pub(super) const CACHE_LINE: usize = 64;
pub(super) const HUGE_PAGE: usize = 2 << 20;
/// The size of a shared region, which is also the largest table that shares one.
const REGION: usize = 2 * HUGE_PAGE;
/// A region is handed out in runs of these, with a bit for each.
const UNIT: usize = REGION / u128::BITS as usize;
/// The smallest table that shares a region.
const MIDDLING: usize = 8 * UNIT;

/// An allocation of [`Region::layout`], of which some units are `taken`.
struct Region {
    start: NonNull<u8>,
    taken: u128,
}

// SAFETY: a region's memory belongs to no thread, and is never read through this pointer.
unsafe impl Send for Region {}

impl Region {
    fn layout() -> Layout {
        Layout::from_size_align(REGION, HUGE_PAGE).expect("this is a layout")
    }
}

/// Sorted by address.
static SHARED: Mutex<Vec<Region>> = Mutex::new(Vec::new());

/// What to [`allocate`] for `array`.
pub(super) fn padded(array: Layout) -> Layout {
    let (size, whole) = (array.size(), array.size().next_multiple_of(HUGE_PAGE));
    let (size, align) = match size {
        ..MIDDLING => (size, CACHE_LINE),
        ..=REGION => (size.next_multiple_of(UNIT), UNIT),
        // The last huge page is taken whole only if that adds at most a seventh.
        _ => (if whole - size <= size / 7 { whole } else { size }, HUGE_PAGE),
    };
    Layout::from_size_align(size, align.max(array.align())).expect("the table is too large")
}

/// The units of a block at the start of a region, if it is one to share a region.
fn units(layout: Layout) -> Option<u128> {
    let shares = (MIDDLING..=REGION).contains(&layout.size()) && layout.align() <= UNIT;
    shares.then(|| u128::MAX >> (u128::BITS as usize - layout.size().div_ceil(UNIT)))
}

/// Returns a block that fits `layout`, which must not be empty.
pub(super) fn allocate(layout: Layout) -> NonNull<u8> {
    let Some(units) = units(layout) else { return allocate_alone(layout) };
    let mut regions = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    for region in
        regions.iter_mut().filter(|region| region.taken.count_zeros() >= units.count_ones())
    {
        if let Some(unit) =
            (0..=units.leading_zeros()).find(|unit| region.taken & units << unit == 0)
        {
            region.taken |= units << unit;
            // SAFETY: `unit` is one of the region's units.
            return unsafe { region.start.add(unit as usize * UNIT) };
        }
    }
    let start = allocate_alone(Region::layout());
    let index = regions.partition_point(|region| region.start < start);
    regions.insert(index, Region { start, taken: units });
    start
}

/// Gives a block back.
///
/// # Safety
/// `start` must have come from `allocate(layout)`, and must not be used again.
pub(super) unsafe fn release(start: NonNull<u8>, layout: Layout) {
    let Some(units) = units(layout) else {
        // SAFETY: it came from `allocate_alone` with this layout.
        return unsafe { alloc::dealloc(start.as_ptr(), layout) };
    };
    let mut regions = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    let index = regions.partition_point(|region| region.start <= start) - 1;
    regions[index].taken &=
        !(units << ((start.addr().get() - regions[index].start.addr().get()) / UNIT));
    if regions[index].taken == 0 {
        // SAFETY: it came from `allocate_alone` with this layout, and no block is left in it.
        unsafe { alloc::dealloc(regions.remove(index).start.as_ptr(), Region::layout()) };
    }
}

fn allocate_alone(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() != 0);
    // SAFETY: the layout is not empty.
    let start = NonNull::new(unsafe { alloc::alloc(layout) });
    let start = start.unwrap_or_else(|| alloc::handle_alloc_error(layout));
    #[cfg(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        not(miri)
    ))]
    if layout.size() >= HUGE_PAGE {
        use std::ffi::{c_int, c_void};
        const MADV_HUGEPAGE: c_int = 14;
        unsafe extern "C" {
            fn madvise(start: *mut c_void, size: usize, advice: c_int) -> c_int;
        }
        let size = layout.size() - layout.size() % HUGE_PAGE;
        // SAFETY: the range lies in our own allocation, and this advice never changes its
        // contents. A kernel that refuses it leaves the pages as they are.
        unsafe { madvise(start.as_ptr().cast(), size, MADV_HUGEPAGE) };
    }
    start
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::buffer::Buffer;

    #[test]
    fn padding_is_bounded() {
        let padded = |size| padded(Layout::array::<u8>(size).unwrap()).size();
        assert_eq!([MIDDLING - 1, MIDDLING + 1].map(padded), [MIDDLING - 1, MIDDLING + UNIT]);
        let least = 7 * HUGE_PAGE / 2;
        assert_eq!([least - 7, least].map(padded), [least - 7, 4 * HUGE_PAGE]);
    }

    #[test]
    fn buffers_that_share_pages_never_overlap_and_leave_their_room_to_others() {
        let churn = |mut state: u64| {
            let mut kept: [Buffer<[u64; 1024]>; 6] = Default::default();
            for _ in 0..60 {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let slot = &mut kept[(state >> 40) as usize % 6];
                assert!(slot.iter().all(|row| [row[0], row[1023]] == [slot[0][0]; 2]));
                *slot = Buffer::filled(31 + (state >> 55) as usize, [state; 1024]);
                assert!(SHARED.lock().unwrap().len() <= 16);
            }
        };
        std::thread::scope(|scope| [1, 2].map(|seed| _ = scope.spawn(move || churn(seed))));
    }
}
