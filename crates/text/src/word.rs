//! What a word looks like, for a reader to tell names from other text. None of this judges a name.

use core::net::IpAddr;

/// The dot, and the three others that divide labels in UTS #46 section 2.3.
const DOTS: [&str; 4] = [".", "。", "．", "｡"];

/// Whether a word has only what names are usually written with. It may be in any script, and may
/// start with the wildcard `*.`.
#[inline]
pub fn is_plain(word: &[u8]) -> bool {
    !word.is_empty() && !has_odd_byte(word.strip_prefix(b"*.").unwrap_or(word))
}

/// Whether a word has ASCII other than letters, digits, hyphens, underscores and dots.
#[inline]
pub fn has_odd_byte(word: &[u8]) -> bool {
    let is_usual = |byte: u8| {
        byte.is_ascii_alphanumeric()
            | (byte == b'-')
            | (byte == b'.')
            | (byte == b'_')
            | (byte > 0x7F)
    };
    // No early exit, so that the usual name takes one vectorized pass.
    word.iter().fold(false, |any, &byte| any | !is_usual(byte))
}

/// Whether a word is plain and ends in what could be a top-level domain, unlike a number or an
/// abbreviation.
pub fn is_dotted_name(word: &[u8]) -> bool {
    let name = word.strip_suffix(b".").unwrap_or(word);
    let follows_a_dot = |&at: &usize| DOTS.iter().any(|dot| name[..at].ends_with(dot.as_bytes()));
    let last_label = (1..=name.len()).rev().find(follows_a_dot).map(|at| &name[at..]);
    is_plain(word) && matches!(last_label, Some([first, _, ..]) if !first.is_ascii_digit())
}

/// Whether a word is an IP address, with or without the zone of RFC 4007 section 11.
pub fn is_address(word: &[u8]) -> bool {
    str::from_utf8(before(word, b"%")).is_ok_and(|text| text.parse::<IpAddr>().is_ok())
}

/// A name without the wildcard or the dot that, in a list, stands for all names below it.
pub fn without_wildcard(name: &[u8]) -> &[u8] {
    &name[name.iter().take_while(|byte| b"*.~".contains(byte)).count()..]
}

/// Whether `text` starts with `start`, in any letter case.
#[inline]
pub fn starts_in_any_case(text: &[u8], start: &[u8]) -> bool {
    text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
}

/// `text` up to the first of the bytes `ends`.
pub(crate) fn before<'a>(text: &'a [u8], ends: &[u8]) -> &'a [u8] {
    &text[..text.iter().position(|byte| ends.contains(byte)).unwrap_or(text.len())]
}

/// The offset of the last `byte` in `text`.
pub(crate) fn last(byte: u8, text: &[u8]) -> Option<usize> {
    text.iter().rposition(|&it| it == byte)
}
