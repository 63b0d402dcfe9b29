//! Lists with one entry to a line.

use idnaprops_text::list::{self, Dialect, Shape};
use idnaprops_text::word::has_odd_byte;

use crate::csv;
use crate::error::Result;
use crate::lines::{Line, Lines};
use crate::settings::Format;
use crate::sink::Sink;
use crate::spelling::escapes_the_next;

const BESIDE: &str = "an IDN in a comment or beside the names is left to scan, and not judged here";

pub(crate) fn read(mut lines: Lines, format: Format, sink: &mut Sink<'_>) -> Result<()> {
    let mut line = Line::default();
    let mut is_first = true;
    while lines.next(&mut line, || sink.flush())? {
        let text = trim(&line.text);
        if let Some(fault) = line.excess("name-too-long") {
            sink.push_fault(line.number, &line.text, fault)?;
        } else if text.is_empty() {
            continue;
        } else if !read_by_shape(line.number, text, format, sink)? {
            if let Some(cause) = doubt(text, is_first) {
                sink.warnings.once(line.number, cause);
            }
            sink.push(line.number, text)?;
        }
        is_first = false;
    }
    Ok(())
}

/// Takes the names of a line, and is false if the whole line is to be taken as one name.
fn read_by_shape(line: u64, text: &[u8], format: Format, sink: &mut Sink<'_>) -> Result<bool> {
    let dialect = match format {
        Format::Names => return Ok(false),
        Format::Hosts => Dialect::Hosts,
        Format::Filter => Dialect::Filter,
        Format::Suffixes => Dialect::Suffixes,
        Format::Urls => Dialect::Urls,
        _ => Dialect::Mixed,
    };
    let mut names = Vec::new();
    let shape = list::split(text, dialect, &mut |name| names.push(name));
    // Most filter rules name a path or a part of a page, and no host.
    if shape == Shape::Unknown && dialect != Dialect::Filter {
        return Ok(false);
    }
    sink.pass_around(line, text, &names, BESIDE);
    names.into_iter().try_for_each(|name| sink.push_host(line, [name, b"", b""]))?;
    Ok(true)
}

/// Drops spaces and tabs, and nothing else: any other space is the library's to judge.
fn trim(line: &[u8]) -> &[u8] {
    let is_text = |byte: &u8| !matches!(byte, b' ' | b'\t');
    let start = line.iter().position(is_text).unwrap_or(line.len());
    let end = line.iter().rposition(is_text).map_or(start, |last| last + 1);
    // In zone-file notation, a backslash makes the space after it part of the name.
    let escaped = usize::from(escapes_the_next(&line[..end]));
    &line[start..line.len().min(end + escaped)]
}

/// Why a line may be something other than a name. A DNS label can hold any byte, so the line is
/// still judged as it stands.
fn doubt(name: &[u8], is_first: bool) -> Option<&'static str> {
    if !is_first && !has_odd_byte(name) {
        None
    } else if name.starts_with(b"#") {
        Some("this line is read as a name; --format list passes over comments")
    } else if name.iter().any(|byte| matches!(byte, b',' | b';' | b'\t')) {
        Some("this looks like several columns, but is read as one name; use --format csv")
    } else if name.starts_with(b"\"") && name.ends_with(b"\"") {
        Some("the quotes are read as part of the name; use --format csv")
    } else if is_first && !name.contains(&b'.') && (name.contains(&b' ') || csv::is_title(name)) {
        Some("this looks like a title row, but is read as a name")
    } else if name.contains(&b' ') {
        Some("the space is read as part of the name; give one name to a line, or the --format")
    } else if name.iter().any(u8::is_ascii_control) {
        Some("a control character is read as part of the name; is this plain text?")
    } else {
        None
    }
}
