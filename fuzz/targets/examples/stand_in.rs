//! The stand-in for libidn2, through its exports.

#![no_main]

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr;

use idn2 as _;
use idnaprops::{Options, Profile};
use targets::fence::Fence;
use targets::input::Case;

const NFC_INPUT: c_int = 1;
const TRANSITIONAL: c_int = 4;
const NO_TR46: c_int = 64;
const NO_ALABEL_ROUNDTRIP: c_int = 128;

type Text = *const c_char;
type Out = *mut *mut c_char;

unsafe extern "C" {
    fn idn2_lookup_u8(name: Text, out: Out, flags: c_int) -> c_int;
    fn idn2_lookup_ul(name: Text, out: Out, flags: c_int) -> c_int;
    fn idn2_to_ascii_4z(name: *const u32, out: Out, flags: c_int) -> c_int;
    fn idn2_to_ascii_4i(name: *const u32, len: usize, out: *mut u8, flags: c_int) -> c_int;
    fn idn2_to_unicode_8z8z(name: Text, out: Out, flags: c_int) -> c_int;
    fn idn2_to_unicode_lzlz(name: Text, out: Out, flags: c_int) -> c_int;
    fn idn2_to_unicode_44i(
        name: *const u32,
        len: usize,
        out: *mut u32,
        out_len: *mut usize,
        flags: c_int,
    ) -> c_int;
    fn idn2_register_u8(u_label: Text, a_label: Text, out: Out, flags: c_int) -> c_int;
    fn idn2_strerror_name(code: c_int) -> Text;
    fn idn2_check_version(wanted: Text) -> Text;
}

thread_local!(static FENCE: std::cell::RefCell<Fence> = Default::default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Case { capacity, name, .. }) = Case::read(bytes) else { return };
    let Ok(name) = CString::new(name) else { return };
    let flags = c_int::from(bytes[1] ^ b'0');

    let ascii = convert(idn2_lookup_u8, &name, flags);
    if let Ok(ascii) = &ascii {
        looks_up_to_itself(ascii, flags);
    }
    // The process is in the C locale, whose text is read as UTF-8.
    let local = convert(idn2_lookup_ul, &name, flags);
    assert_eq!(local.ok(), convert(idn2_lookup_u8, &name, flags | NFC_INPUT).ok());
    let unicode = convert(idn2_to_unicode_8z8z, &name, 0);
    if let Ok(local) = convert(idn2_to_unicode_lzlz, &name, 0) {
        assert_eq!(Ok(local), unicode);
    }
    if let Ok(text) = name.to_str() {
        agrees_in_utf32(text, flags, capacity, ascii.ok(), unicode.ok());
    }
    registers_as_the_core_does(&name);
    // SAFETY: the string is terminated.
    unsafe { idn2_check_version(name.as_ptr()) };
});

/// Runs a call that allocates its result, and leaves its output alone after an error.
fn result(call: impl Fn(Out) -> c_int) -> Result<CString, c_int> {
    let mut out = ptr::dangling_mut();
    let code = call(&mut out);
    assert_eq!(call(ptr::null_mut()), code);
    if code != 0 {
        assert_eq!(out, ptr::dangling_mut());
        // SAFETY: names are static strings.
        assert_ne!(unsafe { CStr::from_ptr(idn2_strerror_name(code)) }, c"IDN2_UNKNOWN");
        return Err(code);
    }
    // SAFETY: success leaves a string from malloc.
    let text = unsafe { CStr::from_ptr(out) }.to_owned();
    // SAFETY: as above.
    unsafe { libc::free(out.cast()) };
    text.to_str().expect("UTF-8");
    Ok(text)
}

fn convert(
    function: unsafe extern "C" fn(Text, Out, c_int) -> c_int,
    name: &CStr,
    flags: c_int,
) -> Result<CString, c_int> {
    // SAFETY: the string is terminated.
    result(|out| unsafe { function(name.as_ptr(), out, flags) })
}

fn looks_up_to_itself(ascii: &CStr, flags: c_int) {
    let text = ascii.to_str().expect("UTF-8");
    assert!(text.is_ascii() && text.len() <= 254 && text.split('.').all(|label| label.len() < 64));
    assert_eq!(convert(idn2_lookup_u8, ascii, flags).as_deref(), Ok(ascii));
    if flags & (TRANSITIONAL | NO_ALABEL_ROUNDTRIP) == 0 {
        let unicode = convert(idn2_to_unicode_8z8z, ascii, 0).expect("a valid name");
        let unicode = CString::new(unicode.as_bytes().to_ascii_lowercase()).expect("no NUL");
        let again = convert(idn2_lookup_u8, &unicode, flags).expect("a valid name");
        assert!(again.as_bytes().eq_ignore_ascii_case(text.as_bytes()), "{ascii:?}, {again:?}");
        assert!(flags & NO_TR46 != 0 || *again == *ascii);
    }
}

fn agrees_in_utf32(
    name: &str,
    flags: c_int,
    capacity: usize,
    ascii: Option<CString>,
    unicode: Option<CString>,
) {
    let wide: Vec<u32> = name.chars().map(u32::from).chain([0]).collect();
    let (name, len) = (wide.as_ptr(), wide.len() - 1);
    // SAFETY: the string is terminated.
    assert_eq!(result(|out| unsafe { idn2_to_ascii_4z(name, out, flags) }).ok(), ascii);
    FENCE.with_borrow_mut(|fence| {
        let out = fence.output(64);
        // SAFETY: the manual asks for 64 bytes.
        let code = unsafe { idn2_to_ascii_4i(name, len, out.as_mut_ptr(), flags) };
        let label = CStr::from_bytes_until_nul(out).ok().filter(|_| code == 0);
        assert_eq!(label, ascii.as_deref().filter(|ascii| ascii.count_bytes() < 64));

        let (out, mut out_len) = (fence.output(4 * capacity), capacity);
        // SAFETY: the buffer ends at a page, so it is aligned.
        let code =
            unsafe { idn2_to_unicode_44i(name, len, out.as_mut_ptr().cast(), &mut out_len, 0) };
        assert_eq!(code == 0, unicode.is_some());
        if let Some(text) = unicode.as_deref().map(CStr::to_string_lossy) {
            let units = text.chars().take(capacity).flat_map(|unit| u32::from(unit).to_ne_bytes());
            assert!(out_len == text.chars().count() && out.starts_with(&units.collect::<Vec<_>>()));
        }
    });
}

fn registers_as_the_core_does(label: &CStr) {
    let register = |u_label: Text, a_label: Text| {
        // SAFETY: each string is terminated, or NULL.
        result(|out| unsafe { idn2_register_u8(u_label, a_label, out, 0) })
    };
    let by_core = idnaprops::check_label(label.to_bytes(), &Options::new(Profile::Register));
    let from_u_label = register(label.as_ptr(), ptr::null());
    assert_eq!(from_u_label.is_ok(), by_core.is_ok());
    assert!(register(ptr::null(), label.as_ptr()).is_err() || by_core.is_ok());
    if let Ok(a_label) = &from_u_label
        && !label.to_bytes().is_ascii()
    {
        assert_eq!(register(label.as_ptr(), a_label.as_ptr()), from_u_label);
    }
}
