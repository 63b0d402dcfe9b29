//! What loading needs of the system: memory and files.

use core::alloc::Layout;

#[cfg(feature = "guard")]
pub(crate) use idnaprops_runtime::file::last_error;
pub(crate) use idnaprops_runtime::file::{FileError, read_file};

use crate::pointers::store;

/// `Box::new`, with `None` in place of an abort.
pub(crate) fn boxed<T>(value: T) -> Option<*mut T> {
    const { assert!(size_of::<T>() > 0 && align_of::<T>() <= 8, "what our allocator serves") };
    // SAFETY: the layout is not empty, and a block that is not NULL has that layout.
    unsafe {
        let block = alloc::alloc::alloc(Layout::new::<T>()).cast::<T>();
        store(block, value);
        (!block.is_null()).then_some(block)
    }
}
