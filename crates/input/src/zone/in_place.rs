//! A zone file as it is written, cut into its names and all that lies between them.

use idnaprops_text::word::has_odd_byte;

use super::entries::{Entry, Word};
use super::name::{Name, is_absolute, is_protocol};
use super::record::Record;
use crate::error::Error;
use crate::lines::Lines;
use crate::missed::MissedNames;
use crate::open::Opened;
use crate::spelling::{has_idn_label, labels};
use crate::warnings::Warnings;

const LEFT: &str = "an IDN in a comment, a string or among other escapes is left as it is";

/// How much text is gathered before it is handed on.
const PIECE_BYTES: usize = 64 << 10;

/// Some bytes of a zone file.
pub enum Piece<'a> {
    /// A name with an IDN, which may be relative.
    Name {
        /// As the file has it.
        written: &'a [u8],
        /// Without its escapes.
        name: &'a [u8],
        /// From 1.
        line: u64,
    },
    /// Anything else.
    Text(&'a [u8]),
}

/// Hands every byte of a zone file to `visit`, in order.
pub fn pieces<E: From<Error>>(
    file: Opened,
    warnings: &mut Warnings,
    visit: &mut dyn FnMut(Piece<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let (mut lines, mut entry) = (Lines::new(file), Entry::default());
    lines.copy = Some(Vec::new());
    // The copy starts at the offset `start`, and has been handed on up to `done`.
    let (mut missed, mut start, mut done) = (MissedNames::default(), 0, 0);
    let mut is_in_a_service = false;
    while entry.read(&mut lines, || Ok(()))? {
        let copy = lines.copy.get_or_insert_default();
        let at = |offset: u64| (offset - start) as usize;
        let (line, words) = (entry.first.number, entry.words());
        missed.in_rest(line, &entry.comments, &[], LEFT, warnings);
        if entry.first.is_too_long() {
            warnings.once(line, "a line over 1 MiB is left as it is");
        }
        if words.first().is_some_and(|first| first.text.eq_ignore_ascii_case(b"$INCLUDE")) {
            warnings.once(line, "an included file is not rewritten, unless it is named too");
        }
        for (word, is_name) in roles(&words, entry.is_indented()) {
            let written = &word.text[instance_length(word.text, is_in_a_service)..];
            let name = is_name.then(|| unescaped(written));
            name.iter().flatten().for_each(|name| missed.in_name(word.line, name, warnings));
            match name {
                Some(Some(name)) if has_idn_label(&name) => {
                    let end = at(word.offset) + word.text.len();
                    visit(Piece::Text(&copy[done..end - written.len()]))?;
                    visit(Piece::Name { written, name: &name, line: word.line })?;
                    done = end;
                }
                Some(Some(_)) => {}
                Some(None) if !written.is_ascii() => warnings.once(word.line, LEFT),
                _ => missed.in_rest(word.line, word.text, &[], LEFT, warnings),
            }
        }
        if let [directive, origin] = &words[..]
            && directive.text.eq_ignore_ascii_case(b"$ORIGIN")
        {
            is_in_a_service = labels(origin.text).any(|label| is_protocol(label.bytes))
                || (is_in_a_service && !is_absolute(origin.text));
        }
        let passed = at(entry.first.offset).max(done);
        if passed >= PIECE_BYTES {
            visit(Piece::Text(&copy[done..passed]))?;
            copy.drain(..passed);
            (start, done) = (start + passed as u64, 0);
        }
    }
    visit(Piece::Text(&lines.copy.unwrap_or_default()[done..]))
}

/// How much of a name is an instance of DNS-SD in UTF-8, which stays (RFC 6763 section 4.1.1).
fn instance_length(name: &[u8], is_in_a_service: bool) -> usize {
    match labels(name).find(|label| is_protocol(label.bytes)) {
        Some(protocol) => protocol.offset,
        None if is_in_a_service && !is_absolute(name) => name.len(),
        None => 0,
    }
}

/// A name without its escapes, unless it needs some.
fn unescaped(written: &[u8]) -> Option<Vec<u8>> {
    if !written.contains(&b'\\') {
        return Some(written.into());
    }
    let name = Name::parse(written, None).ok().filter(Name::is_text)?;
    let mut labels: Vec<&[u8]> = name.labels().collect();
    let needs_one =
        |label: &&[u8]| label.contains(&b'.') || (has_odd_byte(label) && *label != b"*");
    if labels.iter().any(needs_one) {
        return None;
    }
    labels.reverse();
    labels.extend(is_absolute(written).then_some(&b""[..]));
    Some(labels.join(&b'.'))
}

/// Each word of an entry, and whether it is a domain name.
fn roles<'a>(words: &'a [Word<'a>], is_indented: bool) -> Vec<(&'a Word<'a>, bool)> {
    let directive = words.first().map(|first| first.text.to_ascii_uppercase()).unwrap_or_default();
    let (name, record) = match &directive[..] {
        b"$ORIGIN" => (Some(1), None),
        b"$INCLUDE" => (Some(2), None),
        b"$GENERATE" => (Some(2), Some(3)),
        [b'$', ..] => (None, None),
        _ if is_indented => (None, Some(0)),
        _ => (Some(0), Some(1)),
    };
    let record = record.and_then(|start| Record::parse(words.get(start..)?).ok());
    let before_data = words.len() - record.as_ref().map_or(0, |record| record.data.len());
    let roles = words[..before_data].iter().enumerate().map(|(at, word)| (word, Some(at) == name));
    roles.chain(record.iter().flat_map(Record::fields)).collect()
}
