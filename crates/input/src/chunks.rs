//! Cuts any text into chunks between its words, so that each can be searched on its own thread.

use std::io::Read;

use idnaprops_text::is_line_end;
use memchr::{memchr, memchr_iter};

use crate::error::{Error, Result};
use crate::find::is_gap;
use crate::lines::{Line, Lines, MAX_LINE_BYTES};
use crate::mail;
use crate::open::Opened;

/// A chunk stays in a core's own cache while each search passes over it.
const CHUNK_BYTES: usize = 256 << 10;

/// A message is held whole while it is decoded. A larger one is searched as it stands.
const MAX_MESSAGE_BYTES: usize = 64 << 20;

const LONG_LINE: &str = "only the first MiB of this line of a mail is searched";
const LONG_WORD: &str = "over 1 MiB has no space in it; a name where it is cut may be missed";

/// A piece of a file that ends between two words. Its buffer is reused for the next piece.
#[derive(Default)]
pub struct Chunk {
    room: Vec<u8>,
    length: usize,
    /// What to warn of, each with its line in the file or 0.
    pub warnings: Vec<(u64, &'static str)>,
}

impl Chunk {
    /// Its UTF-8, with any damage.
    pub fn text(&self) -> &[u8] {
        &self.room[..self.length]
    }
}

/// Turns offsets in a text into line numbers from 0. It must get the offsets in rising order.
pub struct LineCounter<'a> {
    text: &'a [u8],
    has_carriage_returns: bool,
    offset: usize,
    lines: u64,
}

impl<'a> LineCounter<'a> {
    /// `text` must not stop between CR and LF.
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, has_carriage_returns: memchr(b'\r', text).is_some(), offset: 0, lines: 0 }
    }

    /// How many lines end before `offset`.
    pub fn at(&mut self, offset: usize) -> u64 {
        let passed = self.text.get(self.offset..offset).unwrap_or_default();
        self.lines += memchr_iter(b'\n', passed).count() as u64;
        if let (true, [most @ .., last]) = (self.has_carriage_returns, passed) {
            let is_bare = |(&here, &next): (&u8, &u8)| u32::from((here == b'\r') & (next != b'\n'));
            let bare: u32 = most.iter().zip(&passed[1..]).map(is_bare).sum();
            self.lines += u64::from(bare + is_bare((last, self.text.get(offset).unwrap_or(&0))));
        }
        self.offset += passed.len();
        self.lines
    }
}

/// The line that holds `offset`, but no more than `reach` bytes of it on each side.
pub fn line_around(text: &[u8], offset: usize, reach: usize) -> &[u8] {
    let is_in_line = |byte: &&u8| !is_line_end(**byte);
    let before = text[..offset].iter().rev().take(reach).take_while(is_in_line).count();
    let after = text[offset..].iter().take(reach).take_while(is_in_line).count();
    &text[offset - before..offset + after]
}

enum Reading {
    /// The file, and the bytes that were read past the last chunk.
    Bytes(Opened, Vec<u8>),
    Mail(Box<Mailbox>),
    /// The file has ended. This holds the error that ended it, until that is reported.
    Ended(Result<()>),
}

/// The chunks of one file.
pub struct Chunks(Reading);

impl Chunks {
    /// Every byte of the file's text. Each line is handed over before the next one is awaited.
    pub fn exact(file: Opened) -> Self {
        Self(Reading::Bytes(file, Vec::new()))
    }

    /// The text with the encodings of mail undone. On a pipe, this waits to see whether it is mail.
    pub fn decoded(mut file: Opened) -> Self {
        if !mail::is_mail(&file.sample()) {
            return Self::exact(file);
        }
        let lines = Lines::new(file);
        Self(Reading::Mail(Box::new(Mailbox { lines, is_inside_a_message: false })))
    }

