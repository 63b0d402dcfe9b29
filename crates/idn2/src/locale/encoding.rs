//! Without iconv, the locale's encoding is taken to be UTF-8. Android and OpenBSD have no other.

use core::ffi::CStr;

use crate::code::{Code, Result};
use crate::text::Input;

pub fn codeset() -> &'static CStr {
    c"UTF-8"
}

pub fn convert(_text: &[u8], _from: &CStr, _to: &CStr, _out: &mut Input) -> Result {
    Err(Code::IconvFail)
}
