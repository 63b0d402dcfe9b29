//! The language, version and date that a text table states before its first entry.
//!
//! IANA's template gives them in lines such as `# Language: German (de)`. Those are prose, so a
//! value is taken only if it can be read in one way: `04-12-2012` is no date.

use super::notation::{cut, is_among, is_date, take, take_char, take_until, trim};
use crate::build::Builder;
use crate::diagnostic::Result;
use crate::memory::append;
use alloc::string::String;

/// The lines that are looked at. Published tables state these things in their first few dozen.
const LINES: usize = 200;

pub(super) fn read(builder: &mut Builder) -> Result<()> {
    let mut preamble = String::new();
    append(&mut preamble, builder.model.text(builder.model.preamble))?;
    let (mut rest, mut lines) = (preamble.as_str(), 0);
    while lines < LINES && !rest.is_empty() {
        let mut line = trim(trim(take_until(&mut rest, b"\r\n")).trim_start_matches('#'));
        lines += usize::from(take_char(&mut rest) == Some('\n'));
        if let Some((field, value)) = cut(line, ':') {
            read_field(field, value, builder)?;
        } else if take(&mut line, "Version")
            && let Some((version, rest)) = cut(line, ' ')
            && let Some(date) = rest.get(..8).filter(|it| it.bytes().all(|it| it.is_ascii_digit()))
        {
            // RFC 3743 section 5.1.
            keep("version", &[version], builder)?;
            keep("date", &[&date[..4], "-", &date[4..6], "-", &date[6..]], builder)?;
        }
    }
    Ok(())
}

fn read_field(field: &str, value: &str, builder: &mut Builder) -> Result<()> {
    let is_any = |names: &[&str]| is_among(field, names);
    let code = value.strip_suffix(')').and_then(|it| cut(it, '(')).map_or(value, |it| it.1);
    let is_tag = code.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let first_subtag = code.bytes().take_while(|&byte| byte != b'-').count();
    let is_capitalized = code.starts_with(|first: char| first.is_ascii_uppercase());
    match first_subtag {
        2 | 3 if is_any(&["Language", "Language Tag"]) && is_tag && !is_capitalized => {
            keep("language", &[code], builder)
        }
        4 if is_any(&["Script", "Script Tag"]) && is_tag => {
            keep("language", &["und-", code], builder)
        }
        _ if is_any(&["Version", "Version Number"]) => keep("version", &[value], builder),
        _ if is_any(&["Date", "Effective Date"]) => keep("date", &[value], builder),
        _ => Ok(()),
    }
}

/// Keeps the value made of these parts. Only languages may be stated more than once.
pub(super) fn keep(element: &'static str, parts: &[&str], builder: &mut Builder) -> Result<()> {
    let mut value = String::new();
    parts.iter().try_for_each(|part| append(&mut value, part))?;
    let is_new =
        element == "language" || builder.model.declared(element.as_bytes()).next().is_none();
    let is_sound = !value.is_empty() && !value.contains('\0');
    if is_new && is_sound && (element != "date" || is_date(&value)) {
        builder.metadata(element, "", &value, 0)?;
    }
    Ok(())
}
