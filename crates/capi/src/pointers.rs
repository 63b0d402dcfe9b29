//! Turns the caller's pointers into slices and values. Each function here relies on the header's
//! contract: a pointer is NULL, or valid for its length throughout the call.

use core::ffi::{CStr, c_char};
use core::mem::MaybeUninit;
use core::slice;

use idnaprops::Converted;
use idnaprops::door::Goal;

use crate::status::{IDNA_E_BUFFER, IDNA_E_NULL, idna_error, idna_status};

/// An input array.
#[inline(always)]
pub(crate) unsafe fn items<'a, T>(data: *const T, len: usize) -> Result<&'a [T], idna_status> {
    match (data.is_null(), len) {
        // SAFETY: not NULL, so valid for `len` items.
        (false, _) => Ok(unsafe { slice::from_raw_parts(data, len) }),
        (true, 0) => Ok(&[]),
        (true, _) => Err(IDNA_E_NULL),
    }
}

/// An output array, which the caller need not have initialized.
#[inline(always)]
pub(crate) unsafe fn slots<'a, T>(
    data: *mut T,
    len: usize,
) -> Result<&'a mut [MaybeUninit<T>], idna_status> {
    match (data.is_null(), len) {
        // SAFETY: not NULL, so valid for `len` items, and apart from the input.
        (false, _) => Ok(unsafe { slice::from_raw_parts_mut(data.cast(), len) }),
        (true, 0) => Ok(&mut []),
        (true, _) => Err(IDNA_E_NULL),
    }
}

/// Input text.
#[inline(always)]
pub(crate) unsafe fn text<'a>(data: *const c_char, len: usize) -> Result<&'a [u8], idna_status> {
    // SAFETY: the same contract.
    unsafe { items(data.cast(), len) }
}

/// Input text that ends with a NUL.
pub(crate) unsafe fn c_string<'a>(text: *const c_char) -> Result<&'a CStr, idna_status> {
    // SAFETY: not NULL, so terminated.
    if text.is_null() { Err(IDNA_E_NULL) } else { Ok(unsafe { CStr::from_ptr(text) }) }
}

/// Writes a result, if the caller wants it.
#[inline(always)]
pub(crate) unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: not NULL, so valid for one item.
        unsafe { place.write(value) }
    }
}

/// The caller's buffer for text, and the place for its length.
pub(crate) struct TextOut<'a> {
    pub buffer: &'a mut [MaybeUninit<u8>],
    len: *mut usize,
}

impl TextOut<'_> {
    /// Starts with an empty string, which is what the caller has if [`Self::finish`] is not called.
    #[inline(always)]
    pub unsafe fn new(
        out: *mut c_char,
        capacity: usize,
        len: *mut usize,
    ) -> Result<Self, idna_status> {
        // SAFETY: the same contract.
        let buffer = unsafe {
            store(len, 0);
            slots(out.cast(), capacity)?
        };
        let mut out = Self { buffer, len };
        out.clear();
        Ok(out)
    }

    /// Makes the text empty again.
    #[inline(always)]
    pub fn clear(&mut self) {
        if let Some(first) = self.buffer.first_mut() {
            first.write(0);
        }
    }

    /// Ends the text of a conversion. Display text is owed even with a broken rule, so for that a
    /// short buffer is reported first.
    #[inline(always)]
    pub fn finish_conversion(mut self, goal: Goal, converted: Converted) -> Result<(), idna_error> {
        if goal != Goal::Unicode {
            converted.verdict.inspect_err(|_| self.clear())?;
        }
        self.finish(converted.len)?;
        Ok(converted.verdict?)
    }

    /// Ends a text of `len` bytes, of which the buffer holds as many as fit.
    #[inline(always)]
    pub fn finish(mut self, len: usize) -> Result<(), idna_status> {
        // SAFETY: `new` was given the pointer under the contract.
        unsafe { store(self.len, len) };
        let Some(end) = self.buffer.get_mut(len) else {
            self.clear();
            return Err(IDNA_E_BUFFER);
        };
        end.write(0);
        Ok(())
    }
}
