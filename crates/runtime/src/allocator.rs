//! Rust's heap, on the process's own malloc.

use core::alloc::{GlobalAlloc, Layout};
use core::ptr;

use crate::c;

/// What every malloc guarantees for a block of at least this size.
const MALLOC_ALIGNMENT: usize = 8;

struct Malloc;

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

// SAFETY: malloc's blocks are distinct and stay valid until freed. A layout that malloc might
// misalign is refused, and a layout's size is a multiple of its alignment for every Rust type.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.align() > MALLOC_ALIGNMENT {
            return ptr::null_mut();
        }
        c::malloc(layout.size()).cast()
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller got `block` from this allocator.
        unsafe { c::free(block.cast()) }
    }

    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller got `block` from this allocator, so its alignment is malloc's.
        unsafe { c::realloc(block.cast(), size).cast() }
    }
}
