//! Why a policy is refused. Saying so needs no memory from the heap, which may have run out.

use alloc::collections::TryReserveError;
use core::fmt::{self, Write};

/// How much of a user's text a message quotes.
const MAX_QUOTED_BYTES: usize = 80;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A line or a setting makes no sense.
    Malformed,
    /// The policy is too large, or names too many files.
    Limit,
    /// A file cannot be read.
    Unreadable,
    /// An allocation failed.
    OutOfMemory,
}

/// Why a policy is refused. It displays as `file:line: cause`, in printable ASCII.
#[derive(Clone)]
pub struct Problem {
    /// What went wrong.
    pub kind: ProblemKind,
    /// The line, from 1, of the file that the message names; 0 if there is none.
    pub line: u32,
    is_placed: bool,
    text: [u8; Self::MAX_BYTES],
    len: usize,
}

/// A [`ProblemKind::Malformed`], with a cause that is given as to `format!`.
macro_rules! malformed {
    ($($cause:tt)*) => {
        Problem::new($crate::policy::problem::ProblemKind::Malformed, format_args!($($cause)*))
    };
}
pub(super) use malformed;

impl Problem {
    /// A longer message is cut short.
    pub const MAX_BYTES: usize = 1023;

    /// A problem that has no place yet.
    pub fn new(kind: ProblemKind, cause: fmt::Arguments<'_>) -> Self {
        let mut problem =
            Self { kind, line: 0, is_placed: false, text: [0; Self::MAX_BYTES], len: 0 };
        // The writer never fails.
        let _ = Message(&mut problem).write_fmt(cause);
        problem
    }

    /// An allocation failed.
    pub fn out_of_memory() -> Self {
        Self::new(ProblemKind::OutOfMemory, format_args!("an allocation failed"))
    }

    /// Says where the problem is, unless it is known to lie in a file that this place names.
    pub(super) fn placed(self, file: &[u8], line: u32) -> Self {
        let (kind, path) = (self.kind, Lossy(file));
        let placed = match (file, line) {
            _ if self.is_placed => return self,
            ([], 0) => return self,
            ([], _) => Self::new(kind, format_args!("line {line}: {self}")),
            (_, 0) => Self::new(kind, format_args!("{path}: {self}")),
            _ => Self::new(kind, format_args!("{path}:{line}: {self}")),
        };
        Self { line, is_placed: true, ..placed }
    }

    /// Names the file that could not be read. The line that asked for it is still to be added.
    pub(super) fn about(self, file: &[u8]) -> Self {
        Self { is_placed: false, ..self.placed(file, 0) }
    }

    /// The whole message.
    pub fn message(&self) -> &str {
        str::from_utf8(&self.text[..self.len]).unwrap_or_default()
    }
}

impl From<TryReserveError> for Problem {
    fn from(_: TryReserveError) -> Self {
        Self::out_of_memory()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl core::error::Error for Problem {}

/// Appends to a problem's text. Whatever is not printable ASCII becomes an escape like `\u{fc}`.
struct Message<'a>(&'a mut Problem);

impl Write for Message<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let Problem { text: room, len, .. } = self.0;
        let mut put = |ascii: char| {
            if let Some(slot) = room.get_mut(*len) {
                (*slot, *len) = (ascii as u8, *len + 1);
            }
        };
        text.chars().for_each(|character| match character {
            ' '..='~' => put(character),
            _ => character.escape_unicode().for_each(&mut put),
        });
        Ok(())
    }
}

/// Bytes that should be UTF-8.
pub struct Lossy<'a>(pub &'a [u8]);

impl fmt::Display for Lossy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            f.write_str(chunk.valid())?;
            f.write_str(if chunk.invalid().is_empty() { "" } else { "?" })
        })
    }
}

/// The start of a user's text, in quotes.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().find(|&(at, _)| at >= MAX_QUOTED_BYTES) {
            Some((end, _)) => write!(f, "\"{}...\"", &self.0[..end]),
            None => write!(f, "\"{}\"", self.0),
        }
    }
}
