//! The caller's memory. A pointer is NULL, or valid as libidn2's manual says for its function.

#![allow(unsafe_code, reason = "the C ABI")]

use core::ffi::{CStr, c_char};
use core::mem::MaybeUninit;
use core::{ptr, slice};

use idnaprops_runtime::c::malloc;

use crate::code::{Code, Result};

#[inline]
pub unsafe fn string<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: not NULL, so a C string.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// The code points before the first 0, or the first `limit` of them.
pub unsafe fn wide_string<'a>(text: *const u32, limit: usize) -> Option<&'a [u32]> {
    // SAFETY: not NULL, so readable up to its terminator or its limit.
    (!text.is_null()).then(|| unsafe {
        slice::from_raw_parts(text, (0..limit).take_while(|&at| *text.add(at) != 0).count())
    })
}

pub unsafe fn items<'a, T>(data: *const T, len: usize) -> &'a [T] {
    // SAFETY: not NULL, so valid for `len` items.
    if data.is_null() { &[] } else { unsafe { slice::from_raw_parts(data, len) } }
}

/// An output array whose size is in `*len`, and which the caller need not have initialized.
pub unsafe fn slots<'a, T>(data: *mut T, len: *const usize) -> &'a mut [MaybeUninit<T>] {
    if data.is_null() || len.is_null() {
        return &mut [];
    }
    // SAFETY: neither is NULL, so `data` is valid for `*len` items.
    unsafe { slice::from_raw_parts_mut(data.cast(), *len) }
}

/// At most `limit` of those [`slots`], set to zero so that safe code can work in them.
pub unsafe fn zeroed<'a, T: Default>(data: *mut T, len: *const usize, limit: usize) -> &'a mut [T] {
    // SAFETY: the same contract, and every slot that is kept has just been written.
    unsafe {
        let slots = slots(data, len);
        let kept = slots.iter_mut().take(limit).map(|slot| slot.write(T::default())).count();
        slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), kept)
    }
}

/// Writes a result, if the caller wants it.
#[inline]
pub unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: not NULL, so valid for one item.
        unsafe { place.write(value) }
    }
}

/// Writes `text` and a terminator to `target`, which has the room.
#[inline]
pub unsafe fn write_terminated<T: Copy + Default>(text: &[T], target: *mut T) {
    // SAFETY: the room is the caller's promise, and `text` is on our stack.
    unsafe {
        ptr::copy_nonoverlapping(text.as_ptr(), target, text.len());
        target.add(text.len()).write(T::default());
    }
}

/// Gives the caller a terminated copy of `text`, if it wants one. The block comes from the
/// process's own malloc, since many callers release it with plain `free`.
#[inline]
pub unsafe fn hand_over<T: Copy + Default>(text: &[T], place: *mut *mut T) -> Result {
    if place.is_null() {
        return Ok(());
    }
    let block: *mut T = malloc(size_of_val(text) + size_of::<T>()).cast();
    if block.is_null() {
        return Err(Code::Malloc);
    }
    // SAFETY: the block has the room, and `place` is not NULL.
    unsafe {
        write_terminated(text, block);
        place.write(block);
    }
    Ok(())
}
