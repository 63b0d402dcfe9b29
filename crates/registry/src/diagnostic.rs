//! Errors and warnings from loading a table.

use alloc::{boxed::Box, collections::TryReserveError, vec::Vec};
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

impl Diagnostic {
    pub(crate) fn new(problem: Problem, line: u32, cause: &'static str) -> Self {
        let subject = Excerpt { bytes: [0; Excerpt::CAPACITY], len: 0 };
        Self { problem, line, cause, subject }
    }

    /// Adds the text at fault, cut short if it is long.
    pub(crate) fn quote(&mut self, subject: &dyn fmt::Display) {
        // An error here only says that the excerpt is full.
        let _ = write!(self.subject, "{subject}");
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

/// A [`Diagnostic`] on its way out of a load. It is one word in size, so each `?` is cheap.
pub(crate) struct Refusal(Option<Box<[Diagnostic; 1]>>);

pub(crate) type Result<T> = core::result::Result<T, Refusal>;

impl Refusal {
    pub const OUT_OF_MEMORY: Self = Self(None);

    #[cold]
    fn new(problem: Problem, line: u32, cause: &'static str) -> Self {
        let mut place = Vec::new();
        if place.try_reserve_exact(1).is_ok() {
            place.push(Diagnostic::new(problem, line, cause));
        }
        Self(place.try_into().ok())
    }

    #[inline]
    pub fn malformed(line: u32, cause: &'static str) -> Self {
        Self::new(Problem::Malformed, line, cause)
    }

    #[cold]
    pub fn limit(line: u32, cause: &'static str, limit: usize) -> Self {
        Self::new(Problem::Limit, line, cause).about(format_args!("the limit is {limit}"))
    }

    /// Adds the text at fault.
    #[inline]
    pub fn about(self, subject: impl fmt::Display) -> Self {
        self.quoting(&subject)
    }

    #[cold]
    fn quoting(mut self, subject: &dyn fmt::Display) -> Self {
        self.0.iter_mut().for_each(|diagnostic| diagnostic[0].quote(subject));
        self
    }

    pub fn line(&self) -> Option<u32> {
        self.0.as_ref().map(|diagnostic| diagnostic[0].line)
    }
}

impl From<TryReserveError> for Refusal {
    fn from(_: TryReserveError) -> Self {
        Self::OUT_OF_MEMORY
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        match refusal.0.map(|boxed| *boxed) {
            Some([diagnostic]) => diagnostic,
            None => Self::new(Problem::OutOfMemory, 0, "out of memory"),
        }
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