    /// Reads the next chunk into `chunk`; false at the end. The text before an error comes first.
    pub fn next(&mut self, chunk: &mut Chunk) -> Result<bool> {
        chunk.warnings.clear();
        let has_more = match &mut self.0 {
            Reading::Bytes(file, rest) => read_bytes(file, rest, chunk),
            Reading::Mail(mailbox) => mailbox.read(chunk),
            Reading::Ended(outcome) => return std::mem::replace(outcome, Ok(())).map(|()| false),
        };
        if !matches!(has_more, Ok(true)) {
            self.0 = Reading::Ended(has_more.map(drop));
        }
        Ok(true)
    }
}

/// One message, or several that each start with a `From` line (RFC 4155).
struct Mailbox {
    lines: Lines,
    /// Whether the last chunk was only a piece of a message that is too large.
    is_inside_a_message: bool,
}

impl Mailbox {
    /// Makes a chunk of the next message; false if it is the last.
    fn read(&mut self, chunk: &mut Chunk) -> Result<bool> {
        let (mut line, mut first_line) = (Line::default(), None);
        let was_inside = std::mem::take(&mut self.is_inside_a_message);
        chunk.room.clear();
        let has_more = loop {
            match self.lines.next(&mut line, || Ok(())) {
                Ok(true) => {}
                ended => break ended,
            }
            let is_next = chunk.room.ends_with(b"\n\n") && mail::starts_a_message(&line.text);
            if is_next || chunk.room.len() > MAX_MESSAGE_BYTES {
                self.is_inside_a_message = !is_next;
                self.lines.put_back(&mut vec![line]);
                break Ok(true);
            }
            if line.is_too_long() {
                chunk.warnings.push((line.number, LONG_LINE));
            }
            first_line.get_or_insert(line.number);
            chunk.room.extend_from_slice(&line.text);
            chunk.room.push(b'\n');
        };
        if !was_inside && !self.is_inside_a_message {
            let mail::Decoded { text, warnings, .. } = mail::Decoded::new(&chunk.room);
            let mut lines = LineCounter::new(&text);
            let line_at = |(offset, cause)| (first_line.unwrap_or(0) + lines.at(offset), cause);
            chunk.warnings.extend(warnings.into_iter().map(line_at));
            chunk.room = text;
        }
        chunk.length = chunk.room.len();
        has_more
    }
}

fn read_bytes(file: &mut Opened, rest: &mut Vec<u8>, chunk: &mut Chunk) -> Result<bool> {
    let Chunk { room, length, warnings } = chunk;
    *length = rest.len();
    room.resize(room.len().max(*length), 0);
    room[..*length].copy_from_slice(rest);
    loop {
        let searched = *length;
        room.resize(room.len().max(searched + CHUNK_BYTES), 0);
        let read = file.reader.read(&mut room[searched..searched + CHUNK_BYTES]);
        match read.map_err(|cause| Error::in_file(&file.name, cause))? {
            0 => return Ok(false),
            more => *length += more,
        }
        let end = match cut(&room[searched..*length], *length >= CHUNK_BYTES) {
            Some(end) => searched + end,
            None if *length < MAX_LINE_BYTES => continue,
            None => forced_cut(&room[..*length], warnings),
        };
        room[end..*length].clone_into(rest);
        *length = end;
        return Ok(true);
    }
}

/// The end of the last line or, if `may_cut_a_line`, of the last word. An LF may yet follow a final CR.
fn cut(text: &[u8], may_cut_a_line: bool) -> Option<usize> {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let last_gap = || text.iter().rposition(|&it| is_gap(it)).filter(|_| may_cut_a_line);
    memchr::memrchr2(b'\n', b'\r', text).or_else(last_gap).map(|gap| gap + 1)
}

/// Where to cut a text without spaces: at a mark that is in no name and no escape, if it has one.
fn forced_cut(text: &[u8], warnings: &mut Vec<(u64, &'static str)>) -> usize {
    let half = text.len() / 2;
    let mark = text[half..].iter().rposition(|&byte| memchr(byte, b">|'=?").is_some());
    mark.map(|mark| half + mark + 1).unwrap_or_else(|| {
        warnings.push((0, LONG_WORD));
        // A character stays whole.
        let is_start = |&at: &usize| text[at] & 0xC0 != 0x80;
        (half..text.len()).rev().find(is_start).unwrap_or(half)
    })
}
