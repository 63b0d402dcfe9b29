//! The locale's encoding, through POSIX's iconv.

#![allow(unsafe_code, reason = "calls iconv")]

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr;

use idnaprops_runtime::errno;

use crate::code::{Code, Result};
use crate::text::Input;

// The `libc` crate lacks these for illumos and Solaris.
#[cfg_attr(target_vendor = "apple", link(name = "iconv"))]
unsafe extern "C" {
    fn iconv_open(to: *const c_char, from: *const c_char) -> *mut c_void;
    fn iconv(
        converter: *mut c_void,
        source: *mut *mut c_char,
        source_left: *mut usize,
        target: *mut *mut c_char,
        target_left: *mut usize,
    ) -> usize;
    fn iconv_close(converter: *mut c_void) -> c_int;
}

pub fn codeset<'a>() -> &'a CStr {
    // SAFETY: the result is never NULL. It lasts until this thread's locale changes or we ask
    // again, and no caller uses it past either.
    unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }
}

pub fn convert(text: &[u8], from: &CStr, to: &CStr, out: &mut Input) -> Result {
    // A descriptor has state, so each call opens its own.
    // SAFETY: both names are C strings.
    let converter = unsafe { iconv_open(to.as_ptr(), from.as_ptr()) };
    if converter as isize == -1 {
        return Err(last_error());
    }
    let result = out.append(|room| {
        let (mut source, mut source_left) = (text.as_ptr().cast_mut().cast::<c_char>(), text.len());
        let (mut target, mut target_left) = (room.as_mut_ptr().cast::<c_char>(), room.len());
        let mut step = |source, source_left| {
            // SAFETY: each pointer is valid for its count, and iconv does not write to the source.
            let count =
                unsafe { iconv(converter, source, source_left, &mut target, &mut target_left) };
            if count == usize::MAX { Err(last_error()) } else { Ok(()) }
        };
        step(&raw mut source, &raw mut source_left)?;
        // CP1255 and others hold a letter back until they know that no mark follows it.
        step(ptr::null_mut(), ptr::null_mut())?;
        Ok(room.len() - target_left)
    });
    // SAFETY: the descriptor is open, and is not used again.
    unsafe { iconv_close(converter) };
    result
}

fn last_error() -> Code {
    match errno::get() {
        Some(libc::ENOMEM) => Code::Malloc,
        Some(libc::E2BIG) => Code::TooBigDomain,
        _ => Code::IconvFail,
    }
}
