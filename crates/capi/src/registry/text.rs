//! Writing labels and digests as text, and reading terminated strings.

use core::ffi::{CStr, c_char};

use idnaprops_registry::{Fingerprint, Label, Table};

use crate::pointers::TextOut;
use crate::status::idna_status;
use crate::text::{encode, write};

pub(super) fn write_digest(out: TextOut<'_>, digest: Fingerprint) -> Result<(), idna_status> {
    write(out, digest.digits().into_iter().map(u32::from))
}

/// The label as terminated text in an array that is large enough, and its length.
pub(super) fn array<const LEN: usize>(label: &Label) -> ([c_char; LEN], usize) {
    let mut text = [0; LEN];
    let put = |at: usize, byte: u8| _ = text.get_mut(at).map(|slot| *slot = byte as c_char);
    let len = encode(label.code_points().iter().copied(), put);
    (text, len)
}

/// The same for its A-label, which is left empty if it is too long.
pub(super) fn a_label_array<const LEN: usize>(label: &Label) -> [c_char; LEN] {
    let mut text = [0; LEN];
    if let Some(a_label) = label.a_label() {
        text.iter_mut().zip(a_label.as_bytes()).for_each(|(slot, &byte)| *slot = byte as c_char);
    }
    text
}

/// One of the table's own strings, for C.
pub(super) fn of_table(table: &Table, text: &str) -> *const c_char {
    table.model().c_text(text).unwrap_or(c"").as_ptr()
}

/// A caller's terminated string, unless it is NULL or empty.
pub(super) unsafe fn optional<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // With `Option::filter`, the optimizer tests the unset length of `None`, and valgrind reports it.
    // SAFETY: not NULL, so terminated.
    let bytes = if text.is_null() { &[] } else { unsafe { CStr::from_ptr(text) }.to_bytes() };
    (!bytes.is_empty()).then_some(bytes)
}
