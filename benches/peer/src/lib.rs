//! Rust `idna` in its fastest form, behind C calls like ours, and two baselines.
//!
//! It is spared the DNS lengths, options and error reports, all of which our side pays for.

#![allow(unsafe_code, reason = "a C ABI")]
#![allow(clippy::missing_safety_doc, reason = "the benchmarks pass valid pointers")]

use std::fmt::{self, Write};
use std::slice;

use idna::uts46::{AsciiDenyList, ErrorPolicy, Hyphens, ProcessingSuccess, Uts46};

static UTS46: Uts46 = Uts46::new();

struct Buffer<'a> {
    bytes: &'a mut [u8],
    len: usize,
}

impl Write for Buffer<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        self.bytes.get_mut(self.len..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }

    #[inline]
    fn write_char(&mut self, character: char) -> fmt::Result {
        let room = self.bytes.get_mut(self.len..self.len + 4).ok_or(fmt::Error)?;
        self.len += character.encode_utf8(room).len();
        Ok(())
    }
}

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, _: &str) -> fmt::Result {
        Ok(())
    }

    fn write_char(&mut self, _: char) -> fmt::Result {
        Ok(())
    }
}

#[inline(always)]
fn process(name: &[u8], as_unicode: bool, sink: &mut impl Write) -> Option<ProcessingSuccess> {
    let (deny, policy) = (AsciiDenyList::STD3, ErrorPolicy::FailFast);
    UTS46.process(name, deny, Hyphens::Check, policy, |_, _, _| as_unicode, sink, None).ok()
}

#[inline(always)]
unsafe fn convert(
    name: *const u8,
    len: usize,
    out: *mut u8,
    capacity: usize,
    unicode: bool,
) -> isize {
    // SAFETY: the caller passes two separate buffers of these sizes.
    let (name, bytes) =
        unsafe { (slice::from_raw_parts(name, len), slice::from_raw_parts_mut(out, capacity)) };
    let mut buffer = Buffer { bytes, len: 0 };
    match process(name, unicode, &mut buffer) {
        Some(ProcessingSuccess::WroteToSink) => buffer.len as isize,
        Some(ProcessingSuccess::Passthrough) => {
            buffer.bytes[..len].copy_from_slice(name);
            len as isize
        }
        None => -1,
    }
}

/// Returns the length of the result, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn peer_to_ascii(
    name: *const u8,
    len: usize,
    out: *mut u8,
    room: usize,
) -> isize {
    // SAFETY: the same contract.
    unsafe { convert(name, len, out, room, false) }
}

/// Returns the length of the result, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn peer_to_unicode(
    name: *const u8,
    len: usize,
    out: *mut u8,
    room: usize,
) -> isize {
    // SAFETY: the same contract.
    unsafe { convert(name, len, out, room, true) }
}

/// Validates without encoding or writing anything. Returns 0, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn peer_check(name: *const u8, len: usize, _: *mut u8, _: usize) -> isize {
    // SAFETY: the caller passes a buffer of this size.
    process(unsafe { slice::from_raw_parts(name, len) }, true, &mut Discard).map_or(-1, |_| 0)
}

/// What a call costs.
#[unsafe(no_mangle)]
pub extern "C" fn peer_empty(_: *const u8, _: usize, _: *mut u8, _: usize) -> isize {
    0
}

static mut FLAT: [u8; 0x11_0000] = [0; 0x11_0000];

/// Fills the flat array, before any other thread runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn peer_fill_flat(values: &[u8; 0x11_0000]) {
    // SAFETY: nothing else uses the array yet.
    unsafe { (&raw mut FLAT).copy_from(values, 1) }
}

/// The least that a classification can do: a range check and one load.
#[unsafe(no_mangle)]
pub extern "C" fn peer_classify_flat(code_point: u32) -> u32 {
    // SAFETY: the index is in range, and the array is no longer written.
    if code_point < 0x11_0000 { unsafe { FLAT[code_point as usize] }.into() } else { 3 }
}
