//! Tells the encoding of a text file from its first bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Signatures of files that people mistake for text, each with what to do about it.
const NOT_TEXT: [(&[u8], &str); 5] = [
    (b"\xFF\xFE\0\0", "is in UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "is in UTF-32; save it as UTF-8"),
    (b"\x1F\x8B\x08", "is compressed with gzip; unpack it first"),
    (b"PK\x03\x04", "is a ZIP archive or a workbook; save it as UTF-8 text"),
    (b"\xD0\xCF\x11\xE0", "is an Office document; save it as UTF-8 text"),
];

/// UTF-8 or UTF-16, with or without a byte order mark; or why `head` starts no such file.
pub fn detect(head: &[u8]) -> Result<&'static Encoding, &'static str> {
    if let Some((_, cause)) = NOT_TEXT.iter().find(|(signature, _)| head.starts_with(signature)) {
        return Err(cause);
    }
    Ok(match Encoding::for_bom(head) {
        Some((encoding, _)) => encoding,
        None if is_utf16(head, u16::from_le_bytes) => UTF_16LE,
        None if is_utf16(head, u16::from_be_bytes) => UTF_16BE,
        None => UTF_8,
    })
}

/// A stray NUL in UTF-8 must not pass for UTF-16, so this asks for one of two strong signs:
/// nothing but ASCII units, or other text whose line ends are whole units more often than not.
fn is_utf16(head: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = head.as_chunks::<2>();
    let units = || pairs.iter().copied().map(unit);
    let is_line_end = |unit: u16| matches!(unit, 0x0A | 0x0D);
    let whole = units().filter(|&unit| is_line_end(unit)).count();
    let all = head.iter().filter(|&&byte| is_line_end(byte.into())).count();
    let ascii = units().filter(|unit| (1..0x80).contains(unit)).count();
    let is_not_utf8 = || str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
    (ascii >= 3 && ascii == pairs.len())
        || (whole * 2 > all && (ascii > whole + 1 || is_not_utf8()))
}
