//! Tells a character's name after an entry from a further column, a remark or a second entry.
//!
//! Published tables misspell and shorten names, so a name is known by its shape.

use super::notation::{digits, hexadecimal, is_among, take_char, take_until, take_word, trim};

/// A name that is not in capitals has one of these words.
const KINDS: &[&str] = &[
    "letter",
    "digit",
    "hyphen",
    "sign",
    "mark",
    "syllable",
    "ideograph",
    "character",
    "vowel",
    "dot",
    "joiner",
    "caron",
    "ligature",
    "combining",
];
/// Words that may take back what an entry says, or give it another meaning.
const EXCEPTIONS: &[&str] = &[
    "not",
    "never",
    "only",
    "except",
    "excluded",
    "disallowed",
    "prohibited",
    "forbidden",
    "invalid",
    "blocked",
    "reserved",
    "removed",
    "deleted",
    "unassigned",
    "variant",
    "variants",
];

pub(super) fn speaks_of_exceptions(mut text: &str) -> bool {
    core::iter::from_fn(|| take_word(&mut text)).any(|word| is_among(word, EXCEPTIONS))
}

/// Whether each column of `text` shows or names the entry, which is a range if it has a `last`.
pub(super) fn is_name(mut text: &str, entry: &[u32], last: Option<u32>) -> bool {
    loop {
        let column = trim(take_until(&mut text, b"\t"));
        if !column.is_empty() && !is_name_column(column, entry, last) {
            return false;
        }
        if take_char(&mut text).is_none() {
            return true;
        }
    }
}

fn is_name_column(mut column: &str, entry: &[u32], last: Option<u32>) -> bool {
    // U+FFFD stands for a character in an unknown encoding, and U+25CC carries a mark.
    let is_own = |code_point: u32| {
        matches!(code_point, 0xFFFD | 0x25CC)
            || last == Some(code_point)
            || entry.contains(&code_point)
    };
    // These have `NOT` or `VARIANT` in their names.
    let is_named_like_an_exception = matches!(entry, [0x34A | 0xA18A | 0x11AF0 | 0x121AE]);
    let (mut words, mut has_kind, mut has_small_letter, mut has_glyph) = (0, false, false, false);
    loop {
        let len = column.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if len < 2 {
            let Some(character) = take_char(&mut column) else { break };
            let is_glyph = is_own(character.into());
            has_glyph |= is_glyph;
            has_small_letter |= character.is_ascii_lowercase() && !is_glyph;
            let is_allowed = match character {
                ' ' | '\u{A0}' | '-' | '(' | ')' | '<' | '>' | '\'' | '"' => true,
                '.' => last.is_some(),
                // Such as the A of `LETTER A`, but not a column with another character.
                _ => character.is_ascii_alphanumeric() && words > 0,
            };
            if !is_allowed && !is_glyph {
                return false;
            }
            continue;
        }
        let word;
        (word, column) = column.split_at(len);
        let is_number = match (hexadecimal(word), entry) {
            // `CJK UNIFIED IDEOGRAPH-4E00` and `EGYPTIAN HIEROGLYPH A001` are names.
            (Some(number), _) if is_own(number) => words == 0,
            (number, [first @ 0x10000..=0x10FFFF]) if words > 0 => {
                number.is_some_and(|number| number >> 16 == first >> 16)
            }
            // `ETHIOPIC SYLLABLE DDAA` is one too; Hangul's code points are the ones without digits.
            (Some(_), [..0xAC00]) if words > 0 => digits(word) > 0,
            (number, _) => number.is_some() || digits(word) > if words == 0 { 0 } else { 2 },
        };
        if word.bytes().all(|byte| is_own(byte.into())) {
            has_glyph = true;
        } else if is_number || (is_among(word, EXCEPTIONS) && !is_named_like_an_exception) {
            return false;
        } else {
            words += 1;
            has_kind |= is_among(word, KINDS);
            has_small_letter |= word.bytes().any(|byte| byte.is_ascii_lowercase());
        }
    }
    has_kind || (words > 1 && !has_small_letter) || (words == 0 && has_glyph)
}
