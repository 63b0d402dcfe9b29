//! Cuts a master file into entries, and those into words (RFC 1035 section 5.1).

use std::collections::VecDeque;

use crate::exit::Result;
use crate::input::lines::{Line, Lines, MAX_LINE_BYTES};

/// The most lines that one pair of parentheses may span.
const MAX_ENTRY_LINES: usize = 10_000;

const UNCLOSED: &str = "a parenthesis is never closed";

/// The words of one entry, without quotes but with their escapes.
#[derive(Default)]
pub(super) struct Tokens {
    pub(super) is_indented: bool,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    depth: usize,
}

impl Tokens {
    pub(super) fn words(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.bytes[std::mem::replace(&mut start, end)..end])
    }

    fn start(&mut self, line: &Line) {
        self.is_indented = matches!(line.text.first(), Some(b' ' | b'\t'));
        self.bytes.clear();
        self.ends.clear();
        self.depth = 0;
    }

    fn add(&mut self, line: &Line) -> std::result::Result<(), String> {
        if line.is_too_long() {
            return Err(format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20));
        }
        let mut inherited = self.depth;
        let mut rest = &line.text[..];
        while let [first, after @ ..] = rest {
            rest = match first {
                b';' => break,
                b' ' | b'\t' => after,
                // Far more likely than nesting: this is a later record.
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
                b'"' => {
                    let rest = self.word(after, |byte| byte == b'"');
                    rest.get(1..).ok_or("a quote is never closed")?
                }
                _ => self.word(rest, |byte| b" \t;()\"".contains(&byte)),
            };
        }
        Ok(())
    }

    /// Takes a word up to the first byte that ends it and is not escaped, and returns the rest.
    fn word<'a>(&mut self, text: &'a [u8], ends: impl Fn(u8) -> bool) -> &'a [u8] {
        let mut length = 0;
        while let Some(&byte) = text.get(length).filter(|&&byte| !ends(byte)) {
            length += if byte == b'\\' { 2 } else { 1 };
        }
        let (word, rest) = text.split_at(length.min(text.len()));
        self.bytes.extend_from_slice(word);
        self.ends.push(self.bytes.len());
        rest
    }
}

pub(super) struct Entry<'a> {
    pub(super) first: &'a Line,
    pub(super) tokens: std::result::Result<&'a Tokens, String>,
}

pub(super) struct Entries {
    lines: Lines,
    /// Lines that an unclosed parenthesis took, and that are read again.
    returned: VecDeque<Line>,
    first: Line,
    tokens: Tokens,
}

impl Entries {
    pub(super) fn new(lines: Lines) -> Self {
        Self { lines, returned: VecDeque::new(), first: Line::default(), tokens: Tokens::default() }
    }

    pub(super) fn next(
        &mut self,
        mut before_waiting: impl FnMut() -> Result<()>,
    ) -> Result<Option<Entry<'_>>> {
        let Self { lines, returned, first, tokens } = self;
        let mut read = |line: &mut Line| match returned.pop_front() {
            Some(again) => {
                *line = again;
                Ok(true)
            }
            None => lines.next(line, &mut before_waiting),
        };
        if !read(first)? {
            return Ok(None);
        }
        tokens.start(first);
        let mut verdict = tokens.add(first);
        let (mut taken, mut bytes) = (Vec::new(), 0);
        while verdict.is_ok() && tokens.depth > 0 {
            let mut line = Line::default();
            if taken.len() >= MAX_ENTRY_LINES || bytes > MAX_LINE_BYTES || !read(&mut line)? {
                verdict = Err(UNCLOSED.into());
                break;
            }
            verdict = tokens.add(&line);
            bytes += line.text.len();
            taken.push(line);
        }
        if verdict.is_err() {
            taken.into_iter().rev().for_each(|line| returned.push_front(line));
        }
        Ok(Some(Entry { first, tokens: verdict.map(|()| &*tokens) }))
    }
}
