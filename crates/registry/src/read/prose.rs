//! Tells prose, which is passed over, from an entry, which may be damaged and then must not be.

use super::character_name::is_name;
use super::notation::{
    Line, after_u_plus, digits, hexadecimal, is_date, leading_code_point, take_char, take_word,
};
use crate::build::Builder;
use crate::diagnostic::{Problem, Result, UPlus};

pub(super) const ENTRY_OR_PROSE: &str = "this may be an entry or prose; write U+ or # before it";

fn has_small_letter(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_lowercase())
}

/// A `U` at its end belongs to the next code point of a sequence.
fn is_number(word: &str) -> bool {
    digits(word) > 0 || matches!(leading_code_point(word), Some((_, "" | "U" | "u")))
}

/// Whether `word` is spelt as no year, house number or English word is.
fn is_code_like(word: &str) -> bool {
    let word = word.strip_prefix(['U', 'u']).unwrap_or(word);
    let is_mixed = (1..word.len()).contains(&digits(word));
    matches!(word.as_bytes(), [b'0', _, _, ..]) || (is_mixed && hexadecimal(word).is_some())
}

/// Whether `data` is a number, alone or before a name, that would be a code point but for one typo.
fn is_number_with_a_typo(data: &str) -> bool {
    let (mut rest, mut hex_digits, mut typos) = (data, 0, 0);
    while let Some(character) = take_char(&mut rest) {
        match character {
            // The last three are typed for digits.
            '0'..='9' | 'A'..='F' | 'a'..='f' | 'O' | 'I' | 'l' => hex_digits += 1,
            'U' if hex_digits == 0 => {}
            ';' | '|' if hex_digits > 2 => break,
            ' ' | '\t' if hex_digits > 2 && is_name(rest, &[], None) => break,
            _ if typos == 0 => typos = 1,
            _ => return false,
        }
    }
    // Words such as `CODE` and `Date` are all but hexadecimal.
    (3..8).contains(&hex_digits) && digits(data.get(..data.len() - rest.len()).unwrap_or("")) > 0
}

/// Whether the data of a line is an entry, or what is left of one.
///
/// It is if a code point comes before any word, is followed by a column, or ends something that is
/// no sentence. So prose may mention a code point within a sentence.
pub(super) fn resembles_entry(data: &str) -> bool {
    let (mut rest, mut words) = (data, 0);
    let (mut ends_in_code_point, mut has_letter) = (false, false);
    while let Some(word) = take_word(&mut rest) {
        let before = &data.as_bytes()[..data.len() - rest.len() - word.len()];
        let is_number = is_number(word);
        let has_u_plus = is_number && matches!(before, [.., b'U' | b'u', b'+']);
        let has_column = word.len() > 2
            && matches!(rest.as_bytes(), [b';' | b'|', ..] | [b'(', b'0'..=b'9', ..]);
        // These bytes start letters of other scripts; 0xE2 starts punctuation and 0xEF U+FFFD.
        let gap = before.iter().rev().take_while(|byte| !byte.is_ascii_alphanumeric());
        words += gap.filter(|byte| matches!(byte, 0xC3..=0xE1 | 0xE3..=0xED)).count() / 2;
        if (has_u_plus || is_code_like(word)) && words == 0
            || (has_u_plus || is_code_like(word) || is_number && words == 0) && has_column
        {
            return true;
        }
        if has_u_plus {
            ends_in_code_point = true;
        } else if has_small_letter(word) {
            ends_in_code_point = false;
        }
        has_letter |= word == "LETTER";
        words += usize::from(!is_number && word.len() > 2);
    }
    let is_sentence = matches!(data.as_bytes(), [.., b'.' | b',' | b':' | b')' | 0x80..=0xFF]);
    let is_entry = |(code_point, rest)| words == 0 || is_name(rest, &[code_point], None);
    is_number_with_a_typo(data)
        || (ends_in_code_point || has_letter && !has_small_letter(data)) && !is_sentence
        || after_u_plus(data)
            .is_some_and(|rest| !matches!(rest.as_bytes(), [b'X' | b'x' | b'Y', ..]))
        || leading_code_point(data).is_some_and(is_entry) && !is_date(data)
}

/// Whether the first entry is as likely a year, a house number or a word.
///
/// It is taken as an entry if nothing but entries surrounds it, or if the `next` is its neighbour.
pub(super) fn could_be_prose(first: &str, next: &str, follows_prose: bool) -> bool {
    let Some((code_point, rest)) = leading_code_point(first) else { return false };
    let number = &first[..first.len() - rest.len()];
    let mut words = rest;
    let has_name = core::iter::from_fn(|| take_word(&mut words))
        .any(|word| word.len() > 1 && !is_number(word));
    let is_neighbour = |(other, _): (u32, _)| other >> 8 == code_point >> 8;
    (follows_prose || has_name)
        && after_u_plus(number).is_none()
        && !is_code_like(number)
        && !rest.contains([';', '|'])
        && !leading_code_point(next).is_some_and(is_neighbour)
}

/// Prose may allow a code point in words, or be an entry in a layout that is not known here.
pub(super) fn warn_of_unlisted_mention(line: &Line<'_>, builder: &mut Builder) -> Result<()> {
    let mut rest = line.data;
    while !rest.is_empty() {
        if let Some((code_point, _)) = after_u_plus(rest).and_then(leading_code_point)
            && builder.single(code_point).is_none()
        {
            builder.line = line.number;
            let cause = "text that is passed over names a code point without an entry";
            return builder.warn(Problem::Doubtful, cause, &UPlus(code_point));
        }
        take_char(&mut rest);
    }
    Ok(())
}
