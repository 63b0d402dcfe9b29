//! From a file as it was saved to text whose lines end in LF or CRLF.

use crate::diagnostic::{Refusal, Result};
use crate::memory::{append, append_char};
use alloc::{borrow::Cow, string::String};

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The first line with bytes that are not UTF-8. U+FFFD stands for them.
    pub first_bad_line: Option<u32>,
}

pub(super) fn decode(file: &[u8]) -> Result<Decoded<'_>> {
    // A table starts with ASCII, which gives UTF-16 away even without a byte order mark.
    match file {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            Err(Refusal::malformed(1, "the file is UTF-32 or not text; save it as UTF-8"))
        }
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [_, 0, ..] => from_utf16(file, u16::from_le_bytes),
        [0, _, ..] => from_utf16(file, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => from_utf8(rest),
    }
}

const ONES: u64 = u64::MAX / 0xFF;

/// A 1 in each of the eight bytes that equals `byte`.
#[inline(always)]
fn equal_bytes(eight: [u8; 8], byte: u8) -> u64 {
    let difference = u64::from_ne_bytes(eight) ^ (ONES * u64::from(byte));
    !(((difference & (ONES * 0x7F)) + ONES * 0x7F) | difference) >> 7 & ONES
}

/// How many lines end in `text`.
pub(super) fn line_ends(text: &[u8]) -> u32 {
    let (words, rest) = text.as_chunks();
    let in_word = |&word: &[u8; 8]| (equal_bytes(word, b'\n').wrapping_mul(ONES) >> 56) as u32;
    words.iter().map(in_word).sum::<u32>()
        + rest.iter().filter(|&&byte| byte == b'\n').count() as u32
}

fn has_bare_cr(mut text: &[u8]) -> bool {
    while let Some(([here @ .., _], [_, next @ ..])) =
        text.first_chunk::<9>().map(|nine| (nine, nine))
    {
        if equal_bytes(*here, b'\r') & !equal_bytes(*next, b'\n') != 0 {
            return true;
        }
        text = &text[8..];
    }
    (0..text.len()).any(|at| text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

/// Text being copied, with every line end turned into LF.
#[derive(Default)]
struct Transcript {
    text: String,
    after_cr: bool,
}

impl Transcript {
    fn push(&mut self, character: char) -> Result<()> {
        match (core::mem::replace(&mut self.after_cr, character == '\r'), character) {
            (true, '\n') => Ok(()),
            (_, '\r') => append(&mut self.text, "\n"),
            _ => append_char(&mut self.text, character),
        }
    }

    fn line(&self) -> u32 {
        line_ends(self.text.as_bytes()) + 1
    }
}

fn from_utf8(bytes: &[u8]) -> Result<Decoded<'_>> {
    if let Ok(text) = core::str::from_utf8(bytes)
        && !has_bare_cr(bytes)
    {
        return Ok(Decoded { text: text.into(), first_bad_line: None });
    }
    let (mut copy, mut first_bad_line) = (Transcript::default(), None);
    for chunk in bytes.utf8_chunks() {
        chunk.valid().chars().try_for_each(|character| copy.push(character))?;
        if !chunk.invalid().is_empty() {
            first_bad_line.get_or_insert_with(|| copy.line());
            copy.push(char::REPLACEMENT_CHARACTER)?;
        }
    }
    Ok(Decoded { text: copy.text.into(), first_bad_line })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Decoded<'static>> {
    let broken = |copy: &Transcript| Refusal::malformed(copy.line(), "the UTF-16 is broken");
    let mut copy = Transcript::default();
    let (pairs, odd_byte) = bytes.as_chunks();
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        copy.push(character.map_err(|_| broken(&copy))?)?;
    }
    if !odd_byte.is_empty() {
        return Err(broken(&copy));
    }
    Ok(Decoded { text: copy.text.into(), first_bad_line: None })
}
