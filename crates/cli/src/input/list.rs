//! Lists with one name to a line.

use super::batch::{Batcher, Fault};
use super::lines::{Line, Lines, MAX_LINE_BYTES};
use crate::exit::Result;

/// What spreadsheets call a column of names.
const TITLES: [&str; 7] = ["domain", "fqdn", "host", "hostname", "idn", "label", "name"];

pub(super) fn read(mut lines: Lines, batcher: &mut Batcher<'_>) -> Result<()> {
    batcher.enter(&lines.name, false)?;
    let mut line = Line::default();
    let mut is_first = true;
    while lines.next(&mut line, || batcher.flush())? {
        if line.is_too_long() {
            let message = format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20);
            batcher.push(
                line.number,
                &line.text,
                Some(Fault { rule: "name-too-long", message }),
            )?;
            continue;
        }
        let name = trim(&line.text);
        if name.is_empty() {
            continue;
        }
        if let Some(cause) = doubt(name, std::mem::take(&mut is_first)) {
            batcher.warn(line.number, cause);
        }
        batcher.push(line.number, name, None)?;
    }
    Ok(())
}

/// Drops spaces and tabs, and nothing else: any other space is the library's to judge.
fn trim(line: &[u8]) -> &[u8] {
    let is_text = |byte: &u8| !matches!(byte, b' ' | b'\t');
    let start = line.iter().position(is_text).unwrap_or(line.len());
    let end = line.iter().rposition(is_text).map_or(start, |last| last + 1);
    // In zone-file notation, a backslash claims the space after it.
    let backslashes = line[..end].iter().rev().take_while(|&&byte| byte == b'\\').count();
    &line[start..line.len().min(end + backslashes % 2)]
}

/// Why a line may be something other than a name. A DNS label can hold any byte, so the line is
/// still judged as it stands.
fn doubt(name: &[u8], is_first: bool) -> Option<&'static str> {
    // No early exit, so that the usual name takes one vectorized pass.
    let is_odd = |byte: u8| byte < b'-' || byte == b';' || byte == 0x7F;
    if !is_first && !name.iter().fold(false, |any, &byte| any | is_odd(byte)) {
        None
    } else if name.starts_with(b"#") {
        Some("a list has no comments; this line is read as a name")
    } else if name.iter().any(|byte| matches!(byte, b',' | b';' | b'\t')) {
        Some("this looks like several columns, but is read as one name; keep only the names")
    } else if name.starts_with(b"\"") && name.ends_with(b"\"") {
        Some("the quotes are read as part of the name; save the list as plain text")
    } else if is_first && is_title(name) {
        Some("this looks like a title row, but is read as a name")
    } else if name.contains(&b' ') {
        Some("the space is read as part of the name; give one name to a line")
    } else if name.iter().any(u8::is_ascii_control) {
        Some("a control character is read as part of the name; is this plain text?")
    } else {
        None
    }
}

fn is_title(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line).to_ascii_lowercase();
    let mut words = line.split([' ', '_', '-']).map(|word| word.trim_end_matches('s'));
    !line.contains('.') && (line.contains(' ') || words.all(|word| TITLES.contains(&word)))
}
