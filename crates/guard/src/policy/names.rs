//! A protected or allowed name, as people type it.

use idnaprops::limits::{ASCII_CAPACITY, UNICODE_CAPACITY};
use idnaprops::{Flags, Options};

use super::problem::{Problem, Quoted, malformed};
use crate::records::{Records, Role};

/// Maps, checks and stores a name. One with emoji can be listed even where emoji are invalid, since
/// that is a reason to allow it.
pub fn add(records: &mut Records, role: Role, name: &str) -> Result<(), Problem> {
    let quoted = Quoted(name);
    let options = Options::default().with_flags(Flags::MAP | Flags::ALLOW_SYMBOLS);
    let options = options.unwrap_or_default();
    let mut room = [0; ASCII_CAPACITY];
    refuse_stray_characters(name.as_bytes(), &quoted)?;
    let len = idnaprops::to_ascii(name.as_bytes(), &mut room, &options).map_err(|error| {
        malformed!("{quoted} is not a valid name: {}: {}", error.rule.name(), error.message())
    })?;
    let ascii = room[..len].strip_suffix(b".").unwrap_or(&room[..len]);
    if ascii.is_empty() {
        return Err(malformed!("the root cannot be listed"));
    }
    // Mapping can make such characters too, out of their full-width forms.
    refuse_stray_characters(ascii, &quoted)?;
    let ascii = str::from_utf8(ascii).unwrap_or_default();
    let ascii = if role == Role::Allowed { ascii } else { without_www(ascii) };
    if !ascii.contains("xn--") {
        return Ok(records.add(role, ascii, ascii, !name.is_ascii())?);
    }
    let mut room = [0; UNICODE_CAPACITY];
    let len = idnaprops::to_unicode(ascii.as_bytes(), &mut room, &options).len;
    let unicode = str::from_utf8(&room[..len]).unwrap_or(ascii);
    Ok(records.add(role, ascii, unicode, !name.is_ascii())?)
}

/// The `lookup` profile passes any ASCII, so a URL or a row of a table would load as a name that
/// never matches.
fn refuse_stray_characters(text: &[u8], quoted: &Quoted<'_>) -> Result<(), Problem> {
    let is_stray = |it: &&u8| it.is_ascii() && !it.is_ascii_alphanumeric() && !b"-_.".contains(it);
    let advice = match text.iter().find(is_stray) {
        None => return Ok(()),
        Some(b'*') => "leave out the wildcard, since a name stands for those below it too",
        Some(b':' | b'/' | b'@') => "give the host alone",
        Some(_) => "give one name to a line, with nothing beside it",
    };
    Err(malformed!("{quoted} is not a name: {advice}"))
}

/// Whoever protects `www.example.com` means `example.com`.
fn without_www(ascii: &str) -> &str {
    ascii.strip_prefix("www.").filter(|rest| rest.contains('.')).unwrap_or(ascii)
}
