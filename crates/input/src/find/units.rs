//! A stretch of text as the characters that it stands for, each with its place.

use super::escapes::{self, Meaning};

/// One character of a text, which an escape may spell in many bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit {
    /// U+FFFD stands for a byte that is not UTF-8.
    pub(super) character: char,
    pub(super) legacy_byte: Option<u8>,
    /// Whether its escape shows that it belongs to a label.
    pub(super) is_in_a_label: bool,
    /// Where its bytes start and end.
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Unit {
    #[inline]
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        match self.legacy_byte {
            Some(byte) => out.push(byte),
            None if self.character.is_ascii() => out.push(self.character as u8),
            None => out.extend_from_slice(self.character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

/// The character at `index`, or a space outside the stretch.
pub(super) fn at(units: &[Unit], index: usize) -> char {
    units.get(index).map_or(' ', |unit| unit.character)
}

/// Whether `text` stands just before the unit `start`.
pub(super) fn follows(units: &[Unit], start: usize, text: &str) -> bool {
    text.chars().rev().enumerate().all(|(back, it)| at(units, start.wrapping_sub(back + 1)) == it)
}

/// Whether the units start with `text`, which is in lower case, in any letter case.
pub(super) fn starts_with(units: &[Unit], text: &str) -> bool {
    text.chars().enumerate().all(|(index, it)| at(units, index).to_ascii_lowercase() == it)
}

/// Whether the units start with `xn--`.
#[inline]
pub(super) fn has_prefix(units: &[Unit]) -> bool {
    let four = units.first_chunk().map(|four: &[Unit; 4]| four.map(|unit| unit.character));
    matches!(four, Some(['x' | 'X', 'n' | 'N', '-', '-']))
}

pub(super) fn is_ascii(units: &[Unit]) -> bool {
    units.iter().all(|unit| unit.character.is_ascii())
}

/// The three other dots of UTS #46 section 2.3, which also end sentences.
pub(super) fn is_wide_dot(character: char) -> bool {
    matches!(character, '。' | '．' | '｡')
}

pub(super) fn is_dot(unit: &Unit) -> bool {
    unit.character == '.' || is_wide_dot(unit.character)
}

/// Whether a stretch has a name as the DNS server of Windows logs it: `(3)www(7)example(0)`.
pub(super) fn has_counted_labels(stretch: &[u8]) -> bool {
    stretch.ends_with(b"(0)")
}

/// Fills `units` with the characters of `text` from `start` on.
pub(super) fn read(text: &[u8], mut start: usize, units: &mut Vec<Unit>) {
    units.clear();
    let is_counted = has_counted_labels(&text[start..]);
    while start < text.len() {
        // Most names have no escape at all.
        let plain = text[start..].iter().take_while(|&&byte| escapes::is_literal(byte)).count();
        units.extend((start..start + plain).map(|at| Unit {
            character: text[at].into(),
            legacy_byte: None,
            is_in_a_label: false,
            start: at,
            end: at + 1,
        }));
        start += plain;
        let rest @ [_, ..] = &text[start..] else { break };
        let counted = if is_counted { label_count(rest) } else { None };
        let (meaning, mut length) = counted.unwrap_or_else(|| escapes::first(rest));
        let (character, legacy_byte) = match meaning {
            Meaning::Character('\u{1B}') if rest.get(length) == Some(&b'[') => {
                length += 1 + terminal_parameters(&rest[length + 1..]);
                (None, None)
            }
            Meaning::Character(character) | Meaning::Octets(character) => (Some(character), None),
            Meaning::Legacy(byte) => (Some(char::REPLACEMENT_CHARACTER), Some(byte)),
            Meaning::Nothing => (None, None),
        };
        let (end, is_in_a_label) = (start + length, matches!(meaning, Meaning::Octets(_)));
        units.extend(character.map(|character| Unit {
            character,
            legacy_byte,
            is_in_a_label,
            start,
            end,
        }));
        start = end;
    }
}

/// A label's length, which stands for a dot, or a compression pointer such as `[C00C]`.
fn label_count(text: &[u8]) -> Option<(Meaning, usize)> {
    match text {
        [b'(', b'0'..=b'9', b')', ..] => Some((Meaning::Character('.'), 3)),
        [b'(', b'1'..=b'6', b'0'..=b'9', b')', ..] => Some((Meaning::Character('.'), 4)),
        [b'[', b'C'..=b'F', _, _, _, b']', ..] => Some((Meaning::Nothing, 6)),
        _ => None,
    }
}

/// The length of what follows `ESC [` in a sequence that sets a colour (ECMA-48 section 5.4).
fn terminal_parameters(text: &[u8]) -> usize {
    let digits = text.iter().take_while(|byte| matches!(byte, b'0'..=b'?')).count();
    digits + usize::from(text.get(digits).is_some_and(u8::is_ascii_alphabetic))
}
