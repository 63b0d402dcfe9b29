//! How a name is spelled: its labels, and which of them are IDN labels. None of this judges a name.

use idnaprops::{Labels, Options, Profile, RawLabel};

use crate::convert;

/// Whether `text` ends in a backslash that escapes the next byte, as in a zone file.
pub(crate) fn escapes_the_next(text: &[u8]) -> bool {
    text.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// The labels of a name as people type it, without the empty one after a final dot.
pub(crate) fn labels(name: &[u8]) -> impl Iterator<Item = RawLabel<'_>> + Clone {
    let name = name.strip_suffix(b".").unwrap_or(name);
    Labels::of_text(name, &Options::new(Profile::Url))
}

/// Whether a label is written as an A-label or in Unicode.
pub fn is_idn_label(label: &[u8]) -> bool {
    !label.is_ascii() || RawLabel::whole(label, &Options::default()).punycode().is_some()
}

/// Whether any label of a name is an A-label or in Unicode.
pub(crate) fn has_idn_label(name: &[u8]) -> bool {
    let may_have_one = name.iter().fold(false, |any, &byte| any | (byte == b'-') | (byte > 0x7F));
    may_have_one && labels(name).any(|label| is_idn_label(label.bytes))
}

/// What a browser would ask the DNS for, valid or not: the name in lower-case ASCII.
pub fn ascii_form(name: &[u8]) -> Option<String> {
    match str::from_utf8(name) {
        Ok(ascii) if name.is_ascii() => Some(ascii.to_ascii_lowercase()),
        _ => convert::to_ascii(name, &Options::new(Profile::Url)).ok(),
    }
}
