//! Errors and warnings from loading a table. Making one never allocates.

use alloc::collections::TryReserveError;
use core::fmt::{self, Write};

/// What kind of thing a [`Diagnostic`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// The file breaks its format.
    Malformed,
    /// The file passes one of the [`limits`](crate::limits).
    Limit,
    /// An allocation failed.
    OutOfMemory,
    /// Warning: properties come from another Unicode version than the one declared.
    UnicodeVersion,
    /// Warning: a comment holds what looks like an entry.
    SwallowedEntry,
    /// Warning: something is allowed, but probably does not do what its author meant.
    Doubtful,
}

/// The reason that a table was refused, or a warning about one that loaded.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The kind of problem.
    pub problem: Problem,
    /// The line, from 1; 0 if the problem has no place.
    pub line: u32,
    cause: &'static str,
    subject: Excerpt,
}

pub(crate) type Result<T> = core::result::Result<T, Diagnostic>;

impl Diagnostic {
    pub(crate) fn new(problem: Problem, line: u32, cause: &'static str) -> Self {
        let subject = Excerpt { bytes: [0; Excerpt::CAPACITY], len: 0 };
        Self { problem, line, cause, subject }
    }

    #[cold]
    pub(crate) fn malformed(line: u32, cause: &'static str) -> Self {
        Self::new(Problem::Malformed, line, cause)
    }

    #[cold]
    pub(crate) fn limit(line: u32, cause: &'static str, limit: usize) -> Self {
        Self::new(Problem::Limit, line, cause).about(format_args!("the limit is {limit}"))
    }

    /// The error for an allocation that failed.
    #[cold]
    #[must_use]
    pub fn out_of_memory() -> Self {
        Self::new(Problem::OutOfMemory, 0, "out of memory")
    }

    /// Adds the text at fault, cut short if it is long.
    #[inline]
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        self.quoting(&subject)
    }

    #[cold]
    #[inline(never)]
    fn quoting(mut self, subject: &dyn fmt::Display) -> Self {
        // An error here only says that the excerpt is full.
        let _ = write!(self.subject, "{subject}");
        self
    }

    /// The cause and the text at fault, without the line. It holds no control characters.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display {
        Message(self)
    }
}

struct Message<'a>(&'a Diagnostic);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.cause)?;
        match self.0.subject.as_str() {
            "" => Ok(()),
            subject => write!(f, ": {subject}"),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line != 0 {
            write!(f, "line {}: ", self.line)?;
        }
        self.message().fmt(f)
    }
}

impl core::error::Error for Diagnostic {}

impl From<TryReserveError> for Diagnostic {
    fn from(_: TryReserveError) -> Self {
        Self::out_of_memory()
    }
}

/// A short piece of the table, in printable ASCII so that it is safe in any log.
#[derive(Clone)]
struct Excerpt {
    bytes: [u8; Self::CAPACITY],
    len: u8,
}

impl Excerpt {
    const CAPACITY: usize = 96;

    fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..usize::from(self.len)]).unwrap_or_default()
    }
}

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if matches!(character, ' '..='~') {
                *self.bytes.get_mut(usize::from(self.len)).ok_or(fmt::Error)? = character as u8;
                self.len += 1;
            } else {
                write!(self, "\\u{{{:04X}}}", u32::from(character))?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// Shows a code point as `U+XXXX`.
#[derive(Clone, Copy, Debug)]
pub struct UPlus(pub u32);

impl fmt::Display for UPlus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "U+{:04X}", self.0)
    }
}
