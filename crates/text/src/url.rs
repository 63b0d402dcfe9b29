//! The host of a URL (RFC 3986 section 3.2) or of a mail address.
//!
//! A URL library would convert and judge the host itself, and refuse the very names that matter.

use crate::word::{before, is_address, is_dotted_name, last};

/// The host in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Host<'a> {
    /// As it is written, with any percent escapes. It is empty for an IP address.
    pub name: &'a [u8],
    /// Whether `//` stands before it. If not, the text is a mail address or a URL without a scheme.
    pub has_slashes: bool,
}

/// The host of `text`, if that is one URL or one address.
pub fn host(text: &[u8]) -> Option<Host<'_>> {
    // Mail puts a person's name before the brackets.
    let bracketed = text.strip_suffix(b">").and_then(|it| Some(&it[last(b'<', it)? + 1..]));
    let text = bracketed.unwrap_or(text);
    let is_scheme = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let after_scheme = &text[text.iter().take_while(is_scheme).count()..];
    let slashes = after_scheme.strip_prefix(b"://").or_else(|| text.strip_prefix(b"//"));
    let authority = before(slashes.unwrap_or(text), b"/\\?#");
    let place = last(b'@', authority).map_or(authority, |at| &authority[at + 1..]);
    if slashes.is_some() {
        let name = before(place, b": \t\"");
        let name = if name.starts_with(b"[") || is_address(name) { &name[..0] } else { name };
        return Some(Host { name, has_slashes: true });
    }
    let name = before(place, b":");
    let has_port_only = place[name.len()..].iter().skip(1).all(u8::is_ascii_digit);
    let is_one_word = !text.iter().any(|byte| b" \t,;\"".contains(byte));
    (is_one_word && has_port_only && name.len() < text.len() && is_dotted_name(name))
        .then_some(Host { name, has_slashes: false })
}
