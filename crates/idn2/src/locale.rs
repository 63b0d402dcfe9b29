//! Text in the encoding of the calling thread's locale.

use core::ffi::CStr;

use self::encoding::{codeset, convert};
use crate::code::{Code, Result};
use crate::text::{self, Input};

// These systems have iconv, and so take another file than `locale/encoding.rs`.
#[cfg_attr(
    any(
        target_os = "linux",
        target_os = "dragonfly",
        target_os = "freebsd",
        target_os = "hurd",
        target_os = "illumos",
        target_os = "netbsd",
        target_os = "solaris",
        target_vendor = "apple"
    ),
    path = "locale/iconv.rs"
)]
mod encoding;

const UTF8: &CStr = c"UTF-8";
/// What glibc, FreeBSD, musl, and NetBSD and illumos call the encoding of the C locale.
const ASCII: [&CStr; 4] = [c"ANSI_X3.4-1968", c"US-ASCII", c"ASCII", c"646"];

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
