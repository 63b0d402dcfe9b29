//! From a file as it was saved to text whose lines end in LF or CRLF.

use alloc::{borrow::Cow, string::String};

use crate::detect::{Encoding, NotText, detect};
use crate::lines::{has_bare_cr, line_ends};

type Result<T> = core::result::Result<T, DecodeError>;

/// The text of a file.
#[derive(Debug)]
pub struct Decoded<'a> {
    /// It has no byte order mark, and its lines end in LF or CRLF.
    pub text: Cow<'a, str>,
    /// The first line with bytes that are not UTF-8. U+FFFD stands for them.
    pub first_bad_line: Option<u32>,
}

/// Why a file has no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// It is another kind of file.
    NotText(NotText),
    /// This line, counted from 1, holds half a character of UTF-16.
    BrokenUtf16(u32),
    /// An allocation failed.
    OutOfMemory,
}

/// Decodes a whole file. It is copied only if it is not well-formed UTF-8, or has a bare CR.
pub fn decode(file: &[u8]) -> Result<Decoded<'_>> {
    let encoding = detect(file).map_err(DecodeError::NotText)?;
    let bytes = file.strip_prefix(encoding.mark()).unwrap_or(file);
    match encoding {
        Encoding::Utf8 => from_utf8(bytes),
        Encoding::Utf16Le => from_utf16(bytes, u16::from_le_bytes),
        Encoding::Utf16Be => from_utf16(bytes, u16::from_be_bytes),
    }
}

/// Text being copied, with every line end turned into LF.
#[derive(Default)]
struct Transcript {
    text: String,
    after_cr: bool,
}

impl Transcript {
    fn push(&mut self, character: char) -> Result<()> {
        self.text.try_reserve(character.len_utf8()).or(Err(DecodeError::OutOfMemory))?;
        match (core::mem::replace(&mut self.after_cr, character == '\r'), character) {
            (true, '\n') => {}
            (_, '\r') => self.text.push('\n'),
            _ => self.text.push(character),
        }
        Ok(())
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
    let broken = |copy: &Transcript| DecodeError::BrokenUtf16(copy.line());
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
