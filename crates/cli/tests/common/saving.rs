//! The ways in which people save a text.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub const SAVED_FORMS: usize = 12;

/// The form that has a blank line after each line.
pub const DOUBLE_SPACED: usize = 3;

/// One of the files that all mean `text`.
pub fn saved_form(text: &str, form: usize) -> Vec<u8> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    let (start, end) = text.as_bytes().split_at(text.len() / 2);
    match form {
        0 => text.into(),
        1 => text.trim_end().into(),
        2 => text.replace('\n', "\r").into(),
        DOUBLE_SPACED => text.replace('\n', " \t\n\n").into(),
        4 => utf16(&marked, u16::to_le_bytes),
        5 => utf16(&marked, u16::to_be_bytes),
        6 => utf16(text, u16::to_le_bytes),
        7 => utf16(&windows, u16::to_be_bytes),
        8 => gzip(&utf16(&marked, u16::to_le_bytes)),
        9 => [gzip(start), gzip(end)].concat(),
        10 => windows.into(),
        _ => marked.into(),
    }
}

pub fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    (0..SAVED_FORMS).map(|form| saved_form(text, form)).collect()
}
