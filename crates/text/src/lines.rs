//! Line ends. A line ends in LF, in CRLF, or in a CR alone.

use alloc::string::String;

/// Whether a byte is LF or CR.
#[inline]
pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The lines of `text` that are not blank, without the spaces around them.
pub fn filled_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = text.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty())
}

/// `text` with LF for every line end. Unlike [`decode`](crate::decode), it aborts if memory runs out.
#[inline]
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

const ONES: u64 = u64::MAX / 0xFF;

/// A 1 in each of the eight bytes that equals `byte`.
#[inline(always)]
fn equal_bytes(eight: [u8; 8], byte: u8) -> u64 {
    let difference = u64::from_ne_bytes(eight) ^ (ONES * u64::from(byte));
    !(((difference & (ONES * 0x7F)) + ONES * 0x7F) | difference) >> 7 & ONES
}

/// How many lines end in `text`, whose line ends are LF or CRLF.
pub fn line_ends(text: &[u8]) -> u32 {
    let (words, rest) = text.as_chunks();
    let in_word = |&word: &[u8; 8]| (equal_bytes(word, b'\n').wrapping_mul(ONES) >> 56) as u32;
    words.iter().map(in_word).sum::<u32>()
        + rest.iter().filter(|&&byte| byte == b'\n').count() as u32
}

/// Whether `text` has a CR that no LF follows.
pub(crate) fn has_bare_cr(mut text: &[u8]) -> bool {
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
