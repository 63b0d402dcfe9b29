//! What the text formats share: lines, `#` comments and the spelling of code points.

use crate::code_point_set::CODE_SPACE_END;
use crate::diagnostic::{Refusal, Result};

/// A line of a text table.
pub(super) struct Line<'a> {
    pub number: u32,
    /// All of it, trimmed.
    pub whole: &'a str,
    /// What stands before any `#`, trimmed.
    pub data: &'a str,
    pub comment: &'a str,
}

/// Also takes off no-break spaces, and the byte order marks of files that were joined.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\u{FEFF}')
}

/// The trimmed text on either side of the first `separator`.
pub(super) fn cut(text: &str, separator: char) -> Option<(&str, &str)> {
    text.split_once(separator).map(|(before, after)| (trim(before), trim(after)))
}

/// Takes all before the first of the ASCII `stops` off the front of `text`.
pub(super) fn take_until<'a>(text: &mut &'a str, stops: &[u8]) -> &'a str {
    let len = text.bytes().take_while(|byte| !stops.contains(byte)).count();
    let taken;
    (taken, *text) = text.split_at_checked(len).unwrap_or((text, ""));
    taken
}

/// Takes the first character off `text`.
pub(super) fn take_char(text: &mut &str) -> Option<char> {
    let mut characters = text.chars();
    let first = characters.next();
    *text = characters.as_str();
    first
}

/// Whether `word` is in the list, in any letter case.
pub(super) fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(word))
}

/// The lines that hold more than a comment.
pub(super) fn data_lines(text: &str) -> Lines<'_> {
    Lines { rest: text, number: 1 }
}

/// A bare CR, which only the text of a web page has, ends a line within one line of the file.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    pub rest: &'a str,
    number: u32,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let (number, whole) = (self.number, trim(take_until(&mut self.rest, b"\r\n")));
            self.number += u32::from(take_char(&mut self.rest) == Some('\n'));
            let (data, comment) = cut(whole, '#').unwrap_or((whole, ""));
            if !data.is_empty() {
                let comment = trim(comment.trim_start_matches('#'));
                return Some(Line { number, whole, data, comment });
            }
        }
        None
    }
}

impl Line<'_> {
    /// A code point in the comment that is followed as an entry would be: two lines ran together.
    pub fn swallowed_entry(&self) -> Option<u32> {
        self.comment.match_indices('+').find_map(|(plus, _)| {
            let (code_point, rest) = leading_code_point(self.comment.get(plus.checked_sub(1)?..)?)?;
            trim(rest).starts_with(['#', ';', '|']).then_some(code_point)
        })
    }
}

/// All of `text` before the line that `data` is a part of.
pub(super) fn before<'a>(text: &'a str, data: &str) -> &'a str {
    trim(&text[..data.as_ptr().addr() - text.as_ptr().addr()])
}

/// The value of four to eight hexadecimal digits, if it is a code point.
pub(super) fn hexadecimal(digits: &str) -> Option<u32> {
    if !(4..=8).contains(&digits.len()) {
        return None;
    }
    let value =
        digits.bytes().try_fold(0, |sum, byte| Some(sum << 4 | char::from(byte).to_digit(16)?));
    value.filter(|&value| value < CODE_SPACE_END)
}

/// What follows `U+` in either case.
pub(super) fn after_u_plus(text: &str) -> Option<&str> {
    text.strip_prefix("U+").or_else(|| text.strip_prefix("u+"))
}

/// The code point at the start of `text`, with or without `U+`, and the rest.
pub(super) fn leading_code_point(text: &str) -> Option<(u32, &str)> {
    let text = after_u_plus(text).unwrap_or(text);
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
    Some((hexadecimal(digits)?, rest))
}

/// Takes a code point and the spaces after it off the front of `text`.
pub(super) fn take_code_point(text: &mut &str, line: u32) -> Result<u32> {
    let expected = "expected a code point from U+0000 to U+10FFFF";
    let (code_point, rest) =
        leading_code_point(text).ok_or_else(|| Refusal::malformed(line, expected).about(*text))?;
    *text = rest.trim_start();
    Ok(code_point)
}

/// Takes `mark` and the spaces after it off the front of `text`, if it is there.
pub(super) fn take(text: &mut &str, mark: &str) -> bool {
    text.strip_prefix(mark).map(|rest| *text = rest.trim_start()).is_some()
}

pub(super) fn is_date(text: &str) -> bool {
    matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _])
        && matches!(three_numbers(text, '-'), Some([_, 1..=12, 1..=31]))
}

/// Takes the next run of ASCII letters and digits off `text`, with all that is before it.
pub(super) fn take_word<'a>(text: &mut &'a str) -> Option<&'a str> {
    let start = text.bytes().position(|byte| byte.is_ascii_alphanumeric())?;
    let rest = text.get(start..)?;
    let word;
    (word, *text) =
        rest.split_at_checked(rest.bytes().take_while(u8::is_ascii_alphanumeric).count())?;
    Some(word)
}

/// How many decimal digits `word` has.
pub(super) fn digits(word: &str) -> usize {
    word.bytes().filter(u8::is_ascii_digit).count()
}

/// The value of decimal digits, saturating.
pub(super) fn number(digits: &str) -> Option<u32> {
    let append =
        |sum: u32, digit: char| Some(sum.saturating_mul(10).saturating_add(digit.to_digit(10)?));
    digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())
}

pub(super) fn three_numbers(text: &str, separator: char) -> Option<[u32; 3]> {
    let mut parts = text.split(separator).map(number);
    let numbers = [parts.next()??, parts.next()??, parts.next()??];
    parts.next().is_none().then_some(numbers)
}
