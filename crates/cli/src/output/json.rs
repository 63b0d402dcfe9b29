//! One JSON object to a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::text::steers_display;

/// A whole value, as one line.
pub fn line(value: &impl Serialize) -> Vec<u8> {
    let mut out = Vec::new();
    write(value, &mut out);
    out.push(b'\n');
    out
}

/// Adds a whole value to `out`.
pub fn write(value: &impl Serialize, out: &mut Vec<u8>) {
    let mut serializer = Serializer::with_formatter(out, TerminalSafe);
    value.serialize(&mut serializer).expect("plain data, written to memory");
}

/// An object that is being written. Dropping it ends the object and the line.
pub struct Line<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl<'a> Line<'a> {
    /// Starts an object at the end of `out`.
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        out.push(b'{');
        Self { out, is_empty: true }
    }

    /// Goes on with the object that `out` ends in.
    pub fn reopen(out: &'a mut Vec<u8>) -> Self {
        out.truncate(out.len() - "}\n".len());
        Self { out, is_empty: false }
    }

    /// Adds a field. `key` must need no escapes; `value` may come from `serde_json::json!`.
    pub fn field(&mut self, key: &'static str, value: impl Serialize) -> &mut Self {
        if !std::mem::take(&mut self.is_empty) {
            self.out.push(b',');
        }
        for part in ["\"", key, "\":"] {
            self.out.extend_from_slice(part.as_bytes());
        }
        write(&value, self.out);
        self
    }

    /// Adds a field if there is a value.
    pub fn optional(&mut self, key: &'static str, value: Option<impl Serialize>) -> &mut Self {
        match value {
            Some(value) => self.field(key, value),
            None => self,
        }
    }

    /// Adds `input`. JSON cannot hold bytes that are not UTF-8, so those also get `input_hex`.
    pub fn input(&mut self, text: &[u8]) -> &mut Self {
        if let Ok(text) = str::from_utf8(text) {
            return self.field("input", text);
        }
        let hex: String = text.iter().map(|byte| format!("{byte:02x}")).collect();
        self.field("input", String::from_utf8_lossy(text)).field("input_hex", hex)
    }

    /// Lets go of the object without ending it, for a caller that writes the rest in pieces.
    pub fn leave_open(self) {
        std::mem::forget(self);
    }
}

impl Drop for Line<'_> {
    fn drop(&mut self) {
        self.out.extend_from_slice(b"}\n");
    }
}

/// Also escapes the characters that JSON allows but that steer a terminal or split a line.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W>(&mut self, out: &mut W, mut text: &str) -> io::Result<()>
    where
        W: Write + ?Sized,
    {
        while let Some((at, found)) = text.char_indices().find(|&(_, each)| steers_display(each)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(found))?;
            text = &text[at + found.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}
