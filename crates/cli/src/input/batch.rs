//! Names in batches, so that a thread's share of the work costs one allocation or two.

use std::fmt;
use std::sync::Arc;

use indicatif::ProgressBar;

use crate::exit::Result;
use crate::output::{self, text};

const BATCH_ENTRIES: usize = 2048;
const BATCH_BYTES: usize = 64 << 10;

/// One input: a name, or a line from which none could be read.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    /// The name as given, which need not be UTF-8. With a fault, the start of the line.
    pub text: &'a [u8],
    /// Where it stands, unless it is an argument.
    pub place: Option<Place<'a>>,
    /// Whether `text` is in zone-file notation, with escapes.
    pub escaped: bool,
    /// Why the line gave no name.
    pub fault: Option<&'a Fault>,
}

impl<'a> Entry<'a> {
    /// The text, less the final dot that only says, in a zone, that a name is absolute.
    pub fn name(&self) -> &'a [u8] {
        let relative = self.text.strip_suffix(b".").filter(|rest| self.escaped && !rest.is_empty());
        relative.unwrap_or(self.text)
    }

    /// `file:line: `, or nothing for an argument.
    pub fn prefix(&self) -> String {
        self.place.map(|place| format!("{place}: ")).unwrap_or_default()
    }
}

/// A line of a file. It displays as `file:line`, safe for a terminal.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    /// The path as given, or `<stdin>`.
    pub file: &'a str,
    /// From 1.
    pub line: u64,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", text::visible(self.file), self.line)
    }
}

/// Why a line gave no name.
#[derive(Clone, Debug)]
pub struct Fault {
    /// A stable name, counted beside the library's rule names.
    pub rule: &'static str,
    /// What is wrong. It may quote the line.
    pub message: String,
}

#[derive(Debug)]
struct Item {
    end: usize,
    line: u64,
    fault: Option<Box<Fault>>,
}

/// Consecutive entries of one file.
#[derive(Debug, Default)]
pub struct Batch {
    file: Option<Arc<str>>,
    escaped: bool,
    bytes: Vec<u8>,
    items: Vec<Item>,
}

impl Batch {
    /// The entries, in order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let mut start = 0;
        self.items.iter().map(move |item| Entry {
            text: &self.bytes[std::mem::replace(&mut start, item.end)..item.end],
            place: self.file.as_deref().map(|file| Place { file, line: item.line }),
            escaped: self.escaped,
            fault: item.fault.as_deref(),
        })
    }
}

/// Fills batches and delivers them.
pub(super) struct Batcher<'a> {
    batch: Batch,
    pub(super) progress: &'a ProgressBar,
    deliver: &'a mut dyn FnMut(Batch) -> Result<()>,
    warned: Vec<&'static str>,
    /// The entries so far.
    pub(super) count: u64,
}

impl<'a> Batcher<'a> {
    pub(super) fn new(
        progress: &'a ProgressBar,
        deliver: &'a mut dyn FnMut(Batch) -> Result<()>,
    ) -> Self {
        Self { batch: Batch::default(), progress, deliver, warned: Vec::new(), count: 0 }
    }

    /// The entries that follow come from `file`.
    pub(super) fn enter(&mut self, file: &Arc<str>, escaped: bool) -> Result<()> {
        self.flush()?;
        (self.batch.file, self.batch.escaped) = (Some(file.clone()), escaped);
        self.warned.clear();
        Ok(())
    }

    pub(super) fn push(&mut self, line: u64, text: &[u8], fault: Option<Fault>) -> Result<()> {
        self.count += 1;
        let Batch { bytes, items, .. } = &mut self.batch;
        match fault {
            Some(_) => bytes.extend_from_slice(&text::shortened(text, text::EXCERPT_BYTES)),
            None => bytes.extend_from_slice(text),
        }
        items.push(Item { end: bytes.len(), line, fault: fault.map(Box::new) });
        if items.len() >= BATCH_ENTRIES || bytes.len() >= BATCH_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        if self.batch.items.is_empty() {
            return Ok(());
        }
        let Batch { file, escaped, bytes, items } = &self.batch;
        let next = Batch {
            file: file.clone(),
            escaped: *escaped,
            bytes: Vec::with_capacity(bytes.len()),
            items: Vec::with_capacity(items.len()),
        };
        (self.deliver)(std::mem::replace(&mut self.batch, next))
    }

    /// Says that a line may not mean what it is read as, once for each file and cause.
    pub(super) fn warn(&mut self, line: u64, cause: &'static str) {
        if !self.warned.contains(&cause) {
            self.warned.push(cause);
            let place = Place { file: self.batch.file.as_deref().unwrap_or_default(), line };
            self.progress.suspend(|| output::warn(format_args!("{place}: warning: {cause}")));
        }
    }
}
