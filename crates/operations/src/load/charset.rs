//! The legacy encoding that XML or a web page declares.

use encoding_rs::{Encoding, UTF_8};
use html5gum::{Token, Tokenizer};
use idnaprops_text::{line_ends, with_line_feeds};

use super::error::LoadError;

/// The byte with which ISO 2022 switches between character sets.
pub(super) const ESCAPE: u8 = 0x1B;
/// A declaration is looked for in so many bytes.
const HEAD_BYTES: usize = 4096;

/// The text of a file that declares a legacy encoding.
///
/// Well-formed UTF-8 is taken as such, since editors leave the declaration alone when they convert.
pub(super) fn decode_declared(file: &[u8]) -> Result<Option<String>, LoadError> {
    let is_utf8 = str::from_utf8(file).is_ok() && !file.contains(&ESCAPE);
    let Some(label) = declared_label(file).filter(|_| !is_utf8) else { return Ok(None) };
    let Some(encoding) = Encoding::for_label_no_replacement(&label) else {
        let label = label.escape_ascii();
        let message = format!("the encoding {label} is unknown; save the file as UTF-8");
        return Err(LoadError::new(1, message));
    };
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    if encoding.output_encoding() == UTF_8 {
        return Ok(None);
    }
    let (text, is_damaged) = encoding.decode_without_bom_handling(file);
    if !is_damaged {
        return Ok(Some(text.into()));
    }
    let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
    let line = line_ends(with_line_feeds(before).as_bytes()) + 1;
    let name = encoding.name();
    Err(LoadError::new(line, format_args!("the text is not in {name}, which the file declares")))
}

/// From the XML declaration (XML 1.0 section 4.3.3) or a `meta` tag (HTML section 4.2.5.4).
fn declared_label(file: &[u8]) -> Option<Vec<u8>> {
    let head = file.get(..HEAD_BYTES).unwrap_or(file).trim_ascii_start();
    if !head.starts_with(b"<") {
        return None;
    }
    Tokenizer::new(head).flatten().find_map(|token| match token {
        // To HTML, the XML declaration is a comment.
        Token::Comment(comment) if comment.starts_with(b"?xml") => value_of(b"encoding", &comment),
        Token::StartTag(tag) if &tag.name[..] == b"meta" => {
            match tag.attributes.get(&b"charset"[..]) {
                Some(label) => Some(label.to_vec()),
                None => value_of(b"charset", tag.attributes.get(&b"content"[..])?),
            }
        }
        _ => None,
    })
}

/// What follows `key=` in `text`, without any quotes.
fn value_of(key: &[u8], text: &[u8]) -> Option<Vec<u8>> {
    let start = text.windows(key.len()).position(|it| it.eq_ignore_ascii_case(key))?;
    let value = text[start + key.len()..].trim_ascii_start().strip_prefix(b"=")?;
    let mut words = value.split(|byte| byte.is_ascii_whitespace() || b"\"';".contains(byte));
    words.find(|word| !word.is_empty()).map(Vec::from)
}
