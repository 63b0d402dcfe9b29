//! The name and the message of each status.

use core::ffi::{CStr, c_char};

use idnaprops::{Error, Misuse, Rule};

use crate::status::{
    IDNA_E_BUFFER, IDNA_E_CONFLICT, IDNA_E_NULL, IDNA_E_OPTIONS, IDNA_E_UNICODE_VERSION, IDNA_OK,
    idna_error, idna_status,
};

/// A status's short name, such as "not-nfc", which never changes. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn idna_status_name(status: idna_status) -> *const c_char {
    describe(status).0.as_ptr()
}

/// One line that states a status's rule and cites its source. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn idna_status_message(status: idna_status) -> *const c_char {
    describe(status).1.as_ptr()
}

/// Like idna_status_message, but more exact where `detail` allows. Never NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_error_message(error: *const idna_error) -> *const c_char {
    // SAFETY: the header's contract.
    let report = unsafe { error.as_ref() }.copied().unwrap_or(IDNA_E_NULL.into());
    let Some(rule) = rule_of(report.status) else { return idna_status_message(report.status) };
    let mut error = Error::new(rule, 0, 0);
    error.detail = u8::try_from(report.detail).unwrap_or(0);
    error.c_message().as_ptr()
}

fn rule_of(status: idna_status) -> Option<Rule> {
    Rule::ALL.iter().copied().find(|&rule| rule as idna_status == status)
}

/// A status's name and message.
fn describe(status: idna_status) -> (&'static CStr, &'static CStr) {
    if let Some(rule) = rule_of(status) {
        return (rule.c_name(), rule.c_message());
    }
    match status {
        IDNA_OK => (c"ok", c"the input is valid"),
        IDNA_E_BUFFER => (c"short-buffer", c"the output does not fit in the buffer"),
        IDNA_E_NULL => (c"null-pointer", c"a pointer is NULL where data is needed"),
        IDNA_E_OPTIONS => (
            c"bad-options",
            c"a size, profile, flag, rule set or level is unknown; start from IDNA_OPTIONS_INIT",
        ),
        IDNA_E_UNICODE_VERSION => (c"unknown-version", Misuse::UnknownVersion.c_message()),
        IDNA_E_CONFLICT => (
            c"conflicting-options",
            c"the profile, flags, Unicode version, rule set and level do not go together",
        ),
        _ => {
            #[cfg(feature = "registry")]
            if let Some(described) = crate::registry::status::describe(status) {
                return described;
            }
            #[cfg(feature = "guard")]
            if let Some(described) = crate::guard::status::describe(status) {
                return described;
            }
            (c"unknown-status", c"this release has no such status")
        }
    }
}
