//! The conversions.

use core::ffi::c_char;

use idnaprops::door::{Goal, ToAscii, ToUnicode};
use idnaprops::{limits, through_the_door, uninit};

use crate::call::{convert, run};
use crate::options::idna_options;
use crate::pointers::TextOut;
use crate::status::{idna_error, idna_status};

/// A capacity that holds the ASCII form of any name within the DNS limits.
pub const IDNA_ASCII_CAPACITY: usize = 256;
/// A capacity that holds the Unicode form of any name within the DNS limits, and of any wire name.
pub const IDNA_UNICODE_CAPACITY: usize = 1024;
/// A capacity that holds either form of any name that passes where the DNS limits are off: in
/// `url`, in ToUnicode of `uts46`, and with IDNA_FLAG_NO_DNS_LENGTH.
pub const IDNA_LONG_CAPACITY: usize = 65536;
/// The most bytes of text that a check or conversion takes; more is refused at once.
pub const IDNA_MAX_TEXT_BYTES: usize = 65535;
/// The most code points in a label, once mapped, where the DNS limits are off.
pub const IDNA_MAX_LABEL_CODE_POINTS: usize = 1024;

// cbindgen needs literals above, so this checks that they are the core's values.
const _: () = assert!(
    IDNA_ASCII_CAPACITY == limits::ASCII_CAPACITY
        && IDNA_UNICODE_CAPACITY == limits::UNICODE_CAPACITY
        && IDNA_LONG_CAPACITY == limits::LONG_CAPACITY
        && IDNA_MAX_TEXT_BYTES == limits::MAX_TEXT_BYTES
        && IDNA_MAX_LABEL_CODE_POINTS == limits::MAX_LABEL_CODE_POINTS
);

/// Checks a name and writes its ASCII form: "bücher.example" gives "xn--bcher-kva.example".
///
/// The default profile, `lookup`, refuses "Bücher.example" for its capital. For names that people
/// type, set IDNA_FLAG_MAP.
///
/// It also passes any ASCII label without `xn--`, as the DNS does, even "a b/<x>\r\n". So IDNA_OK
/// does not make a name safe to put in a URL, a page or a log. To take host names only, use
/// IDNA_PROFILE_REGISTER or IDNA_PROFILE_UTS46.
///
/// A broken rule is reported before a short buffer, and leaves an empty string. `lookup` keeps
/// ASCII letter case unless it maps; the other profiles lower-case it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_to_ascii(
    name: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let name = name.cast();
        through_the_door!(convert::<ToAscii>(
            name: *const u8, len: usize, out: *mut c_char, capacity: usize, out_len: *mut usize,
            options: *const idna_options, error: *mut idna_error
        ) -> idna_status)
    }
}

/// Checks a name and writes it for display, with its A-labels decoded. The text is written even
/// with a positive status, so a short buffer is reported first.
///
/// As in idna_to_ascii, the default profile refuses "Bücher.example" without IDNA_FLAG_MAP, and
/// passes any ASCII label without `xn--`, even "a b/<x>\r\n".
///
/// A bad A-label stays encoded, except in `uts46`, whose standard decodes it. In `url`, any error
/// leaves the whole name as it was given. Bad UTF-8 and NUL show as U+FFFD. Control characters are
/// not escaped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_to_unicode(
    name: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let name = name.cast();
        through_the_door!(convert::<ToUnicode>(
            name: *const u8, len: usize, out: *mut c_char, capacity: usize, out_len: *mut usize,
            options: *const idna_options, error: *mut idna_error
        ) -> idna_status)
    }
}

/// Like idna_to_unicode, for a wire name. The text has its final dot, and the escapes of a zone
/// file for special octets. A bad A-label stays encoded, so the text is safe to log. Bytes that
/// are no wire name give an empty string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_wire_to_unicode(
    name: *const u8,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let out = TextOut::new(out, capacity, out_len);
        run(name, len, options, error, |name, options| {
            let out = out?;
            let converted = uninit::wire_to_unicode(name, out.buffer, options);
            out.finish_conversion(Goal::Unicode, converted)
        })
    }
}
