//! Text in the encoding of the calling thread's locale.

#![allow(unsafe_code, reason = "calls iconv")]

use core::ffi::{CStr, c_char};
use core::ptr;

#[cfg(any(target_os = "netbsd", target_os = "openbsd", target_os = "android"))]
use libc::__errno as errno_location;
#[cfg(any(target_os = "linux", target_os = "dragonfly"))]
use libc::__errno_location as errno_location;
#[cfg(any(target_os = "freebsd", target_vendor = "apple"))]
use libc::__error as errno_location;

use crate::code::{Code, Result};
use crate::text::{self, Input};

const UTF8: &CStr = c"UTF-8";
/// What glibc, the BSDs and musl call the encoding of the C locale.
const ASCII: [&CStr; 3] = [c"ANSI_X3.4-1968", c"US-ASCII", c"ASCII"];

/// Gives `work` the UTF-8 of `text`. The C locale defines no byte above 0x7F, so there we take
/// UTF-8, as typed in a container or a cron job.
#[inline]
pub fn read<T>(text: &[u8], work: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    if text.is_ascii() {
        return work(text);
    }
    let codeset = codeset();
    if codeset == UTF8 || ASCII.contains(&codeset) {
        // Only a refusal can be for bad UTF-8, so a valid name is read once.
        return work(text).map_err(|code| text::utf8(text).map_or(Code::IconvFail, |_| code));
    }
    let mut utf8 = Input::new();
    convert(text, codeset, UTF8, &mut utf8)?;
    work(utf8.get())
}

/// Gives `work` the UTF-8 text `utf8` in the locale's encoding, if that holds all of it.
#[inline]
pub fn write(utf8: &[u8], work: impl FnOnce(&[u8]) -> Result) -> Result {
    let codeset = codeset();
    if codeset == UTF8 || utf8.is_ascii() {
        return work(utf8);
    }
    let (mut local, mut again) = (Input::new(), Input::new());
    // iconv may succeed and lose text: musl writes `*`, and glibc drops tag characters.
    match convert(utf8, UTF8, codeset, &mut local)
        .and_then(|()| convert(local.get(), codeset, UTF8, &mut again))
    {
        Ok(()) if again.get() == utf8 => work(local.get()),
        Err(Code::Malloc) => Err(Code::Malloc),
        _ => Err(Code::Encoding),
    }
}

fn codeset<'a>() -> &'a CStr {
    // SAFETY: the result is never NULL. It lasts until this thread's locale changes or we ask
    // again, and no caller uses it past either.
    unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }
}

fn convert(text: &[u8], from: &CStr, to: &CStr, out: &mut Input) -> Result {
    // A descriptor has state, so each call opens its own.
    // SAFETY: both names are C strings.
    let converter = unsafe { libc::iconv_open(to.as_ptr(), from.as_ptr()) };
    if converter as isize == -1 {
        return Err(last_error());
    }
    let result = out.append(|room| {
        let (mut source, mut source_left) = (text.as_ptr().cast_mut().cast::<c_char>(), text.len());
        let (mut target, mut target_left) = (room.as_mut_ptr().cast::<c_char>(), room.len());
        let mut step = |source, source_left| {
            // SAFETY: each pointer is valid for its count, and iconv does not write to the source.
            let count = unsafe {
                libc::iconv(converter, source, source_left, &mut target, &mut target_left)
            };
            if count == usize::MAX { Err(last_error()) } else { Ok(()) }
        };
        step(&raw mut source, &raw mut source_left)?;
        // CP1255 and others hold a letter back until they know that no mark follows it.
        step(ptr::null_mut(), ptr::null_mut())?;
        Ok(room.len() - target_left)
    });
    // SAFETY: the descriptor is open, and is not used again.
    unsafe { libc::iconv_close(converter) };
    result
}

fn last_error() -> Code {
    // SAFETY: libc gives each thread an errno that lasts as long as it does.
    match unsafe { *errno_location() } {
        libc::ENOMEM => Code::Malloc,
        libc::E2BIG => Code::TooBigDomain,
        _ => Code::IconvFail,
    }
}
