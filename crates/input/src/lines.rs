//! The lines of a file, whether they end in LF, CRLF or CR.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;

use crate::batch::Fault;
use crate::error::{Error, Result};
use crate::open::Opened;

/// The longest line that is read. A zone's largest record takes a quarter of this, in escapes.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;

const BUFFER_BYTES: usize = 64 << 10;

/// The lines that are read twice may add up to this, plus ten times the size of the file so far.
const FREE_REREAD_BYTES: u64 = 4 << 20;

/// A line without its end. One that is too long is cut just past [`MAX_LINE_BYTES`].
#[derive(Clone, Default)]
pub(crate) struct Line {
    pub(crate) number: u64,
    /// Where it starts in the file's UTF-8.
    pub(crate) offset: u64,
    pub(crate) text: Vec<u8>,
}

impl Line {
    pub(crate) fn is_too_long(&self) -> bool {
        self.text.len() > MAX_LINE_BYTES
    }

    /// The fault of a line that is too long.
    pub(crate) fn excess(&self, rule: &'static str) -> Option<Fault> {
        let message = || format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20);
        self.is_too_long().then(|| Fault { rule, message: message() })
    }
}

pub(crate) struct Lines {
    /// The file's name in reports.
    pub(crate) name: Arc<str>,
    /// If this is set, every byte that is read is added to it.
    pub(crate) copy: Option<Vec<u8>>,
    reader: BufReader<Box<dyn Read + Send>>,
    number: u64,
    offset: u64,
    after_carriage_return: bool,
    /// The rest of a line that was too long is still to be passed over.
    skipping: bool,
    returned: VecDeque<Line>,
    returned_bytes: u64,
}

impl Lines {
    pub(crate) fn new(file: Opened) -> Self {
        Self::of_reader(file.name, file.reader)
    }

    fn of_reader(name: Arc<str>, reader: Box<dyn Read + Send>) -> Self {
        Self {
            name,
            copy: None,
            reader: BufReader::with_capacity(BUFFER_BYTES, reader),
            number: 0,
            offset: 0,
            after_carriage_return: false,
            skipping: false,
            returned: VecDeque::new(),
            returned_bytes: 0,
        }
    }

    pub(crate) fn of_sample(sample: &[u8]) -> Self {
        Self::of_reader("".into(), Box::new(io::Cursor::new(sample.to_vec())))
    }

    /// Reads the next line into `line`; false at the end. `before_waiting` runs before each read
    /// that may block, so that a program that sends one name at a time gets its answer.
    pub(crate) fn next(
        &mut self,
        line: &mut Line,
        mut before_waiting: impl FnMut() -> Result<()>,
    ) -> Result<bool> {
        if let Some(again) = self.returned.pop_front() {
            *line = again;
            return Ok(true);
        }
        line.text.clear();
        line.number = self.number + 1;
        loop {
            if self.reader.buffer().is_empty() {
                before_waiting()?;
            }
            let buffer =
                self.reader.fill_buf().map_err(|cause| Error::in_file(&self.name, cause))?;
            if buffer.is_empty() {
                return Ok(!line.text.is_empty());
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            let skipped = self.skipping;
            if !skipped {
                line.offset = self.offset - line.text.len() as u64;
                line.text.extend_from_slice(&buffer[..length]);
            }
            self.after_carriage_return = buffer.get(length) == Some(&b'\r');
            self.skipping = end.is_none() && (skipped || line.is_too_long());
            self.consume(length + usize::from(end.is_some()));
            if !skipped && (end.is_some() || self.skipping) {
                self.number += 1;
                return Ok(true);
            }
        }
    }

    fn consume(&mut self, length: usize) {
        if let Some(copy) = &mut self.copy {
            copy.extend_from_slice(&self.reader.buffer()[..length]);
        }
        self.offset += length as u64;
        self.reader.consume(length);
    }

    /// Whether a reader may look past this line for a closing quote or parenthesis. It may not
    /// once it has done so in vain too often, since its time could then grow quadratically.
    pub(crate) fn may_look_ahead(&self) -> bool {
        self.returned_bytes < FREE_REREAD_BYTES + 10 * self.offset
    }

    /// Returns these lines to the front of the file, so that they are read again.
    pub(crate) fn put_back(&mut self, lines: &mut Vec<Line>) {
        while let Some(line) = lines.pop() {
            self.returned_bytes += line.text.len() as u64 + 1;
            self.returned.push_front(line);
        }
    }
}
