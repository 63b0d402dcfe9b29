//! The 23 functions. Their contracts, which make each `unsafe` here sound, are in libidn2's manual.
//!
//! An error leaves the output untouched. NULL input succeeds with NULL output, and a NULL output
//! pointer asks for the verdict alone. No export calls another, which the dynamic linker could
//! bind to a real libidn2 in the same process.

#![allow(unsafe_code, reason = "the C ABI")]
#![allow(unsafe_op_in_unsafe_fn, reason = "each function only passes its caller's pointers on")]

use core::ffi::{c_char, c_int, c_void};
use core::ptr;

use idnaprops::limits::{ASCII_CAPACITY, MAX_LABEL_OCTETS};
use idnaprops::punycode;

use crate::code::{self, Code, Result};
use crate::flags::NFC_INPUT;
use crate::memory::{
    hand_over, items, slots, store, string, wide_string, write_terminated, zeroed,
};
use crate::text::{self, Ascii, Input, Unicode};
use crate::{decode, locale, lookup, register, version};

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_lookup_u8(name: *const c_char, out: *mut *mut u8, flags: c_int) -> c_int {
    lookup_utf8(name, out, flags)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_ascii_8z(
    name: *const c_char,
    out: *mut *mut u8,
    flags: c_int,
) -> c_int {
    lookup_utf8(name, out, flags)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_lookup_ul(name: *const c_char, out: *mut *mut u8, flags: c_int) -> c_int {
    lookup_local(name, out, flags)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_ascii_lz(
    name: *const c_char,
    out: *mut *mut u8,
    flags: c_int,
) -> c_int {
    lookup_local(name, out, flags)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_ascii_4z(name: *const u32, out: *mut *mut u8, flags: c_int) -> c_int {
    lookup_wide(name, usize::MAX, out, flags)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_ascii_4i2(
    name: *const u32,
    len: usize,
    out: *mut *mut u8,
    flags: c_int,
) -> c_int {
    lookup_wide(name, len, out, flags)
}

/// `out` has room for one label and a terminator.
#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_ascii_4i(
    name: *const u32,
    len: usize,
    out: *mut u8,
    flags: c_int,
) -> c_int {
    let deliver = |ascii: &[u8]| {
        if ascii.len() > MAX_LABEL_OCTETS {
            return Err(Code::TooBigLabel);
        }
        if !out.is_null() {
            write_terminated(ascii, out);
        }
        Ok(())
    };
    number(match wide_string(name, len) {
        Some(name) => as_utf8(name, |name| encoded(name, flags, deliver)),
        None => deliver(b""),
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_unicode_8z8z(
    name: *const c_char,
    out: *mut *mut u8,
    _: c_int,
) -> c_int {
    answer(string(name), out, |name| decoded(name, |text| hand_over(text, out)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_unicode_8zlz(
    name: *const c_char,
    out: *mut *mut u8,
    _: c_int,
) -> c_int {
    answer(string(name), out, |name| decode_to_local(name, out))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_unicode_lzlz(
    name: *const c_char,
    out: *mut *mut u8,
    _: c_int,
) -> c_int {
    answer(string(name), out, |name| locale::read(name, |name| decode_to_local(name, out)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_unicode_8z4z(
    name: *const c_char,
    out: *mut *mut u32,
    _: c_int,
) -> c_int {
    answer(string(name), out, |name| decoded_wide(name, |text| hand_over(text, out)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_unicode_4z4z(name: *const u32, out: *mut *mut u32, _: c_int) -> c_int {
    answer(wide_string(name, usize::MAX), out, |name| {
        as_utf8(name, |name| decoded_wide(name, |text| hand_over(text, out)))
    })
}

/// Writes what fits, without a terminator, and gives the whole length.
#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_to_unicode_44i(
    name: *const u32,
    len: usize,
    out: *mut u32,
    out_len: *mut usize,
    _: c_int,
) -> c_int {
    let deliver = |text: &[u32]| {
        slots(out, out_len).iter_mut().zip(text).for_each(|(slot, &unit)| _ = slot.write(unit));
        store(out_len, text.len());
        Ok(())
    };
    number(as_utf8(wide_string(name, len).unwrap_or_default(), |name| decoded_wide(name, deliver)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_register_u8(
    u_label: *const c_char,
    a_label: *const c_char,
    out: *mut *mut u8,
    flags: c_int,
) -> c_int {
    let (u_label, a_label) = (string(u_label), string(a_label));
    answer(u_label.or(a_label), out, |_| register(u_label, a_label, out, flags))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_register_ul(
    u_label: *const c_char,
    a_label: *const c_char,
    out: *mut *mut u8,
    flags: c_int,
) -> c_int {
    let (u_label, a_label) = (string(u_label), string(a_label));
    answer(u_label.or(a_label), out, |_| {
        locale::read(u_label.unwrap_or_default(), |utf8| {
            register(u_label.map(|_| utf8), a_label, out, flags | NFC_INPUT)
        })
        .map_err(register::as_label)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_punycode_encode(
    label: *const u32,
    len: usize,
    out: *mut u8,
    out_len: *mut usize,
) -> c_int {
    number(punycode_encode(items(label, len), out, out_len))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn _idn2_punycode_encode(
    len: usize,
    label: *const u32,
    out_len: *mut usize,
    out: *mut u8,
) -> c_int {
    number(punycode_encode(items(label, len), out, out_len))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_punycode_decode(
    digits: *const u8,
    len: usize,
    out: *mut u32,
    out_len: *mut usize,
) -> c_int {
    number(punycode_decode(items(digits, len), out, out_len))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn _idn2_punycode_decode(
    len: usize,
    digits: *const u8,
    out_len: *mut usize,
    out: *mut u32,
) -> c_int {
    number(punycode_decode(items(digits, len), out, out_len))
}

#[unsafe(no_mangle)]
extern "C" fn idn2_strerror(number: c_int) -> *const c_char {
    code::describe(number).1.as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn idn2_strerror_name(number: c_int) -> *const c_char {
    code::describe(number).0.as_ptr()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_check_version(wanted: *const c_char) -> *const c_char {
    if string(wanted).is_none_or(version::satisfies) {
        version::VERSION.as_ptr()
    } else {
        ptr::null()
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn idn2_free(block: *mut c_void) {
    idnaprops_runtime::c::free(block);
}

#[inline]
fn number(result: Result) -> c_int {
    result.err().map_or(0, |code| code as c_int)
}

/// Runs `work` unless the input is NULL.
#[inline]
unsafe fn answer<I, T>(
    input: Option<I>,
    out: *mut *mut T,
    work: impl FnOnce(I) -> Result,
) -> c_int {
    let Some(input) = input else {
        store(out, ptr::null_mut());
        return 0;
    };
    number(work(input))
}

unsafe fn lookup_utf8(name: *const c_char, out: *mut *mut u8, flags: c_int) -> c_int {
    answer(string(name), out, |name| encoded(name, flags, |ascii| hand_over(ascii, out)))
}

unsafe fn lookup_local(name: *const c_char, out: *mut *mut u8, flags: c_int) -> c_int {
    answer(string(name), out, |name| {
        locale::read(name, |name| encoded(name, flags | NFC_INPUT, |ascii| hand_over(ascii, out)))
    })
}

unsafe fn lookup_wide(name: *const u32, limit: usize, out: *mut *mut u8, flags: c_int) -> c_int {
    answer(wide_string(name, limit), out, |name| {
        as_utf8(name, |name| encoded(name, flags, |ascii| hand_over(ascii, out)))
    })
}

unsafe fn decode_to_local(name: &[u8], out: *mut *mut u8) -> Result {
    decoded(name, |text| locale::write(text, |text| hand_over(text, out)))
}

unsafe fn register(
    u_label: Option<&[u8]>,
    a_label: Option<&[u8]>,
    out: *mut *mut u8,
    flags: c_int,
) -> Result {
    let mut ascii = Ascii::new();
    register::register(u_label, a_label, flags, &mut ascii)?;
    hand_over(ascii.get(), out)
}

unsafe fn punycode_encode(label: &[u32], out: *mut u8, out_len: *mut usize) -> Result {
    if label.iter().any(|&code_point| char::from_u32(code_point).is_none()) {
        return Err(Code::PunycodeBadInput);
    }
    // No code point takes more than eight digits.
    let room = zeroed(out, out_len, label.len().saturating_mul(8));
    let len = punycode::encode(label, room)?;
    if len > room.len() {
        return Err(Code::PunycodeBigOutput);
    }
    store(out_len, len);
    Ok(())
}

unsafe fn punycode_decode(digits: &[u8], out: *mut u32, out_len: *mut usize) -> Result {
    store(out_len, decode::decode(digits, zeroed(out, out_len, digits.len()))?.len());
    Ok(())
}

fn as_utf8(code_points: &[u32], work: impl FnOnce(&[u8]) -> Result) -> Result {
    let mut utf8 = Input::new();
    utf8.push_code_points(code_points)?;
    work(utf8.get())
}

#[inline]
fn encoded(name: &[u8], flags: c_int, deliver: impl FnOnce(&[u8]) -> Result) -> Result {
    let mut ascii = Ascii::new();
    lookup::to_ascii(name, flags, &mut ascii)?;
    deliver(ascii.get())
}

#[inline]
fn decoded(name: &[u8], deliver: impl FnOnce(&[u8]) -> Result) -> Result {
    let mut unicode = Unicode::new();
    decode::to_unicode(name, &mut unicode)?;
    deliver(unicode.get())
}

fn decoded_wide(name: &[u8], deliver: impl FnOnce(&[u32]) -> Result) -> Result {
    decoded(name, |utf8| deliver(text::code_points(utf8, &mut [0; ASCII_CAPACITY])?))
}
