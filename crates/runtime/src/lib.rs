//! What a C library needs in place of `std`, which would add 270 KB and a dependency on libgcc.
//!
//! Link it with `use idnaprops_runtime as _;`. Builds that unwind (tests, debug) get `std`.

#![no_std]
#![allow(unsafe_code, reason = "part of the C ABI")]

#[cfg(panic = "unwind")]
extern crate std;

#[cfg(not(panic = "unwind"))]
mod bare {
    use core::alloc::{GlobalAlloc, Layout};
    use core::ptr;

    // Without `std`, nothing else asks the linker for libc.
    #[link(name = "c")]
    unsafe extern "C" {}

    // The precompiled `core` and `alloc` name these for an unwinding that never happens here.
    #[cfg(target_os = "linux")]
    core::arch::global_asm!(
        ".weak rust_eh_personality",
        ".hidden rust_eh_personality",
        ".set rust_eh_personality, {never}",
        never = sym never_unwinds,
    );

    #[cfg(target_os = "linux")]
    extern "C" fn never_unwinds() {}

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        // SAFETY: abort has no preconditions.
        unsafe { libc::abort() }
    }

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
            // SAFETY: malloc takes any size.
            unsafe { libc::malloc(layout.size()).cast() }
        }

        unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
            // SAFETY: the caller got `block` from this allocator.
            unsafe { libc::free(block.cast()) }
        }

        unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
            // SAFETY: the caller got `block` from this allocator, so its alignment is malloc's.
            unsafe { libc::realloc(block.cast(), size).cast() }
        }
    }
}
