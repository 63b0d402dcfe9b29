//! An allocator that counts what one thread does, and can fail one of its allocations.
#![allow(unsafe_code, dead_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Usage {
    pub allocations: usize,
    /// Bytes allocated and not yet freed.
    pub leaked: isize,
    pub peak: isize,
    failing: Option<usize>,
}

const UNUSED: Usage = Usage { allocations: 0, leaked: 0, peak: 0, failing: None };

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(UNUSED) });

struct Meter;

#[global_allocator]
static METER: Meter = Meter;

// SAFETY: every call goes to the system's allocator unchanged, or fails with null.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut usage = USAGE.get();
        let fails = usage.failing == Some(usage.allocations);
        usage.allocations += 1;
        usage.leaked += if fails { 0 } else { layout.size() as isize };
        usage.peak = usage.peak.max(usage.leaked);
        USAGE.set(usage);
        // SAFETY: the caller's promises are the same.
        if fails { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        USAGE.set(Usage { leaked: USAGE.get().leaked - layout.size() as isize, ..USAGE.get() });
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Runs `work`, failing the allocation with this number. Growing counts as allocating anew.
pub fn measure<T>(failing: Option<usize>, work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Usage { failing, ..UNUSED });
    let result = work();
    (result, USAGE.replace(UNUSED))
}
