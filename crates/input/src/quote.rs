//! Users' text, escaped and shortened so that a message can quote it safely.

use std::borrow::Cow;
use std::fmt::Write;

use crate::characters;

/// How much of a long text a message shows.
pub const EXCERPT_BYTES: usize = 100;

/// For messages: whatever cannot be seen becomes `\u{200C}`, and bytes that are not UTF-8 `\xFC`.
pub fn visible(text: &(impl AsRef<[u8]> + ?Sized)) -> Cow<'_, str> {
    escape(text.as_ref(), is_invisible)
}

/// For results that another program may read: as [`visible`], but it escapes only what would break
/// the line or steer a terminal. A joiner stays.
pub fn one_line(text: &(impl AsRef<[u8]> + ?Sized)) -> Cow<'_, str> {
    escape(text.as_ref(), steers_display)
}

/// Controls, line separators and the explicit bidirectional formatting characters.
pub fn steers_display(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn is_invisible(character: char) -> bool {
    if character.is_ascii() {
        return character.is_control();
    }
    let category = characters::general_category(character.into());
    category.starts_with(['C', 'Z'])
        || match character {
            // Fillers, the blank Braille pattern, and marks with no glyph of their own.
            '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' | '\u{2800}' => true,
            '\u{34F}' | '\u{17B4}' | '\u{17B5}' | '\u{180B}'..='\u{180F}' => true,
            '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}' => true,
            _ => false,
        }
}

fn escape(text: &[u8], hidden: fn(char) -> bool) -> Cow<'_, str> {
    if let Ok(plain) = str::from_utf8(text)
        && !plain.chars().any(hidden)
    {
        return plain.into();
    }
    let mut escaped = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            if hidden(character) {
                let _ = write!(escaped, "\\u{{{:04X}}}", u32::from(character));
            } else {
                escaped.push(character);
            }
        }
        escaped.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    escaped.into()
}

/// The start of a text, as [`visible`] shows it.
pub fn excerpt(text: &(impl AsRef<[u8]> + ?Sized)) -> String {
    visible(&shortened(text.as_ref(), EXCERPT_BYTES)).into()
}

/// The start of a text that is too long to show, cut between characters.
pub fn shortened(text: &[u8], bytes: usize) -> Cow<'_, [u8]> {
    if text.len() <= bytes {
        return text.into();
    }
    [&text[..boundary(text, bytes)], b"..."].concat().into()
}

/// The nearest offset, at or before `offset`, that is not inside a UTF-8 sequence.
pub fn boundary(text: &[u8], offset: usize) -> usize {
    let is_start = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    (offset.saturating_sub(3)..=offset).rev().find(is_start).unwrap_or(offset)
}
