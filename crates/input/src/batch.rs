//! Names in batches, so that a thread's share of the work costs one allocation or two.

use std::fmt;
use std::sync::Arc;

use crate::quote::visible;

const BATCH_ENTRIES: usize = 2048;
const BATCH_BYTES: usize = 64 << 10;

/// One input: a name, or a line from which none could be read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry<'a> {
    /// The name as given, which need not be UTF-8. With a fault, the start of the line.
    pub text: &'a [u8],
    /// Where it stands, unless it is an argument.
    pub place: Option<Place<'a>>,
    /// Whether `text` is in zone-file notation, with escapes.
    pub escaped: bool,
    /// Why the line gave no name.
    pub fault: Option<&'a Fault>,
    /// Whether it is a [doubtful word](crate::find::Kind::Doubtful) of a text, and may be no name.
    pub is_doubtful: bool,
    /// Whether that word is [part of another](crate::find::Found::is_part), and is not to be counted.
    pub is_part: bool,
    /// Its holder, if the input has that field.
    pub holder: &'a [u8],
    /// Its own table, if the input has that field.
    pub table: &'a [u8],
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
        write!(f, "{}:{}", visible(self.file), self.line)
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

/// What is known of an entry beside its text.
#[derive(Debug, Default)]
pub(crate) struct Item {
    /// The ends of its text, holder and table in the batch.
    ends: [usize; 3],
    line: u64,
    fault: Option<Box<Fault>>,
    is_doubtful: bool,
    is_part: bool,
}

impl Item {
    pub(crate) fn name(line: u64) -> Self {
        Self { line, ..Self::default() }
    }

    pub(crate) fn doubtful(line: u64, is_part: bool) -> Self {
        Self { line, is_doubtful: true, is_part, ..Self::default() }
    }

    pub(crate) fn fault(line: u64, fault: Fault) -> Self {
        Self { line, fault: Some(fault.into()), ..Self::default() }
    }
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
        self.items.iter().map(move |item| {
            let [text, holder, table] =
                item.ends.map(|end| &self.bytes[std::mem::replace(&mut start, end)..end]);
            let place = self.file.as_deref().map(|file| Place { file, line: item.line });
            Entry {
                text,
                place,
                escaped: self.escaped,
                fault: item.fault.as_deref(),
                is_doubtful: item.is_doubtful,
                is_part: item.is_part,
                holder,
                table,
            }
        })
    }

    pub(crate) fn of_file(file: &Arc<str>, escaped: bool) -> Self {
        Self { file: Some(file.clone()), escaped, ..Self::default() }
    }

    /// The line of each entry.
    pub(crate) fn lines(&self) -> impl Iterator<Item = u64> {
        self.items.iter().map(|item| item.line)
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.items.len() >= BATCH_ENTRIES || self.bytes.len() >= BATCH_BYTES
    }

    /// Adds an entry with its text, its holder and its table.
    pub(crate) fn push(&mut self, fields: [&[u8]; 3], item: Item) {
        let ends = fields.map(|field| {
            self.bytes.extend_from_slice(field);
            self.bytes.len()
        });
        self.items.push(Item { ends, ..item });
    }

    /// Takes the entries, and leaves room for as many more of the same file.
    pub(crate) fn take(&mut self) -> Self {
        let next = Self {
            file: self.file.clone(),
            escaped: self.escaped,
            bytes: Vec::with_capacity(self.bytes.len()),
            items: Vec::with_capacity(self.items.len()),
        };
        std::mem::replace(self, next)
    }
}
