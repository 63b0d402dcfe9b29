//! Notices ASCII or UTF-8 that another program has appended to a file of UTF-16.
//!
//! Such text decodes to Chinese characters, among which no search finds a name. So the bytes are
//! looked at before they are decoded.

/// A line with a name in it is seldom shorter, and Chinese of this length is seldom also UTF-8.
const MIN_LINE_BYTES: usize = 7;
/// Of a longer line, only the start is looked at.
const MAX_LINE_BYTES: usize = 4096;

#[derive(Default)]
pub(crate) struct AppendedText {
    is_big_endian: bool,
    /// The last four bytes, with their letters in lower case.
    recent: u32,
    is_inside_a_unit: bool,
    /// The bytes since the last NUL or LF. In UTF-16, every ASCII character has a NUL.
    line: Vec<u8>,
    /// The last byte ended a line of UTF-8, unless a NUL follows and makes it a line end of UTF-16.
    is_after_a_line: bool,
}

impl AppendedText {
    pub(crate) fn new(is_big_endian: bool) -> Self {
        Self { is_big_endian, ..Self::default() }
    }

    /// Takes the next bytes of the file, or none at its end, and says whether they show such text.
    pub(crate) fn is_shown_by(&mut self, bytes: &[u8]) -> bool {
        (bytes.is_empty() && self.is_after_a_line) || bytes.iter().any(|&byte| self.take(byte))
    }

    fn take(&mut self, byte: u8) -> bool {
        self.recent = self.recent << 8 | u32::from(byte.to_ascii_lowercase());
        self.is_inside_a_unit = !self.is_inside_a_unit;
        // An odd number of bytes shifts all UTF-16 after it. LF then reads as U+0A00, which is unassigned.
        let shifted_line_end = if self.is_big_endian { 0x0A00 } else { 0x000A };
        let is_shifted = !self.is_inside_a_unit && self.recent as u16 == shifted_line_end;
        let has_line = self.is_after_a_line && (byte != 0 || self.is_big_endian);
        self.is_after_a_line = byte == b'\n' && could_hold_a_name(&self.line);
        match byte {
            0 | b'\n' => self.line.clear(),
            _ if self.line.len() < MAX_LINE_BYTES => self.line.push(byte),
            _ => {}
        }
        self.recent == u32::from_be_bytes(*b"xn--") || has_line || is_shifted
    }
}

fn could_hold_a_name(line: &[u8]) -> bool {
    // The limit on its length may have cut a character in two.
    let is_utf8 = || !str::from_utf8(line).is_err_and(|error| error.error_len().is_some());
    line.len() >= MIN_LINE_BYTES && line.contains(&b'.') && is_utf8()
}
