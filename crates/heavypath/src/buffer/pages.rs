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
/// A shared page is handed out in runs of these, with a bit for each.
const UNIT: usize = HUGE_PAGE / u64::BITS as usize;
/// The smallest table that shares a page.
const MIDDLING: usize = 4 * UNIT;

const PAGE: Layout = match Layout::from_size_align(HUGE_PAGE, HUGE_PAGE) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};

/// An allocation of [`PAGE`], of which some units are `taken`.
struct Page {
    start: NonNull<u8>,
    taken: u64,
}

// SAFETY: a page's memory belongs to no thread, and is never read through this pointer.
unsafe impl Send for Page {}

/// Sorted by address.
static SHARED: Mutex<Vec<Page>> = Mutex::new(Vec::new());

/// What to [`allocate`] for `array`.
pub(super) fn padded(array: Layout) -> Layout {
    let (size, whole) = (array.size(), array.size().next_multiple_of(HUGE_PAGE));
    let (size, align) = match size {
        ..MIDDLING => (size, CACHE_LINE),
        ..=HUGE_PAGE => (size.next_multiple_of(UNIT), UNIT),
        // The last huge page is taken whole only if that adds at most a third.
        _ => (if whole - size <= size / 3 { whole } else { size }, HUGE_PAGE),
    };
    Layout::from_size_align(size, align.max(array.align())).expect("the table is too large")
}

/// The units of a block at the start of a page, if it is one to share a page.
fn units(layout: Layout) -> Option<u64> {
    let shares = (MIDDLING..=HUGE_PAGE).contains(&layout.size()) && layout.align() <= UNIT;
    shares.then(|| u64::MAX >> (u64::BITS as usize - layout.size().div_ceil(UNIT)))
}

/// Returns a block that fits `layout`, which must not be empty.
pub(super) fn allocate(layout: Layout) -> NonNull<u8> {
    let Some(units) = units(layout) else { return allocate_alone(layout) };
    let mut pages = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    for page in pages.iter_mut().filter(|page| page.taken.count_zeros() >= units.count_ones()) {
        if let Some(unit) = (0..=units.leading_zeros()).find(|unit| page.taken & units << unit == 0)
        {
            page.taken |= units << unit;
            // SAFETY: `unit` is one of the page's units.
            return unsafe { page.start.add(unit as usize * UNIT) };
        }
    }
    let start = allocate_alone(PAGE);
    let index = pages.partition_point(|page| page.start < start);
    pages.insert(index, Page { start, taken: units });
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
    let mut pages = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    let index = pages.partition_point(|page| page.start <= start) - 1;
    pages[index].taken &= !(units << (start.addr().get() % HUGE_PAGE / UNIT));
    if pages[index].taken == 0 {
        // SAFETY: the page came from `allocate_alone(PAGE)`, and no block is left in it.
        unsafe { alloc::dealloc(pages.remove(index).start.as_ptr(), PAGE) };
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
        let half = HUGE_PAGE / 2;
        assert_eq!([3 * half - 1, 3 * half].map(padded), [3 * half - 1, 4 * half]);
    }

    #[test]
    fn buffers_that_share_pages_never_overlap_and_leave_their_room_to_others() {
        let churn = |mut state: u64| {
            let mut kept: [Buffer<[u64; 1024]>; 6] = Default::default();
            for _ in 0..150 {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let slot = &mut kept[(state >> 40) as usize % 6];
                assert!(slot.iter().all(|row| [row[0], row[1023]] == [slot[0][0]; 2]));
                *slot = Buffer::filled(15 + (state >> 56) as usize, [state; 1024]);
                assert!(SHARED.lock().unwrap().len() <= 16);
            }
        };
        std::thread::scope(|scope| [1, 2].map(|seed| _ = scope.spawn(move || churn(seed))));
    }
}
