//! Cuts a master file into entries, and those into words (RFC 1035 section 5.1).

use crate::error::Result;
use crate::lines::{Line, Lines, MAX_LINE_BYTES};
use crate::spelling::escapes_the_next;

/// The most lines that one pair of parentheses may span.
const MAX_ENTRY_LINES: usize = 10_000;

/// The most line breaks in quotes without a backslash before them. Beyond this, assume that the
/// closing quote is missing.
const MAX_BARE_BREAKS: usize = 100;

const UNCLOSED: &str = "a parenthesis is never closed";
const UNCLOSED_QUOTE: &str = "a quote is never closed";

/// A word without its quotes, but with its escapes.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) text: &'a [u8],
    pub(super) line: u64,
    /// Where it starts in the file's UTF-8.
    pub(super) offset: u64,
}

/// One record or directive, or a line with neither.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) first: Line,
    /// Why only its first words could be read.
    pub(super) fault: Option<String>,
    /// The comments on its lines.
    pub(super) comments: Vec<u8>,
    /// The line breaks in its quotes that have no backslash before them.
    pub(super) bare_breaks: usize,
    bytes: Vec<u8>,
    /// For each word, its end in `bytes`, its line and its offset.
    places: Vec<(usize, u64, u64)>,
    depth: usize,
    is_in_quotes: bool,
}

impl Entry {
    pub(super) fn is_indented(&self) -> bool {
        matches!(self.first.text.first(), Some(b' ' | b'\t'))
    }

    pub(super) fn words(&self) -> Vec<Word<'_>> {
        let mut start = 0;
        let word = |&(end, line, offset): &(usize, u64, u64)| Word {
            text: &self.bytes[std::mem::replace(&mut start, end)..end],
            line,
            offset,
        };
        self.places.iter().map(word).collect()
    }

    fn start(&mut self) -> std::result::Result<(), String> {
        self.bytes.clear();
        self.places.clear();
        self.comments.clear();
        (self.depth, self.is_in_quotes, self.bare_breaks) = (0, false, 0);
        let first = std::mem::take(&mut self.first);
        let verdict = self.add(&first);
        self.first = first;
        verdict
    }

    fn add(&mut self, line: &Line) -> std::result::Result<(), String> {
        if let Some(fault) = line.excess("zone-syntax") {
            return Err(fault.message);
        }
        let mut inherited = self.depth;
        let mut rest = &line.text[..];
        if self.is_in_quotes {
            rest = self.quoted(line, rest);
            // A quote with text right after it opens a later record's string, and closes none.
            let starts_another = rest.first().is_some_and(|byte| !b" \t;)".contains(byte));
            if starts_another || self.bare_breaks > MAX_BARE_BREAKS {
                return Err(UNCLOSED_QUOTE.into());
            }
        }
        while let [first, after @ ..] = rest {
            rest = match first {
                b';' => {
                    self.comments.extend_from_slice(after);
                    self.comments.push(b' ');
                    break;
                }
                b' ' | b'\t' => after,
                // Parentheses are hardly ever nested, so this one belongs to a later record.
                b'(' if inherited > 0 => return Err(UNCLOSED.into()),
                b'(' => {
                    self.depth += 1;
                    after
                }
                b')' => {
                    self.depth = self.depth.checked_sub(1).ok_or("a parenthesis closes nothing")?;
                    inherited = inherited.min(self.depth);
                    after
                }
                b'"' => self.quoted(line, after),
                _ => self.word(line, rest, |byte| b" \t;()\"".contains(&byte)),
            };
        }
        Ok(())
    }

    /// Takes a string up to its closing quote or the line's end, and returns the rest. Each line of
    /// a string is a word of its own, since no name is written so.
    fn quoted<'a>(&mut self, line: &Line, text: &'a [u8]) -> &'a [u8] {
        let rest = self.word(line, text, |byte| byte == b'"');
        self.is_in_quotes = rest.is_empty();
        self.bare_breaks += usize::from(self.is_in_quotes && !escapes_the_next(text));
        rest.get(1..).unwrap_or_default()
    }

    /// Takes a word up to the first byte that ends it and is not escaped, and returns the rest.
    fn word<'a>(&mut self, line: &Line, text: &'a [u8], ends: impl Fn(u8) -> bool) -> &'a [u8] {
        let mut length = 0;
        while let Some(&byte) = text.get(length).filter(|&&byte| !ends(byte)) {
            length += if byte == b'\\' { 2 } else { 1 };
        }
        let (word, rest) = text.split_at(length.min(text.len()));
        self.bytes.extend_from_slice(word);
        let offset = line.offset + (line.text.len() - text.len()) as u64;
        self.places.push((self.bytes.len(), line.number, offset));
        rest
    }

    /// Reads the next entry of a file in place of this one; false at the end.
    pub(super) fn read(
        &mut self,
        lines: &mut Lines,
        mut before_waiting: impl FnMut() -> Result<()>,
    ) -> Result<bool> {
        if !lines.next(&mut self.first, &mut before_waiting)? {
            return Ok(false);
        }
        let mut verdict = self.start();
        let (mut taken, mut bytes) = (Vec::new(), 0);
        let first_line = (self.places.len(), self.comments.len());
        while verdict.is_ok() && (self.depth > 0 || self.is_in_quotes) {
            let mut line = Line::default();
            let may_go_on =
                taken.len() < MAX_ENTRY_LINES && bytes <= MAX_LINE_BYTES && lines.may_look_ahead();
            if !may_go_on || !lines.next(&mut line, &mut before_waiting)? {
                verdict = Err(if self.is_in_quotes { UNCLOSED_QUOTE } else { UNCLOSED }.into());
                break;
            }
            verdict = self.add(&line);
            bytes += line.text.len();
            taken.push(line);
        }
        if verdict.is_err() {
            lines.put_back(&mut taken);
            self.places.truncate(first_line.0);
            self.comments.truncate(first_line.1);
        }
        self.fault = verdict.err();
        Ok(true)
    }
}
