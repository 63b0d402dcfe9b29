//! The readers, one for each format, and the choice among them.

mod character_name;
mod core_table;
mod heading;
mod lgr;
mod libidn;
mod list;
mod notation;
pub(crate) mod page;
mod prose;
mod xml;

use crate::build::Builder;
use crate::diagnostic::{Problem, Refusal, Result};
use crate::limits::FILE_SIZE;
use idnaprops_text::DecodeError;
use notation::{is_among, take_until};

const NOT_UTF8: &str = "the text is not UTF-8; save the file as UTF-8 or UTF-16";
const LEGACY_XML: &str = "the XML is not UTF-8 or UTF-16; `idnaprops registry convert` rewrites it";
const WEB_PAGE: &str = "this is a web page; `idnaprops registry convert` makes a table of it";

/// Reads a table in the format that its content shows.
pub(crate) fn read(file: &[u8]) -> Result<Builder> {
    if file.len() > FILE_SIZE {
        return Err(Refusal::limit(0, "the file has too many bytes", FILE_SIZE));
    }
    let mut builder = Builder::new()?;
    let decoded = idnaprops_text::decode(file).map_err(|error| match error {
        DecodeError::NotText(kind) => Refusal::malformed(1, kind.message()),
        DecodeError::BrokenUtf16(line) => Refusal::malformed(line, "the UTF-16 is broken"),
        DecodeError::OutOfMemory => Refusal::OUT_OF_MEMORY,
    })?;
    let text = &*decoded.text;
    let is_xml = text.trim_ascii_start().starts_with('<');
    if let Some(line) = decoded.first_bad_line {
        // The data of a text table is ASCII, so bytes that get past its reader are in comments.
        builder.line = line;
        builder.warn(Problem::Doubtful, NOT_UTF8, &"")?;
    }
    let outcome = if is_xml && decoded.first_bad_line.is_some() {
        Err(builder.malformed(LEGACY_XML))
    } else if is_xml {
        lgr::read(text, &mut builder)
    } else if core_table::recognises(text) {
        core_table::read(text, &mut builder)
    } else {
        list::read(text, &mut builder)
    };
    match (outcome, decoded.first_bad_line) {
        (Err(_), _) if is_xml && starts_like_html(text.trim_ascii_start()) => {
            Err(Refusal::malformed(1, WEB_PAGE))
        }
        (Err(refusal), Some(line)) if !is_xml && refusal.line() == Some(line) => {
            Err(Refusal::malformed(line, NOT_UTF8))
        }
        (outcome, _) => outcome.and_then(|()| heading::read(&mut builder)).map(|()| builder),
    }
}

/// Whether the first tag after any comments and declarations is one that web pages start with.
fn starts_like_html(mut markup: &str) -> bool {
    while let Some(rest) = markup.get(1..) {
        markup = rest;
        let name = take_until(&mut markup, b"<> \r\n");
        if !name.is_empty() && !matches!(name.as_bytes(), [b'!' | b'?', ..]) {
            return is_among(name, &["html", "head", "title", "meta", "body", "pre", "table", "p"]);
        }
        take_until(&mut markup, b"<");
    }
    false
}
