//! The versions of the library and of Unicode, and the kernel in use.

use core::ffi::c_char;

use idnaprops::UnicodeVersion;

use crate::pointers::{slots, store, text};
use crate::status::{IDNA_E_UNICODE_VERSION, IDNA_OK, idna_status};

/// The release of this header, as major << 16 | minor << 8 | patch.
pub const IDNA_LIBRARY_VERSION_NUMBER: u32 = 0x010200;

/// The release of the library that is loaded, such as "1.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn idna_library_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The same, to compare with IDNA_LIBRARY_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn idna_library_version_number() -> u32 {
    IDNA_LIBRARY_VERSION_NUMBER
}

/// The vector kernel in use on this CPU: "avx2", "sse2", "neon" or "portable".
#[unsafe(no_mangle)]
pub extern "C" fn idna_kernel_name() -> *const c_char {
    idnaprops::kernel_name().as_ptr()
}

/// The newest Unicode version that the library knows, as an IDNA_UNICODE_VERSION().
#[unsafe(no_mangle)]
pub extern "C" fn idna_unicode_version() -> u32 {
    unicode_number(UnicodeVersion::NEWEST)
}

/// Lists the Unicode versions, oldest first, as far as they fit. Returns how many there are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_unicode_versions(out: *mut u32, capacity: usize) -> usize {
    // SAFETY: the header's contract.
    let out = unsafe { slots(out, capacity) }.unwrap_or_default();
    out.iter_mut()
        .zip(UnicodeVersion::all())
        .for_each(|(slot, each)| _ = slot.write(unicode_number(each)));
    UnicodeVersion::all().len()
}

/// Reads a version such as "12.1.0", "12.1" or "12", and refuses one that the library lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_parse_unicode_version(
    name: *const c_char,
    len: usize,
    version: *mut u32,
) -> idna_status {
    // SAFETY: the header's contract.
    let parsed = unsafe { text(name, len) }.and_then(|name| {
        let name = str::from_utf8(name).or(Err(IDNA_E_UNICODE_VERSION))?;
        name.parse().or(Err(IDNA_E_UNICODE_VERSION))
    });
    // SAFETY: the header's contract.
    unsafe { store(version, parsed.map_or(0, unicode_number)) };
    parsed.err().unwrap_or(IDNA_OK)
}

pub(crate) fn unicode_number(version: UnicodeVersion) -> u32 {
    let [major, minor, update] = version.numbers();
    u32::from_be_bytes([0, major, minor, update])
}

/// The version with this number; 0 is the newest.
#[inline]
pub(crate) fn unicode_from(number: u32) -> Result<UnicodeVersion, idna_status> {
    if number == 0 {
        return Ok(UnicodeVersion::NEWEST);
    }
    UnicodeVersion::from_number(number).ok_or(IDNA_E_UNICODE_VERSION)
}
